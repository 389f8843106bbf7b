//! Vertex arrays that delete themselves. They feed shaders' attributes in a core context, and the fixed-function
//! arrays in a compatibility one.
//!
//! Why drawing is sound: every array is as long as the vertex count, and every index is checked against that.

use std::mem::offset_of;
use std::ops::Range;
use std::rc::Rc;

use glam::{Vec3, Vec4};
use glow::{ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER, FLOAT, HasContext};

use super::names::{Enum, Name};
use super::{Gl, old};
use crate::Result;
use crate::mesh::{Mesh, Vertex};

/// A vertex that brings its own colour and texture coordinate, as between `glBegin` and `glEnd`.
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Painted {
    pub position: Vec4,
    pub color: Vec4,
    /// (s, t, r, q).
    pub coord: Vec4,
}

impl Painted {
    pub fn new(position: Vec3, color: Vec4, coord: Vec3) -> Self {
        Self { position: position.extend(1.0), color, coord: coord.extend(1.0) }
    }

    pub fn lerp(self, to: Self, t: f32) -> Self {
        Self {
            position: self.position.lerp(to.position, t),
            color: self.color.lerp(to.color, t),
            coord: self.coord.lerp(to.coord, t),
        }
    }
}

/// One array of a vertex.
#[derive(Debug, Clone, Copy)]
pub enum Array {
    Position,
    Normal,
    Tangent,
    Color,
    /// For a texture unit. A shader finds unit n's at location 4 + n.
    TexCoord(u32),
}

impl Array {
    pub fn location(self) -> u32 {
        match self {
            Self::Position => 0,
            Self::Normal => 1,
            Self::Tangent => 2,
            Self::Color => 3,
            Self::TexCoord(unit) => 4 + unit,
        }
    }
}

struct Buffer {
    gl: Rc<Gl>,
    raw: glow::Buffer,
}

impl Buffer {
    fn new(gl: &Rc<Gl>, target: u32, bytes: &[u8]) -> Result<Self> {
        // SAFETY: no pointer is passed; see calls.rs.
        let buffer = Self { gl: gl.clone(), raw: gl.created("glGenBuffers", unsafe { gl.raw.create_buffer() })? };
        buffer.bind(target);
        gl.record(|| format!("glBufferData({}, {}, data, GL_STATIC_DRAW)", Enum(target), bytes.len()));
        // SAFETY: glow passes the slice's own length.
        unsafe { gl.raw.buffer_data_u8_slice(target, bytes, glow::STATIC_DRAW) };
        Ok(buffer)
    }

    fn bind(&self, target: u32) {
        self.gl.record(|| format!("glBindBuffer({}, {})", Enum(target), Name(Some(self.raw))));
        // SAFETY: no pointer is passed; see calls.rs.
        unsafe { self.gl.raw.bind_buffer(target, Some(self.raw)) }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.gl.deleted("glDeleteBuffers", self.raw);
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.raw.delete_buffer(self.raw) }
    }
}

/// Vertices and indices, ready to draw.
pub struct Buffers {
    gl: Rc<Gl>,
    raw: glow::VertexArray,
    vertices: Buffer,
    _indices: Buffer,
    vertex_count: usize,
    index_count: usize,
}

/// An extra array, which is switched off again when this is dropped.
pub struct Attached {
    to: Rc<Buffers>,
    array: Array,
    _values: Option<Buffer>,
}

impl Buffers {
    pub fn from_mesh(gl: &Rc<Gl>, mesh: &Mesh) -> Result<Rc<Self>> {
        let buffers = Self::new(gl, &mesh.vertices, mesh.triangles.as_flattened())?;
        let stride = size_of::<Vertex>();
        buffers.point(Array::Position, 3, stride, offset_of!(Vertex, position));
        buffers.point(Array::Normal, 3, stride, offset_of!(Vertex, normal));
        if gl.legacy.is_none() {
            buffers.point(Array::Tangent, 4, stride, offset_of!(Vertex, tangent));
            buffers.point(Array::TexCoord(0), 2, stride, offset_of!(Vertex, uv));
        }
        Ok(buffers)
    }

    pub fn from_painted(gl: &Rc<Gl>, vertices: &[Painted], indices: &[u32]) -> Result<Rc<Self>> {
        let buffers = Self::new(gl, vertices, indices)?;
        let stride = size_of::<Painted>();
        buffers.point(Array::Position, 4, stride, offset_of!(Painted, position));
        buffers.point(Array::Color, 4, stride, offset_of!(Painted, color));
        buffers.point(Array::TexCoord(0), 4, stride, offset_of!(Painted, coord));
        Ok(buffers)
    }

    fn new<V: bytemuck::Pod>(gl: &Rc<Gl>, vertices: &[V], indices: &[u32]) -> Result<Rc<Self>> {
        assert!(indices.iter().all(|&index| (index as usize) < vertices.len()));
        // SAFETY: no pointer is passed; see calls.rs.
        let raw = gl.created("glGenVertexArrays", unsafe { gl.raw.create_vertex_array() })?;
        bind(gl, raw);
        Ok(Rc::new(Self {
            gl: gl.clone(),
            raw,
            _indices: Buffer::new(gl, ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(indices))?,
            vertices: Buffer::new(gl, ARRAY_BUFFER, bytemuck::cast_slice(vertices))?,
            vertex_count: vertices.len(),
            index_count: indices.len(),
        }))
    }

    /// Adds one value for each vertex, worked out by the application.
    pub fn attach(self: &Rc<Self>, array: Array, values: &[Vec4]) -> Result<Attached> {
        assert_eq!(values.len(), self.vertex_count);
        bind(&self.gl, self.raw);
        let values = Buffer::new(&self.gl, ARRAY_BUFFER, bytemuck::cast_slice(values))?;
        self.point(array, 4, size_of::<Vec4>(), 0);
        Ok(Attached { to: self.clone(), array, _values: Some(values) })
    }

    /// Feeds a mesh's own texture coordinates to a fixed-function unit.
    pub fn attach_uv(self: &Rc<Self>, unit: u32) -> Attached {
        bind(&self.gl, self.raw);
        self.vertices.bind(ARRAY_BUFFER);
        self.point(Array::TexCoord(unit), 2, size_of::<Vertex>(), offset_of!(Vertex, uv));
        Attached { to: self.clone(), array: Array::TexCoord(unit), _values: None }
    }

    pub fn draw(&self, mode: u32) {
        self.draw_range(mode, 0..self.index_count);
    }

    pub fn draw_range(&self, mode: u32, indices: Range<usize>) {
        assert!(indices.end <= self.index_count);
        #[cfg(test)]
        if super::sabotage::drops_this_pass() {
            return;
        }
        bind(&self.gl, self.raw);
        let (count, offset) = (indices.len() as i32, 4 * indices.start as i32);
        self.gl.record(|| format!("glDrawElements({}, {count}, GL_UNSIGNED_INT, {offset})", Enum(mode)));
        // SAFETY: see the top of this file.
        unsafe { self.gl.raw.draw_elements(mode, count, glow::UNSIGNED_INT, offset) }
    }

    /// Points `array` at floats in the bound buffer, and switches it on.
    fn point(&self, array: Array, floats: i32, stride: usize, offset: usize) {
        let (stride, location) = (stride as i32, array.location());
        self.switch(array, true);
        match (self.gl.legacy(), array) {
            (Some(legacy), Array::Position) => legacy.vertex_pointer(floats, FLOAT, stride, offset),
            (Some(legacy), Array::Normal) => legacy.normal_pointer(FLOAT, stride, offset),
            (Some(legacy), Array::Color) => legacy.color_pointer(floats, FLOAT, stride, offset),
            (Some(legacy), _) => legacy.tex_coord_pointer(floats, FLOAT, stride, offset),
            (None, _) => {
                self.gl.record(|| {
                    format!("glVertexAttribPointer({location}, {floats}, GL_FLOAT, GL_FALSE, {stride}, {offset})")
                });
                // SAFETY: a buffer is bound, so the offset is not taken for an address.
                unsafe { self.gl.raw.vertex_attrib_pointer_f32(location, floats, FLOAT, false, stride, offset as i32) }
            }
        }
    }

    fn switch(&self, array: Array, on: bool) {
        let Some(legacy) = self.gl.legacy() else {
            let (raw, location) = (&self.gl.raw, array.location());
            self.gl.record(|| format!("gl{}VertexAttribArray({location})", if on { "Enable" } else { "Disable" }));
            // SAFETY: an array is only switched on by `point`, which gives it a buffer.
            return unsafe {
                if on { raw.enable_vertex_attrib_array(location) } else { raw.disable_vertex_attrib_array(location) }
            };
        };
        let name = match array {
            Array::Position => old::VERTEX_ARRAY,
            Array::Normal => old::NORMAL_ARRAY,
            Array::Color => old::COLOR_ARRAY,
            Array::Tangent => unreachable!("legacy GL had no tangents"),
            Array::TexCoord(unit) => {
                legacy.client_active_texture(glow::TEXTURE0 + unit);
                old::TEXTURE_COORD_ARRAY
            }
        };
        if on { legacy.enable_client_state(name) } else { legacy.disable_client_state(name) }
    }
}

fn bind(gl: &Gl, array: glow::VertexArray) {
    gl.record(|| format!("glBindVertexArray({})", Name(Some(array))));
    // SAFETY: no pointer is passed; see calls.rs.
    unsafe { gl.raw.bind_vertex_array(Some(array)) }
}

impl Drop for Attached {
    fn drop(&mut self) {
        bind(&self.to.gl, self.to.raw);
        self.to.switch(self.array, false);
    }
}

impl Drop for Buffers {
    fn drop(&mut self) {
        self.gl.deleted("glDeleteVertexArrays", self.raw);
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.raw.delete_vertex_array(self.raw) }
    }
}
