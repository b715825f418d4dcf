//! Why a wrong table is wrong, in terms of the automata that the construction works on.

use super::forms::{Closing, Construction, FormVariant, Recipe, as_complete_dfa};
use super::state_names::{member_name, pair_members, set_members};
use super::verdict::{TableCheck, WrongCell};
use crate::automata::minimize::leaders;
use crate::automata::nerode::{ReachablePairs, separating_word};
use crate::automata::{
    Budget, DEAD, Dfa, Label, Limit, NamedAutomaton, Names, Nfa, StateDiagram, StateId, Stepper,
    Word,
};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A `row` is a hand-made state. All other states go by their names in the construction's source.
#[derive(Clone, Debug, PartialEq)]
pub enum CellReason {
    /// ε edges lead from a start to a state that the hand-made start lacks.
    StartClosure { start: String, member: String },
    /// How the column's symbol leads to a state that the cell lacks.
    Path {
        /// The state from whose ε-closure `from` is taken, unless it is `from` itself.
        before: Option<String>,
        from: String,
        column: Label,
        to: String,
        /// The state of the ε-closure of `to` that is lacking, unless it is `to` itself.
        after: Option<String>,
    },
    /// The cell has a state that no member of the row leads to.
    Stray(String),
    /// The member of the row's set that accepts, if any does.
    AcceptingMember(Option<String>),
    /// The state of the row's ε-closure that accepts, if any does.
    AcceptingClosure(Option<String>),
    /// Each member of the row's pair, with whether it accepts.
    Components(Vec<(String, bool)>),
    /// The name of `row` has two members, of which only the first accepts `word`.
    MergedStates { row: StateId, members: [String; 2], word: Word },
    /// Two words lead to `row`, and only the first is in the language with `suffix` after it.
    MergedWords { row: StateId, words: [Word; 2], suffix: Word },
}

/// An automaton whose states are looked up by name.
struct SourceAutomaton {
    nfa: Arc<Nfa>,
    names: Arc<Names>,
    states: FxHashMap<String, StateId>,
}

impl SourceAutomaton {
    fn new(automaton: &NamedAutomaton, budget: &Budget) -> Result<SourceAutomaton, Limit> {
        let (nfa, names) = automaton.explicit_nfa(budget)?;
        let entry = |state| Ok((member_name(&names.spell(state, budget)?), state));
        let states = nfa.states().map(entry).collect::<Result<_, Limit>>()?;
        Ok(SourceAutomaton { nfa, names, states })
    }

    fn state(&self, name: &str) -> Option<StateId> {
        self.states.get(&member_name(name)).copied()
    }

    /// `None` unless `name` is a set of its states.
    fn members(&self, name: &str) -> Option<Vec<StateId>> {
        set_members(name)?.iter().map(|member| self.state(member)).collect()
    }

    /// The ε-closure of `states`, those first, with one of them from which each member is reached.
    fn closure(&self, states: impl Iterator<Item = StateId>) -> IndexMap<StateId, StateId> {
        let mut origins = IndexMap::from_iter(states.map(|state| (state, state)));
        let mut done = 0;
        while let Some((&state, &origin)) = origins.get_index(done) {
            for &next in self.nfa.epsilon_from(state) {
                origins.entry(next).or_insert(origin);
            }
            done += 1;
        }
        origins
    }

    fn accepting_name(&self, states: &[StateId]) -> Option<String> {
        states
            .iter()
            .find(|&&state| self.nfa.accepts_in(state))
            .map(|&state| self.names.name(state))
    }

    fn start_closure(&self, is_lacking: impl Fn(StateId) -> bool) -> Option<CellReason> {
        let closure = self.closure(self.nfa.starts.iter().copied());
        let (member, start) =
            closure.into_iter().find(|&(to, from)| to != from && is_lacking(to))?;
        let [start, member] = [start, member].map(|state| self.names.name(state));
        Some(CellReason::StartClosure { start, member })
    }

    /// Each state that `movers` reach on a symbol of `column`, with the edge on the way there.
    fn paths(&self, movers: &[StateId], column: &Label) -> Vec<(StateId, [StateId; 2])> {
        let class =
            column.first_symbols().first().and_then(|first| self.nfa.classes.class_of(&first));
        let Some(class) = class.filter(|_| matches!(column, Label::Symbols(_))) else {
            return Vec::new();
        };
        let mut sources = IndexMap::new();
        for &from in movers {
            for edge in self.nfa.moves_on(from, class) {
                sources.entry(edge.target).or_insert(from);
            }
        }
        let closure = self.closure(sources.keys().copied());
        closure.into_iter().map(|(end, to)| (end, [sources[&to], to])).collect()
    }

    fn path(
        &self,
        begin: Option<StateId>,
        column: &Label,
        path: (StateId, [StateId; 2]),
    ) -> CellReason {
        let (end, [from, to]) = path;
        let name = |state| self.names.name(state);
        CellReason::Path {
            before: begin.filter(|&begin| begin != from).map(name),
            from: name(from),
            column: column.clone(),
            to: name(to),
            after: (end != to).then(|| name(end)),
        }
    }
}

struct ReasonFinder<'a> {
    given: &'a StateDiagram,
    check: &'a TableCheck,
    wrong: &'a WrongCell,
    budget: &'a Budget,
}

impl ReasonFinder<'_> {
    fn due_name(&self, state: StateId) -> &str {
        self.check.form.diagram.name(state)
    }

    /// The names of `rows`, or of the states of the construction that they stand for.
    fn meant_names(&self, rows: &[StateId]) -> Vec<&str> {
        let matched =
            StateId::enumerate(&self.check.rows).filter_map(|(state, row)| Some(((*row)?, state)));
        let meanings = FxHashMap::from_iter(matched);
        let name =
            |row| meanings.get(row).map_or(self.given.name(*row), |&state| self.due_name(state));
        rows.iter().map(name).collect()
    }

    fn in_subsets(&self, source: &SourceAutomaton) -> Option<CellReason> {
        let members_in = |rows: &[StateId]| {
            let sets = self.meant_names(rows).into_iter().map(|name| source.members(name));
            let mut members = sets.collect::<Option<Vec<_>>>()?.concat();
            members.sort_unstable();
            Some(members)
        };
        match self.wrong {
            WrongCell::Start { .. } => {
                let found = members_in(&self.given.starts)?;
                source.start_closure(|state| found.binary_search(&state).is_err())
            }
            WrongCell::Acceptance { state, .. } => {
                let members = source.members(self.due_name(*state))?;
                Some(CellReason::AcceptingMember(source.accepting_name(&members)))
            }
            WrongCell::Targets { state, column, found, .. } => {
                let paths = source.paths(&source.members(self.due_name(*state))?, column);
                let Some(found) = members_in(found) else {
                    // A name that is no set hides what it lacks, but a closure is the likeliest slip.
                    let by_closure = paths.into_iter().find(|&(end, [_, to])| end != to);
                    return by_closure.map(|path| source.path(None, column, path));
                };
                if let Some(&path) = paths.iter().find(|(end, _)| found.binary_search(end).is_err())
                {
                    return Some(source.path(None, column, path));
                }
                let ends = FxHashMap::from_iter(paths);
                let stray = found.into_iter().find(|state| !ends.contains_key(state))?;
                Some(CellReason::Stray(source.names.name(stray)))
            }
        }
    }

    fn in_removal(&self, source: &SourceAutomaton, closing: Closing) -> Option<CellReason> {
        // The states of `due` that `found` lacks.
        let lacking = |found: &[StateId], due: &[StateId]| {
            let found = FxHashSet::from_iter(self.meant_names(found));
            let names = due.iter().map(|&state| self.due_name(state));
            let lacking = names.filter(|name| !found.contains(name));
            FxHashSet::from_iter(lacking.filter_map(|name| source.state(name)))
        };
        let closure = |state| {
            let mut closure = vec![state];
            if closing != Closing::After {
                Stepper::new(&source.nfa).close(&source.nfa, &mut closure);
            }
            closure
        };
        match self.wrong {
            WrongCell::Start { due } => {
                let lacking = lacking(&self.given.starts, due);
                source.start_closure(|state| lacking.contains(&state))
            }
            WrongCell::Acceptance { state, .. } => {
                let origin = source.state(self.due_name(*state))?;
                let member = source.accepting_name(&closure(origin));
                let is_by_closure = closing != Closing::After
                    && !source.nfa.accepts_in(origin)
                    && member.is_some() == self.check.form.diagram.states[*state].accepting;
                is_by_closure.then_some(CellReason::AcceptingClosure(member))
            }
            WrongCell::Targets { state, column, found, due, .. } => {
                let origin = source.state(self.due_name(*state))?;
                let lacking = lacking(found, due);
                let mut paths = source.paths(&closure(origin), column).into_iter();
                Some(source.path(
                    Some(origin),
                    column,
                    paths.find(|(end, _)| lacking.contains(end))?,
                ))
            }
        }
    }

    fn in_product(&self, operands: &[NamedAutomaton]) -> Result<Option<CellReason>, Limit> {
        let WrongCell::Acceptance { state, .. } = self.wrong else { return Ok(None) };
        let names =
            pair_members(self.due_name(*state)).filter(|names| names.len() == operands.len());
        let mut components = Vec::new();
        for (name, operand) in names.into_iter().flatten().zip(operands) {
            // A name that the operand lacks is that of the dead state which completes it.
            let source = SourceAutomaton::new(operand, self.budget)?;
            let accepts = source.state(&name).is_some_and(|state| source.nfa.accepts_in(state));
            components.push((name, accepts));
        }
        Ok((!components.is_empty()).then_some(CellReason::Components(components)))
    }

    /// The first word that tells two states apart, and whether the first of them accepts it.
    fn separated(&self, dfa: &Dfa, states: [StateId; 2]) -> Result<Option<(Word, bool)>, Limit> {
        let Some(word) = separating_word(dfa, states, self.budget)? else { return Ok(None) };
        let first_accepts = dfa.accepts_in(dfa.after(states[0], &word));
        Ok(Some((word, first_accepts)))
    }

    fn in_blocks(&self, source: &NamedAutomaton) -> Result<Option<CellReason>, Limit> {
        let (complete, _) = as_complete_dfa(source, self.budget)?;
        let (dfa, _) = complete.explicit_dfa(self.budget)?;
        let source = SourceAutomaton::new(&complete, self.budget)?;
        let leaders = leaders(&dfa, &|state| u32::from(dfa.accepts_in(state)), self.budget)?;
        let reachable = self.given.to_nfa(self.budget)?.reachable();
        for row in self.given.state_ids().filter(|&row| reachable[row]) {
            let members = source.members(self.given.name(row));
            let Some([first, others @ ..]) = members.as_deref() else {
                continue;
            };
            if let Some(&other) = others.iter().find(|&&other| leaders[other] != leaders[*first])
                && let Some((word, first_accepts)) = self.separated(&dfa, [*first, other])?
            {
                let members = if first_accepts { [*first, other] } else { [other, *first] };
                let members = members.map(|state| source.names.name(state));
                return Ok(Some(CellReason::MergedStates { row, members, word }));
            }
        }
        let WrongCell::Acceptance { state, .. } = self.wrong else { return Ok(None) };
        let members = source.members(&self.check.form.names[*state][0]);
        Ok(members.map(|members| CellReason::AcceptingMember(source.accepting_name(&members))))
    }

    /// A DFA with too few states has merged some, whatever it calls them.
    fn too_few_blocks(&self) -> Result<Option<CellReason>, Limit> {
        let [given, minimal] =
            [self.given, &self.check.form.diagram].map(|diagram| diagram.to_nfa(self.budget));
        let (given, minimal) = (given?, minimal?);
        let useful = |nfa: &Nfa| nfa.useful().into_iter().filter(|&is_useful| is_useful).count();
        let is_dfa = given.is_deterministic() && given.len() == self.given.states.len();
        if !is_dfa || given.len() >= minimal.len() || useful(&given) >= useful(&minimal) {
            return Ok(None);
        }
        let given = Arc::new(Dfa::from_deterministic(&given, self.budget)?);
        let minimal = Arc::new(Dfa::from_deterministic(&minimal, self.budget)?);
        let pairs = ReachablePairs::new(&given, &minimal, self.budget)?;
        let mut arrivals = FxHashMap::default();
        for (index, (row, block)) in pairs.iter().enumerate().filter(|(_, (row, _))| *row != DEAD) {
            let (first, first_block) = *arrivals.entry(row).or_insert((index, block));
            if first != index
                && let Some((suffix, first_accepts)) =
                    self.separated(&minimal, [first_block, block])?
            {
                let indices = if first_accepts { [first, index] } else { [index, first] };
                let words = indices.map(|index| pairs.word(index));
                return Ok(Some(CellReason::MergedWords { row, words, suffix }));
            }
        }
        Ok(None)
    }
}

/// `check` is that of `given` against `construction`.
pub fn find_reason(
    given: &StateDiagram,
    construction: &Construction,
    check: &TableCheck,
    budget: &Budget,
) -> Result<Option<CellReason>, Limit> {
    let Some(wrong) = &check.first_wrong else { return Ok(None) };
    let finder = ReasonFinder { given, check, wrong, budget };
    match &construction.recipe {
        Recipe::Plain | Recipe::Thompson(_) => Ok(None),
        Recipe::Subsets(source) => Ok(finder.in_subsets(&SourceAutomaton::new(source, budget)?)),
        Recipe::Product(operands) => finder.in_product(operands),
        Recipe::EpsilonRemoval(source) => {
            let Some(FormVariant::Closing(closing)) = check.form.method else {
                unreachable!("each form of this construction has a way of closing");
            };
            Ok(finder.in_removal(&SourceAutomaton::new(source, budget)?, closing))
        }
        Recipe::Minimization(source) => {
            match source.as_ref().map(|source| finder.in_blocks(source)) {
                None | Some(Ok(None)) => finder.too_few_blocks(),
                Some(found) => found,
            }
        }
    }
}
