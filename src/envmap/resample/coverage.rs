//! How much of each texel lies inside a quadrilateral, exactly.
//!
//! By Green's theorem this is a sum over the edges: each piece of an edge adds its height times the share of a texel
//! that lies to its right. A piece stores only how that share changes from one column to the next, and a running
//! sum along each row then gives every texel's total. Neighbours share edges, so nothing is counted twice or missed.

use glam::{IVec2, Vec2, Vec4, Vec4Swizzles, ivec2, vec4};

/// How a texel's light is spread over the picture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spread {
    /// Evenly over its own square.
    Square,
    /// As bilinear interpolation spreads it, fading to nothing at its neighbours' centres.
    Tent,
}

/// Room for the running sums, kept from one quadrilateral to the next.
#[derive(Default)]
pub struct Coverage {
    /// For each texel: the change in share, and in its moment about the top of the cells.
    steps: Vec<Vec2>,
    width: usize,
}

impl Coverage {
    /// Tells `each` of every texel that the quadrilateral touches, of the share of its light that is inside, and of
    /// the mean y of that light.
    #[inline]
    pub fn of(&mut self, corners: [Vec2; 4], spread: Spread, mut each: impl FnMut(IVec2, f32, f32)) {
        let [a, b, c, d] = corners;
        // A cell is a texel's square, or the square between four centres.
        let (offset, reach) = if spread == Spread::Tent { (0.5, 2) } else { (0.0, 1) };
        let first = floor(a.min(b).min(c.min(d)) - offset);
        let local = |point: Vec2| point - offset - first.as_vec2();
        let [a, b, c, d] = [local(a), local(b), local(c), local(d)];
        let size = a.max(b).max(c.max(d)).as_ivec2() + reach;
        self.width = size.x as usize + 1;
        self.steps.clear();
        self.steps.resize(self.width * size.y as usize, Vec2::ZERO);
        for (from, to) in [(a, b), (b, c), (c, d), (d, a)] {
            self.edge(from, to, spread);
        }
        let winding = (d - b).perp_dot(c - a).signum();
        for y in 0..size.y {
            let mut sum = Vec2::ZERO;
            for (x, step) in self.steps[y as usize * self.width..][..self.width - 1].iter().enumerate() {
                sum += winding * *step;
                // Less than this is rounding error.
                if sum.x > 5e-7 {
                    each(first + ivec2(x as i32, y), sum.x, first.y as f32 + offset + sum.y / sum.x);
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

    /// Integrates along a piece by Gauss's two-point rule, which is exact for the shares.
    #[inline]
    fn piece(&mut self, cell: IVec2, from: Vec2, to: Vec2, spread: Spread) {
        let (middle, run) = (0.5 * (from + to), to - from);
        let (p, q) = (middle - 0.288_675_13 * run, middle + 0.288_675_13 * run);
        // Each vector holds the first point twice, then the second: once for the share and once for its moment.
        let x = vec4(p.x, p.x, q.x, q.x) - cell.x as f32;
        let y = vec4(p.y, p.y, q.y, q.y) - cell.y as f32;
        let height = 0.5 * run.y * vec4(1.0, p.y, 1.0, q.y);
        let first = cell.y as usize * self.width + cell.x as usize;
        if spread == Spread::Square {
            self.add(first, [1.0 - x, x], height);
        } else {
            // A tent's share changes over three columns, and the piece lies under two rows of tents.
            let changes = [0.5 * (1.0 - x) * (1.0 - x), 0.5 + x - x * x, 0.5 * x * x];
            self.add(first, changes, height * (1.0 - y));
            self.add(first + self.width, changes, height * y);
        }
    }

    #[inline(always)]
    fn add<const N: usize>(&mut self, first: usize, changes: [Vec4; N], height: Vec4) {
        for (step, change) in self.steps[first..first + N].iter_mut().zip(changes) {
            let both = change * height;
            *step += both.xy() + both.zw();
        }
    }
}

/// Rounds down without a call to the maths library.
#[inline]
pub fn floor(point: Vec2) -> IVec2 {
    let whole = point.as_ivec2();
    whole - ivec2(i32::from(whole.x as f32 > point.x), i32::from(whole.y as f32 > point.y))
}
