//! Prefiltering (Texturing 22-23): each texel becomes a weighted mean of the radiance around its direction.

use glam::Vec3;

use super::{Cube, EnvMap, Face, Layout};
use crate::{Error, Picture, Result};

/// The weight that a prefilter gives to light at cosine c, clamped at 0, from the direction being filtered.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Filter {
    /// c to the power of this exponent: a glossy reflection, looked up by R.
    Phong(f32),
    /// c itself: a matte surface, looked up by N.
    Irradiance,
    /// c·D(h) for this roughness, from 0 to 1, with α = roughness² and N = V = R.
    Ggx(f32),
}

impl Filter {
    fn weight(self, c: f32) -> f32 {
        match self {
            _ if c <= 0.0 => 0.0,
            Self::Phong(exponent) => c.powf(exponent),
            Self::Irradiance => c,
            Self::Ggx(roughness) => c / (1.0 + 0.5 * (1.0 + c) * (roughness.max(0.1).powi(4) - 1.0)).powi(2),
        }
    }
}

impl EnvMap {
    /// This map filtered, for the texels of `layout`. `size` is a face's side, else the picture's height.
    pub fn filter(&self, filter: Filter, layout: Layout, size: u32) -> Result<Self> {
        if size == 0 {
            return Err(Error::Invalid("a map's size must be at least 1".into()));
        }
        let cube = Self::from(self.filter_levels(&[(filter, size)]).remove(0));
        Ok(match layout.projection() {
            Some(projection) => Self::flat(projection, cube.to_flat(projection, size)),
            None => cube,
        })
    }

    /// GGX levels that halve from `size` down to 16, with roughness rising evenly from 0 to 1.
    pub fn ggx_chain(&self, layout: Layout, size: u32) -> Result<Vec<Self>> {
        let last = (size / 16).max(1).ilog2();
        (0..=last).map(|n| self.filter(Filter::Ggx(n as f32 / last.max(1) as f32), layout, size >> n)).collect()
    }

    /// One cube for each filter and side.
    pub(crate) fn filter_levels(&self, levels: &[(Filter, u32)]) -> Vec<Cube> {
        let source = self.to_cube(16);
        let texels = |(face, picture): (Face, &Picture)| {
            let at = |i: u32| (glam::uvec2(i % 16, i / 16).as_vec2() + 0.5) / 16.0;
            let texel = |(i, &light)| (face.direction(at(i)).normalize(), Face::solid_angle(at(i)), light);
            (0..).zip(&picture.pixels).map(texel).collect::<Vec<(Vec3, f32, Vec3)>>()
        };
        let texels: Vec<_> = Face::ALL.into_iter().zip(&source.faces).flat_map(texels).collect();
        let mean = |filter: Filter, r: Vec3| {
            let sum: glam::Vec4 = texels.iter().map(|(d, w, l)| l.extend(1.0) * *w * filter.weight(d.dot(r))).sum();
            if sum.w > 0.0 { sum.truncate() / sum.w } else { self.sample(r) }
        };
        let level = |&(filter, side): &(Filter, u32)| Self::from(Cube::from_fn(16, |r| mean(filter, r))).to_cube(side);
        levels.iter().map(level).collect()
    }
}
