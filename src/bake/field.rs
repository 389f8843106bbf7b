//! A height map as a surface: bilinear between the centres of its texels, just as GL looks it up.

use glam::{Vec2, vec2};
use rayon::prelude::*;

use crate::{Picture, Size};

/// What lies past the map's edges.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edges {
    Repeat,
    Clamp,
}

impl Edges {
    /// Which of `count` texels stands at `i`.
    #[inline]
    pub fn place(self, i: i32, count: u32) -> usize {
        match self {
            _ if (i as u32) < count => i as usize,
            Self::Repeat => i.rem_euclid(count as i32) as usize,
            Self::Clamp => i.clamp(0, count as i32 - 1) as usize,
        }
    }
}

#[derive(Clone)]
pub struct HeightField {
    pub size: Size,
    /// From 0 to 1, the bottom row first.
    pub heights: Vec<f32>,
    pub edges: Edges,
}

impl HeightField {
    /// The heights are the picture's red.
    pub fn new(picture: &Picture, edges: Edges) -> Self {
        let rows = picture.pixels.rchunks(picture.size().width as usize);
        Self { size: picture.size(), heights: rows.flatten().map(|pixel| pixel.x.clamp(0.0, 1.0)).collect(), edges }
    }

    pub fn upside_down(&self) -> Self {
        Self { heights: self.heights.iter().map(|height| 1.0 - height).collect(), ..*self }
    }

    pub fn picture(&self) -> Picture {
        super::sheet(self.size, 1, 1, |_, texel| self.heights[texel])
    }

    #[inline]
    pub fn index(&self, x: i32, y: i32) -> usize {
        self.edges.place(y, self.size.height) * self.size.width as usize + self.edges.place(x, self.size.width)
    }

    #[inline]
    pub fn texel(&self, x: i32, y: i32) -> f32 {
        self.heights[self.index(x, y)]
    }

    pub fn height(&self, uv: Vec2) -> f32 {
        self.blend(uv, |x, y| self.texel(x, y))
    }

    /// (∂h/∂u, ∂h/∂v), smooth from texel to texel.
    pub fn slope(&self, uv: Vec2) -> Vec2 {
        self.blend(uv, |x, y| self.texel_slope(x, y))
    }

    /// By central differences, or one-sided ones at an edge that does not repeat.
    pub fn texel_slope(&self, x: i32, y: i32) -> Vec2 {
        let apart = |i: i32, count: u32| match self.edges {
            Edges::Clamp if i <= 0 || i >= count as i32 - 1 => 1.0,
            _ => 2.0,
        };
        let rise = vec2(self.texel(x + 1, y) - self.texel(x - 1, y), self.texel(x, y + 1) - self.texel(x, y - 1));
        rise * self.size.as_vec2() / vec2(apart(x, self.size.width), apart(y, self.size.height))
    }

    /// One value for each texel, made on all cores.
    pub fn map<T: Send>(&self, value: impl Fn(i32, i32) -> T + Sync) -> Vec<T> {
        let width = self.size.width as usize;
        (0..self.size.area()).into_par_iter().map(|i| value((i % width) as i32, (i / width) as i32)).collect()
    }

    #[inline]
    fn blend<T>(&self, uv: Vec2, texel: impl Fn(i32, i32) -> T) -> T
    where
        T: std::ops::Mul<f32, Output = T> + std::ops::Add<Output = T>,
    {
        let uv = if self.edges == Edges::Repeat { uv - uv.floor() } else { uv.clamp(Vec2::ZERO, Vec2::ONE) };
        let at = uv * self.size.as_vec2() - 0.5;
        let (corner, f) = (at.floor().as_ivec2(), at - at.floor());
        let row = |y: i32| texel(corner.x, y) * (1.0 - f.x) + texel(corner.x + 1, y) * f.x;
        row(corner.y) * (1.0 - f.y) + row(corner.y + 1) * f.y
    }
}
