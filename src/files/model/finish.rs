//! Makes what a file gave fit to draw.

use glam::{Vec2, Vec3};

use crate::files::fault::{Parsed, ensure};
use crate::files::limits;
use crate::mesh::Mesh;

/// Checks every index and position, and drops the vertices that no triangle uses, which would spoil the bounds.
pub fn check(mesh: &mut Mesh) -> Parsed<()> {
    let count = mesh.vertices.len();
    limits::check_mesh(count, mesh.triangles.len())?;
    let mut used = vec![false; count];
    for &index in mesh.triangles.as_flattened() {
        ensure!((index as usize) < count, "vertex index {index} is out of range: there are {count} vertices");
        used[index as usize] = true;
    }
    let mut kept = 0;
    let mut new_index = vec![0; count];
    for index in (0..count).filter(|&index| used[index]) {
        let mut vertex = mesh.vertices[index];
        ensure!(vertex.position.is_finite(), "vertex {index} is at {}, which is not a finite place", vertex.position);
        if !vertex.uv.is_finite() {
            vertex.uv = Vec2::ZERO;
        }
        (mesh.vertices[kept], new_index[index]) = (vertex, kept as u32);
        kept += 1;
    }
    mesh.vertices.truncate(kept);
    mesh.triangles.as_flattened_mut().iter_mut().for_each(|index| *index = new_index[*index as usize]);
    Ok(())
}

/// Scales the file's normals to unit length, and makes those that it lacks.
pub fn complete_normals(mesh: &mut Mesh) {
    mesh.vertices.iter_mut().for_each(|vertex| vertex.normal = vertex.normal.normalize_or_zero());
    let missing = mesh.vertices.iter().filter(|vertex| vertex.normal == Vec3::ZERO).count();
    if missing == mesh.vertices.len() {
        mesh.make_normals();
    } else if missing > 0 {
        let corners = mesh.triangles.as_flattened().iter();
        let given: Vec<Vec3> = corners.map(|&index| mesh.vertices[index as usize].normal).collect();
        mesh.make_normals();
        for (&index, normal) in mesh.triangles.as_flattened().iter().zip(given) {
            if normal != Vec3::ZERO {
                mesh.vertices[index as usize].normal = normal;
            }
        }
    }
}
