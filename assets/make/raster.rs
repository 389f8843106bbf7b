//! Grids of values, the faces of a cube map, and the pictures made of them.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

/// Values in rows, the top row first.
pub struct Raster<T> {
    pub width: usize,
    pub height: usize,
    pub values: Vec<T>,
}

impl<T: Copy + Send> Raster<T> {
    pub fn new(width: usize, height: usize, value: impl Fn(usize, usize) -> T + Sync) -> Self {
        Self {
            width,
            height,
            values: (0..width * height).into_par_iter().map(|i| value(i % width, i / width)).collect(),
        }
    }

    #[inline]
    pub fn at(&self, x: usize, y: usize) -> T {
        self.values[y * self.width + x]
    }
}

/// The mean of `n` by `n` samples in each pixel. `color` gets coordinates from 0 to 1, from the top left.
pub fn supersample(width: usize, height: usize, n: usize, color: impl Fn(Vec2) -> Vec3 + Sync) -> Raster<Vec3> {
    let size = Vec2::new(width as f32, height as f32);
    Raster::new(width, height, |x, y| {
        let sample = |i| color((Vec2::new(x as f32, y as f32) + offset(i, n)) / size);
        (0..n * n).map(sample).sum::<Vec3>() / (n * n) as f32
    })
}

/// One sample in each pixel, and `n` by `n` more where neighbours differ enough to show steps.
pub fn adaptive(side: usize, n: usize, contrast: f32, color: impl Fn(Vec2) -> Vec3 + Sync) -> Raster<Vec3> {
    let first = supersample(side, side, 1, &color);
    Raster::new(side, side, |x, y| {
        let near = [(x.max(1) - 1, y), ((x + 1).min(side - 1), y), (x, y.max(1) - 1), (x, (y + 1).min(side - 1))];
        let seen = |(x, y)| first.at(x, y).map(f32::sqrt);
        if near.into_iter().all(|at| (seen(at) - seen((x, y))).abs().max_element() < contrast) {
            return first.at(x, y);
        }
        let sample = |i| color((Vec2::new(x as f32, y as f32) + offset(i, n)) / side as f32);
        (first.at(x, y) + (0..n * n).map(sample).sum::<Vec3>()) / (n * n + 1) as f32
    })
}

/// Sample `i` of a grid that is sheared so that no two samples share a row or a column.
fn offset(i: usize, n: usize) -> Vec2 {
    let (column, row) = (i % n, i / n);
    (Vec2::new((column * n + row) as f32, (row * n + n - 1 - column) as f32) + 0.5) / (n * n) as f32
}

/// A cube face as GL holds it (AGP Table 17.3).
#[derive(Clone, Copy)]
pub struct Face {
    pub name: &'static str,
    pub axis: Vec3,
    s: Vec3,
    t: Vec3,
}

impl Face {
    pub const ALL: [Self; 6] = [
        Self { name: "px", axis: Vec3::X, s: Vec3::NEG_Z, t: Vec3::NEG_Y },
        Self { name: "nx", axis: Vec3::NEG_X, s: Vec3::Z, t: Vec3::NEG_Y },
        Self { name: "py", axis: Vec3::Y, s: Vec3::X, t: Vec3::Z },
        Self { name: "ny", axis: Vec3::NEG_Y, s: Vec3::X, t: Vec3::NEG_Z },
        Self { name: "pz", axis: Vec3::Z, s: Vec3::X, t: Vec3::NEG_Y },
        Self { name: "nz", axis: Vec3::NEG_Z, s: Vec3::NEG_X, t: Vec3::NEG_Y },
    ];

    /// The unit vector through (s, t).
    pub fn direction(self, st: Vec2) -> Vec3 {
        (self.axis + (2.0 * st.x - 1.0) * self.s + (2.0 * st.y - 1.0) * self.t).normalize()
    }
}
