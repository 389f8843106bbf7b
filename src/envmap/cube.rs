//! A cube map in memory, laid out as GL holds it.

use glam::{UVec2, Vec2, Vec3, Vec4};

use super::{EnvMap, Face};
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

    /// The next mip level: half the side, rounded down, and the same energy.
    pub fn halved(&self) -> Self {
        let side = self.side();
        // In these, a new texel is not four old ones whose centres give their solid angles.
        if side % 2 == 1 || side < 64 {
            return EnvMap::from(self.clone()).to_cube(side / 2);
        }
        let mean = |face: &Picture, i, j| {
            let mut sum = Vec4::ZERO;
            for (i, j) in [(i, j), (i + 1, j), (i, j + 1), (i + 1, j + 1)] {
                sum += face.at(i, j).extend(1.0) * Face::solid_angle(texel_centre(side, i as i32, j as i32));
            }
            sum.truncate() / sum.w
        };
        let halve = |face| Picture::paint(Size::square(side / 2), |i, j| mean(face, 2 * i, 2 * j));
        Self { faces: self.faces.each_ref().map(halve) }
    }

    /// Texel `i`, `j` of a face. Just beyond its edge, it is the neighbouring face's.
    /// Beyond a corner, as in GL's seamless filtering, it is the mean of the three that meet there.
    #[inline]
    pub fn texel(&self, face: Face, i: i32, j: i32) -> Vec3 {
        let side = self.side();
        if (i as u32) < side && (j as u32) < side {
            self.faces[face as usize].at(i as u32, j as u32)
        } else {
            self.border_texel(face, i, j)
        }
    }

    fn border_texel(&self, face: Face, i: i32, j: i32) -> Vec3 {
        let (side, last) = (self.side(), self.side() as i32 - 1);
        let (near_i, near_j) = (i.clamp(0, last), j.clamp(0, last));
        if i != near_i && j != near_j {
            return (self.texel(face, near_i, near_j) + self.texel(face, i, near_j) + self.texel(face, near_i, j))
                / 3.0;
        }
        // Folded over the edge, the point lies as far into the neighbour as it lay beyond this face.
        let flat = texel_direction(face, side, i, j);
        let on_edge = flat.clamp(Vec3::NEG_ONE, Vec3::ONE);
        let r = on_edge - face.axis() * flat.distance(on_edge).min(1.0);
        let neighbour = Face::of(r);
        let at = (neighbour.coord(r) * side as f32).as_uvec2().min(UVec2::splat(side - 1));
        self.faces[neighbour as usize].at(at.x, at.y)
    }

    /// A seamless bilinear lookup.
    #[inline]
    pub fn sample(&self, r: Vec3) -> Vec3 {
        let face = Face::of(r);
        let at = face.coord(r) * self.side() as f32;
        self.faces[face as usize].interior(at).unwrap_or_else(|| bilinear(at, |i, j| self.texel(face, i, j)))
    }
}

#[inline]
fn texel_direction(face: Face, side: u32, i: i32, j: i32) -> Vec3 {
    face.direction(texel_centre(side, i, j))
}

#[inline]
fn texel_centre(side: u32, i: i32, j: i32) -> Vec2 {
    (Vec2::new(i as f32, j as f32) + 0.5) / side as f32
}
