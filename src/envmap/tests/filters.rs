//! The filters against their definition, summed over every texel of every kind of source.

use glam::{DVec4, Vec3, vec3};
use rayon::prelude::*;

use super::*;
use crate::Filter;

/// The weight as defined, with D in its usual form.
fn weight(filter: Filter, r: DVec3, light: DVec3) -> f64 {
    let c = r.dot(light);
    match filter {
        _ if c <= 0.0 => 0.0,
        Filter::Phong(exponent) => c.powf(exponent.into()),
        Filter::Irradiance => c,
        Filter::Ggx(roughness) => {
            let (alpha, n_dot_h) = (f64::from(roughness).powi(2), r.dot((r + light).normalize()));
            c * alpha * alpha / (n_dot_h * n_dot_h * (alpha * alpha - 1.0) + 1.0).powi(2)
        }
    }
}

/// Relative errors in each channel of about 150 texels of `filtered`, and of its brightest.
fn errors(source: &EnvMap, filter: Filter, filtered: &EnvMap) -> Vec<f32> {
    let (from, to) = (source.grid(), filtered.grid());
    let unit = |grid, texel| direction(grid, texel).as_dvec3().normalize();
    let energy = |texel: Texel| (source.texel(texel).extend(1.0) * from.solid_angle(texel.centre())).as_dvec4();
    let lights: Vec<_> = covered(from).map(|texel| (unit(from, texel), energy(texel))).collect();
    let brightest = covered(to).max_by(|&a, &b| filtered.texel(a).x.total_cmp(&filtered.texel(b).x));
    let probes: Vec<_> = covered(to).step_by((to.texel_count() / 150) | 1).chain(brightest).collect();
    let error = |texel| {
        let r = unit(to, texel);
        let sum: DVec4 = lights.iter().map(|&(light, energy)| energy * weight(filter, r, light)).sum();
        (filtered.texel(texel) / (sum.truncate() / sum.w).as_vec3() - 1.0).abs().to_array()
    };
    probes.into_par_iter().flat_map_iter(error).collect()
}

/// Speckled ground and sky, and two tiny suns of different colours side by side.
fn scene(grid: Grid) -> EnvMap {
    let texel_at = |r: Vec3| Texel { chart: grid.chart(r), at: grid.point(grid.chart(r), r.normalize()).as_ivec2() };
    let (red, blue) = (texel_at(vec3(0.3, 0.8, 0.5)), texel_at(vec3(0.4, 0.8, 0.45)));
    painted(grid, |texel, r| match texel {
        _ if texel == red => vec3(9000.0, 2000.0, 10.0),
        _ if texel == blue => vec3(1.0, 500.0, 4000.0),
        _ if r.y > 0.1 * r.x => vec3(0.3, 0.5, 1.0 + 0.5 * r.z),
        _ => vec3(0.1, 0.2, 0.02) * (1.1 + (40.0 * r.x).sin() * (55.0 * r.z).sin()),
    })
}

#[test]
fn every_filter_matches_brute_force_from_and_to_every_kind() {
    let phong = [0.0, 0.5, 2.0, 30.0, 400.0].map(Filter::Phong);
    let filters = phong.into_iter().chain([0.1, 0.3, 0.7].map(Filter::Ggx)).chain([Filter::Irradiance]);
    for (n, filter) in filters.enumerate() {
        for (m, from) in KINDS.into_iter().enumerate() {
            let (source, to) = (scene(grid_like(from, 35)), KINDS[(n + m) % KINDS.len()]);
            let [mean, p99, worst] = summary(errors(&source, filter, &source.filter(filter, to, 28).unwrap()));
            assert!(mean < 0.003 && p99 < 0.01, "{filter:?}, {from:?} to {to:?}: {mean}, {p99}, {worst}");
        }
    }
}

#[test]
fn a_constant_stays_constant_whatever_the_lobe() {
    let color = vec3(0.25, 1.0, 3.0);
    let filters = [0.0, 7.0, 3000.0, f32::MAX].map(Filter::Phong).into_iter().chain([0.0, 1e-9, 0.4].map(Filter::Ggx));
    for filter in filters {
        for (kind, size) in KINDS.into_iter().flat_map(|kind| [(kind, 1), (kind, 60)]) {
            let filtered = painted(kind.grid(size), |_, _| color).filter(filter, Layout::Sphere, 24).unwrap();
            let [_, _, worst] = summary(pixels(filtered).iter().map(|pixel| (pixel / color - 1.0).length()).collect());
            assert!(worst < 1e-3, "{filter:?} of {kind:?} {size}: off by {worst}");
        }
    }
}

#[test]
fn levels_are_what_the_filters_give_one_by_one() {
    let (source, levels) = (scene(Grid::cube(16)), [(Filter::Ggx(0.0), 12), (Filter::Phong(20.0), 6)]);
    for (cube, (filter, side)) in source.filter_levels(&levels).into_iter().zip(levels) {
        assert_eq!(EnvMap::from(cube), source.filter(filter, Layout::Cube, side).unwrap());
    }
}
