//! Normals for a mesh that has none, and whether a mesh is closed.

use std::collections::HashMap;

use glam::Vec3;
use rayon::prelude::*;

use super::{Mesh, Vertex};

/// Faces that meet at more than 60° keep a sharp edge.
const CREASE_COSINE: f32 = 0.5;

impl Mesh {
    /// For each vertex, the first one at the same place. Seams in UVs or normals split a vertex; this rejoins it.
    pub fn welded(&self) -> Vec<u32> {
        let mut first = HashMap::with_capacity(self.vertices.len());
        // Adding zero turns −0 into +0.
        let place = |vertex: &Vertex| (vertex.position + 0.0).to_array().map(f32::to_bits);
        (0..).zip(&self.vertices).map(|(i, vertex)| *first.entry(place(vertex)).or_insert(i)).collect()
    }

    /// The unit normal of a triangle's plane, or zero if it has no area.
    #[inline]
    pub fn face_normal(&self, triangle: usize) -> Vec3 {
        let [a, b, c] = self.corners(triangle).map(|vertex| vertex.position);
        (b - a).cross(c - a).normalize_or_zero()
    }

    /// Gives each corner the angle-weighted mean of the faces round it, splitting vertices along creases.
    pub fn make_normals(&mut self) {
        let place = self.welded();
        let faces: Vec<Vec3> = (0..self.triangles.len()).map(|triangle| self.face_normal(triangle)).collect();
        let vertex_of = |corner: u32| self.triangles.as_flattened()[corner as usize] as usize;
        let angle = |corner: u32| {
            let p = self.corners(corner as usize / 3).map(|vertex| vertex.position);
            let edge = |step: usize| (p[(corner as usize + step) % 3] - p[corner as usize % 3]).normalize_or_zero();
            edge(1).dot(edge(2)).clamp(-1.0, 1.0).acos()
        };
        let mut corners: Vec<u32> = (0..3 * faces.len() as u32).collect();
        corners.par_sort_unstable_by_key(|&corner| (place[vertex_of(corner)], corner));

        let (mut vertices, mut triangles) = (Vec::<Vertex>::new(), self.triangles.clone());
        let mut smooth_groups: Vec<Vec3> = Vec::new();
        let mut group_of = Vec::new();
        let mut made = HashMap::new();
        for fan in corners.chunk_by(|&a, &b| place[vertex_of(a)] == place[vertex_of(b)]) {
            smooth_groups.clear();
            group_of.clear();
            made.clear();
            for &corner in fan {
                let face = faces[corner as usize / 3];
                let joins = |sum: &Vec3| face == Vec3::ZERO || sum.normalize_or(face).dot(face) > CREASE_COSINE;
                let group = smooth_groups.iter().position(joins).unwrap_or(smooth_groups.len());
                smooth_groups.resize(smooth_groups.len().max(group + 1), Vec3::ZERO);
                smooth_groups[group] += face * angle(corner);
                group_of.push(group);
            }
            for (&corner, &group) in fan.iter().zip(&group_of) {
                triangles.as_flattened_mut()[corner as usize] =
                    *made.entry((vertex_of(corner), group)).or_insert_with(|| {
                        let normal = smooth_groups[group].normalize_or(Vec3::Z);
                        vertices.push(Vertex { normal, ..self.vertices[vertex_of(corner)] });
                        vertices.len() as u32 - 1
                    });
            }
        }
        (self.vertices, self.triangles) = (vertices, triangles);
    }

    /// Whether the mesh bounds a solid: every edge is run once each way, and the inside is behind the faces.
    pub fn is_closed(&self) -> bool {
        let place = self.welded();
        let mut edges: Vec<[u32; 2]> = Vec::with_capacity(3 * self.triangles.len());
        let mut volume = 0.0;
        for (index, triangle) in self.triangles.iter().enumerate() {
            let [a, b, c] = triangle.map(|i| place[i as usize]);
            edges.extend([[a, b], [b, c], [c, a]]);
            let [a, b, c] = self.corners(index).map(|vertex| vertex.position.as_dvec3());
            volume += a.dot(b.cross(c));
        }
        let mut reversed: Vec<[u32; 2]> = edges.iter().map(|&[a, b]| [b, a]).collect();
        edges.par_sort_unstable();
        reversed.par_sort_unstable();
        edges == reversed && volume > 0.0
    }
}
