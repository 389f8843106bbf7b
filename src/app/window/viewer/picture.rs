//! The middle of the window: the mouse on the picture, and what each tab shows there.

use egui::{Align2, Sense, Ui};

use super::Viewer;
use crate::app::scene_args::Drawing;
use crate::app::window::actions::{Action, Tab};
use crate::app::window::canvas::Motion;
use crate::app::window::pinned::Pinned;
use crate::app::window::stage::Stage;
use crate::app::window::{orbit, style};
use crate::{RenderOptions, Size};

impl Viewer {
    pub(super) fn stage(&mut self, ui: &mut Ui, stage: &Stage, motion: Motion) {
        self.layers.clear();
        if let Some(attempt) = self.practice.open_mut() {
            self.messages.check(attempt.stage(ui, stage, &self.gpu.device));
            return;
        }
        if let Some(scan) = self.comparison.cropping().filter(|_| self.tab == Tab::Compare) {
            return scan.crop_on(ui, stage);
        }
        let mouse = ui.allocate_rect(stage.rect, Sense::CLICK | Sense::DRAG);
        orbit::follow(&mut self.lesson.scene.camera, ui, &mouse);
        let options = RenderOptions::new(stage.pixels.size).time(self.lesson.time);
        if let Some(at) = mouse.interact_pointer_pos().filter(|_| mouse.clicked() && !self.is_bare)
            && matches!(self.tab, Tab::Scene | Tab::Probe)
        {
            self.act(ui, Action::Probe(stage.pixel(at), options.size));
        }

        if self.tab == Tab::Passes {
            // Recording rebuilds every map, and reads three buffers back.
            let divisor = if mouse.dragged() { 3 } else { 1 };
            // One panel is shown at a time, so it keeps the shape that it was composed for.
            let composed = stage.with_aspect(Drawing::SIZE.aspect()).pixels.size;
            let full = if self.lesson.scene.panels.is_empty() { options.size } else { composed };
            let size = Size::new(full.width.div_ceil(divisor), full.height.div_ceil(divisor));
            if self.stepper.update(
                &mut self.gpu,
                &mut self.canvas.background,
                &self.lesson.scene,
                RenderOptions { size, ..options },
            ) {
                ui.ctx().request_repaint();
            }
            return self.layers.extend(self.stepper.overlay(ui, stage));
        }
        self.draw_scene(ui, options.samples(self.samples), motion);
        let stale = self.canvas.fault.is_some();
        let image = self.canvas.image.as_ref();
        self.layers
            .extend(image.map(|image| if stale { image.within(stage.pixels) } else { image.over(stage.pixels) }));
        match self.tab {
            Tab::Compare => self.compare(ui, stage),
            Tab::Probe => {
                let followed =
                    self.pinned.take().map(|old| old.follow(ui, &mut self.gpu, &self.lesson.scene, options.time));
                self.messages.check(followed.transpose().map(|pinned| self.pinned = pinned));
                self.pinned.iter().for_each(|pinned| pinned.overlay(ui, stage, &self.lesson.scene));
            }
            Tab::Scene | Tab::Passes => {}
        }
        if let Some(circle) = self.circle.as_mut().filter(|_| self.tab == Tab::Scene)
            && let Some(placed) = circle.show(ui, stage.rect)
        {
            let action = Action::PlaceBall(circle.path.clone(), placed);
            self.act(ui, action);
        }
        if self.code.is_edited() && self.shows_panels && !self.shows_code {
            let (painter, at) = (ui.painter_at(stage.rect), stage.rect.left_top() + egui::vec2(10.0, 10.0));
            style::plate(&painter, at, Align2::LEFT_TOP, "Drawn with your edits: see Code", style::GOLD);
        }
    }

    pub(super) fn probe(&mut self, ui: &Ui, pixel: [u32; 2], size: Size) {
        self.open_tab(Tab::Probe);
        self.shows_caption = false;
        let options = RenderOptions::new(size).time(self.lesson.time);
        let pinned = Pinned::new(ui, &mut self.gpu, self.lesson.scene.clone(), options, pixel);
        self.messages.check(pinned.map(|pinned| self.pinned = Some(pinned)));
        ui.ctx().request_repaint();
    }

    fn draw_scene(&mut self, ui: &Ui, best: RenderOptions, motion: Motion) {
        let mut scene = self.lesson.scene.clone();
        // As in `compare`: insets are no part of the truth.
        scene.output.annotations &= self.tab != Tab::Compare;
        if let Some(fresh) = self.canvas.update(&mut self.gpu, &scene, best, motion)
            && self.tab == Tab::Compare
        {
            self.comparison.ask(
                ui,
                &scene,
                best,
                fresh.shaded.color.to_picture(),
                fresh.is_final,
                &self.gpu.device.library,
            );
        }
        // Letting a button go is an event, so a held picture needs no alarm once it is due.
        if let Some(wait) = self.canvas.wait().filter(|wait| motion != Motion::Held || !wait.is_zero()) {
            ui.ctx().request_repaint_after(wait);
        }
    }

    fn compare(&mut self, ui: &mut Ui, stage: &Stage) {
        if self.comparison.listen(ui) {
            ui.ctx().request_repaint();
        }
        self.comparison.overlay(ui, stage);
        for tile in self.lesson.scene.tiles(stage.pixels.size).iter().flatten().filter(|tile| !tile.label.is_empty()) {
            let rect = stage.place(tile.rect);
            let at = rect.center_top() + egui::vec2(0.0, 10.0);
            style::plate(&ui.painter_at(rect), at, Align2::CENTER_TOP, &tile.label, style::TEXT);
        }
    }
}
