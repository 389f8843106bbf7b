//! Notes and progress for the user. The library is silent until the program turns them on.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use web_time::Instant;

static SPEAKING: AtomicBool = AtomicBool::new(false);
/// Whether a job of many parts is showing its progress.
static LEADING: AtomicBool = AtomicBool::new(false);
static SAID: Mutex<Vec<String>> = Mutex::new(Vec::new());
static LATEST: Mutex<Option<(Advance, Instant)>> = Mutex::new(None);
static PAUSE: OnceLock<Pause> = OnceLock::new();

/// Lets a page run, if it has waited so long for its one thread. Tells whether it did.
pub type Pause = fn(Duration) -> bool;

/// Sends notes and progress to stderr from now on.
pub fn speak() {
    SPEAKING.store(true, Relaxed);
}

/// Tells the user, once, what was assumed or mended on their behalf.
pub fn note(text: impl Into<String>) {
    let text = text.into();
    if SPEAKING.load(Relaxed)
        && let Ok(mut said) = SAID.lock()
        && !said.contains(&text)
    {
        eprintln!("note: {text}");
        said.push(text);
    }
}

/// The notes given since the last call, for the window to show.
pub fn take_notes() -> Vec<String> {
    SAID.lock().map(|mut said| std::mem::take(&mut *said)).unwrap_or_default()
}

/// How far a job has got.
#[derive(Clone)]
pub struct Advance {
    pub label: String,
    pub share: f32,
}

/// The job that has just been heard of, for the window to show.
pub fn latest() -> Option<Advance> {
    let (advance, when) = LATEST.lock().ok()?.clone()?;
    (when.elapsed() < Duration::from_millis(400)).then_some(advance)
}

/// Has long work go in slices from now on.
#[cfg_attr(not(target_family = "wasm"), expect(dead_code, reason = "a desktop has threads"))]
pub fn slice_by(pause: Pause) {
    PAUSE.get_or_init(|| pause);
}

/// Ends a slice at once. Tells whether there is such a thing.
#[cfg_attr(not(target_family = "wasm"), expect(dead_code, reason = "a desktop has threads"))]
pub fn pause() -> bool {
    PAUSE.get().is_some_and(|pause| pause(Duration::ZERO))
}

/// A place in long work where a slice may end.
pub fn breathe() {
    PAUSE.get().map(|pause| pause(Duration::from_millis(30)));
}

/// Progress of a job: a bar on a terminal, else a line a second. Quick jobs show nothing.
pub struct Progress {
    label: String,
    total: u64,
    done: AtomicU64,
    started: Instant,
    seconds_told: AtomicU64,
    #[cfg(feature = "cli")]
    bar: bar::Bar,
    leads: bool,
}

impl Progress {
    pub fn new(label: impl Into<String>, total: usize) -> Self {
        Self {
            label: label.into(),
            total: total.max(1) as u64,
            done: AtomicU64::new(0),
            started: Instant::now(),
            seconds_told: AtomicU64::new(0),
            #[cfg(feature = "cli")]
            bar: bar::Bar::default(),
            leads: false,
        }
    }

    /// The same for a job made of other jobs, which show nothing while it lasts.
    pub fn of_many(label: impl Into<String>, total: usize) -> Self {
        let mut progress = Self::new(label, total);
        progress.leads = !LEADING.swap(true, Relaxed);
        progress
    }

    /// Counts `steps` more as done. Any thread may call it.
    pub fn advance(&self, steps: usize) {
        let done = self.done.fetch_add(steps as u64, Relaxed) + steps as u64;
        let elapsed = self.started.elapsed();
        if let Ok(mut latest) = LATEST.try_lock() {
            *latest =
                Some((Advance { label: self.label.clone(), share: done as f32 / self.total as f32 }, Instant::now()));
        }
        breathe();
        if !SPEAKING.load(Relaxed) || LEADING.load(Relaxed) != self.leads || elapsed < Duration::from_millis(500) {
            return;
        }
        #[cfg(feature = "cli")]
        if self.bar.show(&self.label, done, self.total) {
            return;
        }
        if self.seconds_told.fetch_max(elapsed.as_secs(), Relaxed) < elapsed.as_secs() {
            eprintln!("{}: {}%", self.label, 100 * done / self.total);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.leads {
            LEADING.store(false, Relaxed);
        }
    }
}

#[cfg(feature = "cli")]
mod bar {
    use std::io::IsTerminal;
    use std::sync::OnceLock;

    use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

    /// It appears when it is first shown, and is wiped when it is dropped.
    #[derive(Default)]
    pub struct Bar(OnceLock<ProgressBar>);

    impl Bar {
        /// Tells whether there is a terminal to show it on.
        pub fn show(&self, label: &str, done: u64, total: u64) -> bool {
            let new = || {
                let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%");
                let bar = ProgressBar::new(total).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
                bar.with_message(label.to_owned()).with_finish(ProgressFinish::AndClear)
            };
            std::io::stderr().is_terminal().then(|| self.0.get_or_init(new).set_position(done)).is_some()
        }
    }
}
