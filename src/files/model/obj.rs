//! Wavefront OBJ and its .mtl. Read here, and not by a crate, so that an error has its line and each face may have
//! or lack normals and UVs for itself.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::str::SplitAsciiWhitespace as Words;

use glam::{Vec2, Vec3};

use super::polygon::add_polygon;
use super::textures::{Textures, locate};
use crate::files::disk::read_bytes;
use crate::files::fault::{Fault, Parsed, ensure};
use crate::files::text::decode_leniently;
use crate::files::{Encoding, read_picture};
use crate::mesh::{Mesh, Part, Vertex};
use crate::report;

pub fn decode(bytes: &[u8], path: &Path) -> Parsed<Mesh> {
    let text = decode_leniently(bytes)?;
    let mut reader = Reader::default();
    for (number, line) in statements(&text) {
        reader.read(&line, number).map_err(|fault| fault.on_line(number))?;
    }
    let mut materials = HashMap::new();
    for name in &reader.libraries {
        read_library(path, name, &mut materials);
    }
    if !materials.is_empty() {
        reader.mesh.parts = parts(&reader.uses, reader.mesh.triangles.len(), &materials);
    }
    Ok(reader.mesh)
}

/// The lines and their numbers. One that ends in a backslash runs on into the next.
fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let mut lines = (1..).zip(text.lines());
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut line = Cow::from(first.trim_ascii());
        while line.ends_with('\\') && !line.starts_with('#') {
            line.to_mut().pop();
            line.to_mut().extend([" ", lines.next().map_or("", |(_, next)| next.trim_ascii())]);
        }
        Some((number, line))
    })
}

/// A corner's indices of position, UV and normal, from 0.
type Corner = (u32, Option<u32>, Option<u32>);

#[derive(Default)]
struct Reader {
    positions: Vec<Vec3>,
    /// What is wrong with some of those. It matters only if a face uses them.
    unsound: HashMap<u32, Fault>,
    uvs: Vec<Vec2>,
    normals: Vec<Vec3>,
    /// The first vertex made at each position. Most positions have only one, and this is quicker than a hash.
    first_vertex: Vec<Option<(Corner, u32)>>,
    other_vertices: HashMap<Corner, u32>,
    polygon: Vec<u32>,
    libraries: Vec<String>,
    /// Each `usemtl`, and the first triangle after it.
    uses: Vec<(usize, String)>,
    mesh: Mesh,
}

impl Reader {
    fn read(&mut self, line: &str, line_number: usize) -> Parsed<()> {
        let mut words = line.split_ascii_whitespace();
        match words.next() {
            Some("v") => {
                let position = position(&mut words).unwrap_or_else(|fault| {
                    self.unsound.insert(self.positions.len() as u32, fault.on_line(line_number));
                    Vec3::NAN
                });
                self.positions.push(position);
                self.first_vertex.push(None);
            }
            Some("vt") => self.uvs.push(Vec2::new(number(words.next())?, number(words.next().or(Some("0")))?)),
            Some("vn") => self.normals.push(vector(&mut words).unwrap_or(Vec3::ZERO)),
            Some("f") => {
                self.polygon.clear();
                for word in words.take_while(|word| !word.starts_with('#')) {
                    let vertex = self.vertex(self.corner(word)?)?;
                    self.polygon.push(vertex);
                }
                ensure!(self.polygon.len() >= 3, "a face needs three corners, but this has {}", self.polygon.len());
                add_polygon(&mut self.mesh, &self.polygon)?;
            }
            Some(key @ "mtllib") => self.libraries.push(line[key.len()..].trim().into()),
            Some(key @ "usemtl") => self.uses.push((self.mesh.triangles.len(), line[key.len()..].trim().into())),
            _ => {}
        }
        Ok(())
    }

    /// `v`, `v/vt`, `v//vn` or `v/vt/vn`. Indices count from 1, or back from the latest if negative.
    fn corner(&self, word: &str) -> Parsed<Corner> {
        let bad = || format!("`{}` is not a corner such as 1, 1/2 or 1/2/3", word.escape_debug());
        let mut fields = word.split('/');
        let mut index = |count: usize, what: &str| -> Parsed<Option<u32>> {
            // Some writers give UV and normal indices though the file has none.
            let Some(field) = fields.next().filter(|field| !field.is_empty() && (count > 0 || what == "vertex")) else {
                return Ok(None);
            };
            let given: i64 = field.parse().map_err(|_| bad())?;
            let index = if given < 0 { count as i64 + given } else { given - 1 };
            ensure!((0..count as i64).contains(&index), "{what} index {given} is out of range: there are {count}");
            Ok(Some(index as u32))
        };
        let position = index(self.positions.len(), "vertex")?.ok_or_else(bad)?;
        Ok((position, index(self.uvs.len(), "UV")?, index(self.normals.len(), "normal")?))
    }

    fn vertex(&mut self, corner @ (position, uv, normal): Corner) -> Parsed<u32> {
        if self.positions[position as usize].is_nan()
            && let Some(fault) = self.unsound.remove(&position)
        {
            return Err(fault);
        }
        let next = self.mesh.vertices.len() as u32;
        let index = match *self.first_vertex[position as usize].get_or_insert((corner, next)) {
            (first, index) if first == corner => index,
            _ => *self.other_vertices.entry(corner).or_insert(next),
        };
        if index == next {
            self.mesh.vertices.push(Vertex {
                position: self.positions[position as usize],
                uv: uv.map_or(Vec2::ZERO, |uv| self.uvs[uv as usize]),
                normal: normal.map_or(Vec3::ZERO, |normal| self.normals[normal as usize]),
                ..Vertex::default()
            });
        }
        Ok(index)
    }
}

pub fn position(words: &mut Words) -> Parsed<Vec3> {
    let position = vector(words)?;
    ensure!(position.is_finite(), "the vertex {position} is not a finite place");
    Ok(position)
}

fn vector(words: &mut Words) -> Parsed<Vec3> {
    Ok(Vec3::new(number(words.next())?, number(words.next())?, number(words.next())?))
}

/// A program that obeys its locale writes a decimal comma.
fn number(word: Option<&str>) -> Parsed<f32> {
    let word = word.ok_or("a number is missing")?;
    let number = word.parse().or_else(|_| word.replace(',', ".").parse());
    Ok(number.map_err(|_| format!("`{}` is not a number", word.escape_debug()))?)
}

#[derive(Default)]
struct Material {
    color: Option<Vec3>,
    texture: Option<PathBuf>,
}

fn read_library(model: &Path, name: &str, materials: &mut HashMap<String, Material>) {
    let path = locate(model, name);
    // The name may hold spaces, or be several names.
    if !path.exists() && name.contains(' ') && name.split(' ').all(|one| one.ends_with(".mtl")) {
        return name.split(' ').for_each(|one| read_library(model, one, materials));
    }
    let bytes = match read_bytes(&path) {
        Ok(bytes) => bytes,
        Err(error) => return report::note(format!("{error}; the model is drawn without these materials")),
    };
    let mut material = None;
    for (_, line) in statements(&decode_leniently(&bytes).unwrap_or_default()) {
        let (key, rest) = line.split_once([' ', '\t']).map_or((&*line, ""), |(key, rest)| (key, rest.trim()));
        match (key.to_lowercase().as_str(), &mut material) {
            ("newmtl", _) => material = Some(materials.entry(rest.into()).or_default()),
            ("kd", Some(material)) => {
                let color = vector(&mut rest.split_ascii_whitespace()).or_else(|_| number(Some(rest)).map(Vec3::splat));
                material.color = color.ok().filter(|color| color.is_finite()).map(|color| color.max(Vec3::ZERO));
            }
            ("map_kd", Some(material)) => material.texture = Some(locate(&path, after_options(rest))),
            _ => {}
        }
    }
}

/// The file name in `-s 1 1 1 -clamp on my wood.png`.
fn after_options(mut text: &str) -> &str {
    let mut is_in_options = false;
    while let Some((word, rest)) = text.split_once([' ', '\t']) {
        is_in_options |= word.starts_with('-');
        if !is_in_options || !(word.starts_with('-') || matches!(word, "on" | "off") || word.parse::<f32>().is_ok()) {
            break;
        }
        text = rest.trim_start();
    }
    text
}

fn parts(uses: &[(usize, String)], triangles: usize, materials: &HashMap<String, Material>) -> Vec<Part> {
    let starts = std::iter::once((0, None)).chain(uses.iter().map(|(start, name)| (*start, materials.get(name))));
    let ends = uses.iter().map(|&(start, _)| start).chain([triangles]);
    let mut textures = Textures::new();
    let part = |((start, material), end): ((usize, Option<&Material>), usize)| {
        let path = material.and_then(|material| material.texture.as_ref());
        let texture = path.and_then(|path| textures.get(path.clone(), || read_picture(path, Encoding::Color)));
        // Maya writes a black Kd beside a texture, and means the texture alone.
        let color = material.and_then(|material| material.color).filter(|&kd| kd != Vec3::ZERO || path.is_none());
        Part { triangles: start..end, color: color.unwrap_or(Vec3::ONE), texture, normal_map: None }
    };
    starts.zip(ends).filter(|((start, _), end)| start < end).map(part).collect()
}
