//! Ray-traced panels. The frame shows the best picture so far, and is drawn again when a better one comes.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use glam::Vec3;

use super::host::{Cores, Host};
use super::worker::{self, Craft, Part, Ticket, Worker};
use crate::cache::Cache;
use crate::gl::Target;
use crate::ray::Tracer;
use crate::render::gpu::{Gpu, Hurry};
use crate::scene::World;
use crate::{Picture, RenderOptions, Result, Scene, Size};

/// A frame waits this long for a glimpse, so that in a drag the panels mostly move together.
const PATIENCE: Duration = Duration::from_millis(20);

/// One for each ray-traced panel of the last frame.
pub struct Truths {
    host: Rc<dyn Host>,
    panels: Vec<Truth>,
}

struct Truth {
    worker: Worker<Tracing>,
    asked: Option<(Scene, RenderOptions)>,
    picture: Result<Arc<Picture>>,
    is_final: bool,
}

impl Truths {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self { host, panels: Vec::new() }
    }

    /// Draws one sample of a frame. However coarse that is, its ray-traced panels work towards `best`.
    pub fn draw(
        &mut self,
        gpu: &mut Gpu,
        scene: &Scene,
        options: &RenderOptions,
        sample: u32,
        best: RenderOptions,
    ) -> Result<Rc<Target>> {
        let (tiles, mut used) = (scene.tiles(best.size)?, 0);
        let lend = &mut |panel: usize, world: &Arc<World>| {
            if used == self.panels.len() {
                let (worker, picture) = (Worker::start(&*self.host)?, Picture::filled(Size::square(1), Vec3::ZERO));
                self.panels.push(Truth { worker, asked: None, picture: Ok(Arc::new(picture)), is_final: false });
            }
            let (truth, best) = (&mut self.panels[used], RenderOptions { size: tiles[panel].rect.size, ..best });
            used += 1;
            let wanted = Some((world.scene.clone(), best.time(world.moment())));
            if truth.asked != wanted {
                (truth.asked, truth.is_final) = (wanted, false);
                truth.worker.ask((world.clone(), best));
                truth.listen(self.host.patience(PATIENCE));
            }
            truth.picture.clone()
        };
        let shaded = gpu.draw_with(scene, options, Some(Hurry { lend, sample }));
        self.panels.truncate(used);
        shaded
    }

    /// Tells whether a better picture has come.
    pub fn listen(&mut self) -> bool {
        self.panels.iter_mut().map(|truth| truth.listen(Duration::ZERO)).fold(false, std::ops::BitOr::bitor)
    }

    /// None once all are finished.
    pub fn percent(&self) -> Option<u32> {
        self.panels.iter().filter(|truth| !truth.is_final).map(|truth| truth.worker.percent()).min()
    }
}

impl Truth {
    fn listen(&mut self, patience: Duration) -> bool {
        let Some(heard) = self.worker.answers(patience).last() else { return false };
        (self.picture, self.is_final) = (heard.answer.picture, heard.is_current && heard.answer.is_last);
        true
    }
}

struct Tracing {
    cores: Cores,
    library: Cache,
}

struct Traced {
    picture: Result<Arc<Picture>>,
    is_last: bool,
}

impl Craft for Tracing {
    type Job = (Arc<World>, RenderOptions);
    type Answer = Traced;

    fn new(cores: Cores) -> Self {
        Self { cores, library: Cache::default() }
    }

    async fn work(&mut self, (world, best): Self::Job, ticket: &Ticket, answer: impl Fn(Traced)) {
        self.library.sweep(3);
        let tracer = match Tracer::new(&world, None, &self.library) {
            Ok(tracer) => tracer,
            Err(refusal) => return answer(Traced { picture: Err(refusal), is_last: true }),
        };
        let stages = worker::stages(best);
        for (stage, options) in stages.iter().enumerate() {
            let picture =
                ticket.trace(&self.cores, &tracer, options.size, &stages, stage, Part { index: 0, count: 1 }).await;
            if ticket.gives_up(stage) {
                return;
            }
            answer(Traced { picture: Ok(Arc::new(picture)), is_last: *options == best });
        }
    }
}
