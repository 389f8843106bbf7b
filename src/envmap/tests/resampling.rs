//! Resampling keeps constants, directions and energy, between every pair of maps.

use glam::{Vec3, ivec2, vec3};

use super::*;
use crate::envmap::Cube;
use crate::{Picture, Size};

const GREY: Vec3 = vec3(0.25, 1.0, 3.0);

fn pairs() -> impl Iterator<Item = (Layout, Layout)> {
    KINDS.into_iter().flat_map(|from| KINDS.map(|to| (from, to)))
}

fn assert_constant(map: EnvMap, what: &str) {
    let worst = pixels(map).iter().map(|pixel| (pixel / GREY - 1.0).length()).max_by(f32::total_cmp).unwrap();
    assert!(worst < 1e-5, "{what}: off by {worst}");
}

#[test]
fn a_constant_stays_constant_and_fills_the_padding() {
    for (from, to) in pairs() {
        for (old, new) in [(1, 5), (2, 1), (7, 30), (16, 16), (41, 6)] {
            let map = painted(from.grid(old), |_, _| GREY);
            assert_constant(map.resample(to.grid(new)), &format!("{from:?} {old} to {to:?} {new}"));
        }
    }
}

#[test]
fn pictures_of_any_shape_can_be_sources() {
    for projection in KINDS.into_iter().filter_map(Layout::projection) {
        for (width, height) in [(1, 1), (1, 9), (9, 1), (7, 5), (30, 11), (13, 40)] {
            let map = EnvMap::flat(projection, Picture::filled(Size::new(width, height), GREY));
            assert_constant(map.to_cube(5).into(), &format!("{projection:?} {width}x{height}"));
        }
    }
}

#[test]
fn a_lookup_never_reads_padding() {
    for kind in KINDS {
        let map = painted(kind.grid(21), |_, _| GREY);
        assert_constant(Cube::from_fn(33, |r| map.sample(r)).into(), &format!("{kind:?}"));
    }
}

#[test]
fn a_lookup_is_smooth_over_poles_edges_and_rims() {
    for (kind, limit) in [(Layout::Latlong, 0.05), (Layout::Cube, 0.35), (Layout::Paraboloid, 1.5)] {
        let (map, probes) = (painted(grid_like(kind, 32), |_, r| r), Grid::cube(101));
        let errors = texels(probes).map(|texel| direction(probes, texel)).map(|r| degrees_between(map.sample(r), r));
        let [_, _, worst] = summary(errors.collect());
        assert!(worst < limit, "{kind:?}: {worst}°");
    }
}

/// The errors of a direction-coded map in degrees, out to radius 0.95 of a disc.
fn direction_errors(map: &EnvMap, skip: impl Fn(Vec3) -> bool) -> [f32; 3] {
    let grid = map.grid();
    let inner = |texel: &Texel| !grid.has_discs() || grid.overhang(texel.centre()) < -0.025 * grid.size.y as f32;
    let pairs = texels(grid).filter(inner).map(|texel| (map.texel(texel), direction(grid, texel)));
    summary(pairs.filter(|&(_, r)| !skip(r)).map(|(color, r)| degrees_between(color, r)).collect())
}

#[test]
fn a_direction_coded_panorama_lands_where_it_should_at_256() {
    let panorama = painted(Layout::Latlong.grid(512), |_, r| r);
    for kind in KINDS {
        let [_, p99, worst] = direction_errors(&panorama.resample(kind.grid(256)), |_| false);
        println!("{kind:?}: 99% within {p99:.3}°, all within {worst:.3}°");
        assert!(p99 < 0.1 && worst < 0.2, "{kind:?}");
    }
}

#[test]
fn directions_survive_between_every_pair() {
    for (from, to) in pairs() {
        for (old, new) in [(40, 17), (21, 44)] {
            let source = painted(grid_like(from, old), |_, r| r);
            // A singular rim has lost the detail behind the ball.
            let lost = |r: Vec3| matches!(from, Layout::Sphere | Layout::Angular) && r.z < -0.8;
            let [mean, _, worst] = direction_errors(&source.resample(grid_like(to, new)), lost);
            assert!(mean < 0.2 && worst < 2.0, "{from:?} {old} to {to:?} {new}: {mean}°, at worst {worst}°");
        }
    }
}

#[test]
fn enlarging_interpolates() {
    let source = painted(Layout::Latlong.grid(16), |_, r| r);
    let [_, _, worst] = direction_errors(&source.resample(Grid::cube(48)), |_| false);
    assert!(worst < 1.0, "the nearest texel would be off by 8°; this is off by {worst}°");
}

/// The largest change in the energy of a one-texel sun. Each channel carries a sun of its own.
fn sun_error(source: Grid, target: Grid, suns: &[Vec3]) -> f32 {
    let texel = |r: &Vec3| {
        let (r, chart) = (r.normalize(), source.chart(*r));
        let texel = Texel { chart, at: source.point(chart, r).as_ivec2().min(source.size - 1) };
        if source.covers(texel) { texel } else { source.stand_in(texel) }
    };
    let errors = suns.chunks(3).map(|suns| {
        let suns: [Texel; 3] = std::array::from_fn(|n| texel(&suns[n % suns.len()]));
        let map = painted(source, |texel, _| Vec3::from(suns.map(|sun| if sun == texel { 6e4 } else { 0.0 })));
        let errors = (energy(&map.resample(target)) / energy(&map.resample(source)) - 1.0).abs().as_vec3();
        assert!(errors.is_finite());
        errors.max_element()
    });
    errors.fold(0.0, f32::max)
}

#[test]
fn a_sun_of_one_texel_keeps_its_energy() {
    let ordinary = [vec3(0.3, 0.5, 0.8), vec3(-0.7, -0.2, -0.4), vec3(0.001, 0.3, 1.0)];
    let corners = [vec3(1.0, 0.999, 0.998), vec3(-1.0, 0.97, -0.99), vec3(0.4, -1.0, 0.999)];
    let poles = [vec3(0.002, 1.0, 0.001), vec3(-0.03, -1.0, 0.06), vec3(0.05, 1.0, 0.15)];
    let equator = [vec3(0.6, 0.8, 0.01), vec3(-0.9, 0.3, -0.02), vec3(0.2, -0.9, 0.03)];
    for (n, (from, to)) in pairs().enumerate() {
        for new in [[3, 29, 37], [13, 32, 50]][n % 2] {
            let error = |suns: &[Vec3]| sun_error(grid_like(from, 32), grid_like(to, new), suns);
            let (within, on_rim) = (error(&[ordinary, corners].concat()), error(&[poles, equator].concat()));
            // A paraboloid's rim is a staircase of cut texels, which interpolation does not quite conserve.
            let limit = if from == Layout::Paraboloid { 0.02 } else { 0.01 };
            assert!(within < 0.01 && on_rim < limit, "{from:?} to {to:?} {new}: {within}, {on_rim}");
        }
    }
}

#[test]
fn a_sun_keeps_its_energy_in_a_large_panorama() {
    let heights = [1000.0, 200.0, 60.0, 20.0, 6.0, 2.0, 0.8, 0.5, -0.01];
    let suns: Vec<_> = (0..).zip(heights).map(|(n, y)| vec3((n as f32).sin(), y, (n as f32).cos())).collect();
    for side in [1, 16, 200, 256, 512] {
        let error = sun_error(Layout::Latlong.grid(512), Grid::cube(side), &suns);
        assert!(error < 0.01, "{side}: {error}");
    }
}

#[test]
fn every_wedge_at_a_pole_keeps_its_energy() {
    let suns: Vec<_> =
        (0..48).map(|n| Vec2::from_angle((n as f32 + 0.5).to_radians() * 7.5)).map(|p| vec3(p.x, 1e3, p.y)).collect();
    for target in [Grid::cube(9), Grid::cube(12), Layout::Sphere.grid(30)] {
        let error = sun_error(Layout::Latlong.grid(24), target, &suns);
        assert!(error < 0.01, "{target:?}: {error}");
    }
}

#[test]
fn a_sun_behind_the_ball_is_not_lost() {
    // Here a sun is smeared round the rim, over texels that the rim cuts.
    let suns = [vec3(0.01, 0.02, -1.0), vec3(0.1, -0.05, -1.0), vec3(-0.2, 0.2, -1.0)];
    for to in [Layout::Sphere, Layout::Angular] {
        let error = sun_error(Grid::cube(32), to.grid(64), &suns);
        assert!(error < 0.05, "{to:?}: {error}");
    }
}

#[test]
fn padding_continues_the_map() {
    let source = EnvMap::from_fn(32, |r| r);
    for projection in [Projection::Sphere, Projection::Angular, Projection::Paraboloid] {
        let (picture, size) = (source.to_flat(projection, 128), projection.size(128).as_vec2());
        for (x, y) in [(0, 0), (127, 3), (9, 120), (10, 14)] {
            let st = Vec2::new(x as f32 + 0.5, 127.5 - y as f32) / size;
            assert!(!projection.covers(st));
            assert!(degrees_between(picture.at(x, y), projection.direction(st)) < 1.0, "{projection:?} {x},{y}");
        }
    }
}

#[test]
fn halving_keeps_the_energy_down_to_one_texel() {
    for side in [128, 75] {
        let mut cube = Cube::from_fn(side, |r| vec3(1.0, r.x.max(0.0), f32::from(r.dot(Vec3::ONE) > 1.73)));
        let before = energy(&cube.clone().into());
        while cube.side() > 1 {
            cube = cube.halved();
            let error = (energy(&cube.clone().into()) / before - 1.0).abs().max_element();
            assert!(error < 0.005, "{side} to {}: {error}", cube.side());
        }
    }
}

#[test]
fn the_same_grid_is_a_copy() {
    for kind in KINDS {
        let map = painted(kind.grid(9), |_, r| r);
        let copy = map.resample(map.grid());
        assert!(covered(map.grid()).all(|texel| copy.texel(texel) == map.texel(texel)), "{kind:?}");
    }
}

#[test]
fn the_peak_is_the_largest_component() {
    for kind in KINDS {
        let map = painted(kind.grid(8), |texel, _| if texel.at == ivec2(3, 5) { vec3(2.0, 7.0, 1.0) } else { GREY });
        assert_eq!(map.peak(), 7.0);
    }
}
