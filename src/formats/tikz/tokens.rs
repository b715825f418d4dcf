//! TeX's tokens, and a cursor that takes groups and arguments from them.

use crate::spelling::latex::TIKZ_HEADER;

/// Environments whose content is shown or dropped, and never run.
const VERBATIM: [&str; 6] =
    ["verbatim", "verbatim*", "Verbatim", "lstlisting", "minted", "comment"];

/// A command with its backslash, one character, or a comment that `fa` wrote. All white space is `"
/// "`.
#[derive(Clone, Copy, Debug)]
pub struct TexToken<'a> {
    pub text: &'a str,
    pub line: usize,
}

impl TexToken<'_> {
    pub fn is_command(&self) -> bool {
        self.text.starts_with('\\')
    }
}

pub fn tokenize(text: &str) -> Vec<TexToken<'_>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    let mut line = 1;
    while !rest.is_empty() {
        let (token, after) = first_token(rest);
        tokens.extend(token.map(|text| TexToken { text, line }));
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    tokens
}

/// The token at the start of `text`, unless TeX skips what is there, and what follows.
fn first_token(text: &str) -> (Option<&str>, &str) {
    let mut chars = text.chars();
    match chars.next() {
        Some('%') => {
            let (comment, after) = text.split_at(text.find('\n').unwrap_or(text.len()));
            (comment.starts_with(TIKZ_HEADER).then_some(comment), after.trim_start())
        }
        Some('\n') => (Some(" "), text.trim_start()),
        Some(c) if c.is_whitespace() => (Some(" "), chars.as_str()),
        Some('\\') => {
            let letters = chars.as_str().bytes().take_while(u8::is_ascii_alphabetic).count();
            if letters == 0 {
                let is_space = chars.next().is_none_or(char::is_whitespace);
                let command = &text[..text.len() - chars.as_str().len()];
                return (Some(if is_space { "\\ " } else { command }), chars.as_str());
            }
            let (command, after) = text.split_at(1 + letters);
            match after_verbatim(command, after) {
                Some(after) => (None, after),
                None => (Some(command), after.trim_start()),
            }
        }
        _ => (Some(&text[..text.len() - chars.as_str().len()]), chars.as_str()),
    }
}

/// What follows the verbatim text that `command` opens, if it opens any.
fn after_verbatim<'a>(command: &str, text: &'a str) -> Option<&'a str> {
    if command != "\\begin" {
        return None;
    }
    let inside = text.strip_prefix('{')?;
    let is_opened = |name: &&str| inside.strip_prefix(name).is_some_and(|t| t.starts_with('}'));
    let name = VERBATIM.into_iter().find(is_opened)?;
    Some(inside.split_once(&format!("\\end{{{name}}}")).map_or("", |(_, after)| after))
}

/// The tokens as they were typed, with single spaces inside and none at the ends.
pub fn source_text(tokens: &[TexToken]) -> String {
    let text: String = tokens.iter().map(|token| token.text).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The tokens that are still to be read. Methods skip spaces before what they take.
#[derive(Clone, Copy)]
pub struct TexCursor<'t, 'a> {
    pub rest: &'t [TexToken<'a>],
}

impl<'t, 'a> TexCursor<'t, 'a> {
    pub fn new(rest: &'t [TexToken<'a>]) -> TexCursor<'t, 'a> {
        TexCursor { rest }
    }

    /// The next token, even if it is a space.
    pub fn next_raw(&mut self) -> Option<TexToken<'a>> {
        self.rest.split_off_first().copied()
    }

    pub fn peek(&mut self) -> Option<TexToken<'a>> {
        while self.rest.first()?.text == " " {
            self.next_raw();
        }
        self.rest.first().copied()
    }

    pub fn next(&mut self) -> Option<TexToken<'a>> {
        self.peek()?;
        self.next_raw()
    }

    pub fn is_at(&mut self, text: &str) -> bool {
        self.peek().is_some_and(|token| token.text == text)
    }

    /// Takes the characters of an ASCII `word`, if they come next.
    pub fn eat(&mut self, word: &str) -> bool {
        self.peek();
        let Some((ahead, after)) = self.rest.split_at_checked(word.len()) else { return false };
        let found = ahead.iter().zip(word.bytes()).all(|(token, c)| token.text.as_bytes() == [c]);
        if found {
            self.rest = after;
        }
        found
    }

    /// What comes before the first `end` outside braces, which is taken too. If there is none, the
    /// cursor moves to its end, so that no text is searched twice.
    pub fn until(&mut self, end: &str) -> Option<&'t [TexToken<'a>]> {
        let all = std::mem::take(&mut self.rest);
        let mut depth = 0usize;
        for (index, token) in all.iter().enumerate() {
            match token.text {
                text if text == end && depth == 0 => {
                    self.rest = &all[index + 1..];
                    return Some(&all[..index]);
                }
                "{" => depth += 1,
                "}" => depth = depth.saturating_sub(1),
                // Coordinates nest: `($(p) + (1, 0)$)`.
                "(" if end == ")" => depth += 1,
                ")" if end == ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        None
    }

    /// What comes before the next `separator` outside braces, or else all that is left.
    pub fn field(&mut self, separator: &str) -> &'t [TexToken<'a>] {
        let all = self.rest;
        self.until(separator).unwrap_or(all)
    }

    /// What is between `open`, if that comes next, and `close`.
    pub fn enclosed(&mut self, open: &str, close: &str) -> Option<&'t [TexToken<'a>]> {
        if self.eat(open) { self.until(close) } else { None }
    }

    /// A macro's argument: a group without its braces, or one token.
    pub fn argument(&mut self) -> &'t [TexToken<'a>] {
        if self.eat("{") {
            return self.until("}").unwrap_or_default();
        }
        self.rest.split_off(..1).unwrap_or_default()
    }
}
