//! Cone stepping (Texturing 77). Shader: glsl/detail/cone-step.glsl.

use std::sync::Arc;

use glam::vec2;

use super::shared::{EXACT, share_of_width, show};
use crate::bake::{Cones, HeightField};
use crate::cache::Same;
use crate::gl::{Program, Texture};
use crate::render::{Body, Frame, Result};

const STEPS: u32 = 64;

pub fn set(frame: &Frame, body: &Body, field: &Arc<HeightField>, program: &Program) -> Result<()> {
    let own = field.clone();
    let cones = frame.library.bake(Same::new(field), move || Arc::new(Cones::new(&own)))?;
    let texture = frame.library.get(("cones", Same::new(field)), || {
        // One lookup gives both the cone's apex and its width.
        let texels = field.map(|x, y| vec2(1.0 - field.texel(x, y), cones.ratios[field.index(x, y)]));
        Texture::from_texels(&frame.gl, glow::RG32F, field.size, &texels)
    })?;
    program.bind("coneMap", &texture, EXACT);
    program.set("steps", body.detail.steps.unwrap_or(STEPS) as i32);
    show(frame, body, "cones", field, || cones.picture(share_of_width(body)))
}
