//! Files between the page and the shelf: drops, built-in pictures and downloads. A folder travels as a zip.

use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use wasm_bindgen::prelude::wasm_bindgen;
use zip::write::SimpleFileOptions;

use crate::files::{self, shelf};
use crate::{Error, Result};

/// The most that an archive may unpack to.
const MOST_UNPACKED: u64 = 1 << 29;

/// A file of the user's.
#[wasm_bindgen]
pub fn put_file(path: &str, bytes: Vec<u8>) {
    shelf::with(|shelf| shelf.put(Path::new(path), bytes));
}

/// A built-in picture that was wanted, or nothing if it could not be had.
#[wasm_bindgen]
pub fn put_picture(name: String, bytes: Option<Vec<u8>>) {
    shelf::with(|shelf| {
        shelf.wanted.remove(&name);
        match bytes {
            Some(bytes) => drop(shelf.fetched.insert(name, bytes)),
            None => drop(shelf.failed.insert(name)),
        }
    });
}

#[wasm_bindgen(getter_with_clone)]
pub struct Download {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// What the last frame saved.
#[wasm_bindgen]
pub fn take_download() -> Option<Download> {
    let written = shelf::with(|shelf| std::mem::take(&mut shelf.written))?;
    let (first, bytes) = written.first_key_value()?;
    let name = first.iter().next()?.to_string_lossy().into_owned();
    if first == Path::new(&name) {
        return Some(Download { name, bytes: bytes.clone() });
    }
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in &written {
        archive.start_file_from_path(path, SimpleFileOptions::default()).ok()?;
        archive.write_all(bytes).ok()?;
    }
    Some(Download { name: name + ".zip", bytes: archive.finish().ok()?.into_inner() })
}

/// Of files and folders that came together, the one to open. The others are what it names.
pub fn chief(brought: &[String]) -> Result<Option<PathBuf>> {
    let is = |path: &Path, ending: &str| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(ending));
    let rank = |path: &PathBuf| [is(path, "toml"), files::is_model(path), files::is_dir(path)].map(|is| !is);
    let Some(mut path) = brought.iter().map(PathBuf::from).min_by_key(rank) else { return Ok(None) };
    if is(&path, "zip") {
        path = unpack(&path).map_err(|error| Error::file(&path, format!("cannot unpack it: {error}")))?;
    }
    // A download's folder often holds just one more, or a model with its pictures.
    while let Ok(inside) = files::entries(&path) {
        match (&inside[..], inside.iter().find(|path| files::is_model(path))) {
            ([only], _) | (_, Some(only)) if !inside.iter().any(|path| is(path, "toml")) => path = only.clone(),
            _ => break,
        }
    }
    Ok(Some(path))
}

/// Into a folder of its name.
fn unpack(path: &Path) -> io::Result<PathBuf> {
    let bytes = files::read_bytes(path).map_err(io::Error::other)?;
    let (mut archive, folder, mut room) =
        (zip::ZipArchive::new(Cursor::new(bytes))?, path.with_extension(""), MOST_UNPACKED);
    for index in 0..archive.len() {
        let file = archive.by_index(index)?;
        let Some(name) = file.enclosed_name().filter(|name| file.is_file() && !name.starts_with("__MACOSX")) else {
            continue;
        };
        let mut bytes = Vec::new();
        room -= file.take(room).read_to_end(&mut bytes)? as u64;
        if room == 0 {
            return Err(io::Error::other(format!("it holds more than {} MiB", MOST_UNPACKED >> 20)));
        }
        shelf::with(|shelf| shelf.put(&folder.join(name), bytes));
        crate::report::breathe();
    }
    Ok(folder)
}
