//! What is drawn over a finished view: insets, captions and the lines between panels.

use std::rc::Rc;

use glam::{Vec2, Vec3, Vec4, vec2};

use super::caption::{Caption, Placed};
use super::inspect;
use crate::gl::{Painted, Sampling, Target, Texture};
use crate::render::painted::Batch;
use crate::render::{Device, Shown, View};
use crate::scene::Rect;
use crate::scene::keys::{Corner, Inset};
use crate::{Result, Size};

pub fn inset(device: &Device, target: &Rc<Target>, within: Rect, inset: &Inset, shown: &Shown) -> Result<()> {
    let _pass = device.gl.pass(|| format!("inset {}", shown.name));
    let margin = within.size.height.min(within.size.width) / 45;
    let room = Size::new(within.size.width - 2 * margin, within.size.height - 2 * margin);
    let aspect = inspect::aspect(shown);
    let height = (inset.size * within.size.height as f32).min(room.width as f32 / aspect).min(room.height as f32);
    let size = Size::new((height * aspect) as u32, height as u32);
    if size.area() == 0 {
        return Ok(());
    }
    let (right, bottom) = (
        matches!(inset.corner, Corner::TopRight | Corner::BottomRight),
        matches!(inset.corner, Corner::BottomLeft | Corner::BottomRight),
    );
    let left = within.left + margin + if right { room.width - size.width } else { 0 };
    let top = within.top + margin + if bottom { room.height - size.height } else { 0 };
    let rim = margin / 3;
    let plate = Rect { left: left - rim, top: top - rim, size: Size::new(size.width + 2 * rim, size.height + 2 * rim) };
    View { viewport: plate, ..View::flat(target) }.clear(device, DIVIDER);
    inspect::draw(device, &View { viewport: Rect { left, top, size }, ..View::flat(target) }, shown)?;
    let Some(caption) = Caption::new(&inset.label, target.size()) else { return Ok(()) };
    let y = if bottom {
        top as f32 - 1.3 * caption.height as f32
    } else {
        (top + size.height) as f32 + 0.3 * caption.height as f32
    };
    label(device, target, &Placed { caption, at: vec2(left as f32 + 0.5 * size.width as f32, y), within })
}

pub fn label(device: &Device, target: &Rc<Target>, placed: &Placed) -> Result<()> {
    let _pass = device.gl.pass(|| format!("label \"{}\"", placed.caption.text));
    let texture = device.results.get(placed.caption.clone(), || {
        let (size, pixels) = placed.caption.draw();
        Texture::from_texels(&device.gl, glow::RGBA8, size, &pixels)
    })?;
    let view = View { viewport: placed.within, ..View::flat(target) };
    view.apply(device);
    device.gl.disable(glow::DEPTH_TEST);
    device.gl.enable(glow::BLEND);
    device.gl.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);
    let Rect { left, top, size } = placed.within;
    let corner = |st: Vec2| {
        let first = placed.corner(texture.size).as_vec2() - vec2(left as f32, top as f32);
        let at = (first + st * texture.size.as_vec2()) / size.as_vec2();
        Painted::new(vec2(2.0 * at.x - 1.0, 1.0 - 2.0 * at.y).extend(0.0), Vec4::ONE, st.extend(0.0))
    };
    Batch::polygon(&[Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(corner)).draw(
        device,
        &view,
        texture.paint(Sampling::NEAREST),
    )
}

/// The strips along a panel's left and top that part it from its neighbours.
pub fn dividers(tile: Rect, picture: Size) -> impl Iterator<Item = Rect> {
    let width = (picture.height / 300).max(1);
    let left = Rect { size: Size::new(width.min(tile.size.width), tile.size.height), ..tile };
    let top = Rect { size: Size::new(tile.size.width, width.min(tile.size.height)), ..tile };
    (tile.left > 0).then_some(left).into_iter().chain((tile.top > 0).then_some(top))
}

pub const DIVIDER: Vec3 = Vec3::splat(0.01);
