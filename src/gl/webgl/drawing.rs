//! What a draw call needs that WebGL has no switch for: clip planes, the bias of mip levels, and `GL_LINE`.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;
use std::time::Duration;

use glow::{ELEMENT_ARRAY_BUFFER, HasContext, UniformLocation};
use web_time::Instant;

use super::Raw;
use crate::gl::{TOO_LONG, essl};

/// After so many draws the GPU is waited for, so that the browser's own drawing never queues behind thousands.
const BATCH: u32 = 200;
/// A frame that takes longer is given up.
const LONGEST_FRAME: Duration = Duration::from_secs(30);

#[derive(Default)]
pub struct State {
    pub bias: Rc<Cell<f32>>,
    planes: Cell<[f32; 8]>,
    draws_edges: Cell<bool>,
    program: Cell<Option<glow::Program>>,
    array: Cell<Option<glow::VertexArray>>,
    /// Where each program has the uniforms that essl.rs adds.
    added: RefCell<HashMap<glow::Program, [Option<UniformLocation>; 2]>>,
    edges: RefCell<HashMap<glow::VertexArray, glow::Buffer>>,
    draws: Cell<u32>,
    /// When the frame's first batch ended.
    began: Cell<Option<Instant>>,
}

impl State {
    pub fn end_frame(&self) {
        self.draws.set(0);
        self.began.set(None);
    }
}

impl Raw {
    pub unsafe fn enable(&self, capability: u32) {
        self.switch(capability, true);
    }

    pub unsafe fn disable(&self, capability: u32) {
        self.switch(capability, false);
    }

    unsafe fn switch(&self, capability: u32, on: bool) {
        match capability {
            glow::TEXTURE_CUBE_MAP_SEAMLESS | glow::POLYGON_OFFSET_LINE => {}
            glow::CLIP_DISTANCE0..=glow::CLIP_DISTANCE7 if !self.has_clip_distance => {
                let mut planes = self.drawing.planes.get();
                planes[(capability - glow::CLIP_DISTANCE0) as usize] = on.into();
                self.drawing.planes.set(planes);
            }
            _ if on => self.glow.enable(capability),
            _ => self.glow.disable(capability),
        }
    }

    pub unsafe fn polygon_mode(&self, _: u32, mode: u32) {
        self.drawing.draws_edges.set(mode == glow::LINE);
    }

    pub unsafe fn use_program(&self, program: Option<glow::Program>) {
        self.drawing.program.set(program);
        self.glow.use_program(program);
    }

    pub unsafe fn delete_program(&self, program: glow::Program) {
        self.drawing.program.update(|current| current.filter(|&current| current != program));
        self.drawing.added.borrow_mut().remove(&program);
        self.glow.delete_program(program);
    }

    /// Makes ours current again, after a program of this module's own.
    pub(super) unsafe fn restore_program(&self) {
        self.glow.use_program(self.drawing.program.get());
    }

    pub unsafe fn bind_vertex_array(&self, array: Option<glow::VertexArray>) {
        self.drawing.array.set(array);
        self.glow.bind_vertex_array(array);
    }

    pub unsafe fn delete_vertex_array(&self, array: glow::VertexArray) {
        self.drawing.edges.borrow_mut().remove(&array).into_iter().for_each(|edges| self.glow.delete_buffer(edges));
        self.glow.delete_vertex_array(array);
    }

    pub unsafe fn draw_elements(&self, mode: u32, count: i32, kind: u32, offset: i32) {
        let state = &self.drawing;
        state.draws.update(|draws| draws + 1);
        if state.draws.get().is_multiple_of(BATCH) && self.error.get().is_none() {
            let began = state.began.get().unwrap_or_else(Instant::now);
            state.began.set(Some(began));
            self.finish();
            self.error.set((began.elapsed() > LONGEST_FRAME).then_some(TOO_LONG));
        }
        let Some(program) = state.program.get().filter(|_| self.error.get().is_none()) else { return };
        let find = || [essl::BIAS, essl::ENABLED].map(|name| self.glow.get_uniform_location(program, name));
        let [bias, enabled] = state.added.borrow_mut().entry(program).or_insert_with(find).clone();
        bias.iter().for_each(|at| self.glow.uniform_1_f32(Some(at), state.bias.get()));
        enabled.iter().for_each(|at| self.glow.uniform_4_f32_slice(Some(at), &state.planes.get()));
        if state.draws_edges.get() && mode == glow::TRIANGLES {
            self.draw_edges(count, offset);
        } else {
            self.glow.draw_elements(mode, count, kind, offset);
        }
    }

    /// Three lines for each triangle. WebGL offsets only polygons, so a shorter range of depths brings them forward,
    /// by about what a slanting surface gains in a pixel.
    unsafe fn draw_edges(&self, count: i32, offset: i32) {
        let (gl, Some(array)) = (&self.glow, self.drawing.array.get()) else { return };
        let triangles = gl.get_parameter_buffer(glow::ELEMENT_ARRAY_BUFFER_BINDING);
        let mut made = self.drawing.edges.borrow_mut();
        if let Entry::Vacant(place) = made.entry(array) {
            let Ok(edges) = gl.create_buffer() else { return };
            let bytes = gl.get_buffer_parameter_i32(ELEMENT_ARRAY_BUFFER, glow::BUFFER_SIZE);
            let mut corners = vec![[0_u32; 3]; bytes as usize / 12];
            gl.get_buffer_sub_data(ELEMENT_ARRAY_BUFFER, 0, bytemuck::cast_slice_mut(&mut corners));
            let ends: Vec<u32> = corners.into_iter().flat_map(|[a, b, c]| [a, b, b, c, c, a]).collect();
            gl.bind_buffer(ELEMENT_ARRAY_BUFFER, Some(edges));
            gl.buffer_data_u8_slice(ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&ends), glow::STATIC_DRAW);
            place.insert(edges);
        }
        gl.bind_buffer(ELEMENT_ARRAY_BUFFER, made.get(&array).copied());
        let mut viewport = [1; 4];
        gl.get_parameter_i32_slice(glow::VIEWPORT, &mut viewport);
        gl.depth_range_f32(0.0, 1.0 - 0.3 / viewport[3].max(1) as f32);
        gl.draw_elements(glow::LINES, 2 * count, glow::UNSIGNED_INT, 2 * offset);
        gl.depth_range_f32(0.0, 1.0);
        gl.bind_buffer(ELEMENT_ARRAY_BUFFER, triangles);
    }
}
