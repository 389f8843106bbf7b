//! Asking for a path to open or to save to, in the system's dialog or else typed. Nothing is overwritten without leave.

use std::path::{Path, PathBuf};

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Frame, Id, Key, TextEdit, Ui, vec2};

use super::host::{Dialog, Host, Outcome};
use super::style;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Open,
    SaveScene,
    Screenshot,
    /// Edited shaders and exercises, as a folder.
    SaveWork,
}

pub struct Prompt {
    pub purpose: Purpose,
    text: String,
    manner: Manner,
}

enum Manner {
    Undecided,
    Dialog(Dialog),
    Typed { is_new: bool },
}

pub enum Answer {
    Path(PathBuf),
    Cancelled,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a scene file, a model, a map, a scan or your work",
            Self::SaveScene => "Save the scene as",
            Self::Screenshot => "Save the picture as",
            Self::SaveWork => "Save your work as the folder",
        }
    }

    fn extension(self) -> Option<&'static str> {
        match self {
            Self::Open => None,
            Self::SaveScene => Some("toml"),
            Self::Screenshot => Some("png"),
            Self::SaveWork => Some(""),
        }
    }
}

impl Prompt {
    /// For saving, it offers a name after the scene's that no file has yet.
    pub fn new(purpose: Purpose, scene: &str) -> Self {
        let free = |end| {
            (1..10_000)
                .map(|n| format!("{scene}-{n}.{end}").trim_end_matches('.').to_owned())
                .find(|name| !Path::new(name).exists())
        };
        Self { purpose, text: purpose.extension().and_then(free).unwrap_or_default(), manner: Manner::Undecided }
    }

    fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        let at_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        self.completed(at_home.unwrap_or(text.into()))
    }

    fn completed(&self, path: PathBuf) -> PathBuf {
        self.purpose
            .extension()
            .filter(|_| path.extension().is_none())
            .map_or(path.clone(), |end| path.with_extension(end))
    }

    pub fn show(&mut self, ui: &Ui, over: egui::Rect, host: &dyn Host) -> Option<Answer> {
        if let Some(answer) = self.hear_dialog(host) {
            return Some(answer);
        }
        let area = egui::Area::new(Id::unique("prompt")).order(egui::Order::Foreground).pivot(Align2::CENTER_TOP);
        let shown = area
            .fixed_pos(over.center_top() + vec2(0.0, 40.0))
            .show(ui.ctx(), |ui| Frame::popup(ui.style()).inner_margin(14.0).show(ui, |ui| self.contents(ui)).inner);
        shown.inner
    }

    /// Opens the dialog, if there is one, and takes its answer.
    fn hear_dialog(&mut self, host: &dyn Host) -> Option<Answer> {
        if let Manner::Undecided = self.manner {
            let offered = self.purpose.extension().map(|_| Path::new(&self.text));
            let title = self.purpose.title();
            self.manner = host.dialog(title, offered).map_or(Manner::Typed { is_new: true }, Manner::Dialog);
        }
        let Manner::Dialog(dialog) = &mut self.manner else { return None };
        let outcome = dialog()?;
        self.manner = Manner::Typed { is_new: true };
        match outcome {
            Outcome::Cancelled => return Some(Answer::Cancelled),
            Outcome::NeverShown => {}
            Outcome::Chosen(chosen) => match self.completed(chosen.clone()) {
                // The dialog asked leave for the name without its ending.
                path if path != chosen && path.exists() => self.text = path.display().to_string(),
                path => return Some(Answer::Path(path)),
            },
        }
        None
    }

    fn contents(&mut self, ui: &mut Ui) -> Option<Answer> {
        let verb = if self.purpose == Purpose::Open { "Open" } else { "Save" };
        let (entered, escaped) = ui.input(|input| (input.key_pressed(Key::Enter), input.key_pressed(Key::Escape)));
        ui.set_width((ui.ctx().content_rect().width() - 40.0).clamp(60.0, 460.0));
        ui.strong(self.purpose.title());
        let Manner::Typed { is_new } = &mut self.manner else {
            ui.weak("Choose it in the file dialog.");
            if ui.button("Type a path instead").clicked() {
                self.manner = Manner::Typed { is_new: true };
                ui.ctx().request_repaint();
            }
            return escaped.then_some(Answer::Cancelled);
        };
        let id = Id::unique("path");
        if std::mem::take(is_new) {
            // Typing replaces the name that is offered.
            let mut state = egui::text_edit::TextEditState::default();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(self.text.chars().count()));
            state.cursor.set_char_range(Some(all));
            state.store(ui.ctx(), id);
        }
        if !ui.memory(|memory| memory.has_focus(id)) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        ui.add(TextEdit::singleline(&mut self.text).id(id).desired_width(f32::INFINITY).margin(vec2(6.0, 4.0)));

        let (path, is_named) = (self.path(), !self.text.trim().is_empty());
        let replaces = self.purpose != Purpose::Open && path.exists();
        if replaces {
            ui.colored_label(style::GOLD, format!("{} is there already.", path.display()));
        } else if let Ok(folder) = std::env::current_dir() {
            ui.weak(format!("Paths start from {}", folder.display()));
        }
        let buttons = ui.horizontal(|ui| {
            let button = ui.add_enabled(is_named, egui::Button::new(if replaces { "Replace it" } else { verb }));
            // Enter alone never replaces a file.
            if button.clicked() || (entered && is_named && !replaces) {
                return Some(Answer::Path(path));
            }
            (ui.button("Cancel").clicked() || escaped).then_some(Answer::Cancelled)
        });
        if buttons.inner.is_some() {
            ui.memory_mut(|memory| memory.surrender_focus(id));
        }
        buttons.inner
    }
}
