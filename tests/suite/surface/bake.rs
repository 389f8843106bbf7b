//! `bake`, read back by the layouts that docs/surface.md gives.

use std::f32::consts::FRAC_PI_2;
use std::path::Path;

use glam::{Vec2, Vec3, vec2};
use image::Rgb32FImage;
use mirrorball::Size;

use super::{hills, save_heights, slope, texel};
use crate::common::{pixels, run, stdout};

const SIZE: Size = Size::new(96, 64);

fn bake(folder: &Path, output: &str, options: &str) -> Rgb32FImage {
    stdout(folder, &[vec!["bake", "in.png", output], options.split(' ').collect()].concat());
    image::open(folder.join(output)).unwrap().into_rgb32f()
}

/// A floor, with a full-height wall on columns 4 to 7.
fn walled() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let grey = |x: u32, _| image::Luma([if (4..8).contains(&x) { 255_u8 } else { 0 }]);
    image::ImageBuffer::from_fn(SIZE.width, SIZE.height, grey).save(folder.path().join("in.png")).unwrap();
    folder
}

/// How many widths of the map a column of the floor is from the wall.
fn from_wall(x: u32, tiles: bool) -> f32 {
    (if tiles { (x - 7).min(100 - x) } else { x - 7 }) as f32 / 96.0
}

#[test]
fn a_normal_map_has_the_true_normals_with_green_either_way() {
    let folder = tempfile::tempdir().unwrap();
    save_heights(&folder.path().join("in.png"), SIZE, hills);
    for (green, sign) in [("up", 1.0), ("down", -1.0)] {
        let map = bake(folder.path(), "out.png", &format!("--kind normal --depth 0.08 --green {green}"));
        for (x, y) in pixels(SIZE) {
            // A unit of v is two thirds of the map's width.
            let expected = (-0.08 * slope(texel(SIZE, x, y)) * vec2(1.0, 1.5 * sign)).extend(1.0).normalize();
            assert!(expected.distance(2.0 * Vec3::from(map.get_pixel(x, y).0) - 1.0) < 0.012, "{x},{y}");
        }
    }
}

#[test]
fn a_horizon_map_has_the_elevation_of_a_wall_in_the_tiles_that_face_it() {
    let folder = walled();
    for (flag, ahead) in [("--tile", 70.0 / 96.0), ("--no-tile", f32::INFINITY)] {
        let map = bake(folder.path(), "out.png", &format!("--kind horizon --depth 0.2 {flag}"));
        assert_eq!(map.dimensions(), (4 * 96, 2 * 64));
        for tile in 0..8 {
            let along = Vec2::from_angle((45.0 * tile as f32).to_radians()).x;
            let distance = if along < 0.0 { from_wall(30, false) } else { ahead } / along.abs();
            let found = map.get_pixel(tile % 4 * 96 + 30, tile / 4 * 64 + 32)[0] * FRAC_PI_2;
            assert!((found - (0.2 / distance).atan()).abs() < 1e-3, "{flag}, tile {tile}: {found}");
        }
    }
}

#[test]
fn cones_and_distances_stay_clear_of_a_wall_in_16_bits_and_in_8() {
    let folder = walled();
    for (output, flag) in [("out.png", "--tile"), ("out.png", "--no-tile"), ("out.tga", "--tile")] {
        let cones = bake(folder.path(), output, &format!("--kind cone --depth 0.2 {flag}"));
        let distances = bake(folder.path(), output, &format!("--kind distance --depth 0.2 --layers 16 {flag}"));
        assert_eq!((cones.dimensions(), distances.dimensions()), ((96, 64), (8 * 96, 2 * 64)));
        for x in 16..92 {
            let clear = from_wall(x, flag == "--tile") / 0.2;
            let share = (cones.get_pixel(x, 9)[0] * FRAC_PI_2).tan() / clear;
            assert!((0.65..=1.0).contains(&share), "{output} {flag}, cone {x}: {share}");
            for layer in 0..16 {
                // From the voxel's nearest side to the wall's top, or from its bottom to the floor.
                let most = (clear - 0.5 / 96.0 / 0.2).min(1.0 - (layer + 1) as f32 / 16.0);
                let found = distances.get_pixel(layer % 8 * 96 + x, layer / 8 * 64 + 9)[0];
                assert!(
                    (most - 0.09..=most + 1e-6).contains(&found),
                    "{output} {flag}, {x} {layer}: {found} for {most}"
                );
            }
        }
    }
}

#[test]
fn bad_requests_say_why_and_write_nothing() {
    let folder = walled();
    std::fs::write(folder.path().join("broken.png"), b"\x89PNG").unwrap();
    for (arguments, status, cause) in [
        ("missing.png out.png --kind cone", 1, "missing.png"),
        ("broken.png out.png --kind normal", 1, "broken.png"),
        ("in.png out.jpg --kind cone", 1, "through the surface"),
        ("in.png out.png --kind cone --depth 0", 2, "depth"),
        ("in.png out.png", 2, "--kind"),
    ] {
        let output = run(folder.path(), &[vec!["bake"], arguments.split(' ').collect()].concat());
        assert!(
            output.status.code() == Some(status) && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}
