//! Radiance's RGBE pictures (.hdr): three 8-bit mantissas that share an exponent. Rows are coded on all cores.

use std::io::{self, Write};
use std::path::Path;

use glam::{Mat3, Vec3};
use rayon::prelude::*;

use crate::files::fault::{Parsed, TRUNCATED, ensure, take, take_array};
use crate::files::limits;
use crate::files::turn::Turn;
use crate::{Picture, Size, report};

/// Then `RADIANCE`, `RGBE` or the name of some other program.
pub const SIGNATURE: &[u8] = b"#?";

/// Only rows of these lengths may be run-length coded channel by channel.
const CODED_LENGTHS: std::ops::Range<usize> = 8..0x8000;

/// CIE XYZ to the sRGB primaries, by columns.
const FROM_XYZ: Mat3 =
    Mat3::from_cols_array(&[3.2406, -0.9689, 0.0557, -1.5372, 1.8758, -0.204, -0.4986, 0.0415, 1.057]);

pub fn size(mut bytes: &[u8]) -> Parsed<Size> {
    let Header { stored, turn, .. } = Header::read(&mut bytes)?;
    Ok(if turn.transpose { Size::new(stored.height, stored.width) } else { stored })
}

pub fn decode(mut bytes: &[u8], name: &Path) -> Parsed<Picture> {
    let Header { stored, turn, is_xyz, exposure } = Header::read(&mut bytes)?;
    limits::check_picture(stored)?;
    let width = stored.width as usize;

    // Find where each row starts. That proves the file whole before the picture is allocated.
    let mut rows = Vec::new();
    for _ in 0..stored.height {
        rows.push(bytes);
        read_row(&mut bytes, width, None)?;
    }

    let scales: [f32; 256] = std::array::from_fn(|e| if e == 0 { 0.0 } else { 2_f64.powi(e as i32 - 136) as f32 });
    let mut pixels: Vec<Vec3> = bytemuck::zeroed_vec(stored.area());
    let new_planes = || vec![0; 4 * width];
    pixels.par_chunks_mut(width).zip(rows).try_for_each_init(new_planes, |planes, (pixels, mut row)| {
        read_row(&mut row, width, Some(planes))?;
        let [r, g, b, e] = std::array::from_fn(|channel| &planes[channel * width..][..width]);
        for (x, pixel) in pixels.iter_mut().enumerate() {
            *pixel = Vec3::new(r[x].into(), g[x].into(), b[x].into()) * scales[usize::from(e[x])];
        }
        report::breathe();
        Parsed::Ok(())
    })?;
    if is_xyz {
        pixels.par_iter_mut().for_each(|pixel| *pixel = (FROM_XYZ * *pixel).max(Vec3::ZERO));
    }
    // cmgen writes an exposure of 0, and means none.
    if exposure > 0.0 && (exposure - 1.0).abs() > 1e-3 {
        report::note(format!("{}: took the pixels as stored, without undoing EXPOSURE={exposure}", name.display()));
    }
    Ok(turn.apply(Picture::new(stored, pixels)))
}

struct Header {
    /// The length of a row in the file, and the number of rows.
    stored: Size,
    /// What puts those rows upright.
    turn: Turn,
    is_xyz: bool,
    exposure: f32,
}

impl Header {
    fn read(bytes: &mut &[u8]) -> Parsed<Self> {
        let (mut is_xyz, mut exposure) = (false, 1.0);
        loop {
            let end = bytes.iter().position(|&byte| byte == b'\n').ok_or(TRUNCATED)?;
            let line = String::from_utf8_lossy(take(bytes, end + 1)?);
            if let Some(format) = line.strip_prefix("FORMAT=") {
                is_xyz = format.trim() == "32-bit_rle_xyze";
            } else if let Some(factor) = line.strip_prefix("EXPOSURE=") {
                exposure *= factor.trim().parse().unwrap_or(1.0);
            } else if let [major @ ("-Y" | "+Y" | "-X" | "+X"), rows, minor, length] =
                line.split_ascii_whitespace().take(5).collect::<Vec<_>>()[..]
            {
                let bad = || format!("`{}` is not a resolution such as `-Y 512 +X 1024`", line.trim().escape_debug());
                let count = |text: &str| text.parse().map_err(|_| bad());
                let transpose = major.ends_with('X');
                let (x, y) = if transpose { (major, minor) } else { (minor, major) };
                ensure!(matches!((x, y), ("+X" | "-X", "+Y" | "-Y")), "{}", bad());
                let turn = Turn { transpose, flip_x: x == "-X", flip_y: y == "+Y" };
                return Ok(Self { stored: Size::new(count(length)?, count(rows)?), turn, is_xyz, exposure });
            }
        }
    }
}

/// Steps over one row, decoding it into `planes` if given: all the reds, then the greens, blues and exponents.
fn read_row(bytes: &mut &[u8], width: usize, mut planes: Option<&mut [u8]>) -> Parsed<()> {
    let length = match **bytes {
        [2, 2, high @ 0..0x80, low, ..] if CODED_LENGTHS.contains(&width) => u16::from_be_bytes([high, low]),
        _ => return read_plain_row(bytes, width, planes),
    };
    ensure!(usize::from(length) == width, "a row has {length} pixels, but the header says {width}");
    take(bytes, 4)?;
    let mut at = 0;
    while at < 4 * width {
        let [code, rest @ ..] = *bytes else { return Err(TRUNCATED.into()) };
        let (count, stored) =
            if *code > 128 { (usize::from(code - 128), 1) } else { (usize::from(*code), usize::from(*code)) };
        ensure!(count > 0 && at + count <= 4 * width, "the file is damaged: a run does not fit its row");
        let (data, rest) = rest.split_at_checked(stored).ok_or(TRUNCATED)?;
        match (&mut planes, data) {
            (Some(planes), &[repeated]) => planes[at..at + count].fill(repeated),
            (Some(planes), _) => planes[at..at + count].copy_from_slice(data),
            (None, _) => {}
        }
        (*bytes, at) = (rest, at + count);
    }
    Ok(())
}

/// Whole pixels, where (1, 1, 1, n) repeats the last one, and such markers in a row are the digits of a longer count.
fn read_plain_row(bytes: &mut &[u8], width: usize, mut planes: Option<&mut [u8]>) -> Parsed<()> {
    let (mut x, mut pixel, mut shift) = (0, [0; 4], 0);
    while x < width {
        let mut count = 1;
        match take_array(bytes)? {
            [1, 1, 1, digit] if x > 0 && shift <= 16 => (count, shift) = (usize::from(digit) << shift, shift + 8),
            next => (pixel, shift) = (next, 0),
        }
        ensure!(x + count <= width, "the file is damaged: a run does not fit its row");
        if let Some(planes) = &mut planes {
            (0..4).for_each(|channel| planes[channel * width + x..][..count].fill(pixel[channel]));
        }
        x += count;
    }
    Ok(())
}

pub fn encode(out: &mut impl Write, picture: &Picture) -> io::Result<()> {
    let Size { width, height } = picture.size();
    write!(out, "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n")?;
    let width = width as usize;
    for band in picture.pixels.chunks(1024 * width) {
        let coded: Vec<Vec<u8>> = band.par_chunks(16 * width).map(|rows| encode_rows(rows, width)).collect();
        coded.iter().try_for_each(|rows| out.write_all(rows))?;
    }
    Ok(())
}

fn encode_rows(pixels: &[Vec3], width: usize) -> Vec<u8> {
    if !CODED_LENGTHS.contains(&width) {
        return pixels.iter().flat_map(|&pixel| to_rgbe(pixel).to_le_bytes()).collect();
    }
    let mut out = Vec::with_capacity(4 * pixels.len());
    let (mut packed, mut plane) = (Vec::new(), Vec::new());
    for row in pixels.chunks(width) {
        out.extend([2, 2, (width >> 8) as u8, width as u8]);
        packed.clear();
        packed.extend(row.iter().map(|&pixel| to_rgbe(pixel)));
        for shift in [0, 8, 16, 24] {
            plane.clear();
            plane.extend(packed.iter().map(|rgbe| (rgbe >> shift) as u8));
            encode_runs(&mut out, &plane);
        }
    }
    out
}

fn encode_runs(out: &mut Vec<u8>, mut plane: &[u8]) {
    while !plane.is_empty() {
        // A run shorter than four saves nothing.
        let start =
            plane.array_windows().position(|&four| u32::from_ne_bytes(four) == u32::from(four[0]) * 0x0101_0101);
        let (literal, rest) = plane.split_at(start.unwrap_or(plane.len()));
        for piece in literal.chunks(128) {
            out.push(piece.len() as u8);
            out.extend_from_slice(piece);
        }
        let run = rest.iter().take(127).take_while(|&&byte| byte == rest[0]).count();
        if run > 0 {
            out.extend([128 + run as u8, rest[0]]);
        }
        plane = &rest[run..];
    }
}

/// The nearest RGBE pixel, red in the low byte.
#[inline]
fn to_rgbe(pixel: Vec3) -> u32 {
    let [r, g, b] = pixel.to_array().map(|value| if value > 1e-32 { value.min(1e38) } else { 0.0 });
    // The float's own exponent, after rounding to eight bits: 255.7 needs the exponent of 256.
    let exponent = (r.max(g).max(b).to_bits() + (1 << 15)) >> 23;
    let scale = f32::from_bits((261 - exponent.max(7)) << 23);
    // Adding 2²³ rounds to an integer and leaves it in the low bits.
    let mantissa = |value: f32| (value * scale + 8_388_608.0).to_bits() & 0xFF;
    if exponent == 0 { 0 } else { mantissa(r) | mantissa(g) << 8 | mantissa(b) << 16 | (exponent + 2) << 24 }
}
