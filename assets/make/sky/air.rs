//! The blue of the sky, the haze of distance and the mist in the valleys.

use glam::{Vec3, Vec3Swizzles, vec2, vec3};

use super::{EYE, SUN, SUNLIGHT, Veil, World};
use crate::draw::ramp;
use crate::noise::{fractal, noise};

fn horizon(direction: Vec3) -> Vec3 {
    vec3(0.62, 0.72, 0.84).lerp(vec3(1.1, 0.96, 0.8), ramp(-0.3, 1.0, direction.dot(SUN)))
}

/// The clear sky, the sun's glow and the high clouds.
pub fn sky(direction: Vec3) -> Vec3 {
    let up = direction.y.max(0.0);
    let blue = vec3(0.02, 0.115, 0.38).lerp(vec3(0.1, 0.35, 0.74), (-2.6 * up).exp());
    let from_sun = direction.distance(SUN);
    let glow = 0.2 * (-2.6 * from_sun).exp() + 1.3 * (-9.0 * from_sun).exp();
    let clear = blue.lerp(horizon(direction), (-8.0 * up).exp()) + glow * SUNLIGHT;

    let p = vec2(0.8, 0.6).rotate(direction.xz() / (up + 0.12));
    let bent = p + 0.3 * vec2(fractal(p * 0.9, 3, 50), fractal(p * 0.9, 3, 51));
    let wisps = ramp(-0.25, 0.9, fractal(bent * vec2(1.1, 6.0), 6, 52)) * ramp(-0.05, 0.55, fractal(p * 0.6, 3, 53));
    fleece(direction, glow).over(clear.lerp(vec3(0.92, 0.92, 0.95) + glow, 0.5 * wisps * ramp(0.03, 0.25, up)))
}

/// A broken sheet of cloud above the cumulus. It is bright where it thins towards the sun.
fn fleece(direction: Vec3, glow: f32) -> Veil {
    let mut veil = Veil::NONE;
    let p = direction.xz() / (direction.y.max(0.0) + 0.16);
    let cover = 0.5 * noise(p * 0.85 + 0.3, 57) - 0.1 - 0.6 * ramp(0.34, 0.05, direction.distance(SUN));
    let thickness = |p| cover + fractal(p * 2.6, 7, 55) + 0.12 * noise(p * 13.0, 56).abs();
    let here = thickness(p);
    if here > 0.0 {
        let shadow = 0.9 * here + 1.7 * (thickness(p + 0.035 * SUN.xz()) - 0.75 * here);
        let color = vec3(1.1, 1.04, 0.95).lerp(vec3(0.33, 0.4, 0.54), ramp(-0.15, 1.0, shadow)) + glow;
        let far = ramp(0.06, 0.4, direction.y);
        veil.add(color.lerp(horizon(direction), 0.6 - 0.6 * far), 22.0 * here * here * far);
    }
    veil
}

/// The sun's disc, larger than life so that small maps keep it.
pub fn sun(direction: Vec3) -> Vec3 {
    let from_sun = direction.distance(SUN);
    vec3(1.0, 0.92, 0.76) * (36.0 * ramp(0.036, 0.02, from_sun) + 2.5 * (-from_sun / 0.03).exp())
}

/// `color` seen through air that thins with height, and scatters blue the most.
pub fn haze(color: Vec3, from: Vec3, direction: Vec3, distance: f32) -> Vec3 {
    let density = |share: f32| (-(from.y + share * distance * direction.y).max(0.0) / 1.7).exp();
    let depth = distance * (density(0.0) + 4.0 * density(0.5) + density(1.0)) / 6.0;
    let clear = (-depth * (0.4 + 0.6 * ramp(1.0, 6.0, distance)) * vec3(0.036, 0.056, 0.09)).exp();
    color * clear + horizon(direction) * (1.0 - clear)
}

/// The banks of mist between the eye and a point `reach` away.
pub fn mist(world: &World, direction: Vec3, reach: f32) -> Veil {
    const CEILING: f32 = 1.0;
    let (mut veil, mut t) = (Veil::NONE, (CEILING - EYE.y) / direction.y);
    let billow = |p: Vec3| world.clouds.billows.sample(p);
    // How far a point is above the mist, without and with its finer curls.
    let bank = |p: Vec3| {
        let level = 0.66 * ramp(2.2, 10.5, p.xz().length()) + 0.3 * noise(p.xz() * 0.55, 60);
        // One bank climbs the dark slope to the right of the usual view.
        let level = level + 0.56 * ramp(1.5, 0.2, p.xz().distance(vec2(0.95, -2.7)));
        p.y - level + 0.26 * billow(p * vec3(0.13, 0.2, 0.13))
    };
    let curls = |p: Vec3| 0.15 * billow(0.37 * p.zxy() + 0.3) + 0.08 * billow(0.9 * p.yzx()) + 0.04 * billow(2.1 * p);
    while direction.y < 0.0 && t < reach && veil.clear > 0.02 {
        let p = EYE + t * direction;
        let above = bank(p);
        let step = (0.02 + 0.007 * t).max(0.9 * (above - 0.2));
        let above = if above < 0.2 { above + curls(p) } else { above };
        let density = 3.2 * ramp(0.1, -0.16, above).powi(2) * ramp(CEILING, 0.85, p.y);
        if density > 0.0 {
            let sunward = p + 0.13 * SUN;
            let sun =
                world.terrain.sun_on_mist(p.xz()) * (0.25 + 0.75 * ramp(-0.08, 0.14, bank(sunward) + curls(sunward)));
            let color = vec3(0.27, 0.38, 0.56) + 0.8 * sun * vec3(1.0, 0.83, 0.58);
            veil.add(haze(color, EYE, direction, t), density * step.min(reach - t));
        }
        t += step;
    }
    veil
}
