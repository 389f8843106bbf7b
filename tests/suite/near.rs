//! Two boundaries, distance impostors and explosion maps.

use glam::Vec3;
use mirrorball::{Scene, Size};

use crate::common::{Errors, color, fixed, gl, pixels, ray, scene, with};
use crate::lookups::{ball, cameras, degrees_off, snell};

const SIZE: Size = Size::new(240, 180);

/// Through a unit ball: the chord's far end has the normal N + 2·cos(θt)·T.
fn through_ball(i: Vec3, n: Vec3, ior: f32) -> Vec3 {
    let inside = snell(i, n, 1.0, ior);
    snell(inside, -(n - 2.0 * n.dot(inside) * inside), ior, 1.0)
}

#[test]
fn a_glass_ball_with_two_boundaries_is_within_three_degrees() {
    for camera in cameras() {
        let glass = ball(&camera, &["ball.technique=refract", "ball.boundaries=2"]);
        let cases = [
            (gl(&glass, camera.size), 3.0),
            (fixed(&glass, camera.size), 3.0),
            // With `segments` the rays are cast against the triangles.
            (gl(&with(&glass, &["ball.segments=96"]), camera.size), 3.0),
            (gl(&with(&glass, &["ball.per=fragment"]), camera.size), 0.5),
            (gl(&with(&glass, &["ball.localize=impostor"]), camera.size), 3.0),
            (ray(&glass, camera.size), 0.1),
        ];
        for (case, (picture, limit)) in cases.iter().enumerate() {
            let errors = degrees_off(picture, &camera, |i, n| through_ball(i, n, 1.5));
            println!("case {case}: {errors}");
            assert!(errors.percentile(99.0) < *limit, "case {case} from {}: {errors}", camera.eye);
        }
    }
}

#[test]
fn two_boundaries_follow_total_internal_reflection_and_concave_shapes() {
    let camera = cameras()[0];
    // In the teapot's handle and spout, rays bounce so often that the least rounding parts them.
    for (shape, share) in [("ball.shape=torus", 0.05), ("ball.shape=box", 0.05), ("ball.shape=teapot", 0.3)] {
        let glass = ball(
            &camera,
            &[
                "ball.technique=refract",
                "ball.boundaries=2",
                "ball.ior=[1.48,1.5,1.53]",
                "ball.scale=0.8",
                "ball.mipmaps=false",
                shape,
            ],
        );
        let truth = ray(&glass, camera.size);
        let off = |change| Errors::steps(&gl(&with(&glass, &[change]), camera.size), &truth);
        let (one, vertex, fragment) = (off("ball.boundaries=1"), off("ball.per=vertex"), off("ball.per=fragment"));
        println!("{shape}: one {one}; vertex {vertex}; fragment {fragment}");
        assert!(vertex.mean() < 0.75 * one.mean() && fragment.mean() < share * one.mean(), "{shape}");
    }
}

const ROOM: &str = "
    camera = { eye = [0.5, 0.6, 2.5], target = [-0.4, -0.2, 0], fov = 55 }
    environment.map = 'directions'
    object = [
        { name = 'ball', position = [-0.4, -0.2, 0], technique = 'reflect', source = 'capture', localize = 'impostor' },
        { name = 'floor', shape = 'quad', scale = 3, rotation = [-90, 0, 0], position = [0, -1.5, 0], technique = 'unlit', texture = 'checker', tiling = 0.5 },
        { name = 'west', shape = 'quad', scale = [3, 1.5, 1], rotation = [0, 90, 0], position = [-2, 0, 0], technique = 'unlit', color = [0.7, 0.1, 0.05] },
        { name = 'north', shape = 'quad', scale = [3, 1.5, 1], position = [0, 0, -3], technique = 'unlit', texture = 'checker', tiling = 0.5, color = [0.2, 0.5, 1] },
        { name = 'block', shape = 'box', scale = 0.4, rotation = [0, 30, 0], position = [1.7, -0.4, 1], technique = 'unlit', color = [0.05, 0.6, 0.1] },
    ]";

fn percent_wrong(scene: &Scene, changes: &[&str]) -> f32 {
    Errors::steps_off_edges(&gl(&with(scene, changes), SIZE), &ray(scene, SIZE)).percent_over(16.0)
}

#[test]
fn an_impostor_is_stable_at_depth_edges_and_against_the_sky() {
    let room = scene(ROOM);
    let wrong = ["ball.localize=none", "ball.iterations=1", "ball.iterations=8", "ball.iterations=64"]
        .map(|change| percent_wrong(&room, &[change]));
    println!("{wrong:?}");
    assert!(wrong[1] < wrong[0] && wrong[2] < 0.4 * wrong[0] && wrong[3] < 0.4 * wrong[0], "{wrong:?}");
    let picture = gl(&room, SIZE);
    assert!(pixels(SIZE).all(|(x, y)| color(&picture, x, y).is_finite()));
    // With nothing near, it is the plain map.
    let alone = ball(&cameras()[0], &["ball.source=capture", "ball.per=fragment"]);
    assert!(
        Errors::steps(&gl(&alone, SIZE), &gl(&with(&alone, &["ball.localize=impostor"]), SIZE)).percentile(99.0) <= 1.0
    );
}

#[test]
fn an_impostor_localizes_refraction_through_both_boundaries() {
    let glass = with(&scene(ROOM), &["ball.technique=refract", "ball.ior=1.1", "ball.boundaries=2"]);
    let wrong =
        [&[][..], &["ball.boundaries=1"], &["ball.localize=none"]].map(|changes| percent_wrong(&glass, changes));
    println!("{wrong:?}");
    assert!(wrong[0] < 0.2 * wrong[1].min(wrong[2]), "{wrong:?}");
}

#[test]
fn an_explosion_map_has_under_a_third_of_the_cube_maps_error() {
    // The block is one radius from the ball.
    let room =
        with(&scene(ROOM), &["ball.localize=explosion", "ball.source=environment", "block.position=[1.5,-0.2,1.35]"]);
    let cases: [&[&str]; 4] = [
        &[],
        &["ball.scale=[1,0.7,0.8]", "ball.reflectivity=0.7"],
        &["ball.shape=cylinder", "ball.scale=[0.8,1.2,0.8]"],
        &["ball.technique=refract", "ball.boundaries=2", "ball.ior=1.7", "ball.scale=0.7"],
    ];
    for changes in cases {
        let scene = with(&room, changes);
        let truth = ray(&scene, SIZE);
        let off = |changes: &[&str]| Errors::steps_off_edges(&gl(&with(&scene, changes), SIZE), &truth).mean();
        let (exploded, plain) = (off(&[]), off(&["ball.localize=none", "ball.source=capture"]));
        println!("{changes:?}: {exploded} against {plain}");
        assert!(exploded < plain / 3.0, "{changes:?}: {exploded} against {plain}");
    }
}
