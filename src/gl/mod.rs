//! OpenGL itself: contexts, the calls, objects that delete themselves, shaders, and the recorder of passes.
//!
//! [`Gl`] has glow's methods under glow's names. It adds two things: the calls can be recorded as they are made, and
//! the `unsafe` is argued once, in calls.rs, so that a technique reads as plain GL.

mod ascii;
mod buffer;
mod calls;
pub mod code;
mod compile;
pub mod context;
#[cfg(not(target_family = "wasm"))]
mod desktop;
mod driver;
#[cfg(any(test, target_family = "wasm"))]
pub mod essl;
pub mod glsl;
pub mod guard;
mod legacy;
pub mod listing;
mod log;
pub mod names;
mod program;
pub mod record;
#[cfg(test)]
pub mod sabotage;
mod target;
mod texture;
#[cfg(target_family = "wasm")]
mod webgl;

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

pub use buffer::{Array, Attached, Buffers, Painted};
pub use compile::{BuildError, Complaint};
pub use context::{Profile, headless, load_driver, no_gl};
#[cfg(not(target_family = "wasm"))]
use desktop::Raw;
pub use driver::Limit;
pub use legacy::{Legacy, consts as old};
pub use program::{Program, Programs, Uniform};
pub use target::Target;
pub use texture::{Sampling, Texel, Texture};
#[cfg(target_family = "wasm")]
use webgl::Raw;

use crate::{Error, Result, Size};

/// An error of our own beside GL's: a browser's frame took so long that the rest of it was left undrawn.
const TOO_LONG: u32 = u32::MAX;

/// One GL context, tied to the thread that made it.
pub struct Gl {
    raw: Raw,
    legacy: Option<legacy::Functions>,
    recorder: record::Recorder,
    activate: Box<dyn Fn() -> Result<()>>,
    /// How many of our GL objects exist, so that a leak shows.
    objects: Cell<usize>,
    largest_texture: OnceCell<u32>,
    /// Added to mip levels while each sample stands for less than a pixel.
    pub sample_bias: Rc<Cell<f32>>,
}

impl Gl {
    fn of(raw: Raw, legacy: Option<legacy::Functions>, activate: impl Fn() -> Result<()> + 'static) -> Self {
        let (recorder, objects, largest_texture, sample_bias) = Default::default();
        Self { raw, legacy, recorder, activate: Box::new(activate), objects, largest_texture, sample_bias }
    }

    /// A thread may have several contexts: call this before using one, or dropping its objects.
    pub fn make_current(&self) -> Result<()> {
        (self.activate)()
    }

    pub fn object_count(&self) -> usize {
        self.objects.get()
    }

    /// Refuses a texture or a picture that is beyond the driver.
    pub fn check_size(&self, what: &str, size: Size) -> Result<()> {
        let most = *self.largest_texture.get_or_init(|| self.get_parameter_i32(glow::MAX_TEXTURE_SIZE) as u32);
        if size.width.max(size.height) > most {
            return Err(Error::Unsupported(format!(
                "{what} of {size} is beyond this driver, whose limit is {most} a side"
            )));
        }
        Ok(())
    }

    /// Counts an object that glow has made, or reports why it could not.
    fn created<T>(&self, call: &str, object: Result<T, String>) -> Result<T> {
        self.record(|| format!("{call}(1)"));
        self.objects.set(self.objects.get() + usize::from(object.is_ok()));
        object.map_err(|cause| Error::Gl(format!("{call} failed: {cause}")))
    }

    fn deleted(&self, call: &str, object: impl std::fmt::Debug) {
        self.record(|| format!("{call}({})", names::Name(Some(object))));
        self.objects.set(self.objects.get() - 1);
    }
}
