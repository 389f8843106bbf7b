//! The user's edited shaders and exercises: saving them, opening them, and asking before any are lost.
//!
//! They are saved as one folder, which `exercise check` marks and `--glsl` takes.

use std::collections::{BTreeMap, HashMap};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Viewer;
use crate::app::exercise::folders::{self, Set};
use crate::app::window::actions::Action;
use crate::app::window::editor::Editor;
use crate::app::window::edits::Edited;
use crate::app::window::prompt::{Prompt, Purpose};
use crate::app::window::question::Question;
use crate::teach::exercise::{DEFINITION, Exercise, Work, exercises};
use crate::{Error, Result, demos, files, report};

#[derive(Default)]
pub struct Store {
    /// Where the work was last saved, and what each file there was given.
    folder: Option<PathBuf>,
    written: HashMap<PathBuf, String>,
    /// The exercises that have been opened from the disk, by what they were opened as.
    sets: HashMap<PathBuf, Set>,
    /// What a browser has kept of a teacher's own exercises, until they are opened again.
    kept: BTreeMap<PathBuf, String>,
}

impl Store {
    fn open(&mut self, name: &Path) -> Result<Arc<Exercise>> {
        let set = self.sets.get(name).cloned().map_or_else(|| Set::open(name), Ok)?;
        Ok(self.sets.entry(name.into()).or_insert(set).exercise.clone())
    }

    /// Writes all that `exercise start` would, or if that is there already, the code alone.
    fn write_exercise(&self, exercise: &Arc<Exercise>, work: Work, dir: &Path) -> Result<()> {
        if dir.join(&exercise.gap_file).exists() {
            return work.iter().try_for_each(|(name, text)| write(&dir.join(name), text));
        }
        let own = self.sets.values().find(|set| Arc::ptr_eq(&set.exercise, exercise)).cloned();
        own.map_or_else(|| Set::open(Path::new(&exercise.name)), Ok)?.hand_out(work, dir)
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    files::write_atomically(path, |file| file.write_all(text.as_bytes()))
}

/// What a path holds of work. A file stands for its folder, since not every dialog can choose one.
struct Found {
    /// A teacher's own exercise, to begin.
    definition: Option<PathBuf>,
    exercises: Vec<PathBuf>,
    shaders: Vec<Edited>,
}

impl Found {
    fn at(path: &Path) -> Self {
        let is_shader = |path: &Path| path.extension().is_some_and(|end| end == "glsl");
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_part = crate::teach::exercise::is_code(&name) || ["work.toml", "task.md", DEFINITION].contains(&&*name);
        let folder =
            if is_part { path.parent().filter(|up| up != &Path::new("")).unwrap_or(Path::new(".")) } else { path };
        let mut inside = files::entries(folder).unwrap_or_default();
        inside.insert(0, folder.into());
        let definition = files::is_file(&folder.join(DEFINITION)).then(|| Path::new(".").join(folder));
        let is_work = |dir: &&PathBuf| definition.is_none() && files::is_dir(dir) && folders::exercise_of(dir).is_ok();
        let shaders = inside.iter().filter(|file| is_shader(file));
        Self {
            exercises: inside.iter().filter(is_work).cloned().collect(),
            shaders: shaders.filter_map(|file| Edited::from_text(&files::read_text(file).ok()?)).collect(),
            definition,
        }
    }
}

pub fn is_work(path: &Path) -> bool {
    let found = Found::at(path);
    found.definition.is_some() || !found.exercises.is_empty() || !found.shaders.is_empty()
}

impl Drop for Viewer {
    /// A system may end a program without letting it ask. Its edits are then kept in a new folder.
    fn drop(&mut self) {
        if self.quits || !self.has_unsaved_edits() {
            return;
        }
        let places = [std::env::current_dir().ok(), std::env::home_dir()].into_iter().flatten();
        let free = |place: PathBuf| (1..).map(|n| place.join(format!("unsaved-work-{n}"))).find(|path| !path.exists());
        if let Some(folder) = places.filter_map(free).find(|folder| self.write_work(folder).is_ok()) {
            report::note(format!("your edits were not saved, and are in {}", folder.display()));
        }
    }
}

impl Viewer {
    fn editors(&mut self) -> impl Iterator<Item = &mut Editor> {
        self.code.editors().chain(self.practice.attempts().iter_mut().map(|attempt| &mut attempt.editor))
    }

    fn has_unsaved_edits(&mut self) -> bool {
        self.editors().any(|editor| editor.is_unsaved())
    }

    fn ask(&mut self, text: &str, answers: Vec<(&'static str, Action)>) {
        (self.prompt, self.question) = (None, Some(Question { text: text.into(), answers }));
    }

    pub fn ask_to_quit(&mut self) {
        self.quits = !self.has_unsaved_edits();
        if !self.quits {
            let answers = vec![("Save and quit", Action::SaveAndQuit), ("Quit without saving", Action::QuitAnyway)];
            self.ask("You have edits that are not saved.", answers);
        }
    }

    pub(super) fn ask_to_revert(&mut self) {
        self.ask("Throw your edits to this code away?", vec![("Throw them away", Action::RevertAnyway)]);
    }

    pub(super) fn ask_to_load(&mut self, path: PathBuf) -> Result<()> {
        if !self.has_unsaved_edits() {
            return self.load_work(&path);
        }
        let text = "You have edits that are not saved. Where this work is on the same code, it will replace them.";
        self.ask(text, vec![("Open it anyway", Action::LoadWork(path))]);
        Ok(())
    }

    /// Each file that saving would write, from the folder.
    fn work_files(&mut self) -> Vec<(PathBuf, String)> {
        let mut all: Vec<(PathBuf, String)> = Vec::new();
        for edited in self.code.edits() {
            all.push((edited.name(|name| all.iter().any(|file| file.0 == Path::new(name))).into(), edited.to_text()));
        }
        for attempt in self.practice.attempts().iter().filter(|attempt| attempt.editor.is_edited()) {
            all.extend(
                attempt.work().into_iter().map(|(name, text)| (Path::new(&attempt.exercise.name).join(name), text)),
            );
        }
        all
    }

    /// All that a browser is to keep.
    #[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
    pub fn work_to_keep(&mut self) -> BTreeMap<PathBuf, String> {
        self.store.kept.clone().into_iter().chain(self.work_files()).collect()
    }

    /// Takes that back, and leaves the view as it is.
    pub fn restore_work(&mut self, mut kept: BTreeMap<PathBuf, String>) {
        if kept.is_empty() {
            return;
        }
        kept.retain(|_, text| Edited::from_text(text).is_none_or(|edited| self.code.load(&self.gpu, edited).is_err()));
        let open = self.practice.open().map(|attempt| attempt.exercise.clone());
        for exercise in exercises().unwrap_or_default().iter().chain(&open) {
            let own: BTreeMap<_, _> = kept.extract_if(.., |path, _| path.starts_with(&exercise.name)).collect();
            if !own.is_empty() {
                let attempt = self.practice.begin(exercise.clone());
                attempt.editor.load(|_, name| own.get(&Path::new(&exercise.name).join(name)).cloned());
                attempt.check();
                self.practice.leave();
            }
        }
        if let Some(exercise) = open {
            self.practice.begin(exercise);
        }
        self.editors().for_each(Editor::mark_unsaved);
        self.store.kept = kept;
    }

    /// To the same folder as last time, unless that would replace something that we did not put there.
    pub(super) fn save_work_again(&mut self) {
        let (all, store) = (self.work_files(), &self.store);
        let is_ours = |path: PathBuf| {
            !path.exists() || files::read_text(&path).ok().is_some_and(|text| store.written.get(&path) == Some(&text))
        };
        match store.folder.clone().filter(|folder| all.iter().all(|file| is_ours(folder.join(&file.0)))) {
            _ if all.is_empty() => report::note("There are no edits to save."),
            Some(folder) => self.save_work(&folder),
            None => self.prompt = Some(Prompt::new(Purpose::SaveWork, "my-work")),
        }
    }

    pub(super) fn save_work(&mut self, folder: &Path) {
        let saved = self.write_work(folder);
        self.quits = std::mem::take(&mut self.quits_after_saving) && saved.is_ok();
        self.messages.saved(folder, saved);
    }

    fn write_work(&mut self, folder: &Path) -> Result<()> {
        let all = self.work_files();
        let mut shaders = all.iter().filter(|file| file.0.components().count() == 1);
        shaders.try_for_each(|(name, text)| write(&folder.join(name), text))?;
        for attempt in self.practice.attempts().iter().filter(|attempt| attempt.editor.is_edited()) {
            self.store.write_exercise(&attempt.exercise, attempt.work(), &folder.join(&attempt.exercise.name))?;
        }
        self.store.written.extend(all.into_iter().map(|(name, text)| (folder.join(name), text)));
        self.store.folder = Some(folder.into());
        self.editors().for_each(Editor::mark_saved);
        Ok(())
    }

    /// Exercises are marked again as they come in, and the last thing to be read is shown.
    pub(super) fn load_work(&mut self, path: &Path) -> Result<()> {
        let Found { definition, exercises: dirs, shaders } = Found::at(path);
        let mut works = Vec::new();
        for dir in dirs {
            let exercise = self.store.open(&folders::exercise_of(&dir)?)?;
            works.push((folders::read_work(&exercise, &dir)?, exercise));
        }
        for edited in shaders {
            let scene = edited.scene.clone();
            self.code.load(&self.gpu, edited).map_err(|error| Error::file(path, error))?;
            let demo = demos().iter().position(|demo| scene == Path::new(demo.name()));
            self.asked.extend(demo.filter(|_| self.lesson.source() != scene && works.is_empty()).map(Action::Demo));
            self.begin_lesson();
            self.shows_code = true;
        }
        for (work, exercise) in works {
            let attempt = self.practice.begin(exercise);
            attempt.editor.load(|_, name| work.get(name).cloned());
            attempt.check();
        }
        if let Some(folder) = definition {
            self.practice.begin(self.store.open(&folder)?);
            let kept = std::mem::take(&mut self.store.kept);
            self.restore_work(kept);
        }
        self.shows_course |= self.practice.open().is_some();
        Ok(())
    }
}
