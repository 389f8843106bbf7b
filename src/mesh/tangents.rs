//! Tangent space for a mesh, from its texture coordinates (Texturing 53-54).

use glam::Vec3;

use super::{Mesh, Vertex};

impl Mesh {
    /// Gives every vertex a tangent and a handedness. A vertex on the fold of mirrored UVs is split in two, since
    /// the tangents of its two sides would cancel.
    pub fn make_tangents(&mut self) {
        let mut sums = vec![Vec3::ZERO; self.vertices.len()];
        let mut hands = vec![0.0; self.vertices.len()];
        let mut twins: Vec<Option<u32>> = vec![None; self.vertices.len()];
        for triangle in 0..self.triangles.len() {
            let Some((tangent, bitangent)) = solve(self.corners(triangle)) else { continue };
            for index in &mut self.triangles[triangle] {
                let vertex = self.vertices[*index as usize];
                let hand = vertex.normal.cross(tangent).dot(bitangent).signum();
                if hands[*index as usize] == -hand {
                    *index = *twins[*index as usize].get_or_insert_with(|| {
                        self.vertices.push(vertex);
                        sums.push(Vec3::ZERO);
                        hands.push(hand);
                        sums.len() as u32 - 1
                    });
                }
                hands[*index as usize] = hand;
                sums[*index as usize] += tangent;
            }
        }
        for ((vertex, sum), hand) in self.vertices.iter_mut().zip(sums).zip(hands) {
            // Gram-Schmidt, so that the frame's transpose is its inverse.
            let across = sum.reject_from_normalized(vertex.normal).try_normalize();
            let tangent = across.unwrap_or_else(|| vertex.normal.any_orthonormal_vector());
            vertex.tangent = tangent.extend(if hand < 0.0 { -1.0 } else { 1.0 });
        }
    }
}

/// T and B, from Q1 = s1·T + t1·B and Q2 = s2·T + t2·B. None where the UVs have no area.
fn solve([p0, p1, p2]: [&Vertex; 3]) -> Option<(Vec3, Vec3)> {
    let (q1, q2) = (p1.position - p0.position, p2.position - p0.position);
    let (st1, st2) = (p1.uv - p0.uv, p2.uv - p0.uv);
    let determinant = st1.perp_dot(st2);
    let tangent = ((st2.y * q1 - st1.y * q2) / determinant).try_normalize()?;
    Some((tangent, ((st1.x * q2 - st2.x * q1) / determinant).try_normalize()?))
}
