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

#[cfg(test)]
mod tests {
    use glam::Vec3;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::mesh::shapes;

    /// A crack or a T-junction leaves an edge with no twin that runs the other way between the same two places.
    fn lone_edges(mesh: &Mesh) -> usize {
        let (places, mut balance) = (mesh.welded(), HashMap::new());
        for [a, b, c] in mesh.triangles.iter().map(|corners| corners.map(|index| places[index as usize])) {
            for (from, to) in [(a, b), (b, c), (c, a)].into_iter().filter(|(from, to)| from != to) {
                *balance.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
            }
        }
        balance.values().filter(|&&count| count != 0).count()
    }

    fn area(mesh: &Mesh) -> f32 {
        let of = |[a, b, c]: [&Vertex; 3]| 0.5 * (b.position - a.position).cross(c.position - a.position).length();
        (0..mesh.triangles.len()).map(|triangle| of(mesh.corners(triangle))).sum()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(35), failure_persistence: None, ..Default::default() })]

        #[test]
        fn adaptive_subdivision_and_displacement_leave_no_crack_or_t_junction(
            shape in 0..4_usize,
            eye in prop::array::uniform3(-2.0..2.0_f32),
            angle in 0.08..0.3_f32,
        ) {
            let mut mesh = [shapes::cube(1), shapes::sphere(7), shapes::torus(6), shapes::cylinder(5)][shape].clone();
            let (before, coarse) = (area(&mesh), mesh.triangles.len());
            let too_long = |a: &Vertex, b: &Vertex| {
                let distance = (0.5 * (a.position + b.position)).distance(Vec3::from(eye));
                a.position.distance(b.position) > angle * distance.max(0.3)
            };
            mesh.subdivide(20, too_long);
            prop_assert!(mesh.triangles.len() > coarse && (area(&mesh) / before - 1.0).abs() < 1e-3);
            for [a, b, c] in (0..mesh.triangles.len()).map(|triangle| mesh.corners(triangle)) {
                prop_assert!(!too_long(a, b) && !too_long(b, c) && !too_long(c, a));
            }
            prop_assert_eq!(lone_edges(&mesh), 0);
            // These heights do not match across the seams of the texture.
            mesh.displace(|vertex| -0.1 * (vertex.uv.x + vertex.uv.y * vertex.uv.y));
            prop_assert_eq!(lone_edges(&mesh), 0);
        }
    }

    #[test]
    fn each_of_the_seven_patterns_has_a_triangle_for_each_split_and_a_one_sided_split_is_caught() {
        for pattern in 0..8_u32 {
            let mut triangles = Vec::new();
            split([0, 1, 2], [0, 1, 2].map(|edge| (pattern >> edge & 1 == 1).then_some(3 + edge)), &mut triangles);
            assert_eq!(triangles.len() as u32, 1 + pattern.count_ones());
        }
        let mut mesh = shapes::cube(1);
        let (corners, added) = (mesh.triangles.remove(0), mesh.vertices.len() as u32);
        mesh.vertices.push(middle(&mesh.vertices[corners[0] as usize], &mesh.vertices[corners[1] as usize]));
        split(corners, [Some(added), None, None], &mut mesh.triangles);
        assert_eq!(lone_edges(&mesh), 3);
    }
}
