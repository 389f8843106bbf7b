//! A ray with its history, and the camera that makes the first ones.

use glam::{Mat4, Vec2, Vec3, vec2};

use super::Boundary;
use crate::Size;
use crate::optics::{Frustum, Plane, sampling};
use crate::scene::World;
use crate::scene::keys::{FogDistance, Planar};

/// A ray is dropped after this many bounces, or once it carries less than this share of its pixel.
const DEEPEST: u32 = 256;
const FAINTEST: f32 = 1e-3;

/// A ray, and what has happened to it since it left the eye.
#[derive(Clone, Copy)]
pub struct Ray<'a> {
    pub origin: Vec3,
    /// A unit vector.
    pub direction: Vec3,
    pub(super) weight: f32,
    /// The least weight at which it still follows both ways at a boundary.
    pub(super) splits_above: f32,
    pub(super) bounces: u32,
    /// A body that it cannot meet.
    pub(super) left_behind: Option<usize>,
    /// For fog: the distance so far, and how much each further unit counts.
    pub(super) fog_distance: f32,
    pub(super) fog_rate: f32,
    /// The one colour that it carries, once dispersion has split it.
    pub(super) channel: Option<usize>,
    /// What a unit of the water that it is in lets through.
    pub(super) clarity: Option<Vec3>,
    /// The rough or fading surface that it last left, and that surface's plane.
    pub(super) haze: Option<(&'a Planar, Plane)>,
    /// Whether a rough surface has already split it into several.
    pub(super) scattered: bool,
    /// Where its sample points start.
    pub(super) jitter: Vec2,
}

impl<'a> Ray<'a> {
    #[inline]
    pub fn new(origin: Vec3, direction: Vec3) -> Self {
        Self {
            origin,
            direction,
            weight: 1.0,
            splits_above: 0.0,
            bounces: 0,
            left_behind: None,
            fog_distance: 0.0,
            fog_rate: 1.0,
            channel: None,
            clarity: None,
            haze: None,
            scattered: false,
            jitter: sampling::scatter(
                direction.to_array().iter().fold(0, |seed, x| seed << 21 ^ u64::from(x.to_bits())),
            ),
        }
    }

    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.bounces >= DEEPEST || self.weight <= FAINTEST
    }

    /// The ray that goes on from a boundary, carrying `share` of this one.
    #[inline]
    pub(super) fn onward(&self, boundary: &Boundary, direction: Vec3, share: f32) -> Self {
        Self {
            origin: boundary.start(direction),
            direction,
            weight: self.weight * share,
            bounces: self.bounces + 1,
            left_behind: boundary.left_behind(direction),
            ..*self
        }
    }

    /// `count` well-spread points of the unit square, or one if it has been split already.
    pub(super) fn samples(&self, count: u32) -> impl ExactSizeIterator<Item = Vec2> + use<> {
        let (count, jitter) = (if self.scattered { 1 } else { count }, self.jitter);
        (0..count).map(move |i| (sampling::lattice(i, count) + jitter).fract())
    }
}

/// Makes the rays that leave the camera.
pub struct Lens {
    to_world: Mat4,
    frustum: Frustum,
    size: Vec2,
    planar_fog: bool,
}

impl Lens {
    pub fn new(world: &World, size: Size) -> Self {
        Self {
            to_world: world.camera_view().inverse(),
            frustum: Frustum::perspective(world.scene.camera.fov, size.aspect(), 1.0, 2.0),
            size: size.as_vec2(),
            planar_fog: world.scene.fog.as_ref().is_some_and(|fog| fog.distance == FogDistance::Planar),
        }
    }

    /// The ray through a point of the picture, in pixels from the top left.
    #[inline]
    pub fn ray(&self, pixel: Vec2) -> Ray<'static> {
        let direction = self.frustum.ray(vec2(pixel.x, self.size.y - pixel.y) / self.size).normalize();
        let ray = Ray::new(self.to_world.w_axis.truncate(), self.to_world.transform_vector3(direction));
        Ray { fog_rate: if self.planar_fog { -direction.z } else { 1.0 }, ..ray }
    }
}
