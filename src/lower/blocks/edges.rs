//! Edges, with their labels and outputs.

use super::builder::BlockBuilder;
use crate::automata::{
    DiagramKind, Edge, Emit, Label, Output, StateId, Symbol, SymbolSet, emitted,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::LinePart;
use crate::lower::lowerer::Lowerer;
use crate::source::Span;
use crate::spelling::lookalikes::{Sign, may_mean};
use crate::syntax::ast::{Atom, Item, Quoting, TableCell};

/// A label as it is written.
pub enum Heading {
    Label(Label),
    Else,
}

impl Lowerer<'_> {
    pub(super) fn heading(&mut self, block: &mut BlockBuilder, item: &Item) -> Option<Heading> {
        if let Item::Atom(atom) = item
            && self.scope.setting.alphabet.is_none()
        {
            self.doubt_long_label(atom, block.layout.is_nfa);
        }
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
                let all = self.declared_alphabet(all.span);
                let but = self.symbols(but).filter(|set| self.check_in_force(set, but.span()));
                Label::Symbols(all?.difference(&but?))
            }
            Item::Except(all, _) => {
                self.misplaced(all.span, "only `any` can have exceptions", "write `any - {a, b}`");
                return None;
            }
            Item::Blank(_) => Label::Symbols(SymbolSet::default()),
            symbols => {
                if let Item::Atom(atom) = symbols
                    && self.scope.setting.alphabet.is_none()
                    && atom.word().is_some_and(|word| may_mean(word, Sign::Epsilon))
                {
                    block.epsilon_lookalikes.push(atom.clone());
                }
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
            Item::Atom(atom) => {
                let is_bare =
                    atom.quoting != Quoting::Single && !matches!(atom.word(), Some("eps" | "same"));
                if let Some(doubt) = self.run_together_word(atom).filter(|_| is_bare) {
                    self.record_doubt(&doubt);
                }
                std::slice::from_ref(atom)
            }
            Item::List(atoms, _) => atoms,
            Item::Blank(_) => &[],
            _ => {
                self.misplaced(
                    item.span(),
                    "this is not an output",
                    "write a symbol, a word, `eps` or `same`",
                );
                return None;
            }
        };
        let emit = |atom: &Atom| match atom.word() {
            Some("same") => Some(Emit::Same),
            _ => self.symbol(atom).map(Emit::Symbol),
        };
        atoms.iter().filter(|atom| atom.word() != Some("eps")).map(emit).collect()
    }

    pub(super) fn moore_output(
        &mut self,
        block: &mut BlockBuilder,
        state: StateId,
        output: &Item,
        span: Span,
    ) {
        block.layout.outputs.push((state, output.span()));
        let Some(output) = self.output(output) else { return };
        let written = Vec::from_iter(emitted(&output, &Symbol::Char(' ')));
        if block.diagram.kind != DiagramKind::Moore {
            let help = "in a `mealy`, put the output on the edge: `p -> q : a / 1`";
            self.misplaced(span, "only the states of a `moore` have outputs", help);
        } else if output.contains(&Emit::Same) {
            let help = "use a `mealy`, or write `'same'` for a symbol of that name";
            self.misplaced(span, "a state reads no symbol, so it cannot write `same`", help);
        } else if let Some(first) = block.outputs.get(&state).copied()
            && written != block.diagram.states[state].output
        {
            self.report_duplicate(&format!("{} / …", block.diagram.name(state)), span, first);
        }
        block.outputs.entry(state).or_insert(span);
        block.diagram.states[state].output = written;
    }

    /// What the edge or cell at `span` writes. Just those of a `mealy` say.
    pub(super) fn edge_output(
        &mut self,
        block: &BlockBuilder,
        output: Option<&Item>,
        span: Span,
    ) -> Output {
        match (output, block.diagram.kind) {
            (Some(output), DiagramKind::Mealy) => return self.output(output).unwrap_or_default(),
            (Some(output), _) => {
                let help =
                    "make the block a `mealy`; in a `moore`, give each state a line like `p / 0`";
                self.misplaced(output.span(), "only the edges of a `mealy` have outputs", help);
            }
            (None, DiagramKind::Mealy) => self.report(
                Diagnostic::error(Code::MissingOutput, "this edge has no output")
                    .at(span, "every edge of a `mealy` needs one")
                    .help("add one after a slash, like `/ 1`, or `/ eps` to write nothing")
                    .edit(span.after(), " / eps"),
            ),
            (None, _) => {}
        }
        Output::new()
    }

    /// Adds an edge to each state that a cell lists. In a `moore`, an `output` is that state's.
    pub(super) fn add_targets(
        &mut self,
        block: &mut BlockBuilder,
        from: StateId,
        label: &Label,
        cell: &TableCell,
        output: Option<&Item>,
    ) {
        let targets = self.listed_states(block, &cell.item, !block.layout.is_nfa);
        if let Some(output) =
            output.filter(|output| targets.is_empty() && !matches!(output, Item::Blank(_)))
            && cell.output.is_none()
        {
            self.misplaced(
                output.span(),
                "this output has no edge",
                "give its cell a state, or write `-` here",
            );
        }
        for (to, _) in targets {
            let output = match output {
                Some(output) if block.diagram.kind == DiagramKind::Moore => {
                    self.moore_output(block, to, output, cell.span());
                    Output::new()
                }
                _ => self.edge_output(block, output, cell.span()),
            };
            self.add_edge(block, Edge { from, to, label: label.clone(), output }, cell.span());
        }
    }

    /// Adds an edge, if the budget has room for its label.
    pub(super) fn add_edge(&mut self, block: &mut BlockBuilder, edge: Edge, span: Span) {
        block.label_bytes += size_of::<Edge>() + edge.label.symbols().heap_bytes();
        match self.budget.check_size(0, block.label_bytes) {
            Ok(()) => block.add_edge(edge, span),
            Err(limit) => _ = self.give_up(limit, span),
        }
    }

    pub(super) fn edge(
        &mut self,
        block: &mut BlockBuilder,
        ends: [&Item; 2],
        labels: &[Item],
        output: Option<&Item>,
        span: Span,
    ) -> Option<LinePart> {
        let [from, to] = ends.map(|end| self.state(block, end));
        let output = self.edge_output(block, output, span);
        let (from, to) = from.zip(to)?;
        let edge = |label| Edge { from, to, label, output: output.clone() };
        let first_edge = block.diagram.edges.len();
        let mut sets = indexmap::IndexSet::new();
        let mut is_else = false;
        for label in labels {
            match self.heading(block, label) {
                Some(Heading::Label(Label::Symbols(set))) => _ = sets.insert(set),
                None => {}
                Some(Heading::Label(label)) => self.add_edge(block, edge(label), span),
                Some(Heading::Else) => is_else = true,
            }
        }
        if !sets.is_empty() {
            self.add_edge(block, edge(Label::Symbols(SymbolSet::union_of(&sets))), span);
        }
        if is_else {
            block.else_edges.push(block.diagram.edges.len());
            block.add_edge(edge(Label::Symbols(SymbolSet::default())), span);
        }
        Some(LinePart::Edges {
            edges: first_edge..block.diagram.edges.len(),
            target: ends[1].span(),
            is_else,
        })
    }
}
