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

/// Cells are parted by `;`, and `_` is an empty one.
const SHARED_TABLES: [(&str, &str); 16] = [
    ("dfa", "_;0;1\n>p;p;q\n@q;q;p"),
    ("dfa", "δ;0;1\n=> p;p;q\nq★;q;p"),
    ("dfa", "_;0;1\n-->p;p;q\n<-q;q;p"),
    ("dfa", "_;0;1\n<->p;p;q\n←q;q;p"),
    ("dfa", "State;0;1\n(start) p;p;q\nq (final);q;p"),
    ("dfa", "_;0;1\n->p;->p;*q\n*q;q*;>p"),
    ("dfa", "Present state;Input 0;Input 1\n->p;p;q\n*q;q;p"),
    ("dfa", "q;δ(q, 0);x=1\n->p;p;q\n*q;q;p"),
    ("dfa", "state;0;1;start;accepting\np;p;q;yes;no\nq;q;p;no;✓"),
    ("dfa", "State;Next state;_\n_;0;1\n->p;p;q\n*q;q;p"),
    ("moore", "_;0;1;out\n->p;p/0;q/1;0\nq;q;p;1"),
    ("moore", "State;Next state;_;Output\n_;0;1;_\n->p;p;q;0\nq;q;p;1"),
    ("mealy", "State;0;output;1;output\n->p;q;0;p;1\nq;p;1;q;0"),
    ("mealy", "State;0;1;Output 1;λ(q, 0)\n->p;q;p;1;0\nq;p;q;0;1"),
    (
        "mealy",
        "Present state;0;_;1;_\n_;Next state;Output;Next state;Output\n->p;q;0;p;1\nq;p;1;q;0",
    ),
    ("mealy", "State;Next state;_;Output;_\n_;x=0;x=1;x=0;x=1\n->p;q;p;0;1\nq;p;q;1;0"),
];

#[test]
fn a_block_and_a_csv_file_take_the_same_marks_and_headings() {
    for (kind, table) in SHARED_TABLES {
        let table = table.replace('_', "");
        let markdown = table.lines().map(|line| format!("| {} |\n", line.replace(';', " | ")));
        let blocks = [table.replace(';', "\t"), table.replace(';', " | "), markdown.collect()];
        let claim = match kind {
            "dfa" => "\"01\" in File",
            "moore" => "run(File, \"011\") == \"0010\"",
            _ => "run(File, \"011\") == \"000\"",
        };
        for block in blocks {
            let script = format!(
                "let File = load(\"t.csv\")\n{kind} Block {{\n{block}\n}}\nassert Block == File and {claim}"
            );
            let outcome = Desk::new().write("t.csv", &table).write("t.fa", &script).fa(&["t.fa"]);
            assert!(
                outcome.status == 0 && !outcome.err.contains("warning"),
                "{script}\n{}",
                outcome.err
            );
        }
    }
}
