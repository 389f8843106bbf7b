//! The layout for an upright phone: the picture, and under it one panel at a time.

use egui::{Button, Frame, Margin, Panel, Ui, Vec2};

use super::Viewer;
use super::layout::{TABS, cut_off};
use crate::app::scene_args::Drawing;
use crate::app::window::actions::{Action, Tab};
use crate::app::window::caption;

/// In points. A phone's keyboard may leave less height than width.
pub fn fits(room: Vec2) -> bool {
    room.x < 480.0 || room.x < 620.0 && room.x < room.y
}

/// A row of choices across the panel. Gives the one that was tapped.
fn row(ui: &mut Ui, names: &[&str], chosen: usize) -> Option<usize> {
    let tapped = ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, 1.0);
        let size = [ui.available_width() / names.len() as f32, 34.0];
        (0..names.len()).filter(|&i| ui.add_sized(size, Button::selectable(i == chosen, names[i])).clicked()).last()
    });
    ui.separator();
    tapped.inner.inspect(|_| ui.ctx().request_repaint())
}

fn inset(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    Frame::new().inner_margin(Margin::symmetric(12, 0)).show(ui, |ui| cut_off(ui, contents));
}

impl Viewer {
    pub(super) fn phone(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        // An exercise has three pictures in a row.
        let aspect = if self.practice.open().is_some() { 3.0 } else { Drawing::SIZE.aspect() };
        let room = ui.available_size();
        let height = (room.y - room.x / aspect).max(0.5 * room.y).round();
        let frame = Frame::new().inner_margin(Margin::symmetric(0, 4));
        Panel::bottom("phone").resizable(false).exact_size(height).frame(frame).show(ui, |ui| {
            if let Some(attempt) = self.practice.open_mut() {
                let tapped = row(ui, &["Task and mark", "Your code"], self.shows_code.into());
                self.shows_code = tapped.map_or(self.shows_code, |tapped| tapped == 1);
                if tapped == Some(1) {
                    attempt.editor.focus();
                }
                if self.shows_code { attempt.code(ui, actions) } else { inset(ui, |ui| attempt.panel(ui, actions)) }
            } else if self.is_course_alone() {
                inset(ui, |ui| self.course.get_or_insert_default().panel(ui, &self.practice, actions));
            } else {
                self.phone_tabs(ui, actions);
            }
            ui.take_available_space();
        });
    }

    fn phone_tabs(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let names = [&["About"][..], &TABS.map(|tab| tab.1), &["Code"]].concat();
        let chosen = match TABS.iter().position(|tab| tab.0 == self.tab) {
            _ if self.shows_code => names.len() - 1,
            Some(tab) if !self.shows_caption => tab + 1,
            _ => 0,
        };
        if let Some(tapped) = row(ui, &names, chosen) {
            (self.shows_caption, self.shows_code) = (tapped == 0, tapped == names.len() - 1);
            actions.push(Action::Tab(TABS.get(tapped.wrapping_sub(1)).map_or(Tab::Scene, |tab| tab.0)));
        }
        if self.shows_code {
            return self.code.panel(ui, &self.lesson, actions);
        }
        if self.tab == Tab::Scene {
            // The source goes onto a second line whole.
            let source = self.lesson.scene.about.source.replace(' ', "\u{a0}");
            let heading = caption::heading(&format!("{} ", self.lesson.title()), &source);
            Frame::new().inner_margin(Margin::symmetric(6, 0)).show(ui, |ui| ui.add(heading.wrap()));
        }
        if self.shows_caption {
            return caption::show(ui, &self.lesson);
        }
        if self.tab == Tab::Passes {
            let calls = Panel::bottom("calls").default_size(0.35 * ui.available_height()).resizable(true);
            calls.frame(Frame::new()).show(ui, |ui| self.stepper.calls(ui));
        }
        inset(ui, |ui| self.open_panel(ui, actions));
    }
}
