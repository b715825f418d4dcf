//! A question as the methods see it: a term over common classes, and the forms of it that they
//! share.

use super::clauses::clauses_of;
use super::inclusions::{Direction, Inclusions, Parts};
use crate::automata::{Budget, Classes, Limit, Term};
use std::rc::Rc;
use std::sync::Arc;

pub struct Query {
    pub term: Term,
    pub classes: Arc<Classes>,
    forward: Restatement,
    backward: Restatement,
}

/// The term as inclusions in one direction, or the way there.
#[derive(Default)]
struct Restatement {
    done: Option<Rc<Inclusions>>,
    parts: Parts,
    /// The most steps that have proved too few.
    too_few: u64,
}

impl Query {
    pub fn new(term: &Term, budget: &Budget) -> Result<Query, Limit> {
        let (term, classes) = term.compressed(budget)?;
        Ok(Query { term, classes, forward: Default::default(), backward: Default::default() })
    }

    pub fn inclusions(
        &mut self,
        direction: Direction,
        budget: &Budget,
    ) -> Result<Rc<Inclusions>, Limit> {
        let form = match direction {
            Direction::Forward => &mut self.forward,
            Direction::Backward => &mut self.backward,
        };
        if let Some(known) = &form.done {
            return Ok(known.clone());
        }
        // Several methods ask in each round, and one failure is enough.
        let steps = budget.steps_left();
        if steps <= form.too_few {
            return Err(Limit::Steps);
        }
        let outcome = Inclusions::of(&self.term, direction, &mut form.parts, budget);
        match outcome {
            Err(Limit::Steps) => form.too_few = steps,
            _ => form.parts = Parts::default(),
        }
        Ok(form.done.insert(Rc::new(outcome?)).clone())
    }

    /// Whether some clause asks for a word of two automata that have more than one state.
    pub fn has_intersection(&self) -> bool {
        let leaves = self.term.leaves();
        clauses_of(&self.term)
            .unwrap_or_default()
            .iter()
            .any(|clause| clause.within.iter().filter(|&&leaf| leaves[leaf].len() > 1).count() > 1)
    }

    pub fn heap_bytes(&self) -> usize {
        let bytes = |form: &Restatement| {
            form.parts.heap_bytes() + form.done.as_ref().map_or(0, |done| done.nfa.heap_bytes())
        };
        bytes(&self.forward) + bytes(&self.backward)
    }
}
