//! Complete transition tables over the columns that one claim tells apart.

use crate::automata::{Budget, Dfa, Limit, StateId, Symbol};
use indexmap::IndexSet;

/// State 0 is the start.
pub struct CompleteTable {
    columns: usize,
    targets: Vec<usize>,
}

impl CompleteTable {
    pub fn len(&self) -> usize {
        self.targets.len().checked_div(self.columns).unwrap_or(1)
    }

    pub fn row(&self, state: usize) -> &[usize] {
        &self.targets[state * self.columns..][..self.columns]
    }

    /// The product of `dfas` on one symbol for each column, and the states that each row stands
    /// for.
    pub fn product(
        dfas: &[&Dfa],
        symbols: &[Symbol],
        budget: &Budget,
    ) -> Result<(CompleteTable, IndexSet<Vec<StateId>>), Limit> {
        let mut tuples = IndexSet::from([Vec::from_iter(dfas.iter().map(|dfa| dfa.start))]);
        let mut targets = Vec::new();
        let mut done = 0;
        while let Some(tuple) = tuples.get_index(done).cloned() {
            for symbol in symbols {
                let step = |(dfa, &state): (&&Dfa, &StateId)| dfa.read(state, symbol);
                targets.push(tuples.insert_full(dfas.iter().zip(&tuple).map(step).collect()).0);
            }
            done += 1;
            budget.tick(symbols.len() * (32 + 16 * dfas.len()))?;
            let bytes = tuples.len().saturating_mul(96 + 4 * dfas.len() + 8 * symbols.len());
            budget.check_size(tuples.len(), bytes)?;
        }
        Ok((CompleteTable { columns: symbols.len(), targets }, tuples))
    }
}
