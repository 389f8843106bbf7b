//! The room and its four walls. A wall is built in its own frame: x to the right, and z into the room.

use std::f32::consts::PI;

use glam::{Vec2, Vec3, vec3};

use super::finish::{Finish, Sheen};
use super::model::Model;
use super::things::{self, frame};
use crate::noise::Random;

/// Half the room's width.
pub const HALF: f32 = 4.2;
pub const HEIGHT: f32 = 3.5;
pub const WALL: f32 = 0.25;

const SILL: f32 = 0.85;
/// Where the windows' arches begin.
const SPRING: f32 = 2.3;
const ARCH: f32 = 0.85;

pub fn build(m: &mut Model) {
    let random = &mut Random::new(11);
    m.block([-HALF - WALL, -0.1, -HALF - WALL], [HALF + WALL, 0.0, HALF + WALL], Finish::FLOOR);
    m.block([-HALF - WALL, HEIGHT, -HALF - WALL], [HALF + WALL, HEIGHT + 0.1, HALF + WALL], Finish::BOARDS);
    for z in [-3.5, -2.1, -0.7, 0.7, 2.1, 3.5] {
        m.block([-HALF, HEIGHT - 0.17, z - 0.08], [HALF, HEIGHT, z + 0.08], Finish::BEAM);
    }
    m.at([0.0; 3], 90.0, |m| {
        [-1.5, 1.5]
            .into_iter()
            .for_each(|z| m.block([-HALF, HEIGHT - 0.28, z - 0.11], [HALF, HEIGHT, z + 0.11], Finish::BEAM));
    });
    m.at([0.0, HEIGHT, 0.0], 10.0, things::chandelier);
    for (x, z, drop) in [
        (-0.4, -2.9, 1.4),
        (1.65, -2.9, 1.4),
        (2.9, -2.9, 1.4),
        (2.7, -1.0, 1.2),
        (-2.3, 2.4, 1.1),
        (2.3, 1.4, 1.1),
        (-2.5, -1.3, 1.1),
    ] {
        m.at([x, HEIGHT, z], 0.0, |m| things::pendant(m, drop));
    }

    m.at([0.0, 0.0, -HALF], 0.0, |m| bar_wall(m, random));
    m.at([HALF, 0.0, 0.0], -90.0, |m| brick_wall(m, random));
    m.at([0.0, 0.0, HALF], 180.0, |m| street_wall(m, random));
    m.at([-HALF, 0.0, 0.0], 90.0, |m| picture_wall(m, random));

    let tables: [(f32, f32, &[f32]); 8] = [
        (-1.95, -2.55, &[75.0, 250.0]),
        (2.75, -1.05, &[150.0, 330.0]),
        (2.45, 1.6, &[20.0, 140.0, 260.0]),
        (0.35, 2.85, &[80.0, 275.0]),
        (-1.75, 2.3, &[60.0, 200.0]),
        (-3.1, 1.25, &[270.0]),
        (-3.1, -0.1, &[262.0]),
        (-3.1, -1.4, &[280.0]),
    ];
    for (x, z, chairs) in tables {
        m.at([x, 0.0, z], 0.0, |m| things::table(m, chairs, random));
    }
    for (x, z, height) in [(-3.55, -3.45, 1.7), (3.5, 3.45, 1.9), (-3.5, 3.5, 1.5)] {
        m.at([x, 0.0, z], 0.0, |m| things::palm(m, height, random));
    }
}

/// A panelled wall with arched windows centred at these places, from left to right.
fn wall(m: &mut Model, windows: &[f32], finish: Finish) {
    let mut left = -HALF - WALL;
    for &x in windows {
        m.block([left, SILL, -WALL], [x - ARCH, HEIGHT, 0.0], finish);
        m.at([x, 0.0, 0.0], 0.0, |m| window(m, finish));
        left = x + ARCH;
    }
    m.block([left, SILL, -WALL], [HALF + WALL, HEIGHT, 0.0], finish);
    m.block([-HALF - WALL, 0.0, -WALL], [HALF + WALL, SILL, 0.0], Finish::GREEN_PAINT);
    panels(m, -HALF, HALF, SILL, Finish::GREEN_PAINT);
    m.block([-HALF, SILL - 0.02, -0.2], [HALF, SILL + 0.025, 0.06], Finish::WALNUT);
    m.block([-HALF, HEIGHT - 0.24, 0.0], [HALF, HEIGHT, 0.05], Finish::BEAM);
}

fn panels(m: &mut Model, left: f32, right: f32, height: f32, finish: Finish) {
    let count = ((right - left) / 0.6).round();
    let width = (right - left) / count;
    for x in (0..count as u32).map(|i| left + i as f32 * width) {
        frame(m, [x + 0.06, 0.2, x + width - 0.06, height - 0.12], 0.06, 0.025, finish);
        m.cushion([x + 0.11, 0.25, -0.06], [x + width - 0.11, height - 0.17, 0.022], 0.03, finish);
    }
    m.block([left, 0.0, 0.0], [right, 0.14, 0.04], Finish::WALNUT);
}

fn window(m: &mut Model, wall: Finish) {
    let arch = |t: f32, radius: f32, z: f32| (radius * Vec2::from_angle(PI * t) + SPRING * Vec2::Y).extend(z);
    let bars = Finish::matt(0x1d3531);
    for [a, b] in (0..24).map(|i| [i as f32 / 24.0, (i + 1) as f32 / 24.0]) {
        let (p, q) = (arch(a, ARCH, 0.0), arch(b, ARCH, 0.0));
        m.quad([p, q, q.with_y(HEIGHT), p.with_y(HEIGHT)], wall);
        m.quad([p, q, q.with_z(-WALL), p.with_z(-WALL)], wall);
    }
    m.bend(24, 0.06, bars, |t| arch(t, ARCH, -0.15));
    m.bend(16, 0.02, bars, |t| arch(t, 0.4, -0.15));
    for t in [0.25, 0.5, 0.75] {
        m.rod(arch(t, 0.4, -0.15).into(), arch(t, ARCH, -0.15).into(), 0.018, bars);
    }
    for (x, half) in [(-ARCH, 0.055), (-0.4, 0.016), (0.0, 0.03), (0.4, 0.016), (ARCH, 0.055)] {
        m.block([x - half, SILL, -0.175], [x + half, SPRING, -0.125], bars);
    }
    for (y, half) in [(SILL, 0.08), (1.37, 0.015), (1.83, 0.015), (SPRING, 0.04)] {
        m.block([-ARCH, y - half, -0.18], [ARCH, y + half, -0.12], bars);
    }
    for x in [-ARCH, 0.0] {
        m.daylight([x, SILL, -0.11], ARCH, 1.05, vec3(3.0, 3.3, 3.7));
        m.daylight([x, SILL + 1.05, -0.11], ARCH, 1.05, vec3(4.0, 5.0, 6.6));
    }
}

/// Towards −z: the counter, with shelves behind it.
fn bar_wall(m: &mut Model, random: &mut Random) {
    wall(m, &[-2.45], Finish::plaster(0xe3cda4));
    m.block([-1.1, SILL, 0.0], [3.3, 2.55, 0.02], Finish::TILES);
    m.block([-1.1, 0.0, 0.0], [3.3, 0.95, 0.42], Finish::WALNUT);
    m.block([-1.2, 2.55, 0.0], [3.4, 2.95, 0.3], Finish::GREEN_PAINT);
    m.block([-1.25, 2.95, 0.0], [3.45, 3.0, 0.36], Finish::WALNUT);
    m.sign([1.1, 2.75, 0.305], "MIRRORBALL", 0.17, Finish::new(0xf0c870, Sheen::Glow(0.8)));
    for x in [-1.1, 0.4, 1.8, 3.3] {
        m.block([x - 0.04, 0.95, 0.0], [x + 0.04, 2.55, 0.27], Finish::WALNUT);
    }
    for (left, right) in [(-1.1, 0.4), (1.8, 3.3)] {
        for (shelf, y) in [1.3, 1.68, 2.1].into_iter().enumerate() {
            m.block([left, y - 0.035, 0.0], [right, y, 0.25], Finish::OAK);
            let mut x = left + 0.14;
            while x < right - 0.1 {
                let glaze = Finish::glossy(random.pick(&[0xf2eee4, 0x2f7a72, 0xd9a038, 0xb03a2a]));
                m.at([x, y, 0.15], 0.0, |m| match (shelf, left < 0.0) {
                    (0, true) => things::jar(m, glaze),
                    (0, false) => things::cup(m, glaze),
                    _ => things::bottle(m, random),
                });
                x += if shelf == 0 { 0.175 } else { random.range(0.095, 0.135) };
            }
        }
    }
    m.at([1.1, 1.98, 0.02], 0.0, menu);
    m.at([-1.0, 3.0, 0.24], 0.0, |m| things::ivy(m, 0.9, random));
    m.at([3.2, 3.0, 0.24], 0.0, |m| things::ivy(m, 0.7, random));
    m.at([-2.0, SILL + 0.025, -0.02], 0.0, |m| things::ivy(m, 0.3, random));
    m.at([0.0, 0.0, 1.4], 0.0, |m| counter(m, random));
}

fn menu(m: &mut Model) {
    let chalk = Finish::matt(0xf0ece0);
    m.block([-0.55, -0.45, 0.0], [0.55, 0.45, 0.02], Finish::matt(0x262c2c));
    frame(m, [-0.55, -0.45, 0.55, 0.45], 0.04, 0.04, Finish::OAK);
    m.sign([0.0, 0.3, 0.022], "MENU", 0.13, Finish::matt(0xf0cf70));
    for (line, text) in ["ESPRESSO  2", "MOCHA  4", "TEA  3", "CAKE  5"].into_iter().enumerate() {
        m.sign([0.0, 0.1 - 0.145 * line as f32, 0.022], text, 0.08, chalk);
    }
}

fn counter(m: &mut Model, random: &mut Random) {
    m.block([-0.95, 0.0, -0.5], [3.25, 0.98, 0.0], Finish::GREEN_PAINT);
    panels(m, -0.95, 3.25, 0.98, Finish::GREEN_PAINT);
    m.cushion([-1.02, 0.93, -0.55], [3.32, 0.99, 0.07], 0.02, Finish::OAK);
    m.cushion([-1.06, 0.985, -0.58], [3.36, 1.03, 0.12], 0.018, Finish::MARBLE);
    m.rod([-0.95, 0.2, 0.16], [3.25, 0.2, 0.16], 0.02, Finish::BRASS);
    for x in [-0.45, 0.45, 1.35, 2.25] {
        m.rod([x + 0.45, 0.2, 0.16], [x + 0.45, 0.1, 0.0], 0.014, Finish::BRASS);
        m.at([x, 0.0, random.range(0.42, 0.52)], 0.0, things::stool);
    }
    m.at([1.85, 1.03, -0.25], 0.0, things::espresso_machine);
    m.at([-0.7, 1.03, -0.15], 0.0, |m| things::cake(m, 0xe890a0));
    m.at([0.95, 1.03, -0.2], 0.0, |m| things::cake(m, 0x4a2814));
    m.at([0.35, 1.03, 0.0], 30.0, |m| things::cup(m, Finish::CHINA));
    m.lathe([-0.15, 1.03, -0.2], &[[0.06, 0.0], [0.13, 0.03], [0.17, 0.09], [0.0, 0.04]], Finish::glossy(0x2a5c9a));
    for i in 0..7 {
        let at = if i < 6 { 0.085 * Vec2::from_angle(PI / 3.0 * i as f32).extend(0.0) } else { 0.06 * Vec3::Z };
        m.ball([at.x - 0.15, 1.13 + at.z, at.y - 0.2], 0.042, Finish::matt(0xf08c1c));
    }
}

/// Towards +x: bare brick, with a clock and a bookcase between two windows on the park.
fn brick_wall(m: &mut Model, random: &mut Random) {
    wall(m, &[-1.3, 2.2], Finish::BRICK);
    m.at([0.45, 2.65, 0.0], 0.0, things::clock);
    m.block([-0.1, 0.0, 0.0], [1.0, 1.95, 0.07], Finish::WALNUT);
    frame(m, [-0.1, 0.1, 1.0, 1.95], 0.05, 0.33, Finish::OAK);
    for y in [0.13, 0.5, 0.87, 1.24, 1.61] {
        m.block([-0.1, y - 0.03, 0.0], [1.0, y, 0.32], Finish::OAK);
        let (mut x, end) = (-0.09, random.range(0.65, 0.95));
        while x < end {
            let cloth = Finish::matt(random.pick(&[0x8a2a24, 0x24466e, 0xd8c8a0, 0x2f5c44, 0xc08a30, 0x40302a]));
            let (width, height) = (random.range(0.03, 0.06), random.range(0.2, 0.3));
            m.block([x, y, 0.08], [x + width - 0.004, y + height, random.range(0.25, 0.29)], cloth);
            x += width;
        }
    }
    m.at([0.85, 2.0, 0.2], 0.0, |m| things::ivy(m, 0.6, random));
    m.at([-3.1, 2.0, 0.0], 0.0, |m| things::picture(m, [0.3, 0.4], Finish::POSTER, Finish::IRON));
}

/// Towards +z: three windows on the street.
fn street_wall(m: &mut Model, random: &mut Random) {
    wall(m, &[-2.45, 0.0, 2.45], Finish::plaster(0xe8dcc4));
    for x in [-1.225, 1.225] {
        m.at([x, 1.95, 0.0], 0.0, things::sconce);
    }
    m.at([0.55, SILL + 0.025, -0.02], 0.0, |m| things::ivy(m, 0.4, random));
    m.at([-2.8, SILL + 0.025, -0.02], 0.0, |m| things::ivy(m, 0.2, random));
}

/// Towards −x: pictures over a leather bench.
fn picture_wall(m: &mut Model, random: &mut Random) {
    wall(m, &[], Finish::plaster(0xd6a462));
    let leather = Finish::new(0x8f2822, Sheen::Satin);
    m.block([-2.2, 0.0, 0.0], [2.2, 0.34, 0.58], Finish::WALNUT);
    m.cushion([-2.25, 1.02, 0.0], [2.25, 1.08, 0.2], 0.02, Finish::WALNUT);
    (0..4)
        .for_each(|i| m.cushion([1.1 * i as f32 - 2.2, 0.33, 0.1], [1.1 * i as f32 - 1.1, 0.47, 0.66], 0.05, leather));
    (0..20).for_each(|i| {
        m.cushion([0.22 * i as f32 - 2.2, 0.45, 0.04], [0.22 * i as f32 - 1.98, 1.02, 0.22], 0.06, leather)
    });
    m.at([0.0, 2.05, 0.0], 0.0, |m| things::picture(m, [0.55, 0.5], Finish::SAILING, Finish::WALNUT));
    m.at([-1.9, 2.0, 0.0], 0.0, |m| things::picture(m, [0.32, 0.4], Finish::POPPIES, Finish::IRON));
    m.facing([1.9, 2.0, 0.0], |m| {
        m.drum([0.0; 3], 0.42, 0.03, Finish::STEEL);
        m.hoop([0.0, 0.03, 0.0], 0.43, 0.035, Finish::BRASS);
    });
    for x in [-1.08, 1.05] {
        m.at([x, 2.0, 0.0], 0.0, things::sconce);
    }
    m.block([-3.5, 2.5, 0.0], [-2.7, 2.54, 0.24], Finish::OAK);
    m.at([-3.0, 2.54, 0.14], 0.0, |m| things::ivy(m, 0.8, random));
}
