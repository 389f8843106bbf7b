//! Surfaces in their own colour, and the other things that need no environment lookup.

use std::rc::Rc;

use glam::{Mat4, Vec3};

use super::state::{light, place};
use super::units::{Combine, Coords, Units};
use crate::gl::{Buffers, Legacy, Sampling, Texture, old};
use crate::render::painted::Paint;
use crate::render::shadows::projected::Ink;
use crate::render::{Device, Frame, View, shading};
use crate::scene::Body;
use crate::{Error, Result};

/// Adds a technique's own units to the chain.
pub type More<'a> = &'a dyn Fn(&mut Units, &Rc<Buffers>) -> Result<()>;

pub fn legacy<'a>(device: &'a Device) -> Result<Legacy<'a>> {
    device.gl.legacy().ok_or_else(|| Error::Gl("this is not a compatibility context".into()))
}

/// Draws a body lit and with its decal, then through whatever units `more` adds.
pub fn draw_body(frame: &Frame, view: &View, body: &Body, specular: Vec3, more: More) -> Result<()> {
    let (legacy, mesh) = (legacy(frame)?, frame.mesh(view, body));
    let buffers = frame.buffers(&mesh)?;
    shading::cull(frame, view, body);
    light(frame, legacy, view, body, specular);
    let drawn = shading::runs(body, &mesh).iter().try_for_each(|run| {
        let mut units = Units::new(frame, legacy);
        units.add_soft_shadow(frame, view, body, run.material.color)?;
        if let Some(picture) = run.material.texture {
            units.add(
                &*frame.texture(picture)?,
                Sampling::MIPMAPPED.repeating(),
                Coords::Uv(&buffers),
                tiling(body),
                Combine::Tint,
            )?;
        }
        more(&mut units, &buffers)?;
        units.add_fade(view)?;
        place(legacy, view, body.to_world);
        legacy.color(run.material.color.extend(1.0));
        run.draw(&buffers);
        Ok(())
    });
    frame.gl.disable(old::LIGHTING);
    drawn
}

pub fn tiling(body: &Body) -> Mat4 {
    Mat4::from_scale(body.surface.tiling.extend(1.0))
}

pub fn draw_surface(frame: &Frame, view: &View, body: &Body) -> Result<()> {
    if super::detail::is_cut_out(body) {
        return super::detail::draw_cut_out(frame, view, body);
    }
    draw_body(frame, view, body, body.surface.specular.0, &|_, _| Ok(()))
}

/// One unit has the surface's texture, and the next the reflection, projected from the camera (AGP 17.1.5).
pub fn draw_mirror_texture(
    frame: &Frame,
    view: &View,
    body: &Body,
    reflection: &Texture,
    reflectivity: f32,
) -> Result<()> {
    draw_body(frame, view, body, Vec3::ZERO, &|units, _| {
        units.add_by_position(view, reflection, view.to_picture(), Combine::Mix(Vec3::splat(reflectivity)))
    })
}

pub fn draw_painted(
    device: &Device,
    legacy: Legacy,
    view: &View,
    buffers: &Buffers,
    mode: u32,
    paint: Option<Paint>,
) -> Result<()> {
    let mut units = Units::new(device, legacy);
    if let Some(paint) = paint {
        let combine = if paint.has_alpha() { Combine::Modulate } else { Combine::Tint };
        units.add(paint.texture, paint.sampling, Coords::Given, Mat4::IDENTITY, combine)?;
    }
    units.add_fade(view)?;
    place(legacy, view, Mat4::IDENTITY);
    buffers.draw(mode);
    Ok(())
}

/// The shadow matrix goes on the modelview, as in WPI 24. `glClipPlane` would then see only the flattened caster, so
/// what is under the plane is cut by the alpha test, with a step in a texture that texgen runs along its height.
pub fn draw_flattened(
    device: &Device,
    view: &View,
    shadow: Mat4,
    caster: &Body,
    buffers: &Buffers,
    ink: &Ink,
) -> Result<()> {
    let (gl, legacy) = (&device.gl, legacy(device)?);
    let mut units = Units::new(device, legacy);
    let by_position = Coords::Generated(old::OBJECT_LINEAR);
    if let Some(Paint { texture, sampling }) = ink.paint {
        units.add(texture, sampling, by_position, ink.from_world * shadow * caster.to_world, Combine::Tint)?;
    }
    if let Some(plane) = view.glass {
        units.add_step(by_position, caster.to_world.transpose() * plane.0, ink.color.w)?;
        gl.disable(glow::CLIP_DISTANCE0);
        gl.enable(old::ALPHA_TEST);
        legacy.alpha_func(glow::GREATER, 0.0);
    }
    place(legacy, view, shadow * caster.to_world);
    legacy.color(ink.color);
    buffers.draw(glow::TRIANGLES);
    gl.disable(old::ALPHA_TEST);
    gl.set(glow::CLIP_DISTANCE0, view.glass.is_some());
    Ok(())
}
