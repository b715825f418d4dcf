//! The edges of a block, from lines and from the rows of a table, with their labels and outputs.

use super::Lowerer;
use super::blocks::Draft;
use crate::automata::{
    DiagramKind, Edge, Emit, Label, Output, StateId, Symbol, SymbolSet, emitted,
};
use crate::diagnostic::{Code, Diagnostic, counted};
use crate::source::Span;
use crate::syntax::ast::{Atom, Item, Mark, Quoting};

pub(super) enum Heading {
    Label(Label),
    Else,
}

impl Lowerer<'_> {
    pub(super) fn heading(&mut self, item: &Item) -> Option<Heading> {
        let label = match item {
            Item::Atom(atom) if atom.word() == Some("eps") => Label::Epsilon,
            Item::Atom(atom) if atom.word() == Some("else") => {
                return self.declared_alphabet(atom.span).map(|_| Heading::Else);
            }
            Item::Atom(atom) if atom.word() == Some("any") => {
                Label::Symbols((*self.declared_alphabet(atom.span)?).clone())
            }
            Item::Atom(atom) if atom.quoting == Quoting::Double => {
                Label::reading(self.quoted_word(atom))
            }
            Item::List(atoms, _) => Label::reading(self.listed_word(atoms)?),
            Item::Except(all, but) if all.word() == Some("any") => {
                let (all, but) = (
                    self.declared_alphabet(all.span),
                    self.symbols(but).filter(|set| self.check_in_force(set, but.span())),
                );
                Label::Symbols(all?.difference(&but?))
            }
            Item::Except(all, _) => {
                self.misplaced(all.span, "only `any` can have exceptions", "write `any - {a, b}`");
                return None;
            }
            symbols => {
                self.warn_of_named_epsilon(symbols);
                Label::Symbols(self.symbols(symbols)?)
            }
        };
        self.check_in_force(&label.symbols(), item.span()).then_some(Heading::Label(label))
    }

    fn output(&mut self, item: &Item) -> Option<Output> {
        let atoms = match item {
            Item::Atom(atom) if atom.quoting == Quoting::Double => {
                return Some(self.quoted_word(atom).into_iter().map(Emit::Symbol).collect());
            }
            Item::Atom(atom) => std::slice::from_ref(atom),
            Item::List(atoms, _) => atoms,
            _ => {
                self.misplaced(
                    item.span(),
                    "this is not an output",
                    "write a symbol, a word, `eps` or `same`",
                );
                return None;
            }
        };
        let emit = |atom: &Atom| {
            if atom.word() == Some("same") {
                Some(Emit::Same)
            } else {
                self.symbol(atom).map(Emit::Symbol)
            }
        };
        atoms.iter().filter(|atom| atom.word() != Some("eps")).map(emit).collect()
    }

    pub(super) fn moore_output(
        &mut self,
        draft: &mut Draft,
        state: &Atom,
        output: &Item,
        span: Span,
    ) -> Option<()> {
        let (id, output) = (self.state(draft, state), self.output(output)?);
        if draft.graph.kind != DiagramKind::Moore {
            self.misplaced(
                span,
                "only the states of a `moore` have outputs",
                "in a `mealy`, put the output on the edge: `p -> q : a / 1`",
            );
        } else if output.contains(&Emit::Same) {
            self.misplaced(
                span,
                "a state reads no symbol, so it cannot write `same`",
                "use a `mealy`, or write `'same'` for a symbol of that name",
            );
        } else if let Some(first) = draft.outputs.insert(id, span) {
            self.report_duplicate(&format!("{} / …", state.text), span, first);
        }
        draft.graph.states[id].output = emitted(&output, &Symbol::Char(' ')).collect();
        Some(())
    }

    /// Adds the edges of one line, and says whether one is `else`.
    pub(super) fn edge(
        &mut self,
        draft: &mut Draft,
        ends: [&Atom; 2],
        labels: &[Item],
        output: Option<&Item>,
        span: Span,
    ) -> bool {
        let [from, to] = ends.map(|end| self.state(draft, end));
        let output = match (output, draft.graph.kind == DiagramKind::Mealy) {
            (Some(output), true) => self.output(output),
            (Some(output), false) => {
                self.misplaced(
                    output.span(),
                    "only the edges of a `mealy` have outputs",
                    "make the block a `mealy`; in a `moore`, give each state a line like `p / 0`",
                );
                None
            }
            (None, true) => {
                let help =
                    "add one after a slash, like `p -> q : a / 1`, or `/ eps` to write nothing";
                self.report(
                    Diagnostic::error(Code::MissingOutput, "this edge has no output")
                        .at(span, "every edge of a `mealy` needs one")
                        .help(help),
                );
                None
            }
            (None, false) => None,
        };
        let edge = |label| Edge { from, to, label, output: output.clone().unwrap_or_default() };
        let (mut sets, mut is_else) = (Vec::new(), false);
        for label in labels {
            match self.heading(label) {
                Some(Heading::Label(Label::Symbols(set))) => sets.push(set),
                Some(Heading::Label(label)) => draft.add_edge(edge(label), span),
                Some(Heading::Else) => is_else = true,
                None => {}
            }
        }
        if !sets.is_empty() {
            draft.add_edge(edge(Label::Symbols(SymbolSet::union_of(&sets))), span);
        }
        if is_else {
            draft.else_edges.push(draft.graph.edges.len());
            draft.add_edge(edge(Label::Symbols(SymbolSet::default())), span);
        }
        is_else
    }

    pub(super) fn row(
        &mut self,
        draft: &mut Draft,
        marks: &[Mark],
        state: &Atom,
        cells: &[Item],
        span: Span,
    ) -> StateId {
        let from = self.state(draft, state);
        for mark in marks {
            match mark {
                Mark::Start => draft.add_start(from, state.span),
                Mark::Accept => self.accept(draft, from, state.span),
            }
        }
        let columns = draft.written.columns.clone();
        match draft.header {
            _ if draft.graph.kind == DiagramKind::Mealy => self.misplaced(
                span,
                "a table has no room for the outputs of a `mealy`",
                "write its edges one to a line: `p -> q : a / 1`",
            ),
            None => self.misplaced(
                span,
                "this row has no header above it",
                "begin the table with its symbols, like `| a b`",
            ),
            Some(header) if columns.len() != cells.len() => self.report(
                Diagnostic::error(
                    Code::RaggedTable,
                    format!(
                        "this row has {}, but the header has {}",
                        counted(cells.len(), "cell"),
                        columns.len()
                    ),
                )
                .at(span, counted(cells.len(), "cell"))
                .at(header, counted(columns.len(), "column"))
                .help("write `-` for an empty cell, and `{p, q}` for several states in one"),
            ),
            Some(_) => {
                for (label, cell) in columns.iter().zip(cells) {
                    for (to, _) in self.states(draft, std::slice::from_ref(cell)) {
                        draft.add_edge(Edge::new(from, to, label.clone()), cell.span());
                    }
                }
            }
        }
        from
    }
}
