//! Rays against a mesh, through a bounding volume hierarchy. Boxes and triangles are tested four at a time.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec3A, Vec4};
use obvhs::BvhBuildParams;
use obvhs::aabb::Aabb;
use obvhs::bvh2::{Bvh2, reinsertion::ReinsertionOptimizer};
use obvhs::ploc::PlocBuilder;

use super::{Crossing, Hit, Mesh, Vertex};

/// Triangles overlap by this much, so that no ray slips between two of them.
const SLACK: f32 = 1e-5;

/// The x, y and z of four vectors.
type Four = [Vec4; 3];

pub struct Bvh {
    mesh: Arc<Mesh>,
    branches: Vec<Branch>,
    leaves: Vec<Leaf>,
    root: Child,
}

#[derive(Clone, Copy)]
enum Child {
    Branch(u32),
    Leaf(u32),
}

/// Four boxes. One that is not needed is inside out, so that no ray meets it.
struct Branch {
    /// The lower corners, and the upper.
    corners: [Four; 2],
    children: [Child; 4],
}

/// Four triangles, each as a corner and the two edges from it. One that is not needed has no area.
struct Leaf {
    a: Four,
    ab: Four,
    ac: Four,
    triangles: [u32; 4],
}

/// A ray, and the nearest triangle that it has met so far.
struct Search {
    origin: Four,
    direction: Four,
    slowness: Four,
    /// For each axis, which of a box's corners is met first.
    nearer: [usize; 3],
    t: f32,
    /// With the weights of its second and third corners.
    triangle: Option<(u32, Vec2)>,
}

impl Bvh {
    pub fn new(mesh: Arc<Mesh>) -> Self {
        let bounds = |triangle| {
            let tight = Aabb::from_points(&mesh.corners(triangle).map(|vertex| Vec3A::from(vertex.position)));
            let margin = SLACK * tight.diagonal().max_element();
            Aabb::new(tight.min - margin, tight.max + margin)
        };
        let boxes: Vec<Aabb> = (0..mesh.triangles.len()).map(bounds).collect();
        // obvhs's own `build_bvh2` reads a clock, which a browser lacks.
        let (how, all) = (BvhBuildParams::fast_build(), (0..boxes.len() as u32).collect());
        let mut pairs = PlocBuilder::new().build(
            how.ploc_search_distance,
            &boxes,
            all,
            how.sort_precision,
            how.search_depth_threshold,
        );
        ReinsertionOptimizer::default().run(&mut pairs, how.reinsertion_batch_ratio, None);
        let mut bvh = Self { mesh, branches: Vec::new(), leaves: Vec::new(), root: Child::Leaf(0) };
        bvh.root = if boxes.is_empty() { bvh.add_leaf(&[]) } else { bvh.add(&pairs, 0) };
        bvh
    }

    /// Copies a node of a binary tree, taking in its descendants until it has four.
    fn add(&mut self, pairs: &Bvh2, node: usize) -> Child {
        let mut nodes = vec![node];
        let area = |node: usize| pairs.nodes[node].aabb().half_area();
        while nodes.len() < 4 {
            let splits = (0..nodes.len()).filter(|&i| few_triangles(pairs, nodes[i], 4).is_none());
            let Some(largest) = splits.max_by(|&i, &j| area(nodes[i]).total_cmp(&area(nodes[j]))) else { break };
            let first = pairs.nodes[nodes.swap_remove(largest)].first_index as usize;
            nodes.extend([first, first + 1]);
        }
        if nodes == [node] {
            return self.add_leaf(&few_triangles(pairs, node, 4).unwrap_or_default());
        }
        let boxes = || nodes.iter().map(|&node| pairs.nodes[node].aabb());
        let corners = [
            four(boxes().map(|b| b.min.into()), Vec3::INFINITY),
            four(boxes().map(|b| b.max.into()), Vec3::NEG_INFINITY),
        ];
        let children = std::array::from_fn(|i| nodes.get(i).map_or(Child::Leaf(0), |&node| self.add(pairs, node)));
        self.branches.push(Branch { corners, children });
        Child::Branch(self.branches.len() as u32 - 1)
    }

    fn add_leaf(&mut self, triangles: &[u32]) -> Child {
        let corner = |i: usize| four(triangles.iter().map(|&t| self.mesh.corners(t as usize)[i].position), Vec3::ZERO);
        let [a, b, c] = [0, 1, 2].map(corner);
        let triangles = std::array::from_fn(|i| triangles.get(i).copied().unwrap_or_default());
        self.leaves.push(Leaf { a, ab: minus(b, a), ac: minus(c, a), triangles });
        Child::Leaf(self.leaves.len() as u32 - 1)
    }

    pub fn cross(&self, origin: Vec3, direction: Vec3, limit: f32) -> Option<Crossing> {
        let splat = |v: Vec3| [Vec4::splat(v.x), Vec4::splat(v.y), Vec4::splat(v.z)];
        // Kept finite, since infinity times zero is no number.
        let slowness = direction.recip().clamp(Vec3::splat(-1e30), Vec3::splat(1e30));
        let mut search = Search {
            origin: splat(origin),
            direction: splat(direction),
            slowness: splat(slowness),
            nearer: slowness.to_array().map(|along| usize::from(along < 0.0)),
            t: limit,
            triangle: None,
        };
        self.visit(self.root, &mut search);
        search.triangle.map(|(triangle, weights)| Crossing { t: search.t, triangle, weights })
    }

    /// Unless it is `textured`, the point has no texture coordinate or tangent.
    #[inline(always)]
    pub fn hit(&self, Crossing { t, triangle, weights }: Crossing, textured: bool) -> Hit {
        let [a, b, c] = self.mesh.corners(triangle as usize);
        let (wa, wb, wc) = (1.0 - weights.x - weights.y, weights.x, weights.y);
        let face_normal = self.mesh.face_normal(triangle as usize);
        let mut point = Vertex {
            position: wa * a.position + wb * b.position + wc * c.position,
            normal: (wa * a.normal + wb * b.normal + wc * c.normal).normalize_or(face_normal),
            ..Vertex::default()
        };
        if textured {
            let tangent = wa * a.tangent + wb * b.tangent + wc * c.tangent;
            point.uv = wa * a.uv + wb * b.uv + wc * c.uv;
            point.tangent = tangent.truncate().normalize_or_zero().extend(a.tangent.w);
        }
        Hit { t, point, face_normal, triangle: triangle as usize }
    }

    #[inline(always)]
    fn visit(&self, child: Child, search: &mut Search) {
        match child {
            Child::Leaf(index) => search.cross(&self.leaves[index as usize]),
            Child::Branch(index) => self.descend(&self.branches[index as usize], search),
        }
    }

    /// Taking the nearest box first costs more than it saves, since the processor can then no longer guess the way.
    #[inline(never)]
    fn descend(&self, branch: &Branch, search: &mut Search) {
        let (enters, met) = search.enter(branch);
        let enters = enters.to_array();
        for (i, &enters) in enters.iter().enumerate() {
            if met & 1 << i != 0 && enters <= search.t {
                self.visit(branch.children[i], search);
            }
        }
    }
}

impl Search {
    /// The t at which it enters each box, and a bit for each that it does enter.
    #[inline]
    fn enter(&self, branch: &Branch) -> (Vec4, u32) {
        let (mut enters, mut leaves) = (Vec4::ZERO, Vec4::splat(self.t));
        for axis in 0..3 {
            let reach = |side: usize| (branch.corners[side % 2][axis] - self.origin[axis]) * self.slowness[axis];
            (enters, leaves) = (enters.max(reach(self.nearer[axis])), leaves.min(reach(self.nearer[axis] + 1)));
        }
        (enters, enters.cmple(leaves).bitmask())
    }

    /// Möller and Trumbore's test.
    #[inline]
    fn cross(&mut self, leaf: &Leaf) {
        let from_a = minus(self.origin, leaf.a);
        let (p, q) = (cross(self.direction, leaf.ac), cross(from_a, leaf.ab));
        let scale = dot(p, leaf.ab).recip();
        let (u, v, t) = (dot(p, from_a) * scale, dot(q, self.direction) * scale, dot(q, leaf.ac) * scale);
        let inside =
            u.cmpge(Vec4::splat(-SLACK)) & v.cmpge(Vec4::splat(-SLACK)) & (u + v).cmple(Vec4::splat(1.0 + SLACK));
        let mut met = (inside & t.cmpgt(Vec4::ZERO)).bitmask();
        while met != 0 {
            let i = met.trailing_zeros() as usize % 4;
            if t[i] < self.t {
                (self.t, self.triangle) = (t[i], Some((leaf.triangles[i], Vec2::new(u[i], v[i]))));
            }
            met &= met - 1;
        }
    }
}

/// The triangles under a node, if there are no more than `most`.
fn few_triangles(pairs: &Bvh2, node: usize, most: usize) -> Option<Vec<u32>> {
    let first = pairs.nodes[node].first_index as usize;
    if pairs.nodes[node].is_leaf() {
        return (most > 0).then(|| vec![pairs.primitive_indices[first]]);
    }
    let left = few_triangles(pairs, first, most.checked_sub(1)?)?;
    let right = few_triangles(pairs, first + 1, most - left.len())?;
    Some([left, right].concat())
}

fn four(mut vectors: impl Iterator<Item = Vec3>, padding: Vec3) -> Four {
    let vectors: [Vec3; 4] = std::array::from_fn(|_| vectors.next().unwrap_or(padding));
    [0, 1, 2].map(|axis| vectors.map(|vector| vector[axis]).into())
}

#[inline]
fn minus(a: Four, b: Four) -> Four {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
fn dot(a: Four, b: Four) -> Vec4 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
fn cross(a: Four, b: Four) -> Four {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::shapes;
    use crate::optics::sampling::scatter;

    #[test]
    fn the_tree_finds_what_trying_every_triangle_does() {
        let mesh = shapes::torus(12);
        let alone = |triangle: &[u32; 3]| Bvh::new(Arc::new(Mesh { triangles: vec![*triangle], ..mesh.clone() }));
        let (each, whole): (Vec<Bvh>, _) =
            (mesh.triangles.iter().map(alone).collect(), Bvh::new(Arc::new(mesh.clone())));
        let random = |seed| 2.0 * scatter(seed).extend(scatter(seed + 9999).x) - 1.0;
        let mut hits = 0;
        for seed in 0..1000 {
            // Some go along an axis, with both signs of zero.
            let direction = [random(2 * seed + 1), Vec3::Y, -Vec3::X][seed as usize % 3];
            let t = |bvh: &Bvh| bvh.cross(random(2 * seed), direction, 1.5).map(|crossing| crossing.t);
            assert_eq!(t(&whole), each.iter().filter_map(t).min_by(f32::total_cmp));
            hits += usize::from(t(&whole).is_some());
        }
        assert!(hits > 150, "{hits}");
    }
}
