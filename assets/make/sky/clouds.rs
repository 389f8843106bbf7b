//! Cumulus: heaps of spheres, roughened by billows and lit by marching towards the sun.

use glam::{Vec2, Vec3, Vec3Swizzles, vec3};

use super::volume::{Volume, billows};
use super::{EYE, SUN, Veil, air};
use crate::draw::{ramp, smooth_min};
use crate::noise::Random;

/// The signed distance to a heap that stands on y = 0, within the cube from −1 to 1.
fn heap(seed: u32, tallness: f32) -> Volume {
    let mut random = Random::new(seed);
    let mut spheres: Vec<(Vec3, f32)> = Vec::new();
    for _ in 0..16 {
        let at = (2.0 * random.square() - 1.0) * Vec2::new(0.6, 0.36);
        let central = (1.0 - at.length() / 0.72).max(0.0);
        let (top, mut p) = (tallness * central * random.range(0.5, 1.0), vec3(at.x, 0.03, at.y));
        while p.y < top + 0.04 {
            spheres.push((p, random.range(0.09, 0.14) + 0.1 * central * (1.0 - p.y)));
            p += vec3(0.0, 0.12, 0.0) + 0.07 * random.direction();
        }
    }
    for _ in 0..26 {
        let at = Vec2::from_angle(random.range(0.0, 6.3)) * random.range(0.4, 1.0) * Vec2::new(0.78, 0.55);
        spheres.push((vec3(at.x, 0.01, at.y), random.range(0.03, 0.085)));
    }
    let cores = spheres.clone();
    for _ in 0..70 {
        let (center, radius) = random.pick(&cores);
        spheres.push((center + 0.85 * radius * random.direction(), radius * random.range(0.3, 0.55)));
    }
    Volume::new(|at| {
        let p = 2.0 * at - 1.0;
        spheres.iter().fold(9.0, |least, &(center, radius)| smooth_min(least, p.distance(center) - radius, 0.035))
    })
}

struct Cloud {
    base: Vec3,
    size: f32,
    heading: Vec2,
    heap: usize,
}

impl Cloud {
    fn turn(&self, v: Vec3) -> Vec3 {
        let level = self.heading.rotate(v.xz());
        vec3(level.x, v.y, level.y)
    }

    /// The ray in the heap's own space, and the stretch of it that lies in the heap's box.
    fn meet(&self, from: Vec3, direction: Vec3) -> Option<(Vec3, Vec3, f32, f32)> {
        let to = self.base - from;
        if to.length_squared() - to.dot(direction).max(0.0).powi(2) > 1.2 * self.size * self.size {
            return None;
        }
        let (from, direction) = (self.turn(-to) / self.size, self.turn(direction));
        let (a, b) = ((vec3(-0.95, -0.08, -0.8) - from) / direction, (vec3(0.95, 0.95, 0.8) - from) / direction);
        let (near, far) = (a.min(b).max_element().max(0.0), a.max(b).min_element());
        (near < far).then_some((from, direction, near, far))
    }
}

/// Bearing in degrees from −z towards +x, distance, size and heap: the clouds that frame the usual views.
#[rustfmt::skip]
const PLACED: [(f32, f32, f32, usize); 17] = [
    (-31.0, 21.0, 5.6, 0), (29.0, 15.5, 3.7, 1), (2.0, 29.0, 7.0, 2), (-14.0, 6.2, 1.2, 4), (58.0, 7.5, 3.0, 2),
    (-64.0, 9.5, 3.6, 1), (-106.0, 7.5, 3.4, 0), (98.0, 12.0, 4.8, 0), (-148.0, 9.0, 4.0, 2), (174.0, 14.0, 5.2, 1),
    (122.0, 8.0, 2.0, 3), (-40.0, 2.6, 1.2, 3), (60.0, 2.2, 1.0, 4), (-165.0, 1.7, 1.1, 5), (10.0, 4.2, 0.9, 5),
    (168.0, 4.6, 1.1, 4), (-110.0, 2.2, 0.6, 5),
];

/// Extinction inside a cloud, for each unit of its size.
const THICKNESS: f32 = 110.0;

pub struct Clouds {
    /// Nearest first.
    clouds: Vec<Cloud>,
    heaps: Vec<Volume>,
    pub billows: Volume,
}

impl Clouds {
    pub fn new() -> Self {
        let mut random = Random::new(5);
        let place = |(bearing, distance, size, heap): (f32, f32, f32, usize), random: &mut Random| {
            let way = Vec2::from_angle((bearing - 90.0).to_radians());
            let base = vec3(distance * way.x, random.range(2.75, 3.0), distance * way.y);
            Cloud { base, size, heap, heading: Vec2::from_angle(random.range(-0.5, 0.5) - bearing.to_radians()) }
        };
        let mut clouds = Vec::from(PLACED.map(|placed| place(placed, &mut random)));
        for _ in 0..170 {
            let distance = random.range(8.0, 62.0);
            let size = random.range(0.3, 1.0) * (0.8 + 0.11 * distance);
            let cloud =
                place((random.range(0.0, 360.0), distance, size, random.pick(&[0, 1, 2, 3, 3, 4, 4, 5])), &mut random);
            let hides_peaks = distance < 18.0 && cloud.base.z < -0.85 * distance;
            if !hides_peaks && clouds.iter().all(|other| other.base.distance(cloud.base) > 0.9 * (other.size + size)) {
                clouds.push(cloud);
            }
        }
        clouds.sort_by(|a, b| a.base.distance(EYE).total_cmp(&b.base.distance(EYE)));
        let heaps = (0..).zip([0.75, 0.6, 0.66, 0.4, 0.28, 0.2]).map(|(seed, tallness)| heap(seed + 3, tallness));
        Self { clouds, heaps: heaps.collect(), billows: billows() }
    }

    /// Roughly the distance from `p`, in a cloud's own space, to its surface.
    #[inline]
    fn distance(&self, cloud: &Cloud, p: Vec3, octaves: usize) -> f32 {
        let heap = self.heaps[cloud.heap].sample(0.5 * p.clamp(Vec3::splat(-0.96), Vec3::splat(0.96)) + 0.5);
        let mut distance = -smooth_min(0.012 - heap, 1.5 * p.y + 0.04, 0.06);
        let mut q = p + cloud.base;
        // The skirt is torn by the wind.
        let torn = 1.0 + 1.3 * ramp(0.2, 0.0, p.y) * ramp(0.1, 0.5, p.xz().length());
        for (scale, depth) in [(0.8, 0.08), (2.5, 0.04), (2.4, 0.02), (2.3, 0.011)].into_iter().take(octaves) {
            if distance > 0.9 * depth * torn {
                break;
            }
            q = scale * vec3(0.8 * q.y + 0.6 * q.z, q.x, 0.8 * q.z - 0.6 * q.y);
            distance += torn * depth * self.billows.sample(q);
        }
        distance
    }

    /// Tops are crisp and bases ragged.
    #[inline]
    fn density(distance: f32, p: Vec3) -> f32 {
        let low = ramp(0.16, 0.0, p.y);
        ramp(0.004, -0.016 - 0.07 * low, distance) * (1.0 - 0.6 * low)
    }

    fn light(&self, cloud: &Cloud, p: Vec3, towards_sun: f32) -> Vec3 {
        // Light from a little further round to the side gives the usual view more form.
        let (sun, mut depth, mut from) = (cloud.turn((SUN + 0.8 * Vec3::X).normalize()), 0.0, 0.0);
        for (to, octaves) in [(0.016, 3), (0.045, 3), (0.1, 2), (0.2, 1), (0.36, 0), (0.6, 0)] {
            let q = p + 0.5 * (from + to) * sun;
            depth += (to - from) * ramp(0.2 * (to - from), -0.4 * (to - from), self.distance(cloud, q, octaves));
            from = to;
        }
        // Light that has scattered many times reaches deeper than the direct beam.
        let lining = 0.46 + 2.0 * ramp(0.5, 1.0, towards_sun).powi(2);
        let sun = lining * (-depth * 70.0).exp() + 0.3 * (-depth * 15.0).exp() + 0.15 * (-depth * 3.5).exp();
        let open = ramp(-0.09, 0.05, self.distance(cloud, p + vec3(0.0, 0.07, 0.0), 1));
        sun * vec3(1.36, 1.18, 0.93) + vec3(0.17, 0.22, 0.33).lerp(vec3(0.26, 0.35, 0.52), open)
    }

    pub fn march(&self, origin: Vec3, view: Vec3, reach: f32) -> Veil {
        let mut veil = Veil::NONE;
        for cloud in self.clouds.iter().filter(|_| view.y > 0.0) {
            let Some((from, direction, mut t, far)) = cloud.meet(origin, view) else { continue };
            let (mut own, start) = (Veil::NONE, t);
            while t < far.min(reach / cloud.size) && own.clear * veil.clear > 0.01 {
                let p = from + t * direction;
                let distance = self.distance(cloud, p, 4);
                let step = (0.45 * distance).max(0.003 + 0.007 * (1.0 - own.clear));
                if distance < 0.004 {
                    own.add(self.light(cloud, p, view.dot(SUN)), THICKNESS * Self::density(distance, p) * step);
                }
                t += step;
            }
            if own.clear < 1.0 {
                let color = air::haze(own.light / (1.0 - own.clear), origin, view, 0.55 * (start + 0.6) * cloud.size);
                veil.add(color, -(own.clear - 0.01).max(1e-9).ln() - 0.01);
            }
            if veil.clear < 0.01 {
                break;
            }
        }
        veil
    }

    /// How much of the sun the clouds let through to the ground.
    pub fn sunshine(&self, p: Vec3) -> f32 {
        let through = |cloud: &Cloud| {
            let (from, direction, ..) = cloud.meet(p, SUN)?;
            let at = |y: f32| self.distance(cloud, from + (y - from.y) / direction.y * direction, 1);
            Some(ramp(-0.05, 0.06, at(0.06).min(at(0.2))))
        };
        0.12 + 0.88 * self.clouds.iter().filter_map(through).product::<f32>()
    }
}
