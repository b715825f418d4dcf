//! States: their names, which may be sets or pairs, and the lists of them in lines and cells.

use super::builder::BlockBuilder;
use crate::automata::{DiagramKind, State, StateId, set_name, sorted_set};
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::ir::{CellMark, StateList};
use crate::lower::lowerer::Lowerer;
use crate::lower::unit::ReferenceKind;
use crate::source::Span;
use crate::spelling;
use crate::spelling::table::StateMarks;
use crate::syntax::ast::{Directive, Item, NotedState};

/// The name of the state that `item` would be, spelt as the constructions spell theirs.
pub fn state_name(item: &Item) -> Option<String> {
    let names = |members: &[Item]| members.iter().map(state_name).collect::<Option<Vec<_>>>();
    match item {
        Item::Atom(atom) => Some(atom.text.clone()),
        Item::Tuple(members, _) => Some(format!("({})", names(members)?.join(","))),
        Item::Noted(noted) => state_name(&noted.state),
        Item::Set(members, _) => Some(set_name(sorted_set(names(members)?))),
        _ => None,
    }
}

impl Lowerer<'_> {
    pub(super) fn misplaced(&mut self, span: Span, message: &str, help: &str) {
        self.report(
            Diagnostic::error(Code::MisplacedLine, message)
                .at(span, "cannot stand here")
                .help(help),
        );
    }

    /// The state that `item` is, whether or not it is a set.
    pub(super) fn state(&mut self, block: &mut BlockBuilder, item: &Item) -> Option<StateId> {
        let span = item.bare().span();
        let Some(name) = state_name(item) else {
            let help = "a state is a name, a numeral, a quoted string, a set like `{0, 2}` or a \
                        pair like `(p, r)`";
            self.misplaced(span, "this is not a state", help);
            return None;
        };
        let state = match block.mentions.get_full_mut(&name) {
            Some((index, _, mentions)) => {
                *mentions += 1;
                StateId::new(index)
            }
            None => self.new_state(block, name, span),
        };
        self.refer(ReferenceKind::State, span, block.layout.states[state]);
        if let Item::Noted(noted) = item {
            if let Some(output) = &noted.output {
                self.moore_output(block, state, output, noted.span);
            } else {
                let NotedState { marks, span: whole, .. } = **noted;
                let only_in_cells = StateMarks::default();
                block.layout.cell_marks.push(CellMark {
                    state,
                    marks,
                    only_in_cells,
                    span: whole,
                    name: span,
                });
            }
        }
        Some(state)
    }

    pub(super) fn mark(
        &mut self,
        block: &mut BlockBuilder,
        state: StateId,
        marks: StateMarks,
        span: Span,
    ) {
        if marks.is_start {
            block.add_start(state, span);
        }
        if marks.is_accepting {
            self.accept(block, state, span);
        }
    }

    /// A mark in a cell usually repeats that of the state's row. Where it does not, it still counts.
    pub(super) fn apply_cell_marks(&mut self, block: &mut BlockBuilder) {
        for index in 0..block.layout.cell_marks.len() {
            let CellMark { state, marks, span, .. } = block.layout.cell_marks[index];
            let new = StateMarks {
                is_start: marks.is_start && !block.start_marks.contains_key(&state),
                is_accepting: marks.is_accepting && !block.diagram.states[state].accepting,
            };
            if !new.is_empty() && block.sources.contains(&state) {
                let message = format!(
                    "{} has a mark in a cell that its row lacks",
                    backticked(block.diagram.name(state))
                );
                self.report(
                    Diagnostic::warning(Code::DoubtfulReading, message)
                        .at(span, "this mark counts")
                        .help("put it on the row too, or remove it"),
                );
            }
            block.layout.cell_marks[index].only_in_cells = new;
            self.mark(block, state, new, span);
        }
    }

    fn new_state(&mut self, block: &mut BlockBuilder, name: String, span: Span) -> StateId {
        if let Some(declaration) = block.declaration {
            let names = block
                .mentions
                .keys()
                .map(String::as_str)
                .filter(|_| self.unit.diagnostics.has_room());
            let message = format!("{} is not one of the states", backticked(&name));
            let error = Diagnostic::error(Code::UnknownState, message)
                .at(span, "not listed")
                .at(declaration, "the states are listed here");
            self.report(match closest(&name, names) {
                Some(near) => error.did_you_mean(near, span, &spelling::state(near)),
                None => {
                    let edit = block.declared[&declaration].adding(spelling::state(&name));
                    error.help("add it to the `states` line").edit(edit.span, edit.text)
                }
            });
        }
        block.diagram.states.push(State::named(&name));
        block.layout.states.push(span);
        StateId::new(block.mentions.insert_full(name, 1).0)
    }

    /// The states that `item` lists. A set lists its members, unless it `may_name` a state and
    /// does.
    pub(super) fn listed_states(
        &mut self,
        block: &mut BlockBuilder,
        item: &Item,
        may_name: bool,
    ) -> Vec<(StateId, Span)> {
        let names_state = may_name
            && !block.set_names.is_empty()
            && state_name(item).is_some_and(|name| block.set_names.contains(&name));
        let members = match item {
            Item::Blank(_) => &[],
            Item::Set(members, _) if !names_state => &members[..],
            Item::Noted(noted) if matches!(noted.state, Item::Set(..)) && !names_state => {
                self.misplaced(
                    noted.span,
                    "this set lists states, so it has no mark or output",
                    "write those beside its members",
                );
                &[]
            }
            _ => std::slice::from_ref(item),
        };
        members
            .iter()
            .filter_map(|member| Some((self.state(block, member)?, member.span())))
            .collect()
    }

    /// The states that a line lists. In `F = ∅` the set is empty, even if a state has that name.
    pub(super) fn state_list(&mut self, block: &mut BlockBuilder, line: &Directive) -> StateList {
        let mut members = Vec::new();
        for item in &line.items {
            let is_empty =
                line.has_equals && matches!(item, Item::Set(members, _) if members.is_empty());
            members.extend(self.listed_states(block, item, !is_empty));
        }
        let spans = line.items.iter().map(Item::span);
        let span = spans.reduce(Span::to).unwrap_or(line.word.span.after());
        let has_braces = matches!(line.items[..], [Item::Set(..)])
            && members.iter().all(|&(_, place)| place != span);
        StateList { members, span, has_braces }
    }

    pub(super) fn accept(&mut self, block: &mut BlockBuilder, state: StateId, span: Span) {
        if block.diagram.kind != DiagramKind::Acceptor {
            let help = "a `moore` or `mealy` only writes output; to accept words, write a `dfa`";
            self.misplaced(span, "a machine has no accepting states", help);
        }
        block.diagram.states[state].accepting = true;
    }
}
