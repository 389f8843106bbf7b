//! `compare` and `distances`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::print;
use super::scene_args::{Changes, Drawing, usual_samples};
use crate::scene::keys::Per;
use crate::teach::{compare, distances};
use crate::{Picture, RenderOptions, Renderer, RendererKind, Result, Size, files};

#[derive(Args)]
#[command(after_help = "\
Examples:
  mirrorball compare refraction --against ray -o sheet.png
  mirrorball compare mirror --against fixed --json
  mirrorball compare chrome --against figure-7-4.jpg -o sheet.png")]
pub struct Compare {
    /// A demo's name or a scene file.
    scene: PathBuf,
    /// `ray`, `fixed`, or a picture. A picture gives the size, or is scaled and cropped to --size.
    #[arg(long, value_name = "ray|fixed|IMAGE")]
    against: PathBuf,
    /// Writes a sheet with both pictures and a heat map.
    #[arg(short, long, value_name = "SHEET")]
    output: Option<PathBuf>,
    /// Prints {mean, p99, max, psnr, width, height}, in 8-bit sRGB steps. psnr is null for equal pictures.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
    #[command(flatten)]
    changes: Changes,
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let mut scene = self.changes.open(&self.scene)?;
        self.output.as_deref().map(files::check_picture_path).transpose()?;
        let mut options = self.drawing.options(usual_samples(self.drawing.renderer), self.changes.time);
        let witness = RendererKind::from_str(&self.against.to_string_lossy(), true).ok();
        let theirs = match witness {
            Some(kind) => {
                scene.output.annotations = false;
                if kind == RendererKind::Fixed {
                    // Legacy GL lit vertices, so what the scene leaves open is done that way on both sides.
                    scene
                        .objects
                        .iter_mut()
                        .for_each(|object| object.surface.per = object.surface.per.or(Some(Per::Vertex)));
                }
                Renderer::new(kind)?.render(&scene, &options)?
            }
            None => {
                let picture = Picture::open(&self.against)?;
                options.size = self.drawing.size.unwrap_or(at_most(picture.size(), 2048));
                options.check()?;
                compare::fit(&picture, options.size)
            }
        };
        let ours = self.drawing.renderer(&scene, &options)?.render(&scene, &options)?;
        let difference = ours.difference(&theirs)?;
        if let Some(path) = &self.output {
            let file_name = self.against.file_name().unwrap_or_default().to_string_lossy();
            let names = [describe(self.drawing.renderer), witness.map_or(&*file_name, |kind| describe(kind))];
            compare::sheet([&ours, &theirs], names, difference).save(path)?;
        }
        let json = serde_json::json!({
            "mean": difference.mean, "p99": difference.p99, "max": difference.max, "psnr": difference.psnr,
            "width": options.size.width, "height": options.size.height,
        });
        print(&if self.json { json.to_string() } else { format!("{difference} (in 8-bit sRGB steps)") })
    }
}

fn describe(kind: RendererKind) -> &'static str {
    match kind {
        RendererKind::Gl => "gl: the technique in GLSL",
        RendererKind::Fixed => "fixed: legacy OpenGL",
        RendererKind::Ray => "ray: the truth",
    }
}

fn at_most(size: Size, side: u32) -> Size {
    let shrunk =
        (size.as_vec2() * (side as f32 / size.width.max(size.height) as f32).min(1.0)).round().max(glam::Vec2::ONE);
    Size::new(shrunk.x as u32, shrunk.y as u32)
}

#[derive(Args)]
pub struct Distances {
    /// The pictures' size.
    #[arg(long, value_name = "WxH", default_value = "640x360")]
    size: Size,
    /// How many points of each pixel are averaged.
    #[arg(long, value_name = "N", default_value_t = 4)]
    samples: u32,
}

impl Distances {
    pub fn run(self) -> Result<()> {
        print(&distances::table(&RenderOptions::new(self.size).samples(self.samples))?)
    }
}
