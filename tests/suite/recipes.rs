//! The recipes in examples/: each draws what the engine draws of its twin, and `new` makes a project of it that runs.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use mirrorball::{Picture, RenderOptions, RendererKind, Scene, Size, demos};
use serde_json::Value;
use toml_edit::DocumentMut;

use crate::common::{Errors, run, stdout, try_render, with};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SIZE: Size = Size::new(960, 540);
/// Not 0, so that whatever moves must move alike.
const TIME: f32 = 0.75;

/// A test for each recipe. Beside its name is a change that takes the lesson out of its twin.
macro_rules! twins {
    ($($test:ident $name:literal $spoilt:literal;)+) => {
        const NAMES: &[&str] = &[$($name),+];
        $(#[test] fn $test() { holds_to_its_twin($name, $spoilt) })+
    };
}

twins! {
    chrome "chrome" "teapot.reflectivity=0.8";
    refraction "refraction" "teapot.ior=water";
    dispersion "dispersion" "teapot.ior=2.42";
    texgen "texgen" "sphere-map.texgen=reflection-map";
    cube_capture "cube-capture" "ball.source=environment";
    sphere_map "sphere-map" "teapot.follow_eye=false";
    sphere_warp "sphere-warp" "teapot.density=2";
    paraboloid_map "paraboloid-map" "teapot.resolution=64";
    mirror "mirror" "glass.winding=false";
    planar_refraction "planar-refraction" "water.ior=1.25";
    pool "pool" "water.ior=1.25";
    projected_shadow "projected-shadow" "light.shadows=none";
    shadow_map "shadow-map" "light.shadows=none";
    fog "fog" "fog.distance=radial";
    normal_map "normal-map" "ring.detail=none";
    relief "relief" "ground.detail=normal";
}

/// Runs cargo with the checkout's configuration, and so with the dependencies that it has built. Returns its stdout.
fn cargo(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO")).args(arguments).arg("--offline").current_dir(ROOT).output().unwrap();
    assert!(output.status.success(), "cargo {arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The programs that `cargo build` makes, by name.
fn build(arguments: &[&str]) -> HashMap<String, PathBuf> {
    let messages = cargo(&[&["build", "--message-format", "json-render-diagnostics"], arguments].concat());
    let program = |line: &str| {
        let message: Value = serde_json::from_str(line).ok()?;
        Some((message["target"]["name"].as_str()?.into(), message["executable"].as_str()?.into()))
    };
    messages.lines().filter_map(program).collect()
}

/// `cargo test` alone has built them already. With a filter, it has not.
static EXAMPLES: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| build(&["--examples"]));

/// The program, with no display, and held to what macOS offers: OpenGL 3.3, forward compatible.
fn command(program: &Path) -> Command {
    let mut command = Command::new(program);
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command.env("MESA_GL_VERSION_OVERRIDE", "3.3FC").env("MESA_GLSL_VERSION_OVERRIDE", "330");
    command
}

fn picture(mut command: Command) -> Picture {
    let folder = tempfile::tempdir().unwrap();
    command.args(["-o", "picture.png", "--samples", "1", "--size", &SIZE.to_string(), "--time", &TIME.to_string()]);
    let output = command.current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Picture::open(folder.path().join("picture.png")).unwrap()
}

fn twin(name: &str, changes: &[&str]) -> Picture {
    let scene = Scene::open(Path::new(ROOT).join("examples").join(name).join("twin.toml")).unwrap();
    try_render(RendererKind::Gl, &with(&scene, changes), &RenderOptions::new(SIZE).time(TIME)).unwrap()
}

fn holds_to_its_twin(name: &str, spoilt: &str) {
    let drawn = picture(command(&EXAMPLES[name]));
    let errors = Errors::steps(&drawn, &twin(name, &[]));
    println!("{name}: {errors}");
    assert!(errors.percentile(99.0) <= 2.0 && errors.mean() < 1.0, "{name}: {errors}");
    let errors = Errors::steps(&drawn, &twin(name, &[spoilt]));
    assert!(errors.percentile(99.0) > 4.0, "the check is blind to {spoilt}: {errors}");
}

/// The way that Windows and macOS go.
#[cfg(target_os = "linux")]
#[test]
fn with_no_egl_a_hidden_window_draws_the_same() {
    use std::io::{BufRead, BufReader};

    let folder = tempfile::tempdir().unwrap();
    for library in ["libEGL.so", "libEGL.so.1"] {
        fs::write(folder.path().join(library), "").unwrap();
    }
    let without_egl = || {
        let mut command = command(&EXAMPLES["fog"]);
        command.env("LD_LIBRARY_PATH", folder.path());
        command
    };
    let output = without_egl().args(["-o", "picture.png"]).current_dir(&folder).output().unwrap();
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("no display"));

    // The server ends when its one client does.
    let mut server = Command::new("Xvfb");
    server.args(["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "64x64x24", "-terminate"]);
    let mut server = server.stdout(std::process::Stdio::piped()).spawn().unwrap();
    let display = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let mut hidden = without_egl();
    hidden.env("DISPLAY", format!(":{display}"));
    let drawn = picture(hidden);
    server.wait().unwrap();
    assert!(drawn.to_srgb8() == picture(command(&EXAMPLES["fog"])).to_srgb8());
}

/// Every file under a folder, with what it holds.
fn contents(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read =
        |path: &PathBuf| if path.is_dir() { contents(path) } else { vec![(path.clone(), fs::read(path).unwrap())] };
    paths.iter().flat_map(read).collect()
}

#[test]
fn new_lists_every_recipe_and_writes_each_whole_with_plain_shaders() {
    let (folder, root) = (tempfile::tempdir().unwrap(), Path::new(ROOT));
    let listed = stdout(folder.path(), &["new"]);
    assert_eq!(listed.lines().map(|line| line.split(' ').next().unwrap()).collect::<Vec<_>>(), NAMES);
    assert_eq!(fs::read_dir(root.join("examples")).unwrap().count(), NAMES.len() + 1, "one is not registered");
    let manual = fs::read_to_string(root.join("docs/recipes.md")).unwrap();

    for name in NAMES {
        assert!(demos().iter().any(|demo| demo.name() == *name) && manual.contains(&format!("[`{name}`]")), "{name}");
        stdout(folder.path(), &["new", name, name]);
        let project = folder.path().join(name);
        let main = fs::read_to_string(project.join("src/main.rs")).unwrap();
        assert!(main.lines().count() <= 150 && !main.contains("mirrorball") && !main.contains("#[path"), "{name}");

        for (path, bytes) in contents(&root.join("examples").join(name)) {
            if path.extension().is_some_and(|extension| extension == "vert" || extension == "frag") {
                assert_eq!(fs::read(project.join("src").join(path.file_name().unwrap())).unwrap(), bytes);
                assert!(bytes.is_ascii() && bytes.starts_with(b"#version 330 core"), "{path:?}");
                assert!(!bytes[1..].contains(&b'#'), "{path:?} has an include or a conditional");
            }
        }
        // Every asset that it names, and no other.
        let named = main
            .split('"')
            .filter(|text| ["environments/", "textures/", "models/"].iter().any(|f| text.starts_with(f)));
        let faces = ["px", "nx", "py", "ny", "pz", "nz"];
        let mut assets: Vec<String> = named.flat_map(|text| faces.map(|face| text.replace('*', face))).collect();
        assets.sort();
        assets.dedup();
        assert_eq!(contents(&project.join("assets")).len(), assets.len(), "{name}");
        for asset in assets.iter().map(|asset| Path::new("assets").join(asset)) {
            let same = fs::read(project.join(&asset)).unwrap() == fs::read(root.join(&asset)).unwrap();
            assert!(same || asset.ends_with("teapot.obj"), "{name}: {asset:?}");
        }
    }
}

/// Cargo builds a dependency again if its features differ. So the project, untouched, joins a workspace whose root has
/// Mirrorball's own dependencies, lock file and profiles. It can still use only what its own manifest names.
#[test]
fn a_new_project_builds_outside_the_checkout_and_draws_its_twin() {
    let (folder, root) = (tempfile::tempdir().unwrap(), Path::new(ROOT));
    let folder = folder.path();
    stdout(folder, &["new", "mirror", "my mirror"]);

    let read = |path: PathBuf| fs::read_to_string(path).unwrap().parse::<DocumentMut>().unwrap();
    let (mut ours, theirs) = (read(root.join("Cargo.toml")), read(folder.join("my mirror/Cargo.toml")));
    for (name, wanted) in theirs["dependencies"].as_table().unwrap() {
        let version = |item: &toml_edit::Item| item.get("version").unwrap_or(item).as_str().map(String::from);
        let desktop = &ours["target"][r#"cfg(not(target_family = "wasm"))"#]["dependencies"];
        let own = ours["dependencies"].get(name).unwrap_or_else(|| &desktop[name]);
        assert_eq!(version(wanted), version(own), "{name}");
    }
    ours.retain(|table, _| table.ends_with("dependencies") || ["features", "target", "profile"].contains(&table));
    let head = "[package]\nname = 'dependencies'\nedition = '2024'\n[workspace]\nmembers = ['my mirror']\n\
                [[example]]\nname = 'nothing'\npath = 'nothing.rs'\n";
    fs::write(folder.join("Cargo.toml"), format!("{head}{ours}")).unwrap();
    fs::write(folder.join("nothing.rs"), "fn main() {}").unwrap();
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let metadata: Value = serde_json::from_str(&cargo(&["metadata", "--no-deps", "--format-version", "1"])).unwrap();
    let (manifest, target) = (folder.join("Cargo.toml"), metadata["target_directory"].as_str().unwrap());
    let manifest = manifest.to_str().unwrap();
    let programs = build(&["--manifest-path", manifest, "--target-dir", target, "--workspace", "--bins", "--examples"]);

    let errors = Errors::steps(&picture(command(&programs["mirror"])), &twin("mirror", &[]));
    assert!(errors.percentile(99.0) <= 2.0, "{errors}");

    // It reads its own assets, and not the checkout's.
    fs::remove_file(folder.join("my mirror/assets/textures/wood.jpg")).unwrap();
    let output = command(&programs["mirror"]).args(["-o", "picture.png"]).current_dir(folder).output().unwrap();
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("wood.jpg"));
}

#[test]
fn new_never_overwrites_and_names_each_mistake() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for (path, text) in [("begun/src/fog.frag", "mine"), ("blocked/assets", "mine"), ("notes/notes.txt", "mine")] {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    let before = contents(folder);
    for (arguments, status, named) in [
        (&["fog", "begun"][..], 1, "fog.frag"),
        (&["fog", "blocked"], 1, "is a file, not a folder"),
        (&["fog", "notes/notes.txt"], 1, "is a file, not a folder"),
        (&["miror", "fresh"], 1, "`mirror`"),
        (&["parallax", "fresh"], 1, "`normal-map`"),
        (&["fog"], 2, "<DIR>"),
    ] {
        let output = run(folder, &[&["new"], arguments].concat());
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && message.contains(named), "{arguments:?}: {message}");
        assert!(contents(folder) == before, "{arguments:?}");
    }
    stdout(folder, &["new", "fog", "notes"]);
    assert!(folder.join("notes/src/main.rs").exists() && folder.join("notes/notes.txt").exists());
}

#[test]
fn the_readmes_excerpt_is_the_recipes_own_code() {
    let read = |path: &str| fs::read_to_string(Path::new(ROOT).join(path)).unwrap();
    let lines = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let (readme, recipe) = (read("README.md"), read("examples/cube-capture/main.rs"));
    let section = readme.split_once("(examples/cube-capture/main.rs)").unwrap().1;
    let excerpt = section.split_once("```rust").unwrap().1.split_once("```").unwrap().0.trim();
    assert!(excerpt.lines().count() > 8 && lines(&recipe).contains(&lines(excerpt)));
}
