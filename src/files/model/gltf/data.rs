//! A glTF file's JSON and buffers, and the numbers that its accessors pick out.
//!
//! The `gltf` crate gives the schema. Its own readers trust the file's indices and lengths, so they are not used.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use gltf::json::accessor::ComponentType;
use gltf::json::buffer::View;
use gltf::json::root::Get;
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index, Root};
use serde::Deserialize;
use serde_json::Value;

use super::extensions;
use super::packed::{MeshoptView, meshopt_of};
use crate::files::disk::read_bytes;
use crate::files::fault::{Fault, Parsed, TRUNCATED, ensure, take, take_array};
use crate::files::limits;
use crate::files::model::textures::locate;
use crate::files::text::decode_leniently;
use crate::report;

const OLD_VERSION: &str = "this is glTF 1, and only glTF 2 is supported; `gltf-pipeline -i IN -o out.glb` converts it";

pub struct Document<'a> {
    pub path: &'a Path,
    pub root: Root,
    /// The same JSON untyped, for the extensions. Null if it uses none.
    pub raw: Value,
    buffers: Vec<Cow<'a, [u8]>>,
    /// For each view that meshopt packed, its bytes once they have been asked for.
    unpacked: Vec<OnceCell<Vec<u8>>>,
}

impl<'a> Document<'a> {
    pub fn open(bytes: &'a [u8], path: &'a Path) -> Parsed<Self> {
        let (json, binary) = if bytes.starts_with(b"glTF") { split_glb(bytes)? } else { (bytes, None) };
        let json = decode_leniently(json)?;
        let json = json.trim_end_matches('\0');
        let root = parse(json).map_err(|error| match error {
            _ if error.is_eof() => TRUNCATED.into(),
            _ if serde_json::from_str(json).is_ok_and(|raw: Value| raw["meshes"].is_object()) => OLD_VERSION.into(),
            _ => format!("this is not valid glTF 2: {error}"),
        })?;
        extensions::check(&root, path)?;
        let is_plain = root.extensions_used.is_empty() && root.extensions_required.is_empty();
        let raw = if is_plain { Value::Null } else { serde_json::from_str(json)? };
        let buffer = |(index, buffer): (usize, &gltf::json::Buffer)| match &buffer.uri {
            // This one only stands for what meshopt unpacks.
            _ if meshopt_of(&raw["buffers"][index]).is_some_and(|meshopt| meshopt["fallback"] == true) => {
                Ok(Cow::default())
            }
            Some(uri) => fetch(path, uri, locate).map(Cow::from),
            None => Ok(binary.unwrap_or_default().into()),
        };
        let buffers = root.buffers.iter().enumerate().map(buffer).collect::<Parsed<_>>()?;
        Ok(Self { path, unpacked: vec![OnceCell::new(); root.buffer_views.len()], root, raw, buffers })
    }

    pub fn note(&self, text: &str) {
        report::note(format!("{}: {text}", self.path.display()));
    }

    pub fn get<T>(&self, index: Index<T>) -> Parsed<&T>
    where
        Root: Get<T>,
    {
        let kind = std::any::type_name::<T>().rsplit(':').next().unwrap_or_default();
        Ok(self.root.get(index).ok_or_else(|| format!("{} index {index} is out of range", kind.to_lowercase()))?)
    }

    pub fn view(&self, index: Index<View>) -> Parsed<&[u8]> {
        let view = self.get(index)?;
        let span = |buffer: usize, offset: usize, length: usize| -> Parsed<&[u8]> {
            let bytes = self.buffers.get(buffer).ok_or_else(|| format!("buffer index {buffer} is out of range"))?;
            let bytes = bytes.get(offset..).and_then(|rest| rest.get(..length));
            Ok(bytes.ok_or_else(|| format!("buffer {buffer} is truncated: it ends before view {index} does"))?)
        };
        let Some(packed) = meshopt_of(&self.raw["bufferViews"][index.value()]) else {
            return span(
                view.buffer.value(),
                view.byte_offset.unwrap_or_default().0 as usize,
                view.byte_length.0 as usize,
            );
        };
        if let Some(bytes) = self.unpacked[index.value()].get() {
            return Ok(bytes);
        }
        let packed =
            MeshoptView::deserialize(packed).map_err(|error| format!("view {index} is not valid meshopt: {error}"))?;
        let bytes = packed.unpack(span(packed.buffer, packed.byte_offset, packed.byte_length)?)?;
        Ok(self.unpacked[index.value()].get_or_init(|| bytes))
    }

    /// The elements of an accessor of `N` components, each made by `make`.
    pub fn read<const N: usize, T: Clone>(&self, index: Index<Accessor>, make: fn([f64; N]) -> T) -> Parsed<Vec<T>> {
        let accessor = self.get(index)?;
        let (count, normalized) = (accessor.count.0 as usize, accessor.normalized);
        limits::check_mesh(count, 0)?;
        let (Checked::Valid(component), Checked::Valid(shape)) = (&accessor.component_type, accessor.type_) else {
            return Err(format!("accessor {index} has an unknown type").into());
        };
        ensure!(shape.multiplicity() == N, "accessor {index} has {} components, not {N}", shape.multiplicity());
        let run = |view, offset, count| Run { view, offset, count, component: component.0, normalized };

        let mut values = match accessor.buffer_view {
            Some(view) => {
                self.numbers(run(view, accessor.byte_offset.unwrap_or_default().0, count))?.map(make).collect()
            }
            None => {
                // All zeros, for a sparse accessor to fill in. No data vouches for the count, so keep it modest.
                let length: usize = self.buffers.iter().map(|buffer| buffer.len()).sum();
                ensure!(count <= length.max(1 << 20), "accessor {index} claims {count} elements and has no data");
                vec![make([0.0; N]); count]
            }
        };
        if let Some(sparse) = &accessor.sparse {
            let (count, indices) = (sparse.count.0 as usize, &sparse.indices);
            let Checked::Valid(component) = &indices.component_type else {
                return Err(format!("accessor {index} has an unknown type").into());
            };
            let places = run(indices.buffer_view, indices.byte_offset.0, count);
            let places = self.numbers(Run { component: component.0, normalized: false, ..places })?;
            for ([place], value) in
                places.zip(self.numbers(run(sparse.values.buffer_view, sparse.values.byte_offset.0, count))?)
            {
                *values.get_mut(place as usize).ok_or_else(|| format!("sparse index {place} is out of range"))? =
                    make(value);
            }
        }
        Ok(values)
    }

    fn numbers<const N: usize>(&self, run: Run) -> Parsed<impl Iterator<Item = [f64; N]>> {
        let Run { view, offset, count, component, normalized } = run;
        let size = component.size();
        let stride = self.get(view)?.byte_stride.map_or(0, |stride| stride.0).max(N * size);
        let length = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(N * size));
        let bytes = self.view(view)?.get(offset as usize..).and_then(|rest| rest.get(..length));
        let bytes = bytes.ok_or_else(|| format!("an accessor's {count} elements run past the end of view {view}"))?;
        let number = move |b: &[u8]| {
            let value = match component {
                ComponentType::I8 => f64::from(b[0] as i8),
                ComponentType::U8 => f64::from(b[0]),
                ComponentType::I16 => f64::from(i16::from_le_bytes([b[0], b[1]])),
                ComponentType::U16 => f64::from(u16::from_le_bytes([b[0], b[1]])),
                ComponentType::U32 => f64::from(u32::from_le_bytes([b[0], b[1], b[2], b[3]])),
                ComponentType::F32 => f64::from(f32::from_le_bytes([b[0], b[1], b[2], b[3]])),
            };
            if normalized { fraction(value, component) } else { value }
        };
        Ok(bytes.chunks(stride).map(move |element| std::array::from_fn(|i| number(&element[i * size..]))))
    }
}

/// What a normalised integer stands for.
pub fn fraction(value: f64, component: ComponentType) -> f64 {
    match component {
        ComponentType::I8 => (value / 127.0).max(-1.0),
        ComponentType::U8 => value / 255.0,
        ComponentType::I16 => (value / 32_767.0).max(-1.0),
        ComponentType::U16 => value / 65_535.0,
        ComponentType::U32 | ComponentType::F32 => value,
    }
}

/// Where a run of like elements lies.
struct Run {
    view: Index<View>,
    offset: u64,
    count: usize,
    component: ComponentType,
    normalized: bool,
}

/// glTF allows a scene with no `nodes`, but the crate's schema does not.
fn parse(json: &str) -> serde_json::Result<Root> {
    serde_json::from_str(json).or_else(|error| {
        let mut raw: Value = serde_json::from_str(json)?;
        let scenes = raw.get_mut("scenes").and_then(Value::as_array_mut).into_iter().flatten();
        for scene in scenes.filter_map(Value::as_object_mut) {
            scene.entry("nodes").or_insert(Value::Array(Vec::new()));
        }
        // The first error is the one that has a line.
        serde_json::from_value(raw).map_err(|_| error)
    })
}

/// The JSON chunk, and the binary one if it is there.
fn split_glb(mut bytes: &[u8]) -> Parsed<(&[u8], Option<&[u8]>)> {
    let whole = bytes.len();
    let word = |bytes: &mut &[u8]| take_array(bytes).map(|word| u32::from_le_bytes(word) as usize);
    let [_, version, length] = [word(&mut bytes)?, word(&mut bytes)?, word(&mut bytes)?];
    ensure!(version != 1, "{OLD_VERSION}");
    ensure!(version == 2, "this is glTF {version}, and only glTF 2 is supported");
    ensure!(length <= whole, "{TRUNCATED}");
    let mut chunk = || {
        let [length, _kind] = [word(&mut bytes)?, word(&mut bytes)?];
        take(&mut bytes, length)
    };
    Ok((chunk()?, chunk().ok()))
}

/// The bytes of a data URI, or of the file that `find` finds beside the model.
pub fn fetch(model: &Path, uri: &str, find: fn(&Path, &str) -> PathBuf) -> Parsed<Vec<u8>> {
    if let Some(data) = uri.strip_prefix("data:") {
        let (_, text) = data.split_once(";base64,").ok_or("a data URI is not in base64")?;
        let bytes = STANDARD_NO_PAD.decode(text.trim_end_matches('='));
        return bytes.map_err(|error| Fault::from(format!("a data URI is damaged ({error})")));
    }
    ensure!(!uri.contains("://"), "{uri} is not fetched: put the file beside the model");
    let literal = Some(locate(model, uri)).filter(|path| crate::files::exists(path));
    let unescaped = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    Ok(read_bytes(&literal.unwrap_or_else(|| find(model, &unescaped)))?)
}
