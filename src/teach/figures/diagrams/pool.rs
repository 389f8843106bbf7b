//! A section through a pool (AGP 17.2.3).

use glam::vec2;

use super::rays::{AIR, Outline, Ray, WATER};
use super::svg::Anchor::{End, Middle, Start};
use super::svg::{Pen, Svg};
use super::{GREY, INCIDENT, INK, MEDIUM, METAL, OTHER, REFRACTED};
use crate::optics::Waves;

/// AGP Fig. 17.18.
pub fn sample_points() -> Svg {
    let (mut svg, eye) = (Svg::default(), vec2(120.0, 50.0));
    let (low, high) = (vec2(170.0, 250.0), vec2(830.0, 450.0));
    let waves = Waves::new(20.0, 330.0, 0.0);
    let surface = |x: f32| vec2(x, low.y - waves.at(vec2(x, 0.0)).0);
    let top = (0..=165).map(|i| surface(low.x + (high.x - low.x) * i as f32 / 165.0));
    let water = Outline(top.chain([high, vec2(low.x, high.y)]).collect());

    let (rim, corner) = (low.y - 36.0, vec2(low.x, high.y));
    let ground = [vec2(0.0, rim), low.with_y(rim), corner, high, high.with_y(rim), vec2(960.0, rim)];
    svg.fill(&[&ground[..], &[vec2(960.0, 540.0), vec2(0.0, 540.0)]].concat(), METAL, 0.6);
    svg.body(&water, MEDIUM);
    svg.line(&ground, Pen::medium(GREY));
    svg.line(&[corner, high], Pen::bold(REFRACTED));
    svg.line(&[high, high.with_y(rim)], Pen::bold(OTHER));

    for x in (0..7).map(|i| 224.0 + 90.0 * i as f32) {
        let sample = Ray::new(eye, surface(x) - eye, AIR).to(&water);
        let ray = sample.refracted(WATER).to(&water);
        let on_floor = ray.normal.y < -0.5;
        let color = if on_floor { REFRACTED } else { OTHER };
        svg.ray(&ray, &[Pen::thin(INCIDENT), Pen::medium(color)]);
        svg.dot(sample.at, color);
        if on_floor {
            let s = (ray.at.x - low.x) / (high.x - low.x);
            svg.small(ray.at + vec2(0.0, 22.0), Middle, color, &format!("{s:.2}"));
        } else {
            let t = (high.y - ray.at.y) / (high.y - rim);
            svg.small(ray.at + vec2(12.0, 0.0), Start, color, &format!("t = {t:.2}"));
        }
    }
    svg.eye(eye, vec2(340.0, low.y), INK);
    svg.small(corner + vec2(0.0, 22.0), Start, REFRACTED, "s =");
    svg.text(vec2(500.0, 512.0), Middle, REFRACTED, "where each ray lands in the floor's texture");
    svg.text(vec2(932.0, 110.0), End, INK, "Each vertex takes the texture");
    svg.text(vec2(932.0, 140.0), End, INK, "and the coordinate that it sees");
    svg
}
