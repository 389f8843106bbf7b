//! Environment maps on the CPU: what each kind stores where, resampling between them, and prefiltering.

mod cube;
mod face;
mod filter;
mod projection;
mod rate;

pub(crate) use cube::Cube;
pub(crate) use face::Face;
pub use filter::Filter;
pub(crate) use projection::Projection;

use glam::{Vec2, Vec3};

use crate::picture::bilinear;
use crate::{Picture, Size};

/// How a file lays out the directions of an environment map.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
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
}

impl Layout {
    /// How the layout maps directions, unless it holds a cube.
    pub(crate) fn projection(self) -> Option<Projection> {
        match self {
            Self::Latlong => Some(Projection::Latlong),
            Self::Sphere => Some(Projection::Sphere),
            Self::Paraboloid => Some(Projection::Paraboloid),
            Self::Angular => Some(Projection::Angular),
            Self::Cube | Self::Hcross | Self::Vcross | Self::Hstrip | Self::Vstrip => None,
        }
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

    pub(crate) fn flat(projection: Projection, picture: Picture) -> Self {
        Self { texels: Texels::Flat(projection, picture) }
    }

    /// A bilinear lookup by the unit vector `r`.
    #[inline]
    pub(crate) fn sample(&self, r: Vec3) -> Vec3 {
        match &self.texels {
            Texels::Cube(cube) => cube.sample(r),
            Texels::Flat(projection, picture) => {
                let (st, size) = (projection.coord(r), picture.size());
                let (width, height) = (size.width as i32, size.height as i32);
                bilinear(Vec2::new(st.x, 1.0 - st.y) * size.as_vec2(), |x, y| {
                    let x =
                        if *projection == Projection::Latlong { x.rem_euclid(width) } else { x.clamp(0, width - 1) };
                    picture.at(x as u32, y.clamp(0, height - 1) as u32)
                })
            }
        }
    }

    /// The side of the cube whose faces hold about as many texels as this map.
    pub(crate) fn natural_side(&self) -> u32 {
        match &self.texels {
            Texels::Cube(cube) => cube.side(),
            Texels::Flat(_, picture) => (picture.size().height / 2).max(1),
        }
    }

    /// This map as a cube of the given side.
    pub(crate) fn to_cube(&self, side: u32) -> Cube {
        Cube::from_fn(side, |r| self.sample(r))
    }

    /// This map as a picture of the given projection and height.
    pub(crate) fn to_flat(&self, projection: Projection, height: u32) -> Picture {
        let size = projection.size(height);
        Picture::paint(size, |x, y| {
            self.sample(projection.direction((Vec2::new(x as f32, (height - 1 - y) as f32) + 0.5) / size.as_vec2()))
        })
    }

    /// The largest component of any texel.
    pub(crate) fn peak(&self) -> f32 {
        let pictures = match &self.texels {
            Texels::Cube(cube) => &cube.faces[..],
            Texels::Flat(_, picture) => std::slice::from_ref(picture),
        };
        pictures.iter().flat_map(Picture::floats).copied().fold(0.0, f32::max)
    }
}

impl From<Cube> for EnvMap {
    fn from(cube: Cube) -> Self {
        Self { texels: Texels::Cube(cube) }
    }
}
