//! A bidirectional texture function (Texturing 32; Dana and others). Shader: glsl/detail/bidirectional.glsl.

use std::sync::Arc;

use glam::vec2;

use super::shared::EXACT;
use super::table;
use crate::bake::HeightField;
use crate::cache::Same;
use crate::gl::Program;
use crate::ray::tables::bidirectional::{self, LAST_TILT, LIGHTS, VIEWS};
use crate::render::{Body, Frame, Result};

pub fn set(frame: &Frame, body: &Body, field: &Arc<HeightField>, program: &Program) -> Result<()> {
    let depth = table::depth(frame, body)?;
    let key = || (Same::new(field), body.texture.as_ref().map(Same::new), depth);
    let photographs = frame.library.get(key(), || {
        let (field, texture) = (field.clone(), body.texture.clone());
        let table =
            frame.library.bake(key(), move || Arc::new(bidirectional::table(&field, texture.as_deref(), depth)))?;
        table::upload(frame, glow::RGBA8, &table)
    })?;
    program.bind("photographs", &photographs, EXACT);
    program.set("viewDome", vec2(VIEWS.rings as f32, VIEWS.spokes as f32));
    program.set("lightDome", vec2(LIGHTS.rings as f32, LIGHTS.spokes as f32));
    program.set("lastTilt", LAST_TILT);
    Ok(())
}
