//! How evenly each map samples the sphere (AGP 17.3): the solid angle of a texel, and how far it is from square.
//! Stretch is the longest width of a texel's patch of sky over its shortest.

use std::f32::consts::PI;

use glam::Vec2;

use super::{Face, Projection};

impl Face {
    /// Steradians per unit of st area on any face. A texel at distance d is tilted by cos θ = 1/d, so it subtends
    /// 1/d³ of its area: the centre has 3√3 times a corner's (AGP 17.3.3).
    #[inline]
    pub fn solid_angle(st: Vec2) -> f32 {
        let d = Self::stretch(st);
        4.0 / (d * d * d)
    }

    /// The stretch on any face: the tilt shortens a texel one way only, by 1/d.
    #[inline]
    pub fn stretch(st: Vec2) -> f32 {
        (1.0 + (2.0 * st - 1.0).length_squared()).sqrt()
    }
}

impl Projection {
    /// Steradians per unit of st area. A disc that shows the angle θ from its axis at radius ρ has
    /// sin θ/ρ · dθ/dρ of them per unit of its own area.
    #[inline]
    pub fn solid_angle(self, st: Vec2) -> f32 {
        match self {
            Self::Latlong => 2.0 * PI * PI * (PI * st.y).sin().abs(),
            // ρ = sin(θ/2): every texel has the same solid angle, whatever AGP 17.3.4 says.
            Self::Sphere => 16.0,
            // st covers two squares of area 4.
            Self::Paraboloid => 8.0 * paraboloid_solid_angle(self.disc_point(st)),
            // ρ = θ/π.
            Self::Angular => 4.0 * PI * PI * sinc(PI * self.disc_point(st).length().min(1.0)),
        }
    }

    /// The stretch, in a picture of the shape that [`Self::size`] gives. It has no bound at a pole or a singular rim.
    pub fn stretch(self, st: Vec2) -> f32 {
        let radius = self.disc_point(st).length().min(1.0);
        1.0 / match self {
            Self::Latlong => (PI * st.y).sin().max(0.0),
            Self::Sphere => 1.0 - radius * radius,
            // A stereographic projection keeps shapes.
            Self::Paraboloid => 1.0,
            Self::Angular => sinc(PI * radius),
        }
    }
}

/// Steradians per unit area of a paraboloid's unit disc, where ρ = tan(θ/2). The centre has 4 times the rim's.
#[inline]
pub(super) fn paraboloid_solid_angle(p: Vec2) -> f32 {
    4.0 / (1.0 + p.length_squared()).powi(2)
}

fn sinc(angle: f32) -> f32 {
    if angle == 0.0 { 1.0 } else { (angle.sin() / angle).max(0.0) }
}
