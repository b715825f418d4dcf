//! JFLAP's files.

use super::samples::*;
use super::{check, check_refused, read};
use crate::automata::{Budget, StateId};
use crate::formats::{Commas, FileContent, ReadOptions};

#[test]
fn labels_mean_what_they_mean_in_jflap() {
    for (label, language) in [
        ("a", "/a/"),
        ("", "eps"),
        ("ab", "/ab/"),
        (",", r#"",""#),
        ("&lt;", r#""<""#),
        ("<![CDATA[&]]>", r#""&""#),
        ("[a-c]", "/a|b|c/"),
        ("[[-[]", r#""[""#),
    ] {
        check("jff", jff_edge(label), &format!("A == {language}"), &[]);
    }
}

#[test]
fn doubtful_labels_are_read_as_they_stand_with_a_warning() {
    let cases: [(&str, &[&str]); 7] = [
        ("comma-label", &["0,1", "a, b", "a,"]),
        ("range-label", &["0..9", "a-z", "0...9", "0…9", "a – z"]),
        ("typed-epsilon", &["λ", "ε", "ɛ", "eps", "Lambda"]),
        ("space-in-label", &["a ", " ", "a b", "a\u{200B}"]),
        ("regex-label", &["a|b", "a+b", "a*", "0/1"]),
        ("wildcard-label", &["Σ", "else"]),
        ("odd-range", &["["]),
    ];
    for (code, labels) in cases {
        for label in labels {
            check("jff", jff_edge(label), &format!("A == \"{label}\""), &[code]);
        }
    }
}

#[test]
fn only_the_first_range_counts() {
    check("jff", jff_edge("[a-bA-B]"), "A == /a|b/", &["odd-range"]);
    check("jff", jff_edge("[z-a]"), "empty(A)", &["odd-range"]);
}

#[test]
fn commas_split_on_request() {
    let file = jff_edge("0, 1,[a-c]");
    let loaded = crate::formats::read(
        None,
        &mut file.as_bytes(),
        &ReadOptions { commas: Commas::Split, ..ReadOptions::default() },
        &Budget::default(),
    );
    let loaded = loaded.unwrap();
    let FileContent::StateDiagram(diagram) = loaded.content else { panic!("not a graph") };
    assert_eq!(diagram.alphabet, crate::automata::testing::letters("01abc"));
    assert_eq!((diagram.edges.len(), loaded.warnings), (3, vec![]));
}

#[test]
fn layouts_of_versions_4_to_7() {
    let bare = jff_edge("a").replace("<automaton>", "").replace("</automaton>", "");
    check("jff", bare, "A == /a/", &[]);
    let declared = "\n<?xml version=\"1.0\"?><!--Created with JFLAP 6.4.-->".to_owned();
    check("jff", declared + &jff_edge("a").replace('\n', "&#13;\r\n"), "A == /a/", &[]);
    check("jff", jff("fa", &(TWO_STATES.to_owned() + &transition(0, 1, ""))), "A == eps", &[]);
}

#[test]
fn states_are_known_by_id_and_keep_their_places() {
    let file = jff_edge("a").replace("<state ", "<state name=\"q\" ");
    check("jff", &file, "A == /a/", &["duplicate-state-name"]);
    let placed = file.replace("<initial/>", "<initial/><x>10.5</x><y>20</y>");
    let FileContent::StateDiagram(diagram) = read("jff", placed).unwrap().content else {
        panic!("not a graph")
    };
    assert_eq!(
        (diagram.name(StateId::new(1)), diagram.states[0].position),
        ("q_2", Some((10.5, 20.0)))
    );
}

#[test]
fn the_highest_initial_state_wins() {
    let file = jff_edge("a").replace("<final/>", "<final/><initial/>");
    check("jff", file, "A == eps", &["several-starts"]);
}

#[test]
fn machines() {
    check("jff", jff_machine("mealy", "a", "01"), r#"run(A, "a") == "01""#, &[]);
    check("jff", jff_machine("mealy", "a", "λ"), r#"run(A, "a") == "λ""#, &["typed-epsilon"]);
    check("jff", jff_machine("mealy", "ab", "1"), r#"run(A, "ab") == "1""#, &["machine-word-edge"]);
    check("jff", jff_machine("moore", "a", "y"), r#"run(A, "a") == "xy""#, &[]);
    let differing = jff_machine("moore", "a", "z");
    check("jff", differing, r#"run(A, "a") == "xz""#, &["moore-output-differs"]);
}

#[test]
fn regexes() {
    for (text, language, codes) in [
        ("(a+b)*c", "/(a|b)*c/", &[][..]),
        ("a+!", "/a?/", &[]),
        ("aλb**", "/ab*/", &[]),
        ("a|b", r#""a|b""#, &["regex-bar"]),
        ("a +b", r#""a " | "b""#, &["regex-space"]),
        ("a.b", r#""a.b""#, &["regex-operator"]),
        ("a(b+ε)", "/ab?/", &["typed-epsilon"]),
        ("a+bø", "/a/", &["regex-operator"]),
    ] {
        check("jff", jff_regex(text), &format!("A == {language}"), codes);
    }
    for text in ["", "a+", "()", "(a", "a)", "*a", "a!"] {
        check_refused("jff", jff_regex(text), "malformed-regex", "the regex");
    }
}

#[test]
fn version_8_cuts_labels_into_declared_symbols() {
    check("jflap", jflap8("fsa", &["a", "b"], "ab", ""), "A == /ab/", &[]);
    check("jflap", jflap8("fsa", &["a", "ab"], "ab a", ""), "A == [ab, a]", &[]);
    check("jflap", jflap8("fsa", &[], "", ""), "A == eps", &[]);
    check("jflap", jflap8("fsa", &["0", "1", ","], "0,1", ""), r#"A == "0,1""#, &["comma-label"]);
}

#[test]
fn version_8_regexes_and_machines() {
    check("jflap", part("regex", &part("exp", "<exp>a + b*</exp>")), "A == /a|b*/", &[]);
    let function = "<state><id>0</id></state><input>a</input><output>1</output>";
    let outputs = part("output_set", &format!("<output_func>{function}</output_func>"));
    check("jflap", jflap8("mealy_machine", &["a"], "a", &outputs), r#"run(A, "a") == "1""#, &[]);
}

#[test]
fn other_structures_are_refused_by_name() {
    for (kind, cause) in [("pda", "pushdown"), ("turing", "Turing")] {
        check_refused("jff", jff(kind, ""), "unsupported-kind", cause);
        check_refused("jflap", jflap8(kind, &[], "", ""), "unsupported-kind", cause);
    }
    check_refused("jflap", jflap8("grammar", &[], "", ""), "unsupported-kind", "grammar");
}

#[test]
fn regular_grammars() {
    check("jff", grammar_file(&["B→abB", "B→A", "A→c", "A→"]), "A == /(ab)*c?/", &[]);
    check("jff", grammar_file(&["S→Sab", "S→c", "S→Xd"]), "A == /c(ab)*/", &[]);
    check("jff", grammar_file(&["S→a|b"]), r#"A == "a|b""#, &["regex-bar"]);
    check("jff", grammar_file(&["S→ε"]), r#"A == "ε""#, &["typed-epsilon"]);
    for (rules, cause) in [
        (&["S→aSb"][..], "both sides"),
        (&["S→SS"], "more than one variable"),
        (&["S→aS", "S→Sb"], "`S → Sb` is left-linear, but `S → aS` is right-linear"),
        (&["aS→b"], "no single variable"),
    ] {
        check_refused("jff", grammar_file(rules), "unsupported-kind", cause);
    }
}

#[test]
fn grammars_are_written_with_capital_letters() {
    use crate::automata::{
        Budget, Symbol,
        grammar::{Grammar, GrammarSymbol::*},
    };
    use crate::formats::write_jflap_grammar;
    let written = |names: Vec<String>, rules: &[_]| {
        write_jflap_grammar(&Grammar::new(names, rules).unwrap(), &Budget::default())
    };
    let terminal = |text| Terminal(Symbol::new(text));
    let names = || vec!["even".to_owned(), "S".to_owned()];
    let rules =
        [(1, vec![]), (0, vec![terminal("<"), Variable(1)]), (1, vec![terminal("b"), Variable(0)])];
    check("jff", written(names(), &rules).unwrap(), r#"A == "<" . ("b<")*"#, &[]);
    let left = [(0, vec![Variable(0), terminal("a")]), (0, vec![terminal("b")])];
    check("jff", written(names(), &left).unwrap(), "A == /ba*/", &[]);
    check("jff", written(names(), &rules[..1]).unwrap(), "empty(A)", &[]);
    for symbol in ["B", "coin"] {
        assert!(written(names(), &[(0, vec![terminal(symbol)])]).is_err());
    }
    assert!(written((0..27).map(|index| format!("q{index}")).collect(), &[]).is_err());
}
