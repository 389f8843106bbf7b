//! Building a scene out of boxes, turned shapes and bent rods.

use std::f32::consts::TAU;

use glam::{Affine3A, Quat, Vec2, Vec3, vec3};

use super::finish::Finish;
use crate::font::Text;

pub struct Triangle {
    pub corners: [Vec3; 3],
    pub normals: [Vec3; 3],
    /// The corners in the frame of the thing that they belong to, where its pattern is drawn.
    pub local: [Vec3; 3],
    pub finish: Finish,
}

/// A light that is sampled directly.
pub enum Light {
    Globe {
        center: Vec3,
        radius: f32,
        intensity: Vec3,
    },
    /// A piece of a window, which shines along `across` × `up`.
    Pane {
        corner: Vec3,
        across: Vec3,
        up: Vec3,
        radiance: Vec3,
    },
}

#[derive(Default)]
pub struct Model {
    pub triangles: Vec<Triangle>,
    pub lights: Vec<Light>,
    frame: Affine3A,
}

impl Model {
    /// Builds in a frame that is moved to `origin` and turned about y by `degrees`.
    pub fn at(&mut self, origin: [f32; 3], degrees: f32, build: impl FnOnce(&mut Self)) {
        self.within(origin, Quat::from_rotation_y(degrees.to_radians()), build);
    }

    /// Builds in a frame whose y points along z, for turned things that hang on a wall.
    pub fn facing(&mut self, origin: [f32; 3], build: impl FnOnce(&mut Self)) {
        self.within(origin, Quat::from_rotation_x(0.25 * TAU), build);
    }

    fn within(&mut self, origin: [f32; 3], rotation: Quat, build: impl FnOnce(&mut Self)) {
        let outer = self.frame;
        self.frame = outer * Affine3A::from_rotation_translation(rotation, origin.into());
        build(self);
        self.frame = outer;
    }

    fn smooth_quad(&mut self, points: [(Vec3, Vec3); 4], finish: Finish) {
        for picked in [[0, 1, 2], [0, 2, 3]] {
            let local = picked.map(|i| points[i].0);
            if (local[1] - local[0]).cross(local[2] - local[0]).length() > 1e-9 {
                let normals = picked.map(|i| self.frame.transform_vector3(points[i].1));
                self.triangles.push(Triangle {
                    corners: local.map(|p| self.frame.transform_point3(p)),
                    normals,
                    local,
                    finish,
                });
            }
        }
    }

    pub fn quad(&mut self, corners: [Vec3; 4], finish: Finish) {
        let normal = (corners[2] - corners[0]).cross(corners[3] - corners[1]).normalize();
        self.smooth_quad(corners.map(|p| (p, normal)), finish);
    }

    /// Joins rows of points and normals.
    pub fn skin(&mut self, rows: &[Vec<(Vec3, Vec3)>], finish: Finish) {
        for [a, b] in rows.array_windows() {
            (1..a.len()).for_each(|i| self.smooth_quad([a[i - 1], a[i], b[i], b[i - 1]], finish));
        }
    }

    /// The box between two opposite corners.
    pub fn block(&mut self, a: [f32; 3], b: [f32; 3], finish: Finish) {
        let corner =
            |i: usize| Vec3::from_array([0, 1, 2].map(|axis| if i >> axis & 1 == 0 { a[axis] } else { b[axis] }));
        for side in [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]] {
            self.quad(side.map(corner), finish);
        }
    }

    /// A box with rounded edges: a sphere pulled apart into eighths.
    pub fn cushion(&mut self, low: [f32; 3], high: [f32; 3], radius: f32, finish: Finish) {
        let (low, high) = (Vec3::from(low) + radius, Vec3::from(high) - radius);
        let angle = |i: usize| Vec2::from_angle(TAU / 12.0 * ((i - i / 4) as f32 + [0.001, 0.0, 0.0, -0.001][i % 4]));
        let point = |down: Vec2, round: Vec2, y: f32| {
            let normal = vec3(down.y * round.x, down.x, down.y * round.y);
            let corner = Vec3::select(normal.cmpgt(Vec3::ZERO), high, low);
            ((corner + radius * normal).lerp(0.5 * (low + high), y).with_y(corner.y + radius * normal.y), normal)
        };
        let row = |(j, inward): (usize, f32)| (0..=16).map(|i| point(angle(j), angle(i % 16), inward)).collect();
        let rows: Vec<_> = [(0, 1.0)].into_iter().chain((0..8).map(|j| (j, 0.0))).chain([(7, 1.0)]).map(row).collect();
        self.skin(&rows, finish);
    }

    /// A shape turned about the vertical through `base`, from radii and heights. Gentle corners are shaded smooth.
    pub fn lathe(&mut self, base: [f32; 3], profile: &[[f32; 2]], finish: Finish) {
        let widest = profile.iter().map(|point| point[0]).fold(0.0, f32::max);
        let sides = (10.0 + 130.0 * widest).min(48.0) as usize;
        let normal = |i: usize| -(Vec2::from(profile[i + 1]) - Vec2::from(profile[i])).normalize().perp();
        for i in 0..profile.len() - 1 {
            let ring = |[radius, y]: [f32; 2], other: Vec2| {
                let n = if normal(i).dot(other) > 0.6 { (normal(i) + other).normalize() } else { normal(i) };
                let point =
                    |c: Vec2| (Vec3::from(base) + vec3(radius * c.x, y, radius * c.y), vec3(n.x * c.x, n.y, n.x * c.y));
                (0..=sides).map(|k| point(Vec2::from_angle(TAU * k as f32 / sides as f32))).collect()
            };
            let (before, after) = (normal(i.max(1) - 1), normal((i + 1).min(profile.len() - 2)));
            self.skin(&[ring(profile[i], before), ring(profile[i + 1], after)], finish);
        }
    }

    /// An upright cylinder with eased edges.
    pub fn drum(&mut self, base: [f32; 3], r: f32, height: f32, finish: Finish) {
        let e = 0.2 * height.min(0.3 * r);
        self.lathe(
            base,
            &[[0.0, 0.0], [r - e, 0.0], [r, 2.0 * e], [r, height - 2.0 * e], [r - e, height], [0.0, height]],
            finish,
        );
    }

    pub fn ball(&mut self, center: [f32; 3], radius: f32, finish: Finish) {
        let steps = if radius > 0.05 { 12 } else { 6 };
        let point = |i| (radius * Vec2::from_angle(TAU * (0.5 * i as f32 / steps as f32 - 0.25))).into();
        self.lathe(center, &(0..=steps).map(point).collect::<Vec<_>>(), finish);
    }

    /// A rod along `path`, from 0 to 1 in `steps` pieces.
    pub fn bend(&mut self, steps: usize, radius: f32, finish: Finish, path: impl Fn(f32) -> Vec3) {
        let mut side = vec3(0.36, 0.48, 0.8);
        let ring = |step| {
            let t = step as f32 / steps as f32;
            let along = (path(t + 0.002) - path(t - 0.002)).normalize();
            side = side.reject_from_normalized(along).normalize();
            let normal = |k| Quat::from_axis_angle(along, TAU * k as f32 / 6.0) * side;
            (0..=6).map(|k| (path(t) + radius * normal(k), normal(k))).collect()
        };
        self.skin(&(0..=steps).map(ring).collect::<Vec<_>>(), finish);
    }

    pub fn rod(&mut self, from: [f32; 3], to: [f32; 3], radius: f32, finish: Finish) {
        self.bend(1, radius, finish, |t| Vec3::from(from).lerp(to.into(), t));
    }

    /// A level ring.
    pub fn hoop(&mut self, center: [f32; 3], radius: f32, thickness: f32, finish: Finish) {
        self.bend(24, thickness, finish, |t| Vec3::from(center) + radius * vec3((TAU * t).cos(), 0.0, (TAU * t).sin()));
    }

    /// Flat lettering that faces +z.
    pub fn sign(&mut self, center: [f32; 3], text: &str, height: f32, finish: Finish) {
        for &[a, b] in Text::new(text, height, 0.36).lines() {
            let along = 0.07 * height * (b - a).normalize_or(Vec2::X);
            let (a, b, side) = (a - 0.6 * along, b + 0.6 * along, along.perp());
            self.quad([a - side, b - side, b + side, a + side].map(|p| Vec3::from(center) + p.extend(0.0)), finish);
        }
    }

    /// A globe of opal glass that lights the room.
    pub fn globe(&mut self, center: [f32; 3], radius: f32, power: f32) {
        self.ball(center, radius, Finish::OPAL);
        let center = self.frame.transform_point3(center.into());
        self.lights.push(Light::Globe { center, radius, intensity: power * vec3(1.0, 0.7, 0.42) });
    }

    /// Daylight that shines along +z from a rectangle.
    pub fn daylight(&mut self, corner: [f32; 3], width: f32, height: f32, radiance: Vec3) {
        let [across, up] = [width * Vec3::X, height * Vec3::Y].map(|v| self.frame.transform_vector3(v));
        self.lights.push(Light::Pane { corner: self.frame.transform_point3(corner.into()), across, up, radiance });
    }
}
