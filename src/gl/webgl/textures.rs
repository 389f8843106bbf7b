//! Textures. WebGL converts nothing: texels, and the framebuffer that is copied, must be in the texture's own format.

use std::collections::HashMap;

use glam::Vec4;
use glow::{COLOR_ATTACHMENT0, DRAW_FRAMEBUFFER, HasContext, PixelUnpackData, READ_FRAMEBUFFER};
use half::f16;

use super::{Floats, Raw};

/// What WebGL will not tell, or only by a slow question.
#[derive(Default)]
pub struct Ledger {
    /// An image is always given to the texture that was bound last.
    pub bound: Option<glow::Texture>,
    pub images: HashMap<glow::Texture, Image>,
    pub reading: Option<glow::Framebuffer>,
    pub drawing: Option<glow::Framebuffer>,
    pub colors: HashMap<glow::Framebuffer, glow::Texture>,
}

/// A texture's level 0.
#[derive(Clone, Copy)]
pub struct Image {
    pub format: u32,
    pub width: i32,
    pub height: i32,
}

impl Ledger {
    /// The format of the colours that are being read.
    pub fn read_format(&self) -> Option<u32> {
        Some(self.images.get(self.colors.get(&self.reading?)?)?.format)
    }
}

/// How texels lie in memory.
#[derive(Clone, Copy, PartialEq)]
pub struct Packing {
    pub layout: u32,
    pub kind: u32,
}

impl Packing {
    pub const FLOATS: Self = Self { layout: glow::RGBA, kind: glow::FLOAT };

    /// One that WebGL takes for a format.
    pub fn of(format: u32) -> Self {
        let (layout, kind) = match format {
            glow::R8 => (glow::RED, glow::UNSIGNED_BYTE),
            glow::RG8 => (glow::RG, glow::UNSIGNED_BYTE),
            glow::RGBA8 | glow::SRGB8_ALPHA8 => (glow::RGBA, glow::UNSIGNED_BYTE),
            glow::R16F | glow::R32F => (glow::RED, glow::FLOAT),
            glow::RG16F | glow::RG32F => (glow::RG, glow::FLOAT),
            glow::R11F_G11F_B10F | glow::RGB9_E5 => (glow::RGB, glow::FLOAT),
            glow::DEPTH_COMPONENT24 => (glow::DEPTH_COMPONENT, glow::UNSIGNED_INT),
            glow::DEPTH24_STENCIL8 => (glow::DEPTH_STENCIL, glow::UNSIGNED_INT_24_8),
            _ => return Self::FLOATS,
        };
        Self { layout, kind }
    }

    fn channels(self) -> usize {
        [glow::RED, glow::RG, glow::RGB].iter().position(|&layout| layout == self.layout).unwrap_or(3) + 1
    }

    pub fn unpack(self, bytes: &[u8]) -> Vec<Vec4> {
        let numbers: Vec<f32> = match self.kind {
            glow::UNSIGNED_BYTE => bytes.iter().map(|&byte| f32::from(byte) / 255.0).collect(),
            glow::HALF_FLOAT => bytes.as_chunks().0.iter().map(|&half| f16::from_le_bytes(half).to_f32()).collect(),
            _ => bytemuck::pod_collect_to_vec(bytes),
        };
        let texel = |given: &[f32]| Vec4::from_array([0, 1, 2, 3].map(|i| given.get(i).copied().unwrap_or(Vec4::W[i])));
        numbers.chunks(self.channels()).map(texel).collect()
    }

    /// In words, since WebGL wants floats to be aligned.
    pub fn pack(self, texels: &[Vec4]) -> Vec<u32> {
        let numbers = texels.iter().flat_map(|texel| texel.to_array().into_iter().take(self.channels()));
        match self.kind {
            glow::UNSIGNED_BYTE => words(numbers.map(|number| (255.0 * number).round() as u8)),
            glow::HALF_FLOAT => words(numbers.map(f16::from_f32)),
            _ => numbers.map(f32::to_bits).collect(),
        }
    }
}

fn words<T: bytemuck::Pod>(numbers: impl Iterator<Item = T>) -> Vec<u32> {
    bytemuck::pod_collect_to_vec(&numbers.collect::<Vec<T>>())
}

impl Raw {
    /// The nearest format that will do. `is_target` if it is to be drawn into.
    fn stored(&self, format: u32, is_target: bool) -> u32 {
        match (self.floats, format) {
            (Floats::Full, _) => format,
            (Floats::None, glow::R16F | glow::R32F) if is_target => glow::R8,
            (Floats::None, glow::RGBA16F | glow::RGBA32F | glow::R11F_G11F_B10F) if is_target => glow::SRGB8_ALPHA8,
            (_, glow::R32F) => glow::R16F,
            (_, glow::RG32F) => glow::RG16F,
            (_, glow::RGBA32F) => glow::RGBA16F,
            _ => format,
        }
    }

    /// Mipmaps are made by drawing. Where that cannot be done, there is level 0 alone.
    pub unsafe fn generate_mipmap(&self, target: u32) {
        let ledger = self.textures.borrow();
        match ledger.bound.and_then(|texture| ledger.images.get(&texture)) {
            Some(image) if self.stored(image.format, true) != image.format => {
                self.glow.tex_parameter_i32(target, glow::TEXTURE_MAX_LEVEL, 0);
            }
            _ => self.glow.generate_mipmap(target),
        }
    }

    fn note_image(&self, level: i32, image: Image) {
        let ledger = &mut *self.textures.borrow_mut();
        ledger.images.extend(ledger.bound.filter(|_| level == 0).map(|texture| (texture, image)));
    }

    /// Hands `send` the format that is stored, and the texels in a packing that goes with it.
    unsafe fn upload(
        &self,
        level: i32,
        wanted: Image,
        given: Packing,
        texels: PixelUnpackData,
        send: impl FnOnce(i32, Packing, PixelUnpackData),
    ) {
        let format = self.stored(wanted.format, matches!(texels, PixelUnpackData::Slice(None)));
        self.note_image(level, Image { format, ..wanted });
        let own = Packing::of(format);
        let is_halved = format != wanted.format;
        let is_32 = [glow::R32F, glow::RG32F, glow::RGBA32F].contains(&format);
        let fits = given == own
            || given.layout == own.layout && own.kind == glow::FLOAT && !is_32 && given.kind != glow::UNSIGNED_BYTE;
        self.glow.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
        match texels {
            PixelUnpackData::Slice(Some(_)) if fits && !is_halved => send(format as i32, given, texels),
            PixelUnpackData::Slice(Some(bytes)) => {
                let mut texels = given.unpack(bytes);
                if is_halved {
                    texels.iter_mut().for_each(|texel| *texel = texel.min(Vec4::splat(f16::MAX.to_f32())));
                }
                send(format as i32, own, PixelUnpackData::Slice(Some(bytemuck::cast_slice(&own.pack(&texels)))));
            }
            _ => send(format as i32, own, texels),
        }
        crate::report::breathe();
    }

    pub unsafe fn tex_image_2d(
        &self,
        face: u32,
        level: i32,
        format: i32,
        width: i32,
        height: i32,
        border: i32,
        layout: u32,
        kind: u32,
        texels: PixelUnpackData,
    ) {
        let image = Image { format: format as u32, width, height };
        self.upload(level, image, Packing { layout, kind }, texels, |format, Packing { layout, kind }, texels| {
            self.glow.tex_image_2d(face, level, format, width, height, border, layout, kind, texels);
        });
    }

    pub unsafe fn tex_image_3d(
        &self,
        target: u32,
        level: i32,
        format: i32,
        width: i32,
        height: i32,
        depth: i32,
        border: i32,
        layout: u32,
        kind: u32,
        texels: PixelUnpackData,
    ) {
        let image = Image { format: format as u32, width, height };
        self.upload(level, image, Packing { layout, kind }, texels, |format, Packing { layout, kind }, texels| {
            self.glow.tex_image_3d(target, level, format, width, height, depth, border, layout, kind, texels);
        });
    }

    /// Between two formats only a blit converts.
    pub unsafe fn copy_tex_image_2d(
        &self,
        face: u32,
        level: i32,
        format: u32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        border: i32,
    ) {
        let (gl, format) = (&self.glow, self.stored(format, true));
        self.note_image(level, Image { format, width, height });
        let ledger = self.textures.borrow();
        if ledger.read_format() == Some(format) {
            return gl.copy_tex_image_2d(face, level, format, x, y, width, height, border);
        }
        let Packing { layout, kind } = Packing::of(format);
        gl.tex_image_2d(face, level, format as i32, width, height, border, layout, kind, PixelUnpackData::Slice(None));
        self.in_spare_framebuffer(DRAW_FRAMEBUFFER, || {
            gl.framebuffer_texture_2d(DRAW_FRAMEBUFFER, COLOR_ATTACHMENT0, face, ledger.bound, level);
            self.without(&[glow::SCISSOR_TEST], || {
                let (right, top) = (x + width, y + height);
                gl.blit_framebuffer(x, y, right, top, 0, 0, width, height, glow::COLOR_BUFFER_BIT, glow::NEAREST);
            });
        });
    }

    /// Binds an empty framebuffer for as long as `work` takes.
    pub(super) unsafe fn in_spare_framebuffer<T>(&self, target: u32, work: impl FnOnce() -> T) -> T {
        let spare = self.glow.create_framebuffer().ok();
        self.glow.bind_framebuffer(target, spare);
        let done = work();
        let ledger = self.textures.borrow();
        self.glow.bind_framebuffer(READ_FRAMEBUFFER, ledger.reading);
        self.glow.bind_framebuffer(DRAW_FRAMEBUFFER, ledger.drawing);
        spare.into_iter().for_each(|spare| self.glow.delete_framebuffer(spare));
        done
    }

    pub(super) unsafe fn without<T>(&self, tests: &[u32], work: impl FnOnce() -> T) -> T {
        let were_on: Vec<u32> = tests.iter().copied().filter(|&test| self.glow.is_enabled(test)).collect();
        tests.iter().for_each(|&test| self.glow.disable(test));
        let done = work();
        were_on.into_iter().for_each(|test| self.glow.enable(test));
        done
    }

    pub unsafe fn bind_texture(&self, target: u32, texture: Option<glow::Texture>) {
        self.textures.borrow_mut().bound = texture;
        self.glow.bind_texture(target, texture);
    }

    pub unsafe fn delete_texture(&self, texture: glow::Texture) {
        let mut ledger = self.textures.borrow_mut();
        ledger.bound.take_if(|bound| *bound == texture);
        ledger.images.remove(&texture);
        self.glow.delete_texture(texture);
    }

    /// The bias is a uniform here: see essl.rs.
    pub unsafe fn tex_parameter_f32(&self, target: u32, name: u32, value: f32) {
        if name != glow::TEXTURE_LOD_BIAS {
            self.glow.tex_parameter_f32(target, name, value);
        }
    }

    pub unsafe fn bind_framebuffer(&self, target: u32, framebuffer: Option<glow::Framebuffer>) {
        let mut ledger = self.textures.borrow_mut();
        if target != DRAW_FRAMEBUFFER {
            ledger.reading = framebuffer;
        }
        if target != READ_FRAMEBUFFER {
            ledger.drawing = framebuffer;
        }
        self.glow.bind_framebuffer(target, framebuffer);
    }

    pub unsafe fn framebuffer_texture_2d(
        &self,
        target: u32,
        attachment: u32,
        face: u32,
        texture: Option<glow::Texture>,
        level: i32,
    ) {
        let ledger = &mut *self.textures.borrow_mut();
        ledger.colors.extend(ledger.drawing.zip(texture).filter(|_| attachment == COLOR_ATTACHMENT0));
        self.glow.framebuffer_texture_2d(target, attachment, face, texture, level);
    }

    pub unsafe fn delete_framebuffer(&self, framebuffer: glow::Framebuffer) {
        let mut ledger = self.textures.borrow_mut();
        ledger.reading.take_if(|bound| *bound == framebuffer);
        ledger.drawing.take_if(|bound| *bound == framebuffer);
        ledger.colors.remove(&framebuffer);
        self.glow.delete_framebuffer(framebuffer);
    }
}
