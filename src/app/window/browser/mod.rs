//! The shell in a browser. web/*.js is its other half, and docs/browser.md its manual.
//!
//! The page calls [`frame`] and [`work`]. Either may stop at `pause`, in a browser that can suspend WebAssembly, and
//! the page then runs on. What else the page calls meanwhile touches only [`MAIL`] and the shelf.

mod exchange;
mod input;
mod shell;
mod tasks;

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;
use web_sys::WebGl2RenderingContext;

use crate::app::window::host::{Dialog, Host, Outcome, Task, Waker, Watch};
use crate::app::window::viewer::Start;
use crate::files::shelf;
use crate::{Error, Result, Size, report};

thread_local! {
    static SHELL: RefCell<Option<shell::Shell>> = const { RefCell::new(None) };
    static MAIL: RefCell<Mail> = RefCell::default();
}

/// What passes between the page and a frame, as JSON.
#[derive(Default)]
struct Mail {
    input: String,
    output: String,
    opens_picker: bool,
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn log_error(message: &str);
}

pub fn run(_: Option<Size>, _: Start) -> Result<()> {
    Err(Error::Unsupported("a page opens its own window".into()))
}

/// `page` is the address up to its `query`, and `kept` the work that was kept, as JSON.
#[wasm_bindgen]
pub fn start(context: WebGl2RenderingContext, page: String, query: &str, kept: &str, has_fingers: bool) {
    std::panic::set_hook(Box::new(|panic| log_error(&panic.to_string())));
    report::speak();
    report::slice_by(tasks::pause_after);
    shelf::put_up();
    let kept = serde_json::from_str(kept).unwrap_or_default();
    SHELL.set(Some(shell::Shell::new(context, Browser { page }, query, kept, has_fingers)));
}

/// Hands over the next frame's input.
#[wasm_bindgen]
pub fn give(input: String) {
    MAIL.with_borrow_mut(|mail| mail.input = input);
}

/// What the last frame asks of the page.
#[wasm_bindgen]
pub fn take() -> String {
    MAIL.with_borrow_mut(|mail| std::mem::take(&mut mail.output))
}

/// What is being done while a frame is paused.
#[wasm_bindgen]
pub fn progress() -> Option<String> {
    report::latest().map(|job| format!("{}: {:.0}%", job.label.to_lowercase(), 100.0 * job.share))
}

// SAFETY, for both names: nothing else in the program has them. They are not wasm-bindgen's, since no JavaScript may
// lie between the page's call and a pause.
#[unsafe(no_mangle)]
extern "C" fn frame() {
    tasks::begin_slice();
    let input = serde_json::from_str(&MAIL.with_borrow_mut(|mail| std::mem::take(&mut mail.input)));
    let output = SHELL.with_borrow_mut(|shell| Some(shell.as_mut()?.frame(input.ok()?)));
    MAIL.with_borrow_mut(|mail| mail.output = serde_json::to_string(&output).unwrap_or_default());
}

/// One slice of the tasks. Bit 0 of the answer asks for another, and bit 1 for a frame.
#[unsafe(no_mangle)]
extern "C" fn work() -> u32 {
    u32::from(tasks::run_slice()) | u32::from(tasks::wants_frame()) << 1
}

struct Browser {
    page: String,
}

impl Host for Browser {
    fn waker(&self) -> Waker {
        Arc::new(tasks::ask_for_frame)
    }

    fn spawn(&self, task: Task) -> Result<Option<JoinHandle<()>>> {
        tasks::spawn(task);
        Ok(None)
    }

    fn patience(&self, _: Duration) -> Duration {
        Duration::ZERO
    }

    fn watch(&self, _: &Path) -> Result<Watch> {
        Ok(Box::new(|_| false))
    }

    /// What is saved is downloaded under the name on offer. What is picked comes as if it had been dropped.
    fn dialog(&self, _: &str, offered: Option<&Path>) -> Option<Dialog> {
        MAIL.with_borrow_mut(|mail| mail.opens_picker = offered.is_none());
        let mut outcome = Some(offered.map_or(Outcome::Cancelled, |name| Outcome::Chosen(name.into())));
        Some(Box::new(move || outcome.take()))
    }

    fn page(&self) -> Option<String> {
        Some(self.page.clone())
    }
}
