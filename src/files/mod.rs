//! Pictures, environment maps and models, in and out. docs/files.md is the manual.

mod curve;
mod disk;
mod fault;
mod foreign;
mod limits;
mod mend;
pub(crate) mod shelf;
mod text;
mod turn;

mod container;
mod picture;
mod surface;

mod env;
mod model;

#[cfg(test)]
mod fuzz;

pub(crate) use curve::Encoding;
pub(crate) use disk::{absolute, check_writable, entries, exists, is_dir, is_file, read_bytes, write_atomically};
pub use env::{Arrangement, CubeAxes, ReadOptions, WriteOptions};
pub(crate) use env::{check_env_path, unfold};
pub(crate) use model::{is_model, read_fitted_model, read_model};
pub use picture::PictureFormat;
pub(crate) use picture::{check_picture_path, decode_picture, read_picture, write_picture};
pub(crate) use surface::{read_heights, read_normals, right_way_up};
pub(crate) use text::{decode_leniently, read_text};
