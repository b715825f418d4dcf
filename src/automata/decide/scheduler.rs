//! Gives each method a turn, with twice the steps in each round, until one has the answer. Turns
//! are counted in steps, so the same method wins on every machine.

use super::antichain::{Antichain, Order};
use super::breadth_first::BreadthFirst;
use super::congruence::Congruence;
use super::inclusions::{Direction, Inclusions};
use super::union_find::UnionFind;
use crate::automata::{Budget, ClassId, Classes, Limit, Term, Word};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Goal {
    AnyWord,
    FirstWord,
}

pub enum Progress {
    Working,
    NoWord,
    Word(Vec<ClassId>),
}

/// A search that can be put down and taken up again.
pub trait Search {
    /// Does one small piece of work.
    fn step(&mut self, budget: &Budget) -> Result<Progress, Limit>;

    /// The states and bytes that it holds.
    fn footprint(&self) -> (usize, usize);
}

/// A term over common classes, and the forms of it that several methods share.
pub struct Question {
    pub term: Term,
    pub classes: Arc<Classes>,
    forms: [Option<Rc<Inclusions>>; 2],
}

impl Question {
    pub fn inclusions(
        &mut self,
        direction: Direction,
        budget: &Budget,
    ) -> Result<Rc<Inclusions>, Limit> {
        let form = &mut self.forms[direction as usize];
        match form {
            Some(known) => Ok(known.clone()),
            None => {
                Ok(form.insert(Rc::new(Inclusions::of(&self.term, direction, budget)?)).clone())
            }
        }
    }
}

type Opened = Result<Box<dyn Search>, Limit>;

pub struct Method {
    /// Whether the word that it finds is the first.
    pub in_order: bool,
    /// Its steps in a round, against the others'.
    share: u64,
    /// If this runs out of steps, it is tried afresh in the next round.
    open: fn(&mut Question, &Budget) -> Opened,
}

fn antichain(
    question: &mut Question,
    direction: Direction,
    order: Order,
    budget: &Budget,
) -> Opened {
    Ok(Box::new(Antichain::new(question.inclusions(direction, budget)?, order, None)))
}

fn simulating(question: &mut Question, direction: Direction, budget: &Budget) -> Opened {
    let inclusions = question.inclusions(direction, budget)?;
    let simulated = super::simulation::simulated(&inclusions.nfa, budget)?;
    Ok(Box::new(Antichain::new(inclusions, Order::Words, Some(simulated))))
}

pub const METHODS: [Method; 8] = {
    use {Direction::*, Order::*};
    [
        Method {
            in_order: true,
            share: 2,
            open: |q, _| match UnionFind::new(q) {
                Some(search) => Ok(Box::new(search)),
                None => Ok(Box::new(BreadthFirst::new(q))),
            },
        },
        Method { in_order: true, share: 2, open: |q, b| antichain(q, Forward, Words, b) },
        Method { in_order: true, share: 2, open: |q, b| antichain(q, Backward, Words, b) },
        Method { in_order: false, share: 2, open: |q, b| antichain(q, Forward, SmallSets, b) },
        Method { in_order: false, share: 2, open: |q, b| antichain(q, Backward, SmallSets, b) },
        Method {
            in_order: false,
            share: 1,
            open: |q, b| Ok(Box::new(Congruence::new(q.inclusions(Forward, b)?))),
        },
        Method { in_order: true, share: 1, open: |q, b| simulating(q, Forward, b) },
        Method { in_order: true, share: 1, open: |q, b| simulating(q, Backward, b) },
    ]
};

struct Runner<'a> {
    method: &'a Method,
    search: Option<Box<dyn Search>>,
}

impl Runner<'_> {
    fn bytes(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.footprint().1)
    }

    fn take_turn(
        &mut self,
        question: &mut Question,
        steps: u64,
        budget: &Budget,
    ) -> Result<Progress, Limit> {
        let steps = steps.saturating_mul(self.method.share);
        if self.search.is_none() {
            self.search = budget.within_steps(steps, || (self.method.open)(question, budget))?;
        }
        let Some(search) = &mut self.search else { return Ok(Progress::Working) };
        let end = budget.steps().saturating_add(steps);
        while budget.steps() < end {
            match search.step(budget)? {
                Progress::Working => budget.tick(1)?,
                answer => return Ok(answer),
            }
            let (states, bytes) = search.footprint();
            budget.check_size(states, bytes)?;
        }
        Ok(Progress::Working)
    }
}

pub fn search(
    term: &Term,
    goal: Goal,
    methods: &[Method],
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    let (term, classes) = term.aligned(budget)?;
    // Enough for a few passes over the input: most questions end within the first turn.
    let mut steps = 2_000 + 16 * term.size() as u64;
    let mut question = Question { term, classes, forms: [None, None] };
    let mut runners: Vec<_> =
        methods.iter().map(|method| Runner { method, search: None }).collect();
    let mut last_limit = Limit::Steps;
    while !runners.is_empty() {
        let mut turn = 0;
        while turn < runners.len() {
            let searches = runners.iter().map(Runner::bytes).sum::<usize>() - runners[turn].bytes();
            let forms = question.forms.iter().flatten().map(|form| form.nfa.heap_bytes());
            let _others = budget.hold(searches + forms.sum::<usize>());
            match runners[turn].take_turn(&mut question, steps, budget) {
                Ok(Progress::Working) => turn += 1,
                Ok(Progress::NoWord) => return Ok(None),
                Ok(Progress::Word(path))
                    if goal == Goal::AnyWord || runners[turn].method.in_order =>
                {
                    return Ok(Some(question.classes.spell(&path)));
                }
                // There is a word, so the methods that could only have shown there is none retire.
                Ok(Progress::Word(_)) => runners.retain(|runner| runner.method.in_order),
                Err(limit) if limit.is_of_size() => {
                    if !matches!(limit, Limit::Size(..)) {
                        last_limit = limit;
                    }
                    runners.remove(turn);
                }
                Err(limit) => return Err(limit),
            }
        }
        steps = steps.saturating_mul(2);
    }
    Err(last_limit)
}
