//! The textures. Each is a function of (u, v) from the bottom left.

pub mod art;
mod decals;
mod floors;
pub mod masonry;
mod plates;

use glam::{Vec2, Vec3};

/// A point of a surface that has both a colour map and a height map.
pub struct Relief {
    pub color: Vec3,
    /// In any unit: the map is stretched over the whole range.
    pub height: f32,
}

/// What a texture holds, and so how it is stored.
#[derive(Clone, Copy)]
pub enum Source {
    /// Colours with no grain, which PNG packs well.
    Flat(fn(Vec2) -> Vec3),
    /// Colours with grain, stored as JPEG.
    Rich(fn(Vec2) -> Vec3),
    Control(fn(Vec2) -> f32),
    Height(fn(Vec2) -> f32),
}

const SQUARE: [usize; 2] = [512, 512];
const LARGE: [usize; 2] = [1024, 1024];
const WRAP: [usize; 2] = [1536, 768];

/// Every texture's name, size and source.
pub const ALL: [(&str, [usize; 2], Source); 20] = [
    ("porcelain", WRAP, Source::Flat(decals::porcelain)),
    ("filigree", WRAP, Source::Flat(|uv| decals::filigree(uv).color)),
    ("filigree-control", WRAP, Source::Control(|uv| decals::filigree(uv).metal)),
    ("checker", SQUARE, Source::Flat(floors::checker)),
    ("grid", SQUARE, Source::Flat(plates::grid)),
    ("tiles", SQUARE, Source::Flat(floors::tiles)),
    ("pool-floor", LARGE, Source::Flat(floors::pool_floor)),
    ("paving", SQUARE, Source::Rich(masonry::paving)),
    ("wood", SQUARE, Source::Rich(floors::wood)),
    ("marble", LARGE, Source::Rich(floors::marble)),
    ("plaster", SQUARE, Source::Rich(masonry::plaster)),
    ("painting", SQUARE, Source::Rich(art::painting)),
    ("beach-ball", [1024, 512], Source::Flat(decals::beach_ball)),
    ("bricks", SQUARE, Source::Rich(|uv| masonry::bricks(uv).color)),
    ("bricks-height", SQUARE, Source::Height(|uv| masonry::bricks(uv).height)),
    ("stones", SQUARE, Source::Rich(|uv| masonry::stones(uv).color)),
    ("stones-height", SQUARE, Source::Height(|uv| masonry::stones(uv).height)),
    ("letters", SQUARE, Source::Rich(|uv| plates::letters(uv).color)),
    ("letters-height", SQUARE, Source::Height(|uv| plates::letters(uv).height)),
    ("dimples-height", SQUARE, Source::Height(plates::dimples)),
];
