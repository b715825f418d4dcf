//! The words of every warning and error, each beside a file that earns it.

use super::read;
use super::samples::*;
use crate::automata::{Budget, Regex, Symbol};
use crate::formats::{
    FileContent, FileMessage, Format, FormatError, ReadOptions, write_diagram, write_jflap_regex,
};
use std::collections::BTreeSet;

#[derive(Default)]
struct MessageLog {
    text: String,
    codes: BTreeSet<&'static str>,
}

impl MessageLog {
    fn message_line(
        &mut self,
        severity: &str,
        FileMessage { code, message, help, line }: FileMessage,
    ) {
        let line = line.map(|line| format!("line {line}: ")).unwrap_or_default();
        self.text += &format!("{severity}[{code}]: {line}{message}\n  help: {help}\n");
        self.codes.insert(code.name());
    }

    fn refusal(&mut self, fault: FormatError) {
        let FormatError::Refused(error) = fault else { panic!("{fault:?}") };
        self.message_line("error", error);
    }

    fn reading(&mut self, extension: &str, bytes: impl AsRef<[u8]>) {
        self.text += &format!("\n--- reading file.{extension}\n");
        for line in String::from_utf8_lossy(bytes.as_ref()).lines() {
            self.text += &format!("| {}\n", crate::spelling::printable(line));
        }
        match read(extension, bytes) {
            Ok(loaded) => loaded.warnings.into_iter().for_each(|w| self.message_line("warning", w)),
            Err(fault) => self.refusal(fault),
        }
    }

    fn writing(&mut self, format: Format, drawing: &str) {
        self.text += &format!("\n--- writing as .{}\n| {drawing}\n", format.extension());
        let file = format!("digraph {{ start -> p; {drawing} }}");
        let FileContent::StateDiagram(diagram) = read("dot", file).unwrap().content else {
            panic!("no graph")
        };
        self.refusal(write_diagram(format, "A", &diagram, &Budget::default()).unwrap_err());
    }
}

fn jflap() -> MessageLog {
    let mut all = MessageLog::default();
    for label in ["0,1", "0..9", "λ", "a ", "a\u{200B}", "a|b", "Σ", "[", "[a-cA-C]"] {
        all.reading("jff", jff_edge(label));
    }
    for regex in ["a|b", "a b", "ε", "∅", "a?", "a.b", "Σ", "a+", "(a", "a!"] {
        all.reading("jff", jff_regex(regex));
    }
    for (kind, input, output) in
        [("moore", "a", "z"), ("mealy", "ab", "0"), ("mealy", "a", "λ"), ("mealy", "", "0")]
    {
        all.reading("jff", jff_machine(kind, input, output));
    }
    for (old, new) in [
        ("<state ", "<state name=\"q\" "),
        ("<final/>", "<initial/>"),
        ("<initial/>", ""),
        ("<to>1", "<to>7"),
        ("id=\"1\"", "id=\"0\""),
        ("</read>", "</read><read>b</read>"),
        ("</automaton>", "</automaton><state id=\"2\"/>"),
        ("</structure>", ""),
        (">a<", ">&<"),
    ] {
        all.reading("jff", jff_edge("a").replace(old, new));
    }
    all.reading("jff", grammar_file(&["S→aSb"]));
    all.reading("jff", jff("pda", ""));
    all.reading("jff", "<svg/>");
    all
}

fn drawings() -> MessageLog {
    let mut all = MessageLog::default();
    for label in ["", "a b", "a*", "[ab]", "a,,b", "a, aa", "any", "a, X → Y", "a\"b"] {
        all.reading("dot", dot_edge(label));
    }
    for file in [
        &dot("alphabet=\"a\"; p -> q [label=b]"),
        &foma_edge("@ "),
        &openfst_edge("a:b"),
        "digraph { p [style=bold] }",
        "digraph { p -> q [label=a] }",
        "digraph { start -> p; p -> p [label=\"a/0, b\"] }",
        "digraph { start -> p; p -> p [label=\"a/0, a/1\"] }",
        "digraph { p -> }",
        "digraph {} digraph {}",
        "graph { p -- q }",
    ] {
        all.reading("dot", file);
    }
    for file in [&simulator_edge("ab"), &simulator_edge("ε"), "{\"nodes\": [", "{\"a\": 1}"] {
        all.reading("json", file);
    }
    for body in [
        r"\foreach",
        r"\node (r);",
        r"\node[state, good] {r};",
        r"\path (p) edge[-] node {a} (q) edge node {b} (q);",
        r"\draw (p) circle (4mm); \draw (0, 0) rectangle (1, 1);",
    ] {
        all.reading("tex", tikz(body));
    }
    all.reading("tex", "No picture.");
    all.reading("tex", tikz("") + &tikz(""));
    all.reading("json", r#"{"nodes":[],"links":[]}"#);
    all.reading("json", r#"{"nodes":[],"links":[{"type":"StartLink","node":0}]}"#);
    all
}

fn tables() -> MessageLog {
    let mut all = MessageLog::default();
    for file in [
        "",
        "0 1 a a 0.5",
        "1 0 a a",
        "0 1 0 0\n0 1 2 2",
        "0 1 eps eps",
        "p q a a",
        "0 1 a b",
        "0 1 @P.x.y@ @P.x.y@",
        "0\n--\n0",
    ] {
        all.reading("att", file);
    }
    for body in ["%Alphabet-enum a\nq0 b q1", "%Finals q0", "q0 ε q1", "q0 a", "%Final !q0"] {
        all.reading("mata", mata(body));
    }
    for file in ["@NFA-bits", "@DFA q", "@NFA-explicit", "q0 a q1"] {
        all.reading("mata", file);
    }
    all.reading("mata", mata(&"%Colour\n".repeat(7)));
    for file in ["name,grade\nAda,10", ",a\n->p,q"] {
        all.reading("csv", file);
    }
    for file in ["", "(a|b)*", "a\n\nb ", "α\nε", "0 1 a\n1"] {
        all.reading("txt", file);
    }
    all
}

fn files() -> MessageLog {
    struct Unplugged;
    impl std::io::Read for Unplugged {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(std::io::Error::other("the disk is gone"))
        }
    }
    let mut all = MessageLog::default();
    all.reading("txt", b"caf\xE9");
    all.reading("att", b"\x1F\x8B");
    all.reading("jff", "<html>");
    all.reading("svg", "<svg/>");
    all.reading("dat", "one\ntwo");
    all.reading("dat", "Dear all,");
    all.text += "\n--- reading from a disk that fails\n";
    let failed =
        crate::formats::read(None, &mut Unplugged, &ReadOptions::default(), &Budget::default());
    all.refusal(failed.unwrap_err());

    all.writing(Format::Json, "p");
    all.writing(Format::Jff, "p -> p [label=coin]");
    all.writing(Format::Jff, "p -> p [label=\"'&#1;'\"]");
    all.writing(Format::Att, "p [label=\"p / 0\"]");
    all.writing(Format::Att, "p -> p [label=\"a / a\"]");
    all.writing(Format::Att, "p -> p [label=\"a / [x, y]\"]");
    all.writing(Format::Mata, "p -> p [label=\"a / 0\"]");
    all.writing(Format::Mata, "alphabet=unicode; p -> p [label=any]");
    all.text += "\n--- writing the symbol + as a JFLAP regex\n";
    let plus = Regex::symbol(Symbol::Char('+'));
    all.refusal(write_jflap_regex(&plus, &Budget::default()).unwrap_err());
    all
}

#[test]
fn about_jflap() {
    insta::assert_snapshot!(jflap().text);
}

#[test]
fn about_drawings() {
    insta::assert_snapshot!(drawings().text);
}

#[test]
fn about_tables() {
    insta::assert_snapshot!(tables().text);
}

#[test]
fn about_files() {
    insta::assert_snapshot!(files().text);
}

#[test]
fn the_manual_lists_exactly_these_codes() {
    let manual = include_str!("../../../docs/formats.md");
    let (_, table) = manual.split_once("## Diagnostic codes").unwrap();
    let listed = table.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    let given = [jflap(), drawings(), tables(), files()].into_iter().flat_map(|all| all.codes);
    assert_eq!(BTreeSet::from_iter(listed), BTreeSet::from_iter(given));
}
