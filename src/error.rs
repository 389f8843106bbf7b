//! The one error type. Every message names its file, and its line where there is one.

use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A result with Mirrorball's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be done, in words meant for the user.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is missing or wrong, or cannot be written.
    #[error("{}{}: {cause}", path.display(), line.map(|n| format!(":{n}")).unwrap_or_default())]
    #[non_exhaustive]
    File {
        /// The file at fault.
        path: PathBuf,
        /// The line at fault, counted from 1, in a text file.
        line: Option<usize>,
        /// What is wrong with it.
        cause: String,
    },
    /// A value or a request makes no sense, or is beyond a limit.
    #[error("{0}")]
    Invalid(String),
    /// The chosen renderer or this driver has no way to draw what was asked for.
    #[error("{0}")]
    Unsupported(String),
    /// There is no usable OpenGL, or the driver reported an error.
    #[error("{0}")]
    Gl(String),
}

impl Error {
    pub(crate) fn file(path: impl AsRef<Path>, cause: impl Display) -> Self {
        Self::File { path: path.as_ref().into(), line: None, cause: cause.to_string() }
    }

    pub(crate) fn at_line(path: impl AsRef<Path>, line: usize, cause: impl Display) -> Self {
        Self::File { path: path.as_ref().into(), line: Some(line), cause: cause.to_string() }
    }
}
