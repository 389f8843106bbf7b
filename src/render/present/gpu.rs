//! A whole picture in GL: each panel, each sample, and the annotations over them.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use glam::{Vec3, Vec4};

use super::{RenderOptions, annotate, caption, inspect, measure};
use crate::cache::Same;
use crate::gl::{Gl, Programs, Sampling, Target, Texture};
use crate::optics::sampling::pixel_offset;
use crate::ray::Tracer;
use crate::render::painted::{self, Batch};
use crate::render::view::{Sky, Window};
use crate::render::{Device, Frame, Shader, Shown, Source, View, draw_scene, legacy, mistakes, prepare};
use crate::report::Progress;
use crate::scene::keys::{Output, Overlay, ToneMap};
use crate::scene::{Scene, Tile, World};
use crate::{Picture, Result, Size};

/// How many changes of scene, or runs of 64 frames, a file or an upload may go unused for before it is dropped.
const LIBRARY_GRACE: u32 = 3;

/// Gives a ray-traced panel's picture from its number and its world, at any size.
type Lender<'a> = &'a mut dyn FnMut(usize, &Arc<World>) -> Result<Arc<Picture>>;

/// For a window, which will not wait.
pub struct Hurry<'a> {
    pub lend: Lender<'a>,
    /// The one sample to draw. The window sums them.
    pub sample: u32,
}

pub struct Gpu {
    pub device: Device,
    /// The textures of the last frame, panel by panel.
    pub shown: Vec<Vec<Shown>>,
    last_scene: Scene,
    frames: u64,
}

impl Gpu {
    /// The context must be current.
    pub fn new(gl: Rc<Gl>) -> Self {
        if let Some(legacy) = gl.legacy() {
            legacy::initialize(&gl, legacy);
        }
        Self { device: Device::new(gl), shown: Vec::new(), last_scene: Scene::default(), frames: 0 }
    }

    /// Compiles every shader afresh, taking those that `folder` has in place of the built-in ones.
    pub fn use_shaders(&mut self, folder: Option<PathBuf>) -> Result<()> {
        self.device.gl.make_current()?;
        self.device.programs = Programs::new(folder);
        self.device.results.clear();
        Ok(())
    }

    /// Draws the scene in linear light, into a target that the next frame will reuse.
    pub fn draw(&mut self, scene: &Scene, options: &RenderOptions) -> Result<Rc<Target>> {
        self.draw_with(scene, options, None)
    }

    pub fn draw_with(&mut self, scene: &Scene, options: &RenderOptions, hurry: Option<Hurry>) -> Result<Rc<Target>> {
        let gl = self.device.gl.clone();
        gl.make_current()?;
        self.shown.clear();
        let drawn = self.draw_tiles(scene, options, hurry);
        {
            let _pass = gl.pass(|| "free what is no longer used".into());
            self.device.results.sweep(0);
            let still = scene.without_camera();
            self.frames += 1;
            if std::mem::replace(&mut self.last_scene, still) != self.last_scene || self.frames.is_multiple_of(64) {
                self.device.library.sweep(LIBRARY_GRACE);
            }
        }
        if drawn.is_err() {
            // A capture or a map may be half made.
            self.device.results.clear();
        }
        let checked = gl.check();
        drawn.and_then(|target| checked.map(|()| target))
    }

    fn draw_tiles(&mut self, scene: &Scene, options: &RenderOptions, mut hurry: Option<Hurry>) -> Result<Rc<Target>> {
        let (device, gl, size) = (&self.device, &self.device.gl, options.size);
        let tiles = scene.tiles(size)?;
        let begin = gl.pass(|| "begin the frame".into());
        gl.check_size("a picture", size)?;
        // What a window's own drawing, or a frame that failed, may have changed.
        gl.disable(glow::POLYGON_OFFSET_FILL);
        gl.blend_equation(glow::FUNC_ADD);
        let world = |tile: &Tile| World::new(&mistakes::in_scene(tile), options.time, &device.library).map(Arc::new);
        let worlds: Vec<Arc<World>> = tiles.iter().map(world).collect::<Result<_>>()?;
        let mut format = if options.samples > 1 { glow::RGBA32F } else { glow::RGBA16F };
        for world in &worlds {
            format = Source::distant(device, &world.environment)
                .map(|sky| if sky.cube.format == glow::RGBA32F { glow::RGBA32F } else { format })?;
        }
        let picture = device.scratch("picture", format, size)?;
        // One clear serves all the panels, and is much quicker than one for each.
        let cleared = worlds.first().filter(|_| tiles.len() > 1).map(|world| backdrop(world).unwrap_or(Vec3::ZERO));
        cleared.inspect(|&color| View::flat(&picture).clear(device, color));
        drop(begin);

        let progress = Progress::new("drawing", tiles.len() * options.samples as usize);
        for (index, (tile, world)) in tiles.iter().zip(&worlds).enumerate() {
            let _pass = (tiles.len() > 1).then(|| gl.pass(|| format!("panel {}: {}", index + 1, tile.label)));
            let place = View { viewport: tile.rect, ..View::flat(&picture) };
            let shown = if tile.truth {
                let traced = match &mut hurry {
                    Some(hurry) => (hurry.lend)(index, world)?,
                    None => trace(device, world, tile.rect.size, options.samples)?,
                };
                show_traced(device, &place, &traced)?;
                Vec::new()
            } else {
                let frame = prepare(device, world, index)?;
                let wanted = hurry.as_ref().map_or(0..options.samples, |hurry| hurry.sample..hurry.sample + 1);
                draw_tile(&frame, &place, cleared, options.samples, wanted, &progress)?;
                if world.scene.output.annotations {
                    measure::caption(&frame, &place)?;
                }
                frame.shown.take()
            };
            if world.scene.output.annotations {
                annotate_tile(device, &picture, tile, world, &shown)?;
            }
            self.shown.push(shown);
        }
        Ok(picture)
    }

    /// The picture as a screen wants it, in 8-bit sRGB.
    pub fn develop(&self, picture: &Target, output: &Output, into: &Rc<Target>) -> Result<()> {
        let device = &self.device;
        let pass = device.gl.pass(|| "develop the picture".into());
        View::flat(into).apply(device);
        let shader = Shader::new("develop")
            .define("ALREADY_SRGB", !output.linear)
            .define("REINHARD", output.tone_map == ToneMap::Reinhard)
            .define("FILMIC", output.tone_map == ToneMap::Filmic);
        let program = device.program(shader)?;
        program.bind("picture", &picture.color, Sampling::NEAREST);
        program.set("exposure", output.exposure.exp2());
        painted::fill_viewport(device)?;
        drop(pass);
        device.gl.check()
    }

    /// One of the last frame's textures, as a picture of the given height.
    pub fn look_at(&self, shown: &Shown, height: u32) -> Result<Picture> {
        self.device.gl.make_current()?;
        let size = Size::new(((height as f32 * inspect::aspect(shown)) as u32).clamp(1, 4 * height), height);
        let view = View::flat(&Target::new(&self.device.gl, glow::RGBA32F, size)?);
        view.clear(&self.device, annotate::DIVIDER);
        inspect::draw(&self.device, &view, shown)?;
        Ok(view.target.color.to_picture())
    }
}

impl Drop for Gpu {
    /// Its objects are about to delete themselves, and must do so in their own context.
    fn drop(&mut self) {
        let _ = self.device.gl.make_current();
    }
}

/// The sky's colour, if clearing to it does all that drawing it would. Glass and overlays blend with what is cleared.
fn backdrop(world: &World) -> Option<Vec3> {
    world
        .plain_sky()
        .filter(|_| !world.bodies.iter().any(|body| body.is_portal() || body.detail.overlay != Overlay::None))
}

/// Antialiasing is the accumulation buffer's: the scene is drawn once for each sample, with the frustum jittered.
/// `cleared` is the colour that the place has been cleared to, if it has.
fn draw_tile(
    frame: &Frame,
    place: &View,
    cleared: Option<Vec3>,
    samples: u32,
    wanted: Range<u32>,
    progress: &Progress,
) -> Result<()> {
    let (world, size) = (frame.world, place.viewport.size);
    let frustum = world.camera_frustum(size.aspect());
    let (background, sky) = backdrop(world).map_or((Vec3::ZERO, Sky::Viewport), |color| (color, Sky::None));
    let camera = |target, frustum| View { sky, ..View::perspective(world, &target, frustum, world.camera_view()) };
    if samples == 1 {
        let _pass = frame.gl.pass(|| "draw the scene".into());
        let view = View { viewport: place.viewport, ..camera(place.target.clone(), frustum) };
        if cleared == Some(background) {
            view.apply(frame);
        } else {
            view.clear(frame, background);
        }
        return draw_scene(frame, &view);
    }
    for sample in wanted.clone() {
        let _pass = frame.gl.pass(|| format!("draw the scene, sample {}", sample + 1));
        if sample == wanted.start {
            place.clear(frame, Vec3::ZERO);
        }
        let target = frame.scratch("sample", frame.format(), size)?;
        let jitter = pixel_offset(sample, samples) * glam::vec2(1.0, -1.0) / size.as_vec2();
        let view = camera(target.clone(), frustum.shifted(jitter));
        view.clear(frame, background);
        frame.gl.sample_bias.set(-0.5 * (samples as f32).log2());
        let drawn = draw_scene(frame, &view);
        frame.gl.sample_bias.set(0.0);
        drawn?;
        painted::accumulate(frame, place, &target.color, 1.0 / wanted.len() as f32)?;
        progress.advance(1);
    }
    Ok(())
}

fn trace(device: &Device, world: &World, size: Size, samples: u32) -> Result<Arc<Picture>> {
    device.results.get((world.scene.clone(), world.moment(), size, samples), || {
        let tracer = Tracer::new(world, None, &device.library)?;
        Ok(Arc::new(tracer.render(size, samples, &Progress::new("ray tracing", size.area()))))
    })
}

fn show_traced(device: &Device, place: &View, picture: &Arc<Picture>) -> Result<()> {
    let _pass = device.gl.pass(|| "show the ray tracer's picture".into());
    let texture =
        device.results.get(Same::new(picture), || Texture::from_picture(&device.gl, glow::RGBA16F, picture))?;
    let sampling = if picture.size() == place.viewport.size { Sampling::NEAREST } else { Sampling::LINEAR };
    place.apply(device);
    device.gl.disable(glow::DEPTH_TEST);
    Batch::screen(Vec4::ONE, |st| st.extend(0.0)).draw(device, place, texture.paint(sampling))
}

fn annotate_tile(device: &Device, picture: &Rc<Target>, tile: &Tile, world: &World, shown: &[Shown]) -> Result<()> {
    let _pass = device.gl.pass(|| "annotate".into());
    for label in caption::labels(tile, world, picture.size()) {
        annotate::label(device, picture, &label)?;
    }
    for inset in &world.scene.insets {
        if let Some(shown) = shown.iter().find(|shown| shown.name == inset.show) {
            annotate::inset(device, picture, tile.rect, inset, shown)?;
        }
    }
    for viewport in annotate::dividers(tile.rect, picture.size()) {
        View { viewport, ..View::flat(picture) }.clear(device, annotate::DIVIDER);
    }
    // The pass stepper shows the viewport that a pass leaves, which should be the panel and not its last inset.
    let [corner, end] = View { viewport: tile.rect, ..View::flat(picture) }.pixels(Window::WHOLE);
    device.gl.viewport(corner.x, corner.y, end.x - corner.x, end.y - corner.y);
    Ok(())
}
