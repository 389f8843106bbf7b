//! Whole pictures to 8-bit sRGB, by table.

use std::sync::LazyLock;

use super::srgb8;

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
