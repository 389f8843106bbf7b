//! Resampling between any two maps: each new texel is the mean, by solid angle, of the source under it.
//!
//! This is the Notes' remedy for aliasing, a volume for each texel instead of a ray, taken to its limit. The footprints
//! tile the source exactly, so a sun of one texel is neither missed nor counted twice.

mod coverage;
mod footprint;
mod symmetry;

use glam::{IVec2, Vec2, Vec3, Vec4, ivec2};
use rayon::prelude::*;

use super::EnvMap;
use super::canvas::Canvas;
use super::grid::{Grid, Texel, Tile};
use super::view::View;
use crate::report::Progress;
use footprint::{Footprints, Patch, Spot};
use symmetry::Motion;

/// A colour for each symmetry, packed for arithmetic.
type Colors = [Vec4; 3 * symmetry::MOST / 4];

/// How many source texels a thread remembers, across and down. Both are powers of two.
const MEMORY: IVec2 = ivec2(128, 8);

impl EnvMap {
    /// This map on another grid.
    pub(super) fn resample(&self, target: Grid) -> Self {
        let mut map = if target == self.grid() { self.clone() } else { self.average_over(target) };
        if target.has_discs() {
            pad(&mut map.pictures_mut()[0].pixels, target, self.sample(Vec3::NEG_Z));
        }
        map
    }

    fn average_over(&self, target: Grid) -> Self {
        let [source_motions, motions] = symmetry::shared([self.grid(), target]);
        // Of the texels that the symmetries relate, the first in memory does the work for all. Tiles are too narrow
        // to span a panorama's mirror lines, so a tile's corners can speak for it.
        let moves_back = |motion: &Motion, texel: Texel| order(motion.apply(texel.at)) < order(texel);
        let corners_moved_back = |motion: &Motion, Tile { chart, first, size }: Tile| {
            let corners = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|corner| first + corner * (size - 1));
            corners.into_iter().filter(|&at| moves_back(motion, Texel { chart, at })).count()
        };
        let has_work = |&tile: &Tile| motions[tile.chart].iter().all(|motion| corners_moved_back(motion, tile) < 4);
        let tiles: Vec<_> = target.tiles((target.size.x / 8).clamp(1, 32)).filter(has_work).collect();
        let progress = Progress::new("Resampling", tiles.len());
        Canvas::paint(target, |canvas| {
            let start = || Averager::new(self, &source_motions, target);
            // In reverse, so that a cube's slowest tile, at the pole, does not come last and leave the other cores idle.
            tiles.par_iter().rev().with_max_len(4).for_each_init(start, |averager, &tile| {
                let motions = &motions[tile.chart];
                let rivals: Vec<_> = motions.iter().filter(|motion| corners_moved_back(motion, tile) > 0).collect();
                let means = averager.tile(tile, |texel| !rivals.iter().any(|motion| moves_back(motion, texel)));
                for (n, motion) in motions.iter().enumerate() {
                    let color = |colors| bytemuck::cast_ref::<Colors, [Vec3; symmetry::MOST]>(colors)[n];
                    canvas.set(motion.chart, means.iter().map(|(at, colors)| (motion.apply(*at), color(colors))));
                }
                progress.advance(1);
            });
        })
    }
}

/// Fills the texels outside the discs with their stand-ins. Beyond a rim that is all one direction, those would
/// make streaks, so they fade to that direction's colour, `behind`.
fn pad(pixels: &mut [Vec3], grid: Grid, behind: Vec3) {
    for texel in grid.tiles(64).flat_map(Tile::texels).filter(|&texel| !grid.covers(texel)) {
        let fade = if grid.has_singular_rim() { (grid.overhang(texel.centre()) - 1.5) / 3.0 } else { 0.0 };
        let near = if fade < 1.0 { pixels[grid.index(grid.stand_in(texel))] } else { behind };
        pixels[grid.index(texel)] = near.lerp(behind, fade.clamp(0.0, 1.0));
    }
}

#[inline]
fn order(texel: Texel) -> (usize, i32, i32) {
    (texel.chart, texel.at.y, texel.at.x)
}

/// One thread's tools.
struct Averager<'a> {
    target: Grid,
    footprints: Footprints,
    reader: Reader<'a>,
}

impl<'a> Averager<'a> {
    fn new(source: &'a EnvMap, motions: &'a [Vec<Motion>], target: Grid) -> Self {
        let memory = vec![(None, Colors::default()); MEMORY.element_product() as usize];
        Self {
            target,
            footprints: Footprints::new(source.grid(), target),
            reader: Reader { source: View::new(source), motions, memory },
        }
    }

    /// The means of the wanted texels of a tile, and of their images under each symmetry.
    fn tile(&mut self, tile: Tile, wanted: impl Fn(Texel) -> bool) -> Vec<(IVec2, Colors)> {
        let (target, chart, lattice) = (self.target, tile.chart, Tile { size: tile.size + 1, ..tile });
        let spots: Vec<_> = lattice.texels().map(|corner| self.footprints.spot(chart, corner.at.as_vec2())).collect();
        let shared = |at: IVec2| spots[(at - tile.first).dot(ivec2(1, lattice.size.x)) as usize];
        self.reader.fetch(&spots);
        let mut means = Vec::with_capacity(spots.len());
        for texel in tile.texels().filter(|&texel| wanted(texel) && target.covers(texel)) {
            let mut mean = Mean::default();
            self.add(&mut mean, patch(texel, shared));
            // The slivers of the disc that lie in padding go to the texels that stand in for it.
            if target.has_discs() && target.overhang(texel.centre()) > -2.0 {
                for padding in target.padding_of(texel) {
                    self.add(&mut mean, patch(padding, |at| self.footprints.spot(padding.chart, at.as_vec2())));
                }
            }
            means.push((texel.at, mean.colors));
        }
        means
    }

    #[inline]
    fn add(&mut self, mean: &mut Mean, patch: Patch) {
        self.footprints.trace(&patch, &mut |solid_angle, weights| mean.add(solid_angle, &self.reader.mean(weights)));
    }
}

#[inline]
fn patch(Texel { chart, at }: Texel, spot: impl Fn(IVec2) -> Spot) -> Patch {
    let corners = [spot(at), spot(at + IVec2::X), spot(at + 1), spot(at + IVec2::Y)];
    Patch { chart, first: at.as_vec2(), side: 1.0, corners }
}

/// A running mean, which unlike a sum keeps a constant exact over any number of patches.
#[derive(Default)]
struct Mean {
    colors: Colors,
    weight: f64,
}

impl Mean {
    #[inline]
    fn add(&mut self, weight: f32, colors: &Colors) {
        let weight = f64::from(weight).max(1e-30);
        self.weight += weight;
        let share = (weight / self.weight) as f32;
        for (mean, color) in self.colors.iter_mut().zip(colors) {
            *mean += (*color - *mean) * share;
        }
    }
}

/// Reads a source texel with all its images, and remembers them for the neighbouring footprints.
struct Reader<'a> {
    source: View<'a>,
    motions: &'a [Vec<Motion>],
    memory: Vec<(Option<Texel>, Colors)>,
}

impl Reader<'_> {
    /// Brings the texels round these spots into the processor's cache. Read as they are needed, each would be waited for.
    fn fetch(&self, spots: &[Spot]) {
        let (chart, points) = (spots[0].chart, spots.iter().map(|spot| spot.point));
        let (low, high) = points.fold((Vec2::MAX, Vec2::ZERO), |(low, high), at| (low.min(at), high.max(at)));
        // So much would not stay there, and may only mean that they straddle a seam.
        if (high - low).element_product() > 16_384.0 {
            return;
        }
        let (low, high) = (low.as_ivec2(), high.as_ivec2());
        for motion in &self.motions[chart] {
            let [a, b] = [low, high].map(|corner| motion.apply(corner).at);
            self.source.touch(motion.chart, a.min(b), a.max(b));
        }
    }

    #[inline]
    fn mean(&mut self, weights: &[(Texel, f32)]) -> Colors {
        let scale = 1.0 / weights.iter().map(|(_, weight)| weight).sum::<f32>();
        let mut sums = Colors::default();
        for &(texel, weight) in weights {
            let slot = (texel.at & (MEMORY - 1)).dot(ivec2(1, MEMORY.x)) as usize;
            if self.memory[slot].0 != Some(texel) {
                self.read(texel, slot);
            }
            for (sum, color) in sums.iter_mut().zip(&self.memory[slot].1) {
                *sum += *color * (weight * scale);
            }
        }
        sums
    }

    fn read(&mut self, texel: Texel, slot: usize) {
        let (known, colors) = &mut self.memory[slot];
        *known = Some(texel);
        for (color, motion) in bytemuck::cast_slice_mut(colors).iter_mut().zip(&self.motions[texel.chart]) {
            *color = self.source.texel(motion.apply(texel.at));
        }
    }
}
