//! Refraction: solids, panes and water, with Fresnel's reflection at every boundary.

use glam::Vec3;

use super::{Boundary, Ray, Tracer};
use crate::optics::refract;
use crate::optics::sampling::scatter;
use crate::scene::Body;
use crate::scene::keys::Technique;

impl<'a> Tracer<'a> {
    pub(super) fn through_glass(&self, body: &Body, at: &Boundary, ray: &Ray<'a>, share: f32) -> Vec3 {
        let ior = body.glass.ior;
        if ior.disperses() && ray.channel.is_none() {
            let alone = |channel| self.through_glass(body, at, &Ray { channel: Some(channel), ..*ray }, share)[channel];
            return Vec3::new(alone(0), alone(1), alone(2));
        }
        let ior = ior.rgb[ray.channel.unwrap_or(1)];
        split(body, ray, at, ior, |direction, part| self.leave(body, at, ray, direction, share * part))
    }

    pub(super) fn through_pane(&self, body: &'a Body, at: &Boundary, ray: &Ray<'a>, share: f32) -> Vec3 {
        let (ior, thickness) = (body.glass.ior.rgb.y, body.planar.thickness);
        // A slab has air on both sides.
        let mut at = *at;
        at.entering |= thickness > 0.0;
        let bend = |facet: &Boundary, ray: &Ray<'a>| {
            let inside = facet.refracted(ior).unwrap_or(facet.reflected());
            let mut onward = ray.onward(&at, inside, 1.0);
            if thickness > 0.0 {
                onward.origin += inside * thickness / inside.dot(at.normal).abs();
                onward.direction = refract(inside, at.normal, ior).unwrap_or(at.incident);
            }
            onward
        };
        split(body, ray, &at, ior, |direction, part| match direction.dot(at.normal) > 0.0 {
            true => self.trace(&ray.onward(&at, direction, share * part)),
            false => self.through_facets(body, &at, ray, share * part, bend),
        })
    }

    pub(super) fn through_water(&self, body: &Body, at: &Boundary, ray: &Ray<'a>) -> Vec3 {
        split(body, ray, at, body.glass.ior.rgb.y, |direction, part| {
            let goes_under = (direction.dot(at.normal) < 0.0) == at.entering;
            self.trace(&Ray { clarity: goes_under.then_some(body.water.clarity.0), ..ray.onward(at, direction, part) })
        })
    }
}

/// Whether all that a body shows is what [`ways`] finds.
pub fn is_clear(body: &Body) -> bool {
    let has_look = body.glass.transmittance != 1.0 || body.surface.specular.0 != Vec3::ZERO;
    body.surface.technique == Technique::Refract
        && super::bare::is_bare(body)
        && !has_look
        && body.lookup.gloss.is_none()
        && !body.glass.ior.disperses()
}

/// Fresnel's mix of what `see` finds along the reflected ray and the refracted one, each told its share.
#[inline]
fn split(body: &Body, ray: &Ray, at: &Boundary, ior: f32, see: impl Fn(Vec3, f32) -> Vec3) -> Vec3 {
    let mut sum = Vec3::ZERO;
    ways(body, ray, at, ior, |direction, share| sum += share * see(direction, share));
    sum
}

/// Gives `follow` each direction in which a ray goes on from a boundary, and its share.
#[inline(always)]
pub fn ways(body: &Body, ray: &Ray, at: &Boundary, ior: f32, mut follow: impl FnMut(Vec3, f32)) {
    let Some(refracted) = at.refracted(ior) else { return follow(at.reflected(), 1.0) };
    let reflected = at.reflected_share(body.glass.fresnel, ior);
    if ray.weight < ray.splits_above {
        // Too faint to be worth two rays. One is picked, as often as its share says.
        let seed = u64::from(ray.jitter.x.to_bits()) << 8 | u64::from(ray.bounces);
        return follow(if scatter(seed).x < reflected { at.reflected() } else { refracted }, 1.0);
    }
    if reflected > 0.0 {
        follow(at.reflected(), reflected);
    }
    if reflected < 1.0 {
        follow(refracted, 1.0 - reflected);
    }
}
