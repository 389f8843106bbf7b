//! Reads the everyday formats, through the `image` crate.

use std::io::{Cursor, ErrorKind};

use glam::Vec3;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};
use rayon::prelude::*;

use crate::files::fault::{Fault, Parsed, TRUNCATED, ensure};
use crate::files::{Encoding, limits};
use crate::{Picture, Size};

/// As stored, before any EXIF rotation.
pub fn size(bytes: &[u8]) -> Parsed<Size> {
    let (width, height) = ImageReader::with_format(Cursor::new(bytes), format_of(bytes)?).into_dimensions()?;
    Ok(Size::new(width, height))
}

pub fn decode(bytes: &[u8], encoding: Encoding) -> Parsed<Picture> {
    let format = format_of(bytes)?;
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut allowance = Limits::default();
    allowance.max_alloc = Some(limits::MAX_FILE_BYTES);
    reader.limits(allowance);
    let mut decoder = reader.into_decoder().map_err(explain)?;

    let (width, height) = decoder.dimensions();
    let size = Size::new(width, height);
    limits::check_picture(size)?;
    ensure!(is_whole(format, bytes), "{TRUNCATED}");
    ensure!(
        size.area() / most_pixels_a_byte(format) <= bytes.len(),
        "the file is truncated, or its header is wrong: {} bytes cannot hold a {size} picture",
        bytes.len()
    );
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
    image.apply_orientation(orientation);

    let pixels = if let Some(flat) = image.as_flat_samples_u8() {
        let table = encoding.table(u8::MAX.into());
        to_rgb(flat.samples, flat.layout.channels, |code| table[usize::from(code)])
    } else if let Some(flat) = image.as_flat_samples_u16() {
        let table = encoding.table(u16::MAX);
        to_rgb(flat.samples, flat.layout.channels, |code| table[usize::from(code)])
    } else {
        let flat = image.as_flat_samples_f32().ok_or("this kind of pixel is not supported")?;
        to_rgb(flat.samples, flat.layout.channels, |value| value)
    };
    Ok(Picture::new(Size::new(image.width(), image.height()), pixels))
}

fn format_of(bytes: &[u8]) -> Parsed<ImageFormat> {
    // TGA has no signature, so go by the header's palette flag, picture type and depth.
    if let [_, 0 | 1, 1..=3 | 9..=11, ..] = bytes
        && let Some(8 | 15 | 16 | 24 | 32) = bytes.get(16)
    {
        return Ok(ImageFormat::Tga);
    }
    ensure!(!bytes.starts_with(b"version https://git-lfs"), "this is a Git LFS pointer; `git lfs pull` gets the file");
    image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled).ok_or_else(|| {
        "this is not a PNG, JPEG, OpenEXR, Radiance, TGA, BMP, TIFF, WebP, GIF, SGI, KTX or DDS picture".into()
    })
}

/// Whether the file has its proper end. The JPEG decoder would paint the missing part grey and say nothing.
fn is_whole(format: ImageFormat, bytes: &[u8]) -> bool {
    let holds = |bytes: &[u8], mark: &[u8]| bytes.windows(mark.len()).rev().any(|window| window == mark);
    match (format, bytes) {
        (ImageFormat::Png, _) => holds(bytes, b"\0\0\0\0IEND"),
        (ImageFormat::WebP, &[_, _, _, _, a, b, c, d, ref rest @ ..]) => {
            rest.len() + 1 >= u32::from_le_bytes([a, b, c, d]) as usize
        }
        (ImageFormat::Jpeg, [_, _, segments @ ..]) => {
            // Step over the segments before the scan, since a thumbnail there has an end marker of its own.
            let mut rest = segments;
            while let [0xFF, 0xC0..=0xCF | 0xDB..=0xFE, high, low, ..] = *rest {
                rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
            }
            holds(rest, &[0xFF, 0xD9])
        }
        _ => true,
    }
}

/// The best that each format's compression can do, so that a lying header is caught before it costs memory.
fn most_pixels_a_byte(format: ImageFormat) -> usize {
    match format {
        ImageFormat::Tga => 64,
        ImageFormat::Jpeg | ImageFormat::Bmp => 1024,
        ImageFormat::Png | ImageFormat::Tiff | ImageFormat::Gif => 16_384,
        _ => usize::MAX,
    }
}

fn explain(error: ImageError) -> Fault {
    match error {
        ImageError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => TRUNCATED.into(),
        ImageError::Limits(_) => "the header claims a picture that is too large".into(),
        ImageError::Unsupported(error) => error.into(),
        error => format!("the file is damaged or truncated ({})", error.to_string().trim()).into(),
    }
}

/// Grey or RGB, each with or without alpha.
fn to_rgb<T: Copy + Sync>(samples: &[T], channels: u8, value: impl Fn(T) -> f32 + Sync) -> Vec<Vec3> {
    let pixel = |samples: &[T]| match *samples {
        [r, g, b, ..] => Vec3::new(value(r), value(g), value(b)),
        _ => Vec3::splat(value(samples[0])),
    };
    samples.par_chunks_exact(channels.into()).map(pixel).collect()
}
