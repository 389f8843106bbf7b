//! How the window looks: its colours, its type, and text with mathematics in it.

use std::sync::Arc;

use egui::text::{LayoutJob, TextFormat};
use egui::{
    Align, Align2, Color32, Context, FontDefinitions, FontFamily, FontId, Galley, Painter, Pos2, RichText, Stroke,
    TextStyle, Ui, Vec2, vec2,
};

pub const PANEL: Color32 = Color32::from_rgb(24, 26, 31);
pub const WELL: Color32 = Color32::from_rgb(14, 15, 19);
pub const TEXT: Color32 = Color32::from_rgb(232, 234, 238);
pub const FAINT: Color32 = Color32::from_rgb(156, 162, 174);
pub const ACCENT: Color32 = Color32::from_rgb(42, 104, 184);
pub const GOLD: Color32 = Color32::from_rgb(240, 200, 120);
pub const COMMENT: Color32 = Color32::from_rgb(140, 175, 140);
pub const MARK: Color32 = Color32::from_rgb(255, 64, 200);
pub const PASS: Color32 = Color32::from_rgb(28, 104, 60);
pub const PASSED: Color32 = Color32::from_rgb(120, 220, 150);
pub const WARNING: Color32 = Color32::from_rgb(120, 90, 20);
pub const FAULT: Color32 = Color32::from_rgb(140, 30, 36);

/// How often a count of progress is shown afresh.
pub const PROGRESS: std::time::Duration = std::time::Duration::from_millis(300);

/// All of a texture.
pub const WHOLE: egui::Rect = egui::Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));
const PLATE_MARGIN: Vec2 = vec2(7.0, 3.0);

/// Raised and lowered letters, few of which the fonts have, and the plain ones that are set small in their place.
const SCRIPTS: [(&str, &str, Align); 2] = [
    ("ᴺᵀⁿⁱᵏᵈᶻ⁰⁴⁵⁶⁷⁸⁹⁺⁻", "NTnikdz0456789+−", Align::TOP),
    ("ᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓₐₑₕ₊₋", "ijklmnoprstuvxaeh+−", Align::BOTTOM),
];

pub fn context() -> Context {
    let context = Context::default();
    let mut fonts = FontDefinitions::default();
    // Hack has the arrows and most of the mathematics.
    fonts.families.entry(FontFamily::Proportional).or_default().push("Hack".into());
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Heading, FontId::proportional(21.0)),
            (TextStyle::Body, FontId::proportional(15.0)),
            (TextStyle::Button, FontId::proportional(14.5)),
            (TextStyle::Small, FontId::proportional(12.5)),
            (TextStyle::Monospace, FontId::monospace(13.0)),
        ]);
        // Each frame of a fade or a blink would repaint the whole window.
        (style.animation_time, style.visuals.text_cursor.blink) = (0.0, false);
        style.interaction.selectable_labels = false;
        let spacing = &mut style.spacing;
        (spacing.item_spacing, spacing.button_padding, spacing.interact_size.y) =
            (vec2(6.0, 5.0), vec2(7.0, 2.0), 22.0);
        (spacing.indent, spacing.combo_height, spacing.scroll) = (12.0, 420.0, egui::style::ScrollStyle::thin());
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (Color32::TRANSPARENT, PANEL, WELL);
        (visuals.selection.bg_fill, visuals.selection.stroke.color) = (ACCENT, Color32::WHITE);
        (visuals.slider_trailing_fill, visuals.weak_text_color) = (true, Some(FAINT));
        (visuals.window_shadow, visuals.popup_shadow) = (egui::Shadow::NONE, egui::Shadow::NONE);
        let widgets = &mut visuals.widgets;
        (widgets.noninteractive.fg_stroke.color, widgets.inactive.fg_stroke.color) = (TEXT, TEXT);
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(52, 56, 66);
        (widgets.inactive.bg_fill, widgets.inactive.weak_bg_fill) =
            (Color32::from_rgb(58, 63, 75), Color32::from_rgb(44, 48, 58));
    });
    context
}

/// The height of a tab.
pub fn tall(ui: &Ui) -> f32 {
    ui.spacing().interact_size.y.max(26.0)
}

/// A small heading.
pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(7.0);
    ui.label(RichText::new(title).size(13.5).color(GOLD));
}

/// A row of buttons over a page of code.
pub fn bar(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let frame = egui::Frame::new().inner_margin(vec2(10.0, 4.0));
    frame.show(ui, |ui| ui.horizontal_wrapped(contents));
    ui.add(egui::Separator::default().spacing(0.0));
    ui.add_space(-ui.spacing().item_spacing.y);
}

/// One of a row of choices. Tells whether it was clicked.
pub fn toggle(ui: &mut Ui, is_chosen: bool, name: &str) -> bool {
    ui.add(egui::Button::new(name).selected(is_chosen)).clicked()
}

fn plate_text(painter: &Painter, text: &str, color: Color32) -> Arc<Galley> {
    painter.layout(text.into(), FontId::proportional(15.0), color, (painter.clip_rect().width() - 40.0).max(60.0))
}

pub fn plate_size(painter: &Painter, text: &str) -> Vec2 {
    plate_text(painter, text, TEXT).size() + 2.0 * PLATE_MARGIN
}

/// Words on a dark plate, to be read over any picture.
pub fn plate(painter: &Painter, at: Pos2, anchor: Align2, text: &str, color: Color32) {
    let rect = anchor.anchor_size(at, plate_size(painter, text));
    painter.rect_filled(rect, 5.0, Color32::from_black_alpha(215));
    painter.galley(rect.min + PLATE_MARGIN, plate_text(painter, text, color), color);
}

/// Marks a place in a picture.
pub fn ring(painter: &Painter, at: Pos2) {
    for stroke in [Stroke::new(5.0, Color32::BLACK), Stroke::new(2.5, MARK)] {
        painter.circle_stroke(at, 7.0, stroke);
    }
    painter.circle_filled(at, 1.5, MARK);
}

/// Text that may have raised and lowered letters in it.
pub fn mathematics(text: &str, font: FontId) -> LayoutJob {
    let mut job = LayoutJob::default();
    append_mathematics(&mut job, text, &TextFormat::simple(font, TEXT));
    job
}

pub fn append_mathematics(job: &mut LayoutJob, text: &str, format: &TextFormat) {
    let script = |letter: char| {
        SCRIPTS.iter().filter(|_| !letter.is_ascii()).find_map(|(odd, plain, place)| {
            Some((odd.chars().zip(plain.chars()).find(|pair| pair.0 == letter)?.1, *place))
        })
    };
    for run in text.split_inclusive(|letter| script(letter).is_some()) {
        let mut letters = run.chars();
        let last = letters.next_back().and_then(script);
        job.append(if last.is_some() { letters.as_str() } else { run }, 0.0, format.clone());
        if let Some((plain, valign)) = last {
            let font_id = FontId::new(0.7 * format.font_id.size, format.font_id.family.clone());
            job.append(&plain.to_string(), 0.0, TextFormat { valign, font_id, ..format.clone() });
        }
    }
}

#[cfg(test)]
mod tests {
    use ab_glyph::{Font, FontRef};
    use epaint_default_fonts::{HACK_REGULAR, UBUNTU_LIGHT};

    use super::*;

    #[test]
    fn every_letter_that_the_window_shows_has_a_glyph() {
        let fonts = [HACK_REGULAR, UBUNTU_LIGHT].map(|font| FontRef::try_from_slice(font).unwrap());
        let mut texts = Vec::from(
            [
                include_str!("../../teach/probe/worked.rs"),
                include_str!("../../teach/probe/shadow.rs"),
                include_str!("../../teach/probe/fog.rs"),
                include_str!("actions.rs"),
            ]
            .map(String::from),
        );
        for demo in crate::demos() {
            let about = demo.scene().unwrap().about;
            texts.push(
                mathematics(&[about.look_for, about.equation, about.gl, about.cpu].concat(), FontId::default()).text
                    + &about.title,
            );
        }
        let prose = [include_str!("../../../docs/course.md"), include_str!("../../../assets/passes.toml")];
        let tasks = crate::teach::exercise::exercises().unwrap().iter().flat_map(|exercise| {
            exercise.mistakes.iter().map(|mistake| mistake.hint.as_str()).chain([&*exercise.task, &exercise.title])
        });
        texts.extend(prose.into_iter().chain(tasks).map(|text| mathematics(text, FontId::default()).text));
        let has_glyph = |letter: char| letter.is_ascii() || fonts.iter().any(|font| font.glyph_id(letter).0 != 0);
        let missing: String = texts.concat().chars().filter(|&letter| !has_glyph(letter)).collect();
        assert_eq!(missing, "", "add them to SCRIPTS, or write them another way");
    }
}
