//! A link to a demo in the browser's build.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// A link stays legible, and survives being pasted into a mail or a slide.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'-').remove(b'=').remove(b',').remove(b'*');

/// What follows `index.html`. Each change is the PATH=VALUE of a `--set`.
pub fn query(demo: &str, changes: impl IntoIterator<Item = String>) -> String {
    let sets = changes.into_iter().map(|change| format!("&set={}", utf8_percent_encode(&change, ESCAPED)));
    format!("?demo={demo}{}", sets.collect::<String>())
}
