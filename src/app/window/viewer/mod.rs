//! All that is on show, and one frame of it. It holds the panels, and none of them knows of it.

mod act;
mod layout;
mod phone;
mod picture;
mod rehearsal;
mod status;
mod toolbar;
mod work;

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use egui::Ui;

use crate::app::window::actions::{self, Action, Tab};
use crate::app::window::canvas::{Canvas, Motion};
use crate::app::window::circle::Circle;
use crate::app::window::code::Code;
use crate::app::window::comparison::Comparison;
use crate::app::window::course::Course;
use crate::app::window::host::{Host, Watch};
use crate::app::window::image::Layer;
use crate::app::window::lesson::Lesson;
use crate::app::window::loading::Loading;
use crate::app::window::messages::Messages;
use crate::app::window::pinned::Pinned;
use crate::app::window::practice::Practice;
use crate::app::window::prompt::Prompt;
use crate::app::window::question::{Question, Reply};
use crate::app::window::stage::Stage;
use crate::app::window::stepper::Stepper;
use crate::app::window::style;
use crate::cache::Cache;
use crate::gl::Gl;
use crate::render::gpu::Gpu;
use crate::scene::Rect;
use crate::{Error, Result, report};

/// What the command line has settled, with the files that have been loaded to check it.
pub struct Start {
    pub lesson: Lesson,
    pub library: Cache,
    pub samples: u32,
    pub glsl: Option<PathBuf>,
}

pub struct Viewer {
    pub lesson: Lesson,
    pub tab: Tab,
    pub canvas: Canvas,
    pub comparison: Comparison,
    pub stepper: Stepper,
    pub pinned: Option<Pinned>,
    pub code: Code,
    /// A file that is being read, and a change of scene that is.
    pub loading: Option<Loading>,
    pub changing: Option<Loading>,
    circle: Option<Circle>,
    /// The last picture that was brought, if no map was found in it.
    unread_photo: Option<PathBuf>,
    /// Read when it is first opened.
    course: Option<Course>,
    pub practice: Practice,
    store: work::Store,
    pub messages: Messages,
    pub samples: u32,
    /// The demo that the list was last scrolled to.
    pub listed: Option<usize>,
    prompt: Option<Prompt>,
    question: Option<Question>,
    /// Whether the work that is about to be saved is the last thing to do.
    quits_after_saving: bool,
    shows_code: bool,
    shows_course: bool,
    shows_panels: bool,
    /// On a phone, which has room for one thing under the picture: whether that is the caption.
    shows_caption: bool,
    /// The picture alone, for a slide.
    pub is_bare: bool,
    shows_help: bool,
    text_size: f32,
    /// Whether it was a tab, and not the user, that stopped the clock.
    tab_paused: bool,

    glsl: Option<PathBuf>,
    shader_watch: Option<Watch>,
    scene_watch: Option<Watch>,
    /// Why the scene file, as last saved, cannot be shown.
    scene_fault: Option<Error>,
    pub host: Rc<dyn Host>,

    /// From the shell.
    pub asked: Vec<Action>,
    /// For the shell: the pictures under the panels, and what it is to do.
    pub layers: Vec<Layer>,
    pub screenshot: Option<(PathBuf, Rect)>,
    pub toggles_fullscreen: bool,
    pub quits: bool,
    wants_screenshot: Option<PathBuf>,
    pub gpu: Gpu,
}

impl Viewer {
    pub fn new(gl: Rc<Gl>, Start { lesson, library, samples, glsl }: Start, host: Rc<dyn Host>) -> Result<Self> {
        let (mut gpu, mut messages, mut shader_watch) = (Gpu::new(gl), Messages::default(), None);
        gpu.device.library = library;
        gpu.use_shaders(glsl.clone())?;
        if let Some(folder) = &glsl {
            messages.check(host.watch(folder).map(|watch| shader_watch = Some(watch)));
        }
        let mut viewer = Self {
            lesson,
            tab: Tab::Scene,
            canvas: Canvas::new(host.clone()),
            comparison: Comparison::new(host.clone()),
            stepper: Stepper::default(),
            pinned: None,
            code: Code::default(),
            loading: None,
            changing: None,
            circle: None,
            unread_photo: None,
            course: None,
            practice: Practice::default(),
            store: work::Store::default(),
            messages,
            samples,
            listed: None,
            prompt: None,
            question: None,
            quits_after_saving: false,
            shows_code: false,
            shows_course: false,
            shows_panels: true,
            shows_caption: false,
            is_bare: false,
            shows_help: false,
            text_size: 1.0,
            tab_paused: false,
            glsl,
            shader_watch,
            scene_watch: None,
            scene_fault: None,
            host,
            asked: Vec::new(),
            layers: Vec::new(),
            screenshot: None,
            toggles_fullscreen: false,
            quits: false,
            wants_screenshot: None,
            gpu,
        };
        viewer.begin_lesson();
        Ok(viewer)
    }

    /// One frame: the input is acted on first, so that the panels and the picture both show its result.
    pub fn show(&mut self, ui: &mut Ui) {
        self.reload(ui);
        self.receive(ui, Duration::ZERO);
        let dropped = ui.input_mut(|input| std::mem::take(&mut input.raw.dropped_files));
        let mut actions: Vec<Action> = dropped.iter().map(|file| Action::Bring(file.path().into())).collect();
        actions.append(&mut self.asked);
        if !self.is_bare && self.prompt.is_none() && self.question.is_none() && !egui::Popup::is_any_open(ui.ctx()) {
            actions.extend(actions::from_keys(ui));
        }
        actions.drain(..).for_each(|action| self.act(ui, action));
        if self.practice.open().is_none() && self.wants_screenshot.is_none() && self.lesson.tick() {
            ui.ctx().request_repaint();
        }
        if self.shows_panels && !self.is_bare {
            self.panels(ui, &mut actions);
        }
        actions.into_iter().for_each(|action| self.act(ui, action));

        self.work_on_code(ui);

        let mut stage = Stage::new(ui, ui.available_rect_before_wrap());
        if let Some(aspect) =
            self.comparison.aspect().filter(|_| self.tab == Tab::Compare && self.practice.open().is_none())
        {
            stage = stage.with_aspect(aspect);
        }
        self.stage(ui, &stage, if ui.input(|input| input.pointer.any_down()) { Motion::Held } else { Motion::Still });
        if let Some(path) = self.is_settled().then(|| self.wants_screenshot.take()).flatten() {
            return self.screenshot = Some((path, stage.pixels));
        }
        if let Some(words) =
            self.canvas.background.progress().filter(|_| self.tab != Tab::Compare && self.practice.open().is_none())
        {
            let at = stage.rect.right_bottom() - egui::vec2(10.0, 10.0);
            style::plate(&ui.painter_at(stage.rect), at, egui::Align2::RIGHT_BOTTOM, &words, style::TEXT);
            ui.ctx().request_repaint_after(style::PROGRESS);
        }
        if self.is_bare {
            report::take_notes();
        }
        let drawing = if self.tab == Tab::Passes { &self.stepper.fault } else { &self.canvas.fault };
        self.messages.show(
            ui,
            stage.rect,
            [&self.scene_fault, drawing, &self.comparison.refusal]
                .into_iter()
                .flatten()
                .filter(|_| self.practice.open().is_none()),
        );
        let waiting = if self.loading.is_some() { &mut self.loading } else { &mut self.changing };
        if waiting.take_if(|loading| loading.show(ui, stage.rect)).is_some() {
            ui.ctx().request_repaint();
        }
        if self.shows_help && self.prompt.is_none() {
            actions::help(ui, stage.rect, self.host.page().is_none());
        }
        if let Some(answer) = self.prompt.as_mut().and_then(|prompt| prompt.show(ui, stage.rect, &*self.host)) {
            self.answer(ui, answer);
        }
        if let Some(reply) = self.question.as_ref().and_then(|question| question.show(ui)) {
            self.question = None;
            ui.ctx().request_repaint();
            if let Reply::Chosen(action) = reply {
                self.act(ui, action);
            }
        }
    }

    /// Compiles what has been typed, and takes a step of any marking.
    fn work_on_code(&mut self, ui: &Ui) {
        let updated = self.code.update(&mut self.gpu, &self.lesson, self.shows_code && self.practice.open().is_none());
        if !matches!(updated, Ok(false)) {
            self.redraw();
        }
        // Work that has been kept is marked again only once its marks can be seen.
        let shows_marks = self.shows_course || self.practice.open().is_some();
        let marked = if shows_marks { self.practice.mark(&self.gpu.device) } else { Ok(false) };
        if self.code.take_news() || !matches!(marked, Ok(false)) {
            ui.ctx().request_repaint();
        }
        self.messages.check(updated.and(marked).map(drop));
    }

    /// Has the picture drawn again, though the scene is the same.
    fn redraw(&mut self) {
        self.canvas.invalidate();
        self.stepper.invalidate();
    }

    /// The tabs that study one frame stop the clock while they are open.
    pub fn open_tab(&mut self, tab: Tab) {
        let old = std::mem::replace(&mut self.tab, tab);
        if tab != old && [tab, old].iter().any(|tab| matches!(tab, Tab::Compare | Tab::Passes)) {
            self.comparison.forget();
            self.canvas.invalidate();
        }
        // Other tabs draw frames of their own, whose textures are not those that it has listed.
        self.stepper.invalidate();
        if tab == Tab::Scene {
            self.lesson.paused &= !std::mem::take(&mut self.tab_paused);
        } else if !self.lesson.paused {
            (self.lesson.paused, self.tab_paused) = (true, true);
        }
    }

    fn begin_lesson(&mut self) {
        self.practice.leave();
        (self.pinned, self.scene_fault, self.scene_watch, self.canvas.image) = (None, None, None, None);
        self.comparison.forget();
        self.canvas.invalidate();
        self.stepper.rewind();
        self.open_tab(self.tab);
        let watch = self.lesson.file().map(|file| self.host.watch(file)).transpose();
        self.messages.check(watch.map(|watch| self.scene_watch = watch));
    }

    fn reload(&mut self, ui: &Ui) {
        if self.scene_watch.as_ref().is_some_and(|watch| watch(ui.ctx())) {
            self.scene_fault = self.lesson.reload(&self.gpu.device.library).err();
        }
        if self.shader_watch.as_ref().is_some_and(|watch| watch(ui.ctx())) {
            self.messages.check(self.gpu.use_shaders(self.glsl.clone()));
            self.code.start_afresh();
            self.redraw();
        }
    }
}
