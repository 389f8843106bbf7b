//! Evenly spread sample points. None is random, so every run gives the same picture.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2};

const CUT_OFF: f32 = 2.2;
const GOLDEN: f64 = 0.618_033_988_749_895;

/// Point `i` of `count` in the unit square: a Fibonacci lattice.
pub fn lattice(i: u32, count: u32) -> Vec2 {
    vec2((i as f32 + 0.5) / count as f32, (f64::from(i) * GOLDEN).fract() as f32)
}

/// Where in its pixel sample `i` of `count` lies, from the centre. A single sample is the centre.
pub fn pixel_offset(i: u32, count: u32) -> Vec2 {
    // One sample in each row and each column, and the mean at the centre.
    let coprime = |step: &u32| (2..=*step).all(|d| !step.is_multiple_of(d) || !count.is_multiple_of(d));
    let step = ((f64::from(count) * (1.0 - GOLDEN)).round().max(1.0) as u32..).find(coprime).unwrap_or(1);
    let row =
        if count == 4 { [1, 3, 0, 2][i as usize] } else { (u64::from(i) * u64::from(step) % u64::from(count)) as u32 };
    (vec2(i as f32, row as f32) + 0.5) / count as f32 - 0.5
}

/// A point of the unit square that looks random, the same for the same seed.
#[inline]
pub fn scatter(seed: u64) -> Vec2 {
    let mut bits = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    for _ in 0..2 {
        bits = (bits ^ (bits >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    }
    vec2((bits >> 40) as f32, (bits >> 16 & 0xff_ffff) as f32) / 16_777_216.0
}

/// The unit square onto the unit disc, keeping areas.
pub fn disc(u: Vec2) -> Vec2 {
    Vec2::from_angle(TAU * u.y) * u.x.sqrt()
}

/// The unit square onto the unit sphere, keeping areas.
pub fn sphere(u: Vec2) -> Vec3 {
    let z = 1.0 - 2.0 * u.x;
    (Vec2::from_angle(TAU * u.y) * (1.0 - z * z).sqrt()).extend(z)
}

/// `offset`, in the plane at right angles to the unit vector `axis`.
pub fn across(axis: Vec3, offset: Vec2) -> Vec3 {
    let (x, y) = axis.any_orthonormal_pair();
    offset.x * x + offset.y * y
}

/// A direction whose density is cosᴺ about `axis`.
pub fn phong_lobe(axis: Vec3, exponent: f32, u: Vec2) -> Vec3 {
    let cos = (1.0 - u.x).powf(1.0 / (exponent + 1.0));
    axis * cos + across(axis, Vec2::from_angle(TAU * u.y) * (1.0 - cos * cos).max(0.0).sqrt())
}

/// One of the tilted normals of a rough surface, and how much it counts.
pub struct Facet {
    pub normal: Vec3,
    pub weight: f32,
}

/// A facet of a surface whose slopes are Gaussian with deviation `roughness`, cut off at [`CUT_OFF`] deviations.
pub fn facet(normal: Vec3, roughness: f32, u: Vec2) -> Facet {
    let slope = CUT_OFF * disc(u);
    Facet {
        normal: (normal + across(normal, roughness * slope)).normalize(),
        weight: (-0.5 * slope.length_squared()).exp(),
    }
}

/// The same facets, with the ones that count for more picked more often, so that all can count alike.
pub fn likely_facet(normal: Vec3, roughness: f32, u: Vec2) -> Vec3 {
    let edge = 0.5 * CUT_OFF * CUT_OFF;
    facet(normal, roughness, u.with_x(-(1.0 - u.x * (1.0 - (-edge).exp())).ln() / edge)).normal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pixel_samples_are_centred_and_stay_inside() {
        for count in 1..70 {
            let offsets: Vec<Vec2> = (0..count).map(|i| pixel_offset(i, count)).collect();
            assert!(offsets.iter().sum::<Vec2>().length() < 1e-4, "{count} samples lean to one side");
            assert!(offsets.iter().all(|offset| offset.abs().max_element() < 0.5));
        }
    }
}
