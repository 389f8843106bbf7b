//! Environment maps in every layout.
//!
//! Between the file and the [`Cube`](crate::envmap::Cube), six faces travel as [`Faces`].

mod arrange;
mod axes;
mod guess;
mod names;
mod options;
mod read;
mod sheet;
mod write;

pub use options::{Arrangement, CubeAxes, ReadOptions, WriteOptions};
pub use write::{check_env_path, unfold};

use crate::Layout;
use crate::envmap::Projection;
use sheet::Sheet;

/// Six equal squares as a file holds them: px, nx, py, ny, pz, nz.
type Faces = [crate::Picture; 6];

/// What those are called.
const FACE_NAMES: [&str; 6] = ["px", "nx", "py", "ny", "pz", "nz"];

/// The three kinds of layout.
enum Shape {
    Flat(Projection),
    Sheet(Sheet),
    Faces,
}

impl Shape {
    fn of(layout: Layout) -> Self {
        match layout {
            Layout::Latlong => Self::Flat(Projection::Latlong),
            Layout::Sphere => Self::Flat(Projection::Sphere),
            Layout::Paraboloid => Self::Flat(Projection::Paraboloid),
            Layout::Angular => Self::Flat(Projection::Angular),
            _ => Sheet::of(layout).map_or(Self::Faces, Self::Sheet),
        }
    }
}
