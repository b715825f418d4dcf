//! Suggested repairs, applied as a student would apply them.

use crate::support::{Table, for_seeds, printed, run};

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
        if assertion["passed"] == false {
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
