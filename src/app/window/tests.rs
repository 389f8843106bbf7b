//! What cannot be done to a real window from outside, or would take too long there.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::actions::{Action, Tab};
use super::course::{Course, Part};
use super::desktop::Desktop;
use super::lesson::{Brought, Lesson};
use super::program::Program;
use super::viewer::{Start, Viewer};
use super::{style, widgets};
use crate::cache::Cache;
use crate::gl::glsl::Source;
use crate::gl::{Profile, headless};
use crate::render::gpu::Gpu;
use crate::scene::keys::Object;
use crate::scene::named::Asset;
use crate::teach::exercise::exercises;
use crate::teach::passes;
use crate::{RenderOptions, Scene, Size, demos};

fn frame(context: &egui::Context, mut input: egui::RawInput, show: impl FnMut(&mut egui::Ui)) {
    input.screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(400.0, 200.0)));
    context.run_ui(input, show).textures_delta.clear();
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_model_stays_until_it_is_cleared_and_a_bad_one_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let [good, bad] = ["good.obj", "bad.obj"].map(|name| folder.path().join(name));
    std::fs::write(&good, "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n").unwrap();
    std::fs::write(&bad, "v 0 0 0\nf 1 2 3\n").unwrap();
    let (context, library) = (style::context(), Cache::default());
    let lesson = Lesson::open("cube-faces".into(), Default::default(), &library).unwrap();
    let start = Start { lesson, library, samples: 1, glsl: None };
    let mut viewer = Viewer::new(headless(Profile::Core).unwrap(), start, Desktop::with_no_window().0).unwrap();
    let mut drop_file = |path: &Path| {
        let input = egui::RawInput { dropped_files: vec![Arc::new(Dropped(path.into()))], ..Default::default() };
        frame(&context, input, |ui| viewer.show(ui));
        while viewer.loading.is_some() {
            frame(&context, Default::default(), |ui| viewer.show(ui));
        }
        viewer.lesson.scene.clone()
    };
    let has_model =
        |scene: &Scene| scene.objects.iter().any(|object| object.place.shape.0 == Asset::File(good.clone()));

    let with_model = drop_file(&good);
    assert!(has_model(&with_model));
    assert_eq!(drop_file(&bad), with_model);
    assert_eq!(drop_file(&folder.path().join("missing.toml")), with_model);

    let (lesson, library) = (&mut viewer.lesson, &viewer.gpu.device.library);
    lesson.open_demo(1, library).unwrap();
    assert!(has_model(&lesson.scene) && lesson.demo() == Some(1));
    lesson.clear(Brought::Model, library).unwrap();
    assert_eq!(lesson.scene, demos()[1].scene().unwrap());
}

#[test]
fn keys_are_answered_while_a_large_panorama_loads_and_escape_cancels_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.png");
    image::GrayImage::from_fn(8192, 4096, |_, y| [(40 + y / 32) as u8].into()).save(&path).unwrap();
    let (context, library) = (style::context(), Cache::default());
    let lesson = Lesson::open("cube-faces".into(), Default::default(), &library).unwrap();
    let (host, woken) = Desktop::with_no_window();
    let start = Start { lesson, library, samples: 1, glsl: None };
    let mut viewer = Viewer::new(headless(Profile::Core).unwrap(), start, host).unwrap();
    let mut show = |input| {
        frame(&context, input, |ui| viewer.show(ui));
        (viewer.loading.is_some(), viewer.lesson.map_file().is_some(), viewer.tab == Tab::Probe)
    };
    let dropped = || egui::RawInput { dropped_files: vec![Arc::new(Dropped(path.clone()))], ..Default::default() };
    let pressed = |key| {
        let press =
            egui::Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Default::default() };
        egui::RawInput { events: vec![press], ..Default::default() }
    };
    let wait = || woken.recv_timeout(std::time::Duration::from_secs(300)).unwrap();

    show(Default::default());
    assert_eq!(show(dropped()), (true, false, false));
    assert_eq!(show(pressed(egui::Key::Escape)), (false, false, false));
    wait();
    assert_eq!(show(Default::default()), (false, false, false), "what was cancelled never comes");

    assert_eq!(show(dropped()), (true, false, false));
    assert_eq!(show(pressed(egui::Key::Num4)), (true, false, true));
    wait();
    assert_eq!(show(Default::default()), (false, true, true));
}

#[test]
fn a_probe_of_a_large_model_is_made_ready_in_the_background() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.obj");
    let mesh = crate::mesh::shapes::sphere(768);
    let vertices = mesh.vertices.iter().map(|it| format!("v {} {} {}\n", it.position.x, it.position.y, it.position.z));
    let faces = mesh.triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1));
    std::fs::write(&path, vertices.chain(faces).collect::<String>()).unwrap();
    let (context, library) = (style::context(), Cache::default());
    let mut lesson = Lesson::open("irradiance".into(), Default::default(), &library).unwrap();
    lesson.bring(&path, &library).unwrap();
    let start = Start { lesson, library, samples: 1, glsl: None };
    let mut viewer = Viewer::new(headless(Profile::Core).unwrap(), start, Desktop::with_no_window().0).unwrap();

    frame(&context, Default::default(), |ui| viewer.act(ui, Action::Probe([32, 18], Size::new(64, 36))));
    assert!(viewer.changing.is_some() && viewer.pinned.is_none());
    while viewer.changing.is_some() {
        frame(&context, Default::default(), |ui| viewer.show(ui));
    }
    assert!(viewer.pinned.is_some() && viewer.tab == Tab::Probe);
}

#[test]
fn showing_a_control_changes_nothing() {
    let context = style::context();
    for demo in demos() {
        let scene = demo.scene().unwrap();
        for path in &scene.about.controls {
            assert!(scene.key(path).is_some(), "{} features {path}, which it does not have", demo.name());
        }
        let tables = Scene::TABLES.iter().filter_map(|name| scene.table(name));
        let special = scene.objects.iter().filter(|object| !object.is_plain()).take(1);
        let tables: Vec<_> = tables.chain(special.flat_map(Object::groups).map(|group| group.table)).collect();
        frame(&context, Default::default(), |ui| {
            for (number, (table, key)) in
                tables.iter().flat_map(|table| table.keys().iter().map(move |key| (table, key))).enumerate()
            {
                let edited = ui.push_id(number, |ui| widgets::edit(ui, key, key.kind, table.get(key.name).as_ref()));
                assert!(edited.inner.is_none(), "{}: {}", demo.name(), key.name);
                assert!(edited.response.rect.height() > 0.0, "{}: {} has no widget", demo.name(), key.name);
            }
        });
    }
}

#[test]
fn every_demo_draws_the_same_from_the_text_that_code_shows() {
    let (mut gpu, options) = (Gpu::new(headless(Profile::Core).unwrap()), RenderOptions::new(Size::new(96, 54)));
    let mut replaced = HashSet::new();
    let mut listed = Gpu::new(headless(Profile::Core).unwrap());
    for demo in demos() {
        let (name, scene) = (demo.name(), demo.scene().unwrap());
        let recording = gpu.record(&scene, &options, None).unwrap();
        for step in passes::steps(&scene, &recording) {
            let is_there = gpu.shown[step.tile].iter().any(|shown| shown.name == step.shows);
            let is_buffer = ["colour", "depth", "stencil"].contains(&step.shows) && recording.draws(step.pass);
            assert!(is_there || is_buffer, "step {} of {name} has nothing to show", step.number);
        }
        let own = gpu.draw(&scene, &options).unwrap().color.to_picture();

        listed.device.gl.make_current().unwrap();
        let mut has_idea = passes::idea(&scene).is_none();
        for shader in recording.shaders.iter().map(|used| &used.shader).collect::<HashSet<_>>() {
            let program = Program::new(&listed, name.into(), shader.clone(), None).unwrap();
            has_idea |= passes::idea(&scene).is_some_and(|idea| program.place_of(idea).is_some());
            let drafts = &program.editor.drafts;
            assert!(drafts.iter().all(|draft| !draft.text.contains("#if")), "{shader:?}");
            if replaced.insert(shader.clone()) {
                let sources = drafts.iter().map(|draft| Source::plain(&draft.name, &draft.text)).collect();
                listed.device.programs.replace(&listed.device.gl, shader, sources).unwrap();
            }
        }
        assert!(has_idea, "{name} does not use the shader that its lesson names");
        assert!(listed.draw(&scene, &options).unwrap().color.to_picture().pixels == own.pixels, "{name}");
    }
}

#[test]
fn the_course_has_a_button_for_every_exercise_and_every_button_works() {
    let (course, library) = (Course::default(), Cache::default());
    let mut offered = HashSet::new();
    for part in course.chapters.iter().flat_map(|chapter| &chapter.parts) {
        match part {
            Part::Exercise(exercise) => drop(offered.insert(exercise.name.as_str())),
            Part::Visit { visit, .. } => {
                drop(Lesson::open(visit.scene.clone(), visit.changes.clone(), &library).unwrap())
            }
            Part::Command(line) => assert!(line.contains('.') && !line.contains("exercise"), "no button for {line}"),
            Part::Paragraph(_) => {}
        }
    }
    assert_eq!(offered, exercises().unwrap().iter().map(|exercise| exercise.name.as_str()).collect());
}
