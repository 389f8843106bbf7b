//! Wavefront OBJ. Read here, and not by a crate, so that an error has its line and each face may have or lack normals
//! and UVs for itself.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::str::{FromStr, SplitAsciiWhitespace as Words};

use glam::{DVec3, Vec2, Vec3};

use super::material::{Dresser, Material};
use super::mtl::Library;
use super::polygon::Polygons;
use super::{Model, finish};
use crate::files::fault::{Fault, Parsed, ensure};
use crate::files::limits;
use crate::files::text::decode_leniently;
use crate::mesh::Mesh;

pub fn decode(bytes: &[u8], path: &Path) -> Parsed<Model> {
    let text = decode_leniently(bytes)?;
    let mut reader = Reader::default();
    for (number, line) in statements(&text) {
        if number % 4096 == 0 {
            crate::report::breathe();
        }
        reader.read(&line, number).map_err(|fault| fault.on_line(number))?;
    }
    let Model { mut mesh, origin } = reader.polygons.into_model(path)?;
    if reader.groups.iter().any(Option::is_some) && mesh.vertices.iter().any(|vertex| vertex.normal == Vec3::ZERO) {
        finish::smooth_groups(&mut mesh, &reader.groups);
    }
    finish::complete(&mut mesh)?;

    let mut library = Library::default();
    reader.libraries.iter().for_each(|name| library.read(path, name));
    if !library.is_empty() {
        let starts = std::iter::once((0, None)).chain(reader.uses.iter().map(|(start, name)| (*start, Some(name))));
        let ends = reader.uses.iter().map(|&(start, _)| start).chain([mesh.triangles.len()]);
        let runs = starts.zip(ends).filter(|((start, _), end)| start < end);
        let runs = runs.map(|((start, name), end)| {
            (start..end, name.map_or(Material::WHITE, |name| library.material(name, path)))
        });
        mesh = dressed(mesh, runs.collect(), path)?;
    }
    Ok(Model { mesh, origin })
}

fn dressed(mut mesh: Mesh, runs: Vec<(Range<usize>, Material)>, path: &Path) -> Parsed<Mesh> {
    if runs.iter().all(|(_, material)| material.is_simple()) {
        mesh.parts = runs.into_iter().map(|(triangles, material)| material.part(triangles)).collect();
        return Ok(mesh);
    }
    // Runs share vertices, and each may now need UVs of its own.
    let (mut whole, mut dresser) = (Mesh::default(), Dresser::new(path));
    for (triangles, material) in runs {
        let (mut piece, mut made) =
            (Mesh { triangles: mesh.triangles[triangles].into(), ..Mesh::default() }, HashMap::new());
        for index in piece.triangles.as_flattened_mut() {
            *index = *made.entry(*index).or_insert_with(|| {
                piece.vertices.push(mesh.vertices[*index as usize]);
                piece.vertices.len() as u32 - 1
            });
        }
        let (material, start) = (dresser.dress(&mut piece, material, 1, Mesh::make_tangents), whole.triangles.len());
        whole.append(piece);
        limits::check_mesh(whole.vertices.len(), whole.triangles.len())?;
        whole.parts.extend((whole.triangles.len() > start).then(|| material.part(start..whole.triangles.len())));
    }
    finish::check(&mut whole).map(|()| whole)
}

/// The lines and their numbers. One that ends in a backslash runs on into the next.
pub fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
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

/// The faces that share normals where they meet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    Numbered(u32),
    /// Smoothing is off, so it is just the face that begins at this triangle.
    Face(u32),
}

#[derive(Default)]
struct Reader {
    positions: Vec<DVec3>,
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
    /// The last `s`, with 0 for off. Before there is one, creases go by their angle.
    smoothing: Option<u32>,
    /// For each triangle.
    groups: Vec<Option<Group>>,
    polygons: Polygons,
}

impl Reader {
    fn read(&mut self, line: &str, line_number: usize) -> Parsed<()> {
        let mut words = line.split_ascii_whitespace();
        match words.next() {
            Some("v") => {
                let position = position(&mut words).unwrap_or_else(|fault| {
                    self.unsound.insert(self.positions.len() as u32, fault.on_line(line_number));
                    DVec3::NAN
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
                self.polygons.add_face(&self.polygon)?;
                let alone = Group::Face(self.groups.len() as u32);
                let group = self.smoothing.map(|number| if number == 0 { alone } else { Group::Numbered(number) });
                self.groups.resize(self.polygons.triangle_count(), group);
            }
            Some("s") => self.smoothing = words.next().map(|word| word.parse().unwrap_or(u32::from(word == "on"))),
            Some(key @ "mtllib") => self.libraries.push(line[key.len()..].trim().into()),
            Some(key @ "usemtl") => self.uses.push((self.polygons.triangle_count(), line[key.len()..].trim().into())),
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
        let next = self.polygons.vertex_count() as u32;
        let index = match *self.first_vertex[position as usize].get_or_insert((corner, next)) {
            (first, index) if first == corner => index,
            _ => *self.other_vertices.entry(corner).or_insert(next),
        };
        if index == next {
            self.polygons.add_vertex(
                self.positions[position as usize],
                normal.map_or(Vec3::ZERO, |normal| self.normals[normal as usize].normalize_or_zero()),
                uv.map_or(Vec2::ZERO, |uv| self.uvs[uv as usize]),
            );
        }
        Ok(index)
    }
}

pub fn position(words: &mut Words) -> Parsed<DVec3> {
    let position = DVec3::new(number(words.next())?, number(words.next())?, number(words.next())?);
    ensure!(position.as_vec3().is_finite(), "the vertex {position} is not a finite place");
    Ok(position)
}

pub fn vector(words: &mut Words) -> Parsed<Vec3> {
    Ok(Vec3::new(number(words.next())?, number(words.next())?, number(words.next())?))
}

/// A program that obeys its locale writes a decimal comma.
pub fn number<Float: FromStr>(word: Option<&str>) -> Parsed<Float> {
    let word = word.ok_or("a number is missing")?;
    let number = word.parse().or_else(|_| word.replace(',', ".").parse());
    Ok(number.map_err(|_| format!("`{}` is not a number", word.escape_debug()))?)
}
