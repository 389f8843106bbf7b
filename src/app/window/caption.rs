//! What a scene says about itself, under its picture.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Color32, FontId, Frame, Margin, ScrollArea, Ui};

use super::lesson::Lesson;
use super::{markdown, style};

pub fn heading(title: &str, source: &str) -> egui::Label {
    let mut heading = LayoutJob::default();
    heading.append(title, 8.0, TextFormat::simple(FontId::proportional(21.0), Color32::WHITE));
    let small = TextFormat { valign: Align::Center, ..TextFormat::simple(FontId::proportional(15.0), style::GOLD) };
    heading.append(source, 16.0, small);
    egui::Label::new(heading)
}

pub fn show(ui: &mut Ui, lesson: &Lesson) {
    let about = &lesson.scene.about;
    let area =
        ScrollArea::vertical().id_salt(lesson.source()).auto_shrink(false).content_margin(Margin::symmetric(16, 2));
    area.show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(14.0, 6.0);
        if !about.look_for.is_empty() {
            ui.label(markdown::paragraph(&about.look_for));
        }
        if !about.equation.is_empty() {
            let well = Frame::new().fill(style::WELL).corner_radius(5.0).inner_margin(Margin::symmetric(12, 5));
            well.show(ui, |ui| ui.label(style::mathematics(&about.equation, FontId::monospace(15.0))));
        }
        for (place, work) in
            [("In GL", &about.gl), ("On the CPU", &about.cpu)].into_iter().filter(|it| !it.1.is_empty())
        {
            let (mut line, font) = (LayoutJob::default(), FontId::proportional(14.5));
            line.append(&format!("{place}:  "), 0.0, TextFormat::simple(font.clone(), style::GOLD));
            style::append_mathematics(&mut line, work, &TextFormat::simple(font, style::TEXT));
            ui.label(line);
            ui.add_space(-5.0);
        }
    });
}
