//! The GL calls that take only numbers and object names.
//!
//! Why they are sound: a [`Gl`] cannot leave its thread, keeps its context alive, and is made current before use.
//! None of these passes a pointer, so the worst that a wrong argument does is raise a GL error, which we report.

use glow::HasContext;

use super::Gl;
use super::names::{Bits, Enum, Factor, Flag, Name, Plain};

macro_rules! calls {
    ($($method:ident $name:ident($($argument:ident: $type:ty as $show:ident),*) $(-> $result:ty)?;)+) => {
        impl Gl {
            $(
                #[inline]
                #[allow(clippy::too_many_arguments, reason = "GL's own signatures")]
                pub fn $method(&self, $($argument: $type),*) $(-> $result)? {
                    self.record(|| super::record::call(stringify!($name), &[$(&$show($argument)),*]));
                    // SAFETY: see the top of this file.
                    unsafe { self.raw.$method($($argument),*) }
                }
            )+
        }
    };
}

calls! {
    enable glEnable(capability: u32 as Enum);
    disable glDisable(capability: u32 as Enum);
    viewport glViewport(x: i32 as Plain, y: i32 as Plain, width: i32 as Plain, height: i32 as Plain);
    scissor glScissor(x: i32 as Plain, y: i32 as Plain, width: i32 as Plain, height: i32 as Plain);
    clear glClear(mask: u32 as Bits);
    clear_color glClearColor(r: f32 as Plain, g: f32 as Plain, b: f32 as Plain, a: f32 as Plain);
    color_mask glColorMask(r: bool as Flag, g: bool as Flag, b: bool as Flag, a: bool as Flag);
    depth_mask glDepthMask(write: bool as Flag);
    depth_func glDepthFunc(test: u32 as Enum);
    depth_range_f64 glDepthRange(near: f64 as Plain, far: f64 as Plain);
    stencil_func glStencilFunc(test: u32 as Enum, reference: i32 as Plain, mask: u32 as Plain);
    stencil_op glStencilOp(fail: u32 as Factor, depth_fail: u32 as Factor, pass: u32 as Factor);
    stencil_mask glStencilMask(mask: u32 as Plain);
    blend_func glBlendFunc(source: u32 as Factor, destination: u32 as Factor);
    blend_equation glBlendEquation(mode: u32 as Enum);
    blend_color glBlendColor(r: f32 as Plain, g: f32 as Plain, b: f32 as Plain, a: f32 as Plain);
    front_face glFrontFace(winding: u32 as Enum);
    cull_face glCullFace(face: u32 as Enum);
    polygon_offset glPolygonOffset(factor: f32 as Plain, units: f32 as Plain);
    polygon_mode glPolygonMode(face: u32 as Enum, mode: u32 as Enum);
    patch_parameter_i32 glPatchParameteri(name: u32 as Enum, value: i32 as Plain);
    finish glFinish();
    get_error glGetError() -> u32;

    active_texture glActiveTexture(unit: u32 as Enum);
    bind_texture glBindTexture(target: u32 as Enum, texture: Option<glow::Texture> as Name);
    generate_mipmap glGenerateMipmap(target: u32 as Enum);
    tex_parameter_f32 glTexParameterf(target: u32 as Enum, name: u32 as Enum, value: f32 as Plain);
    copy_tex_image_2d glCopyTexImage2D(target: u32 as Enum, level: i32 as Plain, format: u32 as Enum,
        x: i32 as Plain, y: i32 as Plain, width: i32 as Plain, height: i32 as Plain, border: i32 as Plain);

    bind_framebuffer glBindFramebuffer(target: u32 as Enum, framebuffer: Option<glow::Framebuffer> as Name);
    check_framebuffer_status glCheckFramebufferStatus(target: u32 as Enum) -> u32;
    framebuffer_texture_2d glFramebufferTexture2D(target: u32 as Enum, attachment: u32 as Enum, face: u32 as Enum,
        texture: Option<glow::Texture> as Name, level: i32 as Plain);
    framebuffer_texture_layer glFramebufferTextureLayer(target: u32 as Enum, attachment: u32 as Enum,
        texture: Option<glow::Texture> as Name, level: i32 as Plain, layer: i32 as Plain);
    blit_framebuffer glBlitFramebuffer(from_left: i32 as Plain, from_bottom: i32 as Plain, from_right: i32 as Plain,
        from_top: i32 as Plain, left: i32 as Plain, bottom: i32 as Plain, right: i32 as Plain, top: i32 as Plain,
        mask: u32 as Bits, filter: u32 as Enum);

    use_program glUseProgram(program: Option<glow::Program> as Name);
}

impl Gl {
    pub fn tex_parameter_i32(&self, target: u32, name: u32, value: u32) {
        let shown: &dyn std::fmt::Display = if value < 0x100 { &value } else { &Enum(value) };
        self.record(|| super::record::call("glTexParameteri", &[&Enum(target), &Enum(name), shown]));
        // SAFETY: see the top of this file.
        unsafe { self.raw.tex_parameter_i32(target, name, value as i32) }
    }

    /// `name` must be that of a single value.
    pub(super) fn get_parameter_i32(&self, name: u32) -> i32 {
        self.record(|| format!("glGetIntegerv({})", Enum(name)));
        // SAFETY: this module only asks for single values, which is the room that glow gives.
        unsafe { self.raw.get_parameter_i32(name) }
    }

    pub fn set(&self, capability: u32, on: bool) {
        if on { self.enable(capability) } else { self.disable(capability) }
    }
}
