//! Families of words like `u1^e1 … uk^ek`, whose exponents are linear in some unknowns.

use crate::automata::arithmetic::{Condition, ConstraintKind, LinearForm, Model, Unknown};
use crate::automata::{Budget, DEAD, Dfa, Limit, StateId, Symbol, SymbolSet, Word};
use indexmap::IndexSet;

/// A longer word is not written out.
const MAX_SPELT_SYMBOLS: usize = 1_000_000;

/// Each block is a base, which is not empty, and its exponent.
#[derive(Clone, Debug, Default)]
pub struct BlockWord(Vec<(Word, LinearForm)>);

/// One way to cut a word in two, and the condition under which it is the way.
pub struct WordCut {
    pub condition: Condition,
    pub front: BlockWord,
    pub back: BlockWord,
}

/// One way through a DFA, under its condition, with the accepting states that it meets counted.
pub struct BlockRun {
    pub condition: Condition,
    pub state: StateId,
    pub acceptances: LinearForm,
}

pub fn next_unknown(count: &mut Unknown) -> LinearForm {
    *count += 1;
    LinearForm::of(*count - 1)
}

/// The states after 0, 1, 2, … copies of a word, until one repeats.
pub struct Lasso {
    pub states: IndexSet<StateId>,
    /// The place of the state that comes again.
    pub tail: usize,
}

impl Lasso {
    /// Each number of copies after which the run is alive, with its state.
    pub fn stops(&self) -> impl Iterator<Item = (usize, StateId)> {
        self.states.iter().copied().enumerate().filter(|&(_, state)| state != DEAD)
    }

    pub fn new(
        dfa: &Dfa,
        start: StateId,
        word: &[Symbol],
        budget: &Budget,
    ) -> Result<Lasso, Limit> {
        let mut states = IndexSet::new();
        let mut state = start;
        loop {
            budget.tick(32 + 8 * word.len())?;
            if let (tail, false) = states.insert_full(state) {
                return Ok(Lasso { states, tail });
            }
            state = dfa.after(state, word);
        }
    }

    pub fn period(&self) -> usize {
        self.states.len() - self.tail
    }
}

/// That a position is one at which a block that begins at `start` has the symbol at `phase`.
fn is_at(
    position: &LinearForm,
    start: &LinearForm,
    (base, exponent): &(Word, LinearForm),
    phase: usize,
) -> Condition {
    let size = base.len() as i128;
    Condition::all([
        Condition::at_least(position, start),
        Condition::greater(&start.plus(size, exponent), position),
        Condition::atom(
            position.minus(start).shifted(-(phase as i128)),
            ConstraintKind::MultipleOf(size),
        ),
    ])
}

impl BlockWord {
    pub fn of(word: &[Symbol]) -> BlockWord {
        word.iter().fold(BlockWord::default(), |all, symbol| {
            all.then(std::slice::from_ref(symbol), 1.into())
        })
    }

    /// This, and one more block.
    pub fn then(mut self, base: &[Symbol], exponent: LinearForm) -> BlockWord {
        let is_period = |&size: &usize| {
            base.len().is_multiple_of(size) && base[size..] == base[..base.len() - size]
        };
        let Some(size) = (1..=base.len()).find(is_period) else { return self };
        let exponent = exponent.times((base.len() / size) as i128);
        match self.0.last_mut() {
            _ if exponent.as_constant() == Some(0) => {}
            Some((last, times)) if *last == base[..size] => *times = times.plus(1, &exponent),
            _ => self.0.push((base[..size].to_vec(), exponent)),
        }
        self
    }

    pub fn followed_by(self, other: &BlockWord) -> BlockWord {
        other.0.iter().fold(self, |all, (base, exponent)| all.then(base, exponent.clone()))
    }

    pub fn reversed(&self) -> BlockWord {
        let reverse = |(base, exponent): &(Word, LinearForm)| {
            (base.iter().rev().cloned().collect(), exponent.clone())
        };
        BlockWord(self.0.iter().rev().map(reverse).collect())
    }

    /// Its power, if that is again such a word.
    pub fn power(&self, times: &LinearForm) -> Option<BlockWord> {
        let is_constant = self.0.iter().all(|(_, exponent)| exponent.as_constant().is_some());
        match (&self.0[..], times.as_constant()) {
            ([(base, exponent)], Some(times)) => {
                Some(BlockWord::default().then(base, exponent.times(times)))
            }
            _ if is_constant => {
                Some(BlockWord::default().then(&self.spelt(&Model::default()).ok()?, times.clone()))
            }
            (_, Some(times @ 0..=16)) => {
                Some((0..times).fold(BlockWord::default(), |all, _| all.followed_by(self)))
            }
            _ => None,
        }
    }

    pub fn length(&self) -> LinearForm {
        self.0.iter().fold(0.into(), |all, (base, exponent)| all.plus(base.len() as i128, exponent))
    }

    pub fn count(&self, symbols: &SymbolSet) -> LinearForm {
        let within =
            |base: &Word| base.iter().filter(|symbol| symbols.contains(symbol)).count() as i128;
        self.0.iter().fold(0.into(), |all, (base, exponent)| all.plus(within(base), exponent))
    }

    pub fn spelt(&self, model: &Model) -> Result<Word, Limit> {
        let mut word = Word::new();
        for (base, exponent) in &self.0 {
            let length = exponent.value(model).max(0).saturating_mul(base.len() as i128);
            if length > (MAX_SPELT_SYMBOLS - word.len()) as i128 {
                return Err(Limit::Size("symbols in a counterexample", MAX_SPELT_SYMBOLS));
            }
            word.extend(base.iter().cycle().take(length as usize).cloned());
        }
        Ok(word)
    }

    /// Each block, with the position at which it begins.
    fn placed(&self) -> impl Iterator<Item = (LinearForm, &(Word, LinearForm))> {
        self.0.iter().scan(LinearForm::default(), |end, block| {
            let next = end.plus(block.0.len() as i128, &block.1);
            Some((std::mem::replace(end, next), block))
        })
    }

    /// All ways to cut it after `position` symbols. New unknowns are numbered from `unknowns`.
    pub fn cuts(&self, position: &LinearForm, unknowns: &mut Unknown) -> Vec<WordCut> {
        let whole = |condition, front, back| WordCut { condition, front, back };
        if position.as_constant() == Some(0) {
            return vec![whole(Condition::TRUE, BlockWord::default(), self.clone())];
        }
        let is_at_end = Condition::equal(position, &self.length());
        let mut cuts = vec![whole(is_at_end, self.clone(), BlockWord::default())];
        for (index, (start, (base, exponent))) in self.placed().enumerate() {
            let copies = match (exponent.as_constant(), base.len()) {
                (Some(1), _) => 0.into(),
                (_, 1) => position.minus(&start),
                _ => next_unknown(unknowns),
            };
            for phase in 0..base.len() {
                let condition = Condition::all([
                    Condition::at_least(&copies, &0.into()),
                    Condition::greater(exponent, &copies),
                    Condition::equal(
                        position,
                        &start.plus(base.len() as i128, &copies).shifted(phase as i128),
                    ),
                ]);
                let front = BlockWord(self.0[..index].to_vec()).then(base, copies.clone());
                let back =
                    BlockWord::of(&base[phase..]).then(base, exponent.minus(&copies).shifted(-1));
                let later = BlockWord(self.0[index + 1..].to_vec());
                let front = front.followed_by(&BlockWord::of(&base[..phase]));
                cuts.push(whole(condition, front, back.followed_by(&later)));
            }
        }
        cuts.retain(|cut| cut.condition != Condition::FALSE);
        cuts
    }

    /// That the two have one length, and differ at no position.
    pub fn equals(&self, other: &BlockWord, budget: &Budget) -> Result<Condition, Limit> {
        // Equal counts follow from the rest, but settle most cases sooner.
        let symbols: SymbolSet =
            self.0.iter().chain(&other.0).flat_map(|(base, _)| base.iter().cloned()).collect();
        let counts = symbols.iter().map(SymbolSet::single);
        let mut parts = Vec::from_iter(
            counts.map(|set| Condition::equal(&self.count(&set), &other.count(&set))),
        );
        let position = LinearForm::of(Unknown::MAX);
        for (start, block) in self.placed() {
            for (other_start, other_block) in other.placed() {
                budget.tick(200 * block.0.len() * other_block.0.len())?;
                if let ([symbol], [other_symbol]) = (&block.0[..], &other_block.0[..]) {
                    let are_apart = Condition::any([
                        Condition::constant(symbol == other_symbol),
                        Condition::at_least(&other_start, &start.plus(1, &block.1)),
                        Condition::at_least(&start, &other_start.plus(1, &other_block.1)),
                        Condition::at_least(&0.into(), &block.1),
                        Condition::at_least(&0.into(), &other_block.1),
                    ]);
                    parts.push(are_apart);
                    continue;
                }
                for (phase, symbol) in block.0.iter().enumerate() {
                    for other_phase in
                        (0..other_block.0.len()).filter(|&at| other_block.0[at] != *symbol)
                    {
                        let clash = is_at(&position, &start, block, phase).and(is_at(
                            &position,
                            &other_start,
                            other_block,
                            other_phase,
                        ));
                        parts.push(
                            clash.projected(&|unknown| unknown != Unknown::MAX, budget)?.negated(),
                        );
                    }
                }
            }
        }
        Ok(Condition::all(parts))
    }

    /// All its runs through a DFA that do not die. New unknowns are numbered from `unknowns`; without
    /// that, acceptances are not counted.
    pub fn runs(
        &self,
        dfa: &Dfa,
        mut unknowns: Option<&mut Unknown>,
        budget: &Budget,
    ) -> Result<Vec<BlockRun>, Limit> {
        let accepts = |state| i128::from(dfa.accepts_in(state));
        let mut runs = vec![BlockRun {
            condition: Condition::TRUE,
            state: dfa.start,
            acceptances: accepts(dfa.start).into(),
        }];
        for (base, exponent) in &self.0 {
            let laps = unknowns.as_deref_mut().map(next_unknown);
            for run in std::mem::take(&mut runs) {
                let lasso = Lasso::new(dfa, run.state, base, budget)?;
                // The acceptances in the first 0, 1, 2, … copies.
                let mut totals = vec![0];
                for &state in &lasso.states {
                    let step = |(state, total), symbol| {
                        (dfa.read(state, symbol), total + accepts(dfa.read(state, symbol)))
                    };
                    totals.push(base.iter().fold((state, totals[totals.len() - 1]), step).1);
                }
                let period = lasso.period() as i128;
                for (copies, state) in lasso.stops() {
                    let rest = exponent.shifted(-(copies as i128));
                    let mut acceptances = run.acceptances.shifted(totals[copies]);
                    let fits = match &laps {
                        _ if copies < lasso.tail => Condition::atom(rest, ConstraintKind::Zero),
                        Some(laps) => {
                            acceptances = acceptances
                                .plus(totals[lasso.states.len()] - totals[lasso.tail], laps);
                            Condition::at_least(&rest, &0.into())
                                .and(Condition::equal(&rest, &laps.times(period)))
                        }
                        None => Condition::at_least(&rest, &0.into())
                            .and(Condition::atom(rest, ConstraintKind::MultipleOf(period))),
                    };
                    budget.tick(100 + 40 * run.condition.size())?;
                    budget.check_size(0, runs.len() * 200 * run.condition.size())?;
                    if fits != Condition::FALSE {
                        runs.push(BlockRun {
                            condition: run.condition.and(fits),
                            state,
                            acceptances,
                        });
                    }
                }
            }
        }
        Ok(runs)
    }
}
