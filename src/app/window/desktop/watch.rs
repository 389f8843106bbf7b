//! Noticing that a scene file or a shader has been saved.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use notify::{RecursiveMode, Watcher};

use crate::app::window::host::Waker;
use crate::{Error, Result};

/// An editor saves in several steps. This much quiet means that it has finished.
const QUIET: Duration = Duration::from_millis(60);

pub struct Watch {
    _watcher: notify::RecommendedWatcher,
    touched: Arc<Mutex<Option<Instant>>>,
}

impl Watch {
    /// It is the folder that is watched, since many editors save by renaming a new file over the old.
    pub fn file(path: &Path, wake: Waker) -> Result<Self> {
        let path = path.canonicalize().map_err(|error| Error::file(path, error))?;
        let name = path.file_name().unwrap_or_default().to_owned();
        let folder = path.parent().unwrap_or(&path);
        Self::new(folder, RecursiveMode::NonRecursive, move |path| path.file_name() == Some(&name), wake)
    }

    pub fn shaders(folder: &Path, wake: Waker) -> Result<Self> {
        Self::new(folder, RecursiveMode::Recursive, |path| path.extension().is_some_and(|end| end == "glsl"), wake)
    }

    fn new(
        folder: &Path,
        mode: RecursiveMode,
        matters: impl Fn(&PathBuf) -> bool + Send + 'static,
        wake: Waker,
    ) -> Result<Self> {
        let touched = Arc::new(Mutex::new(None));
        let shared = touched.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Our own reading is an event too.
            if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(&matters))
                && let Ok(mut touched) = shared.lock()
            {
                *touched = Some(Instant::now());
                wake();
            }
        });
        let watcher = watcher.and_then(|mut watcher| watcher.watch(folder, mode).map(|()| watcher));
        let failed = |error| Error::file(folder, format!("changes here will not be noticed: {error}"));
        Ok(Self { _watcher: watcher.map_err(failed)?, touched })
    }

    /// True once for each save.
    pub fn was_saved(&self, context: &egui::Context) -> bool {
        let Ok(mut touched) = self.touched.lock() else { return false };
        let saved = touched.take_if(|touched| touched.elapsed() >= QUIET).is_some();
        if touched.is_some() {
            context.request_repaint_after(QUIET);
        }
        saved
    }
}
