//! The labels and outputs that are typed into a drawing. They are written as in a block, so they are
//! read by compiling a small block that holds them.

use super::block_text::{BlockText, refusal};
use crate::automata::{DiagramKind, Edge, Label, StateDiagram, StateId, SymbolSet, Word};
use crate::diagnostic::{Code, Diagnostic};
use crate::ide::analysis::Analysis;
use crate::spelling;
use crate::syntax::lex;
use crate::syntax::token::Token;
use std::sync::Arc;

/// The parts of `typed` between semicolons, and after each output that a comma follows, as in
/// `0/1, 1/0`.
fn pieces(typed: &str) -> Vec<String> {
    let block = format!("nfa A {{{typed}\n}}");
    let lexemes = lex(&block);
    let inside = lexemes.iter().skip_while(|lexeme| lexeme.token != Token::OpenBrace).skip(1);
    let mut pieces = Vec::new();
    let mut start = None;
    let (mut has_output, mut is_in_list) = (false, false);
    for lexeme in inside {
        match lexeme.token {
            Token::Slash => has_output = true,
            Token::OpenBracket => is_in_list = true,
            Token::CloseBracket => is_in_list = false,
            _ => {}
        }
        if lexeme.token.is_end() || lexeme.token == Token::Comma && has_output && !is_in_list {
            pieces.extend(start.take().map(|start| block[start..lexeme.start].to_owned()));
            has_output = false;
        } else {
            start.get_or_insert(lexeme.start);
        }
    }
    // The last is the closing brace.
    pieces.retain(|piece| piece != "}");
    pieces
}

fn edge_lines(typed: &str) -> Vec<String> {
    pieces(typed).iter().map(|piece| format!("p -> q : {piece}")).collect()
}

impl BlockText {
    fn keyword_for_labels(&self) -> &'static str {
        if self.diagram().kind == DiagramKind::Mealy { "mealy" } else { "nfa" }
    }

    /// The symbols that a label mentions, if it can be read with no alphabet.
    pub fn symbols_in(&self, typed: &str) -> Option<SymbolSet> {
        let trial = self.trial_over(None, self.keyword_for_labels(), &edge_lines(typed));
        Some(trial.ok()?.symbols_on_edges())
    }

    /// The diagram of a block with these lines, over the alphabet of this one.
    fn trial(&self, keyword: &str, lines: &[String]) -> Result<Arc<StateDiagram>, Diagnostic> {
        let alphabet = self.block.has_declared_alphabet.then_some(&self.diagram().alphabet);
        self.trial_over(alphabet, keyword, lines)
    }

    fn trial_over(
        &self,
        alphabet: Option<&SymbolSet>,
        keyword: &str,
        lines: &[String],
    ) -> Result<Arc<StateDiagram>, Diagnostic> {
        let declare = |alphabet| format!("alphabet {}\n", spelling::alphabet(alphabet));
        let mut text = alphabet.map(declare).unwrap_or_default();
        text += &format!("{keyword} A {{\nstates p, q, r\nstart p\n{}\n}}", lines.join("\n"));
        let analysis = Analysis::unrun(&self.analysis.workspace, &text);
        let is_fault = |diagnostic: &&Diagnostic| {
            !diagnostic.is_warning() && diagnostic.code != Code::Nondeterministic
        };
        match (analysis.checks.iter().find(is_fault), &analysis.script.blocks[..]) {
            (Some(error), _) => Err(refusal(&error.message).help(&error.help.text)),
            (None, [block]) => Ok(block.diagram.clone()),
            (None, _) => Err(refusal("this is not a label")),
        }
    }

    /// In an `nfa` a blank label is ε, and elsewhere it is no edge.
    pub fn read_edges(
        &self,
        from: StateId,
        to: StateId,
        typed: &str,
    ) -> Result<Vec<Edge>, Diagnostic> {
        let is_mealy = self.diagram().kind == DiagramKind::Mealy;
        let is_epsilon = self.block.layout.is_nfa && typed.trim().is_empty();
        let mut lines = edge_lines(if is_epsilon { "eps" } else { typed });
        if lines.is_empty() && !typed.trim().is_empty() {
            return Err(refusal("a symbol that is not a letter or digit goes in single quotes"));
        }
        // For `else` to leave out.
        let others = self.diagram().edges.iter().filter(|edge| edge.from == from && edge.to != to);
        let taken =
            SymbolSet::union_of(&Vec::from_iter(others.map(|edge| edge.label.first_symbols())));
        if !taken.is_empty() {
            let output = if is_mealy { " / eps" } else { "" };
            lines.push(format!(
                "p -> r : {}{output}",
                spelling::label(&Label::Symbols(taken), None)
            ));
        }
        let trial = self.trial(self.keyword_for_labels(), &lines)?;
        let typed_edges =
            trial.merged_edges().into_iter().filter(|edge| trial.name(edge.to) == "q");
        Ok(typed_edges.map(|edge| Edge { from, to, ..edge }).collect())
    }

    /// The edges between two states, once those of a typed label have joined them.
    pub fn joined_edges(
        &self,
        from: StateId,
        to: StateId,
        typed: &str,
    ) -> Result<Vec<Edge>, Diagnostic> {
        let new = self.read_edges(from, to, typed)?;
        if typed.trim().is_empty() && new.is_empty() {
            return Err(refusal("type a symbol: only an NFA has edges that read nothing"));
        }
        let old = self.diagram().edges.iter().filter(|edge| edge.from == from && edge.to == to);
        let edges = old.cloned().chain(new).collect();
        Ok(StateDiagram { edges, ..StateDiagram::default() }.merged_edges())
    }

    pub fn read_output(&self, typed: &str) -> Result<Word, Diagnostic> {
        let typed = if typed.trim().is_empty() { "eps" } else { typed };
        Ok(self.trial("moore", &[format!("p / {typed}")])?.states[0].output.clone())
    }
}
