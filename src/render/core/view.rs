//! Where the scene is seen from, where the picture goes, and what is cut away.

use std::rc::Rc;

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};
use glow::{COLOR_BUFFER_BIT, DEPTH_BUFFER_BIT, STENCIL_BUFFER_BIT};

use super::fog::Fade;
use super::{Device, legacy};
use crate::gl::Target;
use crate::optics::{Frustum, Plane, to_texture};
use crate::scene::keys::{Fog, Technique};
use crate::scene::{Body, Rect, World};
use crate::{Result, Size};

/// GL 3.3 promises this many clip planes.
pub const CLIP_PLANES: usize = 8;

#[derive(Clone)]
pub struct View {
    pub target: Rc<Target>,
    pub viewport: Rect,
    /// The part of the viewport that matters, from −1 to 1. It is the scissor box, and culls what is outside it.
    pub window: Window,
    /// The projection is this frustum, if any, times `warp`.
    pub frustum: Option<Frustum>,
    pub warp: Mat4,
    /// From the world to eye space, through any mirrors on the way. It keeps lengths and angles.
    pub to_eye: Mat4,
    /// Where rays seem to come from: behind the mirror, for a reflection.
    pub eye: Vec3,
    /// Whether mirrors have reversed the winding.
    pub reversed: bool,
    /// Only pixels with this stencil value are drawn.
    pub stencil: i32,
    /// The clip plane at the glass that is being looked through, and those through the eye and the glass's edges.
    pub glass: Option<Plane>,
    pub edges: Vec<Plane>,
    /// How many mirrors and panes deep this is, how many of them draw off screen, and the last of them.
    pub bounces: u32,
    pub offscreen: u32,
    pub through: Option<usize>,
    /// The body whose surroundings are being captured.
    pub hidden: Option<usize>,
    pub sky: Sky,
    /// The angle in radians that the sky is blurred over.
    pub sky_blur: f32,
    pub fog: Option<Fog>,
    pub fade: Option<Fade>,
    /// Everything is drawn as it looks in shadow.
    pub in_shadow: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub min: Vec2,
    pub max: Vec2,
}

impl Window {
    pub const WHOLE: Self = Self { min: Vec2::NEG_ONE, max: Vec2::ONE };
}

/// What the environment is painted on.
#[derive(Clone, Copy)]
pub enum Sky {
    None,
    Viewport,
    /// A rectangle round the mirror or pane that is being looked through.
    Opening([Vec3; 4]),
}

impl View {
    /// A view with no transformation, for drawing flat pictures from −1 to 1.
    pub fn flat(target: &Rc<Target>) -> Self {
        Self {
            target: target.clone(),
            viewport: Rect::whole(target.size()),
            window: Window::WHOLE,
            frustum: None,
            warp: Mat4::IDENTITY,
            to_eye: Mat4::IDENTITY,
            eye: Vec3::ZERO,
            reversed: false,
            stencil: 0,
            glass: None,
            edges: Vec::new(),
            bounces: 0,
            offscreen: 0,
            through: None,
            hidden: None,
            sky: Sky::None,
            sky_blur: 0.0,
            fog: None,
            fade: None,
            in_shadow: false,
        }
    }

    /// A flat view of scratch space, and the x and y of its lower left corner there. Each of llvmpipe's threads takes a
    /// tile of 64 pixels, so a small picture is laid where four of them meet.
    pub fn small(device: &Device, purpose: &'static str, format: u32, size: Size) -> Result<(Self, u32)> {
        let corner = 2 * 32_u32.saturating_sub(size.height / 4);
        let target = device.scratch(purpose, format, Size::new(corner + size.width, corner + size.height))?;
        Ok((Self { viewport: Rect { left: corner, top: 0, size }, ..Self::flat(&target) }, corner))
    }

    /// A view of the world through `glFrustum` and `gluLookAt`.
    pub fn perspective(world: &World, target: &Rc<Target>, frustum: Frustum, to_eye: Mat4) -> Self {
        let (eye, fog) = (to_eye.inverse().w_axis.truncate(), world.falloff().and(world.scene.fog.clone()));
        Self { frustum: Some(frustum), to_eye, eye, fog, sky: Sky::Viewport, ..Self::flat(target) }
    }

    /// The same pixels, drawn with no transformation.
    pub fn screen(&self) -> Self {
        Self { viewport: self.viewport, window: self.window, stencil: self.stencil, ..Self::flat(&self.target) }
    }

    /// Whether this is the camera's own view.
    pub fn is_direct(&self) -> bool {
        self.bounces == 0 && self.hidden.is_none()
    }

    pub fn projection(&self) -> Mat4 {
        self.frustum.map_or(self.warp, |frustum| frustum.matrix() * self.warp)
    }

    pub fn to_clip(&self) -> Mat4 {
        self.projection() * self.to_eye
    }

    /// From the world to the texture coordinates of a picture of this view.
    pub fn to_picture(&self) -> Mat4 {
        to_texture(self.to_clip())
    }

    /// The texture matrix that takes texgen's eye-space vectors back to the world.
    pub fn eye_to_world(&self) -> Mat4 {
        Mat4::from_mat3(Mat3::from_mat4(self.to_eye).transpose())
    }

    /// The unit ray through a point of the viewport, from −1 to 1. It is found in eye space, where the near and far
    /// planes do not swamp the digits.
    pub fn rays(&self) -> impl Fn(Vec2) -> Vec3 + Sync + use<> {
        let (to_world, frustum) = (self.eye_to_world() * self.warp.inverse(), self.frustum);
        move |at| {
            to_world.transform_vector3(frustum.map_or(Vec3::NEG_Z, |frustum| frustum.ray(0.5 * at + 0.5))).normalize()
        }
    }

    pub fn clip_planes(&self) -> impl Iterator<Item = Plane> {
        self.glass.into_iter().chain(self.edges.iter().copied())
    }

    /// The four planes through the eye and the window's sides, facing in. They are not of unit length.
    pub fn sides(&self) -> [Vec4; 4] {
        let (matrix, Window { min, max }) = (self.to_clip(), self.window);
        let [x, y, w] = [0, 1, 3].map(|row| matrix.row(row));
        [x - min.x * w, max.x * w - x, y - min.y * w, max.y * w - y]
    }

    pub fn shows(&self, body: &Body) -> bool {
        // A ball's sphere is much tighter than its box. Waves and a user's shader may move vertices out of it.
        let is_beside = |side: &Vec4| side.dot(body.center.extend(1.0)) < -1.001 * body.radius * side.xyz().length();
        let is_rigid = body.surface.technique != Technique::Water && body.shaders.fragment_shader.is_none();
        let is_out = is_rigid && self.sides().iter().any(is_beside);
        ![self.hidden, self.through].contains(&Some(body.index)) && !is_out && self.sees(&body.reach())
    }

    /// Whether any of a box's inside can show.
    pub fn sees(&self, corners: &[Vec3]) -> bool {
        let mut planes = self.sides().into_iter().chain(self.clip_planes().map(|plane| plane.0));
        planes.all(|plane| corners.iter().any(|corner| plane.dot(corner.extend(1.0)) >= 0.0))
    }

    /// The part of the window that holds these points and all that is between them.
    pub fn window_round(&self, points: &[Vec3]) -> Window {
        let (to_clip, near) = (self.to_clip(), self.frustum.map_or(0.0, |frustum| frustum.near));
        let (mut min, mut max) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        for clip in points.iter().map(|point| to_clip * point.extend(1.0)) {
            // A point beside or behind the eye has no place in the picture, and the shape may go anywhere.
            if clip.w < 0.5 * near {
                return self.window;
            }
            (min, max) = (min.min(clip.xy() / clip.w), max.max(clip.xy() / clip.w));
        }
        Window { min: min.max(self.window.min), max: max.min(self.window.max) }
    }

    /// About how many pixels a body's radius covers.
    pub fn pixel_radius(&self, body: &Body) -> f32 {
        let tangent = (self.eye.distance_squared(body.center) / body.radius.powi(2) - 1.0).max(0.01).sqrt().recip();
        let zoom = self.frustum.map_or(1.0, |frustum| frustum.near / (frustum.top - frustum.bottom).abs());
        tangent * zoom * self.viewport.size.height as f32
    }

    /// The pixels that `window` touches, as GL counts them: the lower left corner, and the one past the upper right.
    pub fn pixels(&self, window: Window) -> [glam::IVec2; 2] {
        let Rect { left, top, size } = self.viewport;
        let corner = glam::ivec2(left as i32, (self.target.size().height - top - size.height) as i32);
        let place =
            |at: Vec2, margin: f32| ((0.5 * at + 0.5) * size.as_vec2() + margin).clamp(Vec2::ZERO, size.as_vec2());
        [corner + place(window.min, -1.0).as_ivec2(), corner + place(window.max, 2.0).as_ivec2()]
    }

    /// Sets all the state that drawing from this view needs.
    pub fn apply(&self, device: &Device) {
        let gl = &device.gl;
        self.target.bind();
        let ([corner, end], [low, high]) = (self.pixels(Window::WHOLE), self.pixels(self.window));
        gl.viewport(corner.x, corner.y, end.x - corner.x, end.y - corner.y);
        gl.enable(glow::SCISSOR_TEST);
        gl.scissor(low.x, low.y, (high.x - low.x).max(0), (high.y - low.y).max(0));
        gl.color_mask(true, true, true, true);
        gl.disable(glow::BLEND);
        gl.enable(glow::DEPTH_TEST);
        gl.depth_func(glow::LEQUAL);
        gl.depth_mask(true);
        gl.set(glow::STENCIL_TEST, self.stencil > 0);
        if self.stencil > 0 {
            gl.stencil_func(glow::EQUAL, self.stencil, 0xff);
            gl.stencil_op(glow::KEEP, glow::KEEP, glow::KEEP);
        }
        let wanted = self.clip_planes().count() as u32;
        let enabled = device.clip_planes.replace(wanted);
        (enabled.min(wanted)..enabled.max(wanted)).for_each(|i| gl.set(glow::CLIP_DISTANCE0 + i, i < wanted));
        if let Some(legacy) = gl.legacy() {
            legacy::apply_view(gl, legacy, self);
        }
    }

    /// Applies the view, and clears its viewport. Drivers clear a whole buffer far faster than a window in it.
    pub fn clear(&self, device: &Device, color: Vec3) {
        let gl = &device.gl;
        Self { window: Window::WHOLE, ..self.clone() }.apply(device);
        gl.clear_color(color.x, color.y, color.z, 1.0);
        gl.clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT);
        if self.window != Window::WHOLE {
            self.apply(device);
        }
    }
}
