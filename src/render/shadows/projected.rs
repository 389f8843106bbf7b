//! Projected shadows (WPI 14-24): after a plane is drawn, each object is flattened onto it by the shadow matrix and
//! drawn in the colour that the plane has by ambient light. Shader: glsl/projected-shadow.glsl.

use glam::{Mat4, Vec3, Vec4};
use glow::{DECR, EQUAL, INCR, KEEP, STENCIL_TEST};

use super::{Shadows, fixed};
use crate::gl::Sampling;
use crate::mesh::Form;
use crate::optics::{Plane, shadow_matrix};
use crate::render::painted::{Batch, Paint};
use crate::render::shading::Draw;
use crate::render::{Body, Frame, Result, Shader, View, mistakes, shading, sky, stencil, surface};
use crate::scene::keys::Technique;

/// The body's plane, facing the light, if shadows are projected onto it.
pub fn receiving_plane(frame: &Frame, body: &Body) -> Option<Plane> {
    let takes_shadows =
        body.lit && matches!(body.geometry.form, Form::Quad | Form::Disc) && body.surface.technique != Technique::Water;
    Some(frame.world.facing_light(body.flat.as_ref().filter(|_| takes_shadows)?.plane))
}

/// The same, if this view has any to draw on it.
fn shadowed_plane(frame: &Frame, view: &View, body: &Body) -> Option<Plane> {
    let wanted = matches!(Shadows::of(frame), Shadows::Projected) && view.stencil < stencil::DEEPEST;
    receiving_plane(frame, body)
        .filter(|plane| wanted && plane.height(view.eye) > 0.0 && casters(frame, body, *plane).next().is_some())
}

/// What stands on the light's side of the plane; or with the clip plane off, everything.
pub fn casters<'a>(frame: &Frame<'a>, receiver: &Body, plane: Plane) -> impl Iterator<Item = &'a Body> {
    let (light, receiver) = (&frame.world.light, receiver.index);
    let reaches_above = move |body: &Body| -body.lowest(plane.flipped()) > 1e-4 * body.radius;
    frame
        .world
        .bodies
        .iter()
        .filter(move |body| body.casts_shadow && body.index != receiver && (reaches_above(body) || !light.clip_plane))
}

/// Draws a body, and the shadows on it if it is a plane.
pub fn with_shadows(frame: &Frame, view: &View, body: &Body, draw: Draw) -> Result<()> {
    let Some(plane) = shadowed_plane(frame, view, body) else { return draw(view) };
    if !body.is_plain() || body.bumps.is_some() || view.fog.is_some() || view.fade.is_some() {
        return masked(frame, view, body, draw);
    }
    let (gl, light) = (&frame.gl, &frame.world.light);
    if !light.stencil {
        // A shadow that hangs over its plane has no depth to keep a later sky off it.
        sky::draw_at(frame, view, 1.0 - 2e-7)?;
        view.apply(frame);
    }

    // The plane counts itself into the stencil, so that shadows cannot hang over its edge.
    gl.enable(STENCIL_TEST);
    gl.stencil_func(EQUAL, view.stencil, 0xff);
    gl.stencil_op(KEEP, KEEP, if light.stencil { INCR } else { KEEP });
    draw(view)?;

    let inside = View { stencil: view.stencil + i32::from(light.stencil), ..view.clone() };
    {
        let _pass = gl.pass(|| format!("project shadows onto {}", body.name()));
        let clipped = above(frame, &inside, plane);
        clipped.apply(frame);
        // Each shadowed pixel counts down again, so that none is blended twice.
        gl.stencil_op(KEEP, KEEP, if light.stencil { DECR } else { KEEP });
        gl.depth_mask(false);
        // A shadow lies in its plane. Without a nudge, rounding decides which is in front.
        gl.set(glow::POLYGON_OFFSET_FILL, light.polygon_offset);
        gl.polygon_offset(-1.0, -16.0);
        gl.set(glow::BLEND, light.opacity < 1.0);
        gl.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);

        let color = (body.surface.color.0 * light.ambient.0).extend(light.opacity);
        let decal = body.texture.as_ref().map(|picture| frame.texture(picture)).transpose()?;

        let paint = decal.as_ref().and_then(|decal| decal.paint(Sampling::MIPMAPPED.repeating()));
        let ink = Ink { color, paint, from_world: body.xy_to_uv() * body.to_object };
        flatten(frame, &clipped, body, plane, frame.world.light_position(), &ink)?;
        gl.disable(glow::POLYGON_OFFSET_FILL);
    }
    if light.stencil {
        count_down(frame, &inside)?;
    }
    view.apply(frame);
    Ok(())
}

/// For a plane whose ambient look takes more than one texture to draw: the shadows only mark the stencil, and the
/// plane itself is drawn twice, with the light and without.
pub fn masked(frame: &Frame, view: &View, body: &Body, draw: Draw) -> Result<()> {
    let gl = &frame.gl;
    let draw_where = |view: &View| {
        view.apply(frame);
        gl.enable(STENCIL_TEST);
        gl.stencil_func(EQUAL, view.stencil, 0xff);
        gl.stencil_op(KEEP, KEEP, KEEP);
        draw(view)
    };
    let Some(plane) = shadowed_plane(frame, view, body) else { return draw_where(view).map(|()| view.apply(frame)) };
    {
        let _pass = gl.pass(|| format!("mark the shadows on {} in the stencil", body.name()));
        let clipped = above(frame, view, plane);
        clipped.apply(frame);
        gl.disable(glow::DEPTH_TEST);
        gl.color_mask(false, false, false, false);
        gl.enable(STENCIL_TEST);
        gl.stencil_func(EQUAL, view.stencil, 0xff);
        gl.stencil_op(KEEP, KEEP, INCR);
        flatten(frame, &clipped, body, plane, frame.world.light_position(), &Ink::plain(Vec4::W))?;
    }
    let shadowed = View { stencil: view.stencil + 1, in_shadow: true, ..view.clone() };
    draw_where(view)?;
    draw_where(&shadowed)?;
    count_down(frame, &shadowed)?;
    view.apply(frame);
    Ok(())
}

/// Takes one off the stencil wherever it has the view's value.
fn count_down(frame: &Frame, view: &View) -> Result<()> {
    let screen = view.screen();
    screen.apply(frame);
    // Under Mesa's fixed-function pipeline, the next mirror's clip plane goes wrong if nothing is drawn here.
    if view.stencil == 1 && !frame.is_fixed() {
        // It has no other marks, so it can be cleared whole, which is quicker.
        frame.gl.disable(glow::SCISSOR_TEST);
        frame.gl.clear(glow::STENCIL_BUFFER_BIT);
        return Ok(());
    }
    frame.gl.disable(glow::DEPTH_TEST);
    frame.gl.color_mask(false, false, false, false);
    frame.gl.stencil_op(KEEP, KEEP, DECR);
    Batch::screen(Vec4::ZERO, |_| Vec3::ZERO).draw(frame, &screen, None)
}

/// The view with a clip plane that removes what is under the plane. What is beyond the light needs none.
pub fn above(frame: &Frame, view: &View, plane: Plane) -> View {
    View {
        glass: frame.world.light.clip_plane.then_some(plane),
        edges: Vec::new(),
        fog: None,
        fade: None,
        ..view.clone()
    }
}

/// What shadow polygons are drawn with.
pub struct Ink<'a> {
    pub color: Vec4,
    pub paint: Option<Paint<'a>>,
    /// From a point of the plane to the coordinates of its texture.
    pub from_world: Mat4,
}

impl Ink<'_> {
    pub fn plain(color: Vec4) -> Self {
        Self { color, paint: None, from_world: Mat4::IDENTITY }
    }
}

/// Draws every caster through the shadow matrix.
pub fn flatten(frame: &Frame, view: &View, receiver: &Body, plane: Plane, light: Vec4, ink: &Ink) -> Result<()> {
    let matrix = mistakes::shadow_matrix(frame, shadow_matrix(plane, light), plane, light);
    // The triangles that face the light cover all of a solid's shadow. Without the stencil, the rest may darken it twice.
    let needs_one_side = frame.world.light.stencil && frame.world.light.clip_plane && !mistakes::any(frame);
    let is_outside = |caster: &Body| {
        caster.geometry.is_closed()
            && caster.bumps.is_none()
            && (light.w == 0.0 || caster.clearance(light.truncate()) > 0.0)
    };
    for caster in casters(frame, receiver, plane) {
        let turned = view.reversed ^ caster.is_mirrored();
        frame.gl.front_face(if turned { glow::CW } else { glow::CCW });
        frame.gl.set(glow::CULL_FACE, needs_one_side && is_outside(caster));
        let segments = if view.is_direct() { 64 } else { 24 };
        let buffers = frame.buffers(&surface::caster(frame, caster, segments)?)?;
        if frame.is_fixed() {
            fixed::draw_flattened(frame, view, matrix, caster, &buffers, ink)?;
            continue;
        }
        let program =
            shading::clipped(frame, view, Shader::new("projected-shadow").define("DECAL", ink.paint.is_some()))?;
        program.set("viewProj", view.to_clip());
        program.set("shadowMatrix", matrix);
        program.set("modelToWorld", caster.to_world);
        program.set("worldToDecal", ink.from_world);
        program.set("shadowColor", ink.color);
        if let Some(Paint { texture, sampling }) = ink.paint {
            program.bind("decalMap", texture, sampling);
        }
        buffers.draw(glow::TRIANGLES);
    }
    Ok(())
}
