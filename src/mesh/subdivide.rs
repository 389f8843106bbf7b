//! Subdivide and displace (Texturing 33-36).

use std::collections::HashMap;

use glam::Vec4;

use super::{Mesh, Vertex};

/// No round is begun on a mesh of more triangles than this.
const CROWDED: usize = 600_000;

impl Mesh {
    /// Splits every edge that is `too_long`, again and again, at most `rounds` times.
    ///
    /// The choice depends on the edge alone, so the triangles on its two sides agree and no crack can open.
    pub fn subdivide(&mut self, rounds: u32, too_long: impl Fn(&Vertex, &Vertex) -> bool) {
        for _ in 0..rounds {
            if self.triangles.len() > CROWDED {
                return crate::report::note(format!("subdivision stops once there are over {CROWDED} triangles"));
            }
            let mut middles: HashMap<[u32; 2], u32> = HashMap::new();
            let mut triangles = Vec::with_capacity(2 * self.triangles.len());
            let mut starts = Vec::with_capacity(self.triangles.len() + 1);
            for &corners in &self.triangles {
                let splits = [0, 1, 2].map(|edge| {
                    let (a, b) = (corners[edge], corners[(edge + 1) % 3]);
                    let (from, to) = (self.vertices[a as usize], self.vertices[b as usize]);
                    too_long(&from, &to).then(|| {
                        *middles.entry([a.min(b), a.max(b)]).or_insert_with(|| {
                            self.vertices.push(middle(&from, &to));
                            self.vertices.len() as u32 - 1
                        })
                    })
                });
                starts.push(triangles.len());
                split(corners, splits, &mut triangles);
            }
            starts.push(triangles.len());
            for part in &mut self.parts {
                part.triangles = starts[part.triangles.start]..starts[part.triangles.end];
            }
            self.triangles = triangles;
            if middles.is_empty() {
                break;
            }
        }
    }

    /// p′ = p + d(p)·n (Texturing 28). Vertices that share a place, on a seam or a crease, move by their mean and so
    /// stay together.
    pub fn displace(&mut self, distance: impl Fn(&Vertex) -> f32) {
        let places = self.welded();
        let mut sums = vec![Vec4::ZERO; self.vertices.len()];
        for (vertex, &place) in self.vertices.iter().zip(&places) {
            sums[place as usize] += (distance(vertex) * vertex.normal).extend(1.0);
        }
        for (vertex, &place) in self.vertices.iter_mut().zip(&places) {
            vertex.position += sums[place as usize].truncate() / sums[place as usize].w;
        }
    }
}

/// Slide 35's seven patterns are three, once the triangle is turned to put a split edge first.
fn split(mut corners: [u32; 3], mut splits: [Option<u32>; 3], out: &mut Vec<[u32; 3]>) {
    for _ in 0..3 {
        let [a, b, c] = corners;
        match splits {
            [None, None, None] => return out.push(corners),
            [Some(ab), None, None] => return out.extend([[a, ab, c], [ab, b, c]]),
            [Some(ab), Some(bc), None] => return out.extend([[a, ab, c], [ab, bc, c], [ab, b, bc]]),
            [Some(ab), Some(bc), Some(ca)] => return out.extend([[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]),
            _ => {
                corners.rotate_left(1);
                splits.rotate_left(1);
            }
        }
    }
}

fn middle(a: &Vertex, b: &Vertex) -> Vertex {
    let tangent = (a.tangent + b.tangent).truncate().normalize_or(a.tangent.truncate());
    Vertex {
        position: 0.5 * (a.position + b.position),
        normal: (a.normal + b.normal).normalize_or(a.normal),
        uv: 0.5 * (a.uv + b.uv),
        tangent: tangent.extend(a.tangent.w),
    }
}
