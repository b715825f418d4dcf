//! Word wrapping for terminals.

use unicode_width::UnicodeWidthStr;

/// Lines narrower than this are harder to read than lines that are too long.
const MIN_WIDTH: usize = 24;

/// `text` in lines of at most `width` columns, broken between words. A space inside quotes or
/// backticks is the user's, and stays a space.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut is_quoted = false;
    for piece in text.split(' ') {
        let word = words.last_mut().filter(|_| is_quoted);
        match word {
            Some(word) => word.extend([" ", piece]),
            None => words.push(piece.to_owned()),
        }
        is_quoted ^= piece.matches(['`', '"']).count() % 2 == 1;
    }
    let mut lines: Vec<String> = Vec::new();
    for word in words.into_iter().skip(1) {
        match lines.last_mut() {
            Some(line)
                if line.trim().is_empty()
                    || line.width() + 1 + word.width() <= width.max(MIN_WIDTH) =>
            {
                line.extend([" ", &word]);
            }
            _ => lines.push(word),
        }
    }
    lines
}

/// Like [`wrapped`], after `lead`, with each further line indented to stand under the first.
pub fn hanging(lead: &str, text: &str, width: Option<usize>) -> String {
    let lines = wrapped(text, width.map_or(usize::MAX, |width| width.saturating_sub(lead.width())));
    format!("{lead}{}", lines.join(&format!("\n{}", " ".repeat(lead.width()))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_between_words_but_not_inside_quotes() {
        let text = "the shortest word is \"a  b\" and `p -> q : a` reads it twice over";
        assert_eq!(
            wrapped(text, 30),
            ["the shortest word is \"a  b\"", "and `p -> q : a` reads it", "twice over"]
        );
        assert_eq!(wrapped(text, 30).join(" "), text);
    }
}
