//! The shape of the mountains, held on a polar grid round the eye so that its cells look equally large.

use std::f32::consts::TAU;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, vec2};
use rayon::prelude::*;

use super::{EYE, SUN};
use crate::draw::{ramp, smooth_min};
use crate::noise::{Random, fractal, noise};
use crate::raster::Raster;

/// Ring radii are `CORE` · sinh(k), out to `RANGE`.
const CORE: f32 = 1.0;
const RANGE: f32 = 48.0;

/// The mountains without their gullies.
fn massif(p: Vec2) -> f32 {
    let warped = p + 0.75 * vec2(noise(p * 0.21 + 3.3, 1), noise(p * 0.21 + 7.7, 2));
    let ridge = |scale: f32, seed| 1.0 - noise(warped * scale + 0.4, seed).hypot(0.05);
    let ridges = 0.72 * ridge(0.15, 14).powi(2) + 0.28 * ridge(0.37, 5).powi(2);

    // The main valley winds along z, and another joins it from +x.
    let main = (p.x - 0.75 * (0.52 * p.y + 0.1).sin() - 0.05 * p.y).abs() + 2.4 * ramp(7.0, 16.0, (p.y + 1.0).abs());
    let side = (p.y - 0.9 - 0.7 * (0.5 * p.x).sin()).abs() + 0.25 + 3.0 * ramp(0.0, -3.0, p.x) + 0.05 * p.x.abs();
    let from_floor = smooth_min(main, side, 0.6) + 0.42 * fractal(p * 0.55, 3, 9);
    let rise = 1.0 - (-(from_floor / 2.5).max(0.0).powf(1.45)).exp();

    let peak = |at: Vec2, height: f32, radius: f32| height * (-warped.distance(at) / radius).exp();
    let peaks = peak(vec2(-3.6, -13.0), 2.3, 2.2)
        + peak(vec2(4.6, -16.0), 2.3, 2.4)
        + peak(vec2(-8.0, 7.0), 2.4, 2.3)
        + peak(vec2(1.5, 13.0), 2.2, 2.4);
    rise * (0.3 + ridges * (1.15 + 0.8 * ramp(4.0, 22.0, p.length())) + peaks) - 0.075
}

/// Stripes that run downhill, blended from cell to cell: their height and its gradient.
fn gullies(p: Vec2, downhill: Vec2, seed: u32) -> (f32, Vec2) {
    let across = downhill.perp();
    let (mut wave, mut total) = (Vec2::ZERO, 1e-6);
    for i in 0..9 {
        let cell = p.floor().as_ivec2() + IVec2::new(i % 3 - 1, i / 3 - 1);
        let offset = p - cell.as_vec2() - 0.25 - 0.5 * Random::at(cell, seed).square();
        let weight = (1.0 - offset.length_squared() / 1.56).max(0.0).powi(3);
        if weight > 0.0 {
            wave += weight * Vec2::from_angle(0.5 * TAU * 1.5 * offset.dot(across));
            total += weight;
        }
    }
    // Folding the cosine into a triangle wave sharpens both crest and bed.
    let (phase, strength) = (wave.to_angle(), wave.length() / total);
    (strength * (0.5 - phase.abs() / (0.5 * TAU)), -1.5 * strength * (1.5 * phase.sin()).clamp(-1.0, 1.0) * across)
}

/// The height, and how far the gullies have raised it to a crest or sunk it to a bed.
fn eroded(p: Vec2, cell: f32) -> Vec2 {
    let base = massif(p);
    let mut slope = (vec2(massif(p + vec2(0.22, 0.0)), massif(p + vec2(0.0, 0.22))) - base) / 0.22;
    let depth = (0.1 + 0.2 * ramp(-0.05, 0.5, base) + 0.04 * ramp(0.7, 1.5, base)) * ramp(-0.12, 0.0, base);
    let (mut height, mut crest, mut size) = (base, 0.0, 1.15);
    for octave in 0..7 {
        let strength = depth * ramp(2.0 * cell, 5.0 * cell, size) * 0.94f32.powi(octave);
        if strength == 0.0 {
            break;
        }
        let (rise, gradient) = gullies(p / size, slope / slope.length().hypot(0.3), 40 + octave as u32);
        height += strength * size * rise;
        crest += strength * rise;
        slope += 0.8 * strength * gradient;
        size *= 0.47;
    }
    let crags = (0.05 * ramp(0.1, 0.6, base) + 0.1 * ramp(0.9, 2.2, base)) * (0.25 - fractal(p * 1.9, 5, 48).abs());
    vec2(height + crags, crest)
}

pub struct Terrain {
    /// Height and crest, one row for each bearing.
    grid: Raster<Vec2>,
    /// For each cell, the steepest slope from the eye to any ground up to it.
    skyline: Vec<f32>,
    radii: Vec<f32>,
    rings_per_k: f32,
    /// How much sun the mist gets.
    low_sun: Raster<f32>,
}

impl Terrain {
    pub fn new(bearings: usize) -> Self {
        let rings = bearings / 2;
        let rings_per_k = (rings - 1) as f32 / (RANGE / CORE).asinh();
        let radii: Vec<f32> = (0..rings).map(|ring| CORE * (ring as f32 / rings_per_k).sinh()).collect();
        let grid = Raster::new(rings, bearings, |ring, bearing| {
            let p = radii[ring] * Vec2::from_angle(TAU * bearing as f32 / bearings as f32);
            eroded(p, radii[ring].hypot(CORE) / rings_per_k)
        });
        let climb = |row: &[Vec2]| -> Vec<f32> {
            let mut steepest = f32::MIN;
            let step = |(ground, radius): (&Vec2, &f32)| {
                steepest = steepest.max((ground.x.max(0.0) - EYE.y) / radius);
                steepest
            };
            row.iter().zip(&radii).map(step).collect()
        };
        let skyline = grid.values.par_chunks(rings).flat_map_iter(climb).collect();
        let mut terrain = Self { grid, skyline, radii, rings_per_k, low_sun: Raster::new(0, 0, |_, _| 0.0) };
        terrain.low_sun = Raster::new(512, 512, |x, z| {
            terrain.sunshine(Vec3::new(x as f32 / 16.0 - 16.0, 0.3, z as f32 / 16.0 - 16.0), 0.25)
        });
        terrain
    }

    /// The two rows either side of a bearing, and how far it lies between them.
    fn rows(&self, p: Vec2) -> (usize, usize, f32) {
        let at = (p.to_angle() / TAU + 1.0) * self.grid.height as f32;
        (at as usize % self.grid.height, (at as usize + 1) % self.grid.height, at.fract())
    }

    fn ring(&self, radius: f32) -> f32 {
        let x = radius / CORE;
        ((x + (x * x + 1.0).sqrt()).ln() * self.rings_per_k).min(self.grid.width as f32 - 1.01)
    }

    /// The height and crest at a place on the map.
    pub fn ground(&self, p: Vec2) -> Vec2 {
        let ((a, b, between), ring) = (self.rows(p), self.ring(p.length()));
        let at = |ring| self.grid.at(ring, a).lerp(self.grid.at(ring, b), between);
        at(ring as usize).lerp(at(ring as usize + 1), ring.fract())
    }

    /// The width of the grid's cells near `p`.
    pub fn cell(&self, p: Vec2) -> f32 {
        p.length().hypot(CORE) / self.rings_per_k
    }

    pub fn normal(&self, p: Vec2, step: f32) -> Vec3 {
        let fall = |way: Vec2| self.ground(p - step * way).x - self.ground(p + step * way).x;
        Vec3::new(fall(Vec2::X), 2.0 * step, fall(Vec2::Y)).normalize()
    }

    /// The distance from the eye to the ground or the lake.
    pub fn seen_from_eye(&self, direction: Vec3) -> Option<f32> {
        let to_lake = -EYE.y / direction.y;
        if direction.y < -0.999 {
            return Some(to_lake * (1.0 - self.ground(to_lake * direction.xz()).x.max(0.0) / EYE.y));
        }
        let (a, b, _) = self.rows(direction.xz());
        let slope = direction.y / direction.xz().length();
        let first = |row| self.skyline[row * self.grid.width..][..self.grid.width].partition_point(|&s| s < slope);
        self.walk(EYE, direction, first(a).min(first(b)).max(1) - 1, 1)
    }

    /// The distance to the ground along a ray that the lake has mirrored.
    pub fn seen_from_lake(&self, p: Vec3, direction: Vec3) -> Option<f32> {
        (direction.y < 0.6).then(|| self.walk(p, direction, self.ring(p.xz().length()) as usize + 1, 4))?
    }

    /// Follows a ray that heads straight away from the eye on the map, ring by ring.
    fn walk(&self, from: Vec3, direction: Vec3, start: usize, stride: usize) -> Option<f32> {
        let (a, b, between) = self.rows(direction.xz());
        let (origin, speed) = (from.xz().length(), direction.xz().length());
        let mut last = (0.0, 1e-6);
        for ring in (start..self.grid.width).step_by(stride) {
            let t = (self.radii[ring] - origin) / speed;
            let y = from.y + t * direction.y;
            let clearance = y - self.grid.at(ring, a).lerp(self.grid.at(ring, b), between).x.max(0.0);
            if clearance < 0.0 {
                return Some(last.0 + (t - last.0) * last.1 / (last.1 - clearance));
            } else if y > 4.5 {
                break;
            }
            last = (t, clearance);
        }
        None
    }

    /// How much of the sun the mountains let through to `p`. `softness` is the penumbra's width in radians.
    pub fn sunshine(&self, p: Vec3, softness: f32) -> f32 {
        let (mut t, mut least) = (2.0 * self.cell(p.xz()), 1.0f32);
        while t < 5.0 && least > -softness {
            let q = p + t * SUN;
            least = least.min((q.y - self.ground(q.xz()).x) / t);
            t = 1.22 * t + 0.004;
        }
        ramp(-softness, softness, least)
    }

    pub fn sun_on_mist(&self, p: Vec2) -> f32 {
        let at = (16.0 * (p + 16.0)).clamp(Vec2::ZERO, Vec2::splat(510.9));
        let (x, z, f) = (at.x as usize, at.y as usize, at.fract());
        let row = |z| self.low_sun.at(x, z) * (1.0 - f.x) + self.low_sun.at(x + 1, z) * f.x;
        (row(z) * (1.0 - f.y) + row(z + 1) * f.y).max(ramp(11.0, 15.0, p.length()))
    }
}
