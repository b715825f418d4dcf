//! Completion: what may be typed at a place. The editor filters it by what has been typed so far.

use super::analysis::Analysis;
use crate::automata::StateId;
use crate::ir::Builtin;
use crate::lower::{WrittenBlock, problem_words};
use crate::source::Span;
use crate::spelling::{self, RESERVED_WORDS, is_name_continue};
use crate::syntax::ast::StatementKind;
use crate::syntax::lex;
use crate::syntax::token::{Lexeme, Token};

/// A longer list is no help, and an alphabet may have a million symbols.
const MAX_OFFERED: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum CompletionKind {
    Keyword,
    Value,
    Function,
    State,
    Symbol,
}

#[derive(Clone, Debug, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
    /// A function's parameters, or a value's type.
    pub detail: String,
    pub help: &'static str,
}

fn plain(text: impl Into<String>, kind: CompletionKind) -> Completion {
    Completion { text: text.into(), kind, detail: String::new(), help: "" }
}

fn keywords<'a>(words: &'a [&str]) -> impl Iterator<Item = Completion> + 'a {
    words.iter().map(|&word| plain(word, CompletionKind::Keyword))
}

/// `line` is the tokens before the word, back to the start of its line.
fn in_block(block: &WrittenBlock, line: &[Token], word: Span) -> Vec<Completion> {
    if line.contains(&Token::Colon) || line.contains(&Token::Slash) {
        let symbols = block.diagram.alphabet.iter().take(MAX_OFFERED);
        let symbols =
            symbols.map(|symbol| plain(spelling::symbol(&symbol), CompletionKind::Symbol));
        return symbols.chain(keywords(&["any", "else", "eps", "same"])).collect();
    }
    // The word itself makes a state, which is no completion of it.
    let states = StateId::enumerate(&block.diagram.states)
        .filter(|&(id, _)| block.layout.states[id].start != word.start)
        .map(|(_, state)| plain(spelling::state(&state.name), CompletionKind::State));
    let openings: &[&str] = if line.is_empty() { &["start", "accept", "states"] } else { &[] };
    states.take(MAX_OFFERED).chain(keywords(openings)).collect()
}

impl Analysis {
    /// The part of a word that ends at `offset`, and what could replace it.
    pub fn completions(&self, offset: usize) -> (Span, Vec<Completion>) {
        let before = &self.text()[..self.text().floor_char_boundary(offset)];
        let start = before.trim_end_matches(is_name_continue).len();
        let word = Span::new(self.source, start, before.len());
        let mut earlier = lex(self.text());
        earlier.retain(|lexeme| lexeme.start < start);
        match earlier.last().filter(|last| last.end > start).map(|last| last.token) {
            Some(Token::Regex) if before[..start].ends_with('{') => {
                return (word, self.names_before(start));
            }
            Some(_) => return (word, Vec::new()),
            None => {}
        }
        // The lexer ends a line where its last token ends, even if the cursor is further along it.
        let is_beyond = |end: &mut Lexeme| {
            end.start == end.end && !before[end.end..start].contains(['\n', ';'])
        };
        while earlier.pop_if(is_beyond).is_some() {}
        let is_in_line = |token: &Token| !token.is_end() && *token != Token::OpenBrace;
        let backwards = earlier.iter().rev().map(|lexeme| lexeme.token);
        let line: Vec<_> =
            backwards.filter(|&token| token != Token::Comment).take_while(is_in_line).collect();
        let statement =
            self.statement_at(start).filter(|statement| start < statement.span.end as usize);
        let names_something = |token: &Token| {
            token.begins_automaton() && *token != Token::Partial
                || matches!(token, Token::Let | Token::Problem | Token::Grammar | Token::Proof)
        };
        let offered =
            match statement.map(|statement| (&statement.kind, self.block_of(statement.span))) {
                _ if line.first().is_some_and(names_something) => Vec::new(),
                _ if line == [Token::Notation] => keywords(&["textbook", "unix"]).collect(),
                Some((_, Some(block))) => in_block(block, &line, word),
                Some((StatementKind::Grammar { .. }, _)) => Vec::new(),
                Some((StatementKind::Problem { .. }, _)) if line.is_empty() => {
                    keywords(&problem_words()).collect()
                }
                _ => self.in_expression(start),
            };
        (word, offered)
    }

    fn names_before(&self, offset: usize) -> Vec<Completion> {
        let visible = self.session.all_definitions().filter(|definition| {
            if definition.statement.source == self.source {
                definition.statement.end as usize <= offset
            } else {
                self.session.is_in_scope(&definition.name)
            }
        });
        let mut names = indexmap::IndexMap::new();
        for definition in visible {
            let (kind, detail) = match definition.value() {
                Some(value) => {
                    let ty = self.session.program().node(value).ty;
                    (CompletionKind::Value, ty.described().to_owned())
                }
                None => (CompletionKind::Function, definition.usage()),
            };
            names.insert(&definition.name, Completion { detail, ..plain(&definition.name, kind) });
        }
        names.into_values().collect()
    }

    fn in_expression(&self, offset: usize) -> Vec<Completion> {
        let mut offered = self.names_before(offset);
        for builtin in Builtin::ALL {
            if offered.iter().all(|completion| completion.text != builtin.name()) {
                offered.push(Completion {
                    detail: builtin.signature().usage.to_owned(),
                    help: builtin.signature().help,
                    ..plain(builtin.name(), CompletionKind::Function)
                });
            }
        }
        offered.extend(
            keywords(&RESERVED_WORDS)
                .chain(keywords(&["grammar", "exists", "for", "pumping", "fooling"])),
        );
        offered
    }
}
