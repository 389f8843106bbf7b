//! What a frame does not wait for: its ray-traced panels, and its tables. It shows the best that there is so far, and is
//! drawn again when more comes.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use glam::Vec3;

use super::host::{Cores, Host};
use super::worker::{self, Craft, Part, Ticket, Worker};
use crate::cache::{Cache, Chore, Loan};
use crate::gl::Target;
use crate::ray::Tracer;
use crate::render::gpu::{Gpu, Hurry};
use crate::scene::World;
use crate::{Picture, RenderOptions, Result, Scene, Size, report};

/// A frame waits this long for a glimpse, so that in a drag the panels mostly move together.
const PATIENCE: Duration = Duration::from_millis(20);

pub struct Background {
    host: Rc<dyn Host>,
    /// One for each ray-traced panel of the last frame.
    panels: Vec<Truth>,
    baker: Option<Worker<Baking>>,
    /// While this holds, a frame that fails has only to wait.
    pub is_baking: bool,
    baked: Loan,
}

struct Truth {
    worker: Worker<Tracing>,
    asked: Option<(Scene, RenderOptions)>,
    picture: Result<Arc<Picture>>,
    is_final: bool,
}

impl Background {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self { host, panels: Vec::new(), baker: None, is_baking: false, baked: Loan::default() }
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
        gpu.device.library.take_in(std::mem::take(&mut self.baked).into());
        gpu.device.library.defer(true);
        let shaded = gpu.draw_with(scene, options, Some(Hurry { lend, sample }));
        self.panels.truncate(used);
        // One at a time: by its end, a slider may have moved on.
        if let Some(chore) = gpu.device.library.defer(false).filter(|_| !self.is_baking) {
            let baker = self.baker.take().map_or_else(|| Worker::start(&*self.host), Ok)?;
            self.baker.insert(baker).ask(chore);
            self.is_baking = true;
        }
        shaded
    }

    /// Tells whether anything has come.
    pub fn listen(&mut self) -> bool {
        let baked = self.baker.as_ref().and_then(|baker| baker.answers(Duration::ZERO).last());
        let has_table = baked.map(|heard| (self.baked, self.is_baking) = (heard.answer, false)).is_some();
        self.panels.iter_mut().map(|truth| truth.listen(Duration::ZERO)).fold(has_table, std::ops::BitOr::bitor)
    }

    /// What is being waited for, if anything.
    pub fn progress(&self) -> Option<String> {
        if self.is_baking {
            let job = report::latest().map(|job| format!("{}… {:.0}%", job.label.to_lowercase(), 100.0 * job.share));
            return Some(job.unwrap_or("making a table…".into()));
        }
        let percent = self.panels.iter().filter(|truth| !truth.is_final).map(|truth| truth.worker.percent()).min()?;
        Some(format!("ray tracing… {percent}%"))
    }
}

struct Baking(Cores);

impl Craft for Baking {
    type Job = Chore;
    type Answer = Loan;

    fn new(cores: Cores) -> Self {
        Self(cores)
    }

    async fn work(&mut self, chore: Chore, _: &Ticket, answer: impl Fn(Loan)) {
        answer(self.0.install(chore));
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
