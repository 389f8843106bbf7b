//! Horizon maps (Texturing 62): how high the skyline stands in eight directions from each texel.

use std::f32::consts::FRAC_PI_2;

use glam::{IVec2, Vec2, ivec2, vec2};
use rayon::prelude::*;

use super::{Edges, HeightField};
use crate::{Picture, Size};

/// Anticlockwise from +u, in texels.
const DIRECTIONS: [[i32; 2]; 8] = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

pub struct Horizons {
    pub size: Size,
    /// For each direction and texel, the steepest rise to any other texel that way, and at least 0.
    pub slopes: Vec<Vec<f32>>,
}

impl Horizons {
    pub fn new(field: &HeightField) -> Self {
        Self { size: field.size, slopes: DIRECTIONS.par_iter().map(|&step| sweep(field, step.into())).collect() }
    }

    /// The horizon's elevation over 90°.
    pub fn picture(&self, depth: f32) -> Picture {
        super::sheet(self.size, 8, 4, |direction, texel| (depth * self.slopes[direction][texel]).atan() / FRAC_PI_2)
    }
}

/// Walks each line of texels against `step`. Only the convex hull of what has been passed can be a skyline, so each
/// texel is pushed and popped once.
fn sweep(field: &HeightField, step: IVec2) -> Vec<f32> {
    let size = ivec2(field.size.width as i32, field.size.height as i32);
    let (along, across) = if step.x == 0 { (IVec2::Y, IVec2::X) } else { (IVec2::X, IVec2::Y) };
    let (length, lines) = (size.dot(along), size.dot(across));
    let run_up = if field.edges == Edges::Repeat { length } else { 0 };
    let spacing = step.as_vec2().length() / size.x as f32;
    let mut slopes = vec![0.0; field.size.area()];
    let mut hull: Vec<Vec2> = Vec::new();
    for line in 0..lines {
        let start = line * across + if step.dot(along) > 0 { (length - 1) * along } else { IVec2::ZERO };
        let mut last = start;
        hull.clear();
        for i in -run_up..length {
            let at = (start - i * step).rem_euclid(size);
            if field.edges == Edges::Clamp && std::mem::replace(&mut last, at) != at + step {
                hull.clear();
            }
            let index = field.index(at.x, at.y);
            let here = vec2(i as f32, field.heights[index]);
            let rise = |to: &Vec2| (to.y - here.y) / (here.x - to.x);
            while matches!(&hull[..], [.., farther, nearer] if rise(farther) >= rise(nearer)) {
                hull.pop();
            }
            if i >= 0 {
                slopes[index] = hull.last().map_or(0.0, rise).max(0.0) / spacing;
            }
            hull.push(here);
        }
    }
    slopes
}
