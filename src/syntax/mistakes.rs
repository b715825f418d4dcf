//! Says what went wrong where the parser stopped, in a student's words.

use super::lexer::Lexeme;
use super::token::{STATEMENT_WORDS, Token, Token::*};
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::source::{SourceId, Span};

/// The parser could not take `tokens[at]`.
pub struct Mistake<'s> {
    pub source: SourceId,
    pub text: &'s str,
    pub tokens: &'s [Lexeme],
    pub at: usize,
}

fn begins_operand(token: Token) -> bool {
    matches!(
        token,
        Name | Numeral
            | Symbol
            | String
            | Regex
            | OpenParen
            | OpenBracket
            | OpenBrace
            | Nothing
            | Tilde
    )
}

fn ends_operand(token: Token) -> bool {
    matches!(
        token,
        Name | Numeral
            | Symbol
            | String
            | Regex
            | Nothing
            | CloseParen
            | CloseBracket
            | CloseBrace
            | Star
            | Plus
            | Question
    )
}

fn is_end(token: Token) -> bool {
    matches!(token, End | LineEnd | CutShort | MissingBrace)
}

/// How far back to look for the start of a block, so that many errors in one stay cheap.
const LOOK_BACK: usize = 20_000;

const EDGE_FORM: &str = "an edge is written `p -> q : a, b`";

impl Mistake<'_> {
    fn token(&self, index: usize) -> Token {
        self.tokens.get(index).map_or(End, |lexeme| lexeme.1)
    }

    fn before(&self, distance: usize) -> Token {
        self.token(self.at.wrapping_sub(distance))
    }

    fn span(&self, index: usize) -> Span {
        let (start, _, end) = self.tokens.get(index).copied().unwrap_or((0, End, 0));
        Span::new(self.source, start, end)
    }

    fn word(&self, index: usize) -> &str {
        &self.text[self.span(index).range()]
    }

    /// The first token after the last of `ends` before the mistake.
    fn start_after(&self, ends: &[Token], reach: usize) -> Option<usize> {
        let from = self.at.saturating_sub(reach);
        let found = (from..self.at).rev().find(|&index| ends.contains(&self.token(index)));
        found.map(|index| index + 1).or((from == 0).then_some(0))
    }

    pub fn diagnose(&self) -> Diagnostic {
        let mut line = self.start_after(&[End, LineEnd], usize::MAX).unwrap_or(0);
        let statement = self.start_after(&[End], (self.at - line + 1).max(LOOK_BACK));
        let head = statement.map_or(Dfa, |start| self.token(start));
        let is_block = matches!(head, Dfa | Nfa | Moore | Mealy | Partial | Problem);
        let brace = statement
            .and_then(|start| (start..self.at).find(|&index| self.token(index) == OpenBrace));
        let in_block = is_block && (statement.is_none() || brace.is_some());
        if let (true, Some(brace)) = (in_block, brace) {
            line = line.max(brace + 1);
        }
        let found = self.token(self.at);
        if found == Invalid {
            return self.invalid();
        }
        if let Some(open) = self.unclosed(line).filter(|_| is_end(found)) {
            return self.unclosed_bracket(open);
        }
        match found {
            MissingBrace | CutShort if in_block => self.unclosed_bracket(brace.unwrap_or(self.at)),
            _ if in_block && head != Problem => self.in_automaton(line),
            _ if in_block && self.at <= line + 1 => {
                self.unexpected("a line of a problem is a name and a value, like `points 10`")
            }
            _ if is_block && !in_block => self.unexpected(match head {
                Problem => "a problem is written `problem Name \"description\" { … }`",
                Partial => "only a `dfa` can be partial: `partial dfa Name { … }`",
                _ => "an automaton has a kind, a name and a block, like `dfa Name { … }`",
            }),
            _ => self.in_statement(line),
        }
    }

    fn unexpected(&self, help: impl Into<std::string::String>) -> Diagnostic {
        let (message, span, label) = if is_end(self.token(self.at)) && self.at > 0 {
            let last = self.at - 1;
            (
                format!("something is missing after {}", backticked(self.word(last))),
                self.span(last),
                "the line ends here",
            )
        } else {
            (
                format!("{} cannot stand here", backticked(self.word(self.at))),
                self.span(self.at),
                "not expected",
            )
        };
        Diagnostic::error(Code::Syntax, message).at(span, label).help(help)
    }

    /// The innermost bracket of this line that is still open.
    fn unclosed(&self, line: usize) -> Option<usize> {
        let mut open = Vec::new();
        for index in line..self.at {
            match self.token(index) {
                OpenParen | OpenBracket | OpenBrace => open.push(index),
                CloseParen | CloseBracket | CloseBrace => _ = open.pop(),
                _ => {}
            }
        }
        open.pop()
    }

    fn unclosed_bracket(&self, open: usize) -> Diagnostic {
        let (opening, closing) = match self.token(open) {
            OpenParen => ('(', ')'),
            OpenBracket => ('[', ']'),
            _ => ('{', '}'),
        };
        Diagnostic::error(Code::UnclosedBracket, format!("this `{opening}` is never closed"))
            .at(self.span(open), "opened here")
            .help(format!("add the matching `{closing}`"))
    }

    fn invalid(&self) -> Diagnostic {
        let (text, span) = (self.word(self.at), self.span(self.at));
        let unclosed = |kind, what: &str, help: &str| {
            Diagnostic::error(kind, format!("this {what} is never closed"))
                .at(span, "it runs to the end of the line")
                .help(help)
        };
        let help = match text.chars().next().unwrap_or(' ') {
            '/' if text.starts_with("/*") => {
                return unclosed(Code::UnclosedRegex, "regex", "a comment starts with `#` or `//`");
            }
            '/' => {
                return unclosed(
                    Code::UnclosedRegex,
                    "regex",
                    r"end it with `/` on the same line; a slash inside it is `\/`",
                );
            }
            '"' | '“' | '”' | '„' => {
                return unclosed(Code::UnclosedQuote, "quote", "end it with `\"` on the same line");
            }
            '\'' | '‘' | '’' | '‚' => {
                return unclosed(
                    Code::UnclosedQuote,
                    "quote",
                    r"end it with `'`; the quote itself is the symbol `'\''`",
                );
            }
            '!' => "write `~L` for a complement, `not` to negate a claim, or `!=`",
            '^' => "write `L*`, `L{3}`, `reverse(L)` or `~L`; `^` works only between slashes",
            _ => "to use it as a symbol, put it in single quotes",
        };
        Diagnostic::error(Code::StrayCharacter, format!("{} means nothing here", backticked(text)))
            .at(span, "stray character")
            .help(help)
    }

    fn in_automaton(&self, line: usize) -> Diagnostic {
        let has = |wanted| (line..self.at).any(|index| self.token(index) == wanted);
        let (found, touches) = (
            self.token(self.at),
            self.at > 0 && self.span(self.at - 1).end == self.span(self.at).start,
        );
        self.unexpected(match self.word(line) {
            _ if self.before(1) == Numeral && found == Name && touches => {
                "a name cannot begin with a digit: put it in quotes"
            }
            "start" | "initial" | "accept" | "final" | "states" if !has(Arrow) => {
                "list the states with commas, like `start p` or `accept p, q`"
            }
            _ if has(Bar) || matches!(self.token(line), Arrow | Star) => {
                "a row of a table is written `-> * p | q {q, r} -`"
            }
            _ if has(Colon) && self.before(1) == Minus => {
                "write a range as `a..z`, and exceptions as `any - {a, b}`"
            }
            _ if has(Colon) && matches!(found, Name | Numeral | Symbol | Bar) => {
                "put commas between symbols, like `p -> q : a, b`"
            }
            _ if has(Slash) && found == Comma => {
                "give each output an edge of its own: `p -> q : a / 0; p -> q : b / 1`"
            }
            _ if has(Colon) && found == Arrow => {
                "each edge needs a line of its own, or a `;` before it"
            }
            _ if has(Colon) && !is_end(found) => {
                "a symbol that is not a letter or digit goes in single quotes, like `'+'`"
            }
            _ => EDGE_FORM,
        })
    }

    fn in_statement(&self, line: usize) -> Diagnostic {
        let (found, last, head) = (self.token(self.at), self.before(1), self.token(line));
        let in_symbols = head == Alphabet
            || self.unclosed(line).is_some_and(|open| self.token(open) == OpenBracket);
        let plus = [1, 2]
            .into_iter()
            .find(|&back| self.before(back) == Plus && (back == 1 || last == OpenBrace));
        if let (Some(back), true) = (plus, begins_operand(found)) {
            return Diagnostic::error(Code::PlusForUnion, "`+` does not join two languages")
                .at(self.span(self.at - back), "outside slashes this means one or more")
                .help(
                    "write `A | B` for their union, or `A+ . B` for one or more `A` and then `B`",
                );
        }
        if found == Assign
            && ends_operand(last)
            && !matches!(head, Alphabet | Notation)
            && !(head == Let && self.at <= line + 2)
        {
            let help = match (head, self.at - line) {
                (Name, 1) => {
                    format!("write `let {} = …` to define it, or `==` to compare", self.word(line))
                }
                _ => "write `==` to compare".to_owned(),
            };
            let message = "a single `=` belongs only in a `let`";
            return Diagnostic::error(Code::AssignmentForEquality, message)
                .at(self.span(self.at), "a single `=`")
                .help(help);
        }
        if head == Name
            && self.at == line + 1
            && matches!(found, Name | Numeral | String | Regex | OpenBracket | Tilde)
            || head == Name && self.at == line + 2 && last == OpenBrace && self.word(line).len() > 4
        {
            let help = match closest(self.word(line), STATEMENT_WORDS.map(|word| word.0)) {
                Some(word) => format!("did you mean `{word}`?"),
                None => "a statement begins with a word like `let`, `dfa`, `assert` or `print`; \
                         to concatenate, write `A . B`"
                    .to_owned(),
            };
            let message = format!("{} does not begin a statement", backticked(self.word(line)));
            return Diagnostic::error(Code::UnknownStatement, message)
                .at(self.span(line), "not a keyword")
                .help(help);
        }
        let has = |wanted| (line..self.at).any(|index| self.token(index) == wanted);
        self.unexpected(match found {
            _ if in_symbols && head == Alphabet => {
                "list the symbols with commas, like `alphabet {a, b, 0..9, '+'}`"
            }
            _ if in_symbols => {
                "a word in brackets lists its symbols with commas, like `[coin, button]`"
            }
            _ if head == Notation => "write `notation textbook` or `notation unix`",
            _ if head == Import => "put the file's name in double quotes: `import \"lib.fa\"`",
            _ if head == Let && !has(Assign) => {
                "a definition is written `let Name = …` or `let f(x, y) = …`"
            }
            _ if head == Save && (last == To || ends_operand(last)) => {
                "write `save A to \"file.svg\"`"
            }
            _ if head == Forall || has(Forall) && !has(Colon) => {
                "a law is written `assert forall R, S: R | S == S | R`"
            }
            _ if head == Assert && last == Comma && self.unclosed(line).is_none() => {
                "the message of an assertion goes in double quotes"
            }
            Bar | Ampersand if last == found => {
                "write `|` and `&` for languages, `or` and `and` for claims"
            }
            Arrow => "an edge belongs in a block: `dfa Name { … }`",
            CloseParen | CloseBracket | CloseBrace if ends_operand(last) || self.at == line => {
                "this bracket matches no open one"
            }
            Name if STATEMENT_WORDS.iter().any(|word| word.0 == self.word(self.at)) => {
                "start a new line, or put `;` between statements"
            }
            _ if ends_operand(last) && begins_operand(found) => {
                "a regex goes between slashes, like `/(a|b)*abb/`; to concatenate languages, write \
                 `A . B`"
            }
            _ if self.at == line => {
                "to continue an expression, end the line before with the operator"
            }
            _ if ends_operand(last) => "the expression before it is already complete",
            _ if last == OpenBrace && ends_operand(self.before(2)) => {
                "a count is written `L{3}` or `L{2,5}`; to concatenate, write `A . B`"
            }
            _ => "put a value here: a name, a word like \"ab\" or a regex like /ab*/",
        })
    }
}
