//! Capturing a cube map (AGP 17.3.3): six views from one point, each copied into its face.

use std::rc::Rc;

use glam::{Mat4, Vec3};

use crate::envmap::Face;
use crate::gl::{Target, Texture};
use crate::optics::{Frustum, look_at};
use crate::render::{Body, Frame, View};
use crate::scene::keys::Transfer;
use crate::{Result, Size};

/// Where and how a capture is taken.
#[derive(Clone, Copy)]
pub struct Shot {
    pub center: Vec3,
    /// The body that it is for, which must not be in it.
    pub hidden: Option<usize>,
    pub near: f32,
    pub far: f32,
    /// The frustum's half-width over its near distance: 1 for a right angle.
    pub spread: f32,
    pub transfer: Transfer,
    pub level: i32,
    /// Whether the cube holds this very shot already, but for what reflectors and refractors show.
    pub is_retake: bool,
}

impl Shot {
    pub fn new(center: Vec3, near: f32, far: f32) -> Self {
        Self { center, hidden: None, near, far, spread: 1.0, transfer: Transfer::Copy, level: 0, is_retake: false }
    }

    pub fn at(frame: &Frame, center: Vec3, scale: f32, hidden: Option<usize>) -> Self {
        let (near, far) = frame.world.depth_range(center, scale, hidden);
        Self { hidden, ..Self::new(center, near, far) }
    }

    pub fn of(frame: &Frame, body: &Body) -> Self {
        Self { transfer: body.lookup.transfer, ..Self::at(frame, body.center, body.radius, Some(body.index)) }
    }

    /// Left and right, bottom and top are reversed, to match a cube map's s and t. Two reversals make a half turn,
    /// so the winding is unchanged.
    pub fn frustum(&self) -> Frustum {
        let len = self.near * self.spread;
        Frustum { left: len, right: -len, bottom: len, top: -len, near: self.near, far: self.far }
    }

    pub fn look_at(&self, face: Face) -> Mat4 {
        let up = match face {
            Face::PosY => Vec3::NEG_Z,
            Face::NegY => Vec3::Z,
            _ => Vec3::Y,
        };
        look_at(Vec3::ZERO, face.axis(), up) * Mat4::from_translation(-self.center)
    }

    pub fn view(&self, frame: &Frame, target: &Rc<Target>, face: Face) -> View {
        View { hidden: self.hidden, ..View::perspective(frame.world, target, self.frustum(), self.look_at(face)) }
    }
}

/// Fills one level of `cube`. `draw` is `draw_scene`, or the like, and `after` is given each finished view.
pub fn six_faces(
    frame: &Frame,
    shot: &Shot,
    cube: &Texture,
    draw: &dyn Fn(&Frame, &View) -> Result<()>,
    after: &dyn Fn(Face, &View) -> Result<()>,
) -> Result<()> {
    let gl = &frame.gl;
    let side = cube.size.width >> shot.level;
    let target = frame.scratch("capture", cube.format, Size::square(side))?;
    for face in Face::ALL {
        let view = shot.view(frame, &target, face);
        if shot.is_retake && frame.world.bodies.iter().all(|body| body.is_plain() || !view.shows(body)) {
            continue;
        }
        {
            let _pass = gl.pass(|| format!("capture face {}", face.name()));
            if shot.transfer == Transfer::Direct {
                target.attach(cube, face.target(), shot.level);
            }
            view.clear(frame, Vec3::ZERO);
            draw(frame, &view)?;
            if shot.transfer == Transfer::Copy {
                cube.bind();
                gl.copy_tex_image_2d(face.target(), shot.level, cube.format, 0, 0, side as i32, side as i32, 0);
            }
        }
        after(face, &view)?;
    }
    if shot.transfer == Transfer::Direct {
        target.attach(&target.color, glow::TEXTURE_2D, 0);
    }
    Ok(())
}
