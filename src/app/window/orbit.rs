//! Moving the camera by hand. Drags are in heights of the picture, to the right and down.

use egui::{PointerButton, Response, Ui};
use glam::{Quat, Vec2, Vec3};

use crate::scene::keys::Camera;

/// How near the eye may come to the pole, where there is no telling which way is up.
const POLE: f32 = 0.01;

/// Moves the camera as the mouse on its picture asks, and tells whether it did.
pub fn follow(camera: &mut Camera, ui: &Ui, mouse: &Response) -> bool {
    // Two fingers pan, and pinch.
    let fingers = ui.input(|input| input.multi_touch()).filter(|touch| mouse.rect.contains(touch.start_pos));
    let moved = fingers.map_or(mouse.drag_delta(), |touch| touch.translation_delta);
    let drag = glam::vec2(moved.x, moved.y) / mouse.rect.height().max(1.0);
    let (shift, factor) =
        ui.input(|input| (input.modifiers.shift, input.zoom_delta() * (0.002 * input.smooth_scroll_delta.y).exp()));
    let (drags, zooms) = (drag != Vec2::ZERO, (mouse.contains_pointer() || fingers.is_some()) && factor != 1.0);
    if drags {
        if mouse.dragged_by(PointerButton::Primary) && !shift && fingers.is_none() {
            orbit(camera, drag)
        } else {
            pan(camera, drag)
        }
    }
    if zooms {
        zoom(camera, factor);
    }
    drags || zooms
}

/// Carries the eye round the target, so that the scene seems to follow the hand.
fn orbit(camera: &mut Camera, drag: Vec2) {
    let (up, arm, turn) = (camera.up.normalize(), camera.eye - camera.target, -3.5 * drag);
    let from_pole = arm.angle_between(up);
    let tilt = (from_pole + turn.y).clamp(POLE, std::f32::consts::PI - POLE) - from_pole;
    let turned = Quat::from_axis_angle(up, turn.x) * Quat::from_axis_angle(right(camera), tilt) * arm;
    camera.eye = camera.target + turned;
}

/// Slides the eye and the target together, so that the target's plane stays under the hand.
fn pan(camera: &mut Camera, drag: Vec2) {
    let arm = camera.eye - camera.target;
    let height = 2.0 * arm.length() * (0.5 * camera.fov.to_radians()).tan();
    let slide = height * (drag.y * arm.normalize().cross(right(camera)) - drag.x * right(camera));
    (camera.eye, camera.target) = (camera.eye + slide, camera.target + slide);
}

/// Brings the eye `factor` times nearer, though never onto the target.
fn zoom(camera: &mut Camera, factor: f32) {
    let nearest = 1e-3 * camera.target.length().max(1.0);
    camera.eye = camera.target + ((camera.eye - camera.target) / factor).clamp_length(nearest, 1e5);
}

fn right(camera: &Camera) -> Vec3 {
    let across = camera.up.cross(camera.eye - camera.target);
    across.try_normalize().unwrap_or_else(|| camera.up.normalize().any_orthonormal_vector())
}

#[cfg(test)]
mod tests {
    use glam::{vec2, vec3};

    use super::*;

    #[test]
    fn the_scene_follows_the_hand_and_never_tips_over() {
        let mut camera = Camera::default();
        orbit(&mut camera, vec2(0.1, 0.1));
        assert!(camera.eye.x < 0.0 && camera.eye.y > 0.0 && (camera.eye.length() - 5.0).abs() < 1e-5);
        orbit(&mut camera, vec2(0.0, 9.0));
        assert!(camera.eye.x < 0.0 && camera.eye.y > 4.99);

        let mut camera = Camera { fov: 90.0, ..Camera::default() };
        pan(&mut camera, vec2(0.1, 0.2));
        assert!(camera.target.abs_diff_eq(vec3(-1.0, 2.0, 0.0), 1e-5));
        zoom(&mut camera, 1e9);
        assert!(camera.eye.z > 1e-3 && camera.eye.z < 1e-2);
    }
}
