//! An OBJ's material library.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glam::{Affine2, Vec2, Vec3, vec2};

use super::material::{Layer, Material, Wrap, scale_normals};
use super::obj::{number, statements, vector};
use super::textures::{Role, Textures, locate, locate_picture};
use crate::files::disk::read_bytes;
use crate::files::picture::decode_alpha;
use crate::files::surface::{complete_normals, is_normal_map};
use crate::files::text::decode_leniently;
use crate::files::{Encoding, decode_picture};
use crate::{Picture, Result, report};

/// The format does not say how deep a bump map is. At `-bm 1` it is taken as this share of the map's width.
const BUMP_DEPTH: f32 = 0.01;

/// A material as it is written. Its pictures are read only if it is used.
#[derive(Default)]
struct Entry {
    color: Option<Vec3>,
    texture: Option<Map>,
    bump: Option<Map>,
    normals: Option<Map>,
    mask: Option<Map>,
    is_translucent: bool,
}

/// A statement such as `map_Kd -s 3 3 1 wood.png -clamp on`.
struct Map {
    library: PathBuf,
    name: String,
    transform: Affine2,
    wrap: Wrap,
    strength: f32,
}

#[derive(Default)]
pub struct Library {
    entries: HashMap<String, Entry>,
    textures: Textures<PathBuf>,
}

impl Library {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn read(&mut self, model: &Path, name: &str) {
        let path = locate(model, name);
        // The name may hold spaces, or be several names.
        if !crate::files::exists(&path) && name.contains(' ') && name.split(' ').all(|one| one.ends_with(".mtl")) {
            return name.split(' ').for_each(|one| self.read(model, one));
        }
        match read_bytes(&path) {
            Ok(bytes) => self.parse(&bytes, &path),
            Err(error) => report::note(format!("{error}; the model is drawn without these materials")),
        }
    }

    fn parse(&mut self, bytes: &[u8], path: &Path) {
        let mut entry = None;
        for (_, line) in statements(&decode_leniently(bytes).unwrap_or_default()) {
            let (key, rest) = line.split_once([' ', '\t']).map_or((&*line, ""), |(key, rest)| (key, rest.trim()));
            match (key.to_lowercase().as_str(), &mut entry) {
                ("newmtl", _) => entry = Some(self.entries.entry(rest.into()).or_default()),
                ("kd", Some(entry)) => {
                    let color =
                        vector(&mut rest.split_ascii_whitespace()).or_else(|_| number(Some(rest)).map(Vec3::splat));
                    entry.color = color.ok().filter(|color| color.is_finite()).map(|color| color.max(Vec3::ZERO));
                }
                ("d", Some(entry)) => entry.is_translucent = number(Some(rest)).is_ok_and(|opacity: f32| opacity < 1.0),
                ("map_kd", Some(entry)) => entry.texture = Map::parse(rest, path),
                ("map_bump" | "bump", Some(entry)) => entry.bump = Map::parse(rest, path),
                ("norm" | "map_norm" | "map_normal" | "map_kn", Some(entry)) => entry.normals = Map::parse(rest, path),
                ("map_d", Some(entry)) => entry.mask = Map::parse(rest, path),
                ("disp" | "map_disp" | "map_ke" | "decal", _) => {
                    report::note(format!("{}: ignored `{key}`", path.display()));
                }
                _ => {}
            }
        }
    }

    pub fn material(&mut self, name: &str, model: &Path) -> Material {
        let Some(entry) = self.entries.get(name) else { return Material::WHITE };
        if entry.is_translucent {
            report::note(format!("{}: its translucent materials are drawn opaque", model.display()));
        }
        let mut layer = |map: Option<&Map>, role: Role| {
            let (map, path) = map.map(|map| (map, locate_picture(&map.library, &map.name)))?;
            let picture = self.textures.get(path.clone(), role, || read(&path, role))?;
            Some(Layer { picture, transform: map.transform, wrap: [map.wrap; 2] })
        };
        let bump = entry.normals.as_ref().or(entry.bump.as_ref());
        Material {
            // Maya writes a black Kd beside a texture, and means the texture alone.
            color: entry.color.filter(|&kd| kd != Vec3::ZERO || entry.texture.is_none()).unwrap_or(Vec3::ONE),
            texture: layer(entry.texture.as_ref(), Role::Color),
            normal_map: layer(bump, Role::normals(bump.map_or(1.0, |map| map.strength))),
            alpha: layer(entry.mask.as_ref(), Role::Alpha),
            ..Material::WHITE
        }
    }
}

fn read(path: &Path, role: Role) -> Result<Picture> {
    let bytes = read_bytes(path)?;
    let picture = decode_picture(&bytes, path, if role == Role::Color { Encoding::Color } else { Encoding::Data })?;
    Ok(match role {
        Role::Color => picture,
        // A colour picture with no alpha is no mask: some exporters name the texture here whether it has one or not.
        Role::Alpha => match decode_alpha(&bytes, path).filter(|alpha| !alpha.is_plain()) {
            Some(alpha) => alpha,
            None if picture.is_grey() => picture,
            None => Picture::filled(crate::Size::square(1), Vec3::ONE),
        },
        // The format means heights by `bump`, but most programs now put a normal map there.
        Role::Normals(strength) if is_normal_map(&picture) => {
            scale_normals(complete_normals(picture, path), f32::from_bits(strength))
        }
        Role::Normals(strength) => {
            report::note(format!("{}: took it for heights, {BUMP_DEPTH} of its width deep at `-bm 1`", path.display()));
            normals_of_heights(&picture, BUMP_DEPTH * f32::from_bits(strength))
        }
    })
}

fn normals_of_heights(heights: &Picture, depth: f32) -> Picture {
    let size = heights.size().as_vec2();
    Picture::paint(heights.size(), |x, y| {
        let height = |step: Vec2| {
            heights.sample((vec2(x as f32 + 0.5, size.y - y as f32 - 0.5) + step) / size).element_sum() / 3.0
        };
        let rise = Vec2::AXES.map(|step| 0.5 * (height(step) - height(-step)));
        0.5 * (-depth * size.x * Vec2::from(rise)).extend(1.0).normalize_or(Vec3::Z) + 0.5
    })
}

impl Map {
    /// Options may stand before or after the name, which may hold spaces.
    fn parse(text: &str, library: &Path) -> Option<Self> {
        let (mut scale, mut offset, mut wrap, mut strength) = (Vec2::ONE, Vec2::ZERO, Wrap::Repeat, 1.0);
        let (mut words, mut name) = (text.split([' ', '\t']).peekable(), Vec::new());
        while let Some(word) = words.next() {
            let mut numbers = |most: usize| {
                let as_number = |word: &str| number(Some(word)).ok().filter(|value: &f32| value.is_finite());
                let given = std::iter::from_fn(|| words.next_if(|word| word.is_empty() || as_number(word).is_some()));
                given.filter_map(as_number).take(most).collect::<Vec<_>>()
            };
            let set =
                |pair: &mut Vec2, values: Vec<f32>| (0..2).zip(values).for_each(|(axis, value)| pair[axis] = value);
            match word {
                "-s" => set(&mut scale, numbers(3)),
                "-o" => set(&mut offset, numbers(3)),
                "-bm" => strength = numbers(1).pop().unwrap_or(1.0),
                "-t" => drop(numbers(3)),
                "-mm" => drop(numbers(2)),
                "-clamp" | "-blendu" | "-blendv" | "-cc" | "-boost" | "-texres" | "-imfchan" | "-type"
                | "-colorspace" => {
                    if words.find(|value| !value.is_empty()) == Some("on") && word == "-clamp" {
                        wrap = Wrap::Clamp;
                    }
                }
                _ => name.push(word),
            }
        }
        let name = Some(name.join(" ").trim().to_owned()).filter(|name| !name.is_empty())?;
        let transform = Affine2::from_scale_angle_translation(scale, 0.0, offset);
        Some(Self { library: library.into(), name, transform, wrap, strength })
    }
}
