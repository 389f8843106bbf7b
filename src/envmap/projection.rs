//! The maps that lay every direction out on one picture: direction to (s, t), and back.
//! As in GL, t = 0 is the bottom row.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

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
    #[inline]
    pub fn coord(self, r: Vec3) -> Vec2 {
        let towards = || r.xy().normalize_or(Vec2::X);
        match self {
            Self::Latlong => vec2(r.x.atan2(-r.z) / TAU, r.y.atan2(r.xz().length()) / PI) + 0.5,
            // The ball's normal is halfway between R and the eye at +z. All of the rim is −z.
            Self::Sphere => 0.5 * (r + Vec3::Z).try_normalize().map_or_else(towards, |n| n.xy()) + 0.5,
            Self::Paraboloid if r.z >= 0.0 => r.xy() / (1.0 + r.z) * vec2(0.25, 0.5) + vec2(0.25, 0.5),
            Self::Paraboloid => r.xy() / (1.0 - r.z) * vec2(-0.25, 0.5) + vec2(0.75, 0.5),
            Self::Angular => towards() * r.xy().length().atan2(r.z) / TAU + 0.5,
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
            Self::Paraboloid => {
                let side = if st.x < 0.5 { 1.0 } else { -1.0 };
                let p = vec2(4.0 * st.x - 2.0 + side, 2.0 * st.y - 1.0);
                vec3(side * p.x, p.y, side * (0.5 - 0.5 * p.length_squared())).normalize()
            }
            Self::Angular => {
                let p = 2.0 * st - 1.0;
                let (sin, cos) = (PI * p.length().min(1.0)).sin_cos();
                (p.normalize_or_zero() * sin).extend(cos)
            }
        }
    }

    /// Whether `st` belongs to the map proper, and not to its padding.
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
