//! The editor: a few files of code, coloured and numbered, with the compiler's complaints at their lines.

use std::path::Path;
use std::sync::Arc;

use egui::text::{CCursor, CCursorRange, LayoutJob, TextFormat};
use egui::{
    Align, Align2, Color32, Event, FontId, Frame, Galley, Id, Key, Margin, Panel, Pos2, Rect, RichText, ScrollArea,
    Sense, Shape, TextBuffer, TextEdit, Ui, vec2,
};

use super::actions::Action;
use super::style;
use crate::Error;
use crate::gl::Complaint;
use crate::gl::listing::HEADING;
use crate::teach::colour::{Kind, Language, spans};

const FONT: FontId = FontId::monospace(13.0);
/// The room for line numbers, in points.
const GUTTER: i8 = 42;
const INDENT: &str = "    ";
const COMPLAINT: Color32 = Color32::from_rgb(255, 150, 150);

/// A file that is being edited.
#[derive(Clone)]
pub struct Draft {
    pub name: String,
    pub text: String,
    original: String,
    saved: String,
}

impl Draft {
    pub fn new(name: impl Into<String>, text: String) -> Self {
        Self { name: name.into(), original: text.clone(), saved: text.clone(), text }
    }
}

pub struct Editor {
    pub drafts: Vec<Draft>,
    /// Each names its draft as its file.
    pub complaints: Vec<Complaint>,
    /// Whether the text has changed since its owner last cleared this.
    pub has_changed: bool,
    id: Id,
    open: usize,
    /// A line to bring the cursor and the view to, and where in the view it is to be.
    goal: Option<(usize, Align)>,
    takes_focus: bool,
}

impl Editor {
    /// `id` keeps its cursor and its undoing apart from every other's.
    pub fn new(id: Id, drafts: Vec<Draft>) -> Self {
        Self { drafts, complaints: Vec::new(), has_changed: false, id, open: 0, goal: None, takes_focus: false }
    }

    pub fn is_edited(&self) -> bool {
        self.drafts.iter().any(|draft| draft.text != draft.original)
    }

    pub fn is_unsaved(&self) -> bool {
        self.is_edited() && self.drafts.iter().any(|draft| draft.text != draft.saved)
    }

    pub fn mark_saved(&mut self) {
        self.drafts.iter_mut().for_each(|draft| draft.saved = draft.text.clone());
    }

    /// What a browser keeps is in no file, so it must not be replaced unasked.
    pub fn mark_unsaved(&mut self) {
        self.drafts.iter_mut().for_each(|draft| draft.saved = draft.original.clone());
    }

    pub fn revert(&mut self) {
        self.drafts.iter_mut().for_each(|draft| draft.text = draft.original.clone());
        self.has_changed = true;
    }

    /// Lines count from 1.
    pub fn go_to(&mut self, draft: usize, line: usize, align: Align) {
        (self.open, self.goal) = (draft, Some((line, align)));
    }

    pub fn focus(&mut self) {
        self.takes_focus = true;
    }

    /// Shows each error at its line.
    pub fn complain(&mut self, errors: &[Error]) {
        let complaint = |error: &Error| match error.clone() {
            Error::File { path, line, cause } => {
                Complaint { file: path, line, is_warning: cause.starts_with("warning"), message: cause }
            }
            other => Complaint { file: Default::default(), line: None, is_warning: false, message: other.to_string() },
        };
        self.complaints = errors.iter().map(complaint).collect();
    }

    /// Puts saved texts in the place of the drafts' own.
    pub fn load(&mut self, texts: impl Fn(usize, &str) -> Option<String>) {
        for (index, draft) in self.drafts.iter_mut().enumerate() {
            draft.text = texts(index, &draft.name).map_or(draft.original.clone(), |text| text.replace("\r\n", "\n"));
        }
        self.mark_saved();
        self.has_changed = true;
    }

    pub fn open_name(&self) -> &str {
        self.drafts.get(self.open).map_or("", |draft| &draft.name)
    }

    /// One for each file, and then Revert and Save.
    pub fn buttons(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        for (index, draft) in self.drafts.iter().enumerate() {
            let is_wrong = self.complaints.iter().any(|complaint| complaint.file == Path::new(&draft.name));
            let name = RichText::new(format!("{}{}", draft.name, if draft.text == draft.original { "" } else { " •" }));
            if ui.selectable_label(self.open == index, if is_wrong { name.color(COMPLAINT) } else { name }).clicked() {
                self.open = index;
            }
        }
        ui.separator();
        for (name, is_enabled, action) in
            [("Revert", self.is_edited(), Action::Revert), ("Save", self.is_edited(), Action::SaveWork)]
        {
            actions.extend(ui.add_enabled(is_enabled, egui::Button::new(name)).clicked().then_some(action));
        }
    }

    /// Fills what is left of `ui`.
    pub fn show(&mut self, ui: &mut Ui) {
        self.first_complaint(ui);
        let (id, Some(draft)) = (self.id.with(self.open), self.drafts.get_mut(self.open)) else { return };
        let goal = self.goal.take();
        if let Some((line, _)) = goal {
            let lines = draft.text.split('\n').take(line);
            let end = lines.map(|line| line.chars().count() + 1).sum::<usize>().saturating_sub(1);
            let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
            state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(end))));
            state.store(ui.ctx(), id);
        }
        if std::mem::take(&mut self.takes_focus) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        indent_as_typed(ui, id, &draft.text);
        let complaints: Vec<_> = self.complaints.iter().filter(|said| said.file == Path::new(&draft.name)).collect();
        if page(ui, id, &mut draft.text, Language::of(&draft.name), &complaints, goal) {
            // The buttons above it have been drawn already.
            ui.ctx().request_repaint();
            self.has_changed = true;
        }
    }

    /// Its line may be out of sight, or in another file.
    fn first_complaint(&mut self, ui: &mut Ui) {
        let Some(first) = self.complaints.first() else { return };
        let mut text = first.file.display().to_string();
        text.extend(first.line.map(|line| format!(", line {line}")));
        text += &format!("{}{}", if text.is_empty() { "" } else { ": " }, first.message);
        text.extend((self.complaints.len() > 1).then(|| format!("  (and {} more)", self.complaints.len() - 1)));
        let text = RichText::new(text).color(Color32::WHITE);
        let frame = Frame::new().fill(style::FAULT).inner_margin(Margin::symmetric(10, 4));
        let strip = Panel::bottom(self.id.with("complaint")).resizable(false).show_separator_line(false).frame(frame);
        let label = egui::Label::new(text).wrap().sense(Sense::click());
        let draft = self.drafts.iter().position(|draft| first.file == Path::new(&draft.name));
        if let (true, Some(draft), Some(line)) = (strip.show(ui, |ui| ui.add(label).clicked()).inner, draft, first.line)
        {
            self.go_to(draft, line, Align::Center);
            self.focus();
        }
    }
}

/// The same page, for code that is only read.
pub fn read(ui: &mut Ui, id: Id, name: &str, mut text: &str) {
    page(ui, id, &mut text, Language::of(name), &[], None);
}

/// Tells whether the text was changed.
fn page(
    ui: &mut Ui,
    id: Id,
    text: &mut dyn TextBuffer,
    language: Language,
    complaints: &[&Complaint],
    goal: Option<(usize, Align)>,
) -> bool {
    let room = ui.available_size();
    let area = ScrollArea::both().id_salt(id).auto_shrink(false).animated(false);
    let shown = area.show(ui, |ui| {
        let under = ui.painter().add(Shape::Noop);
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, _| {
            ui.fonts_mut(|fonts| fonts.layout_job(coloured(text.as_str(), language)))
        };
        let width = layouter(ui, text, 0.0).size().x + f32::from(GUTTER) + 24.0;
        let frame = Frame::new().inner_margin(Margin { left: GUTTER, right: 4, top: 4, bottom: 4 });
        let edit = TextEdit::multiline(text).id(id).font(FONT).lock_focus(true).frame(frame).layouter(&mut layouter);
        let edit = edit.min_size(vec2(width.max(room.x), room.y)).show(ui);
        ui.painter().set(under, margins(ui, &edit.galley, edit.galley_pos, complaints));
        if let Some((row, align)) = goal.and_then(|(line, align)| Some((edit.galley.rows.get(line.max(1) - 1)?, align)))
        {
            let top = edit.galley_pos.y + row.pos.y;
            ui.scroll_to_rect(Rect::from_x_y_ranges(ui.clip_rect().x_range(), top - 2.0..=top + 18.0), Some(align));
        }
        edit.response.changed()
    });
    shown.inner
}

/// Writes line numbers on the left and complaints on the right, and gives the bands that go under faulty lines.
fn margins(ui: &Ui, galley: &Arc<Galley>, corner: Pos2, complaints: &[&Complaint]) -> Shape {
    let (painter, mut bands) = (ui.painter(), Vec::new());
    for (line, row) in (1..).zip(&galley.rows) {
        let rect = row.rect().translate(corner.to_vec2());
        let band = Rect::from_x_y_ranges(ui.clip_rect().x_range(), rect.y_range());
        if !ui.is_rect_visible(band) {
            continue;
        }
        let complaint = complaints.iter().find(|complaint| complaint.line == Some(line));
        let color = if complaint.is_some() { Color32::WHITE } else { Color32::from_gray(110) };
        painter.text(rect.left_top() - vec2(12.0, 0.0), Align2::RIGHT_TOP, line, FONT, color);
        if let Some(complaint) = complaint {
            let fill = if complaint.is_warning { style::WARNING } else { style::FAULT };
            bands.push(Shape::rect_filled(band.with_max_x(rect.left() - 6.0), 0.0, fill));
            bands.push(Shape::rect_filled(band, 0.0, fill.gamma_multiply(0.4)));
            let words = format!("← {}", complaint.message);
            painter.text(rect.right_top() + vec2(16.0, 0.0), Align2::LEFT_TOP, words, FONT, COMPLAINT);
        }
    }
    Shape::Vec(bands)
}

fn coloured(text: &str, language: Language) -> LayoutJob {
    let mut job = LayoutJob { keep_trailing_whitespace: true, ..Default::default() };
    for span in spans(text, language) {
        let color = match span.kind {
            Kind::Comment if [HEADING, "// GAP", "// END OF GAP"].iter().any(|mark| span.text.starts_with(mark)) => {
                style::GOLD
            }
            Kind::Plain => Color32::from_rgb(220, 223, 230),
            Kind::Comment => style::COMMENT,
            Kind::Keyword => Color32::from_rgb(205, 160, 250),
            Kind::Type => Color32::from_rgb(105, 195, 240),
            Kind::Literal => Color32::from_rgb(245, 170, 120),
            Kind::Directive => style::FAINT,
            Kind::Gl => style::GOLD,
        };
        job.append(span.text, 0.0, TextFormat::simple(FONT, color));
    }
    // With no section, an empty text would have no line for the cursor.
    job.append("", 0.0, TextFormat::simple(FONT, style::TEXT));
    job
}

/// Has Tab type spaces, and Enter keep the line's indent.
fn indent_as_typed(ui: &Ui, id: Id, text: &str) {
    let cursor = TextEdit::load_state(ui.ctx(), id).and_then(|state| state.cursor.char_range());
    let Some(cursor) = cursor.filter(|_| ui.memory(|memory| memory.has_focus(id))) else { return };
    let before: String = text.chars().take(cursor.primary.index.into()).collect();
    let line = before.rsplit('\n').next().unwrap_or_default();
    let indent = &line[..line.len() - line.trim_start().len()];
    let deeper = if line.trim_end().ends_with('{') { INDENT } else { "" };
    ui.input_mut(|input| {
        for event in &mut input.events {
            let Event::Key { key, pressed: true, modifiers, .. } = *event else { continue };
            match key {
                Key::Enter if modifiers.is_none() => *event = Event::Paste(format!("\n{indent}{deeper}")),
                Key::Tab if modifiers.is_none() => *event = Event::Paste(INDENT.into()),
                _ => {}
            }
        }
    });
}
