//! Reading whole files, and writing them so that a failure never damages what was there.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::limits::{MAX_FILE_BYTES, MAX_STREAM_BYTES};
use super::shelf;
use crate::{Error, Result};

pub fn is_file(path: &Path) -> bool {
    shelf::with(|shelf| shelf.file(path).is_some()).unwrap_or_else(|| path.is_file())
}

pub fn is_dir(path: &Path) -> bool {
    shelf::with(|shelf| !shelf.entries(path).is_empty()).unwrap_or_else(|| path.is_dir())
}

pub fn exists(path: &Path) -> bool {
    is_file(path) || is_dir(path) || path.exists()
}

/// What a folder holds, in order.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listed = || fs::read_dir(folder).map(|entries| entries.flatten().map(|entry| entry.path()).collect());
    let mut paths =
        shelf::with(|shelf| shelf.entries(folder)).map_or_else(listed, Ok).map_err(|error| describe(folder, error))?;
    paths.sort();
    Ok(paths)
}

/// A name for the file that holds from anywhere.
pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    shelf::with(|_| shelf::plain(path)).map_or_else(|| std::path::absolute(path), Ok)
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = |error| describe(path, error);
    if let Some(bytes) = shelf::with(|shelf| shelf.file(path).map(Vec::from)) {
        return bytes.ok_or_else(|| Error::file(path, "no such file; drop it on the page with the one that names it"));
    }
    let about = fs::metadata(path).map_err(failed)?;
    if about.is_dir() {
        return Err(Error::file(path, "this is a folder, not a file"));
    }
    let limit = if about.is_file() { MAX_FILE_BYTES } else { MAX_STREAM_BYTES };
    let too_long = || Error::file(path, format!("the file is too long: the limit is {} MiB", limit >> 20));
    if about.len() > limit {
        return Err(too_long());
    }
    let mut bytes = Vec::with_capacity(about.len() as usize);
    File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)).map_err(failed)?;
    if bytes.len() as u64 > limit { Err(too_long()) } else { Ok(bytes) }
}

pub fn describe(path: &Path, error: io::Error) -> Error {
    match error.kind() {
        ErrorKind::NotFound => Error::file(path, "no such file or folder"),
        ErrorKind::PermissionDenied => Error::file(path, "permission denied"),
        _ => Error::file(path, error),
    }
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses a file that could not be written. Leaves nothing behind.
pub fn check_writable(path: &Path) -> Result<()> {
    match fs::metadata(path) {
        _ if shelf::with(|_| ()).is_some() => return Ok(()),
        Ok(about) if about.is_dir() => return Err(Error::file(path, "this is a folder, not a file")),
        Ok(about) if !about.is_file() => return Ok(()),
        _ => {}
    }
    // Missing folders will be made, so the nearest that exists is the one that must allow it.
    let folder = folder_of(path).ancestors().find(|folder| folder.exists()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(Error::file(path, format!("{} is a file, not a folder", folder.display())));
    }
    let refused =
        |error: io::Error| Error::file(path, format!("cannot write in {}: {}", folder.display(), error.kind()));
    tempfile::tempfile_in(folder).map(drop).map_err(refused)
}

/// A file, or memory that stands for one.
pub trait Sink: Write + Seek {}

impl<T: Write + Seek> Sink for T {}

type Out<'a> = BufWriter<&'a mut dyn Sink>;

/// Writes under a temporary name, then renames. Makes any missing folders.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut Out) -> io::Result<()>) -> Result<()> {
    Draft::write(path, write)?.publish()
}

/// A finished file that still has its temporary name. Dropping it deletes it.
#[must_use]
pub struct Draft {
    /// None for a pipe or a device, which is written directly: a rename would replace it.
    temporary: Option<TempPath>,
    target: PathBuf,
}

impl Draft {
    pub fn write(path: &Path, write: impl FnOnce(&mut Out) -> io::Result<()>) -> Result<Self> {
        check_writable(path)?;
        let fill = |sink: &mut dyn Sink| {
            let mut out = BufWriter::with_capacity(1 << 16, sink);
            write(&mut out).and_then(|()| out.flush())
        };
        let attempt = || -> io::Result<Self> {
            if shelf::with(|_| ()).is_some() {
                let mut memory = io::Cursor::new(Vec::new());
                fill(&mut memory)?;
                shelf::with(|shelf| shelf.written.insert(shelf::plain(path), memory.into_inner()));
                return Ok(Self { temporary: None, target: path.into() });
            }
            // Through a link, it is the file behind it that is replaced.
            let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
            let (mut file, temporary) = create_beside(&target)?;
            fill(&mut file)?;
            Ok(Self { temporary, target })
        };
        attempt().map_err(|error| Error::file(path, format!("cannot write it: {error}")))
    }

    pub fn publish(self) -> Result<()> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        temporary.persist(&self.target).map_err(|failure| describe(&self.target, failure.error))
    }
}

fn create_beside(target: &Path) -> io::Result<(File, Option<TempPath>)> {
    let old = fs::metadata(target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Ok((File::create(target)?, None));
    }
    fs::create_dir_all(folder_of(target))?;
    // `File::create_new` obeys the umask, where tempfile's own files are private.
    let named = tempfile::Builder::new()
        .prefix(".mirrorball-")
        .suffix(".part")
        .make_in(folder_of(target), |name| File::create_new(name))?;
    let (file, temporary) = named.into_parts();
    if let Some(old) = old {
        // Some file systems have no permissions, and that is no reason to lose the picture.
        file.set_permissions(old.permissions()).ok();
    }
    Ok((file, Some(temporary)))
}
