use super::filter::Stuck;
use super::*;
use crate::automata::testing::*;
use crate::automata::testing::{random_state, term_of};
use crate::automata::{
    Budget, Connective, DiagramKind, Edge, Emit, Label, Machine, Regex, State, StateDiagram,
    StateId, Symbol, SymbolSet, Term, compile, word_of,
};
use fastrand::Rng;
use std::sync::Arc;

const MODES: [MatchMode; 2] = [MatchMode::Whole, MatchMode::Search];

fn text(text: &str) -> Regex {
    Regex::word(word_of(text))
}

fn random_leaf(rng: &mut Rng) -> Term {
    let odd = [
        Regex::class(SymbolSet::unicode()).star(),
        Regex::class(SymbolSet::range('b', '€')),
        Regex::class(letters("\r\n😀")).repeat(0, Some(1)),
        Regex::symbol(Symbol::new("ab")).star(),
        text("é"),
        text("ab"),
    ];
    let mut part = || match rng.usize(..2 * odd.len()) {
        index if index < odd.len() => odd[index].clone(),
        _ => random_regex(rng, 2),
    };
    let regex = Regex::concat(vec![part(), part()]);
    if rng.u8(..4) == 0 {
        random_nfa(rng, 4).to_nfa(&Budget::default()).unwrap().into()
    } else {
        term_of(&regex)
    }
}

fn random_term(rng: &mut Rng, depth: u32) -> Term {
    if depth == 0 || rng.bool() {
        return random_leaf(rng);
    }
    let connective =
        [Connective::And, Connective::Or, Connective::Minus, Connective::Xor][rng.usize(..4)];
    Term::pair(connective, &random_term(rng, depth - 1), &random_term(rng, depth - 1))
}

/// Mostly `a` and `b`, with long characters and every way of being invalid.
fn random_line(rng: &mut Rng) -> Vec<u8> {
    let valid = ["c", "\r", "\r", "é", "é", "€", "😀", "\u{10FFFF}"].map(str::as_bytes);
    let invalid: [&[u8]; 7] =
        [b"\xFF", b"\xC3", b"\xA9", b"\xE2\x82", b"\xC1\xA1", b"\xED\xA0\x80", b"\xF4\x90\x80\x80"];
    let pieces = (0..rng.u8(..6)).map(|_| match rng.u8(..10) {
        0 => invalid[rng.usize(..invalid.len())],
        1 | 2 => valid[rng.usize(..valid.len())],
        _ => [b"a", b"b"][rng.usize(..2)],
    });
    pieces.flatten().copied().collect()
}

fn plainly_matches(term: &Term, mode: MatchMode, line: &[u8]) -> bool {
    let mut word = Vec::new();
    for chunk in line.utf8_chunks() {
        word.extend(word_of(chunk.valid()));
        word.extend(chunk.invalid().iter().map(|_| Symbol::new("invalid")));
    }
    let budget = Budget::default();
    let accepts = |part: &[Symbol]| term.accepts(part, &budget).unwrap();
    match mode {
        MatchMode::Whole => accepts(&word),
        MatchMode::Search => {
            (0..=word.len()).any(|end| (0..=end).any(|begin| accepts(&word[begin..end])))
        }
    }
}

/// The lines of `input` that `matches` picks by their words.
fn plain_scan(input: &[u8], mut matches: impl FnMut(&[u8]) -> bool) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut place = 0;
    for whole in input.split_inclusive(|&byte| byte == b'\n') {
        let line = whole.strip_suffix(b"\n").unwrap_or(whole);
        if matches(whole.strip_suffix(b"\r\n").unwrap_or(line)) {
            found.push(place..place + line.len());
        }
        place += whole.len();
    }
    found
}

#[track_caller]
fn assert_selects(matcher: &mut Matcher, input: &[u8], expected: &[Range<usize>]) {
    let mut found = Vec::new();
    matcher.scan(input, |line| found.push(line));
    assert_eq!(found, expected);
    assert_eq!(matcher.count(input), expected.len());
}

#[test]
fn matching_agrees_with_membership_whatever_the_cache_and_engine() {
    for_seeds(200, |rng| {
        let term = random_term(rng, 2);
        let mode = MODES[rng.usize(..2)];
        let budget = Budget::default();
        let kinds: Vec<_> = (0..25).map(|_| random_line(rng)).collect();
        let lines: Vec<_> = (0..rng.usize(..200)).map(|_| &kinds[rng.usize(..25)][..]).collect();
        let input = lines.join(&b'\n');
        let mut verdicts = std::collections::BTreeMap::new();
        let expected = plain_scan(&input, |line| {
            *verdicts.entry(line.to_vec()).or_insert_with(|| plainly_matches(&term, mode, line))
        });
        assert_selects(&mut Matcher::new(&term, mode, &budget).unwrap(), &input, &expected);
        let capacity = [0, 2000, CACHE_BYTES][rng.usize(..3)];
        let mut unprepared = Matcher::as_it_is(&term, mode, capacity, &budget).unwrap();
        assert_selects(&mut unprepared, &input, &expected);
        unprepared.dfa.misses = usize::MAX;
        assert_selects(&mut unprepared, &input, &expected);
    });
}

#[test]
fn long_inputs_match_alike_whether_a_literal_is_rare_or_common() {
    let mut rng = Rng::with_seed(0);
    let mut input = Vec::new();
    for rarity in [2000, 4, 2000] {
        for _ in 0..2000 {
            let length = if rng.u8(..50) == 0 { 3000 } else { rng.usize(..80) };
            input.extend(
                (0..length).map(|_| if rng.u32(..rarity) == 0 { b'x' } else { rng.u8(b'a'..b'c') }),
            );
            input.push(b'\n');
        }
    }
    let any = Regex::class(SymbolSet::unicode()).star();
    let whole = term_of(&Regex::concat(vec![text("a"), any.clone(), text("xb"), any]));
    let has = |line: &[u8]| line.windows(2).any(|pair| pair == b"xb");
    let matcher = |term: &Term, mode| Matcher::new(term, mode, &Budget::default()).unwrap();
    let expected = plain_scan(&input, |line| line.starts_with(b"a") && has(line));
    assert_selects(&mut matcher(&whole, MatchMode::Whole), &input, &expected);
    assert_selects(
        &mut matcher(&term_of(&text("xb")), MatchMode::Search),
        &input,
        &plain_scan(&input, has),
    );
}

#[test]
fn required_literals_are_the_longest_that_every_word_has() {
    let digits = Regex::class(SymbolSet::range('0', '9')).star();
    let mut found = Vec::new();
    let either = Regex::union(vec![text("xaab"), text("aaaby")]);
    let regex = Regex::concat(vec![text("id="), digits, either]);
    literals::add_required(
        &compile(&regex, &Budget::default()).unwrap(),
        &mut found,
        &Budget::default(),
    )
    .unwrap();
    assert_eq!(found, ["id=", "aab"]);
}

#[test]
fn an_exploding_complement_stays_within_its_cache() {
    let either = Regex::class(letters("ab"));
    let budget = Budget::default();
    let mut rng = Rng::with_seed(0);
    let regex = Regex::concat(vec![either.clone().star(), text("a"), either.repeat(40, Some(40))]);
    let all = Term::everything(&letters("ab"), &budget).unwrap();
    let complement =
        prepared(&Term::pair(Connective::Minus, &all, &term_of(&regex)), MatchMode::Whole, &budget);
    let mut matcher =
        Matcher::as_it_is(&complement.unwrap(), MatchMode::Whole, 1 << 14, &budget).unwrap();
    let input: Vec<_> =
        (1..8000).map(|i| if i % 100 == 0 { b'\n' } else { rng.u8(b'a'..b'c') }).collect();
    assert_selects(&mut matcher, &input, &plain_scan(&input, |line| line[line.len() - 41] != b'a'));
    assert!(size_of_val(&matcher.dfa.table[..]) <= 1 << 14);
}

fn random_machine(rng: &mut Rng) -> Machine {
    let count = rng.u32(1..5);
    let is_moore = rng.bool();
    let symbols = ["x", "é", "a long name"].map(Symbol::new);
    let word = |rng: &mut Rng| {
        (0..rng.u8(..3)).map(|_| symbols[rng.usize(..3)].clone()).collect::<Vec<_>>()
    };
    let kind = if is_moore { DiagramKind::Moore } else { DiagramKind::Mealy };
    let mut diagram =
        StateDiagram { kind, starts: vec![random_state(rng, count)], ..StateDiagram::default() };
    for from in StateId::range(count as usize) {
        let output = if is_moore { word(rng) } else { Vec::new() };
        diagram.states.push(State { output, ..State::named(from.to_string()) });
        for set in [letters("a"), letters("b€"), SymbolSet::range('c', 'é')] {
            let mut edge = Edge::new(from, random_state(rng, count), Label::Symbols(set));
            if !is_moore {
                edge.output = word(rng).into_iter().map(Emit::Symbol).collect();
                edge.output.extend(rng.bool().then_some(Emit::Same));
            }
            diagram.edges.extend((rng.u8(..20) > 0).then_some(edge));
        }
    }
    Machine::new(Arc::new(diagram), &Budget::default()).unwrap()
}

#[test]
fn a_filter_writes_what_its_machine_does() {
    for_seeds(300, |rng| {
        let machine = random_machine(rng);
        let input: String =
            (0..rng.u8(..40)).map(|_| ['a', 'b', 'c', 'z', 'é', '€'][rng.usize(..6)]).collect();
        let run = machine.run(&word_of(&input), &Budget::default()).unwrap();
        let cut = input.floor_char_boundary(rng.usize(..=input.len()));
        let mut filter = Filter::new(&machine);
        let mut out = Vec::new();
        filter.start(&mut out);
        let stuck = filter.feed(&input[..cut], &mut out).err().or_else(|| {
            let stuck = filter.feed(&input[cut..], &mut out).err()?;
            Some(Stuck { offset: cut + stuck.offset, ..stuck })
        });
        let unread = input.char_indices().nth(run.states.len() - 1);
        let state = run.states[run.states.len() - 1];
        assert_eq!(stuck, unread.map(|(offset, read)| Stuck { offset, state, read }));
        assert_eq!(out, run.output().iter().map(Symbol::to_string).collect::<String>().as_bytes());
    });
}

#[test]
fn every_word_has_one_of_the_alternatives() {
    let words = all_words(&letters("ab"), 7);
    let mut found = 0;
    for_seeds(200, |rng| {
        let budget = Budget::default();
        let regex = random_regex(rng, 3);
        let nfa = Arc::new(compile(&regex, &budget).unwrap());
        let Some(texts) = alternatives::best_alternatives(nfa.clone(), &budget).unwrap() else {
            return;
        };
        found += usize::from(texts.len() > 1);
        for word in words.iter().filter(|word| nfa_accepts(&nfa, word)) {
            let word: String = word.iter().map(ToString::to_string).collect();
            assert!(texts.iter().any(|text| word.contains(text)), "{word} {texts:?}");
        }
    });
    assert!(found > 30, "{found}");
}
