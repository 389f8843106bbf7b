//! Refraction at two boundaries (AGP 17.2.5): the ray from each vertex is cast through the object, and the direction in
//! which it leaves becomes that vertex's texture coordinate. Shader: glsl/two-boundaries.glsl.
//!
//! Per fragment is not the book's method: the CPU ray traces the object for each pixel, and hands the directions over
//! in a texture.

use std::rc::Rc;
use std::sync::Arc;

use glam::{IVec2, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::paths::{enter, follow};
use crate::cache::Same;
use crate::gl::{Array, Sampling, Texture};
use crate::mesh::{Mesh, Vertex};
use crate::render::cube::refract;
use crate::render::view::Window;
use crate::render::{Body, Frame, Shader, View, shading};
use crate::{Result, Size};

/// A flat shape has no second boundary, and neither has a solid as seen from inside.
pub fn applies(view: &View, body: &Body) -> bool {
    body.glass.boundaries == 2 && body.flat.is_none() && !body.holds(view.eye)
}

pub fn draw(frame: &Frame, view: &View, body: &Body) -> Result<()> {
    let program = refract::begin(frame, view, body, Shader::new("two-boundaries"))?;
    program.set("etaRatio", 1.0 / body.glass.ior.rgb.y);
    let mut attached = Vec::new();
    if frame.per_vertex(body) {
        let mesh = frame.mesh(view, body);
        for (unit, ior) in (1..).zip(indices(body)) {
            attached.push(
                frame.buffers(&mesh)?.attach(Array::TexCoord(unit), &vertex_exits(frame, view, body, &mesh, ior)?)?,
            );
        }
    } else {
        let [low, high] = view.pixels(view.window_round(&body.corners()));
        program.set("exitsCorner", low.as_vec2());
        program.bind("exits", &*pixel_exits(frame, view, body, low, high)?, Sampling::NEAREST);
    }
    shading::draw(frame, view, body, &program)
}

/// Green's index, then red's and blue's if they differ from it.
fn indices(body: &Body) -> Vec<f32> {
    let ior = body.glass.ior;
    if ior.disperses() { vec![ior.rgb.y, ior.rgb.x, ior.rgb.z] } else { vec![ior.rgb.y] }
}

/// They are cast again only when the eye or the body has moved.
pub fn vertex_exits(frame: &Frame, view: &View, body: &Body, mesh: &Arc<Mesh>, ior: f32) -> Result<Rc<Vec<Vec4>>> {
    frame.results.get((Same::new(mesh), body.to_world, view.eye, ior, body.glass.follow_rays), || {
        body.geometry.prepare_for_rays();
        let eye = view.eye;
        let exit = |(vertex, shows): (&Vertex, bool)| {
            let point = body.place_vertex(vertex);
            let facing = (eye - point.position).normalize().dot(point.normal);
            // A vertex just past the outline still shapes a triangle that shows. It is taken as met at a graze.
            if facing < -0.5 || !shows {
                return (point.position - eye).normalize().extend(1.0);
            }
            let eye = eye + point.normal * (0.02 - facing).max(0.0) * eye.distance(point.position);
            follow(body, enter(body, eye, &point, ior), ior).exit.direction.extend(1.0)
        };
        Ok(Rc::new(mesh.vertices.par_iter().zip(may_show(frame, eye, body, mesh)).map(exit).collect()))
    })
}

/// For each vertex, whether it is a corner of any triangle that is not culled.
fn may_show(frame: &Frame, eye: Vec3, body: &Body, mesh: &Mesh) -> Vec<bool> {
    // A mirror that leaves the winding alone culls the wrong side.
    let culls = body.geometry.is_closed() && frame.world.bodies.iter().all(|other| other.planar.winding);
    let (mut shows, eye) = (vec![!culls; mesh.vertices.len()], body.to_object.transform_point3(eye));
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|i| mesh.vertices[i as usize].position);
        // With a little to spare, since rounding may turn one that is edge on.
        if (b - a).cross(c - a).normalize_or_zero().dot((eye - a).normalize_or_zero()) > -0.02 {
            triangle.iter().for_each(|&i| shows[i as usize] = true);
        }
    }
    shows
}

/// Layers of exit directions: green, its echo with the echo's share in alpha, then red and blue.
fn pixel_exits(frame: &Frame, view: &View, body: &Body, low: IVec2, high: IVec2) -> Result<Rc<Texture>> {
    let key = (Same::new(&body.geometry), body.to_world, view.to_clip(), body.glass.clone(), [low, high]);
    frame.results.get(key, || {
        body.geometry.prepare_for_rays();
        let size = Size::new((high.x - low.x).max(1) as u32, (high.y - low.y).max(1) as u32);
        let [corner, end] = view.pixels(Window::WHOLE);
        let (eye, ray, indices) = (view.eye, view.rays(), indices(body));
        let pixel = |i: usize| {
            let at = (low - corner).as_vec2()
                + Vec2::new((i % size.width as usize) as f32, (i / size.width as usize) as f32);
            let incident = ray(2.0 * (at + 0.5) / (end - corner).as_vec2() - 1.0);
            let mut layers = [incident.extend(0.0); 4];
            let Some(hit) = body.intersect(eye, incident, f32::MAX) else { return layers };
            for (layer, &ior) in [0, 2, 3].into_iter().zip(&indices) {
                let path = follow(body, enter(body, eye, &hit.point, ior), ior);
                layers[layer] = path.exit.direction.extend(0.0);
                if let Some((leg, share)) = path.echo.filter(|_| layer == 0) {
                    layers[1] = follow(body, leg, ior).exit.direction.extend(share);
                }
            }
            layers
        };
        let pixels: Vec<[Vec4; 4]> = (0..size.area()).into_par_iter().map(pixel).collect();
        let layers = indices.len() + 1;
        let texels: Vec<Vec4> = (0..layers).flat_map(|layer| pixels.iter().map(move |pixel| pixel[layer])).collect();
        let texture = Texture::new(&frame.gl, glow::TEXTURE_2D_ARRAY, glow::RGBA32F, size)?;
        texture.image(glow::TEXTURE_2D_ARRAY, 0, size, layers as u32, Some(&texels));
        Ok(texture)
    })
}
