//! What a desktop expects of a program: an icon, the size that it had last time, and no console left behind.

use std::io::Write;
use std::path::PathBuf;

use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use winit::dpi::LogicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::window::Icon;

use crate::{Size, files};

/// A chrome ball between a sky and a chequered floor.
pub fn icon() -> Option<Icon> {
    const SIDE: u32 = 64;
    let seen = |at: Vec2| {
        let normal = at.extend((1.0 - at.length_squared()).sqrt());
        let r = vec3(0.0, 0.0, -1.0).reflect(normal).rotate_x(0.3);
        let is_dark = ((r.x / r.y).floor() + (r.z / r.y).floor()) % 2.0 == 0.0;
        let floor = if is_dark { vec3(0.12, 0.13, 0.17) } else { vec3(0.94, 0.78, 0.47) };
        let sky = vec3(0.9, 0.95, 1.0).lerp(vec3(0.16, 0.41, 0.72), r.y.abs().sqrt());
        let sun = r.dot(vec3(-0.6, 0.6, 0.53)).max(0.0).powi(24);
        if r.y < 0.0 { floor } else { sky.lerp(Vec3::ONE, sun) }
    };
    let texel = |x: u32, y: u32| {
        let points = (0..16).map(|i| vec2((4 * x + i % 4) as f32, (4 * y + i / 4) as f32));
        let points = points.map(|point| ((point + 0.5) / (2 * SIDE) as f32 - 1.0) * vec2(1.0, -1.0));
        let sum: Vec4 = points.filter(|at| at.length() < 1.0).map(|at| seen(at).extend(1.0)).sum();
        (sum.truncate() / sum.w.max(1.0)).extend(sum.w / 16.0).to_array().map(|value| (255.0 * value) as u8)
    };
    Icon::from_rgba((0..SIDE * SIDE).flat_map(|i| texel(i % SIDE, i / SIDE)).collect(), SIDE, SIDE).ok()
}

/// The size that it was left at, or else a roomy one. Either is within the monitor.
pub fn opening_size(events: &ActiveEventLoop) -> LogicalSize<f64> {
    let monitor = events.primary_monitor().or_else(|| events.available_monitors().next());
    let room = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
    let room = room.filter(|room| room.width > 0.0).unwrap_or(LogicalSize::new(1366.0, 840.0));
    let last = size_file().and_then(|path| files::read_text(&path).ok()?.trim().parse::<Size>().ok());
    match last.filter(|last| last.width.min(last.height) >= 100) {
        Some(last) => LogicalSize::new(room.width.min(last.width.into()), room.height.min(last.height.into())),
        None => LogicalSize::new((0.95 * room.width).min(1504.0).round(), (0.88 * room.height).min(764.0).round()),
    }
}

/// A class's home folders may be read-only, which is not worth a word.
pub fn remember_size(size: LogicalSize<u32>) {
    if let Some(path) = size_file() {
        files::write_atomically(&path, |file| writeln!(file, "{}", Size::new(size.width, size.height))).ok();
    }
}

fn size_file() -> Option<PathBuf> {
    let named = |variable| std::env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder = if cfg!(windows) {
        named("LOCALAPPDATA")?
    } else if cfg!(target_os = "macos") {
        std::env::home_dir()?.join("Library/Application Support")
    } else {
        named("XDG_STATE_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
    };
    Some(folder.join("mirrorball").join("window-size"))
}

/// Closes the console that Windows made for a double click, and tells whether there was one. A shell's is shared with
/// that shell, and stays. A program built to have no console would not be waited for by the shell, nor print in it.
#[cfg(windows)]
pub fn leave_own_console() -> bool {
    use std::io::IsTerminal;

    use windows_sys::Win32::System::Console as console;

    let prints_there = std::io::stdout().is_terminal() && std::io::stderr().is_terminal();
    let mut processes = [0; 2];
    // SAFETY: the list has the room that is claimed for it. std takes a null handle to mean that output goes nowhere.
    unsafe {
        let is_own = prints_there && console::GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1;
        if is_own {
            console::FreeConsole();
            for stream in [console::STD_INPUT_HANDLE, console::STD_OUTPUT_HANDLE, console::STD_ERROR_HANDLE] {
                console::SetStdHandle(stream, 0);
            }
        }
        is_own
    }
}

#[cfg(not(windows))]
pub fn leave_own_console() -> bool {
    false
}

/// For an error that there is no console to print.
pub fn announce(error: &crate::Error) {
    let message = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Mirrorball");
    message.set_description(error.to_string()).show();
}
