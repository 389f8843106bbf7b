//! The mirrorings and quarter turns about y that carry a grid's texels onto one another.
//! A panorama and a cube share sixteen, so the weights found for one texel serve fifteen more.

use glam::{IVec2, Mat3, Vec3, ivec2, vec3};

use crate::envmap::grid::{Grid, Texel, facing};
use crate::envmap::{Face, Projection};

pub const MOST: usize = 16;

/// What one symmetry does to one chart.
#[derive(Debug, Clone, Copy)]
pub struct Motion {
    pub chart: usize,
    origin: IVec2,
    across: IVec2,
    down: IVec2,
    /// The width of a panorama, else 0.
    period: i32,
}

impl Motion {
    #[inline]
    pub fn apply(&self, at: IVec2) -> Texel {
        let mut at = self.origin + at.x * self.across + at.y * self.down;
        if at.x >= self.period {
            at.x -= self.period;
        }
        Texel { chart: self.chart, at }
    }
}

/// The symmetries that two grids share: for each grid, and each of its charts, a motion for each symmetry.
pub fn shared(grids: [Grid; 2]) -> [Vec<Vec<Motion>>; 2] {
    let symmetries = (0..MOST).map(|bits| {
        let sign = |bit: usize| if bits & bit == 0 { 1.0 } else { -1.0 };
        let (x, z) = if bits & 8 == 0 { (Vec3::X, Vec3::Z) } else { (Vec3::Z, Vec3::X) };
        Mat3::from_cols(sign(1) * x, sign(2) * Vec3::Y, sign(4) * z)
    });
    let shared: Vec<_> = symmetries.filter(|&m| grids.iter().all(|grid| motion(grid, 0, m).is_some())).collect();
    let of_chart = |grid: &Grid, chart| shared.iter().filter_map(|&m| motion(grid, chart, m)).collect();
    grids.map(|grid| (0..grid.charts()).map(|chart| of_chart(&grid, chart)).collect())
}

fn motion(grid: &Grid, chart: usize, m: Mat3) -> Option<Motion> {
    let last = grid.size - 1;
    let about_centre = |chart, across: IVec2, down: IVec2| Motion {
        chart,
        origin: (last - last.x * across - last.y * down) / 2,
        across,
        down,
        period: 0,
    };
    if grid.projection == Some(Projection::Latlong) {
        let quarters = [Vec3::NEG_Z, Vec3::X, Vec3::Z, Vec3::NEG_X].iter().position(|&to| to == -m.z_axis)? as i32;
        let (shift, up) = (quarters * grid.size.x, m.y_axis.y as i32);
        let motion = about_centre(0, ivec2(m.determinant() as i32 * up, 0), ivec2(0, up));
        let origin = motion.origin + ivec2(shift / 4, 0);
        return (shift % 4 == 0).then_some(Motion { origin, period: grid.size.x, ..motion });
    }
    // The direction at a chart's centre, and those in which its columns and its rows count up.
    let axes = |chart: usize| match (grid.projection, Face::ALL[chart]) {
        (None, face) => [face.axis(), face.s_axis(), face.t_axis()],
        _ => [vec3(0.0, 0.0, facing(chart)), vec3(facing(chart), 0.0, 0.0), Vec3::NEG_Y],
    };
    let [centre, across, down] = axes(chart).map(|axis| m * axis);
    let to = (0..grid.charts()).find(|&to| axes(to)[0] == centre)?;
    let step = |axis: Vec3| ivec2(axis.dot(axes(to)[1]) as i32, axis.dot(axes(to)[2]) as i32);
    Some(about_centre(to, step(across), step(down)))
}
