//! The picture to compare with, drawn by a worker.

use std::time::Duration;

use glam::Vec3;

use super::host::Cores;
use super::image::Texels;
use super::worker::{self, Craft, Heard, Part, Ticket, Worker};
use crate::cache::{Cache, Loan};
use crate::ray::Tracer;
use crate::scene::World;
use crate::teach::compare;
use crate::{Difference, Picture, RenderOptions, Renderer, RendererKind, Result, Scene, Size};

pub struct Job {
    pub kind: RendererKind,
    pub scene: Scene,
    pub options: RenderOptions,
    /// Our own picture, not yet developed.
    pub ours: Picture,
    /// Whether ours is at its best. Until it is, a glimpse will do.
    pub is_final: bool,
}

pub struct Testimony {
    pub picture: Texels,
    pub heat_map: Texels,
    /// Only for the finished picture.
    pub difference: Option<Difference>,
}

pub type Witness = Worker<Witnessing>;

impl Witness {
    /// The newest answer from that renderer. An earlier job's picture is better than none, but its figures are not.
    pub fn hear(&self, kind: RendererKind) -> Option<Result<Testimony>> {
        let Heard { answer, is_current } =
            self.answers(Duration::ZERO).filter(|heard| heard.answer.0 == kind).last()?;
        Some(answer.1.map(|said| Testimony { difference: said.difference.filter(|_| is_current), ..said }))
    }
}

pub struct Witnessing {
    cores: Cores,
    library: Cache,
    fixed: Option<Renderer>,
}

impl Craft for Witnessing {
    /// With the files that the window has read for it.
    type Job = (Job, Loan);
    type Answer = (RendererKind, Result<Testimony>);

    fn new(cores: Cores) -> Self {
        Self { cores, library: Cache::default(), fixed: None }
    }

    async fn work(&mut self, (mut job, loan): Self::Job, ticket: &Ticket, tell: impl Fn(Self::Answer)) {
        self.library.take_in(loan.into());
        let answer = |testimony| tell((job.kind, testimony));
        let stages = worker::stages(job.options);
        job.ours.pixels.iter_mut().for_each(|pixel| *pixel = job.scene.output.develop(*pixel));
        for (stage, options) in stages.iter().enumerate().take(if job.is_final { stages.len() } else { 1 }) {
            if ticket.gives_up(stage) {
                return;
            }
            match self.draw(&job, &stages, stage, ticket).await {
                Err(refusal) => return answer(Err(refusal)),
                Ok(_) if ticket.gives_up(stage) => return,
                Ok(theirs) => answer(Ok(self.cores.install(|| {
                    let ours = resampled(&job.ours, options.size);
                    let difference = (job.is_final && *options == job.options).then(|| ours.difference(&theirs).ok());
                    let heat_map = Texels::of(&compare::heat_map(&ours, &theirs));
                    Testimony { picture: Texels::of(&theirs), heat_map, difference: difference.flatten() }
                }))),
            }
        }
    }
}

impl Witnessing {
    async fn draw(&mut self, job: &Job, stages: &[RenderOptions], stage: usize, ticket: &Ticket) -> Result<Picture> {
        let options = &stages[stage];
        if job.kind != RendererKind::Ray {
            let renderer = self.fixed.take().map_or_else(|| Renderer::new(job.kind), Ok)?;
            return self.fixed.insert(renderer).render(&job.scene, options);
        }
        let mut picture = Picture::filled(options.size, Vec3::ZERO);
        let tiles = job.scene.tiles(options.size)?;
        for (index, tile) in tiles.iter().enumerate() {
            let world = World::new(&tile.scene, options.time, &self.library)?;
            let tracer = Tracer::new(&world, None, &self.library)?;
            let part = Part { index, count: tiles.len() };
            let traced = ticket.trace(&self.cores, &tracer, tile.rect.size, stages, stage, part).await;
            picture.paste(&traced, tile.rect.left, tile.rect.top);
        }
        self.library.sweep(3);
        picture.pixels.iter_mut().for_each(|pixel| *pixel = job.scene.output.develop(*pixel));
        Ok(picture)
    }
}

/// By the nearest pixel: a rough picture is of single points, and beside an average every edge would seem wrong.
fn resampled(picture: &Picture, size: Size) -> Picture {
    let nearest = |at: u32, of: u32, among: u32| (2 * at + 1) * among / (2 * of);
    let from = picture.size();
    Picture::paint(size, |x, y| picture.at(nearest(x, size.width, from.width), nearest(y, size.height, from.height)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::window::desktop::Desktop;

    #[test]
    fn a_huge_job_gives_way_and_the_figures_are_those_of_compare() {
        let mut scene = Scene::open("two-boundaries").unwrap();
        scene.output.annotations = false;
        scene.output.exposure = -1.0;
        scene.set_environment("directions").unwrap();
        let options = RenderOptions::new(Size::new(96, 40)).samples(2);
        let ours = Picture::filled(options.size, Vec3::splat(0.4));
        let (host, woken) = Desktop::with_no_window();
        let mut witness = Witness::start(&*host).unwrap();
        let job = |options| {
            let job =
                Job { kind: RendererKind::Ray, scene: scene.clone(), options, ours: ours.clone(), is_final: true };
            (job, Loan::default())
        };
        let wait = || woken.recv_timeout(Duration::from_secs(120)).unwrap();

        // After its two rough stages, this one would take hours.
        witness.ask(job(RenderOptions::new(Size::new(600, 300)).samples(65_536)));
        (0..2).for_each(|_| wait());
        witness.ask(job(options));
        let figures = std::iter::repeat_with(wait).find_map(|()| witness.hear(RendererKind::Ray)?.unwrap().difference);

        let truth = Renderer::new(RendererKind::Ray).unwrap().render(&scene, &options).unwrap();
        assert_eq!(figures, Picture::filled(options.size, Vec3::splat(0.2)).difference(&truth).ok());
    }
}
