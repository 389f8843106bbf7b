//! Reflection and refraction against closed forms, in an environment whose colour is its direction.

use glam::{Vec3, vec3};
use mirrorball::{Picture, Scene, Size};

use crate::common::{Errors, Pinhole, color, decode, fixed, gl, hit_sphere, pixels, ray, scene, with};

const SIZE: Size = Size::new(200, 150);
pub const CENTER: Vec3 = vec3(0.3, -0.2, 0.1);

pub fn cameras() -> [Pinhole; 3] {
    let camera = |eye, fov| Pinhole { eye, target: vec3(0.1, 0.0, 0.0), fov, size: SIZE };
    [camera(vec3(1.0, 1.5, 3.5), 40.0), camera(vec3(-1.2, -0.9, -1.0), 80.0), camera(vec3(9.0, 14.0, -7.0), 12.0)]
}

pub fn ball(camera: &Pinhole, changes: &[&str]) -> Scene {
    let text = format!(
        "{}[environment]\nmap = 'directions'\n[[object]]\nname = 'ball'\nposition = {CENTER}\nrotation = [20, 70, 10]\ntechnique = 'reflect'",
        camera.toml()
    );
    with(&scene(&text), changes)
}

pub fn reflect(i: Vec3, n: Vec3) -> Vec3 {
    i - 2.0 * n.dot(i) * n
}

/// Snell's law by angles, so as to share nothing with the product's formula.
pub fn snell(i: Vec3, n: Vec3, n1: f32, n2: f32) -> Vec3 {
    let angle = (n1 / n2 * (-i).angle_between(n).sin()).asin();
    -n * angle.cos() + i.reject_from(n).normalize_or_zero() * angle.sin()
}

/// Degrees between the direction that each pixel shows and `expected` of I and N, where N·V > 0.4.
pub fn degrees_off(picture: &Picture, camera: &Pinhole, expected: impl Fn(Vec3, Vec3) -> Vec3) -> Errors {
    let error = |(x, y)| {
        let i = camera.ray(x, y);
        let n = Some(hit_sphere(camera.eye, i, CENTER, 1.0)? - CENTER).filter(|n| -n.dot(i) > 0.4)?;
        Some(decode(color(picture, x, y)).angle_between(expected(i, n)).to_degrees())
    };
    pixels(camera.size).filter_map(error).collect()
}

#[track_caller]
fn assert_within(limit: f32, changes: &[&str], expected: impl Fn(Vec3, Vec3) -> Vec3) {
    for camera in cameras() {
        let errors = degrees_off(&gl(&ball(&camera, changes), SIZE), &camera, &expected);
        println!("{changes:?}: {errors}");
        assert!(
            errors.percentile(99.0) < limit && errors.mean() < 0.5 * limit,
            "{changes:?} from {}: {errors}",
            camera.eye
        );
    }
}

#[test]
fn reflection_is_within_a_degree_per_fragment_and_two_per_vertex() {
    assert_within(1.0, &["ball.per=fragment"], reflect);
    assert_within(2.0, &["ball.per=vertex"], reflect);
    assert_within(2.0, &["ball.space=object"], reflect);
    assert_within(2.0, &["ball.normalize=true"], reflect);
}

#[test]
fn refraction_is_within_a_degree_per_fragment_and_two_per_vertex() {
    assert_within(1.0, &["ball.technique=refract", "ball.per=fragment"], |i, n| snell(i, n, 1.0, 1.5));
    assert_within(2.0, &["ball.technique=refract", "ball.ior=diamond"], |i, n| snell(i, n, 1.0, 2.417));
    assert_within(2.0, &["ball.technique=refract", "ball.formula=cheap"], |i, n| i + 0.5 * n * n.dot(i));
}

#[test]
fn past_the_critical_angle_a_bubble_reflects() {
    // Away from the critical angle itself, where the ray jumps.
    let camera = cameras()[0];
    let picture = gl(&ball(&camera, &["ball.technique=refract", "ball.ior=0.4", "ball.per=fragment"]), SIZE);
    let errors =
        degrees_off(&picture, &camera, |i, n| if -i.dot(n) < 0.9165 { reflect(i, n) } else { snell(i, n, 1.0, 0.4) });
    assert!(errors.percentile(95.0) < 1.0, "{errors}");
}

#[test]
fn every_kind_of_map_and_way_of_making_it_reflects_and_refracts_rightly() {
    for map in ["ball.map=sphere", "ball.map=paraboloid", "ball.map=latlong"] {
        for method in ["ball.method=raycast", "ball.method=warp", "ball.method=texgen"] {
            if (map, method) != ("ball.map=latlong", "ball.method=warp") {
                assert_within(1.2, &[map, method, "ball.resolution=256", "ball.per=fragment"], reflect);
            }
        }
        assert_within(2.0, &[map, "ball.source=capture", "ball.resolution=128"], reflect);
    }
    for map in ["ball.map=sphere", "ball.map=paraboloid", "ball.map=latlong"] {
        assert_within(1.0, &[map, "ball.technique=refract", "ball.per=fragment"], |i, n| snell(i, n, 1.0, 1.5));
    }
}

#[test]
fn a_capture_shows_what_the_environment_does_whether_copied_or_drawn_directly() {
    assert_within(1.0, &["ball.source=capture", "ball.per=fragment"], reflect);
    assert_within(1.0, &["ball.source=capture", "ball.per=fragment", "ball.transfer=direct"], reflect);
    assert_within(
        1.0,
        &["ball.source=capture", "ball.per=fragment", "ball.method=raycast", "ball.resolution=64"],
        reflect,
    );
}

#[test]
fn texgen_gives_its_vectors_in_the_world() {
    assert_within(2.0, &["ball.technique=texgen"], reflect);
    assert_within(2.0, &["ball.technique=texgen", "ball.texgen=sphere-map"], reflect);
    assert_within(1.0, &["ball.technique=texgen", "ball.texgen=normal-map"], |_, n| n);
    let camera = cameras()[0];
    let unturned = gl(&ball(&camera, &["ball.technique=texgen", "ball.texture_matrix=false"]), SIZE);
    assert!(degrees_off(&unturned, &camera, reflect).mean() > 10.0);
    for mode in ["ball.texgen=object-linear", "ball.texgen=eye-linear"] {
        let scene = ball(&camera, &["ball.technique=texgen", "ball.texture=painting", mode]);
        assert!(Errors::steps_off_edges(&gl(&scene, SIZE), &ray(&scene, SIZE)).mean() < 1.0, "{mode}");
    }
}

#[test]
fn normals_are_right_under_an_uneven_or_a_negative_scale() {
    let camera = cameras()[0];
    for scale in [vec3(1.3, 0.6, 0.9), vec3(-1.3, 0.6, 0.9)] {
        let scene = ball(&camera, &[&format!("ball.scale={scale}"), "ball.rotation=0", "ball.per=vertex"]);
        for picture in [gl(&scene, SIZE), fixed(&scene, SIZE), ray(&scene, SIZE)] {
            let error = |(x, y)| {
                let i = camera.ray(x, y);
                let on_ball = hit_sphere((camera.eye - CENTER) / scale, (i / scale).normalize(), Vec3::ZERO, 1.0)?;
                let n = Some((on_ball / scale).normalize()).filter(|n| -n.dot(i) > 0.4)?;
                Some(decode(color(&picture, x, y)).angle_between(reflect(i, n)).to_degrees())
            };
            let errors: Errors = pixels(SIZE).filter_map(error).collect();
            assert!(errors.percentile(99.0) < 2.0, "{scale}: {errors}");
        }
    }
}

#[test]
fn dispersion_mixes_three_refractions_and_a_reflection_by_each_fresnel_term() {
    let exact = |cos: f32| {
        let (i, t) = (cos.acos().max(1e-3), (cos.acos().max(1e-3).sin() / 1.5).asin());
        0.5 * (((i - t).sin() / (i + t).sin()).powi(2) + ((i - t).tan() / (i + t).tan()).powi(2))
    };
    let terms: [(&str, &dyn Fn(f32) -> f32); 3] = [
        ("ball.fresnel={bias=0.1,scale=3,power=2}", &|cos| (0.1 + 3.0 * (1.0 - cos).powi(2)).min(1.0)),
        ("ball.fresnel=schlick", &|cos| 0.04 + 0.96 * (1.0 - cos).powi(5)),
        ("ball.fresnel=exact", &exact),
    ];
    let camera = cameras()[0];
    for (fresnel, share) in terms {
        // Between vertices the corner where the term is clamped gets rounded off.
        for (per, limit) in [("ball.per=vertex", 0.03), ("ball.per=fragment", 0.008)] {
            let picture = gl(&ball(&camera, &["ball.technique=refract", "ball.ior=[1.2,1.5,2]", fresnel, per]), SIZE);
            let error = |(x, y)| {
                let i = camera.ray(x, y);
                let n = Some(hit_sphere(camera.eye, i, CENTER, 1.0)? - CENTER).filter(|n| -n.dot(i) > 0.3)?;
                let t = vec3(snell(i, n, 1.0, 1.2).x, snell(i, n, 1.0, 1.5).y, snell(i, n, 1.0, 2.0).z);
                Some((0.5 + 0.5 * t.lerp(reflect(i, n), share(-i.dot(n))) - color(&picture, x, y)).abs().max_element())
            };
            let errors: Errors = pixels(SIZE).filter_map(error).collect();
            assert!(errors.percentile(99.0) < limit && errors.mean() < 0.005, "{fresnel} {per}: {errors}");
        }
    }
}

#[test]
fn reflectivity_and_a_control_map_mix_the_decal_in_and_bright_light_survives() {
    let (folder, camera) = (tempfile::tempdir().unwrap(), cameras()[0]);
    let control = folder.path().join("control.exr");
    Picture::from_fn(Size::new(4, 4), |_, _| [0.5; 3]).save(&control).unwrap();
    let scene = ball(&camera, &["environment.color=[40,2,0]", "ball.color=[0,1,0.5]", "ball.reflectivity=0.5"]);
    let controlled = with(&scene, &[&format!("ball.control_map={}", control.display())]);
    for draw in [gl, fixed, ray] {
        assert!(color(&draw(&scene, SIZE), 110, 80).abs_diff_eq(vec3(20.0, 1.5, 0.25), 0.02));
        assert!(color(&draw(&controlled, SIZE), 110, 80).abs_diff_eq(vec3(10.0, 1.25, 0.375), 0.02));
    }
    let sun = gl(&ball(&camera, &["environment.color=200000"]), SIZE);
    assert!((color(&sun, 110, 80).x / 2e5 - 1.0).abs() < 1e-3 && (color(&sun, 0, 0).x / 2e5 - 1.0).abs() < 1e-3);
}

#[test]
fn filtered_maps_shorten_a_direction_by_the_lobes_mean_cosine() {
    // Under cosᴺ the mean direction has length (N + 1)/(N + 2).
    let camera = cameras()[0];
    let cases: [(&[&str], f32, bool); 5] = [
        (&["ball.technique=irradiance"], 1.0, false),
        (&["ball.technique=irradiance", "ball.source=capture", "ball.resolution=32"], 1.0, false),
        (&["ball.gloss=16"], 16.0, true),
        (&["ball.gloss=8", "ball.source=capture", "ball.resolution=32"], 8.0, true),
        (&["ball.gloss=16", "ball.map=paraboloid"], 16.0, true),
    ];
    for (changes, exponent, reflects) in cases {
        for picture in [gl(&ball(&camera, changes), SIZE), ray(&ball(&camera, changes), SIZE)] {
            let error = |(x, y)| {
                let i = camera.ray(x, y);
                let n = Some(hit_sphere(camera.eye, i, CENTER, 1.0)? - CENTER).filter(|n| -n.dot(i) > 0.4)?;
                let mean = if reflects { reflect(i, n) } else { n } * (exponent + 1.0) / (exponent + 2.0);
                Some((0.5 + 0.5 * mean).distance(color(&picture, x, y)))
            };
            let errors: Errors = pixels(SIZE).filter_map(error).collect();
            assert!(errors.percentile(99.0) < 0.02, "{changes:?}: {errors}");
        }
    }
}

#[test]
fn a_mipmap_bias_blurs() {
    let contrast = |bias: &str| {
        let picture = gl(&ball(&cameras()[0], &["environment.map=test-cube", bias]), SIZE);
        (80..140).map(|x| color(&picture, x, 80).distance(color(&picture, x + 1, 80))).sum::<f32>()
    };
    assert!(contrast("ball.lod_bias=4") < 0.4 * contrast("ball.lod_bias=0"));
}
