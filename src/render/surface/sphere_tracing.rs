//! Sphere tracing (Texturing 75-76). Shader: glsl/detail/sphere-tracing.glsl.

use std::sync::Arc;

use glam::vec3;
use glow::TEXTURE_3D;

use super::shared::show;
use crate::bake::{Distances, HeightField};
use crate::cache::Same;
use crate::gl::{Program, Sampling, Texture};
use crate::render::{Body, Frame, Result};

const STEPS: u32 = 64;
/// The depth that makes voxels cubes. Rays are measured in the same stretched space, so one map serves any real depth.
const DEPTH: f32 = Distances::LAYERS as f32 / Distances::SIDE as f32;

pub fn set(frame: &Frame, body: &Body, field: &Arc<HeightField>, program: &Program) -> Result<()> {
    let (own, bake) = (field.clone(), if body.detail.polish { Distances::new } else { Distances::from_centers });
    let baked = move || Arc::new(bake(&own, Distances::SIDE, Distances::LAYERS, DEPTH));
    let volume = frame.library.bake((Same::new(field), body.detail.polish), baked)?;
    let texture = frame.library.get(Same::new(&volume), || {
        let texture = Texture::new(&frame.gl, TEXTURE_3D, glow::R32F, volume.size)?;
        texture.image(TEXTURE_3D, 0, volume.size, volume.layers, Some(&volume.distances));
        Ok(texture)
    })?;
    let sampling = if body.detail.polish { Sampling::NEAREST } else { Sampling::LINEAR };
    program.bind("distanceMap", &texture, sampling.repeating());
    program.set("volumeSize", vec3(1.0, field.size.aspect().recip(), volume.depth) / volume.depth);
    program.set("steps", body.detail.steps.unwrap_or(STEPS) as i32);
    show(frame, body, "distances", field, || volume.picture())
}
