//! View-dependent displacement mapping (Texturing 32; Wang and others). Shader: glsl/detail/view-dependent.glsl.

use std::sync::Arc;

use glam::{Vec4, vec4};

use super::shared::EXACT;
use super::table;
use crate::bake::HeightField;
use crate::cache::Same;
use crate::gl::Program;
use crate::ray::tables::view_dependent;
use crate::render::{Body, Frame, Result};

pub fn set(frame: &Frame, body: &Body, field: &Arc<HeightField>, program: &Program) -> Result<()> {
    let depth = table::depth(frame, body)?;
    let key = ("distances", Same::new(field), Same::new(&body.geometry), body.detail.depth, body.surface.tiling);
    let (texture, roots) = frame.library.get(key, || {
        let roots = curvature_roots(body, depth);
        let own = field.clone();
        let table = move || Arc::new(view_dependent::table(&own, depth, (roots * roots.abs()).into()));
        let distances = frame.library.bake((Same::new(field), depth, roots), table)?;
        Ok((table::upload(frame, glow::RGBA16F, &distances)?, roots))
    })?;
    program.bind("distanceTable", &texture, EXACT);
    program.set("patchDepth", depth);
    program.set("curvatureRoots", roots);
    program.set("lastTilt", view_dependent::LAST_TILT);
    Ok(())
}

/// Four curvatures that span the shape's own, as signed square roots: the angle at which a ray escapes goes with those.
fn curvature_roots(body: &Body, depth: f32) -> Vec4 {
    let mesh = table::mesh(body);
    let edges = (0..mesh.triangles.len()).map(|i| mesh.corners(i)).flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]);
    // Along an edge, ΔN·ΔP is the curvature times the square of the length.
    let mut curvatures: Vec<f32> = edges
        .map(|(a, b)| {
            let across = ((b.uv - a.uv) * body.surface.tiling).length_squared();
            (b.normal - a.normal).dot(b.position - a.position) / across * depth / body.detail.depth
        })
        .filter(|c| c.is_finite())
        .collect();
    curvatures.sort_by(f32::total_cmp);
    // The patch cannot be bent to a radius that is less than its depth.
    let at = |percent: usize| {
        curvatures.get(curvatures.len() * percent / 100).map_or(0.0, |c| c.abs().min(0.8 / depth).sqrt().copysign(*c))
    };
    let (least, most) = (at(3), at(97).max(0.01));
    if least < -0.2 * most { vec4(least, 0.0, 0.5 * most, most) } else { vec4(0.0, 1.0, 2.0, 3.0) * most / 3.0 }
}
