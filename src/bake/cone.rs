//! Cone maps (Texturing 77): the widest empty cone that stands on each texel.
//!
//! A cone is set by the steepest rise to any other texel. Near texels are tried one by one, and farther ones in blocks
//! that double with the distance, each taken to be as high as its highest texel and as near as its nearest. So the work
//! for a texel grows with the logarithm of the map's size, and a cone can only come out too narrow.

use std::f32::consts::FRAC_PI_2;

use glam::{Vec4, ivec2};
use rayon::prelude::*;

use super::{Edges, HeightField};
use crate::report::Progress;
use crate::{Picture, Size};

/// Each size of block is tried up to this many blocks away.
const REACH: i32 = 8;

pub struct Cones {
    pub size: Size,
    /// The radius that each cone has one unit above its apex, at most 1. Blended between texels, it is still safe.
    pub ratios: Vec<f32>,
}

impl Cones {
    pub fn new(field: &HeightField) -> Self {
        let Size { width, height } = field.size;
        // Nothing that is more than a width away can narrow a cone, nor a repeat that has a nearer twin.
        let farthest = if field.edges == Edges::Repeat { width.min(width.max(height) / 2 + 1) } else { width } as i32;
        let blocks: Vec<i32> = (0..31).map(|n| 1 << n).take_while(|&n| n == 1 || REACH / 2 * n <= farthest).collect();
        let progress = Progress::new("baking cones", blocks.len());
        let mut steepest = vec![1.0 / width as f32; field.size.area()];
        // The highest of the block that has each texel for its lower left corner.
        let mut tops = field.clone();
        for block in blocks {
            try_blocks(field, &tops, block, &mut steepest);
            let top = |x, y| tops.texel(x, y).max(tops.texel(x + block, y));
            tops.heights = tops.map(|x, y| top(x, y).max(top(x, y + block)));
            progress.advance(1);
        }
        // A lookup blends four texels, so none of them may be wider than any other.
        let in_row = |x: i32, y| (x - 1..=x + 1).map(|x| steepest[field.index(x, y)]).fold(0.0, f32::max);
        let ratios = field.map(|x, y| 1.0 / (width as f32 * in_row(x, y - 1).max(in_row(x, y)).max(in_row(x, y + 1))));
        Self { size: field.size, ratios }
    }

    /// The angle between the cone's axis and its side, over 90°.
    pub fn picture(&self, depth: f32) -> Picture {
        super::sheet(self.size, 1, 1, |_, texel| self.ratios[texel].atan2(depth) / FRAC_PI_2)
    }
}

/// Tries the ring of blocks of one size. Each lies the same way from every texel, so a whole row is done at once.
fn try_blocks(field: &HeightField, tops: &HeightField, block: i32, steepest: &mut [f32]) {
    let (width, height, margin) = (field.size.width as i32, field.size.height as i32, REACH * block);
    let is_past = |i: i32, count: i32| field.edges == Edges::Clamp && (i <= -block || i >= count);
    let padded =
        |y| (-margin..width + margin).map(|x| if is_past(x, width) { 0.0 } else { tops.texel(x, y) }).collect();
    let rows: Vec<Vec<f32>> = (0..height).into_par_iter().map(padded).collect();
    let done = if block == 1 { 0..1 } else { -REACH / 2..REACH / 2 };
    let gap = |i: i32| if i < 0 { (i + 1) * block - 1 } else { i * block };

    steepest.par_chunks_mut(width as usize).enumerate().for_each(|(y, steepest)| {
        let heights = &field.heights[y * width as usize..][..width as usize];
        for j in (-REACH..REACH).filter(|j| !is_past(y as i32 + j * block, height)) {
            let row = &rows[field.edges.place(y as i32 + j * block, height as u32)];
            for i in (-REACH..REACH).filter(|i| !(done.contains(i) && done.contains(&j))) {
                // Between texels the surface can be steeper than it is from one to another, by √2 at the most.
                let squared = ivec2(gap(i), gap(j)).as_vec2().length_squared();
                let distance = (0.5 * squared).max(squared - 2.0).sqrt();
                steepen(steepest, heights, &row[(margin + i * block) as usize..][..heights.len()], distance.recip());
            }
        }
    });
}

/// steepest = max(steepest, (top − height)·nearness), four at a time.
fn steepen(steepest: &mut [f32], heights: &[f32], tops: &[f32], nearness: f32) {
    let (fours, rest) = steepest.as_chunks_mut::<4>();
    let ((heights, last_heights), (tops, last_tops)) = (heights.as_chunks::<4>(), tops.as_chunks::<4>());
    for ((steepest, &height), &top) in fours.iter_mut().zip(heights).zip(tops) {
        *steepest = Vec4::from(*steepest).max((Vec4::from(top) - Vec4::from(height)) * nearness).into();
    }
    for ((steepest, height), top) in rest.iter_mut().zip(last_heights).zip(last_tops) {
        *steepest = steepest.max((top - height) * nearness);
    }
}
