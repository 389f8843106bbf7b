//! A page has the context of its canvas, and no other.

use std::rc::Rc;

use super::{Gl, Profile, Way};

pub const REMEDY: &str = "The browser must have WebGL 2.";
pub const STEERING: &str = "The browser chooses the GPU.";

pub fn ways() -> impl Iterator<Item = Way> {
    std::iter::empty()
}

pub fn beside_window(_: Profile) -> Option<Rc<Gl>> {
    None
}
