//! How far one picture is from another, as figures and as a heat map.

use glam::{Vec3, vec2, vec3};

use crate::picture::srgb8;
use crate::render::caption::{Caption, Placed};
use crate::scene::Rect;
use crate::{Error, Picture, Result, Size};

/// The difference at which the heat map is white.
pub const HOTTEST: f32 = 64.0;

/// How two pictures differ, over every colour channel of every pixel, in 8-bit sRGB steps.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// The mean absolute difference.
    pub mean: f64,
    /// The 99th percentile.
    pub p99: u8,
    /// The largest.
    pub max: u8,
    /// The peak signal-to-noise ratio in decibels. It is infinite for equal pictures.
    pub psnr: f64,
}

impl Picture {
    /// How far this picture is from another of the same size.
    pub fn difference(&self, other: &Picture) -> Result<Difference> {
        if self.size() != other.size() {
            return Err(Error::Invalid(format!(
                "a picture of {} cannot be compared with one of {}",
                self.size(),
                other.size()
            )));
        }
        let mut counts = [0_u64; 256];
        self.to_srgb8().iter().zip(other.to_srgb8()).for_each(|(a, b)| counts[usize::from(a.abs_diff(b))] += 1);
        let total = counts.iter().sum::<u64>().max(1) as f64;
        let moment = |power| {
            (0..).zip(counts).map(|(steps, count)| f64::from(steps).powi(power) * count as f64).sum::<f64>() / total
        };
        let percentile = |share: f64| {
            (0..=255).find(|&steps| counts[..=usize::from(steps)].iter().sum::<u64>() as f64 >= share * total)
        };
        Ok(Difference {
            mean: moment(1),
            p99: percentile(0.99).unwrap_or(0),
            max: percentile(1.0).unwrap_or(0),
            psnr: 10.0 * (255.0 * 255.0 / moment(2)).log10(),
        })
    }
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "mean {:.2}, 99th percentile {}, PSNR {:.1} dB", self.mean, self.p99, self.psnr)
    }
}

/// Black for no difference, then through purple, red and yellow to white.
pub fn heat(steps: f32) -> Vec3 {
    let stops = [Vec3::ZERO, vec3(0.08, 0.005, 0.2), vec3(0.6, 0.03, 0.06), vec3(0.95, 0.45, 0.02), Vec3::ONE];
    let at = 4.0 * (steps / HOTTEST).min(1.0).sqrt();
    let stop = (at as usize).min(3);
    stops[stop].lerp(stops[stop + 1], at - stop as f32)
}

/// Each pixel's largest difference, for two pictures of one size.
pub fn heat_map(a: &Picture, b: &Picture) -> Picture {
    let steps = |a: Vec3, b: Vec3| (0..3).map(|i| srgb8(a[i]).abs_diff(srgb8(b[i]))).max().unwrap_or(0);
    Picture::paint(a.size(), |x, y| heat(f32::from(steps(a.at(x, y), b.at(x, y)))))
}

/// Both pictures and their heat map in a row, each under its name, with the figures and the heat map's scale below.
pub fn sheet(pictures: [&Picture; 2], names: [&str; 2], difference: Difference) -> Picture {
    let Size { width, height } = pictures[0].size();
    let (column, line) = (width.max(320), (width / 24).clamp(18, 44));
    let band = line * 3 / 2;
    let mut sheet = Picture::filled(Size::new(3 * column + 8, height + 2 * band), Vec3::splat(0.004));
    let (within, heat_map) = (Rect::whole(sheet.size()), heat_map(pictures[0], pictures[1]));
    let write = |sheet: &mut Picture, text: &str, x: u32, y: u32| {
        Placed {
            caption: Caption { text: text.into(), height: line },
            at: vec2(x as f32, (y + line / 4) as f32),
            within,
        }
        .stamp(sheet);
    };
    for (i, (picture, name)) in (0..).zip([(pictures[0], names[0]), (pictures[1], names[1]), (&heat_map, "difference")])
    {
        sheet.paste(picture, i * (column + 4) + (column - width) / 2, band);
        write(&mut sheet, name, i * (column + 4) + column / 2, 0);
    }
    write(&mut sheet, &format!("{difference} (in steps of 255)"), column, band + height);
    let (left, bar) = (2 * column + 8 + column / 4, Size::new(column / 2, line / 2));
    sheet.paste(
        &Picture::paint(bar, |x, _| heat(HOTTEST * x as f32 / bar.width as f32)),
        left,
        band + height + line / 2,
    );
    write(&mut sheet, "0", left - line, band + height);
    write(&mut sheet, &format!("{HOTTEST}+"), left + bar.width + 5 * line / 4, band + height);
    sheet
}

/// The picture scaled to cover `size` and cropped round its middle, each pixel the mean of those that it takes in.
pub fn fit(picture: &Picture, size: Size) -> Picture {
    if picture.size() == size {
        return picture.clone();
    }
    let from = picture.size().as_vec2();
    let scale = (from / size.as_vec2()).min_element();
    let taps = scale.ceil() as u32;
    Picture::paint(size, |x, y| {
        let tap = |i: u32| {
            let within = (vec2((i % taps) as f32, (i / taps) as f32) + 0.5) / taps as f32;
            let at = (vec2(x as f32, y as f32) + within - 0.5 * size.as_vec2()) * scale + 0.5 * from;
            let st = at.clamp(glam::Vec2::splat(0.5), from - 0.5) / from;
            picture.sample(vec2(st.x, 1.0 - st.y))
        };
        (0..taps * taps).map(tap).sum::<Vec3>() / (taps * taps) as f32
    })
}
