//! From a regex to a compact NFA, for when only the language matters.

use crate::automata::{Budget, Classes, Limit, Nfa, NfaBuilder, Regex, RegexKind, SymbolSet};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Refuses at once a regex that could never be written out, and otherwise gives its classes.
pub fn classes_for(
    regex: &Regex,
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<Arc<Classes>, Limit> {
    budget.check_size(0, usize::try_from(regex.size()).unwrap_or(usize::MAX).saturating_mul(24))?;
    let mut sets = Vec::new();
    let mut letters = FxHashSet::default();
    for node in regex.nodes() {
        match node.kind() {
            RegexKind::Class(set) => sets.push(set),
            RegexKind::Word(word) => letters.extend(word),
            RegexKind::Automaton(automaton) => sets.extend(automaton.classes().sets()),
            _ => {}
        }
    }
    let letters: Vec<_> = letters.into_iter().cloned().map(SymbolSet::single).collect();
    Classes::separating(alphabet, sets.into_iter().chain(&letters), budget)
}

/// Each part is laid between two given states. It adds no edge into the first or out of the second,
/// so alternatives can share both, and a union costs no state and no ε edge.
pub fn compile(regex: &Regex, budget: &Budget) -> Result<Nfa, Limit> {
    let classes = classes_for(regex, &SymbolSet::default(), budget)?;
    let mut nfa = NfaBuilder::default();
    let start = nfa.add_state();
    let end = nfa.add_state();
    nfa.starts.push(start);
    nfa.accept(end);
    let mut pending = vec![(regex, start, end)];
    while let Some((regex, mut from, to)) = pending.pop() {
        match regex.kind() {
            RegexKind::Class(set) => {
                classes.within(set).into_iter().for_each(|class| nfa.add_move(from, class, to));
            }
            RegexKind::Word(word) => nfa.add_path(from, word, to, &classes),
            RegexKind::Union(parts) => pending.extend(parts.iter().map(|part| (part, from, to))),
            RegexKind::Concat(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let next = if index + 1 == parts.len() { to } else { nfa.add_state() };
                    pending.push((part, from, next));
                    from = next;
                }
            }
            RegexKind::Repeat { max: Some(0), .. } => nfa.add_epsilon(from, to),
            &RegexKind::Repeat { ref inner, min, max: Some(max) } => {
                for done in 0..max {
                    if done >= min {
                        nfa.add_epsilon(from, to);
                    }
                    let next = if done + 1 == max { to } else { nfa.add_state() };
                    pending.push((inner, from, next));
                    from = next;
                    nfa.check(budget)?;
                }
            }
            &RegexKind::Repeat { ref inner, min, max: None } => {
                for _ in 1..min {
                    let next = nfa.add_state();
                    pending.push((inner, from, next));
                    from = next;
                    nfa.check(budget)?;
                }
                let entry = nfa.add_state();
                let exit = if min == 0 { entry } else { nfa.add_state() };
                nfa.add_epsilon(from, entry);
                pending.push((inner, entry, exit));
                nfa.add_epsilon(exit, to);
                if exit != entry {
                    nfa.add_epsilon(exit, entry);
                }
            }
            RegexKind::Automaton(automaton) => {
                nfa.splice(from, &*automaton.over(&classes, budget)?.to_nfa(budget)?, to, budget)?;
            }
        }
        nfa.check(budget)?;
    }
    Ok(nfa.build(classes))
}
