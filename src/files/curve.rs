//! Between the integers that a file holds and linear light, by table.

use std::sync::LazyLock;

use crate::Picture;
use crate::picture::{from_srgb, srgb8};

/// What the integers in a file stand for. Floats are always taken as they are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// Light, on the sRGB curve.
    Color,
    /// Normals, heights and the like: 0 to 1 with no curve.
    Data,
}

impl Encoding {
    pub(super) fn decode(self, fraction: f32) -> f32 {
        match self {
            Self::Color => from_srgb(fraction),
            Self::Data => fraction,
        }
    }

    /// The value of every integer from 0 to `white`.
    pub(super) fn table(self, white: u16) -> Vec<f32> {
        (0..=white).map(|code| self.decode(f32::from(code) / f32::from(white))).collect()
    }
}

/// Whether half floats can hold the picture. A sun above 65,504 would turn infinite.
pub fn fits_half(picture: &Picture) -> bool {
    picture.floats().iter().all(|value| value.abs() <= half::f16::MAX.to_f32_const())
}

/// [`srgb8`] without its `powf`, which would take longer than compressing the PNG.
pub struct SrgbEncoder {
    /// The code at the start of each bin. Bins are so narrow that the code rises by one at most in each.
    codes: Vec<u8>,
    /// For each code, the least value that gets a higher one.
    ends: [f32; 256],
}

const BINS: f32 = 4096.0;

pub static SRGB: LazyLock<SrgbEncoder> = LazyLock::new(|| SrgbEncoder {
    codes: (0..=BINS as u32).map(|bin| srgb8(bin as f32 / BINS)).collect(),
    ends: std::array::from_fn(|code| {
        // Positive floats sort as their bits do, so build the last value with this code from the top bit down.
        let keep = |bits: u32, bit: u32| {
            let higher = bits | 1 << bit;
            if usize::from(srgb8(f32::from_bits(higher))) <= code { higher } else { bits }
        };
        f32::from_bits((0..30).rev().fold(0, keep) + 1)
    }),
});

impl SrgbEncoder {
    #[inline]
    pub fn encode(&self, linear: f32) -> u8 {
        let linear = linear.clamp(0.0, 1.0);
        let code = self.codes[(linear * BINS) as usize];
        code + u8::from(linear >= self.ends[usize::from(code)])
    }
}

#[test]
fn the_table_agrees_with_the_curve() {
    let sweep = (-100..1_000_100).map(|i| i as f32 * 1e-6);
    for linear in sweep.chain([f32::NAN, f32::INFINITY, f32::NEG_INFINITY]) {
        assert_eq!(SRGB.encode(linear), srgb8(linear), "at {linear}");
    }
}
