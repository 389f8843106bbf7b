//! Putting the pictures and the panels on a window or a canvas.

use std::rc::Rc;
use std::sync::Arc;

use egui::epaint::ClippedShape;

use super::image::Layer;
use super::style;
use super::viewer::Viewer;
use crate::gl::Gl;
use crate::gl::context::Attempt;
use crate::picture::from_srgb;
use crate::scene::Rect;
use crate::{Picture, Size};

pub struct Screen {
    painter: egui_glow::Painter,
    /// What the last update made.
    layers: Vec<Layer>,
    shapes: Vec<ClippedShape>,
    triangles: Vec<egui::ClippedPrimitive>,
    pub gl: Rc<Gl>,
}

impl Screen {
    /// `for_egui` is the same context as `gl`.
    pub fn new(gl: Rc<Gl>, for_egui: glow::Context) -> Attempt<Self> {
        #[allow(clippy::arc_with_non_send_sync, reason = "egui asks for it")]
        let painter = egui_glow::Painter::new(Arc::new(for_egui), "", None, false)?;
        Ok(Self { painter, layers: Vec::new(), shapes: Vec::new(), triangles: Vec::new(), gl })
    }

    pub fn largest_texture(&self) -> usize {
        self.painter.max_texture_side()
    }

    /// Takes what an update has made, and tells whether it needs painting.
    pub fn take(&mut self, context: &egui::Context, output: &mut egui::FullOutput, viewer: &Viewer) -> bool {
        let new_textures = !output.textures_delta.set.is_empty();
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| self.painter.set_texture(id, delta));
        }
        output.textures_delta.free.drain().for_each(|id| self.painter.free_texture(id));
        let is_new = output.shapes != self.shapes || viewer.layers != self.layers || new_textures;
        if is_new {
            self.triangles = context.tessellate(output.shapes.clone(), output.pixels_per_point);
            (self.shapes, self.layers) = (std::mem::take(&mut output.shapes), viewer.layers.clone());
        }
        is_new || viewer.screenshot.is_some()
    }

    /// Fills the back buffer. On a software driver a clear and a blit cost a fraction of egui's blended triangles, so
    /// the panels have no background of their own.
    pub fn paint(&mut self, context: &egui::Context, viewer: &mut Viewer, size: Size) {
        let (gl, device) = (&self.gl, &viewer.gpu.device);
        // What a scene may leave on, and egui does not expect.
        (0..device.clip_planes.take()).for_each(|plane| gl.disable(glow::CLIP_DISTANCE0 + plane));
        [glow::STENCIL_TEST, glow::SCISSOR_TEST, glow::POLYGON_OFFSET_FILL]
            .into_iter()
            .for_each(|test| gl.disable(test));
        gl.polygon_mode(glow::FRONT_AND_BACK, glow::FILL);
        gl.color_mask(true, true, true, true);

        gl.bind_framebuffer(glow::FRAMEBUFFER, None);
        let [red, green, blue, _] = style::PANEL.to_normalized_gamma_f32();
        gl.clear_color(red, green, blue, 1.0);
        gl.clear(glow::COLOR_BUFFER_BIT);
        self.layers.iter().for_each(|layer| self.blit(layer, size));
        gl.bind_framebuffer(glow::FRAMEBUFFER, None);
        self.painter.paint_primitives([size.width, size.height], context.pixels_per_point(), &self.triangles);
        if let Some((path, part)) = viewer.screenshot.take() {
            viewer.messages.saved(&path, self.read(size, part).save(&path));
            viewer.host.waker()();
        }
    }

    fn blit(&self, layer: &Layer, window: Size) {
        let (gl, from) = (&self.gl, layer.image.size());
        // GL counts rows from the bottom.
        let corners = |Rect { left, top, size }: Rect| {
            let bottom = window.height as i32 - (top + size.height) as i32;
            [left as i32, bottom, (left + size.width) as i32, bottom + size.height as i32]
        };
        let [left, bottom, right, top] = corners(layer.clip);
        gl.enable(glow::SCISSOR_TEST);
        gl.scissor(left, bottom, right - left, top - bottom);
        layer.image.target.bind();
        gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, None);
        let filter = if layer.smooth && from != layer.rect.size { glow::LINEAR } else { glow::NEAREST };
        let ([left, bottom, right, top], width, height) = (corners(layer.rect), from.width as i32, from.height as i32);
        gl.blit_framebuffer(0, 0, width, height, left, bottom, right, top, glow::COLOR_BUFFER_BIT, filter);
    }

    /// A part of what has been painted and not yet shown.
    fn read(&self, window: Size, part: Rect) -> Picture {
        let whole = self.painter.read_screen_rgba([window.width, window.height]);
        Picture::paint(part.size, |x, y| {
            let at = ((part.left + x).min(window.width - 1) as usize, (part.top + y).min(window.height - 1) as usize);
            glam::Vec3::from_array([0, 1, 2].map(|channel| from_srgb(f32::from(whole[at][channel]) / 255.0)))
        })
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.painter.destroy();
    }
}
