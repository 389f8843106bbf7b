//! The footprint of a new texel on the source: which texels it covers, and by how much solid angle.
//!
//! The texel's corners, carried into the source, make a quadrilateral. Where the true outline is bent (near a pole or
//! a rim) or crosses from one chart to another, the texel is quartered until its patches are straight.

use std::f32::consts::TAU;

use glam::{IVec2, Vec2, Vec3, ivec2, vec2};

use super::coverage::{Coverage, Spread, floor};
use crate::envmap::Projection;
use crate::envmap::grid::{Grid, Texel};

/// How far from a parallelogram a patch may be, in source texels. Its edges stray by about an eighth as much.
const BEND: f32 = 0.03;
/// How far a patch may hang over the edge of its chart, in source texels.
const OVERHANG: f32 = 1.0 / 16.0;
/// The longest diagonal of a patch, in radians.
const LARGEST: f32 = 0.08;
/// The smallest patch, as a share of the smaller map's texel.
const SMALLEST: f32 = 1.0 / 24.0;

/// A direction, and where the source keeps it.
#[derive(Clone, Copy)]
pub struct Spot {
    r: Vec3,
    pub chart: usize,
    pub point: Vec2,
}

/// A square part of a new texel. Its corners go round from `first`, along x to begin with.
#[derive(Clone, Copy)]
pub struct Patch {
    pub chart: usize,
    pub first: Vec2,
    pub side: f32,
    pub corners: [Spot; 4],
}

pub struct Footprints {
    source: Grid,
    target: Grid,
    spread: Spread,
    bend: f32,
    smallest_side: f32,
    coverage: Coverage,
    weights: Vec<(Texel, f32)>,
}

impl Footprints {
    pub fn new(source: Grid, target: Grid) -> Self {
        let scale = source.texel_angle() / target.texel_angle();
        // Near a singular rim the source's texels are so long that any new map enlarges them.
        let spread = if scale > 1.3 || source.has_singular_rim() { Spread::Tent } else { Spread::Square };
        let smallest_side = SMALLEST * scale.min(1.0);
        // A wide panorama can take more, since a patch sweeps less of a turn round its pole. So must any vast map,
        // where rounding alone looks like a bend.
        let per_column = if source.projection == Some(Projection::Latlong) { 2e-4 } else { 1e-6 };
        let bend = (per_column * source.size.x as f32).clamp(BEND, 7.0 * BEND);
        Self { source, target, spread, bend, smallest_side, coverage: Coverage::default(), weights: Vec::new() }
    }

    /// Carries a point of the new map into the source.
    #[inline]
    pub fn spot(&self, chart: usize, point: Vec2) -> Spot {
        let r = self.target.direction(chart, point);
        let chart = self.source.chart(r);
        Spot { r, chart, point: self.source.point(chart, r) }
    }

    /// Gives `each` the solid angle of every straight part of `patch`, and the relative weights of the texels under it.
    pub fn trace(&mut self, patch: &Patch, each: &mut impl FnMut(f32, &[(Texel, f32)])) {
        let middle = patch.first + 0.5 * patch.side;
        // Only what lies inside the new map's disc counts. A patch reaches 0.71 sides from its middle.
        let overhang = if self.target.has_discs() { self.target.overhang(middle) } else { f32::NEG_INFINITY };
        if overhang > 0.71 * patch.side {
            return;
        }
        let centre = self.spot(patch.chart, middle);
        let [a, b, c, d] = &patch.corners;
        let diagonal = a.r.distance_squared(c.r).max(b.r.distance_squared(d.r)).sqrt();
        let quad = [self.beside(&centre, a), self.beside(&centre, b), self.beside(&centre, c), self.beside(&centre, d)];
        let crooked = overhang > -0.71 * patch.side || !self.is_straight(quad, centre.point);
        let smallest_side = self.smallest_side / if self.nears_singularity(centre.r, diagonal) { 32.0 } else { 1.0 };
        if patch.side > smallest_side && (diagonal > LARGEST || crooked) {
            for quarter in self.quarters(patch, centre) {
                self.trace(&quarter, each);
            }
        } else if overhang <= 0.0 {
            let solid_angle = self.target.solid_angle(middle) * patch.side * patch.side;
            self.weigh(quad, &centre, solid_angle);
            each(solid_angle, &self.weights);
        }
    }

    /// Whether a patch is next to a direction at which a whole row or rim of the source's texels meet as thin wedges.
    /// Few patches are, so they can be smaller; unless the new map's own rim lies there.
    #[inline]
    fn nears_singularity(&self, r: Vec3, diagonal: f32) -> bool {
        let point = match self.source.projection {
            Some(Projection::Latlong) => Vec3::Y * r.y.signum(),
            _ if self.source.has_singular_rim() && !self.target.has_singular_rim() => Vec3::NEG_Z,
            _ => return false,
        };
        r.distance_squared(point) < (6.0 * diagonal).powi(2)
    }

    /// Where `corner` is in the chart of `centre`, and on its side of a panorama's seam.
    #[inline]
    fn beside(&self, centre: &Spot, corner: &Spot) -> Vec2 {
        let (width, gap) = (self.source.size.x as f32, centre.point.x - corner.point.x);
        if corner.chart != centre.chart {
            self.source.point(centre.chart, corner.r)
        } else if self.source.projection == Some(Projection::Latlong) && gap.abs() > 0.5 * width {
            corner.point + vec2(width.copysign(gap), 0.0)
        } else {
            corner.point
        }
    }

    #[inline]
    fn is_straight(&self, quad: [Vec2; 4], centre: Vec2) -> bool {
        let [a, b, c, d] = quad.map(|corner| corner - centre);
        let bend = (a + c - b - d).abs().max(0.5 * (a + b + c + d).abs());
        // Neither test sees a saddle, which is how longitude bends along the diagonals through a pole.
        // There the bend, in radians, is twice the square of the longitude that a side sweeps.
        let sweep = if self.source.projection == Some(Projection::Latlong) {
            (a - b).x.abs().max((b - c).x.abs())
        } else {
            0.0
        };
        let bend = bend.max(vec2(2.0 * sweep * sweep * TAU / self.source.size.x as f32, 0.0));
        // A crack beside a patch is no longer than the patch.
        let length = (a - c).abs().max((b - d).abs()).min(Vec2::ONE);
        (bend.x * length.y).max(bend.y * length.x) <= self.bend
            && quad.iter().all(|&corner| self.source.overhang(corner) <= OVERHANG)
    }

    fn quarters(&self, patch: &Patch, centre: Spot) -> [Patch; 4] {
        let ([a, b, c, d], side) = (patch.corners, 0.5 * patch.side);
        let point = |x, y| patch.first + side * vec2(x, y);
        let spot = |x, y| self.spot(patch.chart, point(x, y));
        let (ab, bc, cd, da) = (spot(1.0, 0.0), spot(2.0, 1.0), spot(1.0, 2.0), spot(0.0, 1.0));
        let quarter = |x, y, corners| Patch { chart: patch.chart, first: point(x, y), side, corners };
        [
            quarter(0.0, 0.0, [a, ab, centre, da]),
            quarter(1.0, 0.0, [ab, b, bc, centre]),
            quarter(1.0, 1.0, [centre, bc, c, cd]),
            quarter(0.0, 1.0, [da, centre, cd, d]),
        ]
    }

    /// Finds the weights of a straight patch, or of one too small to quarter.
    #[inline]
    fn weigh(&mut self, quad: [Vec2; 4], centre: &Spot, solid_angle: f32) {
        let (Self { source, spread, coverage, weights, .. }, [a, b, c, d]) = (self, quad);
        let (low, high) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
        let speck = *spread == Spread::Tent && (high - low).max_element() < 0.125;
        // The corners of a patch that holds a singular point land all round the rim, and enclose far too much.
        let density = source.solid_angle(centre.point);
        let enclosed = 0.5 * (c - a).perp_dot(d - b).abs() * density;
        let sound = enclosed < 8.0 * solid_angle && (high - low).max_element() <= source.size.max_element() as f32;
        // Over one patch, the solid angle of the source's texels is as good as linear.
        let (size, pull) = (source.size.as_vec2(), if *spread == Spread::Tent { 0.25 } else { 0.0 });
        let step = Vec2::splat(0.25).copysign(0.5 * size - centre.point);
        let change = |step: Vec2| source.solid_angle(centre.point + step) - density;
        let slope = vec2(change(step.with_y(0.0)), change(step.with_x(0.0))) / step;
        let weighed = |at: IVec2, share: f32, y: f32| {
            let texel = Texel { chart: centre.chart, at };
            let light = texel.centre().with_y(y).max(low).min(high);
            // Interpolation lets light drift towards a pole. Moving a quarter of the way to the texel's own centre
            // cancels that exactly.
            let point = light.lerp(texel.centre().min(size - 0.5).max(Vec2::splat(0.5)), pull);
            (texel, share * (density + slope.dot(point - centre.point)).max(1e-20))
        };
        weights.clear();
        if sound && !speck {
            coverage.of(quad, *spread, |at, share, y| weights.push(weighed(at, share, y)));
        }
        if weights.is_empty() {
            // A bilinear lookup at its centre will do.
            let first = floor(centre.point - 0.5);
            let far = centre.point - 0.5 - first.as_vec2();
            for (x, across) in [(0, 1.0 - far.x), (1, far.x)] {
                for (y, down) in [(0, 1.0 - far.y), (1, far.y)] {
                    weights.push(weighed(first + ivec2(x, y), across * down, centre.point.y));
                }
            }
        }
    }
}
