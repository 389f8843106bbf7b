//! Horizon mapping (Texturing 62-63). Shader: glsl/detail/horizon.glsl.

use std::sync::Arc;

use glam::Vec4;

use super::shared::{EXACT, share_of_width, show};
use crate::bake::{HeightField, Horizons};
use crate::cache::Same;
use crate::gl::{Program, Texture};
use crate::render::{Body, Frame, Result};

pub fn set(frame: &Frame, body: &Body, field: &Arc<HeightField>, program: &Program) -> Result<()> {
    let own = field.clone();
    let horizons = frame.library.bake(Same::new(field), move || Arc::new(Horizons::new(&own)))?;
    // Eight values fill the channels of two textures.
    for (sampler, first) in [("horizonsAhead", 0), ("horizonsBehind", 4)] {
        let texture = frame.library.get((sampler, Same::new(field)), || {
            let texel = |x, y| Vec4::from(std::array::from_fn(|i| horizons.slopes[first + i][field.index(x, y)]));
            Texture::from_texels(&frame.gl, glow::RGBA16F, field.size, &field.map(texel))
        })?;
        program.bind(sampler, &texture, EXACT);
    }
    show(frame, body, "horizons", field, || horizons.picture(share_of_width(body)))
}
