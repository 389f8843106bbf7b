//! The Scene tab: the featured controls, and then every key, all from their declarations.

use egui::{CollapsingHeader, Layout, RichText, Ui, vec2};

use super::actions::Action;
use super::lesson::{Brought, Edit, Lesson};
use super::{style, widgets};
use crate::Scene;
use crate::scene::keys::Object;
use crate::scene::table::{Key, Table};
use crate::scene::value::Toml;

/// The share of a row's width that its name takes.
const NAMES: f32 = 0.36;

pub struct Controls<'a> {
    pub lesson: &'a Lesson,
    pub actions: &'a mut Vec<Action>,
}

impl Controls<'_> {
    pub fn brought(&mut self, ui: &mut Ui) {
        for (what, name) in [(Brought::Map, "map"), (Brought::Model, "model")] {
            let Some(path) = self.lesson.brought(what) else { continue };
            ui.horizontal(|ui| {
                if ui.button("Clear").on_hover_text("It stays as demos change, until it is cleared.").clicked() {
                    self.actions.push(Action::Clear(what));
                }
                if what == Brought::Map && crate::files::is_file(path) {
                    let button =
                        ui.button("Ball").on_hover_text("If it is a photograph, drag a circle onto the ball. (B)");
                    self.actions.extend(button.clicked().then_some(Action::Circle));
                }
                let file = path.file_name().unwrap_or(path.as_os_str()).display();
                ui.add(egui::Label::new(format!("Your {name}: {file}")).truncate());
            });
        }
    }

    pub fn featured(&mut self, ui: &mut Ui) {
        let (scene, mut heading) = (&self.lesson.scene, "");
        for path in &scene.about.controls {
            let Some((owner, name)) = path.rsplit_once('.') else { continue };
            // For `*`, the value on show is that of the first object whose technique reads the key.
            let groups =
                scene.objects.iter().filter(|object| owner == "*" && !object.is_plain()).flat_map(Object::groups);
            let read = groups
                .filter(|group| group.applies)
                .find_map(|group| Some((group.table.keys().iter().find(|key| key.name == name)?, group.table)));
            let Some((key, table)) = read.or(scene.key(path)) else { continue };
            if std::mem::replace(&mut heading, owner) != owner {
                style::section(ui, if owner == "*" { "every object" } else { owner });
            }
            ui.push_id("featured", |ui| self.row(ui, owner, key, table));
        }
    }

    /// What the mouse cannot do towards matching a figure.
    pub fn framing(&mut self, ui: &mut Ui) {
        let scene = &self.lesson.scene;
        style::section(ui, "To match it, orbit, pan and zoom, and set");
        let panel = (!scene.panels.is_empty()).then_some("output.panel");
        for path in panel.into_iter().chain(["camera.fov", "output.exposure"]) {
            if let Some(((owner, _), (key, table))) = path.split_once('.').zip(scene.key(path)) {
                ui.push_id("framing", |ui| self.row(ui, owner, key, table));
            }
        }
    }

    pub fn all(&mut self, ui: &mut Ui) {
        let scene = &self.lesson.scene;
        ui.add_space(6.0);
        ui.separator();
        style::section(ui, "All settings");
        for &name in Scene::TABLES.iter().filter(|&&name| name != "about") {
            CollapsingHeader::new(name).id_salt(("table", name)).show_unindented(ui, |ui| {
                let switch = [("light", Edit::Light as fn(bool) -> Edit), ("fog", Edit::Fog)];
                if let Some((_, edit)) = switch.iter().find(|switch| switch.0 == name) {
                    let mut on = scene.table(name).is_some();
                    if ui.checkbox(&mut on, format!("The scene has [{name}]")).changed() {
                        self.actions.push(Action::Edit(edit(on)));
                    }
                }
                scene.table(name).into_iter().for_each(|table| self.rows(ui, name, table));
            });
        }
        style::section(ui, "Objects");
        for object in &scene.objects {
            let name = &object.place.name;
            let title = format!("{name} ({})", object.surface.technique);
            CollapsingHeader::new(title).id_salt(("object", name)).show_unindented(ui, |ui| {
                for group in object.groups().into_iter().filter(|group| group.applies) {
                    style::section(ui, group.title);
                    self.rows(ui, name, group.table);
                }
            });
        }
    }

    fn rows(&mut self, ui: &mut Ui, owner: &str, table: &dyn Table) {
        // Every path to an object goes by its name, so that is left to the file.
        table.keys().iter().filter(|key| key.name != "name").for_each(|key| self.row(ui, owner, key, table));
    }

    fn row(&mut self, ui: &mut Ui, owner: &str, key: &Key, table: &dyn Table) {
        let (scene, path) = (&self.lesson.scene, format!("{owner}.{}", key.name));
        let sets = |set: &String| {
            set.split('=').next().is_some_and(|set| [&path, &format!("*.{}", key.name)].contains(&&set.trim().into()))
        };
        let is_overridden = scene.panels.iter().any(|panel| panel.set.iter().any(sets));
        let names = (NAMES * ui.max_rect().width()).clamp(60.0, 114.0).round();
        let row = ui.push_id(&path, |ui| {
            ui.horizontal_top(|ui| {
                ui.allocate_ui_with_layout(
                    vec2(names, ui.spacing().interact_size.y),
                    Layout::left_to_right(egui::Align::Center),
                    |ui| {
                        ui.set_min_width(names);
                        let name = RichText::new(key.name).size(14.5).color(if is_overridden {
                            style::FAINT
                        } else {
                            style::TEXT
                        });
                        let aside = if is_overridden { "\nThis scene's panels set it for themselves." } else { "" };
                        ui.add(egui::Label::new(name).truncate())
                            .on_hover_text(format!("{path}\n{}{aside}", key.doc()));
                    },
                );
                match path.as_str() {
                    "output.panel" => panel_menu(ui, scene),
                    _ => widgets::edit(ui, key, key.kind, table.get(key.name).as_ref()),
                }
            })
        });
        self.actions.extend(row.inner.inner.map(|value| Action::Edit(Edit::Set { path, value })));
    }
}

/// Panels are chosen by their labels.
fn panel_menu(ui: &mut Ui, scene: &Scene) -> Option<Toml> {
    let labels = (1..).zip(&scene.panels).map(|(number, panel)| format!("{number}: {}", panel.label));
    let names: Vec<String> = std::iter::once("all".into()).chain(labels).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let chosen = widgets::choice(ui, names.get(scene.output.panel as usize)?, &names)?;
    names.iter().position(|&name| Some(name) == chosen.as_str()).map(|number| (number as i64).into())
}
