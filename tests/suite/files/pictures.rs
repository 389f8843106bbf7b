//! Picture formats, their variants and their faults.

use exr::prelude::{Blocks, Compression, Encoding, Image, LineOrder, SpecificChannels, Vec2, WritableImage, f16};
use image::{DynamicImage, ImageEncoder, ImageFormat};

use super::*;

const FORMATS: [&str; 8] = ["png", "jpg", "exr", "hdr", "tga", "bmp", "tiff", "webp"];

#[test]
fn every_format_reads_back_whatever_its_extension() {
    let (folder, picture) = (Folder::new(), panorama(32));
    for format in FORMATS {
        std::fs::rename(folder.save(&format!("A.{}", format.to_uppercase()), &picture), folder.path("a.dds")).unwrap();
        let tolerance = if format == "jpg" { 0.05 } else { 0.005 };
        assert_alike(&Picture::open(folder.path("a.dds")).unwrap(), &picture, tolerance, format);
    }
}

#[test]
fn high_range_is_kept_and_png_is_clamped_srgb() {
    let folder = Folder::new();
    let values = [0.0, 1e-3, 0.2159, 0.9999, 255.7, 65_504.0, 3e6, 1e20, 0.5];
    let picture = Picture::from_fn(Size::new(9, 1), |x, _| [values[x as usize]; 3]);
    assert_eq!(Picture::open(folder.save("a.exr", &picture)).unwrap(), picture);
    let radiance = Picture::open(folder.save("a.hdr", &picture)).unwrap();
    for (x, value) in (0..).zip(values) {
        assert!((radiance.pixel(x, 0)[1] - value).abs() <= value / 256.0, "{value}");
    }
    let png = image::open(folder.save("a.png", &picture)).unwrap().into_luma8();
    assert_eq!(png.into_raw(), [0, 3, 128, 255, 255, 255, 255, 255, 188]);
}

#[test]
fn grey_alpha_and_sixteen_bits() {
    let folder = Folder::new();
    let grey = DynamicImage::from(image::ImageBuffer::from_fn(3, 1, |x, _| image::LumaA([20_000 * x as u16 + 1, 0])));
    let expected = Picture::from_fn(Size::new(3, 1), |x, _| [from_srgb((20_000 * x + 1) as f32 / 65_535.0); 3]);
    let deep = [grey.clone(), grey.to_luma16().into(), grey.to_rgba16().into()].map(|image| (image, 1e-6));
    let shallow =
        [grey.to_luma8().into(), grey.to_luma_alpha8().into(), grey.to_rgba8().into()].map(|image| (image, 0.005));
    for (image, tolerance) in deep.into_iter().chain(shallow) {
        image.save_with_format(folder.path("a"), ImageFormat::Png).unwrap();
        assert_alike(&Picture::open(folder.path("a")).unwrap(), &expected, tolerance, image.color());
    }
}

#[test]
fn exif_rotation_is_applied() {
    let (face, mut bytes) = (&sky_faces(16)[0], Vec::new());
    let mut encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, 100);
    // One tag: Orientation = 6, to be shown a quarter turn clockwise.
    encoder.set_exif_metadata(b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0".into()).unwrap();
    encoder.write_image(&turned(face, 3).to_srgb8(), 16, 16, image::ExtendedColorType::Rgb8).unwrap();
    assert_alike(&Picture::open(Folder::new().write("a.jpg", bytes)).unwrap(), face, 0.03, "EXIF");
}

#[test]
fn radiance_in_all_eight_scan_orders() {
    let expected = Picture::from_fn(Size::new(9, 2), |x, y| [x as f32, y as f32, 128.0]);
    for order in 0..8 {
        let [by_columns, leftward, upward] = [1, 2, 4].map(|bit| order & bit > 0);
        let (x_axis, y_axis) = (if leftward { "-X 9" } else { "+X 9" }, if upward { "+Y 2" } else { "-Y 2" });
        let resolution = if by_columns { [x_axis, y_axis] } else { [y_axis, x_axis] }.join(" ");
        let mut bytes =
            Vec::from(format!("#?RGBE\r\n# a remark\nGAMMA=1\npfilt -x 9\nFORMAT=32-bit_rle_rgbe\n\n{resolution}\n"));
        for i in 0..18 {
            let (x, y) = if by_columns { (i / 2, i % 2) } else { (i % 9, i / 9) };
            bytes.extend([if leftward { 8 - x } else { x }, if upward { 1 - y } else { y }, 128, 136]);
        }
        assert_alike(&Picture::open(Folder::new().write("a.hdr", bytes)).unwrap(), &expected, 0.0, resolution);
    }
}

#[test]
fn radiance_runs_old_and_new() {
    let folder = Folder::new();
    let header = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 8\n";
    let coded = [2, 2, 0, 8, 135, 128, 1, 64, 136, 32, 136, 0, 136, 129];
    let old = [128, 32, 0, 129, 1, 1, 1, 6, 64, 32, 0, 129];
    let expected = Picture::from_fn(Size::new(8, 1), |x, _| [if x < 7 { 1.0 } else { 0.5 }, 0.25, 0.0]);
    for row in [&coded[..], &old] {
        assert_alike(&Picture::open(folder.write("a.hdr", [header, row].concat())).unwrap(), &expected, 0.0, row);
    }
    let normalised = [2, 2, 0, 8, 136, 128, 135, 32, 1, 64, 136, 0, 135, 129, 1, 128];
    assert_eq!(std::fs::read(folder.save("b.hdr", &expected)).unwrap(), [&header[..], &normalised].concat());

    // Runs and literals longer than a count can hold.
    let long = Picture::from_fn(Size::new(700, 2), |x, _| [200.0, (x % 199) as f32, (x / 300) as f32]);
    assert_eq!(Picture::open(folder.save("c.hdr", &long)).unwrap(), long);
}

#[test]
fn sgi_plain_and_coded() {
    let header =
        |coded, depth, channels| [&[1, 0xDA, coded, depth, 0, 3, 0, 2, 0, 2, 0, channels][..], &[0; 500]].concat();
    // Planes of red, green and blue, each with its bottom row first.
    let plain = [header(0, 1, 3), vec![255, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255, 255]].concat();
    let colours = [[[0.0, 0.0, 1.0]; 2], [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]];
    let expected = Picture::from_fn(Size::new(2, 2), |x, y| colours[y as usize][x as usize]);
    assert_alike(&Picture::open(Folder::new().write("a.rgb", plain)).unwrap(), &expected, 1e-6, "plain");

    let tables = [528_u32, 534, 6, 8].map(u32::to_be_bytes).concat();
    let rows = [2_u16, 0xFFFF, 0, 0x82, 0, 0x8000, 0].map(u16::to_be_bytes).concat();
    let expected =
        Picture::from_fn(Size::new(2, 2), |x, y| [[[0.0, from_srgb(0.5)], [1.0; 2]][y as usize][x as usize]; 3]);
    let coded = Folder::new();
    assert_alike(
        &Picture::open(coded.write("a.bw", [header(1, 2, 1), tables, rows].concat())).unwrap(),
        &expected,
        1e-4,
        "coded",
    );
}

#[test]
fn exr_tiled_with_alpha_and_an_offset_window() {
    let (folder, picture) = (Folder::new(), panorama(20));
    for compression in [Compression::Uncompressed, Compression::PIZ, Compression::PXR24] {
        let encoding =
            Encoding { compression, blocks: Blocks::Tiles(Vec2(16, 16)), line_order: LineOrder::Unspecified };
        let channels = SpecificChannels::rgba(|Vec2(x, y)| {
            let [r, g, b] = picture.pixel(x as u32, y as u32);
            (r, f16::from_f32(g), b, 0.5_f32)
        });
        let mut image = Image::from_encoded_channels((40, 20), encoding, channels);
        image.layer_data.attributes.layer_position = Vec2(-7, 3);
        image.write().to_file(folder.path("a.exr")).unwrap();
        assert_alike(&Picture::open(folder.path("a.exr")).unwrap(), &picture, 1e-3, compression);
    }
}

/// Found by the fuzzer: the decoder asked for two terabytes, and the process died.
#[test]
fn dwa_is_read_and_its_counters_are_not_trusted() {
    let (folder, picture) = (Folder::new(), panorama(32));
    let encoding = Encoding { compression: Compression::DWAA(None), ..Encoding::UNCOMPRESSED };
    let channels =
        SpecificChannels::rgb(|Vec2(x, y)| <(_, _, _)>::from(picture.pixel(x as u32, y as u32).map(f16::from_f32)));
    Image::from_encoded_channels((64, 32), encoding, channels).write().to_file(folder.path("a.exr")).unwrap();
    assert_alike(&Picture::open(folder.path("a.exr")).unwrap(), &picture, 0.03, "DWA");

    // The one chunk follows its own offset. Its row and length come before the counters.
    let bytes = std::fs::read(folder.path("a.exr")).unwrap();
    let chunk = (8..).find(|&at| bytes[at - 8..at] == (at as u64).to_le_bytes()).unwrap();
    for counter in 1..10 {
        let mut damaged = bytes.clone();
        damaged[chunk + 8 + 8 * counter + 5] = 2;
        assert_refused(Picture::open(folder.write("bad.exr", damaged)), &["bad.exr", "damaged"]);
    }
}

#[test]
fn impossible_texels_are_mended() {
    let row = |values: [f32; 6]| Picture::from_fn(Size::new(6, 1), |x, _| [values[x as usize], 0.25, 0.5]);
    let damaged = row([2.0, f32::NAN, 90_000.0, f32::INFINITY, -3.0, f32::NEG_INFINITY]);
    let mended = row([2.0, 45_001.0, 90_000.0, 90_000.0, 0.0, 0.0]);
    assert_alike(&Picture::open(Folder::new().save("a.exr", &damaged)).unwrap(), &mended, 0.0, "mended");
}

#[test]
fn truncated_files_are_refused() {
    let folder = Folder::new();
    for format in FORMATS {
        let bytes = std::fs::read(folder.save(&format!("a.{format}"), &panorama(32))).unwrap();
        for length in [20, bytes.len() / 2, bytes.len() * 9 / 10] {
            let name = format!("cut.{format}");
            assert_refused(Picture::open(folder.write(&name, &bytes[..length])), &[&name, "truncated"]);
        }
    }
}

#[test]
fn lying_headers_and_other_files_are_refused() {
    let folder = Folder::new();
    let mut jpeg = std::fs::read(folder.save("a.jpg", &panorama(8))).unwrap();
    let frame = jpeg.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    jpeg[frame + 5..frame + 9].copy_from_slice(&[0x20, 0, 0x40, 0]);
    let cases: [(&[u8], &[&str]); 7] = [
        (b"", &["empty"]),
        (b"<html>404</html>", &["not a PNG"]),
        (b"#?RADIANCE\n\n-Y 400000 +X 1024\n", &["1024x400000", "limit"]),
        (b"#?RADIANCE\n\n-Y 8192 +X 16384\n\x02\x02\x40\0", &["truncated"]),
        (b"#?RADIANCE\n\n-Y 0 +X 8\n", &["no pixels"]),
        (b"#?RADIANCE\n\n-Y 1 +X 8\n\x02\x02\0\x08\xFF\0", &["damaged"]),
        (&jpeg, &["16384x8192"]),
    ];
    for (bytes, words) in cases {
        assert_refused(Picture::open(folder.write("bad.hdr", bytes)), &[&["bad.hdr"], words].concat());
    }
    assert_refused(Picture::open(folder.path("lost.png")), &["lost.png", "no such file"]);
    assert_refused(Picture::open(folder.path("")), &["a folder"]);
}
