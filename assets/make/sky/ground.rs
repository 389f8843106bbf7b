//! What covers the mountains: meadow, forest, rock and snow.

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, vec3};

use super::{Clouds, SUN, SUNLIGHT, Terrain};
use crate::draw::{gradient, hex, ramp};
use crate::noise::{Random, fractal, noise};

const SKYLIGHT: Vec3 = vec3(0.15, 0.235, 0.42);

pub fn shade(terrain: &Terrain, clouds: &Clouds, p: Vec3) -> Vec3 {
    let (map, cell) = (p.xz(), terrain.cell(p.xz()));
    let (normal, crest) = (terrain.normal(map, 0.7 * cell), terrain.ground(map).y);
    let (broad, fine) = (fractal(map * 1.1, 4, 20), fractal(map * 13.0, 4, 21));

    let mut color = gradient(&[0x48662e, 0x6a803c, 0x87864c, 0x7d7252], 0.25 + 0.4 * p.y + 0.3 * broad + 0.3 * fine);
    let strata = noise(Vec2::new(26.0 * p.y + 3.0 * broad, p.x + p.z), 22);
    let rock = gradient(&[0x45464c, 0x74706c, 0x9c9486], 0.5 + 0.5 * fine + 0.08 * strata);
    color = color.lerp(rock, ramp(0.0, 0.07, 0.54 + 0.29 * p.y - normal.y + 0.1 * fine + 0.08 * broad));
    color = color.lerp(hex(0xb9b092), ramp(0.003, 0.001, p.y));

    let woods = ramp(0.95, 0.6, p.y + 0.25 * broad) * ramp(0.62, 0.72, normal.y + 0.1 * fine) * ramp(0.002, 0.008, p.y);
    let woods = woods * ramp(-0.42, -0.02, fractal(map * 2.4, 4, 23) + 0.15 * fine + 0.5 * p.y.min(0.3) - 0.08);
    let forest = gradient(&[0x1d3826, 0x33512a, 0x5c6a2c], 0.45 + 0.5 * broad + 0.4 * fine);
    color = canopy(map, woods, color, forest).lerp(color.lerp(0.8 * forest, woods), ramp(3.5, 7.0, map.length()));

    let snow = 0.6 * (p.y - 1.4).min(0.62) + 0.15 * broad + 0.25 * fine - 0.9 * crest + 1.7 * (normal.y - 0.76);
    color = color.lerp(vec3(0.74, 0.76, 0.8), ramp(0.0, 0.07, snow));

    // The sun is behind the usual view, which would flatten it. Favouring slopes that face sideways restores the relief.
    let facing = (1.15 * normal.dot(SUN) - 0.17 + 0.42 * normal.x).max(0.0);
    let lifted = p + 0.6 * cell * normal;
    let sun = if facing > 0.0 { facing * terrain.sunshine(lifted, 0.05) * clouds.sunshine(p) } else { 0.0 };
    let open = (0.55 + 0.45 * normal.y) * (1.0 + 0.9 * crest).clamp(0.5, 1.2);
    color * (1.75 * sun * SUNLIGHT + open * SKYLIGHT)
}

/// Single trees and their shadows on the `floor`. `woods` is the share of cells that hold a tree.
fn canopy(map: Vec2, woods: f32, floor: Vec3, forest: Vec3) -> Vec3 {
    if woods <= 0.0 {
        return floor;
    }
    let p = map / 0.011;
    let (mut color, mut tallest, mut shade) = (floor.lerp(0.45 * forest, woods * woods), 0.0, 1.0f32);
    for i in 0..9 {
        let cell = p.floor().as_ivec2() + IVec2::new(i % 3 - 1, i / 3 - 1);
        let mut random = Random::at(cell, 24);
        let offset = (p - cell.as_vec2() - random.square()) / random.range(0.45, 0.75);
        if random.unit() > woods {
            continue;
        }
        shade = shade.min(0.35 + 0.65 * ramp(0.7, 1.1, (offset + SUN.xz()).length()));
        if 1.0 - offset.length() > tallest {
            tallest = 1.0 - offset.length();
            color = forest * random.range(0.7, 1.4) * (1.0 + 0.9 * offset.dot(SUN.xz()));
        }
    }
    if tallest > 0.0 { color } else { color * shade }
}

/// The light that comes up out of the lake, paler over the shallows.
pub fn water(terrain: &Terrain, p: Vec3) -> Vec3 {
    let depth = -terrain.ground(p.xz()).x;
    let color = gradient(&[0x6fa08a, 0x2a8a8a, 0x126a80, 0x0b5074, 0x083e66], (depth / 0.075).max(0.0).powf(0.7));
    color * (0.55 + 0.45 * terrain.sunshine(p, 0.1))
}
