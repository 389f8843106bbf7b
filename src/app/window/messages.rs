//! What the window has to say, over the picture. It goes to stderr too, where it can be copied.

use std::path::Path;
use std::time::Duration;

use egui::{Align2, Color32, Frame, Id, RichText, Sense, Ui, vec2};
use web_time::Instant;

use super::style;
use crate::{Error, Result, report};

const MOST: usize = 4;

#[derive(Default)]
pub struct Messages {
    passing: Vec<Message>,
    /// What is wrong now. It stays until it is mended.
    standing: Vec<String>,
}

struct Message {
    text: String,
    fill: Color32,
    until: Instant,
}

impl Messages {
    /// Shows the error, if it is one, and tells whether all went well.
    pub fn check(&mut self, outcome: Result<()>) -> bool {
        if let Err(error) = &outcome
            && self.add(error.to_string(), style::FAULT, 12)
        {
            eprintln!("error: {error}");
        }
        outcome.is_ok()
    }

    pub fn saved(&mut self, path: &Path, outcome: Result<()>) {
        if self.check(outcome) {
            report::note(format!("saved {}", crate::files::absolute(path).as_deref().unwrap_or(path).display()));
        }
    }

    /// Tells whether it is news.
    fn add(&mut self, text: String, fill: Color32, seconds: u64) -> bool {
        let is_news = self.passing.extract_if(.., |old| old.text == text).count() == 0;
        self.passing.push(Message { text, fill, until: Instant::now() + Duration::from_secs(seconds) });
        self.passing.drain(..self.passing.len().saturating_sub(MOST));
        is_news
    }

    pub fn texts(&self) -> impl Iterator<Item = String> {
        self.standing.iter().chain(self.passing.iter().map(|message| &message.text)).cloned()
    }

    pub fn dismiss(&mut self) {
        self.passing.clear();
    }

    pub fn show<'a>(&mut self, ui: &Ui, over: egui::Rect, faults: impl Iterator<Item = &'a Error>) {
        let faults: Vec<String> = faults.map(Error::to_string).collect();
        faults.iter().filter(|fault| !self.standing.contains(fault)).for_each(|fault| eprintln!("error: {fault}"));
        self.standing = faults;
        for note in report::take_notes() {
            self.add(note, style::PANEL, 6);
        }
        self.passing.retain(|message| message.until > Instant::now());
        if let Some(first) = self.passing.iter().map(|message| message.until).min() {
            ui.ctx().request_repaint_after(first.saturating_duration_since(Instant::now()));
        } else if self.standing.is_empty() {
            return;
        }

        let area = egui::Area::new(Id::unique("messages")).pivot(Align2::LEFT_BOTTOM).constrain(false);
        area.fixed_pos(over.left_bottom() + vec2(10.0, -44.0)).show(ui.ctx(), |ui| {
            ui.set_max_width((over.width() - 20.0).max(120.0));
            for fault in &self.standing {
                card(ui, fault, style::FAULT);
            }
            self.passing.retain(|message| !card(ui, &message.text, message.fill));
        });
    }
}

/// Tells whether it was clicked.
fn card(ui: &mut Ui, text: &str, fill: Color32) -> bool {
    let label = egui::Label::new(RichText::new(text).color(Color32::WHITE)).wrap().sense(Sense::click());
    Frame::new()
        .fill(fill)
        .corner_radius(5.0)
        .inner_margin(vec2(10.0, 7.0))
        .show(ui, |ui| ui.add(label).clicked())
        .inner
}
