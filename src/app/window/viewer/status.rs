//! What a shell asks about the view.

use super::Viewer;
use crate::app::scene_args::usual_samples;
use crate::app::window::actions::Tab;
use crate::app::window::address::Address;
use crate::app::window::lesson::Brought;
use crate::{RendererKind, demos};

impl Viewer {
    pub fn title(&self) -> String {
        let title = self.practice.open().map_or(self.lesson.title(), |attempt| attempt.exercise.title.clone());
        format!("{title} - Mirrorball")
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some() || self.changing.is_some()
    }

    /// Whether the picture is as good as it will get.
    pub fn is_settled(&self) -> bool {
        match self.practice.open() {
            Some(attempt) => !attempt.is_marking(),
            None if self.is_loading() => false,
            None if self.tab == Tab::Passes => self.stepper.is_settled() && self.canvas.background.progress().is_none(),
            None if self.tab == Tab::Compare => self.comparison.is_cropping || self.canvas.is_settled(),
            None => self.canvas.is_settled(),
        }
    }

    /// What is on show, in words: the title, what to look for or the mark, the figures, and any messages.
    #[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
    pub fn description(&self) -> String {
        let mut lines = match self.practice.open() {
            Some(attempt) => vec![attempt.exercise.title.clone(), attempt.standing()],
            None => vec![self.lesson.title(), self.lesson.scene.about.look_for.clone()],
        };
        let brought = [Brought::Map, Brought::Model].into_iter().filter_map(|what| self.lesson.brought(what));
        lines.extend(brought.map(|path| format!("With your {}.", path.display())));
        lines.extend(self.comparison.difference.filter(|_| self.tab == Tab::Compare).map(|it| it.to_string()));
        lines.extend((self.tab == Tab::Passes).then(|| self.stepper.caption.clone()));
        lines.into_iter().chain(self.messages.texts()).collect::<Vec<_>>().join("\n")
    }

    /// What a link can hold of the view, and whether that is all of it.
    pub fn address(&self) -> (Address, bool) {
        let Self { lesson, tab, samples, is_bare, .. } = self;
        let exercise = self.practice.open().map(|attempt| attempt.exercise.name.clone());
        let mut address = Address {
            time: (lesson.paused && lesson.moves()).then_some(lesson.time),
            samples: Some(*samples).filter(|&samples| samples != usual_samples(RendererKind::Gl)),
            exercise: exercise.filter(|name| crate::teach::exercise::find(name).is_ok()),
            tab: *tab,
            is_bare: *is_bare,
            ..Address::default()
        };
        let is_whole = lesson.demo().is_some_and(|demo| address.follow(&demos()[demo], &lesson.scene));
        (address, is_whole && !self.code.is_edited())
    }
}
