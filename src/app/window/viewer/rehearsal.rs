//! Actions that read files: handing them to a task, and finishing them once it is done.

use std::path::Path;
use std::time::Duration;

use egui::Ui;

use super::Viewer;
use crate::app::window::actions::{Action, Tab};
use crate::app::window::circle::Circle;
use crate::app::window::loading::{Loaded, Loading};
use crate::app::window::scan::Scan;
use crate::cache::{Cache, Loan};
use crate::{Picture, Result, report};

/// Most files are read within this, and then nothing need be said of it.
const QUICK: Duration = Duration::from_millis(50);

impl Viewer {
    pub(super) fn rehearse(&mut self, ui: &Ui, action: Action) -> Result<()> {
        let is_file = matches!(action, Action::Bring(_));
        // The library remembers files by their names, and this one may have changed since it was last read.
        let loan = if is_file { Loan::default() } else { self.gpu.device.library.lend() };
        let loading = Loading::start(&*self.host, self.lesson.clone(), action, loan, self.tab == Tab::Compare)?;
        *if is_file { &mut self.loading } else { &mut self.changing } = Some(loading);
        self.receive(ui, self.host.patience(QUICK));
        Ok(())
    }

    /// Finishes what has been rehearsed, if it is ready.
    pub(super) fn receive(&mut self, ui: &Ui, patience: Duration) {
        for is_file in [false, true] {
            let waiting = if is_file { &mut self.loading } else { &mut self.changing };
            let Some(loaded) = waiting.as_ref().and_then(|loading| loading.receive(patience)) else { continue };
            let Some(Loading { action, afterwards, .. }) = waiting.take() else { continue };
            let outcome = self.finish(ui, action, loaded);
            self.messages.check(outcome);
            afterwards.into_iter().for_each(|action| self.act(ui, action));
        }
    }

    /// With Compare open a picture is one to compare with. Elsewhere it is a map, if it has the shape of one.
    fn finish(&mut self, ui: &Ui, action: Action, loaded: Loaded) -> Result<()> {
        match (loaded, action) {
            (Loaded::Library(library), Action::Bring(path)) => self.bring_into_scene(&path, library)?,
            (Loaded::Library(library), action) => {
                self.gpu.device.library.take_in(library);
                self.try_to(ui, action)?;
            }
            (Loaded::Scan(scan), Action::Bring(path)) => self.show_scan(&path, scan),
            (Loaded::Refused(refusal, Some(scan)), Action::Bring(path)) => {
                // Its advice about flags is for the command line.
                let refusal = refusal.to_string();
                let cause = refusal.split_once("; `--").map_or(&*refusal, |(cause, _)| cause);
                report::note(format!(
                    "{cause}\nIt is open as a picture to compare with. If it shows a mirror ball, press B (on a phone, see More)."
                ));
                self.show_scan(&path, scan);
                self.unread_photo = Some(path);
            }
            (Loaded::Photo(photo), Action::Photo(path, _)) => {
                self.circle = Some(Circle::new(ui, path, photo));
                self.open_tab(Tab::Scene);
            }
            (Loaded::Refused(refusal, _), _) => return Err(refusal),
            (Loaded::Scan(_) | Loaded::Photo(_), _) => {}
        }
        Ok(())
    }

    fn show_scan(&mut self, path: &Path, scan: Picture) {
        self.practice.leave();
        self.open_tab(Tab::Compare);
        self.comparison.take_scan(Scan::new(path.file_name().unwrap_or_default().to_string_lossy().into(), scan));
    }

    fn bring_into_scene(&mut self, path: &Path, library: Cache) -> Result<()> {
        self.gpu.device.library = library;
        self.lesson.bring(path, &self.gpu.device.library)?;
        self.practice.leave();
        self.comparison.start_afresh();
        self.redraw();
        if self.lesson.source() == path {
            self.begin_lesson();
        }
        Ok(())
    }
}
