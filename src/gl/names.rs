//! How the arguments of a GL call are spelt in a trace.

use std::fmt::{Debug, Display, Formatter, Result};

use super::old;

pub struct Plain<T>(pub T);
pub struct Flag(pub bool);
pub struct Enum(pub u32);
/// An enum among which 0 and 1 are `GL_ZERO` and `GL_ONE`.
pub struct Factor(pub u32);
/// The mask of `glClear`.
pub struct Bits(pub u32);
/// The name of an object, or 0.
pub struct Name<T>(pub Option<T>);
pub struct Floats<'a>(pub &'a [f32]);

impl<T: Display> Display for Plain<T> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        self.0.fmt(f)
    }
}

impl Display for Flag {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(if self.0 { "GL_TRUE" } else { "GL_FALSE" })
    }
}

impl Display for Factor {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self.0 {
            glow::ZERO => f.write_str("GL_ZERO"),
            glow::ONE => f.write_str("GL_ONE"),
            other => Enum(other).fmt(f),
        }
    }
}

impl Display for Bits {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let bits = [
            (glow::COLOR_BUFFER_BIT, "COLOR"),
            (glow::DEPTH_BUFFER_BIT, "DEPTH"),
            (glow::STENCIL_BUFFER_BIT, "STENCIL"),
        ];
        let set = bits.iter().filter(|(bit, _)| self.0 & bit != 0).map(|(_, name)| format!("GL_{name}_BUFFER_BIT"));
        f.write_str(&set.collect::<Vec<_>>().join(" | "))
    }
}

impl<T: Debug> Display for Name<T> {
    /// glow keeps a WebGL object's number to itself, but prints it.
    fn fmt(&self, f: &mut Formatter) -> Result {
        let printed = format!("{:?}", self.0);
        f.write_str(printed.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty()).unwrap_or("0"))
    }
}

impl Display for Floats<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let short = |number: &f32| ((f64::from(*number) * 1e4).round() / 1e4 + 0.0).to_string();
        write!(f, "{{{}}}", self.0.iter().map(short).collect::<Vec<_>>().join(", "))
    }
}

macro_rules! names {
    ($($name:ident)+) => { &[$((glow::$name, stringify!($name))),+] };
}

const NAMES: &[(u32, &str)] = names! {
    NONE TRIANGLES LINES PATCHES PATCH_VERTICES
    DEPTH_TEST STENCIL_TEST SCISSOR_TEST BLEND CULL_FACE POLYGON_OFFSET_FILL TEXTURE_CUBE_MAP_SEAMLESS DEPTH_CLAMP
    POLYGON_OFFSET_LINE FRAMEBUFFER_SRGB RASTERIZER_DISCARD
    NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS KEEP REPLACE INCR DECR CW CCW FRONT_AND_BACK LINE FILL
    FUNC_ADD FUNC_REVERSE_SUBTRACT SRC_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA CONSTANT_ALPHA ONE_MINUS_CONSTANT_ALPHA
    TEXTURE TEXTURE_1D TEXTURE_2D TEXTURE_3D TEXTURE_2D_ARRAY TEXTURE_CUBE_MAP
    TEXTURE_CUBE_MAP_POSITIVE_X TEXTURE_CUBE_MAP_NEGATIVE_X TEXTURE_CUBE_MAP_POSITIVE_Y TEXTURE_CUBE_MAP_NEGATIVE_Y
    TEXTURE_CUBE_MAP_POSITIVE_Z TEXTURE_CUBE_MAP_NEGATIVE_Z
    TEXTURE_MIN_FILTER TEXTURE_MAG_FILTER TEXTURE_WRAP_S TEXTURE_WRAP_T TEXTURE_WRAP_R TEXTURE_MIN_LOD TEXTURE_MAX_LOD
    TEXTURE_MAX_LEVEL TEXTURE_LOD_BIAS TEXTURE_COMPARE_MODE TEXTURE_COMPARE_FUNC COMPARE_REF_TO_TEXTURE
    NEAREST LINEAR LINEAR_MIPMAP_LINEAR LINEAR_MIPMAP_NEAREST REPEAT CLAMP_TO_EDGE
    RED RG RGB RGBA ALPHA DEPTH_COMPONENT DEPTH_STENCIL R8 R16 R16F R32F RG16F RG32F RGBA8 SRGB8_ALPHA8 RGBA16F RGBA32F
    DEPTH_COMPONENT24 DEPTH_COMPONENT32F DEPTH24_STENCIL8
    UNSIGNED_BYTE UNSIGNED_SHORT UNSIGNED_INT UNSIGNED_INT_24_8 HALF_FLOAT FLOAT
    FRAMEBUFFER READ_FRAMEBUFFER DRAW_FRAMEBUFFER COLOR_ATTACHMENT0 DEPTH_ATTACHMENT DEPTH_STENCIL_ATTACHMENT
    ARRAY_BUFFER ELEMENT_ARRAY_BUFFER STATIC_DRAW STREAM_DRAW MAX_TEXTURE_SIZE
    VERTEX_SHADER FRAGMENT_SHADER TESS_CONTROL_SHADER TESS_EVALUATION_SHADER
    INVALID_ENUM INVALID_VALUE INVALID_OPERATION OUT_OF_MEMORY INVALID_FRAMEBUFFER_OPERATION
};

impl Display for Enum {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let value = self.0;
        match NAMES.iter().chain(old::NAMES).find(|(known, _)| *known == value) {
            Some((_, name)) => write!(f, "GL_{name}"),
            None if (glow::TEXTURE0..=glow::TEXTURE31).contains(&value) => {
                write!(f, "GL_TEXTURE{}", value - glow::TEXTURE0)
            }
            None if (glow::CLIP_DISTANCE0..=glow::CLIP_DISTANCE7).contains(&value) => {
                write!(f, "GL_CLIP_DISTANCE{}", value - glow::CLIP_DISTANCE0)
            }
            None => write!(f, "{value:#06x}"),
        }
    }
}
