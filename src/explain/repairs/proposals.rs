//! Proposals: edits of an automaton in words, with the larger changes that are one mistake to a
//! student, such as a missing state.

use crate::automata::nerode::acceptance_flips;
use crate::automata::repair::{Edit, Repair, table_edits};
use crate::automata::{Budget, Dfa, Edge, Label, Limit, State, StateDiagram, StateId};
use crate::diagnostic::backticked;
use crate::spelling;
use std::sync::Arc;

pub struct Proposal {
    /// One for each edit.
    pub changes: Vec<String>,
    /// The old states and edges keep their places, and new ones follow.
    pub after: StateDiagram,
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

pub fn proposal(base: &StateDiagram, edits: &[Edit]) -> Proposal {
    Proposal {
        changes: edits.iter().map(|edit| in_words(edit, base)).collect(),
        after: base.edited(edits),
    }
}

/// One edit that only moves the marks of acceptance: all swapped, or one on another state.
pub fn swapped_marks(
    diagram: &StateDiagram,
    minimal: &Arc<Dfa>,
    budget: &Budget,
) -> Result<Option<Proposal>, Limit> {
    let nfa = diagram.to_nfa(budget)?;
    let dfa = Arc::new(Dfa::from_deterministic(&nfa, budget)?);
    let Some(flips) = acceptance_flips(&dfa, minimal, budget)? else {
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
pub fn with_dead_state(
    diagram: &StateDiagram,
    edits: &[Edit],
    budget: &Budget,
) -> Result<Proposal, Limit> {
    if !edits.iter().any(is_removal) {
        return Ok(proposal(diagram, edits));
    }
    let live = diagram.edited(edits).to_nfa(budget)?.live();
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
    let rest = proposal(&base, &Vec::from_iter(edits.iter().map(redirect)));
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

/// A repair that adds one state and loses none, found as edits to a copy of an old one.
pub fn with_new_state(
    diagram: &StateDiagram,
    minimal: &Arc<Dfa>,
    must_be_complete: bool,
    max_edits: usize,
    budget: &Budget,
) -> Result<Option<Proposal>, Limit> {
    let added = StateId::new(diagram.states.len());
    let kept = [diagram.reachable(), vec![true]].concat();
    let old_edits = |edits: &[Edit]| edits.iter().filter(|edit| !concerns(edit, added)).count();
    let mut best: Option<Repair> = None;
    for model in diagram.state_ids() {
        let mut base = diagram.clone();
        base.add_state(State {
            accepting: diagram.states[model].accepting,
            ..State::named(next_name(diagram))
        });
        let copies = diagram.edges.iter().filter(|edge| edge.from == model);
        base.edges.extend(copies.map(|edge| Edge { from: added, ..edge.clone() }));
        if let Some(edits) = table_edits(&base, minimal, max_edits, &kept, budget)?
            && !(must_be_complete && edits.iter().any(is_removal))
            && best.as_ref().is_none_or(|best| old_edits(&edits) < old_edits(&best.edits))
        {
            best = Some(Repair { diagram: base.edited(&edits), edits });
        }
    }
    Ok(best.map(|found| grown_proposal(diagram, found)))
}

fn is_removal(edit: &Edit) -> bool {
    matches!(edit, Edit::Edge { new: None, .. })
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

/// Whether words still lead to all the states that they led to.
pub fn keeps_states(before: &StateDiagram, after: &StateDiagram) -> bool {
    before.reachable().into_iter().zip(after.reachable()).all(|(was, is)| is || !was)
}
