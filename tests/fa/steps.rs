//! Worked steps, against plain twins that follow the textbook's definitions.

use crate::support::{for_seeds, printed};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

const STATES: usize = 5;
type States = BTreeSet<usize>;

/// The rows of the table whose header ends with `heading`, as the text on each side of the bar.
fn rows(output: &str, heading: &str) -> Vec<(String, String)> {
    let squeezed = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    let lines = output.lines().skip_while(|line| !squeezed(line).ends_with(heading)).skip(1);
    lines
        .map_while(|line| line.split_once('|'))
        .map(|(stub, cells)| (squeezed(stub), squeezed(cells)))
        .collect()
}

fn numbers(text: &str) -> States {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// A complete automaton or machine over `a` and `b`, which starts in state 0.
struct Machine {
    kind: &'static str,
    targets: Vec<[usize; 2]>,
    /// For each state, what it writes on each symbol. Only a `mealy` uses the second.
    outputs: Vec<[u8; 2]>,
}

impl Machine {
    fn random(rng: &mut Rng, kind: &'static str) -> Machine {
        let targets = (0..STATES).map(|_| [(); 2].map(|()| rng.usize(..STATES))).collect();
        let outputs = (0..STATES).map(|_| [(); 2].map(|()| u8::from(rng.u8(..3) == 0))).collect();
        Machine { kind, targets, outputs }
    }

    fn block(&self, name: &str) -> String {
        let mut lines = vec!["start 0".to_owned()];
        for (state, outputs) in self.outputs.iter().enumerate() {
            match self.kind {
                "dfa" if outputs[0] == 1 => lines.push(format!("accept {state}")),
                "moore" => lines.push(format!("{state} / {}", outputs[0])),
                _ => {}
            }
            for (symbol, letter) in ['a', 'b'].into_iter().enumerate() {
                let output = if self.kind == "mealy" {
                    format!(" / {}", outputs[symbol])
                } else {
                    String::new()
                };
                lines
                    .push(format!("{state} -> {} : {letter}{output}", self.targets[state][symbol]));
            }
        }
        format!("{} {name} {{ {} }}\n", self.kind, lines.join("; "))
    }

    /// All that is written from `state`, on every word of up to `depth` symbols.
    fn behaviour(&self, state: usize, depth: usize) -> Vec<u8> {
        let mut all = self.outputs[state][..if self.kind == "mealy" { 2 } else { 1 }].to_vec();
        if depth > 0 {
            all.extend(
                self.targets[state].iter().flat_map(|&target| self.behaviour(target, depth - 1)),
            );
        }
        all
    }

    fn after(&self, state: usize, word: &str) -> usize {
        word.bytes().fold(state, |state, letter| self.targets[state][usize::from(letter - b'a')])
    }

    /// The reachable states, grouped by their behaviour.
    fn blocks(&self, depth: usize) -> BTreeSet<States> {
        let mut reachable = States::from([0]);
        for _ in 0..STATES {
            reachable.extend(reachable.clone().iter().flat_map(|&state| self.targets[state]));
        }
        let mut blocks = BTreeMap::<_, States>::new();
        for state in reachable {
            blocks.entry(self.behaviour(state, depth)).or_default().insert(state);
        }
        blocks.into_values().collect()
    }
}

#[test]
fn each_round_of_minimizing_tells_states_apart_by_one_more_symbol() {
    for_seeds(150, |rng| {
        let kind = rng.choice(["dfa", "moore", "mealy"]).unwrap();
        let machine = Machine::random(rng, kind);
        let output = printed(&format!("{}explain minimize(M)", machine.block("M")));
        let rounds = rows(&output, "| blocks");
        for (round, (_, blocks)) in rounds.iter().enumerate() {
            assert_eq!(
                BTreeSet::from_iter(blocks.split("} {").map(numbers)),
                machine.blocks(round),
                "{output}"
            );
        }
        assert_eq!(machine.blocks(rounds.len() - 1), machine.blocks(STATES), "{output}");
        for (pair, word) in rows(&output, "| word") {
            let word = word.trim_matches(['"', 'ε']);
            let last_output = |block: &str| {
                let state = numbers(block).pop_first().unwrap();
                match kind {
                    "mealy" => {
                        machine.outputs[machine.after(state, &word[..word.len() - 1])]
                            [usize::from(word.ends_with('b'))]
                    }
                    _ => machine.outputs[machine.after(state, word)][0],
                }
            };
            let (left, right) = pair.split_once("} {").unwrap();
            assert_ne!(last_output(left), last_output(right), "{output}");
        }
    });
}

#[test]
fn each_cell_of_a_product_is_the_pair_of_targets() {
    for_seeds(40, |rng| {
        let [left, right] = [(); 2].map(|()| Machine::random(rng, "dfa"));
        let output = printed(&format!("{}{}explain L - R", left.block("L"), right.block("R")));
        let table = rows(&output, "| a b");
        assert!(table[0].0.ends_with("(0,0)"), "{output}");
        for (stub, cells) in table {
            let pair: Vec<_> =
                stub.matches(char::is_numeric).map(|digit| digit.parse().unwrap()).collect();
            let due = ["a", "b"].map(|word| {
                format!("({},{})", left.after(pair[0], word), right.after(pair[1], word))
            });
            assert_eq!(cells, due.join(" "), "{output}");
            assert_eq!(
                stub.contains('*'),
                left.outputs[pair[0]][0] > right.outputs[pair[1]][0],
                "{output}"
            );
        }
    });
}

/// Its start is 0, and its one accepting state is 1.
struct Nfa(Vec<(usize, &'static str, usize)>);

impl Nfa {
    fn random(rng: &mut Rng) -> Nfa {
        let edge = |label| (rng.usize(..STATES), label, rng.usize(..STATES));
        Nfa(["a", "a", "a", "b", "b", "b", "eps", "eps"].map(edge).to_vec())
    }

    fn block(&self) -> String {
        let edges = self.0.iter().map(|(from, label, to)| format!("; {from} -> {to} : {label}"));
        format!("nfa N {{ start 0; accept 1{} }}\n", String::from_iter(edges))
    }

    fn targets(&self, from: &States, label: &str) -> States {
        self.0
            .iter()
            .filter(|edge| from.contains(&edge.0) && edge.1 == label)
            .map(|edge| edge.2)
            .collect()
    }

    fn closure(&self, mut states: States) -> States {
        for _ in 0..STATES {
            states.extend(self.targets(&states, "eps"));
        }
        states
    }

    fn step(&self, from: &States, label: &str) -> States {
        self.closure(self.targets(from, label))
    }
}

#[test]
fn closures_subsets_and_runs_follow_the_edges() {
    for_seeds(80, |rng| {
        let nfa = Nfa::random(rng);
        let explained = |value: &str| printed(&format!("{}explain {value}", nfa.block()));
        let cells_of = |text: &str| Vec::from_iter(text.replace(", ", ",").split(' ').map(numbers));
        let start = nfa.closure(States::from([0]));

        let output = explained("determinize(N)");
        for (state, closure) in rows(&output, "| ε-closure") {
            assert_eq!(numbers(&closure), nfa.closure(numbers(&state)), "{output}");
        }
        let table = rows(&output, "| a b");
        assert_eq!(numbers(&table[0].0), start, "{output}");
        for (stub, cells) in table {
            let set = numbers(&stub);
            assert_eq!(cells_of(&cells), ["a", "b"].map(|label| nfa.step(&set, label)), "{output}");
            assert_eq!(stub.contains('*'), set.contains(&1), "{output}");
        }

        let output = explained("remove_epsilon(N)");
        for (stub, cells) in rows(&output, "| a b") {
            let closure = nfa.closure(numbers(&stub));
            assert_eq!(
                cells_of(&cells),
                ["a", "b"].map(|label| nfa.targets(&closure, label)),
                "{output}"
            );
            assert_eq!(stub.contains('*'), closure.contains(&1), "{output}");
        }

        let output = explained("\"abba\" in N");
        let mut current = start;
        for (_, cells) in rows(&output, "reads states").iter().skip(1) {
            current = nfa.step(&current, &cells[..1]);
            assert_eq!(numbers(cells), current, "{output}");
        }
    });
}

#[test]
fn what_a_construction_prints_follows_it_until_a_cell_is_changed() {
    for_seeds(40, |rng| {
        let nfa = Nfa::random(rng).block();
        let table = printed(&format!("{nfa}let Mine = determinize(N)\nprint Mine"));
        printed(&format!("{nfa}{table}assert follows(Mine, determinize(N))"));
        let Some((front, back)) = table.rsplit_once("* ") else { return };
        printed(&format!("{nfa}{front}{back}assert not follows(Mine, determinize(N))"));
    });
}

#[test]
fn a_printed_grammar_reads_back_and_any_order_of_elimination_gives_the_language() {
    for_seeds(40, |rng| {
        let nfa = Nfa::random(rng).block();
        let grammar = printed(&format!("{nfa}let G = to_grammar(N)\nprint G"));
        printed(&format!(
            "{nfa}{grammar}assert G == N and regex(N, \"1\", \"0\") == N and regex(N, \"0\") == N"
        ));
    });
}
