//! Text files, as the editors of any system save them.

use std::borrow::Cow;
use std::path::Path;

use super::disk::read_bytes;
use super::fault::{Fault, Parsed, ensure};
use crate::Result;

/// UTF-8 or UTF-16, with or without a byte-order mark. Every line of the result ends in `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    decode(&read_bytes(path)?).map(Cow::into_owned).map_err(|fault| fault.in_file(path))
}

/// For a model, where a stray Latin-1 letter in a comment does no harm.
pub fn decode_leniently(bytes: &[u8]) -> Parsed<Cow<'_, str>> {
    Ok(tidy(match utf16(bytes) {
        Some(text) => text?.into(),
        None => str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from),
    }))
}

fn decode(bytes: &[u8]) -> Parsed<Cow<'_, str>> {
    let text = match utf16(bytes) {
        Some(text) => text?.into(),
        None => {
            ensure!(!bytes.contains(&0), "this is not a text file");
            str::from_utf8(bytes).map(Cow::from).map_err(|error| {
                let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                Fault::from("this is neither UTF-8 nor UTF-16; save the file as UTF-8").on_line(line)
            })?
        }
    };
    ensure!(!text.contains('\0'), "this is not a text file in UTF-8 or UTF-16");
    Ok(tidy(text))
}

/// None unless the bytes are UTF-16. With no mark, the zero half of the first character, which is ASCII, tells.
fn utf16(bytes: &[u8]) -> Option<Parsed<String>> {
    let unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    Some(text.ok().filter(|_| odd.is_empty()).ok_or_else(|| "this is not text, or is UTF-16 that was cut short".into()))
}

fn tidy(text: Cow<str>) -> Cow<str> {
    if text.starts_with('\u{FEFF}') || text.contains('\r') {
        text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let plain = "# café 🪩\nfov = 40\n";
        for mark in ["", "\u{FEFF}"] {
            for ending in ["\n", "\r\n", "\r"] {
                let text = format!("{mark}{}", plain.replace('\n', ending));
                let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [text.as_bytes(), &little, &big] {
                    assert_eq!(decode(bytes).unwrap(), plain);
                }
            }
        }
    }

    #[test]
    fn other_bytes_are_refused() {
        let message = |bytes| decode(bytes).unwrap_err().in_file(Path::new("a.toml")).to_string();
        assert!(message(b"fov = 40\n# caf\xE9\n").starts_with("a.toml:2: this is neither UTF-8"));
        assert!(message(b"\x89PNG\r\n\0\0").contains("not a text file"));
        assert!(message(b"\xFF\xFE\0\0a\0\0\0").contains("not a text file"));
        assert!(message(b"\xFF\xFEa\0b").contains("cut short"));
    }
}
