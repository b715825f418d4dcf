//! Typed labels and words, and the lines that the page's menus write.

use super::*;
use crate::ide::words::typed_words;
use crate::spelling;

fn added(label: &str, widens_alphabet: bool) -> Gesture {
    let (from, to, label) = ("p".into(), "p".into(), label.into());
    Gesture::Label { from, to, label, keeps_old: true, widens_alphabet }
}

fn loop_label(text: &str) -> String {
    crate::spelling::block::label_between(&diagram(text), StateId::new(0), StateId::new(0))
}

#[test]
fn a_label_is_added_to_what_is_there() {
    for (block, typed, wanted) in [
        ("dfa A { start p; p -> p : a }", "b", "a, b"),
        ("nfa A { start p; p -> p : a }", " ", "a, eps"),
        ("mealy A { start p }", "0/1, 1/0", "0 / 1; 1 / 0"),
        ("mealy A { start p }", "a, b / [x, no], c/1", "a, b / [x, no]; c / 1"),
    ] {
        assert_eq!(loop_label(&after(block, &added(typed, false)).unwrap()), wanted);
    }
    assert!(after("dfa A { start p }", &added("", false)).unwrap_err().contains("only an NFA"));
}

#[test]
fn new_symbols_join_the_alphabet_that_is_in_force() {
    let outside = "alphabet {x}\nalphabet {0, 1}\ndfa A { start p }";
    assert!(
        after(outside, &added("0, a", true))
            .unwrap()
            .starts_with("alphabet {x}\nalphabet {0, 1, a}\n")
    );
    let inside = after("alphabet {x}\ndfa A { Σ = {a}; start p }", &added("b", true)).unwrap();
    assert!(inside.starts_with("alphabet {x}\ndfa A { Σ = {a, b}; "), "{inside}");
    let (analysis, _) = at_cursor(outside);
    assert!(analysis.new_symbols(&analysis.focus_at(0).unwrap(), "01").unwrap().is_empty());
}

#[test]
fn deleting_leaves_only_the_semicolons_that_were_meant() {
    let delete = Gesture::Delete { state: "q".into() };
    for (before, wanted) in [
        (
            "nfa A { accept q; start p; p -> q : a; q -> q : ';'; p -> p : ';'; p @ (0, 0), q @ (90, 0) }",
            "nfa A { start p; p -> p : ';'; p @ (0, 0) }",
        ),
        (
            "nfa A {\n  start p; # a;;\n  p -> q : a;\n  p @ (0, 0), q @ (90, 0);\n}",
            "nfa A {\n  start p; # a;;\n  p @ (0, 0);\n}",
        ),
    ] {
        assert_eq!(after(before, &delete).unwrap(), wanted);
    }
}

#[test]
fn commas_part_words_and_spaces_part_symbols() {
    for (alphabet, typed, wanted) in [
        ("0, 1", "01, 10,ε", r#""01" "10" """#),
        ("0, 1", "01 10", r#""01" "10""#),
        ("0, 1", "0 1 1", r#""011""#),
        ("0, 1", "{\"0\", eps}", r#""0" """#),
        ("a, ','", "a,a", r#""a,a""#),
        ("a, ','", "\"a,\", \"a\"", r#""a," "a""#),
        ("coin, tea", "coin tea, [tea, tea]", "[coin, tea] [tea, tea]"),
        ("e, p, s", "eps", r#""eps""#),
    ] {
        let alphabet = &diagram(&format!("alphabet {{{alphabet}}}\ndfa A {{ start p }}")).alphabet;
        let words = typed_words(typed, alphabet);
        assert_eq!(Vec::from_iter(words.iter().map(|word| spelling::word(word))).join(" "), wanted);
        for word in words {
            assert_eq!(typed_words(&shown_word(&word, alphabet), alphabet), [word]);
        }
    }
}

#[test]
fn each_conversion_writes_a_copy_with_the_same_words() {
    for script in [
        "nfa A { start p; accept r; p -> p : a, b; p -> q : a; q -> r : eps }",
        "dfa A { start p; accept p; p -> p : a, b, c, d }",
        "notation textbook\nalphabet {0, 1}\nlet A = /(0+1)*01/\nalphabet {0, 1, 2}",
        "grammar A { S -> aS | b }",
        "alphabet {a, b}\nlet A = ~contains(\"ab\")",
        "mealy A { start p; p -> p : a / 1; p -> p : b / 0 }",
    ] {
        let (analysis, _) = at_cursor(script);
        let focus = analysis.focus_at(0).unwrap();
        assert!(!analysis.conversions(&focus).is_empty());
        for &to in analysis.conversions(&focus) {
            let lines = analysis.conversion(&focus, to, true);
            let text = format!(
                "{script}\n{}",
                lines.unwrap_or_else(|error| panic!("{script} {to:?}: {error:?}"))
            );
            let (copied, _) = at_cursor(&text);
            let copy = copied.named_focuses().pop().unwrap();
            let is_text = matches!(to, Conversion::Regex | Conversion::Grammar);
            assert_eq!(copy.kind.is_none(), is_text, "{text}");
            let other = if to == Conversion::Moore { "to_moore(A)" } else { "A" };
            let (compared, _) = at_cursor(&format!("{text}assert {} == {other}", copy.title));
            assert!(compared.diagnostics().all(|found| found.is_warning()), "{text}");
        }
    }
}

#[test]
fn a_comparison_takes_a_name_or_a_regex() {
    let (analysis, _) = at_cursor("let A = /a/\nlet B = /b/");
    let line = |other| analysis.comparison(&analysis.focus_at(0).unwrap(), other).ok();
    assert_eq!(line("B").unwrap(), "assert A == B\n");
    assert_eq!(line("a|b").unwrap(), "assert A == /a|b/\n");
    assert_eq!(line("(a"), None);
}

#[test]
fn tests_are_lines_below_their_automaton() {
    let edits = [
        TestEdit::Add { words: "a, ε".into() },
        TestEdit::Add { words: "a, aa".into() },
        TestEdit::Expect { row: 1, accepted: Some(false) },
        TestEdit::Remove { row: 0 },
    ];
    let text = edits.iter().fold("let A = /a/ # one\nlet B = /b/".to_owned(), |text, edit| {
        let (mut analysis, _) = at_cursor(&text);
        let edit = analysis.edit_of_tests(&analysis.focus_at(0).unwrap(), edit).unwrap();
        analysis.sources().edited(analysis.sources().whole(analysis.source), [edit])
    });
    assert_eq!(text, "let A = /a/ # one\nassert \"\" not in A\nprint \"aa\" in A\nlet B = /b/");
}
