//! The files that a model refers to. A missing picture is a note, not an error: the shape is still worth drawing.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::files::disk::{self, exists, extension, folder_of};
use crate::files::picture::EXTENSIONS;
use crate::{Picture, Result, report};

/// Where downloads keep their pictures, when that is beside the model's folder and not in it.
const TEXTURE_FOLDERS: [&str; 6] = ["textures", "texture", "tex", "maps", "images", "materials"];

fn entries(folder: &Path) -> Vec<PathBuf> {
    disk::entries(folder).unwrap_or_default()
}

/// Names made on Windows have careless case.
fn step(folder: PathBuf, part: &str) -> Option<PathBuf> {
    let is_it = |path: &PathBuf| path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(part));
    Some(folder.join(part)).filter(|path| exists(path)).or_else(|| entries(&folder).into_iter().find(is_it))
}

/// Where the file that `owner` calls `name` is. A name often begins with folders that only its author had, so those
/// are dropped: all at once, and then one by one.
pub fn locate(owner: &Path, name: &str) -> PathBuf {
    let (folder, name) = (folder_of(owner), name.trim_matches('"').replace('\\', "/"));
    let (literal, parts) = (folder.join(&name), name.split('/').collect::<Vec<_>>());
    let from = |first: usize| parts[first..].iter().try_fold(folder.into(), |folder, part| step(folder, part));
    if exists(&literal) {
        return literal;
    }
    [0, parts.len() - 1].into_iter().chain(1..parts.len() - 1).find_map(from).unwrap_or(literal)
}

/// Failing that, a picture is sought in the folders near by, and then in another format.
pub fn locate_picture(owner: &Path, name: &str) -> PathBuf {
    let (named, folder) = (locate(owner, name), folder_of(owner));
    if exists(&named) {
        return named;
    }
    let beside = TEXTURE_FOLDERS.iter().filter_map(|name| step(folder.join(".."), name));
    let folders = std::iter::once(folder.into()).chain(entries(folder)).chain(beside);
    let mut files: Vec<PathBuf> = folders.flat_map(|folder| entries(&folder)).collect();
    let has_its_stem =
        |file: &Path| file.file_stem().zip(named.file_stem()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
    files.retain(|file| has_its_stem(file) && EXTENSIONS.contains(&extension(file).as_str()));
    let Some(found) = files.into_iter().min_by_key(|file| extension(file) != extension(&named)) else { return named };
    report::note(format!("{}: took {} for `{name}`", owner.display(), found.display()));
    found
}

/// What a material wants of a picture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Color,
    Alpha,
    /// With the bits of the factor that steepens them.
    Normals(u32),
}

impl Role {
    pub fn normals(scale: f32) -> Self {
        Self::Normals(scale.to_bits())
    }
}

/// Reads each picture once, however many materials share it.
#[derive(Default)]
pub struct Textures<Key>(HashMap<(Key, Role), Option<Arc<Picture>>>);

impl<Key: Eq + Hash> Textures<Key> {
    pub fn get(&mut self, key: Key, role: Role, read: impl FnOnce() -> Result<Picture>) -> Option<Arc<Picture>> {
        let note = |error| report::note(format!("{error}; the model is drawn without this texture"));
        self.0.entry((key, role)).or_insert_with(|| read().map(Arc::new).map_err(note).ok()).clone()
    }
}
