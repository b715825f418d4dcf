//! Lazy evaluation of the IR: only the nodes that a question needs, each of them once, and with no
//! recursion.

mod calls;
mod claims;
mod constructions;
mod descriptions;
mod error;
mod evaluator;
mod follows;
mod languages;
mod numbers;
mod proofs;
mod truths;
mod value;

pub use descriptions::SEARCH_STEPS;
pub use error::{ErrorCause, EvalError};
pub use evaluator::{Evaluator, Memo};
pub use proofs::CheckedProof;
pub use value::Value;
