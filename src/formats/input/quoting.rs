//! Takes apart text that may have `.fa`'s quotes and brackets in it.

use crate::spelling::escapes::escape;

/// The escapes that `fa` writes. Any other backslash stays, since it may be LaTeX's.
const ESCAPES: [&str; 7] = ["n", "t", "r", "\\", "'", "\"", "u{"];

/// The text in the quotes that open `text`, with its escapes undone, and what follows them.
pub fn unquote(text: &str) -> Option<(String, &str)> {
    let mut chars = text.chars();
    let quote = chars.next().filter(|c| matches!(c, '\'' | '"'))?;
    let mut inside = String::new();
    loop {
        match chars.next()? {
            c if c == quote => return Some((inside, chars.as_str())),
            '\\' if ESCAPES.iter().any(|known| chars.as_str().starts_with(known)) => {
                let (c, length) = escape(chars.as_str())?;
                inside.push(c);
                chars = chars.as_str()[length..].chars();
            }
            c => inside.push(c),
        }
    }
}

pub fn char_numbered(digits: &str, radix: u32) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

/// Splits at each `separator` outside quotes and brackets, and trims the pieces. Quotes and
/// brackets that are never closed are taken to be plain symbols.
pub fn split_outside<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    let mut from = 0;
    let mut quote = None;
    let mut escaped = false;
    let mut brackets = 0usize;
    let mut parentheses = 0usize;
    let mut previous = ' ';
    for (at, c) in text.char_indices() {
        match c {
            _ if escaped => escaped = false,
            '\\' if quote.is_some() => escaped = true,
            _ if quote.is_some() => quote = quote.filter(|&open| open != c),
            // After a letter it is a prime.
            '\'' | '"' if previous.is_whitespace() || ",/.[{".contains(previous) => quote = Some(c),
            '[' | '{' => brackets += 1,
            ']' | '}' => brackets = brackets.saturating_sub(1),
            // In `(, )` and `( / x` a parenthesis is a symbol.
            '(' if !text[at + 1..].trim_start().starts_with([',', '/', '.']) => parentheses += 1,
            ')' => parentheses = parentheses.saturating_sub(1),
            _ if brackets + parentheses == 0 && at >= from && text[at..].starts_with(separator) => {
                pieces.push(text[from..at].trim());
                from = at + separator.len();
            }
            _ => {}
        }
        previous = c;
    }
    if quote.is_some() || brackets + parentheses > 0 {
        return text.split(separator).map(str::trim).collect();
    }
    pieces.push(text[from..].trim());
    pieces
}

/// What is between `open` and `close`, if they are the ends of `text`.
pub fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}
