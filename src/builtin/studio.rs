//! A photographer's studio: a dark room with a warm window, a cool panel and a strip overhead. It is so simple that it
//! is computed on loading.

use glam::{Vec2, Vec3, vec2, vec3};

pub fn radiance(r: Vec3) -> Vec3 {
    let backdrop = vec3(0.035, 0.042, 0.06) * (1.0 + 2.5 * (-r.z).max(0.0).powi(8));
    let room = backdrop.lerp(vec3(0.05, 0.036, 0.03), (-1.5 * r.y).clamp(0.0, 1.0));
    room + vec3(5.0, 4.1, 3.0) * lamp(r, vec3(-0.75, 0.45, 0.5), vec2(0.5, 0.42), vec2(4.0, 3.0))
        + vec3(0.7, 1.5, 3.2) * lamp(r, vec3(0.95, 0.05, 0.1), vec2(0.3, 0.7), vec2(2.0, 5.0))
        + Vec3::splat(1.5) * lamp(r, vec3(0.1, 0.9, -0.3), vec2(0.9, 0.1), vec2(6.0, 1.0))
}

/// How much of a rectangle of `panes` that faces the middle from `towards` is seen along `r`.
fn lamp(r: Vec3, towards: Vec3, half_size: Vec2, panes: Vec2) -> f32 {
    let axis = towards.normalize();
    let right = axis.cross(Vec3::Y).normalize();
    let at = vec2(r.dot(right), r.dot(right.cross(axis))) / r.dot(axis).max(1e-3);
    let in_pane = (0.5 * (at / half_size + 1.0) * panes).fract();
    let from_bar = (in_pane.min(1.0 - in_pane) * 2.0 * half_size / panes).min_element();
    if at.abs().cmplt(half_size).all() { ((from_bar - 0.012) / 0.01).clamp(0.0, 1.0) } else { 0.0 }
}
