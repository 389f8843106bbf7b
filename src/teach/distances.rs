//! The table of every demo's distance from the two witnesses.

use std::fmt::Write;

use crate::report::Progress;
use crate::{Difference, Error, RenderOptions, Renderer, RendererKind, Result, Scene, demos};

/// The table, as Markdown.
pub fn table(options: &RenderOptions) -> Result<String> {
    let (mut gl, mut fixed, mut ray) =
        (Renderer::new(RendererKind::Gl)?, Renderer::new(RendererKind::Fixed)?, Renderer::new(RendererKind::Ray)?);
    let mut text =
        "| demo | from `fixed`: mean | 99% | from `ray`: mean | 99% | PSNR |\n| --- | --: | --: | --: | --: | --: |\n"
            .to_string();
    let progress = Progress::new("comparing", demos().len());
    for demo in demos() {
        let mut scene = demo.scene()?;
        scene.output.annotations = false;
        let from_ray = gl.render(&scene, options)?.difference(&ray.render(&scene, options)?)?;
        let from_fixed = match worst_panel(&scene, &mut gl, &mut fixed, options)? {
            Some(worst) => format!("{:.2} | {}", worst.mean, worst.p99),
            None => "– | –".into(),
        };
        let _ = writeln!(
            text,
            "| `{}` | {from_fixed} | {:.2} | {} | {:.1} |",
            demo.name(),
            from_ray.mean,
            from_ray.p99,
            from_ray.psnr
        );
        progress.advance(1);
    }
    Ok(text)
}

/// Of the panels that legacy GL can express once everything is per vertex, the farthest from it.
fn worst_panel(
    scene: &Scene,
    gl: &mut Renderer,
    fixed: &mut Renderer,
    options: &RenderOptions,
) -> Result<Option<Difference>> {
    let mut worst: Option<Difference> = None;
    for mut tile in scene.tiles(options.size)?.into_iter().filter(|tile| !tile.truth) {
        tile.scene.set("*.per", "vertex")?;
        let options = RenderOptions { size: tile.rect.size, ..*options };
        match fixed.render(&tile.scene, &options) {
            Err(Error::Unsupported(_)) => {}
            legacy => {
                let difference = gl.render(&tile.scene, &options)?.difference(&legacy?)?;
                worst = worst.filter(|worst| worst.mean > difference.mean).or(Some(difference));
            }
        }
    }
    Ok(worst)
}
