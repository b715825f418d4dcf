//! Moves a set of NFA states on by one symbol.

use super::bits::Bits;
use super::{Budget, ClassId, Limit, Nfa, StateId, Symbol};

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

    /// Sorts `set`, drops its repeats and adds what ε edges reach.
    pub fn close(&mut self, nfa: &Nfa, set: &mut Vec<StateId>) {
        close(&mut self.marks, nfa, set);
    }

    pub fn start(&mut self, nfa: &Nfa) -> Vec<StateId> {
        let mut set = nfa.starts.clone();
        self.close(nfa, &mut set);
        set
    }

    pub fn step(&mut self, nfa: &Nfa, set: &[StateId], class: ClassId) -> Vec<StateId> {
        let moves = set.iter().flat_map(|&state| nfa.moves_on(state, class));
        let mut next = moves.map(|edge| edge.target).collect();
        self.close(nfa, &mut next);
        next
    }

    /// Like [`Stepper::step`]; a symbol outside the alphabet leads nowhere.
    pub fn read(&mut self, nfa: &Nfa, set: &[StateId], symbol: &Symbol) -> Vec<StateId> {
        nfa.classes.class_of(symbol).map_or_else(Vec::new, |class| self.step(nfa, set, class))
    }

    /// Visits the non-empty successors of `set` in class order, and returns the work done.
    #[inline]
    pub fn successors(
        &mut self,
        nfa: &Nfa,
        set: &[StateId],
        mut visit: impl FnMut(ClassId, &[StateId]),
    ) -> usize {
        let mut work = set.len();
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
            work += targets.len();
            close(&mut self.marks, nfa, targets);
            work += targets.len() + 8;
            visit(class, targets);
            targets.clear();
        }
        work
    }
}

#[inline]
fn close(marks: &mut Bits, nfa: &Nfa, set: &mut Vec<StateId>) {
    if set.len() == 1 && nfa.epsilon.is_none() {
        return;
    }
    set.retain(|&state| marks.insert(state));
    if let Some(epsilon) = &nfa.epsilon {
        let mut next = 0;
        while let Some(&state) = set.get(next) {
            set.extend(epsilon.row(state).iter().filter(|&&target| marks.insert(target)));
            next += 1;
        }
    }
    // Reading the bits back is a sort too, and the quicker one unless the set is sparse.
    if marks.words.len() <= 4 * set.len() {
        set.clear();
        marks.each(|state| set.push(state));
    } else {
        set.sort_unstable();
    }
    marks.forget(set);
}

/// The set of states before `word` and after each of its symbols, up to the first empty one.
pub fn trace(nfa: &Nfa, word: &[Symbol], budget: &Budget) -> Result<Vec<Vec<StateId>>, Limit> {
    let mut stepper = Stepper::new(nfa);
    let (mut sets, mut bytes) = (vec![stepper.start(nfa)], 0);
    for symbol in word {
        let Some(set) = sets.last().filter(|set| !set.is_empty()) else { break };
        bytes += 48 + 4 * set.len();
        budget.tick(8 + set.len())?;
        budget.check_size(0, bytes)?;
        sets.push(stepper.read(nfa, set, symbol));
    }
    Ok(sets)
}
