//! A shape in its own space: triangles of any fineness for GL, and the true surface for rays.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{Vec2, Vec3, vec2, vec3};

use super::bvh::Bvh;
use super::{Bounds, Mesh, Vertex, exact, shapes, teapot};
use crate::optics::Plane;

#[derive(Debug, Clone)]
pub enum Form {
    Sphere,
    Box,
    Quad,
    Disc,
    Cylinder,
    Torus,
    Teapot,
    Model(Arc<Mesh>),
}

/// Where a ray meets a shape, in the shape's own space.
#[derive(Debug, Clone, Copy)]
pub struct Hit {
    /// In lengths of the ray's direction.
    pub t: f32,
    pub point: Vertex,
    /// The outward normal of the surface as it really lies, which on a mesh is not the smooth one.
    pub face_normal: Vec3,
    pub triangle: usize,
}

/// As little of a [`Hit`] as it takes to choose the nearest.
#[derive(Clone, Copy, Default)]
pub struct Crossing {
    pub t: f32,
    pub(super) triangle: u32,
    /// Those of the triangle's second and third corners.
    pub(super) weights: Vec2,
}

impl Crossing {
    /// Of a shape that has no triangles.
    pub fn at(t: f32) -> Self {
        Self { t, ..Self::default() }
    }
}

/// The plane that a flat shape lies in, and a convex outline that holds it, anticlockwise from the front.
#[derive(Debug, Clone)]
pub struct Flat {
    pub plane: Plane,
    pub outline: Vec<Vec3>,
}

pub struct Geometry {
    pub form: Form,
    pub bounds: Bounds,
    pub flat: Option<Flat>,
    /// The fineness that the scene insists on. Then the triangles are the shape, for rays too.
    segments: Option<u32>,
    meshes: Mutex<HashMap<u32, Arc<Mesh>>>,
    plain_disc: OnceLock<Arc<Mesh>>,
    bvh: OnceLock<Bvh>,
    closed: OnceLock<bool>,
}

impl Geometry {
    const TEAPOT_SEGMENTS: u32 = 64;
    const DISC_SEGMENTS: u32 = 96;

    pub fn new(form: Form, segments: Option<u32>) -> Self {
        let round = |half: Vec3| Bounds { min: -half, max: half };
        let flat = |outline: Vec<Vec2>| Flat {
            plane: Plane::through(Vec3::ZERO, Vec3::Z),
            outline: outline.iter().map(|corner| corner.extend(0.0)).collect(),
        };
        let (bounds, flat) = match &form {
            Form::Sphere | Form::Box | Form::Cylinder => (round(Vec3::ONE), None),
            Form::Torus => (round(vec3(1.0, shapes::TORUS_TUBE, 1.0)), None),
            Form::Teapot => (teapot::teapot(32).bounds(), None),
            Form::Quad => {
                let corners = vec![vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(1.0, 1.0), vec2(-1.0, 1.0)];
                (round(vec3(1.0, 1.0, 0.0)), Some(flat(corners)))
            }
            Form::Disc => {
                let sides = segments.unwrap_or(Self::DISC_SEGMENTS).max(3);
                let corner = |i| Vec2::from_angle(std::f32::consts::TAU * (i as f32 / sides as f32));
                (round(vec3(1.0, 1.0, 0.0)), Some(flat((0..sides).map(corner).collect())))
            }
            Form::Model(mesh) => (mesh.bounds(), flat_model(mesh)),
        };
        let (meshes, plain_disc, bvh, closed) = Default::default();
        Self { form, bounds, flat, segments, meshes, plain_disc, bvh, closed }
    }

    /// The shape as triangles, about `wanted` of them across or round it unless the scene says otherwise.
    pub fn mesh(&self, wanted: u32) -> Arc<Mesh> {
        let (make, segments): (fn(u32) -> Mesh, u32) = match &self.form {
            Form::Model(mesh) => return mesh.clone(),
            Form::Quad => (shapes::quad, self.segments.unwrap_or(wanted)),
            Form::Box => (shapes::cube, self.segments.unwrap_or(wanted)),
            Form::Disc => (shapes::disc, self.segments.unwrap_or(Self::DISC_SEGMENTS).max(3)),
            Form::Sphere => (shapes::sphere, self.segments.unwrap_or(wanted).max(3)),
            Form::Cylinder => (shapes::cylinder, self.segments.unwrap_or(wanted).max(3)),
            Form::Torus => (shapes::torus, self.segments.unwrap_or(wanted).max(3)),
            Form::Teapot => (teapot::teapot, self.segments.unwrap_or(wanted.min(Self::TEAPOT_SEGMENTS)).max(8)),
        };
        let mut meshes = self.meshes.lock().unwrap_or_else(PoisonError::into_inner);
        meshes.entry(segments).or_insert_with(|| Arc::new(make(segments))).clone()
    }

    /// A disc with no vertices but those of its rim.
    pub fn plain_disc(&self) -> Option<Arc<Mesh>> {
        let make = || Arc::new(shapes::plain_disc(self.segments.unwrap_or(Self::DISC_SEGMENTS).max(3)));
        matches!(self.form, Form::Disc).then(|| self.plain_disc.get_or_init(make).clone())
    }

    /// Whether two triangles a side already give the exact shape.
    pub fn is_straight(&self) -> bool {
        matches!(self.form, Form::Quad | Form::Box)
    }

    /// Whether the shape bounds a solid, so that its back faces cannot be seen from outside.
    pub fn is_closed(&self) -> bool {
        match &self.form {
            Form::Model(mesh) => *self.closed.get_or_init(|| mesh.is_closed()),
            _ => self.flat.is_none(),
        }
    }

    /// Builds what [`Self::intersect`] needs, so that many threads do not all wait for it.
    pub fn prepare_for_rays(&self) {
        self.triangles_for_rays();
    }

    #[inline]
    fn triangles_for_rays(&self) -> Option<&Bvh> {
        let smooth =
            self.is_straight() || self.segments.is_none() && !matches!(self.form, Form::Teapot | Form::Model(_));
        (!smooth).then(|| self.bvh.get_or_init(|| Bvh::new(self.mesh(Self::TEAPOT_SEGMENTS))))
    }

    /// The first hit of origin + t·direction with 0 < t < `limit`.
    #[inline]
    pub fn intersect(&self, origin: Vec3, direction: Vec3, limit: f32) -> Option<Hit> {
        self.cross(origin, direction, limit).map(|crossing| self.hit(origin, direction, crossing, true))
    }

    /// The first half of [`Self::intersect`].
    #[inline(always)]
    pub fn cross(&self, origin: Vec3, direction: Vec3, limit: f32) -> Option<Crossing> {
        match self.triangles_for_rays() {
            Some(bvh) => bvh.cross(origin, direction, limit),
            None => exact::distance(&self.form, origin, direction).filter(|&t| t < limit).map(Crossing::at),
        }
    }

    /// The second half. Unless it is `textured`, the point has no texture coordinate or tangent: most of the cost.
    #[inline(always)]
    pub fn hit(&self, origin: Vec3, direction: Vec3, crossing: Crossing, textured: bool) -> Hit {
        if let Some(bvh) = self.triangles_for_rays() {
            return bvh.hit(crossing, textured);
        }
        let position = origin + crossing.t * direction;
        let bare = Vertex { position, normal: exact::normal(&self.form, position), ..Vertex::default() };
        let point = if textured { exact::textured(&self.form, bare) } else { bare };
        Hit { t: crossing.t, point, face_normal: point.normal, triangle: 0 }
    }
}

/// A model's plane and the rectangle round it, if all of it lies in one plane.
fn flat_model(mesh: &Mesh) -> Option<Flat> {
    let normal = (0..mesh.triangles.len()).map(|triangle| mesh.face_normal(triangle)).find(|n| *n != Vec3::ZERO)?;
    let plane = Plane::through(mesh.vertices[0].position, normal);
    let tolerance = 1e-3 * mesh.bounds().half_size().length();
    if mesh.vertices.iter().any(|vertex| plane.height(vertex.position).abs() > tolerance) {
        return None;
    }
    let right = normal.any_orthonormal_vector();
    let axes = glam::Mat3::from_cols(right, normal.cross(right), normal);
    let corners = Bounds::of(mesh.vertices.iter().map(|vertex| axes.transpose() * vertex.position)).corners();
    Some(Flat { plane, outline: [0, 1, 3, 2].map(|corner| axes * corners[corner]).to_vec() })
}
