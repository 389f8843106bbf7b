//! Irradiance mapping (Texturing 23): a map looked up by the normal. Shader: glsl/irradiance.glsl.
//! The `sampling` technique is the same lookup, of a map that shows its own texels.

use crate::Result;
use crate::gl::glsl::Shader;
use crate::render::{Frame, View, shading};
use crate::scene::Body;

pub fn draw(frame: &Frame, view: &View, body: &Body) -> Result<()> {
    let map = frame.map(body)?;
    let program = shading::begin(frame, view, body, map.variant(body, Shader::new("irradiance")))?;
    map.set(body, &program);
    shading::draw(frame, view, body, &program)
}
