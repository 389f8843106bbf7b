//! Frame times, beside a yardstick: what one full-screen trilinear cube lookup costs on this driver.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use glam::{Vec3, Vec4};

use crate::gl::{Sampling, Target, Texture};
use crate::render::Source;
use crate::render::View;
use crate::render::gpu::{Gpu, Hurry};
use crate::render::painted::Batch;
use crate::scene::World;
use crate::{Error, Picture, RenderOptions, Renderer, RendererKind, Result, Scene, Size};

/// Frames that are drawn before the clock starts, so that files are loaded and shaders compiled.
const WARM_UP: u32 = 3;

pub struct Bench {
    /// None where the driver has no compatibility profile.
    fixed: Option<Renderer>,
    gl: Renderer,
    /// After `gl`, whose context is then current for it to be deleted in.
    sky: Rc<Texture>,
    size: Size,
    frames: u32,
}

/// Median milliseconds a frame.
pub struct Times {
    /// It is timed beside each scene, since a machine's speed drifts.
    pub yardstick: f64,
    pub gl: f64,
    pub rebuilt: f64,
    pub fixed: Option<f64>,
    /// A frame that waits for its ray-traced panels, if it has any. The other times are without them, as in the window.
    pub traced: Option<f64>,
}

/// The kinds of frame that are timed. In each, the camera and the clock move on.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Usual,
    /// The light and every object move too, so that nothing made of the scene can be kept.
    Rebuilt,
    Traced,
}

impl Bench {
    pub fn new(size: Size, frames: u32) -> Result<Self> {
        RenderOptions::new(size).check()?;
        let mut gl = Renderer::new(RendererKind::Gl)?;
        let device = &gl.gpu()?.device;
        let sky = Source::distant(device, &World::new(&Scene::open("chrome")?, 0.0, &device.library)?.environment)?
            .cube
            .clone();
        Ok(Self { fixed: Renderer::new(RendererKind::Fixed).ok(), gl, sky, size, frames })
    }

    pub fn driver(&mut self) -> Result<String> {
        let gl = &self.gl.gpu()?.device.gl;
        gl.make_current().map(|()| gl.driver())
    }

    /// The built-in sky over the whole picture, small enough that two mip levels are blended, and nothing else.
    fn yardstick(&mut self) -> Result<f64> {
        let (size, device) = (self.size, &self.gl.gpu()?.device);
        device.gl.make_current()?;
        let view = View::flat(&Target::new(&device.gl, glow::RGBA16F, size)?);
        // 1.4 texels a pixel is half way from one level to the next.
        let reach = 1.4 * size.as_vec2() / self.sky.size.width as f32;
        let screen = Batch::screen(Vec4::ONE, |st| ((2.0 * st - 1.0) * reach).extend(-1.0));
        median(self.frames, |_| {
            view.apply(device);
            device.gl.disable(glow::DEPTH_TEST);
            screen.draw(device, &view, self.sky.paint(Sampling::MIPMAPPED))?;
            device.gl.finish();
            Ok(())
        })
    }

    pub fn time(&mut self, scene: &Scene) -> Result<Times> {
        let (size, frames) = (self.size, self.frames);
        let time = |renderer: &mut Renderer, kind| time(renderer.gpu()?, scene, size, frames, kind);
        let fixed = match self.fixed.as_mut().map(|fixed| time(fixed, Kind::Usual)) {
            None | Some(Err(Error::Unsupported(_))) => None,
            Some(timed) => Some(timed?),
        };
        let has_truth = scene.tiles(size)?.iter().any(|tile| tile.truth);
        Ok(Times {
            yardstick: self.yardstick()?,
            gl: time(&mut self.gl, Kind::Usual)?,
            rebuilt: time(&mut self.gl, Kind::Rebuilt)?,
            fixed,
            traced: has_truth.then(|| time(&mut self.gl, Kind::Traced)).transpose()?,
        })
    }

    /// Each scene's frame under a driver that draws nothing, which leaves our own work. None if this one does draw.
    pub fn own_work(&mut self, scenes: &[Scene]) -> Result<Option<Vec<f64>>> {
        let (gpu, color) = (self.gl.gpu()?, Vec3::new(0.25, 0.5, 0.75));
        gpu.device.gl.make_current()?;
        let view = View::flat(&Target::new(&gpu.device.gl, glow::RGBA16F, Size::square(1))?);
        view.clear(&gpu.device, color);
        if view.target.color.to_picture().pixels == [color] {
            return Ok(None);
        }
        scenes.iter().map(|scene| time(gpu, scene, self.size, self.frames, Kind::Usual).map(Some)).collect()
    }

    /// One small frame of each scene in turn, and then how many GL objects there are.
    pub fn visit(&mut self, scenes: &[Scene]) -> Result<usize> {
        let gpu = self.gl.gpu()?;
        scenes.iter().try_for_each(|scene| gpu.draw(scene, &RenderOptions::new(self.size)).map(drop))?;
        Ok(gpu.device.gl.object_count())
    }
}

fn time(gpu: &mut Gpu, scene: &Scene, size: Size, frames: u32, kind: Kind) -> Result<f64> {
    let blank = Arc::new(Picture::filled(Size::square(1), Vec3::ZERO));
    median(frames, |frame| {
        let step = frame as f32 - WARM_UP as f32;
        let mut scene = scene.turned(0.25 * step);
        if kind == Kind::Rebuilt {
            let objects = scene.objects.iter_mut().map(|object| &mut object.place.position);
            objects.chain(scene.light.as_mut().map(|light| &mut light.position)).for_each(|at| at.x += 1e-4 * step);
        }
        let hurry = Hurry { lend: &mut |_, _| Ok(blank.clone()), sample: 0 };
        gpu.draw_with(&scene, &RenderOptions::new(size).time(step / 30.0), (kind != Kind::Traced).then_some(hurry))?;
        gpu.device.gl.finish();
        Ok(())
    })
}

fn median(frames: u32, mut draw: impl FnMut(u32) -> Result<()>) -> Result<f64> {
    (0..WARM_UP).try_for_each(&mut draw)?;
    let timed = |frame| {
        let start = Instant::now();
        draw(frame).map(|()| 1000.0 * start.elapsed().as_secs_f64())
    };
    Ok(middle((WARM_UP..WARM_UP + frames).map(timed).collect::<Result<_>>()?))
}

/// The median. Not a number, if there are none.
pub fn middle(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    let at = |index: usize| values.get(index).copied().unwrap_or(f64::NAN);
    0.5 * (at(values.len() / 2) + at(values.len().saturating_sub(1) / 2))
}
