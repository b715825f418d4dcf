//! What the writers share: text that grows within a budget, and sets that are spelt out.

use super::messages::{FormatError, cannot_hold};
use crate::automata::{Budget, Limit, Symbol, SymbolSet};

/// The widest set that is written out symbol by symbol.
pub const MAX_SPELT_OUT: usize = 1 << 16;

/// The symbols of `set`, for a `format` that needs an edge for each.
pub fn spelt_out(set: &SymbolSet, format: &str) -> Result<Vec<Symbol>, FormatError> {
    if set.len() > MAX_SPELT_OUT {
        let what = format!("an edge on {} symbols; the most is {MAX_SPELT_OUT}", set.len());
        return Err(cannot_hold(format, &what));
    }
    Ok(set.iter().collect())
}

/// Text that grows within a budget.
pub struct OutputText<'a> {
    pub text: String,
    budget: &'a Budget,
}

impl<'a> OutputText<'a> {
    pub fn new(budget: &'a Budget) -> OutputText<'a> {
        OutputText { text: String::new(), budget }
    }

    pub fn line(&mut self, line: impl std::fmt::Display) -> Result<(), Limit> {
        use std::fmt::Write;
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{line}");
        self.budget.tick(32)?;
        self.budget.check_size(0, self.text.capacity())
    }
}
