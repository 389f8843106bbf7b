//! Glossy reflection (Texturing 22): each mip level is the source under a wider Phong lobe, and glossiness picks the
//! level. Shaders: glsl/maps/glossy.glsl looks it up, and glsl/phong-filter.glsl filters a live capture (Texturing 24).

use std::rc::Rc;
use std::sync::Arc;

use glam::{Mat3, Mat4};

use super::{Kind, Map, Source};
use crate::cache::Same;
use crate::envmap::Face;
use crate::gl::{Sampling, Texture};
use crate::render::{Device, Frame, Shader, View, painted};
use crate::scene::load;
use crate::{Filter, Result, Size};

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
        let exponent = |level: u32| EXPONENT / 4_f32.powi(level as i32);
        if filters_in_gl(frame, source) {
            return filter(frame, &source.cube, SIDE >> first, &[exponent(first), exponent(last)]);
        }
        let wanted: Vec<_> = (first..=last).map(|i| (Filter::Phong(exponent(i)), SIDE >> i)).collect();
        let (map, cache) =
            (source.in_memory().clone(), if source.is_distant() { &frame.library } else { &frame.results });
        let levels = cache.bake((Same::new(&map), first..=last), move || Arc::new(map.filter_levels(&wanted)))?;
        Texture::from_cubes(&frame.gl, source.cube.format, &levels.iter().collect::<Vec<_>>())
    })?;
    Ok(Map {
        texture,
        kind: Kind::Glossy { level: level - first as f32 },
        sampling: Sampling { sharpens: false, ..Sampling::MIPMAPPED },
    })
}

/// The distant environment is filtered once, beforehand. Legacy GL had no shader to filter a capture with.
fn filters_in_gl(device: &Device, source: &Source) -> bool {
    !source.is_distant() && !device.is_fixed()
}

/// A cube of the given side, with a mip level for each exponent.
fn filter(device: &Device, source: &Texture, side: u32, exponents: &[f32]) -> Result<Rc<Texture>> {
    let (gl, format) = (&device.gl, source.format);
    let cube = Texture::new(gl, glow::TEXTURE_CUBE_MAP, format, Size::square(side))?;
    if exponents.len() > 1 {
        cube.end_mipmaps(exponents.len() as u32 - 1);
    }
    for (level, &exponent) in (0..).zip(exponents) {
        let _pass = gl.pass(|| format!("filter the capture with a Phong exponent of {exponent}"));
        let side = side >> level;
        let (view, corner) = View::small(device, "filter", format, Size::square(side))?;
        view.apply(device);
        // The lobe is about 1/√N wide, and a texel of the source should be no wider.
        let texels = ((2.0 * exponent.sqrt()).ceil() as u32).next_power_of_two().max(8) as f32;
        let program = device.program(Shader::new("phong-filter"))?;
        program.bind("source", source, by_texel(source, texels as u32));
        program.set("sourceLevel", (source.size.width as f32 / texels).log2().max(0.0));
        program.set("side", texels);
        program.set("exponent", exponent);
        program.set("reach", (1.0 - 1e-3_f32.powf(2.0 / exponent)).sqrt());
        program.set("faces", &face_axes()[..]);
        for face in Face::ALL {
            program.set("face", face as i32);
            painted::fill_viewport(device)?;
            cube.bind();
            gl.copy_tex_image_2d(
                face.target(),
                level,
                format,
                corner as i32,
                corner as i32,
                side as i32,
                side as i32,
                0,
            );
        }
    }
    Ok(cube)
}

/// For looking a cube up at the centres of `side` texels an edge. If a mip level has just those, nothing need be blended.
pub fn by_texel(source: &Texture, side: u32) -> Sampling {
    let has_level = source.size.width.is_power_of_two() && source.size.width >= side;
    if has_level { Sampling { filter: glow::NEAREST_MIPMAP_NEAREST, ..Sampling::BY_LEVEL } } else { Sampling::BY_LEVEL }
}

/// The source under one lobe.
pub fn filtered(device: &Device, source: &Source, lobe: Filter) -> Result<Rc<Source>> {
    device.results.get((source.version, lobe), || {
        if filters_in_gl(device, source) {
            let exponent = if let Filter::Phong(exponent) = lobe { exponent } else { 1.0 };
            let cube = filter(device, &source.cube, ((4.0 * exponent.sqrt()) as u32).clamp(16, 256), &[exponent])?;
            cube.make_mipmaps();
            return Ok(Source::captured(&cube, source.center, None));
        }
        let cache = if source.is_distant() { &device.library } else { &device.results };
        let map = load::filtered(source.in_memory(), lobe, cache)?;
        Source::upload(device, &map, map.natural_side(), source.is_distant())
    })
}

/// For each face, the matrix from (sc, tc, 1) to a direction.
pub fn face_axes() -> [Mat4; 6] {
    Face::ALL.map(|face| Mat4::from_mat3(Mat3::from_cols(face.s_axis(), face.t_axis(), face.axis())))
}
