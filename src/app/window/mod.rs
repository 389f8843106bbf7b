//! `view`: the window. docs/window.md is its manual.
//!
//! A shell runs the frames: desktop/ or browser/. viewer/ holds all that is on show, and the other files are its panels,
//! which know the shell only as a `Host`. egui draws the panels; the pictures are drawn off screen, kept, and blitted
//! under them, so that a panel can change without the scene being drawn again.

mod actions;
mod address;
mod background;
#[cfg(target_family = "wasm")]
mod browser;
mod canvas;
mod caption;
mod circle;
mod code;
mod comparison;
mod controls;
mod course;
#[cfg(not(target_family = "wasm"))]
mod desktop;
mod editor;
mod edits;
mod host;
mod image;
mod lesson;
mod loading;
mod markdown;
mod messages;
mod orbit;
mod pen;
mod pinned;
mod practice;
mod program;
mod prompt;
mod question;
mod scan;
mod screen;
mod sheet;
mod stage;
mod stepper;
mod style;
#[cfg(test)]
mod tests;
mod viewer;
mod widgets;
mod witness;
mod worker;

use std::path::PathBuf;

#[cfg(target_family = "wasm")]
use browser::run;
use clap::Args;
#[cfg(not(target_family = "wasm"))]
use desktop::run;

use super::scene_args::Changes;
use crate::cache::Cache;
use crate::{Error, RenderOptions, Result, Size};

#[derive(Args, Default)]
#[command(after_help = "\
Examples:
  mirrorball view
  mirrorball view chrome --env noon.hdr --model bunny.obj
  mirrorball view my-scene.toml --glsl shaders

A scene file is read again whenever it is saved. F1 lists the keys.")]
pub struct View {
    /// A demo's name or a scene file [default: chrome].
    scene: Option<PathBuf>,
    /// The window's size in pixels.
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// How many points of each pixel are averaged once the picture is at rest [default: 4].
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=256))]
    samples: Option<u32>,
    /// Takes shaders from this folder, which `mirrorball glsl` makes, and again whenever one is saved.
    #[arg(long, value_name = "DIR")]
    glsl: Option<PathBuf>,
    #[command(flatten)]
    changes: Changes,
}

impl View {
    pub fn run(self) -> Result<()> {
        // Bad input is refused before any window opens.
        RenderOptions::new(self.size.unwrap_or(Size::square(1))).time(self.changes.time).check()?;
        if let Some(folder) = self.glsl.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(Error::file(folder, "no such folder; `mirrorball glsl FOLDER` makes one"));
        }
        let library = Cache::default();
        let lesson = lesson::Lesson::open(self.scene.unwrap_or("chrome".into()), self.changes, &library)?;
        let samples = self.samples.unwrap_or(super::scene_args::usual_samples(crate::RendererKind::Gl));
        run(self.size, viewer::Start { lesson, library, samples, glsl: self.glsl })
    }
}
