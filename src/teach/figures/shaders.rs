//! The shaders' own text, for the listings and the tables.

use std::path::Path;

use crate::gl::glsl::{Shader, Source, embedded};
use crate::{Error, Result};

/// The built-in file at `path`, which begins with glsl/.
pub fn text(path: &Path) -> Result<&'static str> {
    let found = embedded().into_iter().find(|(name, _)| Path::new("glsl").join(name) == path);
    found.map(|(_, text)| text).ok_or_else(|| Error::file(path, "no such shader"))
}

/// The path with forward slashes, on any system.
pub fn name(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}

/// Whether a file serves nearly every scene, and so says little about any one technique.
pub fn is_shared(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default();
    path.starts_with("glsl/lib") || ["none", "painted", "silhouette"].iter().any(|shared| stem == *shared)
}

/// A uniform or a vertex attribute.
pub struct Declaration {
    pub kind: String,
    pub is_uniform: bool,
}

/// How a technique's shader declares `variable`, when it looks up a cube map.
pub fn declaration(file: &'static str, variable: &str) -> Result<Declaration> {
    let shader =
        Shader::new(file).slot("map", "maps/cube").slot("detail", "detail/none").slot("shadow", "shadows/none");
    let source = Source::new(&shader, "VERTEX", None)?;
    let mut declarations = source.text.lines().filter(|line| line.starts_with("uniform") || line.starts_with("layout"));
    let found = declarations.find_map(|line| {
        let mut words = line.split(';').next()?.split_whitespace().rev();
        (words.next()? == variable)
            .then_some(Declaration { kind: words.next()?.into(), is_uniform: line.starts_with("uniform") })
    });
    found.ok_or_else(|| Error::file(&source.files[0], format!("it does not declare {variable}")))
}
