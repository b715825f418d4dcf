//! Damaged and outsized files get an answer: never a panic, an overflow or endless work.

use super::samples::*;
use super::{check, check_refused, read};
use crate::automata::testing::for_seeds;
use crate::automata::{Budget, Limit, Limits};
use crate::formats::{FileContent, Format, FormatError, ReadOptions, write_diagram};
use fastrand::Rng;

const SPLINTERS: [&str; 24] = [
    "\"",
    "'",
    "\\",
    "\n",
    "\r",
    "\t",
    " ",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "/",
    ",",
    "..",
    "&#",
    "@_",
    "\\u{",
    "é",
    "ε",
    "-1",
    "4294967296",
    "\0",
];

fn damage(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let from = rng.usize(..=bytes.len());
    let to = bytes.len().min(from + rng.usize(..12));
    match rng.u8(..5) {
        0 => drop(bytes.drain(from..to)),
        1 => bytes.insert(from, rng.u8(..)),
        2 => {
            let copy = bytes[from..to].to_vec();
            let at = rng.usize(..=bytes.len());
            bytes.splice(at..at, copy);
        }
        _ => drop(bytes.splice(from..from, rng.choice(SPLINTERS).unwrap().bytes())),
    }
}

/// Each damaged copy is refused in words, or gives something that can be written again.
fn survives_damage(extension: &str, originals: &[String]) {
    let mut taken = 0;
    let mut refused = 0;
    for_seeds(1500, |rng| {
        let mut bytes = rng.choice(originals).unwrap().clone().into_bytes();
        (0..rng.usize(1..4)).for_each(|_| damage(rng, &mut bytes));
        match read(extension, &bytes).map(|loaded| loaded.content) {
            Ok(FileContent::StateDiagram(diagram)) => {
                taken += 1;
                let written =
                    write_diagram(Format::Dot, "A", &diagram, &Budget::default()).unwrap();
                assert!(read("dot", &written).is_ok(), "{written}");
            }
            Ok(_) => taken += 1,
            Err(FormatError::Refused(error)) => {
                refused += 1;
                assert!(!error.message.contains(char::is_control), "{error:?}");
            }
            Err(FormatError::Limit(limit)) => panic!("a small file reached {limit:?}"),
        }
    });
    assert!(taken > 0 && refused > 0);
}

#[test]
fn damaged_jflap() {
    let eight = jflap8("fsa", &["a", "ab"], "ab a", "");
    let grammar = grammar_file(&["S→abS", "S→"]);
    let machine = jff_machine("moore", "ab", "y");
    survives_damage("jff", &[jff_edge("[a-c]"), jff_regex("(a+!)*b"), machine, eight, grammar]);
}

#[test]
fn damaged_dot() {
    let mixed = dot_edge(r#"a..c, '\u{41}', \"ab\", [x, yz], any - {b}\nelse, &#949;, [^a-f]"#);
    let machine = "digraph { start -> p; p -> {p} [label=<a / [same, b]<br/>c / 0>] }".to_owned();
    survives_damage("dot", &[mixed, machine, foma_edge("a   b "), openfst_edge("a:a/1")]);
}

#[test]
fn damaged_json() {
    survives_damage(
        "json",
        &[designer_edge(r"a_1, \epsilon"), simulator_edge("a"), five_tuple(r#""a":["p",1],"":1"#)],
    );
}

#[test]
fn damaged_att() {
    let acceptor = "0\t1\ta\ta\n1\t2\ta\ta\n2\t0\t@0@\t@0@\t0.5\n2\t2\t@_U+000A_@\t@_U+000A_@\n2\n";
    survives_damage("att", &[acceptor.to_owned(), "0 0 a x\n0 1 b y\n0\n1\n".to_owned()]);
}

#[test]
fn damaged_mata() {
    survives_damage("mata", &[mata("%Epsilon e\nq0 a q1\nq1 a q2\nq2 e \\\n q0\nq0 \"a b\" r\n")]);
}

#[test]
fn damaged_word_lists() {
    survives_damage("txt", &["tap\ntops\n\nε\nżółw\n".to_owned()]);
}

fn limit_met(extension: &str, text: &str) -> &'static str {
    match read(extension, text) {
        Err(FormatError::Limit(Limit::Size(what, _))) => what,
        other => panic!("{other:?}"),
    }
}

#[test]
fn deep_nesting_is_refused() {
    let deep = |opening: &str| opening.repeat(200_000);
    assert_eq!(limit_met("jff", &jff("fa", &deep("<a>"))), "levels of XML elements");
    assert_eq!(limit_met("dot", &dot(&deep("{"))), "levels of DOT subgraphs");
    check_refused("json", deep("["), "malformed-json", "recursion limit");
}

#[test]
fn xml_that_is_slow_to_parse_is_refused() {
    let entities = "<!DOCTYPE s [<!ENTITY a \"aa\"><!ENTITY b \"&a;&a;\">]>".to_owned();
    check_refused("jff", entities + &jff_edge("&b;"), "malformed-xml", "DOCTYPE");
    let tag = |name: &str| (0..2000).map(|n| format!(" {name}{n}=\"{n}\"")).collect::<String>();
    assert_eq!(limit_met("jff", &format!("<a{}/>", tag("b"))), "attributes in an XML tag");
    assert_eq!(limit_met("jff", &format!("<a{}/>", tag("xmlns:b"))), "XML namespaces");
}

#[test]
fn deep_jflap_regexes_just_work() {
    check(
        "jff",
        jff_regex(&("(".repeat(20_000) + "a" + &")*".repeat(20_000))),
        r#""aa" in A"#,
        &[],
    );
}

#[test]
fn edges_between_two_groups_count_against_memory() {
    let group: String = (0..2000).map(|n| format!("{n} ")).collect();
    let file = dot(&format!("{{{group}}} -> {{{group}}} [label=a]"));
    let budget =
        Budget::new(Limits { max_memory: 4 << 20, ..Limits::default() }, Default::default());
    let result = crate::formats::read(None, &mut file.as_bytes(), &ReadOptions::default(), &budget);
    assert!(matches!(result, Err(FormatError::Limit(Limit::Memory(_)))));
}

#[test]
fn damaged_tikz() {
    let macros = r"\def\x#1{$#1$} \tikzset{y/.style={<-}} \draw[y] (p.3) to node {\x a, b_1} (q);";
    let written = tikz(
        "% fa: acceptor; alphabet {a, b}\n\\draw (p) arc (0:270:1) node {ab,${\\Sigma}$U+0041};",
    );
    survives_damage("tex", &[tikz_edge(r"0, \dots, 9"), tikz(macros), written]);
}

#[test]
fn damaged_csv() {
    let tables = [",a,ε\n->p,\"{p,q}\",-\n*q,p,∅\n", "δ;a;output\n→{0,1};(p,r);x\n(p,r);{1,0};y\n"];
    survives_damage("csv", &tables.map(str::to_owned));
}

#[test]
fn the_deepest_nesting_allowed_fits_a_small_stack() {
    let nested = |open: &str, inside: &str, close: &str, depth: usize| {
        [&open.repeat(depth), inside, &close.repeat(depth)].concat()
    };
    let files = [
        ("dot", dot(&nested("{", "p -> q [label=a]", "}", 99))),
        ("jff", jff("fa", &(TWO_STATES.to_owned() + &nested("<a>", "", "</a>", 990)))),
        ("jff", jff_regex(&nested("(a", "b", ")*", 20_000))),
        (
            "json",
            five_tuple("").replacen('{', &format!("{{\"x\":{},", nested("[", "", "]", 125)), 1),
        ),
        ("tex", tikz(&nested("{", "", "}", 99))),
        ("tex", tikz_edge(&nested(r"\text{", "a", "}", 20_000))),
    ];
    let read_all = move || {
        for (extension, file) in files {
            assert!(read(extension, file).is_ok(), "{extension}");
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(read_all).unwrap().join().unwrap();
}

#[test]
fn an_empty_symbol_is_refused() {
    let machine = |node, edge| {
        format!("digraph {{ start -> p; p [label=\"{node}\"]; p -> p [label=\"{edge}\"] }}")
    };
    for file in [dot_edge("''"), machine("p", "a / ''"), machine("p / ''", "a")] {
        check_refused("dot", file, "unsupported-symbol", "empty symbol");
    }
    check_refused("mata", mata("q0 \"\" q1"), "unsupported-symbol", "empty symbol");
    check_refused("csv", ",\"a,,b\"\n->p,p", "unsupported-symbol", "empty symbol");
}
