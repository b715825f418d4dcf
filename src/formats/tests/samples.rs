//! Makers of the smallest files that can carry a quirk.

pub const TWO_STATES: &str =
    "<state id=\"0\"><initial/></state>\n<state id=\"1\"><final/></state>\n";

pub fn jff(kind: &str, body: &str) -> String {
    format!("<structure><type>{kind}</type><automaton>\n{body}</automaton></structure>")
}

pub fn transition(from: u32, to: u32, rest: &str) -> String {
    format!("<transition><from>{from}</from><to>{to}</to>{rest}</transition>\n")
}

/// One edge, from the start to the accepting state.
pub fn jff_edge(label: &str) -> String {
    jff("fa", &(TWO_STATES.to_owned() + &transition(0, 1, &format!("<read>{label}</read>"))))
}

/// One edge from state 0 to state 1, whose own output is `y`.
pub fn jff_machine(kind: &str, input: &str, output: &str) -> String {
    let states = "<state id=\"0\"><initial/><output>x</output></state>\n<state \
                  id=\"1\"><output>y</output></state>\n";
    let edge = transition(0, 1, &format!("<read>{input}</read><transout>{output}</transout>"));
    jff(kind, &format!("{states}{edge}"))
}

pub fn jff_regex(text: &str) -> String {
    format!("<structure><type>re</type><expression>{text}</expression></structure>")
}

pub fn part(kind: &str, body: &str) -> String {
    format!("<structure type=\"{kind}\">{body}</structure>\n")
}

/// A JFLAP 8 file with one edge, and `more` parts.
pub fn jflap8(kind: &str, symbols: &[&str], label: &str, more: &str) -> String {
    let [p, q] = [0, 1].map(|id| format!("<name>q{id}</name><id>{id}</id>"));
    let symbols: String = symbols.iter().map(|text| format!("<symbol>{text}</symbol>")).collect();
    let edge = format!("<fsa_trans><input>{label}</input><from>{p}</from><to>{q}</to></fsa_trans>");
    let parts = [
        part("transition_set", &edge),
        part("input_alph", &symbols),
        part("state_set", &format!("<state>{p}</state><state>{q}</state>")),
        part("start_state", &format!("<state>{p}</state>")),
        part("final_states", &format!("<state>{q}</state>")),
    ];
    part("editor_panel", &part("transition_graph", &part(kind, &(parts.concat() + more))))
}

/// `body` may use the start state `p` and the accepting state `q`.
pub fn dot(body: &str) -> String {
    format!("digraph {{ s [shape=point]; s -> p; q [shape=doublecircle]\n{body} }}")
}

pub fn dot_edge(label: &str) -> String {
    dot(&format!("p -> q [label=\"{label}\"]"))
}

pub fn foma_edge(label: &str) -> String {
    format!(
        "digraph A {{\nnode [shape=circle,style=filled] 0\nnode [shape=doublecircle,style=filled] \
         1\n0 -> 1 [label=\"{label}\"];\n}}"
    )
}

pub fn openfst_edge(label: &str) -> String {
    format!(
        "digraph FST {{\n1 [label = \"1\", shape = circle, style = bold]\n1 -> 0 [label = \
         \"{label}\"];\n0 [label = \"0\", shape = doublecircle]\n}}"
    )
}

pub fn designer_edge(label: &str) -> String {
    let nodes = r#"[{"x":1,"y":2,"text":"q_0"},{"text":"","isAcceptState":true}]"#;
    let link = format!(r#"{{"type":"Link","nodeA":0,"nodeB":1,"text":{label:?}}}"#);
    format!(r#"{{"nodes":{nodes},"links":[{{"type":"StartLink","node":0}},{link}]}}"#)
}

pub fn simulator_edge(label: &str) -> String {
    let ends = r#""startState":"start","acceptStates":["s0"]"#;
    format!(r#"{{"type":"NFA","nfa":{{"transitions":{{"start":{{"{label}":["s0"]}}}},{ends}}}}}"#)
}

pub fn mata(body: &str) -> String {
    format!("@NFA-explicit\n%Initial q0\n%Final q1\n{body}")
}

/// `body` may use the start state `p` and the accepting state `q`.
pub fn tikz(body: &str) -> String {
    let states =
        r"\node[state, initial] (p) {$p$}; \node[state, accepting, right of=p] (q) {$q_1$};";
    format!("\\begin{{tikzpicture}}[->, node distance=3cm] {states}\n{body} \\end{{tikzpicture}}")
}

pub fn tikz_edge(label: &str) -> String {
    tikz(&format!(r"\path (p) edge node {{{label}}} (q);"))
}

/// automata-lib's JSON, with these edges from the start state `p`. State `1` accepts.
pub fn five_tuple(row: &str) -> String {
    let ends = r#""initial_state":"p","final_states":[1]"#;
    format!(r#"{{"states":["p",1],"input_symbols":["a"],"transitions":{{"p":{{{row}}}}},{ends}}}"#)
}

pub fn grammar_file(rules: &[&str]) -> String {
    let production = |rule: &&str| {
        let (left, right) = rule.split_once('→').unwrap();
        format!("<production><left>{left}</left><right>{right}</right></production>")
    };
    let productions: String = rules.iter().map(production).collect();
    format!("<structure><type>grammar</type>{productions}</structure>")
}
