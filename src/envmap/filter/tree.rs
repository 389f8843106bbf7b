//! All the light of a map as a hierarchy: texels, blocks of 4×4 of them, and so on by twos up to a whole chart.
//!
//! Each `Vec4` here holds red, green, blue and a fourth channel whose radiance is 1 everywhere. Filtering that one
//! gives the sum of the weights, by which the others are divided.

use glam::{IVec2, Vec3, Vec3Swizzles, Vec4, ivec2, vec3};
use rayon::prelude::*;

use crate::envmap::grid::{Grid, Texel, Tile};
use crate::envmap::view::View;
use crate::envmap::{EnvMap, Projection};

const BLOCK: i32 = 4;

/// One texel of the source.
#[derive(Clone, Copy)]
pub struct Light {
    pub direction: Vec3,
    /// Radiance times solid angle.
    pub energy: Vec4,
}

/// Many texels as one light in each channel.
#[derive(Clone, Copy, Default)]
pub struct Cluster {
    pub energy: Vec4,
    /// The mean of the texels' directions, weighted by energy. It lies a little inside the unit sphere.
    pub x: Vec4,
    pub y: Vec4,
    pub z: Vec4,
    /// The mean squared distance of the directions from that centroid.
    pub spread: Vec4,
    /// The covariance of the fourth channel's directions, over its spread: xx, yy and zz, then xy, yz and zx.
    pub shape: [Vec3; 2],
    /// No texel is further than this from [`Self::centre`].
    pub radius: f32,
}

impl Cluster {
    #[inline]
    pub fn centre(&self) -> Vec3 {
        vec3(self.x.w, self.y.w, self.z.w)
    }

    #[inline]
    fn of(Light { direction, energy }: Light) -> Self {
        let (x, y, z) = (Vec4::splat(direction.x), Vec4::splat(direction.y), Vec4::splat(direction.z));
        Self { energy, x, y, z, ..Self::default() }
    }

    #[inline]
    fn merge(parts: &[Self]) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.energy += part.energy;
            all.x += part.energy * part.x;
            all.y += part.energy * part.y;
            all.z += part.energy * part.z;
        }
        let per_energy = all.energy.max(Vec4::splat(f32::MIN_POSITIVE)).recip();
        (all.x, all.y, all.z) = (all.x * per_energy, all.y * per_energy, all.z * per_energy);
        for part in parts.iter().filter(|part| part.energy.w > 0.0) {
            let (x, y, z) = (part.x - all.x, part.y - all.y, part.z - all.z);
            let squared = x * x + y * y + z * z;
            all.spread += part.energy * per_energy * (part.spread + squared);
            all.radius = all.radius.max(squared.w.sqrt() + part.radius);
            let (offset, share) = (vec3(x.w, y.w, z.w), part.energy.w * per_energy.w);
            all.shape[0] += share * (part.shape[0] * part.spread.w + offset * offset);
            all.shape[1] += share * (part.shape[1] * part.spread.w + offset * offset.yzx());
        }
        all.shape = all.shape.map(|moments| moments / all.spread.w.max(f32::MIN_POSITIVE));
        all
    }
}

/// The clusters of one size: those of each chart, row by row.
struct Level {
    size: IVec2,
    clusters: Vec<Cluster>,
}

impl Level {
    fn new(charts: usize, size: IVec2, parts: impl Fn(Texel, &mut Vec<Cluster>) + Sync) -> Self {
        let mut clusters = vec![Cluster::default(); charts * size.x as usize * size.y as usize];
        clusters.par_chunks_mut(size.x as usize).enumerate().for_each_init(Vec::new, |gathered, (row, clusters)| {
            for (x, cluster) in (0..).zip(clusters) {
                gathered.clear();
                parts(Texel { chart: row / size.y as usize, at: ivec2(x, row as i32 % size.y) }, gathered);
                *cluster = Cluster::merge(gathered);
            }
        });
        Self { size, clusters }
    }

    #[inline]
    fn at(&self, Texel { chart, at }: Texel) -> &Cluster {
        &self.clusters[(chart * self.size.y as usize + at.y as usize) * self.size.x as usize + at.x as usize]
    }
}

/// Visits the cells, of a chart of `size`, that make up one cell `factor` times as large.
#[inline]
fn each_part(Texel { chart, at }: Texel, factor: i32, size: IVec2, mut visit: impl FnMut(Texel)) {
    let (first, end) = (at * factor, ((at + 1) * factor).min(size));
    for y in first.y..end.y {
        for x in first.x..end.x {
            visit(Texel { chart, at: ivec2(x, y) });
        }
    }
}

/// What to do with a cluster.
pub enum Verdict {
    Ignore,
    Take,
    Open,
}

/// Lights that between them hold every texel once.
#[derive(Default)]
pub struct Cut<'a> {
    pub clusters: Vec<&'a Cluster>,
    pub texels: Vec<Light>,
}

pub struct Tree<'a> {
    source: Source<'a>,
    /// The finest first.
    levels: Vec<Level>,
}

impl<'a> Tree<'a> {
    pub fn new(map: &'a EnvMap) -> Self {
        let source = Source::new(map);
        let (charts, size) = (source.grid.charts(), source.grid.size);
        let mut levels = vec![Level::new(charts, (size + BLOCK - 1) / BLOCK, |block, parts| {
            source.each_light(block, |light| parts.push(Cluster::of(light)));
        })];
        while let Some(finer) = levels.last().filter(|level| level.size != IVec2::ONE) {
            levels.push(Level::new(charts, (finer.size + 1) / 2, |cell, parts| {
                each_part(cell, 2, finer.size, |part| parts.push(*finer.at(part)));
            }));
        }
        Self { source, levels }
    }

    /// The mean radiance of the whole map.
    pub fn mean(&self) -> Vec3 {
        let energy: Vec4 = self.levels[self.levels.len() - 1].clusters.iter().map(|root| root.energy).sum();
        energy.truncate() / energy.w.max(f32::MIN_POSITIVE)
    }

    /// Opens clusters from the top down, for as long as `judge` asks.
    pub fn cut(&self, judge: impl Fn(&Cluster) -> Verdict) -> Cut<'_> {
        let mut cut = Cut::default();
        for chart in 0..self.source.grid.charts() {
            self.descend(self.levels.len() - 1, Texel { chart, at: IVec2::ZERO }, &judge, &mut cut);
        }
        cut
    }

    fn descend<'t>(&'t self, level: usize, cell: Texel, judge: &impl Fn(&Cluster) -> Verdict, cut: &mut Cut<'t>) {
        let cluster = self.levels[level].at(cell);
        match judge(cluster) {
            Verdict::Ignore => {}
            Verdict::Take => cut.clusters.push(cluster),
            Verdict::Open if level == 0 => self.source.each_light(cell, |light| cut.texels.push(light)),
            Verdict::Open => {
                each_part(cell, 2, self.levels[level - 1].size, |part| self.descend(level - 1, part, judge, cut));
            }
        }
    }
}

/// A map's texels as lights. They are made when needed, so the tree is smaller than the map.
struct Source<'a> {
    view: View<'a>,
    grid: Grid,
    /// For a panorama, to save its sines: each column's direction at the equator,
    columns: Vec<Vec3>,
    /// and each row's cosine and sine of latitude, and solid angle.
    rows: Vec<[f32; 3]>,
}

impl<'a> Source<'a> {
    fn new(map: &'a EnvMap) -> Self {
        let grid = map.grid();
        let (middle, panorama) = (0.5 * grid.size.as_vec2(), grid.projection == Some(Projection::Latlong));
        let centres =
            |size| Tile { chart: 0, first: IVec2::ZERO, size }.texels().filter(|_| panorama).map(Texel::centre);
        let columns = centres(grid.size.with_y(1)).map(|point| grid.direction(0, point.with_y(middle.y))).collect();
        let rows = centres(grid.size.with_x(1)).map(|point| {
            let r = grid.direction(0, point.with_x(middle.x));
            [-r.z, r.y, grid.solid_angle(point)]
        });
        Self { view: View::new(map), grid, columns, rows: rows.collect() }
    }

    #[inline]
    fn each_light(&self, block: Texel, mut visit: impl FnMut(Light)) {
        each_part(block, BLOCK, self.grid.size, |texel| {
            let (direction, solid_angle) = match self.rows.get(texel.at.y as usize) {
                Some(&[cos, sin, solid_angle]) => ((cos * self.columns[texel.at.x as usize]).with_y(sin), solid_angle),
                None if !self.grid.covers(texel) => return,
                None => (self.grid.direction(texel.chart, texel.centre()), self.grid.solid_angle(texel.centre())),
            };
            visit(Light { direction, energy: physical(self.view.texel(texel)).extend(1.0) * solid_angle });
        });
    }
}

/// Light that can be summed: nothing negative, infinite or not a number.
#[inline]
pub fn physical(radiance: Vec3) -> Vec3 {
    Vec3::select(radiance.cmpgt(Vec3::ZERO), radiance.min(Vec3::splat(1e30)), Vec3::ZERO)
}
