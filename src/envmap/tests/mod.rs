//! Tests of the internals, and the maps that they share.

mod coordinates;
mod filters;
mod resampling;

use glam::{DVec3, Vec2, Vec3};

use super::canvas::Canvas;
use super::grid::{Grid, Texel, Tile};
use super::view::View;
use super::{EnvMap, Layout, Projection};

/// One layout for each way of mapping directions.
const KINDS: [Layout; 5] = [Layout::Cube, Layout::Latlong, Layout::Sphere, Layout::Paraboloid, Layout::Angular];

/// A grid whose texels are about as large as those of a cube of this side.
fn grid_like(kind: Layout, side: u32) -> Grid {
    kind.grid(match kind.projection() {
        None => side,
        Some(Projection::Latlong | Projection::Paraboloid) => 2 * side,
        Some(_) => 3 * side,
    })
}

impl EnvMap {
    fn texel(&self, texel: Texel) -> Vec3 {
        View::new(self).texel(texel)
    }
}

fn texels(grid: Grid) -> impl Iterator<Item = Texel> {
    grid.tiles(i32::MAX / 2).flat_map(Tile::texels)
}

fn covered(grid: Grid) -> impl Iterator<Item = Texel> {
    texels(grid).filter(move |&texel| grid.covers(texel))
}

fn direction(grid: Grid, texel: Texel) -> Vec3 {
    grid.direction(texel.chart, texel.centre())
}

/// A map with `radiance` at its texels' centres and, as users' maps have, black padding.
fn painted(grid: Grid, radiance: impl Fn(Texel, Vec3) -> Vec3) -> EnvMap {
    let paint = |canvas: &Canvas, texel: Texel| {
        canvas.set(texel.chart, std::iter::once((texel, radiance(texel, direction(grid, texel)))));
    };
    Canvas::paint(grid, |canvas| covered(grid).for_each(|texel| paint(canvas, texel)))
}

/// Every stored colour, padding included.
fn pixels(mut map: EnvMap) -> Vec<Vec3> {
    map.pictures_mut().iter().flat_map(|picture| picture.pixels.iter().copied()).collect()
}

fn degrees_between(a: Vec3, b: Vec3) -> f32 {
    a.cross(b).length().atan2(a.dot(b)).to_degrees()
}

/// The mean, the 99th percentile and the largest.
fn summary(mut errors: Vec<f32>) -> [f32; 3] {
    errors.sort_by(f32::total_cmp);
    [errors.iter().sum::<f32>() / errors.len() as f32, errors[errors.len() * 99 / 100], errors[errors.len() - 1]]
}

/// The integral of radiance over the sphere, with every texel a flat colour. Rim texels count as far as the rim.
fn energy(map: &EnvMap) -> DVec3 {
    let grid = map.grid();
    let solid_angle = |texel: Texel| {
        let n = if grid.has_discs() && grid.overhang(texel.centre()) > -1.0 { 32 } else { (64 / grid.size.y).max(2) };
        let points =
            (0..n * n).map(|i| texel.at.as_vec2() + (Vec2::new((i % n) as f32, (i / n) as f32) + 0.5) / n as f32);
        points.filter(|&point| grid.overhang(point) <= 0.0).map(|point| grid.solid_angle(point)).sum::<f32>()
            / (n * n) as f32
    };
    let stored = pixels(map.clone());
    let first = |texel: Texel| grid.picture_of(texel.chart) * grid.size.element_product() as usize;
    let lit =
        texels(grid).map(|texel| (texel, stored[first(texel) + grid.index(texel)])).filter(|(_, c)| *c != Vec3::ZERO);
    lit.map(|(texel, color)| (color * solid_angle(texel)).as_dvec3()).sum()
}
