use glam::Vec2;

use super::*;
use crate::envmap::{Face, Texels};
use crate::picture::to_srgb;

/// Texels either side of an edge are compressed apart, so their errors do not match.
const JPEG_ERROR: f32 = 4.0 / 255.0;

fn cube(name: &str) -> Cube {
    match environment(name).unwrap().texels {
        Texels::Cube(cube) => cube,
        Texels::Flat(..) => panic!("{name} is not a cube"),
    }
}

/// The median difference, as the eye sees it, within pairs of colours. A mean would take the café's corners, which
/// lie along the cube's edges, for seams.
fn step(pairs: impl Iterator<Item = (Vec3, Vec3)>) -> f32 {
    let seen = |color: Vec3| color.min(Vec3::ONE).map(to_srgb);
    let mut steps: Vec<f32> = pairs.map(|(a, b)| (seen(a) - seen(b)).abs().max_element()).collect();
    steps.sort_by(f32::total_cmp);
    steps[steps.len() / 2]
}

#[test]
fn the_names_are_those_of_the_files_and_the_manual() {
    assert_eq!(FOLDERS[1].1.files().count(), TEXTURES.len() - super::relief::NAMES.len());
    assert_eq!(FOLDERS[0].1.files().count(), 6 * (ENVIRONMENTS.len() - 2), "two are computed");
    for name in ENVIRONMENTS.iter().chain(TEXTURES) {
        assert!(include_str!("../../docs/assets.md").contains(&format!("`{name}`")), "{name}");
    }
    assert!(environment("bricks").is_none() && texture("sky").is_none() && texture("").is_none());
}

#[test]
fn scenery_has_no_seams_and_only_small_lights_above_white() {
    for name in ["sky", "cafe"] {
        let cube = cube(name);
        for face in Face::ALL {
            let last = cube.side() as i32 - 1;
            for (edge, outward) in [(0, -1), (last, 1)] {
                for turned in [false, true] {
                    let texel = |i, j| if turned { cube.texel(face, j, i) } else { cube.texel(face, i, j) };
                    let across = |way: i32| step((0..=last).map(|j| (texel(edge, j), texel(edge + way, j))));
                    assert!(across(outward) < 1.5 * across(-outward) + JPEG_ERROR, "{name} {face:?} {edge} {turned}");
                }
            }
        }
        let texels = || cube.faces.iter().flat_map(|face| &face.pixels).map(|texel| texel.max_element());
        let share = texels().filter(|&texel| texel > 1.5).count() as f32 / texels().count() as f32;
        assert!((1e-4..1e-2).contains(&share) && texels().any(|texel| texel > 6.0), "{name}: {share}");
    }
}

#[test]
fn the_sun_is_where_the_manual_says() {
    let (sky, sun) = (cube("sky"), Vec3::new(0.55, 0.5, 0.67));
    assert!(sky.sample(sun).min_element() > 20.0);
    for flip in [Vec3::new(-1.0, 1.0, 1.0), Vec3::new(1.0, -1.0, 1.0), Vec3::new(1.0, 1.0, -1.0)] {
        assert!(sky.sample(flip * sun).max_element() < 1.1);
    }
}

#[test]
fn the_test_cube_reads_rightly_from_inside() {
    let cube = cube("test-cube");
    for face in Face::ALL {
        let up = if face.axis().y == 0.0 { Vec3::Y } else { face.axis().y * Vec3::Z };
        let right = face.axis().cross(up);
        let is_white = |x: f32, y: f32| cube.sample(face.axis() + x * right + y * up).min_element() > 0.8;
        // The sign comes before the letter: a bar on the left, with an upright only if it is a plus.
        assert!(is_white(-0.33, 0.0) && !is_white(0.35, 0.0), "{face:?}");
        assert_eq!(is_white(-0.225, 0.1), face.axis().element_sum() > 0.0, "{face:?}");
        let is_dark = |s, t| cube.sample(face.direction(Vec2::new(s, t))).max_element() < 0.06;
        assert!(is_dark(0.45, 0.125) && is_dark(0.125, 0.45) && !is_dark(0.55, 0.875) && !is_dark(0.875, 0.55));
    }
}

#[test]
fn directions_encodes_the_direction() {
    let r = Vec3::new(0.3, -0.5, 0.8).normalize();
    assert!(cube("directions").sample(r).abs_diff_eq(0.5 + 0.5 * r, 1e-3));
}

#[test]
fn colours_are_linear_and_heights_fill_their_range() {
    assert!(texture("checker").unwrap().at(9, 9).abs_diff_eq(Vec3::new(0.8148, 0.7605, 0.6308), 1e-3));
    for name in TEXTURES {
        let picture = texture(name).unwrap();
        if name.ends_with("-height") || name.ends_with("-control") {
            assert!(picture.pixels.iter().all(|grey| grey.min_element() == grey.max_element()), "{name}");
            assert!(picture.pixels.contains(&Vec3::ZERO) && picture.pixels.contains(&Vec3::ONE), "{name}");
        }
    }
}

#[test]
fn surfaces_tile() {
    let heights = TEXTURES.iter().copied().filter(|name| name.ends_with("-height") && !name.starts_with("teapot"));
    for name in heights.chain(["tiles", "paving", "wood", "plaster", "bricks", "stones", "letters"]) {
        let picture = texture(name).unwrap();
        let side = picture.size().width;
        for turned in [false, true] {
            let at = |i, j| if turned { picture.at(j, i) } else { picture.at(i, j) };
            let between = |a, b| step((0..side).map(|j| (at(a, j), at(b, j))));
            let beside = between(0, 1).max(between(side - 2, side - 1));
            assert!(between(side - 1, 0) < 1.5 * beside + JPEG_ERROR, "{name} {turned}");
        }
    }
}
