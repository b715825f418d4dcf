//! A regular language that holds all the words of a description, and its words as families of blocks.

use super::predicate::{Description, Predicate};
use super::terms::{Variable, WordPart, WordPattern};
use crate::automata::{
    Budget, Connective, DEAD, Dfa, Limit, Regex, StateId, Symbol, SymbolSet, Term, Word, compile,
    flood,
};

const MAX_FAMILY_STATES: usize = 100;
const MAX_FAMILY_SYMBOLS: usize = 64;
const MAX_FAMILIES: usize = 200;

/// Words one after another, each with whether it repeats any number of times.
pub type WordFamily = Vec<(Word, bool)>;

struct CoverBuilder<'a> {
    alphabet: &'a SymbolSet,
    budget: &'a Budget,
}

impl CoverBuilder<'_> {
    fn of_pattern(&self, pattern: &WordPattern, goals: &[&Predicate]) -> Result<Regex, Limit> {
        let parts = pattern.0.iter().map(|part| {
            Ok(match *part {
                WordPart::Symbols(ref word) => Regex::word(word.clone()),
                WordPart::Power(ref base, _) => self.of_pattern(base, goals)?.star(),
                WordPart::Variable { variable, is_reversed } => {
                    // Its own equations are left out, since they may lead in a circle.
                    let mut ranges = goals.to_vec();
                    ranges.retain(|goal| matches!(goal, Predicate::In(..)));
                    let words = self.of_variable(variable, &ranges)?;
                    let words = if is_reversed { words.reversed(self.budget)? } else { words };
                    Regex::automaton(words.to_automaton(self.budget)?)
                }
            })
        });
        Ok(Regex::concat(parts.collect::<Result<_, Limit>>()?))
    }

    fn of_variable(&self, word: Variable, goals: &[&Predicate]) -> Result<Term, Limit> {
        let budget = self.budget;
        let is_it = |pattern: &WordPattern| pattern.as_variable() == Some(word);
        let mut cover = Term::everything(self.alphabet, budget)?;
        for goal in goals {
            let (connective, language) = match goal {
                Predicate::In(pattern, language) if is_it(pattern) => {
                    (Connective::And, language.clone())
                }
                Predicate::Not(inner) => match &**inner {
                    Predicate::In(pattern, language) if is_it(pattern) => {
                        (Connective::Minus, language.clone())
                    }
                    _ => continue,
                },
                Predicate::Equal(name, value) | Predicate::Equal(value, name) if is_it(name) => {
                    (Connective::And, compile(&self.of_pattern(value, goals)?, budget)?.into())
                }
                Predicate::Any(cases) => {
                    let mut covers = Vec::new();
                    for case in cases {
                        let cover = self.of_variable(word, &case.conjuncts())?;
                        covers.push(Regex::automaton(cover.to_automaton(budget)?));
                    }
                    (Connective::And, compile(&Regex::union(covers), budget)?.into())
                }
                _ => continue,
            };
            cover = Term::combine(connective, &cover, &language, budget)?;
        }
        Ok(cover)
    }
}

impl Description {
    pub fn cover(&self, budget: &Budget) -> Result<Term, Limit> {
        CoverBuilder { alphabet: &self.alphabet, budget }
            .of_variable(Description::WORD, &self.claim.conjuncts())
    }

    /// A few families that hold all its words.
    pub(super) fn covering_families(
        &self,
        budget: &Budget,
    ) -> Result<Option<Vec<WordFamily>>, Limit> {
        if let Some(found) = families(&self.cover(budget)?, budget)? {
            return Ok(Some(found));
        }
        // A large automaton can cut a simple pattern into too many families.
        let mut goals = self.claim.conjuncts();
        goals.retain(|goal| {
            matches!(goal, Predicate::Equal(..)) || !goal.variables().contains(&Description::WORD)
        });
        let builder = CoverBuilder { alphabet: &self.alphabet, budget };
        families(&builder.of_variable(Description::WORD, &goals)?, budget)
    }
}

/// A small DFA, symbol by symbol.
struct FamilyWalk {
    start: StateId,
    accepting: Vec<bool>,
    edges: Vec<Vec<(Symbol, StateId)>>,
    /// For each state, the states that it reaches.
    reaches: Vec<Vec<bool>>,
}

impl FamilyWalk {
    fn new(dfa: &Dfa) -> Option<FamilyWalk> {
        let alphabet = dfa.classes.alphabet();
        if dfa.len() > MAX_FAMILY_STATES || alphabet.len() > MAX_FAMILY_SYMBOLS {
            return None;
        }
        let row = |state| {
            let edges = alphabet.iter().map(|symbol| (symbol.clone(), dfa.read(state, &symbol)));
            Vec::from_iter(edges.filter(|edge| edge.1 != DEAD))
        };
        let edges: Vec<_> = dfa.states().map(row).collect();
        let spread =
            |state: StateId, next: &mut Vec<_>| next.extend(edges[state].iter().map(|edge| edge.1));
        let reaches = dfa.states().map(|start| flood(dfa.len(), vec![start], spread)).collect();
        Some(FamilyWalk { start: dfa.start, accepting: dfa.accepting.clone(), reaches, edges })
    }

    /// Adds the families that begin as `front` does, and go on from `entry`.
    fn extend(
        &self,
        mut front: WordFamily,
        entry: StateId,
        families: &mut Vec<WordFamily>,
    ) -> Option<()> {
        let mut cycle = Vec::new();
        let mut states = vec![entry];
        loop {
            let mut returning = self.edges[states[states.len() - 1]]
                .iter()
                .filter(|edge| self.reaches[edge.1][entry]);
            match (returning.next(), returning.next()) {
                (None, _) => break,
                (Some((symbol, next)), None) if cycle.len() < self.edges.len() => {
                    cycle.push(symbol.clone());
                    if *next == entry {
                        break;
                    }
                    states.push(*next);
                }
                _ => return None,
            }
        }
        front.push((cycle.clone(), true));
        for (index, &state) in states.iter().enumerate() {
            let with = |last: &[Symbol]| {
                [&front[..], &[([&cycle[..index], last].concat(), false)]].concat()
            };
            families.extend(self.accepting[state].then(|| with(&[])));
            if families.len() > MAX_FAMILIES {
                return None;
            }
            for (symbol, next) in
                self.edges[state].iter().filter(|edge| !self.reaches[edge.1][entry])
            {
                self.extend(with(std::slice::from_ref(symbol)), *next, families)?;
            }
        }
        Some(())
    }
}

/// A few families that together are the language, if no two of its loops meet.
pub fn families(language: &Term, budget: &Budget) -> Result<Option<Vec<WordFamily>>, Limit> {
    let dfa = language.to_minimal_dfa(budget)?;
    let mut families = Vec::new();
    if !dfa.accepting.contains(&true) {
        return Ok(Some(families));
    }
    Ok(FamilyWalk::new(&dfa)
        .and_then(|walk| walk.extend(Vec::new(), walk.start, &mut families))
        .map(|()| families))
}
