//! The system's window, and its GL context.

use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::Arc;

use glutin::config::ConfigTemplateBuilder;
use glutin::context::PossiblyCurrentContext;
use glutin::display::{Display, DisplayApiPreference, GetGlDisplay};
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::GlWindow;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawWindowHandle};
use winit::dpi::PhysicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowAttributes};

use super::habits;
use crate::app::window::screen::Screen;
use crate::gl::context::{Attempt, check_gpu, create_context, plainest_config};
use crate::gl::{Gl, Profile, no_gl};
use crate::{Result, Size};

/// In the order in which they must be dropped.
pub struct Native {
    #[cfg(all(unix, not(target_os = "macos")))]
    _lent: crate::gl::context::Lent,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    pub window: Arc<Window>,
}

impl Native {
    pub fn open(events: &ActiveEventLoop, size: Option<Size>) -> Result<(Rc<Self>, Screen)> {
        let attributes = Window::default_attributes().with_title("Mirrorball").with_window_icon(habits::icon());
        #[cfg(windows)]
        let attributes =
            winit::platform::windows::WindowAttributesExtWindows::with_taskbar_icon(attributes, habits::icon());
        let attributes = match size {
            Some(size) => attributes.with_inner_size(PhysicalSize::new(size.width, size.height)),
            None => attributes.with_inner_size(habits::opening_size(events)),
        };
        let mut causes = Vec::new();
        for &api in APIS {
            let native = Self::through(events, attributes.clone(), api).map(Rc::new);
            match native.and_then(|native| Ok((native.screen()?, native))) {
                Ok((screen, native)) => return check_gpu(&screen.gl).map(|()| (native, screen)),
                Err(cause) => causes.push(format!("{}: {cause}", api.name)),
            }
        }
        Err(no_gl(causes.join("; ")))
    }

    fn screen(self: &Rc<Self>) -> Attempt<Screen> {
        let (display, kept) = (self.context.display(), self.clone());
        let load = |name: &std::ffi::CStr| display.get_proc_address(name);
        let activate = move || {
            if kept.context.is_current() { Ok(()) } else { kept.context.make_current(&kept.surface).map_err(no_gl) }
        };
        // SAFETY: the context is current, the functions are its display's, and `activate` owns it.
        let (gl, for_egui) =
            unsafe { (Gl::new(load, Profile::Core, activate)?, glow::Context::from_loader_function_cstr(load)) };
        Screen::new(gl, for_egui)
    }

    /// None while there is nothing of it to see.
    pub fn size(&self) -> Option<Size> {
        let PhysicalSize { width, height } = self.window.inner_size();
        (width > 0 && height > 0 && self.window.is_minimized() != Some(true)).then_some(Size::new(width, height))
    }

    /// Has `paint` fill the back buffer, and shows it.
    pub fn show(&self, paint: impl FnOnce()) -> Result<()> {
        self.window.resize_surface(&self.surface, &self.context);
        paint();
        self.window.pre_present_notify();
        self.surface.swap_buffers(&self.context).map_err(no_gl)
    }

    fn through(events: &ActiveEventLoop, attributes: WindowAttributes, api: Api) -> Attempt<Self> {
        // WGL needs the window before it can offer configurations, and X needs the configuration for the window.
        let early = cfg!(windows).then(|| events.create_window(attributes.clone())).transpose()?;
        let handle = early.as_ref().map(|window| window.window_handle().map(|handle| handle.as_raw())).transpose()?;
        // SAFETY: the event loop outlives all that the window makes, the witness's thread included. `Native` keeps the
        // window for longer than the context and the surface that use its handle.
        unsafe {
            let display = Display::new(events.display_handle()?.as_raw(), (api.preference)(handle))?;
            let template =
                handle.into_iter().fold(Default::default(), ConfigTemplateBuilder::compatible_with_native_window);
            let config = plainest_config(&display, template)?;
            let window = early.map_or_else(|| glutin_winit::finalize_window(events, attributes, &config), Ok)?;
            let handle = window.window_handle()?.as_raw();
            let context = create_context(&config, Profile::Core, Some(handle))?;
            let surface =
                display.create_window_surface(&config, &window.build_surface_attributes(Default::default())?)?;
            let context = context.make_current(&surface)?;
            // Wayland paces frames by itself, and would block a hidden window that waited. Not every driver can wait.
            let is_wayland = matches!(handle, RawWindowHandle::Wayland(_));
            let interval = if is_wayland { SwapInterval::DontWait } else { SwapInterval::Wait(NonZeroU32::MIN) };
            surface.set_swap_interval(&context, interval).ok();
            Ok(Self {
                #[cfg(all(unix, not(target_os = "macos")))]
                _lent: crate::gl::context::Lent::new(config),
                context,
                surface,
                window: Arc::new(window),
            })
        }
    }
}

/// One of the system's interfaces to GL.
#[derive(Clone, Copy)]
struct Api {
    name: &'static str,
    preference: fn(Option<RawWindowHandle>) -> DisplayApiPreference,
}

const APIS: &[Api] = &[
    #[cfg(windows)]
    Api { name: "WGL", preference: DisplayApiPreference::Wgl },
    #[cfg(target_os = "macos")]
    Api { name: "CGL", preference: |_| DisplayApiPreference::Cgl },
    #[cfg(all(unix, not(target_os = "macos")))]
    Api {
        name: "GLX",
        preference: |_| DisplayApiPreference::Glx(Box::new(winit::platform::x11::register_xlib_error_hook)),
    },
    #[cfg(all(unix, not(target_os = "macos")))]
    Api { name: "EGL", preference: |_| DisplayApiPreference::Egl },
];
