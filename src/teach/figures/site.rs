//! The site's files. They are kept in memory until all are made, so that a failure leaves an older gallery whole.

use std::io::Write;
use std::path::{Path, PathBuf};

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;

use crate::{Error, Picture, Result, Size, files};

const JPEG_QUALITY: u8 = 92;
const INDEX: &str = "index.html";

/// A picture in the site.
#[derive(Clone)]
pub struct Image {
    /// From the site's folder. It is made of our own names, never of the user's.
    pub path: String,
    pub size: Size,
}

pub struct Site {
    folder: PathBuf,
    files: Vec<(String, Vec<u8>)>,
}

impl Site {
    /// Fails at once if the folder cannot be written.
    pub fn new(folder: &Path) -> Result<Self> {
        files::check_writable(&folder.join(INDEX))?;
        Ok(Self { folder: folder.into(), files: Vec::new() })
    }

    pub fn add(&mut self, path: String, size: Size, bytes: Vec<u8>) -> Image {
        self.files.push((path.clone(), bytes));
        Image { path, size }
    }

    /// `stem` is its path without an extension.
    pub fn add_picture(&mut self, stem: &str, picture: &Picture) -> Result<Image> {
        let (path, size, mut bytes) = (format!("{stem}.jpg"), picture.size(), Vec::new());
        JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY)
            .encode(&picture.to_srgb8(), size.width, size.height, ExtendedColorType::Rgb8)
            .map_err(|error| Error::file(self.folder.join(&path), error))?;
        Ok(self.add(path, size, bytes))
    }

    /// Writes the page last, so that it never refers to a file that is not there. Returns its path.
    pub fn publish(mut self, page: String) -> Result<PathBuf> {
        self.files.push((INDEX.into(), page.into_bytes()));
        for (path, bytes) in &self.files {
            files::write_atomically(&self.folder.join(path), |out| out.write_all(bytes))?;
        }
        Ok(self.folder.join(INDEX))
    }
}
