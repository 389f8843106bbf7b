//! SGI's .rgb pictures, which the old course material uses: big-endian, a plane for each channel, bottom row first.

use glam::Vec3;

use crate::files::fault::{Parsed, TRUNCATED, ensure, take};
use crate::files::{Encoding, limits};
use crate::{Picture, Size};

pub const SIGNATURE: &[u8] = &[0x01, 0xDA];
const HEADER_LENGTH: usize = 512;

struct Planes<'a> {
    bytes: &'a [u8],
    size: Size,
    is_coded: bool,
    bytes_a_sample: usize,
}

pub fn decode(bytes: &[u8], encoding: Encoding) -> Parsed<Picture> {
    ensure!(bytes.len() >= HEADER_LENGTH, "{TRUNCATED}");
    let [dimensions, width, height, channels] = [4, 6, 8, 10].map(|at| number(&bytes[at..at + 2]));
    let size = Size::new(width, if dimensions == 1 { 1 } else { height });
    limits::check_picture(size)?;
    ensure!(bytes[2] <= 1 && matches!(bytes[3], 1 | 2), "the SGI header is damaged");
    let planes = Planes { bytes, size, is_coded: bytes[2] == 1, bytes_a_sample: bytes[3].into() };
    let plane_of = if dimensions >= 3 && channels >= 3 { [0, 1, 2] } else { [0; 3] };

    // A dry run proves the file whole before the picture is allocated.
    for plane in plane_of {
        (0..size.height).try_for_each(|y| planes.read_row(plane, y, |_, _| {}))?;
    }
    let table = encoding.table(if planes.bytes_a_sample == 1 { u8::MAX.into() } else { u16::MAX });
    let mut picture = Picture::filled(size, Vec3::ZERO);
    for (y, row) in (0..).zip(picture.pixels.chunks_mut(width as usize).rev()) {
        for (channel, plane) in plane_of.into_iter().enumerate() {
            planes.read_row(plane, y, |x, sample| row[x][channel] = table[number(sample) as usize])?;
        }
    }
    Ok(picture)
}

impl Planes<'_> {
    /// Gives `put` each column and its sample.
    fn read_row(&self, plane: u32, y: u32, mut put: impl FnMut(usize, &[u8])) -> Parsed<()> {
        let (width, step) = (self.size.width as usize, self.bytes_a_sample);
        let row = (plane * self.size.height + y) as usize;
        let from = |offset: usize| self.bytes.get(offset..).ok_or(TRUNCATED);
        if !self.is_coded {
            let samples = take(&mut from(HEADER_LENGTH + row * width * step)?, width * step)?;
            samples.chunks(step).enumerate().for_each(|(x, sample)| put(x, sample));
            return Ok(());
        }
        let start = number(take(&mut from(HEADER_LENGTH + 4 * row)?, 4)?);
        let (mut data, mut x) = (from(start as usize)?, 0);
        while x < width {
            // The low seven bits count samples. The eighth says whether they all follow, or just one to repeat.
            let code = number(take(&mut data, step)?) as usize;
            let (count, stride) = (code & 0x7F, if code & 0x80 == 0 { 0 } else { step });
            ensure!(count > 0 && x + count <= width, "the file is damaged: a run does not fit its row");
            let samples = take(&mut data, step + (count - 1) * stride)?;
            (0..count).for_each(|i| put(x + i, &samples[i * stride..][..step]));
            x += count;
        }
        Ok(())
    }
}

fn number(big_endian: &[u8]) -> u32 {
    big_endian.iter().fold(0, |number, &byte| number << 8 | u32::from(byte))
}
