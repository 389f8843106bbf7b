//! What a method costs and how wrong it is (Texturing 67, 79). Shader: glsl/detail/probe.glsl.
//!
//! The body is drawn again, small, with the point found and the count of lookups in place of a colour. The ray tracer
//! then gives the true point for each of those pixels.

use glam::{Vec3, Vec4, vec2};
use rayon::prelude::*;

use super::annotate;
use super::caption::{Caption, Placed};
use crate::ray::TrueSurface;
use crate::render::maps::{estimate::Estimate, interreflection::most_rounds};
use crate::render::surface::tessellation;
use crate::render::{Body, Frame, Shader, View, shading};
use crate::scene::keys::DetailMethod;
use crate::{Result, Size};

/// About this many pixels each way are compared.
const ACROSS: u32 = 40;

/// Means over the pixels that show the body.
#[derive(Clone, Copy)]
struct Figures {
    lookups: f32,
    /// The distance from the point found to the true one, over `depth`.
    error: f32,
}

/// Writes along the bottom of a finished view what there is to say of its detail and its interreflections.
pub fn caption(frame: &Frame, place: &View) -> Result<()> {
    let (world, within, mut lines) = (frame.world, place.viewport, Vec::new());
    for body in world.bodies.iter().filter(|body| body.bumps.is_some()) {
        if tessellation::is_missing(frame, body) {
            lines.push(format!("{}: done on the CPU", tessellation::MISSING));
        } else if body.detail.figures && !frame.per_vertex(body) {
            let key = (world.scene.clone(), body.index, body.to_world, within.size);
            let figures = frame.results.get(key, || measure(frame, body, within.size))?;
            lines.extend(
                figures.map(|Figures { lookups, error }| format!("{lookups:.1} lookups, error {:.1}%", 100.0 * error)),
            );
        }
    }
    let reflectors: Vec<&Body> = world.bodies.iter().filter(|body| body.is_captured() && !body.is_plain()).collect();
    if world.scene.interreflection.estimate && reflectors.len() > 1 {
        let (estimate, rounds) = (Estimate::of(&reflectors), most_rounds(&world.scene.interreflection, &reflectors));
        let (left, shrunk) = (100.0 * estimate.left_after(rounds), estimate.minification);
        lines.push(format!(
            "after round {rounds}, {left:.2}% of a map may still change; a round shrinks a map {shrunk:.1} times"
        ));
    }
    for (line, caption) in (1..).zip(lines.iter().filter_map(|text| Caption::new(text, place.target.size()))) {
        let up = 1.3 * line as f32 * caption.height as f32;
        let at = vec2(within.left as f32, within.top as f32 - up) + within.size.as_vec2() * vec2(0.5, 1.0);
        annotate::label(frame, &place.target, &Placed { caption, at, within })?;
    }
    Ok(())
}

fn measure(frame: &Frame, body: &Body, shown: Size) -> Result<Option<Figures>> {
    let _pass = frame.gl.pass(|| format!("measure the detail of {}", body.name()));
    // Meshes and warps are as fine as their picture needs, so those must be drawn at its real size.
    let is_sized =
        !body.geometry.is_straight() || body.displacement().is_some() || body.method() == DetailMethod::ReliefWarp;
    let size = if is_sized { shown } else { Size::square(ACROSS) };
    let (world, (place, corner)) = (frame.world, View::small(frame, "measure", glow::RGBA32F, size)?);
    let frustum = world.camera_frustum(shown.aspect());
    let view =
        View { viewport: place.viewport, ..View::perspective(world, &place.target, frustum, world.camera_view()) };
    view.clear(frame, Vec3::ZERO);
    let program = shading::begin(frame, &view, body, Shader::new("lit").define("MEASURING", true))?;
    shading::draw(frame, &view, body, &program)?;

    let (truth, eye, to_world) = (TrueSurface::of(body, &frame.library)?, view.eye, view.eye_to_world());
    let texels = place.target.color.read::<Vec4>(glow::TEXTURE_2D);
    // Centred parallax stands for a surface that is half its depth higher.
    let is_raised = body.method() == DetailMethod::Parallax && body.detail.centered;
    let flat = body.geometry.flat.as_ref().filter(|_| is_raised);
    let rise = body.to_world.transform_vector3(flat.map_or(Vec3::ZERO, |flat| flat.plane.normal()));
    let rise = 0.5 * body.detail.depth * rise;
    let compare = |i: u32| {
        let pixel = ((vec2((i % ACROSS) as f32, (i / ACROSS) as f32) + 0.5) / ACROSS as f32 * size.as_vec2()).floor();
        let at = pixel.as_uvec2() + corner;
        let found = Some(texels[(at.y * (size.width + corner) + at.x) as usize]).filter(|found| found.w < 0.0)?;
        let direction = to_world.transform_vector3(frustum.ray((pixel + 0.5) / size.as_vec2()));
        let hit = truth.intersect(body, eye - rise, direction, f32::MAX)?;
        let apart = body.to_object.transform_vector3(found.truncate() - rise - hit.point.position).length();
        Some(Figures { lookups: -1.0 - found.w, error: apart / body.detail.depth.max(1e-6) })
    };
    let all: Vec<Figures> = (0..ACROSS * ACROSS).into_par_iter().filter_map(compare).collect();
    let mean = |part: fn(&Figures) -> f32| all.iter().map(part).sum::<f32>() / all.len() as f32;
    Ok((!all.is_empty()).then(|| Figures { lookups: mean(|one| one.lookups), error: mean(|one| one.error) }))
}
