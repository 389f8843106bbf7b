//! `probe` against the closed form for a sphere, and against the pixel that GL draws.

use std::f32::consts::PI;
use std::fs;

use glam::{Vec2, Vec3, vec2, vec3};
use mirrorball::Size;
use serde_json::Value;

use crate::common::{Pinhole, color, decode, gl, hit_sphere, run, scene, stdout};

const CAMERA: Pinhole =
    Pinhole { eye: vec3(1.5, 1.0, 3.5), target: vec3(0.1, 0.2, 0.0), fov: 45.0, size: Size::new(160, 120) };
const CENTER: Vec3 = vec3(0.2, 0.1, -0.3);
const RADIUS: f32 = 1.3;
/// All over the ball: between them, their reflections meet five faces.
const PIXELS: [(u32, u32); 7] = [(88, 60), (58, 58), (120, 66), (86, 30), (84, 88), (105, 40), (47, 60)];

fn ball(keys: &str) -> String {
    let object = format!("[[object]]\nname = 'ball'\nposition = {CENTER}\nscale = {RADIUS}\nper = 'fragment'\n{keys}");
    format!("version = 1\n{}[environment]\nmap = 'directions'\n{object}", CAMERA.toml())
}

fn ask(text: &str, (x, y): (u32, u32), more: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.toml"), text).unwrap();
    let (pixel, size) = (format!("{x},{y}"), CAMERA.size.to_string());
    stdout(folder.path(), &[&["probe", "s.toml", "--pixel", &pixel, "--size", &size], more].concat())
}

fn probe(text: &str, pixel: (u32, u32)) -> Value {
    serde_json::from_str(&ask(text, pixel, &["--json"])).unwrap()
}

fn number(value: &Value) -> f32 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number")) as f32
}

fn vector(value: &Value) -> Vec3 {
    [0, 1, 2].map(|axis| number(&value[axis])).into()
}

#[track_caller]
fn assert_is(value: &Value, wanted: Vec3) {
    assert!(vector(value).abs_diff_eq(wanted, 3e-4), "{value} is not {wanted}");
}

fn st(value: &Value) -> Vec2 {
    vec2(number(&value["s"]), number(&value["t"]))
}

/// The direction that a face and (s, t) stand for, by the GL specification's table.
fn from_face(probe: &Value) -> Vec3 {
    let [sc, tc] = (2.0 * st(probe) - 1.0).to_array();
    assert!(sc.abs() <= 1.0 && tc.abs() <= 1.0);
    let direction = match probe["face"].as_str().unwrap() {
        "+X" => vec3(1.0, -tc, -sc),
        "-X" => vec3(-1.0, -tc, sc),
        "+Y" => vec3(sc, 1.0, tc),
        "-Y" => vec3(sc, -1.0, -tc),
        "+Z" => vec3(sc, -tc, 1.0),
        "-Z" => vec3(-sc, -tc, -1.0),
        other => panic!("{other} is no face"),
    };
    direction.normalize()
}

/// The incident ray, the point and the normal.
fn closed_form((x, y): (u32, u32)) -> [Vec3; 3] {
    let position = hit_sphere(CAMERA.eye, CAMERA.ray(x, y), CENTER, RADIUS).unwrap();
    [CAMERA.ray(x, y), position, (position - CENTER) / RADIUS]
}

#[test]
fn a_reflection_agrees_with_the_closed_form() {
    let mut faces = std::collections::BTreeSet::new();
    for pixel in PIXELS {
        let (probe, [incident, position, normal]) = (probe(&ball("technique = 'reflect'"), pixel), closed_form(pixel));
        assert_eq!(probe["object"], "ball");
        assert_is(&probe["incident"], incident);
        assert_is(&probe["position"], position);
        assert_is(&probe["normal"], normal);
        assert_is(&probe["reflected"], incident.reflect(normal));
        assert!(from_face(&probe).abs_diff_eq(incident.reflect(normal), 3e-4) && probe["refracted"].is_null());
        faces.insert(probe["face"].to_string());
    }
    assert!(faces.len() >= 5, "{faces:?}");
}

#[test]
fn each_colour_crosses_both_boundaries_by_snells_law() {
    let text = ball("technique = 'refract'\nior = [1.4, 1.5, 1.6]\nboundaries = 2\nfresnel = 'exact'");
    for pixel in PIXELS {
        let (probe, [incident, position, normal]) = (probe(&text, pixel), closed_form(pixel));
        for (name, ior) in [("red", 1.4), ("green", 1.5), ("blue", 1.6)] {
            let (ray, inside) = (&probe["colors"][name], incident.refract(normal, 1.0 / ior));
            let exit = position - 2.0 * RADIUS * normal.dot(inside) * inside;
            assert_is(&ray["refracted"], inside);
            assert_is(&ray["exit"]["position"], exit);
            assert!(vector(&ray["exit"]["direction"]).abs_diff_eq(inside.refract((CENTER - exit) / RADIUS, ior), 2e-3));
        }
        assert_eq!(probe["refracted"], probe["colors"]["green"]["refracted"]);
        assert_is(&probe["exit"]["direction"], from_face(&probe));
        // Fresnel's sine and tangent laws.
        let (i, t) = (normal.angle_between(-incident), normal.angle_between(-vector(&probe["refracted"])));
        let share = 0.5 * (((i - t).sin() / (i + t).sin()).powi(2) + ((i - t).tan() / (i + t).tan()).powi(2));
        assert!((number(&probe["fresnel"]) - share).abs() < 1e-3);
    }
}

#[test]
fn the_texel_is_the_one_that_gl_draws() {
    let panels = "technique = 'reflect'\n[[panel]]\nset = ['ball.technique=refract']\n[[panel]]\nlabel = 'b'";
    for keys in [
        "technique = 'reflect'",
        "technique = 'reflect'\nmap = 'paraboloid'",
        "technique = 'refract'\nior = 'diamond'",
        "technique = 'refract'\nformula = 'cheap'",
        "technique = 'refract'\nboundaries = 2",
        "technique = 'texgen'\ntexgen = 'normal-map'",
        "technique = 'texgen'\ntexture_matrix = false",
        "technique = 'texgen'\ntexgen = 'sphere-map'",
        "technique = 'texgen'\ntexgen = 'sphere-map'\ntexture_matrix = false",
        panels,
    ] {
        let picture = gl(&scene(&ball(keys)), CAMERA.size);
        for (x, y) in [(58, 58), (120, 66), (105, 45), (5, 110)] {
            let probe = probe(&ball(keys), (x, y));
            let miss = decode(color(&picture, x, y)).angle_between(from_face(&probe)).to_degrees();
            assert!(miss < 1.0, "{keys} at {x},{y}: {miss}°");
            assert_eq!(probe["object"].is_null(), x == 5, "{keys} at {x},{y}");
            assert_eq!(probe["panel"] == "b", keys == panels && x >= 80);
        }
    }
}

#[test]
fn flat_maps_have_their_own_coordinates() {
    for pixel in [PIXELS[1], PIXELS[6]] {
        let [incident, _, normal] = closed_form(pixel);
        let r = incident.reflect(normal);
        let side = r.z.signum();
        for (keys, wanted) in [
            ("map = 'sphere'\nfollow_eye = false", r.truncate() / (2.0 * (r + Vec3::Z).length()) + 0.5),
            ("map = 'latlong'", vec2(r.x.atan2(-r.z) / (2.0 * PI), r.y.asin() / PI) + 0.5),
            (
                "map = 'paraboloid'",
                vec2(0.25 * side * r.x, 0.5 * r.y) / (1.0 + r.z.abs()) + vec2(0.5 - 0.25 * side, 0.5),
            ),
        ] {
            let map = &probe(&ball(&format!("technique = 'reflect'\n{keys}")), pixel)["map"];
            assert!(st(map).abs_diff_eq(wanted, 3e-4) && keys.contains(map["kind"].as_str().unwrap()), "{keys}: {map}");
        }
    }
}

#[test]
fn the_worked_example_has_the_pixels_numbers() {
    let [incident, _, normal] = closed_form(PIXELS[1]);
    let text = ask(&ball("technique = 'refract'\nfresnel = 'schlick'"), PIXELS[1], &[]).replace('−', "-");
    let share = 0.04 + 0.96 * (1.0 + incident.dot(normal)).powi(5);
    let shown = |v: Vec3| format!("= ({:.3}, {:.3}, {:.3})", v.x, v.y, v.z);
    for words in
        [shown(incident.reflect(normal)), shown(incident.refract(normal, 1.0 / 1.5)), format!("F = {share:.3}")]
    {
        assert!(text.contains(&words), "no `{words}` in\n{text}");
    }
}

#[test]
fn a_pixel_outside_the_picture_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let outside = run(folder.path(), &["probe", "chrome", "--pixel", "1280,0"]);
    assert_eq!(outside.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&outside.stderr).contains("outside a 1280x720 picture"));
    assert_eq!(run(folder.path(), &["probe", "chrome", "--pixel", "7"]).status.code(), Some(2));
}
