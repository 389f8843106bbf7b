//! Rays in the plane of a diagram.

use glam::{Vec2, vec2};

use crate::optics::{MATERIALS, Plane, reflect, refract_or_reflect};

/// A diagram's air, like a scene's, is a vacuum.
pub const AIR: f32 = MATERIALS[0].1;
pub const WATER: f32 = MATERIALS[3].1;
pub const GLASS: f32 = MATERIALS[4].1;
pub const DIAMOND: f32 = MATERIALS[8].1;

pub const UP: Vec2 = Vec2::NEG_Y;
pub const DOWN: Vec2 = Vec2::Y;

/// The unit vector that goes down and to the right, at this angle to the vertical.
pub fn falling(degrees: f32) -> Vec2 {
    Vec2::from_angle(-degrees.to_radians()).rotate(DOWN)
}

pub fn degrees_between(a: Vec2, b: Vec2) -> f32 {
    a.angle_to(b).abs().to_degrees()
}

/// A closed polygon.
pub struct Outline(pub Vec<Vec2>);

impl Outline {
    pub fn rectangle(low: Vec2, high: Vec2) -> Self {
        Self(vec![low, vec2(high.x, low.y), high, vec2(low.x, high.y)])
    }

    pub fn circle(center: Vec2, radius: f32) -> Self {
        Self((0..240).map(|i| center + radius * Vec2::from_angle((1.5 * (i as f32 + 0.5)).to_radians())).collect())
    }

    /// How far away a ray first meets it, and the normal there on the ray's side.
    fn hit(&self, from: Vec2, direction: Vec2) -> Option<(f32, Vec2)> {
        let edges = self.0.iter().zip(self.0.iter().cycle().skip(1));
        let hits = edges.filter_map(|(&a, &b)| {
            let plane = Plane::through(a.extend(0.0), (b - a).perp().extend(0.0)).facing(from.extend(0.0));
            let distance = plane.crossing(from.extend(0.0), direction.extend(0.0));
            let along = (from + distance * direction - a).dot(b - a) / a.distance_squared(b);
            (distance > 0.1 && (-1e-3..=1.001).contains(&along)).then(|| (distance, plane.normal().truncate()))
        });
        hits.min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// One straight part of a ray.
#[derive(Clone, Copy)]
pub struct Leg {
    pub from: Vec2,
    pub to: Vec2,
    /// The index of refraction of what it passes through.
    pub index: f32,
}

/// A ray's path so far, and its state at the end of that.
#[derive(Clone)]
pub struct Ray {
    pub legs: Vec<Leg>,
    pub at: Vec2,
    pub direction: Vec2,
    /// That of the last outline met, pointing back against the ray as it arrived.
    pub normal: Vec2,
    index: f32,
}

impl Ray {
    pub fn new(at: Vec2, direction: Vec2, index: f32) -> Self {
        Self { legs: Vec::new(), at, direction: direction.normalize(), normal: Vec2::ZERO, index }
    }

    /// One that has come `length` through the air to `point` of an outline.
    pub fn arriving(point: Vec2, direction: Vec2, length: f32, outline: &Outline) -> Self {
        Self::new(point - length * direction, direction, AIR).to(outline)
    }

    pub fn run(&self, length: f32) -> Self {
        let mut ray = Self { at: self.at + length * self.direction, ..self.clone() };
        ray.legs.push(Leg { from: self.at, to: ray.at, index: self.index });
        ray
    }

    /// On until it meets the outline. One that misses stays where it is.
    pub fn to(&self, outline: &Outline) -> Self {
        let hit = outline.hit(self.at, self.direction);
        hit.map_or_else(|| self.clone(), |(distance, normal)| Self { normal, ..self.run(distance) })
    }

    pub fn reflected(&self) -> Self {
        Self { direction: reflect(self.direction.extend(0.0), self.normal.extend(0.0)).truncate(), ..self.clone() }
    }

    /// Into a medium of this index, or back if it is past the critical angle.
    pub fn refracted(&self, index: f32) -> Self {
        let direction = refract_or_reflect(self.direction.extend(0.0), self.normal.extend(0.0), self.index / index);
        let crossed = direction.truncate().dot(self.normal) <= 0.0;
        Self { direction: direction.truncate(), index: if crossed { index } else { self.index }, ..self.clone() }
    }
}
