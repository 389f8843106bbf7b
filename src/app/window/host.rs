//! What the panels need of the system, which each shell provides.

use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use rayon::ThreadPool;

use crate::Result;

/// Lets other work ask for a frame.
pub type Waker = Arc<dyn Fn() + Send + Sync>;
/// Long work. Where it shares the window's thread, each `await` in it is a place for a frame.
pub type Task = Box<dyn FnOnce(Cores) -> Pin<Box<dyn Future<Output = ()>>> + Send>;
/// True once for each time that what it watches is saved.
pub type Watch = Box<dyn Fn(&egui::Context) -> bool>;
/// None while it is open. It must not be asked again once it has answered.
pub type Dialog = Box<dyn FnMut() -> Option<Outcome>>;

pub trait Host {
    fn waker(&self) -> Waker;

    /// Gives the task's thread, if it gets one.
    fn spawn(&self, task: Task) -> Result<Option<JoinHandle<()>>>;

    /// How much of a wait for a task is worth it. With one thread, nothing would happen meanwhile.
    fn patience(&self, wanted: Duration) -> Duration;

    /// A scene file, or a folder of shaders.
    fn watch(&self, path: &Path) -> Result<Watch>;

    /// To save under the name that is `offered`, or with none, to open. None where there is no dialog.
    fn dialog(&self, title: &str, offered: Option<&Path>) -> Option<Dialog>;

    /// The page's own address, if it is one.
    fn page(&self) -> Option<String>;
}

pub enum Outcome {
    Chosen(PathBuf),
    Cancelled,
    NeverShown,
}

/// A task's own threads, so that the window's parallel work never queues behind it.
pub struct Cores(pub Option<ThreadPool>);

impl Cores {
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }
}
