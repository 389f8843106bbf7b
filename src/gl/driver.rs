//! What the driver says of itself.

use glow::HasContext;

use super::Gl;

/// `GL_MAX_TEXTURE_UNITS`, which glow leaves out.
const MAX_FIXED_UNITS: u32 = 0x84E2;

/// One of GL's limits, under its own name.
pub struct Limit {
    pub name: &'static str,
    pub value: i32,
}

impl Gl {
    pub fn has_version(&self, major: u32, minor: u32) -> bool {
        (self.raw.version().major, self.raw.version().minor) >= (major, minor)
    }

    /// The driver's name for itself.
    pub fn driver(&self) -> String {
        self.says(glow::RENDERER)
    }

    /// `glGetString`.
    pub fn says(&self, name: u32) -> String {
        // SAFETY: glow checks for a null answer; see calls.rs for the rest.
        unsafe { self.raw.get_parameter_string(name) }
    }

    /// Those that a scene can reach in this context.
    pub fn limits(&self) -> Vec<Limit> {
        let (fixed, shaders) = (self.legacy.is_some(), self.legacy.is_none());
        let all = [
            ("GL_MAX_TEXTURE_SIZE", glow::MAX_TEXTURE_SIZE, shaders),
            ("GL_MAX_CUBE_MAP_TEXTURE_SIZE", glow::MAX_CUBE_MAP_TEXTURE_SIZE, shaders),
            ("GL_MAX_3D_TEXTURE_SIZE", glow::MAX_3D_TEXTURE_SIZE, shaders),
            ("GL_MAX_TEXTURE_IMAGE_UNITS", glow::MAX_TEXTURE_IMAGE_UNITS, shaders),
            ("GL_MAX_CLIP_DISTANCES", glow::MAX_CLIP_DISTANCES, shaders),
            ("GL_MAX_TESS_GEN_LEVEL", glow::MAX_TESS_GEN_LEVEL, shaders && self.has_version(4, 0)),
            ("GL_MAX_TEXTURE_UNITS", MAX_FIXED_UNITS, fixed),
            ("GL_MAX_CLIP_PLANES", glow::MAX_CLIP_DISTANCES, fixed),
        ];
        let known = all.into_iter().filter(|&(_, _, applies)| applies);
        known.map(|(name, number, _)| Limit { name, value: self.get_parameter_i32(number) }).collect()
    }
}
