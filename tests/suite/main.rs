//! Every test that needs nothing but this repository, in one binary so that it links once.

mod common;

mod envmap;
mod files;
mod witnesses;
mod commands;
mod lookups;
mod maps;
mod near;
mod planar;
mod sabotage;
mod scenes;
mod shadows;
mod trace;
