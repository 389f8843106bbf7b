//! A picture in linear light, and the sRGB curve.

mod resize;
mod srgb_table;

use std::fmt;
use std::str::FromStr;

use glam::{Vec2, Vec3, Vec3A};
use rayon::prelude::*;

use crate::{Error, Result};

/// A width and a height in pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Size {
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
}

impl Size {
    /// A size of `width` by `height` pixels.
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    pub(crate) const fn square(side: u32) -> Self {
        Self::new(side, side)
    }

    pub(crate) fn area(self) -> usize {
        self.width as usize * self.height as usize
    }

    pub(crate) fn aspect(self) -> f32 {
        self.width as f32 / self.height as f32
    }

    pub(crate) fn as_vec2(self) -> Vec2 {
        Vec2::new(self.width as f32, self.height as f32)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let side = |text: &str| text.trim().parse().ok().filter(|&n| n > 0);
        text.split_once(['x', 'X', '×'])
            .and_then(|(width, height)| Some(Self::new(side(width)?, side(height)?)))
            .ok_or_else(|| Error::Invalid(format!("`{text}` is not a size such as 1280x720")))
    }
}

/// Linear, unclamped RGB pixels, the top row first.
#[derive(Clone, PartialEq)]
pub struct Picture {
    size: Size,
    pub(crate) pixels: Vec<Vec3>,
}

impl Picture {
    /// A picture whose pixel `x`, `y` from the top left has the colour `paint(x, y)`.
    pub fn from_fn(size: Size, paint: impl Fn(u32, u32) -> [f32; 3] + Sync) -> Self {
        Self::paint(size, |x, y| paint(x, y).into())
    }

    /// The width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The colour of pixel `x`, `y` from the top left.
    ///
    /// # Panics
    /// If the pixel is outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> [f32; 3] {
        assert!(x < self.size.width && y < self.size.height, "pixel {x},{y} is outside a {} picture", self.size);
        self.at(x, y).into()
    }

    /// The pixels as 8-bit sRGB, three bytes each, clamped.
    pub fn to_srgb8(&self) -> Vec<u8> {
        let table = &*srgb_table::SRGB;
        self.floats().par_iter().map(|&linear| table.encode(linear)).collect()
    }

    pub(crate) fn new(size: Size, pixels: Vec<Vec3>) -> Self {
        assert_eq!(pixels.len(), size.area());
        Self { size, pixels }
    }

    pub(crate) fn filled(size: Size, color: Vec3) -> Self {
        Self::new(size, vec![color; size.area()])
    }

    /// Paints every pixel, on all cores.
    pub(crate) fn paint(size: Size, paint: impl Fn(u32, u32) -> Vec3 + Sync) -> Self {
        let mut pixels = bytemuck::zeroed_vec(size.area());
        pixels.par_chunks_mut(size.width.max(1) as usize).enumerate().for_each(|(y, row)| {
            for (x, pixel) in row.iter_mut().enumerate() {
                *pixel = paint(x as u32, y as u32);
            }
            crate::report::breathe();
        });
        Self::new(size, pixels)
    }

    pub(crate) fn floats(&self) -> &[f32] {
        bytemuck::cast_slice(&self.pixels)
    }

    #[inline]
    pub(crate) fn at(&self, x: u32, y: u32) -> Vec3 {
        self.pixels[y as usize * self.size.width as usize + x as usize]
    }

    /// Copies `other` in, with its top left corner at `left`, `top`. It must fit.
    pub(crate) fn paste(&mut self, other: &Picture, left: u32, top: u32) {
        for (y, row) in other.pixels.chunks(other.size.width as usize).enumerate() {
            let start = (top as usize + y) * self.size.width as usize + left as usize;
            self.pixels[start..start + row.len()].copy_from_slice(row);
        }
    }

    /// The usual, quick case of [`bilinear`]: None unless all four texels are inside the picture.
    #[inline(always)]
    pub(crate) fn interior(&self, at: Vec2) -> Option<Vec3> {
        let at = at - 0.5;
        if !(at.x >= 0.0 && at.y >= 0.0 && at.cmplt(self.size.as_vec2() - 1.0).all()) {
            return None;
        }
        let (x, y, width) = (at.x as u32, at.y as u32, self.size.width as usize);
        let first = y as usize * width + x as usize;
        let row = |first: usize| Vec3A::from(self.pixels[first]).lerp(self.pixels[first + 1].into(), at.x - x as f32);
        Some(row(first).lerp(row(first + width), at.y - y as f32).into())
    }

    /// What `GL_LINEAR` with `GL_REPEAT` gives at texture coordinate `st`, with t = 0 at the bottom.
    pub(crate) fn sample(&self, st: Vec2) -> Vec3 {
        let (width, height) = (self.size.width as i32, self.size.height as i32);
        let at = Vec2::new(st.x, -st.y).fract_gl() * self.size.as_vec2();
        // It is never more than a texel outside, which spares a division.
        let wrap = |i: i32, count: i32| if i < 0 { count - 1 } else if i >= count { 0 } else { i } as u32;
        self.interior(at).unwrap_or_else(|| bilinear(at, |x, y| self.at(wrap(x, width), wrap(y, height))))
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Picture({})", self.size)
    }
}

/// Blends the four texels round `at`, which is in texels: centres lie at i + ½.
#[inline]
pub(crate) fn bilinear(at: Vec2, texel: impl Fn(i32, i32) -> Vec3) -> Vec3 {
    let corner = (at - 0.5).floor();
    let (x, y, f) = (corner.x as i32, corner.y as i32, at - 0.5 - corner);
    let (right, below) = (x.wrapping_add(1), y.wrapping_add(1));
    texel(x, y).lerp(texel(right, y), f.x).lerp(texel(x, below).lerp(texel(right, below), f.x), f.y)
}

/// How unlike two colours are, from 0 to 1. It is a ratio, so that neither a sun nor the exposure decides.
pub(crate) fn contrast(a: Vec3, b: Vec3) -> f32 {
    (a - b).abs().element_sum() / ((a + b).element_sum() + 0.01)
}

/// Linear light to the sRGB curve.
pub(crate) fn to_srgb(linear: f32) -> f32 {
    if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

/// The sRGB curve to linear light.
pub(crate) fn from_srgb(encoded: f32) -> f32 {
    if encoded <= 0.040_45 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

pub(crate) fn srgb8(linear: f32) -> u8 {
    (to_srgb(linear.clamp(0.0, 1.0)) * 255.0 + 0.5) as u8
}
