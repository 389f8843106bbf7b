//! A cube map in memory, laid out as GL holds it.

use glam::{Vec2, Vec3};

use super::Face;
use crate::picture::bilinear;
use crate::{Picture, Size};

/// Six equal squares in the order of [`Face::ALL`], indexed by world direction. Row 0 of each is t = 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Cube {
    pub faces: [Picture; 6],
}

impl Cube {
    /// The cube whose every texel holds `radiance` of the unit vector through its centre.
    pub fn from_fn(side: u32, radiance: impl Fn(Vec3) -> Vec3 + Sync) -> Self {
        let paint = |face, i, j| radiance(texel_direction(face, side, i as i32, j as i32).normalize());
        Self { faces: Face::ALL.map(|face| Picture::paint(Size::square(side), |i, j| paint(face, i, j))) }
    }

    pub fn side(&self) -> u32 {
        self.faces[0].size().width
    }

    /// The next mip level.
    pub fn halved(&self) -> Self {
        Self::from_fn((self.side() / 2).max(1), |r| self.sample(r))
    }

    /// Texel `i`, `j` of a face. Just beyond its edge, it is the neighbouring face's.
    #[inline]
    pub fn texel(&self, face: Face, i: i32, j: i32) -> Vec3 {
        let side = self.side();
        if (i as u32) < side && (j as u32) < side {
            return self.faces[face as usize].at(i as u32, j as u32);
        }
        let r = texel_direction(face, side, i, j);
        let neighbour = Face::of(r);
        let at = (neighbour.coord(r) * side as f32).as_uvec2().min(glam::UVec2::splat(side - 1));
        self.faces[neighbour as usize].at(at.x, at.y)
    }

    /// A seamless bilinear lookup.
    #[inline]
    pub fn sample(&self, r: Vec3) -> Vec3 {
        let face = Face::of(r);
        bilinear(face.coord(r) * self.side() as f32, |i, j| self.texel(face, i, j))
    }
}

#[inline]
fn texel_direction(face: Face, side: u32, i: i32, j: i32) -> Vec3 {
    face.direction((Vec2::new(i as f32, j as f32) + 0.5) / side as f32)
}
