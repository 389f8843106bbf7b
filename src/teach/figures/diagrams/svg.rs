//! The few marks that the diagrams are made of.

use glam::{Vec2, vec2};

use super::rays::{Outline, Ray};
use super::{GREY, INK};
use crate::Size;
use crate::teach::figures::markup::escape;

pub const SIZE: Size = Size::new(960, 540);

const STYLE: &str = "text{font:22px system-ui,'Segoe UI',Helvetica,Arial,sans-serif;dominant-baseline:central}\
    .symbol{font:italic bold 30px Georgia,'Times New Roman',serif}.small{font-size:18px}\
    line,polyline,polygon,path{stroke-linejoin:round;stroke-linecap:round}";

#[derive(Clone, Copy)]
pub struct Pen {
    color: &'static str,
    width: f32,
    dashed: bool,
}

impl Pen {
    pub const fn bold(color: &'static str) -> Self {
        Self { color, width: 4.5, dashed: false }
    }

    pub const fn medium(color: &'static str) -> Self {
        Self { width: 3.0, ..Self::bold(color) }
    }

    pub const fn thin(color: &'static str) -> Self {
        Self { width: 1.5, ..Self::bold(color) }
    }

    pub const fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }

    fn attributes(self) -> String {
        let dashes = if self.dashed { r#" stroke-dasharray="7 9""# } else { "" };
        format!(r#"stroke="{}" stroke-width="{}"{dashes}"#, self.color, self.width)
    }

    fn head_length(self) -> f32 {
        7.0 + 3.2 * self.width
    }
}

/// Which part of a text stands at its point.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Default)]
pub struct Svg {
    elements: Vec<String>,
}

fn list(points: &[Vec2]) -> String {
    points.iter().map(|point| format!("{:.3},{:.3}", point.x, point.y)).collect::<Vec<_>>().join(" ")
}

impl Svg {
    pub fn finish(self, title: &str) -> String {
        let Size { width, height } = SIZE;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\">\n<title>{}</title>\n\
             <style>{STYLE}</style>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}\n</svg>\n",
            escape(title),
            self.elements.join("\n")
        )
    }

    pub fn line(&mut self, points: &[Vec2], pen: Pen) {
        self.elements.push(format!(r#"<polyline points="{}" fill="none" {}/>"#, list(points), pen.attributes()));
    }

    pub fn fill(&mut self, points: &[Vec2], color: &str, opacity: f32) {
        self.elements.push(format!(r#"<polygon points="{}" fill="{color}" opacity="{opacity}"/>"#, list(points)));
    }

    pub fn frame(&mut self, points: &[Vec2], pen: Pen) {
        self.elements.push(format!(r#"<polygon points="{}" fill="none" {}/>"#, list(points), pen.attributes()));
    }

    /// Something that rays bend at.
    pub fn body(&mut self, outline: &Outline, color: &str) {
        let (points, pen) = (list(&outline.0), Pen { width: 2.0, ..Pen::thin("#4a6a85") }.attributes());
        self.elements.push(format!(r#"<polygon class="body" points="{points}" fill="{color}" {pen}/>"#));
    }

    pub fn disc(&mut self, at: Vec2, radius: f32, color: &str) {
        self.elements.push(format!(r#"<circle cx="{:.2}" cy="{:.2}" r="{radius}" fill="{color}"/>"#, at.x, at.y));
    }

    pub fn ball(&mut self, at: Vec2, radius: f32, color: &str) {
        let id = format!("shade{}", self.elements.len());
        self.elements.push(format!(
            "<radialGradient id=\"{id}\" cx=\".35\" cy=\".3\" r=\".75\">\
             <stop stop-color=\"#e8f1f8\"/><stop offset=\"1\" stop-color=\"{color}\"/></radialGradient>"
        ));
        self.disc(at, radius, &format!("url(#{id})"));
    }

    pub fn dot(&mut self, at: Vec2, color: &str) {
        self.disc(at, 8.5, "#fff");
        self.disc(at, 6.5, color);
    }

    fn head(&mut self, tip: Vec2, direction: Vec2, pen: Pen) {
        let (back, side) = (pen.head_length() * direction, 0.38 * pen.head_length() * direction.perp());
        self.fill(&[tip, tip - back + side, tip - 0.8 * back, tip - back - side], pen.color, 1.0);
    }

    pub fn arrow(&mut self, from: Vec2, to: Vec2, pen: Pen) {
        let direction = (to - from).normalize();
        self.line(&[from, to - 0.7 * pen.head_length() * direction], pen);
        self.head(to, direction, pen);
    }

    /// Each leg with its own pen. The legs carry their media's indices, so the drawing can be checked.
    pub fn ray(&mut self, ray: &Ray, pens: &[Pen]) {
        self.elements.push(r#"<g class="ray">"#.into());
        for (number, (leg, &pen)) in (1..).zip(ray.legs.iter().zip(pens)) {
            let (direction, is_last) = ((leg.to - leg.from).normalize(), number == ray.legs.len());
            let end = if is_last { leg.to - 0.7 * pen.head_length() * direction } else { leg.to };
            let (points, index) = (list(&[leg.from, end]), leg.index);
            self.elements.push(format!(r#"<polyline data-index="{index}" points="{points}" {}/>"#, pen.attributes()));
            self.head(if is_last { leg.to } else { leg.from.lerp(leg.to, 0.58) }, direction, pen);
        }
        self.elements.push("</g>".into());
    }

    /// The angle at `corner` between two directions, as a wedge.
    pub fn angle(&mut self, corner: Vec2, [from, to]: [Vec2; 2], radius: f32, color: &'static str) {
        let turned = |i: u8| Vec2::from_angle(from.angle_to(to) * f32::from(i) / 24.0).rotate(from.normalize());
        let arc: Vec<Vec2> = (0..=24).map(|i| corner + radius * turned(i)).collect();
        self.fill(&[&arc[..], &[corner]].concat(), color, 0.16);
        self.line(&arc, Pen::thin(color));
    }

    /// A length, marked off between two ticks.
    pub fn span(&mut self, from: Vec2, to: Vec2, color: &'static str) {
        let tick = 7.0 * (to - from).normalize().perp();
        self.line(&[from + tick, from - tick, from, to, to + tick, to - tick], Pen::medium(color));
    }

    /// An eye from the side, with its pupil at `at`.
    pub fn eye(&mut self, at: Vec2, towards: Vec2, color: &str) {
        let degrees = (towards - at).to_angle().to_degrees();
        self.elements.push(format!(
            "<g transform=\"translate({:.2} {:.2}) rotate({degrees:.2})\" stroke=\"{color}\" stroke-width=\"2.5\">\
             <path d=\"M-38 0Q-20-6-6-16Q4 0-6 16Q-20 6-38 0M-6-16L0-22M-6 16L0 22\" fill=\"#fff\"/>\
             <ellipse cx=\"-6\" rx=\"3.5\" ry=\"7\" fill=\"{color}\"/></g>",
            at.x, at.y
        ));
    }

    /// In the text, `_` makes the next letter a subscript.
    fn write(&mut self, at: Vec2, anchor: Anchor, class: &str, color: &str, text: &str) {
        let mut parts = text.split('_');
        let mut content = escape(parts.next().unwrap_or_default());
        for part in parts {
            let (low, rest) = part.split_at(part.chars().next().map_or(0, char::len_utf8));
            let (low, rest) = (escape(low), escape(rest));
            content += &format!(r#"<tspan dy="7" font-size="70%">{low}</tspan><tspan dy="-7">{rest}</tspan>"#);
        }
        let anchor = ["start", "middle", "end"][anchor as usize];
        self.elements.push(format!(
            r#"<text class="{class}" x="{:.1}" y="{:.1}" text-anchor="{anchor}" fill="{color}">{content}</text>"#,
            at.x, at.y
        ));
    }

    pub fn text(&mut self, at: Vec2, anchor: Anchor, color: &str, text: &str) {
        self.write(at, anchor, "plain", color, text);
    }

    pub fn small(&mut self, at: Vec2, anchor: Anchor, color: &str, text: &str) {
        self.write(at, anchor, "small", color, text);
    }

    /// The name of a vector or a point.
    pub fn symbol(&mut self, at: Vec2, color: &str, text: &str) {
        self.write(at, Anchor::Middle, "symbol", color, text);
    }

    /// A key down the right-hand side: for each pen, a name and a line about it.
    pub fn key(&mut self, rows: &[(Pen, &str, &str)]) {
        for (row, &(pen, name, about)) in rows.iter().enumerate() {
            let at = vec2(580.0, 257.0 + 88.0 * (row as f32 - 0.5 * (rows.len() - 1) as f32));
            self.arrow(at, at + vec2(56.0, 0.0), pen);
            self.text(at + vec2(72.0, 0.0), Anchor::Start, INK, name);
            self.small(at + vec2(72.0, 28.0), Anchor::Start, GREY, about);
        }
    }
}
