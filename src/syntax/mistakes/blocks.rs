//! Errors in the blocks of automata, grammars and problems.

use super::ParseStop;
use crate::diagnostic::{Diagnostic, backticked};
use crate::syntax::token::Token::{self, *};

const EDGE_FORM: &str = "an edge is written `p -> q : a, b`";
const STATE_WORDS: [&str; 9] =
    ["start", "initial", "accept", "accepting", "final", "finals", "states", "Start", "Accept"];

fn is_atom(token: Token) -> bool {
    matches!(token, Name | Numeral | Symbol | String)
}

impl ParseStop<'_> {
    pub(super) fn in_block_opening(&self, head: Token) -> Diagnostic {
        let help = match head {
            Problem => "a problem is written `problem Name \"description\" { … }`",
            Partial => "only a `dfa` can be partial: `partial dfa Name { … }`",
            Grammar => "a grammar has a name and a block, like `grammar G { S -> aS | b }`",
            _ => "an automaton has a kind, a name and a block, like `dfa Name { … }`",
        };
        let error = self.unexpected(help);
        if matches!(self.found(), Assign | Colon) && self.token(self.at + 1) == OpenBrace {
            return error.edit(self.span(self.at), "");
        }
        error
    }

    pub(super) fn in_problem(&self, line: usize) -> Diagnostic {
        let error = self.unexpected("a line of a problem is a name and a value, like `points 10`");
        if self.at == line + 1 && matches!(self.found(), Assign | Colon) {
            return error.edit(self.span(self.at), " ");
        }
        error
    }

    pub(super) fn in_grammar(&self, line: usize) -> Diagnostic {
        let symbol = self.word(self.at);
        match self.found() {
            _ if self.token(line) == Less => {
                self.unexpected("write the names of variables without `<` and `>`")
            }
            Colon | Assign if self.at == line + 1 => {
                let is_part =
                    |&index: &usize| matches!(self.token(index), Colon | Assign | Greater);
                let last = (self.at..self.line_end()).take_while(is_part).last().unwrap_or(self.at);
                self.unexpected("a rule has an arrow, like `S -> aS | b`")
                    .edit(self.span(self.at).to(self.span(last)), "->")
            }
            _ if self.at <= line + 1 && self.token(line) != Bar => {
                self.unexpected("a rule has one variable on its left, like `S -> aS | b`")
            }
            Bar | LineEnd => self.unexpected("write `eps` or `ε` for an empty right side"),
            Plus if is_atom(self.before(1)) && is_atom(self.token(self.at + 1)) => self
                .unexpected("put `|` between right sides; for the symbol, write `'+'`")
                .edit(self.span(self.at), "|"),
            Arrow | Comma => {
                self.unexpected("put `|` between right sides, and `;` or a new line between rules")
            }
            _ => {
                let lead = "a symbol that is not a letter or digit goes in quotes:";
                self.unexpected("").propose(lead, self.span(self.at), &format!(" '{symbol}' "))
            }
        }
    }

    /// The line as an edge, if it has three atoms in an order that some book or tool uses:
    /// `(p, a) = q`, `p, a -> q`, `p -a-> q`, `p a q` or `p -> q [label=a]`.
    fn as_edge(&self, line: usize) -> Option<std::string::String> {
        let line = line + usize::from(self.token(line) == TableLine);
        let end = self.line_end();
        let is_filler =
            |word: &str| matches!(word, "δ" | "delta" | "on" | "label" | "with" | "xrightarrow");
        let is_latex = (line..end).any(|index| self.word(index) == "xrightarrow");
        let is_call = self.token(line) == Name && self.token(line + 1) == OpenParen;
        let atoms: Vec<_> = (line + usize::from(is_call)..end)
            .filter(|&index| is_atom(self.token(index)) && !is_filler(self.word(index)))
            .collect();
        let &[from, second, third] = &atoms[..] else { return None };
        let between = self.words(from + 1..second);
        let label_is_second = between != "->" && between != "→" && !between.contains('>');
        let (label, to) = if label_is_second { (second, third) } else { (third, second) };
        let has_no_place = |index| match self.token(index) {
            OpenBrace => !is_latex,
            token => matches!(token, Slash | Through | Invalid),
        };
        let edge = format!("{} -> {} : {}", self.word(from), self.word(to), self.word(label));
        let is_edge_already = !label_is_second && self.has(line, Colon);
        (!is_edge_already && !(line..end).any(has_no_place)).then_some(edge)
    }

    /// `head` is the keyword of the block.
    pub(super) fn in_automaton(&self, line: usize, head: Token) -> Diagnostic {
        let found = self.found();
        let span = self.span(self.at);
        let has = |wanted| self.has(line, wanted);
        let touches = self.at > 0 && self.span(self.at - 1).end == span.start;
        let first_word = self.word(line);
        let is_directive = STATE_WORDS.contains(&first_word) || first_word == "alphabet";
        if has(At) && !has(Colon) && !has(Bar) {
            return self.unexpected(
                "positions are in whole pixels, and are written `p @ (100, 50), q @ (220, 50)`",
            );
        }
        if self.before(1) == Numeral && found == Name && touches {
            let name = self.words(self.at - 1..self.at + 1);
            return self
                .unexpected("a name cannot begin with a digit: put it in quotes")
                .edit(self.span(self.at - 1).to(span), format!("\"{name}\""));
        }
        if is_directive && self.at == line + 1 && found == Colon {
            let keyword = match first_word {
                "initial" | "Start" => "start",
                "accepting" | "final" | "finals" | "Accept" => "accept",
                word => word,
            };
            let meant = format!("{keyword} {}", self.words(self.at + 1..self.line_end()));
            let error = self.unexpected(format!("write {}", backticked(&meant)));
            return error.edit(self.span(line).to(span), format!("{keyword} "));
        }
        if is_directive && !has(Arrow) {
            let error =
                self.unexpected("list the states with commas, like `start p` or `accept p, q`");
            let lacks_comma = is_atom(found) && is_atom(self.before(1));
            return if lacks_comma {
                error.edit(self.span(self.at - 1).after(), ",")
            } else {
                error
            };
        }
        if found == Ampersand {
            return self
                .unexpected("a row of a table is written `-> * p | q r`, with no `&` or `\\\\`");
        }
        if self.token(line) == TableLine
            || has(Bar) && !has(Colon)
            || matches!(self.token(line), Arrow | Star)
        {
            return self.unexpected("a row of a table is written `-> * p | q {q, r} -`");
        }
        let is_equation = has(Assign) && found != Greater;
        if let Some(edge) = self.as_edge(line).filter(|_| !is_equation) {
            let whole = self.span(line).to(self.span(self.line_end() - 1));
            return self.unexpected("").propose("write the edge as", whole, &edge);
        }
        match found {
            _ if is_equation || matches!(first_word, "δ" | "delta") && found == Colon => self.unexpected(
                "the five parts are written `Q = {p, q}`, `Σ = {a, b}`, `δ(p, a) = q`, `q0 = p` and `F = {q}`",
            ),
            Comma if has(Arrow) && !has(Colon) => self.unexpected("write an edge for each target: `p -> q : a; p -> r : a`"),
 _ if !has(Colon) && !has(Slash) => self.unexpected(EDGE_FORM),
            _ if self.before(1) == Minus => {
                self.unexpected("write a range as `a..z`, and exceptions as `any - {a, b}`")
            }
            Bar if head == Mealy && !has(Slash) && is_atom(self.before(1)) => {
                self.unexpected("the output follows a slash, like `p -> q : 0 / 1`").edit(span, "/")
            }
            Minus if self.before(1) == Slash => self
                .unexpected("write `eps` for no output, or `'-'` for the symbol")
                .edit(span, " eps"),
            Bar | Plus if self.before(1) != Colon && self.before(1) != Comma => {
                self.unexpected("put commas between symbols, like `p -> q : a, b`").edit(span, ",")
            }
            Name | Numeral | Symbol if is_atom(self.before(1)) => self
                .unexpected("put commas between symbols, like `p -> q : a, b`")
                .edit(self.span(self.at - 1).after(), ","),
            Comma if has(Slash) => self.unexpected(
                "give each output an edge of its own: `p -> q : a / 0; p -> q : b / 1`",
            ),
            Arrow => self.unexpected("each edge needs a line of its own, or a `;` before it"),
            LineEnd if self.before(1) == Colon => {
                self.unexpected("name the symbols; an edge that reads nothing is `p -> q : eps`")
            }
            _ if found.is_end() => self.unexpected(EDGE_FORM),
            _ if matches!(self.before(1), Colon | Comma | Slash) => {
                let quoted = format!("'{}'", self.word(self.at).replace('\\', "\\\\"));
                let lead = "a symbol that is not a letter or digit goes in single quotes:";
self.unexpected("").propose(lead, span, &quoted)
}
            _ => self.unexpected(
                "an edge reads one symbol, and not a regex; list several like `p -> q : a, b`",
            ),
        }
    }
}
