//! The lines of a block that must change for it to describe an edited graph.

use crate::automata::{Edge, Label, StateDiagram, StateId, SymbolSet};
use crate::ir::{Written, WrittenLine, WrittenPart};
use crate::source::{Sources, Span};
use crate::spelling;
use std::ops::Range;

/// Lines to put in place of an old one, or to add.
pub struct Change {
    pub old: Option<Span>,
    pub new: Vec<String>,
}

struct Patcher<'a> {
    written: &'a Written,
    before: &'a StateDiagram,
    after: &'a StateDiagram,
    sources: &'a Sources,
    /// New edges that no line holds yet.
    homeless: Vec<Edge>,
    /// Newly starting and newly accepting states that no line marks yet.
    unmarked: [Vec<StateId>; 2],
}

const KEYWORDS: [&str; 2] = ["start", "accept"];

/// Whether the state starts, or for mark 1, accepts.
fn has_mark(graph: &StateDiagram, mark: usize, state: StateId) -> bool {
    if mark == 0 { graph.starts.contains(&state) } else { graph.states[state].accepting }
}

fn reads_something(edge: &&Edge) -> bool {
    !matches!(&edge.label, Label::Symbols(set) if set.is_empty())
}

/// `after` is `before` with the same edges in the same places, some reading less, and then new ones.
pub fn patch(
    written: &Written,
    before: &StateDiagram,
    after: &StateDiagram,
    sources: &Sources,
) -> Vec<Change> {
    let gained = |mark| {
        before
            .state_ids()
            .filter(|&s| has_mark(after, mark, s) && !has_mark(before, mark, s))
            .collect()
    };
    let homeless =
        after.edges[before.edges.len()..].iter().filter(reads_something).cloned().collect();
    let mut patcher =
        Patcher { written, before, after, sources, homeless, unmarked: [0, 1].map(gained) };
    let replace =
        |line: &WrittenLine| Some(Change { old: Some(line.span), new: patcher.line(line)? });
    let mut changes: Vec<_> = written.lines.iter().filter_map(replace).collect();
    let marks = (0..2).filter_map(|mark| patcher.directive(mark, &patcher.unmarked[mark]));
    let new: Vec<_> = marks.chain(patcher.homeless.iter().map(|edge| patcher.edge(edge))).collect();
    changes.extend((!new.is_empty()).then_some(Change { old: None, new }));
    changes
}

impl Patcher<'_> {
    fn state(&self, state: StateId) -> String {
        spelling::state(self.after.name(state))
    }

    fn edge(&self, edge: &Edge) -> String {
        format!(
            "{} -> {} : {}",
            self.state(edge.from),
            self.state(edge.to),
            spelling::label(&edge.label, None)
        )
    }

    fn directive(&self, mark: usize, states: &[StateId]) -> Option<String> {
        let names: Vec<_> = states.iter().map(|&state| self.state(state)).collect();
        (!names.is_empty()).then(|| format!("{} {}", KEYWORDS[mark], names.join(", ")))
    }

    /// What replaces the line, unless it can stay.
    fn line(&mut self, line: &WrittenLine) -> Option<Vec<String>> {
        match &line.part {
            WrittenPart::Start(states) => self.marks(0, states),
            WrittenPart::Accept(states) => self.marks(1, states),
            WrittenPart::Edges { edges, target, is_else } => {
                self.edges(line.span, edges.clone(), *target, *is_else)
            }
            WrittenPart::Row { state, edges } => self.row(*state, edges.clone()),
        }
    }

    fn marks(&mut self, mark: usize, listed: &[StateId]) -> Option<Vec<String>> {
        let mut states: Vec<_> =
            listed.iter().copied().filter(|&s| has_mark(self.after, mark, s)).collect();
        states.append(&mut self.unmarked[mark]);
        (states != listed).then(|| self.directive(mark, &states).into_iter().collect())
    }

    /// Whether `else` would now mean other symbols than the edge at `index` should have.
    fn else_has_moved(&self, index: usize) -> bool {
        let own = &self.after.edges[index];
        let others = self
            .after
            .edges
            .iter()
            .enumerate()
            .filter(|&(other, edge)| other != index && edge.from == own.from);
        let named: Vec<_> = others.map(|(_, edge)| edge.label.first_symbols()).collect();
        self.before.alphabet.difference(&SymbolSet::union_of(&named)) != own.label.symbols()
    }

    fn edges(
        &mut self,
        line: Span,
        edges: Range<usize>,
        target: Span,
        is_else: bool,
    ) -> Option<Vec<String>> {
        let (old, kept) = (&self.before.edges[edges.clone()], &self.after.edges[edges.clone()]);
        let must_spell_out = is_else && self.else_has_moved(edges.end - 1);
        if !must_spell_out
            && (old == kept
                || is_else && edges.len() == 1 && kept.iter().any(|edge| reads_something(&edge)))
        {
            return None;
        }
        let takes_over = |edge: &Edge| matches!(old, [only] if (only.from, &only.label) == (edge.from, &edge.label));
        if let Some(index) =
            self.homeless.iter().position(takes_over).filter(|_| old != kept && !is_else)
        {
            let (front, back) =
                (Span { end: target.start, ..line }, Span { start: target.end, ..line });
            let to = self.homeless.remove(index).to;
            return Some(vec![format!(
                "{}{}{}",
                self.sources.text(front),
                self.state(to),
                self.sources.text(back)
            )]);
        }
        Some(kept.iter().filter(reads_something).map(|edge| self.edge(edge)).collect())
    }

    fn row(&mut self, state: StateId, edges: Range<usize>) -> Option<Vec<String>> {
        let mut own: Vec<_> = self.homeless.extract_if(.., |edge| edge.from == state).collect();
        let lost_mark = (0..2)
            .any(|mark| has_mark(self.before, mark, state) && !has_mark(self.after, mark, state));
        let gained_mark = self
            .unmarked
            .iter_mut()
            .filter_map(|states| states.extract_if(.., |s| *s == state).last())
            .count()
            > 0;
        if own.is_empty()
            && !lost_mark
            && !gained_mark
            && self.before.edges[edges.clone()] == self.after.edges[edges.clone()]
        {
            return None;
        }
        own.extend_from_slice(&self.after.edges[edges]);
        let mut own = StateDiagram { edges: own, ..StateDiagram::default() }.merged_edges();
        let mut cells = Vec::new();
        for column in &self.written.columns {
            let mut targets = Vec::new();
            for edge in &mut own {
                edge.label = Label::Symbols(match (&edge.label, column) {
                    (Label::Symbols(set), Label::Symbols(heading)) if heading.is_subset(set) => {
                        set.difference(heading)
                    }
                    (label, heading) if label == heading => SymbolSet::default(),
                    _ => continue,
                });
                targets.push(self.state(edge.to));
            }
            cells.push(super::tables::cell(targets));
        }
        let marks = ["-> ", "* "]
            .into_iter()
            .enumerate()
            .filter(|&(mark, _)| has_mark(self.after, mark, state));
        let row = format!(
            "{}{} | {}",
            String::from_iter(marks.map(|mark| mark.1)),
            self.state(state),
            cells.join("  ")
        );
        Some(
            [row]
                .into_iter()
                .chain(own.iter().filter(reads_something).map(|edge| self.edge(edge)))
                .collect(),
        )
    }
}
