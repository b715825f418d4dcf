//! From expressions to regexes.

use super::algebra::{Algebra, ExprId, ExprNode};
use super::bounds::{MAX_SYMBOLS, Operators, TOO_LARGE};
use super::search::CEILING;
use crate::automata::{Limit, Regex};
use rustc_hash::FxHashMap;

/// Remembers its results, so that labels with parts in common share them.
#[derive(Default)]
pub struct Exporter {
    /// Joins lists that were nested for their length. That copies them, so it is for one result
    /// only.
    joins_lists: bool,
    counted: FxHashMap<ExprId, ExprId>,
    spelt: FxHashMap<ExprId, ExprId>,
    regexes: FxHashMap<ExprId, Regex>,
}

impl Exporter {
    pub fn for_one_result() -> Exporter {
        Exporter { joins_lists: true, ..Exporter::default() }
    }

    /// `id` with all the operators that are allowed.
    pub fn polish(&mut self, algebra: &mut Algebra, id: ExprId) -> Result<ExprId, Limit> {
        if algebra.cost(id) > CEILING {
            return Err(TOO_LARGE);
        } else if algebra.operators == Operators::Basic {
            return Ok(id);
        }
        let id = fold(algebra, id, self.joins_lists, &mut self.counted, |algebra, id, parts| {
            let shape = algebra.node(id).clone();
            Ok(if parts.is_empty() { id } else { algebra.counted(&shape, &parts) })
        })?;
        fold(algebra, id, false, &mut self.spelt, |algebra, id, parts| {
            let shape = algebra.node(id).clone();
            Ok(if parts.is_empty() { id } else { algebra.with_small_counts_spelt(&shape, &parts) })
        })
    }

    pub fn regex(&mut self, algebra: &mut Algebra, id: ExprId) -> Result<Regex, Limit> {
        if algebra.measure(id).symbols > MAX_SYMBOLS as u64 {
            return Err(TOO_LARGE);
        }
        fold(algebra, id, false, &mut self.regexes, |algebra, id, parts| {
            Ok(match algebra.node(id) {
                ExprNode::Nothing => Regex::nothing(),
                ExprNode::Epsilon => Regex::epsilon(),
                ExprNode::Class(set) => Regex::class((**set).clone()),
                ExprNode::Union(_) => Regex::union(parts),
                ExprNode::Concat(_) => Regex::concat(parts),
                &ExprNode::Repeat(_, min, max) => Regex::concat(parts).repeat(min, max),
            })
        })
    }
}

fn parts_of(algebra: &Algebra, id: ExprId, joins_lists: bool) -> Vec<ExprId> {
    match algebra.node(id) {
        ExprNode::Concat(_) if joins_lists => {
            let mut parts = Vec::new();
            let mut pending = vec![id];
            while let Some(part) = pending.pop() {
                match algebra.node(part) {
                    ExprNode::Concat(inner) => pending.extend(inner.iter().rev()),
                    _ => parts.push(part),
                }
            }
            parts
        }
        ExprNode::Concat(parts) | ExprNode::Union(parts) => parts.to_vec(),
        &ExprNode::Repeat(body, ..) => vec![body],
        _ => Vec::new(),
    }
}

/// Works out a value for each node under `root` from the values of its parts, with no recursion.
pub fn fold<T: Clone>(
    algebra: &mut Algebra,
    root: ExprId,
    joins_lists: bool,
    done: &mut FxHashMap<ExprId, T>,
    mut build: impl FnMut(&mut Algebra, ExprId, Vec<T>) -> Result<T, Limit>,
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
        algebra.settle()?;
    }
    Ok(done[&root].clone())
}
