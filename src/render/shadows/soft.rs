//! Soft shadows from an extended light (WPI 33), as a texture on each plane. Shader: glsl/shadows/soft.glsl.
//!
//! The light is many points. Each projects hard shadows that take away its share. Where all of them fall is the
//! umbra, and where only some do is the penumbra.

use std::rc::Rc;

use glam::{Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::projected::{self, Ink};
use crate::gl::Texture;
use crate::optics::sampling::lattice;
use crate::optics::{Plane, shadow_matrix};
use crate::render::{Body, Frame, View};
use crate::{Result, Size};

/// The share of the light that reaches each point of a plane.
pub struct ShadowTexture {
    pub texture: Rc<Texture>,
    pub from_world: Mat4,
}

pub fn draw(frame: &Frame, body: &Body) -> Result<Option<ShadowTexture>> {
    let (gl, light) = (&frame.gl, &frame.world.light);
    let Some(plane) = projected::receiving_plane(frame, body) else { return Ok(None) };
    let points: Vec<Vec4> =
        (0..light.samples.min(255)).map(|i| frame.world.light_sample(lattice(i, light.samples))).collect();
    let Some(to_clip) = frame_shadows(frame, body, plane, &points) else { return Ok(None) };

    let _pass = gl.pass(|| format!("add up the soft shadows on {}", body.name()));
    let size = Size::square(light.resolution.div_ceil(2));
    let target = frame.scratch("soft shadow", glow::RGBA32F, size)?;
    // Seen from a capture's distance, so with coarse meshes: no outline will be sharp.
    let reversed = (plane.normal().dot(body.normal_to_world * Vec3::Z) < 0.0) != body.is_mirrored();
    let view = projected::above(frame, &View { warp: to_clip, bounces: 1, reversed, ..View::flat(&target) }, plane);
    view.clear(frame, Vec3::ONE);
    gl.disable(glow::DEPTH_TEST);
    gl.enable(glow::BLEND);
    gl.blend_func(glow::ONE, glow::ONE);
    gl.blend_equation(glow::FUNC_REVERSE_SUBTRACT);
    gl.set(glow::STENCIL_TEST, light.stencil);
    gl.stencil_op(glow::KEEP, glow::KEEP, glow::REPLACE);
    let ink = Ink::plain(Vec4::splat(light.opacity / points.len() as f32));
    let drawn = (1..).zip(&points).try_for_each(|(number, &point)| {
        // Each point signs the pixels that it has darkened, so that it darkens none twice.
        gl.stencil_func(glow::NOTEQUAL, number, 0xff);
        projected::flatten(frame, &view, body, plane, point, &ink)
    });
    gl.blend_equation(glow::FUNC_ADD);
    drawn?;

    let texture = Texture::new(gl, glow::TEXTURE_2D, glow::RGBA16F, size)?;
    gl.copy_tex_image_2d(glow::TEXTURE_2D, 0, glow::RGBA16F, 0, 0, size.width as i32, size.height as i32, 0);
    Ok(Some(ShadowTexture { texture, from_world: view.to_picture() }))
}

/// An orthographic view of the part of the plane that shadows can fall on, with a lit margin. None if there is none.
fn frame_shadows(frame: &Frame, body: &Body, plane: Plane, points: &[Vec4]) -> Option<Mat4> {
    let corners: Vec<Vec3> = projected::casters(frame, body, plane).flat_map(Body::corners).collect();
    let (mut min, mut max) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
    for &point in points {
        let matrix = body.to_object * shadow_matrix(plane, point);
        for shadow in corners.iter().map(|corner| matrix * corner.extend(1.0)) {
            // What reaches as high as the light casts a shadow without end.
            let (low, high) = if shadow.w > 0.0 {
                (shadow.xy() / shadow.w, shadow.xy() / shadow.w)
            } else {
                (Vec2::NEG_ONE, Vec2::ONE)
            };
            (min, max) = (min.min(low), max.max(high));
        }
    }
    let (min, max) = (min.max(Vec2::NEG_ONE), max.min(Vec2::ONE));
    let fit =
        Mat4::from_scale((1.96 / (max - min)).extend(0.0)) * Mat4::from_translation((-0.5 * (min + max)).extend(0.0));
    min.cmplt(max).all().then(|| fit * body.to_object)
}
