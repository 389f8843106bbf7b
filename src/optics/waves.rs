//! The moving height field of a pool's surface (AGP 17.2.3).

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

/// A sum of travelling sine waves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Waves([Wave; 7]);

#[derive(Debug, Clone, Copy, PartialEq)]
struct Wave {
    number: Vec2,
    amplitude: f32,
    phase: f32,
}

impl Waves {
    /// Waves no higher than `height` all told, the longest of them `length` long, as they stand at `time`.
    pub fn new(height: f32, length: f32, time: f32) -> Self {
        // Lengths and headings share no period, so that no pattern repeats. All are equally steep.
        let scales: [f32; 7] = std::array::from_fn(|i| 0.83_f32.powi(i as i32));
        Self(std::array::from_fn(|i| {
            let number = TAU / (length * scales[i]);
            Wave {
                number: Vec2::from_angle(0.4 + 2.4 * i as f32) * number,
                amplitude: height * scales[i] / scales.iter().sum::<f32>(),
                // On deep water ω = √(gk); g is small here, for slow motion.
                phase: (1.7 * (i * i) as f32 - (0.8 * number).sqrt() * time) % TAU,
            }
        }))
    }

    /// The height above `at`, and the unit normal there, with z up.
    pub fn at(&self, at: Vec2) -> (f32, Vec3) {
        let (mut height, mut slope) = (0.0, Vec2::ZERO);
        for wave in &self.0 {
            let (sin, cos) = (wave.number.dot(at) + wave.phase).sin_cos();
            height += wave.amplitude * sin;
            slope += wave.amplitude * cos * wave.number;
        }
        (height, (-slope).extend(1.0).normalize())
    }

    /// A slope that the surface nowhere exceeds.
    pub fn steepest(&self) -> f32 {
        self.0.iter().map(|wave| wave.amplitude * wave.number.length()).sum()
    }
}
