//! The keys of surface detail (Texturing 26-79).

use crate::scene::table::{choices, keys};

choices! {
    DetailMethod {
        None = "none",
    }
}

keys! {
    Detail {
        /// How a smooth surface is given bumps.
        detail: DetailMethod = DetailMethod::None;
    }
}
