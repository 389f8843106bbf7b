//! Dual-depth relief textures (Texturing 73-74). Shader: glsl/detail/dual-depth.glsl.

use std::sync::Arc;

use glam::{Vec3, vec2, vec3};

use super::shared::{EXACT, SMOOTHED, show, slopes};
use crate::cache::Same;
use crate::gl::{Program, Texture};
use crate::mesh::{Mesh, shapes};
use crate::render::Frame;
use crate::scene::{Body, Bumps};
use crate::{Picture, Result};

const STEPS: u32 = 64;

pub fn set(frame: &Frame, body: &Body, bumps: &Bumps, program: &Program) -> Result<()> {
    let (Some(front), Some(back)) = (&bumps.field, &bumps.back) else { return Ok(()) };
    let depths = |x, y| 1.0 - vec2(front.texel(x, y), back.texel(x, y));
    let texture = frame.library.get((Same::new(front), Same::new(back)), || {
        Texture::from_texels(&frame.gl, glow::RG32F, front.size, &front.map(depths))
    })?;
    program.bind("depthsMap", &texture, EXACT);
    program.bind("backSlopeMap", &*slopes(frame, back)?, SMOOTHED);
    program.set("boxCorner", body.to_world.transform_point3(vec3(-1.0, -1.0, 0.0)));
    program.set("steps", body.detail.steps.unwrap_or(STEPS) as i32);
    program.set("refinements", body.detail.refinements as i32);
    let top = front.size.height as i32 - 1;
    show(frame, body, "depths", back, || {
        Picture::paint(front.size, |x, y| depths(x as i32, top - y as i32).extend(0.0))
    })
}

/// The box under the quad, facing inward. Every vertex has the quad's own frame.
pub fn inside_of_box(frame: &Frame, body: &Body) -> Result<Arc<Mesh>> {
    let depth = body.detail.depth;
    frame.library.get(("relief box", depth), || {
        let mut mesh = shapes::cube(1);
        for vertex in &mut mesh.vertices {
            *vertex = shapes::on_side(Vec3::Z, vertex.position.with_z(0.5 * depth * (vertex.position.z - 1.0)));
        }
        // Only the corners of the front and the back get spans from their own triangles, so the sides share them.
        let on_ends =
            |index: u32| (16..24).find(|&end| mesh.vertices[end].position == mesh.vertices[index as usize].position);
        let shared = |index: u32| on_ends(index).map_or(index, |end| end as u32);
        mesh.triangles = mesh.triangles.iter().map(|&[a, b, c]| [c, b, a].map(shared)).collect();
        Ok(Arc::new(mesh))
    })
}

/// The front and the back as coarse triangles, to cast a shadow with.
pub fn hull(frame: &Frame, body: &Body) -> Result<Arc<Mesh>> {
    let Some(Bumps { field: Some(front), back: Some(back), .. }) = &body.bumps else {
        return Ok(body.geometry.mesh(1));
    };
    frame.library.get((Same::new(front), Same::new(back), body.detail.depth, body.surface.tiling), || {
        let mut hull = Mesh::default();
        for field in [front, back] {
            let mut side = shapes::quad(160);
            let uv = |index: &u32| side.vertices[*index as usize].uv * body.surface.tiling;
            side.triangles.retain(|corners| corners.iter().map(uv).all(|uv| front.height(uv) > back.height(uv)));
            body.carving(field).displace(&mut side);
            hull.append(side);
        }
        Ok(Arc::new(hull))
    })
}
