//! The teapot.
