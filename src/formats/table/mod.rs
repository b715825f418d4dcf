//! The formats with an edge on each line. Their files can be huge, so they are read as streams,
//! straight into tables.

pub mod att;
mod builder;
mod edge_log;
mod interner;
pub mod mata;
mod scan;
mod states;

use crate::automata::{Budget, Classes, Limit, Symbol, SymbolSet};
use std::sync::Arc;

/// The classes in which each of `symbols` stands alone.
pub fn class_for_each(
    symbols: impl IntoIterator<Item = Symbol>,
    budget: &Budget,
) -> Result<Arc<Classes>, Limit> {
    let sets: Vec<_> = symbols.into_iter().map(SymbolSet::single).collect();
    budget.check_size(0, 6 * size_of_val(&sets[..]))?;
    Classes::separating(&SymbolSet::default(), &sets, budget)
}
