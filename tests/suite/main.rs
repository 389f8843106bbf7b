//! Every test that needs nothing but this repository, in one binary so that it links once.

mod envmap;
mod files;
