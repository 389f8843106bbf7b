//! The keys that put a user's own shaders on an object.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::scene::table::keys;
use crate::scene::value::{Kind, Toml, Value};

keys! {
    Shaders {
        /// A plain GLSL 3.30 file that draws the object in place of its technique. `ray` still draws the technique.
        vertex_shader: Option<ShaderFile> = None;
        /// The other half of that program. exercises.md lists what the two are given.
        fragment_shader: Option<ShaderFile> = None;
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct ShaderFile {
    pub path: PathBuf,
    /// Where there is none, the file is read each time that it is drawn with, so that a change to it shows.
    pub text: Option<Arc<str>>,
}

impl Value for ShaderFile {
    const KIND: Kind = Kind::Asset(&[]);

    fn read(value: &Toml, folder: &Path) -> Result<Self, String> {
        let name = String::read(value, folder)?.replace('\\', "/");
        if !name.contains('.') {
            return Err(format!("`{name}` is not the name of a shader's file, such as \"chrome.frag\""));
        }
        let path = folder.join(name);
        Ok(Self { path: crate::files::absolute(&path).unwrap_or(path), text: None })
    }

    fn write(&self) -> Option<Toml> {
        Some(self.path.to_string_lossy().as_ref().into())
    }
}
