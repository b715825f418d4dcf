//! Syntax highlighting, from the lexer's tokens and the compiler's references.

use super::analysis::Analysis;
use crate::ir::Builtin;
use crate::lower::ReferenceKind;
use crate::source::Span;
use crate::spelling::LABEL_WORDS;
use crate::syntax::ast::{ExprKind, LineKind, StatementKind};
use crate::syntax::lex;
use crate::syntax::token::Token;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Highlight {
    Keyword,
    Comment,
    String,
    Regex,
    Constant,
    Name,
    Function,
    State,
    Operator,
    /// A whole line of positions, which a reader may pass over.
    Positions,
}

fn of_token(token: Token) -> Option<Highlight> {
    use Token::*;
    Some(match token {
        Comment => Highlight::Comment,
        String | Symbol => Highlight::String,
        Regex | Math => Highlight::Regex,
        Numeral | Nothing => Highlight::Constant,
        Alphabet | Notation | Let | Assert | Forall | Print | Explain | Save | To | Import
        | Problem | Partial | Dfa | Nfa | Moore | Mealy | Grammar | Over | Not | And | Or | In
        | Proof | Quantifier | For => Highlight::Keyword,
        Arrow | Star | Plus | Question | Tilde | Dot | Ampersand | Minus | Bar | Equal
        | Unequal | AtMost | Less | AtLeast | Greater | NotIn | Add | Multiply | Percent
        | Caret | Superscript => Highlight::Operator,
        _ => return None,
    })
}

impl Analysis {
    /// What the syntax tree and the references know better than the lexer, by where it starts.
    fn known_parts(&self) -> FxHashMap<u32, (Span, Highlight)> {
        let mut known = FxHashMap::default();
        let mut add = |span: Span, highlight| _ = known.insert(span.start, (span, highlight));
        for reference in
            self.script.references.iter().filter(|reference| reference.site.source == self.source)
        {
            let is_state = reference.kind == ReferenceKind::State;
            add(reference.site, if is_state { Highlight::State } else { Highlight::Name });
        }
        for statement in &self.script.statements {
            if let StatementKind::Automaton(block) = &statement.kind {
                for line in block.lines.iter().flatten() {
                    match &line.kind {
                        LineKind::Directive(line) => add(line.word.span, Highlight::Keyword),
                        LineKind::Transition(line) => add(line.function.span, Highlight::Keyword),
                        LineKind::Positions(_) => add(line.span, Highlight::Positions),
                        _ => {}
                    }
                }
            } else if let StatementKind::Problem { fields, .. } = &statement.kind {
                fields.iter().flatten().for_each(|field| add(field.name.span, Highlight::Keyword));
            } else if let StatementKind::Let { body, .. } = &statement.kind
                && let ExprKind::Proof { lines, .. } = &body.kind
            {
                lines.iter().flatten().for_each(|line| add(line.word.span, Highlight::Keyword));
            }
        }
        known
    }

    /// The coloured stretches of the text, in order and without overlaps.
    pub fn highlights(&self) -> Vec<(Span, Highlight)> {
        let known = self.known_parts();
        let mut highlights: Vec<(Span, Highlight)> = Vec::new();
        for lexeme in lex(self.text()) {
            let span = Span::new(self.source, lexeme.start, lexeme.end);
            let is_covered = highlights.last().is_some_and(|last| last.0.end > span.start);
            if is_covered || span.range().is_empty() {
                continue;
            }
            let word = self.sources().text(span);
            let is_call = || self.text()[lexeme.end..].starts_with('(');
            let by_itself = match lexeme.token {
                Token::Name if LABEL_WORDS.contains(&word) || matches!(word, "true" | "false") => {
                    Some(Highlight::Constant)
                }
                Token::Name if is_call() && Builtin::named(word).is_some() => {
                    Some(Highlight::Function)
                }
                token => of_token(token),
            };
            let by_itself = by_itself.map(|highlight| (span, highlight));
            highlights.extend(known.get(&span.start).copied().or(by_itself));
        }
        highlights
    }
}
