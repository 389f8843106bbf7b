//! The page's events, as egui's. web/input.js writes them.

use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, RawInput, TouchPhase, ViewportId};
use serde::Deserialize;

use crate::Size;

#[derive(Deserialize)]
pub struct Input {
    width: u32,
    height: u32,
    /// The canvas's pixels to each of the page's.
    pub scale: f32,
    seconds: f64,
    /// How many times the context has been lost.
    pub losses: u32,
    events: Vec<Happening>,
    /// Files that have been put on the shelf together, by a drop or from the picker.
    pub brought: Vec<String>,
    /// Built-in pictures that could not be fetched, each with the cause.
    pub failures: Vec<String>,
}

/// Places are in the page's pixels.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Happening {
    Move { at: [f32; 2] },
    Button { at: [f32; 2], button: usize, down: bool, held: Held },
    Gone,
    Touch { at: [f32; 2], finger: i64, phase: Phase },
    Wheel { by: [f32; 2], held: Held },
    Key { key: String, down: bool, held: Held },
    Text { text: String },
    Paste { text: String },
    Copy,
    Cut,
}

#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "lowercase")]
enum Phase {
    Start,
    Move,
    End,
}

#[derive(Deserialize, Clone, Copy)]
struct Held {
    shift: bool,
    alt: bool,
    /// Ctrl, or a Mac's command key.
    command: bool,
}

impl From<Held> for Modifiers {
    fn from(Held { shift, alt, command }: Held) -> Self {
        Self { shift, alt, command, ctrl: command, mac_cmd: false }
    }
}

impl Input {
    pub fn size(&self) -> Size {
        Size::new(self.width.max(1), self.height.max(1))
    }

    /// Whether the user has asked for something.
    pub fn has_press(&self) -> bool {
        self.events
            .iter()
            .any(|event| matches!(event, Happening::Button { down: true, .. } | Happening::Key { down: true, .. }))
    }

    /// `zoom` is egui's, for larger text.
    pub fn for_egui(&self, zoom: f32) -> RawInput {
        let points = self.size().as_vec2() / (self.scale * zoom);
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(points.x, points.y)));
        let mut raw = RawInput { screen_rect, time: Some(self.seconds), ..RawInput::default() };
        raw.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(self.scale);
        for happening in &self.events {
            if let Happening::Button { held, .. } | Happening::Wheel { held, .. } | Happening::Key { held, .. } =
                happening
            {
                raw.events.push(Event::ModifiersChanged((*held).into()));
            }
            raw.events.extend(happening.event(zoom));
        }
        raw
    }
}

impl Happening {
    fn event(&self, zoom: f32) -> Option<Event> {
        let place = |at: [f32; 2]| egui::Pos2::from(at) / zoom;
        Some(match *self {
            Self::Move { at } => Event::PointerMoved(place(at)),
            Self::Button { at, button, down, held } => {
                let button = *[PointerButton::Primary, PointerButton::Middle, PointerButton::Secondary].get(button)?;
                Event::PointerButton { pos: place(at), button, pressed: down, modifiers: held.into() }
            }
            Self::Gone => Event::PointerGone,
            Self::Touch { at, finger, phase } => Event::Touch {
                device_id: egui::TouchDeviceId(0),
                id: egui::TouchId(finger as u64),
                phase: [TouchPhase::Start, TouchPhase::Move, TouchPhase::End][phase as usize],
                pos: place(at),
                force: None,
            },
            Self::Wheel { by, held } => Event::MouseWheel {
                unit: MouseWheelUnit::Point,
                delta: -place(by).to_vec2(),
                phase: TouchPhase::Move,
                source: egui::MouseWheelSource::Unknown,
                modifiers: held.into(),
            },
            Self::Key { ref key, down, held } => Event::Key {
                key: Key::from_name(key)?,
                physical_key: None,
                pressed: down,
                repeat: false,
                modifiers: held.into(),
            },
            Self::Text { ref text } => Event::Text(text.clone()),
            Self::Paste { ref text } => Event::Paste(text.replace("\r\n", "\n")),
            Self::Copy => Event::Copy,
            Self::Cut => Event::Cut,
        })
    }
}
