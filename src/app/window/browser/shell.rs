//! One frame of the page: opening the view that its address names, showing it, and opening it again after a lost context.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use egui::OutputCommand;
use serde::Serialize;
use wasm_bindgen::JsCast;
use web_sys::{HtmlCanvasElement, WebGl2RenderingContext};

use super::input::Input;
use super::{Browser, MAIL, exchange, tasks};
use crate::app::scene_args::usual_samples;
use crate::app::window::actions::{Action, Tab};
use crate::app::window::address::Address;
use crate::app::window::lesson::Lesson;
use crate::app::window::screen::Screen;
use crate::app::window::style;
use crate::app::window::viewer::{Start, Viewer};
use crate::cache::Cache;
use crate::files::shelf;
use crate::gl::Gl;
use crate::teach::exercise;
use crate::{Error, RendererKind, Result};

type Work = BTreeMap<PathBuf, String>;

pub struct Shell {
    web: WebGl2RenderingContext,
    host: Rc<Browser>,
    has_fingers: bool,
    /// What is opened, at first and after a loss. The lesson has the user's files, which an address cannot hold.
    address: Result<Address>,
    lesson: Option<Lesson>,
    library: Cache,
    work: Work,
    losses: u32,
    open: Option<Open>,
}

struct Open {
    viewer: Viewer,
    context: egui::Context,
    screen: Screen,
    /// Whether a finished picture has been shown, or a moving one.
    has_drawn: bool,
}

/// What the page is to do. web/page.js reads it.
#[derive(Serialize, Default)]
pub struct Output {
    state: State,
    /// Why nothing can be shown.
    refusal: Option<String>,
    /// Whether the picture or a mark is still being worked on.
    busy: bool,
    /// What is on show, for those who cannot see the canvas.
    description: String,
    title: String,
    query: Option<String>,
    /// Until the next frame, in milliseconds.
    wait: Option<f64>,
    cursor: String,
    /// The text field that has the keys: left, top, right and bottom.
    typing: Option<[f32; 4]>,
    copy: Option<String>,
    visit: Option<String>,
    picker: bool,
    fetch: BTreeSet<String>,
    /// The files of work that have changed. Null is for one that has gone.
    keep: BTreeMap<PathBuf, Option<String>>,
}

#[derive(Serialize, Default)]
#[serde(rename_all = "lowercase")]
enum State {
    #[default]
    Loading,
    Drawn,
    Failed,
}

impl Shell {
    pub fn new(web: WebGl2RenderingContext, host: Browser, query: &str, work: Work, has_fingers: bool) -> Self {
        let (address, host, library) = (Address::parse(query), Rc::new(host), Cache::default());
        Self { web, host, has_fingers, address, lesson: None, library, work, losses: 0, open: None }
    }

    pub fn frame(&mut self, input: Input) -> Output {
        if std::mem::replace(&mut self.losses, input.losses) != input.losses || self.web.is_context_lost() {
            self.close();
        }
        if self.open.is_none() && !self.web.is_context_lost() {
            match self.open() {
                Ok(open) => self.open = Some(open),
                Err(_) if shelf::is_waiting() || self.web.is_context_lost() => {}
                Err(error) => {
                    let refusal = Some(input.failures.first().cloned().unwrap_or(error.to_string()));
                    return Output { state: State::Failed, refusal, ..Output::default() };
                }
            }
        }
        let output = self.show(&input).unwrap_or_default();
        Output { fetch: shelf::with(|shelf| shelf.wanted.clone()).unwrap_or_default(), ..output }
    }

    fn open(&mut self) -> Result<Open> {
        let address = self.address.clone()?;
        let from_address = || Lesson::open(address.demo.into(), address.changes(), &self.library);
        let mut lesson = self.lesson.clone().map_or_else(from_address, Ok)?;
        lesson.paused |= address.time.is_some();
        let gl = Gl::in_browser(self.web.clone());
        let for_egui = glow::Context::from_webgl2_context(self.web.clone());
        let screen = Screen::new(gl.clone(), for_egui).map_err(|error| Error::Gl(error.to_string()))?;
        let samples = address.samples.unwrap_or(usual_samples(RendererKind::Gl));
        let start = Start { lesson, library: std::mem::take(&mut self.library), samples, glsl: None };
        let mut viewer = Viewer::new(gl, start, self.host.clone())?;
        viewer.is_bare = address.is_bare;
        if !address.is_bare {
            viewer.restore_work(self.work.clone());
            viewer.open_tab(address.tab);
            viewer.asked.extend(address.exercise.as_deref().map(exercise::find).transpose()?.map(Action::Exercise));
        }
        let context = style::context();
        // A press and its release may be frames apart, however quick the hand.
        context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
        if self.has_fingers {
            context.all_styles_mut(|style| {
                (style.spacing.interact_size.y, style.spacing.button_padding) = (32.0, egui::vec2(10.0, 7.5))
            });
        }
        Ok(Open { viewer, context, screen, has_drawn: false })
    }

    /// Lets go of all that was in the lost context.
    fn close(&mut self) {
        if let Some(Open { viewer, .. }) = self.open.take() {
            (self.address, self.lesson) = (Ok(viewer.address().0), Some(viewer.lesson.clone()));
            self.library = viewer.gpu.device.library.lend().into();
        }
    }

    fn show(&mut self, input: &Input) -> Option<Output> {
        let Open { viewer, context, screen, has_drawn } = self.open.as_mut()?;
        if input.has_press() {
            shelf::with(|shelf| shelf.failed.clear());
        }
        for failure in &input.failures {
            viewer.messages.check(Err(Error::Invalid(failure.clone())));
        }
        viewer.messages.check(exchange::chief(&input.brought).map(|path| viewer.asked.extend(path.map(Action::Bring))));
        let raw = egui::RawInput {
            max_texture_side: Some(screen.largest_texture()),
            ..input.for_egui(context.zoom_factor())
        };
        let mut full = context.run_ui(raw, |ui| viewer.show(ui));
        let keep = if viewer.is_bare { BTreeMap::new() } else { changes(&mut self.work, viewer.work_to_keep()) };
        if self.web.is_context_lost() {
            full.textures_delta.clear();
            return Some(Output { keep, ..Output::default() });
        }

        let (canvas, size) = (self.web.canvas()?.unchecked_into::<HtmlCanvasElement>(), input.size());
        let resizes = (canvas.width(), canvas.height()) != (size.width, size.height);
        if resizes {
            // This blanks it, so it is left until there is something to paint.
            canvas.set_width(size.width);
            canvas.set_height(size.height);
        }
        if screen.take(context, &mut full, viewer) || resizes {
            screen.paint(context, viewer, size);
        }

        let is_loading = viewer.is_loading() || shelf::is_waiting();
        let is_playing = viewer.lesson.moves() && !viewer.lesson.paused && viewer.canvas.image.is_some();
        *has_drawn |= !is_loading && (viewer.is_settled() || is_playing);
        let wait = full.viewport_output.values().map(|viewport| viewport.repaint_delay).min();
        let wait = if tasks::wants_frame() { Some(Duration::ZERO) } else { wait.filter(|wait| wait.as_secs() < 3600) };
        let mut output = Output {
            state: match viewer.canvas.fault {
                _ if is_loading || !*has_drawn => State::Loading,
                Some(_) if viewer.practice.open().is_none() => State::Failed,
                _ => State::Drawn,
            },
            busy: is_loading || !viewer.is_settled() || viewer.tab == Tab::Compare && viewer.comparison.is_refining(),
            description: viewer.description(),
            title: viewer.title(),
            // Working the address out takes a while, so it waits for the hand.
            query: (!context.input(|input| input.pointer.any_down())).then(|| viewer.address().0.to_string()),
            wait: wait.map(|wait| 1e3 * wait.as_secs_f64()),
            cursor: format!("{:?}", full.platform_output.cursor_icon),
            typing: full
                .platform_output
                .ime
                .map(|ime| ime.rect * context.zoom_factor())
                .map(|at| [at.min.x, at.min.y, at.max.x, at.max.y]),
            picker: MAIL.with_borrow_mut(|mail| std::mem::take(&mut mail.opens_picker)),
            keep,
            ..Output::default()
        };
        for command in full.platform_output.commands {
            match command {
                OutputCommand::CopyText(text) => output.copy = Some(text),
                OutputCommand::OpenUrl(open) => output.visit = Some(open.url),
                _ => {}
            }
        }
        Some(output)
    }
}

/// File by file, so that two tabs do not undo each other's work.
fn changes(kept: &mut Work, now: Work) -> BTreeMap<PathBuf, Option<String>> {
    let changed = kept.keys().chain(now.keys()).filter(|&path| kept.get(path) != now.get(path));
    let changed = changed.map(|path| (path.clone(), now.get(path).cloned())).collect();
    *kept = now;
    changed
}
