//! The shell on Linux, Windows and macOS.

mod dialog;
mod habits;
mod native;
mod shell;
mod watch;

use std::path::Path;
use std::sync::Weak;
use std::thread::JoinHandle;
use std::time::Duration;

pub use shell::run;
use winit::window::Window;

use crate::app::window::host::{Cores, Dialog, Host, Task, Waker, Watch};
use crate::{Error, Result};

/// As much as the main thread has, for a hall of mirrors.
const STACK: usize = 8 << 20;

pub struct Desktop {
    window: Weak<Window>,
    wake: Waker,
}

impl Host for Desktop {
    fn waker(&self) -> Waker {
        self.wake.clone()
    }

    fn spawn(&self, task: Task) -> Result<Option<JoinHandle<()>>> {
        let failed = |error: &dyn std::fmt::Display| Error::Unsupported(format!("cannot start a thread: {error}"));
        let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK).build().map_err(|error| failed(&error))?;
        let thread =
            std::thread::Builder::new().stack_size(STACK).spawn(|| pollster::block_on(task(Cores(Some(pool)))));
        thread.map(Some).map_err(|error| failed(&error))
    }

    fn patience(&self, wanted: Duration) -> Duration {
        wanted
    }

    fn watch(&self, path: &Path) -> Result<Watch> {
        let watch = if path.is_dir() { watch::Watch::shaders } else { watch::Watch::file }(path, self.waker())?;
        Ok(Box::new(move |context| watch.was_saved(context)))
    }

    fn dialog(&self, title: &str, offered: Option<&Path>) -> Option<Dialog> {
        dialog::open(&*self.window.upgrade()?, self.waker(), title, offered)
    }

    fn page(&self) -> Option<String> {
        None
    }
}

#[cfg(test)]
impl Desktop {
    /// With what it is woken by.
    pub fn with_no_window() -> (std::rc::Rc<Self>, std::sync::mpsc::Receiver<()>) {
        let (wake, woken) = std::sync::mpsc::channel();
        let wake = std::sync::Arc::new(move || wake.send(()).unwrap_or_default());
        (Self { window: Weak::new(), wake }.into(), woken)
    }
}
