//! The three layouts of JSON.

use super::samples::*;
use super::{check, check_refused, read};
use crate::formats::FileContent;

fn names(file: &str) -> Vec<String> {
    let FileContent::StateDiagram(diagram) = read("json", file).unwrap().content else {
        panic!("not a graph")
    };
    diagram.states.into_iter().map(|state| state.name).collect()
}

#[test]
fn designer_text_is_read_as_it_is_displayed() {
    check("json", designer_edge("0,1"), "A == /0|1/", &[]);
    check("json", designer_edge(r"\epsilon, \alpha"), "A == /α?/", &[]);
    check("json", designer_edge(""), "A == eps", &["unlabelled-edge"]);
    assert_eq!(names(&designer_edge("a")), ["q₀", "q1"]);
}

#[test]
fn designer_loops_and_several_starts() {
    let more = r#""links":[{"type":"StartLink","node":1},{"type":"SelfLink","node":1,"text":"b"},"#;
    check("json", designer_edge("a").replace(r#""links":["#, more), "A == /a?b*/", &[]);
}

#[test]
fn designer_json_copied_from_storage() {
    let stored = format!("{:?}", designer_edge("a"));
    check("json", &stored, "A == /a/", &[]);
    check("json", format!("{{\"fsm\":{stored}}}"), "A == /a/", &[]);
}

#[test]
fn simulator_automata() {
    check("json", simulator_edge(""), "A == eps", &[]);
    check("json", simulator_edge(","), r#"A == ",""#, &[]);
    check("json", simulator_edge("a,b"), r#"A == "a,b""#, &["doubtful-label"]);
    check("json", simulator_edge("ϵ"), r#"A == "ϵ""#, &["typed-epsilon"]);
    let dfa = r#"{"type":"DFA","states":{"s0":{"displayId":"B"}},"dfa":{"startState":"start",
        "transitions":{"start":{"a":"s0"},"s0":{"b":"start"}},"acceptStates":["s0"]}}"#;
    check("json", dfa, "A == /a(ba)*/", &[]);
    assert_eq!(names(dfa), ["start", "B"]);
}

#[test]
fn other_json_is_refused() {
    check_refused("json", r#"{"type":"PDA"}"#, "unsupported-kind", "pushdown");
    check_refused("json", designer_edge(r"a, \epsilon -> X"), "unsupported-kind", "pushdown");
    check_refused("json", r#"{"nodes":[],"edges":[]}"#, "malformed-json", "known layout");
    let listed = simulator_edge("a").replace(r#"{"a":["s0"]}"#, r#"["a","s0"]"#);
    check_refused("json", listed, "malformed-json", "`start`");
}

#[test]
fn five_tuples_of_automata_lib() {
    check("json", five_tuple(r#""a":"1""#), "A == /a/", &[]);
    check("json", five_tuple(r#""a":["p"],"":[1]"#), "A == /a*/", &[]);
    check("json", five_tuple(r#""ε":[1],"a":[]"#), "A == eps", &[]);
    check("json", five_tuple(r#""b":1"#), "A == /b/", &["undeclared-symbol"]);
    check_refused("json", five_tuple(r#""a":"r""#), "malformed-json", "`r` is not in `states`");
    check_refused(
        "json",
        five_tuple("").replace("final_states", "accept"),
        "malformed-json",
        "`final_states`",
    );
    let pushdown = five_tuple("").replace("\"states\"", "\"stack_symbols\"");
    check_refused("json", pushdown, "unsupported-kind", "pushdown");
}

#[test]
fn automatarium_is_told_of_its_jflap_export() {
    let project = r#""states":[{"id":0,"isFinal":true}],"transitions":[],"initialState":0"#;
    for (extension, file) in [
        ("json", format!("{{{project}}}")),
        ("ao", format!(r#"{{"projectType":"FSA",{project}}}"#)),
        ("aom", r#"{"projects":[{"meta":{"automatariumVersion":"1.0.0"}}]}"#.to_owned()),
    ] {
        check_refused(extension, file, "malformed-json", "JFLAP export");
    }
}
