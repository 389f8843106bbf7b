//! GL contexts with no window, on any thread. Each system has its own ways to one, in context/.

#[cfg(target_os = "macos")]
#[path = "context/macos.rs"]
mod system;
#[cfg(all(unix, not(target_os = "macos")))]
#[path = "context/unix.rs"]
mod system;
#[cfg(windows)]
#[path = "context/windows.rs"]
mod system;
#[cfg(target_family = "wasm")]
#[path = "context/browser.rs"]
mod system;

mod choice;

use std::fmt::Display;
use std::rc::Rc;

pub use choice::{check_gpu, choose_gpu};
#[cfg(all(unix, not(target_os = "macos")))]
pub use system::Lent;

use super::Gl;
#[cfg(not(target_family = "wasm"))]
pub use super::desktop::{create_context, plainest_config};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Core,
    /// With the fixed-function pipeline.
    Compatibility,
}

/// The outcome of a step towards a context, in the words of whichever library took it.
pub type Attempt<T = Rc<Gl>> = Result<T, Box<dyn std::error::Error>>;

/// One way to a context on one GPU.
pub struct Way {
    /// The system's interface to GL: EGL, GLX, WGL or CGL.
    pub api: &'static str,
    make: Box<dyn Fn(Profile) -> Attempt>,
}

impl Way {
    fn new(api: &'static str, make: impl Fn(Profile) -> Attempt + 'static) -> Self {
        Self { api, make: Box::new(make) }
    }

    /// The new context is current.
    pub fn context(&self, profile: Profile) -> Attempt {
        (self.make)(profile)
    }
}

/// All that this system has, the best first. `--gpu` numbers them from 1.
pub fn ways() -> impl Iterator<Item = Way> {
    system::ways()
}

/// The slow part of making a first headless context, which any thread may do beforehand.
pub fn load_driver() {
    ways().next();
}

pub fn headless(profile: Profile) -> Result<Rc<Gl>> {
    if cfg!(target_family = "wasm") && profile == Profile::Compatibility {
        let lack = "WebGL has no fixed-function pipeline. The desktop program compares with the driver's real one.";
        return Err(Error::Unsupported(lack.into()));
    }
    if let Some(gl) = system::beside_window(profile) {
        return Ok(gl);
    }
    if let Some(way) = choice::chosen_way()? {
        return first_of([way], profile);
    }
    first_of(ways(), profile)
}

/// If there is none, every way's reason is given: the first is seldom the one that matters.
fn first_of(ways: impl IntoIterator<Item = Way>, profile: Profile) -> Result<Rc<Gl>> {
    let mut causes = Vec::new();
    for way in ways {
        match way.context(profile) {
            Ok(gl) => return Ok(gl),
            Err(cause) => causes.push(format!("{}: {cause}", way.api)),
        }
        // Another GPU's pictures would be no witness for this one's.
        if profile == Profile::Compatibility && way.context(Profile::Core).is_ok() {
            return Err(Error::Unsupported(format!(
                "this driver has no fixed-function pipeline ({}), so `--renderer fixed` cannot run on it. \
                 `mirrorball doctor` lists any others.",
                causes[causes.len() - 1]
            )));
        }
    }
    causes.dedup();
    Err(no_gl(causes.join("; ")))
}

/// What to tell someone who has no usable OpenGL.
pub fn no_gl(cause: impl Display) -> Error {
    Error::Gl(format!("no usable OpenGL 3.3 ({cause}). {} `--renderer ray` needs no OpenGL.", system::REMEDY))
}
