//! Every demo against the real fixed-function pipeline.

use mirrorball::{Error, RenderOptions, RendererKind, Size, demos};

use crate::common::{Errors, gl, try_render, with};

/// The demos that legacy GL cannot express at all. Any other that it refuses fails the test.
const BEYOND_LEGACY: &[&str] = &[
    "latlong-map",
    "sampling-rate",
    "shadow-map",
    "normal-map",
    "bumpy-chrome",
    "parallax",
    "horizon-map",
    "relief",
    "dual-depth",
    "sphere-tracing",
];

#[test]
fn every_demo_that_legacy_gl_can_express_matches_it() {
    let options = RenderOptions::new(Size::new(320, 180)).time(0.7);
    let mut wrong = Vec::new();
    for demo in demos() {
        let scene = with(&demo.scene().unwrap(), &["*.per=vertex"]);
        let panels = scene.to_toml().unwrap().matches("[[panel]]").count();
        let mut compared = 0;
        for panel in usize::from(panels > 0)..=panels {
            let scene = with(&scene, &[&format!("output.panel={panel}")]);
            let legacy = match try_render(RendererKind::Fixed, &scene, &options) {
                Err(Error::Unsupported(_)) => continue,
                drawn => drawn.unwrap(),
            };
            let errors = Errors::steps(&try_render(RendererKind::Gl, &scene, &options).unwrap(), &legacy);
            println!("{} {panel}: {errors}", demo.name());
            if errors.percentile(99.0) > 2.0 || errors.mean() > 0.3 {
                wrong.push(format!("{}, panel {panel}: {errors}", demo.name()));
            }
            compared += 1;
        }
        if (compared == 0) != BEYOND_LEGACY.contains(&demo.name()) {
            wrong.push(format!("{}: {compared} panels were compared", demo.name()));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn what_legacy_gl_could_not_do_is_refused_plainly() {
    let chrome = with(&mirrorball::Scene::open("chrome").unwrap(), &["environment.map=directions"]);
    for (change, cause) in [
        ("teapot.per=fragment", "per-fragment"),
        ("teapot.map=latlong", "latlong"),
        ("teapot.localize=impostor", "impostor"),
        ("teapot.seams=border-copy", "borders"),
        ("light.shadows=map", "shadow map"),
        ("fog.distance=radial", "glFog"),
    ] {
        let (scene, size) = (with(&chrome, &[change]), Size::new(32, 32));
        let error = try_render(RendererKind::Fixed, &scene, &RenderOptions::new(size)).unwrap_err();
        assert!(matches!(&error, Error::Unsupported(text) if text.contains(cause)), "{change}: {error}");
        gl(&scene, size);
    }
}
