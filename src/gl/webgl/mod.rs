//! OpenGL 3.3 as far as we use it, out of WebGL 2.
//!
//! [`Raw`] is glow's context, but for the calls that WebGL lacks or is stricter about. Its own methods of the same names
//! take their place, so nothing above it knows the difference.
//!
//! Why it is all sound: WebGL checks every argument, and glow gives it each slice with its length. What is left is
//! never to name an object that has been deleted, so each is forgotten here as it goes.
#![allow(clippy::too_many_arguments, reason = "GL's own signatures")]
#![allow(unsafe_op_in_unsafe_fn, clippy::missing_safety_doc, reason = "argued once, above")]

mod drawing;
mod reading;
mod textures;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use glow::HasContext;
use web_sys::WebGl2RenderingContext;

use super::{Gl, essl};
use crate::report;

pub struct Raw {
    glow: glow::Context,
    web: WebGl2RenderingContext,
    pub has_clip_distance: bool,
    floats: Floats,
    textures: RefCell<textures::Ledger>,
    drawing: drawing::State,
    reader: reading::Reader,
    /// An error of our own, for the next `glGetError`.
    error: Cell<Option<u32>>,
}

/// What can be drawn into, blended and filtered.
#[derive(Clone, Copy, PartialEq)]
enum Floats {
    Full,
    Half,
    None,
}

impl Gl {
    pub fn in_browser(web: WebGl2RenderingContext) -> Rc<Self> {
        let has = |name| matches!(web.get_extension(name), Ok(Some(_)));
        let [floats, halves, blends, filters] =
            ["EXT_color_buffer_float", "EXT_color_buffer_half_float", "EXT_float_blend", "OES_texture_float_linear"]
                .map(has);
        let floats = match (floats && blends && filters, floats || halves) {
            (true, _) => Floats::Full,
            (_, true) => Floats::Half,
            _ => Floats::None,
        };
        if floats == Floats::None {
            report::note("This browser cannot draw into floats. Light beyond white is lost, and distances are coarse.");
        }
        let raw = Raw {
            has_clip_distance: has("WEBGL_clip_cull_distance"),
            floats,
            glow: glow::Context::from_webgl2_context(web.clone()),
            web,
            textures: RefCell::default(),
            drawing: drawing::State::default(),
            reader: reading::Reader::default(),
            error: Cell::new(None),
        };
        Rc::new(Self { sample_bias: raw.drawing.bias.clone(), ..Self::of(raw, None, || Ok(())) })
    }
}

impl std::ops::Deref for Raw {
    type Target = glow::Context;

    fn deref(&self) -> &glow::Context {
        &self.glow
    }
}

impl Raw {
    /// Lets the page run until the GPU has caught up, since any question put to WebGL before then would hold it.
    /// Tells whether the browser could do that.
    unsafe fn settle(&self) -> bool {
        let Ok(fence) = self.glow.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) else { return true };
        self.glow.flush();
        let is_done = || self.web.is_context_lost() || self.glow.get_sync_status(fence) == glow::SIGNALED;
        while !is_done() && report::pause() {}
        let settled = is_done();
        self.glow.delete_sync(fence);
        settled
    }

    /// WebGL's own returns at once. A pixel cannot be read until it has been drawn.
    pub unsafe fn finish(&self) {
        if !self.settle() {
            self.read_colors(0, 0, 1, 1);
        }
    }

    pub unsafe fn get_error(&self) -> u32 {
        self.settle();
        self.drawing.end_frame();
        let error = self.glow.get_error();
        self.error.take().unwrap_or(error)
    }

    pub unsafe fn depth_range_f64(&self, near: f64, far: f64) {
        self.glow.depth_range_f32(near as f32, far as f32);
    }

    pub unsafe fn get_shader_info_log(&self, shader: glow::Shader) -> String {
        essl::explained(&self.glow.get_shader_info_log(shader))
    }

    pub unsafe fn get_parameter_i32(&self, name: u32) -> i32 {
        match name {
            glow::READ_FRAMEBUFFER_BINDING => self.textures.borrow().reading.is_some().into(),
            _ => self.glow.get_parameter_i32(name),
        }
    }
}
