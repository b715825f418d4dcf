//! Repairs of automata. Credit comes from one fixed search. A hint may come from wider ones, and
//! must leave a block that draws no new warning.

use super::hint::{Hint, HintSearch, Repairs};
use super::patch::patch;
use super::proposals::{
    Proposal, keeps_states, proposal, swapped_marks, with_dead_state, with_new_state,
};
use super::too_few_states::must_be_complete;
use crate::automata::repair::{
    Edit, EditRules, Repair, RepairScope, branching_edits, has_language, repair, table_edits,
};
use crate::automata::{Budget, Dfa, Label, Limit, StateDiagram, SymbolSet, Term};
use crate::diagnostic::state_names;
use crate::ir::Constant;
use crate::spelling::block::fa_block;
use std::sync::Arc;

/// A larger table was made by a program, and is not worth drawing to look for a mistake.
const MAX_TABLE_SIZE: usize = 20_000;

/// Each state is tried as the model for a new one.
const MAX_STATES_TO_GROW: usize = 16;

/// A repaired automaton may have this many more useless states than useful ones. With more, it may
/// be a stock of guesses, one of which an edit switches on.
const SPARE_STATES: usize = 2;

const MAX_TABLE_EDITS: usize = 3;
const MAX_BRANCHING_EDITS: usize = 2;

/// The steps for each of the wider searches.
const HINT_STEPS: u64 = 12_000_000;

fn is_padded(repaired: &StateDiagram, budget: &Budget) -> Result<bool, Limit> {
    let flags = repaired.to_nfa(budget)?.useful();
    let useful = flags.iter().filter(|&&is_useful| is_useful).count();
    Ok(flags.len() - useful > useful + SPARE_STATES)
}

/// The searches for the hint of one automaton.
struct AutomatonSearch<'a> {
    diagram: &'a StateDiagram,
    wanted: &'a Term,
    /// The minimal DFA of `wanted`, if the automaton is deterministic and that is within reach.
    minimal: Option<Arc<Dfa>>,
    may_branch: bool,
    must_be_complete: bool,
    budget: &'a Budget,
}

impl AutomatonSearch<'_> {
    fn of_table(&self, max_edits: usize, is_strict: bool) -> Result<Option<Vec<Edit>>, Limit> {
        let Some(minimal) = &self.minimal else { return Ok(None) };
        let kept = Vec::from_iter(self.diagram.reachable().into_iter().map(|is| is && is_strict));
        self.budget.search(HINT_STEPS, || {
            table_edits(self.diagram, minimal, max_edits, &kept, self.budget)
        })
    }

    fn branching(&self, max_edits: usize, is_strict: bool) -> Result<Option<Vec<Edit>>, Limit> {
        if !self.may_branch {
            return Ok(None);
        }
        let allows_repair =
            &|_: &[Edit], after: &_| !is_strict || keeps_states(self.diagram, after);
        let rules = EditRules { allows_repair, ..EditRules::NONE };
        let max_edits = max_edits.min(MAX_BRANCHING_EDITS);
        self.budget.search(HINT_STEPS, || {
            branching_edits(self.diagram, self.wanted, max_edits, rules, self.budget)
        })
    }

    /// `edits` in words. If they cut a state off, as many edits that do not are preferred.
    fn worded(&self, edits: Option<Vec<Edit>>) -> Result<Option<Proposal>, Limit> {
        let Some(mut edits) = edits else { return Ok(None) };
        if !keeps_states(self.diagram, &self.diagram.edited(&edits)) {
            edits = match self.of_table(edits.len(), true)? {
                Some(better) => better,
                None => self.branching(edits.len(), true)?.unwrap_or(edits),
            };
        }
        Ok(Some(match self.must_be_complete {
            true => with_dead_state(self.diagram, &edits, self.budget)?,
            false => proposal(self.diagram, &edits),
        }))
    }

    fn grown(&self, max_edits: usize) -> Result<Option<Proposal>, Limit> {
        let is_small = self.diagram.states.len() <= MAX_STATES_TO_GROW;
        let Some(minimal) = self.minimal.as_ref().filter(|_| is_small) else { return Ok(None) };
        self.budget.search(HINT_STEPS, || {
            with_new_state(self.diagram, minimal, self.must_be_complete, max_edits, self.budget)
        })
    }

    /// Whether no edits can do without a new state. Only then is the longest search worth its steps.
    fn lacks_state(&self) -> bool {
        self.minimal.as_ref().is_some_and(|minimal| {
            let has_dead = self.must_be_complete && !minimal.is_complete();
            minimal.len() + usize::from(has_dead) > self.diagram.states.len()
        })
    }

    /// The likeliest mistake. `fewest` is what the search for credit has found.
    fn best(&self, fewest: Option<Repair>) -> Result<Option<Proposal>, Limit> {
        let is_plain =
            |found: &Repair| matches!(found.edits[..], [Edit::Flip(_) | Edit::Edge { .. }]);
        if !fewest.as_ref().is_some_and(is_plain)
            && let Some(minimal) = &self.minimal
            && let Some(swap) = self
                .budget
                .search(HINT_STEPS, || swapped_marks(self.diagram, minimal, self.budget))?
        {
            return Ok(Some(swap));
        }
        let branching = || self.worded(self.branching(MAX_BRANCHING_EDITS, false)?);
        // A complete DFA from a file was probably meant to stay one.
        let searches: [&dyn Fn() -> _; 6] = [
            &|| self.worded(fewest.as_ref().map(|found| found.edits.clone())),
            &|| if self.must_be_complete { Ok(None) } else { branching() },
            &|| self.grown(MAX_TABLE_EDITS - 1),
            &|| self.worded(self.of_table(MAX_TABLE_EDITS, true)?),
            &|| if self.lacks_state() { self.grown(MAX_TABLE_EDITS) } else { Ok(None) },
            &|| if self.must_be_complete { branching() } else { Ok(None) },
        ];
        searches.into_iter().find_map(|search| search().transpose()).transpose()
    }
}

/// Whether `after` would earn a warning that `before` does not, for having no accepting state or for
/// missing edges.
fn draws_warning(
    [before, after]: [&StateDiagram; 2],
    must_be_complete: bool,
    budget: &Budget,
) -> Result<bool, Limit> {
    let has_holes = |diagram: &StateDiagram| {
        let nfa = diagram.to_nfa(budget)?;
        Ok(nfa.states().any(|state| nfa.moves.row(state).len() < nfa.classes.len()))
    };
    Ok(after.accepting_states().is_empty()
        || must_be_complete && has_holes(after)? && !has_holes(before)?)
}

impl HintSearch<'_> {
    /// The hint, if the decision engine confirms the automaton as it will be shown.
    fn confirmed(
        &self,
        constant: &Constant,
        has_declared_alphabet: bool,
        search: &AutomatonSearch,
        Proposal { changes, mut after }: Proposal,
    ) -> Result<Option<Hint>, Limit> {
        let AutomatonSearch { diagram, wanted, budget, .. } = *search;
        let mut kept = after.reachable();
        if keeps_states(diagram, &after) {
            kept.fill(true);
        }
        let lost = Vec::from_iter(after.state_ids().filter(|&state| !kept[state]));
        lost.iter().for_each(|&state| after.states[state].accepting = false);
        for edge in after.edges.iter_mut().filter(|edge| !kept[edge.from]) {
            edge.label = Label::Symbols(SymbolSet::default());
        }
        let result = after.restricted(&kept);
        if draws_warning([diagram, &result], search.must_be_complete, budget)?
            || !has_language(&result, wanted, budget)?
        {
            return Ok(None);
        }

        let mut hint =
            Hint::in_words(&constant.name, &changes, fa_block(&constant.stem(), &result));
        if !lost.is_empty() {
            let names = state_names(&after, &lost, 4);
            hint.help.text += &format!("; then remove {names}, which no word reaches");
        }
        // A wider alphabet changes what `any` and `else` mean, so then the lines are left to the
        // reader.
        if has_declared_alphabet && after.alphabet != diagram.alphabet {
            hint.add_alphabet(&after.alphabet);
        } else if let Some(layout) = &constant.layout {
            let lines = patch(layout, [diagram, &after], &lost, self.sources);
            hint.add_lines(&lines, layout, self.sources);
        }
        Ok(Some(hint))
    }

    pub(super) fn automaton_repairs(
        &self,
        constant: &Constant,
        has_declared_alphabet: bool,
    ) -> Result<Repairs, Limit> {
        let HintSearch { wanted, budget, .. } = *self;
        let Some(automaton) =
            constant.value.as_automaton().filter(|named| named.automaton.size() <= MAX_TABLE_SIZE)
        else {
            return Ok(Repairs::default());
        };
        let diagram = automaton.to_diagram(budget)?;
        let may_branch =
            self.scope.may_branch && constant.layout.as_ref().is_none_or(|layout| layout.is_nfa);
        let fewest = repair(&diagram, wanted, RepairScope { may_branch, ..self.scope }, budget)?;
        let credited_edits = match &fewest {
            Some(found) if !is_padded(&found.diagram, budget)? => Some(found.edits.len()),
            _ => None,
        };
        let advise = || {
            let has_words = diagram.edges.iter().any(|edge| matches!(edge.label, Label::Word(_)));
            let is_dfa = automaton.is_deterministic() && !has_words;
            let minimal = || is_dfa.then(|| wanted.to_minimal_dfa(budget)).transpose();
            let search = AutomatonSearch {
                diagram: &diagram,
                wanted,
                minimal: budget.search(HINT_STEPS, minimal)?,
                may_branch: may_branch || !is_dfa,
                must_be_complete: must_be_complete(constant),
                budget,
            };
            let Some(found) = search.best(fewest)? else { return Ok(None) };
            let confirm = || self.confirmed(constant, has_declared_alphabet, &search, found);
            budget.search(self.scope.steps, confirm)
        };
        let hint = if self.wants_advice { budget.search(u64::MAX, advise)? } else { None };
        Ok(Repairs { credited_edits, hint })
    }
}
