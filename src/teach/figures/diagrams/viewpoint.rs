//! Refraction by moving the eye (AGP 17.2.2).

use glam::{Vec2, vec2};

use super::rays::{AIR, DOWN, GLASS, Outline, Ray, UP, degrees_between, falling};
use super::svg::Anchor::{Middle, Start};
use super::svg::{Pen, Svg};
use super::{GREY, INCIDENT, INK, MEDIUM, OTHER, REFRACTED};
use crate::optics::viewpoint::through_boundary;

fn moved_eye(eye: Vec2, pivot: Vec2, normal: Vec2) -> Vec2 {
    through_boundary(eye.extend(0.0), pivot.extend(0.0), normal.extend(0.0), AIR / GLASS)
        .map_or(eye, |eye| eye.truncate())
}

/// AGP Fig. 17.16.
pub fn distance() -> Svg {
    let (mut svg, eye, pivot) = (Svg::default(), vec2(270.0, 240.0), vec2(620.0, 240.0));
    let glass = Outline::rectangle(vec2(pivot.x, -10.0), vec2(970.0, 550.0));
    svg.body(&glass, MEDIUM);
    svg.text(vec2(pivot.x + 24.0, 506.0), Start, GREY, &format!("glass, n_2 = {GLASS}"));
    let moved = moved_eye(eye, pivot, Vec2::NEG_X);
    for degrees in [-22.0_f32, -8.0, 8.0, 22.0] {
        let ray = Ray::new(eye, Vec2::from_angle(degrees.to_radians()), AIR).to(&glass);
        svg.line(&[moved, ray.at + 310.0 * (ray.at - moved).normalize()], Pen::thin(OTHER).dashed());
        svg.ray(&ray.refracted(GLASS).run(310.0), &[Pen::medium(INCIDENT), Pen::medium(REFRACTED)]);
    }
    let far = format!("d/n = {:.1} d", moved.distance(pivot) / eye.distance(pivot));
    for (at, color, name, y, length) in [(eye, INCIDENT, "the eye", 440.0, "d"), (moved, OTHER, "moved", 500.0, &far)] {
        svg.eye(at, pivot, color);
        svg.text(at + vec2(-16.0, -84.0), Middle, color, name);
        svg.span(at.with_y(y), pivot.with_y(y), color);
        svg.text(vec2(0.5 * (at.x + pivot.x), y - 20.0), Middle, color, length);
    }
    svg
}

/// AGP Fig. 17.17.
pub fn angle() -> Svg {
    let (mut svg, level, u, unit) = (Svg::default(), 330.0, falling(60.0), 200.0);
    let pens = [Pen::bold(INCIDENT), Pen::bold(REFRACTED)];
    let [left, right] = [(-10.0, 420.0), (450.0, 970.0)].map(|(from, to)| {
        let glass = Outline::rectangle(vec2(from, level), vec2(to, 550.0));
        svg.body(&glass, MEDIUM);
        glass
    });

    let at = vec2(230.0, level);
    let ray = Ray::arriving(at, u, unit, &left).refracted(GLASS).run(unit);
    svg.text(vec2(210.0, 40.0), Middle, INK, "Scale the part along the boundary");
    svg.line(&[at, at + 195.0 * DOWN], Pen::thin(GREY).dashed());
    svg.arrow(at, at + unit * UP, Pen::medium(INK));
    svg.symbol(at + unit * UP + vec2(28.0, 8.0), INK, "N");
    let start = ray.legs[0].from;
    for (end, side, color, name) in [(start, UP, INCIDENT, "U_∥"), (ray.at, DOWN, REFRACTED, "n U_∥")] {
        svg.line(&[end, end.with_x(at.x)], Pen::medium(color).dashed());
        svg.text(end.midpoint(end.with_x(at.x)) + 22.0 * side, Middle, color, name);
    }
    svg.ray(&ray, &pens);
    svg.symbol(at - 130.0 * u + vec2(-22.0, 26.0), INCIDENT, "U");
    svg.symbol(at + 100.0 * ray.direction + vec2(32.0, -12.0), REFRACTED, "R");

    let pivot = vec2(770.0, level);
    let ray = Ray::arriving(pivot, u, unit, &right).refracted(GLASS).run(unit);
    let (eye, r) = (ray.legs[0].from, ray.direction);
    let moved = moved_eye(eye, pivot, UP);
    svg.text(vec2(800.0, 40.0), Middle, INK, "Turn the eye about V");
    svg.angle(pivot, [-u, -r], unit, OTHER);
    svg.line(&[pivot + unit * UP, pivot + 195.0 * DOWN], Pen::thin(GREY).dashed());
    svg.line(&[moved, pivot], Pen::medium(OTHER).dashed());
    svg.ray(&ray, &pens);
    svg.eye(eye, pivot, INCIDENT);
    svg.eye(moved, pivot, OTHER);
    svg.dot(pivot, INK);
    svg.symbol(pivot + vec2(30.0, -26.0), INK, "V");
    svg.text(eye + vec2(-34.0, 42.0), Middle, INCIDENT, "the eye");
    svg.text(moved + vec2(34.0, 2.0), Start, OTHER, "eye′");
    svg.small(pivot - 160.0 * (u + r).normalize(), Middle, OTHER, &format!("{:.1}°", degrees_between(u, r)));
    svg
}
