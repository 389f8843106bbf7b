//! A teapot of bicubic Bézier patches. It is one closed solid, so rays can refract through it.

mod joint;
mod sweep;
#[cfg(test)]
mod tests;

use glam::{Vec2, Vec3};

use super::{Mesh, Vertex};
use joint::{End, Joint};
use sweep::{Ring, Sweep};

/// Radius and height, from the middle of the base to the top of the knob. Both ends cross the axis, to close smoothly.
#[rustfmt::skip]
const PROFILE: [[f32; 2]; 28] = [
    [-0.25, -0.665], [0.0, -0.665], [0.25, -0.665], [0.44, -0.665],                          // base
    [0.47, -0.7], [0.53, -0.7], [0.585, -0.7], [0.585, -0.655], [0.52, -0.635],              // foot
    [0.62, -0.6], [0.82, -0.47], [0.935, -0.18], [0.85, 0.13], [0.66, 0.32],                 // belly
    [0.55, 0.355], [0.575, 0.4], [0.55, 0.43], [0.515, 0.41], [0.505, 0.365],                // rim
    [0.485, 0.415], [0.4, 0.47], [0.22, 0.51], [0.07, 0.525],                                // lid
    [0.035, 0.575], [0.13, 0.615], [0.09, 0.7], [0.0, 0.7], [-0.09, 0.7],                    // knob
];

/// x, y, heading in degrees, half thickness and half width, from inside the belly to the sunk end behind the lip.
#[rustfmt::skip]
const SPOUT: [[f32; 5]; 14] = [
    [0.3, -0.25, 0.0, 0.24, 0.22], [0.6, -0.25, 0.0, 0.22, 0.2], [0.88, -0.25, 12.0, 0.185, 0.165],
    [1.07, -0.15, 48.0, 0.125, 0.125], [1.125, 0.06, 74.0, 0.088, 0.093], [1.175, 0.24, 68.0, 0.068, 0.073],
    [1.26, 0.35, 64.0, 0.068, 0.06], [1.315, 0.385, 74.0, 0.092, 0.066], [1.328, 0.402, 76.0, 0.086, 0.06],
    [1.312, 0.392, 74.0, 0.062, 0.044], [1.268, 0.352, 68.0, 0.04, 0.036], [1.245, 0.325, 60.0, 0.028, 0.028],
    [1.245, 0.325, 60.0, 0.0, 0.0], [1.245, 0.325, 60.0, -0.028, -0.028],
];

/// The same for the handle, from inside the shoulder round to inside the belly.
#[rustfmt::skip]
const HANDLE: [[f32; 5]; 11] = [
    [-0.4, 0.05, 180.0, 0.06, 0.085], [-0.62, 0.06, 170.0, 0.06, 0.085], [-0.85, 0.14, 158.0, 0.054, 0.08],
    [-1.08, 0.28, 164.0, 0.05, 0.075], [-1.33, 0.24, 218.0, 0.052, 0.075], [-1.385, -0.02, 278.0, 0.05, 0.072],
    [-1.22, -0.23, 322.0, 0.045, 0.066], [-1.0, -0.32, 340.0, 0.043, 0.064], [-0.82, -0.38, 345.0, 0.05, 0.07],
    [-0.6, -0.4, 360.0, 0.055, 0.075], [-0.4, -0.4, 360.0, 0.055, 0.075],
];

/// The spout and handle borrow the part of a decal that lies under the base, where it is otherwise hidden.
const TUBE_BAND: [f32; 2] = [0.03, 0.19];

/// The teapot with `segments` quads round its body, rounded up to a multiple of four and at least 24.
///
/// Its foot is at y = −0.7 and its spout points to +x. A decal wraps the body once with its middle facing +z, and
/// runs from the middle of the base (v = 0) to the top of the knob.
pub fn teapot(segments: u32) -> Mesh {
    let columns = segments.max(24).next_multiple_of(4);
    let density = columns as f32 / 64.0;
    let body = Body::new(columns, density);
    let (spout, handle) = (Sweep::new(&SPOUT.map(tube_ring)), Sweep::new(&HANDLE.map(tube_ring)));

    let spout_root = Joint::new(&body, &spout, End::Start);
    let mut handle_roots = [End::Start, End::Finish].map(|end| Joint::new(&body, &handle, end));
    let round_handle = handle_roots[0].columns().max(handle_roots[1].columns());
    handle_roots.iter_mut().for_each(|root| root.widen_to(round_handle));
    let [top, bottom] = &handle_roots;

    let joints = [&spout_root, top, bottom];
    let mut mesh = body.mesh(|column, row| joints.iter().any(|joint| joint.covers(column, row)));
    joints.iter().for_each(|joint| mesh.append(joint.mesh(density)));
    mesh.append(tube(&spout, &spout_root, None, density));
    mesh.append(tube(&handle, top, Some(bottom), density));
    // Half of each quad at a pole has no area.
    let at = |i: u32| mesh.vertices[i as usize].position;
    mesh.triangles.retain(|&[a, b, c]| at(a) != at(b) && at(b) != at(c) && at(c) != at(a));
    mesh
}

fn tube_ring([x, y, heading, thickness, width]: [f32; 5]) -> Ring {
    let across = Vec2::from_angle(heading.to_radians()).perp();
    Ring { center: Vec3::new(x, y, 0.0), a: thickness * across.extend(0.0), b: width * Vec3::Z }
}

/// The foot, belly, lid and knob, and the grid that they are cut into.
struct Body {
    sweep: Sweep,
    columns: u32,
    /// The sweep's t at each row of vertices.
    rows: Vec<f32>,
}

impl Body {
    fn new(columns: u32, density: f32) -> Self {
        let sweep = Sweep::new(&PROFILE.map(|[r, y]| Ring { center: y * Vec3::Y, a: -r * Vec3::Z, b: -r * Vec3::X }));
        Self { rows: sweep.rows(density), sweep, columns }
    }

    fn vertex(&self, st: Vec2) -> Vertex {
        let point = self.sweep.point(st.x, st.y);
        let uv = Vec2::new(st.x, self.sweep.length_to(st.y) / self.sweep.length_to(self.sweep.end()));
        Vertex { position: point.position, normal: point.normal(), uv, tangent: point.round.extend(1.0) }
    }

    /// The sweep's (s, t) at a vertex of the grid.
    fn node(&self, column: u32, row: u32) -> Vec2 {
        Vec2::new(column as f32 / self.columns as f32, self.rows[row as usize])
    }

    fn mesh(&self, is_hole: impl Fn(u32, u32) -> bool) -> Mesh {
        let mut mesh = grid(self.columns, self.rows.len() as u32 - 1, |i, j| self.vertex(self.node(i, j)));
        let mut quads = (0..).map(|triangle| triangle / 2);
        mesh.triangles.retain(|_| quads.next().is_some_and(|quad| !is_hole(quad % self.columns, quad / self.columns)));
        mesh
    }
}

/// The spout or the handle, from where one joint lets go of it to the other joint or to its own end.
fn tube(sweep: &Sweep, start: &Joint, finish: Option<&Joint>, density: f32) -> Mesh {
    let columns = start.columns();
    let first = |s| start.tube_edge(s);
    let last = |s| finish.map_or(sweep.end(), |joint| joint.tube_edge(s));
    let edges: Vec<_> = (0..=columns).map(|i| i as f32 / columns as f32).map(|s| (s, first(s), last(s))).collect();
    let (_, from, to) = edges[columns as usize / 4];
    let inner = sweep.rows(1.2 * density).into_iter().filter(|&t| t > from + 0.1 && t < to - 0.1);
    let rows: Vec<f32> = [from].into_iter().chain(inner).chain([to]).collect();
    grid(columns, rows.len() as u32 - 1, |i, j| {
        // The joints cut the tube aslant, so the rows near them lean too.
        let (s, first, last) = edges[i as usize];
        let along = (rows[j as usize] - from) / (to - from);
        let t = rows[j as usize] + (first - from) * (1.0 - along).powi(3) + (last - to) * along.powi(3);
        let point = sweep.point(s, t);
        let uv = Vec2::new(sweep.length_to(t) / 6.0, TUBE_BAND[1] + s * (TUBE_BAND[0] - TUBE_BAND[1]));
        Vertex { position: point.position, normal: point.normal(), uv, tangent: point.along.extend(1.0) }
    })
}

/// [`Mesh::grid`] by column and row.
fn grid(columns: u32, rows: u32, vertex: impl Fn(u32, u32) -> Vertex) -> Mesh {
    Mesh::grid(columns, rows, |at| vertex((at.x * columns as f32).round() as u32, (at.y * rows as f32).round() as u32))
}
