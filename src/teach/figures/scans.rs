//! The user's own scans of the texts, copied into the site.

use std::path::{Path, PathBuf};

use image::ImageFormat;

use super::site::{Image, Site};
use crate::files::{self, Encoding};
use crate::{Error, Result, report};

pub struct Scan {
    /// The id of the entry that it goes beside.
    pub entry: String,
    pub file_name: String,
    pub image: Image,
}

#[derive(Default)]
pub struct Scans {
    pub matched: Vec<Scan>,
    /// A sentence for each file that could not be used.
    pub left_out: Vec<String>,
}

impl Scans {
    /// `identify` gives the entry that a file's stem names, and `wanted` whether the gallery has that entry.
    pub fn read(
        folder: &Path,
        identify: impl Fn(&str) -> Option<String>,
        wanted: impl Fn(&str) -> bool,
        site: &mut Site,
    ) -> Result<Self> {
        let listed = std::fs::read_dir(folder).and_then(|files| files.map(|file| Ok(file?.path())).collect());
        let mut paths: Vec<PathBuf> =
            listed.map_err(|error| Error::file(folder, format!("cannot list the scans: {}", error.kind())))?;
        paths.sort();
        let mut scans = Self::default();
        for path in paths {
            let file_name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            match identify(&path.file_stem().unwrap_or_default().to_string_lossy()) {
                _ if file_name.starts_with('.') => {}
                _ if !path.is_file() => scans.left_out.push(format!("{file_name} is not a file")),
                None => scans.left_out.push(format!("{file_name} matches no figure, table or demo")),
                Some(entry) if !wanted(&entry) => {}
                Some(entry) => {
                    let number = 1 + scans.matched.iter().filter(|scan| scan.entry == entry).count();
                    match copy(&path, &file_name, &format!("scans/{entry}.{number}"), site) {
                        Ok(image) => scans.matched.push(Scan { entry, file_name, image }),
                        Err(error) => scans.left_out.push(error.to_string()),
                    }
                }
            }
        }
        scans.left_out.iter().for_each(|why| report::note(format!("a scan is left out: {why}")));
        Ok(scans)
    }
}

/// A picture that browsers can show is copied as it is, and any other is converted.
fn copy(path: &Path, file_name: &str, stem: &str, site: &mut Site) -> Result<Image> {
    let bytes = files::read_bytes(path)?;
    let picture = files::decode_picture(&bytes, Path::new(file_name), Encoding::Color)?;
    match image::guess_format(&bytes) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Gif | ImageFormat::WebP)) => {
            Ok(site.add(format!("{stem}.{}", format.extensions_str()[0]), picture.size(), bytes))
        }
        _ => site.add_picture(stem, &picture),
    }
}
