//! Relief mapping by search (Texturing 68-72). Shader: glsl/detail/relief.glsl.

use crate::gl::Program;
use crate::scene::Body;

/// At a grazing angle. Head on, the shader takes a quarter as many.
const STEPS: u32 = 24;

pub fn set(body: &Body, program: &Program) {
    program.set("steps", body.detail.steps.unwrap_or(STEPS) as i32);
    program.set("refinements", body.detail.refinements as i32);
}
