//! Tangent space for a mesh, from its texture coordinates (Texturing 53-54).

use glam::Vec3;

use super::{Mesh, Vertex};

/// Pu and Pv: how far a surface goes in a unit of u and of v (Texturing 50).
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub along_u: Vec3,
    pub along_v: Vec3,
}

impl Mesh {
    /// The span at each vertex, square to its normal. A tangent gives only a direction, and a height field also needs
    /// the size of a texel.
    pub fn spans(&self) -> Vec<Span> {
        let mut sums = vec![(Vec3::ZERO, Vec3::ZERO, 0.0); self.vertices.len()];
        for (triangle, corners) in self.triangles.iter().enumerate() {
            let Some((span, area)) = solve(self.corners(triangle)) else { continue };
            for &index in corners {
                let (along_u, along_v, total) = sums[index as usize];
                sums[index as usize] = (along_u + area * span.along_u, along_v + area * span.along_v, total + area);
            }
        }
        let mean = |(vertex, (along_u, along_v, total)): (&Vertex, (Vec3, Vec3, f32))| {
            let [along_u, along_v] = [along_u, along_v].map(|sum| (sum / total).reject_from_normalized(vertex.normal));
            if along_u.cross(along_v).try_normalize().is_some() {
                return Span { along_u, along_v };
            }
            // The texture does not move here, as if it were very large.
            let (along_u, along_v) = vertex.normal.normalize_or(Vec3::Z).any_orthonormal_pair();
            Span { along_u: 1e4 * along_u, along_v: 1e4 * along_v }
        };
        self.vertices.iter().zip(sums).map(mean).collect()
    }

    /// Gives every vertex a tangent and a handedness. A vertex on the fold of mirrored UVs is split in two, since
    /// the tangents of its two sides would cancel.
    pub fn make_tangents(&mut self) {
        let mut sums = vec![Vec3::ZERO; self.vertices.len()];
        let mut hands = vec![0.0; self.vertices.len()];
        let mut twins: Vec<Option<u32>> = vec![None; self.vertices.len()];
        for triangle in 0..self.triangles.len() {
            let Some((span, _)) = solve(self.corners(triangle)) else { continue };
            let (tangent, bitangent) = (span.along_u.normalize(), span.along_v.normalize());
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

/// T and B from Q1 = s1·T + t1·B and Q2 = s2·T + t2·B, and the triangle's area in the texture. None if it has none.
fn solve([p0, p1, p2]: [&Vertex; 3]) -> Option<(Span, f32)> {
    let (q1, q2) = (p1.position - p0.position, p2.position - p0.position);
    let (st1, st2) = (p1.uv - p0.uv, p2.uv - p0.uv);
    let determinant = st1.perp_dot(st2);
    let (along_u, along_v) = ((st2.y * q1 - st1.y * q2) / determinant, (st1.x * q2 - st2.x * q1) / determinant);
    along_u.try_normalize().and(along_v.try_normalize())?;
    Some((Span { along_u, along_v }, 0.5 * determinant.abs()))
}

#[cfg(test)]
mod tests {
    use glam::{vec2, vec3};

    use super::*;
    use crate::mesh::shapes;

    #[test]
    fn sheared_uvs_give_the_solved_spans_and_an_orthonormal_frame() {
        // u = x + y and v = 2y, so P = (u − v/2, v/2, 0).
        let mut mesh = shapes::quad(3);
        for Vertex { position, uv, normal, .. } in &mut mesh.vertices {
            (*uv, *normal) = (vec2(position.x + position.y, 2.0 * position.y), Vec3::Z);
        }
        for Span { along_u, along_v } in mesh.spans() {
            assert!(along_u.abs_diff_eq(Vec3::X, 1e-5) && along_v.abs_diff_eq(vec3(-0.5, 0.5, 0.0), 1e-5));
        }
        mesh.vertices.iter_mut().for_each(|vertex| vertex.normal = vec3(0.6, 0.0, 0.8));
        mesh.make_tangents();
        assert!(mesh.vertices.iter().all(|vertex| vertex.tangent.abs_diff_eq(vec3(0.8, 0.0, -0.6).extend(1.0), 1e-5)));
    }

    #[test]
    fn the_fold_of_mirrored_uvs_is_split_and_each_side_has_its_own_hand() {
        let mut mesh = shapes::quad(2);
        mesh.vertices.iter_mut().for_each(|vertex| vertex.uv.x = vertex.position.x.abs());
        mesh.make_tangents();
        assert_eq!(mesh.vertices.len(), 9 + 3);
        for corners in (0..mesh.triangles.len()).map(|triangle| mesh.corners(triangle)) {
            let side = corners.iter().map(|vertex| vertex.position.x).sum::<f32>().signum();
            assert!(corners.iter().all(|vertex| vertex.tangent == (side * Vec3::X).extend(side)));
        }
    }
}
