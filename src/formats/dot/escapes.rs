//! Between the text that Graphviz shows and its spelling in a file.

use super::syntax::DotId;
use crate::formats::input::quoting::char_numbered;
use crate::spelling::latex::math_symbol;
use crate::spelling::needs_escape;
use unicode_normalization::char::compose;

/// Those that are neither named like a LaTeX command, as `&alpha;` is, nor an accented letter.
const ENTITIES: [(&str, char); 16] = [
    ("empty", '∅'),
    ("larr", '←'),
    ("middot", '·'),
    ("minus", '−'),
    ("hellip", '…'),
    ("szlig", 'ß'),
    ("isin", '∈'),
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("epsilon", 'ε'),
    ("epsi", 'ε'),
    ("rarr", '→'),
];

const ACCENTS: [(&str, char); 7] = [
    ("grave", '\u{300}'),
    ("acute", '\u{301}'),
    ("circ", '\u{302}'),
    ("tilde", '\u{303}'),
    ("uml", '\u{308}'),
    ("ring", '\u{30A}'),
    ("cedil", '\u{327}'),
];

/// The longest name of an entity, with its semicolon.
const MAX_ENTITY: usize = 10;

/// `text` as a quoted string that Graphviz shows as it is.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '&' => quoted.push_str("&amp;"),
            _ if needs_escape(c) => quoted += &format!("&#{};", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// What Graphviz shows for `id`, with `line_break` between lines.
pub fn shown(id: &DotId, line_break: char) -> String {
    let mut shown = String::new();
    let mut chars = id.text.chars();
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        match c {
            '<' if id.is_html => {
                let (tag, after) = rest.split_once('>').unwrap_or((rest, ""));
                let is_break = tag.get(..2).is_some_and(|name| name.eq_ignore_ascii_case("br"));
                shown.extend(is_break.then_some(line_break));
                chars = after.chars();
                if tag.to_ascii_lowercase().contains("face=\"symbol\"") {
                    let (text, after) =
                        after.split_at(after.find(['<', '&']).unwrap_or(after.len()));
                    shown += in_symbol_font(text);
                    chars = after.chars();
                }
            }
            // Graphviz would break the line at `\l`, but this is meant for TeX.
            '\\' if rest.starts_with("lambda") => shown.push(c),
            '\\' if !id.is_html => match chars.next() {
                Some('n' | 'l' | 'r') => shown.push(line_break),
                Some(escaped @ ('"' | '\\')) => shown.push(escaped),
                Some('\n') | None => {}
                Some(other) => shown.extend(['\\', other]),
            },
            '&' => {
                let (c, after) = entity(rest).unwrap_or(('&', rest));
                shown.push(c);
                chars = after.chars();
            }
            _ => shown.push(c),
        }
    }
    shown
}

/// The character named at the start of `text`, and what follows the `;`.
fn entity(text: &str) -> Option<(char, &str)> {
    let end = text.bytes().take(MAX_ENTITY).position(|byte| byte == b';')?;
    let c = match text[..end].strip_prefix('#') {
        Some(code) => match code.strip_prefix(['x', 'X']) {
            Some(digits) => char_numbered(digits, 16)?,
            None => char_numbered(code, 10)?,
        },
        None => named_entity(&text[..end])?,
    };
    Some((c, &text[end + 1..]))
}

fn named_entity(name: &str) -> Option<char> {
    let accented = |&(suffix, accent): &(&str, char)| {
        compose(name.strip_suffix(suffix)?.parse().ok()?, accent)
    };
    let listed = ENTITIES.iter().find(|(known, _)| *known == name).map(|&(_, c)| c);
    listed
        .or_else(|| math_symbol(&format!("\\{name}")))
        .or_else(|| ACCENTS.iter().find_map(accented))
}

/// The font Symbol has Greek letters in the places of Latin ones, and is used to draw ε and λ.
pub fn in_symbol_font(text: &str) -> &str {
    match text.trim() {
        "e" => "ε",
        "l" => "λ",
        _ => text,
    }
}
