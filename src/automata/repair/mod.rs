//! The fewest edits that make a drawn automaton, a grammar or a machine right.

mod branching;
mod deterministic;
mod edit;
mod grammars;
mod machines;
mod nondeterministic;
#[cfg(test)]
mod tests;

pub use branching::{EditRules, branching_edits};
pub use edit::Edit;
pub use grammars::{RuleEdit, repair_grammar};
pub use machines::{MachineEdit, MachineSearch};

use crate::automata::decide::any_difference;
use crate::automata::{Budget, Dfa, Label, Limit, StateDiagram, Term};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Repair {
    pub edits: Vec<Edit>,
    /// The old edges keep their places, though some may now read nothing. New ones follow.
    pub diagram: StateDiagram,
}

/// What the edits may do, and how long they are looked for.
#[derive(Clone, Copy, Debug)]
pub struct RepairScope {
    /// Whether a deterministic automaton may be given a choice or an ε edge.
    pub may_branch: bool,
    /// This bounds the edits of an automaton that stays deterministic. Any other gets one edit.
    pub max_edits: usize,
    pub steps: u64,
}

pub fn has_language(diagram: &StateDiagram, wanted: &Term, budget: &Budget) -> Result<bool, Limit> {
    Ok(any_difference(&diagram.to_nfa(budget)?.into(), wanted, budget)?.is_none())
}

fn fewest_edits(
    diagram: &StateDiagram,
    wanted: &Term,
    scope: RepairScope,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Limit> {
    let has_word_edges = diagram.edges.iter().any(|edge| matches!(edge.label, Label::Word(_)));
    let nfa = diagram.to_nfa(budget)?;
    if has_word_edges || !nfa.is_deterministic() {
        return nondeterministic::single_edit(diagram, wanted, budget);
    }
    // A language whose DFA is out of reach is no small DFA's, but may well be a small NFA's.
    let minimal: Option<Arc<Dfa>> =
        budget.attempt(scope.steps / 2, || wanted.to_minimal_dfa(budget))?;
    let mut search = minimal
        .map(|minimal| deterministic::PairingSearch::new(diagram, &nfa, &minimal, budget))
        .transpose()?;
    for count in 1..=scope.max_edits {
        if let Some(edits) =
            search.as_mut().map(|search| search.with_edits(count, budget)).transpose()?.flatten()
        {
            return Ok(Some(edits));
        } else if count == 1 && scope.may_branch {
            let branching = budget.attempt(scope.steps / 4, || {
                nondeterministic::single_edit(diagram, wanted, budget)
            })?;
            if let Some(edits) = branching.flatten() {
                return Ok(Some(edits));
            }
        }
    }
    Ok(None)
}

/// A repair of `diagram`, which does not accept `wanted`, if there is one within `scope`. The
/// decision engine has confirmed the result. Credit depends on what this finds within its steps, so
/// wider searches belong in [`table_edits`] and [`branching_edits`].
pub fn repair(
    diagram: &StateDiagram,
    wanted: &Term,
    scope: RepairScope,
    budget: &Budget,
) -> Result<Option<Repair>, Limit> {
    let Some(edits) =
        budget.attempt(scope.steps, || fewest_edits(diagram, wanted, scope, budget))?.flatten()
    else {
        return Ok(None);
    };
    let diagram = diagram.edited(&edits);
    let confirmed = budget.attempt(scope.steps, || has_language(&diagram, wanted, budget))?;
    Ok((confirmed == Some(true)).then_some(Repair { edits, diagram }))
}

/// At most `max_edits` edits that give the deterministic `diagram` the language of `minimal`, keep
/// it deterministic, and leave each state that `kept` marks within reach.
pub fn table_edits(
    diagram: &StateDiagram,
    minimal: &Arc<Dfa>,
    max_edits: usize,
    kept: &[bool],
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Limit> {
    // No edit adds a state.
    if minimal.len() > diagram.states.len() {
        return Ok(None);
    }
    let nfa = diagram.to_nfa(budget)?;
    let mut search = deterministic::PairingSearch::new(diagram, &nfa, minimal, budget)?;
    search.kept = diagram.state_ids().filter(|&state| kept[state]).collect();
    for count in 1..=max_edits {
        if let Some(edits) = search.with_edits(count, budget)? {
            return Ok(Some(edits));
        }
    }
    Ok(None)
}
