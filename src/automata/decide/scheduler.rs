//! Round-robin scheduling: each method has a turn, with twice the steps in each round, until one
//! has the answer. Turns are counted in steps, so the same method wins on every machine.

use super::methods::Method;
use super::query::Query;
use super::search::{Search, SearchStatus};
use crate::automata::{Budget, Limit, Term, Word};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Goal {
    AnyWord,
    FirstWord,
}

/// The first turn allows a few passes over the input, and most questions end within it.
const FIRST_STEPS: u64 = 2_000;
const FIRST_PASSES: u64 = 16;

struct Runner<'a> {
    method: &'a Method,
    share: u64,
    search: Option<Box<dyn Search>>,
}

impl Runner<'_> {
    fn bytes(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.footprint().1)
    }

    fn take_turn(
        &mut self,
        query: &mut Query,
        steps: u64,
        budget: &Budget,
    ) -> Result<SearchStatus, Limit> {
        let steps = steps.saturating_mul(self.share);
        if self.search.is_none() {
            self.search = budget.within_steps(steps, || (self.method.open)(query, budget))?;
        }
        let Some(search) = &mut self.search else { return Ok(SearchStatus::Working) };
        let end = budget.steps().saturating_add(steps);
        while budget.steps() < end {
            match search.step(budget)? {
                SearchStatus::Working => budget.tick(1)?,
                answer => return Ok(answer),
            }
            let (states, bytes) = search.footprint();
            budget.check_size(states, bytes)?;
        }
        Ok(SearchStatus::Working)
    }
}

pub fn search(
    term: &Term,
    goal: Goal,
    methods: &[Method],
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    let mut query = Query::new(term, budget)?;
    let mut steps = FIRST_STEPS + FIRST_PASSES * query.term.size() as u64;
    let mut runners: Vec<_> = methods
        .iter()
        .map(|method| Runner { method, share: (method.share)(&query), search: None })
        .collect();
    runners.retain(|runner| runner.share > 0);
    let mut last_limit = Limit::Steps;
    while !runners.is_empty() {
        let mut turn = 0;
        while turn < runners.len() {
            let searches = runners.iter().map(Runner::bytes).sum::<usize>() - runners[turn].bytes();

            let _others = budget.hold(searches + query.heap_bytes());
            match runners[turn].take_turn(&mut query, steps, budget) {
                Ok(SearchStatus::Working) => turn += 1,
                Ok(SearchStatus::NoWord) => return Ok(None),
                Ok(SearchStatus::Word(path))
                    if goal == Goal::AnyWord || runners[turn].method.in_order =>
                {
                    return Ok(Some(query.classes.spell(&path)));
                }
                // There is a word, so the methods that could only have shown there is none retire.
                Ok(SearchStatus::Word(_)) => runners.retain(|runner| runner.method.in_order),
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
