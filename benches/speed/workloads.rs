//! Inputs made from fixed seeds.

use fastrand::Rng;
use std::collections::BTreeSet;

fn att(
    edges: impl Iterator<Item = (usize, usize, usize)>,
    accepting: impl Iterator<Item = usize>,
) -> String {
    let edge =
        |(from, symbol, to)| format!("{from}\t{to}\t{0}\t{0}\n", char::from(b'a' + symbol as u8));
    edges.map(edge).chain(accepting.map(|state| format!("{state}\n"))).collect()
}

pub fn random_dfa(states: usize, symbols: usize) -> String {
    let mut targets = Rng::with_seed(1);
    let mut coin = Rng::with_seed(2);
    att(
        (0..states * symbols).map(|cell| (cell / symbols, cell % symbols, targets.usize(..states))),
        (0..states).filter(|_| coin.bool()),
    )
}

pub fn chain(length: usize) -> String {
    att((0..length).map(|state| (state, 0, state + 1)), [length].into_iter())
}

/// Counts one of three symbols.
pub fn counter(modulus: usize, counted: usize) -> String {
    att(
        (0..3 * modulus).map(|cell| {
            (cell / 3, cell % 3, (cell / 3 + usize::from(cell % 3 == counted)) % modulus)
        }),
        [0].into_iter(),
    )
}

/// Syllables and an ending, so that words share their parts as real ones do.
fn word(rng: &mut Rng) -> String {
    let onsets = ["b", "d", "k", "l", "m", "n", "p", "r", "s", "t", "ch", "str"];
    let mut word = String::new();
    for _ in 0..rng.usize(1..=4) {
        word.extend([onsets[rng.usize(..onsets.len())], ["a", "e", "i", "o", "u"][rng.usize(..5)]]);
    }
    word + ["", "", "s", "ed", "ing", "ly"][rng.usize(..6)]
}

pub fn word_list(count: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut words = BTreeSet::new();
    while words.len() < count {
        words.insert(word(&mut rng) + "\n");
    }
    words.into_iter().collect()
}

pub fn prose(bytes: usize, words_in_line: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < bytes {
        text += &(Vec::from_iter((0..words_in_line).map(|_| word(&mut rng))).join(" ") + "\n");
    }
    text
}

/// Over two symbols.
pub struct RandomNfa {
    states: usize,
    starts: Vec<usize>,
    accepting: Vec<usize>,
    edges: Vec<(usize, usize, usize)>,
}

impl RandomNfa {
    /// Tabakov and Vardi's model: `density` edges for each state and symbol, and half the states
    /// accept.
    pub fn new(states: usize, density: f64, seed: u64) -> RandomNfa {
        let mut rng = Rng::with_seed(seed);
        let count = (density * states as f64) as usize;
        let edges = (0..2 * count)
            .map(|index| (rng.usize(..states), index % 2, rng.usize(..states)))
            .collect();
        RandomNfa { states, starts: vec![0], accepting: (0..states).step_by(2).collect(), edges }
    }

    pub fn reversed(&self) -> RandomNfa {
        RandomNfa {
            states: self.states,
            starts: self.accepting.clone(),
            accepting: self.starts.clone(),
            edges: self.edges.iter().map(|&(from, symbol, to)| (to, symbol, from)).collect(),
        }
    }

    /// The same language, with two bisimilar copies of each state.
    pub fn split(&self, seed: u64) -> RandomNfa {
        let mut rng = Rng::with_seed(seed);
        let copies = |state| [state, state + self.states];
        let edges = self
            .edges
            .iter()
            .flat_map(|&(from, symbol, to)| {
                copies(from).map(|from| (from, symbol, copies(to)[rng.usize(..2)]))
            })
            .collect();
        RandomNfa {
            states: 2 * self.states,
            starts: self.starts.clone(),
            accepting: self.accepting.iter().copied().flat_map(copies).collect(),
            edges,
        }
    }

    pub fn to_mata(&self) -> String {
        let names =
            |states: &[usize]| String::from_iter(states.iter().map(|state| format!(" q{state}")));
        let starts = names(&self.starts);
        let accepting = names(&self.accepting);
        let edges: String = self
            .edges
            .iter()
            .map(|(from, symbol, to)| format!("q{from} {symbol} q{to}\n"))
            .collect();
        format!("@NFA-explicit\n%Alphabet-auto\n%Initial{starts}\n%Final{accepting}\n{edges}")
    }
}

/// For each state, its targets on `a` and `b`, and 1 if it accepts.
type DfaRows = Vec<[usize; 3]>;

pub fn random_table(rng: &mut Rng, states: usize) -> DfaRows {
    (0..states)
        .map(|state| {
            [
                (state + 1) % states,
                rng.usize(..states),
                usize::from(state == 1 || state > 1 && rng.bool()),
            ]
        })
        .collect()
}

pub fn mutated(table: &DfaRows, mistakes: usize, rng: &mut Rng) -> DfaRows {
    let mut table = table.clone();
    for _ in 0..mistakes {
        let states = table.len();
        let column = rng.usize(..3);
        let cell = &mut table[rng.usize(..states)][column];
        *cell = if column == 2 { 1 - *cell } else { (*cell + rng.usize(1..states)) % states };
    }
    table
}

pub fn dfa_block(name: &str, table: &DfaRows) -> String {
    let row = |(state, [a, b, accepts]): (usize, &[usize; 3])| {
        format!("  {} q{state} | q{a} q{b}\n", ["", "*"][*accepts])
    };
    format!(
        "dfa {name} {{\n  start q0\n  | a b\n{}}}\n",
        String::from_iter(table.iter().enumerate().map(row))
    )
}

/// A key of seven DFAs and three regexes, and submissions of which about half the answers are
/// right, and the rest have mistakes or are unrelated.
pub fn class(students: usize) -> (String, Vec<String>) {
    let mut rng = Rng::with_seed(1);
    let tables: Vec<_> =
        [3, 4, 4, 5, 5, 6, 8].into_iter().map(|states| random_table(&mut rng, states)).collect();
    let regexes = ["(a|b)*abb", "(b|ab*a)*", "a*(ba*ba*)*b"];
    let mut key = "alphabet {a, b}\n".to_owned();
    for (index, table) in tables.iter().enumerate() {
        key += &format!(
            "{}problem D{index} {{ answer K{index}; submit dfa; feedback repair }}\n",
            dfa_block(&format!("K{index}"), table)
        );
    }
    key.extend(
        regexes.iter().enumerate().map(|(index, regex)| {
            format!("problem R{index} {{ answer /{regex}/; submit regex }}\n")
        }),
    );
    let submission = |_| {
        let mut text = String::new();
        for (index, table) in tables.iter().enumerate() {
            text += &dfa_block(
                &format!("D{index}"),
                &mutated(table, [0, 0, 0, 1, 2, 9][rng.usize(..6)], &mut rng),
            );
        }
        for (index, right) in regexes.iter().enumerate() {
            let wrong = [
                right.replacen('*', "", 1),
                right.replace('a', "b"),
                regexes[(index + 1) % 3].to_owned(),
            ];
            text += &format!(
                "let R{index} = /{}/\n",
                wrong.get(rng.usize(..6)).map_or(*right, String::as_str)
            );
        }
        text
    };
    (key, (0..students).map(submission).collect())
}
