//! A separable BRDF (Texturing 24; Kautz and McCool, "Interactive Rendering with Arbitrary BRDFs using Separable
//! Approximations"): f(L, V) ≈ g(H)·h(D), where H is the half vector and D is L in H's frame. The environment is
//! filtered with it in GL, into a sphere map for the present view. Shader: glsl/brdf-filter.glsl.

use std::rc::Rc;

use glam::{Mat3, Vec2, Vec3, Vec4, vec2, vec3};

use super::glossy::{by_texel, face_axes};
use super::{Kind, Map};
use crate::gl::{Sampling, Texture};
use crate::optics::Metal;
use crate::optics::sampling::{disc, lattice};
use crate::render::{Body, Frame, Shader, Source, View, legacy, painted};
use crate::scene::keys::Brdf;
use crate::{Picture, Result, Size};

/// The side of each factor's map.
const SIDE: u32 = 48;

pub fn map(frame: &Frame, body: &Body, source: &Source, metal: Metal) -> Result<Map> {
    if frame.is_fixed() {
        return Err(legacy::refusal(format!("the BRDF of `{}` is applied by a shader", body.name())));
    }
    let (gl, format, is_separable) = (&frame.gl, frame.format(), body.lookup.brdf == Some(Brdf::Separable));
    let upload = |picture: Picture| Texture::from_picture(gl, glow::RGBA16F, &picture);
    let both = || factorise(metal).map(upload).into_iter().collect::<Result<Vec<Rc<Texture>>>>();
    let factors = if is_separable { frame.library.get(metal, both)? } else { Vec::new() };
    for (name, factor) in ["half", "difference"].into_iter().zip(&factors) {
        frame.show(&format!("{}.{name}", body.name()), factor);
    }

    // Such a map is good for one direction of view only, so it is made along the line from the eye to the body.
    let camera = &frame.world.scene.camera;
    let aim = if camera.eye == body.center { camera.target } else { body.center };
    let to_map = Mat3::from_mat4(crate::optics::look_at(camera.eye, aim, camera.up));
    let size = Size::square(48);
    let texture = frame.results.get((source.version, metal, is_separable, to_map), || {
        let _pass = gl.pass(|| "filter the surroundings with the BRDF".into());
        let (view, corner) = View::small(frame, "filter", format, size)?;
        view.apply(frame);
        let program = frame.program(Shader::new("brdf-filter").define("SEPARABLE", is_separable))?;
        // Lights must be closer together than the lobe is wide.
        let side = ((2.0 / metal.alpha).ceil() as u32).next_power_of_two().max(8);
        program.bind("source", &source.cube, by_texel(&source.cube, side));
        program.set("sourceLevel", (source.cube.size.width as f32 / side as f32).log2().max(0.0));
        program.set("side", side as f32);
        program.set("faces", &face_axes()[..]);
        program.set("worldToMap", to_map);
        program.set("alpha", metal.alpha);
        program.set("headOn", metal.color);
        for (sampler, factor) in ["halfMap", "differenceMap"].into_iter().zip(&factors) {
            program.bind(sampler, factor, Sampling::LINEAR);
        }
        painted::fill_viewport(frame)?;
        let map = Texture::new(gl, glow::TEXTURE_2D, format, size)?;
        let (corner, side) = (corner as i32, size.width as i32);
        gl.copy_tex_image_2d(glow::TEXTURE_2D, 0, format, corner, corner, side, side, 0);
        Ok(map)
    })?;
    Ok(Map::new(body, &texture, Kind::Sphere { to_map }))
}

/// The paper's normalised decomposition: g is f's mean over every D, and h is the mean of f/g over every H. Each map is
/// a hemisphere seen from above. Our means are weighted by both cosines, since f is huge just where no light counts.
fn factorise(metal: Metal) -> [Picture; 2] {
    let lift = |at: Vec2| at.clamp_length_max(0.995).extend((1.0 - at.length_squared()).max(0.01).sqrt());
    let texel = |x: u32, y: u32| (2.0 * (vec2(x as f32, y as f32) + 0.5) / SIDE as f32 - 1.0) * vec2(1.0, -1.0);
    // f and its weight. The metal is the same all round its normal, so only H's tilt matters.
    let f = |tilt: f32, d: Vec3| {
        let turn = Mat3::from_rotation_y(tilt.min(0.995).asin());
        let (to_light, to_eye) = (turn * d, turn * vec3(-d.x, -d.y, d.z));
        let is_above = to_light.z > 0.0 && to_eye.z > 0.0;
        if is_above { metal.brdf(to_light, to_eye).extend(1.0) * to_light.z * to_eye.z } else { Vec4::ZERO }
    };
    let mean = |sum: Vec4| (sum.truncate() / sum.w.max(1e-9)).max(Vec3::splat(1e-6));
    let every_d: Vec<Vec3> = (0..233).map(|i| lift(disc(lattice(i, 233)))).collect();
    let g = |tilt: f32| mean(every_d.iter().map(|&d| f(tilt, d)).sum());
    let tilts = (0..SIDE).map(|i| (i as f32 + 0.5) / SIDE as f32);
    let every_h: Vec<(f32, Vec3)> = tilts.map(|tilt| (tilt, g(tilt))).collect();
    let h = |d: Vec3| mean(every_h.iter().map(|&(tilt, g)| f(tilt, d) / g.extend(1.0)).sum());
    // Scaled so that h is about a half, and both can be looked at.
    [
        Picture::paint(Size::square(SIDE), |x, y| 2.0 * g(texel(x, y).length())),
        Picture::paint(Size::square(SIDE), |x, y| 0.5 * h(lift(texel(x, y)))),
    ]
}
