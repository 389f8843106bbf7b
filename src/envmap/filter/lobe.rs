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

    /// w + ½ w″·variance: the mean weight of lights whose u has this mean and variance.
    #[inline(always)]
    pub fn weights<L: Lanes>(self, u: L, variance: L) -> L {
        let (zero, one) = (L::splat(0.0), L::splat(1.0));
        let c = (one - u).max(zero);
        // A steep ramp, not a step, so that rounding cannot decide which side a light is on.
        let above_horizon = (c * L::splat(1e6)).min(one);
        match self {
            Self::Cosine => c,
            Self::Phong { exponent: n } => {
                let cc = (c * c).max(L::splat(0.01));
                let widened = (cc + L::splat(0.5 * n * (n - 1.0)) * variance).max(zero);
                above_horizon * widened / (cc * exp((L::splat(n) * minus_ln(c, u)).min(L::splat(50.0))))
            }
            Self::Ggx { k } => {
                let root = one / (one + L::splat(k) * u);
                let slope = L::splat(k) * root;
                root * root * (c + variance * slope * (L::splat(3.0) * slope * c + above_horizon + above_horizon))
            }
        }
    }

    #[inline]
    pub fn weight(self, u: f32) -> f32 {
        self.weights(Vec4::splat(u), Vec4::ZERO).x
    }

    /// The size of the weight's second derivative by u, as a multiple of the weight. The horizon is left out.
    #[inline]
    pub fn curvature(self, u: f32) -> f32 {
        let c = (1.0 - u).max(0.05);
        match self {
            Self::Cosine => 0.0,
            Self::Phong { exponent } => exponent * (exponent - 1.0).abs() / (c * c),
            Self::Ggx { k } => {
                let slope = k / (1.0 + k * u);
                slope * (6.0 * slope + 4.0 / c)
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

/// −ln c, for c = 1 − u. With s = ∜c it is 8 artanh z, where z = (1 − s)/(1 + s) = u/(1 + s²)(1 + s)².
#[inline(always)]
fn minus_ln<L: Lanes>(c: L, u: L) -> L {
    let (one, root) = (L::splat(1.0), c.sqrt());
    let sum = one + root.sqrt();
    let z = u / ((one + root) * sum * sum);
    let zz = z * z;
    z * (L::splat(8.0) + zz * (L::splat(8.0 / 3.0) + zz * (L::splat(8.0 / 5.0) + zz * L::splat(1.5))))
}

/// eˣ as the 64th power of a short series.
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
