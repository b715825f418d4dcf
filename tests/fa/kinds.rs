//! Problems of each kind, and that marks cannot be had without solving them.

use crate::grading::marks;
use crate::support::{Desk, Table, for_seeds, project};
use serde_json::Value;

const NFA: &str = "nfa N { start 0; accept 2; 0 -> 0 : a, b; 0 -> 1 : a; 1 -> 2 : b }";
const MEALY: &str = "{ start p; p -> q : a / 0; p -> p : b / 0; q -> q : a / 1; q -> p : b / 0 }";
const SUBSETS: &str =
    "dfa P {\n| a b\n-> {0} | {0,1} {0}\n{0,1} | {0,1} {0,2}\n* {0,2} | {0,1} {0}\n}";

fn mark(lines: &str, answer: &str) -> Value {
    let key =
        format!("alphabet {{a, b}}\n{NFA}\nmealy M {MEALY}\nproblem P {{ points 10; {lines} }}");
    marks(Desk::new().write("s.fa", answer), &key, "s.fa").remove(0)
}

#[track_caller]
fn check(lines: &str, answers: &[(&str, &str, f64)]) {
    for &(answer, status, score) in answers {
        let mark = mark(lines, answer);
        assert!(
            mark["status"] == status && mark["score"].as_f64() == Some(score),
            "{answer}: {mark}"
        );
    }
}

#[test]
fn machines_earn_nothing_by_writing_one_output() {
    check(
        "answer M; submit mealy",
        &[
            (&format!("mealy P {MEALY}"), "correct", 10.0),
            ("mealy P { start p; p -> p : any / 0 }", "wrong", 0.0),
            ("mealy P { start p; p -> p : any / 1 }", "wrong", 0.0),
            ("moore P { start p; p / 0; p -> p : any }", "wrong-form", 0.0),
        ],
    );
    let near = mark("answer M", &format!("mealy P {}", MEALY.replace("q -> q : a", "q -> p : a")));
    assert!((1.0..8.0).contains(&near["score"].as_f64().unwrap()), "{near}");
}

#[test]
fn constructions_are_marked_by_cells() {
    // Of 10 cells, 6 are right with `{0,1}` in them all and no accepting state.
    check(
        "answer determinize(N); submit construction",
        &[
            (SUBSETS, "correct", 10.0),
            (&SUBSETS.replace("* {0,2} | {0,1} {0}", "* {0,2} | {0,1} {0,2}"), "wrong", 6.75),
            ("dfa P { start {0}; {0} -> {0} : any }", "wrong", 0.0),
            (&format!("{NFA}\nlet P = determinize(N)"), "wrong-form", 0.0),
        ],
    );
    assert_eq!(
        mark("answer determinize(N); submit construction", &SUBSETS.replace("0,2", "1,2"))["status"],
        "wrong"
    );
}

#[test]
fn lists_of_words_earn_nothing_by_being_long() {
    check(
        "answer N; submit words; count 2",
        &[
            (r#"let P = {"ab", "bab"}"#, "correct", 10.0),
            (r#"let P = {"ab", "ab"}"#, "wrong", 4.0),
            (r#"let P = {"", "a", "b", "aa", "ab", "ba", "bb", "aab"}"#, "wrong", 0.0),
            ("let P = /a*ab/", "wrong-form", 0.0),
        ],
    );
    check(
        r#"answer N; submit words; among {"ab", "bab", "a", "ba"}"#,
        &[
            (r#"let P = {"ab", "bab"}"#, "correct", 10.0),
            (r#"let P = {"ab"}"#, "wrong", 4.0),
            (r#"let P = {"ab", "bab", "a", "ba"}"#, "wrong", 0.0),
            ("let P = {}", "wrong", 0.0),
        ],
    );
}

#[test]
fn numbers_truth_values_and_grammars_must_be_written_out() {
    check(
        "answer states(minimize(N))",
        &[
            ("let P = 3", "correct", 10.0),
            ("let P = 4", "wrong", 0.0),
            ("let P = states(minimize(/(a|b)*ab/))", "wrong-form", 0.0),
        ],
    );
    check(
        "answer finite(N)",
        &[
            ("let P = false", "correct", 10.0),
            ("let P = true", "wrong", 0.0),
            ("let P = finite(/a*/)", "wrong-form", 0.0),
        ],
    );
    check(
        "answer N; submit grammar",
        &[
            ("grammar P { S -> aS | bS | ab }", "correct", 10.0),
            ("let P = to_grammar(/(a|b)*ab/)", "wrong-form", 0.0),
        ],
    );
}

#[test]
fn requirements_other_readings_and_credit_for_the_wrong_form() {
    let partial = "partial dfa P { start p; accept p; p -> p : a }";
    let doubled = "partial dfa P { start p; accept p, q; p -> q : a; q -> p : a }";
    check(
        "answer /a*/; require minimal",
        &[(partial, "correct", 10.0), (doubled, "wrong-form", 0.0)],
    );
    check("answer /a*/; require complete; form_credit 0.5", &[(partial, "wrong-form", 5.0)]);
    check(
        "answer /a*/; require no_epsilon",
        &[("nfa P { start p; accept p; p -> p : a, eps }", "wrong-form", 0.0)],
    );
    check("answer /aa*/; also /a*/", &[(partial, "correct", 10.0)]);
    check(
        "answer /(aba)*/; max_states 2",
        &[("nfa P { start p; accept p; p -> p : \"aba\" }", "wrong-form", 0.0)],
    );
}

#[test]
fn no_feedback_but_repair_says_what_belongs_in_a_cell() {
    let wrong = SUBSETS.replace("{0,1} | {0,1} {0,2}", "{0,1} | {0,1} {0}");
    let feedback = ["none", "words", "repair"].map(|level| {
        mark(&format!("answer determinize(N); submit construction; feedback {level}"), &wrong)
            ["feedback"]
            .to_string()
    });
    assert_eq!(feedback.each_ref().map(|text| text.contains("the cell of")), [false, true, true]);
    assert_eq!(feedback.each_ref().map(|text| text.contains("should be")), [false, false, true]);
}

#[test]
fn credit_by_words_depends_only_on_the_two_languages() {
    for_seeds(12, |rng| {
        let [reference, answer] = ["R", "D"].map(|name| Table::random(rng, 4).block(name, rng));
        let desk = Desk::new();
        desk.write(
            "key.fa",
            format!("alphabet {{a, b}}\n{reference}problem P {{ answer R; points 10 }}"),
        );
        // No edit is looked for in what is computed.
        let ways = [
            "let P = minimize(D)",
            "let P = reverse(reverse(D)) | {}",
            "alphabet unicode\nlet P = minimize(D over any)",
            "alphabet {a, b, c}\nlet P = D . any{0}",
        ];
        for (index, way) in ways.iter().enumerate() {
            desk.write(&format!("class/{index}.fa"), format!("{answer}{way}"));
        }
        let report = desk.fa(&["grade", "key.fa", "--class", "class", "--json"]).json();
        let students = report["students"].as_array().unwrap();
        assert!(
            students.len() == ways.len()
                && students.iter().all(|student| student["score"] == students[0]["score"]),
            "{report}"
        );
    });
}

#[test]
fn an_answer_takes_the_keys_seed() {
    let desk = Desk::new();
    desk.write("key.fa", "problem P { answer sample(/(a|b)*/, 30) }")
        .write("s.fa", "let P = sample(/(a|b)*/, 30)");
    assert_eq!(
        desk.fa(&["grade", "key.fa", "s.fa", "--seed", "7", "--json"]).json()["students"][0]["score"],
        1
    );
}

#[test]
fn the_example_sheet_has_right_answers_and_its_blank_earns_nothing() {
    let [key, sheet, answers] = ["key.fa", "sheet.fa", "answers.fa"]
        .map(|name| project("examples/sheet").join(name).display().to_string());
    let report = Desk::new().fa(&["grade", &key, &answers, &sheet, "--json"]).json();
    let [solved, blank] = [0, 1].map(|index| &report["students"][index]);
    assert!(solved["score"] == solved["max_score"] && blank["score"] == 0, "{report}");
}

#[test]
fn a_copy_of_the_question_earns_nothing_and_is_told_what_must_merge() {
    let table = "| a b\n-> A | B C\nB | B D\nC | B C\nD | B E\n* E | B C";
    let key = format!(
        "dfa Big {{\n{table}\n}}\nproblem P {{ answer minimize(Big); submit construction; points 10; feedback repair }}"
    );
    let mark = |table: &str| {
        marks(Desk::new().write("s.fa", format!("dfa P {{\n{table}\n}}")), &key, "s.fa").remove(0)
    };
    let copy = mark(table);
    assert!(copy["score"] == 0 && copy["feedback"].to_string().contains("`A` and `C`"), "{copy}");
    let one_mistake = mark("| a b\n-> A | B A\nB | B D\nD | B E\n* E | B B");
    assert!(one_mistake["score"].as_f64().unwrap() > 6.0, "{one_mistake}");
}

#[test]
fn each_standard_form_is_correct_and_a_wrong_one_is_told_the_nearest() {
    let merged = "nfa P { start 0; accept 4; 0 -> 1 : a; 1 -> 2 : b; 2 -> 3 : a; 3 -> 4 : b }";
    let key = "answer thompson(/abab/); submit construction";
    assert_eq!(mark(key, merged)["status"], "correct");
    let slip = mark(key, &merged.replace("4 : b", "4 : a"));
    assert!(slip["feedback"].to_string().contains("merges two states"), "{slip}");
    assert!((3.0..9.0).contains(&slip["score"].as_f64().unwrap()), "{slip}");
}

#[test]
fn automata_that_are_copied_but_not_joined_earn_nothing() {
    let edges = "p -> q : a; q -> p : b; r -> t : b; t -> t : a";
    let key = "nfa A { start p; accept q; p -> q : a; q -> p : b }
        nfa B { start r; accept t; r -> t : b; t -> t : a }
        problem P { answer A . B; submit construction; points 10 }";
    let score = |lines: &str| {
        let answer = format!("nfa P {{ {lines}; {edges} }}");
        marks(Desk::new().write("s.fa", answer), key, "s.fa")[0]["score"].clone()
    };
    assert_eq!(score("start p; accept t; q -> r : eps"), 10);
    assert_eq!(score("start p, r; accept q, t"), 0);
}

#[test]
fn machines_that_are_right_by_another_convention_are_reviewed() {
    for (lines, answer, reason) in [
        (
            "answer O",
            "moore P {\n| a b out\n-> p | q p 0\nq | r p 0\nr | r p 1\n}",
            "before the first symbol",
        ),
        ("answer to_mealy(D)", "mealy P { start p; p -> p : any / aa }", "\"aa\""),
    ] {
        let key = format!(
            "alphabet {{a, b}}\nmoore O {{\n| a b out\n-> s | q p 1\np | q p 0\nq | r p 0\nr | r p 1\n}}\nmealy D {{ start p; p -> p : any / \"aa\" }}\nproblem P {{ {lines} }}"
        );
        let mark = marks(Desk::new().write("s.fa", answer), &key, "s.fa").remove(0);
        assert!(mark["review"][0].as_str().is_some_and(|text| text.contains(reason)), "{mark}");
    }
}

const ENDS_IN_B: &str = "{ start p; accept q; p -> p : a; p -> q : b; q -> p : a; q -> q : b }";

fn mark_beside(definition: &str, lines: &str, answer: &str) -> Value {
    let key = format!("alphabet {{a, b}}\n{definition}\nproblem P {{ points 10; {lines} }}");
    marks(Desk::new().write("s.fa", answer), &key, "s.fa").remove(0)
}

#[test]
fn a_copy_of_what_is_given_earns_nothing() {
    let mark = |lines, answer: &str| mark_beside(&format!("dfa D {ENDS_IN_B}"), lines, answer);
    let copy = format!("dfa P {ENDS_IN_B}");
    assert_eq!(mark("given D; answer D*; submit nfa", &copy)["score"], 0);
    assert_eq!(mark("given D; answer D*", "let P = /(a|b)*b/")["score"], 0);
    assert_eq!(mark("given D; answer D*", "let P = /((a|b)*b)?/")["score"], 10);
    assert_eq!(mark("given D; answer D; submit regex; form_credit 0.5", &copy)["score"], 0);
    assert_eq!(mark("given D; answer D; submit regex", "let P = /(a|b)*bb/")["score"], 6);
    let unguarded = mark("answer D*; submit nfa", &copy);
    assert_eq!(unguarded["score"], 7.33);
    assert!(unguarded["review"].to_string().contains("`D` of the key"), "{unguarded}");
}

#[test]
fn deleting_what_spoils_the_form_earns_nothing() {
    let pruned = "partial dfa P { start 0; accept 2; 0 -> 0 : b; 0 -> 1 : a; 1 -> 2 : b }";
    check("given N; answer N; submit dfa", &[(pruned, "wrong", 0.0)]);
    let slip = SUBSETS.replace("* {0,2} | {0,1} {0}", "* {0,2} | {0,1} {0,2}");
    check("given N; answer N; submit dfa; credit edits", &[(&slip, "wrong", 6.75)]);
}

#[test]
fn credit_can_be_withheld() {
    let answers = |by_edits, by_words| {
        [("let P = /(ab){2}/", "wrong", by_edits), ("let P = /(ab){3}|(ba){3}/", "wrong", by_words)]
    };
    check("answer /(ab){3}/; credit none", &answers(0.0, 0.0));
    check("answer /(ab){3}/; credit edits", &answers(8.0, 0.0));
    check("answer /(ab){3}/", &answers(8.0, 7.87));
}

#[test]
fn a_computed_answer_earns_no_credit_for_form() {
    let answers =
        [("let P = minimize(/a*/)", "wrong-form", 0.0), ("let P = /a*/", "wrong-form", 5.0)];
    check("answer /a*/; submit dfa; form_credit 0.5", &answers);
    check("answer 3; form_credit 0.5", &[("let P = 1 + 2", "wrong-form", 0.0)]);
}

#[test]
fn a_moore_form_may_write_first() {
    let mealy = "mealy M { start s; s -> s : a / 0; s -> s : b / 1 }";
    let moore = "moore P { start x; x / 0; y / 1; x -> x : a; x -> y : b; y -> x : a; y -> y : b }";
    let status = |answer: &str| {
        mark_beside(mealy, "answer to_moore(M); submit moore", answer)["status"].clone()
    };
    assert_eq!(status(moore), "correct");
    assert_eq!(status(&moore.replace("y / 1", "y / 0")), "wrong");
}

#[test]
fn a_grammar_may_have_to_be_left_linear() {
    let answers = [
        ("grammar P { S -> Ab; A -> Aa | eps }", "correct", 10.0),
        ("grammar P { S -> aS | b }", "wrong-form", 0.0),
    ];
    check("answer /a*b/; submit grammar; require left_linear", &answers);
    check(
        "answer /ab/; submit grammar; require left_linear",
        &[("grammar P { S -> A; A -> ab }", "correct", 10.0)],
    );
}

#[test]
fn a_person_sees_manual_problems_other_methods_and_two_slips() {
    let review = |lines, answer: &str| mark(lines, answer)["review"].to_string();
    assert_eq!(mark("submit manual", "# on paper")["status"], "manual");
    assert!(review("submit manual", "# on paper").contains("--overrides"));
    let unrolled = SUBSETS.replace("-> {0} | {0,1} {0}", "-> s | {0,1} {0}\n{0} | {0,1} {0}");
    assert!(
        review("answer determinize(N); submit construction", &unrolled).contains("right language")
    );
    let both = review("answer /a?/; submit regex", "let P = /eps+a/");
    assert!(both.contains("`eps`") && both.contains("notation textbook"), "{both}");
}
