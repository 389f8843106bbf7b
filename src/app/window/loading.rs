//! An action that may have to read files. It is rehearsed by a task, while the window goes on with the scene that it
//! has, and then all that it needs is at hand.

use std::future::poll_fn;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, TryRecvError};
use std::task::Poll;
use std::time::Duration;

use egui::{Align2, Frame, Id, ProgressBar, Ui, vec2};
use web_time::Instant;

use super::actions::Action;
use super::circle::Photo;
use super::host::Host;
use super::lesson::Lesson;
use super::{style, worker};
use crate::cache::{Cache, Loan};
use crate::files::shelf;
use crate::render::Source;
use crate::scene::World;
use crate::{Error, Picture, Result, Size, demos, report};

pub struct Loading {
    pub action: Action,
    /// What was asked for meanwhile, and makes sense only once it is done.
    pub afterwards: Vec<Action>,
    began: Instant,
    /// Whether the files have been read, and are being made ready.
    has_read: Arc<AtomicBool>,
    arrival: mpsc::Receiver<Loaded>,
}

pub enum Loaded {
    Library(Cache),
    /// With a file that was brought as a plain picture, if it is one.
    Refused(Error, Option<Picture>),
    /// A picture to compare with.
    Scan(Picture),
    Photo(Photo),
}

// SAFETY: a cache is not `Send` because it may hold `Rc`s and GL objects. `rehearse` makes this one from a loan, which is
// `Send`, and with no context. It returns it with no copy of anything that it has made left behind.
unsafe impl Send for Loaded {}

fn rehearse(mut lesson: Lesson, action: &Action, library: Cache, has_read: &AtomicBool) -> Result<Cache> {
    let old = lesson.scene.environment.clone();
    match action {
        Action::Bring(path) => lesson.bring(path, &library)?,
        Action::Demo(index) => lesson.open_demo(*index, &library)?,
        Action::Visit(visit) => lesson = Lesson::open(visit.scene.clone(), visit.changes.clone(), &library)?,
        Action::Edit(edit) => lesson.change(&library, |scene| edit.apply(scene))?,
        Action::PlaceBall(path, circle) => lesson.place_ball(path, *circle, &library)?,
        Action::Clear(what) => lesson.clear(*what, &library)?,
        // A model's first ray builds its tree of boxes.
        Action::Probe(..) => {
            World::new(&lesson.scene, 0.0, &library)?.bodies.iter().for_each(|body| body.geometry.prepare_for_rays());
        }
        _ => lesson.reset(&library)?,
    }
    has_read.store(true, Relaxed);
    if lesson.scene.environment != old || matches!(action, Action::Bring(_)) {
        Source::preload(&lesson.scene.tiles(Size::square(256))?, 0.0, &library)?;
    }
    Ok(library)
}

impl Loading {
    /// With `wants_scan`, a picture that is brought is one to compare with. If this is dropped, the task runs to its end
    /// and what it has read is thrown away.
    pub fn start(host: &dyn Host, lesson: Lesson, action: Action, loan: Loan, wants_scan: bool) -> Result<Self> {
        let ((deliver, arrival), wake) = (mpsc::channel(), host.waker());
        let loading = Self { action, afterwards: Vec::new(), began: Instant::now(), has_read: Arc::default(), arrival };
        let (action, has_read) = (loading.action.clone(), loading.has_read.clone());
        let attempt = move || {
            if let Action::Photo(path, given) = &action {
                return Photo::open(path, *given).map_or_else(|refusal| Loaded::Refused(refusal, None), Loaded::Photo);
            }
            let picture = || if let Action::Bring(path) = &action { Picture::open(path).ok() } else { None };
            wants_scan.then(picture).flatten().map(Loaded::Scan).unwrap_or_else(|| {
                let library = rehearse(lesson.clone(), &action, loan.clone().into(), &has_read);
                library.map_or_else(|refusal| Loaded::Refused(refusal, picture()), Loaded::Library)
            })
        };
        host.spawn(Box::new(move |cores| {
            Box::pin(async move {
                let mut loaded = cores.install(&attempt);
                while matches!(loaded, Loaded::Refused(..)) && shelf::is_waiting() {
                    // The shell polls every task when something has been fetched.
                    poll_fn(|_| if shelf::is_waiting() { Poll::Pending } else { Poll::Ready(()) }).await;
                    loaded = cores.install(&attempt);
                }
                deliver.send(loaded).ok();
                wake();
            })
        }))?;
        Ok(loading)
    }

    fn name(&self) -> String {
        match &self.action {
            Action::Bring(path) | Action::Photo(path, _) | Action::PlaceBall(path, _) => {
                path.file_name().unwrap_or_default().to_string_lossy().into()
            }
            Action::Demo(index) => demos()[*index].name().into(),
            Action::Visit(visit) => visit.scene.to_string_lossy().into(),
            Action::Probe(..) => "the probe".into(),
            _ => "the scene".into(),
        }
    }

    pub fn receive(&self, patience: Duration) -> Option<Loaded> {
        match worker::receive(&self.arrival, patience) {
            Ok(loaded) => Some(loaded),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => {
                Some(Loaded::Refused(Error::file(self.name(), "reading it failed"), None))
            }
        }
    }

    /// Tells whether the user has cancelled it. Reading is the bar's first half, and making ready its second.
    pub fn show(&self, ui: &Ui, over: egui::Rect) -> bool {
        ui.ctx().request_repaint_after(style::PROGRESS);
        if self.began.elapsed() < style::PROGRESS {
            return false;
        }
        let (before, step) = match self.has_read.load(Relaxed) {
            true => (0.5, "making it ready"),
            false if shelf::is_waiting() => (0.0, "fetching"),
            false => (0.0, "reading"),
        };
        let (step, share) = report::latest().map_or((step.into(), 0.0), |job| (job.label.to_lowercase(), job.share));
        let contents = |ui: &mut Ui| {
            ui.set_width((over.width() - 50.0).clamp(120.0, 320.0));
            ui.add(egui::Label::new(format!("Opening {}", self.name())).truncate());
            ui.add(ProgressBar::new(before + 0.5 * share).desired_height(8.0));
            let row = ui.horizontal(|ui| {
                let cancels = ui.button("Cancel").clicked();
                ui.weak(format!("{step}, {} s", self.began.elapsed().as_secs()));
                cancels
            });
            row.inner
        };
        let area = egui::Area::new(Id::unique("loading")).pivot(Align2::CENTER_TOP).constrain(false);
        let area = area.fixed_pos(over.center_top() + vec2(0.0, 44.0));
        area.show(ui.ctx(), |ui| Frame::popup(ui.style()).inner_margin(10.0).show(ui, contents).inner).inner
    }
}
