//! Every table of an automaton or machine that `fa` shows reads back, as text and as Markdown.

use crate::support::{Desk, for_seeds, printed};
use fastrand::Rng;

const STATES: [&str; 12] = [
    "p", "q'", "0", "{0, 1}", "∅", "(p, r)", "\"a b\"", "start", "output", "\"x|y\"", "q_1",
    "\"-\"",
];
const SYMBOLS: [&str; 9] = ["a", "0", "coin", "'|'", "'*'", "output", "'-'", "'/'", "δ"];
const OUTPUTS: [&str; 6] = ["0", "eps", "\"xy\"", "'/'", "[go, 1]", "'-'"];

fn some<'a>(rng: &mut Rng, all: &[&'a str], count: usize) -> Vec<&'a str> {
    let mut all = all.to_vec();
    rng.shuffle(&mut all);
    all.truncate(count);
    all
}

fn random_script(rng: &mut Rng, kind: &str) -> String {
    let states = some(rng, &STATES, 3);
    let symbols = some(rng, &SYMBOLS, 2);
    let mut lines = vec![format!("start {}", states[0])];
    for state in &states {
        match kind {
            "moore" => lines.push(format!("{state} / {}", rng.choice(OUTPUTS).unwrap())),
            "dfa" | "nfa" if rng.bool() => lines.push(format!("accept {state}")),
            _ => {}
        }
        let extra = if kind == "nfa" { vec!["eps", symbols[0]] } else { Vec::new() };
        for label in symbols.iter().chain(&extra) {
            let output = if kind == "mealy" {
                format!(" / {}", rng.choice(OUTPUTS).unwrap())
            } else {
                String::new()
            };
            lines.push(format!("{state} -> {} : {label}{output}", rng.choice(&states).unwrap()));
        }
    }
    format!("alphabet {{{}}}\n{kind} A {{\n{}\n}}\n", symbols.join(", "), lines.join("\n"))
}

/// Markdown's own escapes are undone by whatever shows it, so only the table's own are left in.
fn last_table(output: &str) -> String {
    let is_row = |line: &&str| line.contains(" | ") || line.starts_with("|-");
    let mut rows: Vec<_> =
        output.lines().rev().skip_while(|line| !is_row(line)).take_while(is_row).collect();
    rows.reverse();
    rows.join("\n")
}

#[test]
fn tables_read_back() {
    for_seeds(40, |rng| {
        let kind = rng.choice(["dfa", "nfa", "moore", "mealy"]).unwrap();
        let script = random_script(rng, kind);
        let shown: &[(&str, &str, &str)] = match kind {
            "dfa" => &[
                ("print", "A", "dfa"),
                ("explain", "A & A", "dfa"),
                ("explain", "minimize(A)", "dfa"),
                ("explain", "A*", "nfa"),
            ],
            "nfa" => &[
                ("print", "A", "nfa"),
                ("explain", "determinize(A)", "dfa"),
                ("explain", "remove_epsilon(A)", "nfa"),
            ],
            _ => &[("print", "A", kind), ("explain", "minimize(A)", kind)],
        };
        for (verb, value, block) in shown {
            let script = format!("{script}let B = {value}\n");
            let showing = format!("{script}{verb} {value}");
            let markdown = Desk::new().piped(&["--format", "markdown"], &showing).printed();
            for output in [printed(&showing), markdown] {
                let table = last_table(&output);
                printed(&format!("{script}{block} Copy {{\n{table}\n}}\nassert Copy == B"));
            }
        }
    });
}
