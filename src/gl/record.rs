//! The pass recorder: which GL calls a frame made, under which passes, and what the buffers held after one of them.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Display};

use glam::Vec3;
use glow::{HasContext, PixelPackData};

use super::Gl;
use super::glsl::{Shader, Source};
use super::names::Enum;
use crate::{Error, Picture, Result, Size};

#[derive(Default)]
pub(super) struct Recorder {
    on: Cell<bool>,
    recording: RefCell<Recording>,
    /// The pass to take a snapshot after.
    wanted: Cell<Option<usize>>,
    depth: Cell<usize>,
    /// The innermost recorded pass that is open.
    open: Cell<Option<usize>>,
    error: RefCell<Option<Error>>,
}

#[derive(Default, Clone)]
pub struct Recording {
    /// In the order in which they began.
    pub passes: Vec<Pass>,
    pub calls: Vec<String>,
    pub shaders: Vec<UsedShader>,
    pub snapshot: Option<Snapshot>,
}

/// What one `glUseProgram` made current.
#[derive(Clone)]
pub struct UsedShader {
    pub shader: Shader,
    pub files: Vec<String>,
    pub call: usize,
    pub pass: usize,
}

#[derive(Clone)]
pub struct Pass {
    pub name: String,
    /// How many passes it lies within.
    pub depth: usize,
    parent: Option<usize>,
    /// Its calls, with those of the passes within it.
    pub calls: std::ops::Range<usize>,
}

/// The viewport of the framebuffer that a pass left bound, top row first. It may lack any of the three buffers.
#[derive(Clone)]
pub struct Snapshot {
    pub size: Size,
    pub color: Option<Picture>,
    pub depth: Option<Vec<f32>>,
    pub stencil: Option<Vec<u8>>,
}

/// Ends its pass when it is dropped.
pub struct OpenPass<'a, N: Fn() -> String> {
    gl: &'a Gl,
    name: N,
    index: Option<usize>,
}

pub(super) fn call(name: &str, arguments: &[&dyn Display]) -> String {
    format!("{name}({})", arguments.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}

impl Gl {
    /// While nothing is being recorded, this is one test of a flag.
    #[inline]
    pub(super) fn record(&self, call: impl FnOnce() -> String) {
        if self.recorder.on.get() {
            self.recorder.recording.borrow_mut().calls.push(call());
        }
    }

    /// Says what the next call makes current.
    pub(super) fn record_shader(&self, shader: Shader, source: &Source) {
        if let Some(pass) = self.recorder.open.get() {
            let recording = &mut *self.recorder.recording.borrow_mut();
            recording.shaders.push(UsedShader {
                files: source.chosen_files(&shader),
                shader,
                call: recording.calls.len(),
                pass,
            });
        }
    }

    /// Begins a pass. Its name is only worked out for a recording or an error.
    pub fn pass<N: Fn() -> String>(&self, name: N) -> OpenPass<'_, N> {
        #[cfg(test)]
        super::sabotage::OPEN_PASSES.with_borrow_mut(|names| names.push(name()));
        let depth = self.recorder.depth.replace(self.recorder.depth.get() + 1);
        let index = self.recorder.on.get().then(|| {
            let recording = &mut *self.recorder.recording.borrow_mut();
            let start = recording.calls.len();
            let parent = self.recorder.open.replace(Some(recording.passes.len()));
            recording.passes.push(Pass { name: name(), depth, parent, calls: start..start });
            recording.passes.len() - 1
        });
        OpenPass { gl: self, name, index }
    }

    /// Records what `draw` does, with a snapshot after the pass numbered `snapshot`.
    pub fn recording(&self, snapshot: Option<usize>, draw: impl FnOnce() -> Result<()>) -> Result<Recording> {
        self.recorder.wanted.set(snapshot);
        self.recorder.on.set(true);
        let drawn = draw();
        self.recorder.on.set(false);
        let recording = self.recorder.recording.take();
        drawn.map(|()| recording)
    }

    /// The first GL error since the last call.
    pub fn check(&self) -> Result<()> {
        if !self.checks_each_pass() {
            self.note_error(|| "while drawing; `mirrorball trace` names the pass".into());
        }
        self.recorder.error.take().map_or(Ok(()), Err)
    }

    /// `glGetError` makes a threaded driver catch up, so an ordinary frame asks only at its end.
    fn checks_each_pass(&self) -> bool {
        cfg!(test) || self.recorder.on.get()
    }

    fn note_error(&self, place: impl FnOnce() -> String) {
        let code = self.get_error();
        if code != glow::NO_ERROR {
            let error = Error::Gl(match code {
                super::TOO_LONG => "this picture takes too long for a browser, and was given up".into(),
                _ => format!("the driver reported {} {}", Enum(code), place()),
            });
            self.recorder.error.borrow_mut().get_or_insert(error);
        }
    }

    fn snapshot(&self) -> Snapshot {
        let mut viewport = [0; 4];
        // SAFETY: the viewport is four numbers. Each read is given room for its rectangle of four-byte values, which
        // need no padding between rows.
        unsafe {
            self.raw.get_parameter_i32_slice(glow::VIEWPORT, &mut viewport);
            let [x, y, width, height] = viewport;
            let size = Size::new(width as u32, height as u32);
            let read = |attachment, format, kind, channels: usize| {
                let attached = glow::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE;
                // A pass that deleted its framebuffer has left none bound.
                (self.raw.get_parameter_i32(glow::READ_FRAMEBUFFER_BINDING) != 0
                    && self.raw.get_framebuffer_attachment_parameter_i32(glow::READ_FRAMEBUFFER, attachment, attached)
                        != 0)
                    .then(|| {
                        let mut words = vec![0_u32; size.area() * channels];
                        let room = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut words)));
                        self.raw.read_pixels(x, y, width, height, format, kind, room);
                        words.rchunks(width.max(1) as usize * channels).flatten().copied().collect::<Vec<u32>>()
                    })
            };
            Snapshot {
                size,
                color: read(glow::COLOR_ATTACHMENT0, glow::RGB, glow::FLOAT, 3)
                    .map(|words| Picture::new(size, bytemuck::cast_slice::<_, Vec3>(&words).to_vec())),
                depth: read(glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT, glow::FLOAT, 1).map(bytemuck::cast_vec),
                stencil: read(glow::STENCIL_ATTACHMENT, glow::STENCIL_INDEX, glow::UNSIGNED_INT, 1)
                    .map(|words| words.iter().map(|&word| word as u8).collect()),
            }
        }
    }
}

impl<N: Fn() -> String> Drop for OpenPass<'_, N> {
    fn drop(&mut self) {
        #[cfg(test)]
        super::sabotage::OPEN_PASSES.with_borrow_mut(Vec::pop);
        let recorder = &self.gl.recorder;
        recorder.depth.set(recorder.depth.get() - 1);
        if recorder.depth.get() == 0 && self.gl.checks_each_pass() {
            self.gl.note_error(|| format!("in the pass `{}`", (self.name)()));
        }
        if let Some(index) = self.index {
            let recording = &mut *recorder.recording.borrow_mut();
            recording.passes[index].calls.end = recording.calls.len();
            recorder.open.set(recording.passes[index].parent);
            if recorder.wanted.get() == self.index {
                recording.snapshot = Some(self.gl.snapshot());
            }
        }
    }
}

pub fn is_draw(call: &str) -> bool {
    call.starts_with("glDrawElements") || call.starts_with("glDrawArrays")
}

impl Recording {
    /// A pass, and then those that it lies within.
    pub fn lineage(&self, pass: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(pass), |&pass| self.passes[pass].parent)
    }

    /// Whether a pass, or one within it, changes any pixels.
    pub fn draws(&self, pass: usize) -> bool {
        self.calls[self.passes[pass].calls.clone()].iter().any(|call| is_draw(call) || call.starts_with("glClear("))
    }
}

/// One call a line, indented under the names of its passes.
impl Display for Recording {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut passes = self.passes.iter().peekable();
        let mut open: Vec<&Pass> = Vec::new();
        for (index, call) in self.calls.iter().enumerate() {
            let depth_before = open.len();
            open.retain(|pass| pass.calls.contains(&index));
            let mut resumed = open.len() < depth_before;
            while let Some(pass) = passes.next_if(|pass| pass.calls.start <= index) {
                if !pass.calls.is_empty() {
                    writeln!(f, "{}# {}", "  ".repeat(open.len()), pass.name)?;
                    open.push(pass);
                    resumed = false;
                }
            }
            if let Some(pass) = open.last().filter(|_| resumed) {
                writeln!(f, "{}# {}, continued", "  ".repeat(open.len() - 1), pass.name)?;
            }
            writeln!(f, "{}{call}", "  ".repeat(open.len()))?;
        }
        Ok(())
    }
}
