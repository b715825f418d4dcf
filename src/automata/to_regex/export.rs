//! From expressions to regexes.

use super::algebra::{Algebra, Id, Node};
use super::search::CEILING;
use super::{MAX_SYMBOLS, Operators, TOO_LARGE};
use crate::automata::{Budget, Limit, Regex};
use rustc_hash::FxHashMap;

/// Remembers its results, so that labels with parts in common share them.
#[derive(Default)]
pub struct Exporter {
    /// Joins lists that were nested for their length. That copies them, so it is for one result only.
    joins_lists: bool,
    counted: FxHashMap<Id, Id>,
    spelt: FxHashMap<Id, Id>,
    regexes: FxHashMap<Id, Regex>,
}

impl Exporter {
    pub fn for_one_result() -> Exporter {
        Exporter { joins_lists: true, ..Exporter::default() }
    }

    /// `id` with all the operators that are allowed.
    pub fn polish(&mut self, algebra: &mut Algebra, id: Id, budget: &Budget) -> Result<Id, Limit> {
        if algebra.cost(id) > CEILING {
            return Err(TOO_LARGE);
        } else if algebra.operators == Operators::Basic {
            return Ok(id);
        }
        let id = fold(
            algebra,
            id,
            self.joins_lists,
            &mut self.counted,
            budget,
            |algebra, id, parts| {
                let shape = algebra.node(id).clone();
                Ok(if parts.is_empty() { id } else { algebra.counted(&shape, &parts) })
            },
        )?;
        fold(algebra, id, false, &mut self.spelt, budget, |algebra, id, parts| {
            let shape = algebra.node(id).clone();
            Ok(if parts.is_empty() { id } else { algebra.with_small_counts_spelt(&shape, &parts) })
        })
    }

    pub fn regex(
        &mut self,
        algebra: &mut Algebra,
        id: Id,
        budget: &Budget,
    ) -> Result<Regex, Limit> {
        if algebra.measure(id).symbols > MAX_SYMBOLS as u64 {
            return Err(TOO_LARGE);
        }
        fold(algebra, id, false, &mut self.regexes, budget, |algebra, id, parts| {
            Ok(match algebra.node(id) {
                Node::Nothing => Regex::nothing(),
                Node::Epsilon => Regex::epsilon(),
                Node::Class(set) => Regex::class((**set).clone()),
                Node::Union(_) => Regex::union(parts),
                Node::Concat(_) => Regex::concat(parts),
                &Node::Repeat(_, min, max) => Regex::concat(parts).repeat(min, max),
            })
        })
    }
}

fn parts_of(algebra: &Algebra, id: Id, joins_lists: bool) -> Vec<Id> {
    match algebra.node(id) {
        Node::Concat(_) if joins_lists => {
            let (mut parts, mut pending) = (Vec::new(), vec![id]);
            while let Some(part) = pending.pop() {
                match algebra.node(part) {
                    Node::Concat(inner) => pending.extend(inner.iter().rev()),
                    _ => parts.push(part),
                }
            }
            parts
        }
        Node::Concat(parts) | Node::Union(parts) => parts.to_vec(),
        &Node::Repeat(body, ..) => vec![body],
        _ => Vec::new(),
    }
}

/// Works out a value for each node under `root` from the values of its parts, with no recursion.
pub fn fold<T: Clone>(
    algebra: &mut Algebra,
    root: Id,
    joins_lists: bool,
    done: &mut FxHashMap<Id, T>,
    budget: &Budget,
    mut build: impl FnMut(&mut Algebra, Id, Vec<T>) -> Result<T, Limit>,
) -> Result<T, Limit> {
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        if done.contains_key(&id) {
            continue;
        }
        let parts = parts_of(algebra, id, joins_lists);
        if let Some(values) = parts.iter().map(|part| done.get(part).cloned()).collect() {
            done.insert(id, build(algebra, id, values)?);
        } else {
            pending.push(id);
            pending.extend(&parts);
        }
        algebra.work += 8 * parts.len();
        algebra.settle(budget)?;
    }
    Ok(done[&root].clone())
}
