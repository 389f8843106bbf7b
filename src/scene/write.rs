//! A scene as a file again: the text that it was read from, comments and all, with what has changed since.

use std::io::Write;
use std::path::Path;

use toml_edit::{DocumentMut, Item, TableLike};

use super::keys::Object;
use super::table::{Key, Table};
use super::value::Toml;
use super::{Scene, VERSION, read};
use crate::{Error, Result, files};

impl Scene {
    /// The scene file. Its paths are absolute, so that it can be saved anywhere.
    pub fn to_toml(&self) -> Result<String> {
        self.text_for(None)
    }

    /// Writes the scene file. Files in or under its folder are named relative to it.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let absolute = files::absolute(path).map_err(|error| Error::file(path, error))?;
        let text = self.text_for(absolute.parent())?;
        files::write_atomically(path, |file| file.write_all(text.as_bytes()))
    }

    fn text_for(&self, folder: Option<&Path>) -> Result<String> {
        let mut document: DocumentMut = self.origin.text.parse().map_err(|error| Error::file(self.path(), error))?;
        // If a file that the old text names has gone, everything that is not a default is written afresh.
        let mut before = read::scene(&self.origin.text, self.path()).unwrap_or_else(|_| {
            document.retain(|name, _| ["panel", "inset"].contains(&name));
            Self::default()
        });
        document.entry("version").or_insert(toml_edit::value(VERSION));
        for name in Self::TABLES {
            let is_new = before.table(name).is_none();
            if let (Some(now), Some(old)) = (self.table(name), before.table_mut(name)) {
                let mut section = document.get(name).cloned().unwrap_or_else(toml_edit::table);
                if let Some(keys) = section.as_table_like_mut() {
                    update(keys, old, now, folder);
                    if is_new || !keys.is_empty() {
                        document[name] = section;
                    }
                }
            }
        }
        let list = document.remove("object").and_then(|list| list.into_array_of_tables().ok());
        let mut list = list.unwrap_or_default();
        before.objects.resize(self.objects.len(), Object::default());
        list.extend((list.len()..self.objects.len()).map(|_| toml_edit::Table::new()));
        for ((section, old), now) in list.iter_mut().zip(&before.objects).zip(&self.objects) {
            for (old, now) in old.groups().iter().zip(now.groups()) {
                update(section, old.table, now.table, folder);
            }
        }
        document["object"] = Item::ArrayOfTables(list);
        Ok(document.to_string())
    }
}

fn update(section: &mut dyn TableLike, old: &dyn Table, now: &dyn Table, folder: Option<&Path>) {
    for key in now.keys() {
        let value = now.get(key.name);
        let file = value.as_ref().and_then(|value| file_name(key, value, folder));
        if file.is_none() && value.as_ref().map(Toml::to_string) == old.get(key.name).map(|old| old.to_string()) {
            continue;
        }
        match (file.or(value), section.get_mut(key.name).and_then(Item::as_value_mut)) {
            (Some(mut value), Some(written)) => {
                *value.decor_mut() = written.decor().clone();
                *written = value;
            }
            (Some(value), None) => drop(section.insert(key.name, Item::Value(value))),
            (None, _) => drop(section.remove(key.name)),
        }
    }
}

/// How to name the file that `value` names, if it names one, in a scene file kept in `folder`.
fn file_name(key: &Key, value: &Toml, folder: Option<&Path>) -> Option<Toml> {
    key.kind.built_in()?;
    let path = Some(Path::new(value.as_str()?)).filter(|path| path.is_absolute())?;
    // The dot keeps a folder called `sky` from being taken for the built-in one.
    let near = folder.and_then(|folder| Some(Path::new(".").join(path.strip_prefix(folder).ok()?)));
    Some(near.as_deref().unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/").into())
}
