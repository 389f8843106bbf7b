//! A task that draws what would hold the window up: coarse at once, and better for as long as it is wanted.

use std::future::poll_fn;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::task::Poll;
use std::thread::JoinHandle;
use std::time::Duration;

use glam::Vec3;

use super::host::{Cores, Host};
use crate::ray::Tracer;
use crate::{Picture, RenderOptions, Result, Size};

/// The longer side of the first picture. It is small enough to follow a drag.
const GLIMPSE: f32 = 200.0;

/// A glimpse, the whole picture with one sample, and then `best`.
pub fn stages(best: RenderOptions) -> Vec<RenderOptions> {
    let full = best.size.as_vec2();
    let small = (full * (GLIMPSE / full.max_element()).min(1.0)).ceil();
    let glimpse = RenderOptions { size: Size::new(small.x as u32, small.y as u32), ..best.samples(1) };
    let mut stages = vec![glimpse, best.samples(1), best];
    stages.dedup();
    stages
}

/// What a worker keeps to itself, and does.
pub trait Craft: 'static {
    type Job: Send;
    type Answer: Send;

    fn new(cores: Cores) -> Self;
    async fn work(&mut self, job: Self::Job, ticket: &Ticket, answer: impl Fn(Self::Answer));
}

/// What the window and the worker both know of one job.
#[derive(Default)]
pub struct Ticket {
    is_cancelled: AtomicBool,
    percent: AtomicU32,
}

impl Ticket {
    /// The glimpse is always finished, or a drag would show none.
    pub fn gives_up(&self, stage: usize) -> bool {
        stage > 0 && self.is_cancelled.load(Relaxed)
    }

    /// One of a job's `stages`, or a `part` of its picture, left unfinished if the job is given up.
    pub async fn trace(
        &self,
        cores: &Cores,
        tracer: &Tracer<'_>,
        size: Size,
        stages: &[RenderOptions],
        stage: usize,
        part: Part,
    ) -> Picture {
        let rays =
            |stages: &[RenderOptions]| stages.iter().map(|it| it.size.area() as f32 * it.samples as f32).sum::<f32>();
        let mut picture = Picture::filled(size, Vec3::ZERO);
        // Threads need many rows to share. With none, a frame may come between any two.
        let rows = if cores.0.is_some() { 128 } else { 1 };
        for (top, band) in (0..).step_by(rows).zip(picture.pixels.chunks_mut(rows * size.width as usize)) {
            let share = (part.index as f32 + top as f32 / size.height as f32) / part.count as f32;
            let done = rays(&stages[..stage]) + share * rays(&stages[stage..=stage]);
            self.percent.store((100.0 * done / rays(stages)) as u32, Relaxed);
            let gives_up = || self.gives_up(stage);
            cores.install(|| tracer.render_rows(size, stages[stage].samples, top, band, &|_| {}, &gives_up));
            if gives_up() {
                break;
            }
            give_way().await;
        }
        picture
    }
}

/// One of a picture's panels.
#[derive(Clone, Copy)]
pub struct Part {
    pub index: usize,
    pub count: usize,
}

async fn give_way() {
    let mut has_waited = false;
    let once = |context: &mut std::task::Context| {
        if std::mem::replace(&mut has_waited, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    };
    poll_fn(once).await;
}

/// The next answer, if it comes within `patience`.
pub fn receive<T>(answers: &mpsc::Receiver<T>, patience: Duration) -> Result<T, mpsc::TryRecvError> {
    // A browser has no clock for std to wait by.
    if patience.is_zero() { answers.try_recv() } else { answers.recv_timeout(patience).or_else(|_| answers.try_recv()) }
}

struct Order<J> {
    job: J,
    ticket: Arc<Ticket>,
}

pub struct Worker<C: Craft> {
    orders: Option<mpsc::Sender<Order<C::Job>>>,
    /// Wakes the task once it has run out of orders.
    bell: Arc<Mutex<Option<std::task::Waker>>>,
    answers: mpsc::Receiver<(C::Answer, Arc<Ticket>)>,
    ticket: Arc<Ticket>,
    thread: Option<JoinHandle<()>>,
}

pub struct Heard<A> {
    pub answer: A,
    /// False if its job has been given up.
    pub is_current: bool,
}

impl<C: Craft> Worker<C> {
    pub fn start(host: &dyn Host) -> Result<Self> {
        let ((orders, waiting), (tell, answers)) = (mpsc::channel::<Order<C::Job>>(), mpsc::channel());
        let (bell, wake) = (Arc::new(Mutex::new(None)), host.waker());
        let own_bell = bell.clone();
        let serve = async move |cores| {
            let mut craft = C::new(cores);
            let next = |context: &mut std::task::Context| {
                own_bell.lock().into_iter().for_each(|mut bell| *bell = Some(context.waker().clone()));
                match waiting.try_recv() {
                    Ok(first) => Poll::Ready(Some(waiting.try_iter().last().unwrap_or(first))),
                    Err(mpsc::TryRecvError::Empty) => Poll::Pending,
                    Err(mpsc::TryRecvError::Disconnected) => Poll::Ready(None),
                }
            };
            while let Some(Order { job, ticket }) = poll_fn(next).await {
                let answer = |answer| {
                    tell.send((answer, ticket.clone())).unwrap_or_default();
                    wake();
                };
                craft.work(job, &ticket, answer).await;
            }
        };
        let thread = host.spawn(Box::new(move |cores| Box::pin(async move { serve(cores).await })))?;
        Ok(Self { orders: Some(orders), bell, answers, ticket: Arc::default(), thread })
    }

    /// Gives up the last job for this one.
    pub fn ask(&mut self, job: C::Job) {
        self.stop();
        self.ticket = Arc::default();
        if let Some(orders) = &self.orders {
            orders.send(Order { job, ticket: self.ticket.clone() }).unwrap_or_default();
        }
        self.ring();
    }

    fn ring(&self) {
        self.bell.lock().into_iter().flat_map(|mut bell| bell.take()).for_each(std::task::Waker::wake);
    }

    pub fn stop(&self) {
        self.ticket.is_cancelled.store(true, Relaxed);
    }

    /// How much of the current job's tracing is done.
    pub fn percent(&self) -> u32 {
        self.ticket.percent.load(Relaxed)
    }

    /// The answers that have come, oldest first. It waits so long for each, until one is to the current job.
    pub fn answers(&self, mut patience: Duration) -> impl Iterator<Item = Heard<C::Answer>> {
        std::iter::from_fn(move || {
            let (answer, ticket) = receive(&self.answers, patience).ok()?;
            let is_current = !ticket.is_cancelled.load(Relaxed);
            if is_current {
                patience = Duration::ZERO;
            }
            Some(Heard { answer, is_current })
        })
    }
}

impl<C: Craft> Drop for Worker<C> {
    /// A GL driver must not be at work on another thread as the process ends.
    fn drop(&mut self) {
        self.stop();
        self.orders = None;
        self.ring();
        self.thread.take().map(JoinHandle::join);
    }
}
