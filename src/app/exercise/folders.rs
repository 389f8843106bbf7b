//! Exercises and work on the disk.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::files::{exists, is_dir, is_file};
use crate::teach::exercise::{self, DEFINITION, Exercise, Work, exercises, is_code};
use crate::{Error, Result, files};

/// The file that says which exercise a folder of work is for.
const LABEL: &str = "work.toml";
pub const SHEET: &str = "sheet.png";
const LONGEST_FILE: u64 = 1 << 17;
/// How many folders deep work is looked for: a class, a student, an unpacked archive, an exercise.
const DEEPEST: u32 = 4;

/// An exercise that has been set.
#[derive(Clone)]
pub struct Set {
    pub exercise: Arc<Exercise>,
    /// Where it is, if it is a teacher's own.
    folder: Option<PathBuf>,
}

impl Set {
    /// A built-in name comes first, since students call their folders after the exercises. `./NAME` is a folder.
    pub fn open(name: &Path) -> Result<Self> {
        match exercise::find(&name.to_string_lossy()) {
            Ok(exercise) => return Ok(Self { exercise, folder: None }),
            Err(error) if !is_dir(name) && name.components().count() == 1 => return Err(error),
            Err(_) => {}
        }
        let folder = name.canonicalize().ok().or_else(|| files::absolute(name).ok().filter(|folder| is_dir(folder)));
        let folder = folder.ok_or_else(|| Error::file(name, "no such exercise's folder"))?;
        let mut texts = Work::new();
        for (name, path) in entries(&folder) {
            if is_code(&name) || name.ends_with(".toml") {
                texts.insert(name, read_text(&path)?);
            }
        }
        Ok(Self { exercise: Exercise::parse(&folder, &texts)?, folder: Some(folder) })
    }

    /// Writes nothing at all if any of the files is there already.
    pub fn hand_out(&self, mut work: Work, dir: &Path) -> Result<()> {
        let Exercise { name, title, source, task, gap_file, scene_text, .. } = &*self.exercise;
        let place = self.folder.as_ref().map_or(name.into(), |folder| folder.to_string_lossy());
        let reading = if source.is_empty() { String::new() } else { format!("Read {source}.\n\n") };
        let steps = format!("Fill the gap in `{gap_file}`. Then, in this folder:\n\n    mirrorball exercise check .\n");
        work.insert("task.md".into(), format!("# {title}\n\n{reading}{}\n\n{steps}", task.trim_end()));
        work.insert(LABEL.into(), format!("exercise = {}\n", toml_edit::Value::from(&*place)));
        work.insert("scene.toml".into(), scene_text.clone());

        let mut all = BTreeMap::new();
        if let Some(folder) = &self.folder {
            gather(folder, dir, DEEPEST, &mut all)?;
        }
        all.extend(work.into_iter().map(|(name, text)| (dir.join(name), text.into_bytes())));
        for path in all.keys() {
            if path.symlink_metadata().is_ok() {
                return Err(Error::file(path, "this is there already, and is never overwritten; name another folder"));
            }
            files::check_writable(path)?;
        }
        all.iter().try_for_each(|(path, bytes)| files::write_atomically(path, |file| file.write_all(bytes)))
    }
}

/// A teacher's pictures and models, under the names that they will have in `to`. Work that lies there stays behind.
fn gather(from: &Path, to: &Path, depth: u32, all: &mut BTreeMap<PathBuf, Vec<u8>>) -> Result<()> {
    for (name, path) in entries(from) {
        if is_dir(&path) && depth > 0 && !exists(&path.join(LABEL)) {
            gather(&path, &to.join(name), depth - 1, all)?;
        } else if is_file(&path) && !name.contains(DEFINITION) && name != SHEET {
            all.insert(to.join(name), files::read_bytes(&path)?);
        }
    }
    Ok(())
}

/// What a folder holds, by name, without what systems and archivers leave behind.
fn entries(folder: &Path) -> BTreeMap<String, PathBuf> {
    let all = files::entries(folder).into_iter().flatten();
    let named = all.map(|path| (path.file_name().unwrap_or_default().to_string_lossy().into_owned(), path));
    named.filter(|(name, _)| !name.starts_with('.') && name != "__MACOSX").collect()
}

/// Text in any encoding. A pipe or a huge file would stall the marking of everyone after it.
fn read_text(path: &Path) -> Result<String> {
    if fs::metadata(path).is_ok_and(|about| !about.is_file() || about.len() > LONGEST_FILE) {
        return Err(Error::file(path, format!("this is not a plain file of at most {} KiB", LONGEST_FILE >> 10)));
    }
    Ok(files::decode_leniently(&files::read_bytes(path)?).map_err(|fault| fault.in_file(path))?.into())
}

/// The name or the folder of the exercise that `dir` is for: by its label, or else by the file that has the gap.
pub fn exercise_of(dir: &Path) -> Result<PathBuf> {
    let label = dir.join(LABEL);
    if exists(&label) {
        let document = read_text(&label)?.parse::<toml_edit::DocumentMut>().ok();
        let name = document.as_ref().and_then(|document| document.get("exercise")?.as_str());
        return name.map(PathBuf::from).ok_or_else(|| Error::file(&label, "expected `exercise = \"NAME\"`"));
    }
    match exercises()?.iter().find(|exercise| exists(&dir.join(&exercise.gap_file))) {
        Some(exercise) => Ok(exercise.name.as_str().into()),
        None if is_dir(dir) => Err(Error::file(dir, "there is no work here; `mirrorball exercise start` begins some")),
        None => Err(Error::file(dir, "no such folder")),
    }
}

/// Only the file with the gap must be there.
pub fn read_work(exercise: &Exercise, dir: &Path) -> Result<Work> {
    let read = |(name, stub): (&String, &String)| {
        let path = dir.join(name);
        Ok((name.clone(), if *name == exercise.gap_file || exists(&path) { read_text(&path)? } else { stub.clone() }))
    };
    exercise.stub.iter().map(read).collect()
}

/// The folders of work in or under `dir`. Among them, a folder with none is a student who handed in nothing.
pub fn submissions(dir: &Path, set: Option<&Exercise>) -> Vec<PathBuf> {
    let is_work = |dir: &Path| {
        exists(&dir.join(LABEL)) || exercise_of(dir).is_ok() || set.is_some_and(|set| exists(&dir.join(&set.gap_file)))
    };
    search(dir, DEEPEST, &is_work).unwrap_or_else(|| vec![dir.into()])
}

fn search(dir: &Path, depth: u32, is_work: &dyn Fn(&Path) -> bool) -> Option<Vec<PathBuf>> {
    if is_work(dir) {
        return Some(vec![dir.into()]);
    }
    let inner = entries(dir).into_values().filter(|path| depth > 0 && is_dir(path));
    let found: Vec<_> = inner.map(|path| (search(&path, depth - 1, is_work), path)).collect();
    let any = found.iter().any(|(work, _)| work.is_some());
    any.then(|| found.into_iter().flat_map(|(work, path)| work.unwrap_or(vec![path])).collect())
}
