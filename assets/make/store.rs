//! Encodes the pictures and writes their files.

use std::error::Error;
use std::fs;
use std::path::Path;

use glam::{Vec2, Vec3};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ImageBuffer, Luma, Rgb};

use crate::curve;
use crate::draw::to_srgb;
use crate::raster::{Face, Raster, supersample};
use crate::textures::Source;

pub type Outcome = Result<(), Box<dyn Error>>;

#[derive(Clone, Copy)]
pub enum Format {
    Png,
    Jpeg { quality: u8 },
}

pub fn environment(name: &str, faces: [Raster<Vec3>; 6], format: Format) -> Outcome {
    let thresholds: Vec<f32> = (0..255).map(|byte| curve::radiance(byte as f32 + 0.5)).collect();
    for (face, picture) in Face::ALL.iter().zip(faces) {
        let image = rgb(&picture, |radiance| thresholds.partition_point(|&threshold| threshold < radiance) as u8);
        write(&format!("environments/{name}-{}", face.name), &image, format)?;
    }
    Ok(())
}

pub fn texture(name: &str, [width, height]: [usize; 2], source: Source) -> Outcome {
    let paint =
        |n, color: &(dyn Fn(Vec2) -> Vec3 + Sync)| supersample(width, height, n, |st| color(st.with_y(1.0 - st.y)));
    let srgb = |linear: f32| (255.0 * to_srgb(linear)).round() as u8;
    let (image, format) = match source {
        Source::Flat(color) => (rgb(&paint(4, &color), srgb), Format::Png),
        Source::Rich(color) => {
            (rgb(&paint(if width > 512 { 2 } else { 3 }, &color), srgb), Format::Jpeg { quality: 90 })
        }
        Source::Control(value) => (grey(&paint(2, &|uv| Vec3::splat(value(uv)))).into_luma8().into(), Format::Png),
        Source::Height(value) => (grey(&paint(2, &|uv| Vec3::splat(value(uv)))), Format::Png),
    };
    write(&format!("textures/{name}"), &image, format)
}

fn rgb(picture: &Raster<Vec3>, byte: impl Fn(f32) -> u8) -> DynamicImage {
    let pixel = |x, y| Rgb(picture.at(x as usize, y as usize).to_array().map(&byte));
    ImageBuffer::from_fn(picture.width as u32, picture.height as u32, pixel).into()
}

/// Sixteen bits, stretched from the lowest value to the highest.
fn grey(picture: &Raster<Vec3>) -> DynamicImage {
    let (low, high) = picture.values.iter().fold((f32::MAX, f32::MIN), |(low, high), v| (low.min(v.x), high.max(v.x)));
    let pixel = |x, y| Luma([(65535.0 * (picture.at(x as usize, y as usize).x - low) / (high - low)).round() as u16]);
    ImageBuffer::from_fn(picture.width as u32, picture.height as u32, pixel).into()
}

fn write(stem: &str, image: &DynamicImage, format: Format) -> Outcome {
    let mut bytes = Vec::new();
    let extension = match format {
        Format::Png => {
            image.write_with_encoder(PngEncoder::new_with_quality(
                &mut bytes,
                CompressionType::Best,
                FilterType::Adaptive,
            ))?;
            "png"
        }
        Format::Jpeg { quality } => {
            image.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, quality))?;
            "jpg"
        }
    };
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("assets/{stem}.{extension}"));
    // Renaming last leaves the old file whole if writing fails.
    let draft = path.with_extension("part");
    let written = fs::write(&draft, &bytes).and_then(|()| fs::rename(&draft, &path));
    written.map_err(|cause| format!("{}: {cause}", path.display()))?;
    println!("assets/{stem}.{extension}: {} kB", bytes.len().div_ceil(1000));
    Ok(())
}
