use super::samples::*;
use super::{check, check_refused, read};
use crate::automata::Budget;
use crate::automata::StateId;
use crate::formats::{Commas, Content};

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
    let loaded =
        crate::formats::read(None, &mut file.as_bytes(), Commas::Split, &Budget::default());
    let loaded = loaded.unwrap();
    let Content::StateDiagram(graph) = loaded.content else { panic!("not a graph") };
    assert_eq!(graph.alphabet, crate::automata::testing::letters("01abc"));
    assert_eq!((graph.edges.len(), loaded.warnings), (3, vec![]));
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
    let Content::StateDiagram(graph) = read("jff", placed).unwrap().content else {
        panic!("not a graph")
    };
    assert_eq!(
        (graph.name(StateId::new(1)), graph.states[0].position),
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
        ("ε", r#""ε""#, &["typed-epsilon"]),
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
    for (kind, cause) in [("pda", "pushdown"), ("turing", "Turing"), ("grammar", "grammar")] {
        check_refused("jff", jff(kind, ""), "unsupported-kind", cause);
        check_refused("jflap", jflap8(kind, &[], "", ""), "unsupported-kind", cause);
    }
}
