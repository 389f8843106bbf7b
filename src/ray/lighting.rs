//! A surface's own colour: its decal, the light, and shadows found by rays.

use glam::{Vec3, Vec4};

use super::{Boundary, Ray, Tracer};
use crate::mesh::{Form, Hit};
use crate::scene::Body;
use crate::scene::keys::Shadows;

/// The rays sent to an extended light from each point.
const LIGHT_RAYS: u32 = 16;

#[derive(Default)]
pub struct OwnColor {
    surface: Vec3,
    highlight: Vec3,
}

impl OwnColor {
    pub fn total(self) -> Vec3 {
        self.surface + self.highlight
    }

    /// Cg's lerp of the decal with a lookup, and then the highlight.
    pub fn mixed(self, other: Vec3, share: f32) -> Vec3 {
        self.surface.lerp(other, share) + self.highlight
    }
}

impl Tracer<'_> {
    pub(super) fn own_color(&self, body: &Body, hit: &Hit, at: &Boundary, ray: &Ray) -> OwnColor {
        let material = body.material(match &body.geometry.form {
            Form::Model(mesh) => mesh.part_of(hit.triangle),
            _ => None,
        });
        let color = material.color * material.texture.map_or(Vec3::ONE, |texture| texture.sample(hit.point.uv));
        if !body.lit {
            return OwnColor { surface: color, highlight: Vec3::ZERO };
        }
        let light = self.world.lighting(body, at.position, at.normal, -at.incident);
        let reached = if light.diffuse == Vec3::ZERO { 0.0 } else { self.light_reaching(body, at, ray) };
        OwnColor {
            surface: color * (self.world.light.ambient.0 + reached * light.diffuse),
            highlight: reached * light.highlight,
        }
    }

    fn light_reaching(&self, shaded: &Body, at: &Boundary, ray: &Ray) -> f32 {
        let light = &self.world.light;
        let self_shadow = shaded.bumps.as_ref().is_some_and(|bumps| bumps.self_shadow);
        let casts = |body: &Body| body.casts_shadow && (light.shadows != Shadows::None || body.index == shaded.index);
        let blocked = |light: Vec4| {
            let towards = light.truncate() - at.position * light.w;
            let limit = if light.w == 0.0 { f32::MAX } else { 1.0 };
            let origin = at.start(at.normal);
            self.visible().any(|body| casts(body) && self.intersect(body, origin, towards, limit).is_some())
        };
        let hidden = if light.shadows == Shadows::None && !self_shadow {
            0.0
        } else if light.radius == 0.0 {
            f32::from(blocked(self.world.light_position()))
        } else {
            let points = ray.samples(LIGHT_RAYS);
            let count = points.len() as f32;
            points.filter(|&u| blocked(self.world.light_sample(u))).count() as f32 / count
        };
        1.0 - light.opacity * hidden
    }
}
