//! The teapot as a relief texture: its depth and its colours, as seen from the front.

use glam::{Vec3, vec2};

use crate::mesh::{Form, Geometry, Hit};
use crate::{Picture, Size};

pub const NAMES: [&str; 2] = ["teapot-front", "teapot-height"];

const SIZE: Size = Size::new(512, 256);

pub fn texture(name: &str) -> Option<Picture> {
    let is_height = *NAMES.iter().find(|known| **known == name)? == "teapot-height";
    // Normals are worked out from the heights, and would show the facets of a coarse mesh.
    let teapot = Geometry::new(Form::Teapot, Some(if is_height { 192 } else { 64 }));
    teapot.prepare_for_rays();
    let (center, half) = (teapot.bounds.center(), teapot.bounds.half_size());
    let seen = |x: u32, y: u32| {
        let across = (vec2(x as f32, y as f32) + 0.5) / SIZE.as_vec2() * vec2(2.0, -2.0) + vec2(-1.0, 1.0);
        teapot.intersect(center + (1.02 * across).extend(2.0) * half, Vec3::NEG_Z, f32::MAX)
    };
    if is_height {
        // Mid-grey is the plane about which the teapot is symmetrical.
        let height = |hit: Hit| (0.5 + 0.505 * hit.point.position.z / half.z).min(1.0);
        return Some(Picture::paint(SIZE, |x, y| Vec3::splat(seen(x, y).map_or(0.0, height))));
    }
    let porcelain = super::texture("porcelain")?;
    Some(Picture::paint(SIZE, |x, y| seen(x, y).map_or(Vec3::splat(0.7), |hit| porcelain.sample(hit.point.uv))))
}
