//! The lexer for the text between the slashes of a regex.

mod operands;

use super::classes::{grouped_text, is_operator};
use super::tree::{RegexLexeme, RegexOperand, RegexToken};
use crate::automata::{Symbol, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::source::Span;
use crate::spelling::lookalikes::{Confidence, Sign, lookalike};
use crate::spelling::{Notation, Times, is_bare};
use crate::syntax::counts::times;
use crate::syntax::normal::NormalText;
use logos::Logos;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

/// No LaTeX command in the table of look-alikes is longer.
const MAX_COMMAND_LETTERS: usize = 12;

/// A command with this many letters is no accident, even if more letters follow it.
const UNMISTAKABLE_LETTERS: usize = 6;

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
                let digits: String = text.trim_start_matches('^').nfkc().collect();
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
        Err(error.propose("for a choice, write", self.here(), &choice))
    }
}
