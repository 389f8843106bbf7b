//! Remakes the built-in environments and textures.

fn main() {}
