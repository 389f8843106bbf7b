//! The system's file dialog. The window goes on drawing while it is open.

use std::path::Path;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake};
use std::time::{Duration, Instant};

use winit::window::Window;

use crate::app::window::host::{Dialog, Outcome, Waker};

/// rfd gives the same answer for a dialog that could not open as for one cancelled, but nobody cancels so soon.
const TOO_SOON: Duration = Duration::from_millis(400);

struct Alarm(Waker);

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        (self.0)();
    }
}

/// On Linux it comes from the desktop's portal, or else from zenity.
fn is_available() -> bool {
    if std::env::var_os("MIRRORBALL_DIALOG").is_some_and(|kind| kind == "typed") {
        return false;
    }
    let is_in = |variable, otherwise: &str, file: &str| {
        let folders = std::env::var_os(variable).unwrap_or(otherwise.into());
        std::env::split_paths(&folders).any(|folder| folder.join(file).exists())
    };
    let has_bus = std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some() || is_in("XDG_RUNTIME_DIR", "", "bus");
    let portal = "dbus-1/services/org.freedesktop.portal.Desktop.service";
    cfg!(any(windows, target_os = "macos"))
        || has_bus && is_in("XDG_DATA_DIRS", "/usr/local/share:/usr/share", portal)
        || is_in("PATH", "", "zenity")
}

pub fn open(window: &Window, wake: Waker, title: &str, offered: Option<&Path>) -> Option<Dialog> {
    let dialog = is_available().then(rfd::AsyncFileDialog::new)?.set_title(title).set_parent(window);
    let dialog = dialog.set_directory(std::env::current_dir().ok()?);
    let mut answer: Pin<Box<dyn Future<Output = Option<rfd::FileHandle>>>> = match offered {
        None => Box::pin(dialog.pick_file()),
        Some(name) => Box::pin(dialog.set_file_name(name.to_string_lossy()).save_file()),
    };
    let (waker, opened) = (Arc::new(Alarm(wake)).into(), Instant::now());
    Some(Box::new(move || match answer.as_mut().poll(&mut Context::from_waker(&waker)) {
        Poll::Pending => None,
        Poll::Ready(Some(file)) => Some(Outcome::Chosen(file.path().into())),
        Poll::Ready(None) if opened.elapsed() < TOO_SOON => Some(Outcome::NeverShown),
        Poll::Ready(None) => Some(Outcome::Cancelled),
    }))
}
