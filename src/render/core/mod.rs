//! What every technique shares. It knows none of them.

mod device;
pub mod fog;
mod frame;
pub mod legacy;
pub mod painted;
pub mod relay;
pub mod shading;
pub mod sky;
pub mod source;
pub mod stencil;
pub mod view;

pub use device::Device;
pub use frame::{Frame, Shown, Slot};
pub use source::Source;
pub use view::View;

// With those, all that a simple technique needs is one import.
pub use crate::{Result, gl::glsl::Shader, scene::Body};
