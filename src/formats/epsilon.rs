//! The ways in which people type the empty word.

use crate::spelling::lookalikes::{Sign, suggests};

/// `.fa`'s own spellings, which are never symbols unless they are quoted.
pub const RESERVED: [&str; 4] = ["eps", "ε", "ϵ", "λ"];

/// With the look-alikes that character pickers and equation editors give.
pub const LETTERS: &str = "εϵλΛɛԑєЄ𝜀𝜖𝛆𝜆𝛌ℇ";

/// Whether whoever typed `text` probably meant the empty word.
pub fn is_suggested_by(text: &str) -> bool {
    suggests(text, Sign::Epsilon)
}
