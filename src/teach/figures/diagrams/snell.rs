//! One ray at one flat boundary.

use glam::{Vec2, vec2};

use super::rays::{AIR, DOWN, GLASS, Outline, Ray, UP, WATER, degrees_between, falling};
use super::svg::Anchor::{End, Middle, Start};
use super::svg::{Pen, Svg};
use super::{GREY, INCIDENT, INK, MEDIUM, METAL, OTHER, REFLECTED, REFRACTED};
use crate::optics::{Fresnel, critical_angle, refract_cheaply};

/// Fills the picture below `level`.
fn below(svg: &mut Svg, level: f32, color: &str) -> Outline {
    let outline = Outline::rectangle(vec2(-10.0, level), vec2(970.0, 550.0));
    svg.body(&outline, color);
    outline
}

fn name_media(svg: &mut Svg, level: f32, above: &str, below: &str) {
    svg.text(vec2(28.0, level - 28.0), Start, GREY, above);
    svg.text(vec2(28.0, level + 28.0), Start, GREY, below);
}

fn normal(svg: &mut Svg, at: Vec2, length: f32, depth: f32) {
    svg.line(&[at, at + depth * DOWN], Pen::thin(GREY).dashed());
    svg.arrow(at, at + length * UP, Pen::medium(INK));
    svg.symbol(at + length * UP + vec2(28.0, 24.0), INK, "N");
}

/// AGP Fig. 17.14.
pub fn into_glass() -> Svg {
    let (mut svg, at) = (Svg::default(), vec2(460.0, 260.0));
    let glass = below(&mut svg, at.y, MEDIUM);
    name_media(&mut svg, at.y, &format!("air, n_1 = {AIR}"), &format!("glass, n_2 = {GLASS}"));
    let incident = Ray::arriving(at, falling(55.0), 380.0, &glass);
    let refracted = incident.refracted(GLASS).run(290.0);
    let (u, r) = (incident.direction, refracted.direction);
    let cheap = refract_cheaply(u.extend(0.0), UP.extend(0.0), AIR / GLASS).truncate().normalize();

    svg.angle(at, [UP, -u], 100.0, INCIDENT);
    svg.angle(at, [DOWN, r], 130.0, REFRACTED);
    normal(&mut svg, at, 225.0, 260.0);
    svg.line(&[at, at + 310.0 * u], Pen::thin(GREY).dashed());
    svg.small(at + 310.0 * u + vec2(14.0, 2.0), Start, GREY, "unbent");
    svg.arrow(at, at + 300.0 * cheap, Pen::medium(OTHER).dashed());
    let shortcut = format!("the shortcut, {:.1}°", degrees_between(DOWN, cheap));
    svg.small(at + 300.0 * cheap + vec2(14.0, 6.0), Start, OTHER, &shortcut);
    svg.ray(&refracted, &[Pen::bold(INCIDENT), Pen::bold(REFRACTED)]);
    svg.symbol(at - 290.0 * u + vec2(16.0, -28.0), INCIDENT, "U");
    svg.symbol(refracted.at + vec2(-44.0, -10.0), REFRACTED, "R");
    svg.text(at + vec2(-18.0, -130.0), End, INCIDENT, &format!("θ_1 = {:.0}°", degrees_between(UP, -u)));
    svg.text(at + vec2(-16.0, 110.0), End, REFRACTED, &format!("θ_2 = {:.1}°", degrees_between(DOWN, r)));
    svg
}

/// AGP Fig. 17.15.
pub fn out_of_water() -> Svg {
    let (mut svg, lamp, level) = (Svg::default(), vec2(90.0, 490.0), 200.0);
    let water = below(&mut svg, level, MEDIUM);
    svg.text(vec2(932.0, 34.0), End, GREY, &format!("air, n_2 = {AIR}"));
    svg.text(vec2(932.0, 506.0), End, GREY, &format!("water, n_1 = {WATER:.2}"));
    let rising = |degrees: f32| Ray::new(lamp, falling(degrees) * vec2(1.0, -1.0), WATER).to(&water);
    for degrees in [8.0, 24.0, 38.0] {
        let ray = rising(degrees);
        let out = ray.refracted(AIR).run(150.0);
        let share = 1.0 - Fresnel::Exact.share(-ray.direction.dot(ray.normal), WATER / AIR);
        svg.ray(&out, &[Pen::medium(INCIDENT), Pen::medium(REFRACTED)]);
        svg.small(out.at + vec2(12.0, -18.0), Middle, REFRACTED, &format!("{:.0}% out", 100.0 * share));
    }

    // A hair short of the critical angle, so that rounding cannot turn the ray back.
    let critical = critical_angle(WATER / AIR).to_degrees();
    let grazing = rising(critical - 0.001);
    svg.angle(grazing.at, [DOWN, -grazing.direction], 70.0, OTHER);
    svg.line(&[grazing.at, grazing.at + 100.0 * DOWN], Pen::thin(GREY).dashed());
    svg.ray(&grazing.refracted(AIR).run(180.0), &[Pen::bold(OTHER); 2]);
    svg.text(grazing.at + vec2(10.0, 34.0), Start, OTHER, &format!("θ_c = {critical:.2}°"));
    svg.text(grazing.at + vec2(10.0, -30.0), Start, OTHER, "the critical angle");

    let trapped = rising(64.0);
    svg.ray(&trapped.refracted(AIR).run(270.0), &[Pen::medium(INCIDENT), Pen::medium(REFLECTED)]);
    svg.text(vec2(932.0, 352.0), End, REFLECTED, "all reflected");
    svg.dot(lamp, INCIDENT);
    svg
}

/// Cg Fig. 7-3.
pub fn mirror() -> Svg {
    let (mut svg, at, length) = (Svg::default(), vec2(420.0, 280.0), 340.0);
    let metal = below(&mut svg, at.y, METAL);
    let incident = Ray::arriving(at, falling(50.0), length, &metal);
    let reflected = incident.reflected().run(length);
    let (i, r) = (incident.direction, reflected.direction);

    svg.angle(at, [UP, -i], 105.0, INCIDENT);
    svg.angle(at, [UP, r], 105.0, REFLECTED);
    normal(&mut svg, at, 245.0, 0.0);
    svg.arrow(at, at + length * i, Pen::medium(INCIDENT).dashed());
    svg.arrow(at + length * i, reflected.at + 6.0 * DOWN, Pen::medium(OTHER));
    svg.ray(&reflected, &[Pen::bold(INCIDENT), Pen::bold(REFLECTED)]);
    svg.symbol(at - 270.0 * i + vec2(-22.0, 24.0), INCIDENT, "I");
    svg.symbol(at + 200.0 * i + vec2(-22.0, 24.0), INCIDENT, "I");
    svg.symbol(at + 270.0 * r + vec2(-18.0, -28.0), REFLECTED, "R");
    svg.text(vec2(reflected.at.x + 20.0, at.y - 70.0), Start, OTHER, "−2N(N·I)");
    svg.text(at + vec2(-16.0, -138.0), End, INCIDENT, &format!("θ_I = {:.0}°", degrees_between(UP, -i)));
    svg.text(at + vec2(16.0, -138.0), Start, REFLECTED, &format!("θ_R = {:.0}°", degrees_between(UP, r)));
    svg.text(vec2(28.0, at.y + 28.0), Start, GREY, "a mirror");
    svg
}

/// Cg Fig. 7-6.
pub fn sines() -> Svg {
    let (mut svg, at, unit) = (Svg::default(), vec2(465.0, 275.0), 235.0);
    let water = below(&mut svg, at.y, MEDIUM);
    name_media(&mut svg, at.y, &format!("air, η_1 = {AIR}"), &format!("water, η_2 = {WATER:.2}"));
    let incident = Ray::arriving(at, falling(50.0), unit, &water);
    let refracted = incident.refracted(WATER).run(unit);
    let (i, t) = (incident.direction, refracted.direction);

    svg.frame(&Outline::circle(at, unit).0, Pen::thin("#a9b4c1"));
    svg.angle(at, [UP, -i], 62.0, INCIDENT);
    svg.angle(at, [DOWN, t], 80.0, REFRACTED);
    normal(&mut svg, at, unit, unit);
    for (end, side, color, name) in
        [(at - unit * i, UP, INCIDENT, "sin θ_I"), (refracted.at, DOWN, REFRACTED, "sin θ_T")]
    {
        svg.line(&[end, end.with_x(at.x)], Pen::medium(color).dashed());
        svg.text(end.lerp(end.with_x(at.x), 0.66) + 20.0 * side, Middle, color, name);
    }
    svg.ray(&refracted, &[Pen::bold(INCIDENT), Pen::bold(REFRACTED)]);
    svg.symbol(at - 130.0 * i + vec2(-24.0, 20.0), INCIDENT, "I");
    svg.symbol(at + 130.0 * t + vec2(30.0, -14.0), REFRACTED, "T");
    svg.text(at + vec2(-36.0, -84.0), Middle, INCIDENT, "θ_I");
    svg.text(at + vec2(32.0, 104.0), Middle, REFRACTED, "θ_T");
    for (y, color, name, index, ray) in [(130.0, INCIDENT, "θ_I", AIR, i), (390.0, REFRACTED, "θ_T", WATER, t)] {
        svg.text(vec2(932.0, y), End, color, &format!("{name} = {:.1}°", degrees_between(DOWN, ray)));
        svg.text(vec2(932.0, y + 36.0), End, color, &format!("η sin θ = {:.3}", index * ray.x));
    }
    svg
}

/// Cg Fig. 7-9.
pub fn dispersion() -> Svg {
    let (mut svg, at) = (Svg::default(), vec2(400.0, 190.0));
    let glass = below(&mut svg, at.y, "#eaf4fb");
    name_media(&mut svg, at.y, "air", "glass");
    let white = Ray::arriving(at, falling(66.0), 370.0, &glass);
    normal(&mut svg, at, 160.0, 320.0);
    svg.ray(&white.reflected().run(340.0), &[Pen::thin(GREY); 2]);
    svg.small(at + vec2(326.0, -140.0), Start, GREY, "reflected");
    for (name, color, index) in [("red", "#dc2626", 1.2), ("green", "#15933f", 1.45), ("blue", "#2151e0", 1.8)] {
        let ray = white.refracted(index).run(350.0);
        svg.ray(&ray, &[Pen::bold(INK), Pen::bold(color)]);
        svg.text(ray.at + vec2(12.0, 14.0), Start, color, &format!("{name}, η = {index}"));
    }
    svg.text(at + vec2(-250.0, -146.0), Start, INK, "white light");
    svg
}
