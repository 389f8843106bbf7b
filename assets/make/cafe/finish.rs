//! What the café's surfaces are made of.

use glam::{Vec2, Vec3, Vec3Swizzles, vec2};

use crate::draw::{Paint, gradient, hex, leaf, ramp, repeat, sector};
use crate::noise::{Random, fractal, noise};
use crate::textures::{art, masonry};

#[derive(Clone, Copy, PartialEq)]
pub enum Sheen {
    Matt,
    /// Waxed or painted, with a blurred reflection.
    Satin,
    /// Glazed, with a sharp one.
    Gloss,
    Metal,
    /// Lit from within, this many times as bright as its colour.
    Glow(f32),
    /// A leaf, which lets the sun through.
    Thin,
}

#[derive(Clone, Copy)]
pub struct Finish {
    /// The sRGB code of its overall colour, which is all that bounced light needs.
    pub color: u32,
    pub sheen: Sheen,
    /// Its colour at a point of its own frame, given the overall colour.
    pub pattern: fn(Vec3, Vec3) -> Vec3,
}

impl Finish {
    pub const OPAL: Self = Self::new(0xffd9a0, Sheen::Glow(9.0));
    pub const BRASS: Self = Self::new(0xf0c878, Sheen::Metal);
    pub const COPPER: Self = Self::new(0xf0a582, Sheen::Metal);
    pub const STEEL: Self = Self::new(0xdadde0, Sheen::Metal);
    pub const IRON: Self = Self::new(0x262424, Sheen::Satin);
    pub const CHINA: Self = Self::glossy(0xf2eee4);
    pub const GREEN_PAINT: Self = Self::new(0x2a5c54, Sheen::Satin);
    pub const WALNUT: Self = Self::new(0x5e3820, Sheen::Satin).with(grain);
    pub const OAK: Self = Self::new(0xa8733f, Sheen::Satin).with(grain);
    pub const BEAM: Self = Self::matt(0x6b452a).with(grain);
    pub const MARBLE: Self = Self::glossy(0xe6e1d6).with(veins);
    pub const BRICK: Self = Self::matt(0x9c6048).with(|p, _| masonry::bricks(vec2(p.x + p.z, p.y) / 0.72).color);
    pub const TILES: Self = Self::new(0xe2dcc8, Sheen::Satin).with(wall_tiles);
    pub const FLOOR: Self = Self::new(0xb0a490, Sheen::Satin).with(floor);
    pub const BOARDS: Self =
        Self::matt(0xe8e0d0).with(|p, c| c * (0.6 + 0.4 * ramp(0.002, 0.008, repeat(p.z, 0.16).abs())));
    pub const SAILING: Self = Self::matt(0xa08070).with(|p, _| art::sailing(p.xy() / 1.1 + 0.5));
    pub const POPPIES: Self = Self::matt(0xa09070).with(|p, _| art::poppies(p.xy() / 0.8 + 0.5));
    pub const POSTER: Self = Self::matt(0xb09070).with(|p, _| art::poster(p.xy() / 0.8 + 0.5));

    pub const fn new(color: u32, sheen: Sheen) -> Self {
        Self { color, sheen, pattern: |_, color| color }
    }

    pub const fn matt(color: u32) -> Self {
        Self::new(color, Sheen::Matt)
    }

    pub const fn glossy(color: u32) -> Self {
        Self::new(color, Sheen::Gloss)
    }

    pub const fn plaster(color: u32) -> Self {
        Self::matt(color).with(|p, color| color * (1.0 + 0.1 * fractal(2.5 * vec2(p.x + p.z, p.y), 4, 3)))
    }

    pub const fn with(self, pattern: fn(Vec3, Vec3) -> Vec3) -> Self {
        Self { pattern, ..self }
    }
}

fn grain(p: Vec3, color: Vec3) -> Vec3 {
    color * (1.0 + 0.4 * fractal(vec2(1.6 * p.x, 30.0 * (p.y + p.z) + noise(3.0 * p.xy(), 4)), 3, 5))
}

fn veins(p: Vec3, color: Vec3) -> Vec3 {
    color * (0.7 + 0.3 * ramp(0.0, 0.12, fractal(3.0 * p.xz() + p.y, 4, 6).abs()))
}

fn wall_tiles(p: Vec3, color: Vec3) -> Vec3 {
    let row = (p.y / 0.1).floor();
    let at = vec2(p.x / 0.2 + 0.5 * row, p.y / 0.1);
    let joint = (0.2 * repeat(at.x, 1.0).abs()).min(0.1 * repeat(at.y, 1.0).abs());
    color * Random::at(at.floor().as_ivec2(), 7).range(0.86, 1.0) * (0.45 + 0.55 * ramp(0.002, 0.005, joint))
}

/// Cement tiles: octagons with a flower in each, and a compass rose in the middle of the room.
fn floor(p: Vec3, _: Vec3) -> Vec3 {
    let (cream, red, slate, ochre) = (hex(0xd6ccb8), hex(0xa86650), hex(0x3c5256), hex(0xc99a4e));
    let at = p.xz() / 0.36;
    let q = (at - at.round()).abs();
    let mut color = cream;
    color.fill(0.72 - q.x - q.y, slate);
    color.fill(0.89 - q.x - q.y, ochre);
    color.fill(leaf(sector(q, 4) - vec2(0.04, 0.0), 0.31, 0.07), red);
    color.fill(leaf(q.rotate(Vec2::from_angle(-0.785)) - vec2(0.08, 0.0), 0.2, 0.032), slate);
    color.fill(0.492 - q.max_element(), hex(0x8f8472));
    color *= Random::at(at.round().as_ivec2(), 8).range(0.88, 1.0);

    let (map, radius) = (p.xz(), p.xz().length());
    for (edge, paint) in [(0.92, slate), (0.88, cream), (0.85, red), (0.75, slate), (0.73, cream)] {
        color.fill(radius - edge, paint);
    }
    color.fill((sector(map, 32) - vec2(0.8, 0.0)).abs().element_sum() - 0.036, cream);
    for (turn, length, light, dark) in [(0.785, 0.52, ochre, red), (0.0, 0.71, hex(0x5d8583), slate)] {
        let point = sector(map.rotate(Vec2::from_angle(turn)), 4);
        color.fill(point.y.abs() - 0.19 * (length - point.x), if point.y > 0.0 { light } else { dark });
    }
    color * gradient(&[0xeeeae4, 0xffffff], 0.6 + fractal(5.0 * map, 3, 9))
}
