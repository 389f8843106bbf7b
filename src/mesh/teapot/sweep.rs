//! A tube of bicubic Bézier patches, four to a turn.

use glam::{Vec2, Vec3};

/// The ellipse `center` + cos·`a` + sin·`b`. For outward normals, `a` × `b` points along the tube.
#[derive(Clone, Copy)]
pub struct Ring {
    pub center: Vec3,
    pub a: Vec3,
    pub b: Vec3,
}

/// A point of the surface, with unit vectors along s and t.
pub struct Point {
    pub position: Vec3,
    pub round: Vec3,
    pub along: Vec3,
}

impl Point {
    pub fn normal(&self) -> Vec3 {
        self.round.cross(self.along).normalize()
    }
}

type Patch = [[Vec3; 4]; 4];

/// s runs once round it from 0 to 1, and t along it by 1 for each span of four patches.
pub struct Sweep {
    spans: Vec<[Patch; 4]>,
    /// The length so far, [`STEPS`] times a span.
    lengths: Vec<f32>,
}

const STEPS: usize = 16;

/// The cubic that is closest to a quarter of the unit circle.
const ARC: [Vec2; 4] = [Vec2::X, Vec2::new(1.0, 0.551_915), Vec2::new(0.551_915, 1.0), Vec2::Y];

impl Sweep {
    /// The rings steer the tube as a B-spline's points do. That keeps curvature continuous from patch to patch, and
    /// so reflections free of kinks.
    pub fn new(rings: &[Ring]) -> Self {
        let patch = |rings: &[Ring], quarter: Vec2| {
            ARC.map(|point| quarter.rotate(point)).map(|c| {
                spline_to_bezier(std::array::from_fn(|k| rings[k].center + c.x * rings[k].a + c.y * rings[k].b))
            })
        };
        let span = |rings| [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|quarter| patch(rings, quarter));
        let mut sweep = Self { spans: rings.windows(4).map(span).collect(), lengths: vec![0.0] };
        for step in 0..sweep.spans.len() * STEPS {
            let [from, to] = [step, step + 1].map(|step| sweep.point(0.25, step as f32 / STEPS as f32).position);
            sweep.lengths.push(sweep.lengths[step] + from.distance(to));
        }
        sweep
    }

    /// The greatest t.
    pub fn end(&self) -> f32 {
        self.spans.len() as f32
    }

    pub fn point(&self, s: f32, t: f32) -> Point {
        let (span, turn) = ((t as usize).min(self.spans.len() - 1), 4.0 * s.rem_euclid(1.0));
        let (patch, u, v) = (&self.spans[span][turn as usize % 4], turn.fract(), t - span as f32);
        let columns = patch.map(|column| bezier(column, v));
        let (mut position, mut round) = bezier(columns.map(|(point, _)| point), u);
        let (along, _) = bezier(columns.map(|(_, slope)| slope), u);
        if round.length() < 1e-5 {
            // At a pole the ring has no size, so its direction is that of the next ring.
            round = bezier(patch.map(|column| column[if v < 0.5 { 1 } else { 2 }]), u).1;
            position = self.spans[span][0][0][if v < 0.5 { 0 } else { 3 }];
        }
        Point { position, round: round.normalize(), along: along.normalize() }
    }

    /// The distance along the tube's side from its start.
    pub fn length_to(&self, t: f32) -> f32 {
        let at = t * STEPS as f32;
        let step = (at as usize).min(self.lengths.len() - 2);
        self.lengths[step] + (at - step as f32) * (self.lengths[step + 1] - self.lengths[step])
    }

    /// Values of t for rows of vertices: more of them where a span is long or bends much.
    pub fn rows(&self, density: f32) -> Vec<f32> {
        let span_rows = |span: usize| {
            let t = span as f32;
            let bend = |s| self.point(s, t).normal().angle_between(self.point(s, t + 1.0).normal());
            let bend = bend(0.0).max(bend(0.25)).max(bend(0.5));
            let length = self.length_to(t + 1.0) - self.length_to(t);
            let count = (density * (10.0 * length + 1.7 * bend)).round().max(1.0);
            (0..count as u32).map(move |row| t + row as f32 / count)
        };
        (0..self.spans.len()).flat_map(span_rows).chain([self.end()]).collect()
    }
}

/// Exact where `a` and `b` agree, which keeps the foot flat.
fn mix(a: Vec3, b: Vec3, t: f32) -> Vec3 {
    a + t * (b - a)
}

/// The point of a cubic Bézier curve and its derivative, by de Casteljau's construction.
pub fn bezier([p0, p1, p2, p3]: [Vec3; 4], t: f32) -> (Vec3, Vec3) {
    let (a, b, c) = (mix(p0, p1, t), mix(p1, p2, t), mix(p2, p3, t));
    let (d, e) = (mix(a, b, t), mix(b, c, t));
    (mix(d, e, t), 3.0 * (e - d))
}

/// The Bézier points of one span of a uniform cubic B-spline.
fn spline_to_bezier([p0, p1, p2, p3]: [Vec3; 4]) -> [Vec3; 4] {
    let third = |from, to| mix(from, to, 1.0 / 3.0);
    let (b1, b2) = (third(p1, p2), third(p2, p1));
    [mix(third(p1, p0), b1, 0.5), b1, b2, mix(b2, third(p2, p3), 0.5)]
}
