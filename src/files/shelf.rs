//! Files kept in memory, where there is no disk. Once the shelf is put up, it is all that disk.rs sees.
//!
//! The built-in pictures are fetched onto it too. Whatever needs one that has not come yet fails, and is tried again.
#![cfg_attr(not(target_family = "wasm"), allow(dead_code, reason = "only a browser's shell puts it up"))]

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

thread_local! {
    static SHELF: RefCell<Option<Shelf>> = const { RefCell::new(None) };
}

#[derive(Default)]
pub struct Shelf {
    /// A folder is there for as long as it has a file.
    files: BTreeMap<PathBuf, Vec<u8>>,
    /// What the program has saved, until the user is handed it.
    pub written: BTreeMap<PathBuf, Vec<u8>>,
    pub fetched: BTreeMap<String, Vec<u8>>,
    /// What has been asked for and has not come.
    pub wanted: BTreeSet<String>,
    /// What could not be had. It is not asked for again until this is cleared.
    pub failed: BTreeSet<String>,
}

pub fn put_up() {
    SHELF.set(Some(Shelf::default()));
}

/// None if there is no shelf.
pub fn with<T>(work: impl FnOnce(&mut Shelf) -> T) -> Option<T> {
    SHELF.with_borrow_mut(|shelf| shelf.as_mut().map(work))
}

/// Whether a failure may be for want of something that is on its way.
pub fn is_waiting() -> bool {
    with(|shelf| !shelf.wanted.is_empty()) == Some(true)
}

/// With no `.` or `..`, from the shelf's one root.
pub fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => drop(plain.pop()),
            _ => {}
        }
    }
    plain
}

impl Shelf {
    pub fn put(&mut self, path: &Path, bytes: Vec<u8>) {
        self.files.insert(plain(path), bytes);
    }

    pub fn file(&self, path: &Path) -> Option<&[u8]> {
        self.files.get(&plain(path)).map(Vec::as_slice)
    }

    /// Empty if it is not a folder.
    pub fn entries(&self, folder: &Path) -> Vec<PathBuf> {
        let within = plain(folder);
        let names = self.files.keys().filter_map(|path| path.strip_prefix(&within).ok()?.iter().next());
        names.collect::<BTreeSet<_>>().into_iter().map(|name| folder.join(name)).collect()
    }

    /// A built-in picture. It is asked for if it is not here.
    pub fn fetch(&mut self, name: &str) -> Option<Vec<u8>> {
        let bytes = self.fetched.get(name).cloned();
        self.wanted.extend((bytes.is_none() && !self.failed.contains(name)).then(|| name.into()));
        bytes
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;
    use crate::{Scene, files};

    #[test]
    fn a_scene_finds_its_model_on_the_shelf_and_the_disk_is_out_of_reach() {
        put_up();
        with(|shelf| {
            shelf.put(Path::new("set/models/one.obj"), b"v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n".into());
            shelf.put(Path::new("set/scenes/a.toml"), b"version = 1\n[[object]]\nshape = '../models/one.obj'".into());
        });
        let scene = Scene::open("set/scenes/a.toml").unwrap();
        let model = scene.objects[0].place.shape.0.file().unwrap();
        assert_eq!(files::read_model(model).unwrap().triangles.len(), 1);
        assert_eq!(files::entries(Path::new("set")).unwrap(), ["set/models", "set/scenes"].map(PathBuf::from));
        assert!(Path::new("Cargo.toml").exists() && files::read_bytes(Path::new("Cargo.toml")).is_err());

        files::write_atomically(Path::new("./out.txt"), |file| file.write_all(b"kept")).unwrap();
        assert_eq!(with(|shelf| shelf.written[Path::new("out.txt")].clone()).unwrap(), b"kept");
        assert!(!Path::new("out.txt").exists());
    }
}
