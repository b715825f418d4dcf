//! The portfolio: the methods that take turns, and how each is begun.

use super::antichain::{Antichain, Order};
use super::best_first::BestFirst;
use super::breadth_first::BreadthFirst;
use super::by_parts::ByParts;
use super::congruence::Congruence;
use super::inclusions::Direction;
use super::query::Query;
use super::search::Search;
use super::union_find::UnionFind;
use crate::automata::reduce::simulation::simulated;
use crate::automata::{Budget, Limit};

type Opened = Result<Box<dyn Search>, Limit>;

pub struct Method {
    /// Whether the word that it finds is the first.
    pub in_order: bool,
    /// Its steps in a round, against the others'. It sits out a query for which this is 0.
    pub share: fn(&Query) -> u64,
    /// If this runs out of steps, it is tried afresh in the next round.
    pub open: fn(&mut Query, &Budget) -> Opened,
}

fn antichain(query: &mut Query, direction: Direction, order: Order, budget: &Budget) -> Opened {
    Ok(Box::new(Antichain::new(query.inclusions(direction, budget)?, order, None, budget)?))
}

fn simulating(query: &mut Query, direction: Direction, budget: &Budget) -> Opened {
    let inclusions = query.inclusions(direction, budget)?;
    let simulated = simulated(&inclusions.nfa, budget)?;
    Ok(Box::new(Antichain::new(inclusions, Order::Words, Some(simulated), budget)?))
}

/// Keeps the other methods within a few times their cost without this one.
const MAX_SHARE: u64 = 64;

/// The more leaves, the more there is to gain from minimizing them, and the more parts to pay for.
fn share_by_parts(query: &Query) -> u64 {
    match query.term.leaf_count() as u64 {
        1 => 0,
        2 => 1,
        leaves => (leaves * leaves / 2).min(MAX_SHARE),
    }
}

pub const METHODS: [Method; 10] = {
    use {Direction::*, Order::*};
    [
        Method {
            in_order: true,
            share: |_| 2,
            open: |q, b| match UnionFind::new(q, b)? {
                Some(search) => Ok(Box::new(search)),
                None => Ok(Box::new(BreadthFirst::new(q, b)?)),
            },
        },
        Method {
            in_order: false,
            share: |q| if q.has_intersection() { 2 } else { 0 },
            open: |q, b| Ok(Box::new(BestFirst::new(q, b)?)),
        },
        Method {
            in_order: true,
            share: share_by_parts,
            open: |q, b| Ok(Box::new(ByParts::new(q, b))),
        },
        Method { in_order: true, share: |_| 2, open: |q, b| antichain(q, Forward, Words, b) },
        Method { in_order: true, share: |_| 2, open: |q, b| antichain(q, Backward, Words, b) },
        Method { in_order: false, share: |_| 2, open: |q, b| antichain(q, Forward, SmallSets, b) },
        Method { in_order: false, share: |_| 2, open: |q, b| antichain(q, Backward, SmallSets, b) },
        Method {
            in_order: false,
            share: |_| 1,
            open: |q, b| Ok(Box::new(Congruence::new(q.inclusions(Forward, b)?))),
        },
        Method { in_order: true, share: |_| 1, open: |q, b| simulating(q, Forward, b) },
        Method { in_order: true, share: |_| 1, open: |q, b| simulating(q, Backward, b) },
    ]
};
