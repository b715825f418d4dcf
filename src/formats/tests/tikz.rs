//! TikZ pictures.

use super::samples::*;
use super::{check, check_refused, read, read_with};
use crate::automata::StateDiagram;
use crate::formats::{FileContent, FormatError, ReadOptions};

fn diagram(file: &str, picture: Option<&str>) -> Result<StateDiagram, FormatError> {
    let options = ReadOptions { picture: picture.map(str::to_owned), ..ReadOptions::default() };
    match read_with("tex", file, &options)?.content {
        FileContent::StateDiagram(diagram) => Ok(diagram),
        other => panic!("{other:?}"),
    }
}

#[test]
fn ways_to_draw_an_edge() {
    for edge in [
        r"\path (p) edge node {a} (q);",
        r"\draw (p) edge[bend left] node[above]{$a$} (q.north west);",
        r"\draw (p.30) -- node {a} (q);",
        r"\draw (p) -- (q) node[midway] {a};",
        r"\draw (p) to[out=10, in=170] node {a} ([yshift=1mm]q.west);",
        r"\draw (p) .. controls +(1,1) and ($(q)+(0,1)$) .. node {a} (q);",
        r"\coordinate (c) at (1,1); \draw (p) -- (c) -| node {a} ++(1,0) -- (q);",
        r"\draw[<-] (q) -- node {a} (p);",
        r"\draw (q) -- node {a} (p) [latex-];",
        r"\begin{scope}[every edge/.style={draw, {Stealth[round]}-}] \path (q) edge node {a} (p); \end{scope}",
        r#"\path (p) edge["a"', bend left] (q);"#,
        r"\path (p) edge[edge label=a] (q);",
        r"\draw (p) -- node {a} (q) node[right] {done};",
        r"\draw[help lines] (0,0) grid[step=1] (3,1) (0,0) -- (1,1); \path (p) edge node {a} (q);",
        r"\path (p) edge node {a} (q) (q) edge[draw=none] (p);",
        "\\path (p) edge node {a} (q) % edge node {b} (q)\n;",
        r"\iffalse \path (p) edge node {b} (q); \fi \path (p) edge node {a} (q);",
        r"\newcommand{\go}[3][a]{\path (#2) edge node {#1} (#3);} \go{p}{q}",
        r"\def\x{a} \node at (0, 2) {$M_1$}; \path (p) edge node {\x} (q);",
    ] {
        check("tex", tikz(edge), "A == /a/", &[]);
    }
    check("tex", tikz(r"\path[<->] (p) edge node {a} (q);"), "A == /a(aa)*/", &[]);
}

#[test]
fn an_edge_leaves_its_source_in_place_and_a_loop_stays_there() {
    let edges =
        r"\path (p) edge[loop above] node {a} () edge node {b} (q) edge[loop] node {c} (q);";
    check("tex", tikz(edges), "A == /(a|c)*b/", &[]);
    check("tex", tikz(r"\draw (p) to node {a} (q) edge[loop] node {b} ();"), "A == /ab*/", &[]);
}

#[test]
fn ways_to_mark_states() {
    for states in [
        r"\node (p) [state] [initial above] {}; \node[state, double] (q) {};",
        r"\node[state, initial] at (0,0) (p) {}; \node[state, initial text=x, accepting by arrow] (q) {};",
        r"\node[circle, draw] (p) {1}; \node[circle, draw, double] (q) {2}; \draw[->] (-1,0) -- (p);",
        r"\node[state] (p) {}; \node[state, final] (q) {}; \node (s) {start}; \draw[->] (s) -- (p);",
        r"\node[state] (p) {}; \node[state] (q) {}; \draw[<-] (p) -- ++(-1,0); \draw[->] (q) -- ++(1,0);",
        r"\node[state, draw=none] (s) {}; \node[state] (p) {} edge[<-] (s); \node[state, accepting] (q) {};",
        r"\tikzset{in/.style={state, initial}, good/.style={state, #1}} \node[in] (p) {}; \node[good=accepting] (q) {};",
        r"\matrix[column sep=1cm] { \node[state, initial] (p) {}; & \node[state, accepting] (q) {}; \\ };",
        r"\tikzstyle{every node}=[state] \node[initial] (p) {}; \node[accepting] (q) {};",
    ] {
        let file = format!(
            r"\begin{{tikzpicture}} {states} \path[->] (p) edge node {{a}} (q); \end{{tikzpicture}}"
        );
        check("tex", file, "A == /a/", &[]);
    }
}

#[test]
fn labels() {
    for (label, language) in [
        (r"$0, 1$", "/0|1/"),
        (r"\texttt{a}, {\tt b}", "/a|b/"),
        (r"\(\textcolor{red}{a}\)", "/a/"),
        (r"a \\ b", "/a|b/"),
        (r"$\begin{array}{c} a \\ b \end{array}$", "/a|b/"),
        (r"$a,\,\varepsilon$", "/a?/"),
        (r"$\lambda$", "eps"),
        (r"\hspace*{2mm}a\vspace*{1pt}", "/a/"),
        (r"\textcolor[rgb]{1,0,0}{a}, \raisebox{1pt}[0pt][0pt]{b}, \makebox[1cm][l]{c}", "/a|b|c/"),
        (r"\parbox[t]{1cm}{a \\*[2pt] \rotatebox[origin=c]{90}{b}}", "/a|b/"),
        (r"$0, \dots, 3$", "/[0-3]/"),
        (r"$\{a, b\}$", "/a|b/"),
        (r"\#, \$", r##""#" | "$""##),
        (r"$\alpha$", r#""α""#),
        (r"coin, 10", "[coin] | ['10']"),
        (r"$(0, 1)$", "['(0,1)']"),
    ] {
        check("tex", tikz_edge(label), &format!("A == {language}"), &[]);
    }
}

#[test]
fn doubts_are_spoken() {
    check("tex", tikz_edge("$ab$"), "A == /ab/", &["doubtful-label"]);
    check("tex", tikz_edge(r"$a \mid b$"), "A == /a|b/", &["doubtful-label"]);
    check("tex", tikz_edge(r"$0, e$"), "A == /0|e/", &["typed-epsilon"]);
    check("tex", tikz_edge(r"$a, \Sigma$"), "A == /a/", &["guessed-alphabet"]);
    check("tex", tikz_edge(""), "A == eps", &["unlabelled-edge"]);
    check("tex", tikz(r"\path (p) -- node {a} (q);"), "empty(A)", &["ignored-element"]);
    check("tex", tikz(r"\node[state, good] {r};"), "empty(A)", &["unknown-style"]);
    check("tex", tikz(r"\path (p) edge node {a} ();"), "empty(A)", &["guessed-direction"]);
    let second = r"\node[state, initial, accepting] {}; \path (p) edge node {a} (q);";
    check("tex", tikz(second), "A == /a?/", &["several-starts"]);
    let headless = r"\path (p) edge[-] node {a} (q) edge node {b} (q);";
    check("tex", tikz(headless), "A == /a|b/", &["guessed-direction"]);
}

#[test]
fn a_ring_at_a_state_marks_it_as_accepting() {
    for ring in [
        r"\node[circle, draw, minimum size=7mm] at (p) {};",
        r"\node[circle, draw] at (p.center) {};",
        r"\node[circle, draw] at (0, 0) {};",
        r"\node[circle, draw, fit=(p)] {};",
        r"\draw (p) circle (4mm);",
        r"\draw (0, 0) circle [radius=0.4];",
    ] {
        let edge = r"\path (p) edge node {a} (q);";
        check("tex", tikz(&format!("{ring} {edge}")), "A == /a?/", &["guessed-accepting"]);
    }
}

#[test]
fn no_shape_is_dropped_without_a_word() {
    for shape in [
        r"\node[fit=(p)(q), draw, ellipse] {$M$};",
        r"\node[circle, draw] at (1, 1) {};",
        r"\node[circle, draw] at (p.north) {};",
        r"\node[circle, fill=gray] at (p) {};",
        r"\node[draw] at (p) {};",
        r"\node[draw] at (1, 1) {r};",
        r"\fill (p) circle (4mm);",
        r"\draw (0, 0) rectangle (1, 1);",
        r"\fill (0, 0) -- (1, 1) -- (1, 0);",
        r"\draw[-] (0, 1) -- (1, 1);",
        r"\node (n) {trap}; \draw[->] (n) -- (q);",
        r"\node (n) {trap}; \draw[->] (p) -- (n);",
    ] {
        let edge = r"\path (p) edge node {a} (q);";
        check("tex", tikz(&format!("{shape} {edge}")), "A == /a/", &["ignored-element"]);
    }
}

#[test]
fn machines() {
    let mealy = tikz(r"\path (p) edge node {$a/1$ \\ $b/0$} (q);").replace(", accepting", "");
    check("tex", mealy, r#"run(A, "a") == "1""#, &[]);
    let accepting = tikz_edge("a/1").replace("initial", "initial, accepting");
    check("tex", accepting, r#"run(A, "a") == "1""#, &[]);
    let moore = r"\begin{tikzpicture} \node[state with output, initial] (p) {$p$ \nodepart{lower} 0};
        \node[state] (q) {$q/1$}; \path[->] (p) edge node {a} (q); \end{tikzpicture}";
    check("tex", moore, r#"run(A, "a") == "01""#, &[]);
}

#[test]
fn what_cannot_be_read_whole_is_refused() {
    for (body, code, cause) in [
        (r"\foreach \x in {a, b} \path (p) edge node {\x} (q);", "unsupported-tikz", "foreach"),
        (r"\path (p) edge node {\sym{a}} (q);", "unsupported-tikz", "sym"),
        (r"\path (p) edge node {a} (1, 1);", "unsupported-tikz", "does not join"),
        (r"\matrix[matrix of nodes] { a \\ };", "unsupported-tikz", "matrix"),
        (r"\node (d) {$\cdots$};", "unsupported-tikz", "dots"),
        (r"\draw (1, 1) circle (4mm);", "unsupported-tikz", "circles"),
        (r"\node[state, accepting] at (p) {};", "unsupported-tikz", "on top"),
        (r"\node[state] (p) {};", "unsupported-tikz", "two nodes"),
        (r"\draw (p) -- (q); \node at (1, 0) {a};", "unsupported-tikz", "loose text"),
        (r"\path (p) edge node {a} (r);", "malformed-tikz", "`r`"),
        (r"\path (p) edge node {a} (q); (q) edge node {b} (p);", "malformed-tikz", "goes on"),
        (r"\path (p) edge node {a} (q) \path (q) edge node {a} (p);", "malformed-tikz", "missing"),
    ] {
        check_refused("tex", tikz(body), code, cause);
    }
    for label in [r"$a, \epsilon \to X$", "0,1,R", "a, Z/AZ", "$ab^*$"] {
        check_refused("tex", tikz_edge(label), "unsupported-kind", "labels like");
    }
    check_refused("tex", r"\documentclass{article}", "no-automaton", "no `tikzpicture`");
    let plot = r"\begin{tikzpicture} \draw (0,0) -- (1,1); \end{tikzpicture}";
    check_refused("tex", plot, "no-automaton", "no states");
}

#[test]
fn one_of_several_pictures_is_chosen_by_number_or_label() {
    let figure = |label: &str| {
        let picture = tikz_edge(label);
        format!(
            r"\begin{{figure}} \begin{{center}} {picture} \end{{center}} \label{{fig:{label}}} \end{{figure}}"
        )
    };
    let shown = format!(r"\begin{{verbatim}} {} \end{{verbatim}}", tikz_edge("x"));
    let file = [shown, figure("a"), tikz(r"\foreach"), figure("b")].join("\n");
    check_refused(
        "tex",
        &file,
        "several-automata",
        "#1 or #fig:a (line 3), #2 (line 5), #3 or #fig:b",
    );
    for (choice, symbol) in [("1", "a"), ("3", "b"), ("fig:a", "a"), ("fig:b", "b")] {
        let alphabet = diagram(&file, Some(choice)).unwrap().alphabet;
        assert_eq!(alphabet.only().unwrap().to_string(), symbol);
    }
    assert!(["0", "2", "4", "fig:c"].iter().all(|choice| diagram(&file, Some(choice)).is_err()));
    let plot = r"\begin{tikzpicture} \draw (0,0) -- (1,1); \end{tikzpicture}";
    check("tex", plot.to_owned() + &tikz_edge("a"), "A == /a/", &[]);
}

#[test]
fn a_preamble_holds_for_later_pictures_only() {
    let preamble = r"\newenvironment{automaton}{\begin{tikzpicture}[->]}{\end{tikzpicture}}
        \newcommand{\sym}[1]{\mathtt{#1}} \tikzset{good/.style={state, accepting}}
        \begin{figure} \tikzset{good/.style={state}} \end{figure}";
    let picture = r"\begin{automaton} \node[good, initial] (p) {};
        \path (p) edge[loop] node {$\sym a$} (); \end{automaton} \renewcommand{\sym}[1]{b}";
    check("tex", format!("{preamble}{picture}"), "A == /a*/", &[]);
}

#[test]
fn names_and_positions_are_kept() {
    let more = r"\node[state] (r) [below=1cm of q, on grid] {$\{q_0, q_{10}\}$}; \node[state] (s) at (0, -2) {};";
    let states = diagram(&tikz(more), None).unwrap().states;
    let in_centimetres = |(x, y): (f64, f64)| ((x / 45.52).round(), (y / 45.52).round());
    let found: Vec<_> =
        states.iter().map(|s| (&*s.name, in_centimetres(s.position.unwrap()))).collect();
    assert_eq!(
        found,
        [("p", (0., 0.)), ("q1", (3., 0.)), ("{q0, q10}", (3., 1.)), ("s", (0., 2.))]
    );
}

#[test]
fn endless_macros_and_styles_meet_a_limit() {
    for body in [
        r"\def\x{\x\x} \x",
        r"\def\x{\x} \x",
        r"\tikzset{x/.style={x, x}} \node[x] {};",
        &"{".repeat(200),
    ] {
        assert!(matches!(read("tex", tikz(body)), Err(FormatError::Limit(_))), "{body}");
    }
}
