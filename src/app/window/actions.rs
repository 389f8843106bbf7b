//! All that a key or a button can ask for, and the table of keys.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Key, Modifiers, Ui};
use glam::Vec3;

use super::lesson::{Brought, Edit};
use super::prompt::Purpose;
use super::style;
use crate::app::scene_args::Changes;
use crate::teach::exercise::Exercise;
use crate::{RendererKind, Size};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tab {
    Scene,
    Compare,
    Passes,
    Probe,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub enum Buffer {
    #[default]
    Color,
    Depth,
    Stencil,
}

/// How Compare shows the two pictures.
#[derive(Clone, Copy, PartialEq)]
pub enum Blend {
    Split,
    Fade,
    Difference,
}

/// What Compare holds our picture against.
#[derive(Clone, Copy, PartialEq)]
pub enum Against {
    Renderer(RendererKind),
    Scan,
}

/// A demo as the course asks for it.
#[derive(Clone)]
pub struct Visit {
    pub scene: PathBuf,
    pub changes: Changes,
    pub tab: Tab,
    pub against: Option<Against>,
    /// A pixel to probe, and the size of the picture that it is in.
    pub pixel: Option<([u32; 2], Size)>,
}

#[derive(Clone)]
pub enum Action {
    Demo(usize),
    /// So many demos on.
    Turn(isize),
    /// So many passes on in the stepper, and elsewhere demos.
    Step(isize),
    Tab(Tab),
    Buffer(Buffer),
    /// To this blend, or back from it to the split.
    Blend(Blend),
    Against(Against),
    /// The next thing to compare with.
    AgainstNext,
    /// Begins or ends cropping the scan.
    Crop,
    /// Shows or hides the circle on a photograph of a ball.
    Circle,
    /// Shows that photograph, with the circle where the scene has it.
    Photo(PathBuf, Option<Vec3>),
    /// Takes it as the map, with its ball at this x, y and radius.
    PlaceBall(PathBuf, Vec3),
    /// Works through this pixel of a picture of this size.
    Probe([u32; 2], Size),
    /// Lists every pass, or the lesson's alone.
    Unfold,
    /// Opens or closes the Code tab.
    Code,
    /// Asks before it undoes the edits to the open code.
    Revert,
    RevertAnyway,
    /// Saves the work if that is what is open, and else the scene.
    Save,
    /// Saves every edited shader and exercise.
    SaveWork,
    /// Opens saved work, whatever edits that replaces.
    LoadWork(PathBuf),
    /// Lists the course in the place of the demos, or the other way.
    Course,
    Visit(Box<Visit>),
    Exercise(Arc<Exercise>),
    /// Marks the open exercise.
    Check,
    Edit(Edit),
    Pause,
    Reset,
    Ask(Purpose),
    Bring(PathBuf),
    Clear(Brought),
    /// Copies the page's address.
    CopyLink,
    Panels,
    Fullscreen,
    /// So many sizes of text up.
    Text(i32),
    Help,
    Dismiss,
    /// Asks first, if there are edits that have not been saved.
    Quit,
    SaveAndQuit,
    QuitAnyway,
}

const PLAIN: Modifiers = Modifiers::NONE;
/// Ctrl, or on a Mac the command key.
const COMMAND: Modifiers = Modifiers::COMMAND;

/// Those with a modifier come first, so that Ctrl+S is not taken for S.
const KEYS: &[(Modifiers, Key, Action)] = &[
    (COMMAND, Key::O, Action::Ask(Purpose::Open)),
    (COMMAND, Key::S, Action::Save),
    (COMMAND, Key::P, Action::Ask(Purpose::Screenshot)),
    (COMMAND, Key::Enter, Action::Check),
    (COMMAND, Key::Q, Action::Quit),
    (COMMAND, Key::Plus, Action::Text(1)),
    (COMMAND, Key::Equals, Action::Text(1)),
    (COMMAND, Key::Minus, Action::Text(-1)),
    (PLAIN, Key::ArrowRight, Action::Turn(1)),
    (PLAIN, Key::ArrowLeft, Action::Turn(-1)),
    (PLAIN, Key::PageDown, Action::Turn(1)),
    (PLAIN, Key::PageUp, Action::Turn(-1)),
    (PLAIN, Key::ArrowDown, Action::Step(1)),
    (PLAIN, Key::ArrowUp, Action::Step(-1)),
    (PLAIN, Key::Num1, Action::Tab(Tab::Scene)),
    (PLAIN, Key::Num2, Action::Tab(Tab::Compare)),
    (PLAIN, Key::Num3, Action::Tab(Tab::Passes)),
    (PLAIN, Key::Num4, Action::Tab(Tab::Probe)),
    (PLAIN, Key::Num5, Action::Code),
    (PLAIN, Key::Num6, Action::Course),
    (PLAIN, Key::T, Action::Unfold),
    (PLAIN, Key::C, Action::Buffer(Buffer::Color)),
    (PLAIN, Key::Z, Action::Buffer(Buffer::Depth)),
    (PLAIN, Key::S, Action::Buffer(Buffer::Stencil)),
    (PLAIN, Key::D, Action::Blend(Blend::Difference)),
    (PLAIN, Key::F, Action::Blend(Blend::Fade)),
    (PLAIN, Key::A, Action::AgainstNext),
    (PLAIN, Key::Enter, Action::Crop),
    (PLAIN, Key::B, Action::Circle),
    (PLAIN, Key::Space, Action::Pause),
    (PLAIN, Key::R, Action::Reset),
    (PLAIN, Key::H, Action::Panels),
    (PLAIN, Key::F11, Action::Fullscreen),
    (PLAIN, Key::Plus, Action::Text(1)),
    (PLAIN, Key::Equals, Action::Text(1)),
    (PLAIN, Key::Minus, Action::Text(-1)),
    (PLAIN, Key::F1, Action::Help),
    (PLAIN, Key::Escape, Action::Dismiss),
];

const HELP: &[(&str, &str)] = &[
    ("drag", "Orbit"),
    ("right-drag, Shift+drag", "Pan"),
    ("wheel", "Zoom"),
    ("click", "Probe a pixel"),
    ("drop a file", "Open a scene, a model or a map; in Compare, a scan"),
    ("← →, Page Up, Page Down", "Change demo"),
    ("Space", "Pause"),
    ("R", "Reset the scene"),
    ("1, 2, 3, 4", "Scene, Compare, Passes, Probe"),
    ("5, 6", "Code, the course. Esc leaves the editor"),
    ("Ctrl+Enter", "Check an exercise"),
    ("B", "Place the ball in a photograph"),
    ("F, D, A, Enter", "Compare: fade, difference, against what, crop"),
    ("↑ ↓, T, C, Z, S", "Passes: step; all of them; colour, depth, stencil"),
    ("H, F11", "Hide the panels, fill the screen"),
    ("+, −", "Larger and smaller text"),
    ("Ctrl+O", "Open"),
    ("Ctrl+S, Ctrl+P", "Save the scene (with an editor open, your work), the picture"),
    ("Ctrl+Q", "Quit"),
];

/// What the keys pressed since the last frame ask for, in order. While text is being typed, few of them do.
pub fn from_keys(ui: &Ui) -> Vec<Action> {
    let (mut actions, is_typing) = (Vec::new(), ui.ctx().egui_wants_keyboard_input());
    ui.input_mut(|input| {
        input.events.retain(|event| {
            let egui::Event::Key { key, modifiers, pressed: true, .. } = event else { return true };
            // What follows a request for a path is the path, and what follows one for the editor is code.
            if matches!(actions.last(), Some(Action::Ask(_) | Action::Save | Action::Code)) {
                return true;
            }
            let bound = KEYS.iter().find(|bound| bound.1 == *key && modifiers.matches_logically(bound.0));
            // AltGr comes as Ctrl+Alt on some systems.
            let is_command = modifiers.command && !modifiers.alt;
            let bound = bound
                .filter(|bound| !is_typing || is_command && bound.0 == COMMAND || matches!(key, Key::F1 | Key::F11));
            actions.extend(bound.map(|bound| bound.2.clone()));
            bound.is_none()
        });
        // The key that opens the editor is not typed into it.
        input.events.retain(|event| !matches!((event, actions.last()), (egui::Event::Text(_), Some(Action::Code))));
    });
    actions
}

pub fn help(ui: &Ui, over: egui::Rect, can_quit: bool) {
    let area = egui::Area::new(egui::Id::unique("help")).pivot(egui::Align2::CENTER_CENTER).fixed_pos(over.center());
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).inner_margin(18.0).show(ui, |ui| {
            egui::Grid::new("keys").spacing([24.0, 1.0]).show(ui, |ui| {
                for &(keys, meaning) in HELP.iter().filter(|row| can_quit || row.1 != "Quit") {
                    ui.colored_label(
                        style::GOLD,
                        if cfg!(target_os = "macos") { keys.replace("Ctrl", "Cmd") } else { keys.into() },
                    );
                    ui.label(meaning);
                    ui.end_row();
                }
            });
        });
    });
}
