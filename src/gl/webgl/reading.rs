//! Reading back. WebGL reads only colours, and only from a framebuffer, so depth and stencil are first drawn as colours.

use std::cell::OnceCell;

use glam::Vec4;
use glow::{
    COLOR_ATTACHMENT0, DRAW_FRAMEBUFFER, FRAMEBUFFER, HasContext, PixelPackData, READ_FRAMEBUFFER, STENCIL_TEST,
    TEXTURE_2D,
};

use super::Raw;
use super::textures::Packing;
use crate::picture::from_srgb;

/// One triangle over the viewport.
const VERTEX: &str = "#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }";
/// A depth's 24 bits in red, green and blue. With no texture it is black, and its alpha is 1 in any case.
const FRAGMENT: &str = "#version 300 es
precision highp float; precision highp int;
uniform highp sampler2D depths;
out vec4 color;
void main() {
    uint depth = uint(texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r * 16777215.0);
    color = vec4(vec3(uvec3(depth, depth >> 8, depth >> 16) & 255u) / 255.0, 1.0);
}";
/// The unit that nothing is drawn with.
const UNIT: u32 = 15;

#[derive(Default)]
pub struct Reader(OnceCell<Option<glow::Program>>);

impl Raw {
    pub unsafe fn get_tex_image(&self, face: u32, level: i32, layout: u32, kind: u32, room: PixelPackData) {
        let ledger = self.textures.borrow();
        let Some(image) = ledger.bound.and_then(|texture| ledger.images.get(&texture)) else { return };
        self.settle();
        let texels = self.in_spare_framebuffer(READ_FRAMEBUFFER, || {
            self.glow.framebuffer_texture_2d(READ_FRAMEBUFFER, COLOR_ATTACHMENT0, face, ledger.bound, level);
            self.read_as(image.format, [0, 0, image.width, image.height])
        });
        fill(room, &Packing { layout, kind }.pack(&texels));
    }

    /// Depths come as floats, and stencil values as words.
    pub unsafe fn read_pixels(
        &self,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        layout: u32,
        kind: u32,
        room: PixelPackData,
    ) {
        self.settle();
        let words = match layout {
            glow::DEPTH_COMPONENT | glow::STENCIL_INDEX => self.read_hidden(layout, [x, y, width, height]),
            _ => Packing { layout, kind }.pack(&self.read_colors(x, y, width, height)),
        };
        fill(room, &words);
    }

    pub(super) unsafe fn read_colors(&self, x: i32, y: i32, width: i32, height: i32) -> Vec<Vec4> {
        let format = self.textures.borrow().read_format();
        format.map(|format| self.read_as(format, [x, y, width, height])).unwrap_or_default()
    }

    unsafe fn read_as(&self, format: u32, [x, y, width, height]: [i32; 4]) -> Vec<Vec4> {
        let (kind, area) = (Packing::of(format).kind, (width * height) as usize);
        let mut texels = vec![Vec4::ZERO; area];
        let bytes =
            &mut bytemuck::cast_slice_mut(&mut texels)[..if kind == glow::FLOAT { 16 * area } else { 4 * area }];
        self.glow.read_pixels(x, y, width, height, glow::RGBA, kind, PixelPackData::Slice(Some(bytes)));
        let unpacked = |bytes| Packing { layout: glow::RGBA, kind }.unpack(bytes);
        match format {
            glow::SRGB8_ALPHA8 => {
                unpacked(bytes).iter().map(|rgba| rgba.truncate().map(from_srgb).extend(rgba.w)).collect()
            }
            _ if kind == glow::FLOAT => texels,
            _ => unpacked(bytes),
        }
    }

    /// Works on a copy of the depth and stencil buffers, and leaves GL's state as it found it.
    unsafe fn read_hidden(&self, layout: u32, rect @ [x, y, width, height]: [i32; 4]) -> Vec<u32> {
        let (gl, right, top) = (&self.glow, x + width, y + height);
        let attached = glow::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE;
        let (format, attachment, buffers) =
            match gl.get_framebuffer_attachment_parameter_i32(READ_FRAMEBUFFER, glow::STENCIL_ATTACHMENT, attached) {
                0 => (glow::DEPTH_COMPONENT24, glow::DEPTH_ATTACHMENT, glow::DEPTH_BUFFER_BIT),
                _ => (
                    glow::DEPTH24_STENCIL8,
                    glow::DEPTH_STENCIL_ATTACHMENT,
                    glow::DEPTH_BUFFER_BIT | glow::STENCIL_BUFFER_BIT,
                ),
            };
        let mask = gl.get_parameter_bool_array::<4>(glow::COLOR_WRITEMASK);
        gl.active_texture(glow::TEXTURE0 + UNIT);
        let [color, copy] = [glow::RGBA8, format].map(|format| {
            let texture = gl.create_texture().ok();
            gl.bind_texture(TEXTURE_2D, texture);
            gl.tex_storage_2d(TEXTURE_2D, 1, format, right, top);
            for filter in [glow::TEXTURE_MIN_FILTER, glow::TEXTURE_MAG_FILTER] {
                gl.tex_parameter_i32(TEXTURE_2D, filter, glow::NEAREST as i32);
            }
            texture
        });
        gl.use_program(*self.reader.0.get_or_init(|| self.link_reader()));
        let tests = [glow::SCISSOR_TEST, glow::DEPTH_TEST, STENCIL_TEST, glow::BLEND, glow::CULL_FACE];
        let read = || {
            gl.framebuffer_texture_2d(DRAW_FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, color, 0);
            gl.framebuffer_texture_2d(DRAW_FRAMEBUFFER, attachment, TEXTURE_2D, copy, 0);
            gl.blit_framebuffer(x, y, right, top, x, y, right, top, buffers, glow::NEAREST);
            gl.bind_framebuffer(READ_FRAMEBUFFER, gl.get_parameter_framebuffer(glow::DRAW_FRAMEBUFFER_BINDING));
            gl.color_mask(true, true, true, true);
            if layout == glow::STENCIL_INDEX {
                gl.bind_texture(TEXTURE_2D, None);
                return self.read_stencil(rect);
            }
            gl.framebuffer_texture_2d(FRAMEBUFFER, attachment, TEXTURE_2D, None, 0);
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
            let depth = |rgb: Vec4| (255.0 * rgb).round().dot(Vec4::new(1.0, 256.0, 65536.0, 0.0)) / 16_777_215.0;
            self.read_as(glow::RGBA8, rect).into_iter().map(|rgb| depth(rgb).to_bits()).collect()
        };
        let words = self.without(&tests, || self.in_spare_framebuffer(DRAW_FRAMEBUFFER, read));
        gl.color_mask(mask[0], mask[1], mask[2], mask[3]);
        self.restore_program();
        [color, copy].into_iter().flatten().for_each(|texture| gl.delete_texture(texture));
        words
    }

    /// Bit by bit: a draw that passes only where the bit is set.
    unsafe fn read_stencil(&self, rect: [i32; 4]) -> Vec<u32> {
        let (gl, mut values) = (&self.glow, vec![0; (rect[2] * rect[3]) as usize]);
        let [test, reference, read_mask, write_mask] =
            [glow::STENCIL_FUNC, glow::STENCIL_REF, glow::STENCIL_VALUE_MASK, glow::STENCIL_WRITEMASK]
                .map(|name| gl.get_parameter_i32(name));
        gl.enable(STENCIL_TEST);
        gl.stencil_mask(0);
        for bit in (0..8).map(|bit| 1 << bit) {
            gl.clear_buffer_f32_slice(glow::COLOR, 0, &[0.0; 4]);
            gl.stencil_func(glow::EQUAL, bit as i32, bit);
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
            let mut drawn = vec![[0_u8; 4]; values.len()];
            let room = PixelPackData::Slice(Some(drawn.as_flattened_mut()));
            gl.read_pixels(rect[0], rect[1], rect[2], rect[3], glow::RGBA, glow::UNSIGNED_BYTE, room);
            values.iter_mut().zip(drawn).for_each(|(value, [.., alpha])| *value |= bit * u32::from(alpha > 0));
            crate::report::breathe();
        }
        gl.disable(STENCIL_TEST);
        gl.stencil_func(test as u32, reference, read_mask as u32);
        gl.stencil_mask(write_mask as u32);
        values
    }

    unsafe fn link_reader(&self) -> Option<glow::Program> {
        let (gl, program) = (&self.glow, self.glow.create_program().ok()?);
        for (kind, text) in [(glow::VERTEX_SHADER, VERTEX), (glow::FRAGMENT_SHADER, FRAGMENT)] {
            let shader = gl.create_shader(kind).ok()?;
            gl.shader_source(shader, text);
            gl.compile_shader(shader);
            gl.attach_shader(program, shader);
        }
        gl.link_program(program);
        gl.use_program(Some(program));
        gl.uniform_1_i32(gl.get_uniform_location(program, "depths").as_ref(), UNIT as i32);
        Some(program)
    }
}

fn fill(room: PixelPackData, words: &[u32]) {
    if let PixelPackData::Slice(Some(room)) = room {
        let bytes: &[u8] = bytemuck::cast_slice(words);
        let length = room.len().min(bytes.len());
        room[..length].copy_from_slice(&bytes[..length]);
    }
}
