//! A map whose texels are coloured by how well they sample the sphere (AGP 17.3), for the `sampling` technique.

use std::f32::consts::PI;

use glam::{Vec2, Vec3, vec3};

use super::keys::{Measure, Object};
use crate::envmap::{Face, Projection};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RateMap {
    /// None for a cube.
    pub projection: Option<Projection>,
    /// A face's side, or the picture's height.
    pub resolution: u32,
    measure: Measure,
}

impl RateMap {
    pub fn of(object: &Object) -> Self {
        let projection = object.lookup.map.projection();
        // By default every kind has about 860 texels in use.
        let resolution = object.lookup.resolution.unwrap_or(match projection {
            None => 12,
            Some(Projection::Latlong) => 21,
            Some(Projection::Paraboloid) => 24,
            Some(_) => 33,
        });
        Self { projection, resolution, measure: object.diagram.measure }
    }

    /// The colour of the texel that the unit vector `r` falls in.
    pub fn color(self, r: Vec3) -> Vec3 {
        self.texel(self.projection.map_or_else(|| Face::of(r).coord(r), |projection| projection.coord(r)))
    }

    /// The colour of the texel at `st`. White is the mean solid angle, or a square; blue is less and red is more.
    pub fn texel(self, st: Vec2) -> Vec3 {
        let size =
            self.projection.map_or(Vec2::splat(self.resolution as f32), |kind| kind.size(self.resolution).as_vec2());
        let index = (st * size).floor().clamp(Vec2::ZERO, size - 1.0);
        let st = (index + 0.5) / size;
        let (solid_angle, stretch, area_in_use) = match self.projection {
            None => (Face::solid_angle(st), Face::stretch(st), 6.0),
            Some(kind) => {
                (kind.solid_angle(st), kind.stretch(st), if kind == Projection::Latlong { 1.0 } else { PI / 4.0 })
            }
        };
        let excess = match self.measure {
            Measure::SolidAngle => (solid_angle * area_in_use / (4.0 * PI)).log2() / 1.3,
            Measure::Stretch => stretch.log2() / 3.0,
        };
        let extreme = if excess > 0.0 { vec3(0.75, 0.05, 0.02) } else { vec3(0.02, 0.14, 0.6) };
        let chequer = if index.element_sum() % 2.0 == 0.0 { 1.0 } else { 0.68 };
        chequer * Vec3::splat(0.9).lerp(extreme, excess.abs().min(1.0).powf(0.7))
    }
}
