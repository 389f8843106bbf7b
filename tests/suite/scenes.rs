//! The scene file: its conventions, its tolerance, its errors, and saving it again.

use glam::{Vec3, vec3};
use mirrorball::{Picture, RenderOptions, RendererKind, Scene, Size, demos};

use crate::common::{color, decode, fixed, gl, ray, scene, try_render, with};

const SIZE: Size = Size::new(96, 96);

const PLAIN: &str = "version = 1
[camera]
eye = [0.0, 0.0, 5.0] # A comment.
fov = 40.0
[[object]]
name = \"card\"
shape = \"quad\"
technique = \"unlit\"
texture = \"mes cartes/été.png\"
";

/// A folder with a picture whose top left quarter is red, top right green and bottom blue.
fn folder_with_card() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let card = Picture::from_fn(Size::new(32, 32), |x, y| {
        if y >= 16 {
            Vec3::Z
        } else if x < 16 {
            Vec3::X
        } else {
            Vec3::Y
        }
        .into()
    });
    card.save(folder.path().join("mes cartes/été.png")).unwrap();
    folder
}

#[test]
fn all_three_renderers_keep_the_conventions() {
    let folder = folder_with_card();
    let card = Scene::parse(PLAIN, folder.path().join("card.toml")).unwrap();
    // Scale, then x, y and z rotations, then position: the top left corner goes to (0.5, 1, 0), and so on.
    let moved = with(
        &card,
        &["card.scale=[1,0.5,1]", "card.rotation=[180,0,-90]", "card.position=[1,0,0]", "environment.map=directions"],
    );
    for draw in [gl, fixed, ray] {
        let upright = draw(&card, SIZE);
        assert_eq!(
            [(36, 36), (60, 36), (48, 60)].map(|(x, y)| color(&upright, x, y).round()),
            [Vec3::X, Vec3::Y, Vec3::Z]
        );
        let turned = draw(&moved, SIZE);
        assert_eq!(
            [(67, 36), (67, 60), (81, 48)].map(|(x, y)| color(&turned, x, y).round()),
            [Vec3::X, Vec3::Y, Vec3::Z]
        );
        assert!(decode(color(&turned, 0, 0)).abs_diff_eq(vec3(-0.36, 0.36, -1.0).normalize(), 0.01));
    }
}

#[test]
fn a_scene_is_the_same_however_it_was_saved() {
    let folder = folder_with_card();
    let utf16 = |text: &str| [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let variants: [Vec<u8>; 7] = [
        format!("\u{feff}{PLAIN}").into(),
        PLAIN.replace('\n', "\r\n").into(),
        utf16(&PLAIN.replace('\n', "\r\n")),
        PLAIN.replace(".0", "").into(),
        PLAIN.replace("quad", "Quad").replace("unlit", "UNLIT").into(),
        PLAIN.replace('/', "\\\\").into(),
        PLAIN.replace('/', "\\").into(),
    ];
    let path = folder.path().join("ma scène.toml");
    for bytes in variants {
        std::fs::write(&path, &bytes).unwrap();
        assert_eq!(
            Scene::open(&path).unwrap(),
            Scene::parse(PLAIN, &path).unwrap(),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_mistake_is_reported_with_its_file_its_line_and_the_nearest_name() {
    let cases = [
        ("[camera]\n\nfvo = 3", "bad.toml:3:", "did you mean `fov`"),
        ("\n[camrea]\nfov = 3", "bad.toml:2:", "did you mean `camera`"),
        ("[[object]]\ntechnique = 'reflct'", "bad.toml:2:", "did you mean `reflect`"),
        ("[[object]]\nshape = 'teapott'", "bad.toml:2:", "did you mean `teapot`"),
        ("[[object]]\nname = 'a'\ntexture = 'gone.png'", "bad.toml:3:", "gone.png: no such file"),
        ("[[object]]\n\nfresnel = { bais = 1 }", "bad.toml:3:", "did you mean `bias`"),
        ("[camera]\nfov = 180", "bad.toml:2:", "not between"),
        ("[camera]\nfov = 'wide'", "bad.toml:2:", "expected a number"),
        ("[camera]\neye = [0, nan, 1]", "bad.toml:2:", "not a finite number"),
        ("[camera]\neye = [1, 2]", "bad.toml:2:", "three numbers"),
        ("[camera]\ntarget = [1, 2, 3]\neye = [1, 2, 3]", "bad.toml:3:", "on its target"),
        ("[[object]]\nscale = [1, 0, 1]", "bad.toml:2:", "scale of zero"),
        ("[[object]]\nname = 'a'\n[[object]]\nname = 'a'", "bad.toml:4:", "two objects"),
        ("[fog]\nstart = 5\nend = 5", "bad.toml:3:", "beyond its start"),
        ("[[panel]]\nset = ['camera.fvo=3']", "bad.toml:2:", "did you mean `fov`"),
        ("version = 2\nnovelty = 1", "bad.toml:1:", "version 1"),
        ("[camera]\nfov = [1,", "bad.toml:2:", ""),
        ("", "bad.toml:", "empty"),
    ];
    for (text, place, cause) in cases {
        let error = Scene::parse(text, "bad.toml").unwrap_err().to_string();
        assert!(error.starts_with(place) && error.contains(cause), "{text:?}: {error}");
    }
    assert!(Scene::open("chorme").unwrap_err().to_string().contains("did you mean `chrome`"));
}

#[test]
fn set_changes_one_key_or_nothing() {
    let before = Scene::open("dispersion").unwrap();
    let mut scene = before.clone();
    for (path, value) in
        [("teapot.ior", "cheese"), ("tea.ior", "2"), ("light.fov", "2"), ("ior", "2"), ("*.reflectivity", "2")]
    {
        assert!(scene.set(path, value).is_err(), "{path}={value}");
        assert_eq!(scene, before);
    }
    assert_eq!(
        with(&scene, &["teapot.fresnel={bias=0,scale=2,power=1}", "teapot.fresnel.power=4"]),
        with(&scene, &["*.fresnel={scale=2,power=4}"])
    );
}

#[test]
fn every_demo_with_changes_survives_saving_and_reading_again() {
    let folder = folder_with_card();
    let texture = format!("*.texture={}", folder.path().join("mes cartes/été.png").display());
    for demo in demos() {
        let changes = [
            "camera.eye=[0.1,2,7]",
            "fog.mode=exp",
            "light.radius=0",
            "environment.color=0.3",
            "*.ior=ruby",
            "*.label=12",
            &texture,
        ];
        let (scene, path) = (with(&demo.scene().unwrap(), &changes), folder.path().join("saved.toml"));
        scene.save(&path).unwrap();
        assert_eq!(Scene::open(&path).unwrap(), scene, "{}", demo.name());
        assert!(std::fs::read_to_string(&path).unwrap().contains("\"./mes cartes/"));
        assert_eq!(Scene::parse(&scene.to_toml().unwrap(), "/elsewhere.toml").unwrap(), scene, "{}", demo.name());
    }
    let card = Scene::parse(PLAIN, folder.path().join("card.toml")).unwrap();
    assert!(with(&card, &["camera.eye=[1,2,3]"]).to_toml().unwrap().contains("eye = [1, 2, 3] # A comment."));
}

#[test]
fn objects_and_the_light_move_with_time() {
    let moving = scene(
        "light = { position = [5, 1, 0], orbit = 90 }
        [[object]]\nname = 'a'\nshape = 'box'\nscale = 0.4\nposition = [1, 0, 0]\nspin = [20, 0, 0]\norbit = -45\nswing = [0, 0.5, 0]\nperiod = 8",
    );
    let still = [
        "light.orbit=0",
        "light.position=[-5,1,0]",
        "a.spin=0",
        "a.orbit=0",
        "a.swing=0",
        "a.position=[0,0.5,1]",
        "a.rotation=[40,-90,0]",
    ];
    let later = try_render(RendererKind::Ray, &moving, &RenderOptions::new(SIZE).time(2.0)).unwrap();
    assert_eq!(later.difference(&ray(&with(&moving, &still), SIZE)).unwrap().p99, 0);
    assert!(later.difference(&ray(&moving, SIZE)).unwrap().mean > 1.0);
}

#[test]
fn exposure_the_tone_map_and_the_books_arithmetic_are_options() {
    let half = scene("environment.color = 1\n[[object]]\ncolor = 0\ntechnique = 'reflect'\nreflectivity = 0.5");
    let cases: [(&[&str], f32); 4] = [
        (&[], 0.5),
        (&["output.exposure=2"], 2.0),
        (&["output.tone_map=reinhard"], 1.0 / 3.0),
        (&["output.linear=false"], 0.214),
    ];
    for (changes, expected) in cases {
        for draw in [gl, ray] {
            assert!((color(&draw(&with(&half, changes), SIZE), 48, 48).x - expected).abs() < 0.002, "{changes:?}");
        }
    }
}

#[test]
fn samples_average_over_the_pixel_alike_in_gl_and_in_the_ray_tracer() {
    let card = scene("[[object]]\nshape = 'quad'\nrotation = [0, 0, 17]\ntechnique = 'unlit'");
    let draw = |kind| try_render(kind, &card, &RenderOptions::new(SIZE).samples(16)).unwrap();
    let area = |picture: &Picture| crate::common::pixels(SIZE).map(|(x, y)| color(picture, x, y).x).sum::<f32>();
    let expected = (96.0 / 5.0 / 20_f32.to_radians().tan()).powi(2);
    assert!((area(&draw(RendererKind::Gl)) / expected - 1.0).abs() < 1e-3);
    assert!(draw(RendererKind::Gl).difference(&draw(RendererKind::Ray)).unwrap().mean < 0.05);
    assert_eq!(draw(RendererKind::Ray), draw(RendererKind::Ray));
}
