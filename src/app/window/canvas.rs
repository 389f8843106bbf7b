//! The scene's picture. It is drawn only when it changes: quickly while it moves, and antialiased once it rests,
//! one sample a frame.

use std::rc::Rc;
use std::time::Duration;

use glam::Vec3;
use web_time::Instant;

use super::background::Background;
use super::host::Host;
use super::image::Image;
use crate::gl::Target;
use crate::render::gpu::Gpu;
use crate::render::{View, painted};
use crate::{Error, RenderOptions, Result, Scene, Size};

/// How long the picture must stay as it is to count as at rest.
const REST: Duration = Duration::from_millis(200);
/// What a moving picture's sides may be divided by, and the time that a frame of it should keep within.
const DIVISORS: [f32; 5] = [1.0, 1.4, 2.0, 2.8, 4.0];
const BUDGET: Duration = Duration::from_millis(40);
/// The fewest rows that it may have under the hand, where speed is all, and while it moves by itself and is watched.
const FEWEST_HELD: f32 = 180.0;
const FEWEST_WATCHED: f32 = 360.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    Still,
    /// A mouse button is down, so more changes are likely.
    Held,
}

pub struct Canvas {
    /// The last good picture.
    pub image: Option<Image>,
    /// Why it is out of date, if it is.
    pub fault: Option<Error>,
    asked: Option<(Scene, RenderOptions)>,
    /// How the picture was last drawn, and when the last change had been drawn.
    drawn: Option<RenderOptions>,
    changed: Option<Instant>,
    pace: Pace,
    sum: Option<Sum>,
    pub background: Background,
}

/// The accumulation buffer, while it fills.
struct Sum {
    target: Rc<Target>,
    samples: u32,
}

/// A picture that has just been drawn, before exposure and the sRGB curve.
pub struct Fresh {
    pub shaded: Rc<Target>,
    pub is_final: bool,
}

impl Canvas {
    pub fn new(host: Rc<dyn Host>) -> Self {
        let (pace, background) = (Pace::default(), Background::new(host));
        Self { image: None, fault: None, asked: None, drawn: None, changed: None, pace, sum: None, background }
    }

    /// Has the picture drawn again, though the scene is the same.
    pub fn invalidate(&mut self) {
        self.asked = None;
    }

    /// Whether the picture is as good as it will get.
    pub fn is_settled(&self) -> bool {
        self.fault.is_some() || self.asked.as_ref().is_some_and(|asked| Some(asked.1) == self.drawn) && self.has_all()
    }

    fn has_all(&self) -> bool {
        self.background.progress().is_none()
    }

    /// How long until a better picture is due, if one is. Antialiasing waits for the background.
    pub fn wait(&self) -> Option<Duration> {
        let (best, drawn) =
            self.asked.as_ref().map(|asked| asked.1).zip(self.drawn).filter(|_| self.fault.is_none())?;
        let is_rough = best.size != drawn.size || best != drawn && self.has_all();
        self.changed.filter(|_| is_rough).map(|changed| REST.saturating_sub(changed.elapsed()))
    }

    /// Takes the next step towards the picture that `best` describes, if one is due.
    pub fn update(&mut self, gpu: &mut Gpu, scene: &Scene, best: RenderOptions, motion: Motion) -> Option<Fresh> {
        let is_new = self.asked.as_ref().is_none_or(|asked| asked.0 != *scene || asked.1 != best);
        let moves = is_new && (motion == Motion::Held || self.changed.is_some_and(|changed| changed.elapsed() < REST));
        let has_news = self.background.listen();
        let options = match self.wait() {
            _ if moves => RenderOptions { size: self.pace.size(best.size, motion), ..best.samples(1) },
            _ if is_new => best.samples(1),
            Some(Duration::ZERO) if self.drawn.is_some_and(|drawn| drawn.size != best.size) => best.samples(1),
            _ if has_news => self.drawn?.samples(1),
            Some(Duration::ZERO) if motion == Motion::Still => best,
            _ => return None,
        };
        let (started, sum) = (Instant::now(), self.sum.take());
        let shaded = match options.samples {
            1 => self.background.draw(gpu, scene, &options, 0, best),
            _ => self.add_sample(gpu, scene, best, sum).transpose()?,
        };
        let shaded = shaded.and_then(|shaded| self.develop(gpu, scene, shaded));
        if moves && shaded.is_ok() {
            gpu.device.gl.finish();
            self.pace.took(started.elapsed());
        }
        if is_new {
            (self.asked, self.changed) = (Some((scene.clone(), best)), Some(Instant::now()));
        }
        (self.drawn, self.fault) =
            (Some(options), shaded.as_ref().err().filter(|_| !self.background.is_baking).cloned());
        Some(Fresh { shaded: shaded.ok()?, is_final: self.is_settled() })
    }

    /// Gives the picture once it has them all.
    fn add_sample(
        &mut self,
        gpu: &mut Gpu,
        scene: &Scene,
        best: RenderOptions,
        sum: Option<Sum>,
    ) -> Result<Option<Rc<Target>>> {
        let sample = sum.as_ref().map_or(0, |sum| sum.samples);
        let shaded = self.background.draw(gpu, scene, &best, sample, best)?;
        let device = &gpu.device;
        let target = sum.map_or_else(|| Target::new(&device.gl, glow::RGBA32F, best.size), |sum| Ok(sum.target))?;
        let view = View::flat(&target);
        if sample == 0 {
            view.clear(device, Vec3::ZERO);
        }
        painted::accumulate(device, &view, &shaded.color, 1.0 / best.samples as f32)?;
        // Or the driver would queue them all, and the window wait for the last.
        device.gl.finish();
        self.sum = (sample + 1 < best.samples).then(|| Sum { target: target.clone(), samples: sample + 1 });
        Ok(self.sum.is_none().then_some(target))
    }

    fn develop(&mut self, gpu: &Gpu, scene: &Scene, shaded: Rc<Target>) -> Result<Rc<Target>> {
        let target = match self.image.as_ref().filter(|image| image.size() == shaded.size()) {
            Some(image) => image.target.clone(),
            None => Target::new(&gpu.device.gl, glow::RGBA8, shaded.size())?,
        };
        gpu.develop(&shaded, &scene.output, &target)?;
        self.image = Some(Image::new(target));
        Ok(shaded)
    }
}

/// Chooses how coarse a moving picture is from how long the last ones took.
#[derive(Default)]
struct Pace {
    level: usize,
    last: Option<Duration>,
}

impl Pace {
    fn size(&mut self, full: Size, motion: Motion) -> Size {
        let fewest = if motion == Motion::Held { FEWEST_HELD } else { FEWEST_WATCHED };
        let coarsest = DIVISORS.iter().rposition(|divisor| full.height as f32 / divisor >= fewest);
        self.level = self.level.min(coarsest.unwrap_or(0));
        let size = (full.as_vec2() / DIVISORS[self.level]).ceil();
        Size::new(size.x as u32, size.y as u32)
    }

    /// It goes by two frames at one size, since a single one may have had to load something.
    fn took(&mut self, time: Duration) {
        let Some(before) = self.last.replace(time) else { return };
        if time.min(before) > BUDGET && self.level + 1 < DIVISORS.len() {
            *self = Self { level: self.level + 1, last: None };
        } else if time.max(before) * 2 < BUDGET && self.level > 0 {
            // Each level has half the pixels of the one before, so that one will be within the budget.
            *self = Self { level: self.level - 1, last: None };
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::Receiver;

    use super::*;
    use crate::app::window::desktop::Desktop;
    use crate::{Picture, Renderer, RendererKind};

    fn settle(canvas: &mut Canvas, gpu: &mut Gpu, scene: &Scene, best: RenderOptions, woken: &Receiver<()>) -> Picture {
        loop {
            match canvas.update(gpu, scene, best, Motion::Still).filter(|fresh| fresh.is_final) {
                Some(fresh) => return fresh.shaded.color.to_picture(),
                None if canvas.wait().is_some() => std::thread::sleep(REST / 10),
                None => woken.recv_timeout(Duration::from_secs(120)).unwrap(),
            }
        }
    }

    #[test]
    fn the_pace_settles_on_the_finest_size_within_the_budget() {
        let (mut pace, full) = (Pace::default(), Size::new(1000, 1000));
        for (full_frame, width) in [(130.0, 500), (50.0, 715), (10.0, 1000), (5000.0, 250)] {
            for _ in 0..12 {
                let area = pace.size(full, Motion::Held).area() as f64;
                pace.took(Duration::from_secs_f64(full_frame * 1e-9 * area));
            }
            assert_eq!(pace.size(full, Motion::Held).width, width, "{full_frame} ms");
        }
        assert_eq!(pace.size(full, Motion::Still).width, 500, "an animation stays legible");
    }

    #[test]
    fn a_picture_at_rest_takes_one_sample_a_frame_and_is_then_left_alone() {
        let mut renderer = Renderer::new(RendererKind::Gl).unwrap();
        let (gpu, mut canvas) = (renderer.gpu().unwrap(), Canvas::new(Desktop::with_no_window().0));
        let (scene, best) = (Scene::default(), RenderOptions::new(Size::new(16, 8)).samples(4));
        let mut update = |scene: &Scene, motion| canvas.update(gpu, scene, best, motion).map(|fresh| fresh.is_final);
        assert_eq!(update(&scene, Motion::Still), Some(false));
        assert_eq!(update(&scene, Motion::Held), None);
        std::thread::sleep(REST);
        assert_eq!([(); 6].map(|()| update(&scene, Motion::Still)), [None, None, None, Some(true), None, None]);
        assert_eq!(update(&scene.turned(5.0), Motion::Held), Some(false));
    }

    #[test]
    fn frames_go_on_while_tables_are_made_and_end_as_render_draws_them() {
        let (host, woken) = Desktop::with_no_window();
        let (mut canvas, best) = (Canvas::new(host), RenderOptions::new(Size::new(96, 54)));
        for demo in ["sphere-map", "glossy", "cone-step", "view-dependent"] {
            let [mut ours, mut other] = [(); 2].map(|()| Renderer::new(RendererKind::Gl).unwrap());
            let (gpu, mut scene) = (ours.gpu().unwrap(), Scene::open(demo).unwrap());
            scene.set_environment("directions").unwrap();
            assert!(canvas.update(gpu, &scene, best, Motion::Still).is_none() && canvas.fault.is_none(), "{demo}");
            let shown = settle(&mut canvas, gpu, &scene, best, &woken);
            canvas.image = None;
            assert!(
                shown.pixels == other.gpu().unwrap().draw(&scene, &best).unwrap().color.to_picture().pixels,
                "{demo}"
            );
        }
    }

    #[test]
    fn frames_go_on_while_a_panel_has_all_and_it_ends_as_render_draws_it() {
        let mut renderer = Renderer::new(RendererKind::Gl).unwrap();
        let (host, woken) = Desktop::with_no_window();
        let mut canvas = Canvas::new(host);
        let (gpu, mut scene) = (renderer.gpu().unwrap(), Scene::open("two-boundaries").unwrap());
        scene.set_environment("directions").unwrap();

        // At its best, this panel would take hours.
        let endless = RenderOptions::new(Size::new(900, 300)).samples(65_536);
        for turn in 0..4 {
            let fresh = canvas.update(gpu, &scene.turned(turn as f32), endless, Motion::Held).unwrap();
            assert!(!fresh.is_final && !canvas.has_all());
        }

        let best = RenderOptions::new(Size::new(720, 120)).samples(2);
        let shown = settle(&mut canvas, gpu, &scene, best, &woken);
        assert!(shown.difference(&gpu.draw(&scene, &best).unwrap().color.to_picture()).unwrap().max <= 1);
    }
}
