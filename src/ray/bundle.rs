//! The rays of one pixel. Each step is done for all of them in turn, which lets the processor overlap them.

use glam::{Vec3, Vec4};

use super::{Boundary, Ray, Tracer, bare, glass};
use crate::mesh::Crossing;
use crate::scene::Body;

/// It is kept from pixel to pixel for its room.
#[derive(Default)]
pub struct Bundle<'a> {
    pub rays: Vec<Ray<'a>>,
    /// The rays that have met clear glass, by their places in `rays`.
    met: Vec<(usize, &'a Body, Crossing)>,
    onward: Vec<Ray<'a>>,
    /// The direction and the weight of each ray that has reached the sky.
    escaped: Vec<Vec4>,
}

impl<'a> Bundle<'a> {
    /// The sum of the light along its rays, which are used up. They stay together for as long as they meet clear glass.
    pub fn light(&mut self, tracer: &Tracer<'a>) -> Vec3 {
        let mut sum = Vec3::ZERO;
        while !self.rays.is_empty() {
            for (place, ray) in self.rays.iter().enumerate() {
                if ray.is_spent() {
                    sum += ray.weight * tracer.usual_sky;
                    continue;
                }
                let mut whole = None;
                match tracer.first_crossing(ray.left_behind, ray.origin, ray.direction, &mut whole) {
                    None => self.escaped.push(ray.direction.extend(ray.weight)),
                    Some((body, crossing)) if tracer.clear[body.index] => self.met.push((place, body, crossing)),
                    Some((body, crossing)) => {
                        let hit = whole.unwrap_or_else(|| bare::hit(body, ray.origin, ray.direction, crossing));
                        sum += ray.weight * tracer.light_from(body, &hit, ray);
                    }
                }
            }
            for &(place, body, crossing) in &self.met {
                let ray = &self.rays[place];
                let at = Boundary::new(body, &bare::hit(body, ray.origin, ray.direction, crossing), ray.direction);
                let follow = |direction, share| self.onward.push(ray.onward(&at, direction, share));
                glass::ways(body, ray, &at, body.glass.ior.rgb.y, follow);
            }
            std::mem::swap(&mut self.rays, &mut self.onward);
            self.onward.clear();
            self.met.clear();
        }
        sum += tracer.world.environment.sum(&self.escaped);
        self.escaped.clear();
        sum
    }
}
