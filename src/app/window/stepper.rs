//! The pass stepper: the book's steps and all the frame's passes, the buffers after each, its GL calls, and the textures.

use egui::{Align, Align2, Button, Color32, FontId, Layout, RichText, ScrollArea, TextStyle, Ui, vec2};

use super::actions::Buffer;
use super::background::Background;
use super::image::{Image, Layer, Texels};
use super::stage::Stage;
use super::style;
use crate::gl::record::{Pass, Recording, Snapshot, is_draw};
use crate::render::gpu::Gpu;
use crate::teach::passes::{self, Line, Step};
use crate::{Error, Picture, RenderOptions, Result, Scene};

/// The colours of stencil values from 1 up.
const STENCIL: [[u8; 3]; 6] =
    [[255, 196, 64], [80, 170, 255], [240, 96, 120], [96, 210, 130], [190, 130, 255], [240, 240, 240]];

/// A texture of the frame: its panel, and its name there.
#[derive(Clone, PartialEq)]
struct TextureName(usize, String);

#[derive(Clone, PartialEq, Default)]
struct Choice {
    /// None until there is a recording to choose from.
    pass: Option<usize>,
    buffer: Buffer,
    /// If there is one, it is shown in place of the buffer.
    texture: Option<TextureName>,
}

#[derive(Default)]
pub struct Stepper {
    choice: Choice,
    recorded: Option<(Scene, RenderOptions, Option<usize>)>,
    /// The scene whose files and shaders are ready, without its camera.
    loaded: Option<Scene>,
    recording: Recording,
    steps: Vec<Step>,
    brief: Vec<Line>,
    /// Whether all the passes are listed and stepped through, and not only the lesson's.
    pub is_unfolded: bool,
    shows_every_call: bool,
    textures: Vec<TextureName>,
    shown: Option<Choice>,
    image: Option<Image>,
    pub caption: String,
    /// Whether the list of passes, and that of calls, have yet to be scrolled to the chosen pass.
    scrolls: bool,
    scrolls_calls: bool,
    pub fault: Option<Error>,
}

impl Stepper {
    pub fn invalidate(&mut self) {
        (self.recorded, self.loaded) = (None, None);
    }

    pub fn is_settled(&self) -> bool {
        self.recorded.is_some() && self.shown.as_ref() == Some(&self.choice)
    }

    /// Starts again from the lesson's first step.
    pub fn rewind(&mut self) {
        (self.choice, self.recorded, self.is_unfolded) = (Choice::default(), None, false);
    }

    pub fn show_buffer(&mut self, buffer: Buffer) {
        (self.choice.buffer, self.choice.texture) = (buffer, None);
    }

    /// Goes to the lesson's next step or the one before. Unfolded, it goes through every pass that draws, in the order
    /// in which they end. It wraps round.
    pub fn step(&mut self, by: isize) {
        let passes = &self.recording.passes;
        let mut order: Vec<usize> = self.steps.iter().map(|step| step.pass).collect();
        if self.is_unfolded || order.is_empty() {
            order = (0..passes.len()).filter(|&index| self.recording.draws(index)).collect();
            order.sort_by_key(|&index| (passes[index].calls.end, std::cmp::Reverse(index)));
        }
        let now = order.iter().position(|&index| Some(index) == self.choice.pass).map_or(-1, |now| now as isize);
        if let Some(&next) = order.get((now + by).rem_euclid(order.len().max(1) as isize) as usize) {
            self.choose(next, !self.is_unfolded);
            self.scrolls = true;
        }
    }

    /// As a step of the lesson, it brings the buffer or the texture that shows what it did.
    fn choose(&mut self, pass: usize, as_step: bool) {
        (self.choice.pass, self.choice.texture, self.scrolls_calls) = (Some(pass), None, true);
        match self.steps.iter().find(|step| as_step && step.pass == pass) {
            Some(Step { shows: "colour", .. }) => self.show_buffer(Buffer::Color),
            Some(Step { shows: "depth", .. }) => self.show_buffer(Buffer::Depth),
            Some(Step { shows: "stencil", .. }) => self.show_buffer(Buffer::Stencil),
            Some(step) => self.choice.texture = Some(TextureName(step.tile, step.shows.into())),
            None => {}
        }
    }

    fn pass(&self) -> Option<&Pass> {
        self.recording.passes.get(self.choice.pass?)
    }

    /// Records the frame again if need be, and tells whether anything has changed.
    pub fn update(
        &mut self,
        gpu: &mut Gpu,
        background: &mut Background,
        scene: &Scene,
        options: RenderOptions,
    ) -> bool {
        let has_news = background.listen();
        if background.is_baking {
            return false;
        }
        let is_stale = has_news
            || self.recorded.as_ref().is_none_or(|old| (&old.0, old.1, old.2) != (scene, options, self.choice.pass));
        if !is_stale && self.shown.as_ref() == Some(&self.choice) {
            return false;
        }
        // One frame's work at a time: the loading, which is no part of a recording, comes first.
        if self.loaded.replace(scene.without_camera()).is_none_or(|old| old != scene.without_camera()) {
            let loaded = background.draw(gpu, scene, &options, 0, options);
            self.loaded.take_if(|_| background.is_baking);
            (self.fault, self.recorded) = (loaded.err().filter(|_| !background.is_baking), None);
            return true;
        }
        let pass = self.choice.pass;
        let recorded =
            if is_stale { self.record(gpu, background, scene, options) } else { self.fault.take().map_or(Ok(()), Err) };
        self.recorded = Some((scene.clone(), options, pass));
        // If another pass has been chosen, the next frame takes its snapshot.
        if recorded.is_err() || pass == self.choice.pass {
            self.fault = recorded.and_then(|()| self.develop(gpu, scene, &options)).err();
            self.shown = Some(self.choice.clone());
        }
        true
    }

    fn record(
        &mut self,
        gpu: &mut Gpu,
        background: &mut Background,
        scene: &Scene,
        options: RenderOptions,
    ) -> Result<()> {
        let name = self.pass().map(|pass| pass.name.clone());
        self.recording =
            gpu.record_again(self.choice.pass, |gpu| background.draw(gpu, scene, &options, 0, options).map(drop))?;
        self.steps = passes::steps(scene, &self.recording);
        self.brief = passes::brief(&self.recording, &self.steps);
        // Passes come and go as things pass out of view, so the chosen one is followed by its name.
        if name.is_none() || self.pass().map(|pass| &pass.name) != name.as_ref() {
            let (passes, old) = (&self.recording.passes, self.choice.pass.unwrap_or(0));
            let same = (0..passes.len()).filter(|&index| Some(&passes[index].name) == name.as_ref());
            let last = (0..passes.len()).rfind(|&index| passes[index].depth == 0 && self.recording.draws(index));
            match (same.min_by_key(|index| index.abs_diff(old)), self.steps.first()) {
                (None, Some(first)) => self.choose(first.pass, true),
                (same, _) => self.choice.pass = same.or(last),
            }
            self.scrolls = true;
        }
        if self.choice.pass.is_some_and(|pass| !self.recording.draws(pass)) {
            self.recording.snapshot = None;
        }
        let panels = gpu.shown.iter().enumerate();
        self.textures = panels
            .flat_map(|(panel, all)| all.iter().map(move |shown| TextureName(panel, shown.name.clone())))
            .collect();
        self.choice.texture.take_if(|texture| !self.textures.contains(texture));
        Ok(())
    }

    fn develop(&mut self, gpu: &Gpu, scene: &Scene, options: &RenderOptions) -> Result<()> {
        let developed = |picture: &Picture| {
            Texels::of(&Picture::paint(picture.size(), |x, y| scene.output.develop(picture.at(x, y))))
        };
        let texture = self.choice.texture.as_ref();
        let texture = texture.and_then(|name| gpu.shown.get(name.0)?.iter().find(|shown| shown.name == name.1));
        let name = self.pass().map_or("", |pass| &pass.name);
        let (texels, caption) = match (texture, &self.recording.snapshot) {
            (Some(shown), _) => {
                let height = (options.size.width as f32 / crate::render::inspect::aspect(shown)) as u32;
                let picture = gpu.look_at(shown, height.clamp(1, options.size.height))?;
                (Some(developed(&picture)), format!("{}, {}", shown.name, shown.texture.size))
            }
            (None, Some(snapshot)) if snapshot.size.area() > 0 => {
                let (what, texels) = match self.choice.buffer {
                    Buffer::Color => ("colour".into(), snapshot.color.as_ref().map(developed)),
                    Buffer::Depth => depth(snapshot).unwrap_or(("depth".into(), None)),
                    Buffer::Stencil => stencil(snapshot).unwrap_or(("stencil".into(), None)),
                };
                let lacks = if texels.is_none() { "it has no " } else { "" };
                (texels, format!("After “{name}”, {}: {lacks}{what}", snapshot.size))
            }
            _ => (None, format!("“{name}” draws nothing")),
        };
        (self.image, self.caption) = (texels.map(|texels| texels.upload(&gpu.device.gl)).transpose()?, caption);
        Ok(())
    }

    pub fn overlay(&self, ui: &Ui, stage: &Stage) -> Option<Layer> {
        let at = stage.rect.left_bottom() + vec2(10.0, -10.0);
        style::plate(&ui.painter_at(stage.rect), at, Align2::LEFT_BOTTOM, &self.caption, style::TEXT);
        Some(self.image.as_ref()?.within(stage.pixels))
    }

    pub fn panel(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            for (buffer, name) in [(Buffer::Color, "Colour"), (Buffer::Depth, "Depth"), (Buffer::Stencil, "Stencil")] {
                if style::toggle(ui, self.choice.buffer == buffer && self.choice.texture.is_none(), name) {
                    self.show_buffer(buffer);
                }
            }
            self.texture_menu(ui);
        });
        let count = self.recording.passes.iter().filter(|pass| !pass.calls.is_empty()).count();
        let is_unfolded = self.is_unfolded || self.steps.is_empty();
        if !self.steps.is_empty() {
            style::section(ui, "The steps (↑ and ↓)");
            let room = if is_unfolded { 0.35 * ui.available_height() } else { ui.available_height() - 34.0 };
            ScrollArea::vertical().id_salt("steps").max_height(room).animated(false).show(ui, |ui| self.lesson(ui));
        }
        let fold = format!("{} All {count} passes of the frame", if is_unfolded { "▼" } else { "►" });
        if ui.add(Button::new(RichText::new(fold).color(style::FAINT)).frame(false)).on_hover_text("T").clicked() {
            (self.is_unfolded, self.scrolls) = (!is_unfolded, true);
        } else if is_unfolded {
            self.tree(ui);
        } else {
            self.scrolls = false;
        }
    }

    fn texture_menu(&mut self, ui: &mut Ui) {
        let has_panels = self.textures.iter().any(|texture| texture.0 > 0);
        let button = ui.add(Button::new("Texture ▼").selected(self.choice.texture.is_some()));
        egui::Popup::menu(&button).show(|ui| {
            for texture @ TextureName(panel, name) in &self.textures {
                let name = if has_panels { format!("{}: {name}", panel + 1) } else { name.clone() };
                if ui.selectable_label(self.choice.texture.as_ref() == Some(texture), name).clicked() {
                    self.choice.texture = Some(texture.clone());
                }
            }
        });
    }

    fn lesson(&mut self, ui: &mut Ui) {
        let (mut clicked, mut last) = (None, 0);
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            for step in &self.steps {
                let is_chosen = self.choice.pass == Some(step.pass);
                let is_first = std::mem::replace(&mut last, step.number) != step.number;
                let lead = if is_first { format!("{}. ", step.number) } else { "      ".into() };
                let words = style::mathematics(&(lead + &step.sentence), FontId::proportional(14.5));
                let row = ui.add(Button::selectable(is_chosen, words).wrap());
                if is_chosen && self.scrolls {
                    row.scroll_to_me(None);
                }
                clicked = row.clicked().then_some(step.pass).or(clicked);
            }
        });
        clicked.into_iter().for_each(|pass| self.choose(pass, true));
    }

    fn tree(&mut self, ui: &mut Ui) {
        let passes = &self.recording.passes;
        let listed: Vec<usize> = (0..passes.len()).filter(|&index| !passes[index].calls.is_empty()).collect();
        ui.spacing_mut().item_spacing.y = 0.0;
        let (mut area, height) =
            (ScrollArea::vertical().id_salt("passes").auto_shrink(false), ui.spacing().interact_size.y);
        if let Some(row) = listed.iter().position(|&index| Some(index) == self.choice.pass && self.scrolls) {
            area = area.vertical_scroll_offset((row as f32 * height - 0.5 * ui.available_height()).max(0.0));
        }
        let mut clicked = None;
        area.show_rows(ui, height, listed.len(), |ui, rows| {
            for &index in &listed[rows] {
                let color = match self.steps.iter().any(|step| step.pass == index) {
                    true => style::GOLD,
                    false if self.recording.draws(index) => style::TEXT,
                    false => style::FAINT,
                };
                ui.horizontal(|ui| {
                    ui.add_space(12.0 * passes[index].depth.min(10) as f32);
                    let name = RichText::new(&passes[index].name).color(color);
                    let button = Button::selectable(self.choice.pass == Some(index), name).truncate();
                    clicked = ui.add(button).clicked().then_some(index).or(clicked);
                });
            }
        });
        self.scrolls = false;
        clicked.into_iter().for_each(|pass| self.choose(pass, false));
    }

    /// The frame as `trace --brief` has it, or every call of the chosen pass.
    pub fn calls(&mut self, ui: &mut Ui) {
        let calls = self.pass().map_or(0..0, |pass| pass.calls.clone());
        let first = self.brief.iter().position(|line| line.step.is_some() && line.step == self.choice.pass);
        let is_brief = first.is_some() && !self.shows_every_call;
        style::bar(ui, |ui| {
            let brief = Button::selectable(is_brief, "As the book would print it");
            self.shows_every_call &= !ui.add_enabled(first.is_some(), brief).clicked();
            self.shows_every_call |=
                ui.selectable_label(!is_brief, format!("All {} calls of this pass", calls.len())).clicked();
        });
        ui.spacing_mut().item_spacing.y = 1.0;
        let height = ui.text_style_height(&TextStyle::Monospace);
        let mut area = ScrollArea::both().id_salt((!is_brief).then_some(self.choice.pass)).auto_shrink(false);
        if let Some(first) = first.filter(|_| is_brief && std::mem::take(&mut self.scrolls_calls)) {
            area = area.vertical_scroll_offset(first.saturating_sub(1) as f32 * (height + 1.0));
        }
        area.show_rows(ui, height, if is_brief { self.brief.len() } else { calls.len() }, |ui, rows| {
            for row in rows {
                let (text, is_chosen) = match is_brief {
                    true => (&self.brief[row].text, self.brief[row].step == self.choice.pass),
                    false => (&self.recording.calls[calls.start + row], true),
                };
                let color = match text {
                    _ if text.starts_with("//") => style::COMMENT,
                    _ if is_draw(text) || text.starts_with("draw_scene") => style::GOLD,
                    _ => Color32::from_gray(215),
                };
                let text = RichText::new(format!("  {text}")).monospace();
                ui.add(egui::Label::new(text.color(color.gamma_multiply(if is_chosen { 1.0 } else { 0.5 }))).extend());
            }
        });
    }
}

/// Depths crowd towards 1, so the range that was drawn is spread from white to dark grey. What is cleared is black.
fn depth(snapshot: &Snapshot) -> Option<(String, Option<Texels>)> {
    let depths = snapshot.depth.as_ref()?;
    let drawn = depths.iter().copied().filter(|&depth| depth < 1.0);
    let (near, far) = drawn.fold((1.0_f32, 0.0_f32), |(near, far), depth| (near.min(depth), far.max(depth)));
    let grey = |&depth: &f32| {
        [if depth < 1.0 { (255.0 - 215.0 * (depth - near) / (far - near).max(1e-9)) as u8 } else { 0 }; 3]
    };
    let caption = if near > far { "depth, all 1".into() } else { format!("depth, from {near:.4} (white) to {far:.4}") };
    Some((caption, Some(Texels::new(snapshot.size, depths.iter().map(grey)))))
}

fn stencil(snapshot: &Snapshot) -> Option<(String, Option<Texels>)> {
    let values = snapshot.stencil.as_ref()?;
    let color = |&value: &u8| if value == 0 { [0; 3] } else { STENCIL[usize::from(value - 1) % STENCIL.len()] };
    let caption = match values.iter().max() {
        Some(1) => "stencil, 0 (black) and 1".into(),
        Some(most @ 2..) => format!("stencil, from 0 (black) to {most}"),
        _ => "stencil, all 0".into(),
    };
    Some((caption, Some(Texels::new(snapshot.size, values.iter().map(color)))))
}
