//! Linked programs, their uniforms, and the store of those already built.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4};
use glow::{HasContext, UniformLocation};

use super::glsl::{Shader, Source};
use super::names::{Floats, Name};
use super::{BuildError, Gl, Sampling, Texture, compile};
use crate::Result;

/// Each variant is compiled when it is first wanted.
#[derive(Default)]
pub struct Programs {
    /// Where the user's own shaders are.
    folder: Option<PathBuf>,
    built: RefCell<HashMap<Shader, Rc<Program>>>,
}

impl Programs {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, ..Self::default() }
    }

    /// Makes the variant current.
    pub fn activate(&self, gl: &Rc<Gl>, shader: Shader) -> Result<Rc<Program>> {
        let known = self.built.borrow().get(&shader).cloned();
        let program = match known {
            Some(program) => program,
            None => {
                let program = Rc::new(Program::new(gl, &shader, self.folder.as_deref())?);
                self.built.borrow_mut().insert(shader.clone(), program.clone());
                program
            }
        };
        gl.record_shader(shader, &program.source);
        program.activate();
        Ok(program)
    }

    /// One stage of a variant, as the driver is given it.
    pub fn source(&self, shader: &Shader, stage: &str) -> Result<Source> {
        Source::new(shader, stage, self.folder.as_deref())
    }

    /// Has a variant be these stages until it is forgotten. If they are rejected, it stays as it is.
    pub fn replace(&self, gl: &Rc<Gl>, shader: &Shader, sources: Vec<Source>) -> Result<(), BuildError> {
        let stages: Vec<_> = shader.stages().into_iter().map(|(kind, _)| kind).zip(sources).collect();
        let program = Program::link(gl, self.source(shader, "VERTEX")?, &stages)?;
        self.built.borrow_mut().insert(shader.clone(), Rc::new(program));
        Ok(())
    }

    pub fn forget(&self, shader: &Shader) {
        self.built.borrow_mut().remove(shader);
    }

    /// The files of every variant that has been made current since this was last asked.
    pub fn take_used_files(&self) -> BTreeSet<PathBuf> {
        let built = self.built.borrow();
        built.values().filter(|program| program.used.take()).flat_map(|program| program.source.files.clone()).collect()
    }

    /// The variants built so far.
    #[cfg(test)]
    pub fn shaders(&self) -> Vec<Shader> {
        self.built.borrow().keys().cloned().collect()
    }
}

pub struct Program {
    gl: Rc<Gl>,
    raw: glow::Program,
    /// What it draws: triangles, or patches if it tessellates.
    pub primitive: u32,
    source: Source,
    locations: RefCell<HashMap<&'static str, Option<UniformLocation>>>,
    /// Its samplers, by texture unit.
    samplers: RefCell<Vec<&'static str>>,
    used: Cell<bool>,
}

impl Program {
    fn new(gl: &Rc<Gl>, shader: &Shader, folder: Option<&Path>) -> Result<Self, BuildError> {
        let stages = shader.stages().into_iter().map(|(kind, stage)| Ok((kind, Source::new(shader, stage, folder)?)));
        Self::link(gl, Source::new(shader, "VERTEX", folder)?, &stages.collect::<Result<Vec<_>>>()?)
    }

    /// From two whole shaders, each made by [`Source::plain`].
    pub fn from_sources(gl: &Rc<Gl>, vertex: Source, fragment: Source) -> Result<Self, BuildError> {
        Self::link(gl, fragment.clone(), &[(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, fragment)])
    }

    fn link(gl: &Rc<Gl>, source: Source, stages: &[(u32, Source)]) -> Result<Self, BuildError> {
        // SAFETY: see calls.rs.
        let raw = gl.created("glCreateProgram", unsafe { gl.raw.create_program() })?;
        let (locations, samplers, used) = Default::default();
        let primitive = if stages.len() > 2 { glow::PATCHES } else { glow::TRIANGLES };
        let program = Self { gl: gl.clone(), raw, primitive, source, locations, samplers, used };
        compile::build(gl, raw, stages).map(|()| program)
    }

    /// `glUseProgram`.
    pub fn activate(&self) {
        self.used.set(true);
        self.gl.use_program(Some(self.raw));
    }

    fn location(&self, name: &'static str) -> Option<UniformLocation> {
        let mut locations = self.locations.borrow_mut();
        let location = locations.entry(name).or_insert_with(|| {
            self.gl.record(|| format!("glGetUniformLocation({}, \"{name}\")", Name(Some(self.raw))));
            // SAFETY: glow makes a C string of the name.
            unsafe { self.gl.raw.get_uniform_location(self.raw, name) }
        });
        location.as_ref().cloned()
    }

    /// Whether this variant uses the uniform.
    pub fn uses(&self, name: &'static str) -> bool {
        self.location(name).is_some()
    }

    /// Sets a uniform of this program, which must be current. One that this variant does not use is passed over.
    pub fn set(&self, name: &'static str, value: impl Uniform) {
        let Some(location) = self.location(name) else { return };
        self.gl.record(|| {
            let legacy = self.source.legacy_call(name).map(|call| format!("  // for {call}")).unwrap_or_default();
            format!("{}{legacy}", value.call(name))
        });
        // SAFETY: glow passes each slice with its length.
        unsafe { value.send(&self.gl.raw, Some(&location)) }
    }

    /// Binds a texture to a unit of the sampler's own.
    pub fn bind(&self, sampler: &'static str, texture: &Texture, sampling: Sampling) {
        if self.uses(sampler) {
            let mut samplers = self.samplers.borrow_mut();
            if !samplers.contains(&sampler) {
                samplers.push(sampler);
            }
            let unit = samplers.iter().take_while(|known| **known != sampler).count();
            texture.bind_to(unit as u32, sampling);
            #[cfg(test)]
            if super::sabotage::blanks(sampler) {
                self.gl.bind_texture(texture.target, None);
            }
            self.set(sampler, unit as i32);
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.gl.deleted("glDeleteProgram", self.raw);
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.raw.delete_program(self.raw) }
    }
}

pub trait Uniform {
    /// The call as a trace shows it, with the uniform's name in place of its location.
    fn call(&self, name: &str) -> String;
    /// # Safety
    /// The context must be current.
    unsafe fn send(&self, gl: &glow::Context, location: Option<&UniformLocation>);
}

macro_rules! uniforms {
    ($($type:ty: $call:literal, |$gl:ident, $location:ident, $value:ident| $shown:expr, $send:expr;)+) => {$(
        impl Uniform for $type {
            fn call(&self, name: &str) -> String {
                let $value = self;
                format!("{}({name}, {})", $call, $shown)
            }

            unsafe fn send(&self, $gl: &glow::Context, $location: Option<&UniformLocation>) {
                let $value = self;
                // SAFETY: the caller's promise.
                unsafe { $send }
            }
        }
    )+};
}

fn floats<T: bytemuck::Pod>(values: &[T]) -> &[f32] {
    bytemuck::cast_slice(values)
}

uniforms! {
    i32: "glUniform1i", |gl, at, v| v, gl.uniform_1_i32(at, *v);
    f32: "glUniform1f", |gl, at, v| v, gl.uniform_1_f32(at, *v);
    Vec2: "glUniform2fv", |gl, at, v| format!("1, {}", Floats(v.as_ref())), gl.uniform_2_f32_slice(at, v.as_ref());
    Vec3: "glUniform3fv", |gl, at, v| format!("1, {}", Floats(v.as_ref())), gl.uniform_3_f32_slice(at, v.as_ref());
    Vec4: "glUniform4fv", |gl, at, v| format!("1, {}", Floats(v.as_ref())), gl.uniform_4_f32_slice(at, v.as_ref());
    &[Vec4]: "glUniform4fv", |gl, at, v| format!("{}, {}", v.len(), Floats(floats(v))), gl.uniform_4_f32_slice(at, floats(v));
    Mat3: "glUniformMatrix3fv", |gl, at, v| format!("1, GL_FALSE, {}", Floats(v.as_ref())),
        gl.uniform_matrix_3_f32_slice(at, false, v.as_ref());
    Mat4: "glUniformMatrix4fv", |gl, at, v| format!("1, GL_FALSE, {}", Floats(v.as_ref())),
        gl.uniform_matrix_4_f32_slice(at, false, v.as_ref());
    &[Mat4]: "glUniformMatrix4fv", |gl, at, v| format!("{}, GL_FALSE, {}", v.len(), Floats(floats(v))),
        gl.uniform_matrix_4_f32_slice(at, false, floats(v));
}
