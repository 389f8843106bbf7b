//! Prefiltering (Texturing 22-23): each texel becomes a weighted mean of the radiance around its direction r,
//!
//! ```text
//! Σ Lᵢ Ωᵢ w(r·dᵢ) / Σ Ωᵢ w(r·dᵢ)
//! ```
//!
//! over every texel of the source, with radiance L, solid angle Ω and direction d. [`lobe`] has the weights w,
//! [`tree`] groups the texels, [`gather`] chooses among the groups, and [`sum`] adds them up.

mod gather;
mod lanes;
mod lobe;
mod sum;
mod tree;

use std::cell::LazyCell;

use rayon::prelude::*;

use super::canvas::Canvas;
use super::grid::{Grid, Tile};
use super::{Cube, EnvMap, Layout};
use crate::report::Progress;
use crate::{Error, Result};
use gather::{Bundle, Gatherer};
use lobe::Lobe;
use tree::Tree;

/// The largest size of a filtered map. A cube of this side takes 4.5 GiB.
const LARGEST: u32 = 8192;
/// The size of a chain's last level.
const CHAIN_END: u32 = 16;

/// The weight that a prefilter gives to light at cosine c from the direction being filtered.
/// Light from beyond the horizon, where c is negative, has none.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Filter {
    /// c to the power of this exponent, which is 0 or more: a glossy reflection, looked up by R.
    Phong(f32),
    /// c itself: a matte surface, looked up by N. The result is the irradiance over π.
    Irradiance,
    /// c·D(h) for this roughness, from 0 (a mirror) to 1, with α = roughness² and N = V = R.
    Ggx(f32),
}

impl Filter {
    fn check(self) -> Result<()> {
        match self {
            Self::Phong(exponent) if !(exponent >= 0.0 && exponent.is_finite()) => {
                Err(Error::Invalid(format!("a Phong exponent must be a finite number from 0 up, not {exponent}")))
            }
            Self::Ggx(roughness) if !(0.0..=1.0).contains(&roughness) => {
                Err(Error::Invalid(format!("a GGX roughness must be from 0 to 1, not {roughness}")))
            }
            _ => Ok(()),
        }
    }
}

impl EnvMap {
    /// This map filtered, for the texels of `layout`. `size` is a face's side, or else the picture's height.
    ///
    /// ```
    /// use mirrorball::{EnvMap, Filter, Layout};
    ///
    /// let sky = EnvMap::from_fn(32, |[_, y, _]| if y > 0.0 { [1.0; 3] } else { [0.0; 3] });
    /// let matte = sky.filter(Filter::Irradiance, Layout::Cube, 16)?;
    /// // A wall sees half of the sky.
    /// assert!((matte.radiance([1.0, 0.0, 0.0])[0] - 0.5).abs() < 0.01);
    /// # Ok::<(), mirrorball::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the filter's number is out of range, or `size` is not from 1 to 8192.
    pub fn filter(&self, filter: Filter, layout: Layout, size: u32) -> Result<Self> {
        filter.check()?;
        check_size("a filtered map", 1, size)?;
        Ok(self.filter_all(&[(filter, layout.grid(size))]).remove(0))
    }

    /// GGX levels that halve from `size` down to 16, with roughness rising evenly from 0 to 1.
    /// If `size` is not a power of two, halving rounds down and the last level is from 16 to 31.
    ///
    /// # Errors
    /// If `size` is not from 32 to 8192.
    pub fn ggx_chain(&self, layout: Layout, size: u32) -> Result<Vec<Self>> {
        check_size("a GGX chain", 2 * CHAIN_END, size)?;
        let last = (size / CHAIN_END).ilog2();
        let level = |n| (Filter::Ggx(n as f32 / last as f32), layout.grid(size >> n));
        Ok(self.filter_all(&(0..=last).map(level).collect::<Vec<_>>()))
    }

    /// One cube for each filter and side, which must be in range. The source is analysed once.
    pub(crate) fn filter_levels(&self, levels: &[(Filter, u32)]) -> Vec<Cube> {
        let levels: Vec<_> = levels.iter().map(|&(filter, side)| (filter, Grid::cube(side.max(1)))).collect();
        self.filter_all(&levels).into_iter().map(Self::into_cube).collect()
    }

    fn filter_all(&self, levels: &[(Filter, Grid)]) -> Vec<Self> {
        let tree = LazyCell::new(|| Tree::new(self));
        let summed = levels.iter().filter(|(filter, _)| self.lobe(*filter).is_some());
        let progress = Progress::new("Filtering", summed.map(|(_, grid)| grid.texel_count()).sum());
        let level = |&(filter, grid): &(Filter, Grid)| {
            let Some(lobe) = self.lobe(filter) else { return self.resample(grid) };
            let gatherer = Gatherer::new(self, &tree, lobe);
            Canvas::paint(grid, |canvas| {
                grid.tiles(32).collect::<Vec<_>>().into_par_iter().with_max_len(1).for_each(|tile| {
                    filter_tile(&gatherer, lobe, grid, tile, canvas);
                    progress.advance(tile.size.element_product() as usize);
                });
            })
        };
        levels.iter().map(level).collect()
    }

    /// None if the filter is a mirror, or a Phong lobe so narrow that it would vanish between this map's texels.
    fn lobe(&self, filter: Filter) -> Option<Lobe> {
        let vanishes = |lobe: &Lobe| lobe.width() < 0.25 * self.grid().texel_angle();
        Lobe::of(filter).filter(|lobe| !(matches!(lobe, Lobe::Phong { .. }) && vanishes(lobe)))
    }
}

/// A tile's texels share one choice of clusters, so it is quartered until it is not much wider than the lobe.
fn filter_tile(gatherer: &Gatherer, lobe: Lobe, grid: Grid, tile: Tile, canvas: &Canvas) {
    let bundle = Bundle::new(tile.texels().map(|texel| grid.direction(texel.chart, texel.centre())).collect());
    if bundle.directions.len() > lanes::WIDEST && bundle.radius > (2.0 * lobe.width()).min(0.4) {
        tile.cut((tile.size + 1) / 2).for_each(|quarter| filter_tile(gatherer, lobe, grid, quarter, canvas));
    } else {
        canvas.set(tile.chart, tile.texels().zip(gatherer.gather(&bundle)));
    }
}

fn check_size(what: &str, least: u32, size: u32) -> Result<()> {
    if (least..=LARGEST).contains(&size) {
        return Ok(());
    }
    Err(Error::Invalid(format!("the size of {what} must be from {least} to {LARGEST}, not {size}")))
}
