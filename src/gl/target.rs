//! A framebuffer object. With no window there is no default framebuffer, so everything is drawn into one of these.

use std::rc::Rc;

use glow::{COLOR_ATTACHMENT0, FRAMEBUFFER, HasContext, TEXTURE_2D};

use super::{Gl, Texture};
use crate::{Error, Result, Size};

pub struct Target {
    gl: Rc<Gl>,
    raw: glow::Framebuffer,
    pub color: Rc<Texture>,
    /// 24 bits of depth and 8 of stencil.
    pub depth: Rc<Texture>,
}

impl Target {
    pub fn new(gl: &Rc<Gl>, format: u32, size: Size) -> Result<Rc<Self>> {
        gl.check_size("a picture", size)?;
        let color = Texture::blank(gl, TEXTURE_2D, format, size)?;
        let depth = Texture::blank(gl, TEXTURE_2D, glow::DEPTH24_STENCIL8, size)?;
        // SAFETY: no pointer is passed; see calls.rs.
        let raw = gl.created("glGenFramebuffers", unsafe { gl.raw.create_framebuffer() })?;
        let target = Self { gl: gl.clone(), raw, color, depth };
        target.attach(&target.color, TEXTURE_2D, 0);
        gl.framebuffer_texture_2d(FRAMEBUFFER, glow::DEPTH_STENCIL_ATTACHMENT, TEXTURE_2D, Some(target.depth.raw), 0);
        if gl.check_framebuffer_status(FRAMEBUFFER) != glow::FRAMEBUFFER_COMPLETE {
            return Err(Error::Gl(format!("the driver cannot draw into a picture of {size}; it may be out of memory")));
        }
        Ok(Rc::new(target))
    }

    pub fn size(&self) -> Size {
        self.color.size
    }

    pub fn bind(&self) {
        self.gl.bind_framebuffer(FRAMEBUFFER, Some(self.raw));
    }

    /// Binds it, with one image of `texture` as its colour buffer. Attach `self.color` to have its own back.
    pub fn attach(&self, texture: &Texture, face: u32, level: i32) {
        self.bind();
        self.gl.framebuffer_texture_2d(FRAMEBUFFER, COLOR_ATTACHMENT0, face, Some(texture.raw), level);
    }
}

impl Drop for Target {
    fn drop(&mut self) {
        self.gl.deleted("glDeleteFramebuffers", self.raw);
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.raw.delete_framebuffer(self.raw) }
    }
}
