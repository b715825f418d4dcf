//! The tokens between the slashes of a regex.

use super::ast::Times;
use super::builder::times;
use super::escapes::{ESCAPES_HELP, escape, unescape};
use super::regex::{Habits, Operand, RegexToken};
use crate::automata::{Symbol, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::source::Span;
use crate::spelling::{Notation, is_bare, is_name_continue};
use logos::Logos;
use std::ops::Range;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{200B}\u{FEFF}]+")]
enum Raw {
    #[token("(")]
    #[token("(?:")]
    Open,
    #[regex(r"\(\?<?[=!]")]
    LookAround,
    #[token(")")]
    Close,
    #[regex("[|∣∪]")]
    Union,
    #[regex("[·∘⋅]")]
    Concat,
    #[token("+")]
    Plus,
    #[token(".")]
    Dot,
    #[regex(r"\^?[*∗]")]
    Star,
    #[regex(r"\^\+|⁺")]
    OneOrMore,
    #[token("?")]
    Optional,
    #[regex(r"\^[0-9]|[⁰¹²³⁴⁵⁶⁷⁸⁹]+")]
    Power,
    #[regex(r"\^?\{")]
    Brace,
    #[regex(r"[$^]")]
    Anchor,
    #[regex("[εϵλ𝜀𝜖𝜆]")]
    Epsilon,
    #[token("∅")]
    Nothing,
    #[regex("[Σ∑]")]
    Any,
    #[token("[")]
    Class,
    #[token("<")]
    Angle,
    #[token("\\")]
    Escape,
    #[regex(".", priority = 0)]
    Char,
}

type Lexeme = (usize, RegexToken, usize);

struct Lexer<'s> {
    raw: logos::Lexer<'s, Raw>,
    span: Span,
    notation: Notation,
    tokens: Vec<Lexeme>,
    habits: Habits,
}

pub fn lex(
    text: &str,
    span: Span,
    notation: Notation,
) -> Result<(Vec<Lexeme>, Habits), Diagnostic> {
    let mut raw = Raw::lexer(&text[..text.len() - 1]);
    raw.bump(1);
    let mut lexer = Lexer { raw, span, notation, tokens: Vec::new(), habits: Habits::default() };
    while let Some(raw) = lexer.raw.next() {
        let token = lexer.token(raw.unwrap_or(Raw::Char))?;
        if let Some(&(start, _, end)) = lexer.tokens.last()
            && &text[start..end] == "+"
            && matches!(token, RegexToken::Operand(_) | RegexToken::Open)
        {
            lexer.habits.infix_plus.get_or_insert(start..end);
        }
        lexer.tokens.push((lexer.raw.span().start, token, lexer.raw.span().end));
    }
    Ok((lexer.tokens, lexer.habits))
}

fn class(members: SymbolSet, negated: bool) -> Operand {
    Operand::Class { members, negated }
}

/// `\d`, `\w` or `\s`.
fn shorthand(letter: char) -> Option<SymbolSet> {
    let ranges: &[_] = match letter {
        'd' => &[('0', '9')],
        'w' => &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
        's' => &[('\t', '\r'), (' ', ' ')],
        _ => return None,
    };
    Some(SymbolSet::union_of(
        &ranges.iter().map(|&(a, z)| SymbolSet::range(a, z)).collect::<Vec<_>>(),
    ))
}

impl Lexer<'_> {
    fn error(&self, kind: Code, message: impl Into<String>, label: &str, help: &str) -> Diagnostic {
        Diagnostic::error(kind, message).at(self.span.part(&self.raw.span()), label).help(help)
    }

    fn unsupported(&self, construct: &str, help: &str) -> Diagnostic {
        let message = format!(
            "{} is {construct}, which these regexes do not have",
            backticked(self.raw.slice())
        );
        self.error(Code::RegexUnsupported, message, construct, help)
    }

    fn anchor(&self) -> Diagnostic {
        self.unsupported(
            "an anchor",
            r"a regex here always matches the whole word; write `\^` or `\$` for the symbol",
        )
    }

    fn next_char(&mut self) -> Option<char> {
        let c = self.raw.remainder().chars().next()?;
        self.raw.bump(c.len_utf8());
        Some(c)
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.raw.remainder().starts_with(wanted) && self.next_char().is_some()
    }

    fn token(&mut self, raw: Raw) -> Result<RegexToken, Diagnostic> {
        let repeat = |min, max| RegexToken::Times(Times { min, max });
        let (text, last) = (self.raw.slice(), self.tokens.last());
        if text.starts_with('^')
            && last.is_none_or(|last| matches!(last.1, RegexToken::Open | RegexToken::Union))
        {
            return Err(self.anchor());
        }
        let follows_repeat = last.is_some_and(|last| {
            matches!(last.1, RegexToken::Times(_)) && last.2 == self.raw.span().start
        });
        self.habits.depends_on_notation |= matches!(raw, Raw::Plus | Raw::Dot);
        self.habits.programmers_form |= matches!(raw, Raw::Class | Raw::Optional);
        let textbook = self.notation == Notation::Textbook;
        Ok(RegexToken::Operand(match raw {
            Raw::Open => return Ok(RegexToken::Open),
            Raw::Close => return Ok(RegexToken::Close),
            Raw::Union => return Ok(RegexToken::Union),
            Raw::Concat => return Ok(RegexToken::Concat),
            Raw::Plus if textbook => return Ok(RegexToken::Union),
            Raw::Dot if textbook => return Ok(RegexToken::Concat),
            Raw::Star => return Ok(repeat(0, None)),
            Raw::Plus | Raw::OneOrMore => return Ok(repeat(1, None)),
            Raw::Optional if follows_repeat => {
                return Err(self.unsupported(
                    "a lazy quantifier",
                    "laziness cannot change which whole words match: remove it, or write `(R+)?` \
                     to make a repetition optional",
                ));
            }
            Raw::Optional => return Ok(repeat(0, Some(1))),
            Raw::Power => {
                let digit = |c| {
                    "⁰¹²³⁴⁵⁶⁷⁸⁹"
                        .chars()
                        .zip('0'..='9')
                        .find(|pair| pair.0 == c)
                        .map_or(c, |pair| pair.1)
                };
                let digits: String = text.trim_start_matches('^').chars().map(digit).collect();
                return times(&digits, Some(&digits), self.span.part(&self.raw.span()))
                    .map(RegexToken::Times);
            }
            Raw::Brace => return self.braces(),
            Raw::LookAround => {
                return Err(self.unsupported(
                    "a look-around",
                    "combine whole languages instead, with `&`, `-` and `~` outside the slashes",
                ));
            }
            Raw::Anchor => return Err(self.anchor()),
            Raw::Epsilon => Operand::Epsilon,
            Raw::Nothing => class(SymbolSet::default(), false),
            Raw::Any | Raw::Dot => class(SymbolSet::default(), true),
            Raw::Class => self.class()?,
            Raw::Angle => Operand::Symbol(self.angle(true)),
            Raw::Escape => self.escaped()?,
            Raw::Char => Operand::Symbol(Symbol::new(text)),
        }))
    }

    /// `{3}`, `{2,5}`, `^{12}`, `^{*}` or `{Name}`, after the `{`.
    fn braces(&mut self) -> Result<RegexToken, Diagnostic> {
        const HELP: &str = r"write a count like `{3}` or `{2,5}`, a name like `{Digit}`, a choice like `(a|b)`, or `\{` for the symbol";
        let raised = self.raw.slice().starts_with('^');
        let Some((inside, _)) = self.raw.remainder().split_once('}') else {
            return Err(self.error(
                Code::RegexBracket,
                "this `{` is never closed",
                "no partner",
                HELP,
            ));
        };
        self.raw.bump(inside.len() + 1);
        let is_count =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let inside = inside.trim();
        let (min, max) =
            inside.split_once(',').map_or((inside, inside), |(min, max)| (min.trim(), max.trim()));
        if is_count(min) && (max.is_empty() || is_count(max)) {
            self.habits.programmers_form |= !raised;
            let max = Some(max).filter(|max| !max.is_empty());
            return times(min, max, self.span.part(&self.raw.span())).map(RegexToken::Times);
        }
        match (raised, inside) {
            (true, "*" | "+") => {
                Ok(RegexToken::Times(Times { min: u32::from(inside == "+"), max: None }))
            }
            (false, "") => Ok(RegexToken::Operand(class(SymbolSet::default(), false))),
            (false, name) if is_bare(name) => {
                Ok(RegexToken::Operand(Operand::Reference(name.to_owned())))
            }
            _ => Err(self.error(
                Code::RegexBraces,
                format!("{} is neither a count nor a name", backticked(self.raw.slice())),
                "not understood",
                HELP,
            )),
        }
    }

    /// `<coin>` or `<'a+b'>` after the `<`, or else the symbol `<`.
    fn angle(&mut self, outside_class: bool) -> Symbol {
        let rest = self.raw.remainder();
        if let Some(quoted) = rest.strip_prefix('\'')
            && let Some(length) = closing_quote(quoted)
            && quoted[length..].starts_with("'>")
            && let Ok(name) = unescape(&quoted[..length])
            && !name.is_empty()
        {
            self.raw.bump(length + 3);
            return Symbol::new(&name);
        }
        let length = rest
            .find(|c| !(is_name_continue(c) || outside_class && c == ' '))
            .unwrap_or(rest.len());
        let name = rest[..length].trim_end();
        if rest[length..].starts_with('>') && name.starts_with(|c| c != ' ' && c != '\'') {
            self.raw.bump(length + 1);
            return Symbol::new(name);
        }
        if outside_class && name.chars().take_while(|c| c.is_alphabetic()).count() > 1 {
            self.habits.open_name.get_or_insert(self.raw.span());
        }
        Symbol::Char('<')
    }

    /// What follows a backslash.
    fn escaped(&mut self) -> Result<Operand, Diagnostic> {
        if let Some((c, length)) = escape(self.raw.remainder()) {
            self.raw.bump(length);
            return Ok(Operand::Symbol(Symbol::Char(c)));
        }
        let letter = self.next_char().unwrap_or('\\');
        if let Some(members) = shorthand(letter.to_ascii_lowercase()) {
            self.habits.programmers_form = true;
            return Ok(class(members, letter.is_ascii_uppercase()));
        }
        Err(match letter {
            'e' => return Ok(Operand::Epsilon),
            '1'..='9' | 'k' => self.unsupported(
                "a back-reference",
                "a back-reference can describe languages that no finite automaton accepts; repeat \
                 the pattern instead",
            ),
            'A' | 'b' | 'B' | 'z' | 'Z' => self.anchor(),
            _ => self.error(
                Code::BadEscape,
                format!(r"`\{letter}` is not an escape"),
                "unknown escape",
                ESCAPES_HELP,
            ),
        })
    }

    /// One member of a class; `None` at its `]`.
    fn member(&mut self) -> Result<Option<Operand>, Diagnostic> {
        Ok(Some(match self.next_char() {
            None => {
                return Err(self.error(
                    Code::RegexBracket,
                    "this `[` is never closed",
                    "no partner",
                    r"add the matching `]`, or write `\[` for the symbol",
                ));
            }
            Some(']') => return Ok(None),
            Some('[')
                if self.raw.remainder().starts_with(':')
                    && self
                        .raw
                        .remainder()
                        .split(']')
                        .next()
                        .is_some_and(|name| name.len() > 4 && name.ends_with(':')) =>
            {
                return Err(self.unsupported(
                    "the start of a POSIX class",
                    r"write ranges like `[a-zA-Z]`, or `\d`, `\w` and `\s`",
                ));
            }
            Some('\\') => self.escaped()?,
            Some('<') => Operand::Symbol(self.angle(false)),
            Some(c) => Operand::Symbol(Symbol::Char(c)),
        }))
    }

    /// A class, after its `[`.
    fn class(&mut self) -> Result<Operand, Diagnostic> {
        let (negated, mut sets) = (self.eat('^'), Vec::new());
        loop {
            let start = self.raw.span().end;
            let Some(first) = self.member()? else {
                return Ok(class(SymbolSet::union_of(&sets), negated));
            };
            let is_range = matches!(first, Operand::Symbol(Symbol::Char(_)))
                && !self.raw.remainder().starts_with("-]")
                && self.eat('-');
            let last = if is_range { self.member()? } else { None };
            sets.push(match (first, last) {
                (Operand::Symbol(only), None) => SymbolSet::single(only),
                (Operand::Class { members, negated: false }, None) => members,
                (Operand::Symbol(Symbol::Char(a)), Some(Operand::Symbol(Symbol::Char(z))))
                    if a <= z =>
                {
                    SymbolSet::range(a, z)
                }
                _ => return Err(self.bad_member(start..self.raw.span().end)),
            });
        }
    }

    fn bad_member(&self, place: Range<usize>) -> Diagnostic {
        Diagnostic::error(Code::RegexClass, format!("{} cannot stand in a class", backticked(&self.raw.source()[place.clone()])))
            .at(self.span.part(&place), "not a symbol or a range")
            .help(r"a range goes from a lower character to a higher one, like `a-z`; write `\-` for the symbol")
    }
}

/// Where the first `'` that is not escaped stands. Names are short, so the search is too.
fn closing_quote(text: &str) -> Option<usize> {
    let mut escaped = false;
    text.bytes().take(4096).position(|byte| {
        let closes = byte == b'\'' && !escaped;
        escaped = !escaped && byte == b'\\';
        closes
    })
}
