//! Long work on the page's one thread, in slices.

use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Wake};
use std::time::Duration;

use web_time::Instant;

use crate::app::window::host::{Cores, Task};

const SLICE: Duration = Duration::from_millis(20);

static IS_WOKEN: AtomicBool = AtomicBool::new(false);
static WANTS_FRAME: AtomicBool = AtomicBool::new(false);

thread_local! {
    static TASKS: RefCell<Vec<Pin<Box<dyn Future<Output = ()>>>>> = RefCell::default();
    static BEGAN: Cell<Instant> = Cell::new(Instant::now());
}

// SAFETY: it takes nothing, and the page keeps our stack whole meanwhile: see web/turns.js.
#[link(wasm_import_module = "./turns.js")]
unsafe extern "C" {
    /// Returns once the page has had a turn, or with 0 at once if this browser cannot suspend us.
    safe fn pause() -> i32;
}

struct Alarm;

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        IS_WOKEN.store(true, Relaxed);
    }
}

pub fn spawn(task: Task) {
    TASKS.with_borrow_mut(|tasks| tasks.push(task(Cores(None))));
}

pub fn ask_for_frame() {
    WANTS_FRAME.store(true, Relaxed);
}

pub fn wants_frame() -> bool {
    WANTS_FRAME.swap(false, Relaxed)
}

pub fn begin_slice() {
    BEGAN.set(Instant::now());
}

/// A [`crate::report::Pause`].
pub fn pause_after(time: Duration) -> bool {
    BEGAN.get().elapsed() >= time && {
        let paused = pause() != 0;
        begin_slice();
        paused
    }
}

/// Polls every task, until all wait or the slice is over. Tells whether any has more to do.
pub fn run_slice() -> bool {
    let (began, waker) = (Instant::now(), Arc::new(Alarm).into());
    begin_slice();
    loop {
        IS_WOKEN.store(false, Relaxed);
        // A frame may come during a pause, and add to them.
        let mut tasks = TASKS.take();
        tasks.retain_mut(|task| task.as_mut().poll(&mut Context::from_waker(&waker)).is_pending());
        let has_more = TASKS.with_borrow_mut(|added| {
            let has_more = IS_WOKEN.load(Relaxed) || !added.is_empty();
            added.splice(..0, tasks);
            has_more
        });
        if !has_more || began.elapsed() > SLICE {
            return has_more;
        }
    }
}
