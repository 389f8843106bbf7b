//! Cuts a polygon into triangles that keep its winding: a fan if it is convex, else by clipping ears.

use glam::{DVec2, DVec3};

use crate::files::fault::{Parsed, ensure};
use crate::files::limits::{self, MAX_CONCAVE_CORNERS};
use crate::mesh::Mesh;

/// Adds the polygon whose corners are these vertices of the mesh. A point or a line adds nothing.
pub fn add_polygon(mesh: &mut Mesh, corners: &[u32]) -> Parsed<()> {
    let count = mesh.vertices.len();
    for &index in corners {
        ensure!((index as usize) < count, "vertex index {index} is out of range: there are {count} vertices");
    }
    let n = corners.len();
    limits::check_mesh(count, (mesh.triangles.len() + n).saturating_sub(2))?;
    if n > 3 {
        let point = |i: usize| mesh.vertices[corners[i % n] as usize].position.as_dvec3();
        // The sum of a fan's signed areas points along the normal, whatever the shape.
        let normal: DVec3 = (2..n).map(|i| (point(i - 1) - point(0)).cross(point(i) - point(0))).sum();
        let turns_left = |i| (point(i + 1) - point(i)).cross(point(i + 2) - point(i + 1)).dot(normal) > 0.0;
        if let Some(normal) = normal.try_normalize().filter(|_| !(0..n).all(turns_left)) {
            ensure!(n <= MAX_CONCAVE_CORNERS, "a concave polygon has {n} corners: the limit is {MAX_CONCAVE_CORNERS}");
            let across = normal.any_orthonormal_vector();
            let flat = |i| DVec2::new(point(i).dot(across), point(i).dot(normal.cross(across)));
            clip_ears((0..n).map(|i| (corners[i], flat(i))).collect(), &mut mesh.triangles);
            return Ok(());
        }
    }
    mesh.triangles.extend((2..n).map(|i| [corners[0], corners[i - 1], corners[i]]));
    Ok(())
}

/// An ear is a convex corner whose triangle holds no other corner. `ring` runs anticlockwise.
fn clip_ears(mut ring: Vec<(u32, DVec2)>, triangles: &mut Vec<[u32; 3]>) {
    let left_of = |from: DVec2, to: DVec2, p: DVec2| (to - from).perp_dot(p - from);
    let (mut at, mut misses) = (0, 0);
    // A polygon that crosses itself may have few ears or none. Once patience is spent, any corner will do.
    let mut patience = 32 * ring.len();
    while ring.len() >= 3 {
        let [(i, a), (j, b), (k, c)] = [0, 1, 2].map(|step| ring[(at + step) % ring.len()]);
        let holds = |&(_, p): &(u32, DVec2)| {
            left_of(a, b, p) >= 0.0 && left_of(b, c, p) >= 0.0 && left_of(c, a, p) >= 0.0 && ![a, b, c].contains(&p)
        };
        let is_convex = left_of(a, b, c) > 0.0;
        if misses > ring.len() || patience == 0 || a == b || b == c || is_convex && !ring.iter().any(holds) {
            triangles.push([i, j, k]);
            ring.remove((at + 1) % ring.len());
            misses = 0;
        } else {
            misses += 1;
            patience -= usize::from(is_convex);
        }
        at = (at + 1) % ring.len();
    }
}
