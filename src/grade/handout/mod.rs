//! Handouts: what students get of a key. Each is made from `task::Task`, which holds nothing but a
//! problem's demands and its `given` definitions, so no other part of the key can reach it.

mod document;
mod script;
mod solutions;
mod task;
mod values;

pub use document::document;
pub use script::script;
pub use task::tasks;
