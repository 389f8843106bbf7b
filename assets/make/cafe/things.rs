//! Furniture, lamps, crockery and plants. Each stands on the origin of its frame and faces +z.

use std::f32::consts::{PI, TAU};

use glam::{Vec3, vec3};

use super::finish::{Finish, Sheen};
use super::model::Model;
use crate::noise::Random;

/// A bentwood chair with a cane seat.
pub fn chair(m: &mut Model) {
    let wood = Finish::new(0x45240f, Sheen::Satin);
    m.drum([0.0, 0.425, 0.0], 0.205, 0.035, wood);
    m.drum([0.0, 0.45, 0.0], 0.172, 0.014, Finish::matt(0xc9a062));
    m.hoop([0.0, 0.27, 0.0], 0.185, 0.009, wood);
    for (x, z) in [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)] {
        m.bend(4, 0.014, wood, |t| vec3(x * (0.135 + 0.045 * t * t), 0.44 - 0.44 * t, z * (0.135 + 0.055 * t * t)));
    }
    for (width, height) in [(0.2, 0.46), (0.095, 0.37)] {
        m.bend(24, 0.008 + 0.03 * width, wood, |t| {
            let (rise, across) = (1.0 - (2.0 * t - 1.0).abs().powf(2.6), (PI * (0.5 + 1.3 * (t - 0.5))).cos());
            vec3(width * across * (0.76 + 0.34 * rise), 0.44 + height * rise, -0.145 - 0.1 * rise)
        });
    }
}

pub fn stool(m: &mut Model) {
    m.lathe(
        [0.0; 3],
        &[[0.19, 0.0], [0.17, 0.02], [0.04, 0.05], [0.022, 0.1], [0.022, 0.64], [0.17, 0.68]],
        Finish::BRASS,
    );
    m.hoop([0.0, 0.26, 0.0], 0.15, 0.01, Finish::BRASS);
    m.rod([-0.15, 0.26, 0.0], [0.15, 0.26, 0.0], 0.008, Finish::BRASS);
    let seat = [[0.17, 0.0], [0.19, 0.02], [0.19, 0.05], [0.165, 0.078], [0.09, 0.09], [0.0, 0.092]];
    m.lathe([0.0, 0.68, 0.0], &seat, Finish::new(0x9a2c24, Sheen::Satin));
}

/// A marble table, laid, with a chair at each of these bearings.
pub fn table(m: &mut Model, chairs: &[f32], random: &mut Random) {
    let stem = [
        [0.23, 0.0],
        [0.22, 0.02],
        [0.07, 0.06],
        [0.03, 0.14],
        [0.048, 0.2],
        [0.024, 0.28],
        [0.024, 0.66],
        [0.12, 0.72],
    ];
    m.lathe([0.0; 3], &stem, Finish::IRON);
    m.drum([0.0, 0.715, 0.0], 0.385, 0.03, Finish::BRASS);
    m.drum([0.0, 0.735, 0.0], 0.374, 0.015, Finish::MARBLE);
    m.at([0.03, 0.75, -0.02], 0.0, |m| flowers(m, random));
    for &bearing in chairs {
        m.at([0.0; 3], bearing, |m| {
            m.at([0.0, 0.0, -random.range(0.52, 0.66)], random.range(-20.0, 20.0), chair);
            m.at([0.04, 0.75, -0.24], random.range(0.0, 360.0), |m| cup(m, Finish::CHINA));
        });
    }
}

pub fn cup(m: &mut Model, china: Finish) {
    m.lathe([0.0; 3], &[[0.03, 0.0], [0.075, 0.014], [0.0, 0.008]], china);
    m.lathe([0.0; 3], &[[0.022, 0.008], [0.04, 0.03], [0.047, 0.072], [0.042, 0.072], [0.04, 0.06]], china);
    m.lathe([0.0; 3], &[[0.042, 0.062], [0.0, 0.062]], Finish::matt(0x6b3d1c));
    m.bend(5, 0.005, china, |t| vec3(0.04 + 0.028 * (PI * t).sin(), 0.045 + 0.018 * (PI * t).cos(), 0.0));
}

pub fn bottle(m: &mut Model, random: &mut Random) {
    let (r, h) = (random.range(0.034, 0.046), random.range(0.25, 0.35));
    let glass =
        Finish::glossy(random.pick(&[0x1c4a22, 0x8f4a10, 0x5a1418, 0xc98a22, 0x2f6a3a, 0x9fb8ae, 0x1f5580, 0x3a2010]));
    let shoulder = h * random.range(0.5, 0.66);
    m.lathe(
        [0.0; 3],
        &[[r, 0.0], [r, shoulder], [0.8 * r, shoulder + 0.025], [0.015, shoulder + 0.055], [0.012, h]],
        glass,
    );
    let label = Finish::matt(random.pick(&[0xeee4c8, 0xeee4c8, 0xf5f2ea, 0xd9b050, 0xb03a2a]));
    m.lathe([0.0; 3], &[[r + 0.001, 0.25 * shoulder], [r + 0.001, 0.75 * shoulder]], label);
    m.lathe([0.0; 3], &[[0.015, h - 0.04], [0.015, h], [0.0, h]], random.pick(&[Finish::BRASS, Finish::IRON, label]));
}

pub fn jar(m: &mut Model, finish: Finish) {
    m.drum([0.0; 3], 0.062, 0.17, finish);
    m.lathe([0.0; 3], &[[0.065, 0.165], [0.06, 0.19], [0.012, 0.2], [0.016, 0.22], [0.0, 0.225]], Finish::BRASS);
}

pub fn cake(m: &mut Model, icing: u32) {
    m.lathe(
        [0.0; 3],
        &[[0.08, 0.0], [0.02, 0.03], [0.02, 0.09], [0.18, 0.11], [0.18, 0.12], [0.0, 0.12]],
        Finish::CHINA,
    );
    for (layer, color) in [0xc88c48, 0xf5e8cc, 0xc88c48, icing].into_iter().enumerate() {
        m.drum([0.0, 0.12 + 0.027 * layer as f32, 0.0], 0.14, 0.028, Finish::matt(color));
    }
    (0..8).for_each(|i| m.at([0.0; 3], 45.0 * i as f32, |m| m.ball([0.1, 0.24, 0.0], 0.016, Finish::glossy(0xb01820))));
}

pub fn espresso_machine(m: &mut Model) {
    m.cushion([-0.38, 0.05, -0.2], [0.38, 0.42, 0.2], 0.06, Finish::glossy(0xb02a20));
    m.cushion([-0.3, 0.12, 0.1], [0.3, 0.35, 0.215], 0.03, Finish::STEEL);
    m.block([-0.36, 0.0, -0.18], [0.36, 0.06, 0.18], Finish::STEEL);
    for x in [-0.2, 0.0, 0.2] {
        m.at([x, 0.42, 0.08], 0.0, |m| cup(m, Finish::CHINA));
        m.facing([x, 0.25, 0.21], |m| m.drum([0.0; 3], 0.045, 0.015, Finish::BRASS));
        m.facing([x, 0.25, 0.21], |m| m.drum([0.0; 3], 0.035, 0.02, Finish::CHINA));
    }
    let urn = [
        [0.12, 0.0],
        [0.07, 0.05],
        [0.13, 0.1],
        [0.135, 0.14],
        [0.135, 0.42],
        [0.115, 0.49],
        [0.06, 0.54],
        [0.01, 0.56],
    ];
    m.lathe([0.58, 0.0, 0.0], &urn, Finish::COPPER);
    m.ball([0.58, 0.58, 0.0], 0.028, Finish::BRASS);
}

/// A globe that hangs `drop` below the origin.
pub fn pendant(m: &mut Model, drop: f32) {
    m.drum([0.0, -0.03, 0.0], 0.06, 0.03, Finish::BRASS);
    m.rod([0.0; 3], [0.0, -drop, 0.0], 0.007, Finish::IRON);
    m.lathe([0.0, -drop, 0.0], &[[0.085, 0.1], [0.06, 0.14], [0.025, 0.16], [0.015, 0.22]], Finish::BRASS);
    m.globe([0.0, -drop, 0.0], 0.125, 0.42);
}

pub fn chandelier(m: &mut Model) {
    m.lathe(
        [0.0; 3],
        &[[0.0, -0.72], [0.06, -0.66], [0.05, -0.6], [0.014, -0.54], [0.014, -0.08], [0.1, -0.03]],
        Finish::BRASS,
    );
    m.lathe([0.0; 3], &[[0.0, -0.04], [0.2, -0.04], [0.24, -0.02], [0.3, -0.035], [0.34, 0.0]], Finish::matt(0xefe8da));
    m.hoop([0.0, -0.62, 0.0], 0.3, 0.01, Finish::BRASS);
    for arm in 0..5 {
        m.at([0.0; 3], 72.0 * arm as f32, |m| {
            m.bend(8, 0.011, Finish::BRASS, |t| vec3(0.45 * t, -0.62 + 0.06 * (TAU * t).sin(), 0.0));
            m.globe([0.5, -0.6, 0.0], 0.075, 0.13);
        });
    }
}

pub fn sconce(m: &mut Model) {
    m.facing([0.0; 3], |m| m.drum([0.0; 3], 0.06, 0.02, Finish::BRASS));
    m.bend(8, 0.01, Finish::BRASS, |t| vec3(0.0, 0.06 * t - 0.1 * (PI * t).sin(), 0.12 - 0.12 * (PI * t).cos()));
    m.globe([0.0, 0.13, 0.24], 0.08, 0.12);
}

/// A frame round a rectangle of the wall.
pub fn frame(m: &mut Model, [left, low, right, high]: [f32; 4], width: f32, depth: f32, finish: Finish) {
    m.block([left - width, low - width, 0.0], [left, high + width, depth], finish);
    m.block([right, low - width, 0.0], [right + width, high + width, depth], finish);
    m.block([left, low - width, 0.0], [right, low, depth], finish);
    m.block([left, high, 0.0], [right, high + width, depth], finish);
}

pub fn picture(m: &mut Model, [x, y]: [f32; 2], canvas: Finish, surround: Finish) {
    m.block([-x, -y, 0.0], [x, y, 0.02], canvas);
    frame(m, [-x, -y, x, y], 0.06, 0.05, surround);
    frame(m, [-x, -y, x, y].map(|side| 0.97 * side), 0.02, 0.035, Finish::matt(0xd9b868));
}

pub fn clock(m: &mut Model) {
    m.facing([0.0; 3], |m| {
        m.drum([0.0; 3], 0.27, 0.04, Finish::matt(0xf2ead6));
        m.hoop([0.0, 0.04, 0.0], 0.28, 0.028, Finish::WALNUT);
        for hour in 0..12 {
            m.at([0.0; 3], 30.0 * hour as f32, |m| m.rod([0.18, 0.04, 0.0], [0.23, 0.04, 0.0], 0.009, Finish::IRON));
        }
    });
    m.rod([0.0, 0.0, 0.05], [-0.11, 0.075, 0.05], 0.012, Finish::IRON);
    m.rod([0.0, 0.0, 0.05], [0.17, 0.1, 0.05], 0.009, Finish::IRON);
}

pub fn leaf(m: &mut Model, base: Vec3, reach: Vec3, width: f32, random: &mut Random) {
    let side = width * reach.cross(Vec3::Y + 0.6 * random.direction()).normalize();
    let green = Finish::new(random.pick(&[0x2f6428, 0x447c2c, 0x5c9236, 0x3a6e34]), Sheen::Thin);
    m.quad([base, base + 0.4 * reach + side, base + reach, base + 0.4 * reach - side], green);
}

fn flowers(m: &mut Model, random: &mut Random) {
    let vase = Finish::glossy(random.pick(&[0x2a5c9a, 0x2f7a72, 0xe8e2d0]));
    m.lathe([0.0; 3], &[[0.025, 0.0], [0.042, 0.04], [0.035, 0.08], [0.016, 0.12], [0.022, 0.15]], vase);
    let petals = Finish::matt(random.pick(&[0xd83a30, 0xf0b828, 0xe8708a]));
    for _ in 0..6 {
        let (neck, out) = (0.14 * Vec3::Y, 0.065 * random.direction());
        let head = neck + 0.13 * Vec3::Y + out;
        m.rod(neck.into(), head.into(), 0.002, Finish::matt(0x447c2c));
        m.ball(head.into(), 0.019, petals);
        leaf(m, neck, 0.08 * Vec3::Y - out, 0.014, random);
    }
}

pub fn palm(m: &mut Model, height: f32, random: &mut Random) {
    let pot = [[0.15, 0.0], [0.22, 0.15], [0.25, 0.32], [0.23, 0.42], [0.25, 0.46], [0.21, 0.46], [0.0, 0.4]];
    m.lathe([0.0; 3], &pot, Finish::new(random.pick(&[0xb5623a, 0x27608a]), Sheen::Satin));
    for frond in 0..18 {
        let (tall, bearing) = (height * random.range(0.45, 1.0), 137.5 * frond as f32);
        let spread = 0.45 + 0.4 * random.unit();
        let stem = |t: f32| vec3(spread * t * t, 0.4 + tall * (1.9 * t - 0.95 * t.powi(3)), 0.0);
        m.at([0.0; 3], bearing, |m| {
            m.bend(8, 0.005, Finish::matt(0x55802f), stem);
            for i in 0..44 {
                let t = 0.36 + 0.64 * (i / 2) as f32 / 21.0;
                let out =
                    vec3(0.0, -0.3, if i % 2 == 0 { 1.0 } else { -1.0 }) + 0.7 * (stem(t + 0.01) - stem(t)).normalize();
                leaf(m, stem(t), out * (0.08 + 0.13 * (4.4 * (t - 0.3)).sin()), 0.015, random);
            }
        });
    }
}

/// A small pot with stems that trail over its rim.
pub fn ivy(m: &mut Model, fall: f32, random: &mut Random) {
    m.lathe([0.0; 3], &[[0.0, 0.0], [0.07, 0.0], [0.1, 0.15], [0.0, 0.14]], Finish::matt(0xb5623a));
    for _ in 0..16 {
        let (out, fall) = (0.2 * random.direction().with_y(0.0) + 0.06 * Vec3::Z, fall * random.unit().powi(2));
        for t in (0..16).map(|i| i as f32 / 15.0) {
            let at = out * t.sqrt() + Vec3::Y * (0.16 + 0.35 * t - (0.3 + fall) * t * t);
            leaf(m, at, 0.075 * random.direction(), 0.028, random);
        }
    }
}
