//! Drawings in DOT.

use super::samples::*;
use super::{check, check_refused};

#[test]
fn start_markers() {
    for marker in [
        "i [shape=point]; i -> p",
        "i -> p; i [label=\"\" shape=\"none\"]",
        "i [shape=box, color=white, width=0]; i -> p",
        "i [style=invis]; i -> p [label=\"start\"]",
        "null -> p",
        "\"\" -> p",
        "i [shape=point]; p -> i [dir=back]",
        "p [style=\"state,initial\"]",
    ] {
        let file = format!("digraph {{ {marker}; p -> q [label=a]; q [peripheries=2] }}");
        check("dot", file, "A == /a/", &[]);
    }
}

#[test]
fn a_start_that_is_only_hinted_at_is_guessed_aloud() {
    for hint in ["p [style=bold]", "i [shape=point]; i -> p [style=invis]"] {
        let file = format!("digraph {{ {hint}; p -> q [label=a]; q [shape=doublecircle] }}");
        check("dot", file, "A == /a/", &["guessed-start"]);
    }
}

#[test]
fn invisible_arrows_only_steer_the_layout() {
    let layout = "edge [style=invis]; legend [shape=none]; legend -> q; q -> p; q -> s";
    check("dot", dot(&format!("p -> q [label=a]; {layout}")), "A == /a/", &[]);
}

#[test]
fn defaults_apply_where_a_node_is_first_mentioned() {
    let file = "digraph { 0; node [shape=doublecircle]; 0 1; node [shape=circle]
        { node [shape=point] i } i -> 0; edge [label=a]; 0 -> 1 -> 2 }";
    check("dot", file, "A == /a/", &[]);
}

#[test]
fn the_syntax_of_graphviz() {
    let file = "// c\n/* c */ strict DiGraph \"x\" {\n# c\n node [label=\"\\N\"]; s [shape=point]
        s:e -> p:w:n; p -> { q r } [color=red; label=\"a,\\\n\" + \"b\"] [pos=\"e,1,2 3,4\"]
        subgraph cluster { q [shape=doublecircle, pos=\"1.5,-2\"] } q -> q [label=<<i>c</i>>] }";
    check("gv", file, "A == /(a|b)c*/", &[]);
    check("dot", dot("p -> q [xlabel=a]"), "A == /a/", &[]);
}

#[test]
fn labels() {
    for (label, language) in [
        ("a, b", "/a|b/"),
        (r"a,\nb", "/a|b/"),
        ("{a, b}", "/a|b/"),
        ("$a$", "/a/"),
        ("0..2", "/0|1|2/"),
        ("[a-c]", "/a|b|c/"),
        (",", r#"",""#),
        ("',', 'ε'", r#""," | "ε""#),
        (r#"\"ab\""#, "/ab/"),
        ("[coin, a]", "[coin, a]"),
        ("coin", "[coin]"),
    ] {
        check("dot", dot_edge(label), &format!("A == {language}"), &[]);
    }
    for label in ["ε", "λ", "ɛ", "&epsilon;", "&#949;", "Epsilon", r"\lambda", r"$\varepsilon$"]
    {
        check("dot", dot_edge(label), "A == eps", &[]);
    }
}

#[test]
fn doubtful_labels() {
    for (label, language) in [
        ("a b", "/a|b/"),
        ("a|b", "/a|b/"),
        ("[ab]", "/a|b/"),
        ("[a-bA-B]", "/a|b|A|B/"),
        ("[a, b]", "/ab/"),
        ("a, ,", "/a/"),
        ("a*", "['a*']"),
        ("a, b, ab", "/a|b/ | [ab]"),
    ] {
        check("dot", dot_edge(label), &format!("A == {language}"), &["doubtful-label"]);
    }
}

#[test]
fn labels_that_depend_on_the_alphabet() {
    let edges = "p -> p [label=a]; p -> q [label=else]; q -> q [label=\"Σ - {b}\"]";
    check("dot", dot(&format!("alphabet=\"a..c\"; {edges}")), "A == /a*(b|c)(a|c)*/", &[]);
    let edges = "p -> p [label=a]; p -> q [label=\"Σ\"]";
    check("dot", dot(edges), "A == /a+/", &["guessed-alphabet"]);
}

#[test]
fn machines() {
    let mealy = "digraph { __start0 -> p; p -> p [label=\"a, b / 1\\nc/0\"] }";
    check("dot", mealy, r#"run(A, "abc") == "110""#, &[]);
    let moore = "digraph { start -> p; p [label=\"{p|0}\"]; q [label=\"q/1\"]; p -> q [label=a] }";
    check("dot", moore, r#"run(A, "a") == "01""#, &[]);
}

#[test]
fn drawings_by_foma() {
    let spaced = foma_edge(r#"a ,   \"0\"\neps "#);
    check("dot", spaced, r#"A == "a" | "," | " " | "0" | ['eps']"#, &[]);
    check("dot", foma_edge("@_SPACE_@ "), r#"A == " ""#, &[]);
    check("dot", foma_edge("0 "), "A == eps", &[]);
    check_refused("dot", foma_edge("@ "), "unsupported-symbol", "any other symbol");
    check_refused("dot", foma_edge("<a:b> "), "unsupported-kind", "transducer");
}

#[test]
fn drawings_by_openfst() {
    check("dot", openfst_edge("a"), "A == /a/", &[]);
    check("dot", openfst_edge(":::"), r#"A == ":""#, &[]);
    check("dot", openfst_edge("<eps>:<eps>"), "A == eps", &[]);
    check("dot", openfst_edge("a:a/0.5"), "A == /a/", &["ignored-weights"]);
    check_refused("dot", openfst_edge("a:b"), "unsupported-kind", "transducer");
}

#[test]
fn stacks_and_tapes_are_refused_but_an_arrow_is_a_symbol() {
    check_refused("dot", dot_edge("a, ε → X"), "unsupported-kind", "pushdown");
    check_refused("dot", dot_edge("0->1,R"), "unsupported-kind", "Turing");
    check("dot", dot_edge("←, →"), r#"A == "←" | "→""#, &[]);
}

#[test]
fn captions_mark_no_state() {
    let note = "p -> q [label=a]; n [shape=plaintext, label=trap]";
    check("dot", dot(&format!("{note}; p -> n [style=invis]")), "A == /a/", &[]);
    for arrow in ["p -> n", "n -> q", "p -> n [arrowhead=none]", "n -> q [dir=none]"] {
        check("dot", dot(&format!("{note}; {arrow}")), "A == /a/", &["ignored-element"]);
    }
    check("dot", dot("p -> q [label=a]; n [shape=none, label=\"\"]; p -> n"), "A == /a?/", &[]);
}

#[test]
fn labels_for_tex_and_other_fonts() {
    for (attributes, language) in [
        (r#"label=" ", texlbl="$a,b$""#, "/a|b/"),
        (r#"label="x", texlbl="$\mathtt{a}, \varepsilon$""#, "/a?/"),
        (r#"fontname=Symbol, label=e"#, "eps"),
        (r#"label=<a, <font face="Symbol">l</font>>"#, "/a?/"),
        (r#"label="&alpha;, &Omega;, &eacute;""#, "/α|Ω|é/"),
    ] {
        check("dot", dot(&format!("p -> q [{attributes}]")), &format!("A == {language}"), &[]);
    }
    check("dot", dot_edge("0, e"), "A == /0|e/", &["typed-epsilon"]);
}

#[test]
fn commas_in_parentheses_belong_to_one_symbol() {
    check("dot", dot_edge("(0,1), (1, 1)"), "A == ['(0,1)'] | ['(1,1)']", &[]);
    check("dot", dot_edge("(, )"), r#"A == "(" | ")""#, &[]);
    let mealy = "digraph { start -> p; p -> p [label=\"ACK+PSH(V,1)/rst(0,0)\"] }";
    check("dot", mealy, "run(A, ['ACK+PSH(V,1)']) == ['rst(0,0)']", &[]);
}
