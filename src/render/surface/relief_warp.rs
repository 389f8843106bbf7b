//! Relief texture mapping (Texturing 65-66): texels are moved along their rows and then along their columns to where
//! the eye sees them on the quad, which is then textured as usual. Shader: glsl/detail/relief-warp.glsl.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use glam::{Vec3, Vec4, vec2};
use rayon::prelude::*;

use crate::cache::Same;
use crate::gl::{Program, Sampling, Texture};
use crate::render::{Body, Frame, View};
use crate::{Result, Size};

pub fn bind(frame: &Frame, view: &View, body: &Body, program: &Program) -> Result<()> {
    let texture = warped(frame, view, body)?;
    program.bind("warpedMap", &texture, Sampling::LINEAR);
    program.bind("decalMap", &texture, Sampling::LINEAR);
    Ok(())
}

/// The quad's picture for this eye: the colour, and in alpha (1 + z)/2, or 0 where no texel lands.
pub fn warped(frame: &Frame, view: &View, body: &Body) -> Result<Rc<Texture>> {
    let side = [128, 256, 384].into_iter().find(|&side| side as f32 > 1.2 * view.pixel_radius(body)).unwrap_or(512);
    let relief = relief_texture(frame, body, side)?;
    // The eye in texels, and its height in depths. From behind, the quad is seen as if from straight ahead.
    let eye = body.to_object.transform_point3(view.eye);
    let epipole = (0.5 * eye.truncate() + 0.5) * side as f32 - 0.5;
    let height = if eye.z > 0.0 { (eye.z / body.detail.depth).min(1e9) } else { 1e9 };
    let texture = frame.results.get((Same::new(&relief), epipole, height), || {
        let _pass = frame.gl.pass(|| format!("warp the texture of {}", body.name()));
        // The room is kept, since fresh memory takes longer to fault in than the warp takes.
        let room =
            frame.library.get(("warp", side), || Ok(Rc::new(RefCell::new([(); 2].map(|()| relief.to_vec())))))?;
        let [columns, texels] = &mut *room.borrow_mut();
        warp_rows(&relief, columns, side, epipole.x, height);
        warp_rows(columns, texels, side, epipole.y, height);
        Texture::from_texels(&frame.gl, glow::RGBA32F, Size::square(side as u32), texels)
    })?;
    frame.show(&format!("{}.warped", body.name()), &texture);
    Ok(texture)
}

/// The colour and depth of the whole quad, `side` texels each way.
fn relief_texture(frame: &Frame, body: &Body, side: usize) -> Result<Arc<Vec<Vec4>>> {
    let (field, decal) = (body.bumps.as_ref().and_then(|bumps| bumps.field.as_ref()), body.texture.as_ref());
    let tiling = body.surface.tiling;
    frame.library.get((field.map(Same::new), decal.map(Same::new), tiling, side), || {
        let texel = |i: usize| {
            let uv = |offset| (vec2((i % side) as f32, (i / side) as f32) + offset) / side as f32 * tiling;
            let corners = [vec2(0.25, 0.25), vec2(0.75, 0.25), vec2(0.25, 0.75), vec2(0.75, 0.75)];
            let color =
                decal.map_or(Vec3::ONE, |decal| 0.25 * corners.map(|at| decal.sample(uv(at))).iter().sum::<Vec3>());
            color.extend(1.0 - 0.5 * field.map_or(1.0, |field| field.height(uv(vec2(0.5, 0.5)))))
        };
        Ok(Arc::new((0..side * side).into_par_iter().map(texel).collect()))
    })
}

/// One pass, which leaves the rows as the columns of `turned`, ready for the next.
fn warp_rows(texels: &[Vec4], turned: &mut [Vec4], side: usize, epipole: f32, height: f32) {
    // A few rows at a time, so that each line of the cache that is written is filled.
    const ROWS: usize = 16;
    let mut strips: Vec<Vec<&mut [Vec4]>> = (0..side / ROWS).map(|_| Vec::with_capacity(side)).collect();
    turned.chunks_mut(ROWS).enumerate().for_each(|(i, piece)| strips[i % (side / ROWS)].push(piece));
    strips.into_par_iter().zip(texels.par_chunks(ROWS * side)).for_each(|(strip, rows)| {
        let warped: Vec<Vec<Vec4>> = rows.chunks(side).map(|row| warp_row(row, epipole, height)).collect();
        for (x, piece) in strip.into_iter().enumerate() {
            piece.iter_mut().zip(&warped).for_each(|(texel, row)| *texel = row[x]);
        }
    });
}

/// A texel at x and depth z lands at x + (epipole − x)·z/(height + z), whatever its row: that is what lets the warp be
/// done in two.
fn warp_row(row: &[Vec4], epipole: f32, height: f32) -> Vec<Vec4> {
    let lands = |(x, texel): (i32, &Vec4)| {
        let (x, z) = (x as f32, 2.0 * texel.w - 1.0);
        x + (epipole - x) * z / (height + z)
    };
    let (side, places): (usize, Vec<f32>) = (row.len(), (0..row.len() as i32).zip(row).map(lands).collect());
    let mut warped = vec![Vec4::ZERO; side];
    let mut stretch = |x: usize| {
        let (from, to) = (places[x], places[x + 1]);
        // One that has turned over faces away from the eye, and covers nothing.
        if row[x].w > 0.0 && row[x + 1].w > 0.0 && to >= 0.0 {
            let first = (from as u32).saturating_add(u32::from((from as u32 as f32) < from));
            for place in first..(to as u32).min(side as u32 - 1) + 1 {
                warped[place as usize] = row[x].lerp(row[x + 1], (place as f32 - from) / (to - from).max(1e-6));
            }
        }
    };
    // What is nearer the epipole hides what is farther from it, so it is drawn later.
    let middle = (epipole.max(0.0) as usize).min(side - 1);
    (0..middle).chain((middle..side - 1).rev()).for_each(&mut stretch);
    warped
}
