//! Errors of single characters: strays, open quotes, and comments as other languages write them.

use super::{NO_DIVISION, ParseStop};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::syntax::token::Token;

const COMMENTS: &str = "a comment starts with `#` or `//`, and runs to the end of its line";

impl ParseStop<'_> {
    /// A line that begins with `%`, `--`, `/*` or three quotes.
    pub(super) fn foreign_comment(&self, line: usize) -> Option<Diagnostic> {
        let start = self.place(line).start;
        let text = &self.normal.text[start..];
        let opening = ["%", "--", "/*", "\"\"\"", "'''"]
            .into_iter()
            .find(|opening| text.starts_with(opening))?;
        let span = self.span_of(start..start + opening.len());
        let error =
            Diagnostic::error(Code::Syntax, format!("`{opening}` does not begin a comment"));
        Some(error.at(span, "not a comment here").help(COMMENTS).edit(span, "#"))
    }

    /// A `#` inside brackets that was meant as a symbol, and took the closing bracket.
    pub(super) fn swallowed_by_comment(&self, line: usize) -> Option<Diagnostic> {
        let first = self.unclosed(line).unwrap_or(line);
        let comment = (first..self.at).find_map(|index| {
            let rest = &self.normal.text[self.place(index).end..];
            let gap = rest.len() - rest.trim_start_matches(' ').len();
            let is_wanting = !self.token(index).ends_operand() && !self.token(index).is_end();
            (is_wanting && rest[gap..].starts_with('#')).then(|| self.place(index).end + gap)
        })?;
        let after = self.normal.text[comment + 1..].lines().next().unwrap_or("");
        let span = self.span_of(comment..comment + 1);
        let error = Diagnostic::error(Code::Syntax, "`#` begins a comment")
            .at(span, "the rest of the line is not read");
        let is_symbol =
            after.trim_start().chars().next().is_none_or(|next| matches!(next, ',' | '}' | ']'));
        is_symbol.then(|| error.propose("for the symbol, write", span, "'#'"))
    }

    /// `q_{1}`, anywhere in the line.
    pub(super) fn latex_subscripts(&self, line: usize) -> Option<Diagnostic> {
        let is_subscript = |&index: &usize| {
            self.word(index).ends_with('_')
                && self.token(index + 1) == Token::OpenBrace
                && matches!(self.token(index + 2), Token::Name | Token::Numeral)
                && self.token(index + 3) == Token::CloseBrace
        };
        let names: Vec<_> = (line..self.line_end()).filter(is_subscript).collect();
        let plain = |name: usize| format!("{}{}", self.word(name), self.word(name + 2));
        let whole = |name: usize| self.span(name).to(self.span(name + 3));
        let (&first, others) = names.split_first()?;
        let error = Diagnostic::error(Code::Syntax, "a name has no braces")
            .at(whole(first), "a subscript as in LaTeX")
            .propose("write", whole(first), &plain(first));
        Some(others.iter().fold(error, |error, &name| error.edit(whole(name), plain(name))))
    }

    /// `$(0 \cup 1)^*$`
    pub(super) fn latex_dollars(&self, in_block: bool) -> Option<Diagnostic> {
        let start = self.place(self.at).start;
        let line = self.normal.text[start..].strip_prefix('$')?.lines().next()?;
        let (inside, _) = line.split_once('$')?;
        let span = self.span_of(start..start + inside.len() + "$$".len());
        let meant = if in_block { inside.to_owned() } else { format!("/{inside}/") };
        let error = Diagnostic::error(Code::StrayCharacter, "`$` means nothing here");
        Some(error.at(span, "as in LaTeX").propose("write", span, &meant))
    }

    pub(super) fn invalid(&self) -> Diagnostic {
        let (text, span) = (self.word(self.at), self.span(self.at));
        let unclosed = |code, what: &str| {
            Diagnostic::error(code, format!("this {what} is never closed"))
                .at(span, "it runs to the end of the line")
        };
        let (regex, quote) =
            (unclosed(Code::UnclosedRegex, "regex"), unclosed(Code::UnclosedQuote, "quote"));
        let message = format!("{} means nothing here", backticked(text));
        let stray = Diagnostic::error(Code::StrayCharacter, message).at(span, "stray character");
        match text.chars().next().unwrap_or(' ') {
            '/' if text.starts_with("/*") => regex.help(COMMENTS),
            '/' if self.before(1).ends_operand() => regex.help(NO_DIVISION),
            '/' => regex.help(r"end it with `/` on the same line; a slash inside it is `\/`"),
            '"' | '“' | '”' | '„' => quote.help("end it with `\"` on the same line"),
            '\'' | '‘' | '’' | '‚' => quote.help(match self.before(1).ends_operand() {
                true => "for a complement, write `~` before the language, like `~(A | B)`",
                false => r"end it with `'`; the quote itself is the symbol `'\''`",
            }),
            '!' => stray.help("write `~L` for a complement, `not` to negate a claim, or `!=`"),

            '$' => stray.help("leave out LaTeX's `$`; to use it as a symbol, write `'$'`"),
            '∧' => stray.help("write `and` between claims, or `&` between languages"),
            '∨' => stray.help("write `or` between claims, or `|` between languages"),
            '×' => {
                stray.help("the product of two DFAs is `A & B` or `A | B`; of two numbers, `m * n`")
            }
            '⊕' | '△' | '∆' => stray.help("write `symmetric_difference(A, B)`"),
            _ => stray.help(format!(
                "to use it as a symbol, put it in single quotes: {}",
                backticked(&format!("'{text}'"))
            )),
        }
    }
}
