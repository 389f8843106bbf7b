//! The command line, as a script would use it.

use std::path::Path;
use std::process::Command;

use mirrorball::{Picture, Size};
use serde_json::Value;

use crate::common::{run, stdout};

const SMALL: [&str; 6] = ["--env", "directions", "--size", "96x54", "--samples", "1"];

fn json(folder: &Path, arguments: &[&str]) -> Value {
    serde_json::from_str(&stdout(folder, arguments)).unwrap()
}

#[test]
fn list_names_all_the_demos_with_titles_and_sources() {
    let listed = json(Path::new("."), &["list", "--json"]);
    let listed = listed.as_array().unwrap();
    assert_eq!(listed.len(), mirrorball::demos().len());
    assert!(
        listed.iter().all(|demo| ["name", "title", "source"].iter().all(|key| demo[key].as_str().unwrap().len() > 2))
    );
}

#[test]
fn what_show_prints_renders_as_the_demo_does_from_an_empty_folder() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::fs::write(folder.join("mine.toml"), stdout(folder, &["show", "refraction", "--set", "teapot.ior=ice"]))
        .unwrap();
    stdout(folder, &[&["render", "mine.toml", "-o", "mine.png"], &SMALL[..]].concat());
    let against = |ior: &str| {
        json(
            folder,
            &[&["compare", "refraction", "--against", "mine.png", "--json", "--set", ior], &SMALL[..]].concat(),
        )
    };
    assert_eq!(
        (against("teapot.ior=ice")["mean"].as_f64(), against("teapot.ior=ice")["p99"].as_u64()),
        (Some(0.0), Some(0))
    );
    assert!(against("teapot.ior=diamond")["mean"].as_f64().unwrap() > 0.2);
}

#[test]
fn compare_gives_the_figures_of_a_known_difference_and_a_sheet() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("black.toml"), "environment.color = 0").unwrap();
    // A quarter of it is white, and it is twice the size.
    Picture::from_fn(Size::new(80, 40), |x, _| [f32::from(x < 20); 3]).save(folder.path().join("scan.png")).unwrap();
    let figures = json(
        folder.path(),
        &["compare", "black.toml", "--against", "scan.png", "--size", "40x20", "--json", "-o", "sheet.png"],
    );
    assert_eq!((figures["mean"].as_f64(), figures["p99"].as_u64()), (Some(63.75), Some(255)));
    assert!((figures["psnr"].as_f64().unwrap() - 6.0206).abs() < 1e-3);
    assert!(Picture::open(folder.path().join("sheet.png")).unwrap().size().width >= 120);
}

#[test]
fn a_model_is_centred_and_fitted_in_the_main_objects_place() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("far.obj"), "v 100 50 7\nv 140 50 7\nv 140 90 7\nv 100 90 7\nf 1 2 3 4\n")
        .unwrap();
    std::fs::write(
        folder.path().join("s.toml"),
        "[[object]]\nname = 'o'\nposition = [0.5, 0.2, 0]\ntechnique = 'unlit'",
    )
    .unwrap();
    stdout(folder.path(), &["render", "s.toml", "--model", "far.obj", "--size", "64x64", "-o", "model.png"]);
    let figures =
        json(folder.path(), &["compare", "s.toml", "--set", "o.shape=quad", "--against", "model.png", "--json"]);
    assert_eq!(figures["mean"].as_f64(), Some(0.0));
}

#[test]
fn frames_make_a_turntable_as_pictures_or_a_gif() {
    let folder = tempfile::tempdir().unwrap();
    for output in ["spin.exr", "spin.gif"] {
        stdout(
            folder.path(),
            &[&["render", "chrome", "--frames", "4", "--set", "camera.eye=[0,0,9]", "-o", output], &SMALL[..]].concat(),
        );
    }
    // A corner of the sky looks along −z, −x, +z and +x in turn.
    let sky = |frame: u32| Picture::open(folder.path().join(format!("spin_{frame:04}.exr"))).unwrap().pixel(48, 0);
    assert!(sky(0)[2] < 0.1 && sky(1)[0] < 0.1 && sky(2)[2] > 0.9 && sky(3)[0] > 0.9);
    let gif = image::codecs::gif::GifDecoder::new(std::io::Cursor::new(
        std::fs::read(folder.path().join("spin.gif")).unwrap(),
    ))
    .unwrap();
    assert_eq!(image::AnimationDecoder::into_frames(gif).count(), 4);
}

#[test]
fn filter_and_convert_write_what_they_are_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    stdout(folder.path(), &["convert", "directions", "sky.hdr", "--to", "latlong", "--size", "64"]);
    stdout(folder.path(), &["filter", "sky.hdr", "diffuse.exr", "--irradiance", "--size", "32"]);
    stdout(folder.path(), &["filter", "sky.hdr", "chain", "--ggx-chain", "--size", "64", "--format", "hdr"]);
    // The panorama's centre is −z, and the cosine's mean direction is 2/3 long.
    let diffuse = Picture::open(folder.path().join("diffuse.exr")).unwrap();
    assert!(diffuse.size() == Size::new(64, 32) && (diffuse.pixel(32, 16)[2] - 1.0 / 6.0).abs() < 0.01);
    assert_eq!(Picture::open(folder.path().join("chain/m2_nz.hdr")).unwrap().size(), Size::new(16, 16));
}

#[test]
fn bad_input_exits_with_1_and_bad_usage_with_2_and_the_old_file_stays() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("out.png"), "precious").unwrap();
    std::fs::write(folder.path().join("empty.hdr"), "").unwrap();
    let cases: [(&[&str], i32, &str); 10] = [
        (&["chorme"], 1, "`chrome`"),
        (&["gone.toml"], 1, "gone.toml"),
        (&["chrome", "--env", "empty.hdr"], 1, "empty.hdr"),
        (&["chrome", "--model", "gone.obj"], 1, "gone.obj"),
        (&["chrome", "--set", "camera.fov=180"], 1, "camera.fov"),
        (&["chrome", "--size", "400000x400000"], 1, "16384"),
        (&["chrome", "--time", "nan"], 1, "time"),
        (&["chrome", "--size", "big"], 2, "1280x720"),
        (&["chrome", "--set", "fov"], 2, "PATH=VALUE"),
        (&["chrome", "--renderer", "vulkan"], 2, "fixed"),
    ];
    for (arguments, status, cause) in cases {
        let output = run(folder.path(), &[&["render", "-o", "out.png"], arguments].concat());
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status) && message.contains(cause) && output.stdout.is_empty(),
            "{arguments:?}: {message}"
        );
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("out.png")).unwrap(), "precious");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_gl_it_says_what_to_install_and_the_ray_tracer_and_convert_still_work() {
    let folder = tempfile::tempdir().unwrap();
    let without_gl = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mirrorball"));
        command
            .env_clear()
            .env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json")
            .current_dir(folder.path())
            .args(arguments)
            .output()
            .unwrap()
    };
    let render = [&["render", "chrome", "-o", "a.png"], &SMALL[..]].concat();
    let refused = without_gl(&render);
    assert!(refused.status.code() == Some(1) && String::from_utf8_lossy(&refused.stderr).contains("libgl1-mesa-dri"));
    assert!(without_gl(&[&render[..], &["--renderer", "ray"]].concat()).status.success());
    assert!(
        without_gl(&["convert", "chrome", "b.png", "--to", "sphere", "--size", "8", "--env", "directions"])
            .status
            .success()
    );
}

#[test]
fn every_demo_draws_on_plain_gl_3_3_and_leaks_no_object() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mirrorball"));
    command
        .args(["bench", "--soak", "2", "--size", "64x36", "--env", "directions"])
        .env("MESA_GL_VERSION_OVERRIDE", "3.3");
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    let counts: Vec<&str> = text.lines().map(|line| line.split(' ').nth(2).unwrap()).collect();
    assert!(counts.len() == 2 && counts[0] == counts[1], "{text}");
}

#[test]
fn bench_reports_the_yardstick_and_each_demo() {
    let report = json(
        Path::new("."),
        &[
            "bench",
            "chrome",
            "latlong-map",
            "two-boundaries",
            "--json",
            "--size",
            "64x36",
            "--frames",
            "1",
            "--env",
            "directions",
        ],
    );
    assert!(
        report["floor_ms"].is_f64() && report["demos"][0]["name"] == "chrome" && report["demos"][0]["gl_ms"].is_f64()
    );
    assert!(report["demos"][0]["fixed_ms"].is_f64() && report["demos"][1]["fixed_ms"].is_null());
    assert!(report["demos"][0]["traced_ms"].is_null() && report["demos"][2]["traced_ms"].is_f64());
    assert!(report["demos"][2]["rebuilt_ms"].is_f64() && report["demos"][2]["own_ms"].is_f64());
}

#[test]
fn bench_gives_no_figure_for_our_own_work_from_a_driver_that_draws() {
    assert_eq!(stdout(Path::new("."), &["bench", "chrome", "--size", "16x16", "--own-work"]).trim(), "null");
}

#[test]
fn the_manuals_page_of_keys_is_current_and_completions_know_the_commands() {
    assert!(stdout(Path::new("."), &["keys"]) == include_str!("../../docs/keys.md"), "run `make docs`");
    assert!(stdout(Path::new("."), &["completions", "bash"]).contains("--against"));
}

#[test]
fn an_stl_that_stands_on_a_printers_bed_is_stood_up() {
    let folder = tempfile::tempdir().unwrap();
    let stl = "solid a\nfacet normal 0 0 0\nouter loop\nvertex -1 -0.5 0\nvertex 1 0.5 0\nvertex 0.5 0 1\nendloop\nendfacet\nendsolid\n";
    std::fs::write(folder.path().join("bed.stl"), stl).unwrap();
    std::fs::write(folder.path().join("upright.obj"), "v -1 0 0.5\nv 1 0 -0.5\nv 0.5 1 0\nf 1 2 3\n").unwrap();
    stdout(folder.path(), &[&["render", "lod-bias", "--model", "upright.obj", "-o", "obj.png"], &SMALL[..]].concat());
    let figures = json(
        folder.path(),
        &[&["compare", "lod-bias", "--model", "bed.stl", "--against", "obj.png", "--json"], &SMALL[..]].concat(),
    );
    assert_eq!(figures["max"].as_u64(), Some(0));
}

#[test]
fn every_demo_says_what_runs_where_and_has_its_place_in_the_coverage() {
    let listed: serde_json::Value =
        serde_json::from_str(&stdout(std::path::Path::new("."), &["list", "--json"])).unwrap();
    assert_eq!(listed.as_array().unwrap().len(), mirrorball::demos().len());
    for demo in listed.as_array().unwrap() {
        let name = demo["name"].as_str().unwrap();
        assert!(["gl", "cpu"].iter().all(|side| demo[side].as_str().unwrap().ends_with('.')), "{name}");
        assert!(include_str!("../../docs/coverage.md").contains(&format!("`{name}`")), "{name}");
    }
}
