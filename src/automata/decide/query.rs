//! A question as the methods see it: a term over common classes, and the forms of it that they share.

use super::inclusions::{Direction, Inclusions};
use crate::automata::{Budget, Classes, Limit, Term};
use std::rc::Rc;
use std::sync::Arc;

pub struct Query {
    pub term: Term,
    pub classes: Arc<Classes>,
    forward: Option<Rc<Inclusions>>,
    backward: Option<Rc<Inclusions>>,
}

impl Query {
    pub fn new(term: &Term, budget: &Budget) -> Result<Query, Limit> {
        let (term, classes) = term.aligned(budget)?;
        Ok(Query { term, classes, forward: None, backward: None })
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
        if let Some(known) = form {
            return Ok(known.clone());
        }
        Ok(form.insert(Rc::new(Inclusions::of(&self.term, direction, budget)?)).clone())
    }

    pub fn heap_bytes(&self) -> usize {
        self.forward.iter().chain(&self.backward).map(|form| form.nfa.heap_bytes()).sum()
    }
}
