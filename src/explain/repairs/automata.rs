//! Repairs of automata. The core finds the fewest edits; of those with the same effect, this picks
//! the likelier mistake, and adds a state where that is what is missing.

use super::hint::{Hint, HintSearch};
use super::patch::patch;
use super::too_few_states::must_be_complete;
use crate::automata::nerode::acceptance_flips;
use crate::automata::repair::{Edit, Repair, RepairScope, repair};
use crate::automata::{Budget, Dfa, Edge, Label, Limit, State, StateDiagram, StateId, Term};
use crate::diagnostic::{Help, HelpLine, backticked, brief, counted};
use crate::ir::Constant;
use crate::spelling::block::fa_block;
use crate::spelling::{self, printable};
use std::path::Path;
use std::sync::Arc;

/// A larger table was made by a program, and is not worth drawing to look for a mistake.
const MAX_TABLE_SIZE: usize = 20_000;

/// Each state is tried as the model for a new one.
const MAX_STATES_TO_GROW: usize = 16;

/// A repaired automaton may have this many more useless states than useful ones. With more, it may
/// be a stock of guesses, one of which an edit switches on.
const SPARE_STATES: usize = 2;

struct Proposal {
    /// One for each edit.
    changes: Vec<String>,
    /// The old states and edges keep their places, and new ones follow.
    after: StateDiagram,
}

fn in_words(edit: &Edit, diagram: &StateDiagram) -> String {
    let state = |state| backticked(diagram.name(state));
    match *edit {
        Edit::Flip(flipped) if diagram.states[flipped].accepting => {
            format!("make {} not accepting", state(flipped))
        }
        Edit::Flip(flipped) => format!("make {} accepting", state(flipped)),
        Edit::Start { old, new } => match (old.map(state), new.map(state)) {
            (Some(old), Some(new)) => format!("start in {new}, not in {old}"),
            (None, Some(new)) => format!("start in {new} too"),
            (None, None) => unreachable!("an edit changes something"),
            (Some(old), None) => format!("do not start in {old}"),
        },
        Edit::Edge { from, ref label, old, new } => {
            let label = backticked(&spelling::label(label, Some(&diagram.alphabet)));
            let edge = format!("edge from {} on {label}", state(from));
            match (old.map(state), new.map(state)) {
                (Some(old), Some(new)) => format!("send the {edge} to {new}, not to {old}"),
                (None, Some(new)) => format!("add an {edge} to {new}"),
                (None, None) => unreachable!("an edit changes something"),
                (Some(old), None) => format!("remove the {edge} to {old}"),
            }
        }
    }
}

fn proposal(base: &StateDiagram, edits: &[Edit]) -> Proposal {
    Proposal {
        changes: edits.iter().map(|edit| in_words(edit, base)).collect(),
        after: base.edited(edits),
    }
}

/// One edit that only moves the marks of acceptance: all swapped, or one on another state.
fn swapped_marks(
    diagram: &StateDiagram,
    wanted: &Term,
    budget: &Budget,
) -> Result<Option<Proposal>, Limit> {
    let nfa = diagram.to_nfa(budget)?;
    let dfa = Arc::new(Dfa::from_deterministic(&nfa, budget)?);
    let Some(flips) = acceptance_flips(&dfa, &wanted.to_minimal_dfa(budget)?, budget)? else {
        return Ok(None);
    };
    let (marked, unmarked): (Vec<_>, Vec<_>) =
        flips.iter().partition(|&&state| diagram.states[state].accepting);
    let name = |state| backticked(diagram.name(state));
    let change = match (&marked[..], &unmarked[..]) {
        _ if flips.len() > 1
            && flips.len() == nfa.reachable().iter().filter(|&&is_reached| is_reached).count() =>
        {
            "swap the accepting states with the others".to_owned()
        }
        (&[old], &[new]) => format!("make {} accepting, in place of {}", name(new), name(old)),
        _ => return Ok(None),
    };
    let edits: Vec<_> = flips.into_iter().map(Edit::Flip).collect();
    Ok(Some(Proposal { changes: vec![change], after: diagram.edited(&edits) }))
}

/// The repair with each removed edge sent to a dead state instead, which is added if there is none.
fn with_dead_state(
    diagram: &StateDiagram,
    found: &Repair,
    budget: &Budget,
) -> Result<Proposal, Limit> {
    let is_removal = |edit: &Edit| matches!(edit, Edit::Edge { new: None, .. });
    if !found.edits.iter().any(is_removal) {
        return Ok(proposal(diagram, &found.edits));
    }
    let live = found.diagram.to_nfa(budget)?.live();
    let mut base = diagram.clone();
    let mut added = Vec::new();
    let dead = diagram.state_ids().find(|&state| !live[state]).unwrap_or_else(|| {
        let dead = base.add_state(State::named("dead"));
        base.edges.push(Edge::new(dead, dead, Label::Symbols(diagram.alphabet.clone())));
        added.push(format!(
            "add a dead state {}, which rejects and which every symbol leads back to",
            backticked(base.name(dead))
        ));
        dead
    });
    let redirect = |edit: &Edit| match edit.clone() {
        Edit::Edge { from, label, old, new } => {
            Edit::Edge { from, label, old, new: new.or(Some(dead)) }
        }
        other => other,
    };
    let rest = proposal(&base, &Vec::from_iter(found.edits.iter().map(redirect)));
    Ok(Proposal { changes: [added, rest.changes].concat(), ..rest })
}

/// `q3` after `q2`, or `3` after `2`.
fn next_name(diagram: &StateDiagram) -> String {
    let numbered = diagram.states.iter().filter_map(|state| {
        let stem = state.name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((state.name[stem.len()..].parse::<u32>().ok()?, stem))
    });
    numbered
        .max()
        .map_or("new".to_owned(), |(number, stem)| format!("{stem}{}", u64::from(number) + 1))
}

/// A repair that adds one state, found as edits to a copy of an old one.
fn with_new_state(
    diagram: &StateDiagram,
    wanted: &Term,
    scope: RepairScope,
    budget: &Budget,
) -> Result<Option<Repair>, Limit> {
    let scope = RepairScope { may_branch: false, steps: scope.steps / 4, ..scope };
    let added = StateId::new(diagram.states.len());
    let old_edits =
        |found: &Repair| found.edits.iter().filter(|edit| !concerns(edit, added)).count();
    let mut best: Option<Repair> = None;
    for model in diagram.state_ids() {
        let mut base = diagram.clone();
        base.add_state(State {
            accepting: diagram.states[model].accepting,
            ..State::named(next_name(diagram))
        });
        let copies = diagram.edges.iter().filter(|edge| edge.from == model);
        base.edges.extend(copies.map(|edge| Edge { from: added, ..edge.clone() }));
        if let Some(found) = repair(&base, wanted, scope, budget)?
            && best.as_ref().is_none_or(|best| old_edits(&found) < old_edits(best))
        {
            best = Some(found);
        }
    }
    Ok(best)
}

fn concerns(edit: &Edit, state: StateId) -> bool {
    matches!(*edit, Edit::Flip(edited) | Edit::Edge { from: edited, .. } if edited == state)
}

fn grown_proposal(diagram: &StateDiagram, found: Repair) -> Proposal {
    let added = StateId::new(diagram.states.len());
    let after = found.diagram;
    let from_added = StateDiagram {
        edges: after.edges.iter().filter(|edge| edge.from == added).cloned().collect(),
        ..after.clone()
    };
    let route = |edge: Edge| {
        format!(
            "to {} on {}",
            backticked(after.name(edge.to)),
            backticked(&spelling::label(&edge.label, None))
        )
    };
    let routes: Vec<_> = from_added.merged_edges().into_iter().map(route).collect();
    let kind = if after.states[added].accepting { "an accepting state" } else { "a state" };
    let goes = if routes.is_empty() {
        String::new()
    } else {
        format!(" that goes {}", routes.join(" and "))
    };
    let mut base = diagram.clone();
    base.states.push(after.states[added].clone());
    let others =
        found.edits.iter().filter(|edit| !concerns(edit, added)).map(|edit| in_words(edit, &base));
    let changes = [format!("add {kind} {}{goes}", backticked(after.name(added)))]
        .into_iter()
        .chain(others)
        .collect();
    Proposal { changes, after }
}

fn is_padded(repaired: &StateDiagram, budget: &Budget) -> Result<bool, Limit> {
    let flags = repaired.to_nfa(budget)?.useful();
    let useful = flags.iter().filter(|&&is_useful| is_useful).count();
    Ok(flags.len() - useful > useful + SPARE_STATES)
}

impl HintSearch<'_> {
    fn best_proposal(
        &self,
        constant: &Constant,
        diagram: &StateDiagram,
        fewest: Option<&Repair>,
        wanted: &Term,
        budget: &Budget,
    ) -> Result<Option<Proposal>, Limit> {
        let is_dfa = constant.value.as_automaton().is_some_and(|named| named.is_deterministic());
        let moves_start =
            |found: &Repair| found.edits.iter().any(|edit| matches!(edit, Edit::Start { .. }));
        if is_dfa
            && self.wants_advice
            && fewest.is_none_or(|found| found.edits.len() > 1 || moves_start(found))
            && let Some(swap) = budget
                .attempt(self.scope.steps, || swapped_marks(diagram, wanted, budget))?
                .flatten()
        {
            return Ok(Some(swap));
        }
        Ok(match fewest {
            Some(found) if must_be_complete(constant) => {
                Some(with_dead_state(diagram, found, budget)?)
            }
            Some(found) => Some(proposal(diagram, &found.edits)),
            None if is_dfa && self.wants_advice && diagram.states.len() <= MAX_STATES_TO_GROW => {
                let search = || with_new_state(diagram, wanted, self.scope, budget);
                let is_whole = |found: &Repair| {
                    !must_be_complete(constant)
                        || !found
                            .edits
                            .iter()
                            .any(|edit| matches!(edit, Edit::Edge { new: None, .. }))
                };
                budget
                    .attempt(self.scope.steps, search)?
                    .flatten()
                    .filter(is_whole)
                    .map(|found| grown_proposal(diagram, found))
            }
            None => None,
        })
    }

    pub(super) fn automaton_hint(
        &self,
        constant: &Constant,
        has_declared_alphabet: bool,
        wanted: &Term,
        budget: &Budget,
    ) -> Result<Option<Hint>, Limit> {
        let Some(automaton) =
            constant.value.as_automaton().filter(|named| named.automaton.size() <= MAX_TABLE_SIZE)
        else {
            return Ok(None);
        };
        let diagram = automaton.to_diagram(budget)?;
        let may_branch =
            self.scope.may_branch && constant.layout.as_ref().is_none_or(|layout| layout.is_nfa);
        let fewest = repair(&diagram, wanted, RepairScope { may_branch, ..self.scope }, budget)?;
        let Some(Proposal { changes, after }) =
            self.best_proposal(constant, &diagram, fewest.as_ref(), wanted, budget)?
        else {
            return Ok(None);
        };
        let stem = Path::new(&constant.name).file_stem().unwrap_or_default().to_string_lossy();
        let mut hint = Hint {
            edits: changes.len(),
            credited_edits: match fewest {
                Some(found) if !is_padded(&found.diagram, budget)? => Some(found.edits.len()),
                _ => None,
            },
            help: Help {
                text: format!(
                    "{} would fix {}: {}",
                    counted(changes.len(), "edit"),
                    backticked(&constant.name),
                    changes.join("; ")
                ),
                ..Help::default()
            },
            labels: Vec::new(),
            source: fa_block(&stem, &after),
        };
        // A wider alphabet changes what `any` and `else` mean, so then the lines are left to the
        // reader.
        if has_declared_alphabet && after.alphabet != diagram.alphabet {
            hint.help.text += &format!(
                "; its alphabet must become {}",
                brief(&spelling::alphabet(&after.alphabet))
            );
        } else if let Some(layout) = &constant.layout {
            let shown = |line: &str| printable(&line.replace('\t', "  "));
            for change in patch(layout, &diagram, &after, self.sources) {
                if let Some(old) = change.old {
                    hint.help.lines.push(HelpLine::Removed(shown(self.sources.text(old))));
                    hint.labels.push((old, "the mistake may be here".to_owned()));
                }
                hint.help.lines.extend(change.new.iter().map(|line| HelpLine::Added(shown(line))));
                hint.help.fix.push(change.as_edit(layout, self.sources));
            }
        }
        Ok(Some(hint))
    }
}
