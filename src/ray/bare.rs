//! Rays against a bare body: one that is its plain shape, with no picture on it. That takes no texture coordinates, and
//! the point is worked out only for the body that turns out to be nearest.

use glam::{Mat3A, Vec3, Vec3A};

use crate::mesh::{Crossing, Form, Hit, Vertex, ball_distance};
use crate::scene::Body;
use crate::scene::keys::Technique;

pub fn is_bare(body: &Body) -> bool {
    let has_decals =
        matches!(&body.geometry.form, Form::Model(mesh) if mesh.parts.iter().any(|part| part.texture.is_some()));
    let is_smooth = body.bumps.is_none() && !body.has_stand_in() && body.surface.technique != Technique::Water;
    is_smooth && !has_decals && body.texture.is_none() && body.control_map.is_none()
}

/// As [`Body::intersect`], taking any body for a bare one.
pub fn meet(body: &Body, origin: Vec3, direction: Vec3, limit: f32) -> Option<Hit> {
    cross(body, origin, direction, limit).map(|crossing| hit(body, origin, direction, crossing))
}

#[inline(always)]
pub fn cross(body: &Body, origin: Vec3, direction: Vec3, limit: f32) -> Option<Crossing> {
    if is_ball(body) {
        return ball_distance(origin - body.center, direction, body.radius).filter(|&t| t < limit).map(Crossing::at);
    }
    if (body.center - origin).cross(direction).length_squared()
        > 1.01 * body.radius.powi(2) * direction.length_squared()
    {
        return None;
    }
    let (from, along) = in_own_space(body, origin, direction);
    body.geometry.cross(from, along, limit)
}

#[inline(always)]
pub fn hit(body: &Body, origin: Vec3, direction: Vec3, crossing: Crossing) -> Hit {
    if is_ball(body) {
        let normal = (origin - body.center + crossing.t * direction).normalize();
        let point = Vertex { position: body.center + body.radius * normal, normal, ..Vertex::default() };
        return Hit { t: crossing.t, point, face_normal: normal, triangle: 0 };
    }
    let (from, along) = in_own_space(body, origin, direction);
    let hit = body.geometry.hit(from, along, crossing, false);
    let to_world = |normal| Vec3::from((Mat3A::from(body.normal_to_world) * Vec3A::from(normal)).normalize_or_zero());
    let position = body.to_world.transform_point3(hit.point.position);
    let point = Vertex { position, normal: to_world(hit.point.normal), ..hit.point };
    Hit { point, face_normal: to_world(hit.face_normal), ..hit }
}

#[inline(always)]
fn is_ball(body: &Body) -> bool {
    matches!(body.geometry.form, Form::Sphere)
        && body.place.segments.is_none()
        && body.place.scale == Vec3::splat(body.radius)
}

#[inline(always)]
fn in_own_space(body: &Body, origin: Vec3, direction: Vec3) -> (Vec3, Vec3) {
    (body.to_object.transform_point3(origin), body.to_object.transform_vector3(direction))
}
