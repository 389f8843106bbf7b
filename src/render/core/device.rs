//! A GL context and what has been put into it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use glam::Vec4;

use super::relay;
use crate::cache::{Cache, Same};
use crate::gl::glsl::{Mistake, Shader};
use crate::gl::{Buffers, Gl, Program, Programs, Target, Texture};
use crate::mesh::Mesh;
use crate::{Picture, Result, Size};

pub struct Device {
    pub gl: Rc<Gl>,
    pub programs: Programs,
    /// Files and their GL copies. They are kept until several changes of scene have left them unused.
    pub library: Cache,
    /// What frames work out: captures, shadow buffers, scratch space. It is kept while each frame uses it.
    pub results: Cache,
    /// How many clip planes are enabled.
    pub clip_planes: Cell<u32>,
    /// What the scene asks to have wrong in its shaders.
    pub mistakes: RefCell<Vec<Mistake>>,
}

impl Device {
    pub fn new(gl: Rc<Gl>) -> Self {
        Self {
            gl,
            programs: Programs::default(),
            library: Cache::default(),
            results: Cache::default(),
            clip_planes: Cell::new(0),
            mistakes: RefCell::default(),
        }
    }

    /// Whether the fixed-function pipeline does the shading.
    pub fn is_fixed(&self) -> bool {
        self.gl.legacy().is_some()
    }

    /// `glUseProgram`, compiling it first if need be.
    pub fn program(&self, shader: Shader) -> Result<Rc<Program>> {
        let (shader, objects) = (Shader { mistakes: self.mistakes.borrow().clone(), ..shader }, self.gl.object_count());
        let program = self.programs.activate(&self.gl, shader.clone())?;
        // Only a program that has just been built from its files, so that an edit stays and errors are the files' own.
        if self.gl.object_count() > objects
            && self.gl.driver().starts_with("llvmpipe")
            && let Ok(Some(stages)) = relay::stages(self, &shader)
            && self.programs.replace(&self.gl, &shader, stages).is_ok()
        {
            return self.programs.activate(&self.gl, shader);
        }
        Ok(program)
    }

    pub fn buffers(&self, mesh: &Arc<Mesh>) -> Result<Rc<Buffers>> {
        // A mesh that follows the eye keeps its buffers among the results.
        let lasting = || self.library.get(Same::new(mesh), || Buffers::from_mesh(&self.gl, mesh));
        self.results.find(&Same::new(mesh)).map_or_else(lasting, Ok)
    }

    /// A picture as a mipmapped texture.
    pub fn texture(&self, picture: &Arc<Picture>) -> Result<Rc<Texture>> {
        self.library.get(Same::new(picture), || {
            let texture = Texture::from_picture(&self.gl, glow::RGBA16F, picture)?;
            texture.make_mipmaps();
            Ok(texture)
        })
    }

    /// A decal, or plain white where there is none.
    pub fn decal(&self, picture: Option<&Arc<Picture>>) -> Result<Rc<Texture>> {
        match picture {
            Some(picture) => self.texture(picture),
            None => self
                .library
                .get("white", || Texture::from_texels(&self.gl, glow::RGBA16F, Size::square(1), &[Vec4::ONE])),
        }
    }

    /// A 256-entry table of `f` from 0 to 1, in every channel of a texture. `key` must tell `f` from all others.
    pub fn table<K: PartialEq + 'static>(&self, key: K, f: impl Fn(f32) -> f32) -> Result<Rc<Texture>> {
        self.results.get(("table", key), || {
            let entries: Vec<Vec4> = (0..256).map(|i| Vec4::splat(f(i as f32 / 255.0))).collect();
            Texture::from_texels(&self.gl, glow::RGBA16F, Size::new(256, 1), &entries)
        })
    }

    /// Somewhere to draw off screen. Those who ask for the same `purpose` share it.
    pub fn scratch<K: PartialEq + 'static>(&self, purpose: K, format: u32, size: Size) -> Result<Rc<Target>> {
        self.results.get((purpose, format, size), || Target::new(&self.gl, format, size))
    }
}
