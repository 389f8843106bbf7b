//! Prefiltering real panoramas.
