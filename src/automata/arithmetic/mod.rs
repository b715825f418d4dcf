//! Linear arithmetic over the integers, with divisibility (Presburger arithmetic): solving a
//! condition, and eliminating unknowns from one. Every answer is exact.

mod condition;
mod conjunction;
mod linear;
mod search;
#[cfg(test)]
mod tests;

pub use condition::{Condition, ConstraintKind};
pub use linear::{LinearForm, Model, TOO_MANY_BITS, Unknown};
