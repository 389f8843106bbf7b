//! The shadow buffer (WPI 25-32): the depth of the nearest thing along each path from the light.
//! Shader: glsl/shadows/map.glsl.

use std::rc::Rc;

use glam::{Mat4, Vec3, Vec4};
use glow::{DEPTH_STENCIL_ATTACHMENT, FRAMEBUFFER, TEXTURE_2D, TEXTURE_2D_ARRAY};

use crate::envmap::Face;
use crate::gl::{Program, Sampling, Texture};
use crate::mesh::Bounds;
use crate::optics::sampling::lattice;
use crate::optics::{Frustum, look_at, to_texture};
use crate::render::{Frame, Shader, View, legacy, shading, surface};
use crate::scene::keys::{Light, ShadowFilter};
use crate::scene::{Body, World};
use crate::{Result, Size};

/// As many as the shader has room for.
pub const MOST_LIGHTS: u32 = 32;

pub struct ShadowBuffer {
    /// An array, with the layers of each point of the light in turn. Legacy GL has one plain texture.
    pub depths: Rc<Texture>,
    /// How fine the round shapes in it are.
    pub segments: u32,
    cameras: Cameras,
}

/// A camera at each point of the light.
struct Cameras {
    to_light: Vec<Mat4>,
    projection: Mat4,
    /// The light stands among the objects, so each camera takes the six views of a cube.
    all_round: bool,
}

pub fn load(frame: &Frame) -> Result<Option<Rc<ShadowBuffer>>> {
    let (gl, world) = (&frame.gl, frame.world);
    let Some(cameras) = aim(world) else { return Ok(None) };
    let _pass = gl.pass(|| "load the shadow buffer".into());
    let sides = if cameras.all_round { Face::ALL.map(facing).to_vec() } else { vec![Mat4::IDENTITY] };
    let layers = (cameras.to_light.len() * sides.len()) as u32;
    let shrink = match layers {
        ..=6 => 1,
        7..=32 => 2,
        _ => 4,
    };
    let size = Size::square((world.light.resolution / shrink).max(8));
    if frame.is_fixed() && layers > 1 {
        return Err(legacy::refusal("its shadow map is one view, from one point outside the objects"));
    }
    let kind = if frame.is_fixed() { TEXTURE_2D } else { TEXTURE_2D_ARRAY };
    let depths = Texture::new(gl, kind, glow::DEPTH24_STENCIL8, size)?;
    depths.image::<f32>(kind, 0, size, layers, None);
    let segments = if layers > 6 { 32 } else { 64 };

    let target = frame.scratch("shadow buffer", glow::R8, size)?;
    let views = cameras.to_light.iter().flat_map(|to_light| sides.iter().map(move |side| *side * *to_light));
    for (layer, to_eye) in (0..).zip(views) {
        let _pass = gl.pass(|| format!("draw layer {layer} from the light"));
        let view = View { warp: cameras.projection, to_eye, ..View::flat(&target) };
        view.apply(frame);
        match kind {
            TEXTURE_2D => gl.framebuffer_texture_2d(FRAMEBUFFER, DEPTH_STENCIL_ATTACHMENT, kind, Some(depths.raw), 0),
            _ => gl.framebuffer_texture_layer(FRAMEBUFFER, DEPTH_STENCIL_ATTACHMENT, Some(depths.raw), 0, layer),
        }
        // Every element starts at 1.0, and keeps the smallest depth that is drawn on it.
        gl.clear(glow::DEPTH_BUFFER_BIT | glow::STENCIL_BUFFER_BIT);
        gl.color_mask(false, false, false, false);
        gl.disable(glow::CULL_FACE);
        // A texel holds one depth for a whole patch of surface, so the surface is pushed back by its slope.
        gl.set(glow::POLYGON_OFFSET_FILL, !world.light.lift);
        gl.polygon_offset(world.light.bias, 64.0 * world.light.bias);
        for body in world.bodies.iter().filter(|body| body.casts_shadow && view.sees(&body.corners())) {
            shading::draw_shape(frame, &view, body, &*frame.buffers(&surface::caster(frame, body, segments)?)?)?;
        }
    }
    gl.disable(glow::POLYGON_OFFSET_FILL);
    Ok(Some(Rc::new(ShadowBuffer { depths, segments, cameras })))
}

/// The view and the projection of the layer that a point light's buffer has `point` in.
pub fn camera_for(world: &World, point: Vec3) -> Option<[Mat4; 2]> {
    let Cameras { to_light, projection, all_round } = aim(world)?;
    let side = if all_round { facing(Face::of(to_light[0].transform_point3(point))) } else { Mat4::IDENTITY };
    Some([side * to_light[0], projection])
}

/// From the light's axes to (sc, tc, −ma), as the shader works them out.
fn facing(face: Face) -> Mat4 {
    Mat4::from_cols(face.s_axis().extend(0.0), face.t_axis().extend(0.0), -face.axis().extend(0.0), Vec4::W).transpose()
}

/// Spends the texels on what can cast a shadow. None if nothing can.
fn aim(world: &World) -> Option<Cameras> {
    let light = &world.light;
    let count = if light.radius > 0.0 { light.samples.min(MOST_LIGHTS) } else { 1 };
    let points = (0..count).map(|i| world.light_sample(lattice(i, count)).truncate());
    let casters: Vec<&Body> = world.bodies.iter().filter(|body| can_shade(world, body)).collect();
    let bounds = Bounds::of(casters.iter().flat_map(|body| body.corners()));
    let center = casters.first().map(|_| bounds.center())?;
    let farthest =
        |from: Vec3| world.bodies.iter().map(|body| body.center.distance(from) + body.radius).fold(0.0, f32::max);

    if light.directional {
        let radius = casters.iter().map(|body| body.center.distance(center) + body.radius).fold(0.0, f32::max);
        let depth = radius + farthest(center);
        let ortho =
            Mat4::from_translation(Vec3::NEG_Z) * Mat4::from_scale(Vec3::new(1.0 / radius, 1.0 / radius, -2.0 / depth));
        let to_light = points.map(|point| look_at(center + point.normalize() * radius, center, Vec3::Y)).collect();
        return Some(Cameras { to_light, projection: ortho, all_round: false });
    }
    let (axis, far) = ((center - light.position).normalize_or(Vec3::NEG_Y), farthest(light.position) + light.radius);
    let half_angle = |body: &&Body| {
        let (towards, radius) = (body.center - light.position, body.radius + light.radius);
        if towards.length() > radius {
            towards.angle_between(axis) + (radius / towards.length()).asin()
        } else {
            f32::MAX
        }
    };
    let half_angle = casters.iter().map(half_angle).fold(0.0, f32::max).to_degrees();
    let nearest = casters.iter().map(|body| body.clearance(light.position) - light.radius).fold(f32::MAX, f32::min);
    let all_round = half_angle > 55.0;
    let frustum = Frustum::perspective(
        if all_round { 90.0 } else { 2.0 * half_angle },
        1.0,
        (0.55 * nearest).max(2e-4 * far),
        far,
    );
    let camera =
        |point: Vec3| if all_round { Mat4::from_translation(-point) } else { look_at(point, point + axis, Vec3::Y) };
    Some(Cameras { to_light: points.map(camera).collect(), projection: frustum.matrix(), all_round })
}

/// A floor or a wall with nothing behind it has nothing to shade.
fn can_shade(world: &World, body: &Body) -> bool {
    let Some(flat) = body.flat.as_ref().filter(|_| !surface::casts_true_shadow(body)) else { return body.casts_shadow };
    let plane = world.facing_light(flat.plane);
    body.casts_shadow && world.bodies.iter().any(|other| other.lit && other.lowest(plane) < -0.02 * other.radius)
}

impl ShadowBuffer {
    pub fn layers_a_light(&self) -> u32 {
        if self.cameras.all_round { 6 } else { 1 }
    }

    /// From the world to [i][j] and D, for the first layer.
    pub fn texture_matrix(&self) -> Mat4 {
        to_texture(self.cameras.projection * self.cameras.to_light[0])
    }

    pub fn variant(&self, light: &Light, shader: Shader) -> Shader {
        shader
            .slot("shadow", "shadows/map")
            .define("MANY_LIGHTS", self.cameras.to_light.len() > 1)
            .define("SHADOW_CUBE", self.cameras.all_round)
            .define("SHADOW_WIDE", light.filter == ShadowFilter::Wide)
    }

    pub fn sampling(&self, light: &Light) -> Sampling {
        if light.filter == ShadowFilter::Nearest { Sampling::NEAREST } else { Sampling::LINEAR }
    }

    pub fn set(&self, light: &Light, program: &Program) {
        self.depths.compare(true);
        program.bind("shadowBuffer", &self.depths, self.sampling(light));
        program.set("shadowLights", self.cameras.to_light.len() as i32);
        program.set("worldToLight", self.cameras.to_light[0]);
        program.set("worldToLights", &self.cameras.to_light[..]);
        program.set("lightProjection", self.cameras.projection);
        program.set("shadowOpacity", light.opacity);
        // A texel's width: at unit distance from a point light, or anywhere for a directional one.
        let texel = 2.0 / (self.cameras.projection.x_axis.x * self.depths.size.width as f32);
        let lift = if light.lift { light.bias } else { 0.0 };
        program.set("shadowBias", lift * texel * if light.filter == ShadowFilter::Wide { 1.5 } else { 1.0 });
    }
}
