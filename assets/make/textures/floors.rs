//! Mosaic, parquet and marble.

use glam::{IVec2, Vec2, Vec3, vec2};

use crate::draw::{Paint, gradient, hex, leaf, ramp, rectangle, sector, turn};
use crate::noise::{Random, tiling};

pub fn checker(uv: Vec2) -> Vec3 {
    hex(if (8.0 * uv).as_ivec2().element_sum() % 2 == 0 { 0x3d566e } else { 0xe9e2d0 })
}

fn aqua(random: &mut Random) -> Vec3 {
    gradient(&[0x2b8fb5, 0x45b0c8, 0x62c4d2, 0x7dd2d8, 0xb0e4e2], 0.5 * (random.unit() + random.unit()))
}

/// One glazed piece in its grout. `p` runs from −½ to ½ across it.
fn tessera(p: Vec2, glaze: Vec3) -> Vec3 {
    let edge = rectangle(p, Vec2::splat(0.455), 0.09);
    if edge < 0.0 { glaze } else { hex(0xcfdcd8) }
}

pub fn tiles(uv: Vec2) -> Vec3 {
    let at = 16.0 * uv;
    tessera(at.fract() - 0.5, aqua(&mut Random::at(at.as_ivec2(), 2)))
}

/// The mosaic inside a key-pattern border, round a medallion with a fish that swims to the right.
pub fn pool_floor(uv: Vec2) -> Vec3 {
    const KEY: [&[u8; 6]; 5] = [b"#####.", b"#...#.", b"#.###.", b"#.#...", b"#.####"];
    const PIECES: i32 = 64;
    let (navy, white) = (hex(0x17477f), hex(0xeef2e8));
    let at = PIECES as f32 * uv;
    let (cell, p) = (at.as_ivec2(), at - 0.5 * PIECES as f32);
    if p.length() < 18.0 {
        return medallion(p);
    }
    let mut random = Random::at(cell, 3);
    let far = PIECES - 1 - cell;
    let sides = [(cell.y, cell.x), (far.x, cell.y), (far.y, far.x), (cell.x, far.y)];
    let (depth, along) = sides.into_iter().min().unwrap_or_default();
    let glaze = match depth {
        0 | 8 => navy,
        1 | 7 => white,
        2..7 if !(7..PIECES - 7).contains(&along) => hex(0xe0a838),
        2..7 if along == 7 || along == PIECES - 8 => white,
        2..7 if KEY[depth as usize - 2][(along as usize + 4) % 6] == b'#' => navy,
        2..7 => white,
        _ => aqua(&mut random),
    };
    tessera(at.fract() - 0.5, glaze * random.range(0.85, 1.05))
}

/// Pieces laid in rings. `p` is in pieces from the centre.
fn medallion(p: Vec2) -> Vec3 {
    let ring = (p.length() / 0.75).floor();
    let count = (std::f32::consts::TAU * (ring + 0.5)).round();
    let round = count * (p.to_angle() / std::f32::consts::TAU + 0.5);
    let mut random = Random::at(IVec2::new(ring as i32, round as i32), 4);
    let (navy, white, gold, coral) = (hex(0x17477f), hex(0xeef2e8), hex(0xf0b840), hex(0xe06838));
    let mut glaze = match ring as u32 {
        23 | 18 => navy,
        19..23 if sector(p, 24).y.abs() < 0.66 * (17.25 - p.length()) => gold,
        19..23 => white,
        _ => navy.lerp(hex(0x2878b0), random.unit()),
    };
    let fish = turn(p, 0.25);
    let fish = fish + vec2(0.0, 0.014 * fish.x * fish.x - 0.3);
    for (root, angle, length) in [(-5.5, 2.5, 7.0), (-5.5, -2.5, 7.0), (3.0, 2.2, 9.0), (3.0, -2.25, 8.0)] {
        glaze.fill(leaf(turn(fish - vec2(root, 0.0), angle), length, 1.7), gold);
    }
    let stripe = (fish.x + 0.07 * fish.y * fish.y + 40.0) % 4.0 < 1.2 && fish.x < 6.0;
    glaze.fill(leaf(fish + vec2(7.5, 0.0), 19.0, 4.3), if stripe { white } else { coral });
    glaze.fill(fish.distance(vec2(7.6, 0.7)) - 1.0, white);
    glaze.fill(fish.distance(vec2(7.7, 0.7)) - 0.55, 0.2 * navy);
    tessera(vec2(round.fract(), (p.length() / 0.75).fract()) - 0.5, glaze * random.range(0.85, 1.05))
}

/// Oak herringbone. On a diagonal lattice of unit cells, each block is five cells long.
pub fn wood(uv: Vec2) -> Vec3 {
    const LENGTH: i32 = 5;
    let at = 2.0 * LENGTH as f32 * vec2(uv.x + uv.y, uv.y - uv.x);
    let cell = at.floor().as_ivec2();
    let step = (cell.x - cell.y).rem_euclid(2 * LENGTH);
    let (first, along) = if step < LENGTH {
        (cell - step * IVec2::X, Vec2::X)
    } else {
        (cell - (2 * LENGTH - 1 - step) * IVec2::Y, Vec2::Y)
    };
    let offset = at - first.as_vec2();
    let p = vec2(offset.dot(along), offset.dot(1.0 - along));
    let name = IVec2::new(first.x - first.y, first.x + first.y).rem_euclid(IVec2::splat(4 * LENGTH));
    let mut random = Random::at(name, 5);
    let own = p / 16.0 + random.square();
    let rings = (random.range(14.0, 30.0) * (p.y + 0.55 * tiling(own, [4, 12], 2, 6))).sin();
    let fibre = tiling(own, [10, 170], 2, 7);
    let tone = random.range(0.25, 0.8) + 0.07 * rings + 0.17 * fibre + 0.18 * tiling(own, [5, 20], 2, 8);
    let edge = rectangle(p - vec2(0.5 * LENGTH as f32, 0.5), vec2(0.5 * LENGTH as f32, 0.5), 0.0);
    gradient(&[0x6e4222, 0x9a6434, 0xb9844a, 0xd2a468], tone) * (0.35 + 0.65 * ramp(0.0, -0.04, edge))
}

/// Four slabs by four, of white and of black marble.
pub fn marble(uv: Vec2) -> Vec3 {
    let cell = (4.0 * uv).as_ivec2();
    let mut random = Random::at(cell, 9);
    let own = turn(uv, random.range(0.0, 6.3)) + random.square();
    let vein = |cells: [i32; 2], width: f32, seed| {
        let line = tiling(own + 0.03 * tiling(own, [9; 2], 5, seed + 1), cells, 4, seed).abs();
        (0.75 * (-line / width).exp() + 0.25 * (-line / (7.0 * width)).exp())
            * ramp(-0.5, 0.5, tiling(own, [5; 2], 2, seed + 2))
    };
    let (veins, cloud) = (vein([2, 6], 0.025, 10) + 0.45 * vein([7, 13], 0.025, 20), tiling(own, [8; 2], 5, 30));
    let color = if cell.element_sum() % 2 == 0 {
        (hex(0x1d2426) * (1.0 + 0.6 * cloud)).lerp(hex(0xb8b4a0), 0.7 * veins * veins)
    } else {
        (hex(0xece8e0) * (1.0 + 0.06 * cloud)).lerp(hex(0x76787e), 0.85 * veins)
    };
    hex(0x6c6860).lerp(color, ramp(-0.002, -0.005, rectangle((4.0 * uv).fract() - 0.5, Vec2::splat(0.5), 0.0)))
}
