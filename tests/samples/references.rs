//! Our renderers against Mitsuba 3's pictures of the reference scenes.

use mirrorball::{Picture, RenderOptions, RendererKind, Scene};

use crate::common::{Errors, stdout, try_render, with};
use crate::shared;

fn against_mitsuba(name: &str, kind: RendererKind, samples: u32, changes: &[&str]) -> (Picture, Picture) {
    let (scene, truth) =
        (Scene::open(shared(&format!("reference/{name}.toml"))).unwrap(), shared(&format!("reference/{name}.exr")));
    let truth = Picture::open(truth).unwrap();
    (try_render(kind, &with(&scene, changes), &RenderOptions::new(truth.size()).samples(samples)).unwrap(), truth)
}

#[test]
fn the_ray_tracer_is_within_two_steps_of_all_five() {
    for name in ["chrome", "corner", "glass", "mirror", "room"] {
        let (ours, truth) = against_mitsuba(name, RendererKind::Ray, 16, &[]);
        let difference = ours.difference(&truth).unwrap();
        println!("{name}: {difference}");
        assert!(difference.mean < 2.0 && difference.p99 < 16, "{name}: {difference}");
    }
}

#[test]
fn gl_chrome_and_glass_are_within_four_steps() {
    for name in ["chrome", "glass"] {
        let (ours, truth) = against_mitsuba(name, RendererKind::Gl, 4, &[]);
        let difference = ours.difference(&truth).unwrap();
        println!("{name}: {difference}");
        assert!(difference.mean < 4.0 && difference.p99 < 32, "{name}: {difference}");
    }
}

#[test]
fn mirrors_miss_on_at_most_a_fifth_of_a_percent_with_each_clip() {
    for name in ["mirror", "corner"] {
        for clip in ["*.clip=stencil", "*.clip=planes", "*.clip=texture"] {
            for kind in [RendererKind::Gl, RendererKind::Fixed] {
                let (ours, truth) = against_mitsuba(name, kind, 1, &[clip]);
                let wrong = Errors::steps_off_edges(&ours, &truth).percent_over(16.0);
                println!("{name} {clip} {kind:?}: {wrong}%");
                assert!(wrong <= 0.2, "{name} {clip} {kind:?}: {wrong}%");
            }
        }
    }
}

#[test]
fn an_impostors_error_falls_with_its_iterations() {
    let errors = |change| {
        let (ours, truth) = against_mitsuba("room", RendererKind::Gl, 4, &[change]);
        (Errors::steps_off_edges(&ours, &truth).percent_over(16.0), Errors::steps(&ours, &truth).mean())
    };
    let [plain, one, four, eight] =
        ["ball.localize=none", "ball.iterations=1", "ball.iterations=4", "ball.iterations=8"].map(errors);
    println!("plain {plain:?}, 1 {one:?}, 4 {four:?}, 8 {eight:?}");
    assert!(eight.0 <= 0.1 * plain.0 && one.1 > four.1 && four.1 > eight.1);
}

#[test]
fn a_real_model_under_a_real_panorama_is_drawn_with_its_sun_unclamped() {
    let (folder, sky, cow) = (
        tempfile::tempdir().unwrap(),
        shared("samples/panorama/noon_grass_1k.hdr"),
        shared("samples/models/spot_quadrangulated.obj"),
    );
    let inputs = ["--env", sky.to_str().unwrap(), "--model", cow.to_str().unwrap(), "--size", "320x180"];
    stdout(folder.path(), &[&["render", "dispersion", "-o", "spot.exr"], &inputs[..]].concat());
    let picture = Picture::open(folder.path().join("spot.exr")).unwrap();
    let brightest = crate::common::pixels(picture.size()).map(|(x, y)| picture.pixel(x, y)[1]).fold(0.0, f32::max);
    assert!(brightest > 10.0 && brightest.is_finite(), "{brightest}");
}
