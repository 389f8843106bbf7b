//! How much of each texel lies inside a quadrilateral, exactly.
//!
//! By Green's theorem this is a sum over the edges: each piece of an edge adds its height times the share of a texel
//! that lies to its right. A piece stores only how that share changes from one column to the next, and a running
//! sum along each row then gives every texel's total. Neighbours share edges, so nothing is counted twice or missed.

use glam::{IVec2, Vec2, Vec3, ivec2, vec3};

/// How a texel's light is spread over the picture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spread {
    /// Evenly over its own square.
    Square,
    /// As bilinear interpolation spreads it, fading to nothing at its neighbours' centres.
    Tent,
}

impl Spread {
    /// The centroid of the light, of the texel at `centre`, that lies between `low` and `high`.
    #[inline]
    pub fn centroid(self, centre: Vec2, low: Vec2, high: Vec2) -> Vec2 {
        let reach = Vec2::splat(if self == Self::Tent { 1.0 } else { 0.5 });
        let (a, b) = ((low - centre).max(-reach), (high - centre).min(reach));
        if self == Self::Square {
            return centre + 0.5 * (a + b);
        }
        // The integrals of 1 − |t|, and of t times it.
        let (mass, moment) = (|t: Vec2| t - 0.5 * t * t.abs(), |t: Vec2| t * t * (0.5 - t.abs() / 3.0));
        centre + ((moment(b) - moment(a)) / (mass(b) - mass(a)).max(Vec2::splat(1e-9))).max(a).min(b)
    }
}

/// Room for the running sums, kept from one quadrilateral to the next.
#[derive(Default)]
pub struct Coverage {
    steps: Vec<f32>,
    width: usize,
}

impl Coverage {
    /// Tells `each` of every texel that the quadrilateral touches, and of the share of it that is inside.
    #[inline]
    pub fn of(&mut self, corners: [Vec2; 4], spread: Spread, mut each: impl FnMut(IVec2, f32)) {
        let [a, b, c, d] = corners;
        // A cell is a texel's square, or the square between four centres.
        let (offset, reach) = if spread == Spread::Tent { (0.5, 2) } else { (0.0, 1) };
        let first = floor(a.min(b).min(c.min(d)) - offset);
        let local = |point: Vec2| point - offset - first.as_vec2();
        let [a, b, c, d] = [local(a), local(b), local(c), local(d)];
        let size = a.max(b).max(c.max(d)).as_ivec2() + reach;
        self.width = size.x as usize + 1;
        self.steps.clear();
        self.steps.resize(self.width * size.y as usize, 0.0);
        for (from, to) in [(a, b), (b, c), (c, d), (d, a)] {
            self.edge(from, to, spread);
        }
        let winding = (d - b).perp_dot(c - a).signum();
        for y in 0..size.y {
            let mut share = 0.0;
            for (x, step) in self.steps[y as usize * self.width..][..self.width - 1].iter().enumerate() {
                share += winding * step;
                // Less than this is rounding error.
                if share > 5e-7 {
                    each(first + ivec2(x as i32, y), share);
                }
            }
        }
    }

    /// Cuts an edge wherever it leaves a cell.
    #[inline]
    fn edge(&mut self, from: Vec2, to: Vec2, spread: Spread) {
        let (mut cell, last, run) = (from.as_ivec2(), to.as_ivec2(), to - from);
        let mut start = from;
        while cell != last {
            let step = (last - cell).signum();
            let wall = (cell + step.max(IVec2::ZERO)).as_vec2();
            let time = (wall - from) / run;
            let sideways = step.y == 0 || (step.x != 0 && time.x < time.y);
            let end = if sideways {
                Vec2::new(wall.x, from.y + time.x * run.y)
            } else {
                Vec2::new(from.x + time.y * run.x, wall.y)
            };
            self.piece(cell, start, end, spread);
            cell += if sideways { ivec2(step.x, 0) } else { ivec2(0, step.y) };
            start = end;
        }
        self.piece(cell, start, to, spread);
    }

    #[inline]
    fn piece(&mut self, cell: IVec2, from: Vec2, to: Vec2, spread: Spread) {
        let (Vec2 { x, y }, run) = (0.5 * (from + to) - cell.as_vec2(), to - from);
        let index = cell.y as usize * self.width + cell.x as usize;
        if spread == Spread::Square {
            self.steps[index] += run.y * (1.0 - x);
            self.steps[index + 1] += run.y * x;
            return;
        }
        // For tents the changes are three parabolas in x, shared between two rows as 1 − y and y.
        // These are their means along the piece.
        let middle = vec3(0.5 * (1.0 - x) * (1.0 - x), 0.5 + x - x * x, 0.5 * x * x);
        let both_rows = middle + vec3(1.0, -2.0, 1.0) * (run.x * run.x / 24.0);
        let lower_row = both_rows * y + vec3(x - 1.0, 1.0 - 2.0 * x, x) * (run.x * run.y / 12.0);
        self.add(index, run.y * (both_rows - lower_row));
        self.add(index + self.width, run.y * lower_row);
    }

    #[inline]
    fn add(&mut self, index: usize, changes: Vec3) {
        let steps = &mut self.steps[index..index + 3];
        (Vec3::from_slice(steps) + changes).write_to_slice(steps);
    }
}

/// Rounds down without a call to the maths library.
#[inline]
pub fn floor(point: Vec2) -> IVec2 {
    let whole = point.as_ivec2();
    whole - ivec2(i32::from(whole.x as f32 > point.x), i32::from(whole.y as f32 > point.y))
}
