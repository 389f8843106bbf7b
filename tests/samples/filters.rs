//! Prefiltering a real panorama, whose tiny sun holds most of its light, against brute force over every texel.
//! `--nocapture` prints the errors.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, DVec4, Vec3, dvec3};
use mirrorball::{EnvMap, Filter, Layout};
use rayon::prelude::*;

/// Texels compared in each map: this many spread over the sphere, and half as many close to the sun.
const PROBES: usize = 200;

struct Reference {
    map: EnvMap,
    /// Each texel's direction, and its radiance and a 1, both times its solid angle.
    lights: Vec<(DVec3, DVec4)>,
    sun: DVec3,
}

impl Reference {
    fn new() -> Self {
        let path = crate::shared("samples/panorama/noon_grass_1k.hdr");
        let (map, picture) = (EnvMap::open(&path).unwrap(), mirrorball::Picture::open(&path).unwrap());
        let (width, height) = (picture.size().width, picture.size().height);
        let light = |x: u32, y: u32| {
            let longitude = TAU * ((f64::from(x) + 0.5) / f64::from(width) - 0.5);
            let latitude = PI * (0.5 - (f64::from(y) + 0.5) / f64::from(height));
            let direction = dvec3(latitude.cos() * longitude.sin(), latitude.sin(), -latitude.cos() * longitude.cos());
            (direction, Vec3::from(picture.pixel(x, y)).as_dvec3().extend(1.0) * latitude.cos())
        };
        Self::of(map, (0..width * height).map(|i| light(i % width, i / width)).collect())
    }

    /// The panorama resampled to a layout whose texels have these directions and solid angles.
    fn resampled(&self, layout: Layout, size: u32, texels: impl Iterator<Item = (DVec3, f64)>) -> Self {
        let map = self.map.filter(Filter::Ggx(0.0), layout, size).unwrap();
        let lights = texels.map(|(r, solid_angle)| (r, radiance(&map, r).extend(1.0) * solid_angle)).collect();
        Self::of(map, lights)
    }

    fn of(map: EnvMap, lights: Vec<(DVec3, DVec4)>) -> Self {
        let sun = lights.iter().max_by(|a, b| a.1.x.total_cmp(&b.1.x)).unwrap().0;
        Self { map, lights, sun }
    }

    fn mean(&self) -> DVec3 {
        let sum: DVec4 = self.lights.iter().map(|light| light.1).sum();
        sum.truncate() / sum.w
    }

    fn brute_force(&self, filter: Filter, r: DVec3) -> DVec3 {
        // Phong weights below 10⁻³⁰ are left out, to save time.
        let least = if let Filter::Phong(n) = filter { 1e-30_f64.powf(1.0 / f64::from(n)) } else { 0.0 };
        let mut sum = DVec4::ZERO;
        for &(direction, energy) in &self.lights {
            let c = r.dot(direction);
            if c > least {
                sum += energy * weight(filter, c);
            }
        }
        sum.truncate() / sum.w
    }

    fn check(&self, filter: Filter, cube: &EnvMap, side: u32) {
        let spiral = |n: usize, z: f64| (DVec2::from_angle(2.399_963 * n as f64) * (1.0 - z * z).sqrt()).extend(z);
        let everywhere = (0..PROBES).map(|n| spiral(n, 1.0 - (2 * n + 1) as f64 / PROBES as f64));
        let by_the_sun = (0..PROBES / 2).map(|n| self.sun + spiral(n, 0.0) * 0.003 * 1.05_f64.powi(n as i32));
        let probes: Vec<_> = everywhere.chain(by_the_sun).chain([DVec3::Y, DVec3::NEG_Y, DVec3::ONE]).collect();
        let error = |r| {
            let r = texel_centre(r, side);
            (radiance(cube, r) / self.brute_force(filter, r.normalize()) - 1.0).abs().to_array()
        };
        let mut errors: Vec<_> = probes.into_par_iter().flat_map_iter(error).map(|error| 100.0 * error).collect();
        errors.sort_by(f64::total_cmp);
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        let (p99, worst) = (errors[errors.len() * 99 / 100], errors[errors.len() - 1]);
        println!("{filter:?} at {side}: mean {mean:.2}%, 99th percentile {p99:.2}%, worst {worst:.2}%");
        assert!(mean < 0.3 && p99 < 1.0 && worst < 2.0, "{filter:?}");
    }
}

fn weight(filter: Filter, c: f64) -> f64 {
    match filter {
        Filter::Phong(exponent) => c.powf(exponent.into()),
        Filter::Irradiance => c,
        Filter::Ggx(roughness) => {
            // h is halfway between N and the light, so (N·h)² = (1 + c)/2.
            let alpha = f64::from(roughness * roughness);
            let root = 0.5 * (1.0 + c) * (alpha * alpha - 1.0) + 1.0;
            c * alpha * alpha / (PI * root * root)
        }
        _ => unreachable!("{filter:?} has no reference"),
    }
}

/// The point on the cube at the centre of the texel that holds `r`. A lookup there reads that texel alone.
fn texel_centre(r: DVec3, side: u32) -> DVec3 {
    let (point, half) = (r / r.abs().max_element(), 0.5 * f64::from(side));
    let mut centre = ((point * half).floor().min(DVec3::splat(half - 1.0)) + 0.5) / half;
    let major = r.abs().max_position();
    centre[major] = point[major];
    centre
}

fn radiance(map: &EnvMap, r: DVec3) -> DVec3 {
    Vec3::from(map.radiance(r.as_vec3().into())).as_dvec3()
}

/// The texel centres of a square from −1 to 1.
fn square(side: u32) -> impl Iterator<Item = DVec2> {
    (0..side * side).map(move |i| (glam::uvec2(i % side, i / side).as_dvec2() + 0.5) * 2.0 / f64::from(side) - 1.0)
}

fn disc(side: u32) -> impl Iterator<Item = DVec2> {
    square(side).filter(|p| p.length() <= 1.0)
}

fn check_all(reference: &Reference, filters: impl IntoIterator<Item = Filter>) {
    for filter in filters {
        reference.check(filter, &reference.map.filter(filter, Layout::Cube, 64).unwrap(), 64);
    }
}

#[test]
fn irradiance_matches_brute_force() {
    check_all(&Reference::new(), [Filter::Irradiance]);
}

#[test]
fn phong_matches_brute_force() {
    check_all(&Reference::new(), [0.0, 2.0, 10.0, 100.0, 1e3, 1e4, 1e5].map(Filter::Phong));
}

#[test]
fn smooth_ggx_matches_brute_force() {
    check_all(&Reference::new(), [0.01, 0.05, 0.12].map(Filter::Ggx));
}

#[test]
fn a_ggx_chain_matches_brute_force() {
    let reference = Reference::new();
    let chain = reference.map.ggx_chain(Layout::Cube, 256).unwrap();
    assert_eq!(chain.len(), 5);
    for (n, level) in chain.iter().enumerate().skip(1) {
        reference.check(Filter::Ggx(n as f32 / 4.0), level, 256 >> n);
    }
    assert_eq!(chain[0], reference.map.filter(Filter::Ggx(0.0), Layout::Cube, 256).unwrap());
}

#[test]
fn cubes_and_discs_keep_the_light_and_filter_as_well() {
    let panorama = Reference::new();
    let on_cube = |p: DVec2| [dvec3(1.0, p.x, p.y), dvec3(p.x, 1.0, p.y), dvec3(p.x, p.y, 1.0)];
    let cube = square(256).flat_map(on_cube).flat_map(|r| [r, -r]).map(|r| (r.normalize(), r.length().powi(-3)));
    let normals = disc(512).map(|p| p.extend((1.0 - p.length_squared()).sqrt()));
    let sphere = normals.map(|n| (2.0 * n.z * n - DVec3::Z, 1.0));
    let mirrors = disc(384).flat_map(|p| [0.5, -0.5].map(|half| p.extend(half * (1.0 - p.length_squared()))));
    let paraboloid = mirrors.map(|r| (r.normalize(), r.length_squared().recip()));
    let angles = disc(512).map(|p| (p.normalize(), PI * p.length()));
    let angular = angles.map(|(towards, angle)| ((towards * angle.sin()).extend(angle.cos()), angle.sin() / angle));
    for (name, source) in [
        ("cube", panorama.resampled(Layout::Cube, 256, cube)),
        ("sphere map", panorama.resampled(Layout::Sphere, 512, sphere)),
        ("paraboloid map", panorama.resampled(Layout::Paraboloid, 384, paraboloid)),
        ("angular map", panorama.resampled(Layout::Angular, 512, angular)),
    ] {
        let error = 100.0 * (source.mean() / panorama.mean() - 1.0).abs().max_element();
        println!("From the {name}, whose energy is off by {error:.3}%:");
        assert!(error < 1.0, "{name}");
        check_all(&source, [Filter::Irradiance, Filter::Ggx(0.2), Filter::Phong(1e3), Filter::Phong(1e5)]);
    }
}
