//! The maps that lay every direction out on one picture: direction to (s, t), and back.
//! As in GL, t = 0 is the bottom row.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Vec2, Vec2Swizzles, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles, vec2, vec3};

use crate::Size;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Projection {
    /// Blinn and Newell's longitude and latitude. The centre is −z, and +x is a quarter turn to its right.
    Latlong,
    /// A chrome ball seen from +z (AGP 17.3.4).
    Sphere,
    /// Two paraboloids: on the left seen from +z, on the right from −z, both with +y up (Texturing 18-19).
    Paraboloid,
    /// A disc whose radius is proportional to the angle from +z.
    Angular,
}

impl Projection {
    /// The size of the picture that is `height` texels high.
    pub fn size(self, height: u32) -> Size {
        match self {
            Self::Latlong | Self::Paraboloid => Size::new(2 * height, height),
            Self::Sphere | Self::Angular => Size::square(height),
        }
    }

    /// Where the unit vector `r` is stored.
    #[inline(always)]
    pub fn coord(self, r: Vec3) -> Vec2 {
        let towards = || r.xy().normalize_or(Vec2::X);
        match self {
            Self::Latlong => atan2(r.xy(), vec2(-r.z, r.xz().length())) * vec2(1.0 / TAU, 1.0 / PI) + 0.5,
            // The ball's normal is halfway between R and the eye at +z. All of the rim is −z.
            Self::Sphere => 0.5 * (r + Vec3::Z).try_normalize().map_or_else(towards, |n| n.xy()) + 0.5,
            Self::Paraboloid if r.z >= 0.0 => paraboloid_point(1.0, r) * vec2(0.25, 0.5) + vec2(0.25, 0.5),
            Self::Paraboloid => paraboloid_point(-1.0, r) * vec2(0.25, 0.5) + vec2(0.75, 0.5),
            Self::Angular => towards() * atan2(Vec2::splat(r.xy().length()), Vec2::splat(r.z)) / TAU + 0.5,
        }
    }

    /// The unit vector stored at `st`. Outside a disc it is the one that pads the map, so that filtering across
    /// the rim meets no dark fringe: the rim's own for a sphere or angular map, and for a paraboloid the mirror's
    /// continuation into the other half.
    #[inline]
    pub fn direction(self, st: Vec2) -> Vec3 {
        match self {
            Self::Latlong => {
                let (sin_long, cos_long) = ((st.x - 0.5) * TAU).sin_cos();
                let (sin_lat, cos_lat) = ((st.y - 0.5) * PI).sin_cos();
                vec3(cos_lat * sin_long, sin_lat, -cos_lat * cos_long)
            }
            Self::Sphere => {
                // AGP Eq. 17.1 with V = (0, 0, 1).
                let p = 2.0 * st - 1.0;
                let n = p.extend((1.0 - p.length_squared()).max(0.0).sqrt());
                2.0 * n.z * n - Vec3::Z
            }
            Self::Paraboloid => paraboloid_direction(if st.x < 0.5 { 1.0 } else { -1.0 }, self.disc_point(st)),
            Self::Angular => {
                let p = 2.0 * st - 1.0;
                let (sin, cos) = (PI * p.length().min(1.0)).sin_cos();
                (p.normalize_or_zero() * sin).extend(cos)
            }
        }
    }

    /// Whether `st` belongs to the map proper, and not to its padding.
    #[cfg(test)]
    pub fn covers(self, st: Vec2) -> bool {
        self == Self::Latlong || self.disc_point(st).length_squared() <= 1.0
    }

    /// `st` measured from the centre of its disc, in radii.
    #[inline]
    pub(super) fn disc_point(self, st: Vec2) -> Vec2 {
        match self {
            Self::Paraboloid => vec2(4.0 * st.x - if st.x < 0.5 { 1.0 } else { 3.0 }, 2.0 * st.y - 1.0),
            _ => 2.0 * st - 1.0,
        }
    }
}

/// Where the unit vector `r` is on the paraboloid that faces z = `facing`, in radii (Texturing 19).
#[inline]
pub(super) fn paraboloid_point(facing: f32, r: Vec3) -> Vec2 {
    vec2(facing * r.x, r.y) / (1.0 + facing * r.z)
}

/// The inverse of [`paraboloid_point`]: the slide's `unproject`, as a unit vector.
#[inline]
pub(super) fn paraboloid_direction(facing: f32, p: Vec2) -> Vec3 {
    vec3(facing * p.x, p.y, facing * (0.5 - 0.5 * p.length_squared())).normalize()
}

/// Where a panorama has four unit vectors: their s, and their t.
#[inline]
pub(super) fn latlong_coords(x: Vec4, y: Vec4, z: Vec4) -> [Vec4; 2] {
    [four_atan2(x, -z) * (1.0 / TAU) + 0.5, four_atan2(y, (x * x + z * z).sqrt()) * (1.0 / PI) + 0.5]
}

#[inline]
pub(super) fn atan2(y: Vec2, x: Vec2) -> Vec2 {
    four_atan2(y.xyxy(), x.xyxy()).xy()
}

/// `y.atan2(x)` for four pairs at once, to a float's precision and with no branch: it is most of the cost of a panorama
/// lookup.
#[inline]
fn four_atan2(y: Vec4, x: Vec4) -> Vec4 {
    let (across, up) = (x.abs(), y.abs());
    let t = across.min(up) / (across.max(up) + f32::MIN_POSITIVE);
    // The usual minimax polynomial for arctangents from 0 to 1.
    let (t2, t4) = (t * t, (t * t) * (t * t));
    let low = (-0.333_331_45 + 0.199_935_51 * t2) + (-0.142_089 + 0.106_562_64 * t2) * t4;
    let high = (-0.075_289_64 + 0.042_909_614 * t2) + (-0.016_165_737 + 0.002_866_225_7 * t2) * t4;
    let octant = t + t * t2 * (low + high * (t4 * t4));
    let quadrant = Vec4::select(up.cmpgt(across), FRAC_PI_2 - octant, octant);
    Vec4::select(x.cmplt(Vec4::ZERO), PI - quadrant, quadrant).copysign(y)
}
