//! Planes, and cutting polygons with them.

use glam::{Mat4, Vec3, Vec4};

/// The equation that `glClipPlane` takes, with a unit normal. The front is the side that is kept.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Plane(pub Vec4);

impl Plane {
    pub fn through(point: Vec3, normal: Vec3) -> Self {
        let normal = normal.normalize_or_zero();
        Self(normal.extend(-normal.dot(point)))
    }

    pub fn normal(self) -> Vec3 {
        self.0.truncate()
    }

    /// How far `point` is in front.
    pub fn height(self, point: Vec3) -> f32 {
        self.0.dot(point.extend(1.0))
    }

    pub fn flipped(self) -> Self {
        Self(-self.0)
    }

    /// The same plane, with `point` in front.
    pub fn facing(self, point: Vec3) -> Self {
        if self.height(point) < 0.0 { self.flipped() } else { self }
    }

    /// Moved forward by `distance`.
    pub fn raised(self, distance: f32) -> Self {
        Self(self.0 - Vec4::W * distance)
    }

    /// The points that `matrix` takes onto this plane.
    pub fn before(self, matrix: Mat4) -> Self {
        let equation = matrix.transpose() * self.0;
        Self(equation / equation.truncate().length())
    }

    /// The t at which origin + t·direction meets the plane. Not finite if it runs parallel.
    pub fn crossing(self, origin: Vec3, direction: Vec3) -> f32 {
        -self.height(origin) / self.normal().dot(direction)
    }
}

/// The part of a convex polygon where `height` is not negative (Sutherland and Hodgman).
pub fn clip_polygon<P: Copy>(polygon: &[P], height: impl Fn(&P) -> f32, lerp: impl Fn(P, P, f32) -> P) -> Vec<P> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (a, b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (from, to) = (height(a), height(b));
        if from >= 0.0 {
            kept.push(*a);
        }
        if from * to < 0.0 {
            kept.push(lerp(*a, *b, from / (from - to)));
        }
    }
    kept
}
