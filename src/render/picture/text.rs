//! Lines of text and the room they take. The viewer chooses the font, so widths are estimates, on
//! the generous side for Times and Computer Modern.

use super::geometry::Point;
use crate::diagnostic::cut;
use crate::render::escape::latex_length;
use unicode_width::UnicodeWidthChar;

pub const FONT_SIZE: f64 = 16.0;
pub const LINE_HEIGHT: f64 = 18.0;

/// A line has blank space above and below its letters, and should have as much at its ends.
const SIDE_BEARINGS: f64 = 2.0;

/// Longer text is cut, since no reader could use it and it would dwarf the rest.
const MAX_CHARS: usize = 400;
const MAX_LINES: usize = 40;

#[derive(Clone, Debug)]
pub struct Text {
    pub lines: Vec<String>,
    pub size: Point,
}

impl Text {
    /// Each paragraph on lines of its own, broken after a comma or a space to stay near `width`.
    pub fn wrapped(paragraphs: &[String], width: f64) -> Text {
        Text::broken(paragraphs, width, unbreakable_pieces)
    }

    fn broken(paragraphs: &[String], width: f64, pieces: fn(&str) -> Vec<&str>) -> Text {
        let mut lines: Vec<_> = paragraphs
            .iter()
            .flat_map(|text| wrap(pieces(&cut(text, MAX_CHARS)), width))
            .take(MAX_LINES + 1)
            .collect();
        if let Some(excess) = lines.get_mut(MAX_LINES) {
            *excess = "…".to_owned();
        }
        let widest = lines.iter().map(|line| width_of(line)).fold(0.0, f64::max);
        let height = FONT_SIZE + LINE_HEIGHT * (lines.len().max(1) - 1) as f64;
        Text { lines, size: Point::new(widest + SIDE_BEARINGS, height) }
    }

    /// `name` in the shape that needs the smallest circle, unless it is short enough as it is.
    pub fn compact(name: String) -> Text {
        Text::roundest(name, unbreakable_pieces)
    }

    /// Like [`Text::compact`], but it may also break between the words of `seen_ab` or `seenAb`.
    #[cfg(any(feature = "web", test))]
    pub fn tight(name: String) -> Text {
        Text::roundest(name, |name| unbreakable_pieces(name).into_iter().flat_map(words).collect())
    }

    fn roundest(name: String, pieces: fn(&str) -> Vec<&str>) -> Text {
        const ONE_LINE: f64 = 84.0;
        let name = [cut(&name, MAX_CHARS)];
        let whole = width_of(&name[0]);
        let most_lines = if whole <= ONE_LINE { 1 } else { 16 };
        (1..=most_lines)
            .map(|lines| Text::broken(&name, whole / f64::from(lines) + FONT_SIZE, pieces))
            .min_by(|a, b| a.size.length().total_cmp(&b.size.length()))
            .unwrap_or_else(|| Text::wrapped(&name, whole))
    }
}

fn wrap(pieces: Vec<&str>, width: f64) -> Vec<String> {
    let mut lines = vec![String::new()];
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.is_empty() || width_of(line) + width_of(piece) <= width => {
                line.push_str(piece)
            }
            _ => lines.push(piece.to_owned()),
        }
    }
    lines
}

/// A quoted comma or space is a symbol, and no place to break.
fn unbreakable_pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for (at, _) in text.match_indices([',', ' ']) {
        let before = &text[..at];
        let after = &text[at + 1..];
        let quoted = before.ends_with('\'') && after.starts_with('\'') && !before.ends_with(",'");
        if !(quoted || after.is_empty() || after.starts_with([' ', ','])) {
            pieces.push(&text[start..=at]);
            start = at + 1;
        }
    }
    pieces.push(&text[start..]);
    pieces
}

#[cfg(any(feature = "web", test))]
fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    for (before, (at, after)) in name.chars().zip(name.char_indices().skip(1)) {
        // A subscript, as in `q_10`, stays with its letter.
        let is_between =
            before == '_' && at - start > 2 || before.is_lowercase() && after.is_uppercase();
        if is_between {
            words.push(&name[start..at]);
            start = at;
        }
    }
    words.push(&name[start..]);
    words
}

fn width_of(line: &str) -> f64 {
    let ems = |c: char| match c {
        ',' | '.' | ':' | ';' | '\'' | '!' | '|' | 'i' | 'l' | 'j' | '[' | ']' => 0.3,
        ' ' | '(' | ')' | '-' | 'f' | 't' | 'r' | 's' | 'I' | '₀'..='₉' => 0.4,
        'm' | 'w' | '%' | '#' | '&' | '@' | '+' | '=' | '<' | '>' | '−' => 0.82,
        'M' | 'W' => 1.0,
        _ if c.width() == Some(0) => 0.0,
        // LaTeX spells these out, and SVG shares its layout.
        _ if latex_length(c) > 1 => 0.62 * latex_length(c) as f64,
        _ if c.is_uppercase() => 0.76,
        _ if c.is_ascii() || c.is_lowercase() || c == '∅' => 0.53,
        _ => 1.0,
    };
    FONT_SIZE * line.chars().map(ems).sum::<f64>()
}
