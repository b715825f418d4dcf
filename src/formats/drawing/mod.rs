//! What the readers of drawings share: a builder of state diagrams, and the syntax of labels.

pub mod builder;
pub mod label_items;
pub mod labels;
