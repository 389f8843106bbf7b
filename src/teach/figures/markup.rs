//! Text on its way into HTML, SVG or a shell.

/// Text that stays text, in an element or in a quoted attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// One argument, as a POSIX shell wants it.
pub fn quote(argument: &str) -> String {
    let plain = argument.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_./=,".contains(letter));
    if plain { argument.into() } else { format!("'{}'", argument.replace('\'', r"'\''")) }
}

/// GLSL as HTML, with its comments, directives and keywords marked.
pub fn highlight(source: &str) -> String {
    const KEYWORDS: &str = "uniform in out inout const struct layout invariant VARYING \
        if else for while break continue return discard void bool int float";
    let is_keyword = |word: &str| {
        KEYWORDS.split(' ').any(|keyword| keyword == word)
            || ["vec", "ivec", "mat"].contains(&word.trim_end_matches(['2', '3', '4']))
            || word.starts_with("sampler")
    };
    let mut html = String::new();
    for line in source.lines() {
        let (code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
        if code.trim_start().starts_with('#') {
            html += &format!("<span class=\"directive\">{}</span>", escape(code));
        } else {
            let ends_word = |letter: char| !letter.is_alphanumeric() && letter != '_';
            for piece in code.split_inclusive(ends_word) {
                let (word, rest) = piece.split_at(piece.trim_end_matches(ends_word).len());
                html += &if is_keyword(word) { format!("<b>{word}</b>{}", escape(rest)) } else { escape(piece) };
            }
        }
        if !comment.is_empty() {
            html += &format!("<i>{}</i>", escape(comment));
        }
        html.push('\n');
    }
    html
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_is_marked_and_stays_text() {
        assert_eq!(
            highlight("#include <map>\nif (a<inner) return; // x > y"),
            "<span class=\"directive\">#include &lt;map&gt;</span>\n\
             <b>if</b> (a&lt;inner) <b>return</b>; <i>// x &gt; y</i>\n"
        );
    }

    #[test]
    fn arguments_are_quoted_where_a_shell_would_change_them() {
        assert_eq!(["a.ior=1.5", "*.ior=2", "it's"].map(quote), ["a.ior=1.5", "'*.ior=2'", r"'it'\''s'"]);
    }
}
