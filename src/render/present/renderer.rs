//! The library's way to a picture, by any of the three renderers.

use std::path::Path;

use rayon::prelude::*;

use super::gpu::Gpu;
use super::{annotate, caption};
use crate::cache::Cache;
use crate::gl::record::Recording;
use crate::gl::{Profile, headless, load_driver};
use crate::ray::Tracer;
use crate::render::Source;
use crate::report::Progress;
use crate::scene::World;
use crate::scene::keys::Output;
use crate::{Error, Picture, Result, Scene, Size};

const LONGEST_SIDE: u32 = 16_384;
const MOST_PIXELS: usize = 1 << 27;
const MOST_SAMPLES: u32 = 65_536;

/// Which of the three renderers draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum RendererKind {
    /// The book's passes in OpenGL 3.3, with GLSL.
    #[default]
    Gl,
    /// The same passes, shaded by the driver's real fixed-function pipeline.
    Fixed,
    /// The ray tracer: what the scene would really look like. It needs no OpenGL.
    Ray,
}

/// The picture that is wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// Its size in pixels.
    pub size: Size,
    /// How many points of each pixel are averaged. With 1, it is the centre.
    pub samples: u32,
    /// The moment shown, in seconds.
    pub time: f32,
}

impl RenderOptions {
    /// One sample a pixel, at time 0.
    pub fn new(size: Size) -> Self {
        Self { size, samples: 1, time: 0.0 }
    }

    /// The same with more samples.
    pub fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// The same at another moment.
    pub fn time(self, time: f32) -> Self {
        Self { time, ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let Self { size, samples, time } = *self;
        Err(Error::Invalid(
            if size.area() == 0 || size.width.max(size.height) > LONGEST_SIDE || size.area() > MOST_PIXELS {
                format!(
                    "a size of {size} is beyond the limits: 1 to {LONGEST_SIDE} pixels a side, and {MOST_PIXELS} in all"
                )
            } else if !(1..=MOST_SAMPLES).contains(&samples) {
                format!("{samples} samples is not between 1 and {MOST_SAMPLES}")
            } else if !(-1e6..=1e6).contains(&time) {
                format!("a time of {time} is not within a million seconds of 0")
            } else {
                return Ok(());
            },
        ))
    }
}

/// Draws scenes with no window. It keeps what it has loaded, so a second picture is quicker than the first.
///
/// It holds a GL context, and so stays on the thread that made it, which may be any. Each bounce between mirrors takes
/// up to 11 kB of that thread's stack.
pub struct Renderer {
    engine: Engine,
}

enum Engine {
    Gpu(Box<Gpu>),
    Ray { library: Cache },
}

impl Renderer {
    /// Fails if the renderer needs OpenGL and there is none, saying what to install.
    pub fn new(kind: RendererKind) -> Result<Self> {
        let gpu = |profile| headless(profile).map(|gl| Engine::Gpu(Box::new(Gpu::new(gl))));
        let engine = match kind {
            RendererKind::Gl => gpu(Profile::Core)?,
            RendererKind::Fixed => gpu(Profile::Compatibility)?,
            RendererKind::Ray => Engine::Ray { library: Cache::default() },
        };
        Ok(Self { engine })
    }

    /// The same, with the scene's files read while the driver loads.
    pub(crate) fn for_scene(kind: RendererKind, scene: &Scene, options: &RenderOptions) -> Result<Self> {
        options.check()?;
        let library = Cache::default();
        if kind != RendererKind::Ray {
            std::thread::scope(|threads| {
                threads.spawn(load_driver);
                Source::preload(&scene.tiles(options.size)?, options.time, &library)
            })?;
        }
        let mut renderer = Self::new(kind)?;
        if let Engine::Gpu(gpu) = &mut renderer.engine {
            gpu.device.library = library;
        }
        Ok(renderer)
    }

    /// Takes the shaders that `folder` has in place of the built-in ones. `mirrorball glsl FOLDER` exports those.
    pub fn use_shaders(&mut self, folder: impl AsRef<Path>) -> Result<()> {
        if !folder.as_ref().is_dir() {
            return Err(Error::file(folder, "no such folder; `mirrorball glsl FOLDER` makes one"));
        }
        match &mut self.engine {
            Engine::Gpu(gpu) => gpu.use_shaders(Some(folder.as_ref().into())),
            Engine::Ray { .. } => Ok(()),
        }
    }

    /// The scene's picture, in linear light.
    pub fn render(&mut self, scene: &Scene, options: &RenderOptions) -> Result<Picture> {
        options.check()?;
        scene.check()?;
        let mut picture = match &mut self.engine {
            Engine::Gpu(gpu) => gpu.draw(scene, options)?.color.to_picture(),
            Engine::Ray { library } => trace(scene, options, library)?,
        };
        let Output { exposure, tone_map, linear, .. } = scene.output;
        if (Output { exposure, tone_map, linear, ..Output::default() }) != Output::default() {
            picture.pixels.par_iter_mut().for_each(|pixel| *pixel = scene.output.develop(*pixel));
        }
        Ok(picture)
    }

    /// The GL calls of one frame, one a line under their passes. Its files and shaders have been loaded beforehand.
    pub fn trace(&mut self, scene: &Scene, options: &RenderOptions) -> Result<String> {
        options.check()?;
        Ok(self.gpu()?.record(scene, options, None)?.to_string())
    }

    pub(crate) fn gpu(&mut self) -> Result<&mut Gpu> {
        match &mut self.engine {
            Engine::Gpu(gpu) => Ok(gpu),
            Engine::Ray { .. } => Err(Error::Unsupported("the ray tracer makes no GL calls".into())),
        }
    }
}

impl Gpu {
    /// Records a frame in which everything but the loading is done afresh, with a snapshot after one of its passes.
    pub fn record(&mut self, scene: &Scene, options: &RenderOptions, snapshot: Option<usize>) -> Result<Recording> {
        self.draw(scene, options)?;
        self.record_again(snapshot, |gpu| gpu.draw(scene, options).map(drop))
    }

    /// The same for a frame that has been drawn before.
    pub fn record_again(
        &mut self,
        snapshot: Option<usize>,
        draw: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Recording> {
        self.shown.clear();
        self.device.results.clear();
        self.device.gl.clone().recording(snapshot, || draw(self))
    }
}

fn trace(scene: &Scene, options: &RenderOptions, library: &Cache) -> Result<Picture> {
    let progress = Progress::new("ray tracing", options.size.area());
    let mut picture = Picture::filled(options.size, annotate::DIVIDER);
    for tile in scene.tiles(options.size)? {
        let world = World::new(&tile.scene, options.time, library)?;
        let traced = Tracer::new(&world, None, library)?.render(tile.rect.size, options.samples, &progress);
        picture.paste(&traced, tile.rect.left, tile.rect.top);
        caption::labels(&tile, &world, options.size).iter().for_each(|label| label.stamp(&mut picture));
        for strip in annotate::dividers(tile.rect, options.size).filter(|_| scene.output.annotations) {
            picture.paste(&Picture::filled(strip.size, annotate::DIVIDER), strip.left, strip.top);
        }
    }
    library.sweep(3);
    Ok(picture)
}
