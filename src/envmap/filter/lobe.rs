//! The filters' weights, as functions of u = 1 − c.
//!
//! A narrow lobe lives where c is too near 1 for a float. But u is half the squared distance between the two unit
//! vectors, which keeps its precision.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::Vec4;

use super::Filter;
use super::lanes::Lanes;

/// A weight that is 1 at its peak, and 0 from the horizon (u = 1) on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lobe {
    Cosine,
    Phong {
        exponent: f32,
    },
    /// With N = V = R, (N·h)² = (1 + c)/2. So D = α²/π((N·h)²(α² − 1) + 1)² is a constant over (1 + ku)²,
    /// where k = (1 − α²)/2α².
    Ggx {
        k: f32,
    },
}

impl Lobe {
    /// None for a perfect mirror.
    pub fn of(filter: Filter) -> Option<Self> {
        match filter {
            Filter::Irradiance | Filter::Phong(1.0) | Filter::Ggx(1.0) => Some(Self::Cosine),
            Filter::Phong(exponent) => Some(Self::Phong { exponent }),
            Filter::Ggx(0.0) => None,
            // The floor keeps the weights within a float's range.
            Filter::Ggx(roughness) => Some(Self::Ggx { k: 0.5 / roughness.powi(4).max(1e-11) - 0.5 }),
        }
    }

    #[inline(always)]
    pub fn weights<L: Lanes>(self, u: L) -> L {
        let (one, c) = (L::splat(1.0), cosine(u));
        match self {
            Self::Cosine => c,
            Self::Phong { exponent } => {
                // A high power has died away long before the short series for the logarithm fails.
                let minus_ln = if exponent >= 64.0 { minus_ln_near_1(u) } else { minus_ln(c, u) };
                above_horizon(c) / exp((L::splat(exponent) * minus_ln).min(L::splat(50.0)))
            }
            Self::Ggx { k } => {
                let root = one / (one + L::splat(k) * u);
                c * root * root
            }
        }
    }

    #[inline]
    pub fn weight(self, u: f32) -> f32 {
        self.weights(Vec4::splat(u)).x
    }

    /// The weight's second derivative by u, as a multiple of the weight. It is held finite near the horizon.
    #[inline(always)]
    pub fn curvature<L: Lanes>(self, u: L) -> L {
        let (one, c) = (L::splat(1.0), cosine(u).max(L::splat(0.1)));
        match self {
            Self::Cosine => L::splat(0.0),
            Self::Phong { exponent } => L::splat(exponent * (exponent - 1.0)) / (c * c),
            Self::Ggx { k } => {
                let slope = L::splat(k) * (one / (one + L::splat(k) * u));
                slope * (L::splat(6.0) * slope + L::splat(4.0) / c)
            }
        }
    }

    /// About the angle, in radians, at which the weight has halved.
    pub fn width(self) -> f32 {
        match self {
            Self::Cosine => 1.0,
            Self::Phong { exponent } => (1.4 / (exponent + 0.4)).sqrt().min(1.0),
            Self::Ggx { k } => (0.83 / (k + 0.83)).sqrt(),
        }
    }

    /// The integral of the weight over the directions more than `angle` from the peak, by the midpoint rule in ln θ.
    pub fn integral_beyond(self, angle: f32) -> f32 {
        const STEPS: usize = 256;
        let step = (FRAC_PI_2 / angle).ln() / STEPS as f32;
        let ring = |theta: f32| self.weight(2.0 * (0.5 * theta).sin().powi(2)) * TAU * theta.sin() * theta * step;
        (0..STEPS).map(|n| ring(angle * (step * (n as f32 + 0.5)).exp())).sum()
    }
}

#[inline(always)]
fn cosine<L: Lanes>(u: L) -> L {
    (L::splat(1.0) - u).max(L::splat(0.0))
}

/// 1 or 0, by a steep ramp and not a step, so that rounding cannot decide which side a light is on.
#[inline(always)]
fn above_horizon<L: Lanes>(c: L) -> L {
    (c * L::splat(1e6)).min(L::splat(1.0))
}

/// −ln(1 − u) = u + u²/2 + u³/3 + …, with the last term enlarged to stand for the rest.
#[inline(always)]
fn minus_ln_near_1<L: Lanes>(u: L) -> L {
    u + u * u * (L::splat(0.5) + u * (L::splat(1.0 / 3.0) + u * L::splat(0.3)))
}

/// −ln c, for c = 1 − u. With s = ∜c it is 8 artanh z, where z = (1 − s)/(1 + s) = u/(1 + s²)(1 + s)².
#[inline(always)]
fn minus_ln<L: Lanes>(c: L, u: L) -> L {
    let (one, root) = (L::splat(1.0), c.sqrt());
    let sum = one + root.sqrt();
    let z = u / ((one + root) * sum * sum);
    let zz = z * z;
    z * (L::splat(8.0) + zz * (L::splat(8.0 / 3.0) + zz * (L::splat(8.0 / 5.0) + zz * L::splat(1.5))))
}

/// eˣ as the 64th power of a short series, whose last term also stands for the rest.
#[inline(always)]
fn exp<L: Lanes>(x: L) -> L {
    let (one, y) = (L::splat(1.0), x * L::splat(1.0 / 64.0));
    let power = one + y * (one + y * (L::splat(0.5) + y * (L::splat(1.0 / 6.0) + y * L::splat(0.044))));
    let power = power * power;
    let power = power * power;
    let power = power * power;
    let power = power * power;
    let power = power * power;
    power * power
}
