//! Repairs of an NFA by several edits. Any repair must change a run of a word that is handled
//! wrongly, so only the edits that touch those runs are tried. Sets of states are bits of a number.
//! The search in `nondeterministic`, which tries every single edit, is its plain twin.

use super::edit::Edit;
use crate::automata::containers::bits::ones;
use crate::automata::decide::any_difference;
use crate::automata::{
    Automaton, Budget, Classes, Label, Limit, StateDiagram, StateId, Symbol, SymbolSet, Term,
};
use indexmap::IndexSet;

/// A set of states, or of readings.
type Mask = u64;

/// The first reading, which reads nothing.
const EPSILON: usize = 0;

fn members(bits: Mask) -> impl Iterator<Item = usize> + Clone {
    ones(bits).map(StateId::index)
}

fn bit(member: Option<usize>) -> Mask {
    member.map_or(0, |member| 1 << member)
}

/// An [`Edit`] in numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum BitEdit {
    Flip(usize),
    Start { old: Option<usize>, new: Option<usize> },
    Edge { from: usize, readings: Mask, old: Option<usize>, new: Option<usize> },
}

/// A word on which some attempt was wrong.
struct TestWord {
    is_due: bool,
    /// For each place in the word, the readings that can begin there and where they end.
    steps: Vec<Vec<(usize, usize)>>,
}

#[derive(Clone)]
struct BitTable {
    count: usize,
    starts: Mask,
    accepting: Mask,
    /// The targets for each reading and state.
    targets: Vec<Mask>,
}

impl BitTable {
    fn apply(&mut self, edit: BitEdit) {
        match edit {
            BitEdit::Flip(state) => self.accepting ^= 1 << state,
            BitEdit::Start { old, new } => self.starts = self.starts & !bit(old) | bit(new),
            BitEdit::Edge { from, readings, old, new } => {
                for reading in members(readings) {
                    let targets = &mut self.targets[reading * self.count + from];
                    *targets = *targets & !bit(old) | bit(new);
                }
            }
        }
    }

    fn row(&self, reading: usize) -> &[Mask] {
        &self.targets[reading * self.count..][..self.count]
    }

    fn after(&self, states: Mask, reading: usize) -> Mask {
        members(states).fold(0, |all, state| all | self.row(reading)[state])
    }

    fn before(&self, states: Mask, reading: usize) -> Mask {
        let sources = self.row(reading).iter().enumerate();
        sources.fold(0, |all, (state, targets)| all | Mask::from(targets & states != 0) << state)
    }

    fn closed(&self, mut states: Mask, step: fn(&Self, Mask, usize) -> Mask) -> Mask {
        let mut fresh = states;
        while fresh != 0 {
            fresh = step(self, fresh, EPSILON) & !states;
            states |= fresh;
        }
        states
    }

    /// Whether it accepts `word`. `reached` gets the states that runs are in at each place.
    fn run(&self, word: &TestWord, reached: &mut Vec<Mask>) -> bool {
        reached.clear();
        reached.resize(word.steps.len() + 1, 0);
        reached[0] = self.starts;
        for place in 0..reached.len() {
            reached[place] = self.closed(reached[place], Self::after);
            for &(reading, end) in word.steps.get(place).into_iter().flatten() {
                reached[end] |= self.after(reached[place], reading);
            }
        }
        reached[word.steps.len()] & self.accepting != 0
    }

    /// For each place, the states from which the rest of `word` is accepted.
    fn finishing(&self, word: &TestWord) -> Vec<Mask> {
        let mut states = vec![0; word.steps.len() + 1];
        states[word.steps.len()] = self.accepting;
        for place in (0..states.len()).rev() {
            for &(reading, end) in word.steps.get(place).into_iter().flatten() {
                states[place] |= self.before(states[end], reading);
            }
            states[place] = self.closed(states[place], Self::before);
        }
        states
    }
}

/// What a repair may do, beyond giving the right language.
#[derive(Clone, Copy)]
pub struct EditRules<'a> {
    pub allows_edit: &'a dyn Fn(&Edit) -> bool,
    /// It is given all the edits, and their result.
    pub allows_repair: &'a dyn Fn(&[Edit], &StateDiagram) -> bool,
}

impl EditRules<'_> {
    pub const NONE: EditRules<'static> =
        EditRules { allows_edit: &|_| true, allows_repair: &|_, _| true };
}

struct BranchingSearch<'a> {
    diagram: &'a StateDiagram,
    wanted: &'a Term,
    rules: EditRules<'a>,
    budget: &'a Budget,
    /// What an edge can read: ε, then each class of symbols, then the words on edges.
    readings: IndexSet<Label>,
    classes: Mask,
    /// The readings of each drawn edge, which can move together.
    drawn: Vec<Mask>,
    /// The shortest first.
    tests: Vec<TestWord>,
    edits: Vec<BitEdit>,
    reached: Vec<Mask>,
}

impl BranchingSearch<'_> {
    fn spelt(&self, edit: BitEdit) -> Edit {
        let state = |state: Option<usize>| state.map(StateId::new);
        match edit {
            BitEdit::Flip(flipped) => Edit::Flip(StateId::new(flipped)),
            BitEdit::Start { old, new } => Edit::Start { old: state(old), new: state(new) },
            BitEdit::Edge { from, readings, old, new } => {
                let labels = Vec::from_iter(members(readings).map(|index| &self.readings[index]));
                let label = match labels[..] {
                    [only] => only.clone(),
                    _ => Label::Symbols(SymbolSet::union_of(&Vec::from_iter(
                        labels.iter().map(|label| label.symbols()),
                    ))),
                };
                Edit::Edge { from: StateId::new(from), label, old: state(old), new: state(new) }
            }
        }
    }

    fn spelt_edits(&self) -> Vec<Edit> {
        self.edits.iter().map(|&edit| self.spelt(edit)).collect()
    }

    /// Adds a test, and gives its place among them.
    fn learn(&mut self, word: &[Symbol]) -> Result<usize, Limit> {
        self.budget.tick(8 * word.len() * self.readings.len())?;
        let steps_at = |place: usize| {
            let readings = self.readings.iter().enumerate().skip(EPSILON + 1);
            readings
                .filter_map(|(index, label)| Some((index, place + label.reads(&word[place..])?)))
                .collect()
        };
        let steps = (0..word.len()).map(steps_at).collect();
        let test = TestWord { is_due: self.wanted.accepts(word, self.budget)?, steps };
        let place = self.tests.partition_point(|other| other.steps.len() <= word.len());
        self.tests.insert(place, test);
        Ok(place)
    }

    /// The reading alone, and with the others of each drawn edge that has it.
    fn groups(&self, from: usize, reading: usize, to: usize) -> Vec<Mask> {
        let edges = self.diagram.edges.iter().zip(&self.drawn);
        let wholes = edges.filter(|&(edge, &readings)| {
            (edge.from.index(), edge.to.index()) == (from, to) && readings >> reading & 1 == 1
        });
        wholes.map(|(_, &readings)| readings).chain([1 << reading]).collect()
    }

    /// The edits of which any repair needs one, to judge the test at `index` rightly. `is_last`
    /// says that no other edit can help.
    fn suspects(&mut self, table: &BitTable, index: usize, is_last: bool) -> IndexSet<BitEdit> {
        let test = &self.tests[index];
        table.run(test, &mut self.reached);
        let (reached, finishing) = (&self.reached, table.finishing(test));
        let everywhere = Mask::MAX >> (Mask::BITS as usize - table.count);
        let length = test.steps.len();
        // For each reading, where runs could take it from, and where they could go on from.
        let mut ends = vec![(0, 0); self.readings.len()];
        for (place, &states) in reached.iter().enumerate() {
            let steps = test.steps.get(place).into_iter().flatten().copied();
            for (reading, end) in steps.chain([(EPSILON, place)]) {
                ends[reading].0 |= states;
                ends[reading].1 |= finishing[end];
            }
        }
        let mut edits = IndexSet::new();
        let ending = reached[length] & if test.is_due { everywhere } else { table.accepting };
        edits.extend(members(ending).map(BitEdit::Flip));
        let helpful = |states: Mask| if is_last { states } else { everywhere };
        let mut additions = Vec::new();
        for (reading, &(sources, onward)) in ends.iter().enumerate() {
            for from in members(sources) {
                let olds = table.row(reading)[from];
                let edge = |readings, old, new| BitEdit::Edge { from, readings, old, new };
                let news = members(!olds & if test.is_due { helpful(onward) } else { everywhere });
                for old in members(if test.is_due { olds } else { olds & onward }) {
                    let removal = (!test.is_due).then_some(None);
                    for readings in self.groups(from, reading, old) {
                        let targets = removal.into_iter().chain(news.clone().map(Some));
                        edits.extend(targets.map(|new| edge(readings, Some(old), new)));
                    }
                }
                let is_class = self.classes >> reading & 1 == 1;
                if test.is_due && (is_class || reading == EPSILON) {
                    for new in news.filter(|&new| is_class || new != from) {
                        additions.push(edge(1 << reading, None, Some(new)));
                        additions.extend(is_class.then(|| edge(self.classes, None, Some(new))));
                    }
                }
            }
        }
        // A forgotten edge on one symbol is likelier than one on all, or on ε.
        additions.sort_by_key(|edit| match *edit {
            BitEdit::Edge { readings, .. } => (readings == 1 << EPSILON, readings.count_ones()),
            _ => (false, 0),
        });
        edits.extend(additions);
        let news = !table.starts & if test.is_due { helpful(finishing[0]) } else { everywhere };
        let olds = table.starts & if test.is_due { everywhere } else { finishing[0] };
        for old in members(olds).map(Some).chain(test.is_due.then_some(None)) {
            let removal = (!test.is_due && table.starts.count_ones() > 1).then_some(None);
            let targets = members(news).map(Some).chain(removal);
            edits.extend(targets.map(|new| BitEdit::Start { old, new }));
        }
        edits
    }

    fn first_failed_test(&mut self, table: &BitTable) -> Result<Option<usize>, Limit> {
        for (index, test) in self.tests.iter().enumerate() {
            self.budget.tick(8 + 6 * test.steps.len())?;
            if table.run(test, &mut self.reached) != test.is_due {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Recurses once for each edit. On success the edits stay in place.
    fn solve(&mut self, table: &BitTable, edits_left: usize) -> Result<bool, Limit> {
        let failed = match self.first_failed_test(table)? {
            Some(index) => index,
            None => {
                let edits = self.spelt_edits();
                if !edits.iter().all(self.rules.allows_edit) {
                    return Ok(false);
                }
                let edited = self.diagram.edited(&edits);
                let nfa = edited.to_nfa(self.budget)?;
                self.budget.tick(64 * nfa.size())?;
                match any_difference(&nfa.into(), self.wanted, self.budget)? {
                    Some(word) => self.learn(&word)?,
                    None => return Ok((self.rules.allows_repair)(&edits, &edited)),
                }
            }
        };
        if edits_left == 0 {
            return Ok(false);
        }
        let suspects = self.suspects(table, failed, edits_left == 1);
        self.budget.tick(24 * suspects.len() + 4 * table.count * self.diagram.edges.len())?;
        let mut edited = table.clone();
        for edit in suspects {
            if edits_left > 1 && !(self.rules.allows_edit)(&self.spelt(edit)) {
                continue;
            }
            (edited.starts, edited.accepting) = (table.starts, table.accepting);
            edited.targets.copy_from_slice(&table.targets);
            edited.apply(edit);
            self.edits.push(edit);
            if self.solve(&edited, edits_left - 1)? {
                return Ok(true);
            }
            self.edits.pop();
        }
        Ok(false)
    }
}

/// The fewest edits, up to `max_edits`, that give `diagram` the language `wanted`. They may add
/// choices and ε edges. The decision engine has confirmed the result. An automaton with more than
/// 64 states or kinds of label gets none.
pub fn branching_edits(
    diagram: &StateDiagram,
    wanted: &Term,
    max_edits: usize,
    rules: EditRules,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Limit> {
    let count = diagram.states.len();
    if !(1..=Mask::BITS as usize).contains(&count) {
        return Ok(None);
    }
    let nfa = diagram.to_nfa(budget)?;
    let parts = wanted.leaves().into_iter().map(Automaton::classes).chain([&nfa.classes]);
    let classes = Classes::joint(&diagram.alphabet, parts, budget)?;
    let mut readings = IndexSet::from([Label::Epsilon]);
    readings.extend(classes.sets().iter().cloned().map(Label::Symbols));
    let labels = || diagram.edges.iter().map(|edge| &edge.label);
    readings.extend(labels().filter(|label| matches!(label, Label::Word(_))).cloned());
    if readings.len() > Mask::BITS as usize {
        return Ok(None);
    }
    let bits = |indices: &mut dyn Iterator<Item = usize>| indices.fold(0, |all, at| all | 1 << at);
    let readings_of = |label: &Label| {
        bits(&mut (0..readings.len()).filter(|&index| label.covers(&readings[index])))
    };
    let drawn = Vec::from_iter(labels().map(readings_of));
    let mut table = BitTable {
        count,
        starts: bits(&mut diagram.starts.iter().map(|start| start.index())),
        accepting: bits(&mut diagram.accepting_states().into_iter().map(StateId::index)),
        targets: vec![0; readings.len() * count],
    };
    for (edge, &readings) in diagram.edges.iter().zip(&drawn) {
        let (from, new) = (edge.from.index(), Some(edge.to.index()));
        table.apply(BitEdit::Edge { from, readings, old: None, new });
    }
    let mut search = BranchingSearch {
        diagram,
        wanted,
        rules,
        budget,
        readings,
        classes: bits(&mut (1..=classes.len())),
        drawn,
        tests: Vec::new(),
        edits: Vec::new(),
        reached: Vec::new(),
    };
    for count in 1..=max_edits {
        if search.solve(&table, count)? {
            return Ok(Some(search.spelt_edits()));
        }
    }
    Ok(None)
}
