//! Conversion and prefiltering on the CPU.
