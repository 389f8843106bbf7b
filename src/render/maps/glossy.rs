//! Glossy reflection (Texturing 22): each mip level is the source under a wider Phong lobe, and glossiness picks the
//! level. Shader: glsl/maps/glossy.glsl.

use super::{Kind, Map, Source};
use crate::gl::{Sampling, Texture};
use crate::render::Frame;
use crate::{Filter, Result};

/// The first level. Halving the side doubles the lobe's width and so quarters its exponent, down to 1 at a side of 4.
const SIDE: u32 = 256;
const EXPONENT: f32 = 4096.0;
const LAST_LEVEL: u32 = 6;

pub fn chain(frame: &Frame, source: &Source, exponent: f32) -> Result<Map> {
    let level = 0.5 * (EXPONENT / exponent).log2();
    // The sharp levels cost the most, so those that this gloss cannot reach are left out.
    let first = (level as u32).min(LAST_LEVEL - 1);
    let last = if source.is_distant() { LAST_LEVEL } else { first + 1 };
    let texture = frame.results.get((source.version, first..=last), || {
        let wanted: Vec<_> =
            (first..=last).map(|i| (Filter::Phong(EXPONENT / 4_f32.powi(i as i32)), SIDE >> i)).collect();
        let levels = source.in_memory().filter_levels(&wanted);
        Texture::from_cubes(&frame.gl, source.cube.format, &levels.iter().collect::<Vec<_>>())
    })?;
    Ok(Map {
        texture,
        kind: Kind::Glossy { level: level - first as f32 },
        sampling: Sampling { sharpens: false, ..Sampling::MIPMAPPED },
    })
}
