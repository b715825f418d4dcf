//! A block as far as it has been read.

use crate::automata::{Budget, DiagramKind, Edge, Label, Limit, StateDiagram, StateId, SymbolSet};
use crate::ir::{BlockLayout, StateList};
use crate::source::Span;
use crate::spelling::table::ColumnRole;
use crate::syntax::ast::{Atom, BlockKind};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct BlockBuilder {
    pub diagram: StateDiagram,
    pub layout: BlockLayout,
    /// How often each state is mentioned, in the order of the states.
    pub mentions: IndexMap<String, usize>,
    /// The sets that name states, since a row or an edge begins or ends with them.
    pub set_names: FxHashSet<String>,
    /// The last `states` line, after which no state is new.
    pub declaration: Option<Span>,
    /// What each `states` line lists.
    pub declared: FxHashMap<Span, StateList>,
    /// The labels in lines of δ, which may have no edge.
    pub equation_labels: Vec<Label>,
    /// The place where each start state is marked.
    pub start_marks: IndexMap<StateId, Span>,
    /// The states that have a row, or a line that begins with them.
    pub sources: FxHashSet<StateId>,
    /// What the edges so far take.
    pub label_bytes: usize,
    pub else_edges: Vec<usize>,
    pub header: Option<Span>,
    /// What each cell of a row holds.
    pub roles: Vec<ColumnRole>,
    /// The place that first gives each Moore state its output.
    pub outputs: IndexMap<StateId, Span>,
    /// The unquoted labels that look like ε.
    pub epsilon_lookalikes: Vec<Atom>,
}

impl BlockBuilder {
    pub fn new(kind: BlockKind, span: Span) -> BlockBuilder {
        let mut block = BlockBuilder::default();
        block.diagram.kind = match kind {
            BlockKind::Moore => DiagramKind::Moore,
            BlockKind::Mealy => DiagramKind::Mealy,
            _ => DiagramKind::Acceptor,
        };
        block.layout.span = span;
        block.layout.is_nfa = kind == BlockKind::Nfa;
        block.layout.must_be_complete = kind == BlockKind::Dfa;
        block
    }

    pub fn add_edge(&mut self, edge: Edge, span: Span) {
        self.diagram.edges.push(edge);
        self.layout.edges.push(span);
    }

    pub fn add_start(&mut self, state: StateId, span: Span) {
        if self.start_marks.insert(state, span).is_none() {
            self.diagram.starts.push(state);
        }
    }

    pub fn mentioned_symbols(&self) -> SymbolSet {
        let headings = self.layout.columns.iter().chain(&self.equation_labels).map(Label::symbols);
        SymbolSet::union_of(&Vec::from_iter(headings.chain([self.diagram.symbols_on_edges()])))
    }

    /// Gives each `else` edge the symbols that no other edge from its state begins with.
    pub fn resolve_else(&mut self, alphabet: &SymbolSet, budget: &Budget) -> Result<(), Limit> {
        if self.else_edges.is_empty() {
            return Ok(());
        }
        let mut named = vec![Vec::new(); self.diagram.states.len()];
        for edge in &self.diagram.edges {
            named[edge.from].push(edge.label.first_symbols());
        }
        let mut rests = FxHashMap::default();
        let mut bytes = 0usize;
        for &index in &self.else_edges {
            let edge = &mut self.diagram.edges[index];
            let rest = rests
                .entry(edge.from)
                .or_insert_with(|| alphabet.difference(&SymbolSet::union_of(&named[edge.from])));
            bytes = bytes.saturating_add(rest.heap_bytes());
            budget.check_size(0, bytes)?;
            budget.tick(alphabet.heap_bytes() + rest.heap_bytes())?;
            edge.label = Label::Symbols(rest.clone());
        }
        Ok(())
    }
}
