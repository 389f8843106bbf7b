//! Pictures, environment maps and models, in and out.
