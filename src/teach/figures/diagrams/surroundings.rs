//! An object inside its cube map, in section.

use glam::{Vec2, vec2};

use super::rays::{AIR, DIAMOND, GLASS, Outline, Ray};
use super::svg::Anchor::Middle;
use super::svg::{Pen, Svg};
use super::{GREY, INCIDENT, INK, MEDIUM, METAL, OTHER, REFLECTED, REFRACTED, face_color, face_name};
use crate::envmap::Face;

const CENTER: Vec2 = vec2(290.0, 270.0);
const HALF: f32 = 226.0;

/// Four faces of the cube map, each in its colour and under its name.
fn room() -> (Svg, Outline) {
    let (mut svg, walls) = (Svg::default(), Outline::rectangle(CENTER - HALF, CENTER + HALF));
    for out in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
        let face = Face::of(vec2(out.x, -out.y).extend(0.0));
        let corner = |side: f32, distance: f32| CENTER + distance * (out + side * out.perp());
        let band = [corner(-1.0, HALF), corner(1.0, HALF), corner(1.0, HALF + 32.0), corner(-1.0, HALF + 32.0)];
        svg.fill(&band, face_color(face), 1.0);
        svg.small(CENTER + (HALF + 16.0) * out, Middle, INK, &face_name(face));
    }
    (svg, walls)
}

fn trapezoid(center: Vec2) -> Outline {
    Outline([vec2(-62.0, -62.0), vec2(62.0, -62.0), vec2(125.0, 62.0), vec2(-125.0, 62.0)].map(|at| center + at).into())
}

/// The normal where a ray has just arrived.
fn normal(svg: &mut Svg, ray: &Ray, length: f32) -> Vec2 {
    svg.arrow(ray.at, ray.at + length * ray.normal, Pen::medium(INK));
    ray.at + (length + 20.0) * ray.normal
}

/// What the cube map makes of a direction: a ray from its centre.
fn look_up(svg: &mut Svg, direction: Vec2, walls: &Outline) {
    svg.arrow(CENTER, Ray::new(CENTER, direction, AIR).to(walls).at, Pen::medium(OTHER).dashed());
    svg.dot(CENTER, OTHER);
}

/// Cg Fig. 7-2.
pub fn reflection() -> Svg {
    let ((mut svg, walls), eye, object) = (room(), vec2(125.0, 170.0), trapezoid(vec2(300.0, 375.0)));
    svg.body(&object, METAL);
    let incident = Ray::new(eye, vec2(290.0, 313.0) - eye, AIR).to(&object);
    let reflected = incident.reflected().to(&walls);
    let name = normal(&mut svg, &incident, 130.0);
    svg.ray(&reflected, &[Pen::bold(INCIDENT), Pen::bold(REFLECTED)]);
    svg.eye(eye, incident.at, INK);
    svg.symbol(name, INK, "N");
    svg.symbol(eye.midpoint(incident.at) + vec2(-28.0, 14.0), INCIDENT, "I");
    svg.symbol(incident.at.midpoint(reflected.at) + vec2(28.0, 14.0), REFLECTED, "R");
    svg.text(vec2(300.0, 385.0), Middle, GREY, "the object");
    svg.key(&[
        (Pen::bold(INCIDENT), "I, the incident ray", "from the eye to the surface"),
        (Pen::medium(INK), "N, the normal", "at right angles to the surface"),
        (Pen::bold(REFLECTED), "R, the reflected ray", "picks a face, and a texel of it"),
    ]);
    svg
}

/// Cg Fig. 7-7.
pub fn refraction() -> Svg {
    let ((mut svg, walls), eye, object) = (room(), vec2(125.0, 115.0), trapezoid(vec2(290.0, 295.0)));
    svg.body(&object, MEDIUM);
    for aim in [vec2(177.0, 334.0), vec2(198.0, 292.0), vec2(272.0, 233.0), vec2(318.0, 233.0)] {
        let incident = Ray::new(eye, aim - eye, AIR).to(&object);
        svg.arrow(incident.at, incident.at + 46.0 * incident.normal, Pen::thin(INK));
        svg.ray(&incident.refracted(GLASS).to(&walls), &[Pen::medium(INCIDENT), Pen::medium(REFRACTED)]);
    }
    svg.eye(eye, CENTER, INK);
    svg.symbol(vec2(222.0, 146.0), INCIDENT, "I");
    svg.symbol(vec2(340.0, 178.0), INK, "N");
    svg.symbol(vec2(474.0, 400.0), REFRACTED, "T");
    svg.key(&[
        (Pen::medium(INCIDENT), "I, the incident rays", "one for each vertex or pixel"),
        (Pen::thin(INK), "N, the normals", "where the rays enter"),
        (Pen::medium(REFRACTED), "T, the refracted rays", "they ignore the far side"),
    ]);
    svg
}

/// Cg Fig. 7-8.
pub fn once_or_twice() -> Svg {
    let ((mut svg, walls), eye, object) = (room(), vec2(115.0, 215.0), trapezoid(vec2(290.0, 240.0)));
    svg.body(&object, MEDIUM);
    let entry = Ray::new(eye, vec2(215.0, 208.0) - eye, AIR).to(&object);
    let exit = entry.refracted(GLASS).to(&object);
    let (once, twice) = (entry.refracted(GLASS).to(&walls), exit.refracted(AIR).to(&walls));
    svg.ray(&once, &[Pen::bold(INCIDENT), Pen::medium(REFRACTED).dashed()]);
    svg.ray(&twice, &[Pen::bold(INCIDENT), Pen::bold(REFRACTED), Pen::bold(OTHER)]);
    svg.eye(eye, entry.at, INK);
    svg.symbol(eye.midpoint(entry.at) + vec2(0.0, -30.0), INCIDENT, "I");
    svg.symbol(entry.at.midpoint(exit.at) + vec2(0.0, 32.0), REFRACTED, "T");
    svg.symbol(exit.at.midpoint(twice.at) + vec2(-6.0, 44.0), OTHER, "T′");
    svg.symbol(once.at + vec2(-24.0, -30.0), REFRACTED, "A");
    svg.symbol(twice.at + vec2(-24.0, 30.0), OTHER, "B");
    svg.key(&[
        (Pen::bold(INCIDENT), "I, the incident ray", "from the eye to the surface"),
        (Pen::medium(REFRACTED).dashed(), "T, bent once", "the shader looks up A"),
        (Pen::bold(OTHER), "T′, bent twice", "real light comes from B"),
    ]);
    svg
}

fn ball(svg: &mut Svg) -> Outline {
    let ball = Outline::circle(CENTER, 95.0);
    svg.body(&ball, MEDIUM);
    ball
}

/// AGP Fig. 17.19.
pub fn from_each_vertex() -> Svg {
    let ((mut svg, walls), eye) = (room(), vec2(122.0, 112.0));
    let ball = ball(&mut svg);
    for turn in [-0.39, 0.0, 0.39] {
        let vertex = Ray::new(eye, Vec2::from_angle(turn).rotate(CENTER - eye), AIR).to(&ball);
        let refracted = vertex.refracted(DIAMOND).run(62.0);
        look_up(&mut svg, refracted.direction, &walls);
        svg.ray(&refracted, &[Pen::medium(INCIDENT), Pen::bold(REFRACTED)]);
        svg.dot(vertex.at, INK);
    }
    svg.eye(eye, CENTER, INK);
    svg.key(&[
        (Pen::medium(INCIDENT), "The eye's rays", "one to each vertex"),
        (Pen::bold(REFRACTED), "Refraction vectors", "stored there as (s, t, r)"),
        (Pen::medium(OTHER).dashed(), "The lookups", "the same, from the centre"),
    ]);
    svg
}

/// AGP Fig. 17.20.
pub fn in_and_out() -> Svg {
    let ((mut svg, walls), eye) = (room(), vec2(120.0, 200.0));
    let ball = ball(&mut svg);
    let first = Ray::new(eye, vec2(250.0, 188.0) - eye, AIR).to(&ball);
    let second = first.refracted(GLASS).to(&ball);
    let out = second.refracted(AIR).run(140.0);
    look_up(&mut svg, out.direction, &walls);
    svg.ray(&out, &[Pen::bold(INCIDENT), Pen::bold(REFRACTED), Pen::bold(OTHER)]);
    for (at, name) in [(first.at, "1"), (second.at, "2")] {
        svg.dot(at, INK);
        svg.symbol(at + 30.0 * (at - CENTER).normalize() + vec2(0.0, -8.0), INK, name);
    }
    svg.eye(eye, first.at, INK);
    svg.key(&[
        (Pen::bold(INCIDENT), "The eye's ray", "meets the vertex at 1"),
        (Pen::bold(REFRACTED), "A ray cast inside", "finds the far side at 2"),
        (Pen::bold(OTHER), "The second vector", "is stored at 1 as (s, t, r)"),
        (Pen::medium(OTHER).dashed(), "The lookup", "the same, from the centre"),
    ]);
    svg
}
