//! Seeded randomness and smooth noise.

use glam::{IVec2, Vec2, Vec3};

fn scramble(mut x: u32) -> u32 {
    x = (x ^ (x >> 16)).wrapping_mul(0x7feb_352d);
    x = (x ^ (x >> 15)).wrapping_mul(0x846c_a68b);
    x ^ (x >> 16)
}

/// A stream of random numbers.
pub struct Random(u32);

impl Random {
    pub fn new(seed: u32) -> Self {
        Self(scramble(seed))
    }

    /// The stream that belongs to one cell of a grid.
    #[inline]
    pub fn at(cell: IVec2, seed: u32) -> Self {
        let mixed = cell.wrapping_mul(IVec2::new(0x2545_f491, 0x6c8e_9cf5));
        Self::new((mixed.x ^ mixed.y.rotate_left(13)) as u32 ^ seed.wrapping_mul(0x9e37_79b9))
    }

    /// From 0 to 1.
    #[inline]
    pub fn unit(&mut self) -> f32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9);
        (scramble(self.0) >> 8) as f32 / 16_777_216.0
    }

    pub fn range(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }

    #[inline]
    pub fn square(&mut self) -> Vec2 {
        Vec2::new(self.unit(), self.unit())
    }

    pub fn direction(&mut self) -> Vec3 {
        let y = self.range(-1.0, 1.0);
        let round = Vec2::from_angle(self.range(0.0, std::f32::consts::TAU)) * (1.0 - y * y).sqrt();
        Vec3::new(round.x, y, round.y)
    }

    pub fn pick<T: Copy>(&mut self, from: &[T]) -> T {
        from[(self.unit() * from.len() as f32) as usize]
    }
}

/// Gradient noise from about −1 to 1. `wrap` names the cells, and so can make it repeat.
#[inline]
fn gradient_noise(p: Vec2, seed: u32, wrap: impl Fn(IVec2) -> IVec2) -> f32 {
    let (cell, f) = (p.floor().as_ivec2(), p - p.floor());
    let corner = |x, y| {
        let offset = IVec2::new(x, y);
        let bits = Random::at(wrap(cell + offset), seed).0;
        (Vec2::new((bits & 0xffff) as f32, (bits >> 16) as f32) / 16384.0 - 2.0).dot(f - offset.as_vec2())
    };
    let w = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
    let row = |y| corner(0, y) * (1.0 - w.x) + corner(1, y) * w.x;
    row(0) * (1.0 - w.y) + row(1) * w.y
}

#[inline]
pub fn noise(p: Vec2, seed: u32) -> f32 {
    gradient_noise(p, seed, |cell| cell)
}

/// Octaves of noise, each twice as fine and half as strong.
pub fn fractal(mut p: Vec2, octaves: u32, seed: u32) -> f32 {
    let (mut sum, mut weight) = (0.0, 0.6);
    for octave in 0..octaves {
        sum += weight * noise(p, seed + 31 * octave);
        (p, weight) = (Vec2::new(1.6, 1.2).rotate(p) + 0.37, 0.5 * weight);
    }
    sum
}

/// Octaves of noise that repeat outside the unit square. The first has `cells` across it.
pub fn tiling(uv: Vec2, cells: impl Into<IVec2>, octaves: u32, seed: u32) -> f32 {
    let (mut sum, mut weight, mut cells) = (0.0, 0.6, cells.into());
    for octave in 0..octaves {
        let p = uv * cells.as_vec2() + 0.37 * (octave + 1) as f32;
        sum += weight * gradient_noise(p, seed + 31 * octave, |cell| cell.rem_euclid(cells));
        (cells, weight) = (2 * cells, 0.58 * weight);
    }
    sum
}

/// The points scattered near `p`, one to a unit cell and repeating after `period` cells: the way to each, and its
/// own random numbers.
pub fn scatter(p: Vec2, period: i32, jitter: f32, seed: u32) -> [(Vec2, Random); 25] {
    std::array::from_fn(|i| {
        let cell = p.floor().as_ivec2() + IVec2::new(i as i32 % 5 - 2, i as i32 / 5 - 2);
        let mut random = Random::at(cell.rem_euclid(IVec2::splat(period)), seed);
        (cell.as_vec2() + 0.5 + jitter * (random.square() - 0.5) - p, random)
    })
}
