//! A construction, and the standard forms in which textbooks carry it out.

use super::state_names::member_name;
use crate::automata::diagrams::assembly::{AssemblyStyle, Formula, Grouping, Joining};
use crate::automata::minimize::leaders;
use crate::automata::nerode::ReachablePairs;
use crate::automata::{
    Budget, DEAD, Dfa, Edge, Label, Limit, NamedAutomaton, NfaBuilder, RegexKind, StateDiagram,
    StateId, Stepper,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Construction {
    /// The result in the usual form, which is the one that `print` shows.
    pub diagram: Arc<StateDiagram>,
    pub recipe: Recipe,
}

/// What a construction does, and to what.
#[derive(Clone, Debug)]
pub enum Recipe {
    /// Only the result matters.
    Plain,
    Subsets(NamedAutomaton),
    Product(Vec<NamedAutomaton>),
    /// It holds the automaton that is minimized, unless that is only a language.
    Minimization(Option<NamedAutomaton>),
    EpsilonRemoval(NamedAutomaton),
    /// It holds each way to read the expression, the usual one first.
    Thompson(Vec<Formula>),
}

/// Where the removal of ε edges takes closures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closing {
    Before,
    /// Before and after the move. Only a start comes to accept through its closure.
    BothWithStartAccepting,
    /// Before and after the move. Each state accepts if its closure does.
    BothWithClosuresAccepting,
    /// After the move, and the closure of the starts gives the starts.
    After,
}

/// What sets one form apart from the others of its construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormVariant {
    Closing(Closing),
    Joining(Joining),
}

#[derive(Clone, Debug)]
pub struct StandardForm {
    /// `None` if the construction has no other form.
    pub method: Option<FormVariant>,
    pub diagram: Arc<StateDiagram>,
    /// For each state, the names that mean it, the usual one first. Only sets and pairs bind.
    pub names: Vec<Vec<String>>,
    /// Members that the name of a block may have or lack, each with its block.
    pub(super) optional: FxHashMap<String, StateId>,
}

impl StandardForm {
    fn named(method: Option<FormVariant>, diagram: Arc<StateDiagram>) -> StandardForm {
        let names = diagram.states.iter().map(|state| vec![state.name.clone()]).collect();
        StandardForm { method, diagram, names, optional: FxHashMap::default() }
    }

    /// A form whose states may have any names.
    fn unnamed(method: Option<FormVariant>, diagram: Arc<StateDiagram>) -> StandardForm {
        let names = vec![Vec::new(); diagram.states.len()];
        StandardForm { method, diagram, names, optional: FxHashMap::default() }
    }
}

/// The DFA whose states are merged to minimize `source`, and how many it had before completion.
pub(super) fn as_complete_dfa(
    source: &NamedAutomaton,
    budget: &Budget,
) -> Result<(NamedAutomaton, usize), Limit> {
    let dfa =
        if source.is_deterministic() { source.clone() } else { source.determinized(budget)? };
    Ok((dfa.completed(), dfa.state_count()))
}

/// A block is named by the set of the states that it merges, or by any one of them. The set may also
/// have states that no word reaches, and the dead state that completes `source`.
fn with_block_names(
    source: &NamedAutomaton,
    minimal: &Arc<StateDiagram>,
    budget: &Budget,
) -> Result<StandardForm, Limit> {
    let (complete, written_states) = as_complete_dfa(source, budget)?;
    let (dfa, names) = complete.explicit_dfa(budget)?;
    let merged = Arc::new(Dfa::from_deterministic(&minimal.to_nfa(budget)?, budget)?);
    let leaders = leaders(&dfa, &|state| u32::from(dfa.accepts_in(state)), budget)?;
    let mut blocks = vec![Vec::new(); merged.len()];
    let mut is_required = vec![false; dfa.len()];
    let mut block_of_leader = FxHashMap::default();
    for (state, block) in ReachablePairs::new(&dfa, &merged, budget)?.iter() {
        if state != DEAD && block != DEAD {
            block_of_leader.insert(leaders[state], block);
            if state.index() < written_states {
                is_required[state] = true;
                blocks[block].push(state);
            }
        }
    }
    let mut form = StandardForm::unnamed(None, minimal.clone());
    for (block, members) in StateId::enumerate(&blocks) {
        form.names[block].push(names.spell_set(members, budget)?);
        for &member in members {
            form.names[block].push(names.spell(member, budget)?);
        }
    }
    for state in dfa.states().filter(|&state| !is_required[state]) {
        if let Some(&block) = block_of_leader.get(&leaders[state]) {
            form.optional.insert(member_name(&names.spell(state, budget)?), block);
        }
    }
    Ok(form)
}

/// `source` without its ε edges, and with all its states.
fn closed(
    source: &NamedAutomaton,
    closing: Closing,
    budget: &Budget,
) -> Result<StandardForm, Limit> {
    let (nfa, names) = source.explicit_nfa(budget)?;
    let mut stepper = Stepper::new(&nfa);
    let mut result = NfaBuilder::with_states(nfa.len());
    let closes_first = closing != Closing::After;
    result.starts = if closes_first { nfa.starts.clone() } else { stepper.start(&nfa, budget)? };
    for state in nfa.states() {
        let mut movers = vec![state];
        if closes_first {
            budget.tick(stepper.close(&nfa, &mut movers))?;
        }
        let inherits =
            closing != Closing::BothWithStartAccepting || nfa.starts.binary_search(&state).is_ok();
        result.accepting[state] =
            nfa.accepts_in(state) || inherits && movers.iter().any(|&mover| nfa.accepts_in(mover));
        stepper.successors(&nfa, &movers, budget, |class, targets| {
            targets.iter().for_each(|&target| result.add_move(state, class, target));
        })?;
        result.check(budget)?;
    }
    let result = NamedAutomaton::new(result.build(nfa.classes.clone()).into(), names);
    Ok(StandardForm::named(Some(FormVariant::Closing(closing)), result.to_diagram(budget)?))
}

/// The styles that can give different automata for `formula`.
fn styles(formula: &Formula) -> Vec<AssemblyStyle> {
    let nodes = formula.regex.nodes();
    let has = |test: fn(&RegexKind) -> bool| nodes.iter().any(|node| test(node.kind()));
    let has_long_union = has(|kind| matches!(kind, RegexKind::Union(parts) if parts.len() > 2));
    let has_epsilon = has(|kind| match kind {
        RegexKind::Word(word) => word.is_empty(),
        RegexKind::Repeat { min, max, .. } => max.is_some_and(|max| max > *min || max == 0),
        _ => false,
    });
    let has_shortcut = formula.has_automata()
        && has(|kind| {
            matches!(
                kind,
                RegexKind::Repeat { min: 1, max: None, .. }
                    | RegexKind::Repeat { min: 0, max: Some(1), .. }
            )
        });
    let mut joinings = [Joining::Edges, Joining::Merging, Joining::Sipser];
    if formula.has_automata() {
        joinings.rotate_right(1);
    }
    let groupings = [Grouping::Left, Grouping::Right, Grouping::Flat];
    let mut styles = Vec::new();
    for joining in joinings {
        let choices = |matters: bool| {
            [false, true].into_iter().take(1 + usize::from(matters && joining == Joining::Sipser))
        };
        for &grouping in &groupings[..if has_long_union { 3 } else { 1 }] {
            for epsilon_is_one_state in choices(has_epsilon) {
                styles.extend(choices(has_shortcut).map(|takes_shortcuts| AssemblyStyle {
                    joining,
                    grouping,
                    epsilon_is_one_state,
                    takes_shortcuts,
                }));
            }
        }
    }
    styles
}

/// The star of an automaton whose start accepts has an ε edge from that state to itself, which does
/// nothing, so people leave it out.
fn without_idle_loops(diagram: &StateDiagram) -> Option<StateDiagram> {
    let is_idle = |edge: &Edge| edge.from == edge.to && edge.label == Label::Epsilon;
    diagram.edges.iter().any(is_idle).then(|| {
        let mut diagram = diagram.clone();
        diagram.edges.retain(|edge| !is_idle(edge));
        diagram
    })
}

impl Construction {
    fn usual_form(&self, budget: &Budget) -> Result<StandardForm, Limit> {
        let diagram = self.diagram.clone();
        Ok(match &self.recipe {
            Recipe::Plain
            | Recipe::Subsets(_)
            | Recipe::Product(_)
            | Recipe::Minimization(None) => StandardForm::named(None, diagram),
            Recipe::Minimization(Some(source)) => with_block_names(source, &diagram, budget)?,
            Recipe::EpsilonRemoval(_) => {
                StandardForm::named(Some(FormVariant::Closing(Closing::Before)), diagram)
            }
            Recipe::Thompson(formulas) => {
                let joining =
                    if formulas[0].has_automata() { Joining::Sipser } else { Joining::Edges };
                StandardForm::unnamed(Some(FormVariant::Joining(joining)), diagram)
            }
        })
    }

    /// Makes the forms one by one, the usual one first, until `visit` gives a result.
    pub(super) fn find_form<T>(
        &self,
        budget: &Budget,
        mut visit: impl FnMut(StandardForm) -> Result<Option<T>, Limit>,
    ) -> Result<Option<T>, Limit> {
        if let Some(found) = visit(self.usual_form(budget)?)? {
            return Ok(Some(found));
        }
        match &self.recipe {
            Recipe::Plain | Recipe::Subsets(_) | Recipe::Product(_) | Recipe::Minimization(_) => {}
            Recipe::EpsilonRemoval(source) => {
                for closing in [
                    Closing::BothWithClosuresAccepting,
                    Closing::BothWithStartAccepting,
                    Closing::After,
                ] {
                    if let Some(found) = visit(closed(source, closing, budget)?)? {
                        return Ok(Some(found));
                    }
                }
            }
            Recipe::Thompson(formulas) => {
                for formula in formulas {
                    for style in styles(formula) {
                        let whole = formula.assemble(style, budget)?;
                        let tidied = without_idle_loops(&whole);
                        for diagram in [whole].into_iter().chain(tidied).map(Arc::new) {
                            let method = Some(FormVariant::Joining(style.joining));
                            if let Some(found) = visit(StandardForm::unnamed(method, diagram))? {
                                return Ok(Some(found));
                            }
                        }
                    }
                }
            }
        }
        Ok(None)
    }
}
