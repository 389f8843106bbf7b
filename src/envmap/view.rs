//! Reading any map's texels by their place in its grid.

use glam::{IVec2, Vec3, ivec2};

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

    /// Reads a little of each line of the cache in a rectangle of a chart.
    pub fn touch(&self, chart: usize, low: IVec2, high: IVec2) {
        let [low, high] = [low, high].map(|at| at.clamp(IVec2::ZERO, self.grid.size - 1));
        for y in low.y..=high.y {
            let [first, last] = [low.x, high.x].map(|x| self.grid.index(Texel { chart, at: ivec2(x, y) }));
            let row = self.charts[chart][first..=last].iter().step_by(5);
            std::hint::black_box(row.fold(0, |all, texel| all | texel.x.to_bits()));
        }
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
