//! Models: OBJ, glTF, PLY and STL.

mod finish;
mod obj;
mod polygon;
mod stl;
mod textures;

use std::path::Path;

use super::disk::{extension, read_bytes};
use super::fault::{Parsed, ensure};
use crate::Result;
use crate::mesh::Mesh;

/// Whether the name is that of a model.
pub fn is_model(path: &Path) -> bool {
    matches!(extension(path).as_str(), "obj" | "gltf" | "glb" | "ply" | "stl")
}

/// The model as the file places it, in triangles, with unit normals and tangents.
pub fn read_model(path: &Path) -> Result<Mesh> {
    decode_model(read_bytes(path)?, path).map_err(|fault| fault.in_file(path))
}

/// Goes by content, then by extension. Files that the model refers to are sought beside `path`.
pub(super) fn decode_model(bytes: Vec<u8>, path: &Path) -> Parsed<Mesh> {
    ensure!(!bytes.is_empty(), "the file is empty");
    let start = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes).trim_ascii_start();
    let extension = extension(path);
    let mut mesh = if stl::is_binary(&bytes) || start.starts_with(b"solid") || extension == "stl" {
        stl::decode(&bytes)?
    } else {
        ensure!(
            extension == "obj" || bytes.windows(3).take(1 << 16).any(|text| text == b"\nv ") && start.is_ascii(),
            "this is not an OBJ, glTF, GLB, PLY or STL model"
        );
        obj::decode(&bytes, path)?
    };
    drop(bytes);
    ensure!(!mesh.triangles.is_empty(), "{NO_FACES}");
    finish::check(&mut mesh)?;
    finish::complete_normals(&mut mesh);
    mesh.make_tangents();
    Ok(mesh)
}

const NO_FACES: &str = "the model has no faces (points and lines are not drawn)";
