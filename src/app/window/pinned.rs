//! The Probe tab: a clicked pixel's worked example, its rays in the scene, and its texel on the map.

use egui::{Align2, Color32, Painter, Pos2, RichText, Stroke, TextureHandle, Ui, pos2};
use glam::{Mat4, Vec2, Vec3, vec2};

use super::stage::Stage;
use super::style;
use crate::optics::{Frustum, look_at};
use crate::render::gpu::Gpu;
use crate::render::inspect::place_on_cross;
use crate::scene::keys::Camera;
use crate::teach::probe::Probe;
use crate::{Picture, RenderOptions, Result, Scene, Size};

const NORMAL: Color32 = Color32::from_rgb(205, 170, 255);
const REFLECTED: Color32 = Color32::from_rgb(255, 190, 60);
const REFRACTED: Color32 = Color32::from_rgb(90, 205, 255);
const SPECTRUM: [Color32; 3] =
    [Color32::from_rgb(255, 90, 90), Color32::from_rgb(90, 255, 90), Color32::from_rgb(110, 140, 255)];

/// A probe that keeps the camera it was taken with, so that its rays can be seen from elsewhere.
pub struct Pinned {
    scene: Scene,
    options: RenderOptions,
    probe: Probe,
    map: Option<MarkedMap>,
}

struct MarkedMap {
    name: String,
    picture: TextureHandle,
    /// From (0, 0) at the top left to (1, 1).
    mark: Vec2,
}

impl Pinned {
    pub fn new(ui: &Ui, gpu: &mut Gpu, scene: Scene, options: RenderOptions, pixel: [u32; 2]) -> Result<Self> {
        let probe = Probe::new(&scene, &options, pixel, &gpu.device.library)?;
        // The numbers need no GL, and stand even while a shader is broken.
        let map = MarkedMap::new(ui, gpu, &scene, &options, &probe).ok().flatten();
        Ok(Self { scene, options, probe, map })
    }

    /// Works the same ray through again if anything but the camera has changed.
    pub fn follow(self, ui: &Ui, gpu: &mut Gpu, scene: &Scene, time: f32) -> Result<Self> {
        let mut scene = scene.clone();
        scene.camera = self.scene.camera.clone();
        if scene == self.scene && time == self.options.time {
            return Ok(self);
        }
        ui.ctx().request_repaint();
        Self::new(ui, gpu, scene, self.options.time(time), self.probe.pixel)
    }

    pub fn panel(&self, ui: &mut Ui) {
        ui.label(RichText::new(self.probe.heading()).strong());
        if let Some(map) = &self.map {
            map.show(ui);
        }
        for (number, step) in (1..).zip(self.probe.steps()) {
            ui.add_space(4.0);
            ui.label(RichText::new(format!("{number}. {}", step.title)).color(style::GOLD));
            ui.label(RichText::new(step.lines.join("\n")).monospace());
        }
    }

    /// Draws the rays as the present camera sees them, in the panel that was clicked.
    pub fn overlay(&self, ui: &Ui, stage: &Stage, scene: &Scene) {
        let probe = &self.probe;
        let Some(tile) = scene.tiles(stage.pixels.size).ok().and_then(|tiles| tiles.into_iter().nth(probe.tile)) else {
            return;
        };
        let Camera { eye, target, up, fov } = tile.scene.camera;
        let reach = 0.22 * self.scene.camera.eye.distance(self.scene.camera.target);
        let near = 0.01 * eye.distance(target);
        let to_clip =
            Frustum::perspective(fov, tile.rect.size.aspect(), near, 2.0 * near).matrix() * look_at(eye, target, up);
        let pen = Pen { painter: ui.painter_at(stage.place(tile.rect)), rect: stage.place(tile.rect), to_clip, near };
        let ray = |from: Vec3, direction: Vec3, name, color| pen.arrow(from, from + reach * direction, name, color);

        let Some(surface) = &probe.surface else {
            pen.dot(eye + probe.incident * reach);
            return ray(probe.eye, probe.incident, "I", Color32::WHITE);
        };
        let at = surface.position;
        pen.arrow(at - reach * probe.incident, at, "", Color32::WHITE);
        pen.name(at - reach * probe.incident, at, "I", Color32::WHITE);
        ray(at, 0.7 * surface.normal, "N", NORMAL);
        ray(at, surface.reflected, "R", REFLECTED);
        if let Some(refraction) = &surface.refraction {
            // Green comes last, and has the name.
            let channels: &[usize] = if refraction.disperses() { &[0, 2, 1] } else { &[1] };
            for &channel in channels {
                let (bent, named) = (refraction.colors[channel], |name| if channel == 1 { name } else { "" });
                let color = if refraction.disperses() { SPECTRUM[channel] } else { REFRACTED };
                match (bent.refracted, bent.exit) {
                    (Some(refracted), Some(exit)) => {
                        // Inside, it may be reflected on its way, so the two ends need not be in line.
                        let run = (exit.origin - at).dot(refracted).max(0.25 * reach);
                        pen.arrow(at, at + run * refracted, "", color);
                        pen.name(at + 0.4 * run * refracted, at, named("T"), color);
                        ray(exit.origin, exit.direction, named("T′"), color);
                    }
                    (Some(refracted), None) => ray(at, refracted, named("T"), color),
                    (None, _) => {}
                }
            }
        }
        pen.dot(at);
    }
}

impl MarkedMap {
    fn new(ui: &Ui, gpu: &mut Gpu, scene: &Scene, options: &RenderOptions, probe: &Probe) -> Result<Option<Self>> {
        let Some(lookup) = &probe.lookup else { return Ok(None) };
        // A sphere map follows the camera, so the maps are made again for the probe's own, under a small picture.
        let size = Size::new(options.size.width.div_ceil(4), options.size.height.div_ceil(4));
        gpu.draw(scene, &RenderOptions { size, ..*options })?;
        let name = probe.surface.as_ref().map_or("environment".into(), |surface| format!("{}.map", surface.object));
        let shown = gpu.shown.get(probe.tile).and_then(|all| all.iter().find(|shown| shown.name == name));
        let Some(shown) = shown else { return Ok(None) };
        let mark =
            lookup.flat.as_ref().map_or(place_on_cross(lookup.direction), |flat| vec2(flat.st.x, 1.0 - flat.st.y));
        let map = gpu.look_at(shown, (240.0 * ui.pixels_per_point()) as u32)?;
        let map = Picture::paint(map.size(), |x, y| scene.output.develop(map.at(x, y)));
        let image =
            egui::ColorImage::from_rgb([map.size().width as usize, map.size().height as usize], &map.to_srgb8());
        Ok(Some(Self { picture: ui.ctx().load_texture("map", image, egui::TextureOptions::LINEAR), name, mark }))
    }

    fn show(&self, ui: &mut Ui) {
        let aspect = self.picture.aspect_ratio();
        let width = ui.available_width().min(210.0 * aspect);
        let rect = ui.image((self.picture.id(), egui::vec2(width, width / aspect))).on_hover_text(&self.name).rect;
        let mark = rect.lerp_inside(egui::vec2(self.mark.x, self.mark.y));
        for stroke in [Stroke::new(5.0, Color32::BLACK), Stroke::new(2.5, style::MARK)] {
            ui.painter().circle_stroke(mark, 7.0, stroke);
        }
        ui.painter().circle_filled(mark, 1.5, style::MARK);
    }
}

/// Draws lines of the world over its picture.
struct Pen {
    painter: Painter,
    rect: egui::Rect,
    to_clip: Mat4,
    near: f32,
}

impl Pen {
    /// A line's ends on the screen, without the part that is behind the eye.
    fn project(&self, from: Vec3, to: Vec3) -> Option<[Pos2; 2]> {
        let [a, b] = [from, to].map(|end| self.to_clip * end.extend(1.0));
        let cut = a.lerp(b, (self.near - a.w) / (b.w - a.w));
        let ends = [a, b].map(|end| if end.w < self.near { cut } else { end });
        let place =
            |end: glam::Vec4| self.rect.center() + 0.5 * self.rect.size() * pos2(end.x, -end.y).to_vec2() / end.w;
        (a.w.max(b.w) > self.near).then(|| ends.map(place))
    }

    fn arrow(&self, from: Vec3, to: Vec3, name: &str, color: Color32) {
        let Some([tail, tip]) = self.project(from, to) else { return };
        let back = (tail - tip).normalized() * tail.distance(tip).min(14.0);
        let head = vec![tip, tip + back - 0.42 * back.rot90(), tip + back + 0.42 * back.rot90()];
        let shadow = Color32::from_black_alpha(190);
        if back.length() > 2.0 {
            self.painter.line_segment([tail, tip + back], Stroke::new(5.5, shadow));
            self.painter.add(egui::Shape::convex_polygon(head, color, Stroke::new(1.0, shadow)));
            self.painter.line_segment([tail, tip + 0.8 * back], Stroke::new(3.0, color));
        }
        self.name(to, from, name, color);
    }

    /// Writes just beyond `end`, on the side away from `other`.
    fn name(&self, end: Vec3, other: Vec3, name: &str, color: Color32) {
        if let Some([end, other]) = self.project(end, other).filter(|_| !name.is_empty()) {
            let away = if end.distance(other) < 2.0 { egui::vec2(-0.9, -0.9) } else { (end - other).normalized() };
            style::plate(&self.painter, end + 18.0 * away, Align2::CENTER_CENTER, name, color);
        }
    }

    fn dot(&self, at: Vec3) {
        if let Some([at, _]) = self.project(at, at) {
            self.painter.circle(at, 4.5, style::MARK, Stroke::new(1.5, Color32::BLACK));
        }
    }
}
