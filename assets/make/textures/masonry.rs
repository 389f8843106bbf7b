//! Bricks, cobbles, slabs and plaster.

use glam::{IVec2, Vec2, Vec3, vec2};

use super::Relief;
use crate::draw::{gradient, hex, ramp, rectangle, smooth_min};
use crate::noise::{Random, scatter, tiling};

/// A little wander, so that edges are not ruled.
fn wobble(uv: Vec2, cells: i32, seed: u32) -> Vec2 {
    vec2(tiling(uv, [cells; 2], 3, seed), tiling(uv, [cells; 2], 3, seed + 1))
}

/// Three bricks across and eight courses high.
pub fn bricks(uv: Vec2) -> Relief {
    let row = (8.0 * uv.y).floor();
    let at = vec2(3.0 * uv.x + 0.5 * row.rem_euclid(2.0) + 0.25, 8.0 * uv.y);
    let mut random = Random::at(at.floor().as_ivec2().rem_euclid(IVec2::new(3, 8)), 3);
    let p = (at - at.floor() - 0.5) / vec2(3.0, 8.0);
    let edge = rectangle(p + 0.003 * wobble(uv, 14, 1), vec2(0.159, 0.055) - 0.002 * random.square(), 0.012);
    let (blotch, grit) = (tiling(uv, [9, 14], 4, 4), tiling(uv, [90; 2], 2, 5));
    let pits = ramp(0.5, 0.85, tiling(uv, [36, 48], 2, 6));

    let clay = gradient(&[0x7a3c30, 0x9c4a34, 0xb05c3c, 0xc07850], random.range(0.1, 0.9) + 0.3 * blotch);
    let clay =
        clay.lerp(hex(0xcbb098), 0.3 * ramp(0.2, 0.9, tiling(uv, [5; 2], 5, 7))) * (1.0 + 0.2 * grit - 0.3 * pits);
    let mortar = hex(0xbfb4a2) * (1.0 + 0.25 * grit + 0.15 * blotch);
    let face = random.range(0.78, 0.92) + p.dot(random.square() - 0.5) * 0.5 + 0.04 * blotch - 0.05 * pits;
    let height = (face - 0.06) * ramp(0.006, -0.014, edge) + 0.02 * blotch + 0.008 * grit;
    Relief { color: mortar.lerp(clay, ramp(0.002, -0.002, edge)), height }
}

/// Cobbles: Voronoi cells with their corners rounded, each swelling to a dome.
pub fn stones(uv: Vec2) -> Relief {
    let mut points = scatter(5.0 * uv + 0.05 * wobble(uv, 5, 10), 5, 0.8, 12);
    points.sort_by(|a, b| a.0.length_squared().total_cmp(&b.0.length_squared()));
    let [(own, random), others @ ..] = &mut points;
    let to_wall = |(other, _): &(Vec2, Random)| (0.5 * (*own + *other)).dot((*other - *own).normalize());
    let inside = -others.iter().map(|other| (-11.0 * to_wall(other)).exp()).sum::<f32>().ln() / 11.0 - 0.012;
    let (blotch, grit) = (tiling(uv, [12; 2], 4, 13), tiling(uv, [100; 2], 2, 14));

    let tint = hex(random.pick(&[0x8c8880, 0xa39884, 0x76787c, 0xb0a48e, 0x94806e, 0x858c8c, 0x9c8878]));
    let stone = tint * random.range(0.85, 1.15) * (1.0 + 0.32 * blotch + 0.24 * grit);
    let earth = gradient(&[0x4a4034, 0x5c5240, 0x55622f], 0.5 + tiling(uv, [4; 2], 3, 15)) * (1.0 + 0.6 * grit);
    let dome = random.range(0.8, 1.0) * (1.0 - (-inside / 0.13).exp()) * (1.0 + 0.025 * blotch);
    let height = -smooth_min(-dome, -0.015 * blotch - 0.006 * grit, 0.2);
    Relief { color: earth.lerp(stone, ramp(-0.008, 0.022, inside)), height }
}

/// Limestone slabs, in courses of three widths.
pub fn paving(uv: Vec2) -> Vec3 {
    const COURSES: [(f32, f32, f32); 4] = [(0.0, 0.3, 2.0), (0.3, 0.5, 3.0), (0.5, 0.77, 2.0), (0.77, 1.0, 3.0)];
    let course = COURSES.iter().rposition(|course| course.0 <= uv.y).unwrap_or(0);
    let (low, high, count) = COURSES[course];
    let x = count * (uv.x + [0.08, 0.17, 0.36, 0.27][course]);
    let mut random = Random::at(IVec2::new((x % count) as i32, course as i32), 20);
    let p = vec2((x.fract() - 0.5) / count, uv.y - 0.5 * (low + high));
    let edge = rectangle(p + 0.0016 * wobble(uv, 18, 21), 0.5 * vec2(1.0 / count, high - low) - 0.003, 0.008);
    let own = uv + random.square();
    let stone = gradient(&[0xbdb4a4, 0xd2c8b4, 0xe0d6c2], random.range(0.2, 0.8) + 0.4 * tiling(own, [4, 7], 6, 23));
    let wear = 1.0 + 0.07 * tiling(uv, [120; 2], 2, 24) - 0.16 * ramp(0.55, 0.9, tiling(own, [40, 60], 2, 25));
    hex(0x857c6c).lerp(stone * wear * (0.9 + 0.1 * ramp(0.0, -0.018, edge)), ramp(0.0012, -0.0012, edge))
}

pub fn plaster(uv: Vec2) -> Vec3 {
    let trowel = tiling(uv + 0.08 * wobble(uv, 4, 30), [5; 2], 6, 32);
    gradient(&[0xd8bc98, 0xe4cdac, 0xeddabe], 0.5 + 0.55 * trowel) * (1.0 + 0.035 * tiling(uv, [110; 2], 2, 33))
}
