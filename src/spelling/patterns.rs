//! Patterns with exponents, and long words as such patterns.

use crate::automata::Symbol;
use crate::automata::descriptions::{NumberTerm, WordPart, WordPattern};
use crate::automata::proofs::FoolingSet;

/// A word with more blocks than this is not shown as blocks.
const MAX_BLOCKS: usize = 8;

fn symbols(word: &[Symbol]) -> String {
    let spelt: Vec<_> = word.iter().map(super::symbol).collect();
    spelt.join(if spelt.iter().all(|symbol| symbol.chars().count() == 1) { "" } else { " " })
}

/// Only sums of constants and of multiples of two variables, which are all that `fa` itself makes.
fn exponent(term: &NumberTerm, names: [&str; 2]) -> String {
    match term {
        NumberTerm::Variable(variable) => names[variable.index.min(1)].to_owned(),
        NumberTerm::Sum(terms) => {
            let multiple = |(factor, term): &(_, NumberTerm)| match (
                format!("{factor}"),
                exponent(term, names),
            ) {
                (factor, term) if factor == "1" => term,
                (factor, term) => factor + &term,
            };
            Vec::from_iter(terms.iter().map(multiple).filter(|term| term != "0")).join("+")
        }
        NumberTerm::Constant(number) => number.to_string(),
        _ => "…".to_owned(),
    }
}

fn raised(base: String, exponent: &str) -> String {
    let base = if base.chars().count() > 1 { format!("({base})") } else { base };
    if exponent.len() > 1 { format!("{base}^{{{exponent}}}") } else { format!("{base}^{exponent}") }
}

pub fn pattern(whole: &WordPattern) -> String {
    pattern_in(whole, ["i", "j"])
}

pub fn pattern_in(whole: &WordPattern, names: [&str; 2]) -> String {
    let part = |part: &WordPart| match part {
        WordPart::Symbols(word) => symbols(word),
        WordPart::Power(base, times) => raised(pattern_in(base, names), &exponent(times, names)),
        WordPart::Variable { .. } => "…".to_owned(),
    };
    if whole.0.is_empty() {
        "ε".to_owned()
    } else {
        Vec::from_iter(whole.0.iter().map(part)).join(" ")
    }
}

/// `a^{100} b^{101}`, unless the word has too many blocks.
pub fn as_blocks(word: &[Symbol]) -> Option<String> {
    let blocks: Vec<_> = word.chunk_by(|a, b| a == b).take(MAX_BLOCKS + 1).collect();
    let block = |block: &&[Symbol]| match block.len() {
        1 => symbols(block),
        length => raised(symbols(&block[..1]), &length.to_string()),
    };
    (blocks.len() <= MAX_BLOCKS).then(|| Vec::from_iter(blocks.iter().map(block)).join(" "))
}

/// Why a proved fooling set leaves no DFA, as a clause.
pub fn fooling_argument(set: &FoolingSet) -> String {
    let [words, suffix] = [&set.words, &set.suffix].map(pattern);
    format!(
        "each of the words `{words}` needs a state of its own: for i < j, the suffix `{suffix}` puts just one of the i-th and the j-th into the language"
    )
}
