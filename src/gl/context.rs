//! A GL context with no window: through EGL where there is EGL, else behind a hidden window.

use std::fmt::Display;
use std::rc::Rc;

#[cfg(not(target_vendor = "apple"))]
use glutin::api::egl;
use glutin::config::ConfigTemplateBuilder;
use glutin::context::{ContextApi, ContextAttributes, ContextAttributesBuilder, GlProfile, Version};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin_winit::GlWindow;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use super::Gl;
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Core,
    /// With the fixed-function pipeline.
    Compatibility,
}

/// GL 3.3. glutin makes a core context forward compatible on macOS, as that system demands.
pub fn context_attributes(profile: Profile, window: Option<RawWindowHandle>) -> ContextAttributes {
    ContextAttributesBuilder::new()
        .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
        .with_profile(if profile == Profile::Core { GlProfile::Core } else { GlProfile::Compatibility })
        .build(window)
}

/// What to tell someone who has no usable OpenGL.
pub fn no_gl(cause: impl Display) -> Error {
    let remedy = if cfg!(target_os = "linux") {
        "Install Mesa, which needs no graphics card: `apt install libegl1 libgl1-mesa-dri` on Debian or Ubuntu, \
         `dnf install mesa-libEGL mesa-dri-drivers` on Fedora, `pacman -S mesa` on Arch."
    } else {
        "Install your graphics card's current driver, or Mesa's software one."
    };
    Error::Gl(format!("no usable OpenGL 3.3 ({cause}). {remedy} `--renderer ray` needs no OpenGL."))
}

pub fn headless(profile: Profile) -> Result<Rc<Gl>> {
    let made = surfaceless(profile).or_else(|cause| hidden_window(profile).map_err(|_| cause));
    made.map_err(|cause| match profile {
        Profile::Compatibility if surfaceless(Profile::Core).is_ok() || cfg!(target_os = "macos") => {
            Error::Unsupported(
                "this driver has no OpenGL 3.3 compatibility profile, so `--renderer fixed` cannot run here".into(),
            )
        }
        _ => no_gl(cause),
    })
}

type Attempt = Result<Rc<Gl>, Box<dyn std::error::Error>>;

#[cfg(target_vendor = "apple")]
fn surfaceless(_: Profile) -> Attempt {
    Err("macOS has no EGL".into())
}

/// Opened once and never closed: closing a display would pull it from under other threads' contexts.
#[cfg(not(target_vendor = "apple"))]
fn egl_displays() -> &'static Result<Vec<egl::display::Display>, String> {
    static DISPLAYS: std::sync::OnceLock<Result<Vec<egl::display::Display>, String>> = std::sync::OnceLock::new();
    DISPLAYS.get_or_init(|| {
        let devices = egl::device::Device::query_devices().map_err(|error| format!("EGL: {error}"))?;
        // SAFETY: no native display is passed, so there is none to outlive.
        Ok(devices.filter_map(|device| unsafe { egl::display::Display::with_device(&device, None) }.ok()).collect())
    })
}

/// The slow part of making a first headless context, which any thread may do beforehand.
pub fn load_driver() {
    #[cfg(not(target_vendor = "apple"))]
    let _ = egl_displays();
}

#[cfg(not(target_vendor = "apple"))]
fn surfaceless(profile: Profile) -> Attempt {
    use glutin::config::ConfigSurfaceTypes;

    let on = |display: &egl::display::Display| -> Attempt {
        let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::empty()).build();
        // SAFETY: no window handle is passed. The context is current when `Gl` loads it, and the closure owns it.
        unsafe {
            let config = display.find_configs(template)?.next().ok_or("EGL offers no configuration")?;
            let context =
                display.create_context(&config, &context_attributes(profile, None))?.make_current_surfaceless()?;
            let activate =
                move || if context.is_current() { Ok(()) } else { context.make_current_surfaceless().map_err(no_gl) };
            Ok(Gl::new(|name| display.get_proc_address(name), profile, activate)?)
        }
    };
    let none: Attempt = Err("EGL found no device".into());
    egl_displays().as_ref().map_err(String::clone)?.iter().fold(none, |best, display| best.or_else(|_| on(display)))
}

fn hidden_window(profile: Profile) -> Attempt {
    thread_local! {
        // A process may make one event loop, and on most systems only on its main thread.
        static EVENTS: Option<winit::event_loop::EventLoop<()>> =
            (std::thread::current().name() == Some("main")).then(|| winit::event_loop::EventLoop::new().ok()).flatten();
    }
    EVENTS.with(|events| {
        let hidden = winit::window::Window::default_attributes().with_visible(false);
        let (window, config) = glutin_winit::DisplayBuilder::new().with_window_attributes(Some(hidden)).build(
            events.as_ref().ok_or("no display")?,
            ConfigTemplateBuilder::new(),
            |mut configs| configs.next().expect("glutin reports an error rather than offer no configuration"),
        )?;
        let (window, display) = (window.ok_or("no window")?, config.display());
        // SAFETY: the closure owns the window, and drops it after the context and surface that use its handle.
        unsafe {
            let context = display
                .create_context(&config, &context_attributes(profile, Some(window.window_handle()?.as_raw())))?;
            let surface =
                display.create_window_surface(&config, &window.build_surface_attributes(Default::default())?)?;
            let owned = (context.make_current(&surface)?, surface, window);
            let activate = move || {
                let (context, surface, _window) = &owned;
                context.make_current(surface).map_err(no_gl)
            };
            Ok(Gl::new(|name| display.get_proc_address(name), profile, activate)?)
        }
    })
}
