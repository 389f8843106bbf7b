//! Tools for teaching with the pictures: comparing them, explaining a pixel, and the gallery of figures.

#[cfg(feature = "cli")]
pub mod bench;
#[cfg(feature = "cli")]
pub mod colour;
pub mod compare;
#[cfg(feature = "cli")]
pub mod distances;
#[cfg(feature = "cli")]
pub mod doctor;
#[cfg(feature = "cli")]
pub mod exercise;
#[cfg(feature = "cli")]
pub mod figures;
#[cfg(feature = "cli")]
pub mod link;
#[cfg(feature = "cli")]
pub mod passes;
#[cfg(feature = "cli")]
pub mod probe;
#[cfg(feature = "cli")]
pub mod recipes;

pub use compare::Difference;
