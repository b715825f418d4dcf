//! Enumeration of words in shortlex order. For each length, a depth-first search keeps only the
//! states that can finish in the symbols that are left, so it never meets a dead end.

use crate::automata::tables::transforms::members;
use crate::automata::{
    Budget, ClassId, Limit, Move, Nfa, Rows, StateId, Symbol, Term, Word, sort_as_set,
};

/// The first `wanted` words, or all if there are fewer.
pub fn first_words(term: &Term, wanted: usize, budget: &Budget) -> Result<Vec<Word>, Limit> {
    let nfa = term.to_trim_nfa(budget)?;
    let backward = nfa.reversed();
    let mut finishing = members(&nfa.accepting);
    let mut enumeration = Enumeration {
        nfa: &nfa,
        first_symbols: nfa.classes.spell(&Vec::from_iter(nfa.classes.ids())),
        finishing: Rows::default(),
        words: Vec::new(),
        wanted,
        bytes: 0,
    };
    while enumeration.words.len() < wanted && !finishing.is_empty() {
        enumeration.finishing.push(finishing.iter().copied());
        enumeration.list_longest(budget)?;
        finishing =
            finishing.iter().flat_map(|&s| backward.moves.row(s)).map(|edge| edge.target).collect();
        budget.tick(16 + 4 * finishing.len())?;
        budget.check_size(0, enumeration.finishing.heap_bytes())?;
        sort_as_set(&mut finishing);
    }
    Ok(enumeration.words)
}

struct Enumeration<'a> {
    nfa: &'a Nfa,
    /// The first symbol of each class.
    first_symbols: Vec<Symbol>,
    /// Row k has the states that accept a word of length k.
    finishing: Rows<StateId>,
    words: Vec<Word>,
    wanted: usize,
    bytes: usize,
}

impl Enumeration<'_> {
    fn finishes(&self, state: StateId, length: usize) -> bool {
        self.finishing.row(length).binary_search(&state).is_ok()
    }

    /// The first symbol after `last` on any of `moves`, with its class.
    fn next_symbol(&self, moves: &[Move], last: &Symbol) -> Option<(Symbol, ClassId)> {
        let classes = moves.chunk_by(|a, b| a.class == b.class).map(|same| same[0].class);
        let after = |class: ClassId| {
            let set = self.nfa.classes.set(class);
            match &self.first_symbols[class] {
                first if first > last => Some((first.clone(), class)),
                _ if set.len() == 1 => None,
                _ => Some((set.after(last)?, class)),
            }
        };
        classes.filter_map(after).min()
    }

    /// Lists the words of the greatest length that `finishing` covers.
    fn list_longest(&mut self, budget: &Budget) -> Result<(), Limit> {
        let length = self.finishing.len() - 1;
        let mut states = self.nfa.starts.clone();
        states.retain(|&start| self.finishes(start, length));
        let mut word = Word::new();
        // For each symbol of `word`, where the edges that could stand there begin in `moves`.
        let mut beginnings = Vec::new();
        let mut moves = Vec::new();
        let mut useful = Vec::new();
        while !states.is_empty() && self.words.len() < self.wanted {
            let mut next = None;
            if word.len() < length {
                let left = length - word.len() - 1;
                useful.extend(states.iter().flat_map(|&state| self.nfa.moves.row(state)));
                budget.tick(8 + 2 * useful.len())?;
                useful.retain(|edge: &Move| self.finishes(edge.target, left));
                sort_as_set(&mut useful);
                next = useful.first().map(|e| (self.first_symbols[e.class].clone(), e.class));
                beginnings.push(moves.len());
                moves.append(&mut useful);
                budget.check_size(0, size_of_val(&moves[..]))?;
            } else {
                self.bytes += 96 + 2 * size_of_val(&word[..]);
                budget.check_size(0, self.bytes)?;
                self.words.push(word.clone());
                while next.is_none()
                    && let Some(last) = word.pop()
                {
                    let beginning = beginnings[word.len()];
                    budget.tick(8 + moves.len() - beginning)?;
                    next = self.next_symbol(&moves[beginning..], &last);
                    if next.is_none() {
                        moves.truncate(beginning);
                        beginnings.pop();
                    }
                }
            }
            let Some((symbol, class)) = next else { break };
            let chosen = moves[beginnings[word.len()]..].iter().filter(|edge| edge.class == class);
            states.clear();
            states.extend(chosen.map(|edge| edge.target));
            word.push(symbol);
        }
        Ok(())
    }
}
