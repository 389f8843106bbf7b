//! The baked maps against brute force.

use glam::{Vec2, Vec3, ivec2, vec2};

use super::*;
use crate::optics::sampling::scatter;

/// White noise, lone spikes and smooth hills, in odd sizes, repeating and not.
fn fields() -> impl Iterator<Item = HeightField> {
    let sizes = [Size::new(37, 23), Size::new(16, 45), Size::new(64, 64), Size::new(1, 5), Size::new(3, 1)];
    let kinds: [fn(Vec2, f32) -> f32; 3] = [
        |_, random| random,
        |_, random| if random > 0.99 { 1.0 } else { 0.0 },
        |uv, _| 0.5 + 0.3 * (6.3 * uv.x + 1.0).sin() + 0.2 * (6.3 * (uv.x - 2.0 * uv.y)).cos(),
    ];
    sizes.into_iter().flat_map(move |size| {
        kinds.into_iter().flat_map(move |kind| {
            let height = |x, y| kind(vec2(x as f32, y as f32) / size.as_vec2(), scatter(u64::from(y * 1000 + x)).x);
            let picture = Picture::paint(size, |x, y| Vec3::splat(height(x, y)));
            [Edges::Repeat, Edges::Clamp].map(|edges| HeightField::new(&picture, edges))
        })
    })
}

/// A seeded point of the map, and another at any distance from it: their uv, and how many widths apart they are.
fn pair(field: &HeightField, seed: u64) -> (Vec2, Vec2, f32) {
    let (from, polar) = (scatter(2 * seed), scatter(2 * seed + 1));
    let apart = 0.002 * 500.0_f32.powf(polar.x);
    let to = from + apart * Vec2::from_angle(std::f32::consts::TAU * polar.y) * vec2(1.0, field.size.aspect());
    (from, to, apart)
}

#[test]
fn no_point_of_the_surface_is_inside_a_blended_cone() {
    for field in fields() {
        let ratios = HeightField { heights: Cones::new(&field).ratios, ..field };
        for (from, to, apart) in (0..20_000).map(|seed| pair(&field, seed)) {
            let radius = ratios.height(from) * (field.height(to) - field.height(from));
            assert!(radius <= apart * 1.001, "{} {:?}: {from} to {to}", field.size, field.edges);
        }
    }
}

#[test]
fn a_cone_beside_a_spike_is_nearly_as_wide_as_it_could_be() {
    let spike = Picture::paint(Size::new(200, 120), |x, y| Vec3::splat(f32::from((x, y) == (10, 119 - 30))));
    for edges in [Edges::Repeat, Edges::Clamp] {
        let field = HeightField::new(&spike, edges);
        let cones = Cones::new(&field);
        let shares = field.map(|x, y| {
            let apart = (ivec2(x, y) - ivec2(10, 30)).abs();
            let apart = if edges == Edges::Repeat { apart.min(ivec2(200, 120) - apart) } else { apart };
            let widest = (apart.as_vec2().length() / 200.0).min(1.0);
            (widest > 0.06).then(|| cones.ratios[field.index(x, y)] / widest)
        });
        let shares: Vec<f32> = shares.into_iter().flatten().collect();
        let mean = shares.iter().sum::<f32>() / shares.len() as f32;
        assert!(mean > 0.8 && shares.iter().all(|share| (0.55..=1.0).contains(share)), "{edges:?}: {mean}");
    }
}

#[test]
fn no_point_of_the_surface_is_inside_a_voxels_sphere() {
    for (field, (side, depth)) in fields().zip([(256, 0.125), (10, 0.5), (19, 0.05)].into_iter().cycle()) {
        let volume = Distances::new(&field, side, 12, depth);
        for seed in 0..20_000 {
            let ((from, to, apart), z) = (pair(&field, seed), scatter(seed + 999_999).x);
            let voxel = (from * volume.size.as_vec2()).extend(z * 12.0).as_uvec3();
            let index = (voxel.z * volume.size.height + voxel.y) * volume.size.width + voxel.x;
            let distance = vec2(apart / depth, (1.0 - field.height(to) - z).max(0.0)).length();
            assert!(volume.distances[index as usize] <= distance + 1e-4, "{} {:?}: {from}", field.size, field.edges);
        }
    }
}

#[test]
fn horizons_are_the_steepest_rise_along_each_direction() {
    for field in fields().filter(|field| field.edges == Edges::Clamp || field.size.aspect() == 1.0) {
        let (horizons, size) = (Horizons::new(&field), field.size.as_vec2().as_ivec2());
        for (direction, slopes) in horizons.slopes.iter().enumerate() {
            let step = Vec2::from_angle((45.0 * direction as f32).to_radians()).round().as_ivec2();
            let expected = field.map(|x, y| {
                let exists = |at: &glam::IVec2| field.edges == Edges::Repeat || at.rem_euclid(size) == *at;
                let rise = |at: glam::IVec2| {
                    (field.texel(at.x, at.y) - field.texel(x, y)) / (at - ivec2(x, y)).as_vec2().length()
                        * size.x as f32
                };
                (1..64).map(|i| ivec2(x, y) + i * step).take_while(exists).map(rise).fold(0.0, f32::max)
            });
            let worst = slopes.iter().zip(expected).map(|(ours, right)| (ours - right).abs()).fold(0.0, f32::max);
            assert!(worst < 1e-3, "{} {:?}, direction {direction}: {worst}", field.size, field.edges);
        }
    }
}

#[test]
fn the_curl_tells_which_way_green_points() {
    for field in fields().filter(|field| field.size.area() > 100) {
        let map = normal_map(&field, 0.02);
        assert_eq!((green_is_up(&map), green_is_up(&flip_green(&map))), (Some(true), Some(false)), "{}", field.size);
    }
    let tilted = Picture::filled(Size::square(8), 0.5 * Vec3::new(0.0, 0.6, 0.8) + 0.5);
    assert_eq!(green_is_up(&tilted), None);
}
