//! Triangle meshes: the built-in shapes, normals, tangents and subdivision.

mod bvh;
mod cage;
mod exact;
mod geometry;
pub mod models;
mod normals;
mod ring;
pub mod shapes;
mod subdivide;
mod tangents;
pub mod teapot;

pub use cage::Cage;
pub use exact::ball_distance;
pub use geometry::{Crossing, Flat, Form, Geometry, Hit};
pub use tangents::Span;

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, Vec3, Vec4};

use crate::Picture;

/// One vertex, laid out as the vertex buffer holds it.
#[derive(Debug, Clone, Copy, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    /// A unit vector.
    pub normal: Vec3,
    /// As in GL, v = 0 is a picture's bottom row.
    pub uv: Vec2,
    /// The unit vector along u. The one along v is w · (N × T), with w = ±1 (Texturing 54).
    pub tangent: Vec4,
}

/// Triangles that run anticlockwise when seen from outside.
#[derive(Debug, Clone, Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    /// A model's own materials, covering the triangles in order. Empty where it has none.
    pub parts: Vec<Part>,
}

/// A run of triangles with one material.
#[derive(Debug, Clone)]
pub struct Part {
    pub triangles: Range<usize>,
    pub color: Vec3,
    pub texture: Option<Arc<Picture>>,
    /// Range-compressed, with green up.
    pub normal_map: Option<Arc<Picture>>,
}

/// A box along the axes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Self {
        let empty = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };
        points.into_iter().fold(empty, |b, p| Self { min: b.min.min(p), max: b.max.max(p) })
    }

    pub fn center(self) -> Vec3 {
        0.5 * self.min + 0.5 * self.max
    }

    pub fn half_size(self) -> Vec3 {
        0.5 * self.max - 0.5 * self.min
    }

    pub fn corners(self) -> [Vec3; 8] {
        std::array::from_fn(|i| Vec3::select(glam::BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0), self.max, self.min))
    }
}

impl Mesh {
    /// A parametric surface as a grid of quads. `point` gets (u, v) from 0 to 1, and Pu × Pv must point outward.
    pub fn grid(columns: u32, rows: u32, point: impl Fn(Vec2) -> Vertex) -> Self {
        let uv = |i, j| Vec2::new(i as f32 / columns as f32, j as f32 / rows as f32);
        let vertices = (0..=rows).flat_map(|j| (0..=columns).map(move |i| uv(i, j))).map(point).collect();
        Self { vertices, triangles: grid_triangles(columns, rows), parts: Vec::new() }
    }

    /// Adds the triangles of a mesh that has no materials.
    pub fn append(&mut self, other: Mesh) {
        let base = self.vertices.len() as u32;
        self.vertices.extend(other.vertices);
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|i| i + base)));
    }

    pub fn corners(&self, triangle: usize) -> [&Vertex; 3] {
        self.triangles[triangle].map(|i| &self.vertices[i as usize])
    }

    /// The material of a triangle, if the model has any.
    pub fn part_of(&self, triangle: usize) -> Option<&Part> {
        self.parts.get(self.parts.partition_point(|part| part.triangles.end <= triangle))
    }

    /// Centres the mesh, and scales it evenly until it just fits in a box of the given half-size.
    pub fn fit(&mut self, half_size: Vec3) {
        let bounds = self.bounds();
        let scale = (half_size / bounds.half_size()).min_element();
        let scale = if scale.is_finite() { scale } else { 1.0 };
        self.vertices.iter_mut().for_each(|vertex| vertex.position = (vertex.position - bounds.center()) * scale);
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.vertices.iter().map(|vertex| vertex.position))
    }
}

/// Two triangles for each quad of a grid whose vertices are numbered row by row.
pub fn grid_triangles(columns: u32, rows: u32) -> Vec<[u32; 3]> {
    let quad = |a: u32| [[a, a + 1, a + columns + 2], [a, a + columns + 2, a + columns + 1]];
    (0..rows).flat_map(|j| (0..columns).map(move |i| j * (columns + 1) + i)).flat_map(quad).collect()
}
