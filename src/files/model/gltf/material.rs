//! The part of a glTF material that is drawn: its base colour and its normal map.

use std::sync::Arc;

use glam::{Affine2, Vec2, Vec3};
use gltf::json::{Index, Material, Texture};
use serde::Deserialize;
use serde_json::Value;

use super::data::{Document, fetch};
use crate::files::fault::Parsed;
use crate::files::model::textures::Textures;
use crate::files::{Encoding, decode_picture};
use crate::mesh::Part;
use crate::{Picture, Result};

/// Keyed by image, encoding, and the bits of a normal map's scale.
pub type Images = Textures<(usize, Encoding, u32)>;

pub struct Look {
    /// The material, with no triangles yet.
    pub part: Part,
    /// Which `TEXCOORD_n` its textures use.
    pub uv_set: u32,
    pub uv_transform: Affine2,
}

impl Look {
    pub fn of(document: &Document, index: Option<Index<Material>>, images: &mut Images) -> Parsed<Self> {
        let part = Part { triangles: 0..0, color: Vec3::ONE, texture: None, normal_map: None };
        let mut look = Self { part, uv_set: 0, uv_transform: Affine2::IDENTITY };
        let Some(index) = index else { return Ok(look) };
        let (material, raw) = (document.get(index)?, &document.raw["materials"][index.value()]);
        let base = &material.pbr_metallic_roughness;
        look.part.color = Vec3::from_slice(&base.base_color_factor.0).max(Vec3::ZERO).min(Vec3::splat(1e6));

        // A vertex has one pair of UVs. Where the two textures differ, the colour's is set last and wins.
        if let Some(normal) = &material.normal_texture {
            look.part.normal_map = picture(document, normal.index, Encoding::Data, normal.scale, images)?;
            look.map_by(normal.tex_coord, &raw["normalTexture"]);
        }
        if let Some(color) = &base.base_color_texture {
            look.part.texture = picture(document, color.index, Encoding::Color, 1.0, images)?;
            look.map_by(color.tex_coord, &raw["pbrMetallicRoughness"]["baseColorTexture"]);
        } else if let older @ Value::Object(_) = &raw["extensions"]["KHR_materials_pbrSpecularGlossiness"] {
            if let Ok([r, g, b, _]) = <[f32; 4]>::deserialize(&older["diffuseFactor"]) {
                look.part.color = Vec3::new(r, g, b).clamp(Vec3::ZERO, Vec3::ONE);
            }
            if let Ok(color) = gltf::json::texture::Info::deserialize(&older["diffuseTexture"]) {
                look.part.texture = picture(document, color.index, Encoding::Color, 1.0, images)?;
                look.map_by(color.tex_coord, &older["diffuseTexture"]);
            }
        }
        Ok(look)
    }

    fn map_by(&mut self, uv_set: u32, info: &Value) {
        let transform = &info["extensions"]["KHR_texture_transform"];
        let pair = |key, default| <[f32; 2]>::deserialize(&transform[key]).map_or(default, Vec2::from);
        let angle = -f32::deserialize(&transform["rotation"]).unwrap_or(0.0);
        self.uv_set = u32::deserialize(&transform["texCoord"]).unwrap_or(uv_set);
        self.uv_transform =
            Affine2::from_scale_angle_translation(pair("scale", Vec2::ONE), angle, pair("offset", Vec2::ZERO));
    }
}

/// `scale` steepens or flattens a normal map.
fn picture(
    document: &Document,
    texture: Index<Texture>,
    encoding: Encoding,
    scale: f32,
    images: &mut Images,
) -> Parsed<Option<Arc<Picture>>> {
    let source = document.get(texture)?.source;
    let read = || -> Result<Picture> {
        let bytes = || {
            let image = document.get(source)?;
            match (&image.uri, image.buffer_view) {
                (Some(uri), _) => fetch(document.path, uri),
                (None, Some(view)) => document.view(view).map(Vec::from),
                (None, None) => Err(format!("image {source} has no data").into()),
            }
        };
        let name = format!("{}, image {source}", document.path.display());
        let mut picture =
            decode_picture(&bytes().map_err(|fault| fault.in_file(document.path))?, name.as_ref(), encoding)?;
        if scale != 1.0 {
            for texel in &mut picture.pixels {
                *texel = 0.5 * ((2.0 * *texel - 1.0) * Vec3::new(scale, scale, 1.0)).normalize_or(Vec3::Z) + 0.5;
            }
        }
        Ok(picture)
    };
    Ok(images.get((source.value(), encoding, scale.to_bits()), read))
}
