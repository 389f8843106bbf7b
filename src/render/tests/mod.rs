//! What only shows from inside: which passes a frame runs, and which shaders it builds.

mod breaking;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::gpu::Gpu;
use super::relay;
use crate::gl::essl;
use crate::gl::glsl::{self, Source};
use crate::gl::{Profile, Target, headless};
use crate::scene::keys::{Output, ToneMap};
use crate::{RenderOptions, Scene, Size, demos};

const OPTIONS: RenderOptions = RenderOptions { size: Size::new(64, 36), samples: 1, time: 0.0 };

fn gpu() -> Gpu {
    Gpu::new(headless(Profile::Core).unwrap())
}

fn demo(name: &str, changes: &[&str]) -> Scene {
    let mut scene = Scene::open(name).unwrap();
    scene.set_environment("directions").unwrap();
    for (path, value) in changes.iter().filter_map(|change| change.split_once('=')) {
        scene.set(path, value).unwrap();
    }
    scene
}

#[test]
fn shadows_and_captures_are_made_again_only_when_something_but_the_eye_moves() {
    let mut gpu = gpu();
    for (name, pass, moved) in [
        ("shadow-map", "load the shadow buffer", "light.position=[1,5,1]"),
        ("shadow-map", "load the shadow buffer", "ring.position=[1,2,1]"),
        ("soft-shadow", "add up the soft shadows on floor", "post.position=[1,2,1]"),
        ("interreflection", "capture face +X", "gold.position=[1,2,1]"),
    ] {
        for (change, runs) in [("camera.eye=[1,2,6]", false), (moved, true)] {
            gpu.draw(&demo(name, &[]), &OPTIONS).unwrap();
            let (gl, next) = (gpu.device.gl.clone(), demo(name, &[change]));
            let passes = gl.recording(None, || gpu.draw(&next, &OPTIONS.time(1.0)).map(drop)).unwrap().passes;
            assert_eq!(passes.iter().any(|each| each.name == pass), runs, "{name} after {change}");
        }
    }
}

#[test]
fn two_boundaries_are_cast_again_only_when_the_eye_or_the_object_moves() {
    let (mut gpu, base) = (gpu(), ["teapot.boundaries=2", "teapot.per=fragment"]);
    for (change, casts) in [("teapot.color=0.3", false), ("camera.eye=[1,2,6]", true), ("teapot.rotation=9", true)] {
        gpu.draw(&demo("refraction", &base), &OPTIONS).unwrap();
        let (gl, next) = (gpu.device.gl.clone(), demo("refraction", &[base[0], base[1], change]));
        let calls = gl.recording(None, || gpu.draw(&next, &OPTIONS).map(drop)).unwrap().calls;
        assert_eq!(calls.iter().any(|call| call.starts_with("glTexImage3D")), casts, "{change}");
    }
}

#[test]
fn a_later_round_captures_only_the_faces_that_show_a_reflector() {
    let mut gpu = gpu();
    let (gl, scene) = (gpu.device.gl.clone(), demo("interreflection", &["interreflection.rounds=2"]));
    let passes = gl.recording(None, || gpu.draw(&scene, &OPTIONS).map(drop)).unwrap().passes;
    let count = |face: &str| passes.iter().filter(|pass| pass.name == format!("capture face {face}")).count();
    // Three balls stand side by side. None is to the right of gold.
    assert_eq!(["+Y", "-Y", "+X"].map(count), [3, 3, 5]);
}

#[test]
fn relayed_uniforms_draw_the_same_picture_as_plain_ones() {
    for name in ["shadow-map", "fog", "displacement", "impostor-refraction"] {
        let (mut gpu, scene) = (gpu(), demo(name, &[]));
        gpu.draw(&scene, &OPTIONS).unwrap();
        let mut relayed = 0;
        let pictures = [true, false].map(|relays| {
            let device = &gpu.device;
            for shader in device.programs.shaders() {
                let plain = shader.stages().into_iter().map(|(_, stage)| Source::new(&shader, stage, None).unwrap());
                let stages = relay::stages(device, &shader).unwrap().filter(|_| relays).inspect(|_| relayed += 1);
                device.programs.replace(&device.gl, &shader, stages.unwrap_or(plain.collect())).unwrap();
            }
            device.results.clear();
            gpu.draw(&scene, &OPTIONS).unwrap().color.to_picture()
        });
        assert!(relayed > 0 && pictures[0].difference(&pictures[1]).unwrap().mean < 0.01, "{name}");
    }
}

#[test]
fn a_gl_error_fails_the_frame_and_names_its_pass() {
    let gpu = gpu();
    let pass = gpu.device.gl.pass(|| "nonsense".into());
    gpu.device.gl.enable(glow::FLOAT);
    drop(pass);
    let error = gpu.device.gl.check().unwrap_err().to_string();
    assert!(error.contains("GL_INVALID_ENUM") && error.contains("nonsense"), "{error}");
}

#[test]
fn the_screen_gets_the_same_picture_as_a_file() {
    let mut gpu = gpu();
    let picture = gpu.draw(&demo("chrome", &[]), &OPTIONS).unwrap();
    let screen = Target::new(&gpu.device.gl, glow::RGBA8, OPTIONS.size).unwrap();
    for (exposure, tone_map, linear) in
        [(0.0, ToneMap::None, true), (2.0, ToneMap::Filmic, true), (-2.0, ToneMap::Reinhard, false)]
    {
        let output = Output { exposure, tone_map, linear, ..Output::default() };
        gpu.develop(&picture, &output, &screen).unwrap();
        for (shaded, shown) in picture.color.to_picture().pixels.iter().zip(screen.color.to_picture().pixels) {
            let expected = output.develop(*shaded).min(glam::Vec3::ONE).map(crate::picture::to_srgb);
            assert!(shown.abs_diff_eq(expected, 0.9 / 255.0), "{output:?}: {shown} is not {expected}");
        }
    }
}

#[test]
fn every_shader_passes_glslang_as_330_and_as_es_in_every_variant_that_the_demos_use() {
    let mut gpu = gpu();
    let extra = [
        demo("shadow-map", &["light.position=[0,1.8,0]", "light.filter=wide", "ring.per=vertex"]),
        demo("chrome", &["teapot.space=object", "teapot.normalize=true"]),
        demo("refraction", &["teapot.formula=cheap", "teapot.per=fragment"]),
        demo("mirror-hall", &["*.clip=planes", "*.bounces=2"]),
        demo("impostor-refraction", &["glass.march=true", "output.panel=3"]),
    ];
    for scene in demos().iter().map(|each| demo(each.name(), &[])).chain(extra) {
        let picture = gpu.draw(&scene, &OPTIONS).unwrap();
        gpu.develop(&picture, &scene.output, &Target::new(&gpu.device.gl, glow::RGBA8, OPTIONS.size).unwrap()).unwrap();
    }
    let (folder, mut used) = (tempfile::tempdir().unwrap(), HashSet::new());
    let mut files: Vec<PathBuf> = Vec::new();
    for (number, shader) in gpu.device.programs.shaders().iter().enumerate() {
        let source = |(kind, stage)| (kind, Source::new(shader, stage, None).unwrap());
        let stages: Vec<_> = shader.stages().into_iter().map(source).collect();
        used.extend(stages.iter().flat_map(|(_, source)| source.files.clone()));
        // A browser has no tessellation, and glslang does not know its extension for clipping.
        let for_browser = if stages.len() == 2 { essl::translate(&stages, false) } else { Vec::new() };
        for (index, (kind, source)) in stages.into_iter().chain(for_browser).enumerate() {
            let extension = match kind {
                glow::VERTEX_SHADER => "vert",
                glow::TESS_CONTROL_SHADER => "tesc",
                glow::TESS_EVALUATION_SHADER => "tese",
                _ => "frag",
            };
            files.push(folder.path().join(format!("{}-{number}-{index}.{extension}", shader.file.replace('/', "-"))));
            std::fs::write(&files[files.len() - 1], source.text).unwrap();
        }
    }
    let output = Command::new("glslangValidator").args(files).output().expect("glslangValidator is needed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    let unused: Vec<_> = glsl::embedded()
        .into_iter()
        .map(|(name, _)| Path::new("glsl").join(name))
        .filter(|name| !used.contains(name))
        .collect();
    assert!(unused.is_empty(), "no scene here uses {unused:?}");
}
