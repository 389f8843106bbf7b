//! The classic OpenGL environment-mapping texts, technique by technique, in raw GL.
//!
//! A [`Scene`] is plain data, read from a file or taken from the [`demos`]. A [`Renderer`] draws it with no window:
//!
//! ```
//! use mirrorball::{RenderOptions, Renderer, RendererKind, Scene, Size};
//!
//! let mut scene = Scene::open("refraction")?;
//! scene.set("*.ior", "diamond")?;
//! let options = RenderOptions::new(Size::new(320, 180)).samples(4);
//! let picture = Renderer::new(RendererKind::Gl)?.render(&scene, &options)?;
//! # let folder = tempfile::tempdir().unwrap();
//! # let folder = folder.path();
//! picture.save(folder.join("diamond.png"))?;
//!
//! // How far is that from the truth?
//! let truth = Renderer::new(RendererKind::Ray)?.render(&scene, &options)?;
//! println!("{:.1} steps of 255 on average", picture.difference(&truth)?.mean);
//! # Ok::<(), mirrorball::Error>(())
//! ```
//!
//! An [`EnvMap`] is read from any layout, and filtered or written in another:
//!
//! ```
//! use mirrorball::{EnvMap, Filter, Layout, WriteOptions};
//!
//! # let folder = tempfile::tempdir().unwrap();
//! # let folder = folder.path();
//! let sky = EnvMap::from_fn(32, |[_, y, _]| if y > 0.0 { [0.4, 0.6, 1.0] } else { [0.1, 0.1, 0.1] });
//! sky.save(folder.join("ball.exr"), &WriteOptions::new(Layout::Sphere))?;
//!
//! let diffuse = sky.filter(Filter::Irradiance, Layout::Cube, 16)?;
//! assert!(diffuse.radiance([0.0, 1.0, 0.0])[2] > 0.99);
//! diffuse.save(folder.join("diffuse.ktx2"), &WriteOptions::new(Layout::Cube))?;
//! # Ok::<(), mirrorball::Error>(())
//! ```
//!
//! The default features, `cli` and `window`, are the `mirrorball` program. The library needs neither: depend on it with
//! `default-features = false`.

// Much below is there for the program alone. What nothing uses shows in the whole build.
#![cfg_attr(any(not(feature = "window"), target_family = "wasm"), allow(dead_code, unused_imports))]

// In order: each module imports only from those above it.
mod error;
mod report;

mod cache;
mod picture;

mod optics;

mod envmap;

mod mesh;

mod files;

mod builtin;

mod bake;

mod scene;

mod ray;

mod gl;

mod render;

mod teach;

#[cfg(feature = "cli")]
mod app;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use app::run_command_line;
pub use envmap::{EnvMap, Filter, Layout};
pub use error::{Error, Result};
pub use files::{Arrangement, CubeAxes, PictureFormat, ReadOptions, WriteOptions};
pub use picture::{Picture, Size};
pub use render::{RenderOptions, Renderer, RendererKind};
pub use scene::{Demo, Scene, demos};
pub use teach::Difference;
