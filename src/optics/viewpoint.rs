//! Moving the eye so that straight rays from it pass for bent ones (AGP 17.1.5, 17.2.2 and 17.2.5).
//!
//! Each is exact for the ray through one point of the boundary, the pivot, and good near it.

use glam::{Mat4, Vec3};

use super::matrices::outer;
use super::{Plane, refract};

/// The eye for one boundary: `1/eta` times as far from the pivot (Fig. 17.16), and turned about it until it looks
/// along the refracted ray (Fig. 17.17). None past the critical angle.
pub fn through_boundary(eye: Vec3, pivot: Vec3, normal: Vec3, eta: f32) -> Option<Vec3> {
    let refracted = refract((pivot - eye).normalize(), normal, eta)?;
    Some(pivot - refracted * eye.distance(pivot) / eta)
}

/// The eye for a slab: the same again, where the ray meets the back face.
pub fn through_slab(eye: Vec3, pivot: Vec3, normal: Vec3, eta: f32, thickness: f32) -> Option<Vec3> {
    let inner_eye = through_boundary(eye, pivot, normal, eta)?;
    let refracted = (pivot - inner_eye).normalize();
    let exit = pivot + refracted * thickness / -refracted.dot(normal);
    through_boundary(inner_eye, exit, normal, 1.0 / eta)
}

/// The shear that leaves `plane` where it is and takes `from` to `to`. Each point moves in proportion to its
/// distance from the plane, so through it the scene looks from `to` as it really does from `from`.
pub fn shear(plane: Plane, from: Vec3, to: Vec3) -> Mat4 {
    Mat4::IDENTITY + outer(((to - from) / plane.height(from)).extend(0.0), plane.0)
}

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;

    #[test]
    fn looking_into_water_the_eye_moves_away_and_the_bottom_rises() {
        let eye = vec3(0.0, 3.0, 0.0);
        let moved = through_boundary(eye, Vec3::ZERO, Vec3::Y, 1.0 / 1.333).unwrap();
        assert!(moved.abs_diff_eq(eye * 1.333, 1e-5));
        let seen = shear(Plane::through(Vec3::ZERO, Vec3::Y), moved, eye).transform_point3(vec3(0.5, -2.0, 0.0));
        assert!(seen.abs_diff_eq(vec3(0.5, -2.0 / 1.333, 0.0), 1e-5));
    }

    #[test]
    fn a_slab_shifts_the_ray_sideways_without_turning_it() {
        let (angle, inside) = (0.8_f32, (0.8_f32.sin() / 1.5).asin());
        let ray = vec3(angle.sin(), -angle.cos(), 0.0);
        let moved = through_slab(-4.0 * ray, Vec3::ZERO, Vec3::Y, 1.0 / 1.5, 0.5).unwrap();
        assert!((moved.reject_from(ray).length() - 0.5 * (angle - inside).sin() / inside.cos()).abs() < 1e-5);
    }
}
