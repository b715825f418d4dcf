//! Automata with named states, and the textbook constructions that make promises about them.

use super::names::{Names, Origin};
use super::state_diagram::primed;
use crate::automata::constructions::determinize::determinize;
use crate::automata::constructions::product::product;
use crate::automata::tables::transforms::members;
use crate::automata::{
    Automaton, Budget, Classes, Connective, Dfa, Label, Limit, Move, NameList, Nfa, Rows,
    StateDiagram, StateId, SymbolSet, dfa_over, sort_as_set,
};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct NamedAutomaton {
    pub automaton: Automaton,
    pub names: Arc<Names>,
    /// The name of one more state, after all others, that takes every missing edge and rejects.
    /// Leaving it out of the tables keeps a sparse automaton sparse.
    dead: Option<String>,
    /// The diagram that a person drew, whose word edges hide some states of the tables.
    pub drawn: Option<Arc<StateDiagram>>,
}

fn has_holes(automaton: &Automaton) -> bool {
    match automaton {
        Automaton::Dfa(dfa) => !dfa.is_complete(),
        Automaton::Nfa(nfa) => nfa.states().any(|s| {
            nfa.moves.row(s).chunk_by(|a, b| a.class == b.class).count() < nfa.classes.len()
        }),
    }
}

/// The diagram of `nfa`, whose states are called as `names` calls `states`, with no two alike.
fn spelt_out(
    nfa: &Nfa,
    names: &Names,
    states: impl Iterator<Item = StateId>,
    budget: &Budget,
) -> Result<Arc<StateDiagram>, Limit> {
    let mut taken = IndexSet::<String, FxBuildHasher>::default();
    let mut bytes = 0;
    for state in states {
        let _held = budget.hold(bytes);
        let name = primed(names.spell(state, budget)?, |name| taken.contains(name));
        bytes += 2 * (size_of::<String>() + name.len());
        taken.insert(name);
    }
    let _held = budget.hold(bytes / 2);
    StateDiagram::of_nfa(nfa, |state| taken[state.index()].clone(), budget).map(Arc::new)
}

/// A state this far into a word edge is named by how many symbols it has read, not by which.
const MAX_SYMBOLS_IN_NAME: usize = 16;

impl NamedAutomaton {
    pub fn new(automaton: Automaton, names: Arc<Names>) -> NamedAutomaton {
        NamedAutomaton { automaton, names, dead: None, drawn: None }
    }

    fn with_dead(mut self, name: impl FnOnce(&NamedAutomaton) -> String) -> NamedAutomaton {
        if self.dead.is_none() && has_holes(&self.automaton) {
            self.dead = Some(name(&self));
            self.drawn = None;
        }
        self
    }

    /// A state inside a word edge is named by the edge's source and what it has read: `p.ab`.
    pub fn of_diagram(
        diagram: Arc<StateDiagram>,
        budget: &Budget,
    ) -> Result<NamedAutomaton, Limit> {
        let automaton = Automaton::tightest(diagram.to_nfa(budget)?, budget)?;
        let mut texts = Rows::default();
        diagram.states.iter().for_each(|state| texts.push(state.name.bytes()));
        for edge in &diagram.edges {
            let Label::Word(word) = &edge.label else { continue };
            let mut name = format!("{}.", diagram.name(edge.from));
            for (index, symbol) in word[..word.len() - 1].iter().enumerate() {
                name = if index < MAX_SYMBOLS_IN_NAME {
                    format!("{name}{symbol}")
                } else {
                    format!("{}.{}", diagram.name(edge.from), index + 1)
                };
                texts.push(name.bytes());
                budget.tick(8 + name.len())?;
                budget.check_size(0, texts.heap_bytes())?;
            }
        }
        let names = Names::new(Origin::Listed(NameList::Spelt(texts)));
        Ok(NamedAutomaton { drawn: Some(diagram), ..NamedAutomaton::new(automaton, names) })
    }

    /// The complete DFA for a result of `minimize`.
    pub fn of_minimal(dfa: Arc<Dfa>) -> NamedAutomaton {
        let last = dfa.len().to_string();
        NamedAutomaton::new(Automaton::Dfa(dfa), Names::numbers()).with_dead(|_| last)
    }

    pub fn state_count(&self) -> usize {
        match &self.drawn {
            Some(diagram) => diagram.states.len(),
            None => self.automaton.len() + usize::from(self.dead.is_some()),
        }
    }

    pub fn is_deterministic(&self) -> bool {
        self.automaton.is_deterministic() && self.state_count() >= self.automaton.len()
    }

    pub fn is_complete(&self) -> bool {
        self.dead.is_some() || !has_holes(&self.automaton)
    }

    pub fn heap_bytes(&self) -> usize {
        self.automaton.heap_bytes() + self.names.heap_bytes()
    }

    /// The same automaton with all its states in its tables.
    pub fn explicit(&self, budget: &Budget) -> Result<NamedAutomaton, Limit> {
        let Some(last) = self.dead.clone() else { return Ok(self.clone()) };
        let mut nfa = Arc::unwrap_or_clone(self.automaton.to_nfa(budget)?);
        let count = nfa.len();
        let dead = StateId::new(nfa.len());
        budget.check_size(count + 1, (count + 1).saturating_mul(20 * nfa.classes.len()))?;
        let mut moves = Rows::default();
        for state in StateId::range(count + 1) {
            let on = |class| {
                let present = if state == dead { &[] } else { nfa.moves_on(state, class) };
                present
                    .iter()
                    .copied()
                    .chain(present.is_empty().then_some(Move { class, target: dead }))
            };
            moves.push(nfa.classes.ids().flat_map(on));
            budget.tick(4 * nfa.classes.len())?;
        }
        nfa.moves = moves;
        nfa.accepting.push(false);
        nfa.epsilon.iter_mut().for_each(|epsilon| epsilon.push([]));
        let names = Names::new(Origin::WithLast { of: self.names.clone(), count, last });
        Ok(NamedAutomaton::new(Automaton::tightest(nfa, budget)?, names))
    }

    /// The tables of a deterministic automaton, with all its states.
    pub fn explicit_dfa(&self, budget: &Budget) -> Result<(Arc<Dfa>, Arc<Names>), Limit> {
        let NamedAutomaton { automaton, names, .. } = self.explicit(budget)?;
        match automaton {
            Automaton::Dfa(dfa) => Ok((dfa, names)),
            Automaton::Nfa(nfa) => Ok((Arc::new(Dfa::from_deterministic(&nfa, budget)?), names)),
        }
    }

    pub fn explicit_nfa(&self, budget: &Budget) -> Result<(Arc<Nfa>, Arc<Names>), Limit> {
        let NamedAutomaton { automaton, names, .. } = self.explicit(budget)?;
        Ok((automaton.to_nfa(budget)?, names))
    }

    pub fn to_diagram(&self, budget: &Budget) -> Result<Arc<StateDiagram>, Limit> {
        if let Some(diagram) = &self.drawn {
            return Ok(diagram.clone());
        }
        let (nfa, names) = self.explicit_nfa(budget)?;
        spelt_out(&nfa, &names, nfa.states(), budget)
    }

    /// A diagram with all edges of the first `rows` states, which keep their numbers.
    pub fn excerpt(&self, rows: usize, budget: &Budget) -> Result<Arc<StateDiagram>, Limit> {
        if self.drawn.is_some() || self.state_count() <= rows {
            return self.to_diagram(budget);
        }
        let (nfa, names) = self.explicit_nfa(budget)?;
        let mut kept: Vec<_> = StateId::range(rows).collect();
        for state in StateId::range(rows) {
            kept.extend(nfa.moves.row(state).iter().map(|edge| edge.target));
            kept.extend(nfa.epsilon_from(state));
        }
        sort_as_set(&mut kept);
        spelt_out(&nfa.restricted(&kept), &names, kept.iter().copied(), budget)
    }

    /// The state of [`NamedAutomaton::explicit`] with this name.
    pub fn state_named(&self, name: &str, budget: &Budget) -> Result<Option<StateId>, Limit> {
        let listed = StateId::new(self.automaton.len());
        for state in StateId::range(listed.index()) {
            if self.names.spell(state, budget)? == name {
                return Ok(Some(state));
            }
        }
        Ok((self.dead.as_deref() == Some(name)).then_some(listed))
    }

    /// The same states and edges over a wider alphabet.
    pub fn widened(&self, alphabet: &SymbolSet, budget: &Budget) -> Result<NamedAutomaton, Limit> {
        if alphabet.is_subset(self.automaton.classes().alphabet()) {
            return Ok(self.clone());
        }
        let mut wide = self.explicit(budget)?;
        wide.automaton = wide.automaton.widened(alphabet, budget)?;
        if let Some(diagram) = &mut wide.drawn {
            Arc::make_mut(diagram).alphabet = wide.automaton.classes().alphabet().clone();
        }
        Ok(wide)
    }

    pub fn determinized(&self, budget: &Budget) -> Result<NamedAutomaton, Limit> {
        let (nfa, of) = self.explicit_nfa(budget)?;
        let (mut dfa, sets) = determinize(&nfa, budget)?;
        if nfa.starts.is_empty() {
            dfa = Dfa::constant(dfa.classes, false);
        }
        let states = if nfa.is_deterministic() { 1 } else { nfa.len() };
        let names = Names::new(Origin::Subsets { of, states, sets: Box::new(sets) });
        Ok(NamedAutomaton::new(dfa.into(), names).with_dead(|_| "∅".to_owned()))
    }

    pub fn completed(&self) -> NamedAutomaton {
        self.clone().with_dead(|named| {
            let states = StateId::range(named.automaton.len());
            let texts = states.filter_map(|state| named.names.given_text(state));
            let rivals: FxHashSet<_> = texts.filter(|text| text.starts_with(b"dead")).collect();
            primed("dead".to_owned(), |name| rivals.contains(name.as_bytes()))
        })
    }

    /// Without the states on no accepting run, though one start state always stays.
    pub fn trimmed(&self, budget: &Budget) -> Result<NamedAutomaton, Limit> {
        let nfa = self.automaton.to_nfa(budget)?;
        let mut keep = nfa.useful();
        if let (false, Some(&start)) = (keep.contains(&true), nfa.starts.first()) {
            keep[start] = true;
        }
        if let Some(diagram) = &self.drawn {
            return NamedAutomaton::of_diagram(Arc::new(diagram.restricted(&keep)), budget);
        }
        let states = members(&keep);
        let automaton = Automaton::tightest(nfa.restricted(&states), budget)?;
        Ok(NamedAutomaton::new(
            automaton,
            Names::new(Origin::Kept { of: self.names.clone(), states }),
        ))
    }

    pub fn without_epsilon(&self, budget: &Budget) -> Result<NamedAutomaton, Limit> {
        let (nfa, of) = self.explicit_nfa(budget)?;
        let (nfa, states) = nfa.without_epsilon(budget)?;
        Ok(NamedAutomaton::new(
            Automaton::tightest(nfa, budget)?,
            Names::new(Origin::Kept { of, states }),
        ))
    }

    pub fn reversed(&self, budget: &Budget) -> Result<NamedAutomaton, Limit> {
        if let Some(diagram) = &self.drawn {
            return NamedAutomaton::of_diagram(Arc::new(diagram.reversed()), budget);
        }
        let (nfa, names) = self.explicit_nfa(budget)?;
        Ok(NamedAutomaton::new(Automaton::tightest(nfa.reversed(), budget)?, names))
    }

    /// The completion of a deterministic automaton, with acceptance swapped.
    pub fn complemented(&self, budget: &Budget) -> Result<NamedAutomaton, Limit> {
        let (dfa, names) = self.completed().explicit_dfa(budget)?;
        let mut dfa = Arc::unwrap_or_clone(dfa);
        dfa.accepting.iter_mut().for_each(|accepting| *accepting = !*accepting);
        Ok(NamedAutomaton::new(dfa.into(), names))
    }

    /// The reachable pairs of two deterministic automata, each completed over both alphabets.
    pub fn product(
        &self,
        connective: Connective,
        other: &NamedAutomaton,
        budget: &Budget,
    ) -> Result<NamedAutomaton, Limit> {
        let both = [self.automaton.classes(), other.automaton.classes()];
        let classes = Classes::joint(&SymbolSet::default(), both, budget)?;
        let complete = |side: &NamedAutomaton| {
            let (dfa, names) =
                side.widened(classes.alphabet(), budget)?.completed().explicit_dfa(budget)?;
            Ok::<_, Limit>((dfa_over(&dfa, &classes, budget)?, names))
        };
        let ((left_dfa, left), (right_dfa, right)) = (complete(self)?, complete(other)?);
        let (dfa, pairs) = product(connective, &left_dfa, &right_dfa, budget)?;
        Ok(NamedAutomaton::new(dfa.into(), Names::new(Origin::Pairs { left, right, pairs })))
    }
}
