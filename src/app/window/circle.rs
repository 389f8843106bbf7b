//! A photograph over the scene, with a circle to drag onto its mirror ball or its lens's disc.

use std::path::{Path, PathBuf};

use egui::{Align2, Color32, CursorIcon, Rect, Sense, Stroke, TextureHandle, Ui, Vec2, vec2};
use glam::Vec3;

use super::image::Texels;
use super::style;
use crate::envmap::photo::{Outline, find_outline};
use crate::teach::compare::fit;
use crate::{Picture, Result, Size};

/// The share of the stage that the photograph may take, each way.
const ROOM: Vec2 = vec2(0.5, 0.75);
/// How near to the rim, in points, a drag takes hold of it.
const GRIP: f32 = 10.0;

pub struct Circle {
    pub path: PathBuf,
    photo: TextureHandle,
    /// These are in the photograph's pixels.
    size: Vec2,
    centre: Vec2,
    radius: f32,
    held: Option<Hold>,
}

#[derive(Clone, Copy)]
enum Hold {
    Rim,
    /// With the way from the pointer to the centre.
    Inside(Vec2),
}

/// What a circle starts from. Any thread can make one.
pub struct Photo {
    shown: Texels,
    size: Size,
    outline: Outline,
}

impl Photo {
    /// The circle starts where the scene has it, else where the ball is found.
    pub fn open(path: &Path, given: Option<Vec3>) -> Result<Self> {
        let photo = Picture::open(path)?;
        let size = photo.size().as_vec2();
        let outline = match given {
            Some(circle) => Outline::circle(circle.truncate(), circle.z, photo.size()),
            None => find_outline(&photo).unwrap_or(Outline::circle(0.5 * size, 0.3 * size.min_element(), photo.size())),
        };
        let shown = (size * (1024.0 / size.max_element()).min(1.0)).ceil();
        Ok(Self {
            shown: Texels::of(&fit(&photo, Size::new(shown.x as u32, shown.y as u32))),
            size: photo.size(),
            outline,
        })
    }
}

impl Circle {
    pub fn new(ui: &Ui, path: PathBuf, Photo { shown, size, outline }: Photo) -> Self {
        let [size, centre] = [size.as_vec2(), outline.centre].map(|at| vec2(at.x, at.y));
        Self { path, photo: shown.load(ui), size, centre, radius: outline.radius, held: None }
    }

    /// Shows it in the stage's corner. Gives x, y and the radius when a drag ends.
    pub fn show(&mut self, ui: &mut Ui, stage: Rect) -> Option<Vec3> {
        let scale = (ROOM * stage.size() / self.size).min_elem();
        let rect = Rect::from_min_size(stage.min, scale * self.size);
        let mouse = ui.allocate_rect(rect, Sense::CLICK | Sense::DRAG).on_hover_cursor(CursorIcon::Crosshair);
        let in_photo = |at: egui::Pos2| (rect.clamp(at) - rect.min) / scale;
        if let Some(start) = ui.input(|input| input.pointer.press_origin()).filter(|_| mouse.drag_started()) {
            let to_centre = self.centre - in_photo(start);
            self.held = Some(match scale * (to_centre.length() - self.radius) {
                past_rim if past_rim < -GRIP => Hold::Inside(to_centre),
                ..GRIP => Hold::Rim,
                // From outside, a new circle grows round the point.
                _ => {
                    self.centre = in_photo(start);
                    Hold::Rim
                }
            });
        }
        match self.held.zip(mouse.interact_pointer_pos().map(in_photo)) {
            Some((Hold::Rim, at)) => self.radius = (at - self.centre).length().max(2.0),
            Some((Hold::Inside(to_centre), at)) => self.centre = (at + to_centre).clamp(Vec2::ZERO, self.size),
            None => {}
        }

        let painter = ui.painter_at(rect);
        painter.image(self.photo.id(), rect, style::WHOLE, Color32::WHITE);
        painter.circle_stroke(rect.min + scale * self.centre, scale * self.radius, Stroke::new(2.0, style::MARK));
        let hint = "Drag the circle, or its rim, onto the ball. B closes this.";
        style::plate(&ui.painter_at(stage), rect.left_bottom() + vec2(4.0, 4.0), Align2::LEFT_TOP, hint, style::TEXT);
        self.held.take_if(|_| mouse.drag_stopped()).map(|_| Vec3::new(self.centre.x, self.centre.y, self.radius))
    }
}
