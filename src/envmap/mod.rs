//! Environment maps on the CPU: what each kind stores where, resampling between them, and prefiltering.

mod canvas;
mod cube;
mod face;
mod filter;
mod grid;
pub(crate) mod photo;
mod projection;
mod rate;
mod resample;
#[cfg(test)]
mod tests;
mod view;

pub(crate) use cube::Cube;
pub(crate) use face::Face;
pub use filter::Filter;
pub(crate) use projection::Projection;

use glam::{Mat4, Vec2, Vec3, Vec3A, Vec4, ivec2};
use rayon::prelude::*;

use crate::picture::bilinear;
use crate::{Picture, Size};
use grid::{Grid, Texel};
use projection::latlong_coords;

/// How a file lays out the directions of an environment map.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Layout {
    /// A panorama: longitude across, latitude down.
    Latlong,
    /// Six faces in a folder, or in a KTX, KTX2 or DDS file.
    Cube,
    /// Six faces as a cross, four wide and three high.
    Hcross,
    /// Six faces as a cross, three wide and four high.
    Vcross,
    /// Six faces in a row.
    Hstrip,
    /// Six faces in a column.
    Vstrip,
    /// A chrome ball seen from +z.
    Sphere,
    /// Two paraboloid discs side by side, +z on the left.
    Paraboloid,
    /// A light probe: a disc whose radius is the angle from +z.
    Angular,
    /// An equidistant fisheye that looks along −z.
    Fisheye,
    /// Two such discs side by side, as a 360° camera takes them: −z on the left.
    DualFisheye,
}

impl Layout {
    /// How the layout maps directions, unless it holds a cube or is drawn from one, as a fisheye is.
    pub(crate) fn projection(self) -> Option<Projection> {
        match self {
            Self::Latlong => Some(Projection::Latlong),
            Self::Sphere => Some(Projection::Sphere),
            Self::Paraboloid => Some(Projection::Paraboloid),
            Self::Angular => Some(Projection::Angular),
            Self::Cube | Self::Hcross | Self::Vcross | Self::Hstrip | Self::Vstrip => None,
            Self::Fisheye | Self::DualFisheye => None,
        }
    }

    pub(crate) fn is_fisheye(self) -> bool {
        matches!(self, Self::Fisheye | Self::DualFisheye)
    }

    /// `size` is a face's side, or else the picture's height.
    fn grid(self, size: u32) -> Grid {
        self.projection().map_or(Grid::cube(size), |projection| Grid::flat(projection, projection.size(size)))
    }
}

/// The light that arrives at one point from every direction.
#[derive(Debug, Clone, PartialEq)]
pub struct EnvMap {
    pub(crate) texels: Texels,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Texels {
    Cube(Cube),
    Flat(Projection, Picture),
}

impl EnvMap {
    /// A cube map, at least one texel a side, whose texels hold `radiance` of the unit vector through their centres.
    pub fn from_fn(side: u32, radiance: impl Fn([f32; 3]) -> [f32; 3] + Sync) -> Self {
        Cube::from_fn(side.max(1), |r| radiance(r.into()).into()).into()
    }

    /// A latitude-longitude panorama of any shape: its centre is −z and its top +y. An empty picture is black.
    pub fn from_panorama(picture: Picture) -> Self {
        let empty = picture.size().area() == 0;
        Self::flat(Projection::Latlong, if empty { Picture::filled(Size::new(2, 1), Vec3::ZERO) } else { picture })
    }

    /// The radiance from `direction`, which need not be a unit vector.
    pub fn radiance(&self, direction: [f32; 3]) -> [f32; 3] {
        self.sample(Vec3::from(direction).normalize_or(Vec3::NEG_Z)).into()
    }

    pub(crate) fn as_cube(&self) -> Option<&Cube> {
        match &self.texels {
            Texels::Cube(cube) => Some(cube),
            Texels::Flat(..) => None,
        }
    }

    pub(crate) fn flat(projection: Projection, picture: Picture) -> Self {
        Self { texels: Texels::Flat(projection, picture) }
    }

    /// A bilinear lookup by the unit vector `r`. It has no seams, and never reads a disc's padding.
    #[inline]
    pub(crate) fn sample(&self, r: Vec3) -> Vec3 {
        match &self.texels {
            Texels::Cube(cube) => cube.sample(r),
            Texels::Flat(projection, picture) => {
                if *projection == Projection::Latlong
                    && let Some(color) = in_panorama(picture, Projection::Latlong.coord(r))
                {
                    return color;
                }
                let grid = Grid::flat(*projection, picture.size());
                let chart = grid.chart(r);
                let point = grid.point(chart, r);
                let texel = |x, y| picture.pixels[grid.index(grid.stand_in(Texel { chart, at: ivec2(x, y) }))];
                bilinear(point, texel)
            }
        }
    }

    /// The sum of [`Self::sample`] over many directions, each weighted by its w. A panorama's are placed four at a time.
    pub(crate) fn sum(&self, rays: &[Vec4]) -> Vec3 {
        let Texels::Flat(Projection::Latlong, picture) = &self.texels else {
            return rays.iter().map(|ray| ray.w * self.sample(ray.truncate())).sum();
        };
        let mut sum = Vec3A::ZERO;
        for rays in rays.chunks(4) {
            let four =
                Mat4::from_cols_array_2d(&std::array::from_fn(|i| rays[i.min(rays.len() - 1)].into())).transpose();
            let [s, t] = latlong_coords(four.x_axis, four.y_axis, four.z_axis).map(|coords| coords.to_array());
            for ((ray, s), t) in rays.iter().zip(s).zip(t) {
                sum += ray.w
                    * Vec3A::from(in_panorama(picture, Vec2::new(s, t)).unwrap_or_else(|| self.sample(ray.truncate())));
            }
        }
        sum.into()
    }

    /// The side of the cube whose faces hold about as many texels as this map.
    pub(crate) fn natural_side(&self) -> u32 {
        match &self.texels {
            Texels::Cube(cube) => cube.side(),
            Texels::Flat(_, picture) => (picture.size().height / 2).max(1),
        }
    }

    /// This map as a cube of the given side. Enlarging interpolates, and shrinking averages by solid angle.
    pub(crate) fn to_cube(&self, side: u32) -> Cube {
        self.resample(Grid::cube(side.max(1))).into_cube()
    }

    /// This map as a picture of the given projection and height, resampled as by [`Self::to_cube`].
    /// Texels outside a disc are padded, so that no dark fringe shows.
    pub(crate) fn to_flat(&self, projection: Projection, height: u32) -> Picture {
        match self.resample(Grid::flat(projection, projection.size(height.max(1)))).texels {
            Texels::Flat(_, picture) => picture,
            Texels::Cube(_) => unreachable!("a flat grid gives a flat map"),
        }
    }

    /// The largest component of any texel.
    pub(crate) fn peak(&self) -> f32 {
        let chunks = self.pictures().par_iter().flat_map(|picture| picture.pixels.par_chunks(1 << 16));
        let peak = |chunk: &[Vec3]| chunk.iter().fold(Vec3::ZERO, |peak, pixel| pixel.max(peak)).max_element();
        chunks.map(peak).reduce(|| 0.0, f32::max)
    }

    #[inline]
    fn grid(&self) -> Grid {
        match &self.texels {
            Texels::Cube(cube) => Grid::cube(cube.side()),
            Texels::Flat(projection, picture) => Grid::flat(*projection, picture.size()),
        }
    }

    fn pictures(&self) -> &[Picture] {
        match &self.texels {
            Texels::Cube(cube) => &cube.faces,
            Texels::Flat(_, picture) => std::slice::from_ref(picture),
        }
    }

    fn pictures_mut(&mut self) -> &mut [Picture] {
        match &mut self.texels {
            Texels::Cube(cube) => &mut cube.faces,
            Texels::Flat(_, picture) => std::slice::from_mut(picture),
        }
    }

    fn into_cube(self) -> Cube {
        match self.texels {
            Texels::Cube(cube) => cube,
            Texels::Flat(..) => self.to_cube(self.natural_side()),
        }
    }
}

/// None next to its edges.
#[inline]
fn in_panorama(picture: &Picture, st: Vec2) -> Option<Vec3> {
    picture.interior(st.with_y(1.0 - st.y) * picture.size().as_vec2())
}

impl From<Cube> for EnvMap {
    fn from(cube: Cube) -> Self {
        Self { texels: Texels::Cube(cube) }
    }
}
