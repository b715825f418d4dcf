//! NFA simulation: a set of states is moved on by one symbol, and closed under ε.
//! A step costs the edges that leave the set and its closure, and is charged for them.

use crate::automata::containers::bits::Bits;
use crate::automata::{Budget, ClassId, Limit, Nfa, StateId, Symbol};

/// Scratch space for one NFA. The sets that it gives are sorted and closed under ε.
#[derive(Debug)]
pub struct Stepper {
    marks: Bits,
    targets: Vec<Vec<StateId>>,
    classes_met: Vec<ClassId>,
}

impl Stepper {
    pub fn new(nfa: &Nfa) -> Stepper {
        let targets = vec![Vec::new(); nfa.classes.len()];
        Stepper { marks: Bits::empty(nfa.len()), targets, classes_met: Vec::new() }
    }

    /// Sorts `set`, drops its repeats and adds what ε edges reach. Returns the steps to charge.
    pub fn close(&mut self, nfa: &Nfa, set: &mut Vec<StateId>) -> usize {
        close(&mut self.marks, nfa, set)
    }

    pub fn start(&mut self, nfa: &Nfa, budget: &Budget) -> Result<Vec<StateId>, Limit> {
        let mut set = nfa.starts.clone();
        budget.tick(self.close(nfa, &mut set))?;
        Ok(set)
    }

    /// The set after `symbol`. A symbol outside the alphabet leads nowhere.
    pub fn read(
        &mut self,
        nfa: &Nfa,
        set: &[StateId],
        symbol: &Symbol,
        budget: &Budget,
    ) -> Result<Vec<StateId>, Limit> {
        let Some(class) = nfa.classes.class_of(symbol) else { return Ok(Vec::new()) };
        let moves = set.iter().flat_map(|&state| nfa.moves_on(state, class));
        let mut next = moves.map(|edge| edge.target).collect();
        budget.tick(8 + 4 * set.len() + self.close(nfa, &mut next))?;
        Ok(next)
    }

    /// Visits the non-empty successors of `set` in class order. After an error the stepper is
    /// spoilt.
    #[inline]
    pub fn successors(
        &mut self,
        nfa: &Nfa,
        set: &[StateId],
        budget: &Budget,
        mut visit: impl FnMut(ClassId, &[StateId]),
    ) -> Result<(), Limit> {
        budget.tick(set.len())?;
        for edge in set.iter().flat_map(|&state| nfa.moves.row(state)) {
            let targets = &mut self.targets[edge.class];
            if targets.is_empty() {
                self.classes_met.push(edge.class);
            }
            targets.push(edge.target);
        }
        self.classes_met.sort_unstable();
        for class in self.classes_met.drain(..) {
            let targets = &mut self.targets[class];
            budget.tick(8 + close(&mut self.marks, nfa, targets))?;
            visit(class, targets);
            targets.clear();
        }
        Ok(())
    }
}

/// Reading the marks back is a sort too, and the quicker one up to this many words for each member.
const WORDS_PER_MEMBER: usize = 4;

#[inline]
fn close(marks: &mut Bits, nfa: &Nfa, set: &mut Vec<StateId>) -> usize {
    if set.len() == 1 && nfa.epsilon.is_none() {
        return 2;
    }
    let mut work = set.len();
    set.retain(|&state| marks.insert(state));
    if let Some(epsilon) = &nfa.epsilon {
        let mut next = 0;
        while let Some(&state) = set.get(next) {
            let targets = epsilon.row(state);
            work += targets.len();
            set.extend(targets.iter().filter(|&&target| marks.insert(target)));
            next += 1;
        }
    }
    if marks.words.len() <= WORDS_PER_MEMBER * set.len() {
        set.clear();
        marks.each(|state| set.push(state));
    } else {
        set.sort_unstable();
    }
    marks.forget(set);
    work + set.len()
}

/// The set of states before `word` and after each of its symbols, up to the first empty one.
pub fn trace(nfa: &Nfa, word: &[Symbol], budget: &Budget) -> Result<Vec<Vec<StateId>>, Limit> {
    let mut stepper = Stepper::new(nfa);
    let mut sets = vec![stepper.start(nfa, budget)?];
    let mut bytes = 0;
    for symbol in word {
        let Some(set) = sets.last().filter(|set| !set.is_empty()) else { break };
        bytes += 48 + 4 * set.len();

        budget.check_size(0, bytes)?;
        sets.push(stepper.read(nfa, set, symbol, budget)?);
    }
    Ok(sets)
}
