//! What the windows look out on: a row of houses, and trees.

use glam::{Vec3, vec3};

use super::finish::{Finish, Sheen};
use super::model::Model;
use super::things::frame;
use crate::draw::repeat;
use crate::noise::Random;

pub fn build(m: &mut Model) {
    let random = &mut Random::new(4);
    m.block([-90.0, -0.3, -90.0], [90.0, -0.12, 90.0], Finish::matt(0x7f9c4c));
    m.block([-40.0, -0.3, -8.0], [8.0, -0.1, 24.0], Finish::matt(0xaaa398));
    let colors = [0xe8c890, 0xd9957a, 0xefe6d2, 0x9fbcc4, 0xe8d28a, 0xcf8f80, 0xe6dcc8];
    for (i, color) in colors.into_iter().enumerate() {
        m.at([6.0 * i as f32 - 20.0, 0.0, 23.0], 180.0, |m| house(m, color, [2, 3, 2, 2, 3][i % 5], random));
    }
    m.at([-15.0, 0.0, -21.0], 20.0, |m| house(m, 0xe8c890, 2, random));
    for (x, z) in
        [(-8.5, 13.0), (4.2, 17.0), (17.0, 8.5), (15.0, -3.5), (19.0, 3.0), (-5.2, -12.0), (22.0, -10.0), (23.0, 14.0)]
    {
        m.at([x, 0.0, z], 0.0, |m| tree(m, random));
    }
    for i in 0..22 {
        let along = 1.7 * i as f32 - 17.0;
        foliage(m, vec3(17.0, 0.5, along), 1.2, 500, random);
        foliage(m, vec3(along - 12.0, 0.4, -16.0), 1.2, 400, random);
    }
}

fn house(m: &mut Model, color: u32, floors: u32, random: &mut Random) {
    let (top, trim) = (2.7 * floors as f32 + 0.6, Finish::matt(0xf5f0e4));
    let shutters = Finish::matt(random.pick(&[0x4a7a6a, 0x5578a0, 0x8a5a44]));
    m.block([-3.0, -0.2, -6.0], [3.0, top, 0.0], Finish::matt(color));
    m.block([-3.05, top - 0.2, 0.0], [3.05, top, 0.3], trim);
    let eaves = [vec3(-3.0, top, 0.3), vec3(3.0, top, 0.3), vec3(3.0, top + 2.0, -2.0), vec3(-3.0, top + 2.0, -2.0)];
    m.quad(eaves, Finish::matt(random.pick(&[0xa85c40, 0x6a707c])));
    m.block([1.5, top, -2.0], [2.2, top + 2.8, -1.4], Finish::matt(0xb07860));
    for (floor, x) in (0..floors).flat_map(|floor| [-1.9, 0.0, 1.9].map(|x| (floor, x))) {
        let (y, half) = if floor == 0 { (0.6, 0.7) } else { (2.7 * floor as f32 + 0.9, 0.38) };
        m.block([x - half, y, 0.0], [x + half, y + 1.5, 0.03], Finish::matt(0x46586a));
        frame(m, [x - half, y, x + half, y + 1.5], 0.08, 0.08, trim);
        m.block([x - 0.03, y, 0.0], [x + 0.03, y + 1.5, 0.06], trim);
        if floor > 0 {
            m.block([x - 0.8, y, 0.0], [x + 0.8, y + 1.5, 0.02], shutters);
        }
    }
    let stripes = |p: Vec3, color| if repeat(p.x, 0.6) > 0.0 { color } else { Vec3::splat(0.85) };
    let awning = Finish::matt(random.pick(&[0xc8443a, 0x3a7a5c, 0x3a649a])).with(stripes);
    m.quad([vec3(-2.8, 2.3, 1.0), vec3(2.8, 2.3, 1.0), vec3(2.8, 3.1, 0.0), vec3(-2.8, 3.1, 0.0)], awning);
}

fn tree(m: &mut Model, random: &mut Random) {
    let bark = Finish::matt(0x6a5844);
    m.lathe([0.0, -0.2, 0.0], &[[0.26, 0.0], [0.17, 0.6], [0.13, 2.8]], bark);
    for _ in 0..16 {
        let clump = vec3(0.0, 4.2, 0.0) + random.direction() * vec3(1.9, 1.6, 1.9);
        m.rod([0.0, 2.4, 0.0], clump.into(), 0.05, bark);
        foliage(m, clump, 0.9, 480, random);
    }
}

fn foliage(m: &mut Model, center: Vec3, radius: f32, leaves: u32, random: &mut Random) {
    for _ in 0..leaves {
        let at = center + radius * random.unit().powf(0.25) * random.direction();
        let (along, across) = random.direction().any_orthonormal_pair();
        let green = Finish::new(random.pick(&[0x4f7c34, 0x6a9638, 0x86a840, 0x3f6a34]), Sheen::Thin);
        m.quad([along, 0.7 * across, -along, -0.7 * across].map(|corner| at + 0.125 * radius * corner), green);
    }
}
