//! Environment maps and their filters through the public API, against closed forms.

use glam::{Vec3, vec3};
use mirrorball::{EnvMap, Filter, Layout, Picture, Size};

const LAYOUTS: [Layout; 9] = [
    Layout::Latlong,
    Layout::Cube,
    Layout::Hcross,
    Layout::Vcross,
    Layout::Hstrip,
    Layout::Vstrip,
    Layout::Sphere,
    Layout::Paraboloid,
    Layout::Angular,
];

const PROBES: [Vec3; 4] = [vec3(0.6, 0.0, 0.8), vec3(-0.48, 0.6, 0.64), vec3(0.0, -0.8, -0.6), vec3(0.0, 1.0, 0.0)];

/// Red, green and blue rise with x, y and z.
fn gradient() -> EnvMap {
    EnvMap::from_fn(32, |r| r.map(|component| 1.0 + component))
}

/// A filter shrinks a gradient by the mean cosine under its lobe.
fn assert_shrunk(map: &EnvMap, mean_cosine: f32, what: &str) {
    for r in PROBES {
        let found = Vec3::from(map.radiance(r.into()));
        assert!(found.abs_diff_eq(1.0 + mean_cosine * r, 0.01), "{what}: {found} towards {r}");
    }
}

#[test]
fn a_panorama_has_negative_z_at_its_centre_and_x_to_the_right() {
    let map = EnvMap::from_panorama(Picture::from_fn(Size::new(8, 4), |x, y| [x as f32, y as f32, 0.0]));
    for (r, texel) in [([0.0, 0.0, -5.0], [3.5, 1.5]), ([1.0, 0.0, 0.0], [5.5, 1.5]), ([-1.0, 1.0, 0.0], [1.5, 0.5])] {
        assert!(Vec3::from(map.radiance(r)).abs_diff_eq(vec3(texel[0], texel[1], 0.0), 1e-4), "{r:?}");
    }
}

#[test]
fn empty_maps_and_senseless_directions_have_answers() {
    let empty = EnvMap::from_panorama(Picture::from_fn(Size::new(0, 3), |_, _| [1.0; 3]));
    assert_eq!(empty.radiance([1.0, 2.0, 3.0]), [0.0; 3]);
    assert_eq!(empty.filter(Filter::Irradiance, Layout::Cube, 2).unwrap().radiance([0.0, 1.0, 0.0]), [0.0; 3]);
    assert_eq!(EnvMap::from_fn(0, |_| [2.0; 3]).radiance([f32::NAN, 0.0, 0.0]), [2.0; 3]);
}

#[test]
fn irradiance_keeps_two_thirds_of_a_gradient_in_every_layout() {
    for layout in LAYOUTS {
        assert_shrunk(&gradient().filter(Filter::Irradiance, layout, 64).unwrap(), 2.0 / 3.0, &format!("{layout:?}"));
    }
}

#[test]
fn phong_keeps_n_plus_1_over_n_plus_2_of_a_gradient() {
    for n in [0.0, 0.5, 1.0, 4.0, 50.0, 1e5] {
        let filtered = gradient().filter(Filter::Phong(n), Layout::Cube, 24).unwrap();
        assert_shrunk(&filtered, (n + 1.0) / (n + 2.0), &format!("exponent {n}"));
    }
}

#[test]
fn a_chain_runs_evenly_from_a_mirror_to_irradiance() {
    let map = gradient();
    for (layout, size) in [(Layout::Cube, 64), (Layout::Latlong, 100)] {
        let chain = map.ggx_chain(layout, size).unwrap();
        assert_eq!(chain.len(), 3);
        assert_shrunk(&chain[0], 1.0, "the mirror");
        assert_eq!(chain[1], map.filter(Filter::Ggx(0.5), layout, size / 2).unwrap());
        assert_eq!(chain[2], map.filter(Filter::Irradiance, layout, size / 4).unwrap());
    }
}

#[test]
fn a_sun_in_a_black_sky_draws_the_lobe_itself() {
    let centre = |i: f32| (2.0 * i + 1.0) / 32.0 - 1.0;
    let sun = vec3(centre(20.0), centre(9.0), 1.0).normalize();
    let map = EnvMap::from_fn(32, |r| [if sun.distance(r.into()) < 1e-3 { 6e4 } else { 0.0 }; 3]);
    let filtered = map.filter(Filter::Phong(8.0), Layout::Cube, 32).unwrap();
    let peak = filtered.radiance(sun.into())[0];
    for i in 0..32 {
        for r in [vec3(centre(i as f32), centre(9.0), 1.0), vec3(1.0, centre(9.0), centre(i as f32))] {
            let (found, expected) = (filtered.radiance(r.into())[0] / peak, r.normalize().dot(sun).max(0.0).powi(8));
            assert!(found >= 0.0 && (found - expected).abs() < 0.01 * expected + 1e-7, "{found}, not {expected}");
        }
    }
}

#[test]
fn broken_texels_do_not_spread() {
    let broken = |x, y| if y == 8 && x < 2 { [[f32::NAN, -5.0][x as usize]; 3] } else { [1.0; 3] };
    let map = EnvMap::from_panorama(Picture::from_fn(Size::new(64, 32), broken));
    assert_shrunk(&map.filter(Filter::Irradiance, Layout::Cube, 8).unwrap(), 0.0, "a white map");
}

#[test]
fn bad_parameters_are_refused_by_name() {
    let map = gradient();
    for (filter, size, words) in [
        (Filter::Phong(-1.0), 8, "Phong exponent"),
        (Filter::Phong(f32::NAN), 8, "Phong exponent"),
        (Filter::Phong(f32::INFINITY), 8, "Phong exponent"),
        (Filter::Ggx(1.5), 8, "from 0 to 1, not 1.5"),
        (Filter::Ggx(f32::NAN), 8, "GGX roughness"),
        (Filter::Irradiance, 0, "from 1 to 8192, not 0"),
        (Filter::Irradiance, u32::MAX, "from 1 to 8192"),
    ] {
        let message = map.filter(filter, Layout::Cube, size).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert!(map.ggx_chain(Layout::Cube, 16).unwrap_err().to_string().contains("from 32"));
}
