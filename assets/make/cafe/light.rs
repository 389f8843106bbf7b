//! Soft light, from lamps, windows and other surfaces. It is gathered at half size and smoothed along surfaces.

use std::f32::consts::{PI, TAU};

use glam::{IVec2, Vec2, Vec3, vec3};

use super::finish::Sheen;
use super::model::Light;
use super::room::{HALF, HEIGHT};
use super::{Cafe, EYE, Spot};
use crate::draw::hex;
use crate::noise::Random;
use crate::raster::Raster;

/// The light on a white surface at `p`, from every light and from `rays` rays of bounced light.
fn gather(cafe: &Cafe, p: Vec3, normal: Vec3, rays: u32, random: &mut Random) -> Vec3 {
    let direct: Vec3 = cafe.model.lights.iter().map(|light| direct(cafe, light, p, normal, random)).sum();
    let ((u, v), shift) = (normal.any_orthonormal_pair(), random.square());
    let bounced = |ray: u32| {
        let share = (ray as f32 + shift.x) / rays as f32;
        let round = share.sqrt() * Vec2::from_angle(TAU * (0.618_034 * ray as f32 + shift.y));
        let spot = cafe.meet(p, round.x * u + round.y * v + (1.0 - share).sqrt() * normal)?;
        // Sunny patches are left to the probes: a few rays would find them only as speckle.
        spot.is_indoors().then(|| hex(spot.finish.color) * cafe.probes.light(spot.position, spot.normal))
    };
    direct + (0..rays).filter_map(bounced).sum::<Vec3>() / rays as f32
}

fn direct(cafe: &Cafe, light: &Light, p: Vec3, normal: Vec3, random: &mut Random) -> Vec3 {
    let (target, intensity, size) = match *light {
        Light::Globe { center, radius, intensity } => (
            center + 1.03 * radius * ((p - center).normalize() + 0.7 * random.direction()).normalize(),
            intensity,
            0.06,
        ),
        Light::Pane { corner, across, up, radiance } => {
            let target = corner + random.unit() * across + random.unit() * up;
            (target, radiance * across.cross(up).dot((p - target).normalize()).max(0.0) / PI, 0.4)
        }
    };
    let (direction, distance) = (target - p).normalize_and_length();
    let arriving = intensity * normal.dot(direction) / (distance * distance + size);
    // A faint light is tested only now and then, and counts for more when it is.
    let chance = (arriving.max_element() / 0.012).min(1.0);
    if random.unit() < chance && cafe.bvh.is_clear(p, direction, distance) { arriving / chance } else { Vec3::ZERO }
}

const SIDES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];
const PROBES: glam::USizeVec3 = glam::usizevec3(20, 9, 20);
const FIRST: Vec3 = vec3(0.15 - HALF, 0.06, 0.15 - HALF);
const SPACING: Vec3 = vec3((2.0 * HALF - 0.3) / 19.0, (HEIGHT - 0.4) / 8.0, (2.0 * HALF - 0.3) / 19.0);

/// A coarse grid of the light from six sides, for whatever is seen only in a reflection or by bounced light.
pub struct Probes(Raster<[Vec3; 6]>);

impl Probes {
    pub fn even(light: Vec3) -> Self {
        Self(Raster::new(PROBES.x, PROBES.y * PROBES.z, |_, _| [light; 6]))
    }

    /// The probes after one more bounce.
    pub fn bounce(cafe: &Cafe) -> Self {
        Self(Raster::new(PROBES.x, PROBES.y * PROBES.z, |x, row| {
            let p = FIRST + SPACING * vec3(x as f32, (row % PROBES.y) as f32, (row / PROBES.y) as f32);
            let random = &mut Random::at(IVec2::new(x as i32, row as i32), 1);
            SIDES.map(|side| (0..3).map(|_| gather(cafe, p, side, 6, random)).sum::<Vec3>() / 3.0 + super::SUN_BOUNCE)
        }))
    }

    pub fn light(&self, p: Vec3, normal: Vec3) -> Vec3 {
        let at = ((p + 0.15 * normal - FIRST) / SPACING).clamp(Vec3::ZERO, PROBES.as_vec3() - 1.001);
        let (cell, f, share) = (at.as_usizevec3(), at.fract(), normal * normal);
        let side = |axis: usize| 2 * axis + usize::from(normal[axis] < 0.0);
        let probe = |x: usize, y: usize, z: usize| {
            let sides = &self.0.values[cell.x + x + PROBES.x * (cell.y + y + PROBES.y * (cell.z + z))];
            share.x * sides[side(0)] + share.y * sides[side(1)] + share.z * sides[side(2)]
        };
        let row = |y, z| probe(0, y, z).lerp(probe(1, y, z), f.x);
        row(0, 0).lerp(row(1, 0), f.y).lerp(row(0, 1).lerp(row(1, 1), f.y), f.z)
    }
}

/// The light that reaches a spot, apart from the sun's.
#[derive(Clone, Copy, Default)]
pub struct Soft {
    pub diffuse: Vec3,
    /// What a satin finish reflects to the eye.
    pub blurred: Vec3,
}

impl Soft {
    /// A fair guess from the probes.
    pub fn rough(cafe: &Cafe, spot: &Spot) -> Self {
        let diffuse = cafe.probes.light(spot.position, spot.normal);
        Self { diffuse, blurred: 0.4 * diffuse }
    }

    fn gathered(cafe: &Cafe, spot: &Spot, direction: Vec3, random: &mut Random) -> Self {
        const RAYS: u32 = 10;
        let diffuse = gather(cafe, spot.position, spot.normal, 24, random);
        let ((u, v), twist) = (spot.normal.any_orthonormal_pair(), random.unit());
        let reflected = |ray: u32| {
            let tilt = 0.075 * (ray as f32 + twist) / RAYS as f32
                * Vec2::from_angle(TAU * (0.618 * ray as f32 + random.unit()));
            let facet = (spot.normal + tilt.x * u + tilt.y * v).normalize();
            cafe.glimpse(spot.position, direction.reflect(facet), 0).min(Vec3::splat(3.0))
        };
        let rays = if spot.finish.sheen == Sheen::Satin { RAYS } else { 0 };
        Self { diffuse, blurred: (0..rays).map(reflected).sum::<Vec3>() / RAYS as f32 }
    }

    /// The weighted mean.
    fn mean(terms: impl Iterator<Item = (Self, f32)>) -> Self {
        let (mut diffuse, mut blurred, mut total) = (Vec3::ZERO, Vec3::ZERO, 1e-9);
        for (soft, weight) in terms {
            (diffuse, blurred, total) =
                (diffuse + weight * soft.diffuse, blurred + weight * soft.blurred, total + weight);
        }
        Self { diffuse: diffuse / total, blurred: blurred / total }
    }
}

#[derive(Clone, Copy, Default)]
struct Sample {
    position: Vec3,
    normal: Vec3,
    light: Soft,
}

impl Sample {
    /// How well this sample's light serves a point: near 1 if both lie on one flat surface.
    #[inline]
    fn likeness(&self, position: Vec3, normal: Vec3) -> f32 {
        let off_plane = (self.position - position).dot(normal) / 0.012;
        self.normal.dot(normal).max(0.0).powi(12) / (1.0 + off_plane * off_plane).powi(2)
    }
}

/// Samples beyond each edge of a view, so that neighbouring faces are smoothed alike.
const MARGIN: usize = 12;

/// The soft light on everything in one square view.
pub struct SoftLight(Raster<Sample>);

impl SoftLight {
    pub fn new(cafe: &Cafe, side: usize, view: impl Fn(Vec2) -> Vec3 + Sync) -> Self {
        let size = side + 2 * MARGIN;
        let mut samples = Raster::new(size, size, |x, y| {
            let st = (Vec2::new(x as f32, y as f32) + 0.5 - MARGIN as f32) / side as f32;
            let Some(spot) = cafe.meet(EYE, view(st)).filter(Spot::is_indoors) else { return Sample::default() };
            let light = Soft::gathered(cafe, &spot, view(st), &mut Random::at(IVec2::new(x as i32, y as i32), 2));
            Sample { position: spot.position, normal: spot.normal, light }
        });
        for stride in [1, 2, 3] {
            samples = Raster::new(size, size, |x, y| smooth(&samples, x, y, stride));
        }
        Self(samples)
    }

    /// The light on a spot seen at `st`. Things too thin for any sample to have met get the `fallback`.
    pub fn at(&self, st: Vec2, spot: &Spot, fallback: Soft) -> Soft {
        let at = st * (self.0.width - 2 * MARGIN) as f32 + MARGIN as f32 - 0.5;
        let term = |i: usize| {
            let (x, y) = (at.x as usize + i % 4 - 1, at.y as usize + i / 4 - 1);
            let sample = self.0.at(x, y);
            let nearness = (1.0 - at.distance_squared(Vec2::new(x as f32, y as f32)) / 4.0).max(0.0).powi(3);
            (sample.light, nearness * sample.likeness(spot.position, spot.normal))
        };
        Soft::mean((0..16).map(term).chain([(fallback, 1e-4)]))
    }
}

fn smooth(samples: &Raster<Sample>, x: usize, y: usize, stride: usize) -> Sample {
    const TAPS: [f32; 5] = [0.4, 0.8, 1.0, 0.8, 0.4];
    let here = samples.at(x, y);
    let near = |at: usize, tap: usize| (at + tap * stride).saturating_sub(2 * stride).min(samples.width - 1);
    let term = |tap: usize| {
        let (i, j) = (tap % 5, tap / 5);
        let other = samples.at(near(x, i), near(y, j));
        (other.light, TAPS[i] * TAPS[j] * other.likeness(here.position, here.normal))
    };
    Sample { light: Soft::mean((0..25).map(term)), ..here }
}
