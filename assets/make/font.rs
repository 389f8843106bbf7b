//! A stroke font of lines and arcs.

use glam::Vec2;

use crate::draw::segment;

/// A glyph's width and strokes, for capitals 10 high. Strokes are parted by `;`. Each joins points `x,y` and arcs
/// `x,y,rx,ry,from,to`, with angles in degrees.
fn glyph(letter: char) -> (f32, &'static str) {
    match letter {
        'A' => (8.0, "0,0 4,10 8,0; 1.3,3 6.7,3"),
        'B' => (6.3, "0,5.3 3.3,7.65,2.4,2.35,-90,90 0,10 0,0 3.6,2.65,2.7,2.65,-90,90 0,5.3"),
        'C' => (8.0, "4.7,5,4.7,5,46,314"),
        'D' => (7.5, "0,0 2.8,5,4.7,5,-90,90 0,10 0,0"),
        'E' => (5.6, "5.6,10 0,10 0,0 5.6,0; 0,5.2 4.8,5.2"),
        'H' => (7.0, "0,0 0,10; 7,0 7,10; 0,5.2 7,5.2"),
        'I' => (0.0, "0,0 0,10"),
        'K' => (6.5, "0,0 0,10; 6,10 0,4; 2,6 6.5,0"),
        'L' => (5.4, "0,10 0,0 5.4,0"),
        'M' => (9.0, "0,0 0,10 4.5,2.5 9,10 9,0"),
        'N' => (7.2, "0,0 0,10 7.2,0 7.2,10"),
        'O' => (9.2, "4.6,5,4.6,5,0,360"),
        'P' => (6.0, "0,0 0,10 3.2,7.2,2.8,2.8,90,-90 0,4.4"),
        'R' => (6.4, "0,0 0,10 3.2,7.3,2.8,2.7,90,-90 0,4.6; 3.2,4.6 6.4,0"),
        'S' => (6.2, "3.1,7.55,2.8,2.45,25,260 3.1,2.6,3.1,2.6,80,-155"),
        'T' => (7.0, "0,10 7,10; 3.5,10 3.5,0"),
        'U' => (7.0, "0,10 3.5,3.5,3.5,3.5,180,360 7,10"),
        'X' => (7.4, "0,0 7.4,10; 0,10 7.4,0"),
        'Y' => (7.6, "0,10 3.8,4.6 7.6,10; 3.8,4.6 3.8,0"),
        'Z' => (7.0, "0.3,10 7,10 0,0 7,0"),
        's' => (4.6, "2.3,5.3,2.1,1.7,25,260 2.3,1.8,2.3,1.8,80,-155"),
        't' => (4.2, "1.5,9.5 3.2,1.7,1.7,1.7,180,305; 0,7 4,7"),
        '0' => (6.0, "3,5,3,5,0,360"),
        '1' => (3.0, "0,8 2.6,10 2.6,0"),
        '2' => (6.0, "3,7.2,2.8,2.8,165,-40 0,0 6,0"),
        '3' => (6.0, "2.9,7.65,2.6,2.35,155,-90 3,2.65,3,2.65,90,-160"),
        '4' => (6.6, "5,0 5,10 0,2.8 6.6,2.8"),
        '5' => (6.0, "5.4,10 1.2,10 2.8,3.2,3.2,3.2,132,-150"),
        '6' => (6.0, "4.2,10 3,3,3,3,148,510"),
        '7' => (6.0, "0,10 6,10 2,0"),
        '8' => (6.0, "3,7.7,2.5,2.3,0,360; 3,2.7,3,2.7,0,360"),
        '9' => (6.0, "1.8,0 3,7,3,3,-32,330"),
        '+' => (6.4, "0,5 6.4,5; 3.2,1.8 3.2,8.2"),
        '-' => (6.4, "0,5 6.4,5"),
        ',' => (0.8, "0.8,0.6 0,-1.6"),
        ' ' => (2.0, ""),
        _ => panic!("the font has no `{letter}`"),
    }
}

fn points(item: &str) -> Vec<Vec2> {
    let numbers: Vec<f32> = item.split(',').map(|number| number.parse().expect("glyphs hold numbers")).collect();
    let at = Vec2::from_slice(&numbers);
    let [_, _, rx, ry, from, to] = numbers[..] else { return vec![at] };
    let on_arc = |step| Vec2::from_angle((from + (to - from) * step as f32 / 32.0).to_radians());
    (0..=32).map(|step| at + Vec2::new(rx, ry) * on_arc(step)).collect()
}

/// A line of text, centred on the origin, with y up.
pub struct Text {
    lines: Vec<[Vec2; 2]>,
    half: Vec2,
}

impl Text {
    /// Capitals `height` high, with `gap` times that between them.
    pub fn new(text: &str, height: f32, gap: f32) -> Self {
        let (mut lines, mut pen) = (Vec::new(), Vec2::ZERO);
        for (width, strokes) in text.chars().map(glyph) {
            for stroke in strokes.split(';') {
                let path: Vec<Vec2> = stroke.split_whitespace().flat_map(points).collect();
                lines.extend(path.windows(2).map(|pair| [pair[0] + pen, pair[1] + pen]));
            }
            pen.x += width + 10.0 * gap;
        }
        let (middle, scale) = (Vec2::new(0.5 * pen.x - 5.0 * gap, 5.0), height / 10.0);
        Self { lines: lines.iter().map(|line| line.map(|p| scale * (p - middle))).collect(), half: scale * middle }
    }

    pub fn lines(&self) -> &[[Vec2; 2]] {
        &self.lines
    }

    /// The distance to the nearest stroke. It is infinite well away from the text.
    pub fn distance(&self, p: Vec2) -> f32 {
        if (p.abs() - self.half).max_element() > self.half.y {
            return f32::INFINITY;
        }
        let near = self.lines.iter().filter(|[a, _]| (a.x - p.x).abs() < 3.0 * self.half.y);
        near.map(|&[a, b]| segment(p, a, b)).fold(f32::INFINITY, f32::min)
    }
}
