//! Decals that wrap once round a teapot or a sphere, twice as wide as high.
//!
//! On the teapot, v up to 0.2 is the base, which the spout and handle borrow. The belly runs from 0.25 to 0.69, and
//! the lid from 0.75 to 0.91.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2};

use crate::draw::{Paint, gradient, hex, leaf, ramp, repeat, sector, segment, turn};

/// The decal's own square units, from its middle line.
fn plane(uv: Vec2) -> Vec2 {
    vec2(2.0 * uv.x - 1.0, uv.y)
}

/// A spiral that starts `radius` along +x and winds inward, anticlockwise.
fn scroll(p: Vec2, radius: f32, turns: f32) -> f32 {
    let lap = |lap: i32| {
        let along = (p.to_angle().rem_euclid(TAU) + TAU * lap as f32).min(TAU * turns);
        p.distance(scroll_point(radius, along))
    };
    lap(0).min(lap(1))
}

fn scroll_point(radius: f32, angle: f32) -> Vec2 {
    radius * (-0.1 * angle).exp() * Vec2::from_angle(angle)
}

/// Brushwork in one pigment: how thickly it lies.
struct Wash(f32);

impl Wash {
    fn line(&mut self, distance: f32, half_width: f32) {
        if distance.abs() < half_width {
            self.0 = 1.0;
        }
    }

    /// An outlined shape that hides what is under it.
    fn shape(&mut self, distance: f32, tone: f32) {
        if distance < 0.0 {
            self.0 = tone;
        }
        self.line(distance, 0.0011);
    }

    fn leaf(&mut self, p: Vec2, length: f32) {
        let p = p - vec2(0.0, 0.05 * length * (TAU * p.x / length).sin());
        self.shape(leaf(p, length, 0.2 * length), if p.y > 0.0 { 0.85 } else { 0.45 });
    }

    /// Rings of petals, each darker at its root.
    fn flower(&mut self, p: Vec2, radius: f32, rings: &[u32]) {
        if p.length() > 1.1 * radius {
            return;
        }
        for (ring, &petals) in rings.iter().enumerate() {
            let reach = radius * (1.0 - 0.8 * ring as f32 / rings.len() as f32);
            let q = sector(turn(p, 0.5 * PI + PI * ring as f32 / petals as f32), petals);
            let across = q.to_angle().abs() * petals as f32 / PI;
            let edge = p.length() - reach * (1.0 - 0.26 * across.powi(3) + 0.025 * (9.0 * across).cos());
            self.shape(
                edge,
                0.04 + 0.75 * ramp(0.95 * reach, 0.5 * reach, p.length()) * (0.85 + 0.15 * (14.0 * across).cos()),
            );
            if edge < 0.0 {
                self.line((1.0 - across) * p.length() * PI / petals as f32, 0.001);
            }
        }
        self.shape(p.length() - 0.17 * radius, 0.05);
        self.shape(p.length() - 0.07 * radius, 1.0);
    }

    /// A stem from the origin along +x that curls to the left, with leaves on both sides and a blossom at its end.
    fn spray(&mut self, p: Vec2, length: f32, blossom: f32) {
        const STEPS: u32 = 24;
        if p.length() > length {
            return;
        }
        let mut at = Vec2::ZERO;
        for step in 0..STEPS {
            let along = step as f32 / STEPS as f32;
            let heading = 1.6 * along + 2.2 * along.powi(3);
            let next = at + length / STEPS as f32 * Vec2::from_angle(heading);
            self.line(segment(p, at, next), 0.0022 - 0.001 * along);
            if step % 4 == 1 && step > 1 {
                self.leaf(turn(p - at, heading - 0.75), length * (0.24 - 0.09 * along));
            } else if step % 4 == 3 && along < 0.5 {
                self.leaf(turn(p - at, heading + 0.95), 0.15 * length);
            }
            at = next;
        }
        self.flower(p - at, blossom, &[6, 6]);
    }
}

/// Cobalt peonies and sprays on white.
pub fn porcelain(uv: Vec2) -> Vec3 {
    let (p, mut wash) = (plane(uv), Wash(0.0));
    let v = p.y;
    if (0.315..0.615).contains(&v) {
        let q = vec2(repeat(p.x, 0.5), v - 0.465);
        // Turning one side over into the other, not mirroring it, lets a flipped picture show.
        for side in [q, -q, q + vec2(0.5, 0.0), vec2(0.5, 0.0) - q] {
            wash.spray(turn(side - vec2(0.07, 0.0), -0.55), 0.27, 0.037);
            wash.spray(turn(side - vec2(0.03, -0.065), -0.95), 0.185, 0.021);
            for (angle, length) in [(0.75, 0.075), (1.2, 0.062), (1.6, 0.06)] {
                wash.leaf(turn(side, angle) - vec2(0.072, 0.0), length);
            }
        }
        wash.flower(q, 0.088, &[10, 10, 7]);
    } else if (0.245..0.305).contains(&v) {
        let q = vec2(v - 0.19, repeat(p.x, 0.0625));
        wash.0 = 0.8;
        wash.shape(leaf(q, 0.114, 0.031), 0.0);
        wash.shape(leaf(q, 0.096, 0.017), 0.55);
    } else if (0.625..0.69).contains(&v) {
        let q = vec2(repeat(p.x, 0.0625), v - 0.657);
        wash.0 = 0.9;
        wash.shape(scroll(turn(q, -0.5 * PI), 0.027, 1.7) - 0.0038, 0.0);
    } else if (0.765..0.885).contains(&v) {
        // Stretched, since the lid is narrower than the belly.
        let q = vec2(0.42 * repeat(p.x, 0.25), v - 0.81);
        wash.leaf(turn(vec2(0.0525 - q.x.abs(), q.y + 0.03), 0.5 * PI), 0.085);
        wash.flower(q, 0.034, &[8, 6]);
    } else if v < 0.225 {
        let row = (v / 0.045).floor();
        let q = vec2(repeat(p.x + 0.03125 * row, 0.0625), v - 0.045 * (row + 0.5));
        wash.flower(q, 0.016, &[5]);
        wash.shape(vec2(0.03125 - q.x.abs(), q.y).length() - 0.002, 1.0);
    } else if v > 0.925 || (0.705..0.735).contains(&v) {
        wash.0 = 0.9;
    }
    for rule in [0.236, 0.245, 0.305, 0.313, 0.617, 0.625, 0.69, 0.765, 0.885, 0.895] {
        wash.line(v - rule, 0.0016);
    }
    gradient(&[0xf5f5f0, 0xb4c8e6, 0x6a8fd0, 0x2f56a8, 0x16307c], 0.95 * wash.0)
}

/// Enamels between metal wires.
#[derive(Clone, Copy)]
pub struct Cloisonne {
    pub color: Vec3,
    /// 1 on the metal.
    pub metal: f32,
}

impl Cloisonne {
    fn wire(&mut self, distance: f32, half_width: f32) {
        if distance.abs() < half_width {
            *self = Self { color: hex(0xe8bc5c), metal: 1.0 };
        }
    }

    fn cell(&mut self, distance: f32, enamel: u32) {
        if distance < 0.0 {
            *self = Self { color: hex(enamel), metal: 0.0 };
        }
        self.wire(distance, 0.003);
    }
}

/// Gold arabesques and rosettes on blue enamel.
pub fn filigree(uv: Vec2) -> Cloisonne {
    let (blue, teal, red, ivory) = (0x12307a, 0x12888c, 0xa81c2c, 0xf2e8d0);
    let p = plane(uv);
    let mut work = Cloisonne { color: hex(blue), metal: 0.0 };

    let q = vec2(repeat(p.x, 0.5), p.y - 0.465);
    for (center, radius, start) in [(vec2(0.182, 0.066), 0.07, -2.2), (vec2(0.088, 0.112), 0.032, -0.4)] {
        let at = turn(q.abs() - center, start);
        work.wire(scroll(at, radius, 1.5), 0.0055);
        for angle in (0..7).map(|i| 0.4 + 0.8 * i as f32) {
            work.wire(
                leaf(turn(at - scroll_point(radius, angle), angle + 2.3), 0.42 * radius, 0.08 * radius).max(0.0),
                0.002,
            );
        }
        work.cell(at.length() - 0.24 * radius, if radius > 0.05 { red } else { teal });
    }
    work.cell(vec2(0.25 - q.x.abs(), 0.7 * q.y).abs().element_sum() - 0.02, ivory);
    let lobes = (sector(q, 8) - vec2(0.074, 0.0)).length() - 0.037;
    work.cell(lobes.min(q.length() - 0.08), teal);
    work.wire(lobes.min(q.length() - 0.08), 0.006);
    work.cell(leaf(sector(turn(q, PI / 8.0), 8), 0.078, 0.012), ivory);
    work.cell(leaf(sector(q, 8), 0.1, 0.019), red);
    work.wire(q.length(), 0.028);

    for (middle, half) in [(0.277, 0.032), (0.653, 0.032)] {
        let band = vec2(repeat(p.x, 0.0625), p.y - middle);
        work.cell(band.y.abs() - half, red);
        work.cell(band.abs().element_sum() - 0.024, teal);
        work.wire(band.y.abs() - half, 0.007);
    }
    if p.y > 0.75 {
        let petal = vec2(0.97 - p.y, 0.4 * repeat(p.x, 0.2));
        work.cell(leaf(petal, 0.2, 0.034), teal);
        work.cell(leaf(petal, 0.16, 0.015), red);
    } else if p.y < 0.22 {
        let diagonal = |x: f32| repeat(x, 0.0625).abs();
        work.wire(diagonal(p.x + p.y).min(diagonal(p.x - p.y)), 0.005);
    }
    for (middle, half) in [(0.22, 0.012), (0.728, 0.026), (1.0, 0.085)] {
        work.wire(p.y - middle, half);
    }
    work
}

pub fn beach_ball(uv: Vec2) -> Vec3 {
    let white = 0xf7f4ec;
    let gore = (8.0 * uv.x + 0.5) as usize % 8;
    let mut color = hex([0x2fa05a, white, 0x2468c8, white, 0xe0382f, white, 0xf7c028, white][gore]);
    let from_pole = 0.5 - (uv.y - 0.5).abs();
    color.fill(repeat(uv.x + 0.0625, 0.125).abs() * (PI * uv.y).sin() - 0.0007, 0.7 * color);
    color.fill(from_pole - 0.073, 0.7 * hex(white));
    color.fill(from_pole - 0.07, hex(if uv.y > 0.5 { white } else { 0xf08428 }));
    color
}
