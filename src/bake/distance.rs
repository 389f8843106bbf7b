//! 3D distance maps (Texturing 75): how far each voxel is from the surface.
//!
//! A voxel holds a distance that is safe from every point of it, so it is looked up unfiltered.

use glam::Vec2;
use rayon::prelude::*;

use super::{Edges, HeightField};
use crate::{Picture, Size};

type Tops = fn(&HeightField, Size) -> Vec<f32>;

pub struct Distances {
    pub size: Size,
    pub layers: u32,
    /// How deep the volume is, as a share of its width.
    pub depth: f32,
    /// In units of that depth, the top layer first.
    pub distances: Vec<f32>,
}

impl Distances {
    pub const SIDE: u32 = 256;
    pub const LAYERS: u32 = 32;

    /// The volume has at most `side` voxels along u and v.
    pub fn new(field: &HeightField, side: u32, layers: u32, depth: f32) -> Self {
        Self::to_columns(field, side, layers, depth, column_tops, 1.0)
    }

    /// The distance from each voxel's centre, to be looked up filtered. It is closer, but has no margin of safety.
    pub fn from_centers(field: &HeightField, side: u32, layers: u32, depth: f32) -> Self {
        let heights = |field: &HeightField, size: Size| {
            let center = |i: u32| Vec2::new((i % size.width) as f32, (i / size.width) as f32) + 0.5;
            (0..size.area() as u32).map(|i| field.height(center(i) / size.as_vec2())).collect()
        };
        Self::to_columns(field, side, layers, depth, heights, 0.5)
    }

    /// Distances to columns as high as `tops` says, from the share `down` of the way through each layer.
    fn to_columns(field: &HeightField, side: u32, layers: u32, depth: f32, tops: Tops, down: f32) -> Self {
        let texels = field.size.as_vec2();
        let voxels = (texels * (side as f32 / texels.max_element()).min(1.0)).round().max(Vec2::ONE);
        let size = Size::new(voxels.x as u32, voxels.y as u32);
        let tops = tops(field, size);
        let voxel = texels / texels.x / voxels / depth;
        let (width, height) = (size.width as usize, size.height as usize);

        let mut distances = vec![0.0; size.area() * layers as usize];
        distances.par_chunks_mut(size.area()).enumerate().for_each(|(layer, squares)| {
            crate::report::breathe();
            let floor = 1.0 - (layer as f32 + down) / layers as f32;
            squares.iter_mut().zip(&tops).for_each(|(square, top)| *square = (floor - top).max(0.0).powi(2));
            squares.chunks_mut(width).for_each(|row| spread(row, voxel.x, field.edges));
            for x in 0..width {
                let mut column: Vec<f32> = (0..height).map(|y| squares[y * width + x]).collect();
                spread(&mut column, voxel.y, field.edges);
                column.iter().enumerate().for_each(|(y, square)| squares[y * width + x] = square.sqrt());
            }
        });
        Self { size, layers, depth, distances }
    }

    pub fn picture(&self) -> Picture {
        super::sheet(self.size, self.layers, 8, |layer, texel| self.distances[layer * self.size.area() + texel])
    }
}

/// The highest that the surface comes in each column of voxels or its eight neighbours. With the neighbours counted,
/// a distance between centres is one between the nearest sides.
fn column_tops(field: &HeightField, size: Size) -> Vec<f32> {
    let under = |i: u32, voxels: u32, texels: u32| {
        let texel = |side: f64| side * f64::from(texels) / f64::from(voxels) - 0.5;
        texel(f64::from(i) - 1.0).floor() as i32..=texel(f64::from(i) + 2.0).ceil() as i32
    };
    let top = |i: u32| {
        let columns = under(i % size.width, size.width, field.size.width);
        let in_row = |y| columns.clone().map(|x| field.texel(x, y)).fold(0.0, f32::max);
        under(i / size.width, size.height, field.size.height).map(in_row).fold(0.0, f32::max)
    };
    (0..size.area() as u32).into_par_iter().map(top).collect()
}

/// Replaces each value by the least of value[j] + (spacing·(i − j))². Those are parabolas, and their lower envelope
/// takes one pass to build and one to read (Felzenszwalb and Huttenlocher).
fn spread(squares: &mut [f32], spacing: f32, edges: Edges) {
    struct Parabola {
        at: f64,
        least: f64,
        /// Where it starts to be the lowest.
        from: f64,
    }
    let (count, weight) = (squares.len() as i32, f64::from(spacing).powi(2));
    // No distance is above 1, so nothing farther off than that matters.
    let margin = if edges == Edges::Repeat { (spacing.recip().ceil() as i32).min(count) } else { 0 };
    let mut envelope: Vec<Parabola> = Vec::with_capacity((count + 2 * margin) as usize);
    for j in -margin..count + margin {
        let (at, least) = (f64::from(j), f64::from(squares[edges.place(j, count as u32)]));
        let mut from = f64::NEG_INFINITY;
        while let Some(last) = envelope.last() {
            from = 0.5 * ((least - last.least) / (weight * (at - last.at)) + at + last.at);
            if from > last.from {
                break;
            }
            envelope.pop();
        }
        envelope.push(Parabola { at, least, from });
    }
    let mut lowest = 0;
    for (i, square) in (0..).map(f64::from).zip(squares) {
        while envelope.get(lowest + 1).is_some_and(|next| next.from < i) {
            lowest += 1;
        }
        let Parabola { at, least, .. } = envelope[lowest];
        *square = (least + weight * (i - at) * (i - at)) as f32;
    }
}
