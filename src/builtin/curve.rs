//! How a byte of a stored environment stands for radiance. The generator in `assets/make` compiles this file too.

/// The byte that stands for a radiance of 1.
const WHITE: f32 = 215.0;

/// The radiance of byte 255.
const BRIGHTEST: f32 = 48.0;

/// The sRGB curve up to white, then ever larger ratios. The slope has no jump, which would magnify JPEG's errors.
pub fn radiance(byte: f32) -> f32 {
    if byte <= WHITE {
        return super::from_srgb(byte / WHITE);
    }
    let over = (byte - WHITE) / (255.0 - WHITE);
    BRIGHTEST.powf(over * (0.11 + 0.89 * over))
}
