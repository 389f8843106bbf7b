//! The panels round the picture: the list of demos, the tabs and the caption.

use egui::{Align, Button, Frame, Layout, Margin, Panel, ScrollArea, Ui};

use super::{Viewer, phone};
use crate::app::scene_args::Drawing;
use crate::app::window::actions::{Action, Tab};
use crate::app::window::caption;
use crate::app::window::controls::Controls;
use crate::app::window::style;
use crate::demos;

pub const TABS: [(Tab, &str); 4] =
    [(Tab::Scene, "Scene"), (Tab::Compare, "Compare"), (Tab::Passes, "Passes"), (Tab::Probe, "Probe")];
/// In a window narrower than this many points, the list of demos becomes a menu.
const ROOM_FOR_LIST: f32 = 1100.0;
const NARROWEST_TABS: f32 = 270.0;
const COURSE: f32 = 320.0;
const LEAST_CAPTION: f32 = 165.0;
const LEAST_CALLS: f32 = 290.0;

/// In a child of its own, a row that is too long is cut off, and does not push the panel over the picture.
pub fn cut_off(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let mut room = ui.available_rect_before_wrap();
    room.set_width(room.width().max(NARROWEST_TABS - 24.0));
    contents(&mut ui.new_child(egui::UiBuilder::new().max_rect(room)));
    ui.take_available_space();
}

/// It takes this share of the height at first, and its top edge can be dragged.
fn editor_panel(ui: &Ui, name: &str, share: f32) -> Panel {
    let height = ui.available_height();
    let panel = Panel::bottom(name).default_size((share * height).round()).size_range(60.0..=(height - 60.0).max(60.0));
    panel.resizable(true).frame(Frame::new())
}

impl Viewer {
    pub(super) fn panels(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let width = ui.available_width();
        let frame = |x, y| Frame::new().inner_margin(Margin::symmetric(x, y));
        let is_phone = phone::fits(ui.available_size());
        // A phone on its side, or a slide, cannot spare a second row.
        let is_low = self.host.page().is_some() && width < 1000.0;
        Panel::top("toolbar").frame(frame(10, 6)).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| self.toolbar(ui, width < ROOM_FOR_LIST, is_phone || is_low, actions));
        });
        if is_phone {
            return self.phone(ui, actions);
        }
        let has_room = width >= ROOM_FOR_LIST;
        if has_room || self.is_course_alone() {
            let size = if self.shows_course { COURSE.min(0.5 * width) } else { 200.0 };
            Panel::left("demos")
                .resizable(false)
                .exact_size(size)
                .frame(frame(10, 8))
                .show(ui, |ui| self.left(ui, actions));
        }
        let side =
            Panel::right("tabs").resizable(false).exact_size((0.45 * width).clamp(NARROWEST_TABS, 344.0).min(width));
        let side = side.frame(frame(12, 8));
        if let Some(attempt) = self.practice.open_mut() {
            side.show(ui, |ui| cut_off(ui, |ui| attempt.panel(ui, actions)));
            return drop(editor_panel(ui, "exercise", 0.64).show(ui, |ui| {
                attempt.code(ui, actions);
                ui.take_available_space();
            }));
        }
        if self.shows_code {
            // Code needs the width more than the tabs need the height.
            editor_panel(ui, "code", 0.56).show(ui, |ui| self.under_picture(ui, actions));
        }
        if has_room || !self.is_course_alone() {
            side.show(ui, |ui| cut_off(ui, |ui| self.tabs(ui, actions)));
        }
        if !self.shows_code {
            // Scenes are composed for `render`'s usual shape. The picture keeps that, and words take what is left.
            let (room, least) =
                (ui.available_size(), if self.tab == Tab::Passes { LEAST_CALLS } else { LEAST_CAPTION });
            let height = (room.y - room.x / Drawing::SIZE.aspect()).max(least.min(0.4 * room.y)).round();
            let under = Panel::bottom("caption").resizable(false).exact_size(height);
            under.frame(Frame::new()).show(ui, |ui| self.under_picture(ui, actions));
        }
    }

    /// A narrow window has room for the course only while no exercise or tab needs its own panel.
    pub(super) fn is_course_alone(&self) -> bool {
        self.shows_course && self.practice.open().is_none() && self.tab == Tab::Scene
    }

    fn left(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        ui.horizontal(|ui| {
            for (is_course, name) in [(false, "Demos"), (true, "Course")] {
                let button =
                    ui.add_sized([86.0, style::tall(ui)], Button::new(name).selected(self.shows_course == is_course));
                actions.extend((button.clicked() && self.shows_course != is_course).then_some(Action::Course));
            }
        });
        if self.shows_course {
            return cut_off(ui, |ui| self.course.get_or_insert_default().panel(ui, &self.practice, actions));
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.list(ui, actions));
    }

    fn under_picture(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let words = if self.tab == Tab::Passes { "GL calls" } else { "About" };
        let code = if self.code.is_edited() { "Code •" } else { "Code" };
        let row = Frame::new().inner_margin(Margin { left: 10, right: 10, top: 7, bottom: 0 });
        row.show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.set_min_height(style::tall(ui));
                for (is_code, name) in [(false, words), (true, code)] {
                    let button =
                        ui.add_sized([70.0, style::tall(ui)], Button::new(name).selected(self.shows_code == is_code));
                    actions.extend((button.clicked() && self.shows_code != is_code).then_some(Action::Code));
                }
                ui.add(caption::heading(&self.lesson.title(), &self.lesson.scene.about.source).truncate());
            })
        });
        match self.tab {
            _ if self.shows_code => self.code.panel(ui, &self.lesson, actions),
            Tab::Passes => self.stepper.calls(ui),
            _ => caption::show(ui, &self.lesson),
        }
        ui.take_available_space();
    }

    pub(super) fn list(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            let (mut group, open) = ("", self.lesson.demo().filter(|_| self.practice.open().is_none()));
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
        ui.horizontal(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, 1.0);
            let size = [ui.available_width() / TABS.len() as f32, style::tall(ui)];
            for (tab, name) in TABS {
                let button = ui.add_sized(size, Button::selectable(self.tab == tab, name));
                actions.extend(button.clicked().then_some(Action::Tab(tab)));
            }
        });
        ui.separator();
        self.open_panel(ui, actions);
    }

    /// That of the tab that is open.
    pub(super) fn open_panel(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        if self.tab == Tab::Passes {
            return self.stepper.panel(ui);
        }
        ScrollArea::vertical().id_salt((self.tab as u8, self.lesson.source())).auto_shrink(false).show(ui, |ui| {
            // The scroll bar's room.
            ui.set_max_width(ui.available_width() - 6.0);
            match (self.tab, &self.pinned) {
                (Tab::Compare, _) => {
                    self.comparison.panel(ui, actions);
                    if self.comparison.aspect().is_some() {
                        Controls { lesson: &self.lesson, actions }.framing(ui);
                    }
                }
                (Tab::Probe, Some(pinned)) => pinned.panel(ui),
                (Tab::Probe, None) => drop(ui.label(
                    "Click the picture to work a pixel through. Its rays stay in the scene: drag to see them from the side.",
                )),
                _ => Controls { lesson: &self.lesson, actions }.brought(ui),
            }
            let mut controls = Controls { lesson: &self.lesson, actions };
            controls.featured(ui);
            if self.tab == Tab::Scene {
                controls.all(ui);
            }
        });
    }
}
