//! MikkTSpace tangents: those against which a glTF normal map is baked when the file stores none.

use std::collections::HashMap;

use bevy_mikktspace::{Geometry, TangentSpace};
use glam::Vec4;

use crate::mesh::{Mesh, Vertex};

struct Corners<'a> {
    mesh: &'a Mesh,
    tangents: Vec<[f32; 4]>,
}

/// Splits a vertex whose corners get different tangents. A corner that gets none is left zero.
pub fn make_tangents(mesh: &mut Mesh) {
    let mut corners = Corners { mesh, tangents: vec![[0.0; 4]; 3 * mesh.triangles.len()] };
    if bevy_mikktspace::generate_tangents(&mut corners).is_err() {
        return mesh.make_tangents();
    }
    let tangents = corners.tangents;
    let (mut vertices, mut made) = (Vec::new(), HashMap::new());
    for (index, tangent) in mesh.triangles.as_flattened_mut().iter_mut().zip(tangents) {
        *index = *made.entry((*index, tangent.map(f32::to_bits))).or_insert_with(|| {
            vertices.push(Vertex { tangent: Vec4::from(tangent), ..mesh.vertices[*index as usize] });
            vertices.len() as u32 - 1
        });
    }
    mesh.vertices = vertices;
}

impl Geometry for Corners<'_> {
    fn num_faces(&self) -> usize {
        self.mesh.triangles.len()
    }

    fn num_vertices_of_face(&self, _: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.mesh.corners(face)[corner].position.into()
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.mesh.corners(face)[corner].normal.into()
    }

    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        self.mesh.corners(face)[corner].uv.into()
    }

    fn set_tangent(&mut self, space: Option<TangentSpace>, face: usize, corner: usize) {
        self.tangents[3 * face + corner] = space.map_or([0.0; 4], |space| space.tangent_encoded());
    }
}
