//! The share of light that a boundary reflects (Cg 7.4.1).

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fresnel {
    /// Everything is transmitted.
    None,
    /// Cg Eq. 7-3.
    Empirical {
        bias: f32,
        scale: f32,
        power: f32,
    },
    Schlick,
    /// Fresnel's equations, for unpolarised light.
    Exact,
}

impl Fresnel {
    /// The reflected share, given the cosine of the angle of incidence (−I·N) and η = n1/n2.
    #[inline]
    pub fn share(self, cos_i: f32, eta: f32) -> f32 {
        let cos_i = cos_i.clamp(1e-8, 1.0);
        let cos_t_squared = (1.0 - eta * eta) + eta * eta * cos_i * cos_i;
        if cos_t_squared <= 0.0 {
            return 1.0;
        }
        let cos_t = cos_t_squared.sqrt();
        // Both approximations are fitted to the angle on the thinner side.
        let grazing = 1.0 - if eta > 1.0 { cos_t } else { cos_i };
        match self {
            Self::None => 0.0,
            Self::Empirical { bias, scale, power } => (bias + scale * grazing.powf(power)).clamp(0.0, 1.0),
            Self::Schlick => {
                let head_on = ((eta - 1.0) / (eta + 1.0)).powi(2);
                head_on + (1.0 - head_on) * grazing.powi(5)
            }
            Self::Exact => {
                let across = (eta * cos_i - cos_t) / (eta * cos_i + cos_t);
                let along = (cos_i - eta * cos_t) / (cos_i + eta * cos_t);
                0.5 * (across * across + along * along)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glass_reflects_four_percent_head_on_and_all_at_a_graze() {
        for fresnel in [Fresnel::Exact, Fresnel::Schlick] {
            assert!((fresnel.share(1.0, 1.0 / 1.5) - 0.04).abs() < 1e-6);
            assert!((fresnel.share(0.0, 1.0 / 1.5) - 1.0).abs() < 1e-6);
            assert_eq!(fresnel.share(0.7, 1.5), 1.0, "past the critical angle");
            assert!(fresnel == Fresnel::Schlick || fresnel.share(0.0, 1.0) == 0.0, "where there is no boundary");
        }
    }

    #[test]
    fn at_brewsters_angle_only_one_polarisation_is_reflected() {
        let expected = 0.5 * (1.25_f32 / 3.25).powi(2);
        assert!((Fresnel::Exact.share(1.5_f32.atan().cos(), 1.0 / 1.5) - expected).abs() < 1e-6);
    }

    #[test]
    fn equation_7_3_is_clamped() {
        let fresnel = Fresnel::Empirical { bias: 0.1, scale: 2.0, power: 2.0 };
        assert!((fresnel.share(0.5, 0.7) - 0.6).abs() < 1e-6);
        assert_eq!(fresnel.share(0.1, 0.7), 1.0);
    }
}
