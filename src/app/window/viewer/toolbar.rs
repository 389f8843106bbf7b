//! The row of buttons at the top.

use egui::{Align, Layout, OpenUrl, RichText, ScrollArea, Ui};

use super::Viewer;
use crate::app::window::actions::{Action, Tab};
use crate::app::window::prompt::Purpose;
use crate::app::window::style;

fn button(ui: &mut Ui, actions: &mut Vec<Action>, name: &str, hint: &str, action: Action) {
    actions.extend(ui.button(name).on_hover_text(hint).clicked().then_some(action));
}

impl Viewer {
    /// With `has_menu` the demos are a menu, and with `has_more` so are most of the buttons.
    pub(super) fn toolbar(&mut self, ui: &mut Ui, has_menu: bool, has_more: bool, actions: &mut Vec<Action>) {
        if has_menu {
            ui.menu_button("Demos", |ui| {
                ui.set_width(200.0);
                ScrollArea::vertical()
                    .max_height(ui.ctx().content_rect().height() - 70.0)
                    .show(ui, |ui| self.list(ui, actions));
            });
            if style::toggle(ui, self.is_course_alone(), "Course") {
                self.shows_course = !self.is_course_alone();
                self.practice.leave();
                self.open_tab(Tab::Scene);
                self.redraw();
                ui.ctx().request_repaint();
            }
        } else {
            ui.allocate_ui_with_layout(egui::vec2(184.0, 22.0), Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_width(184.0);
                ui.label(RichText::new("Mirrorball").size(19.0).strong());
            });
        }
        if self.practice.open().is_none() {
            button(ui, actions, "←", "The demo before (← or Page Up)", Action::Turn(-1));
            button(ui, actions, "→", "The next demo (→ or Page Down)", Action::Turn(1));
        }
        button(ui, actions, "Reset", "Undoes every change but those to code (R)", Action::Reset);
        if has_more {
            ui.menu_button("More", |ui| self.more(ui, false, actions));
        } else {
            ui.separator();
            self.more(ui, true, actions);
        }
    }

    fn more(&mut self, ui: &mut Ui, is_row: bool, actions: &mut Vec<Action>) {
        let is_practising = self.practice.open().is_some();
        button(
            ui,
            actions,
            "Open",
            "A scene file, a model, a map, a scan or your work (Ctrl+O)",
            Action::Ask(Purpose::Open),
        );
        if is_practising {
            button(ui, actions, "Save work", "Every exercise that you have begun (Ctrl+S)", Action::SaveWork);
        } else {
            button(ui, actions, "Save scene", "As a scene file (Ctrl+S)", Action::Ask(Purpose::SaveScene));
        }
        button(ui, actions, "Screenshot", "The picture, as you see it (Ctrl+P)", Action::Ask(Purpose::Screenshot));
        if self.host.page().is_some() {
            button(ui, actions, "Copy link", "To this view: the demo, your settings and the camera", Action::CopyLink);
            if ui.button("Gallery").on_hover_text("The texts' figures, each beside the truth").clicked() {
                ui.ctx().open_url(OpenUrl::new_tab(format!("gallery/index.html#{}", self.lesson.name())));
            }
        }
        ui.separator();
        button(ui, actions, "A−", "Smaller text (−)", Action::Text(-1));
        button(ui, actions, "A+", "Larger text (+)", Action::Text(1));
        if is_row {
            button(ui, actions, "Hide panels", "H brings them back", Action::Panels);
            button(ui, actions, "Keys", "What the mouse and the keys do (F1)", Action::Help);
        } else if self.circle.is_some() || self.unread_photo.is_some() || self.lesson.map_file().is_some() {
            button(ui, actions, "Circle the ball", "In your photograph of a mirror ball (B)", Action::Circle);
        }
        if self.lesson.moves() && !is_practising {
            ui.separator();
            button(ui, actions, if self.lesson.paused { "Play" } else { "Pause" }, "Space", Action::Pause);
            ui.add(
                egui::DragValue::new(&mut self.lesson.time)
                    .range(-1e6..=1e6)
                    .speed(0.02)
                    .fixed_decimals(1)
                    .suffix(" s"),
            );
        }
    }
}
