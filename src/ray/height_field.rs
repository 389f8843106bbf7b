//! Rays against a height field on a flat shape, exactly: cell by cell, with a quadratic for each bilinear patch.

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles, ivec2, vec2};

use crate::mesh::{Hit, Span, shapes};
use crate::scene::Carving;

/// Under an absurd tiling a ray gives up after this many cells.
const MOST_CELLS: u32 = 1 << 16;

/// The first place on a quad's height field that a ray meets and that `exists` allows, in the quad's own space.
pub fn intersect(carving: Carving, o: Vec3, d: Vec3, limit: f32, exists: impl Fn(&Hit) -> bool) -> Option<Hit> {
    let Carving { field, depth, tiling } = carving;
    let slack = 1e-4 * depth.max(0.1);
    let (a, b) = ((Vec3::new(-1.0, -1.0, -depth - slack) - o) / d, (Vec3::new(1.0, 1.0, slack) - o) / d);
    let (mut t, end) = (f64::from(a.min(b).max_element().max(0.0)), f64::from(a.max(b).min_element().min(limit)));
    if t >= end {
        return None;
    }
    // From here on x and y are in texels, with centres at whole numbers, and z is 0 at black.
    let scale = (0.5 * tiling * field.size.as_vec2()).as_dvec2();
    let start = ((o.xy().as_dvec2() + 1.0) * scale - 0.5).extend(f64::from(o.z) + f64::from(depth));
    let speed = (d.xy().as_dvec2() * scale).extend(d.z.into());
    let step = ivec2(if speed.x < 0.0 { -1 } else { 1 }, if speed.y < 0.0 { -1 } else { 1 });
    let mut cell = (start + t * speed).xy().floor().clamp_length_max(1e9).as_ivec2();
    let pace = speed.xy().abs().max(glam::DVec2::splat(1e-30)).recip();
    let mut leaves = ((cell + step.max(glam::IVec2::ZERO)).as_dvec2() - start.xy()).abs() * pace;
    leaves = glam::DVec2::select(speed.xy().cmpeq(glam::DVec2::ZERO), glam::DVec2::INFINITY, leaves);

    for _ in 0..MOST_CELLS {
        let (axis, next) = if leaves.x < leaves.y { (0, leaves.x) } else { (1, leaves.y) };
        let (x, y) = cell.into();
        let heights = [field.texel(x, y), field.texel(x + 1, y), field.texel(x, y + 1), field.texel(x + 1, y + 1)];
        let (at, length) = (start + t * speed - cell.as_dvec2().extend(0.0), next.min(end) - t);
        let top = depth * heights[0].max(heights[1]).max(heights[2]).max(heights[3]) + slack;
        if at.z.min(at.z + length * speed.z) <= f64::from(top) {
            let patch = Patch::new(heights.map(|height| f64::from(depth * height)));
            for s in patch.crossings(at, speed) {
                if (-1e-9..=length + 1e-9).contains(&s) && t + s > 0.0 {
                    let hit = hit_at(carving, o, d, (t + s) as f32, patch.slope(at + s * speed) * scale.as_vec2());
                    if exists(&hit) {
                        return Some(hit);
                    }
                }
            }
        }
        if next >= end {
            break;
        }
        t = next;
        cell[axis] += step[axis];
        leaves[axis] += pace[axis];
    }
    None
}

fn hit_at(carving: Carving, o: Vec3, d: Vec3, t: f32, slope: Vec2) -> Hit {
    let mut point = shapes::on_side(Vec3::Z, o + t * d);
    point.normal = carving.normal(&point, Span { along_u: 2.0 * Vec3::X, along_v: 2.0 * Vec3::Y });
    Hit { t, point, face_normal: (-slope).extend(1.0).normalize(), triangle: 0 }
}

/// z = corner + along_x·x + along_y·y + twist·x·y.
struct Patch {
    corner: f64,
    along_x: f64,
    along_y: f64,
    twist: f64,
}

impl Patch {
    fn new([z00, z10, z01, z11]: [f64; 4]) -> Self {
        Self { corner: z00, along_x: z10 - z00, along_y: z01 - z00, twist: z11 - z10 - z01 + z00 }
    }

    fn slope(&self, at: DVec3) -> Vec2 {
        vec2((self.along_x + self.twist * at.y) as f32, (self.along_y + self.twist * at.x) as f32)
    }

    /// The values of s at which p + s·d lies on it, in order. One that does not exist is not finite.
    fn crossings(&self, p: DVec3, d: DVec3) -> [f64; 2] {
        let a = self.twist * d.x * d.y;
        let b = self.along_x * d.x + self.along_y * d.y + self.twist * (p.x * d.y + p.y * d.x) - d.z;
        let c = self.corner + self.along_x * p.x + self.along_y * p.y + self.twist * p.x * p.y - p.z;
        // This form of the roots stays precise as a goes to 0.
        let q = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
        let (first, second) = (c / q, q / a);
        if second < first { [second, first] } else { [first, second] }
    }
}
