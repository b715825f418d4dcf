//! The editor's services, on texts in which `‸` is the cursor.

mod commands;
mod sheets;

use super::*;
use crate::automata::{StateDiagram, StateId, word_of};
use crate::formats::Format;
use crate::render::documents::Markup;
use crate::render::picture::PictureCache;
use crate::session::{Effort, Options};
use crate::store::Memory;
use crate::syntax::ast::BlockKind;
use std::path::Path;
use std::sync::Arc;

fn workspace(files: &[(&str, &str)]) -> Workspace {
    let mut store = Memory::default();
    files.iter().for_each(|(name, text)| store.insert(Path::new(name), text.as_bytes()));
    Workspace {
        path: "main.fa".into(),
        store: Arc::new(store),
        options: Options::default(),
        effort: Effort::TYPING,
        markup: Some(Markup::Text),
        pictures: PictureCache::default(),
    }
}

fn at_cursor(text: &str) -> (Analysis, usize) {
    (Analysis::new(&workspace(&[]), &text.replace('‸', "")), text.find('‸').unwrap_or(0))
}

fn codes(analysis: &Analysis) -> Vec<&'static str> {
    analysis.diagnostics().map(|diagnostic| diagnostic.code.name()).collect()
}

fn diagram(text: &str) -> Arc<StateDiagram> {
    at_cursor(text).0.script.blocks[0].diagram.clone()
}

/// The text after a gesture on its first block.
fn after(text: &str, gesture: &Gesture) -> Result<String, String> {
    let (mut analysis, _) = at_cursor(text);
    let focus = analysis.focus_at(0).unwrap();
    let edit = analysis.edit_for(&focus, gesture).map_err(|refusal| refusal.message)?;
    Ok(analysis.sources().edited(analysis.sources().whole(analysis.source), [edit]))
}

fn label(from: &str, to: &str, label: &str) -> Gesture {
    let (from, to, label) = (from.into(), to.into(), label.into());
    Gesture::Label { from, to, label, keeps_old: false, widens_alphabet: false }
}

#[test]
fn places_agree_with_counting_code_units() {
    let text = "a😀é\r\n\nε\rb😀";
    let positions = TextPositions::new(text);
    for (offset, _) in text.char_indices().chain([(text.len(), ' ')]) {
        let units = text[..offset].encode_utf16().count();
        assert_eq!(positions.units_before(offset), units);
        assert_eq!(positions.offset_after(units), offset);
        if !text[..offset].ends_with('\r') || !text[offset..].starts_with('\n') {
            assert_eq!(positions.offset_at(positions.line_column(offset)), offset);
        }
    }
    assert_eq!(positions.line_column(text.len()), LineColumn { line: 3, column: 3 });
    assert_eq!(positions.offset_after(2), 1);
    assert_eq!(positions.offset_at(LineColumn { line: 0, column: 99 }), "a😀é".len());
}

#[test]
fn a_costly_statement_stops_alone_and_save_never_runs() {
    let (analysis, _) = at_cursor(
        "print states(determinize(/(a|b)*a(a|b){40}/))\nsave /a/ to \"a.fa\"\n\
         print load(\"a.fa\")\nassert /a/ == /a/",
    );
    assert_eq!(codes(&analysis), ["step-limit"]);
    assert!(matches!(analysis.outcomes[..], [_, Outcome { kind: OutcomeKind::Passed, .. }]));
}

#[test]
fn an_error_in_an_import_is_shown_in_this_text() {
    let text = "print 1\nimport \"lib.fa\"";
    let analysis = Analysis::new(&workspace(&[("lib.fa", "let A = B")]), text);
    let place = analysis.place_of(&analysis.checks[0]);
    assert_eq!((place.source, analysis.sources().line(place)), (analysis.source, 2));
}

#[test]
fn completion_knows_where_it_is() {
    let offered = |text| {
        let (analysis, at) = at_cursor(text);
        Vec::from_iter(analysis.completions(at).1.into_iter().map(|completion| completion.text))
            .join(" ")
    };
    assert!(offered("let Mine = /a/\nprint Mi‸\nlet Later = /b/").starts_with("Mine determinize"));
    assert_eq!(offered("dfa A {\n start even\n even -> ev‸\n}"), "even");
    assert_eq!(offered("alphabet {x}\ndfa A { p -> p : ‸ }"), "x any else eps same");
    assert!(offered("problem P {\n poi‸\n}").contains("points"));
    assert_eq!(offered("# mini‸"), "");
    assert_eq!(offered("let mini‸"), "");
}

#[test]
fn hover_gives_type_alphabet_size_and_first_words() {
    let (mut analysis, at) = at_cursor("dfa A { start p; accept p; p -> p : a }\nprint ‸A");
    let hover = analysis.hover(at).unwrap();
    assert_eq!(hover.title, "A: a DFA");
    assert_eq!(hover.facts[..2], ["alphabet {a}", "1 state"]);
    assert!(hover.facts[2].starts_with("{\"\", \"a\", \"aa\""));
}

#[test]
fn the_cursor_chooses_the_automaton() {
    let script = "let R = /a/\ndfa A { p -> p : a }\nnfa B { start p; accept p }\n";
    for (rest, title) in [
        ("‸", "B"),
        ("assert R =‸= A", "A"),
        ("assert ‸R == A", "R"),
        ("print‸ minimize(B)", "minimize(B)"),
        ("‸save \"ab\" to \"word.svg\"", "word"),
    ] {
        let (analysis, at) = at_cursor(&format!("{script}{rest}"));
        assert_eq!(analysis.focus_at(at).unwrap().title, title);
    }
}

#[test]
fn no_service_fails_on_half_typed_text() {
    let whole = "alphabet {a, b}\r\nlet f(x) = x . /{x}é/ # 😀\r\nnfa N {\n -> * p | q -\n p @ (1, 2)\n}\n\
                 let S = { w : length(w) < 2 }\nassert forall R: f(R) <= N\nproblem P { answer S }";
    for (cut, _) in whole.char_indices() {
        let mut analysis = Analysis::new(&workspace(&[]), &whole[..cut]);
        let highlights = analysis.highlights();
        assert!(highlights.is_sorted_by(|a, b| a.0.end <= b.0.start));
        for at in (0..=cut).rev().step_by(7) {
            assert!(analysis.completions(at).0.end as usize <= at);
            assert!(analysis.hover(at).is_none_or(|hover| hover.span.end as usize <= cut));
            if let Some(focus) = analysis.focus_at(at) {
                _ = analysis.playback(&focus, word_of("ab"));
            }
        }
    }
}

#[test]
fn positions_take_no_name_and_change_no_meaning() {
    let text = "nfa A {\n start at; accept {1, 0}\n at -> print : a; print -> {0, 1} : b\n \
                print @ (-5, 7), {0,1} @ (8, 9)\n}\nassert A == /ab/";
    assert_eq!(codes(&at_cursor(text).0), [""; 0]);
    let positions = Vec::from_iter(diagram(text).states.iter().map(|state| state.position));
    assert_eq!(positions, [None, Some((-5.0, 7.0)), Some((8.0, 9.0))]);
    for stray in ["q @ (1, 2)", "p @ (1, 2), p @ (3, 4)", "p @ (1, 99999999999999999999)"] {
        let text = format!("nfa A {{ start p; accept p; {stray} }}\nassert states(A) == 1");
        assert_eq!(codes(&at_cursor(&text).0), ["unused-position"]);
    }
}

#[test]
fn positions_survive_jflap() {
    let text =
        "nfa A { start p; accept \"q r\"; p -> \"q r\" : a; p @ (80, 120), \"q r\" @ (300, 40) }";
    let (mut analysis, _) = at_cursor(text);
    let jff = analysis.exported(&analysis.focus_at(0).unwrap(), Format::Jff).unwrap();
    let brought =
        script_for_file(&Analysis::new(&workspace(&[("A.jff", &jff)]), text), "A.jff", None);
    assert!(brought.text.contains("dfa A2 {"), "{}", brought.text);
    assert_eq!(diagram(&brought.text).states, diagram(text).states);
}

#[test]
fn a_block_is_drawn_from_nothing() {
    let gestures = [
        Gesture::Add { x: 0.0, y: 0.0 },
        Gesture::Add { x: 120.0, y: 0.0 },
        label("q0", "q1", "a"),
        label("q1", "q1", "a,b"),
        label("q0", "q0", "else"),
        Gesture::Accept { state: "q1".into(), on: true },
        Gesture::Rename { state: "q1".into(), name: "seen".into() },
    ];
    let start = "alphabet {a, b}\ndfa A {}".to_owned();
    assert_eq!(
        gestures.iter().fold(start, |text, gesture| after(&text, gesture).unwrap()),
        "alphabet {a, b}\ndfa A {\n  states q0, seen\n  start q0\n  accept seen\n  q0 -> seen : a\n  \
         seen -> seen : a, b\n  q0 -> q0 : b\n  q0 @ (0, 0), seen @ (120, 0)\n}"
    );
}

#[test]
fn a_bad_label_or_name_is_refused() {
    let text = "alphabet {a}\ndfa A { start p; p -> q : a }";
    assert!(after(text, &label("p", "q", "z")).unwrap_err().contains("alphabet"));
    assert!(after(text, &label("p", "q", "#")).is_err());
    assert!(after(text, &label("p", "q", "a } print 1")).is_err());
    assert!(after(text, &Gesture::Rename { state: "p".into(), name: "q".into() }).is_err());
    let broken = after("dfa A { start p; p -> }", &Gesture::Add { x: 0.0, y: 0.0 });
    assert!(broken.unwrap_err().starts_with("first fix the text"));
}

fn random_gesture(random: &mut fastrand::Rng, kind: BlockKind, diagram: &StateDiagram) -> Gesture {
    let (x, y) = (f64::from(random.i16(-300..300)), f64::from(random.i16(-300..300)));
    if diagram.states.is_empty() {
        return Gesture::Add { x, y };
    }
    let [state, other] = [(); 2]
        .map(|()| diagram.name(StateId::new(random.usize(..diagram.states.len()))).to_owned());
    let labels: &[&str] = match kind {
        BlockKind::Mealy => &["", "a / 0", "a / 1; b / same", "else / \"01\""],
        BlockKind::Nfa => &["", "a", "b, eps", "any", "\"ab\""],
        _ => &["", "a", "b", "a, b", "else"],
    };
    let is_machine = matches!(kind, BlockKind::Moore | BlockKind::Mealy);
    match random.u8(..9) {
        0 => Gesture::Add { x, y },
        1 => Gesture::Move { state, x, y },
        2 => Gesture::Delete { state },
        3 => {
            let name = random.choice(["start", "let", "a b", "{p,q}", "7", "é"]).unwrap();
            let is_taken = diagram.states.iter().any(|state| state.name == name);
            Gesture::Rename { name: if is_taken { state.clone() } else { name.into() }, state }
        }
        4 => Gesture::Start { state, on: random.bool() },
        5 if kind == BlockKind::Moore => Gesture::Output { state, output: "\"10\"".into() },
        5 if !is_machine => Gesture::Accept { state, on: random.bool() },
        6 => Gesture::Disconnect { from: state, to: other },
        _ => label(&state, &other, random.choice(labels).unwrap()),
    }
}

/// `edit_for` itself checks that the new diagram is the one that was meant.
#[test]
fn gestures_are_carried_out_and_keep_comments() {
    let blocks = [
        "dfa A { # 1\n  start p # 2\n  accept p, # 3\n    q\n  p -> q : a # 4\n  p -> p : else\n  q -> q : any\n}",
        "nfa A { start p; accept q; p -> q : a, eps; q -> p : b } # 1",
        "nfa A {\r\n       | a       b # 1\r\n  -> p | {p, q}  p # 2\r\n   * q | -       -\r\n}",
        "dfa A {\n  | a b\n  -> {p} | {p} {p,r} # 1\n  * {p,r} | {p} {p,r}\n}",
        "mealy A {\n  start p\n  p -> q : a / 0 # 1\n  p -> p : else / 1\n}",
        "mealy A {\n  | a b\n  -> p | p / 0  q / 1 # 1\n  q | - p / 1\n}",
        "moore A {\n  start p\n  p / 0 # 1\n  q / 1\n  p -> q : any\n  p @ (0, 0) # 2\n}",
        "nfa A {\n  | a b\n  >p | {p, @q} @r # 1\n  @q | ->p -\n}",
        "nfa A {\n  | a b accepting start\n  p | p q no yes # 1\n  q | q p yes no\n}",
        "mealy A {\n  | a output b output\n  -> p | p 0 q 1 # 1\n  q | - - p 1\n}",
        "moore A {\n  start p\n  p/0 -> q/1 : a # 1\n  q -> p/0 : b\n}",
        "dfa A {\n  Q = {p, q} # 1\n  q0 = p\n  F = {q}\n  δ(p, a) = q # 2\n  δ(p, b) = p\n  δ(q, a) = q\n}",
        "nfa A {\n  initial p\n  F = ∅\n  delta(p, a) = {p, q} # 1\n  delta(q, ε) = ∅\n}",
        "nfa A {\n  Q = {p, q}, q0 = p, F = {q},\n  δ(p, a) = q, δ(q, {a, b}) = p\n}",
        "mealy A {\n  q0 = p\n  δ(p, a) = q / 0 # 1\n  δ(q, b) = p / 1\n}",
        "moore A {\n  | a b output\n  -> p | p q 0 # 1\n  q | q p 1\n}",
    ];
    let mut refused = Vec::new();
    for (seed, block) in blocks.iter().cycle().take(5 * blocks.len()).enumerate() {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let mut text = format!("alphabet {{a, b}}\n{block}\nprint 1");
        let kind = at_cursor(&text).0.focus_at(0).unwrap().kind.unwrap();
        for _ in 0..12 {
            let gesture = random_gesture(&mut random, kind, &diagram(&text));
            match after(&text, &gesture) {
                Ok(new) => text = new,
                Err(why) if why.ends_with("two edges on one symbol") => {}
                Err(why) => refused.push(format!("{gesture:?}: {why}\n{text}")),
            }
            assert_eq!(text.matches('#').count(), block.matches('#').count(), "{text}");
            let packed = text.replace(' ', "");
            assert!(
                !["{;", ";;", "\n;", ";}"].iter().any(|stray| packed.contains(stray)),
                "{text}"
            );
            assert!(text.starts_with("alphabet {a, b}\n") && text.ends_with("\nprint 1"));
        }
    }
    assert!(refused.is_empty(), "{}", refused.join("\n\n"));
}

#[test]
fn playback_agrees_with_the_walk() {
    let text =
        "nfa A { start p; accept r; p -> p : a, b; p -> q : \"ab\"; q -> r : eps; r -> p : b }";
    let (mut analysis, _) = at_cursor(text);
    let focus = analysis.focus_at(0).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let word: String = (0..random.u8(..6)).map(|_| random.char('a'..='b')).collect();
        let playback = analysis.playback(&focus, word_of(&word)).unwrap();
        let walk = diagram(text).walk(&playback.word, &Default::default()).unwrap();
        assert_eq!(playback.succeeds, walk.accepted);
        let last = &playback.frames[word.len()].states;
        assert!(last.len() == walk.ends.len() && walk.ends.iter().all(|end| last.contains(end)));
    }
}

#[test]
fn a_machine_plays_named_symbols() {
    let (mut analysis, _) = at_cursor("mealy M { start p; p -> p : coin / \"ok\" }");
    let focus = analysis.focus_at(0).unwrap();
    for typed in ["coin coin", "[coin, coin]"] {
        let word = analysis.words_for(&focus, typed).unwrap().remove(0);
        let frames = analysis.playback(&focus, word).unwrap().frames;
        assert_eq!(Vec::from_iter(frames.iter().map(|frame| frame.output.len())), [0, 2, 2]);
    }
}

#[test]
fn the_prompt_sees_the_script_and_earlier_entries() {
    let earlier = ["let B = A . A".to_owned(), "let B = Nothing".to_owned()];
    let analysis = Analysis::of_entry(&workspace(&[]), "let A = /a/", &earlier, "shortest(B)");
    assert!(matches!(&analysis.outcomes[0].kind, OutcomeKind::Printed(text) if text == "\"aa\"\n"));
}

/// `spelling` comes before `syntax`, so it cannot take its list from the lexer's tables.
#[test]
fn the_lexer_the_reserved_words_and_both_colourings_agree() {
    use crate::syntax::token::{OPERATOR_WORDS, STATEMENT_WORDS};
    use std::collections::BTreeSet;
    let reserved = BTreeSet::from(crate::spelling::RESERVED_WORDS);
    let lexed = STATEMENT_WORDS.iter().chain(&OPERATOR_WORDS).map(|(word, _)| *word);
    assert_eq!(BTreeSet::from_iter(lexed.chain(["true", "false", "any", "eps"])), reserved);

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/editors/vscode/syntaxes/fa.json");
    let grammar = std::fs::read_to_string(path).unwrap();
    let lists = grammar.split("\"match\": \"(?:").filter_map(|rest| rest.split_once(')'));
    let words = lists.flat_map(|(list, _)| list.split('|'));
    let words = words.filter(|word| word.bytes().all(|byte| byte.is_ascii_lowercase()));
    assert_eq!(BTreeSet::from_iter(words), &reserved | &BTreeSet::from(["else", "same"]));

    let script = "alphabet {a}; notation unix; import \"a\"; let A = any over {a}; print eps\n\
        explain A; save A to \"a\"; assert forall R: not true and false or \"\" in R\n\
        partial dfa D {}; nfa N {}; moore O {}; mealy E {}; problem P {}";
    let highlights = super::entry_highlights(script);
    let coloured = BTreeSet::from_iter(highlights.iter().map(|(span, _)| &script[span.range()]));
    assert_eq!(&reserved - &coloured, BTreeSet::new());
}
