//! Compiles and runs the programs, in each language whose tool is installed.

use super::*;
use crate::automata::testing::{all_words, diagram_accepts, for_seeds, letters, random_dfa};
use crate::automata::{
    Budget, DiagramKind, Edge, Emit, Label, Machine, State, StateId, Symbol, SymbolSet, Word,
    word_of,
};
use std::fs::{self, File};
use std::process::{Command, Output};
use std::sync::Arc;

const AWKWARD_NAMES: [&str; 6] =
    ["*/ /*", "ends in \\", "???/", "two\nlines\r\0", "\"\"\" %s {} \u{202e}", "coding: rot13"];
const AWKWARD_SYMBOLS: &str = "a'\"\\?%\0é猫🦀";
const NOT_UTF8: [&[u8]; 7] = [
    b"\xff",
    b"\x80",
    b"a\xc3",
    b"\xc1\xa1",
    b"\xe0\x80\x80",
    b"\xed\xa0\x80",
    b"\xf4\x90\x80\x80",
];

/// Builds `diagram` in every language at hand, and gives `check` a way to run it on an input.
fn for_each_build(diagram: &StateDiagram, check: impl Fn(&dyn Fn(&[u8]) -> Output)) {
    for (target, tool, flags, source) in [
        (Target::C, "cc", "-Wall -Wextra -pedantic -std=c99 -Werror -o built", "main.c"),
        (Target::Rust, "rustc", "-D warnings -o built", "main.rs"),
        (Target::Python, "python3", "-W error", "main.py"),
    ] {
        if !Command::new(tool).arg("--version").output().is_ok_and(|run| run.status.success()) {
            assert!(std::env::var_os("CI").is_none(), "{tool} is not installed");
            eprintln!("{tool} is not installed, so {target:?} is not tested");
            continue;
        }
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        let code = program(target, &AWKWARD_NAMES.concat(), diagram).unwrap();
        fs::write(path(source), &code).unwrap();
        let with_tool = || {
            let mut command = Command::new(tool);
            command.current_dir(folder.path()).args(flags.split(' ')).arg(source);
            command
        };
        if target != Target::Python {
            let build = with_tool().output().unwrap();
            let complaints = String::from_utf8_lossy(&build.stderr);
            assert!(build.status.success(), "{code}\n{complaints}");
        }
        eprintln!("running {target:?}");
        check(&|input| {
            fs::write(path("input"), input).unwrap();
            let mut command =
                if target == Target::Python { with_tool() } else { Command::new(path("built")) };
            command.stdin(File::open(path("input")).unwrap()).output().unwrap()
        });
    }
}

fn text_of(word: &Word) -> String {
    word.iter().map(Symbol::to_string).collect()
}

fn awkward_dfa(rng: &mut fastrand::Rng, holes: u8) -> StateDiagram {
    let mut diagram = random_dfa(rng, 6, &letters(AWKWARD_SYMBOLS), holes);
    diagram.states.iter_mut().zip(AWKWARD_NAMES).for_each(|(state, name)| state.name = name.into());
    StateDiagram { starts: vec![StateId::new(2)], ..diagram }
}

fn one_state(
    kind: DiagramKind,
    accepting: bool,
    reads: SymbolSet,
    output: Vec<Emit>,
) -> StateDiagram {
    let edges = vec![Edge {
        output,
        ..Edge::new(StateId::ZERO, StateId::ZERO, Label::Symbols(reads.clone()))
    }];
    let states = vec![State { accepting, ..State::named("only") }];
    StateDiagram { kind, alphabet: reads, states, starts: vec![StateId::ZERO], edges }
}

#[track_caller]
fn assert_ends(run: Output, status: i32, stdout: &str, stderr: &str) {
    assert_eq!(String::from_utf8_lossy(&run.stderr), stderr);
    assert_eq!(String::from_utf8(run.stdout).unwrap(), stdout);
    assert_eq!(run.status.code(), Some(status));
}

#[test]
fn recognisers_agree_with_the_core() {
    for_seeds(2, |rng| {
        let diagram = awkward_dfa(rng, 15);
        let words = all_words(&diagram.alphabet.union(&letters("b")), 3);
        let line = |word| text_of(word) + "\n";
        let input: String = words.iter().map(line).collect();
        let accepted: String =
            words.iter().filter(|word| diagram_accepts(&diagram, word)).map(line).collect();
        assert!(!accepted.is_empty());
        for_each_build(&diagram, |run| assert_ends(run(input.as_bytes()), 0, &accepted, ""));
    });
}

#[test]
fn recognisers_take_any_line_end_and_reject_bad_bytes() {
    let long = "é".repeat(5000);
    let input = [&NOT_UTF8.join(&b'\n')[..], b"\ncrlf\r\n\n", long.as_bytes(), b"\nlast"].concat();
    for_each_build(&one_state(DiagramKind::Acceptor, true, SymbolSet::unicode(), vec![]), |run| {
        assert_ends(run(&input), 0, &format!("crlf\n\n{long}\nlast\n"), "");
    });
}

#[test]
fn automata_without_edges_still_compile() {
    let nothing = |kind| one_state(kind, false, SymbolSet::default(), vec![]);
    for_each_build(&nothing(DiagramKind::Acceptor), |run| assert_ends(run(b"\na\n"), 0, "", ""));
    for_each_build(&nothing(DiagramKind::Mealy), |run| assert_ends(run(b""), 0, "", ""));
}

#[test]
fn machines_agree_with_the_core() {
    for kind in [DiagramKind::Moore, DiagramKind::Mealy] {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut diagram = StateDiagram { kind, ..awkward_dfa(rng, 0) };
        let output = |index: usize| match index % 8 {
            6 => Word::new(),
            7 => vec![Symbol::new("coin"), Symbol::new(&"é7".repeat(1500))],
            other => word_of(AWKWARD_NAMES[other]),
        };
        if kind == DiagramKind::Moore {
            (2..).zip(&mut diagram.states).for_each(|(index, state)| state.output = output(index));
        } else {
            for (index, edge) in diagram.edges.iter_mut().enumerate() {
                let same = (index % 3 == 0).then_some(Emit::Same);
                edge.output = output(index).into_iter().map(Emit::Symbol).chain(same).collect();
            }
        }
        let word: Word = (0..300).filter_map(|_| diagram.alphabet.get(rng.usize(..10))).collect();
        let budget = Budget::default();
        let machine = Machine::new(Arc::new(diagram.clone()), &budget).unwrap();
        let expected = text_of(&machine.run(&word, &budget).unwrap().output());
        for_each_build(&diagram, |run| {
            assert_ends(run(text_of(&word).as_bytes()), 0, &expected, "")
        });
    }
}

#[test]
fn machines_stop_at_a_missing_edge_or_a_bad_byte() {
    let all_but_x = SymbolSet::unicode().difference(&letters("x"));
    for_each_build(&one_state(DiagramKind::Mealy, false, all_but_x, vec![Emit::Same]), |run| {
        let missing = "error: line 2: state 0 has no edge for U+0078\n";
        assert_ends(run("é猫\r\n🦀xb".as_bytes()), 2, "é猫\r\n🦀", missing);
        assert_ends(run(b"a\xed\xa0\x80b"), 2, "a", "error: line 1 is not UTF-8\n");
    });
}

#[test]
fn named_symbols_and_choices_are_refused() {
    let mut diagram =
        one_state(DiagramKind::Acceptor, true, SymbolSet::single(Symbol::new("coin")), vec![]);
    assert!(program(Target::C, "A", &diagram).unwrap_err().0.contains("`coin`"));
    diagram.states.push(State::named("other"));
    diagram.edges = [0, 1]
        .map(|to| Edge::new(StateId::ZERO, StateId::new(to), Label::Symbols(letters("a"))))
        .to_vec();
    assert!(program(Target::C, "A", &diagram).unwrap_err().0.contains("deterministic"));
}
