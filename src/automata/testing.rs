//! Random automata and regexes, and the plainest way to run them: the oracles of property tests.

use super::*;
use fastrand::Rng;
use std::collections::BTreeSet;

pub const CONNECTIVES: [Connective; 4] =
    [Connective::And, Connective::Or, Connective::Minus, Connective::Xor];

/// Runs `check` once for each seed, and names the seed that fails.
pub fn for_seeds(count: u64, mut check: impl FnMut(&mut Rng)) {
    struct Blame(u64);
    impl Drop for Blame {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with seed {}", self.0);
            }
        }
    }
    for seed in 0..count {
        let _blame = Blame(seed);
        check(&mut Rng::with_seed(seed));
    }
}

pub fn letters(text: &str) -> SymbolSet {
    text.chars().map(Symbol::Char).collect()
}

/// Every word of at most `length` symbols, in order.
pub fn all_words(alphabet: &SymbolSet, length: usize) -> Vec<Word> {
    let mut words = vec![Word::new()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < length).cloned() {
        words.extend(alphabet.iter().map(|symbol| [&word[..], &[symbol]].concat()));
        next += 1;
    }
    words
}

pub fn random_state(rng: &mut Rng, count: u32) -> StateId {
    StateId::new(rng.u32(..count) as usize)
}

fn random_states(rng: &mut Rng, count: u32) -> Vec<State> {
    (0..count)
        .map(|i| State { accepting: rng.u8(..5) < 2, ..State::named(format!("q{i}")) })
        .collect()
}

fn random_subset(rng: &mut Rng, alphabet: &SymbolSet) -> SymbolSet {
    let one = alphabet.get(rng.usize(..alphabet.len()));
    alphabet.iter().filter(|_| rng.u8(..4) == 0).chain(one).collect()
}

/// The first state starts.
pub fn diagram_of(states: Vec<State>, edges: Vec<Edge>) -> StateDiagram {
    StateDiagram { states, edges, starts: vec![StateId::ZERO], ..StateDiagram::default() }
}

/// An NFA with ε cycles, holes, word edges and several starts, over some of `a`, `b` and `c`.
pub fn random_nfa(rng: &mut Rng, max_states: u32) -> StateDiagram {
    let alphabet = letters(["ab", "ab", "ab", "abc", "a", "bc"][rng.usize(..6)]);
    let count = rng.u32(1..=max_states);
    let edges = (0..rng.u32(..=3 * count + 1))
        .map(|_| {
            let label = match rng.u8(..14) {
                0 | 1 => Label::Epsilon,
                2 => Label::Word(
                    (0..2).filter_map(|_| alphabet.get(rng.usize(..alphabet.len()))).collect(),
                ),
                _ => Label::Symbols(random_subset(rng, &alphabet)),
            };
            Edge::new(random_state(rng, count), random_state(rng, count), label)
        })
        .collect();
    let starts: BTreeSet<_> = (0..1 + rng.u8(..4) / 3).map(|_| random_state(rng, count)).collect();
    let states = random_states(rng, count);
    let starts = starts.into_iter().collect();
    StateDiagram { alphabet, states, starts, edges, ..StateDiagram::default() }
}

/// A DFA with an edge for each symbol, but for `holes` in a hundred.
pub fn random_dfa(rng: &mut Rng, count: u32, alphabet: &SymbolSet, holes: u8) -> StateDiagram {
    let mut edges = Vec::new();
    for (from, symbol) in
        StateId::range(count as usize).flat_map(|from| alphabet.iter().map(move |s| (from, s)))
    {
        if rng.u8(..100) >= holes {
            edges.push(Edge::new(from, random_state(rng, count), Label::reading(vec![symbol])));
        }
    }
    StateDiagram { alphabet: alphabet.clone(), ..diagram_of(random_states(rng, count), edges) }
}

pub fn random_regex(rng: &mut Rng, depth: u32) -> Regex {
    let parts = |rng: &mut Rng| (0..rng.u8(2..4)).map(|_| random_regex(rng, depth - 1)).collect();
    match if depth == 0 { rng.u8(..8) } else { rng.u8(6..20) } {
        0 => [Regex::epsilon(), Regex::nothing()][rng.usize(..2)].clone(),
        1 => Regex::word(word_of(["ab", "ba", "aa"][rng.usize(..3)])),
        2..8 => Regex::class(random_subset(rng, &letters("ab"))),
        8..12 => Regex::union(parts(rng)),
        12..16 => Regex::concat(parts(rng)),
        16 | 17 => random_regex(rng, depth - 1).star(),
        _ => {
            let min = rng.u32(..3);
            let max = rng.bool().then(|| min + rng.u32(..3));
            random_regex(rng, depth - 1).repeat(min, max)
        }
    }
}

/// Whether a search over pairs of a state and a place in `word` reaches the end in an accepting
/// state.
fn search(
    starts: &[StateId],
    accepts: impl Fn(StateId) -> bool,
    end: usize,
    next: impl Fn(StateId, usize) -> Vec<(StateId, usize)>,
) -> bool {
    let mut pending: Vec<_> = starts.iter().map(|&state| (state, 0)).collect();
    let mut seen = BTreeSet::new();
    while let Some((state, place)) = pending.pop() {
        if seen.insert((state, place)) {
            pending.extend(next(state, place));
        }
    }
    seen.iter().any(|&(state, place)| place == end && accepts(state))
}

pub fn diagram_accepts(diagram: &StateDiagram, word: &[Symbol]) -> bool {
    search(
        &diagram.starts,
        |state| diagram.states[state].accepting,
        word.len(),
        |state, place| {
            let read = |label: &Label| match label {
                Label::Epsilon => Some(0),
                Label::Symbols(set) => {
                    word.get(place).is_some_and(|s| set.contains(s)).then_some(1)
                }
                Label::Word(label) => word[place..].starts_with(label).then_some(label.len()),
            };
            let leaving = diagram.edges.iter().filter(|edge| edge.from == state);
            leaving.filter_map(|edge| Some((edge.to, place + read(&edge.label)?))).collect()
        },
    )
}

pub fn nfa_accepts(nfa: &Nfa, word: &[Symbol]) -> bool {
    search(
        &nfa.starts,
        |state| nfa.accepts_in(state),
        word.len(),
        |state, place| {
            let fits = |class| word.get(place).is_some_and(|s| nfa.classes.set(class).contains(s));
            let real = nfa.moves.row(state).iter().filter(|edge| fits(edge.class));
            let empty = nfa.epsilon_from(state).iter().map(|&to| (to, place));
            real.map(|edge| (edge.target, place + 1)).chain(empty).collect()
        },
    )
}

pub fn regex_accepts(regex: &Regex, word: &[Symbol]) -> bool {
    ends(regex, word, BTreeSet::from([0])).contains(&word.len())
}

/// The places in `word` where a match of `regex` that begins at one of `from` can end.
fn ends(regex: &Regex, word: &[Symbol], from: BTreeSet<usize>) -> BTreeSet<usize> {
    let matching = |fits: &dyn Fn(&[Symbol]) -> bool| {
        let spans =
            from.iter().flat_map(|&start| (start..=word.len()).map(move |end| (start, end)));
        spans.filter(|&(start, end)| fits(&word[start..end])).map(|span| span.1).collect()
    };
    match regex.kind() {
        RegexKind::Class(set) => matching(&|part| matches!(part, [only] if set.contains(only))),
        RegexKind::Word(text) => matching(&|part| part == text),
        RegexKind::Automaton(automaton) => {
            let nfa = automaton.to_nfa(&Default::default()).unwrap();
            matching(&|part| nfa_accepts(&nfa, part))
        }
        RegexKind::Union(parts) => {
            parts.iter().flat_map(|part| ends(part, word, from.clone())).collect()
        }
        RegexKind::Concat(parts) => parts.iter().fold(from, |from, part| ends(part, word, from)),
        RegexKind::Repeat { inner, min, max } => {
            let mut all = (0..*min).fold(from, |from, _| ends(inner, word, from));
            for _ in *min..max.unwrap_or(u32::MAX) {
                let before = all.len();
                all.extend(ends(inner, word, all.clone()));
                if all.len() == before {
                    break;
                }
            }
            all
        }
    }
}

pub fn term_of(regex: &Regex) -> Term {
    compile(regex, &Budget::default()).unwrap().into()
}

pub fn language(diagram: &StateDiagram) -> Term {
    diagram.to_nfa(&Budget::default()).unwrap().into()
}

pub fn automaton_of(diagram: &StateDiagram) -> Automaton {
    Automaton::tightest(diagram.to_nfa(&Budget::default()).unwrap(), &Budget::default()).unwrap()
}

pub fn named(diagram: &StateDiagram) -> NamedAutomaton {
    NamedAutomaton::of_diagram(diagram.clone().into(), &Budget::default()).unwrap()
}
