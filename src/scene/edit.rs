//! Changing a scene: `--set`, `--env` and `--model`.

use std::path::Path;
use std::sync::Arc;

use glam::{Vec3, vec3};

use super::Scene;
use super::keys::{Environment, Object};
use super::named::{Asset, EnvironmentName, ShapeName};
use super::table::{Key, Table};
use super::value::{Toml, Value, suggest};
use crate::{Error, Result, report};

impl Scene {
    /// Changes one key, as `--set PATH=VALUE` does. `path` is `table.key` or `objectname.key`, and `*` names every
    /// object. `value` is TOML, but text needs no quotes. After an error the scene is as it was.
    pub fn set(&mut self, path: &str, value: &str) -> Result<()> {
        let overridden = |set: &String| set.split('=').next().map(str::trim) == Some(path.trim());
        if self.panels.iter().any(|panel| panel.set.iter().any(overridden)) {
            report::note(format!("this scene's panels set {path} for themselves"));
        }
        self.set_text(path, value, Path::new("")).map_err(|cause| Error::Invalid(format!("{path}={value}: {cause}")))
    }

    pub(super) fn set_text(&mut self, path: &str, value: &str, folder: &Path) -> Result<(), String> {
        let text = Toml::from(value.trim());
        match value.trim().parse::<Toml>() {
            // A label may happen to look like a number.
            Ok(parsed) => self
                .set_value(path, &parsed, folder)
                .or_else(|cause| self.set_value(path, &text, folder).map_err(|_| cause)),
            Err(_) => self.set_value(path, &text, folder),
        }
    }

    pub(crate) fn set_value(&mut self, path: &str, value: &Toml, folder: &Path) -> Result<(), String> {
        let (owner, name) = path.trim().rsplit_once('.').ok_or("a path is table.key or objectname.key")?;
        if owner.ends_with(".fresnel") {
            let mut parts = self.get(owner).and_then(|old| old.as_inline_table().cloned()).unwrap_or_default();
            parts.insert(name, value.clone());
            return self.set_value(owner, &parts.into(), folder);
        }
        let mut changed = self.clone();
        let named = |object: &Object| owner == "*" || object.place.name == owner;
        // An object may share a table's name. Then the table gets the keys that it has.
        let table_has_key = changed.clone().table_mut(owner).is_some_and(|table| find(table, name).is_some());
        if !table_has_key && (owner == "*" || changed.objects.iter().any(named)) {
            for object in changed.objects.iter_mut().filter(|object| named(object)) {
                assign(&mut object.tables_mut(), name, value, folder)?;
            }
        } else if let Some(table) = changed.table_mut(owner) {
            assign(&mut [table], name, value, folder)?;
        } else {
            let objects: Vec<&str> = self.objects.iter().map(|object| object.place.name.as_str()).collect();
            let hint = suggest(owner, Self::TABLES.iter().chain(&objects).copied());
            return Err(format!(
                "no table or object is called `{owner}`{hint} The objects are: {}.",
                objects.join(", ")
            ));
        }
        if (owner, name) == ("environment", "color") {
            changed.environment.map = None;
        }
        if changed.origin.lines.contains_key(path) {
            Arc::make_mut(&mut changed.origin).lines.remove(path);
        }
        *self = changed;
        Ok(())
    }

    /// The declaration of the key at `path`, and the table that holds it.
    pub(crate) fn key(&self, path: &str) -> Option<(&'static Key, &dyn Table)> {
        let (owner, name) = path.rsplit_once('.')?;
        let object = self.objects.iter().find(|object| owner == "*" || object.place.name == owner);
        let groups = object.into_iter().flat_map(Object::groups).map(|group| group.table);
        self.table(owner).into_iter().chain(groups).find_map(|table| Some((find(table, name)?, table)))
    }

    /// The value of the key at `path`, if it has one.
    pub(crate) fn get(&self, path: &str) -> Option<Toml> {
        self.key(path).and_then(|(key, table)| table.get(key.name))
    }

    /// Surrounds the scene with another map, as `--env` does: a file, a folder or a built-in name.
    pub fn set_environment(&mut self, map: impl AsRef<Path>) -> Result<()> {
        let name = EnvironmentName::read(&map.as_ref().to_string_lossy().as_ref().into(), Path::new(""));
        self.environment = Environment { map: Some(name.map_err(Error::Invalid)?), ..Environment::default() };
        Ok(())
    }

    /// Puts a model, centred and fitted, in the place of the main object, as `--model` does.
    pub fn set_model(&mut self, file: impl AsRef<Path>) -> Result<()> {
        let file = file.as_ref();
        let shape = ShapeName::read(&file.to_string_lossy().as_ref().into(), Path::new("")).map_err(Error::Invalid)?;
        if self.objects.is_empty() {
            self.objects.push(Object::default());
            self.objects[0].place.name = "model".into();
        }
        let brings_materials =
            file.extension().is_some_and(|end| ["gltf", "glb"].iter().any(|e| end.eq_ignore_ascii_case(e)));
        let alone = self.objects.len() == 1;
        for index in self.main_objects() {
            let Object { place, surface, .. } = &mut self.objects[index];
            let (room, scale) = match place.shape.0 {
                // On a floor, the model must stand no lower than the teapot did.
                Asset::Builtin("teapot") => (vec3(1.4, if alone { 0.9 } else { 0.7 }, 1.1), place.scale.abs()),
                Asset::Builtin("quad" | "disc") => (Vec3::ONE, place.scale.abs().with_z(f32::MAX)),
                _ => (place.fit.unwrap_or(Vec3::ONE), place.scale.abs()),
            };
            (place.shape, place.fit, place.scale) = (shape.clone(), Some(room), Vec3::splat(scale.min_element()));
            if brings_materials {
                surface.texture = None;
            }
        }
        Ok(())
    }

    fn main_objects(&self) -> Vec<usize> {
        let all = || 0..self.objects.len();
        let named: Vec<usize> = all().filter(|&i| self.about.main.contains(&self.objects[i].place.name)).collect();
        let solid = |i: &usize| !matches!(self.objects[*i].place.shape.0, Asset::Builtin("quad" | "disc"));
        let special = |i: &usize| !self.objects[*i].is_plain();
        let first = all().filter(solid).find(special).or(all().find(solid)).unwrap_or(0);
        if named.is_empty() { vec![first] } else { named }
    }
}

fn find(table: &dyn Table, name: &str) -> Option<&'static Key> {
    table.keys().iter().find(|key| key.name == name)
}

/// Checks `value`, and gives it to whichever of the tables has the key.
pub(super) fn assign(tables: &mut [&mut dyn Table], name: &str, value: &Toml, folder: &Path) -> Result<(), String> {
    for table in tables.iter_mut() {
        if let Some(key) = find(*table, name) {
            key.check(value)?;
            return table.set(name, value, folder);
        }
    }
    Err(format!(
        "unknown key `{name}`{}",
        suggest(name, tables.iter().flat_map(|table| table.keys()).map(|key| key.name))
    ))
}
