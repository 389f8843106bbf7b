//! The labelled cube.

use glam::{Vec2, Vec3, vec2};

use crate::draw::{Paint, hex, rectangle, repeat, segment};
use crate::font::Text;
use crate::raster::{Face, Raster, supersample};

const LABELS: [(&str, u32); 6] =
    [("+X", 0xd4574a), ("-X", 0x2c9ea3), ("+Y", 0x58a552), ("-Y", 0x9d5cab), ("+Z", 0x3f72c4), ("-Z", 0xdb9d2c)];

pub fn faces() -> [Raster<Vec3>; 6] {
    std::array::from_fn(|i| face(Face::ALL[i], LABELS[i].0, hex(LABELS[i].1)))
}

fn face(face: Face, label: &str, tint: Vec3) -> Raster<Vec3> {
    // Seen from inside, a face is the mirror image of its picture. This turns (s, t) into right and up.
    let seen = |st: Vec2| if face.axis.y == 0.0 { 1.0 - st } else { st };
    let label = Text::new(label, 0.21, 0.34);
    let notes = [("s", 0.075, vec2(0.565, 0.125)), ("t", 0.075, vec2(0.125, 0.565)), ("0,0", 0.04, vec2(0.125, 0.062))]
        .map(|(text, height, at)| (Text::new(text, height, 0.3), 0.085 * height, at));
    let (paper, ink) = (hex(0xfdf9ef), 0.06 * tint + 0.004);
    supersample(512, 512, 4, |st| {
        let cell = (8.0 * st).as_ivec2();
        let mut color = tint * if (cell.x + cell.y) % 2 == 0 { 1.0 } else { 0.88 };
        color.fill(repeat(st.x, 0.125).abs().min(repeat(st.y, 0.125).abs()) - 0.002, tint.lerp(paper, 0.4));
        color.fill(-rectangle(st - 0.5, Vec2::splat(0.492), 0.0), ink);
        color.fill(label.distance(seen(st) - 0.5) - 0.027, ink);
        color.fill(label.distance(seen(st) - 0.5) - 0.02, paper);
        color.fill(arrow(st - 0.125).min(arrow(vec2(st.y, st.x) - 0.125)), ink);
        color.fill((st - 0.125).length() - 0.018, ink);
        for (text, weight, at) in &notes {
            color.fill(text.distance(seen(st) - seen(*at)) - weight - 0.004, ink);
            color.fill(text.distance(seen(st) - seen(*at)) - weight, paper);
        }
        color
    })
}

/// An arrow from the origin along +x.
fn arrow(p: Vec2) -> f32 {
    let head = (0.315 - p.x).max(p.y.abs() - 0.42 * (0.375 - p.x));
    head.min(segment(p, Vec2::ZERO, vec2(0.33, 0.0)) - 0.007)
}
