//! Rays against the built-in shapes as mathematics defines them, with no triangles.

use std::f32::consts::PI;

use glam::{Vec3, Vec3A, Vec3Swizzles, vec2, vec3};

use super::shapes::{TORUS_RING, TORUS_TUBE, longitude, on_side, turn};
use super::{Form, Vertex};

/// The smallest t > 0 at which o + t·d lies on the shape.
#[inline(always)]
pub fn distance(form: &Form, o: Vec3, d: Vec3) -> Option<f32> {
    match form {
        Form::Sphere => ball_distance(o, d, 1.0),
        Form::Box => {
            let [a, b] = [-1.0, 1.0].map(|side| (side - Vec3A::from(o)) / Vec3A::from(d));
            first((a.min(b).max_element(), a.max(b).min_element()))
        }
        Form::Quad | Form::Disc => {
            let t = -o.z / d.z;
            let at = o.xy() + t * d.xy();
            let reach = if matches!(form, Form::Quad) { at.abs().max_element() } else { at.length_squared() };
            (t > 0.0 && reach <= 1.0).then_some(t)
        }
        Form::Cylinder => {
            let (enter, leave) = within_ball(o.with_y(0.0), d.with_y(0.0), 1.0)?;
            let (a, b) = ((-1.0 - o.y) / d.y, (1.0 - o.y) / d.y);
            first((enter.max(a.min(b)), leave.min(a.max(b))))
        }
        Form::Torus => torus(o, d),
        Form::Teapot | Form::Model(_) => None,
    }
}

/// The same for a ball round the origin.
#[inline]
pub fn ball_distance(o: Vec3, d: Vec3, radius: f32) -> Option<f32> {
    first(within_ball(o, d, radius)?)
}

/// The first end of a stretch of the ray that is ahead of its origin.
#[inline]
fn first((enter, leave): (f32, f32)) -> Option<f32> {
    (enter <= leave && leave > 0.0).then_some(if enter > 0.0 { enter } else { leave })
}

/// The normal at a point of the shape.
#[inline(always)]
pub fn normal(form: &Form, p: Vec3) -> Vec3 {
    match form {
        Form::Sphere => p.normalize(),
        Form::Box => Vec3::AXES[p.abs().max_position()] * p[p.abs().max_position()].signum(),
        Form::Cylinder if p.y.abs() > p.xz().length() => Vec3::Y * p.y.signum(),
        Form::Cylinder => out(p),
        Form::Torus => (p - TORUS_RING * out(p)).normalize(),
        _ => Vec3::Z,
    }
}

/// Adds the tangent and the texture coordinate, as the shape's mesh has them.
#[inline]
pub fn textured(form: &Form, Vertex { position: p, normal, .. }: Vertex) -> Vertex {
    let v = match form {
        Form::Sphere => (-p.y).clamp(-1.0, 1.0).acos() / PI,
        Form::Cylinder if normal.y == 0.0 => 0.5 * p.y + 0.5,
        Form::Torus => turn(normal.y, normal.dot(out(p))),
        _ => return on_side(normal, p),
    };
    let tangent = vec3(p.z, 0.0, -p.x).normalize_or(Vec3::X).extend(1.0);
    Vertex { position: p, normal, uv: vec2(longitude(p), v), tangent }
}

/// The direction away from the y axis.
#[inline]
fn out(p: Vec3) -> Vec3 {
    p.with_y(0.0).normalize_or(Vec3::Z)
}

/// From when to when |o + t·d| ≤ `radius`. Measured from the ray's nearest point, which keeps far rays precise.
#[inline]
fn within_ball(o: Vec3, d: Vec3, radius: f32) -> Option<(f32, f32)> {
    let speed = d.length_squared();
    if speed == 0.0 {
        return (o.length() <= radius).then_some((f32::NEG_INFINITY, f32::INFINITY));
    }
    let slowness = speed.recip();
    let nearest = -o.dot(d) * slowness;
    let room = radius * radius - (o + nearest * d).length_squared();
    (room >= 0.0).then(|| (room * slowness).sqrt()).map(|half| (nearest - half, nearest + half))
}

/// The first root of (|p|² + R² − r²)² = 4R²(x² + z²) along the ray.
fn torus(o: Vec3, d: Vec3) -> Option<f32> {
    let (enter, leave) = within_ball(o, d, 1.01).filter(|&(_, leave)| leave > 0.0)?;
    let start = f64::from(enter.max(0.0));
    let (o, d) = (o.as_dvec3() + start * d.as_dvec3(), d.as_dvec3());
    let (ring, tube) = (f64::from(TORUS_RING).powi(2), f64::from(TORUS_TUBE).powi(2));
    let (a, b, c) = (d.dot(d), 2.0 * o.dot(d), o.dot(o) + ring - tube);
    let (flat_o, flat_d) = (o.xz(), d.xz());
    let quartic = [
        c * c - 4.0 * ring * flat_o.dot(flat_o),
        2.0 * b * c - 8.0 * ring * flat_o.dot(flat_d),
        b * b + 2.0 * a * c - 4.0 * ring * flat_d.dot(flat_d),
        2.0 * a * b,
        a * a,
    ];
    first_root(quartic, f64::from(leave) - start).map(|t| (start + t) as f32)
}

/// A quartic's first root from 0 to `end`. Between two roots of a polynomial's derivative there is at most one.
fn first_root([e, d, c, b, a]: [f64; 5], end: f64) -> Option<f64> {
    let quartic = |t: f64| (((a * t + b) * t + c) * t + d) * t + e;
    let slope = |t: f64| ((4.0 * a * t + 3.0 * b) * t + 2.0 * c) * t + d;
    let bend = |t: f64| (12.0 * a * t + 6.0 * b) * t + 2.0 * c;
    let (middle, reach) = (-b / (4.0 * a), (9.0 * b * b - 24.0 * a * c).max(0.0).sqrt() / (12.0 * a));
    let bends = [0.0, middle - reach, middle + reach, end].map(|t| t.min(end).max(0.0));
    // A turning point that is a little out changes the quartic's value there only by the square of that.
    let mut turns = bends.windows(2).filter_map(|pair| root(slope, bend, pair[0], pair[1], 1e-4 * end)).chain([end]);
    let mut low = 0.0;
    turns.find_map(|high| root(quartic, slope, std::mem::replace(&mut low, high), high, 1e-7 * end))
}

/// Where `f` changes sign, if it has different ones at the ends: by Newton's method, or by halving where that strays.
fn root(f: impl Fn(f64) -> f64, slope: impl Fn(f64) -> f64, mut low: f64, mut high: f64, within: f64) -> Option<f64> {
    let sign = f(low) > 0.0;
    if sign == (f(high) > 0.0) {
        return None;
    }
    let mut t = 0.5 * (low + high);
    for _ in 0..40 {
        let value = f(t);
        (low, high) = if (value > 0.0) == sign { (t, high) } else { (low, t) };
        let next = Some(t - value / slope(t)).filter(|next| (low..=high).contains(next)).unwrap_or(0.5 * (low + high));
        if (std::mem::replace(&mut t, next) - next).abs() < within {
            break;
        }
    }
    Some(t)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::bvh::Bvh;
    use crate::mesh::{Geometry, Hit};
    use crate::optics::sampling::scatter;

    #[test]
    fn each_exact_shape_is_what_its_fine_mesh_tends_to() {
        for form in [Form::Sphere, Form::Box, Form::Quad, Form::Disc, Form::Cylinder, Form::Torus] {
            let geometry = Geometry::new(form.clone(), None);
            let fine = Bvh::new(geometry.mesh(if geometry.is_straight() { 3 } else { 160 }));
            let random = |seed| 2.0 * scatter(seed).extend(scatter(seed + 9999).x) - 1.0;
            let (mut hits, mut wrong) = (0, 0);
            for seed in 0..1000 {
                let (origin, direction) = (2.0 * random(2 * seed), 0.8 * random(2 * seed + 1) - 2.0 * random(2 * seed));
                let on_mesh = fine.cross(origin, direction, f32::MAX).map(|crossing| fine.hit(crossing, true));
                match (geometry.intersect(origin, direction, f32::MAX), on_mesh) {
                    (Some(Hit { point: a, .. }), Some(Hit { point: b, .. })) => {
                        hits += 1;
                        let apart = a.position.distance(b.position) + a.normal.distance(b.normal) + a.uv.distance(b.uv);
                        wrong += usize::from(apart + 0.1 * a.tangent.distance(b.tangent) > 0.03);
                    }
                    (exact, mesh) => wrong += usize::from(exact.is_some() != mesh.is_some()),
                }
            }
            assert!(hits > 300 && wrong < 10, "{form:?}: {wrong} wrong of {hits}");
        }
    }
}
