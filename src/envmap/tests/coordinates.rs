//! Where each map keeps each direction, against the texts' numbers and the corrections to them.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::envmap::Face;
use crate::envmap::projection::atan2;

const PROJECTIONS: [Projection; 4] =
    [Projection::Latlong, Projection::Sphere, Projection::Paraboloid, Projection::Angular];

#[test]
fn wpi_4_lands_on_the_negative_x_face() {
    let r = vec3(-4.0, 3.0, -1.0);
    assert_eq!((Face::of(r), Face::of(r).coord(r)), (Face::NegX, vec2(0.375, 0.125)));
}

#[test]
fn the_faces_follow_table_17_3() {
    let (x, y, z) = (0.125, 0.25, 0.5);
    let table = [(-z, -y), (z, -y), (x, z), (x, -z), (x, -y), (-x, -y)];
    for (face, (sc, tc)) in Face::ALL.into_iter().zip(table) {
        let r = Vec3::select(face.axis().cmpeq(Vec3::ZERO), vec3(x, y, z), face.axis());
        assert_eq!((Face::of(r), face.coord(r)), (face, (vec2(sc, tc) + 1.0) / 2.0));
    }
}

#[test]
fn agp_17_3_4_has_s_along_x_and_t_along_y() {
    assert!(Projection::Sphere.direction(vec2(0.75, 0.5)).abs_diff_eq(vec3(0.866, 0.0, 0.5), 1e-4));
    let (s, t) = (0.3_f32, 0.85_f32);
    let root = 2.0 * (-4.0 * s * s + 4.0 * s - 1.0 - 4.0 * t * t + 4.0 * t).sqrt();
    let rz = -8.0 * s * s + 8.0 * s - 8.0 * t * t + 8.0 * t - 3.0;
    let r = vec3(root * (2.0 * s - 1.0), root * (2.0 * t - 1.0), rz);
    assert!(Projection::Sphere.direction(vec2(s, t)).abs_diff_eq(r, 1e-5));
}

#[test]
fn the_notes_loop_samples_texel_centres() {
    let picture = EnvMap::from_fn(64, |r| r).to_flat(Projection::Sphere, 64);
    let ray = |s: f32, t: f32| {
        let p = vec3(s, t, (1.0 - s * s - t * t).sqrt());
        vec3(p.x * p.z * 2.0, p.y * p.z * 2.0, p.z * p.z * 2.0 - 1.0)
    };
    let (i, j, texel) = (54.0, 20.0, picture.at(54, 63 - 20));
    assert!(degrees_between(texel, ray(2.0 * (i + 0.5) / 64.0 - 1.0, 2.0 * (j + 0.5) / 64.0 - 1.0)) < 0.1);
    assert!(degrees_between(texel, ray(2.0 * i / 63.0 - 1.0, 2.0 * j / 63.0 - 1.0)) > 1.0, "as printed");
}

#[test]
fn a_cube_texels_ray_goes_through_its_centre() {
    // AGP 17.3.3's loop, for the −Z face.
    let (cube, centre) = (crate::envmap::Cube::from_fn(8, |r| r), |i: f32| 1.0 - (2.0 * i + 1.0) / 8.0);
    assert!(cube.texel(Face::NegZ, 1, 5).abs_diff_eq(vec3(centre(1.0), centre(5.0), -1.0).normalize(), 1e-6));
}

#[test]
fn texturing_19_projects_by_one_plus_z() {
    let s_dir = vec2(0.3, -0.6);
    let pos = s_dir.extend(0.5 - 0.5 * s_dir.dot(s_dir)).normalize();
    assert!((pos.truncate() / (1.0 + pos.z)).abs_diff_eq(s_dir, 1e-6));
    assert!(Projection::Paraboloid.coord(pos).abs_diff_eq(vec2(0.325, 0.2), 1e-6));
    assert!(Projection::Paraboloid.coord(pos * vec3(1.0, 1.0, -1.0)).abs_diff_eq(vec2(0.675, 0.2), 1e-6));
}

#[test]
fn the_maps_face_the_agreed_ways() {
    for (projection, r, st) in [
        (Projection::Latlong, Vec3::NEG_Z, vec2(0.5, 0.5)),
        (Projection::Latlong, Vec3::X, vec2(0.75, 0.5)),
        (Projection::Latlong, vec3(0.0, 1.0, -1.0).normalize(), vec2(0.5, 0.75)),
        (Projection::Angular, Vec3::X, vec2(0.75, 0.5)),
        (Projection::Angular, Vec3::Y, vec2(0.5, 0.75)),
    ] {
        assert!(projection.coord(r).abs_diff_eq(st, 1e-6), "{projection:?} {r}");
    }
}

#[test]
fn the_sampling_ratios_are_5_196_and_4_and_1() {
    let ratio = |projection: Option<Projection>| {
        let lattice = (0..=200).flat_map(|i| (0..=200).map(move |j| vec2(i as f32, j as f32) / 200.0));
        let rates = lattice.filter(|&st| projection.is_none_or(|p| p.covers(st)));
        let rates: Vec<_> = rates.map(|st| projection.map_or(Face::solid_angle(st), |p| p.solid_angle(st))).collect();
        rates.iter().copied().fold(0.0, f32::max) / rates.iter().copied().fold(f32::MAX, f32::min)
    };
    assert!((ratio(None) - 5.196).abs() < 1e-3);
    assert!((ratio(Some(Projection::Paraboloid)) - 4.0).abs() < 1e-3);
    assert_eq!(ratio(Some(Projection::Sphere)), 1.0);
}

#[test]
fn a_sphere_maps_texels_are_50_to_1_at_radius_0_99() {
    let st = vec2(0.995, 0.5);
    assert!((Projection::Sphere.stretch(st) - 50.25).abs() < 0.01);
    let (_, stretch) = measure(|st| Projection::Sphere.direction(st), st, 1.0, 2e-4);
    assert!((stretch - 50.25).abs() < 0.2, "{stretch}");
}

#[test]
fn every_maps_texels_add_up_to_a_sphere() {
    for kind in KINDS {
        let grid = grid_like(kind, 48);
        let total: f64 = covered(grid).map(|texel| f64::from(grid.solid_angle(texel.centre()))).sum();
        assert!((total as f32 / (4.0 * PI) - 1.0).abs() < 2e-3, "{kind:?}: {total}");
    }
}

/// Solid angle and stretch by central differences: the product and the ratio of the Jacobian's singular values.
fn measure(direction: impl Fn(Vec2) -> Vec3, st: Vec2, aspect: f32, step: f32) -> (f32, f32) {
    let slope = |along: Vec2| (direction(st + step * along) - direction(st - step * along)) / (2.0 * step);
    let (across, up) = (slope(Vec2::X / aspect), slope(Vec2::Y));
    let (area, half_sum) = (across.cross(up).length(), 0.5 * (across.length_squared() + up.length_squared()));
    let half_gap = vec2(0.5 * (across.length_squared() - up.length_squared()), across.dot(up)).length();
    (area * aspect, (half_sum + half_gap) / area)
}

fn unit_vector() -> impl Strategy<Value = Vec3> {
    (-1.0_f32..=1.0, 0.0..TAU).prop_map(|(z, angle)| (Vec2::from_angle(angle) * (1.0 - z * z).sqrt()).extend(z))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_direction_comes_back_from_its_coordinates(r in unit_vector()) {
        let face = Face::of(r);
        prop_assert!(face.coord(r).cmpge(Vec2::ZERO).all() && face.coord(r).cmple(Vec2::ONE).all());
        prop_assert!(degrees_between(face.direction(face.coord(r)), r) < 1e-3);
        for projection in PROJECTIONS {
            prop_assert!(projection.covers(projection.coord(r)), "{projection:?}");
            prop_assert!(degrees_between(projection.direction(projection.coord(r)), r) < 5e-3, "{projection:?}");
        }
    }

    #[test]
    fn a_texel_comes_back_from_its_direction(size in 1_u32..3000, chart in 0_usize..6, s in 0.0_f32..1.0, t in 0.0_f32..1.0) {
        for grid in KINDS.map(|kind| kind.grid(size)) {
            let at = (vec2(s, t) * grid.size.as_vec2()).as_ivec2().min(grid.size - 1);
            let texel = Texel { chart: chart % grid.charts(), at };
            let texel = if grid.covers(texel) { texel } else { grid.stand_in(texel) };
            let r = direction(grid, texel);
            prop_assert_eq!(Texel { chart: grid.chart(r), at: grid.point(grid.chart(r), r).as_ivec2() }, texel);
        }
    }

    #[test]
    fn the_rates_are_those_of_the_mappings(s in 0.02_f32..0.98, t in 0.02_f32..0.98) {
        let st = vec2(s, t);
        let close = |a: (f32, f32), b: (f32, f32)| (a.0 / b.0 - 1.0).abs() < 0.01 && (a.1 / b.1 - 1.0).abs() < 0.01;
        let measured = measure(|st| Face::NegY.direction(st).normalize(), st, 1.0, 1e-3);
        prop_assert!(close(measured, (Face::solid_angle(st), Face::stretch(st))));
        for p in PROJECTIONS.into_iter().filter(|&p| p == Projection::Latlong || p.disc_point(st).length() < 0.97) {
            let measured = measure(|st| p.direction(st), st, p.size(1).aspect(), 1e-3);
            prop_assert!(close(measured, (p.solid_angle(st), p.stretch(st))), "{p:?}: {measured:?}");
        }
    }

    #[test]
    fn the_quick_arctangent_is_the_librarys(y in -2.0_f32..2.0, x in -2.0_f32..2.0) {
        prop_assert!((atan2(Vec2::splat(y), Vec2::splat(x)).x - y.atan2(x)).abs() < 5e-7);
    }
}
