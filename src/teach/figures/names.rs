//! Which entry a user means by a name such as `fig7_4`, `Table 17.3` or `mirror-hall (2)`.

use super::book::{self, Citation, Kind};
use crate::demos;

/// The id of a figure, a table or a demo.
pub fn identify(name: &str) -> Option<String> {
    let tokens = tokens(name);
    figure(&tokens).map(|citation| citation.id()).or_else(|| demo(&tokens).map(str::to_string))
}

/// The runs of letters and the runs of digits, in lower case.
pub fn tokens(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.to_lowercase().chars().collect();
    let class = |letter: &char| (letter.is_alphabetic(), letter.is_ascii_digit());
    let runs = letters.chunk_by(|a, b| class(a) == class(b));
    runs.filter(|run| class(&run[0]) != (false, false)).map(String::from_iter).collect()
}

fn figure(tokens: &[String]) -> Option<Citation> {
    let numbers: Vec<u32> = tokens.iter().filter_map(|token| token.parse().ok()).collect();
    let has = |words: &[&str]| tokens.iter().any(|token| words.contains(&token.as_str()));
    // The Cg Tutorial numbers its equations and examples as it does its figures.
    if has(&["eq", "equ", "eqn", "equation", "example"]) {
        return None;
    }
    let kinds: &[Kind] = match (has(&["table", "tab", "tbl"]), has(&["figure", "fig"])) {
        (true, _) => &[Kind::Table],
        (_, true) => &[Kind::Figure],
        _ => &[Kind::Figure, Kind::Table],
    };
    // One number alone may be a camera's count, as in IMG_0068.
    let is_cited = kinds.len() == 1 || has(&["agp", "cg", "notes"]) || tokens.len() == 1;
    let matches = |citation: &Citation| {
        let wanted = citation.numbers();
        let run_together: String = wanted.iter().map(u32::to_string).collect();
        let apart = wanted.len() > 1 && numbers.windows(2).any(|pair| pair == wanted);
        apart || is_cited && numbers.first().is_some_and(|first| first.to_string() == run_together)
    };
    let citations = || book::figures().map(|figure| figure.citation);
    kinds.iter().find_map(|kind| citations().filter(|citation| citation.kind == *kind).find(matches))
}

/// The demo with the longest name that some of the words in a row spell.
fn demo(tokens: &[String]) -> Option<&'static str> {
    let spelt = |name: &&str| {
        let wanted = name.replace('-', "");
        (1..=tokens.len()).any(|count| tokens.windows(count).any(|words| words.concat() == wanted))
    };
    demos().iter().map(|demo| demo.name()).filter(spelt).max_by_key(|name| name.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_leniently() {
        for (id, names) in [
            ("cg-fig-7-4", &["fig7_4", "cg-7-4", "Cg Fig. 7-4", "Figure 07-04 (2)", "fig74", "chrome 7.4"][..]),
            ("cg-fig-7-10", &["fig7_10"]),
            ("cg-fig-7-1", &["7-1"]),
            ("cg-table-7-1", &["table7_1", "Cg Tab. 7-1"]),
            ("agp-fig-17-14", &["17.14", "AGP_fig1714", "p424 17-14"]),
            ("agp-table-17-1", &["17.1"]),
            ("notes-fig-68", &["68", "fig68", "notes-68"]),
            ("chrome", &["Chrome", "my chrome 2"]),
            ("mirror-hall", &["mirror_hall", "MirrorHall"]),
        ] {
            names.iter().for_each(|name| assert_eq!(identify(name).as_deref(), Some(id), "{name}"));
        }
        for name in ["equ7-1", "IMG_0068", "fig7_11", "fig17.1", "monochrome", ""] {
            assert_eq!(identify(name), None, "{name}");
        }
    }

    #[test]
    fn every_id_and_citation_names_its_own_entry() {
        for citation in book::figures().map(|figure| figure.citation) {
            assert_eq!(identify(&citation.id()), Some(citation.id()));
            assert_eq!(identify(&citation.to_string()), Some(citation.id()));
        }
        demos().iter().for_each(|demo| assert_eq!(identify(demo.name()).as_deref(), Some(demo.name())));
    }
}
