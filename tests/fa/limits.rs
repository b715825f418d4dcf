//! Input past a limit is refused by name, and large input below the limits just runs.

use crate::support::{Desk, Outcome};

fn run(script: String) -> Outcome {
    let outcome = Desk::new().piped(&["--max-memory", "500M"], script);
    assert!(outcome.err.len() < 100_000, "the report is {} bytes", outcome.err.len());
    outcome
}

#[test]
fn deep_nesting_is_refused() {
    let deep = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(20_000), close.repeat(20_000))
    };
    for expression in [
        deep("~", "/a/", ""),
        deep("(", "/a/", ")*"),
        deep("{", "/a/", "}"),
        deep("reverse(", "/a/", ")"),
        deep("not ", "true", ""),
        format!("/{}/", deep("(", "a", ")*")),
    ] {
        run(format!("print {expression}")).expect(3, "nesting");
    }
}

#[test]
fn nesting_within_the_limit_runs() {
    assert_eq!(
        run(format!("alphabet {{a}}\nprint \"a\" in {}/a/", "~".repeat(1_000))).printed(),
        "true\n"
    );
}

#[test]
fn what_could_never_be_written_out_is_refused() {
    run("print empty(/((a{9999}){9999}){9999}/)".into()).expect(3, "--max-memory");
    let doubling: String = (1..=60).map(|n| format!("let A{n} = A{0} . A{0}\n", n - 1)).collect();
    run(format!("let A0 = /a/\n{doubling}print empty(A60)")).expect(3, "--max-memory");
}

#[test]
fn the_names_inside_word_edges_count_against_memory() {
    let script = format!(
        "nfa N {{ start {0}; accept {0}; {0} -> {0} : \"{1}\" }}",
        "p".repeat(5_000),
        "a".repeat(20_000)
    );
    Desk::new().piped(&["--max-memory", "20M"], script).expect(3, "--max-memory");
}

#[test]
fn a_huge_bad_line_is_shown_only_near_the_mistake() {
    let outcome = run(format!("print {} @", "/a/ | ".repeat(20_000))).expect(2, "stray character");
    assert!(outcome.err.len() < 1_000);
}

#[test]
fn a_flood_of_errors_is_capped() {
    let report = run("let = 1\n".repeat(5_000)).expect(2, "4950 more errors").err;
    insta::assert_snapshot!(report[report.find("warning[too-many").unwrap()..]);
}

#[test]
fn a_flood_of_errors_while_running_stops_the_script() {
    run("print size(/a*/)\n".repeat(5_000)).expect(2, "stopped after 50 errors");
}

#[test]
fn long_scripts_just_run() {
    let words: Vec<_> = (0..5_000).map(|n| format!("\"{n}\"")).collect();
    assert_eq!(run(format!("print size({})", words.join(" | "))).printed(), "5000\n");
    let chain: String = (1..=5_000).map(|n| format!("let A{n} = A{} . \"a\"\n", n - 1)).collect();
    assert_eq!(run(format!("let A0 = eps\n{chain}print count(A5000, 5000)")).printed(), "1\n");
    assert_eq!(run("# a comment\n".repeat(100_000) + "print 1").printed(), "1\n");
}

#[test]
fn long_output_is_cut_with_a_count() {
    assert!(run("print minimize(/a{1500}/)".into()).printed().contains("502 more rows left out"));
    assert!(
        run("explain determinize(/(a|b)*a(a|b){7}/)".into())
            .printed()
            .contains("157 more rows left out")
    );
}

#[test]
fn a_verdict_stands_when_the_other_direction_is_out_of_reach() {
    // That the right side has nothing more takes a search of many states; that it lacks ε does not.
    let script = "assert /(a{29})*|(a{31})*|(a{37})*/ == /(a{29})+/ & /(a{31})+/ & /(a{37})+/";
    let report = Desk::new().piped(&["--json", "--max-states", "500"], script).expect(1, "").json();
    let assertion = &report["assertions"][0];
    assert_eq!(
        (&assertion["only_left"], &assertion["relation"]),
        (&serde_json::json!([]), &serde_json::Value::Null)
    );
    assert!(assertion["notes"].to_string().contains("left undone"));
}

#[test]
fn damaged_scripts_never_panic() {
    let examples = crate::support::files_under(&crate::support::project("examples"), "fa");
    let pieces = [
        "(", ")", "{", "}", "[", "/", "\"", "'", "\\", "\n", ";", "ε", "->", "*", "~", "|", ",",
        "let ", "dfa ", "0", "\u{301}",
    ];
    crate::support::for_seeds(600, |rng| {
        let mut text = std::fs::read_to_string(rng.choice(&examples).unwrap()).unwrap();
        for _ in 0..rng.u8(1..5) {
            let start = text.floor_char_boundary(rng.usize(..text.len()));
            text.replace_range(
                start..text.floor_char_boundary(start + rng.usize(..4)),
                rng.choice(pieces).unwrap(),
            );
        }
        let mut limits = finita::Limits::default();
        limits.max_states = 2_000;
        let report = finita::Session::new(limits).run("damaged.fa", &text);
        assert!(report.exit_status() == 0 || !report.messages().is_empty(), "{text}");
        assert!(
            !report.messages().contains("[internal]") && !report.messages().contains("[unchecked]"),
            "{text}"
        );
    });
}

#[test]
fn a_long_chain_that_fails_at_its_end_is_explained() {
    let claims = (0..5_000).map(|count| format!("{count} == {count} and "));
    let report = crate::support::run(&format!("assert {}/a/ == /b/", String::from_iter(claims)));
    assert_eq!(report["assertions"][0]["relation"], "incomparable");
}
