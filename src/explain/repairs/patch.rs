//! Patches: the lines of a block that must change for it to describe an edited diagram.

use crate::automata::{DiagramKind, Edge, Emit, Label, Output, StateDiagram, StateId, SymbolSet};
use crate::explain::tables::cell;
use crate::ir::{BlockLayout, CellMark, LayoutCell, LayoutLine, LinePart, StateList};
use crate::source::{Sources, Span, TextEdit};
use crate::spelling;
use crate::spelling::table::{StateMarks, unmarked};
use indexmap::IndexMap;
use std::ops::Range;

/// An edge with more symbols is written with an arrow, and not as an equation for each.
const MAX_EQUATIONS: usize = 8;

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
        // An equation that goes takes its comma with it.
        let rest = &source.text[old.end as usize..];
        let after_comma =
            rest.trim_start_matches(' ').strip_prefix(',').filter(|_| self.new.is_empty());
        let comma = after_comma.map_or(0, |after| rest.len() - after.trim_start_matches(' ').len());
        let old = Span { end: old.end + comma as u32, ..old };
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
    fn is_among(self, marks: StateMarks) -> bool {
        match self {
            StateMark::Start => marks.is_start,
            StateMark::Accept => marks.is_accepting,
        }
    }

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
    removed: &'a [StateId],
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
/// No line mentions the `removed` states any more. In `after` they have no marks and no edges that
/// read anything.
pub fn patch(
    layout: &BlockLayout,
    [before, after]: [&StateDiagram; 2],
    removed: &[StateId],
    sources: &Sources,
) -> Vec<LineChange> {
    let gained = |mark: StateMark| {
        // A cell may change, so a mark that only cells give is written again.
        let is_in_cells = |state| {
            layout
                .cell_marks
                .iter()
                .any(|cell| cell.state == state && mark.is_among(cell.only_in_cells))
        };
        let is_new = |state| !mark.is_on(before, state) || is_in_cells(state);
        after.state_ids().filter(|&state| mark.is_on(after, state) && is_new(state)).collect()
    };
    let mut patcher = Patcher {
        layout,
        before,
        after,
        removed,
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
    new.extend(patcher.lost_outputs(&changes));
    new.extend(patcher.unplaced_edges.iter().flat_map(|edge| patcher.new_lines(edge)));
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

    /// The lines for a new edge: equations, if the block has those and they can say it.
    fn new_lines(&self, edge: &Edge) -> Vec<String> {
        let function = self.layout.lines.iter().find_map(|line| match line.part {
            LinePart::Transition { function, .. } => Some(self.sources.text(function)),
            _ => None,
        });
        let labels = match &edge.label {
            Label::Epsilon => vec!["ε".to_owned()],
            Label::Symbols(set) if set.len() <= MAX_EQUATIONS => {
                set.iter().map(|symbol| spelling::symbol(&symbol)).collect()
            }
            Label::Symbols(_) | Label::Word(_) => Vec::new(),
        };
        let [from, to] = [edge.from, edge.to].map(|end| self.state(end));
        // After `=`, a set may list its members.
        let Some(function) = function.filter(|_| !labels.is_empty() && !to.starts_with(['{', '∅']))
        else {
            return vec![self.edge(edge)];
        };
        let to =
            if self.layout.is_nfa { format!("{{{to}}}") } else { to + &self.output(&edge.output) };
        labels.iter().map(|label| format!("{function}({from}, {label}) = {to}")).collect()
    }

    fn label(&self, edge: &Edge) -> String {
        spelling::label(&edge.label, None) + &self.output(&edge.output)
    }

    /// What follows a label or the target in a cell.
    fn output(&self, output: &[Emit]) -> String {
        match self.after.kind {
            DiagramKind::Mealy => format!(" / {}", spelling::output(output)),
            DiagramKind::Acceptor | DiagramKind::Moore => String::new(),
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

    /// A line for each Moore state whose output only the changed lines gave, as in `p/0 -> q/1 : a`.
    fn lost_outputs(&self, changes: &[LineChange]) -> Vec<String> {
        let is_row = |span| {
            self.layout
                .lines
                .iter()
                .any(|line| line.span == span && matches!(line.part, LinePart::Row { .. }))
        };
        let changed = Vec::from_iter(
            changes.iter().filter_map(|change| change.old).filter(|&line| !is_row(line)),
        );
        let mut is_lost = IndexMap::new();
        for &(state, place) in &self.layout.outputs {
            *is_lost.entry(state).or_insert(true) &=
                changed.iter().any(|line| line.contains(place));
        }
        let line = |state: StateId| {
            format!(
                "{} / {}",
                self.state(state),
                spelling::block::moore_output(&self.after.states[state])
            )
        };
        is_lost.into_iter().filter(|&(_, is_lost)| is_lost).map(|(state, _)| line(state)).collect()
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
            LinePart::Row { state, .. } | LinePart::Transition { state, .. }
                if self.removed.contains(state) =>
            {
                Some(Vec::new())
            }
            LinePart::Declaration(list) => self.declaration(line.span, list),
            LinePart::Positions => self.positions(line.span),
            LinePart::Start(list) => self.marks(StateMark::Start, line.span, list),
            LinePart::Accept(list) => self.marks(StateMark::Accept, line.span, list),
            LinePart::Transition { state, label, edges, targets, .. } => {
                let mut pending = self.take_edges(*state, edges.clone())?;
                let changed = self.changed_targets(label, edges.clone(), &mut pending);
                // A later line may be the place for what is left.
                self.unplaced_edges
                    .extend(pending.into_iter().filter(|edge| reads_something(&edge)));
                Some(self.equations(line.span, *targets, &changed?))
            }
            LinePart::Edges { edges, target, is_else } => {
                self.edges(line.span, edges.clone(), *target, *is_else)
            }
            LinePart::Row { state, edges, head, cells, ticks } => {
                let mut edits = self.row_marks(*state, *head, ticks);
                let rest = self.row_cells(*state, edges.clone(), cells, &mut edits);
                edits.extend(self.stale_cell_marks(line.span, &edits));
                let row = self.sources.edited(line.span, edits);
                let is_changed = row != self.sources.text(line.span) || !rest.is_empty();
                is_changed.then(|| {
                    [row].into_iter().chain(rest.iter().map(|edge| self.edge(edge))).collect()
                })
            }
        }
    }

    fn declaration(&self, line: Span, list: &StateList) -> Option<Vec<String>> {
        let added = self.after.state_ids().nth(self.before.states.len());
        let edit = if self.removed.is_empty() {
            Some(list.adding(self.state(added?)))
        } else {
            let kept = list.members.iter().filter(|(state, _)| !self.removed.contains(state));
            let names = kept.map(|&(_, span)| self.sources.text(span).to_owned());
            list.replacing(&Vec::from_iter(names.chain(added.map(|state| self.state(state)))))
        };
        Some(Vec::from_iter(edit.map(|edit| self.sources.edited(line, [edit]))))
    }

    /// If a removed state has a position, the first line of positions takes all the others.
    fn positions(&self, line: Span) -> Option<Vec<String>> {
        self.removed.iter().find_map(|&state| self.after.states[state].position)?;
        let is_first = self.layout.lines.iter().find(is_positions)?.span == line;
        let kept = self.after.state_ids().filter(|state| is_first && !self.removed.contains(state));
        let spelt = |state| {
            Some(spelling::block::position(&self.state(state), self.after.states[state].position?))
        };
        let positions = Vec::from_iter(kept.filter_map(spelt));
        Some(Vec::from_iter((!positions.is_empty()).then(|| positions.join(", "))))
    }

    fn marks(&mut self, mark: StateMark, line: Span, list: &StateList) -> Option<Vec<String>> {
        let gained = std::mem::take(self.unplaced(mark));
        let kept = list.members.iter().filter(|&&(state, _)| mark.is_on(self.after, state));
        let mut names = Vec::from_iter(kept.map(|&(_, span)| self.sources.text(span).to_owned()));
        let is_changed = names.len() < list.members.len() || !gained.is_empty();
        names.extend(gained.into_iter().map(|state| self.state(state)));
        let edited = list.replacing(&names).map(|edit| self.sources.edited(line, [edit]));
        is_changed.then(|| Vec::from_iter(edited))
    }

    /// A line of δ with `targets` at `place`. Only in an `nfa` can one line have several.
    fn equations(&self, line: Span, place: Span, targets: &[(StateId, Output)]) -> Vec<String> {
        let spelt = |(to, output): &(StateId, Output)| self.state(*to) + &self.output(output);
        let mut sides = Vec::from_iter(targets.iter().map(spelt));
        if self.layout.is_nfa && !sides.is_empty() {
            sides = vec![format!("{{{}}}", sides.join(", "))];
        }
        sides
            .into_iter()
            .map(|side| self.sources.edited(line, [TextEdit::new(place, side)]))
            .collect()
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

    /// Edits of the marks before a row's state, and of its cells in columns of marks.
    fn row_marks(
        &mut self,
        state: StateId,
        head: Span,
        ticks: &[(StateMarks, Span)],
    ) -> Vec<TextEdit> {
        let mut edits = Vec::new();
        let mut is_head_changed = false;
        let mut signs = String::new();
        for (mark, sign) in [(StateMark::Start, "-> "), (StateMark::Accept, "* ")] {
            let is_on = mark.is_on(self.after, state);
            let is_gained = self.unplaced(mark).extract_if(.., |other| *other == state).count() > 0;
            let is_lost = mark.is_on(self.before, state) && !is_on;
            let ticks = Vec::from_iter(ticks.iter().filter(|(marks, _)| mark.is_among(*marks)));
            if is_gained || is_lost {
                let tick = if is_on { "yes" } else { "no" };
                edits.extend(ticks.iter().map(|(_, cell)| TextEdit::new(*cell, tick)));
            }
            is_head_changed |= is_lost || is_gained && ticks.is_empty();
            signs +=
                if is_on && (ticks.is_empty() || self.has_sign(head, mark)) { sign } else { "" };
        }
        edits.extend(is_head_changed.then(|| TextEdit::new(head, signs + &self.state(state))));
        edits
    }

    fn has_sign(&self, head: Span, mark: StateMark) -> bool {
        mark.is_among(unmarked(self.sources.text(head)).1)
    }

    /// Edits that take off the marks which states have lost, in the cells that `edits` leave alone.
    fn stale_cell_marks(&self, line: Span, edits: &[TextEdit]) -> Vec<TextEdit> {
        let is_stale = |cell: &&CellMark| {
            let is_lost =
                |mark: StateMark| mark.is_among(cell.marks) && !mark.is_on(self.after, cell.state);
            line.contains(cell.span)
                && (is_lost(StateMark::Start) || is_lost(StateMark::Accept))
                && !edits.iter().any(|edit| edit.span.contains(cell.span))
        };
        let stale = self.layout.cell_marks.iter().filter(is_stale);
        stale.map(|cell| TextEdit::new(cell.span, self.sources.text(cell.name))).collect()
    }

    /// Takes from `pending` the symbols that belong under `column`, and gives the targets and
    /// outputs for them, unless they are those of the old `edges`.
    fn changed_targets(
        &self,
        column: &Label,
        edges: Range<usize>,
        pending: &mut [Edge],
    ) -> Option<Vec<(StateId, Output)>> {
        let mut targets = Vec::new();
        for edge in pending.iter_mut().filter(|edge| edge.label.covers(column)) {
            let rest = match &edge.label {
                Label::Symbols(set) => set.difference(&column.symbols()),
                Label::Epsilon | Label::Word(_) => SymbolSet::default(),
            };
            edge.label = Label::Symbols(rest);
            targets.push((edge.to, edge.output.clone()));
        }
        targets.sort_by_key(|(to, _)| *to);
        let old = self.before.edges[edges].iter().filter(|edge| edge.label == *column);
        let mut old = Vec::from_iter(old.map(|edge| (edge.to, edge.output.clone())));
        old.sort_by_key(|(to, _)| *to);
        (old != targets).then_some(targets)
    }

    /// What `edges` have become, and the new edges from `state`. `None` if nothing has changed.
    fn take_edges(&mut self, state: StateId, edges: Range<usize>) -> Option<Vec<Edge>> {
        let mut all = self.after.edges[edges.clone()].to_vec();
        all.extend(self.unplaced_edges.extract_if(.., |edge| edge.from == state));
        (all != self.before.edges[edges])
            .then(|| StateDiagram { edges: all, ..StateDiagram::default() }.merged_edges())
    }

    /// Adds an edit for each cell that changes, and gives the edges that no column can hold.
    fn row_cells(
        &mut self,
        state: StateId,
        edges: Range<usize>,
        cells: &[LayoutCell],
        edits: &mut Vec<TextEdit>,
    ) -> Vec<Edge> {
        let Some(mut pending) = self.take_edges(state, edges.clone()) else { return Vec::new() };
        for (column, place) in self.layout.columns.iter().zip(cells) {
            let Some(targets) = self.changed_targets(column, edges.clone(), &mut pending) else {
                continue;
            };
            let spelt = |(to, output): &(StateId, Output)| match place.output {
                Some(_) => self.state(*to),
                None => self.state(*to) + &self.output(output),
            };
            edits.push(TextEdit::new(place.span, cell(targets.iter().map(spelt).collect())));
            let outputs = targets.iter().map(|(_, output)| spelling::output(output)).collect();
            edits.extend(place.output.map(|span| TextEdit::new(span, cell(outputs))));
        }
        pending.retain(|edge| reads_something(&edge));
        pending
    }
}
