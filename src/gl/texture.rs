//! Textures that delete themselves.

use std::cell::Cell;
use std::rc::Rc;

use glam::{Vec3, Vec4};
use glow::{HasContext, PixelPackData, PixelUnpackData};
use half::{f16, slice::HalfFloatSliceExt};
use rayon::prelude::*;

use super::Gl;
use super::names::Enum;
use crate::envmap::{Cube, Face};
use crate::{Picture, Result, Size};

pub struct Texture {
    gl: Rc<Gl>,
    pub raw: glow::Texture,
    /// `GL_TEXTURE_2D`, `GL_TEXTURE_CUBE_MAP` and so on.
    pub target: u32,
    pub format: u32,
    pub size: Size,
    mipmapped: Cell<bool>,
    bias: Cell<f32>,
}

/// How a texture is filtered, and what lies past its edges.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sampling {
    pub filter: u32,
    pub wrap: [u32; 2],
    /// Whether it takes finer mip levels when a pixel has several samples.
    pub sharpens: bool,
    /// Whether a cube map is filtered across its edges. GL has one switch for this, so the last that is bound decides.
    pub seamless: bool,
}

impl Sampling {
    pub const NEAREST: Self =
        Self { filter: glow::NEAREST, wrap: [glow::CLAMP_TO_EDGE; 2], sharpens: false, seamless: true };
    pub const LINEAR: Self = Self { filter: glow::LINEAR, ..Self::NEAREST };
    pub const MIPMAPPED: Self = Self { filter: glow::LINEAR_MIPMAP_LINEAR, sharpens: true, ..Self::NEAREST };
    /// For a lookup that names its level.
    pub const BY_LEVEL: Self = Self { filter: glow::LINEAR_MIPMAP_NEAREST, ..Self::NEAREST };

    pub const fn repeating(self) -> Self {
        Self { wrap: [glow::REPEAT; 2], ..self }
    }
}

/// A type that a texel can be handed to GL in. Each is a multiple of four bytes, so rows need no padding.
pub trait Texel: bytemuck::Pod {
    const LAYOUT: u32;
    const KIND: u32;
}

macro_rules! texels {
    ($($type:ty: $layout:ident $kind:ident;)+) => {$(
        impl Texel for $type {
            const LAYOUT: u32 = glow::$layout;
            const KIND: u32 = glow::$kind;
        }
    )+};
}

texels! {
    f32: RED FLOAT;
    glam::Vec2: RG FLOAT;
    Vec3: RGB FLOAT;
    Vec4: RGBA FLOAT;
    [f16; 4]: RGBA HALF_FLOAT;
    [u8; 4]: RGBA UNSIGNED_BYTE;
}

impl Texture {
    /// A texture with no image yet, left bound.
    pub fn new(gl: &Rc<Gl>, target: u32, format: u32, size: Size) -> Result<Rc<Self>> {
        gl.check_size("a texture", size)?;
        // SAFETY: no pointer is passed; see calls.rs.
        let raw = gl.created("glGenTextures", unsafe { gl.raw.create_texture() })?;
        let texture =
            Self { gl: gl.clone(), raw, target, format, size, mipmapped: Cell::new(false), bias: Cell::new(0.0) };
        texture.bind();
        Ok(Rc::new(texture))
    }

    /// A 2D texture or a cube map with room for level 0, to be drawn into.
    pub fn blank(gl: &Rc<Gl>, target: u32, format: u32, size: Size) -> Result<Rc<Self>> {
        let texture = Self::new(gl, target, format, size)?;
        let faces = if target == glow::TEXTURE_CUBE_MAP { Face::ALL.map(Face::target).to_vec() } else { vec![target] };
        faces.into_iter().for_each(|face| texture.image::<Vec4>(face, 0, size, 1, None));
        Ok(texture)
    }

    /// A 2D texture from texels that run from the bottom row up.
    pub fn from_texels<T: Texel>(gl: &Rc<Gl>, format: u32, size: Size, texels: &[T]) -> Result<Rc<Self>> {
        let texture = Self::new(gl, glow::TEXTURE_2D, format, size)?;
        texture.image(glow::TEXTURE_2D, 0, size, 1, Some(texels));
        Ok(texture)
    }

    /// A 2D texture, upright.
    pub fn from_picture(gl: &Rc<Gl>, format: u32, picture: &Picture) -> Result<Rc<Self>> {
        let texture = Self::new(gl, glow::TEXTURE_2D, format, picture.size())?;
        texture.picture(glow::TEXTURE_2D, 0, picture, true);
        Ok(texture)
    }

    /// A cube map with these mip levels.
    pub fn from_cubes(gl: &Rc<Gl>, format: u32, levels: &[&Cube]) -> Result<Rc<Self>> {
        let texture = Self::new(gl, glow::TEXTURE_CUBE_MAP, format, Size::square(levels[0].side()))?;
        for (level, cube) in (0..).zip(levels) {
            Face::ALL
                .iter()
                .zip(&cube.faces)
                .for_each(|(face, picture)| texture.picture(face.target(), level, picture, false));
        }
        if levels.len() > 1 {
            texture.end_mipmaps(levels.len() as u32 - 1);
        }
        Ok(texture)
    }

    /// Gives this texture, which must be bound, one image. `layers` is 1 but for an array or a volume.
    pub fn image<T: Texel>(&self, face: u32, level: i32, size: Size, layers: u32, texels: Option<&[T]>) {
        assert!(texels.is_none_or(|texels| texels.len() == size.area() * layers as usize));
        let (layout, kind) = match self.format {
            glow::DEPTH24_STENCIL8 if texels.is_none() => (glow::DEPTH_STENCIL, glow::UNSIGNED_INT_24_8),
            glow::DEPTH_COMPONENT24 if texels.is_none() => (glow::DEPTH_COMPONENT, glow::FLOAT),
            _ => (T::LAYOUT, T::KIND),
        };
        let (width, height, format) = (size.width as i32, size.height as i32, self.format as i32);
        let solid = matches!(face, glow::TEXTURE_3D | glow::TEXTURE_2D_ARRAY);
        self.gl.record(|| {
            let (call, depth) =
                if solid { ("glTexImage3D", format!(" {layers},")) } else { ("glTexImage2D", String::new()) };
            let (face, format, data) =
                (Enum(face), Enum(self.format), if texels.is_some() { "texels" } else { "NULL" });
            format!(
                "{call}({face}, {level}, {format}, {width}, {height},{depth} 0, {}, {}, {data})",
                Enum(layout),
                Enum(kind)
            )
        });
        let data = PixelUnpackData::Slice(texels.map(bytemuck::cast_slice));
        // SAFETY: the assertion above shows that the slice holds every texel that GL will read.
        unsafe {
            if solid {
                self.gl.raw.tex_image_3d(face, level, format, width, height, layers as i32, 0, layout, kind, data);
            } else {
                self.gl.raw.tex_image_2d(face, level, format, width, height, 0, layout, kind, data);
            }
        }
    }

    /// Half floats are made here, on all cores, because drivers make them slowly.
    fn picture(&self, face: u32, level: i32, picture: &Picture, flip: bool) {
        let size = picture.size();
        let width = size.width as usize;
        let row = |y: usize| &picture.pixels[if flip { size.height as usize - 1 - y } else { y } * width..][..width];
        if self.format == glow::RGBA16F {
            let mut halves: Vec<[f16; 4]> = bytemuck::zeroed_vec(size.area());
            halves.par_chunks_mut(width).enumerate().for_each(|(y, halves)| {
                let wide: Vec<Vec4> =
                    row(y).iter().map(|rgb| rgb.extend(1.0).min(Vec4::splat(f16::MAX.to_f32()))).collect();
                crate::report::breathe();
                halves.as_flattened_mut().convert_from_f32_slice(bytemuck::cast_slice(&wide));
            });
            self.image(face, level, size, 1, Some(&halves));
        } else {
            let rows: Vec<&[Vec3]> = (0..size.height as usize).map(row).collect();
            self.image(face, level, size, 1, Some(&rows.concat()));
        }
    }

    /// Binds it to be worked on, on a unit that nothing is drawn with.
    pub fn bind(&self) {
        self.gl.active_texture(glow::TEXTURE15);
        self.gl.bind_texture(self.target, Some(self.raw));
    }

    /// Binds it to a texture unit, to be looked up in the given way.
    pub fn bind_to(&self, unit: u32, sampling: Sampling) {
        let (gl, target) = (&self.gl, self.target);
        gl.active_texture(glow::TEXTURE0 + unit);
        gl.bind_texture(target, Some(self.raw));
        let is_blocky = matches!(sampling.filter, glow::NEAREST | glow::NEAREST_MIPMAP_NEAREST);
        let magnify = if is_blocky { glow::NEAREST } else { glow::LINEAR };
        // A texture of one level is incomplete under a mipmap filter, and would look up as black.
        let minify = if self.has_mipmaps() { sampling.filter } else { magnify };
        gl.tex_parameter_i32(target, glow::TEXTURE_MIN_FILTER, minify);
        gl.tex_parameter_i32(target, glow::TEXTURE_MAG_FILTER, magnify);
        gl.tex_parameter_i32(target, glow::TEXTURE_WRAP_S, sampling.wrap[0]);
        gl.tex_parameter_i32(target, glow::TEXTURE_WRAP_T, sampling.wrap[1]);
        if target == glow::TEXTURE_CUBE_MAP {
            gl.set(glow::TEXTURE_CUBE_MAP_SEAMLESS, sampling.seamless);
        }
        let bias = if sampling.sharpens { gl.sample_bias.get() } else { 0.0 };
        if self.bias.replace(bias) != bias {
            gl.tex_parameter_f32(target, glow::TEXTURE_LOD_BIAS, bias);
        }
    }

    /// Whether a lookup of this depth texture gives the result of a depth test, or the depth itself.
    pub fn compare(&self, on: bool) {
        self.bind();
        self.gl.tex_parameter_i32(
            self.target,
            glow::TEXTURE_COMPARE_MODE,
            if on { glow::COMPARE_REF_TO_TEXTURE } else { glow::NONE },
        );
    }

    pub fn make_mipmaps(&self) {
        self.bind();
        self.gl.generate_mipmap(self.target);
        self.mipmapped.set(true);
    }

    /// Says that the levels up to `last`, which were given one by one, are all that there are.
    pub fn end_mipmaps(&self, last: u32) {
        self.bind();
        self.gl.tex_parameter_i32(self.target, glow::TEXTURE_MAX_LEVEL, last);
        self.mipmapped.set(true);
    }

    /// WebGL filters across a cube map's edges, whatever [`Sampling::seamless`] says.
    pub fn is_always_seamless(&self) -> bool {
        self.gl.raw.version().is_embedded
    }

    pub fn has_mipmaps(&self) -> bool {
        self.mipmapped.get()
    }

    /// Level 0 of a 2D texture or of one face, in GL's order of rows.
    pub fn read<T: Texel>(&self, face: u32) -> Vec<T> {
        assert!(!matches!(face, glow::TEXTURE_3D | glow::TEXTURE_2D_ARRAY));
        self.bind();
        let mut texels: Vec<T> = bytemuck::zeroed_vec(self.size.area());
        self.gl.record(|| format!("glGetTexImage({}, 0, {}, {}, texels)", Enum(face), Enum(T::LAYOUT), Enum(T::KIND)));
        let room = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut texels)));
        // SAFETY: level 0 is never given another size than `self.size`, and there is room for that many texels.
        unsafe { self.gl.raw.get_tex_image(face, 0, T::LAYOUT, T::KIND, room) };
        texels
    }

    /// Reads in the texture's own format where it can, which is a plain copy, and converts on all cores.
    fn read_picture(&self, face: u32, flip: bool) -> Picture {
        let (width, height) = (self.size.width as usize, self.size.height as usize);
        let start = |y: usize| if flip { height - 1 - y } else { y } * width;
        let mut pixels: Vec<Vec3> = bytemuck::zeroed_vec(self.size.area());
        let rows = pixels.par_chunks_mut(width).enumerate();
        if self.format == glow::RGBA16F {
            let halves = self.read::<[f16; 4]>(face);
            rows.for_each(|(y, row)| {
                let wide = halves[start(y)..][..width].as_flattened().to_f32_vec();
                let finite = |rgba: &[f32]| Vec3::from_slice(rgba).min(Vec3::splat(f16::MAX.to_f32()));
                row.iter_mut().zip(wide.chunks(4)).for_each(|(pixel, rgba)| *pixel = finite(rgba));
            });
        } else {
            let texels = self.read::<Vec4>(face);
            rows.for_each(|(y, row)| {
                row.iter_mut().zip(&texels[start(y)..]).for_each(|(pixel, rgba)| *pixel = rgba.truncate())
            });
        }
        Picture::new(self.size, pixels)
    }

    pub fn to_picture(&self) -> Picture {
        self.read_picture(glow::TEXTURE_2D, true)
    }

    pub fn to_cube(&self) -> Cube {
        Cube { faces: Face::ALL.map(|face| self.read_picture(face.target(), false)) }
    }
}

impl Drop for Texture {
    fn drop(&mut self) {
        self.gl.deleted("glDeleteTextures", self.raw);
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.raw.delete_texture(self.raw) }
    }
}

impl Face {
    /// The six targets are numbered in a row, from `POSITIVE_X` (AGP 17.3.3).
    pub fn target(self) -> u32 {
        glow::TEXTURE_CUBE_MAP_POSITIVE_X + self as u32
    }
}
