//! The panels round the picture: the toolbar, the list of demos, and the tabs.

use egui::{Align, Button, Frame, Layout, Margin, Panel, RichText, ScrollArea, Ui};

use super::actions::{Action, Tab};
use super::controls::Controls;
use super::prompt::Purpose;
use super::style;
use super::viewer::Viewer;
use crate::demos;

/// In a window narrower than this many points, the list of demos becomes a menu.
const ROOM_FOR_LIST: f32 = 1060.0;

impl Viewer {
    pub(super) fn panels(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let width = ui.available_width();
        let frame = |x, y| Frame::new().inner_margin(Margin::symmetric(x, y));
        Panel::top("toolbar").frame(frame(10, 6)).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| self.toolbar(ui, width < ROOM_FOR_LIST, actions));
        });
        if width >= ROOM_FOR_LIST {
            Panel::left("demos").resizable(false).exact_size(200.0).frame(frame(10, 2)).show(ui, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.list(ui, actions));
            });
        }
        let side = Panel::right("tabs").resizable(false).exact_size(360.0_f32.min(0.6 * width));
        side.frame(frame(12, 8)).show(ui, |ui| self.tabs(ui, actions));
        if self.tab == Tab::Passes {
            let calls = Panel::bottom("calls").resizable(true).default_size(0.27 * ui.available_height());
            calls.frame(frame(10, 2)).show(ui, |ui| self.stepper.calls(ui));
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, has_menu: bool, actions: &mut Vec<Action>) {
        if has_menu {
            ui.menu_button("Demos", |ui| {
                ui.set_width(200.0);
                ScrollArea::vertical()
                    .max_height(ui.ctx().content_rect().height() - 70.0)
                    .show(ui, |ui| self.list(ui, actions));
            });
        } else {
            ui.allocate_ui_with_layout(egui::vec2(184.0, 22.0), Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_width(184.0);
                ui.label(RichText::new("Mirrorball").size(19.0).strong());
            });
        }
        let mut button = |ui: &mut Ui, name: &str, hint: &str, action: Action| {
            actions.extend(ui.button(name).on_hover_text(hint).clicked().then_some(action));
        };
        button(ui, "←", "The demo before (← or Page Up)", Action::Turn(-1));
        button(ui, "→", "The next demo (→ or Page Down)", Action::Turn(1));
        button(ui, "Reset", "Undoes every change (R)", Action::Reset);
        ui.separator();
        button(ui, "Open", "A scene file, a model or a map (Ctrl+O)", Action::Ask(Purpose::Open));
        button(ui, "Save scene", "As a scene file (Ctrl+S)", Action::Ask(Purpose::SaveScene));
        button(ui, "Screenshot", "The picture, as you see it (Ctrl+P)", Action::Ask(Purpose::Screenshot));
        ui.separator();
        button(ui, "A−", "Smaller text (−)", Action::Text(-1));
        button(ui, "A+", "Larger text (+)", Action::Text(1));
        button(ui, "Hide panels", "H brings them back", Action::Panels);
        button(ui, "Keys", "What the mouse and the keys do (F1)", Action::Help);
        if self.lesson.moves() {
            ui.separator();
            button(ui, if self.lesson.paused { "Play" } else { "Pause" }, "Space", Action::Pause);
            ui.add(
                egui::DragValue::new(&mut self.lesson.time)
                    .range(-1e6..=1e6)
                    .speed(0.02)
                    .fixed_decimals(1)
                    .suffix(" s"),
            );
        }
    }

    fn list(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            let (mut group, open) = ("", self.lesson.demo());
            for (index, demo) in demos().iter().enumerate() {
                if std::mem::replace(&mut group, demo.group) != demo.group {
                    style::section(ui, group);
                    ui.add_space(3.0);
                }
                let entry = ui.add(Button::selectable(open == Some(index), demo.name()).truncate()).on_hover_ui(|ui| {
                    ui.label(demo.scene().map(|scene| scene.about.title).unwrap_or_default());
                });
                if open == Some(index) && self.listed.replace(index) != open {
                    entry.scroll_to_me_animation(None, egui::style::ScrollAnimation::none());
                }
                actions.extend(entry.clicked().then_some(Action::Demo(index)));
            }
        });
    }

    fn tabs(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let tabs = [(Tab::Scene, "Scene"), (Tab::Compare, "Compare"), (Tab::Passes, "Passes"), (Tab::Probe, "Probe")];
        ui.columns(tabs.len(), |columns| {
            for (ui, (tab, name)) in columns.iter_mut().zip(tabs) {
                let button = ui.add_sized([ui.available_width(), 26.0], Button::selectable(self.tab == tab, name));
                actions.extend(button.clicked().then_some(Action::Tab(tab)));
            }
        });
        ui.separator();
        if self.tab == Tab::Passes {
            return self.stepper.panel(ui);
        }
        ScrollArea::vertical().id_salt((self.tab as u8, self.lesson.source())).auto_shrink(false).show(ui, |ui| {
            // The scroll bar's room.
            ui.set_max_width(ui.available_width() - 6.0);
            match (self.tab, &self.pinned) {
                (Tab::Compare, _) => actions.extend(self.comparison.panel(ui).then_some(Action::OtherRenderer)),
                (Tab::Probe, Some(pinned)) => pinned.panel(ui),
                (Tab::Probe, None) => drop(ui.label(
                    "Click the picture to work a pixel through. Its rays stay in the scene: drag to see them from the side.",
                )),
                _ => Controls { lesson: &self.lesson, actions }.about(ui),
            }
            let mut controls = Controls { lesson: &self.lesson, actions };
            controls.featured(ui);
            if self.tab == Tab::Scene {
                controls.all(ui);
            }
        });
    }
}
