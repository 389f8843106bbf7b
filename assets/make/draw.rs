//! Colours, and flat shapes as signed distances that are negative inside.

use glam::{Vec2, Vec3};

pub fn from_srgb(encoded: f32) -> f32 {
    if encoded <= 0.040_45 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

pub fn to_srgb(linear: f32) -> f32 {
    if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

/// The linear colour of the sRGB code 0xRRGGBB.
pub fn hex(code: u32) -> Vec3 {
    static TABLE: std::sync::LazyLock<[f32; 256]> =
        std::sync::LazyLock::new(|| std::array::from_fn(|byte| from_srgb(byte as f32 / 255.0)));
    [16, 8, 0].map(|shift| TABLE[(code >> shift & 255) as usize]).into()
}

/// Rises smoothly from 0 at `from` to 1 at `to`, which may be the lesser.
#[inline]
pub fn ramp(from: f32, to: f32, x: f32) -> f32 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The colour at `x`, from 0 to 1, among evenly spaced sRGB codes.
pub fn gradient(codes: &[u32], x: f32) -> Vec3 {
    let at = x.clamp(0.0, 0.9999) * (codes.len() - 1) as f32;
    hex(codes[at as usize]).lerp(hex(codes[at as usize + 1]), at.fract())
}

/// The lesser of two distances, with the crease rounded over a width of `k`.
#[inline]
pub fn smooth_min(a: f32, b: f32, k: f32) -> f32 {
    let overlap = (k - (a - b).abs()).max(0.0);
    a.min(b) - overlap * overlap / (4.0 * k)
}

/// Bends bright daylight to stay under 1, since the environments are shown with no tone map.
pub fn shoulder(color: Vec3) -> Vec3 {
    color.map(|c| if c < 0.55 { c } else { 1.0 - 0.45 * ((0.55 - c) / 0.45).exp() })
}

/// The offset of `x` from the nearest multiple of `period`.
pub fn repeat(x: f32, period: f32) -> f32 {
    x - period * (x / period).round()
}

pub fn turn(p: Vec2, angle: f32) -> Vec2 {
    Vec2::from_angle(-angle).rotate(p)
}

/// Folds `count` equal sectors onto the one round +x.
pub fn sector(p: Vec2, count: u32) -> Vec2 {
    p.length() * Vec2::from_angle(repeat(p.to_angle(), std::f32::consts::TAU / count as f32))
}

pub fn segment(p: Vec2, a: Vec2, b: Vec2) -> f32 {
    p.distance(a.lerp(b, ((p - a).dot(b - a) / a.distance_squared(b).max(1e-12)).clamp(0.0, 1.0)))
}

pub fn rectangle(p: Vec2, half: Vec2, radius: f32) -> f32 {
    let q = p.abs() - half + radius;
    q.max(Vec2::ZERO).length() + q.max_element().min(0.0) - radius
}

/// A pointed leaf from the origin along +x.
pub fn leaf(p: Vec2, length: f32, half_width: f32) -> f32 {
    let radius = (0.25 * length * length + half_width * half_width) / (2.0 * half_width);
    Vec2::new(p.x - 0.5 * length, p.y.abs() + radius - half_width).length() - radius
}

/// Laying paint on a colour.
pub trait Paint {
    /// Paints where `distance` is negative. Supersampling smooths the edge.
    fn fill(&mut self, distance: f32, paint: Vec3);
}

impl Paint for Vec3 {
    fn fill(&mut self, distance: f32, paint: Vec3) {
        if distance < 0.0 {
            *self = paint;
        }
    }
}
