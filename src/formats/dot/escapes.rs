//! Between the text that Graphviz shows and its spelling in a file.

use super::syntax::Id;
use crate::formats::quoting::char_numbered;
use crate::spelling::needs_escape;

const ENTITIES: [(&str, char); 12] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("epsilon", 'ε'),
    ("epsi", 'ε'),
    ("lambda", 'λ'),
    ("Lambda", 'Λ'),
    ("rarr", '→'),
    ("Sigma", 'Σ'),
];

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
pub fn shown(id: &Id, line_break: char) -> String {
    let (mut shown, mut chars) = (String::new(), id.text.chars());
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        match c {
            '<' if id.is_html => {
                let (tag, after) = rest.split_once('>').unwrap_or((rest, ""));
                let is_break = tag.get(..2).is_some_and(|name| name.eq_ignore_ascii_case("br"));
                shown.extend(is_break.then_some(line_break));
                chars = after.chars();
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
        None => ENTITIES.iter().find(|(name, _)| *name == &text[..end])?.1,
    };
    Some((c, &text[end + 1..]))
}
