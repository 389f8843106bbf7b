//! What every method is given: tangent space, heights and normals. Shader: glsl/detail/frame.glsl.

use std::rc::Rc;
use std::sync::Arc;

use glam::{Vec3, Vec4};

use crate::bake::{self, HeightField};
use crate::cache::Same;
use crate::gl::glsl::Shader;
use crate::gl::{Array, Buffers, Program, Sampling, Texture};
use crate::mesh::{Form, Mesh};
use crate::picture::from_srgb;
use crate::render::shading::Run;
use crate::render::shadows::Shadows;
use crate::render::{Frame, View};
use crate::scene::keys::{DetailMethod, Subdivision};
use crate::scene::{Body, Bumps};
use crate::{Picture, Result, Size};

/// For heights and what is baked from them. A search must see the same surface at any distance.
pub const EXACT: Sampling = Sampling::LINEAR.repeating();
/// For normals. Blending two levels would double the cost, and hardly shows.
pub const SMOOTHED: Sampling = Sampling { filter: glow::LINEAR_MIPMAP_NEAREST, ..EXACT };

pub fn variant(frame: &Frame, body: &Body, shader: Shader) -> Shader {
    use DetailMethod::{ConeStep, DualDepth, Relief, ReliefWarp, SphereTracing};
    let Some(bumps) = &body.bumps else { return shader };
    let (keys, method) = (&body.detail, bumps.method);
    let searches = matches!(method, Relief | SphereTracing | ConeStep) && !body.is_portal();
    let trims = keys.trim && matches!(body.geometry.form, Form::Quad);
    let is_caster = super::casts_true_shadow(body);
    let in_shadow_buffer = is_caster && matches!(frame.shadows, Shadows::Buffer(_));
    shader
        .define("NORMAL_MAP", bumps.normal_map.is_some() || bumps.field.is_none())
        .define("SELF_SHADOW", bumps.self_shadow && body.lit && !in_shadow_buffer)
        .define("SUNKEN", !is_caster)
        .define("TRIM", trims)
        .define("MAY_MISS", searches && trims || matches!(method, DualDepth | ReliefWarp))
        .define("WRITE_DEPTH", searches && keys.write_depth && !meets_glass(frame, body) || method == DualDepth)
        .define("HEAT", keys.heat > 0.0)
}

/// Whether a mirror or a pane passes through it. Their clip planes cut the polygon and not the point found, so the true
/// depth would open a gap at the glass.
fn meets_glass(frame: &Frame, body: &Body) -> bool {
    let crosses = |one: &Body, other: &Body| {
        other
            .flat
            .as_ref()
            .is_none_or(|flat| one.lowest(flat.plane).max(one.lowest(flat.plane.flipped())) < -1e-3 * one.radius)
    };
    frame.world.bodies.iter().any(|glass| glass.is_portal() && crosses(glass, body) && crosses(body, glass))
}

pub fn set(frame: &Frame, view: &View, body: &Body, bumps: &Bumps, program: &Program) -> Result<()> {
    // Texture space must have some depth for its matrix to have an inverse.
    program.set("reliefDepth", body.detail.depth.max(1e-6));
    program.set("worldToClip", view.to_clip());
    let heat_from = view.viewport.left as f32 + (1.0 - body.detail.heat) * view.viewport.size.width as f32;
    program.set("heatFrom", if view.is_direct() { heat_from } else { f32::MAX });
    let Some(field) = &bumps.field else { return Ok(()) };
    if program.uses("heightMap") {
        let heights = || Texture::from_texels(&frame.gl, glow::R32F, field.size, &field.heights);
        program.bind("heightMap", &*frame.library.get(("heights", Same::new(field)), heights)?, EXACT);
    }
    if program.uses("slopeMap") {
        program.bind("slopeMap", &*slopes(frame, field)?, SMOOTHED);
    }
    show(frame, body, "heights", field, || field.picture())?;
    show(frame, body, "normals", field, || bake::normal_map(field, share_of_width(body)))
}

/// The scene's normal map comes before a model's own.
pub fn set_normal_map(frame: &Frame, body: &Body, program: &Program, run: &Run) -> Result<()> {
    let Some(bumps) = body.bumps.as_ref().filter(|_| program.uses("tangentNormalMap")) else { return Ok(()) };
    let own = || match &body.geometry.form {
        Form::Model(mesh) => mesh.part_of(run.triangles.start)?.normal_map.as_ref(),
        _ => None,
    };
    let flat = || Texture::from_texels(&frame.gl, glow::RGBA16F, Size::square(1), &[Vec3::new(0.5, 0.5, 1.0)]);
    let map = match bumps.normal_map.as_ref().or_else(own) {
        Some(picture) => frame.texture(picture)?,
        None => frame.library.get("flat normal", flat)?,
    };
    program.bind("tangentNormalMap", &map, Sampling::MIPMAPPED.repeating());
    Ok(())
}

/// Slopes hold for any depth, scale and tiling, and unlike normals they can be averaged into mipmaps.
pub fn slopes(frame: &Frame, field: &Arc<HeightField>) -> Result<Rc<Texture>> {
    frame.library.get(("slopes", Same::new(field)), || {
        let texture =
            Texture::from_texels(&frame.gl, glow::RG32F, field.size, &field.map(|x, y| field.texel_slope(x, y)))?;
        texture.make_mipmaps();
        Ok(texture)
    })
}

/// White, with the height in alpha, for the alpha test.
pub fn height_texture(frame: &Frame, field: &Arc<HeightField>) -> Result<Rc<Texture>> {
    frame.library.get(("heights in alpha", Same::new(field)), || {
        Texture::from_texels(
            &frame.gl,
            glow::RGBA32F,
            field.size,
            &field.map(|x, y| Vec3::ONE.extend(field.texel(x, y))),
        )
    })
}

/// The mesh's buffers, with Pu and Pv added.
pub fn buffers(frame: &Frame, body: &Body, mesh: &Arc<Mesh>) -> Result<Rc<Buffers>> {
    let buffers = frame.buffers(mesh)?;
    let follows_eye = matches!(body.displacement(), Some(Subdivision::Adaptive | Subdivision::Hardware));
    let cache = if follows_eye && !super::tessellation::applies(frame, body) { &frame.results } else { &frame.library };
    cache.get(("spans", Same::new(mesh)), || {
        let (along_u, along_v): (Vec<Vec4>, Vec<Vec4>) =
            mesh.spans().iter().map(|span| (span.along_u.extend(0.0), span.along_v.extend(0.0))).unzip();
        Ok(Rc::new([buffers.attach(Array::TexCoord(6), &along_u)?, buffers.attach(Array::TexCoord(7), &along_v)?]))
    })?;
    Ok(buffers)
}

/// The depth as `bake` takes it, were the body a quad.
pub fn share_of_width(body: &Body) -> f32 {
    0.5 * body.detail.depth * body.surface.tiling.x.abs()
}

/// Shows a map as its file would look, under the name `body.what`, if an inset asks for it.
pub fn show(
    frame: &Frame,
    body: &Body,
    what: &str,
    of: &Arc<HeightField>,
    draw: impl FnOnce() -> Picture,
) -> Result<()> {
    let name = format!("{}.{what}", body.name());
    if frame.world.scene.insets.iter().any(|inset| inset.show == name) {
        let texture = frame.results.get((name.clone(), Same::new(of), share_of_width(body)), || {
            let mut picture = draw();
            picture.pixels.iter_mut().for_each(|pixel| *pixel = pixel.map(from_srgb));
            Texture::from_picture(&frame.gl, glow::RGBA16F, &picture).inspect(|texture| texture.make_mipmaps())
        })?;
        frame.show(&name, &texture);
    }
    Ok(())
}
