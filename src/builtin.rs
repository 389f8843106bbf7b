//! The built-in environments and textures.
