//! Automaton and machine blocks, as graphs with the place of each part.

use super::Lowerer;
use super::edges::Heading;
use crate::automata::{DiagramKind, Edge, Label, State, StateDiagram, StateId, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::ir::{NodeId, Written, WrittenLine, WrittenPart};
use crate::source::Span;
use crate::syntax::ast::{Atom, Block, BlockKind, Item, Line, LineKind};
use indexmap::IndexMap;

/// A block as far as it has been read.
#[derive(Default)]
pub struct Draft {
    pub graph: StateDiagram,
    pub written: Written,
    /// How often each state is mentioned.
    pub mentions: IndexMap<String, usize>,
    /// The `states` line, after which no state is new.
    pub declaration: Option<Span>,
    /// The place where each start state is marked.
    pub start_marks: IndexMap<StateId, Span>,
    pub else_edges: Vec<usize>,
    pub header: Option<Span>,
    pub outputs: IndexMap<StateId, Span>,
}

impl Draft {
    pub(super) fn add_edge(&mut self, edge: Edge, span: Span) {
        self.graph.edges.push(edge);
        self.written.edges.push(span);
    }

    pub(super) fn add_start(&mut self, state: StateId, span: Span) {
        if self.start_marks.insert(state, span).is_none() {
            self.graph.starts.push(state);
        }
    }

    /// Gives each `else` edge the symbols that no other edge from its state begins with.
    fn resolve_else(&mut self, alphabet: &SymbolSet) {
        let mut named = vec![Vec::new(); self.graph.states.len()];
        for edge in &self.graph.edges {
            named[edge.from].push(edge.label.first_symbols());
        }
        for &index in &self.else_edges {
            let edge = &mut self.graph.edges[index];
            edge.label =
                Label::Symbols(alphabet.difference(&SymbolSet::union_of(&named[edge.from])));
        }
    }
}

/// The members of `{p, q}`, or else the one item.
fn unbraced(item: &Item) -> &[Item] {
    match item {
        Item::Set(members, _) => members,
        other => std::slice::from_ref(other),
    }
}

impl Lowerer<'_> {
    pub(super) fn block(&mut self, block: &Block, span: Span) -> NodeId {
        let (outer, errors) = (self.scope.setting.alphabet.clone(), self.unit.diagnostics.errors);
        let mut draft = Draft::default();
        draft.graph.kind = match block.kind {
            BlockKind::Moore => DiagramKind::Moore,
            BlockKind::Mealy => DiagramKind::Mealy,
            _ => DiagramKind::Acceptor,
        };
        draft.written.is_nfa = block.kind == BlockKind::Nfa;
        // Lines come in any order, so those that others depend on are read first.
        let lines = || block.lines.iter().flatten();
        lines().for_each(|line| self.declare(&mut draft, line));
        lines().for_each(|line| self.head(&mut draft, line));
        lines().for_each(|line| self.line(&mut draft, line));
        let alphabet = self.alphabet_here(|| {
            let headings = draft.written.columns.iter().map(Label::symbols);
            SymbolSet::union_of(
                &headings.chain([draft.graph.symbols_on_edges()]).collect::<Vec<_>>(),
            )
        });
        draft.resolve_else(&alphabet.symbols);
        draft.graph.alphabet = (*alphabet.symbols).clone();
        self.scope.setting.alphabet = outer;
        let is_whole =
            self.unit.diagnostics.errors == errors && block.lines.iter().all(Option::is_some);
        if is_whole { self.checked_block(block, draft, alphabet, span) } else { NodeId::UNKNOWN }
    }

    pub(super) fn misplaced(&mut self, span: Span, message: &str, help: &str) {
        self.report(
            Diagnostic::error(Code::MisplacedLine, message)
                .at(span, "cannot stand here")
                .help(help),
        );
    }

    fn declare(&mut self, draft: &mut Draft, line: &Line) {
        let LineKind::Directive { word, items } = &line.kind else { return };
        match (&*word.text, &items[..]) {
            ("alphabet", [symbols]) => {
                self.scope.setting.alphabet =
                    self.alphabet(symbols).or(self.scope.setting.alphabet.take())
            }
            ("alphabet", _) => {
                self.misplaced(line.span, "an alphabet goes in braces", "write `alphabet {a, b}`")
            }
            ("states", _) => {
                draft.declaration = None;
                self.states(draft, items);
                draft.declaration = Some(line.span);
            }
            _ => {}
        }
    }

    /// Reads a table's header, and numbers the states in the order in which their edges are given.
    fn head(&mut self, draft: &mut Draft, line: &Line) {
        match &line.kind {
            LineKind::Row { state, .. } | LineKind::Edge { from: state, .. } => {
                // The mention is counted when the line itself is read.
                let state = self.state(draft, state);
                draft.mentions[state.index()] -=
                    usize::from(matches!(line.kind, LineKind::Edge { .. }));
            }
            LineKind::Header(_) if draft.header.is_some() => self.misplaced(
                line.span,
                "a block has only one table header",
                "put all columns in the first header",
            ),
            LineKind::Header(cells) => {
                draft.header = Some(line.span);
                let headings: Vec<_> = cells.iter().map(|cell| self.heading(cell)).collect();
                let labels: Vec<_> = headings
                    .iter()
                    .map(|heading| match heading {
                        Some(Heading::Label(label)) => label.clone(),
                        _ => Label::Symbols(SymbolSet::default()),
                    })
                    .collect();
                let named =
                    SymbolSet::union_of(&labels.iter().map(Label::symbols).collect::<Vec<_>>());
                let rest = self
                    .scope
                    .setting
                    .alphabet
                    .as_ref()
                    .map(|all| all.difference(&named))
                    .unwrap_or_default();
                let column = |(heading, label)| {
                    if matches!(heading, Some(Heading::Else)) {
                        Label::Symbols(rest.clone())
                    } else {
                        label
                    }
                };
                draft.written.columns = headings.into_iter().zip(labels).map(column).collect();
            }
            _ => {}
        }
    }

    fn line(&mut self, draft: &mut Draft, line: &Line) {
        let first_edge = draft.graph.edges.len();
        let part = match &line.kind {
            LineKind::Header(_) => None,
            LineKind::Directive { word, items } => self.directive(draft, word, items),
            LineKind::Output { state, output } => {
                self.moore_output(draft, state, output, line.span).and(None)
            }
            LineKind::Edge { from, to, labels, output } => {
                let is_else = self.edge(draft, [from, to], labels, output.as_ref(), line.span);
                Some(WrittenPart::Edges {
                    edges: first_edge..draft.graph.edges.len(),
                    target: to.span,
                    is_else,
                })
            }
            LineKind::Row { marks, state, cells } => {
                let state = self.row(draft, marks, state, cells, line.span);
                Some(WrittenPart::Row { state, edges: first_edge..draft.graph.edges.len() })
            }
        };
        draft.written.lines.extend(part.map(|part| WrittenLine { span: line.span, part }));
    }

    pub(super) fn state(&mut self, draft: &mut Draft, atom: &Atom) -> StateId {
        if let Some((state, _, mentions)) = draft.mentions.get_full_mut(&atom.text) {
            *mentions += 1;
            return StateId::new(state);
        }
        if let Some(declaration) = draft.declaration {
            let names = draft
                .mentions
                .keys()
                .map(|name| &**name)
                .filter(|_| self.unit.diagnostics.has_room());
            let help = closest(&atom.text, names)
                .map_or("add it to the `states` line".to_owned(), |near| {
                    format!("did you mean {}?", backticked(near))
                });
            self.report(
                Diagnostic::error(
                    Code::UnknownState,
                    format!("{} is not one of the states", backticked(&atom.text)),
                )
                .at(atom.span, "not listed")
                .at(declaration, "the states are listed here")
                .help(help),
            );
        }
        draft.graph.states.push(State::named(&atom.text));
        draft.written.states.push(atom.span);
        StateId::new(draft.mentions.insert_full(atom.text.clone(), 1).0)
    }

    pub(super) fn states(&mut self, draft: &mut Draft, items: &[Item]) -> Vec<(StateId, Span)> {
        let mut states = Vec::new();
        for item in items.iter().flat_map(unbraced) {
            match item {
                Item::Atom(atom) => states.push((self.state(draft, atom), atom.span)),
                _ => self.misplaced(
                    item.span(),
                    "this is not a state",
                    "list each state: a name, a numeral or a quoted string",
                ),
            }
        }
        states
    }

    fn directive(&mut self, draft: &mut Draft, word: &Atom, items: &[Item]) -> Option<WrittenPart> {
        let help = match &*word.text.to_lowercase() {
            "alphabet" | "states" if word.text.chars().all(char::is_lowercase) => return None,
            _ if word.text == "start" || word.text == "accept" => {
                let states = self.states(draft, items);
                let ids = states.iter().map(|state| state.0).collect();
                if word.text == "start" {
                    states.into_iter().for_each(|(state, span)| draft.add_start(state, span));
                    return Some(WrittenPart::Start(ids));
                }
                states.into_iter().for_each(|(state, span)| self.accept(draft, state, span));
                return Some(WrittenPart::Accept(ids));
            }
            "final" | "finals" | "accepting" | "accepts" | "end" => {
                "write `accept` for the accepting states".to_owned()
            }
            "initial" | "init" | "initials" | "begin" => {
                "write `start` for the start state".to_owned()
            }
            _ => match closest(&word.text, ["start", "accept", "states", "alphabet"]) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "a line is `start p`, `accept p, q`, `states p, q` or an edge like `p -> \
                         q : a`"
                    .to_owned(),
            },
        };
        let message = format!("{} does not begin a line of an automaton", backticked(&word.text));
        self.report(
            Diagnostic::error(Code::UnknownLine, message).at(word.span, "not known").help(help),
        );
        None
    }

    pub(super) fn accept(&mut self, draft: &mut Draft, state: StateId, span: Span) {
        if draft.graph.kind != DiagramKind::Acceptor {
            self.misplaced(
                span,
                "a machine has no accepting states",
                "a `moore` or `mealy` only writes output; to accept words, write a `dfa`",
            );
        }
        draft.graph.states[state].accepting = true;
    }
}
