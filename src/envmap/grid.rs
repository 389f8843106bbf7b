//! The texels of any map, as one or more charts: rectangles over which direction varies without a break.
//! A cube has six, a dual paraboloid two, and the others one. Points are in texels from a chart's first pixel.

use std::f32::consts::PI;

use glam::{BVec2, IVec2, Vec2, Vec3, ivec2, vec2};

use super::projection::{paraboloid_direction, paraboloid_point};
use super::rate::paraboloid_solid_angle;
use super::{Cube, EnvMap, Face, Projection};
use crate::{Picture, Size};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grid {
    /// None for a cube.
    pub projection: Option<Projection>,
    /// The size of each picture.
    picture: Size,
    /// The size of each chart.
    pub size: IVec2,
}

/// A texel of a chart, or one beyond its edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Texel {
    pub chart: usize,
    pub at: IVec2,
}

impl Texel {
    #[inline]
    pub fn centre(self) -> Vec2 {
        self.at.as_vec2() + 0.5
    }
}

/// A rectangle of a chart's texels.
#[derive(Debug, Clone, Copy)]
pub struct Tile {
    pub chart: usize,
    pub first: IVec2,
    pub size: IVec2,
}

impl Tile {
    /// Its texels, row by row.
    pub fn texels(self) -> impl Iterator<Item = Texel> {
        let mut next = IVec2::ZERO;
        (0..self.size.x as usize * self.size.y as usize).map(move |_| {
            let at = self.first + next;
            next = if next.x + 1 < self.size.x { next + IVec2::X } else { ivec2(0, next.y + 1) };
            Texel { chart: self.chart, at }
        })
    }

    /// Cuts it into tiles of at most `size`.
    pub fn cut(self, size: IVec2) -> impl Iterator<Item = Self> {
        let counts = Self { first: IVec2::ZERO, size: (self.size + size - 1) / size, ..self };
        let tile = move |at| Self { first: self.first + at, size: size.min(self.size - at), ..self };
        counts.texels().map(move |count| tile(count.at * size))
    }
}

impl Grid {
    pub fn cube(side: u32) -> Self {
        Self { projection: None, picture: Size::square(side), size: IVec2::splat(side as i32) }
    }

    #[inline]
    pub fn flat(projection: Projection, picture: Size) -> Self {
        let width = if projection == Projection::Paraboloid { (picture.width / 2).max(1) } else { picture.width };
        Self { projection: Some(projection), picture, size: ivec2(width as i32, picture.height as i32) }
    }

    pub fn charts(&self) -> usize {
        match self.projection {
            None => 6,
            Some(Projection::Paraboloid) => 2,
            Some(_) => 1,
        }
    }

    /// Every chart, cut into tiles of at most `side` texels each way.
    pub fn tiles(self, side: i32) -> impl Iterator<Item = Tile> {
        let whole = move |chart| Tile { chart, first: IVec2::ZERO, size: self.size };
        (0..self.charts()).flat_map(move |chart| whole(chart).cut(IVec2::splat(side)))
    }

    pub fn texel_count(&self) -> usize {
        self.charts() * self.size.x as usize * self.size.y as usize
    }

    /// The width of an average texel, in radians.
    pub fn texel_angle(&self) -> f32 {
        let used = if self.has_discs() { PI / 4.0 } else { 1.0 };
        (4.0 * PI / (used * self.texel_count() as f32)).sqrt()
    }

    #[inline]
    pub fn has_discs(&self) -> bool {
        !matches!(self.projection, None | Some(Projection::Latlong))
    }

    /// Whether the map is one disc, all of whose rim is −z.
    pub fn has_singular_rim(&self) -> bool {
        matches!(self.projection, Some(Projection::Sphere | Projection::Angular))
    }

    /// The unit vector at a point of a chart.
    #[inline]
    pub fn direction(&self, chart: usize, point: Vec2) -> Vec3 {
        match self.projection {
            None => Face::ALL[chart].direction(point / self.size.as_vec2()).normalize(),
            Some(Projection::Paraboloid) => paraboloid_direction(facing(chart), 2.0 * self.st(point) - 1.0),
            Some(projection) => projection.direction(self.st(point)),
        }
    }

    /// The chart that holds the unit vector `r`.
    #[inline]
    pub fn chart(&self, r: Vec3) -> usize {
        match self.projection {
            None => Face::of(r) as usize,
            Some(Projection::Paraboloid) => usize::from(r.z < 0.0),
            Some(_) => 0,
        }
    }

    /// The inverse of [`Self::direction`]. It carries on beyond the chart's edge.
    #[inline]
    pub fn point(&self, chart: usize, r: Vec3) -> Vec2 {
        let st = match self.projection {
            None => return Face::ALL[chart].coord(r) * self.size.as_vec2(),
            Some(Projection::Paraboloid) => 0.5 * paraboloid_point(facing(chart), r) + 0.5,
            Some(projection) => projection.coord(r),
        };
        vec2(st.x, 1.0 - st.y) * self.size.as_vec2()
    }

    /// The solid angle of a texel centred on `point`, in any chart.
    #[inline]
    pub fn solid_angle(&self, point: Vec2) -> f32 {
        let (st, area) = (point / self.size.as_vec2(), self.size.x as f32 * self.size.y as f32);
        match self.projection {
            None => Face::solid_angle(st) / area,
            Some(Projection::Paraboloid) => 4.0 * paraboloid_solid_angle(2.0 * st - 1.0) / area,
            Some(projection) => projection.solid_angle(st) / area,
        }
    }

    /// How far `point` lies outside the part of its chart that holds the map, in texels. Negative inside.
    #[inline]
    pub fn overhang(&self, point: Vec2) -> f32 {
        let half = 0.5 * self.size.as_vec2();
        match self.projection {
            None => ((point - half).abs() - half).max_element(),
            Some(Projection::Latlong) => f32::NEG_INFINITY,
            Some(_) => (((point - half) / half).length() - 1.0) * half.y,
        }
    }

    /// Whether a texel belongs to the map proper: padding has its centre outside the disc.
    #[inline]
    pub fn covers(&self, texel: Texel) -> bool {
        self.overhang(texel.centre()) <= 0.0
    }

    /// Whether a texel is inside a chart that has no padding.
    #[inline(always)]
    pub fn is_plainly_inside(&self, Texel { at, .. }: Texel) -> bool {
        (at.x as u32) < self.size.x as u32 && (at.y as u32) < self.size.y as u32 && !self.has_discs()
    }

    /// The texel of a flat map that stands in for one in the padding or beyond the picture.
    #[inline(always)]
    pub fn stand_in(&self, texel: Texel) -> Texel {
        if self.is_plainly_inside(texel) {
            texel
        } else if !self.has_discs() {
            self.within_panorama(texel.at)
        } else if self.covers(texel) {
            texel
        } else {
            self.within_rim(texel)
        }
    }

    /// A panorama repeats from side to side. Over a pole lies the same row, half a turn round.
    fn within_panorama(&self, at: IVec2) -> Texel {
        let (width, row) = (self.size.x, at.y.clamp(0, self.size.y - 1));
        let turn = if row == at.y { 0 } else { width / 2 };
        Texel { chart: 0, at: ivec2((at.x % width + turn).rem_euclid(width), row) }
    }

    /// The covered texel nearest to the direction that this one would show.
    fn within_rim(&self, texel: Texel) -> Texel {
        // Work in one quadrant, so that mirror images get mirrored answers.
        let half = 0.5 * self.size.as_vec2();
        let p = (texel.centre() - half) / half;
        let (chart, folded, flip) = if self.projection == Some(Projection::Paraboloid) {
            // A paraboloid's continuation is the other disc, turned inside out and seen from behind.
            (1 - texel.chart, p.abs() / p.length_squared(), BVec2::new(p.x > 0.0, p.y < 0.0))
        } else {
            (texel.chart, p.abs() / p.length(), p.cmplt(Vec2::ZERO))
        };
        let point = half + folded * half;
        let around =
            [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|back| Texel { chart, at: point.as_ivec2() - back });
        let distance = |texel: &Texel| texel.centre().distance_squared(point);
        let nearest =
            around.into_iter().filter(|&texel| self.covers(texel)).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let at = nearest.map_or(self.size / 2, |texel| texel.at);
        Texel { chart, at: IVec2::select(flip, self.size - 1 - at, at) }
    }

    /// The texels of padding close to the rim that this one stands in for.
    pub fn padding_of(self, texel: Texel) -> impl Iterator<Item = Texel> {
        let (chart, at) = match self.projection {
            Some(Projection::Paraboloid) => (1 - texel.chart, texel.at.with_x(self.size.x - 1 - texel.at.x)),
            _ => (texel.chart, texel.at),
        };
        let around = Tile { chart, first: at - 2, size: IVec2::splat(5) };
        around.texels().filter(move |&other| other != texel && self.stand_in(other) == texel)
    }

    /// Which of the map's pictures holds a chart.
    #[inline]
    pub fn picture_of(&self, chart: usize) -> usize {
        if self.projection.is_none() { chart } else { 0 }
    }

    /// Where a texel is among its picture's pixels.
    #[inline]
    pub fn index(&self, texel: Texel) -> usize {
        let (width, right_disc) = (self.picture.width as usize, self.projection.is_some() && texel.chart == 1);
        texel.at.y as usize * width + texel.at.x as usize + if right_disc { width - self.size.x as usize } else { 0 }
    }

    /// A black map with this grid.
    pub fn blank(&self) -> EnvMap {
        let picture = || Picture::new(self.picture, bytemuck::zeroed_vec(self.picture.area()));
        match self.projection {
            None => Cube { faces: std::array::from_fn(|_| picture()) }.into(),
            Some(projection) => EnvMap::flat(projection, picture()),
        }
    }

    #[inline]
    fn st(&self, point: Vec2) -> Vec2 {
        vec2(point.x, self.size.y as f32 - point.y) / self.size.as_vec2()
    }
}

/// The sign of z at the centre of a disc.
#[inline]
pub fn facing(chart: usize) -> f32 {
    if chart == 0 { 1.0 } else { -1.0 }
}
