//! Gestures on a drawing, as edits of its block. A gesture is carried out in small stages, and the
//! text is compiled again after each. The last diagram must be the one that was meant, or the
//! gesture is refused: a drawing never changes a script in a way that it does not show.

mod alphabet;
mod block_text;
mod gesture;
mod labels;
mod placing;
mod semicolons;
mod states;

pub(super) use block_text::refusal;
pub use gesture::{Gesture, new_block};
