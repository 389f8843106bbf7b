//! Tables of how a patch of bumps looks from every direction (Texturing 32). Rays are cast beforehand, so that drawing
//! needs no search. The patch is one repeat of the height map, and lengths are in its widths.

pub mod bidirectional;
pub mod view_dependent;

use std::ops::Div;

use glam::{Vec2, vec2};
use rayon::prelude::*;

use crate::Size;
use crate::bake::{Edges, HeightField};

/// The texels along a side of each picture of the patch.
pub const SIDE: usize = 64;
/// The same for the copy of the height map that rays meet.
const FINE: usize = 2 * SIDE;

/// Pictures of the patch, as the layers of an array texture. Each layer is a column of them. A picture ends with its
/// first row again, so that filtering wraps round it and does not run into the next.
pub struct Table<T> {
    pub size: Size,
    pub layers: u32,
    pub texels: Vec<T>,
}

impl<T: bytemuck::Pod + Send> Table<T> {
    /// `at` gets a layer and a place on the patch, and gives that texel of each of the layer's N pictures.
    fn new<const N: usize>(layers: usize, at: impl Fn(usize, Vec2) -> [T; N] + Sync) -> Self {
        let picture = SIDE * (SIDE + 1);
        let mut texels: Vec<T> = bytemuck::zeroed_vec(layers * N * picture);
        texels.par_chunks_mut(N * picture).enumerate().for_each(|(layer, column)| {
            crate::report::breathe();
            for texel in 0..SIDE * SIDE {
                for (number, value) in at(layer, center(texel, SIDE)).into_iter().enumerate() {
                    column[number * picture + texel] = value;
                }
            }
            column.chunks_mut(picture).for_each(|picture| picture.copy_within(..SIDE, SIDE * SIDE));
        });
        Self { size: Size::new(SIDE as u32, (N * (SIDE + 1)) as u32), layers: layers as u32, texels }
    }
}

/// The middle of a texel, counted along rows from the bottom left.
fn center(texel: usize, side: usize) -> Vec2 {
    (vec2((texel % side) as f32, (texel / side) as f32) + 0.5) / side as f32
}

/// The mean of `value` over a texel of the fine copy.
fn mean<T: std::iter::Sum + Div<f32, Output = T>>(uv: Vec2, value: impl Fn(Vec2) -> T) -> T {
    (0..4).map(|tap| value(uv + (center(tap, 2) - 0.5) / FINE as f32)).sum::<T>() / 4.0
}

/// A square map of `value` at its texels' centres.
fn map(side: usize, value: impl Fn(Vec2) -> f32 + Sync) -> HeightField {
    let heights = (0..side * side).into_par_iter().map(|texel| value(center(texel, side))).collect();
    HeightField { size: Size::square(side as u32), heights, edges: Edges::Repeat }
}

fn fine_copy(field: &HeightField) -> HeightField {
    map(FINE, |uv| mean(uv, |uv| field.height(uv)))
}
