//! Where an automaton lacks a property of its structure: determinism, completeness, minimality.

use crate::automata::minimize::leaders;
use crate::automata::nerode::ReachablePairs;
use crate::automata::rewriting::first_clash;
use crate::automata::{
    Budget, DEAD, Label, Limit, NamedAutomaton, StateDiagram, StateId, Symbol, SymbolSet,
    sorted_set,
};
use crate::diagnostic::{backticked, backticked_symbol, counted, some_of};
use crate::ir::BlockLayout;
use crate::source::Span;
use rustc_hash::FxHashMap;

/// The most states that one sentence lists.
const MAX_LISTED: usize = 6;

/// One place where a property fails.
pub struct Flaw {
    pub sentence: String,
    pub states: Vec<StateId>,
    /// The edges from those states that are to blame, if it is not the states themselves.
    pub label: Option<Label>,
}

impl Flaw {
    fn of_states(sentence: String, states: Vec<StateId>) -> Option<Flaw> {
        Some(Flaw { sentence, states, label: None })
    }

    fn of_edges(sentence: String, state: StateId, label: Label) -> Option<Flaw> {
        Some(Flaw { sentence, states: vec![state], label: Some(label) })
    }

    pub fn places(&self, layout: &BlockLayout, diagram: &StateDiagram) -> Vec<Span> {
        let of_state = |&state: &StateId| match &self.label {
            Some(label) => layout.places_on(state, label, diagram),
            None => vec![layout.place_of(state, diagram)],
        };
        let mut places: Vec<_> = self.states.iter().flat_map(of_state).take(MAX_LISTED).collect();
        places.dedup();
        places
    }
}

fn listed(diagram: &StateDiagram, states: &[StateId]) -> String {
    let names = states.iter().map(|&state| backticked(diagram.name(state)));
    if let [_, _] = states {
        Vec::from_iter(names).join(" and ")
    } else {
        some_of(names, MAX_LISTED)
    }
}

pub fn epsilon_edge(diagram: &StateDiagram) -> Option<Flaw> {
    let edge = diagram.edges.iter().find(|edge| edge.label == Label::Epsilon)?;
    let [from, to] = [edge.from, edge.to].map(|end| backticked(diagram.name(end)));
    Flaw::of_edges(format!("state {from} has an ε edge, to {to}"), edge.from, Label::Epsilon)
}

fn word_edge(diagram: &StateDiagram) -> Option<Flaw> {
    diagram.edges.iter().find_map(|edge| {
        let Label::Word(word) = &edge.label else { return None };
        let [from, to] = [edge.from, edge.to].map(|end| backticked(diagram.name(end)));
        let text = backticked(&String::from_iter(word.iter().map(Symbol::to_string)));
        let reading = counted(word.len(), "symbol");
        let sentence = format!(
            "the edge from {from} to {to} has the label {text}, which is {reading} in a row"
        );
        Flaw::of_edges(sentence, edge.from, edge.label.clone())
    })
}

fn choice(diagram: &StateDiagram) -> Option<Flaw> {
    let (index, symbol) = first_clash(&diagram.edges)?;
    let from = diagram.edges[index].from;
    let text = backticked_symbol(&symbol);
    let label = Label::Symbols(SymbolSet::single(symbol));
    let rivals = diagram.edges.iter().filter(|edge| edge.from == from && edge.label.covers(&label));
    let targets = sorted_set(rivals.map(|edge| edge.to));
    let state = backticked(diagram.name(from));
    let sentence = format!(
        "state {state} has {} on {text}, to {}",
        counted(targets.len(), "edge"),
        listed(diagram, &targets)
    );
    Flaw::of_edges(sentence, from, label)
}

pub fn nondeterminism(diagram: &StateDiagram) -> Option<Flaw> {
    match diagram.starts[..] {
        [] => Flaw::of_states("it has no start state".to_owned(), Vec::new()),
        [_] => word_edge(diagram).or_else(|| epsilon_edge(diagram)).or_else(|| choice(diagram)),
        _ => Flaw::of_states(
            format!("it starts in {}", listed(diagram, &diagram.starts)),
            diagram.starts.clone(),
        ),
    }
}

/// The first state with no edge on some symbol of `alphabet`.
pub fn missing_edge(diagram: &StateDiagram, alphabet: &SymbolSet) -> Option<Flaw> {
    let outgoing = diagram.edges_by_state();
    diagram.state_ids().find_map(|state| {
        let read: Vec<_> = outgoing
            .row(state)
            .iter()
            .map(|&edge| diagram.edges[edge].label.first_symbols())
            .collect();
        let symbol = alphabet.difference(&SymbolSet::union_of(&read)).first()?;
        let sentence = format!(
            "state {} has no edge on {}",
            backticked(diagram.name(state)),
            backticked_symbol(&symbol)
        );
        Flaw::of_edges(sentence, state, Label::Symbols(SymbolSet::single(symbol)))
    })
}

/// A state that nothing reaches, or two that accept the same words, in a deterministic automaton.
pub fn redundancy(automaton: &NamedAutomaton, budget: &Budget) -> Result<Option<Flaw>, Limit> {
    let (dfa, names) = automaton.explicit_dfa(budget)?;
    let name = |state| backticked(&names.name(state));
    if let Some(lost) = dfa.to_nfa(budget)?.reachable().iter().position(|&is_reached| !is_reached) {
        let lost = StateId::new(lost);
        return Ok(Flaw::of_states(format!("no word reaches state {}", name(lost)), vec![lost]));
    }
    let leaders = leaders(&dfa, &|state| u32::from(dfa.accepts_in(state)), budget)?;
    let mut firsts = FxHashMap::default();
    Ok(dfa.states().find_map(|state| {
        let first = *firsts.entry(leaders[state]).or_insert(state);
        let sentence =
            || format!("states {} and {} accept the same words", name(first), name(state));
        (first != state)
            .then(sentence)
            .and_then(|sentence| Flaw::of_states(sentence, vec![first, state]))
    }))
}

/// Why two DFAs differ in more than names, in a sentence that calls them `names`. The states that
/// it lists are those of the first.
pub fn mismatch(
    sides: [&NamedAutomaton; 2],
    names: [&str; 2],
    budget: &Budget,
) -> Result<Option<Flaw>, Limit> {
    let (left, left_names) = sides[0].explicit_dfa(budget)?;
    let (right, right_names) = sides[1].explicit_dfa(budget)?;
    let pairs = ReachablePairs::new(&left, &right, budget)?;
    let word = |index| super::runs::shown_word(&pairs.word(index));
    let spell = |side: usize, state| backticked(&[&left_names, &right_names][side].name(state));
    // For each side, the first pair that each of its states is in.
    let mut firsts = [FxHashMap::default(), FxHashMap::default()];
    for (index, (p, q)) in pairs.iter().enumerate() {
        let left_states = if p == DEAD { Vec::new() } else { vec![p] };
        if (p == DEAD) != (q == DEAD) {
            let (stuck, other) =
                if p == DEAD { (names[0], names[1]) } else { (names[1], names[0]) };
            return Ok(Flaw::of_states(
                format!("{} meets a missing edge in {stuck}, but not in {other}", word(index)),
                left_states,
            ));
        } else if p == DEAD {
            continue;
        } else if left.accepts_in(p) != right.accepts_in(q) {
            let sentence = format!(
                "{} leads to {} in {} and to {} in {}, and only one of them is accepting",
                word(index),
                spell(0, p),
                names[0],
                spell(1, q),
                names[1]
            );
            return Ok(Flaw::of_states(sentence, left_states));
        }
        for (side, state) in [p, q].into_iter().enumerate() {
            if let Some(first) = firsts[side].insert(state, index) {
                let sentence = format!(
                    "{} and {} both lead to {} in {}, but to different states in {}",
                    word(first),
                    word(index),
                    spell(side, state),
                    names[side],
                    names[1 - side]
                );
                return Ok(Flaw::of_states(sentence, left_states));
            }
        }
    }
    let sentence = format!(
        "they differ in the states that no word reaches: {} has {}, and {} has {}",
        names[0],
        left.len() - firsts[0].len(),
        names[1],
        right.len() - firsts[1].len()
    );
    Ok(Flaw::of_states(sentence, Vec::new()))
}
