//! Normal maps (Texturing 43), and which way their green points.

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles, dvec3, vec2};
use rayon::prelude::*;

use super::HeightField;
use crate::Picture;

/// The field's normals, range-compressed, with green up.
pub fn normal_map(field: &HeightField, depth: f32) -> Picture {
    Picture::paint(field.size, |x, y| {
        let slope = field.texel_slope(x as i32, (field.size.height - 1 - y) as i32) * vec2(1.0, field.size.aspect());
        0.5 * (-depth * slope).extend(1.0).normalize() + 0.5
    })
}

pub fn flip_green(map: &Picture) -> Picture {
    Picture::new(map.size(), map.pixels.iter().map(|texel| texel.with_y(1.0 - texel.y)).collect())
}

/// The slopes (p, q) of a real surface have no curl: ∂p/∂y = ∂q/∂x. With green the other way, the two sides are
/// opposite. None if the map shows too little of either.
pub fn green_is_up(map: &Picture) -> Option<bool> {
    let slope = |x: u32, y: u32| -> Vec2 {
        let normal: Vec3 = 2.0 * map.at(x, y) - 1.0;
        normal.xy() / normal.z.max(0.2)
    };
    let in_row = |y: u32| {
        let products = (1..map.size().width).map(|x| {
            let (upper_left, upper_right) = (slope(x - 1, y - 1), slope(x, y - 1));
            let (lower_left, lower_right) = (slope(x - 1, y), slope(x, y));
            let p_y = f64::from((upper_left + upper_right - lower_left - lower_right).x);
            let q_x = f64::from((upper_right + lower_right - upper_left - lower_left).y);
            dvec3(p_y * q_x, p_y * p_y, q_x * q_x)
        });
        products.sum::<DVec3>()
    };
    let sums: DVec3 = (1..map.size().height).into_par_iter().map(in_row).sum();
    let correlation = sums.x / ((sums.y * sums.z).sqrt() + 1e-6);
    (correlation.abs() > 0.1).then_some(correlation > 0.0)
}
