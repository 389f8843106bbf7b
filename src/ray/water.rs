//! Rays against the waves themselves.

use glam::{Vec3, Vec3Swizzles};

use crate::mesh::{Hit, Vertex};
use crate::scene::Body;

/// Steps along the ray by as much as the waves' steepest slope shows to be safe, until it crosses the surface.
pub fn intersect(body: &Body, time: f32, origin: Vec3, direction: Vec3, limit: f32) -> Option<Hit> {
    let frame = body.unscaled();
    let to_frame = frame.inverse();
    let (o, d) = (to_frame.transform_point3(origin), to_frame.transform_vector3(direction));
    let half_size = body.place.scale.abs().with_z(body.water.wave_height + 1e-3 * body.water.wave_length);
    let (a, b) = ((-half_size - o) / d, (half_size - o) / d);
    let (mut t, end) = (a.min(b).max_element().max(0.0), a.max(b).min_element().min(limit));
    if t >= end {
        return None;
    }
    let waves = body.waves(time);
    let above = |t: f32| o.z + t * d.z - waves.at(o.xy() + t * d.xy()).0;
    let closing = d.z.abs() + waves.steepest() * d.xy().length();
    let (mut gap, least_step) = (above(t), (end - t) / 200.0);
    while t < end {
        let next = (t + (gap.abs() / closing).max(least_step).max(1e-6 * t)).min(end);
        let next_gap = above(next);
        if gap * next_gap <= 0.0 && gap != next_gap {
            let t = t + (next - t) * gap / (gap - next_gap);
            let normal = frame.transform_vector3(waves.at(o.xy() + t * d.xy()).1);
            let point = Vertex { position: origin + t * direction, normal, ..Vertex::default() };
            return Some(Hit { t, point, face_normal: normal, triangle: 0 });
        }
        (t, gap) = (next, next_gap);
    }
    None
}
