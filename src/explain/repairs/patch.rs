//! Patches: the lines of a block that must change for it to describe an edited diagram.

use crate::automata::{DiagramKind, Edge, Emit, Label, StateDiagram, StateId, SymbolSet};
use crate::explain::tables::cell;
use crate::ir::{BlockLayout, LayoutLine, LinePart};
use crate::source::{Sources, Span, TextEdit};
use crate::spelling;
use std::ops::Range;

/// Lines to put in place of an old one, or to add at the end of the block.
pub struct LineChange {
    pub old: Option<Span>,
    pub new: Vec<String>,
}

/// The white space before `span`, if nothing else precedes it on its line.
pub fn indent_of(span: Span, sources: &Sources) -> Option<&str> {
    Some(sources.get(span.source).line_before(span.start)).filter(|before| before.trim().is_empty())
}

fn is_positions(line: &&LayoutLine) -> bool {
    matches!(line.part, LinePart::Positions)
}

impl LineChange {
    pub fn as_edit(&self, layout: &BlockLayout, sources: &Sources) -> TextEdit {
        let source = sources.get(layout.span.source);
        let line_end = source.line_end();
        let Some(old) = self.old else {
            let brace = Span { start: layout.span.end - 1, ..layout.span };
            let Some(outer) = indent_of(brace, sources) else {
                let front = sources.text(Span { end: brace.start, ..layout.span }).trim_end();
                return TextEdit::new(
                    layout.span.part(&(front.len()..front.len())),
                    format!("; {}", self.new.join("; ")),
                );
            };
            let edge_lines =
                layout.lines.iter().filter(|line| !matches!(line.part, LinePart::Row { .. }));
            let indent =
                edge_lines.rev().find_map(|line| indent_of(line.span, sources)).unwrap_or("  ");
            let lines: String =
                self.new.iter().map(|line| format!("{indent}{line}{line_end}")).collect();
            // Positions stay last.
            let at = match layout.lines.iter().rev().take_while(is_positions).last() {
                Some(first) if let Some(indent) = indent_of(first.span, sources) => {
                    first.span.start - indent.len() as u32
                }
                _ => brace.start - outer.len() as u32,
            };
            return TextEdit::new(Span { start: at, end: at, ..brace }, lines);
        };
        let Some(indent) = indent_of(old, sources) else {
            return TextEdit::new(old, self.new.join("; "));
        };
        if self.new.is_empty() && source.text[old.end as usize..].starts_with(line_end) {
            let whole = Span {
                start: old.start - indent.len() as u32,
                end: old.end + line_end.len() as u32,
                ..old
            };
            return TextEdit::new(whole, "");
        }
        TextEdit::new(old, self.new.join(&format!("{line_end}{indent}")))
    }
}

#[derive(Clone, Copy)]
enum StateMark {
    Start,
    Accept,
}

impl StateMark {
    fn is_on(self, diagram: &StateDiagram, state: StateId) -> bool {
        match self {
            StateMark::Start => diagram.starts.contains(&state),
            StateMark::Accept => {
                diagram.states.get(state.index()).is_some_and(|state| state.accepting)
            }
        }
    }
}

struct Patcher<'a> {
    layout: &'a BlockLayout,
    before: &'a StateDiagram,
    after: &'a StateDiagram,
    sources: &'a Sources,
    /// New edges, starts and accepting states that no line holds yet.
    unplaced_edges: Vec<Edge>,
    unplaced_starts: Vec<StateId>,
    unplaced_accepts: Vec<StateId>,
}

fn reads_something(edge: &&Edge) -> bool {
    !matches!(&edge.label, Label::Symbols(set) if set.is_empty())
}

/// `after` is `before` with the same states and edges in the same places, some edges with other
/// labels or outputs, and then new ones.
pub fn patch(
    layout: &BlockLayout,
    before: &StateDiagram,
    after: &StateDiagram,
    sources: &Sources,
) -> Vec<LineChange> {
    let gained = |mark: StateMark| {
        after
            .state_ids()
            .filter(|&state| mark.is_on(after, state) && !mark.is_on(before, state))
            .collect()
    };
    let mut patcher = Patcher {
        layout,
        before,
        after,
        sources,
        unplaced_edges: after.edges[before.edges.len()..]
            .iter()
            .filter(reads_something)
            .cloned()
            .collect(),
        unplaced_starts: gained(StateMark::Start),
        unplaced_accepts: gained(StateMark::Accept),
    };
    let replace =
        |line: &LayoutLine| Some(LineChange { old: Some(line.span), new: patcher.line(line)? });
    let mut changes: Vec<_> = layout.lines.iter().filter_map(replace).collect();
    let mut new = Vec::new();
    new.extend(patcher.directive(StateMark::Start, &patcher.unplaced_starts));
    new.extend(patcher.directive(StateMark::Accept, &patcher.unplaced_accepts));
    new.extend(patcher.unplaced_edges.iter().map(|edge| patcher.edge(edge)));
    if !new.is_empty() {
        changes.push(LineChange { old: None, new });
    }
    changes
}

impl Patcher<'_> {
    /// A set stays bare if that is how the block names the state.
    fn state(&self, state: StateId) -> String {
        let written = self.layout.states.get(state.index()).map(|&span| self.sources.text(span));
        let is_bare = written.is_some_and(|text| !text.starts_with(['"', '“']));
        let name = self.after.name(state);
        if is_bare {
            spelling::textbook_state(name, !self.layout.is_nfa)
        } else {
            spelling::state(name)
        }
    }

    fn edge(&self, edge: &Edge) -> String {
        format!("{} -> {} : {}", self.state(edge.from), self.state(edge.to), self.label(edge))
    }

    fn label(&self, edge: &Edge) -> String {
        spelling::label(&edge.label, None) + &self.output(&edge.output)
    }

    /// What follows a label or the target in a cell.
    fn output(&self, output: &[Emit]) -> String {
        match self.after.kind {
            DiagramKind::Mealy => format!(" / {}", spelling::output(output)),
            _ => String::new(),
        }
    }

    fn directive(&self, mark: StateMark, states: &[StateId]) -> Option<String> {
        let keyword = match mark {
            StateMark::Start => "start",
            StateMark::Accept => "accept",
        };
        let names: Vec<_> = states.iter().map(|&state| self.state(state)).collect();
        (!names.is_empty()).then(|| format!("{keyword} {}", names.join(", ")))
    }

    fn unplaced(&mut self, mark: StateMark) -> &mut Vec<StateId> {
        match mark {
            StateMark::Start => &mut self.unplaced_starts,
            StateMark::Accept => &mut self.unplaced_accepts,
        }
    }

    /// What replaces the line, unless it can stay.
    fn line(&mut self, line: &LayoutLine) -> Option<Vec<String>> {
        match &line.part {
            LinePart::Declaration => {
                let added = self.after.state_ids().nth(self.before.states.len())?;
                Some(vec![format!("{}, {}", self.sources.text(line.span), self.state(added))])
            }
            LinePart::Positions => None,
            LinePart::Start(states) => self.marks(StateMark::Start, states),
            LinePart::Accept(states) => self.marks(StateMark::Accept, states),
            LinePart::Edges { edges, target, is_else } => {
                self.edges(line.span, edges.clone(), *target, *is_else)
            }
            LinePart::Row { state, edges, head, cells } => {
                let mut edits = Vec::from_iter(self.row_head(*state, *head));
                let rest = self.row_cells(*state, edges.clone(), cells, &mut edits);
                let row = self.sources.edited(line.span, edits);
                let is_changed = row != self.sources.text(line.span) || !rest.is_empty();
                is_changed.then(|| {
                    [row].into_iter().chain(rest.iter().map(|edge| self.edge(edge))).collect()
                })
            }
        }
    }

    fn marks(&mut self, mark: StateMark, listed: &[StateId]) -> Option<Vec<String>> {
        let mut states: Vec<_> =
            listed.iter().copied().filter(|&state| mark.is_on(self.after, state)).collect();
        states.append(self.unplaced(mark));
        (states != listed).then(|| self.directive(mark, &states).into_iter().collect())
    }

    /// Whether `else` would now mean other symbols than the edge at `index` should have.
    fn else_has_moved(&self, index: usize) -> bool {
        let else_edge = &self.after.edges[index];
        let others = self
            .after
            .edges
            .iter()
            .enumerate()
            .filter(|&(other, edge)| other != index && edge.from == else_edge.from);
        let named: Vec<_> = others.map(|(_, edge)| edge.label.first_symbols()).collect();
        self.before.alphabet.difference(&SymbolSet::union_of(&named)) != else_edge.label.symbols()
    }

    fn edges(
        &mut self,
        line: Span,
        edges: Range<usize>,
        target: Span,
        is_else: bool,
    ) -> Option<Vec<String>> {
        let old = &self.before.edges[edges.clone()];
        let kept = &self.after.edges[edges.clone()];
        let must_spell_out = is_else && self.else_has_moved(edges.end - 1);
        let else_still_fits = is_else
            && matches!(kept, [only] if reads_something(&only) && only.output == old[0].output);
        if !must_spell_out && (old == kept || else_still_fits) {
            return None;
        }
        let takes_over = |edge: &Edge| {
            let [only] = old else { return false };
            only.from == edge.from && only.label == edge.label && only.output == edge.output
        };
        if !kept.iter().any(|edge| reads_something(&edge))
            && !is_else
            && let Some(index) = self.unplaced_edges.iter().position(takes_over)
        {
            let to = self.unplaced_edges.remove(index).to;
            return Some(vec![self.sources.edited(line, [TextEdit::new(target, self.state(to))])]);
        }
        // The line stays aligned as it was.
        let ends = self.sources.text(Span { end: target.end, ..line });
        let after_ends = self.sources.text(Span { start: target.end, ..line });
        let gap = &after_ends[..after_ends.find(':').unwrap_or(0)];
        let respelt = |edge| format!("{ends}{gap}: {}", self.label(edge));
        Some(kept.iter().filter(reads_something).map(respelt).collect())
    }

    fn row_head(&mut self, state: StateId, head: Span) -> Option<TextEdit> {
        let mut is_changed = false;
        let mut text = String::new();
        for (mark, sign) in [(StateMark::Start, "-> "), (StateMark::Accept, "* ")] {
            let is_gained =
                self.unplaced(mark).extract_if(.., |unplaced| *unplaced == state).count() > 0;
            is_changed |=
                is_gained || mark.is_on(self.before, state) && !mark.is_on(self.after, state);
            text += if mark.is_on(self.after, state) { sign } else { "" };
        }
        is_changed.then(|| TextEdit::new(head, text + &self.state(state)))
    }

    /// Adds an edit for each cell that changes, and gives the edges that no column can hold.
    fn row_cells(
        &mut self,
        state: StateId,
        edges: Range<usize>,
        cells: &[Span],
        edits: &mut Vec<TextEdit>,
    ) -> Vec<Edge> {
        let mut outgoing: Vec<_> =
            self.unplaced_edges.extract_if(.., |edge| edge.from == state).collect();
        if outgoing.is_empty()
            && self.before.edges[edges.clone()] == self.after.edges[edges.clone()]
        {
            return outgoing;
        }
        outgoing.splice(..0, self.after.edges[edges.clone()].iter().cloned());
        let mut merged = StateDiagram { edges: outgoing, ..StateDiagram::default() }.merged_edges();
        for (column, &span) in self.layout.columns.iter().zip(cells) {
            let mut targets = Vec::new();
            for edge in merged.iter_mut().filter(|edge| edge.label.covers(column)) {
                let rest = if let Label::Symbols(set) = &edge.label {
                    set.difference(&column.symbols())
                } else {
                    SymbolSet::default()
                };
                edge.label = Label::Symbols(rest);
                targets.push((edge.to, self.output(&edge.output)));
            }
            let mut old: Vec<_> = self.before.edges[edges.clone()]
                .iter()
                .filter(|edge| edge.label == *column)
                .map(|edge| (edge.to, self.output(&edge.output)))
                .collect();
            old.sort_unstable();
            targets.sort_unstable();
            if old != targets {
                let spelt = targets.into_iter().map(|(to, output)| self.state(to) + &output);
                edits.push(TextEdit::new(span, cell(spelt.collect())));
            }
        }
        merged.retain(|edge| reads_something(&edge));
        merged
    }
}
