//! Pieces of sentences: counts, lists, and users' text made safe and short.

use crate::automata::{StateDiagram, StateId, Symbol};
use crate::spelling::{self, printable};

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A user's text, cut to fit a sentence.
pub fn brief(text: &str) -> String {
    cut(text, 48)
}

/// At most this many characters of a user's text, safe to show.
pub fn cut(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A user's text in backticks, cut to fit a sentence.
pub fn backticked(text: &str) -> String {
    format!("`{}`", brief(text))
}

pub fn brief_word(word: &[Symbol]) -> String {
    brief(&spelling::word(word))
}

pub fn backticked_symbol(symbol: &Symbol) -> String {
    backticked(&spelling::symbol(symbol))
}

/// A clause with a capital and a full stop. A variable that begins it, like `x`, keeps its case.
pub fn sentence(clause: &str) -> String {
    let mut sentence = format!("{clause}.");
    if let Some(first) = sentence.get_mut(..1).filter(|_| !clause.starts_with("x ")) {
        first.make_ascii_uppercase();
    }
    sentence
}

/// The first few items with commas between, and a count of the rest.
pub fn some_of(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(most).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

/// The first `most` of some states, in backticks.
pub fn state_names(diagram: &StateDiagram, states: &[StateId], most: usize) -> String {
    some_of(states.iter().map(|&state| backticked(diagram.name(state))), most)
}

/// The candidate that `name` is most likely a mistake for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_lowercase();
    let tolerance =
        |candidate: &str| name.chars().count().max(candidate.chars().count()).min(12) / 3;
    let comparable =
        |candidate: &&str| name.len() <= 64 && candidate.len().abs_diff(name.len()) <= 8;
    (candidates.into_iter().filter(comparable))
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, candidate)| *distance <= tolerance(candidate))
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
