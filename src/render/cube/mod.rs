//! The techniques that look a direction up in an environment map (Cg chapter 7).

pub mod irradiance;
pub mod reflect;
pub mod refract;
pub mod texgen;
