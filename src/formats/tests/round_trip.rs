//! Whatever is written reads back the same, however awkward its names and symbols.

use crate::automata::testing::{
    all_words, diagram_accepts, for_seeds, random_regex, random_state, regex_accepts,
};
use crate::automata::{
    Budget, DiagramKind, Edge, Emit, Label, Machine, State, StateDiagram, StateId, Symbol,
    SymbolSet, Word,
};
use crate::formats::{FileContent, Format, FormatError, write_diagram, write_jflap_regex};
use crate::{Limits, Session};
use fastrand::Rng;
use std::sync::Arc;

const CHARACTERS: &str =
    "ab01q\"', ελΣ[]{}\\#<>&\n\t\r/|:;.-+*@%!?$=_→ą中🙂\u{301}\u{A0}\u{212B}\u{2028}";
const NAMES: [&str; 24] = [
    "coin",
    "eps",
    "any",
    "else",
    "same",
    "start",
    "__start",
    "epsilon",
    "@0@",
    "<eps>",
    "&amp;",
    "\\N",
    "\\n",
    "\\lambda",
    "a..z",
    "a-z",
    "q1",
    "q01",
    "10",
    "--",
    "node",
    "states",
    "accept",
    "@_SPACE_@",
];

fn character(rng: &mut Rng) -> char {
    rng.choice(CHARACTERS.chars().collect::<Vec<_>>()).unwrap()
}

fn text(rng: &mut Rng) -> String {
    match rng.bool() {
        true => rng.choice(NAMES).unwrap().to_owned(),
        false => (0..rng.usize(1..4)).map(|_| character(rng)).collect(),
    }
}

fn random_diagram(rng: &mut Rng, kind: DiagramKind) -> StateDiagram {
    let has_names = rng.bool();
    let mut symbol = || Symbol::new(&if has_names { text(rng) } else { character(rng).into() });
    let alphabet: SymbolSet = (0..3).map(|_| symbol()).collect();
    let word = |rng: &mut Rng| -> Word {
        (0..rng.choice([0, 1, 1, 1, 1, 2]).unwrap())
            .map(|_| alphabet.get(rng.usize(..alphabet.len())).unwrap())
            .collect()
    };
    let mut diagram = StateDiagram { kind, alphabet: alphabet.clone(), ..StateDiagram::default() };
    for _ in 0..rng.usize(1..5) {
        let mut state = State::named(text(rng));
        state.accepting = kind == DiagramKind::Acceptor && rng.bool();
        state.output = if kind == DiagramKind::Moore { word(rng) } else { Word::new() };
        if diagram.states.iter().all(|other| other.name != state.name) {
            diagram.states.push(state);
        }
    }
    let ids = diagram.state_ids();
    diagram.starts.push(random_state(rng, ids.len() as u32));
    if kind == DiagramKind::Acceptor {
        diagram.starts.extend(
            Some(random_state(rng, ids.len() as u32)).filter(|&other| other > diagram.starts[0]),
        );
        for _ in 0..rng.usize(..8) {
            let (from, to) =
                (random_state(rng, ids.len() as u32), random_state(rng, ids.len() as u32));
            diagram.edges.push(Edge::new(from, to, Label::reading(word(rng))));
        }
        return diagram;
    }
    for (from, symbol) in ids.clone().flat_map(|from| alphabet.iter().map(move |s| (from, s))) {
        let mut edge =
            Edge::new(from, random_state(rng, ids.len() as u32), Label::reading(vec![symbol]));
        if kind == DiagramKind::Mealy {
            edge.output.extend(word(rng).into_iter().map(Emit::Symbol));
            edge.output.extend((rng.u8(..10) == 0).then_some(Emit::Same));
        }
        diagram.edges.extend((rng.u8(..4) > 0).then_some(edge));
    }
    diagram
}

fn diagram_defined_by(script: &str) -> StateDiagram {
    let mut session = Session::new(Limits::default());
    let report = session.run("written.fa", script);
    assert_eq!(report.exit_status(), 0, "{script}\n{}", report.messages());
    (*session.diagram("A").unwrap()).clone()
}

fn read_back(format: Format, written: &str) -> StateDiagram {
    let loaded = super::read(format.extension(), written);
    let loaded = loaded.unwrap_or_else(|fault| panic!("{written}\n{fault:?}"));
    // These two give each symbol its place in an alphabet, so nothing in them is in doubt.
    if matches!(format, Format::Dot | Format::Mata) {
        assert_eq!(loaded.warnings, [], "{written}");
    }
    let budget = Budget::default();
    match loaded.content {
        FileContent::StateDiagram(diagram) => diagram,
        FileContent::Script(script) => diagram_defined_by(&script),
        FileContent::Table { automaton, names } => {
            let nfa = automaton.to_nfa(&budget).unwrap();
            StateDiagram::of_nfa(&nfa, |state| names.name(state), &budget).unwrap()
        }
        other => panic!("{written}\n{other:?}"),
    }
}

fn behave_alike(diagram: &StateDiagram, copy: &StateDiagram) -> bool {
    if diagram.kind == DiagramKind::Acceptor {
        let words = all_words(&diagram.alphabet, 3);
        return words
            .iter()
            .all(|word| diagram_accepts(diagram, word) == diagram_accepts(copy, word));
    }
    let budget = Budget::default();
    let [left, right] =
        [diagram, copy].map(|g| Machine::new(Arc::new(g.clone()), &budget).unwrap());
    left.first_difference(&right, &budget).unwrap().is_none()
}

/// Returns how many of the graphs the format could hold.
fn survivors(format: Format, kind: DiagramKind) -> u64 {
    let mut count = 0;
    for_seeds(GRAPHS, |rng| {
        let diagram = random_diagram(rng, kind);
        let written = match write_diagram(format, "A", &diagram, &Budget::default()) {
            Err(FormatError::Refused(refusal)) if refusal.code.name() == "cannot-hold" => return,
            written => written.unwrap(),
        };
        count += 1;
        let copy = read_back(format, &written);
        assert!(copy.kind == kind && behave_alike(&diagram, &copy), "{written}");
        assert!(copy.alphabet.is_subset(&diagram.alphabet), "{written}");
        if matches!(format, Format::Fa | Format::Dot | Format::Mata) {
            assert_eq!(copy.alphabet, diagram.alphabet, "{written}");
        }
        // AT&T text has no names, and removing ε edges for Mata drops the states that only they
        // enter.
        let has_epsilon = diagram.edges.iter().any(|edge| edge.label == Label::Epsilon);
        let keeps_states = format != Format::Att && !(format == Format::Mata && has_epsilon);
        assert!(
            format != Format::Mata || copy.edges.iter().all(|edge| edge.label != Label::Epsilon)
        );
        for state in diagram.state_ids().filter(|_| keeps_states) {
            let twin = copy.state_ids().find(|&id| copy.name(id) == diagram.name(state));
            let twin =
                twin.unwrap_or_else(|| panic!("{:?} is lost\n{written}", diagram.name(state)));
            let from_state = StateDiagram { starts: vec![state], ..diagram.clone() };
            let from_twin = StateDiagram { starts: vec![twin], ..copy.clone() };
            assert!(behave_alike(&from_state, &from_twin), "{written}");
        }
    });
    count
}

const GRAPHS: u64 = 200;
const KINDS: [DiagramKind; 3] = [DiagramKind::Acceptor, DiagramKind::Moore, DiagramKind::Mealy];

#[test]
fn fa_holds_everything() {
    assert_eq!(KINDS.map(|kind| survivors(Format::Fa, kind)), [GRAPHS; 3]);
}

#[test]
fn dot_holds_everything() {
    assert_eq!(KINDS.map(|kind| survivors(Format::Dot, kind)), [GRAPHS; 3]);
}

#[test]
fn jflap_holds_every_kind_over_characters() {
    assert!(KINDS.iter().all(|&kind| survivors(Format::Jff, kind) > GRAPHS / 3));
}

#[test]
fn att_holds_every_automaton_and_some_mealy_machines() {
    let [automata, moore, mealy] = KINDS.map(|kind| survivors(Format::Att, kind));
    assert_eq!((automata, moore, mealy > GRAPHS / 5), (GRAPHS, 0, true));
}

#[test]
fn mata_holds_every_automaton() {
    assert_eq!(KINDS.map(|kind| survivors(Format::Mata, kind)), [GRAPHS, 0, 0]);
}

#[test]
fn wide_ranges_stay_ranges() {
    let wide = Label::Symbols(SymbolSet::range(' ', '\u{2FFF}'));
    let diagram = StateDiagram {
        alphabet: SymbolSet::unicode(),
        states: vec![State::named("p")],
        starts: vec![StateId::ZERO],
        edges: vec![Edge::new(StateId::ZERO, StateId::ZERO, wide)],
        ..StateDiagram::default()
    };
    for format in [Format::Fa, Format::Jff, Format::Dot] {
        let written = write_diagram(format, "A", &diagram, &Budget::default()).unwrap();
        assert_eq!(read_back(format, &written).edges, diagram.edges, "{written}");
    }
}

#[test]
fn jflap_regexes_keep_their_language() {
    let mut count = 0;
    for_seeds(GRAPHS, |rng| {
        let regex = random_regex(rng, 3);
        let Ok(written) = write_jflap_regex(&regex, &Budget::default()) else { return };
        let FileContent::Regex(copy) = super::read("jff", &written).unwrap().content else {
            panic!("not a regex")
        };
        count += 1;
        for word in all_words(&regex.symbols(), 3) {
            assert_eq!(regex_accepts(&regex, &word), regex_accepts(&copy, &word), "{written}");
        }
    });
    assert!(count > GRAPHS / 3);
}

#[test]
fn tikz_reads_back_with_its_behaviour_and_alphabet() {
    for kind in KINDS {
        for_seeds(GRAPHS, |rng| {
            let mut diagram = random_diagram(rng, kind);
            // With positions there is no search for a layout.
            for (index, state) in diagram.states.iter_mut().enumerate() {
                state.position = Some((200.0 * index as f64, 150.0 * (index % 2) as f64));
            }
            let written =
                crate::render::picture::tikz_document(&diagram, &Budget::default()).unwrap();
            let copy = read_back(Format::Tex, &written);
            assert!(copy.kind == kind && behave_alike(&diagram, &copy), "{written}");
            assert_eq!(copy.alphabet, diagram.alphabet, "{written}");
            assert!(copy.states.iter().all(|state| state.position.is_some()), "{written}");
        });
    }
}

#[test]
fn dot_labels_the_names_that_graphviz_reserves() {
    let states = vec![State::named("%1")];
    let diagram = StateDiagram { states, starts: vec![StateId::ZERO], ..StateDiagram::default() };
    let written = write_diagram(Format::Dot, "A", &diagram, &Budget::default()).unwrap();
    assert!(written.contains(r#""%1" [label="%1"]"#), "{written}");
}
