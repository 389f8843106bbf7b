//! A cloudy sky over foggy mountains (Cg Fig. 7-1). Lengths are in kilometres, and the lake is at y = 0.

mod air;
mod clouds;
mod ground;
mod terrain;
mod volume;

use glam::{Vec3, Vec3Swizzles};

use crate::draw::{ramp, shoulder};
use crate::noise::{fractal, noise};
use crate::raster::{Face, Raster, adaptive};
use clouds::Clouds;
use terrain::Terrain;

const EYE: Vec3 = Vec3::new(0.0, 1.15, 0.0);

/// The unit vector along (0.55, 0.5, 0.67).
const SUN: Vec3 = Vec3::new(0.549_616, 0.499_650, 0.669_532);
const SUNLIGHT: Vec3 = Vec3::new(1.0, 0.86, 0.68);

pub fn faces() -> [Raster<Vec3>; 6] {
    let world = World::new(4096);
    Face::ALL.map(|face| adaptive(1024, 2, 0.03, |st| world.radiance(face.direction(st))))
}

pub struct World {
    terrain: Terrain,
    clouds: Clouds,
}

impl World {
    /// The ground is sampled along `bearings` lines from the eye.
    pub fn new(bearings: usize) -> Self {
        Self { terrain: Terrain::new(bearings), clouds: Clouds::new() }
    }

    pub fn radiance(&self, direction: Vec3) -> Vec3 {
        let hit = self.terrain.seen_from_eye(direction);
        let behind = match hit {
            Some(distance) if (EYE + distance * direction).y <= 0.0005 => self.lake(direction, distance),
            _ => self.behind_clouds(EYE, direction, hit),
        };
        let reach = hit.unwrap_or(f32::INFINITY);
        let misty = air::mist(self, direction, reach.min(60.0)).over(behind);
        let clouds = self.clouds.march(EYE, direction, reach);
        let sun = if hit.is_none() { clouds.clear.powi(3) * air::sun(direction) } else { Vec3::ZERO };
        shoulder(clouds.over(misty)) + sun
    }

    fn behind_clouds(&self, from: Vec3, direction: Vec3, hit: Option<f32>) -> Vec3 {
        let Some(distance) = hit else { return air::sky(direction) };
        let color = ground::shade(&self.terrain, &self.clouds, from + distance * direction);
        air::haze(color, from, direction, distance)
    }

    fn lake(&self, direction: Vec3, distance: f32) -> Vec3 {
        let p = EYE + distance * direction;
        let breeze = ramp(-0.1, 0.5, fractal(p.xz() * glam::vec2(0.9, 2.6), 4, 70));
        let ripple = (0.003 + 0.012 * breeze) * noise(p.xz() * glam::vec2(30.0, 70.0), 71);
        let up = Vec3::new(direction.x, ripple - direction.y, direction.z).normalize();
        let hit = self.terrain.seen_from_lake(p, up);
        let mirrored = self.clouds.march(p, up, hit.unwrap_or(f32::INFINITY)).over(self.behind_clouds(p, up, hit));
        let mirrored = mirrored.lerp(air::sky(up), 0.2 + 0.4 * breeze);
        // More mirror than water's Fresnel term gives, since the clouds have lost their true brightness.
        let mirror = 0.075 + 0.8 * (1.0 - up.y).powi(3);
        air::haze(ground::water(&self.terrain, p).lerp(mirrored, mirror), EYE, direction, distance)
    }
}

/// Something half clear, gathered from front to back.
#[derive(Clone, Copy)]
struct Veil {
    light: Vec3,
    clear: f32,
}

impl Veil {
    const NONE: Self = Self { light: Vec3::ZERO, clear: 1.0 };

    fn add(&mut self, color: Vec3, optical_depth: f32) {
        let stopped = self.clear * (1.0 - (-optical_depth).exp());
        self.light += stopped * color;
        self.clear -= stopped;
    }

    fn over(self, behind: Vec3) -> Vec3 {
        self.light + self.clear * behind
    }
}
