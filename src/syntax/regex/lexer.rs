//! The lexer for the text between the slashes of a regex.

use super::classes::{class_of, grouped_text, is_operator, shorthand};
use super::tree::{RegexLexeme, RegexOperand, RegexToken};
use crate::automata::{Symbol, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::source::Span;
use crate::spelling::lookalikes::{Confidence, Sign, lookalike};
use crate::spelling::{Notation, Times, is_bare, is_name_continue};
use crate::syntax::counts::times;
use crate::syntax::escapes::{ESCAPES_HELP, escape, unescape};
use crate::syntax::normal::NormalText;
use logos::Logos;
use std::ops::Range;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// No LaTeX command in the table of look-alikes is longer.
const MAX_COMMAND_LETTERS: usize = 12;

/// A command with this many letters is no accident, even if more letters follow it.
const UNMISTAKABLE_LETTERS: usize = 6;

/// Names are short, so the search for the end of one is too.
const MAX_NAME_BYTES: usize = 4096;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\u{200B}\u{FEFF}]+")]
enum RawToken {
    #[regex(r"\(|\(\?:|\\left\(|\\left\[")]
    Open,
    #[regex(r"\\(mathtt|texttt|mathrm|mathbf|mathsf|mathit|text)\{")]
    Font,
    #[regex(r"\(\?<?[=!]")]
    LookAround,
    #[regex(r"\)|\\right\)|\\right\]")]
    Close,
    #[regex("[|∣∪]")]
    Union,
    #[regex("[·∘⋅]")]
    Concat,
    #[token("+")]
    Plus,
    #[token(".")]
    Dot,
    #[regex(r"\^?[*∗]|\^\\(ast|star)")]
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

struct RegexLexer<'s> {
    raw: logos::Lexer<'s, RawToken>,
    normal: &'s NormalText<'s>,
    span: Span,
    notation: Notation,
    alphabet: Option<&'s SymbolSet>,
    tokens: Vec<RegexLexeme>,
    /// For each open group that `)` does not close, the character that does.
    closers: Vec<char>,
}

/// The tokens of a literal that lies at `span`, with their places as written.
pub fn lex_regex(
    written: &str,
    span: Span,
    notation: Notation,
    alphabet: Option<&SymbolSet>,
) -> Result<Vec<RegexLexeme>, Diagnostic> {
    let normal = &NormalText::new(written);
    let mut raw = RawToken::lexer(&normal.text[..normal.text.len() - 1]);
    raw.bump(1);
    let mut lexer = RegexLexer {
        raw,
        normal,
        span,
        notation,
        alphabet,
        tokens: Vec::new(),
        closers: Vec::new(),
    };
    while let Some(raw) = lexer.raw.next() {
        let token = lexer.token(raw.unwrap_or(RawToken::Char))?;
        lexer.tokens.push(RegexLexeme { token, place: normal.written_range(lexer.raw.span()) });
    }
    Ok(lexer.tokens)
}

/// Where the first `'` that is not escaped stands.
fn closing_quote(text: &str) -> Option<usize> {
    let mut escaped = false;
    text.bytes().take(MAX_NAME_BYTES).position(|byte| {
        let closes = byte == b'\'' && !escaped;
        escaped = !escaped && byte == b'\\';
        closes
    })
}

impl RegexLexer<'_> {
    fn span_of(&self, place: Range<usize>) -> Span {
        self.span.part(&self.normal.written_range(place))
    }

    fn here(&self) -> Span {
        self.span_of(self.raw.span())
    }

    fn unsupported(&self, construct: &str, help: &str) -> Diagnostic {
        let text = backticked(self.raw.slice());
        let message = format!("{text} is {construct}, which these regexes do not have");
        Diagnostic::error(Code::RegexUnsupported, message).at(self.here(), construct).help(help)
    }

    fn anchor(&self) -> Diagnostic {
        let help = r"a regex here always matches the whole word, so leave it out; `\^` and `\$` are the symbols";
        let error = self.unsupported("an anchor", help).edit(self.here(), "");
        let rest = self.raw.remainder();
        if !rest.ends_with('$') || rest.ends_with(r"\$") {
            return error;
        }
        let end = self.raw.source().len();
        error.edit(self.span_of(end - 1..end), "")
    }

    /// `^n`, `^R` or `^{n+1}`, whose exponent has been read.
    fn lettered_power(&self, exponent: &str) -> Diagnostic {
        let help = match exponent {
            "R" | "r" => "write `reverse(/…/)` for the words backwards",
            "c" | "C" => "write `~/…/` for the complement",
            _ => {
                "a power is a numeral, like `a^3`; for any number write `a*`. No regex can make \
                 two counts agree, as in aⁿbⁿ"
            }
        };
        self.unsupported("a power with a letter", help)
    }

    fn next_char(&mut self) -> Option<char> {
        let c = self.raw.remainder().chars().next()?;
        self.raw.bump(c.len_utf8());
        Some(c)
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.raw.remainder().starts_with(wanted) && self.next_char().is_some()
    }

    fn token(&mut self, raw: RawToken) -> Result<RegexToken, Diagnostic> {
        use RegexToken::{Close, Concat, Open, Operand, Union};
        let text = self.raw.slice();
        let last = self.tokens.last();
        if text.starts_with('^') && last.is_none_or(|last| matches!(last.token, Open | Union)) {
            return Err(self.anchor());
        }
        let follows_repeat = last.is_some_and(|last| {
            matches!(last.token, RegexToken::Times(_))
                && last.place.end == self.normal.written(self.raw.span().start)
        });
        let is_textbook = self.notation == Notation::Textbook;
        Ok(match raw {
            RawToken::Open => Open,
            RawToken::Close => Close,
            RawToken::Union => Union,
            RawToken::Concat => Concat,
            RawToken::Plus if is_textbook => Union,
            RawToken::Dot if is_textbook => Concat,
            RawToken::Star => RegexToken::Times(Times::STAR),
            RawToken::Plus | RawToken::OneOrMore => RegexToken::Times(Times::PLUS),
            RawToken::Optional if follows_repeat => {
                let help = "laziness cannot change which whole words match: remove it, or write \
                            `(R+)?` to make a repetition optional";
                return Err(self.unsupported("a lazy quantifier", help));
            }
            RawToken::Optional => RegexToken::Times(Times::OPTIONAL),
            RawToken::Power => {
                let plain =
                    |c| SUPERSCRIPTS.chars().zip('0'..='9').find(|&(raised, _)| raised == c);
                let digit = |c| plain(c).map_or(c, |(_, digit)| digit);
                let digits: String = text.trim_start_matches('^').chars().map(digit).collect();
                RegexToken::Times(times(&digits, Some(&digits), self.here())?)
            }
            RawToken::Brace => self.braces()?,
            RawToken::LookAround => {
                let help =
                    "combine whole languages instead, with `&`, `-` and `~` outside the slashes";
                return Err(self.unsupported("a look-around", help));
            }
            RawToken::Anchor => {
                let exponent = self.raw.remainder().chars().next().filter(|c| c.is_alphabetic());
                let Some(exponent) = exponent.filter(|_| text == "^") else {
                    return Err(self.anchor());
                };
                self.next_char();
                return Err(self.lettered_power(&exponent.to_string()));
            }
            RawToken::Epsilon => Operand(RegexOperand::Epsilon),
            RawToken::Nothing => Operand(RegexOperand::nothing()),
            RawToken::Any | RawToken::Dot => Operand(RegexOperand::any()),
            RawToken::Font => {
                self.closers.push('}');
                Open
            }
            RawToken::Class if is_textbook && self.opens_group() => {
                self.closers.push(']');
                Open
            }
            RawToken::Class => Operand(self.class()?),
            RawToken::Angle => Operand(RegexOperand::Symbol(self.angle(true))),
            RawToken::Escape => match self.latex_command()? {
                Some(token) => token,
                None => Operand(self.escaped()?),
            },
            RawToken::Char
                if self.closers.last().is_some_and(|&closer| text.starts_with(closer)) =>
            {
                self.closers.pop();
                Close
            }
            RawToken::Char => Operand(RegexOperand::Symbol(Symbol::new(text))),
        })
    }

    /// Whether the `[` just read groups. If the alphabet has its operators, they are listed
    /// symbols.
    fn opens_group(&self) -> bool {
        let is_symbol = |c| self.alphabet.is_some_and(|all| all.contains(&Symbol::Char(c)));
        grouped_text(self.raw.remainder())
            .is_some_and(|inside| !inside.chars().filter(|&c| is_operator(c)).all(is_symbol))
    }

    /// `\epsilon`, `\cup` and the like, after the backslash.
    fn latex_command(&mut self) -> Result<Option<RegexToken>, Diagnostic> {
        let rest = self.raw.remainder();
        let letters =
            rest.bytes().take(MAX_COMMAND_LETTERS).take_while(u8::is_ascii_alphabetic).count();
        // After an escape of one letter, such as `\s` or `\e`, more letters are usually symbols.
        let is_escape = rest.starts_with(|c| "ntrfvxudwseDWS".contains(c));
        for length in (2..=letters).rev() {
            if is_escape && length < letters && length < UNMISTAKABLE_LETTERS {
                break;
            }
            let token = match lookalike(&format!("\\{}", &rest[..length])) {
                Some((Sign::Epsilon, Confidence::Certain)) => {
                    RegexToken::Operand(RegexOperand::Epsilon)
                }
                Some((Sign::EmptySet, _)) => RegexToken::Operand(RegexOperand::nothing()),
                Some((Sign::Sigma, _)) => RegexToken::Operand(RegexOperand::any()),
                Some((Sign::Union, _)) => RegexToken::Union,
                Some((Sign::Concat, _)) => RegexToken::Concat,
                Some((Sign::Star, _)) => RegexToken::Times(Times::STAR),
                Some((Sign::Intersection, _)) => {
                    self.raw.bump(length);
                    let help = "combine whole regexes outside the slashes, like `/a*/ & /aa/`";
                    return Err(self.unsupported("an intersection", help));
                }
                _ => continue,
            };
            self.raw.bump(length);
            return Ok(Some(token));
        }
        Ok(None)
    }

    /// `{3}`, `{2,5}`, `^{12}`, `^{*}` or `{Name}`, after the `{`.
    fn braces(&mut self) -> Result<RegexToken, Diagnostic> {
        const HELP: &str = r"write a count like `{3}` or `{2,5}`, a name like `{Digit}`, a choice like `(a|b)`, or `\{` for the symbol";
        let is_raised = self.raw.slice().starts_with('^');
        let Some((inside, _)) = self.raw.remainder().split_once('}') else {
            let error = Diagnostic::error(Code::RegexBracket, "this `{` is never closed");
            return Err(error.at(self.here(), "no partner").help(HELP));
        };
        self.raw.bump(inside.len() + 1);
        let is_count =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let inside = inside.trim();
        let (min, max) = match inside.split_once(',') {
            Some((min, max)) => (min.trim(), max.trim()),
            None => (inside, inside),
        };
        if is_count(min) && (max.is_empty() || is_count(max)) {
            let max = Some(max).filter(|max| !max.is_empty());
            return times(min, max, self.here()).map(RegexToken::Times);
        }
        match inside {
            "*" | "∗" | "\\ast" | "\\star" if is_raised => {
                return Ok(RegexToken::Times(Times::STAR));
            }
            "+" if is_raised => return Ok(RegexToken::Times(Times::PLUS)),
            _ if is_raised && inside.contains(char::is_alphabetic) => {
                return Err(self.lettered_power(inside));
            }
            "" if !is_raised => return Ok(RegexToken::Operand(RegexOperand::nothing())),
            name if !is_raised && is_bare(name) => {
                return Ok(RegexToken::Operand(RegexOperand::Reference(name.to_owned())));
            }
            _ => {}
        }
        let message = format!("{} is neither a count nor a name", backticked(self.raw.slice()));
        let error = Diagnostic::error(Code::RegexBraces, message).at(self.here(), "not understood");
        let members: Vec<_> = inside.split(',').map(str::trim).collect();
        if is_raised
            || !members
                .iter()
                .all(|member| !member.is_empty() && member.chars().all(char::is_alphanumeric))
        {
            return Err(error.help(HELP));
        }
        let choice = format!("({})", members.join("|"));
        Err(error
            .help(format!("for a choice, write {}", backticked(&choice)))
            .edit(self.here(), choice))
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
            self.raw.bump(length + "''>".len());
            return Symbol::new(&name);
        }
        let is_inside = |c| is_name_continue(c) || outside_class && c == ' ';
        let length = rest.find(|c| !is_inside(c)).unwrap_or(rest.len());
        let name = rest[..length].trim_end();
        if rest[length..].starts_with('>') && name.starts_with(|c| c != ' ' && c != '\'') {
            self.raw.bump(length + 1);
            return Symbol::new(name);
        }
        Symbol::Char('<')
    }

    /// What follows a backslash.
    fn escaped(&mut self) -> Result<RegexOperand, Diagnostic> {
        if let Some((c, length)) = escape(self.raw.remainder()) {
            self.raw.bump(length);
            return Ok(RegexOperand::Symbol(Symbol::Char(c)));
        }
        let letter = self.next_char().unwrap_or('\\');
        if let Some(members) = shorthand(letter.to_ascii_lowercase()) {
            return Ok(RegexOperand::Class { members, negated: letter.is_ascii_uppercase() });
        }
        Err(match letter {
            'e' => return Ok(RegexOperand::Epsilon),
            '1'..='9' | 'k' => self.unsupported(
                "a back-reference",
                "a back-reference can describe languages that no finite automaton accepts; repeat \
                 the pattern instead",
            ),
            'A' | 'b' | 'B' | 'z' | 'Z' => self.anchor(),
            _ => Diagnostic::error(Code::BadEscape, format!(r"`\{letter}` is not an escape"))
                .at(self.here(), "unknown escape")
                .help(ESCAPES_HELP),
        })
    }

    fn begins_posix_class(&self) -> bool {
        let name = self.raw.remainder().split(']').next().unwrap_or("");
        name.starts_with(':') && name.ends_with(':') && name.len() > 4
    }

    /// One member of a class; `None` at its `]`.
    fn member(&mut self) -> Result<Option<RegexOperand>, Diagnostic> {
        Ok(Some(match self.next_char() {
            None => {
                return Err(Diagnostic::error(Code::RegexBracket, "this `[` is never closed")
                    .at(self.here(), "no partner")
                    .help(r"add the matching `]`, or write `\[` for the symbol"));
            }
            Some(']') => return Ok(None),
            Some('[') if self.begins_posix_class() => {
                let help = r"write ranges like `[a-zA-Z]`, or `\d`, `\w` and `\s`";
                return Err(self.unsupported("the start of a POSIX class", help));
            }
            Some('\\') => self.escaped()?,
            Some('<') => RegexOperand::Symbol(self.angle(false)),
            Some(c) => RegexOperand::Symbol(Symbol::Char(c)),
        }))
    }

    /// A class, after its `[`.
    fn class(&mut self) -> Result<RegexOperand, Diagnostic> {
        use RegexOperand::{Class, Symbol as One};
        let negated = self.eat('^');
        let mut listed = Vec::new();
        let mut excluded = Vec::new();
        loop {
            let start = self.raw.span().end;
            let Some(first) = self.member()? else {
                return Ok(class_of(&listed, &excluded, negated));
            };
            let is_range = matches!(first, One(Symbol::Char(_)))
                && !self.raw.remainder().starts_with("-]")
                && self.eat('-');
            let last = if is_range { self.member()? } else { None };
            match (first, last) {
                (One(only), None) => listed.push(SymbolSet::single(only)),
                (Class { members, negated: false }, None) => listed.push(members),
                (Class { members, negated: true }, None) => excluded.push(members),
                (One(Symbol::Char(low)), Some(One(Symbol::Char(high)))) if low <= high => {
                    listed.push(SymbolSet::range(low, high));
                }
                _ => return Err(self.bad_member(start..self.raw.span().end)),
            }
        }
    }

    fn bad_member(&self, place: Range<usize>) -> Diagnostic {
        let text = backticked(&self.raw.source()[place.clone()]);
        let help = r"a range goes from a lower character to a higher one, like `a-z`; write `\-` for the symbol";
        Diagnostic::error(Code::RegexClass, format!("{text} cannot stand in a class"))
            .at(self.span_of(place), "not a symbol or a range")
            .help(help)
    }
}
