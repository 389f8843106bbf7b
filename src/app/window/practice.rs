//! Exercises in the window: the task, the student's code, its pictures and its mark. Work stays as others are opened.

use std::sync::Arc;

use egui::{Align, Button, Color32, Frame, Id, Margin, Panel, RichText, ScrollArea, Sense, Ui};

use super::actions::Action;
use super::editor::{self, Draft, Editor};
use super::markdown::{Block, blocks, paragraph};
use super::sheet::{self, Sheet, Subject};
use super::stage::Stage;
use super::{orbit, style};
use crate::files::shelf;
use crate::render::Device;
use crate::scene::World;
use crate::teach::exercise::{Exercise, Marking, Outcome, Verdict, Work, exercises};
use crate::{Error, Result, Scene, Size};

/// New text is first drawn this small, where an endless loop costs little.
const TRIAL: Size = Size::new(16, 12);
/// How many changes of text an old program or picture is kept for.
const GRACE: u32 = 12;

#[derive(Default)]
pub struct Practice {
    attempts: Vec<Attempt>,
    open: Option<usize>,
}

pub struct Attempt {
    pub exercise: Arc<Exercise>,
    pub editor: Editor,
    view: usize,
    /// That view, with the camera where the student has put it.
    scene: Scene,
    /// The last work that could be drawn.
    drawable: Work,
    sheet: Sheet,
    /// What could not be drawn on the sheet, so that it is not tried again.
    failed: Option<Subject>,
    marking: Option<(Marking, Work)>,
    /// With the work that it is on.
    verdict: Option<(Verdict, Work)>,
    shows_answer: bool,
}

impl Practice {
    /// Opens it as it was left, or else as it is handed out.
    pub fn begin(&mut self, exercise: Arc<Exercise>) -> &mut Attempt {
        let known = self.attempts.iter().position(|attempt| Arc::ptr_eq(&attempt.exercise, &exercise));
        let index = known.unwrap_or_else(|| {
            self.attempts.push(Attempt::new(exercise, self.attempts.len()));
            self.attempts.len() - 1
        });
        self.open = Some(index);
        self.attempts[index].editor.focus();
        &mut self.attempts[index]
    }

    pub fn leave(&mut self) {
        self.open = None;
    }

    pub fn open(&self) -> Option<&Attempt> {
        self.attempts.get(self.open?)
    }

    pub fn open_mut(&mut self) -> Option<&mut Attempt> {
        self.attempts.get_mut(self.open?)
    }

    pub fn attempts(&mut self) -> &mut [Attempt] {
        &mut self.attempts
    }

    pub fn begun(&self) -> impl Iterator<Item = &Arc<Exercise>> {
        self.attempts.iter().map(|attempt| &attempt.exercise)
    }

    fn of(&self, exercise: &Arc<Exercise>) -> Option<&Attempt> {
        self.attempts.iter().find(|attempt| Arc::ptr_eq(&attempt.exercise, exercise))
    }

    pub fn has_passed(&self, exercise: &Arc<Exercise>) -> bool {
        self.of(exercise).and_then(Attempt::fresh_verdict).is_some_and(Verdict::passed)
    }

    pub fn is_edited(&self, exercise: &Arc<Exercise>) -> bool {
        self.of(exercise).is_some_and(|attempt| attempt.editor.is_edited())
    }

    /// Takes one step of marking, the open exercise's first. Tells whether there was any to take.
    pub fn mark(&mut self, device: &Device) -> Result<bool> {
        let mut waiting = self.open.into_iter().chain(0..self.attempts.len());
        let Some(index) = waiting.find(|&index| self.attempts[index].marking.is_some()) else { return Ok(false) };
        if self.attempts[index].awaits_files(device) {
            return Ok(false);
        }
        self.attempts[index].mark(device).map(|()| true)
    }
}

impl Attempt {
    fn new(exercise: Arc<Exercise>, number: usize) -> Self {
        let mut drafts: Vec<Draft> = exercise.stub.iter().map(|(name, text)| Draft::new(name, text.clone())).collect();
        drafts.sort_by_key(|draft| draft.name != exercise.gap_file);
        // The cursor starts at the end of the gap.
        let end = drafts.first().and_then(|draft| draft.text.lines().position(|line| line.contains("// END OF GAP")));
        let mut editor = Editor::new(Id::unique("exercise").with(number), drafts);
        editor.go_to(0, end.unwrap_or(1), Align::Center);
        editor.has_changed = true;
        Self {
            editor,
            view: 0,
            scene: exercise.views.first().cloned().unwrap_or_default(),
            drawable: exercise.stub.clone(),
            sheet: Sheet::default(),
            failed: None,
            marking: None,
            verdict: None,
            shows_answer: false,
            exercise,
        }
    }

    pub fn work(&self) -> Work {
        self.editor.drafts.iter().map(|draft| (draft.name.clone(), draft.text.clone())).collect()
    }

    fn fresh_verdict(&self) -> Option<&Verdict> {
        let is_fresh = |work: &Work| self.editor.drafts.iter().all(|draft| work.get(&draft.name) == Some(&draft.text));
        self.verdict.as_ref().filter(|(_, work)| is_fresh(work)).map(|(verdict, _)| verdict)
    }

    /// Begins marking. The window has its own pictures, so the verdict's are small.
    pub fn check(&mut self) {
        self.editor.focus();
        self.marking = Some((Marking::new(&self.exercise, &self.work(), TRIAL), self.work()));
    }

    /// A browser fetches the built-in pictures, and their lack must not be held against the student.
    fn awaits_files(&self, device: &Device) -> bool {
        let is_missing = |view| World::new(view, 0.0, &device.library).is_err();
        shelf::with(|_| ()).is_some() && self.exercise.views.iter().any(is_missing) && shelf::is_waiting()
    }

    pub fn is_marking(&self) -> bool {
        self.marking.is_some()
    }

    fn mark(&mut self, device: &Device) -> Result<()> {
        let Some((marking, work)) = self.marking.take() else { return Ok(()) };
        match marking.step(device)? {
            None => self.marking = Some((marking, work)),
            Some(verdict) => {
                if let Some(pictures) = verdict.pictures.as_ref().filter(|_| !verdict.passed()) {
                    self.show_view(pictures.view);
                }
                if !verdict.errors.is_empty() && work == self.work() {
                    self.editor.complain(&verdict.errors);
                }
                self.verdict = Some((verdict, work));
            }
        }
        Ok(())
    }

    fn show_view(&mut self, view: usize) {
        (self.view, self.scene) = (view, self.exercise.views.get(view).cloned().unwrap_or_default());
    }

    pub fn reset_camera(&mut self) {
        self.show_view(self.view);
    }

    /// Takes in what has been typed, lets the mouse orbit, and shows the three pictures.
    pub fn stage(&mut self, ui: &mut Ui, stage: &Stage, device: &Device) -> Result<()> {
        let (mouse, places) = (ui.allocate_rect(stage.rect, Sense::DRAG), sheet::places(ui, stage));
        if self.awaits_files(device) {
            self.sheet.show(ui, &places, None);
            return Ok(());
        }
        let is_moved = orbit::follow(&mut self.scene.camera, ui, &mouse);
        if std::mem::take(&mut self.editor.has_changed) {
            ui.ctx().request_repaint();
            device.library.sweep(GRACE);
            let trial = Subject { work: self.work(), scene: self.scene.clone(), size: TRIAL, is_smooth: false };
            match sheet::draw(device, &self.exercise, &trial) {
                Ok(_) => (self.drawable, self.editor.complaints) = (trial.work, Vec::new()),
                Err(error) => self.blame(device, error)?,
            }
        }
        let (work, scene, size) = (self.drawable.clone(), self.scene.clone(), places[0].pixels.size);
        let subject = Subject { work, scene, size, is_smooth: !is_moved && !mouse.dragged() };
        if self.failed.as_ref() != Some(&subject)
            && let Err(error) = self.sheet.update(ui, device, &self.exercise, subject.clone())
        {
            self.failed = Some(subject);
            ui.ctx().request_repaint();
            self.blame(device, error)?;
        }
        if mouse.drag_stopped() {
            self.editor.focus();
        }
        if is_moved || mouse.drag_stopped() {
            ui.ctx().request_repaint();
        }
        let marked = self.fresh_verdict().and_then(|verdict| verdict.pictures.as_ref());
        let ring =
            marked.filter(|marked| self.exercise.views[marked.view] == self.scene).and_then(|marked| marked.ring);
        self.sheet.show(ui, &places, ring);
        Ok(())
    }

    /// The marker stops at work that cannot be drawn, and knows each fault's file and line.
    fn blame(&mut self, device: &Device, error: Error) -> Result<()> {
        let errors = Marking::new(&self.exercise, &self.work(), TRIAL).finish(device)?.errors;
        self.editor.complain(&if errors.is_empty() { vec![error] } else { errors });
        Ok(())
    }

    /// The editor, and the answer beside it if that is asked for.
    pub fn code(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let file = &self.exercise.gap_file;
        if self.shows_answer {
            let side =
                Panel::right("answer").default_size(0.5 * ui.available_width()).max_size(0.75 * ui.available_width());
            side.frame(Frame::new()).show(ui, |ui| {
                style::bar(ui, |ui| drop(ui.colored_label(style::GOLD, "One right answer")));
                let answer = self.exercise.answer().remove(file).unwrap_or_default();
                let gap = answer.lines().skip_while(|line| !line.contains("// GAP")).skip(1);
                let gap: Vec<&str> = gap.take_while(|line| !line.contains("// END OF GAP")).collect();
                editor::read(ui, Id::unique("answer").with(&self.exercise.name), file, &gap.join("\n"));
            });
        }
        style::bar(ui, |ui| {
            self.editor.buttons(ui, actions);
            self.shows_answer ^= style::toggle(ui, self.shows_answer, "Answer");
        });
        self.editor.show(ui);
    }

    /// The task, and the mark under it.
    pub fn panel(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let exercise = self.exercise.clone();
        ui.heading(&exercise.title);
        if !exercise.source.is_empty() {
            ui.colored_label(style::GOLD, format!("Read {}", exercise.source));
        }
        let task = ScrollArea::vertical().id_salt(("task", &exercise.name)).max_height(0.5 * ui.available_height());
        task.show(ui, |ui| {
            ui.set_max_width(ui.available_width() - 6.0);
            for block in blocks(&exercise.task) {
                match block {
                    Block::Paragraph(words) => ui.label(words),
                    Block::Heading(line) | Block::Code(line) => ui.monospace(line),
                };
            }
        });
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            let name = if self.marking.is_some() { "Checking…" } else { "Check my work" };
            let check = Button::new(RichText::new(name).color(Color32::WHITE)).fill(style::ACCENT);
            actions.extend(
                ui.add_sized([124.0, 28.0], check).on_hover_text("Ctrl+Enter").clicked().then_some(Action::Check),
            );
            ui.weak(" View");
            for view in 0..exercise.views.len() {
                if ui.selectable_label(self.view == view, (view + 1).to_string()).clicked() {
                    self.show_view(view);
                }
            }
        });
        let verdict = ScrollArea::vertical().id_salt(("verdict", &exercise.name)).auto_shrink(false);
        verdict.show(ui, |ui| self.verdict(ui, actions));
    }

    /// The last mark, in a sentence.
    pub fn standing(&self) -> String {
        let Some((verdict, _)) = &self.verdict else { return String::new() };
        match verdict.outcome {
            Outcome::Passed => "Passed: every view is right.".into(),
            Outcome::Broken | Outcome::Stopped => "It cannot be drawn.".into(),
            _ => format!("Not yet: {} of {} views are right.", verdict.mark, self.exercise.views.len()),
        }
    }

    fn verdict(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let Some((verdict, _)) = &self.verdict else {
            return drop(ui.weak(
                "Fill the gap. The picture follows as you type, and you can drag it. Every view must be right.",
            ));
        };
        let fill = if verdict.passed() { style::PASS } else { style::WARNING };
        let is_fresh = self.fresh_verdict().is_some();
        let card = Frame::new().fill(if is_fresh { fill } else { style::WELL }).corner_radius(5.0);
        card.inner_margin(Margin::symmetric(10, 8)).show(ui, |ui| {
            ui.set_width(ui.available_width() - 6.0);
            if !is_fresh {
                ui.weak("Before your last edit:");
            }
            ui.colored_label(Color32::WHITE, self.standing());
            if !verdict.hint.is_empty() {
                ui.label(paragraph(&verdict.hint));
            }
        });
        for row in verdict.worked.iter().flat_map(|worked| &worked.rows) {
            ui.colored_label(if row.differs() { style::GOLD } else { style::FAINT }, &row.name);
            for (whose, values) in
                [("yours", &row.yours), ("right", &row.right)].into_iter().filter(|side| !side.1.is_empty())
            {
                ui.monospace(format!(
                    "  {whose} {}",
                    values.iter().map(|value| format!("{value:8.3}")).collect::<String>()
                ));
            }
        }
        let all = exercises().unwrap_or_default();
        let next =
            all.iter().skip_while(|other| !Arc::ptr_eq(other, &self.exercise)).nth(1).filter(|_| verdict.passed());
        actions.extend(
            next.filter(|next| ui.button(format!("Next: {}", next.title)).clicked()).cloned().map(Action::Exercise),
        );
    }
}
