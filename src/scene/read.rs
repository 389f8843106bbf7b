//! From the text of a scene file to its tables.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use toml_edit::{Document, Item, TableLike};

use super::keys::{Inset, Object, Panel};
use super::table::Table;
use super::value::{number, suggest};
use super::{Origin, Scene, VERSION, edit};
use crate::{Error, Result};

const LISTS: [&str; 3] = ["object", "panel", "inset"];

struct Reader<'a> {
    text: &'a str,
    path: &'a Path,
    lines: HashMap<String, usize>,
}

pub fn scene(text: &str, path: &Path) -> Result<Scene> {
    let text = text.trim_start_matches('\u{feff}');
    let text = &mend_backslashes(text);
    let mut reader = Reader { text, path, lines: HashMap::new() };
    let document = Document::parse(text).map_err(|error| reader.error(error.span(), error.message()))?;
    if document.is_empty() {
        return Err(Error::file(path, "the scene is empty; `mirrorball show chrome` prints one to start from"));
    }
    // First, so that a newer file is refused for its version and not for its keys.
    if let Some(version) = document.get("version")
        && version.as_value().and_then(number) != Some(VERSION as f64)
    {
        return Err(
            reader.error(version.span(), format!("this Mirrorball reads scene files of version {VERSION} only"))
        );
    }

    let mut scene = Scene::default();
    for (name, item) in document.iter().filter(|(name, _)| *name != "version") {
        let span = document.key(name).and_then(|key| key.span());
        if let Some(table) = scene.table_mut(name) {
            let source = item.as_table_like().ok_or_else(|| reader.error(span, format!("write it as [{name}]")))?;
            reader.fill(&mut [table], source, name)?;
        } else if LISTS.contains(&name) {
            for source in entries(item).ok_or_else(|| reader.error(span, format!("write each one as [[{name}]]")))? {
                reader.add(&mut scene, name, source)?;
            }
        } else {
            let known = Scene::TABLES.iter().copied().chain(LISTS).chain(["version"]);
            return Err(reader.error(span, format!("unknown table or key `{name}`{}", suggest(name, known))));
        }
    }
    scene.origin = Arc::new(Origin { path: path.into(), text: text.into(), lines: reader.lines });
    Ok(scene)
}

impl Reader<'_> {
    fn line(&self, span: Option<Range<usize>>) -> usize {
        1 + self.text.bytes().take(span.map_or(0, |span| span.start)).filter(|&byte| byte == b'\n').count()
    }

    fn error(&self, span: Option<Range<usize>>, cause: impl std::fmt::Display) -> Error {
        Error::at_line(self.path, self.line(span), cause)
    }

    fn add(&mut self, scene: &mut Scene, list: &str, source: &dyn TableLike) -> Result<()> {
        match list {
            "object" => {
                let mut object = Object::default();
                let name = source.get("name").and_then(Item::as_str).map(String::from);
                let name = name.unwrap_or_else(|| format!("object{}", scene.objects.len() + 1));
                self.fill(&mut object.tables_mut(), source, &name)?;
                object.place.name = name;
                scene.objects.push(object);
            }
            "panel" => {
                let mut panel = Panel::default();
                self.fill(&mut [&mut panel], source, &format!("panel{}", scene.panels.len() + 1))?;
                scene.panels.push(panel);
            }
            _ => {
                let mut inset = Inset::default();
                self.fill(&mut [&mut inset], source, "inset")?;
                scene.insets.push(inset);
            }
        }
        Ok(())
    }

    fn fill(&mut self, tables: &mut [&mut dyn Table], source: &dyn TableLike, owner: &str) -> Result<()> {
        for (name, item) in source.iter() {
            let line = self.line(source.key(name).and_then(|key| key.span()).or(item.span()));
            let value = item.clone().into_value().unwrap_or_else(|_| "".into());
            edit::assign(tables, name, &value, self.path.parent().unwrap_or(Path::new("")))
                .map_err(|cause| Error::at_line(self.path, line, format!("{owner}.{name}: {cause}")))?;
            self.lines.insert(format!("{owner}.{name}"), line);
        }
        Ok(())
    }
}

fn entries(item: &Item) -> Option<Vec<&dyn TableLike>> {
    match item.as_array_of_tables() {
        Some(tables) => Some(tables.iter().map(|table| table as &dyn TableLike).collect()),
        None => item.as_array()?.iter().map(|value| Some(value.as_inline_table()? as &dyn TableLike)).collect(),
    }
}

/// People paste `map = "skies\noon.hdr"`, in which TOML sees a new line. In a path, a lone backslash is a slash.
fn mend_backslashes(text: &str) -> String {
    let mend = |line: &str| {
        let key = line.split('=').next().unwrap_or("").trim();
        let names_a_file = ["shape", "texture", "map"].contains(&key) || key.ends_with("_map");
        let is_unicode_escape = |after: &str| {
            after
                .strip_prefix('u')
                .and_then(|code| code.get(..4))
                .is_some_and(|code| u16::from_str_radix(code, 16).is_ok())
        };
        if names_a_file && !line.contains("\\\\") && !line.split('\\').skip(1).any(is_unicode_escape) {
            line.replace('\\', "/")
        } else {
            line.into()
        }
    };
    text.split_inclusive('\n').map(mend).collect()
}
