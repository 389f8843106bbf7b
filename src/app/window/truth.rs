//! A ray-traced panel. The frame shows the best picture so far, and is drawn again when a better one comes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use glam::Vec3;
use rayon::ThreadPool;

use super::Waker;
use super::worker::{self, Craft, Worker};
use crate::cache::Cache;
use crate::ray::Tracer;
use crate::scene::World;
use crate::{Picture, RenderOptions, Result, Scene, Size};

/// A frame waits this long for a glimpse, so that in a drag the panels mostly move together.
const PATIENCE: Duration = Duration::from_millis(20);

pub struct Truth {
    worker: Worker<Tracing>,
    asked: Option<(Scene, RenderOptions)>,
    picture: Result<Arc<Picture>>,
    pub is_final: bool,
}

impl Truth {
    pub fn start(wake: Waker) -> Result<Self> {
        let picture = Ok(Arc::new(Picture::filled(Size::square(1), Vec3::ZERO)));
        Ok(Self { worker: Worker::start(wake)?, asked: None, picture, is_final: false })
    }

    /// What there is so far of the picture that `best` describes.
    pub fn picture(&mut self, world: &Arc<World>, best: RenderOptions) -> Result<Arc<Picture>> {
        let wanted = Some((world.scene.clone(), best.time(world.moment())));
        if self.asked != wanted {
            (self.asked, self.is_final) = (wanted, false);
            self.worker.ask((world.clone(), best));
            self.listen(PATIENCE);
        }
        self.picture.clone()
    }

    /// Tells whether a better picture has come.
    pub fn listen(&mut self, patience: Duration) -> bool {
        let Some(heard) = self.worker.answers(patience).last() else { return false };
        (self.picture, self.is_final) = (heard.answer.picture, heard.is_current && heard.answer.is_last);
        true
    }
}

struct Tracing {
    pool: ThreadPool,
    library: Cache,
}

struct Traced {
    picture: Result<Arc<Picture>>,
    is_last: bool,
}

impl Craft for Tracing {
    type Job = (Arc<World>, RenderOptions);
    type Answer = Traced;

    fn new(pool: ThreadPool) -> Self {
        Self { pool, library: Cache::default() }
    }

    fn work(&mut self, (world, best): Self::Job, cancel: &AtomicBool, answer: impl Fn(Traced)) {
        self.library.sweep(3);
        let tracer = match Tracer::new(&world, None, &self.library) {
            Ok(tracer) => tracer,
            Err(refusal) => return answer(Traced { picture: Err(refusal), is_last: true }),
        };
        for (stage, options) in worker::stages(best).into_iter().enumerate() {
            // The glimpse is always finished, or a drag would show none.
            let gives_up = || stage > 0 && cancel.load(Relaxed);
            let picture = self.pool.install(|| {
                let mut picture = Picture::filled(options.size, Vec3::ZERO);
                tracer.render_rows(options.size, options.samples, 0, &mut picture.pixels, &|_| {}, &gives_up);
                picture
            });
            if gives_up() {
                return;
            }
            answer(Traced { picture: Ok(Arc::new(picture)), is_last: options == best });
        }
    }
}
