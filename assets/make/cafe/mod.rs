//! A café, ray traced from its middle. Lengths are in metres.

mod bvh;
mod finish;
mod light;
mod model;
mod room;
mod street;
mod things;

use glam::{Vec2, Vec3, Vec3Swizzles, vec3};

use crate::draw::{hex, ramp, shoulder};
use crate::noise::{Random, fractal};
use crate::raster::{Face, Raster, adaptive};
use bvh::Bvh;
use finish::{Finish, Sheen};
use light::{Probes, Soft, SoftLight};
use model::{Light, Model};

const EYE: Vec3 = vec3(0.0, 1.25, 0.0);
const SUN: Vec3 = vec3(0.6, 0.424, 0.678);
const SUNLIGHT: Vec3 = vec3(2.7, 2.2, 1.55);

/// What the sunny patches add to the whole room.
const SUN_BOUNCE: Vec3 = vec3(0.035, 0.035, 0.035);

pub fn faces() -> [Raster<Vec3>; 6] {
    let cafe = Cafe::new();
    Face::ALL.map(|face| cafe.picture(1024, |st| face.direction(st)))
}

pub struct Cafe {
    model: Model,
    bvh: Bvh,
    probes: Probes,
}

/// Where a ray has met a surface.
struct Spot {
    /// Just clear of the surface.
    position: Vec3,
    normal: Vec3,
    local: Vec3,
    finish: Finish,
}

impl Spot {
    fn is_indoors(&self) -> bool {
        self.position.xz().abs().max_element() < room::HALF + room::WALL
    }
}

impl Cafe {
    pub fn new() -> Self {
        let mut model = Model::default();
        room::build(&mut model);
        street::build(&mut model);
        let bvh = Bvh::new(model.triangles.iter().map(|triangle| triangle.corners));
        let mut cafe = Self { model, bvh, probes: Probes::even(Vec3::splat(0.4)) };
        for _ in 0..2 {
            cafe.probes = Probes::bounce(&cafe);
        }
        cafe
    }

    /// A square picture. `view` gives the direction through each point of it.
    pub fn picture(&self, side: usize, view: impl Fn(Vec2) -> Vec3 + Sync) -> Raster<Vec3> {
        let soft = SoftLight::new(self, side / 2, &view);
        adaptive(side, 3, 0.035, |st| {
            let direction = view(st);
            let Some(spot) = self.meet(EYE, direction) else { return shoulder(sky(direction) + self.halo(direction)) };
            let light = soft.at(st, &spot, Soft::rough(self, &spot));
            let color = self.shade(&spot, direction, light, 2) + self.halo(direction);
            if spot.finish.sheen == Finish::OPAL.sheen { color } else { shoulder(color) }
        })
    }

    /// The glare round the lamps.
    fn halo(&self, direction: Vec3) -> Vec3 {
        let glare = |light: &Light| match *light {
            Light::Globe { center, radius, .. } => {
                let (towards, distance) = (center - EYE).normalize_and_length();
                (1.0 + 0.55 * direction.distance_squared(towards) * (distance / radius).powi(2)).powi(-2)
            }
            Light::Pane { .. } => 0.0,
        };
        self.model.lights.iter().map(glare).sum::<f32>() * vec3(0.6, 0.38, 0.16)
    }

    fn meet(&self, from: Vec3, direction: Vec3) -> Option<Spot> {
        let hit = self.bvh.nearest(from, direction)?;
        let triangle = &self.model.triangles[hit.triangle];
        let blend = |[a, b, c]: [Vec3; 3]| a + hit.weights.x * (b - a) + hit.weights.y * (c - a);
        let [a, b, c] = triangle.corners;
        let flat = (b - a).cross(c - a).normalize();
        let flat = -flat * flat.dot(direction).signum();
        let normal = blend(triangle.normals).normalize();
        let (position, normal) = (from + hit.distance * direction + 0.001 * flat, normal * normal.dot(flat).signum());
        Some(Spot { position, normal, local: blend(triangle.local), finish: triangle.finish })
    }

    /// What a reflected ray sees.
    fn glimpse(&self, from: Vec3, direction: Vec3, bounces: u32) -> Vec3 {
        // The street is really far brighter than the picture shows it.
        let daylight = vec3(2.4, 2.6, 2.9);
        let seen = self.meet(from, direction).filter(Spot::is_indoors);
        seen.map_or(daylight, |spot| self.shade(&spot, direction, Soft::rough(self, &spot), bounces))
    }

    fn shade(&self, spot: &Spot, direction: Vec3, soft: Soft, bounces: u32) -> Vec3 {
        let color = (spot.finish.pattern)(spot.local, hex(spot.finish.color));
        if !spot.is_indoors() {
            let lit = color * (vec3(0.95, 1.0, 1.1) * (1.0 + 0.2 * spot.normal.y) + self.sunlight(spot));
            return lit.lerp(vec3(0.9, 0.95, 1.0), 0.1);
        }
        let head_on = -direction.dot(spot.normal).min(0.0);
        let mirrored = || match bounces {
            0 => 0.4 * soft.diffuse,
            _ => self.glimpse(spot.position, direction.reflect(spot.normal), bounces - 1),
        };
        let fresnel = 0.04 + 0.6 * (1.0 - head_on).powi(5);
        // A glimpse is only ever blurred or faint, so it can do without the sun.
        let sun = if bounces == 0 { Vec3::ZERO } else { self.sunlight(spot) };
        let matt = || color * (soft.diffuse + sun);
        match spot.finish.sheen {
            Sheen::Matt => matt(),
            Sheen::Thin => 1.3 * matt(),
            Sheen::Satin => matt().lerp(soft.blurred, 0.75 * fresnel),
            Sheen::Gloss => matt().lerp(mirrored(), fresnel),
            Sheen::Metal => (color * mirrored()).lerp(matt(), 0.25),
            Sheen::Glow(strength) => strength * color * (0.1 + 0.9 * head_on.powi(3)),
        }
    }

    fn sunlight(&self, spot: &Spot) -> Vec3 {
        let facing = spot.normal.dot(SUN);
        let (facing, from) = match spot.finish.sheen {
            Sheen::Thin => (0.3 + 0.5 * facing.abs(), spot.position + 0.02 * SUN),
            _ => (facing, spot.position),
        };
        if facing <= 0.0 {
            return Vec3::ZERO;
        }
        // Three rays round the sun's rim tell whether the spot is in a penumbra, which takes more.
        let (u, v) = SUN.any_orthonormal_pair();
        let twist = Random::new(from.element_sum().to_bits()).unit();
        let is_clear = |radius: f32, turns: f32| {
            let round = 0.007 * radius * Vec2::from_angle(std::f32::consts::TAU * turns);
            self.bvh.is_clear(from, SUN + round.x * u + round.y * v, 40.0)
        };
        let share = match (0..3).filter(|&i| is_clear(1.0, i as f32 / 3.0)).count() {
            0 => 0.0,
            3 => 1.0,
            _ => {
                (0..12).filter(|&i| is_clear(((i as f32 + 0.5) / 12.0).sqrt(), 0.618 * i as f32 + twist)).count() as f32
                    / 12.0
            }
        };
        facing * share * SUNLIGHT
    }
}

fn sky(direction: Vec3) -> Vec3 {
    let clouds = ramp(-0.1, 0.5, fractal(2.0 * direction.xz() / (direction.y.abs() + 0.2), 5, 1));
    vec3(1.0, 1.2, 1.5).lerp(vec3(0.42, 0.66, 1.4), ramp(0.0, 0.5, direction.y)).lerp(Vec3::splat(1.4), clouds)
}
