//! Worked steps: what `explain` shows for a statement's outermost operation.

mod closure_properties;
mod comparing;
mod grammars;
mod learning;
mod minimizing;
mod products;
mod proofs;
mod regexes;
mod running;
mod subsets;
mod worksheet;
