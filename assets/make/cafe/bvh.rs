//! Rays against triangles, through a tree of boxes with four branches to a node.

use glam::{Vec2, Vec3, Vec3A, Vec4};

#[derive(Clone, Copy)]
struct Item {
    corner: Vec3A,
    edges: [Vec3A; 2],
    index: u32,
}

impl Item {
    fn bounds(&self) -> [Vec3A; 2] {
        let [a, b] = self.edges;
        [self.corner + a.min(b).min(Vec3A::ZERO) - 1e-5, self.corner + a.max(b).max(Vec3A::ZERO) + 1e-5]
    }

    /// Möller and Trumbore's test.
    #[inline]
    fn hit(&self, from: Vec3A, direction: Vec3A, reach: f32) -> Option<Hit> {
        let (p, s) = (direction.cross(self.edges[1]), from - self.corner);
        let (q, scale) = (s.cross(self.edges[0]), p.dot(self.edges[0]).recip());
        let (u, v, distance) = (s.dot(p) * scale, direction.dot(q) * scale, self.edges[1].dot(q) * scale);
        let inside = (u >= -1e-5) & (v >= -1e-5) & (u + v <= 1.00001) & (distance > 0.0) & (distance < reach);
        inside.then_some(Hit { triangle: self.index as usize, distance, weights: Vec2::new(u, v) })
    }
}

pub struct Hit {
    pub triangle: usize,
    pub distance: f32,
    /// Of the second and third corners.
    pub weights: Vec2,
}

/// A run of items, or the node `start` where `count` is 0.
#[derive(Clone, Copy, Default)]
struct Branch {
    start: u32,
    count: u32,
}

#[derive(Clone, Copy)]
struct Node {
    /// The low and the high side of four boxes, along each axis.
    sides: [[Vec4; 3]; 2],
    branches: [Branch; 4],
}

pub struct Bvh {
    nodes: Vec<Node>,
    items: Vec<Item>,
}

const EMPTY: [Vec3A; 2] = [Vec3A::INFINITY, Vec3A::NEG_INFINITY];

fn union(a: [Vec3A; 2], b: [Vec3A; 2]) -> [Vec3A; 2] {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// Orders the items, and finds the cut with the least sum of box area times count.
fn split(items: &mut [Item]) -> usize {
    let sort = |items: &mut [Item], axis: usize| {
        items.sort_by_cached_key(|item| (item.bounds().iter().map(|side| side[axis]).sum::<f32>() * 1e4) as i32);
    };
    let grow = |so_far: &mut [Vec3A; 2], item: &Item| {
        *so_far = union(*so_far, item.bounds());
        let size = so_far[1] - so_far[0];
        Some(size.x * size.y + size.y * size.z + size.z * size.x)
    };
    let (count, mut best) = (items.len(), (f32::MAX, 0, 0));
    for axis in 0..3 {
        sort(items, axis);
        let after: Vec<f32> = items.iter().rev().scan(EMPTY, grow).collect();
        for (cut, before) in (1..count).zip(items.iter().scan(EMPTY, grow)) {
            let cost = before * cut as f32 + after[count - cut - 1] * (count - cut) as f32;
            if cost < best.0 {
                best = (cost, axis, cut);
            }
        }
    }
    sort(items, best.1);
    best.2
}

impl Bvh {
    pub fn new(triangles: impl Iterator<Item = [Vec3; 3]>) -> Self {
        let item = |([a, b, c], index): ([Vec3; 3], u32)| Item {
            corner: a.into(),
            edges: [(b - a).into(), (c - a).into()],
            index,
        };
        let mut bvh = Self { nodes: Vec::new(), items: triangles.zip(0..).map(item).collect() };
        bvh.build(0, bvh.items.len());
        bvh
    }

    fn build(&mut self, start: usize, end: usize) -> Branch {
        if end - start <= 4 {
            return Branch { start: start as u32, count: (end - start) as u32 };
        }
        let mut cut = |start: usize, end: usize| start + split(&mut self.items[start..end]);
        let middle = cut(start, end);
        let cuts = [start, cut(start, middle), middle, cut(middle, end), end];
        let mut node = Node { sides: [[Vec4::INFINITY; 3], [Vec4::NEG_INFINITY; 3]], branches: Default::default() };
        let index = self.nodes.len();
        self.nodes.push(node);
        for i in (0..4).filter(|&i| cuts[i] < cuts[i + 1]) {
            let bounds = self.items[cuts[i]..cuts[i + 1]].iter().map(Item::bounds).fold(EMPTY, union);
            for (side, bound) in node.sides.iter_mut().zip(bounds) {
                (side[0][i], side[1][i], side[2][i]) = bound.into();
            }
            node.branches[i] = self.build(cuts[i], cuts[i + 1]);
        }
        self.nodes[index] = node;
        Branch { start: index as u32, count: 0 }
    }

    pub fn nearest(&self, from: Vec3, direction: Vec3) -> Option<Hit> {
        self.trace::<false>(from.into(), direction.into(), 1e3)
    }

    pub fn is_clear(&self, from: Vec3, direction: Vec3, reach: f32) -> bool {
        self.trace::<true>(from.into(), direction.into(), reach).is_none()
    }

    fn trace<const ANY: bool>(&self, from: Vec3A, direction: Vec3A, mut reach: f32) -> Option<Hit> {
        let inverse = direction.recip().clamp(Vec3A::splat(-1e20), Vec3A::splat(1e20));
        let entry = inverse.to_array().map(|slope| usize::from(slope < 0.0));
        let (mut stack, mut size, mut nearest) = ([Branch::default(); 64], 1, None);
        while size > 0 {
            size -= 1;
            let Branch { start, count } = stack[size];
            for item in self.items.iter().skip(start as usize).take(count as usize) {
                let Some(hit) = item.hit(from, direction, reach) else { continue };
                if ANY {
                    return Some(hit);
                }
                reach = hit.distance;
                nearest = Some(hit);
            }
            if count == 0 {
                let node = &self.nodes[start as usize];
                let (mut near, mut far) = (Vec4::ZERO, Vec4::splat(reach));
                for axis in 0..3 {
                    near = near.max((node.sides[entry[axis]][axis] - from[axis]) * inverse[axis]);
                    far = far.min((node.sides[1 - entry[axis]][axis] - from[axis]) * inverse[axis]);
                }
                let mut met = near.cmple(far).bitmask();
                while met != 0 {
                    stack[size] = node.branches[met.trailing_zeros() as usize];
                    (size, met) = (size + 1, met & (met - 1));
                }
            }
        }
        nearest
    }
}
