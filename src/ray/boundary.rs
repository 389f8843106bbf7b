//! A surface as an arriving ray sees it.

use glam::Vec3;

use crate::mesh::Hit;
use crate::optics::{Fresnel, reflect, refract};
use crate::scene::Body;

#[derive(Debug, Clone, Copy)]
pub struct Boundary {
    pub position: Vec3,
    pub incident: Vec3,
    /// The smooth normal and the true one, both turned to face the ray.
    pub normal: Vec3,
    face_normal: Vec3,
    /// Whether the ray comes from outside, or from the front.
    pub entering: bool,
    /// How far off the surface a new ray starts, so that rounding cannot put it on the wrong side.
    gap: f32,
    bumpy: bool,
    /// The body, if it is convex.
    convex: Option<usize>,
}

impl Boundary {
    #[inline(always)]
    pub fn new(body: &Body, hit: &Hit, incident: Vec3) -> Self {
        let entering = hit.face_normal.dot(incident) < 0.0;
        let face_normal = if entering { hit.face_normal } else { -hit.face_normal };
        let normal = hit.point.normal * hit.point.normal.dot(face_normal).signum();
        let gap = 1e-5 * (hit.point.position.abs().max_element() + body.radius + hit.t);
        Self {
            position: hit.point.position,
            incident,
            normal,
            face_normal,
            entering,
            gap,
            bumpy: body.bumps.is_some(),
            convex: body.is_convex().then_some(body.index),
        }
    }

    pub fn tilted(&self, normal: Vec3) -> Self {
        Self { normal, ..*self }
    }

    /// η = n1/n2, with air outside.
    #[inline]
    pub fn eta(&self, ior: f32) -> f32 {
        if self.entering { 1.0 / ior } else { ior }
    }

    /// Near an outline a smooth normal can send the ray into its own triangle. There the true normal is used.
    #[inline]
    pub fn reflected(&self) -> Vec3 {
        let r = reflect(self.incident, self.normal);
        // Off a real bump it would go on to meet the surface round it, and bounce once more.
        let arriving = if self.bumpy { r } else { self.incident };
        if r.dot(self.face_normal) > 0.0 { r } else { reflect(arriving, self.face_normal) }
    }

    /// None past the critical angle.
    #[inline]
    pub fn refracted(&self, ior: f32) -> Option<Vec3> {
        let t = refract(self.incident, self.normal, self.eta(ior))?;
        if t.dot(self.face_normal) < 0.0 { Some(t) } else { refract(self.incident, self.face_normal, self.eta(ior)) }
    }

    #[inline]
    pub fn reflected_share(&self, fresnel: Fresnel, ior: f32) -> f32 {
        fresnel.share(-self.incident.dot(self.normal), self.eta(ior))
    }

    /// The body, if a ray that leaves in `direction` is done with it for good.
    #[inline]
    pub fn left_behind(&self, direction: Vec3) -> Option<usize> {
        self.convex.filter(|_| (direction.dot(self.face_normal) > 0.0) == self.entering)
    }

    /// Where a ray that leaves in `direction` starts.
    #[inline]
    pub fn start(&self, direction: Vec3) -> Vec3 {
        self.position + self.face_normal * self.gap.copysign(direction.dot(self.face_normal))
    }
}
