//! The system's window, its GL context, and putting pictures and panels on it.

use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::Arc;

use glow::HasContext;
use glutin::config::ConfigTemplateBuilder;
use glutin::context::PossiblyCurrentContext;
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::image::Layer;
use super::style;
use crate::gl::{Gl, Profile, context_attributes, no_gl};
use crate::picture::from_srgb;
use crate::render::Device;
use crate::scene::Rect;
use crate::{Picture, Result, Size};

/// In the order in which they must be dropped.
struct Native {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

pub struct Screen {
    pub painter: egui_glow::Painter,
    pub gl: Rc<Gl>,
    native: Rc<Native>,
}

impl Screen {
    pub fn open(events: &ActiveEventLoop, size: Option<Size>) -> Result<Self> {
        let native = Rc::new(Native::open(events, size).map_err(no_gl)?);
        let (display, kept) = (native.context.display(), native.clone());
        let load = |name: &std::ffi::CStr| display.get_proc_address(name);
        let activate = move || {
            if kept.context.is_current() { Ok(()) } else { kept.context.make_current(&kept.surface).map_err(no_gl) }
        };
        // SAFETY: the context is current, the functions are its display's, and `activate` owns it.
        let (gl, for_egui) =
            unsafe { (Gl::new(load, Profile::Core, activate)?, glow::Context::from_loader_function_cstr(load)) };
        let painter = egui_glow::Painter::new(Arc::new(for_egui), "", None, false).map_err(no_gl)?;
        Ok(Self { painter, gl, native })
    }

    pub fn window(&self) -> &Window {
        &self.native.window
    }

    /// None while there is nothing of it to see.
    pub fn size(&self) -> Option<Size> {
        let PhysicalSize { width, height } = self.window().inner_size();
        (width > 0 && height > 0 && self.window().is_minimized() != Some(true)).then_some(Size::new(width, height))
    }

    /// Fills the back buffer. On a software driver a clear and a blit cost a fraction of egui's blended triangles, so
    /// the panels have no background of their own.
    pub fn paint(
        &mut self,
        device: &Device,
        size: Size,
        layers: &[Layer],
        panels: &[egui::ClippedPrimitive],
        scale: f32,
    ) {
        let gl = &self.gl;
        self.window().resize_surface(&self.native.surface, &self.native.context);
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
        layers.iter().for_each(|layer| self.blit(layer, size));
        gl.bind_framebuffer(glow::FRAMEBUFFER, None);
        self.painter.paint_primitives([size.width, size.height], scale, panels);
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
        // SAFETY: the context is current, and no pointer is passed.
        unsafe {
            let colors = glow::COLOR_BUFFER_BIT;
            self.painter.gl().blit_framebuffer(0, 0, width, height, left, bottom, right, top, colors, filter);
        }
    }

    /// A part of what has been painted and not yet shown.
    pub fn read(&self, window: Size, part: Rect) -> Picture {
        let whole = self.painter.read_screen_rgba([window.width, window.height]);
        Picture::paint(part.size, |x, y| {
            let at = ((part.left + x).min(window.width - 1) as usize, (part.top + y).min(window.height - 1) as usize);
            glam::Vec3::from_array([0, 1, 2].map(|channel| from_srgb(f32::from(whole[at][channel]) / 255.0)))
        })
    }

    pub fn show(&self) -> Result<()> {
        self.window().pre_present_notify();
        self.native.surface.swap_buffers(&self.native.context).map_err(no_gl)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.painter.destroy();
    }
}

impl Native {
    fn open(events: &ActiveEventLoop, size: Option<Size>) -> Result<Self, Box<dyn std::error::Error>> {
        let attributes = Window::default_attributes().with_title("Mirrorball");
        let attributes = match size {
            Some(size) => attributes.with_inner_size(PhysicalSize::new(size.width, size.height)),
            None => attributes.with_inner_size(usual_size(events)),
        };
        // Only finished pictures reach the window. It needs no depth, and a blit cannot go to a multisampled buffer.
        let template = ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0).with_stencil_size(0);
        let (window, config) =
            DisplayBuilder::new().with_window_attributes(Some(attributes)).build(events, template, |configs| {
                let eight_bits = Some(glutin::config::ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 });
                let plainest = configs.min_by_key(|config| {
                    // A clear may leave zeros where there is no alpha, and some compositors' screenshots show holes there.
                    let odd = config.color_buffer_type() != eight_bits || config.alpha_size() != 8;
                    let see_through = config.supports_transparency() == Some(true);
                    (config.num_samples(), !config.hardware_accelerated(), odd, see_through, config.depth_size())
                });
                plainest.expect("glutin reports an error rather than offer no configuration")
            })?;
        let (window, display) = (window.ok_or("no window")?, config.display());
        let handle = window.window_handle()?.as_raw();
        // SAFETY: `Native` keeps the window for longer than the context and the surface that use its handle.
        let (context, surface) = unsafe {
            (
                display.create_context(&config, &context_attributes(Profile::Core, Some(handle)))?,
                display.create_window_surface(&config, &window.build_surface_attributes(Default::default())?)?,
            )
        };
        let context = context.make_current(&surface)?;
        // Wayland paces frames by itself, and would block a hidden window that waited. Not every driver can wait.
        let is_wayland = matches!(handle, RawWindowHandle::Wayland(_));
        let interval = if is_wayland { SwapInterval::DontWait } else { SwapInterval::Wait(NonZeroU32::MIN) };
        surface.set_swap_interval(&context, interval).ok();
        Ok(Self { context, surface, window })
    }
}

/// Roomy, but within the monitor.
fn usual_size(events: &ActiveEventLoop) -> LogicalSize<f64> {
    let monitor = events.primary_monitor().or_else(|| events.available_monitors().next());
    let room = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
    let room = room.filter(|room| room.width > 0.0).unwrap_or(LogicalSize::new(1366.0, 840.0));
    LogicalSize::new((0.95 * room.width).min(1504.0).round(), (0.88 * room.height).min(764.0).round())
}
