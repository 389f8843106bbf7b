//! The scene file: plain data that all three renderers read.

mod body;
mod bumps;
mod carrier;
mod check;
pub(crate) mod demos;
mod edit;
pub mod keys;
pub mod load;
pub mod manual;
pub mod named;
pub mod rate_map;
mod read;
mod subdivided;
pub mod table;
mod tiles;
pub mod value;
mod world;
mod write;

use std::collections::HashMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use body::{Body, Material};
pub use bumps::{Bumps, Carving};
pub use demos::{Demo, demos};
use keys::{About, Camera, Environment, Fog, Inset, Interreflection, Light, Mistakes, Object, Output, Panel};
use table::Table;
pub use tiles::{Rect, Tile};
pub use world::World;

use crate::{Error, Result, files};

/// The newest version of the scene file that this build reads.
const VERSION: i64 = 1;

/// A camera, an environment and some objects. `docs/scenes.md` describes the file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scene {
    pub(crate) about: About,
    pub(crate) camera: Camera,
    pub(crate) environment: Environment,
    pub(crate) light: Option<Light>,
    pub(crate) fog: Option<Fog>,
    pub(crate) interreflection: Interreflection,
    pub(crate) output: Output,
    pub(crate) mistakes: Mistakes,
    pub(crate) objects: Vec<Object>,
    pub(crate) panels: Vec<Panel>,
    pub(crate) insets: Vec<Inset>,
    origin: Arc<Origin>,
}

/// The file that a scene was read from, kept for its comments and for the line numbers in errors.
#[derive(Debug, Clone, Default)]
struct Origin {
    path: PathBuf,
    text: String,
    lines: HashMap<String, usize>,
}

impl PartialEq for Origin {
    /// Where a scene came from makes no difference to it.
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Gives a table, such as `[camera]`, its name in the file. Those marked `?` exist only once something sets them.
macro_rules! tables {
    ($($name:literal $field:ident),+; $(?$optional_name:literal $optional:ident),+) => {
        impl Scene {
            pub(crate) const TABLES: &[&str] = &[$($name,)+ $($optional_name),+];

            pub(crate) fn table(&self, name: &str) -> Option<&dyn Table> {
                match name {
                    $($name => Some(&self.$field),)+
                    $($optional_name => Some(self.$optional.as_ref()?),)+
                    _ => None,
                }
            }

            fn table_mut(&mut self, name: &str) -> Option<&mut dyn Table> {
                match name {
                    $($name => Some(&mut self.$field),)+
                    $($optional_name => Some(self.$optional.get_or_insert_default()),)+
                    _ => None,
                }
            }
        }
    };
}

tables!("about" about, "camera" camera, "environment" environment, "interreflection" interreflection, "output" output,
    "mistakes" mistakes;
    ?"light" light, ?"fog" fog);

impl Scene {
    /// Reads a scene file, or else the demo of that name.
    pub fn open(file_or_demo: impl AsRef<Path>) -> Result<Self> {
        let path = file_or_demo.as_ref();
        if files::is_file(path) || path.extension().is_some() || path.components().count() > 1 {
            return Self::parse(&files::read_text(path)?, path);
        }
        demos::find(&path.to_string_lossy())?.scene()
    }

    /// Reads the text of a scene file. `path` is named in errors, and paths in the scene are relative to its folder.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        let scene = read::scene(text, path.as_ref())?;
        scene.check()?;
        Ok(scene)
    }

    /// The file that it was read from. A demo has only a name.
    pub(crate) fn path(&self) -> &Path {
        &self.origin.path
    }

    /// An error about the key at `path`, with its line unless `--set` has changed it since.
    pub(crate) fn fault(&self, path: &str, cause: impl Display) -> Error {
        let cause = format!("{path}: {cause}");
        match self.origin.lines.get(path) {
            Some(&line) => Error::at_line(self.path(), line, cause),
            None => Error::file(self.path(), cause),
        }
    }

    /// Whether it looks different as time passes.
    pub(crate) fn moves(&self) -> bool {
        let waves =
            |object: &Object| object.surface.technique == keys::Technique::Water && object.water.wave_speed != 0.0;
        self.light.as_ref().is_some_and(|light| light.orbit != 0.0)
            || self.objects.iter().any(|object| object.place.moves() || waves(object))
    }

    /// For telling whether anything but the camera has changed.
    pub(crate) fn without_camera(&self) -> Self {
        Self { camera: Camera::default(), ..self.clone() }
    }

    /// The same scene, with the camera carried round its target by `degrees`, as on a turntable.
    pub(crate) fn turned(&self, degrees: f32) -> Self {
        let Camera { eye, target, up, .. } = self.camera;
        let mut scene = self.clone();
        scene.camera.eye = target + glam::Quat::from_axis_angle(up.normalize(), degrees.to_radians()) * (eye - target);
        scene
    }
}
