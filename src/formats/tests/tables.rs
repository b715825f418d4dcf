//! The formats that are read line by line: AT&T text, Mata's and word lists.

use super::samples::mata;
use super::{check, check_refused};

#[test]
fn att_columns_and_epsilons() {
    check("att", "0\t1\ta\ta\n1\t0\t@0@\t@0@\n1\n", "A == /a+/", &[]);
    check("att", "0 1 a\n1  0 <eps>\n1", "A == /a+/", &[]);
    check("att", "0\t1\t \t \n1\t2\t@_SPACE_@\t@_SPACE_@\n2\n", r#"A == "  ""#, &[]);
    check("att", "0\t1\t0\t0\n0\t1\t1\t1\n1\n", "A == /0|1/", &[]);
    check("att", "0 1 0 0\n1 2 2 2\n2\n", "A == /02/", &["numbered-symbols"]);
    check("att", "0 1 eps eps\n1\n", "A == ['eps']", &["typed-epsilon"]);
}

#[test]
fn att_weights() {
    check("att", "0\t1\ta\ta\t0.000000\n1\t0.000000\n", "A == /a/", &[]);
    check("att", "0 1 a 0.5\n1 2 b\n2 1.5\n", "A == /ab/", &["ignored-weights"]);
    check("att", "0 1 a a\n0 2 b b\n1\n2 Infinity\n", "A == /a/", &[]);
}

#[test]
fn att_starts_as_the_tool_that_wrote_it_would() {
    check("att", "1 0 a a\n0 2 @0@ @0@\n2\n", "A == /a/", &["guessed-start"]);
    check("att", "1 0 a a\n0 2 <eps> <eps>\n2\n", "A == /a/", &[]);
    check("att", "1 0 a a\n0\n", "A == /a/", &["guessed-start"]);
    check("att", "7 4000000000000 a a\n4000000000000\n", "A == /a/", &[]);
}

#[test]
fn att_transducers() {
    check("att", "0 0 a x\n0 0 b @0@\n0\n", r#"run(A, "aba") == "xx""#, &[]);
    check_refused("att", "0 1 a x\n1\n", "unsupported-kind", "not all of its states accept");
    check_refused("att", "0 0 a x\n0 0 a y\n0\n", "unsupported-kind", "does not determine");
}

#[test]
fn mata_keys_comments_quotes_and_continuations() {
    check("mata", mata("%Alphabet-auto\n# c\nq0 a q1 # c\n"), "A == /a/", &[]);
    check("mata", mata("%Initial \\\n q1\nq0 \"a b\" \"q1\""), "A == eps | ['a b']", &[]);
    check("mata", mata("%Epsilon e\nq0 e mid\nmid a q1\n"), "A == /a/", &[]);
    check("mata", mata("q0 a q01\nq0 b q1\n"), "A == /b/", &[]);
    check("mata", mata("q0 eps q1\n"), "A == ['eps']", &["typed-epsilon"]);
}

#[test]
fn tables_that_span_many_blocks() {
    let chain = |line: fn(usize) -> String| (0..9000).map(line).collect::<String>();
    let att = chain(|n| format!("{n}\t{}\té\té\r\n", n + 1)) + "9000";
    check("att", att, "A == /é{9000}/", &[]);
    let edges = chain(|n| format!("q{} a q{}\n", n + 1, n + 2));
    check(
        "mata",
        format!("@NFA-explicit\n%Initial q1\n%Final q9001\n{edges}"),
        "A == /a{9000}/",
        &[],
    );
}

#[test]
fn word_lists() {
    check("txt", "tops\ntap\ntop\ntap\nε\n\n", "A == /(tap|tops?)?/", &[]);
    check("txt", "a b\n#c", r##"A == "a b" | "#c""##, &[]);
    check("txt", "a\n\n b\n", "A == /a|b/", &["blank-line", "trimmed-word"]);
    check("txt", "", "empty(A)", &["empty-file"]);
}

#[test]
fn att_columns_that_could_be_taken_for_others() {
    check("att", "0\t1\ta\t1\n1\t0\tb\t2\n0\n1\n", r#"run(A, "ab") == "12""#, &["ignored-weights"]);
    check("att", "0\t1\ta\t1\n1\t0\tb\t2\n1\n", "A == /a(ba)*/", &["ignored-weights"]);
    check("att", "0\t1\t\ta\t\ta\n1\n", "A == /a/", &[]);
    for arc in ["0\t1\t\t0.0", "0\t1\t\t", "0\t1\t\t\t1.5", "0\t1\t\ta\t0.5"] {
        check_refused("att", format!("{arc}\n1\n"), "malformed-att", "empty");
    }
}

#[test]
fn fado_is_not_taken_for_mata() {
    for file in ["@DFA q\np a q\n", "@NFA 1 * 0\n0 a 1\n", "@DFA\np a p\n"] {
        check_refused("fa", file, "unsupported-kind", "FAdo");
    }
}

#[test]
fn a_text_file_that_may_hold_something_else() {
    check("txt", "(0|1)*1\n", r#"A == "(0|1)*1""#, &["guessed-format"]);
    check("txt", "a, b, c\n", r#"A == "a, b, c""#, &["guessed-format"]);
    check("txt", "*\n+\n", r#"A == "*" | "+""#, &[]);
}
