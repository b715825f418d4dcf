//! `follows` against a plain twin that tries every way to say what each row stands for.

use super::forms::StandardForm;
use super::*;
use crate::automata::assembly::{AssemblyStyle, Formula, Grouping, Joining, Operands};
use crate::automata::testing::*;
use crate::automata::*;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::sync::Arc;

type States = BTreeSet<StateId>;

fn targets(diagram: &StateDiagram, from: StateId, column: &Label) -> States {
    let edges = diagram.edges.iter().filter(|edge| edge.from == from && edge.label.covers(column));
    edges.map(|edge| edge.to).collect()
}

fn after(diagram: &StateDiagram, states: &[StateId]) -> States {
    let mut seen = States::from_iter(states.iter().copied());
    for _ in &diagram.states {
        for edge in &diagram.edges {
            if seen.contains(&edge.from) {
                seen.insert(edge.to);
            }
        }
    }
    seen
}

fn is_live(diagram: &StateDiagram, state: StateId) -> bool {
    after(diagram, &[state]).iter().any(|&end| diagram.states[end].accepting)
}

/// Whether the table is right if each listed row stands for its state, or is the one spare trap.
fn is_right_as(
    given: &StateDiagram,
    wanted: &StateDiagram,
    meanings: &[(StateId, Option<StateId>)],
) -> bool {
    let meaning = |row: StateId| meanings.iter().find(|pair| pair.0 == row).map(|pair| pair.1);
    let has_row = |state: StateId| meanings.iter().any(|pair| pair.1 == Some(state));
    let is_deterministic = wanted.to_nfa(&Budget::default()).unwrap().is_deterministic();
    let is_right = |found: States, due: States| {
        let is_absorbed = |&state: &StateId| {
            !is_live(wanted, state) && !after(wanted, &[state]).into_iter().any(has_row)
        };
        let belongs = |&row: &StateId| match meaning(row) {
            Some(Some(state)) => due.contains(&state),
            Some(None) => due.iter().any(is_absorbed) || due.is_empty() && is_deterministic,
            None => false,
        };
        let is_present = |&state: &StateId| {
            found.iter().any(|&row| meaning(row) == Some(Some(state))) || !is_live(wanted, state)
        };
        found.iter().all(belongs) && due.iter().all(is_present)
    };
    let columns = [word_of(""), word_of("a"), word_of("b")].map(Label::reading);
    let is_named_rightly = |row, state| {
        let name = given.name(row);
        let has_sets = wanted.states.iter().any(|state| state.name.starts_with(['{', '∅']));
        let is_taken = wanted.states.iter().any(|state| state.name == name);
        let is_trap = after(given, &[row]).len() == 1 && !given.states[row].accepting;
        match (name.chars().next(), state) {
            (Some('{' | '∅'), Some(state)) if is_taken => wanted.name(state) == name,
            (Some('∅'), _) => is_trap && !is_taken,
            (Some('{'), _) if has_sets => false,
            _ => state.is_some() || is_trap,
        }
    };
    meanings.iter().all(|&(row, state)| is_named_rightly(row, state))
        && is_right(given.starts.iter().copied().collect(), wanted.starts.iter().copied().collect())
        && meanings.iter().filter_map(|&(row, state)| Some((row, state?))).all(|(row, state)| {
            given.states[row].accepting == wanted.states[state].accepting
                && columns
                    .iter()
                    .all(|on| is_right(targets(given, row, on), targets(wanted, state, on)))
        })
}

fn follows_plainly(
    given: &StateDiagram,
    wanted: &StateDiagram,
    meanings: &mut Vec<(StateId, Option<StateId>)>,
) -> bool {
    let Some(&row) = after(given, &given.starts).iter().nth(meanings.len()) else {
        let by_name = |row: StateId| {
            let is_free = meanings.iter().all(|pair| pair.0 != row)
                && given.name(row).starts_with(['{', '∅']);
            let state = wanted
                .state_ids()
                .find(|&state| is_free && wanted.name(state) == given.name(row))?;
            meanings.iter().all(|pair| pair.1 != Some(state)).then_some((row, Some(state)))
        };
        let all =
            Vec::from_iter(meanings.iter().copied().chain(given.state_ids().filter_map(by_name)));
        return is_right_as(given, wanted, &all);
    };
    wanted.state_ids().map(Some).chain([None]).any(|state| {
        let is_alive = state.is_some_and(|state| is_live(wanted, state));
        if meanings.iter().any(|pair| pair.1 == state) || is_alive != is_live(given, row) {
            return false;
        }
        meanings.push((row, state));
        let is_right = follows_plainly(given, wanted, meanings);
        meanings.pop();
        is_right
    })
}

/// The same automaton with its states in another order, and with new names if `renames`.
fn shuffled(rng: &mut Rng, diagram: &StateDiagram, renames: bool) -> StateDiagram {
    let mut places = Vec::from_iter(diagram.state_ids());
    rng.shuffle(&mut places);
    let mut result = diagram.clone();
    for (state, &place) in diagram.states.iter().zip(&places) {
        let name = if renames { format!("s{place}") } else { state.name.clone() };
        result.states[place] = State { name, ..state.clone() };
    }
    result.starts.iter_mut().for_each(|start| *start = places[*start]);
    for edge in &mut result.edges {
        (edge.from, edge.to) = (places[edge.from], places[edge.to]);
    }
    result
}

/// Splits, merges, renames, redirects, drops or flips something, at a live or a dead state alike.
fn mutate(rng: &mut Rng, diagram: &mut StateDiagram) {
    let count = diagram.states.len() as u32;
    let [state, other] = [(); 2].map(|()| random_state(rng, count));
    let edge = rng.usize(..diagram.edges.len().max(1));
    match rng.u8(..8) {
        0 | 1 => {
            let twin =
                diagram.add_state(State { name: "twin".into(), ..diagram.states[state].clone() });
            let leaving = diagram.edges.iter().filter(|edge| edge.from == state);
            let copies = Vec::from_iter(leaving.map(|edge| Edge { from: twin, ..edge.clone() }));
            diagram.edges.extend(copies);
            let entering = diagram.edges.iter_mut().filter(|edge| edge.to == state && rng.bool());
            entering.for_each(|edge| edge.to = twin);
        }
        2 => diagram
            .edges
            .iter_mut()
            .filter(|edge| edge.to == state)
            .for_each(|edge| edge.to = other),
        3 => {
            let name = ["∅", "{q0}", "{q1}", "{q0,q1}"][rng.usize(..4)];
            if diagram.states.iter().all(|state| state.name != name) {
                diagram.states[state].name = name.into();
            }
        }
        4 => diagram.edges.iter_mut().skip(edge).take(1).for_each(|edge| edge.to = other),
        5 => diagram.edges.retain(|edge| edge.to != state || rng.bool()),
        6 => diagram
            .edges
            .iter_mut()
            .filter(|edge| edge.from == state)
            .for_each(|edge| edge.to = state),
        _ => diagram.states[state].accepting ^= true,
    }
}

/// An NFA over `a` and `b` with an edge for each symbol, and with few accepting states.
fn small_nfa(rng: &mut Rng, count: u32) -> StateDiagram {
    let mut diagram = random_dfa(rng, count, &letters("ab"), 30);
    for _ in 0..rng.u8(..4) {
        let label = Label::reading(word_of(["", "", "a", "b"][rng.usize(..4)]));
        diagram.edges.push(Edge::new(random_state(rng, count), random_state(rng, count), label));
    }
    diagram.states.iter_mut().for_each(|state| state.accepting &= rng.bool());
    diagram
}

#[test]
fn a_changed_table_follows_just_if_some_reading_of_its_rows_is_right() {
    let budget = &Budget::default();
    let mut passed = 0;
    for_seeds(1200, |rng| {
        let source = match rng.u8(..4) {
            0 => named(&small_nfa(rng, 5)),
            1 => named(&random_dfa(rng, 4, &letters("ab"), 20)).completed(),
            2 => named(&small_nfa(rng, 4)).without_epsilon(budget).unwrap(),
            _ => named(&small_nfa(rng, 3)).determinized(budget).unwrap(),
        };
        let wanted = source.to_diagram(budget).unwrap();
        if wanted.states.len() > 5 {
            return;
        }
        let renames = rng.bool();
        let mut given = shuffled(rng, &wanted, renames);
        (0..rng.u8(1..4)).for_each(|_| mutate(rng, &mut given));
        let is_right = follows_plainly(&given, &wanted, &mut Vec::new());
        let construction = Construction { diagram: wanted, recipe: Recipe::Plain };
        assert_eq!(follows(&given, &construction, budget).unwrap(), is_right, "{given:?}");
        let check = check_table(&given, &construction, budget).unwrap();
        assert_eq!(check.first_wrong.is_none(), is_right);
        assert_eq!(check.written_right == check.written_cells, is_right);
        assert!(check.written_cells <= 1 + 4 * given.states.len());
        passed += usize::from(is_right);
    });
    assert!((200..1000).contains(&passed), "{passed}");
}

fn forms(construction: &Construction) -> Vec<StandardForm> {
    let mut forms = Vec::new();
    let keep = |form| {
        forms.push(form);
        Ok(None::<()>)
    };
    construction.find_form(&Budget::default(), keep).unwrap();
    forms
}

/// Checks that each form accepts what `accepts` does, and follows the construction under any names.
fn check_forms(rng: &mut Rng, construction: &Construction, accepts: impl Fn(&[Symbol]) -> bool) {
    let words = all_words(&letters("ab"), 3);
    let verdicts = Vec::from_iter(words.iter().map(|word| accepts(word)));
    for StandardForm { diagram, method, .. } in forms(construction) {
        for (word, &verdict) in words.iter().zip(&verdicts) {
            assert_eq!(diagram_accepts(&diagram, word), verdict, "{method:?} on {word:?}");
        }
        let given = shuffled(rng, &diagram, true);
        assert!(follows(&given, construction, &Budget::default()).unwrap(), "{method:?}");
    }
}

#[test]
fn each_form_of_removing_epsilon_keeps_the_language_and_is_followed() {
    let budget = &Budget::default();
    for_seeds(150, |rng| {
        let nfa = if rng.bool() { random_nfa(rng, 6) } else { small_nfa(rng, 7) };
        let source = named(&nfa);
        let diagram = source.without_epsilon(budget).unwrap().to_diagram(budget).unwrap();
        let construction = Construction { diagram, recipe: Recipe::EpsilonRemoval(source) };
        let is_free = |form: &StandardForm| {
            form.diagram.edges.iter().all(|edge| edge.label != Label::Epsilon)
        };
        assert!(forms(&construction).iter().all(is_free));
        check_forms(rng, &construction, |word| diagram_accepts(&nfa, word));
    });
}

fn thompson_of(regex: Regex, operands: Operands) -> Construction {
    let formula = Formula { regex, operands };
    let diagram = formula.assemble(AssemblyStyle::FOR_AUTOMATA, &Budget::default()).unwrap();
    Construction { diagram: Arc::new(diagram), recipe: Recipe::Thompson(vec![formula]) }
}

fn random_joining(rng: &mut Rng, depth: u32, operands: &mut Operands) -> Regex {
    if depth == 0 {
        let diagram = if rng.bool() { random_nfa(rng, 3) } else { small_nfa(rng, 2) };
        return operands.leaf(&named(&diagram), &Budget::default()).unwrap();
    }
    let (kind, count) = (rng.u8(..8), rng.u8(2..4));
    let mut part = || random_joining(rng, depth - 1, operands);
    match kind {
        0 | 1 => Regex::union((0..count).map(|_| part()).collect()),
        2..5 => Regex::concat((0..count).map(|_| part()).collect()),
        5 => part().star(),
        6 => part().repeat(1, None),
        _ => part().repeat(0, Some(1)),
    }
}

#[test]
fn each_form_of_thompson_keeps_the_language_and_is_followed() {
    for_seeds(60, |rng| {
        let mut operands = Operands::default();
        let depth = rng.u32(1..3);
        let regex = match rng.bool() {
            true => random_regex(rng, depth),
            false => random_joining(rng, depth, &mut operands),
        };
        check_forms(rng, &thompson_of(regex.clone(), operands), |word| regex_accepts(&regex, word));
    });
}

const USUAL: AssemblyStyle = AssemblyStyle {
    joining: Joining::Edges,
    grouping: Grouping::Left,
    epsilon_is_one_state: false,
    takes_shortcuts: false,
};

#[test]
fn assembly_by_edges_is_what_thompson_numbers() {
    let budget = &Budget::default();
    for_seeds(100, |rng| {
        let regex = random_regex(rng, 3);
        let (nfa, _) = thompson(&regex, &letters("ab"), budget).unwrap();
        let diagram = StateDiagram::of_nfa(&nfa, |state| format!("t{state}"), budget).unwrap();
        let assembled =
            Formula { regex, operands: Operands::default() }.assemble(USUAL, budget).unwrap();
        assert_eq!(assembled.states.len(), diagram.states.len());
        let construction = Construction { diagram: Arc::new(diagram), recipe: Recipe::Plain };
        assert!(follows(&assembled, &construction, budget).unwrap());
    });
}

#[test]
fn a_wrong_chain_takes_steps_in_proportion_to_its_length() {
    let steps = |length: usize| {
        let budget = &Budget::default();
        let regex = Regex::word(word_of(&"a".repeat(length)));
        let formula = Formula { regex: regex.clone(), operands: Operands::default() };
        let mut given = formula.assemble(USUAL, budget).unwrap();
        given.edges[length].label = Label::reading(word_of("b"));
        given.alphabet = letters("ab");
        let check = check_table(&given, &thompson_of(regex, Operands::default()), budget).unwrap();
        assert_eq!(check.score.wrong(), 2);
        budget.steps()
    };
    assert!(steps(2000) < 12 * steps(200));
}
