//! Fields in three dimensions, kept in tables.

use glam::{IVec2, IVec3, Vec3, vec3};
use rayon::prelude::*;

use crate::noise::Random;

const N: usize = 64;

/// A cube of values that repeats.
pub struct Volume(Vec<f32>);

impl Volume {
    pub fn new(value: impl Fn(Vec3) -> f32 + Sync) -> Self {
        let at = |i: usize| vec3((i % N) as f32, (i / N % N) as f32, (i / (N * N)) as f32) / N as f32;
        Self((0..N * N * N).into_par_iter().map(|i| value(at(i))).collect())
    }

    #[inline]
    pub fn sample(&self, p: Vec3) -> f32 {
        let p = p * N as f32;
        let (cell, f) = (p.floor().as_ivec3(), p - p.floor());
        let wrap = |cell: IVec3| (cell & (N as i32 - 1)).as_usizevec3() * glam::usizevec3(1, N, N * N);
        let (a, b) = (wrap(cell), wrap(cell + 1));
        let side = |x: usize| glam::Vec4::from([a.y + a.z, b.y + a.z, a.y + b.z, b.y + b.z].map(|i| self.0[x + i]));
        let edges = side(a.x).lerp(side(b.x), f.x);
        edges.dot(glam::vec4((1.0 - f.y) * (1.0 - f.z), f.y * (1.0 - f.z), (1.0 - f.y) * f.z, f.y * f.z))
    }
}

/// Round bumps with creases between them: the squared distance to the nearest of some scattered points.
pub fn billows() -> Volume {
    Volume::new(|at| {
        let p = 8.0 * at;
        let to_point = |i| {
            let cell = p.as_ivec3() + IVec3::new(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
            let mut random = Random::at(IVec2::new(cell.x & 7, cell.y & 7), (cell.z & 7) as u32);
            p.distance_squared(cell.as_vec3() + random.square().extend(random.unit()))
        };
        (0..27).map(to_point).fold(1.0, f32::min) - 0.3
    })
}
