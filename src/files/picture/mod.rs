//! Pictures. A file is read by its content and written by its extension.

mod common;
mod openexr;
mod radiance;
mod sgi;
mod write;

use std::path::Path;

pub use openexr::ExrEnvironment;
pub use write::{PictureFormat, check_picture_path, draft_picture, write_picture};

use super::disk::read_bytes;
use super::fault::{Parsed, contain, ensure};
use super::mend::mend;
use super::{Encoding, container};
use crate::{Error, Picture, Result, Size};

/// The extensions by which a picture is told from the other files in a folder, the most precise formats first.
pub const EXTENSIONS: [&str; 20] = [
    "exr", "hdr", "rgbe", "pic", "tif", "tiff", "png", "tga", "bmp", "rgb", "rgba", "sgi", "bw", "webp", "jpg", "jpeg",
    "ktx2", "ktx", "dds", "gif",
];

/// What a file of pixels holds.
pub enum Contents {
    Picture(Picture),
    /// A picture that OpenEXR's `envmap` attribute describes.
    Exr(ExrEnvironment, Picture),
    /// Six faces, in the order of GL's targets.
    Cube(Box<[Picture; 6]>),
}

impl Contents {
    pub fn decode(bytes: &[u8], name: &Path, encoding: Encoding) -> Result<Self> {
        let mut contents = Self::parse(bytes, name, encoding).map_err(|fault| fault.in_file(name))?;
        match &mut contents {
            Self::Picture(picture) | Self::Exr(_, picture) => mend(std::slice::from_mut(picture), name, encoding),
            Self::Cube(faces) => mend(&mut **faces, name, encoding),
        }
        Ok(contents)
    }

    fn parse(bytes: &[u8], name: &Path, encoding: Encoding) -> Parsed<Self> {
        ensure!(!bytes.is_empty(), "the file is empty");
        if let Some(kind) = container::Kind::of_bytes(bytes) {
            let faces = kind.decode(bytes, name, encoding)?;
            return Ok(faces.try_into().map_or_else(|mut one: Vec<_>| Self::Picture(one.remove(0)), Self::Cube));
        }
        Ok(match bytes {
            _ if bytes.starts_with(radiance::SIGNATURE) => Self::Picture(radiance::decode(bytes, name)?),
            _ if bytes.starts_with(sgi::SIGNATURE) => Self::Picture(sgi::decode(bytes, encoding)?),
            _ if bytes.starts_with(openexr::SIGNATURE) => match contain(|| openexr::decode(bytes))? {
                (Some(environment), picture) => Self::Exr(environment, picture),
                (None, picture) => Self::Picture(picture),
            },
            _ => Self::Picture(contain(|| common::decode(bytes, encoding))?),
        })
    }
}

/// The size that the header claims, in the formats where that is quick to find.
pub fn claimed_size(bytes: &[u8]) -> Option<Size> {
    let size = || match bytes {
        _ if bytes.starts_with(radiance::SIGNATURE) => radiance::size(bytes),
        _ if bytes.starts_with(openexr::SIGNATURE) => openexr::size(bytes),
        _ => common::size(bytes),
    };
    contain(size).ok()
}

pub fn read_picture(path: &Path, encoding: Encoding) -> Result<Picture> {
    decode_picture(&read_bytes(path)?, path, encoding)
}

/// A picture from a file's bytes. `name` is only for messages.
pub fn decode_picture(bytes: &[u8], name: &Path, encoding: Encoding) -> Result<Picture> {
    match Contents::decode(bytes, name, encoding)? {
        Contents::Picture(picture) | Contents::Exr(_, picture) => Ok(picture),
        Contents::Cube(_) => Err(Error::file(name, "this is a cube map, and a single picture is needed")),
    }
}

impl Picture {
    /// Reads a PNG, JPEG, OpenEXR, Radiance, TGA, BMP, TIFF, WebP, GIF, SGI, KTX or DDS picture, whatever its
    /// extension. Integers are taken as sRGB and floats as linear. Alpha is dropped.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged or is too large.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        read_picture(path.as_ref(), Encoding::Color)
    }

    /// Writes the picture in the [`PictureFormat`] that the extension names, making any missing folders.
    ///
    /// # Errors
    /// If the extension is unknown or the file cannot be written. An older file of that name is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_picture(path.as_ref(), self, Encoding::Color)
    }
}
