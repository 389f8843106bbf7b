//! How a surface's colour gives way to fog (WPI 36-38), or to a reflector's haze (AGP 17.1.5).

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Falloff {
    Linear { start: f32, end: f32 },
    Exp { density: f32 },
    Exp2 { density: f32 },
}

impl Falloff {
    /// f, the surface's share of the colour at distance `z`. As in GL, it is 1 at the eye.
    #[inline]
    pub fn share(self, z: f32) -> f32 {
        match self {
            Self::Linear { start, end } => (end - z) / (end - start),
            Self::Exp { density } => (-density * z).exp(),
            Self::Exp2 { density } => (-(density * z).powi(2)).exp(),
        }
        .clamp(0.0, 1.0)
    }

    /// The distances over which f falls from 1 to under a thousandth: all that a table need cover.
    pub fn span(self) -> std::ops::Range<f32> {
        match self {
            Self::Linear { start, end } => start..end,
            Self::Exp { density } => 0.0..7.0 / density.max(1e-9),
            Self::Exp2 { density } => 0.0..2.7 / density.max(1e-9),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn f_is_the_surfaces_share() {
        assert_eq!([0.0, 3.0, 9.0].map(|z| Falloff::Linear { start: 2.0, end: 6.0 }.share(z)), [1.0, 0.75, 0.0]);
        assert!((Falloff::Exp { density: 0.5 }.share(4.0) - 0.135_335).abs() < 1e-6);
        assert!((Falloff::Exp2 { density: 0.5 }.share(4.0) - 0.018_316).abs() < 1e-6);
    }
}
