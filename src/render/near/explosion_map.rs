//! The explosion map (Ofek and Rappoport; course notes 11.1.3; AGP 17.2.6): which triangle of a curved reflector or
//! refractor sends its rays in each direction.
//!
//! Each vertex's ray is cut with a sphere round the object, and the triangle between three such points is drawn into a
//! sphere map in a colour that is its number.

use std::collections::VecDeque;
use std::rc::Rc;

use glam::{Mat3, UVec2, Vec2, Vec3, Vec4};

use super::virtual_objects::Surface;
use crate::envmap::Projection;
use crate::gl::{Painted, Texture};
use crate::render::painted::Batch;
use crate::render::{Frame, View};
use crate::{Result, Size};

const SIDE: u32 = 192;

pub struct ExplosionMap {
    pub texture: Rc<Texture>,
    pub owners: Owners,
}

/// The map as read back.
pub struct Owners {
    pub center: Vec3,
    pub radius: f32,
    to_map: Mat3,
    /// For each texel, the triangle that owns it, or else the nearest that owns any.
    triangles: Vec<u32>,
}

impl ExplosionMap {
    /// `axis` is the direction at the map's centre. Its singular rim is the opposite one, where no ray goes.
    pub fn draw(frame: &Frame, surface: &Surface, center: Vec3, radius: f32, axis: Vec3) -> Result<Self> {
        let gl = &frame.gl;
        let _pass = gl.pass(|| format!("draw the explosion map of radius {radius:.2}"));
        let to_map = Mat3::from_mat4(crate::optics::look_at(axis, Vec3::ZERO, Vec3::Y));
        let exploded: Vec<Vec2> = (surface.rays.iter())
            .map(|ray| {
                let (from, along) = (ray.leg.origin - center, ray.leg.direction);
                let t = (from.dot(along).powi(2) + radius * radius - from.length_squared()).max(0.0).sqrt()
                    - from.dot(along);
                2.0 * Projection::Sphere.coord(to_map * (from + t * along).normalize()) - 1.0
            })
            .collect();

        let mut batch = Batch::default();
        for (number, triangle) in (0..).zip(&surface.triangles) {
            let [a, b, c] = triangle.map(|i| exploded[i as usize]);
            // One that straddles the rim would be drawn right across the map.
            if a.distance(b).max(b.distance(c)).max(c.distance(a)) < 0.7 {
                // Where a refractor's rays cross, the depth test gives each place to the triangle most face on.
                let corner = |i: u32| exploded[i as usize].extend(1.0 - surface.rays[i as usize].facing.max(0.01));
                batch.add_polygon(&triangle.map(|i| Painted::new(corner(i), color_of(number), Vec3::ZERO)));
            }
        }
        let view = View::flat(&frame.scratch("explosion map", glow::RGBA8, Size::square(SIDE))?);
        view.clear(frame, Vec3::ZERO);
        batch.draw(frame, &view, None)?;
        let texture = Texture::new(gl, glow::TEXTURE_2D, glow::RGBA8, Size::square(SIDE))?;
        gl.copy_tex_image_2d(glow::TEXTURE_2D, 0, glow::RGBA8, 0, 0, SIDE as i32, SIDE as i32, 0);

        let numbers = texture.read::<[u8; 4]>(glow::TEXTURE_2D).into_iter().map(number_of);
        let triangles =
            extend(numbers.map(|number| number.filter(|&n| (n as usize) < surface.triangles.len())).collect());
        Ok(Self { texture, owners: Owners { center, radius, to_map, triangles } })
    }
}

impl Owners {
    /// The triangle that would show `point` if it lay on this map's sphere.
    pub fn of(&self, point: Vec3) -> u32 {
        let st = Projection::Sphere.coord(self.to_map * (point - self.center).normalize_or(Vec3::Z));
        let texel = (st * SIDE as f32).as_uvec2().min(UVec2::splat(SIDE - 1));
        self.triangles[(texel.y * SIDE + texel.x) as usize]
    }
}

/// Numbers are scrambled, so that neighbours look different when the map is shown. These are inverses modulo 2²⁴.
const SCRAMBLE: u32 = 0x9e_3779;
const UNSCRAMBLE: u32 = 0xb3_82c9;

/// Black is no triangle.
fn color_of(number: u32) -> Vec4 {
    let [r, g, b, _] = (number + 1).wrapping_mul(SCRAMBLE).to_le_bytes();
    Vec3::from([r, g, b].map(|byte| f32::from(byte) / 255.0)).extend(1.0)
}

fn number_of([r, g, b, _]: [u8; 4]) -> Option<u32> {
    (u32::from_le_bytes([r, g, b, 0]).wrapping_mul(UNSCRAMBLE) & 0xff_ffff).checked_sub(1)
}

/// Gives the texels that no triangle owns to the nearest one that does, as the paper's extension polygons do.
fn extend(mut owners: Vec<Option<u32>>) -> Vec<u32> {
    let side = SIDE as usize;
    let mut front: VecDeque<usize> = (0..owners.len()).filter(|&i| owners[i].is_some()).collect();
    while let Some(i) = front.pop_front() {
        let beside = [
            (i % side > 0).then(|| i - 1),
            (i % side + 1 < side).then_some(i + 1),
            i.checked_sub(side),
            Some(i + side),
        ];
        for next in beside.into_iter().flatten() {
            if owners.get(next) == Some(&None) {
                owners[next] = owners[i];
                front.push_back(next);
            }
        }
    }
    owners.into_iter().map(|owner| owner.unwrap_or(0)).collect()
}
