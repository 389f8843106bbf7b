//! The Compare tab: our picture against another renderer's or a scan, split, faded or as their difference.

use std::rc::Rc;

use egui::{Align2, Color32, CursorIcon, Painter, Sense, Stroke, TextureHandle, Ui, pos2, vec2};

use super::actions::{Action, Against, Blend};
use super::host::Host;
use super::image::Texels;
use super::prompt::Purpose;
use super::scan::Scan;
use super::stage::Stage;
use super::style;
use super::witness::{Job, Witness};
use crate::cache::Cache;
use crate::teach::compare::{HOTTEST, fit, heat, heat_map};
use crate::{Difference, Error, Picture, RenderOptions, RendererKind, Scene};

const RAY: Against = Against::Renderer(RendererKind::Ray);
const FIXED: Against = Against::Renderer(RendererKind::Fixed);

pub struct Comparison {
    against: Against,
    blend: Blend,
    /// Where the other picture begins, as a share of the width, and its share of a fade.
    split: f32,
    fade: f32,
    /// It stays as demos change.
    scan: Option<Scan>,
    pub is_cropping: bool,
    /// Started when it is first needed.
    witness: Option<Witness>,
    host: Rc<dyn Host>,
    images: Option<Images>,
    pub difference: Option<Difference>,
    pub refusal: Option<Error>,
}

struct Images {
    theirs: TextureHandle,
    heat_map: TextureHandle,
}

impl Comparison {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self {
            against: RAY,
            blend: Blend::Split,
            split: 0.5,
            fade: 0.5,
            scan: None,
            is_cropping: false,
            witness: None,
            host,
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

    pub fn toggle(&mut self, blend: Blend) {
        self.blend = if self.blend == blend { Blend::Split } else { blend };
    }

    pub fn next(&self) -> Against {
        match self.against {
            RAY => FIXED,
            FIXED if self.scan.is_some() => Against::Scan,
            _ => RAY,
        }
    }

    pub fn hold_against(&mut self, against: Against) {
        (self.against, self.is_cropping) = (against, false);
        self.forget();
    }

    /// A scan is cropped first.
    pub fn take_scan(&mut self, scan: Scan) {
        self.hold_against(Against::Scan);
        (self.scan, self.is_cropping) = (Some(scan), true);
    }

    pub fn toggle_cropping(&mut self) {
        self.is_cropping ^= self.against == Against::Scan;
    }

    pub fn cropping(&mut self) -> Option<&mut Scan> {
        self.scan.as_mut().filter(|_| self.is_cropping)
    }

    /// The shape that our picture must have, if a scan decides it.
    pub fn aspect(&self) -> Option<f32> {
        self.scan.as_ref().filter(|_| self.against == Against::Scan && !self.is_cropping).map(Scan::aspect)
    }

    /// Holds what we have just drawn against the scan, or has the other renderer draw it too.
    pub fn ask(
        &mut self,
        ui: &Ui,
        scene: &Scene,
        options: RenderOptions,
        ours: Picture,
        is_final: bool,
        library: &Cache,
    ) {
        self.difference = None;
        match (self.against, &mut self.scan) {
            (Against::Renderer(kind), _) => {
                let job = Job { kind, scene: scene.clone(), options, ours, is_final };
                match self.witness.take().map_or_else(|| Witness::start(&*self.host), Ok) {
                    Ok(witness) => self.witness.insert(witness).ask((job, library.lend())),
                    Err(error) => self.refusal = Some(error),
                }
            }
            (Against::Scan, Some(scan)) => {
                let (figure, ours) = (
                    scan.figure(ui, options.size),
                    Picture::paint(ours.size(), |x, y| scene.output.develop(ours.at(x, y))),
                );
                let theirs = fit(&figure.picture, ours.size());
                self.difference = is_final.then(|| ours.difference(&theirs).ok()).flatten();
                let heat_map = Texels::of(&heat_map(&ours, &theirs)).load(ui);
                self.images = Some(Images { theirs: figure.texture.clone(), heat_map });
                ui.ctx().request_repaint();
            }
            (Against::Scan, None) => {}
        }
    }

    /// Takes in what the other renderer has drawn since, and tells whether there was anything.
    pub fn listen(&mut self, ui: &Ui) -> bool {
        let (Against::Renderer(kind), Some(witness)) = (self.against, &self.witness) else { return false };
        let Some(answer) = witness.hear(kind) else { return false };
        let loaded = answer.map(|said| {
            self.difference = said.difference;
            Images { theirs: said.picture.load(ui), heat_map: said.heat_map.load(ui) }
        });
        (self.refusal, self.images) = (loaded.as_ref().err().cloned(), loaded.ok());
        true
    }

    #[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
    pub fn is_refining(&self) -> bool {
        self.difference.is_none() && self.refusal.is_none() && !self.is_cropping
    }

    /// Draws what lies over our picture.
    pub fn overlay(&mut self, ui: &mut Ui, stage: &Stage) {
        let Some(images) = &self.images else { return };
        let (rect, painter) = (stage.rect, ui.painter_at(stage.rect));
        let cover = |painter: &Painter, image: &TextureHandle, share: f32| {
            painter.image(image.id(), rect, style::WHOLE, Color32::WHITE.gamma_multiply(share));
        };
        match self.blend {
            Blend::Difference => cover(&painter, &images.heat_map, 1.0),
            Blend::Fade => cover(&painter, &images.theirs, self.fade),
            Blend::Split => {
                let grip = egui::Rect::from_x_y_ranges(-12.0..=12.0, rect.y_range());
                let grip = grip.translate(vec2(rect.left() + self.split * rect.width(), 0.0));
                let drag = ui.interact(grip, ui.scope_id().with("split"), Sense::drag());
                if let Some(pointer) = drag.interact_pointer_pos().filter(|_| drag.dragged()) {
                    self.split = ((pointer.x - rect.left()) / rect.width()).clamp(0.01, 0.99);
                }
                drag.on_hover_cursor(CursorIcon::ResizeHorizontal);
                let x = rect.left() + self.split * rect.width();
                cover(&ui.painter_at(rect.with_min_x(x)), &images.theirs, 1.0);
                self.divider(&painter, rect, x);
            }
        }
        let figures = self.difference.map(|difference| difference.to_string()).unwrap_or_else(|| {
            ui.ctx().request_repaint_after(style::PROGRESS);
            format!("refining… {}%", self.witness.as_ref().map_or(0, Witness::percent))
        });
        style::plate(&painter, rect.right_bottom() - vec2(10.0, 10.0), Align2::RIGHT_BOTTOM, &figures, style::TEXT);
    }

    fn divider(&self, painter: &Painter, rect: egui::Rect, x: f32) {
        let middle = pos2(x, rect.center().y);
        painter.vline(x, rect.y_range(), Stroke::new(2.0, Color32::WHITE));
        painter.circle(middle, 13.0, style::PANEL, Stroke::new(2.0, Color32::WHITE));
        for side in [-1.0, 1.0] {
            let arrow = [vec2(8.0, 0.0), vec2(2.5, -4.5), vec2(2.5, 4.5)].map(|corner| middle + side * corner);
            painter.add(egui::Shape::convex_polygon(arrow.to_vec(), Color32::WHITE, Stroke::NONE));
        }
        let name = match (self.against, &self.scan) {
            (Against::Scan, Some(scan)) => &scan.name,
            (RAY, _) => "ray",
            _ => "fixed",
        };
        style::plate(painter, pos2(x - 8.0, rect.top() + 44.0), Align2::RIGHT_TOP, "gl", style::TEXT);
        style::plate(painter, pos2(x + 8.0, rect.top() + 44.0), Align2::LEFT_TOP, name, style::TEXT);
    }

    pub fn panel(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        style::section(ui, "Against");
        ui.horizontal_wrapped(|ui| {
            for (against, name) in [(RAY, "Ray tracer"), (FIXED, "Legacy OpenGL"), (Against::Scan, "A picture")] {
                if style::toggle(ui, against == self.against, name) {
                    let is_missing = against == Against::Scan && self.scan.is_none();
                    actions.push(if is_missing { Action::Ask(Purpose::Open) } else { Action::Against(against) });
                }
            }
        });
        match self.scan.as_ref().filter(|_| self.against == Against::Scan) {
            Some(scan) => drop(ui.horizontal(|ui| {
                let crop = style::toggle(ui, self.is_cropping, if self.is_cropping { "Done" } else { "Crop" });
                actions.extend(crop.then_some(Action::Crop));
                actions.extend(ui.button("Another…").clicked().then_some(Action::Ask(Purpose::Open)));
                ui.add(egui::Label::new(&scan.name).truncate());
            })),
            None => drop(ui.weak("Drop a scan of the book's figure here to hold the scene against it.")),
        }
        style::section(ui, "Show");
        ui.horizontal(|ui| {
            for (blend, name) in [(Blend::Split, "Split"), (Blend::Fade, "Fade"), (Blend::Difference, "Difference")] {
                if style::toggle(ui, self.blend == blend, name) {
                    self.blend = blend;
                }
            }
        });
        ui.horizontal(|ui| match self.blend {
            Blend::Split => drop(ui.weak("Drag the divider.")),
            Blend::Fade => {
                ui.weak("ours");
                ui.spacing_mut().slider_width = (ui.available_width() - 54.0).max(30.0);
                ui.add(egui::Slider::new(&mut self.fade, 0.0..=1.0).show_value(false));
                ui.weak("theirs");
            }
            Blend::Difference => scale(ui),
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
