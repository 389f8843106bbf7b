//! The classic OpenGL environment-mapping texts, technique by technique, in raw GL.

// In order: each module imports only from those above it.
mod error;
mod report;

mod picture;

mod envmap;

mod mesh;

mod files;

mod builtin;

pub use envmap::{EnvMap, Filter, Layout};

pub use error::{Error, Result};

pub use files::{Arrangement, CubeAxes, PictureFormat, ReadOptions, WriteOptions};

pub use picture::{Picture, Size};
