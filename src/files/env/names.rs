//! Finds six faces among the files of a folder, by their names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::FACE_NAMES;
use crate::files::disk::{entries, extension, folder_of, is_dir};
use crate::files::picture::EXTENSIONS;
use crate::{Error, Result, report};

/// The words for px, nx, py, ny, pz and nz.
type Words = [&'static str; 6];

const WORDS: [Words; 19] = [
    FACE_NAMES,
    ["posx", "negx", "posy", "negy", "posz", "negz"],
    ["pos_x", "neg_x", "pos_y", "neg_y", "pos_z", "neg_z"],
    ["pos-x", "neg-x", "pos-y", "neg-y", "pos-z", "neg-z"],
    ["positivex", "negativex", "positivey", "negativey", "positivez", "negativez"],
    ["positive_x", "negative_x", "positive_y", "negative_y", "positive_z", "negative_z"],
    ["positive-x", "negative-x", "positive-y", "negative-y", "positive-z", "negative-z"],
    ["xpos", "xneg", "ypos", "yneg", "zpos", "zneg"],
    ["x_pos", "x_neg", "y_pos", "y_neg", "z_pos", "z_neg"],
    ["xp", "xn", "yp", "yn", "zp", "zn"],
    ["+x", "-x", "+y", "-y", "+z", "-z"],
    ["x+", "x-", "y+", "y-", "z+", "z-"],
    ["right", "left", "top", "bottom", "front", "back"],
    ["right", "left", "up", "down", "front", "back"],
    ["right", "left", "top", "down", "front", "back"],
    ["right", "left", "up", "down", "forward", "back"],
    ["east", "west", "up", "down", "north", "south"],
    ["rt", "lf", "up", "dn", "ft", "bk"],
    ["r", "l", "u", "d", "f", "b"],
];

const NUMBERS: [Words; 2] = [["0", "1", "2", "3", "4", "5"], ["1", "2", "3", "4", "5", "6"]];

/// Files whose names differ only in the word for the face.
struct Set {
    before: String,
    after: String,
    words: Words,
    /// For each face, its files: more than one if it comes in several formats.
    files: [Vec<PathBuf>; 6],
}

impl Set {
    fn count(&self) -> usize {
        self.files.iter().filter(|files| !files.is_empty()).count()
    }

    fn name(&self, face: usize) -> String {
        format!("{}{}{}", self.before, self.words[face], self.after)
    }

    /// Whether its numbers go on past the sixth, as those of a collection or of a film's frames do.
    fn runs_on(&self, pictures: &[PathBuf]) -> bool {
        let number = |path: &PathBuf| {
            let stem = path.file_stem()?.to_string_lossy().to_lowercase();
            stem.strip_prefix(self.before.trim_end_matches('0'))?.strip_suffix(&self.after)?.parse::<u32>().ok()
        };
        let numbers: std::collections::BTreeSet<u32> = pictures.iter().filter_map(number).collect();
        NUMBERS.contains(&self.words) && numbers.len() > 6
    }

    fn missing(&self) -> String {
        let names: Vec<String> =
            (0..6).filter(|&face| self.files[face].is_empty()).map(|face| self.name(face)).collect();
        format!("found only {} of the six faces: missing {}", self.count(), names.join(", "))
    }

    /// One file for each face: in the format of `like` if all come in that, else in the best that all come in.
    fn choose(&self, like: Option<&Path>) -> [PathBuf; 6] {
        let in_format = |face: usize, format: &str| self.files[face].iter().find(|file| extension(file) == format);
        let mut formats = like.map(extension).into_iter().chain(EXTENSIONS.map(String::from));
        let format = formats.find(|format| (0..6).all(|face| in_format(face, format).is_some())).unwrap_or_default();
        let chosen = std::array::from_fn(|face| in_format(face, &format).unwrap_or(&self.files[face][0]).clone());
        if like.is_none() && self.files.iter().all(|files| files.len() > 1) {
            let first: &PathBuf = &chosen[0];
            report::note(format!("took {} and its like; to choose other faces, name one of them", first.display()));
        }
        chosen
    }
}

/// Six files that are named like a cube's faces.
pub struct Found {
    pub paths: [PathBuf; 6],
    /// Numbers say far less than words do.
    pub is_numbered: bool,
    /// There are more than six numbers.
    pub runs_on: bool,
}

impl Found {
    fn new(set: &Set, like: Option<&Path>, pictures: &[PathBuf]) -> Self {
        Self { paths: set.choose(like), is_numbered: NUMBERS.contains(&set.words), runs_on: set.runs_on(pictures) }
    }
}

/// The six faces in a folder.
pub fn faces_in(folder: &Path) -> Result<Found> {
    let pictures = pictures_in(folder)?;
    let mut sets = likeliest_sets(&pictures, None);
    // Of a prefiltered chain, the sharpest level is the map.
    if sets.iter().any(|set| set.before == "m0_") {
        sets.retain(|set| chain_level(&set.before).is_none_or(|level| level == 0));
    }
    match &sets[..] {
        [set] if set.count() == 6 => Ok(Found::new(set, None, &pictures)),
        [a, b, ..] if a.count() == 6 => {
            let [a, b] = [a, b].map(|set| set.files[0][0].file_name().unwrap_or_default().display());
            Err(Error::file(folder, format!("there are several sets of faces here; name one face, such as {a} or {b}")))
        }
        [set, ..] if set.count() > 1 => Err(Error::file(folder, set.missing())),
        _ => Err(Error::file(folder, "found no cube faces here: their names hold px, posx, +x, right, _rt or 0 to 5")),
    }
}

/// The six faces of which `file` is one. None if it stands alone.
pub fn faces_beside(file: &Path) -> Result<Option<Found>> {
    let Ok(pictures) = pictures_in(folder_of(file)) else { return Ok(None) };
    let file_there = folder_of(file).join(file.file_name().unwrap_or_default());
    match likeliest_sets(&pictures, Some(&file_there)).first() {
        Some(set) if set.count() == 6 => Ok(Some(Found::new(set, Some(file), &pictures))),
        Some(set) if set.runs_on(&pictures) => Ok(None),
        // A few numbered pictures are more likely separate maps than a broken cube.
        Some(set) if set.count() >= if NUMBERS.contains(&set.words) { 5 } else { 3 } => {
            Err(Error::file(file, set.missing() + "; if this is no cube face, use `--from`"))
        }
        _ => Ok(None),
    }
}

fn pictures_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = entries(folder)?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    paths.retain(|path| EXTENSIONS.contains(&extension(path).as_str()) && !is_dir(path));
    Ok(paths)
}

/// The fullest sets, of those that hold `member` if one is given.
fn likeliest_sets(pictures: &[PathBuf], member: Option<&Path>) -> Vec<Set> {
    let holds_member = |set: &Set| member.is_none_or(|member| set.files.iter().flatten().any(|file| file == member));
    let search = |vocabularies: &[Words], grouping| {
        vocabularies.iter().flat_map(|&words| group(pictures, words, grouping)).filter(holds_member).collect::<Vec<_>>()
    };
    let fullest = |sets: &[Set]| sets.iter().map(Set::count).max().unwrap_or(0);
    let mut sets = search(&WORDS, Grouping::SameName);
    if fullest(&sets) < 5 {
        sets.extend(search(&WORDS, Grouping::AnyName));
    }
    if fullest(&sets) < 5 {
        sets.extend(search(&NUMBERS, Grouping::SameName));
    }
    let most = fullest(&sets);
    let mut distinct: Vec<Set> = Vec::new();
    for set in sets.into_iter().filter(|set| set.count() == most) {
        // The same files may answer to two vocabularies. The earlier wins.
        if !distinct.iter().any(|known| known.files.iter().any(|files| *files == set.files[0])) {
            distinct.push(set);
        }
    }
    distinct
}

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    /// `sky_right` and `sky_left`.
    SameName,
    /// `sky_right1` and `sky_left2`: only if each word stands apart, in exactly one file.
    AnyName,
}

fn group(pictures: &[PathBuf], words: Words, grouping: Grouping) -> Vec<Set> {
    let mut groups: BTreeMap<(String, String), [Vec<PathBuf>; 6]> = BTreeMap::new();
    for path in pictures {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        for (face, word) in words.into_iter().enumerate() {
            for (at, _) in stem.match_indices(word) {
                let (before, after) = (&stem[..at], &stem[at + word.len()..]);
                let stands_apart = !before.ends_with(char::is_alphabetic) && !after.starts_with(char::is_alphabetic);
                let fits = match (grouping, word.as_bytes()) {
                    (Grouping::SameName, [b'0'..=b'9']) => {
                        let is_whole = !before.trim_end_matches('0').ends_with(char::is_numeric);
                        is_whole && !after.starts_with(char::is_numeric) && !(before == "m" && after.starts_with('_'))
                    }
                    (Grouping::SameName, [_]) => stands_apart,
                    (Grouping::SameName, _) => true,
                    (Grouping::AnyName, _) => stands_apart && word.len() > 1,
                };
                if fits {
                    let key =
                        if grouping == Grouping::SameName { (before.into(), after.into()) } else { <_>::default() };
                    groups.entry(key).or_default()[face].push(path.clone());
                }
            }
        }
    }
    let sets = groups.into_iter().map(|((before, after), files)| Set { before, after, words, files });
    sets.filter(|set| grouping == Grouping::SameName || set.files.iter().all(|files| files.len() == 1)).collect()
}

/// The 2 of `m2_`.
fn chain_level(prefix: &str) -> Option<u32> {
    prefix.strip_prefix('m')?.strip_suffix('_')?.parse().ok()
}
