//! The files that a model refers to. A missing picture is a note, not an error: the shape is still worth drawing.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::files::disk::folder_of;
use crate::{Picture, Result, report};

/// Where the file that `owner` calls `name` is. Names made on Windows have backslashes and careless case, and
/// often a folder that only their author had; then a file of that name beside the owner will do.
pub fn locate(owner: &Path, name: &str) -> PathBuf {
    let (folder, name) = (folder_of(owner), name.trim_matches('"').replace('\\', "/"));
    let step = |folder: PathBuf, part: &str| {
        let exact = Some(folder.join(part)).filter(|path| path.exists());
        let entries = || std::fs::read_dir(&folder).into_iter().flatten().flatten();
        exact.or_else(|| entries().find(|entry| entry.file_name().eq_ignore_ascii_case(part)).map(|entry| entry.path()))
    };
    let literal = folder.join(&name);
    let found = Some(literal.clone()).filter(|path| path.exists());
    found
        .or_else(|| name.split('/').try_fold(folder.into(), step))
        .or_else(|| step(folder.into(), name.rsplit('/').next()?))
        .unwrap_or(literal)
}

/// Reads each picture once, however many materials share it.
pub struct Textures<Key>(HashMap<Key, Option<Arc<Picture>>>);

impl<Key: Eq + Hash> Textures<Key> {
    pub fn new() -> Self {
        Self(HashMap::new())
    }

    pub fn get(&mut self, key: Key, read: impl FnOnce() -> Result<Picture>) -> Option<Arc<Picture>> {
        let note = |error| report::note(format!("{error}; the model is drawn without this texture"));
        self.0.entry(key).or_insert_with(|| read().map(Arc::new).map_err(note).ok()).clone()
    }
}
