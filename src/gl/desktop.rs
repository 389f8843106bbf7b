//! Getting a context from a desktop's driver, and telling whether it will do.

use std::ffi::{CStr, CString, c_void};
use std::rc::Rc;

use glow::HasContext;
use glutin::config::{ColorBufferType, Config, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, Version};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use raw_window_handle::RawWindowHandle;

use super::context::Attempt;
use super::{Gl, Profile, legacy};
use crate::Result;

pub type Raw = glow::Context;

/// What `fixed` needs of an OpenGL before 3.0, such as macOS's 2.1. Either of a pair will do.
const BEFORE_3: [&[&str]; 7] = [
    &["GL_ARB_framebuffer_object"],
    &["GL_ARB_texture_float"],
    &["GL_ARB_texture_rg"],
    &["GL_ARB_half_float_pixel"],
    &["GL_ARB_color_buffer_float"],
    &["GL_ARB_seamless_cube_map"],
    &["GL_ARB_vertex_array_object", APPLE_ARRAYS],
];
const APPLE_ARRAYS: &str = "GL_APPLE_vertex_array_object";

impl Gl {
    /// Refuses a context that cannot serve as `profile`.
    ///
    /// # Safety
    /// A context must be current, and `load` must find its functions. `activate` must make it current again, and keep
    /// it alive.
    pub unsafe fn new(
        load: impl Fn(&CStr) -> *const c_void,
        profile: Profile,
        activate: impl Fn() -> Result<()> + 'static,
    ) -> Attempt {
        let load_as_apple = |name: &CStr| match name.to_str() {
            Ok(name @ ("glGenVertexArrays" | "glBindVertexArray" | "glDeleteVertexArrays")) => {
                load(&CString::new(format!("{name}APPLE")).unwrap_or_default())
            }
            _ => load(name),
        };
        // SAFETY: the caller's promise is just what the loaders ask for. Apple's functions have the same signatures.
        let (raw, legacy) = unsafe {
            let mut raw = glow::Context::from_loader_function_cstr(&load);
            if let Some(shortfall) = shortfall(&raw, profile) {
                return Err(shortfall.into());
            }
            if has_only_apple_arrays(&raw) {
                raw = glow::Context::from_loader_function_cstr(load_as_apple);
            }
            (raw, (profile == Profile::Compatibility).then(|| legacy::Functions::load(&load)).transpose()?)
        };
        Ok(Rc::new(Self::of(raw, legacy, activate)))
    }
}

/// Why a context that was asked for with `profile` will not do. A driver need not give what it was asked for.
fn shortfall(raw: &glow::Context, profile: Profile) -> Option<String> {
    let version = (raw.version().major, raw.version().minor);
    let has = |extension: &&str| raw.supported_extensions().contains(*extension);
    // SAFETY: queries of single values, each made only of a version that has it; see calls.rs.
    let (name, is_core) = unsafe {
        let has_bit = |name, bit| raw.get_parameter_i32(name) as u32 & bit != 0;
        let is_core = version >= (3, 0) && has_bit(glow::CONTEXT_FLAGS, glow::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT)
            || version == (3, 1) && !has(&"GL_ARB_compatibility")
            || version >= (3, 2) && has_bit(glow::CONTEXT_PROFILE_MASK, glow::CONTEXT_CORE_PROFILE_BIT);
        (raw.get_parameter_string(glow::RENDERER), is_core)
    };
    let gave = format!("{name} gave OpenGL {}.{}", version.0, version.1);
    match profile {
        Profile::Core => (version < (3, 3)).then(|| format!("{gave} only")),
        Profile::Compatibility if is_core => Some(format!("{gave} in the core profile")),
        Profile::Compatibility if version >= (3, 2) => None,
        Profile::Compatibility => {
            BEFORE_3.iter().find(|either| !either.iter().any(has)).map(|either| format!("{gave} without {}", either[0]))
        }
    }
}

/// macOS's 2.1 exports `glBindVertexArray`, but only `glBindVertexArrayAPPLE` works in it.
fn has_only_apple_arrays(raw: &glow::Context) -> bool {
    let extensions = raw.supported_extensions();
    raw.version().major < 3 && extensions.contains(APPLE_ARRAYS) && !extensions.contains("GL_ARB_vertex_array_object")
}

/// We draw into framebuffer objects, and only finished pictures reach a window. So it needs no depth, and must not be
/// multisampled, or a blit could not go to it.
pub fn plainest_config(display: &glutin::display::Display, template: ConfigTemplateBuilder) -> Attempt<Config> {
    let template = template.with_alpha_size(0).with_depth_size(0).with_stencil_size(0).build();
    // SAFETY: a window that the template names is alive, since the caller holds it.
    let plainest = unsafe { display.find_configs(template) }?.min_by_key(|config| {
        let eight_bits = Some(ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 });
        // A clear may leave zeros where there is no alpha, and some compositors' screenshots show holes there.
        let odd = config.color_buffer_type() != eight_bits || config.alpha_size() != 8;
        let see_through = config.supports_transparency() == Some(true);
        (config.num_samples(), !config.hardware_accelerated(), odd, see_through, config.depth_size())
    });
    Ok(plainest.ok_or("the driver offers no configuration")?)
}

/// Mesa gives its newest version whatever is asked for, but most drivers give just that one. 4.1 has tessellation, and
/// is macOS's last. [`Gl::new`] checks what came.
///
/// # Safety
/// The window must outlive the context.
pub unsafe fn create_context(
    config: &Config,
    profile: Profile,
    window: Option<RawWindowHandle>,
) -> Attempt<NotCurrentContext> {
    let ask = |major, minor| {
        let attributes = ContextAttributesBuilder::new()
            .with_context_api(ContextApi::OpenGl(Some(Version::new(major, minor))))
            .with_profile(if profile == Profile::Core { GlProfile::Core } else { GlProfile::Compatibility });
        // SAFETY: the caller's promise.
        unsafe { config.display().create_context(config, &attributes.build(window)) }
    };
    let made = ask(4, 1).or_else(|_| ask(3, 3));
    let made = made.or_else(|error| if profile == Profile::Core { Err(error) } else { ask(2, 1) });
    Ok(made.map_err(|error| format!("the driver refused the context: {error}"))?)
}
