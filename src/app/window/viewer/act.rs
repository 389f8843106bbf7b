//! What each action does.

use egui::Ui;

use super::{Viewer, work};
use crate::app::window::actions::{Action, Tab, Visit};
use crate::app::window::lesson::Lesson;
use crate::app::window::loading::Loading;
use crate::app::window::prompt::{Answer, Prompt, Purpose};
use crate::files::shelf;
use crate::scene::named::Asset;
use crate::{Error, Result, demos, report};

impl Viewer {
    pub fn act(&mut self, ui: &Ui, action: Action) {
        let loads = match &action {
            Action::Edit(edit) => edit.loads(&self.lesson.scene),
            Action::Probe(..) => {
                self.lesson.scene.objects.iter().any(|object| matches!(object.place.shape.0, Asset::File(_)))
            }
            other => matches!(other, Action::Demo(_) | Action::Visit(_) | Action::PlaceBall(..)),
        };
        let outcome = match (!loads).then(|| self.try_to(ui, action.clone())) {
            Some(Err(_))
                if shelf::is_waiting() && matches!(action, Action::Edit(_) | Action::Clear(_) | Action::Reset) =>
            {
                self.rehearse(ui, action)
            }
            Some(outcome) => outcome,
            None => self.rehearse(ui, action),
        };
        self.messages.check(outcome);
        ui.ctx().request_repaint();
    }

    pub(super) fn try_to(&mut self, ui: &Ui, action: Action) -> Result<()> {
        let (lesson, library) = (&mut self.lesson, &self.gpu.device.library);
        let attempt = self.practice.open_mut();
        match action {
            Action::Reset if attempt.is_some() => attempt.into_iter().for_each(|attempt| attempt.reset_camera()),
            // A student who types with the cursor out of the editor stays in the exercise.
            Action::Step(_) | Action::Turn(_) | Action::Tab(_) | Action::Code if attempt.is_some() => {}
            Action::Check => attempt.into_iter().for_each(|attempt| attempt.check()),
            Action::Demo(index) => lesson.open_demo(index, library).map(|()| self.begin_lesson())?,
            Action::Step(by) if self.tab == Tab::Passes => self.stepper.step(by),
            Action::Step(by) | Action::Turn(by) => {
                let now = match &self.changing {
                    Some(Loading { action: Action::Demo(coming), .. }) => Some(*coming),
                    _ => lesson.demo(),
                };
                let next = now.map_or(0, |now| (now as isize + by).rem_euclid(demos().len() as isize));
                self.act(ui, Action::Demo(next as usize));
            }
            Action::Reset => lesson.reset(library).map(|()| self.begin_lesson())?,
            Action::Bring(_) | Action::Circle if self.loading.is_some() => {
                self.loading.iter_mut().for_each(|loading| loading.afterwards.push(action.clone()));
            }
            Action::Bring(path) if work::is_work(&path) => self.ask_to_load(path)?,
            Action::Bring(_) => {
                (self.circle, self.unread_photo) = (None, None);
                self.rehearse(ui, action)?;
            }
            Action::Circle if self.circle.take().is_some() || attempt.is_some() => {}
            Action::Circle => {
                let given = lesson.scene.environment.circle.filter(|_| self.unread_photo.is_none());
                let none =
                    || Error::Invalid("there is no photograph yet: drop one of a mirror ball on the window".into());
                let path = self.unread_photo.as_deref().or(lesson.map_file()).ok_or_else(none)?;
                let photo = Action::Photo(path.into(), given);
                self.act(ui, photo);
            }
            Action::Photo(..) => self.rehearse(ui, action)?,
            Action::PlaceBall(path, circle) => {
                self.unread_photo = None;
                lesson.place_ball(&path, circle, library)?;
            }
            Action::Clear(what) => lesson.clear(what, library)?,
            Action::Edit(edit) => lesson.change(library, |scene| edit.apply(scene))?,
            Action::Pause => (lesson.paused, self.tab_paused) = (!lesson.paused, false),
            Action::Tab(tab) => self.open_tab(tab),
            Action::Probe(pixel, size) => self.probe(ui, pixel, size),
            Action::Buffer(buffer) => self.stepper.show_buffer(buffer),
            Action::Blend(_) | Action::AgainstNext | Action::Crop if self.tab != Tab::Compare => {}
            Action::Blend(blend) => self.comparison.toggle(blend),
            Action::AgainstNext => self.try_to(ui, Action::Against(self.comparison.next()))?,
            Action::Against(against) => {
                self.comparison.hold_against(against);
                self.canvas.invalidate();
            }
            Action::Crop => {
                self.comparison.toggle_cropping();
                self.canvas.invalidate();
            }
            Action::Unfold => self.stepper.is_unfolded ^= self.tab == Tab::Passes,
            Action::Code => {
                self.shows_code = !self.shows_code || !self.shows_panels;
                (self.code.takes_focus, self.shows_panels) = (self.shows_code, true);
            }
            Action::Revert => self.ask_to_revert(),
            Action::RevertAnyway => attempt
                .map(|attempt| &mut attempt.editor)
                .or(self.code.editor())
                .into_iter()
                .for_each(|editor| editor.revert()),
            Action::SaveWork => self.save_work_again(),
            Action::Save if attempt.is_some() || self.shows_code && self.code.is_edited() => self.save_work_again(),
            Action::Save => self.prompt = Some(Prompt::new(Purpose::SaveScene, &lesson.name())),
            Action::LoadWork(path) => self.load_work(&path)?,
            Action::Course => (self.shows_course, self.shows_panels) = (!self.shows_course || !self.shows_panels, true),
            Action::Visit(visit) => self.visit(ui, *visit)?,
            Action::Exercise(exercise) => {
                self.practice.begin(exercise);
                self.changing = None;
                self.comparison.forget();
            }
            Action::Ask(purpose) => self.prompt = Some(Prompt::new(purpose, &lesson.name())),
            Action::CopyLink => {
                let (address, is_whole) = self.address();
                ui.ctx().copy_text(format!("{}{address}", self.host.page().unwrap_or_default()));
                report::note(match is_whole {
                    true => "The link is copied. With &bare=1 at its end it shows the picture alone, for a slide.",
                    false => {
                        "The link is copied, but it cannot hold all of this view: no file or code of yours, no count beyond its slider, and no light or fog taken away."
                    }
                });
            }
            Action::Panels => self.shows_panels ^= true,
            Action::Fullscreen => self.toggles_fullscreen = true,
            Action::Text(sizes) => {
                self.text_size = (self.text_size + 0.125 * sizes as f32).clamp(0.625, 3.0);
                ui.ctx().set_zoom_factor(self.text_size);
            }
            Action::Help => self.shows_help ^= true,
            Action::Dismiss if self.loading.take().or_else(|| self.changing.take()).is_some() => {}
            Action::Dismiss => {
                self.messages.dismiss();
                if !std::mem::take(&mut self.shows_help) {
                    self.open_tab(Tab::Scene);
                }
            }
            Action::Quit => self.ask_to_quit(),
            Action::SaveAndQuit => {
                self.quits_after_saving = true;
                self.save_work_again();
            }
            Action::QuitAnyway => self.quits = true,
        }
        Ok(())
    }

    fn visit(&mut self, ui: &Ui, Visit { scene, changes, tab, against, pixel }: Visit) -> Result<()> {
        self.lesson = Lesson::open(scene, changes, &self.gpu.device.library)?;
        self.begin_lesson();
        self.open_tab(tab);
        self.shows_code = false;
        against.into_iter().for_each(|against| self.comparison.hold_against(against));
        pixel.into_iter().for_each(|(pixel, size)| self.act(ui, Action::Probe(pixel, size)));
        Ok(())
    }

    pub(super) fn answer(&mut self, ui: &Ui, answer: Answer) {
        ui.ctx().request_repaint();
        self.quits_after_saving &= matches!(answer, Answer::Path(_));
        let (Some(prompt), Answer::Path(path)) = (self.prompt.take(), answer) else { return };
        match prompt.purpose {
            Purpose::Open => self.act(ui, Action::Bring(path)),
            Purpose::SaveScene => self.messages.saved(&path, self.lesson.scene.save(&path)),
            Purpose::SaveWork => self.save_work(&path),
            Purpose::Screenshot => self.wants_screenshot = Some(path),
        }
    }
}
