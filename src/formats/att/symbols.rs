//! How a symbol is spelt in a column, where white space would end it.

use crate::automata::Symbol;
use crate::diagnostic::Code;
use crate::formats::input::quoting::char_numbered;
use crate::formats::messages::{FileMessage, echo};
use crate::spelling::needs_escape;
use unicode_normalization::is_nfc;

pub const OPENFST_EPSILON: &str = "<eps>";

/// The first is foma's and HFST's, and the one that is written.
pub const EPSILONS: [&str; 4] = ["@0@", "@_EPSILON_SYMBOL_@", OPENFST_EPSILON, "<epsilon>"];

/// The symbol in a column, or `None` for ε.
pub fn parse(field: &str) -> Result<Option<Symbol>, FileMessage> {
    if EPSILONS.contains(&field) {
        return Ok(None);
    }
    let special = match field.as_bytes() {
        b"@_IDENTITY_SYMBOL_@" | b"@_UNKNOWN_SYMBOL_@" => Some("stands for any other symbol"),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@'] => {
            Some("is a flag diacritic")
        }
        _ => None,
    };
    if let Some(meaning) = special {
        let help = "in foma, name the symbols in place of `?`, and use `eliminate flags`";
        let message = format!("{} {meaning}, which is not supported", echo(field));
        return Err(FileMessage::new(Code::UnsupportedSymbol, message, help));
    }
    let mut text = String::new();
    let mut rest = field;
    while let Some((before, after)) = rest.split_once("@_") {
        text.push_str(before);
        let escape = after.split_once('@').and_then(|(name, tail)| Some((escaped(name)?, tail)));
        match escape {
            Some((c, _)) => text.push(c),
            None => text.push_str("@_"),
        }
        rest = escape.map_or(after, |(_, tail)| tail);
    }
    Ok(Some(Symbol::new(&(text + rest))))
}

fn escaped(name: &str) -> Option<char> {
    match name.strip_suffix('_')? {
        "SPACE" => Some(' '),
        "TAB" => Some('\t'),
        "COLON" => Some(':'),
        other => char_numbered(other.strip_prefix("U+")?, 16),
    }
}

/// `@_SPACE_@` and `@_TAB_@` are HFST's. `@_U+000A_@` is ours, and just a name to other tools.
pub fn spell(symbol: &Symbol) -> String {
    let text = symbol.to_string();
    let is_name = matches!(symbol, Symbol::Name(_));
    let is_reserved = EPSILONS.contains(&&*text);
    let is_normal = is_nfc(&text);
    let mut field = String::new();
    for c in text.chars() {
        let is_unsafe = c.is_control()
            || c.is_whitespace()
            || (c == '@' && is_name)
            || (c == '<' && is_reserved)
            || (!is_normal && needs_escape(c));
        match c {
            ' ' => field.push_str("@_SPACE_@"),
            '\t' => field.push_str("@_TAB_@"),
            _ if is_unsafe => field += &format!("@_U+{:04X}_@", u32::from(c)),
            _ => field.push(c),
        }
    }
    field
}
