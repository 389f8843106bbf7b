//! Reading any map's texels by their place in its grid.

use glam::Vec3;

use super::grid::{Grid, Texel};
use super::{EnvMap, Face, Texels};

pub struct View<'a> {
    map: &'a EnvMap,
    pub grid: Grid,
    /// The pixels of the picture that holds each chart.
    charts: [&'a [Vec3]; 6],
}

impl<'a> View<'a> {
    pub fn new(map: &'a EnvMap) -> Self {
        let grid = map.grid();
        Self { map, grid, charts: std::array::from_fn(|chart| &map.pictures()[grid.picture_of(chart)].pixels[..]) }
    }

    /// A texel's colour, or that of the one that stands in for it.
    #[inline(always)]
    pub fn texel(&self, texel: Texel) -> Vec3 {
        if self.grid.is_plainly_inside(texel) { self.stored(texel) } else { self.outlier(texel) }
    }

    #[inline(always)]
    fn stored(&self, texel: Texel) -> Vec3 {
        self.charts[texel.chart][self.grid.index(texel)]
    }

    #[inline(never)]
    fn outlier(&self, texel: Texel) -> Vec3 {
        match &self.map.texels {
            Texels::Cube(cube) => cube.texel(Face::ALL[texel.chart], texel.at.x, texel.at.y),
            Texels::Flat(..) => self.stored(self.grid.stand_in(texel)),
        }
    }
}
