//! Suggested repairs, applied as a student would apply them.

use crate::fixes::applied;
use crate::support::{Desk, Table, for_seeds, printed, run};
use fastrand::Rng;
use serde_json::Value;

/// `block` with the `-` and `+` lines of a help text carried out.
fn patched(block: &str, help: &str) -> String {
    let mut lines: Vec<_> = block.lines().collect();
    for line in help.lines().skip(1) {
        match line.split_at(2) {
            ("- ", old) => drop(lines.remove(lines.iter().position(|line| *line == old).unwrap())),
            (_, new) => lines.insert(lines.len() - 1, new),
        }
    }
    lines.join("\n")
}

#[test]
fn both_the_changed_lines_and_the_whole_block_mend_a_dfa() {
    let mut fixed = 0;
    for_seeds(200, |rng| {
        let states = rng.usize(2..=10);
        let mistakes = rng.u64(1..=2);
        let right = Table::random(rng, states);
        let mut block =
            (0..mistakes).fold(right.clone(), |table, _| table.mutated(rng)).block("A", rng);
        let spec = right.block("Spec", rng);
        if rng.u8(..4) == 0 {
            block = block.replacen("dfa", "nfa", 1);
        }
        let script =
            |block: &str| format!("alphabet {{a, b}}\n{spec}{block}\nassert A == minimize(Spec)");
        let assertion = &run(&script(&block))["assertions"][0];
        // The only repair for no words would draw the warning that no state accepts.
        let is_empty =
            || run(&format!("alphabet {{a, b}}\n{spec}assert empty(Spec)"))["ok"] == true;
        if assertion["passed"] == false && !is_empty() {
            let repair = &assertion["repairs"][0];
            assert!(repair["edits"].as_u64().unwrap() <= mistakes, "{block}");
            printed(&script(repair["source"].as_str().unwrap()));
            printed(&script(&patched(&block, assertion["help"].as_str().unwrap())));
            fixed += 1;
        }
    });
    assert!(fixed > 100);
}

#[test]
fn an_else_edge_does_not_take_over_a_removed_symbol() {
    let block = "partial dfa A {\nstart p\naccept p\np -> p : a\np -> p : else\n}";
    let script =
        |block: &str| format!("alphabet {{a, b, c}}\n{block}\nassert A == minimize(/(b|c)*/)");
    printed(&script(&patched(
        block,
        run(&script(block))["assertions"][0]["help"].as_str().unwrap(),
    )));
}

#[test]
fn regexes_with_empty_parts_are_searched_safely() {
    for regex in ["/ /", "/|/", "/( )/", "/|b/", "/b| /", "/(|)*/"] {
        assert_eq!(
            run(&format!("assert {regex} == minimize(/aaa/)"))["assertions"][0]["passed"],
            false
        );
    }
}

#[test]
fn one_changed_operator_or_symbol_of_a_regex_is_found() {
    for (wrong, right) in [
        ("/(a|b)ab/", "/(a|b)*ab/"),
        ("/(ab)*b/", "/(a|b)*b/"),
        ("/a|bb/", "/abb/"),
        ("/a+b/", "/a*b/"),
        ("/a*b*/", "/a*b/"),
        ("/(a|b)*aab/", "/(a|b)*abb/"),
        ("/a{3}b/", "/a{4}b/"),
        ("/(ab*a)*/", "/(ab*ab)*/"),
        ("/(a*)b/", "/(a?)b/"),
    ] {
        let report = run(&format!("notation unix\nassert {wrong} == minimize({right})"));
        assert_eq!(report["assertions"][0]["repairs"][0]["source"], right);
    }
}

fn warnings(report: &Value) -> usize {
    report["diagnostics"].as_array().unwrap().len()
}

/// Checks that the fix makes the assertion hold, and that a script with no warning gets none.
/// Gives the number of edits, if there is a repair.
fn check_fix(script: &str) -> Option<u64> {
    let report = run(script);
    let repair = report["assertions"][0]["repairs"].get(0)?;
    let fix = repair["fix"].as_array().unwrap();
    let fixed = applied(script, fix);
    let after = run(&fixed);
    assert!(fix.is_empty() || after["ok"] == true, "{script}\n{fixed}");
    assert!(warnings(&report) > 0 || warnings(&after) == 0, "{script}\n{fixed}");
    repair["edits"].as_u64().filter(|_| !fix.is_empty())
}

fn pick<'a>(rng: &mut Rng, items: &[&'a str]) -> &'a str {
    items[rng.usize(..items.len())]
}

const REFERENCES: [&str; 6] = [
    r#"contains("ab")"#,
    r#"ends_with("ba")"#,
    r#"count_mod("a", 2, 0)"#,
    r#"~contains("bb")"#,
    "minimize(/a*b/)",
    r#"starts_with("b")"#,
];

/// A script that compares a small random answer of this kind with a reference.
fn wrong_answer(kind: &str, rng: &mut Rng) -> String {
    let states = ["p", "q", "r"];
    let lines = |count: usize, rng: &mut Rng, line: &dyn Fn(usize, &mut Rng) -> String| {
        String::from_iter((0..count).map(|index| format!("  {}\n", line(index, rng))))
    };
    let step = |index: usize, rng: &mut Rng| {
        format!("{} -> {} : {}", states[index / 2], pick(rng, &states), ["a", "b"][index % 2])
    };
    let machine = |name: &str, rng: &mut Rng| {
        let written = |rng: &mut Rng| pick(rng, &["x", "x", "y"]);
        let body = match kind {
            "mealy" => {
                lines(6, rng, &|index, rng| format!("{} / {}", step(index, rng), written(rng)))
            }
            _ => {
                lines(3, rng, &|index, rng| format!("{} / {}", states[index], written(rng)))
                    + &lines(6, rng, &step)
            }
        };
        format!("{kind} {name} {{\n  start p\n{body}}}")
    };
    let answer = match kind {
        "mealy" | "moore" => {
            let [answer, key] = ["A", "Key"].map(|name| machine(name, rng));
            return format!("{answer}\n{key}\nassert A == Key");
        }
        "dfa" => {
            let size = rng.usize(2..=5);
            Table::random(rng, size).block("A", rng)
        }
        "nfa" => {
            let edge = |_, rng: &mut Rng| {
                let label = pick(rng, &["a", "b", "a", "b", "a, b", "eps", "\"ab\""]);
                format!("{} -> {} : {label}", pick(rng, &states), pick(rng, &states))
            };
            format!("nfa A {{\n  start p\n  accept r\n{}}}", lines(5, rng, &edge))
        }
        "grammar" => {
            let sides =
                [["aS", "bS", "aT", "bT", "a", "eps"], ["Sa", "Sb", "Ta", "Tb", "b", "eps"]];
            let sides = sides[rng.usize(..2)];
            let rule = |index: usize, rng: &mut Rng| {
                let head = ["S ->", "|", "T ->", "S ->"][index];
                let rest =
                    pick(rng, &["", "", " # so far", &format!(" | {}", sides[index])]).to_owned();
                format!("{head} {}{rest}", pick(rng, &sides))
            };
            format!("grammar A {{\n{}}}", lines(4, rng, &rule))
        }
        _ => {
            let parts = ["a", "b", "a*", "b*", "(a|b)*", "(ab)*", "(a|ba)*"];
            format!("let A = /{}/", String::from_iter((0..3).map(|_| pick(rng, &parts))))
        }
    };
    format!("alphabet {{a, b}}\n{answer}\nassert A == {}", pick(rng, &REFERENCES))
}

#[test]
fn every_kind_of_fix_works_and_draws_no_warning() {
    for kind in ["dfa", "nfa", "grammar", "regex", "mealy", "moore"] {
        let mut doubles = 0;
        for_seeds(if kind == "regex" { 25 } else { 80 }, |rng| {
            doubles += usize::from(check_fix(&wrong_answer(kind, rng)) == Some(2));
        });
        assert!(doubles >= 3, "{kind}: {doubles}");
    }
}

#[test]
fn a_failure_fits_one_screen() {
    for kind in ["dfa", "nfa", "grammar", "regex", "mealy"] {
        for_seeds(12, |rng| {
            let outcome = Desk::new().write("hw.fa", wrong_answer(kind, rng)).fa(&["hw.fa"]);
            let report = outcome.err.find("failed:").map_or("", |start| &outcome.err[start..]);
            let rows: usize =
                report.lines().map(|line| line.chars().count().div_ceil(80).max(1)).sum();
            assert!(rows <= 24, "{report}");
        });
    }
}

#[test]
fn a_regex_from_jflap_is_repaired_but_earns_nothing_for_it() {
    let desk = Desk::new();
    let file = "<structure><type>re</type><expression>(a+b)*bb</expression></structure>";
    let key = "alphabet {a, b}\n\
               problem R { answer ends_with(\"ab\"); credit edits; feedback repair }";
    let outcome = desk.write("R.jff", file).write("key.fa", key).fa(&["grade", "key.fa", "R.jff"]);
    assert!(
        outcome.out.contains("+ /(a+b)*ab/") && outcome.out.contains("| 0 wrong"),
        "{}",
        outcome.out
    );
}

#[test]
fn no_level_of_feedback_spells_out_the_key() {
    for (level, has_reason) in [("none", false), ("words", false), ("repair", true)] {
        let key = format!("problem R {{ answer /(abba)*baab/; feedback {level} }}");
        let desk = Desk::new();
        let told = desk
            .write("key.fa", key)
            .write("s.fa", "let R = /∅/")
            .fa(&["grade", "key.fa", "s.fa"])
            .out;
        assert!(!told.contains("abba"), "{told}");
        assert_eq!(told.contains("but every word that"), has_reason, "{told}");
    }
}
