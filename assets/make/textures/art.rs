//! Pictures to hang on a wall.

use std::sync::LazyLock;

use glam::{Vec2, Vec3, vec2};

use crate::draw::{Paint, gradient, hex, leaf, ramp, rectangle, repeat, sector, segment, turn};
use crate::font::Text;
use crate::noise::{Random, fractal, noise};

/// [`sailing`] in a gilt frame.
pub fn painting(uv: Vec2) -> Vec3 {
    let depth = -rectangle(uv - 0.5, Vec2::splat(0.5), 0.0);
    if depth > 0.085 {
        return sailing((uv - 0.085) / 0.83);
    }
    let along = (uv - 0.5).abs().min_element();
    let moulding =
        [0x5a3c14, 0xd9b058, 0xf0d488, 0xa87c2c, 0x7a541c, 0xb88c38, 0xe0bc68, 0x6a4818, 0x8a6424, 0xf0d488, 0x4a3010];
    let mut color = gradient(&moulding, depth / 0.085);
    color.fill(vec2(repeat(along, 0.439 / 26.0), depth - 0.061).length() - 0.0065, hex(0xf0d488));
    color * (1.0 + 0.15 * fractal(60.0 * uv, 2, 1))
}

/// A red sail on the left, a low sun, and a lighthouse on a headland to the right.
pub fn sailing(uv: Vec2) -> Vec3 {
    const HORIZON: f32 = 0.38;
    let brush = fractal(uv * vec2(9.0, 60.0), 3, 2);
    let color = if uv.y > HORIZON {
        headland(uv, evening(uv, brush))
    } else {
        let swell = noise(vec2(7.0 * uv.x, 11.0 / (HORIZON + 0.16 - uv.y)), 3);
        let mut sea = gradient(&[0x12305c, 0x1a5c84, 0x3a94a0], uv.y / HORIZON + 0.22 * swell + 0.1 * brush);
        sea.fill(
            (uv.x - 0.56).abs() - 0.03 - 0.14 * swell - 0.05 * uv.y,
            gradient(&[0xe8843c, 0xffd878], uv.y / HORIZON),
        );
        sea.fill(((uv.x - 0.28).abs() - 0.07 + 0.1 * swell).max(uv.y - 0.2), sea.lerp(hex(0x5a1c28), 0.55));
        sea
    };
    boat(uv, color) * (1.0 + 0.1 * brush)
}

fn evening(uv: Vec2, brush: f32) -> Vec3 {
    let from_sun = uv.distance(vec2(0.56, 0.5));
    let bands = ((0.7 * (uv.y - 0.38) + 0.55 * from_sun) * 14.0 + 0.35 * brush).floor() / 10.0;
    let mut color = gradient(&[0xffd070, 0xf8a050, 0xe87860, 0x9c6488, 0x3c5490, 0x24386c], bands);
    color.fill(from_sun - 0.085, hex(0xfff2c0));
    for (bird, size) in [(vec2(0.66, 0.83), 0.045), (vec2(0.77, 0.89), 0.034), (vec2(0.57, 0.9), 0.028)] {
        let p = turn(uv - bird, 0.2) / size;
        color.fill(((p.y - 0.4 * (2.4 * p.x.abs()).sin()).abs() - 0.13 * (1.0 - p.x.abs())) * size, hex(0xfff4e0));
    }
    color
}

fn headland(uv: Vec2, mut color: Vec3) -> Vec3 {
    color.fill(uv.y - 0.375 - 0.06 * ramp(0.3, 0.0, uv.x) - 0.012 * noise(vec2(14.0 * uv.x, 0.5), 4), hex(0x7a5484));
    let tower = uv - vec2(0.87, 0.48);
    let stripe = if repeat(tower.y, 0.08) > 0.0 { 0xfff4e0 } else { 0xc8302c };
    color.fill((tower.x.abs() - 0.034 + 0.06 * tower.y).max((tower.y - 0.1).abs() - 0.1), hex(stripe));
    color.fill(rectangle(tower - vec2(0.0, 0.218), vec2(0.016, 0.018), 0.0), hex(0xffe45c));
    color.fill((0.235 - tower.y).max(tower.y + tower.x.abs() - 0.265), hex(0x1c2440));
    color.fill(rectangle(tower - vec2(0.0, 0.2), vec2(0.031, 0.004), 0.0), hex(0x1c2440));
    color.fill(uv.y - 0.37 - 0.14 * ramp(0.66, 0.84, uv.x) - 0.01 * noise(vec2(22.0 * uv.x, 0.5), 5), hex(0x1c4448));
    color
}

fn boat(uv: Vec2, mut color: Vec3) -> Vec3 {
    let p = turn(uv - vec2(0.3, 0.24), -0.05);
    let sail = |x: f32, width: f32, height: f32| {
        let rise = (p.y - 0.03) / height;
        (0.008 - x).max(x - width * (1.0 - rise) * (1.0 + 0.55 * rise)).max(-rise).max(rise - 1.0)
    };
    color.fill(sail(-p.x, 0.21, 0.52), hex(if repeat(p.y - 0.2 * p.x, 0.11) > 0.0 { 0xd02c28 } else { 0xb82024 }));
    color.fill(sail(p.x, 0.16, 0.42), hex(0xfff4e0));
    color.fill(segment(p, Vec2::ZERO, vec2(0.0, 0.6)) - 0.004, hex(0x1c1c30));
    color.fill((-p.x).max((p.y - 0.585).abs() - 0.25 * (0.07 - p.x)), hex(0xffe45c));
    let hull = (p.y - 0.005 - 0.35 * p.x * p.x).max(-0.055 - p.y).max(p.x.abs() - 0.21 - 0.9 * p.y);
    color.fill(hull, hex(if (p.y + 0.012 - 0.35 * p.x * p.x).abs() < 0.004 { 0xffd878 } else { 0x1c1c30 }));
    color
}

pub fn poppies(uv: Vec2) -> Vec3 {
    let (mut color, mut random) = (gradient(&[0x9cb08c, 0xe8e0c0, 0xf0e8d0], uv.y), Random::new(8));
    for i in 0..7 {
        let (root, head) = (vec2(0.5, -0.2), vec2(0.24 + 0.085 * i as f32, 0.42 + 0.44 * (0.618 * i as f32).fract()));
        color.fill(segment(uv, root, head) - 0.006, hex(0x3a6034));
        color.fill(leaf(turn(uv - root.lerp(head, 0.5), random.range(0.5, 2.6)), 0.18, 0.022), hex(0x4a7840));
        color.fill((sector(uv - head, 5) - vec2(0.04, 0.0)).length() - 0.046, hex(random.pick(&[0xd03028, 0xe85030])));
        color.fill(uv.distance(head) - 0.02, hex(0x201c24));
    }
    color
}

/// A steaming cup.
pub fn poster(uv: Vec2) -> Vec3 {
    static TITLE: LazyLock<Text> = LazyLock::new(|| Text::new("MOKA", 0.13, 0.3));
    let (p, cream) = (uv - 0.5, hex(0xf5ead0));
    let mut color = hex(0x1f4a78);
    color.fill(p.distance(vec2(0.0, 0.12)) - 0.3, hex(0xe8a830));
    color.fill((p.distance(vec2(0.19, 0.02)) - 0.05).abs() - 0.014, cream);
    color.fill((p.distance(vec2(0.0, 0.08)) - 0.19).max(p.y - 0.09), cream);
    color.fill(rectangle(p + vec2(0.0, 0.125), vec2(0.24, 0.014), 0.014), cream);
    color.fill(
        (repeat(p.x + 0.018 * (34.0 * p.y).sin(), 0.09).abs() - 0.009).max(rectangle(
            p - vec2(0.0, 0.24),
            vec2(0.13, 0.11),
            0.0,
        )),
        cream,
    );
    color.fill(TITLE.distance(p + vec2(0.0, 0.34)) - 0.013, cream);
    color
}
