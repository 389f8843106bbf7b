//! Lettered and beaten plates.

use std::sync::LazyLock;

use glam::{Vec2, Vec3, vec2};

use super::Relief;
use crate::draw::{Paint, gradient, hex, ramp, rectangle, repeat};
use crate::font::Text;
use crate::noise::{Random, scatter, tiling};

/// Squares numbered from 1 at the bottom left: hue changes along u, and lightness along v.
pub fn grid(uv: Vec2) -> Vec3 {
    static NAMES: LazyLock<Vec<Text>> =
        LazyLock::new(|| (1..=64).map(|number| Text::new(&number.to_string(), 0.4, 0.28)).collect());
    let (cell, p) = ((8.0 * uv).as_usizevec2(), (8.0 * uv).fract() - 0.5);
    let hue = hex([0xd9453a, 0xe8802c, 0xdcb422, 0x62a83c, 0x1fa094, 0x2f84cc, 0x5c5cc4, 0xb050a8][cell.x]);
    let pale = (cell.x + cell.y) % 2 == 1;
    let ground = hue * (0.45 + 0.08 * cell.y as f32);
    let (mut color, ink) =
        if pale { (hue.lerp(Vec3::ONE, 0.4 + 0.05 * cell.y as f32), hex(0x20242c)) } else { (ground, Vec3::ONE) };
    color.fill(NAMES[8 * cell.y + cell.x].distance(p) - 0.036, ink);
    color.fill(0.485 - p.abs().max_element(), hex(0x20242c));
    color
}

/// Brass letters and a rim, raised on a blue plate.
pub fn letters(uv: Vec2) -> Relief {
    static WORDS: LazyLock<[Text; 2]> =
        LazyLock::new(|| [Text::new("MIRROR", 0.122, 0.47), Text::new("BALL", 0.205, 0.36)]);
    let p = uv - 0.5;
    let words = (WORDS[0].distance(p - vec2(0.0, 0.175)) - 0.016).min(WORDS[1].distance(p + vec2(0.0, 0.135)) - 0.024);
    let rim = rectangle(p, Vec2::splat(0.462), 0.05).abs() - 0.014;
    let studs = vec2(repeat(p.x, 0.1), p.y.abs() - 0.365).length().max(p.x.abs() - 0.33);
    let stud = 0.5 + 0.5 * (std::f32::consts::PI * (studs / 0.03).min(1.0)).cos();
    let height = ramp(0.008, -0.013, words).max(0.7 * ramp(0.008, -0.012, rim)).max(0.6 * stud);
    let mottle = tiling(uv, [8; 2], 5, 1);
    let brass = gradient(&[0xb88c3c, 0xe6c474], 0.6 + 0.4 * mottle);
    Relief { color: (hex(0x1f4660) * (1.0 + 0.22 * mottle)).lerp(brass, ramp(0.03, 0.12, height)), height }
}

/// Overlapping shallow bowls, with the ridges between them softened.
pub fn dimples(uv: Vec2) -> f32 {
    let bowl = |(offset, mut random): (Vec2, Random)| (-13.0 * (offset.length_squared() + 0.08 * random.unit())).exp();
    -scatter(10.0 * uv, 10, 0.6, 2).into_iter().map(bowl).sum::<f32>().ln()
}
