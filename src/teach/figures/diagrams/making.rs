//! Two ways to make an environment map (AGP 17.3.1 and 17.3.2).

use glam::{Mat4, Vec2, Vec3, vec2, vec3};

use super::svg::Anchor::Middle;
use super::svg::{Pen, Svg};
use super::{GREY, INCIDENT, INK, REFLECTED, REFRACTED, face_color, face_name};
use crate::envmap::{Face, Projection};
use crate::optics::look_at;

const SQUARE: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];

/// An orthographic view of the space round the origin.
struct Sketch {
    view: Mat4,
    origin: Vec2,
    scale: f32,
}

impl Sketch {
    fn new(from: Vec3, origin: Vec2, scale: f32) -> Self {
        Self { view: look_at(from, Vec3::ZERO, Vec3::Y), origin, scale }
    }

    fn at(&self, point: Vec3) -> Vec2 {
        self.origin + self.scale * self.view.transform_vector3(point).truncate() * vec2(1.0, -1.0)
    }
}

struct Ball {
    center: Vec3,
    radius: f32,
    color: &'static str,
}

const BALLS: [Ball; 2] = [
    Ball { center: vec3(3.0, 0.55, -0.2), radius: 0.95, color: REFLECTED },
    Ball { center: vec3(2.3, -1.1, 1.1), radius: 0.8, color: REFRACTED },
];

/// Where a ray from the origin first meets a ball, and that ball's colour.
fn cast(direction: Vec3) -> Option<(Vec3, &'static str)> {
    let hits = BALLS.iter().filter_map(|ball| {
        let nearest = ball.center.project_onto(direction);
        let inside = ball.radius.powi(2) - nearest.distance_squared(ball.center);
        (inside > 0.0).then(|| (nearest - inside.sqrt() * direction.normalize(), ball.color))
    });
    hits.min_by(|a, b| a.0.length().total_cmp(&b.0.length()))
}

/// AGP Fig. 17.21.
pub fn ray_casting() -> Svg {
    const SIDE: f32 = 10.0;
    let (mut svg, face) = (Svg::default(), Face::PosX);
    let sketch = Sketch::new(vec3(-0.5, 0.2, 0.85), vec2(185.0, 255.0), 112.0);
    let on_grid = |st: Vec2| sketch.at(face.direction(st));
    let on_texture = |st: Vec2| vec2(690.0, 135.0) + 240.0 * st;
    let centre = |texel: Vec2| face.direction((texel + 0.5) / SIDE);

    for other in Face::ALL {
        svg.frame(&SQUARE.map(|st| sketch.at(other.direction(st))), Pen::thin("#d3d9e0"));
    }
    for ball in &BALLS {
        svg.ball(sketch.at(ball.center), sketch.scale * ball.radius, ball.color);
    }
    for texel in (0..100).map(|i| vec2((i % 10) as f32, (i / 10) as f32)) {
        let color = cast(centre(texel)).map_or("#eef2f6", |(_, color)| color);
        let corners = SQUARE.map(|corner| (texel + corner) / SIDE);
        for corners in [corners.map(on_grid), corners.map(on_texture)] {
            svg.fill(&corners, color, 0.62);
            svg.frame(&corners, Pen::thin("#a9b4c1"));
        }
    }
    for texel in [vec2(5.0, 3.0), vec2(2.0, 7.0)] {
        let (direction, corners) = (centre(texel), SQUARE.map(|corner| (texel + corner) / SIDE));
        svg.arrow(sketch.origin, sketch.at(cast(direction).map_or(direction, |(at, _)| at)), Pen::medium(INCIDENT));
        svg.frame(&corners.map(on_grid), Pen::medium(INK));
        svg.frame(&corners.map(on_texture), Pen::medium(INK));
    }
    svg.dot(sketch.origin, INK);
    svg.text(sketch.origin + vec2(-50.0, 28.0), Middle, INK, "viewpoint");
    svg.text(vec2(230.0, 70.0), Middle, INK, "one grid of the six");
    svg.text(vec2(470.0, 495.0), Middle, INK, "the scene");
    svg.text(on_texture(vec2(0.5, 1.14)), Middle, INK, &format!("the {} texture", face_name(face)));
    svg.arrow(on_texture(vec2(0.0, -0.07)), on_texture(vec2(0.3, -0.07)), Pen::thin(GREY));
    svg.arrow(on_texture(vec2(-0.07, 0.0)), on_texture(vec2(-0.07, 0.3)), Pen::thin(GREY));
    svg.small(on_texture(vec2(0.36, -0.08)), Middle, GREY, "s");
    svg.small(on_texture(vec2(-0.07, 0.37)), Middle, GREY, "t");
    svg
}

/// Cells along a face's edge.
const CELLS: f32 = 4.0;

/// The straight line between two points of a face, in steps fine enough to be bent.
fn steps(from: Vec2, to: Vec2) -> impl Iterator<Item = Vec2> {
    (0..=16).map(move |i| from.lerp(to, i as f32 / 16.0))
}

fn border(corners: [Vec2; 4]) -> impl Iterator<Item = Vec2> {
    (0..4).flat_map(move |i| steps(corners[i], corners[(i + 1) % 4]))
}

/// A face's grid, wherever `place` puts its (s, t).
fn mesh(svg: &mut Svg, place: &dyn Fn(Vec2) -> Vec2) {
    for across in (1..CELLS as u32).map(|i| i as f32 / CELLS) {
        // In halves that stop just short of the middle, which for −Z is the whole rim of a sphere map.
        for (from, to) in [(0.0, 0.499), (0.501, 1.0)] {
            for (from, to) in [(vec2(from, across), vec2(to, across)), (vec2(across, from), vec2(across, to))] {
                svg.line(&steps(from, to).map(place).collect::<Vec<_>>(), Pen::thin("#ffffff"));
            }
        }
    }
    svg.frame(&border(SQUARE).map(place).collect::<Vec<_>>(), Pen::thin(GREY));
}

/// AGP Fig. 17.22.
pub fn warping() -> Svg {
    let mut svg = Svg::default();
    let (sketch, disc, radius) =
        (Sketch::new(vec3(0.5, 0.42, 1.0), vec2(122.0, 250.0), 70.0), vec2(768.0, 250.0), 178.0);
    let on_cube = |face: Face, st: Vec2| sketch.at(face.direction(st));
    let on_cross = |face: Face, st: Vec2| {
        let cell = [(2.0, 1.0), (0.0, 1.0), (1.0, 0.0), (1.0, 2.0), (1.0, 1.0), (3.0, 1.0)][face as usize];
        vec2(256.0, 136.0) + 76.0 * (Vec2::from(cell) + st)
    };
    let on_map = |face: Face, st: Vec2| {
        disc + radius * (2.0 * Projection::Sphere.coord(face.direction(st).normalize()) - 1.0) * vec2(1.0, -1.0)
    };
    let (chosen, cell) = (Face::PosY, SQUARE.map(|corner| (vec2(3.0, 2.0) + corner) / CELLS));
    let st = cell[0].midpoint(cell[2]);

    svg.disc(disc, radius, face_color(Face::NegZ));
    mesh(&mut svg, &|st| on_map(Face::NegZ, st));
    let mut draw = |faces: &[Face], place: &dyn Fn(Face, Vec2) -> Vec2| {
        for &face in faces {
            svg.fill(&border(SQUARE).map(|st| place(face, st)).collect::<Vec<_>>(), face_color(face), 1.0);
            mesh(&mut svg, &|st| place(face, st));
        }
        svg.fill(&border(cell).map(|st| place(chosen, st)).collect::<Vec<_>>(), INCIDENT, 1.0);
        faces.iter().for_each(|&face| svg.small(place(face, Vec2::splat(0.5)), Middle, INK, &face_name(face)));
    };
    draw(&[Face::PosX, Face::PosY, Face::PosZ], &on_cube);
    draw(&Face::ALL, &on_cross);
    draw(&Face::ALL[..5], &on_map);
    svg.line(&[0.69, 0.77].map(|out| disc + radius * out), Pen::thin(INK));
    svg.small(disc + radius * 0.85, Middle, INK, &face_name(Face::NegZ));

    let r = chosen.direction(st);
    svg.arrow(sketch.at(r), sketch.at(2.4 * r), Pen::bold(INK));
    svg.symbol(sketch.at(2.75 * r), INK, "R");
    let flat = Projection::Sphere.coord(r.normalize());
    for (x, title, numbers) in [
        (122.0, "A direction", format!("({}, {}, {})", r.x, r.y, r.z)),
        (408.0, "cube(R)", format!("{} at ({}, {})", face_name(chosen), st.x, st.y)),
        (disc.x, "env(R)", format!("the sphere map at ({:.2}, {:.2})", flat.x, flat.y)),
    ] {
        svg.text(vec2(x, 470.0), Middle, INK, title);
        svg.small(vec2(x, 500.0), Middle, INCIDENT, &numbers);
    }
    svg
}
