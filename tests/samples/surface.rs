//! Other people's height and normal maps.

use glam::{Vec2, vec2};
use mirrorball::{Scene, Size};

use crate::common::{Errors, color, decode, fixed, gl, pixels, ray, scene, stdout, with};
use crate::shared;

const SIZE: Size = Size::new(240, 120);

fn bricks(key: &str, map: &str) -> String {
    format!("wall.{key}={}", shared(&format!("samples/surface/Bricks102_1K-JPG_{map}.jpg")).display())
}

fn wall(changes: &[&str]) -> Scene {
    let wall = scene(
        "camera = { eye = [1, 0.5, 2.2], target = [0, 0, 0], fov = 12 }\nlight = { position = [-1, 4, 2] }
        [[object]]\nname = 'wall'\nshape = 'quad'\nscale = [1, 0.5, 1]\ndetail = 'normal'\ndepth = 0.02",
    );
    with(&wall, changes)
}

#[test]
fn the_gl_and_dx_normal_maps_give_the_same_picture() {
    for draw in [gl, ray] {
        let picture = |map: &str, green: &str| {
            draw(&wall(&[&bricks("normal_map", map), &bricks("texture", "Color"), green]), SIZE)
        };
        let up = picture("NormalGL", "wall.green=auto");
        let found = Errors::steps(&picture("NormalDX", "wall.green=auto"), &up);
        let misread = Errors::steps(&picture("NormalDX", "wall.green=up"), &up);
        println!("found: {found}; misread: {misread}");
        assert!(found.mean() < 1.5 && found.percentile(99.0) < 8.0 && misread.mean() > 8.0 * found.mean());
        assert!(up == picture("NormalGL", "wall.green=up"));
    }
}

#[test]
fn real_height_maps_are_searched_as_the_ray_tracer_sees_them() {
    let lava = format!("wall.height_map={}", shared("samples/surface/lava_height16.png").display());
    for heights in [bricks("height_map", "Displacement"), lava] {
        let wall = wall(&[&heights, &bricks("texture", "Color"), "wall.technique=unlit", "camera.fov=4"]);
        let truth = ray(&wall, SIZE);
        let flat = Errors::steps(&gl(&wall, SIZE), &truth);
        for method in ["relief", "sphere-tracing", "cone-step"] {
            let errors = Errors::steps(&gl(&with(&wall, &[&format!("wall.detail={method}")]), SIZE), &truth);
            println!("{method}: {errors}; flat: {flat}");
            assert!(errors.mean() < 0.15 * flat.mean() && errors.percentile(95.0) <= 3.0, "{method}: {errors}");
        }
    }
}

#[test]
fn a_baked_normal_map_leans_the_way_that_the_makers_own_does() {
    let folder = tempfile::tempdir().unwrap();
    let heights = shared("samples/surface/Bricks102_1K-JPG_Displacement.jpg");
    stdout(folder.path(), &["bake", heights.to_str().unwrap(), "ours.png", "--kind", "normal", "--depth", "0.01"]);
    let [ours, theirs] = [folder.path().join("ours.png"), shared("samples/surface/Bricks102_1K-JPG_NormalGL.jpg")]
        .map(|path| image::open(path).unwrap().into_rgb32f());
    for channel in 0..2 {
        let dot = |a: &image::Rgb32FImage, b: &image::Rgb32FImage| -> f32 {
            a.pixels().zip(b.pixels()).map(|(a, b)| (a[channel] - 0.5) * (b[channel] - 0.5)).sum()
        };
        let correlation = dot(&ours, &theirs) / (dot(&ours, &ours) * dot(&theirs, &theirs)).sqrt();
        assert!(correlation > 0.5, "channel {channel}: {correlation}");
    }
}

#[test]
fn each_normal_mapped_bump_of_a_gltf_model_reflects_like_the_modelled_one() {
    // About where the bumps are once the model is fitted: in each half, a modelled one and then three that are mapped.
    const COLUMNS: [[f32; 4]; 2] = [[-0.894, -0.670, -0.446, -0.198], [0.215, 0.439, 0.663, 0.911]];
    const ROWS: [f32; 5] = [0.619, 0.338, 0.058, -0.223, -0.503];
    let chrome = scene(
        "camera = { eye = [0, 0, 50], target = [0, 0, 0], fov = 2.2915 }\nenvironment = { map = 'directions' }
        [[object]]\nname = 'model'\nfit = 1\ntechnique = 'reflect'",
    );
    let chrome =
        with(&chrome, &[&format!("model.shape={}", shared("samples/models/NormalTangentMirrorTest.glb").display())]);
    let [mapped, traced, ignored] = [gl, ray, fixed].map(|draw| {
        let picture = draw(&chrome, Size::new(600, 600));
        let seen = |at: Vec2| decode(color(&picture, (300.0 + 300.0 * at.x) as u32, (300.0 - 300.0 * at.y) as u32));
        // The top of a bump reflects straight back.
        let top = |near: Vec2| {
            let round = pixels(Size::new(17, 17)).map(|(i, j)| near + (vec2(i as f32, j as f32) - 8.0) / 300.0);
            round.max_by(|a, b| seen(*a).z.total_cmp(&seen(*b).z)).unwrap()
        };
        let mut degrees = Vec::new();
        for [modelled, others @ ..] in COLUMNS.into_iter().flat_map(|half| ROWS.map(|y| half.map(|x| top(vec2(x, y)))))
        {
            for offset in (0..8).map(|i| (9.0 * Vec2::from_angle((45.0 * i as f32).to_radians())).round() / 300.0) {
                degrees
                    .extend(others.map(|top| seen(top + offset).angle_between(seen(modelled + offset)).to_degrees()));
            }
        }
        degrees.into_iter().collect::<Errors>()
    });
    println!("gl: {mapped}\nray: {traced}\nfixed: {ignored}");
    assert!([mapped, traced].iter().all(|errors| errors.mean() < 6.0 && errors.percentile(100.0) < 15.0));
    assert!(ignored.mean() > 30.0);
}
