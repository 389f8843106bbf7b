//! Making environment maps by ray casting (AGP 17.3.1, 17.3.3 and 17.3.4; Notes).

use glam::{Vec2, Vec3, vec2};

use crate::envmap::{Cube, Face, Projection};
use crate::optics::sampling::scatter;
use crate::report::Progress;
use crate::scene::keys::Rays;
use crate::{EnvMap, Picture, Size};

/// The map, a cube if there is no projection, whose texels hold what `cast_ray` sees in their directions.
pub fn cast(
    projection: Option<Projection>,
    resolution: u32,
    rays: Rays,
    cast_ray: impl Fn(Vec3) -> Vec3 + Sync,
) -> EnvMap {
    let size = projection.map_or(Size::square(resolution), |projection| projection.size(resolution));
    let progress = Progress::new("casting rays", size.height as usize * if projection.is_some() { 1 } else { 6 });
    let picture = |direction: &(dyn Fn(Vec2) -> Vec3 + Sync)| {
        Picture::paint(size, |i, j| {
            if i == 0 {
                progress.advance(1);
            }
            let through = |offset: Vec2| cast_ray(direction((vec2(i as f32, j as f32) + offset) / size.as_vec2()));
            texel(rays, u64::from(j) << 32 | u64::from(i) << 4, &through)
        })
    };
    match projection {
        Some(projection) => EnvMap::flat(projection, picture(&|at| projection.direction(vec2(at.x, 1.0 - at.y)))),
        None => Cube { faces: Face::ALL.map(|face| picture(&|st| face.direction(st).normalize())) }.into(),
    }
}

/// One texel's colour. `through` takes a point of the texel, from (0, 0) to (1, 1).
fn texel(rays: Rays, seed: u64, through: &impl Fn(Vec2) -> Vec3) -> Vec3 {
    let cells = |within: &dyn Fn(u64) -> Vec2| {
        (0..16).map(|cell| through((vec2((cell % 4) as f32, (cell / 4) as f32) + within(cell)) / 4.0)).sum::<Vec3>()
            / 16.0
    };
    match rays {
        Rays::One => through(Vec2::splat(0.5)),
        Rays::Grid => cells(&|_| Vec2::splat(0.5)),
        Rays::Jitter => cells(&|cell| scatter(seed + cell)),
        Rays::Beam => beam(Vec2::ZERO, 1.0, [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(through), through),
    }
}

/// The mean over the beam between four corner rays. It is split in four until its corners see much the same.
fn beam(corner: Vec2, side: f32, [a, b, c, d]: [Vec3; 4], through: &impl Fn(Vec2) -> Vec3) -> Vec3 {
    let mean = 0.25 * (a + b + c + d);
    let contrast = (a.max(b).max(c).max(d) - a.min(b).min(c).min(d)).max_element();
    if side <= 1.0 / 16.0 || side <= 0.5 && contrast * side < 0.05 * (0.2 + mean.max_element()) {
        return mean;
    }
    let half = 0.5 * side;
    let at = |x: f32, y: f32| corner + half * vec2(x, y);
    let [top, left, middle, right, bottom] =
        [at(1.0, 0.0), at(0.0, 1.0), at(1.0, 1.0), at(2.0, 1.0), at(1.0, 2.0)].map(through);
    0.25 * (beam(corner, half, [a, top, left, middle], through)
        + beam(at(1.0, 0.0), half, [top, b, middle, right], through)
        + beam(at(0.0, 1.0), half, [left, middle, c, bottom], through)
        + beam(at(1.0, 1.0), half, [middle, right, bottom, d], through))
}
