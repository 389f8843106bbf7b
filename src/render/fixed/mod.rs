//! `--renderer fixed`: the same passes, shaded by the driver's real fixed-function pipeline with no shader at all.
//! It is the witness that the GLSL does what legacy GL did.

mod detail;
mod limits;
mod lookups;
mod plain;
mod state;
mod units;

pub use limits::check;
pub use lookups::{draw_lookup, draw_under_texgen};
pub use plain::{draw_flattened, draw_mirror_texture, draw_painted, draw_surface};
pub use state::{apply_view, cut_for_fog, initialize, place};
