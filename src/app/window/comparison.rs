//! The Compare tab: our picture beside another renderer's, or their difference.

use std::rc::Rc;

use egui::{Align2, Color32, CursorIcon, Sense, Stroke, Ui, pos2, vec2};

use super::image::{Image, Layer};
use super::stage::Stage;
use super::witness::{Job, Witness};
use super::{Waker, style};
use crate::gl::Gl;
use crate::scene::Rect;
use crate::teach::compare::{HOTTEST, heat};
use crate::{Difference, Error, Picture, RenderOptions, RendererKind, Result, Scene, Size};

pub struct Comparison {
    against: RendererKind,
    pub shows_difference: bool,
    /// Where the other picture begins, as a share of the width.
    split: f32,
    /// Started when it is first needed.
    witness: Option<Witness>,
    wake: Waker,
    images: Option<Images>,
    difference: Option<Difference>,
    pub refusal: Option<Error>,
}

struct Images {
    theirs: Image,
    heat_map: Image,
}

impl Comparison {
    pub fn new(wake: Waker) -> Self {
        let against = RendererKind::Ray;
        Self {
            against,
            shows_difference: false,
            split: 0.5,
            witness: None,
            wake,
            images: None,
            difference: None,
            refusal: None,
        }
    }

    /// Stops work, and forgets the pictures.
    pub fn forget(&mut self) {
        self.witness.iter().for_each(Witness::stop);
        (self.images, self.difference, self.refusal) = (None, None, None);
    }

    /// The same, and forgets the files that it has read.
    pub fn start_afresh(&mut self) {
        self.witness = None;
        self.forget();
    }

    pub fn switch_renderer(&mut self) {
        self.against = if self.against == RendererKind::Ray { RendererKind::Fixed } else { RendererKind::Ray };
        self.forget();
    }

    /// Has the other renderer draw what we just have.
    pub fn ask(&mut self, scene: &Scene, options: RenderOptions, ours: Picture, is_final: bool) {
        self.difference = None;
        let job = Job { kind: self.against, scene: scene.clone(), options, ours, is_final };
        match self.witness.take().map_or_else(|| Witness::start(self.wake.clone()), Ok) {
            Ok(witness) => self.witness.insert(witness).ask(job),
            Err(error) => self.refusal = Some(error),
        }
    }

    /// Takes in what it has drawn since, and tells whether there was anything.
    pub fn listen(&mut self, gl: &Rc<Gl>) -> bool {
        let Some(answer) = self.witness.as_ref().and_then(|witness| witness.hear(self.against)) else { return false };
        let uploaded = answer.and_then(|said| -> Result<Images> {
            self.difference = said.difference;
            Ok(Images { theirs: said.picture.upload(gl)?, heat_map: said.heat_map.upload(gl)? })
        });
        (self.refusal, self.images) = (uploaded.as_ref().err().cloned(), uploaded.ok());
        true
    }

    /// Draws the divider and the names, and gives what lies over our picture.
    pub fn overlay(&mut self, ui: &mut Ui, stage: &Stage) -> Option<Layer> {
        let (images, rect, painter) = (self.images.as_ref()?, stage.rect, ui.painter_at(stage.rect));
        let name = if self.against == RendererKind::Ray { "ray" } else { "fixed" };
        let figures = self.difference.map_or("refining…".into(), |difference| difference.to_string());
        style::plate(&painter, rect.right_bottom() - vec2(10.0, 10.0), Align2::RIGHT_BOTTOM, &figures, style::TEXT);
        if self.shows_difference {
            return Some(images.heat_map.over(stage.pixels));
        }

        let grip = egui::Rect::from_x_y_ranges(-12.0..=12.0, rect.y_range());
        let grip = grip.translate(vec2(rect.left() + self.split * rect.width(), 0.0));
        let drag =
            ui.interact(grip, ui.scope_id().with("split"), Sense::drag()).on_hover_cursor(CursorIcon::ResizeHorizontal);
        if let Some(pointer) = drag.interact_pointer_pos().filter(|_| drag.dragged()) {
            self.split = ((pointer.x - rect.left()) / rect.width()).clamp(0.01, 0.99);
        }
        let middle = pos2(rect.left() + self.split * rect.width(), rect.center().y);
        painter.vline(middle.x, rect.y_range(), Stroke::new(2.0, Color32::WHITE));
        painter.circle(middle, 13.0, style::PANEL, Stroke::new(2.0, Color32::WHITE));
        for side in [-1.0, 1.0] {
            let arrow = [vec2(8.0, 0.0), vec2(2.5, -4.5), vec2(2.5, 4.5)].map(|corner| middle + side * corner);
            painter.add(egui::Shape::convex_polygon(arrow.to_vec(), Color32::WHITE, Stroke::NONE));
        }
        style::plate(&painter, pos2(middle.x - 8.0, rect.top() + 44.0), Align2::RIGHT_TOP, "gl", style::TEXT);
        style::plate(&painter, pos2(middle.x + 8.0, rect.top() + 44.0), Align2::LEFT_TOP, name, style::TEXT);

        let Rect { left, top, size } = stage.pixels;
        let ours = (self.split * size.width as f32) as u32;
        let clip = Rect { left: left + ours, top, size: Size::new(size.width - ours, size.height) };
        Some(Layer { clip, ..images.theirs.over(stage.pixels) })
    }

    /// Tells whether the other renderer was chosen.
    pub fn panel(&mut self, ui: &mut Ui) -> bool {
        style::section(ui, "Against");
        let kinds = [(RendererKind::Ray, "The ray tracer"), (RendererKind::Fixed, "Legacy OpenGL")];
        let switches = ui.horizontal(|ui| {
            kinds.map(|(kind, name)| style::toggle(ui, kind == self.against, name) && kind != self.against)
        });
        style::section(ui, "Show");
        ui.horizontal(|ui| {
            self.shows_difference &= !style::toggle(ui, !self.shows_difference, "Split");
            self.shows_difference |= style::toggle(ui, self.shows_difference, "Difference");
            if self.shows_difference {
                scale(ui);
            }
        });
        style::section(ui, "Difference, in steps of 255");
        let figure = |show: fn(Difference) -> String| self.difference.map_or("–".into(), show);
        let figures = [
            ("mean", figure(|d| format!("{:.2}", d.mean))),
            ("99%", figure(|d| d.p99.to_string())),
            ("most", figure(|d| d.max.to_string())),
            ("PSNR, dB", figure(|d| format!("{:.1}", d.psnr))),
        ];
        ui.columns(figures.len(), |columns| {
            for (ui, (name, figure)) in columns.iter_mut().zip(figures) {
                ui.heading(figure);
                ui.weak(name);
            }
        });
        switches.inner.contains(&true)
    }
}

/// The heat map's key.
fn scale(ui: &mut Ui) {
    ui.weak("0");
    let (bar, _) = ui.allocate_exact_size(vec2(96.0, 12.0), Sense::hover());
    for step in 0..48 {
        let [from, to] = [step, step + 1].map(|step| step as f32 / 48.0);
        let color = heat(from * HOTTEST);
        let part = egui::Rect::from_min_max(bar.lerp_inside(vec2(from, 0.0)), bar.lerp_inside(vec2(to, 1.0)));
        ui.painter().rect_filled(part, 0.0, egui::Rgba::from_rgb(color.x, color.y, color.z));
    }
    ui.weak(format!("{HOTTEST}+"));
}
