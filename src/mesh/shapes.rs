//! The built-in shapes, as parametric surfaces with analytic normals and tangents (Texturing 50-51).

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};

use super::{Mesh, Vertex};

/// The radius of the torus's ring, and of its tube.
pub const TORUS_RING: f32 = 0.7;
pub const TORUS_TUBE: f32 = 0.3;

fn vertex(position: Vec3, normal: Vec3, tangent: Vec3, uv: Vec2) -> Vertex {
    Vertex { position, normal, uv, tangent: tangent.extend(1.0) }
}

/// The direction out from the y axis at `u`, and the one along u. The seam is at the back, and closes exactly.
fn around(u: f32) -> (Vec3, Vec3) {
    let (sin, cos) = (TAU * u.fract()).sin_cos();
    (vec3(-sin, 0.0, -cos), vec3(-cos, 0.0, sin))
}

/// The u at which [`around`] points towards `point`.
pub fn longitude(point: Vec3) -> f32 {
    turn(point.x, point.z)
}

/// `y.atan2(x)` as 0 to 1. In single precision the systems' arctangents differ in the last bit, which shows at edges.
pub fn turn(y: f32, x: f32) -> f32 {
    f64::from(y).atan2(x.into()) as f32 / TAU + 0.5
}

pub fn sphere(segments: u32) -> Mesh {
    Mesh::grid(segments, segments.div_ceil(2), |uv| {
        let (out, along) = around(uv.x);
        let normal = out * (PI * uv.y.min(1.0 - uv.y)).sin() - Vec3::Y * (PI * uv.y).cos();
        vertex(normal, normal, along, uv)
    })
}

pub fn torus(segments: u32) -> Mesh {
    Mesh::grid(segments, segments.div_ceil(2).max(3), |uv| {
        let (out, along) = around(uv.x);
        let (sin, cos) = (TAU * uv.y.fract()).sin_cos();
        let normal = -cos * out - sin * Vec3::Y;
        vertex(TORUS_RING * out + TORUS_TUBE * normal, normal, along, uv)
    })
}

pub fn cylinder(segments: u32) -> Mesh {
    let mut mesh = Mesh::grid(segments, segments.div_ceil(6), |uv| {
        let (out, along) = around(uv.x);
        vertex(out + Vec3::Y * (2.0 * uv.y - 1.0), out, along, uv)
    });
    for normal in [Vec3::Y, Vec3::NEG_Y] {
        mesh.append(Mesh::grid(segments, segments.div_ceil(12), |uv| {
            let radius = if normal.y > 0.0 { 1.0 - uv.y } else { uv.y };
            on_side(normal, normal + around(uv.x).0 * radius)
        }));
    }
    mesh
}

pub fn quad(segments: u32) -> Mesh {
    Mesh::grid(segments, segments, |uv| on_side(Vec3::Z, (2.0 * uv - 1.0).extend(0.0)))
}

pub fn disc(segments: u32) -> Mesh {
    let point = |uv: Vec2| Vec2::from_angle(TAU * uv.x.fract()) * (1.0 - uv.y);
    Mesh::grid(segments, segments.div_ceil(8), |uv| on_side(Vec3::Z, point(uv).extend(0.0)))
}

/// The same outline in the fewest and fattest triangles: each round joins every other corner that is left.
pub fn plain_disc(segments: u32) -> Mesh {
    let mut mesh = Mesh { triangles: Vec::new(), ..disc(segments) };
    mesh.vertices.truncate(segments as usize);
    let mut corners: Vec<u32> = (0..segments).collect();
    while corners.len() > 2 {
        let ear = |i: usize| [i - 1, i, (i + 1) % corners.len()].map(|i| corners[i]);
        mesh.triangles.extend((1..corners.len()).step_by(2).map(ear));
        corners = corners.into_iter().step_by(2).collect();
    }
    mesh
}

pub fn cube(segments: u32) -> Mesh {
    let mut mesh = Mesh::default();
    for normal in [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z] {
        let (right, up) = side_axes(normal);
        // Counted in whole steps from the middle, so that neighbouring sides agree to the last bit.
        let across = |uv: Vec2| (2.0 * (uv * segments as f32).round() - segments as f32) / segments as f32;
        mesh.append(Mesh::grid(segments, segments, |uv| {
            on_side(normal, normal + right * across(uv).x + up * across(uv).y)
        }));
    }
    mesh
}

/// The point of a flat side that faces along an axis. Its texture is upright and spans −1 to 1.
pub fn on_side(normal: Vec3, position: Vec3) -> Vertex {
    let (right, up) = side_axes(normal);
    vertex(position, normal, right, 0.5 * vec2(position.dot(right), position.dot(up)) + 0.5)
}

fn side_axes(normal: Vec3) -> (Vec3, Vec3) {
    let right = if normal.y == 0.0 { Vec3::Y.cross(normal) } else { Vec3::X };
    (right, normal.cross(right))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_disc_covers_its_polygon_once_and_faces_the_front() {
        for sides in [3, 4, 7, 96] {
            let mesh = plain_disc(sides);
            let area = |triangle| {
                let [a, b, c] = mesh.corners(triangle).map(|vertex| vertex.position);
                0.5 * (b - a).cross(c - a).z
            };
            let areas: Vec<f32> = (0..mesh.triangles.len()).map(area).collect();
            assert!(areas.iter().all(|&area| area > 0.0));
            assert!((areas.iter().sum::<f32>() - 0.5 * sides as f32 * (TAU / sides as f32).sin()).abs() < 1e-4);
        }
    }

    #[test]
    fn the_solids_are_closed_and_their_analytic_frames_agree_with_their_triangles() {
        for (name, mesh) in [("sphere", sphere(48)), ("torus", torus(48)), ("cylinder", cylinder(48)), ("box", cube(3))]
        {
            assert!(mesh.is_closed(), "{name}");
            let mut solved = mesh.clone();
            solved.make_tangents();
            for triangle in (0..mesh.triangles.len()).filter(|&triangle| mesh.face_normal(triangle) != Vec3::ZERO) {
                for (ours, solved) in mesh.corners(triangle).iter().zip(solved.corners(triangle)) {
                    assert!(ours.normal.dot(mesh.face_normal(triangle)) > 0.98, "{name}: {ours:?}");
                    assert!(ours.tangent.dot(solved.tangent) > 1.98, "{name}: {ours:?} against {solved:?}");
                }
            }
        }
    }
}
