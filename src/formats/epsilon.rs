//! The ways in which people type the empty word.

/// `.fa`'s own spellings, which are never symbols unless they are quoted.
pub const RESERVED: [&str; 4] = ["eps", "ε", "ϵ", "λ"];

/// With the look-alikes that character pickers and equation editors give.
pub const LETTERS: &str = "εϵλΛɛԑєЄ𝜀𝜖𝛆𝜆𝛌ℇ";

const WORDS: [&str; 10] = [
    "eps",
    "epsilon",
    "lambda",
    "\\e",
    "\\eps",
    "\\epsilon",
    "\\varepsilon",
    "\\lambda",
    "<eps>",
    "@0@",
];

/// Whether whoever typed `text` probably meant the empty word.
pub fn is_suggested_by(text: &str) -> bool {
    let mut chars = text.chars();
    match (chars.next(), chars.next()) {
        (Some(only), None) => LETTERS.contains(only),
        _ => WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)),
    }
}
