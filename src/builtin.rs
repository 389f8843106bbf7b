//! The built-in environments and textures. The code in `assets/make` makes their files.

mod curve;
mod relief;
mod studio;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use glam::Vec3;
use image::DynamicImage;
use include_dir::Dir;
use rayon::prelude::*;

use crate::envmap::Cube;
use crate::files::shelf;
use crate::picture::from_srgb;
use crate::{EnvMap, Picture, Size, report};

/// The names that [`environment`] knows.
pub const ENVIRONMENTS: &[&str] = &["sky", "cafe", "studio", "test-cube", "directions"];

/// The names that [`texture`] knows.
pub const TEXTURES: &[&str] = &[
    "porcelain",
    "filigree",
    "filigree-control",
    "checker",
    "grid",
    "tiles",
    "pool-floor",
    "paving",
    "wood",
    "marble",
    "plaster",
    "painting",
    "beach-ball",
    "bricks",
    "bricks-height",
    "stones",
    "stones-height",
    "letters",
    "letters-height",
    "dimples-height",
    "teapot-front",
    "teapot-height",
];

/// A page fetches each of these when it is needed.
#[cfg(target_family = "wasm")]
static FOLDERS: [(&str, Dir); 0] = [];
#[cfg(not(target_family = "wasm"))]
static FOLDERS: [(&str, Dir); 2] = [
    ("environments", include_dir::include_dir!("$CARGO_MANIFEST_DIR/assets/environments")),
    ("textures", include_dir::include_dir!("$CARGO_MANIFEST_DIR/assets/textures")),
];

/// The built-in environment of this name, as a cube indexed by world direction.
pub fn environment(name: &str) -> Option<EnvMap> {
    if name == "studio" {
        return Some(Cube::from_fn(256, studio::radiance).into());
    }
    if name == "directions" {
        return Some(Cube::from_fn(128, |r| 0.5 + 0.5 * r).into());
    }
    let files = ["px", "nx", "py", "ny", "pz", "nz"].map(|face| stored(&format!("{name}-{face}")));
    // All six are asked for before any is missed.
    let files: Vec<_> = files.into_iter().collect::<Option<_>>()?;
    let face = |file| Some(through_curve(decode(file)?, curve::radiance));
    let faces: Option<Vec<Picture>> = files.into_par_iter().map(face).collect();
    Some(Cube { faces: faces?.try_into().ok()? }.into())
}

/// The built-in texture of this name. Colours are linear; a height or control map is grey, just as it is stored.
pub fn texture(name: &str) -> Option<Picture> {
    if relief::NAMES.contains(&name) {
        return relief::texture(name);
    }
    let image = decode(stored(TEXTURES.iter().find(|&&known| known == name)?)?)?;
    if name.ends_with("-height") || name.ends_with("-control") {
        let size = Size::new(image.width(), image.height());
        let greys = image.into_luma16().iter().map(|&grey| Vec3::splat(f32::from(grey) / 65535.0)).collect();
        return Some(Picture::new(size, greys));
    }
    Some(through_curve(image, |byte| from_srgb(byte / 255.0)))
}

/// The stored files, by their paths in assets/.
pub fn files() -> impl Iterator<Item = (String, &'static [u8])> {
    FOLDERS.iter().flat_map(|(name, folder)| {
        folder.files().map(move |file| (format!("{name}/{}", file.path().display()), file.contents()))
    })
}

fn stored(stem: &str) -> Option<Cow<'static, [u8]>> {
    let mut files = FOLDERS.iter().flat_map(|(_, folder)| folder.files());
    let file = files.find(|file| file.path().file_stem().is_some_and(|found| found == stem));
    file.map(|file| file.contents().into()).or_else(|| shelf::with(|shelf| shelf.fetch(stem))?.map(Cow::from))
}

fn decode(file: Cow<[u8]>) -> Option<DynamicImage> {
    report::breathe();
    image::load_from_memory(&file).ok()
}

fn through_curve(image: DynamicImage, curve: fn(f32) -> f32) -> Picture {
    let table: [f32; 256] = std::array::from_fn(|byte| curve(byte as f32));
    let size = Size::new(image.width(), image.height());
    let texel = |&[r, g, b]: &[u8; 3]| Vec3::new(table[r as usize], table[g as usize], table[b as usize]);
    Picture::new(size, image.into_rgb8().as_chunks().0.iter().map(texel).collect())
}
