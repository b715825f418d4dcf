//! The state or edge to blame for a wrong word. Along its run, the part read so far is replaced by
//! the first word that leads to the same state. Where that changes what is due, the state stands
//! for two words that need different futures. This is Rivest and Schapire's argument.

use crate::automata::decide::first_word;
use crate::automata::{
    Budget, Connective, DiagramKind, Label, Limit, Machine, StateDiagram, StateId, Symbol, Term,
    Walk, Word,
};

/// Two words lead to `state`, but need different things when `suffix` follows them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Confusion<T> {
    pub state: StateId,
    /// The last edge that the first word takes.
    pub edge: Option<usize>,
    /// Each word, and what is due for it with the suffix. The automaton is wrong about the first.
    pub words: [(Word, T); 2],
    pub suffix: Word,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StateFault {
    Confusion(Confusion<bool>),
    /// It is wrong about every word that ends in this state.
    Acceptance(StateId),
    /// The state has no edge for the first symbol of `rest`, but `word` leads there, and must be
    /// accepted with `rest` after it.
    MissingEdge {
        state: StateId,
        word: Word,
        rest: Word,
    },
}

/// For each state, a word that leads there by the fewest edges.
fn access_words(diagram: &StateDiagram, budget: &Budget) -> Result<Vec<Option<Word>>, Limit> {
    let outgoing = diagram.edges_by_state();
    let mut words = vec![None; diagram.states.len()];
    let mut pending = std::collections::VecDeque::new();
    pending.extend(diagram.starts.iter().map(|&start| (start, Word::new())));
    while let Some((state, word)) = pending.pop_front() {
        if words[state].is_some() {
            continue;
        }
        for edge in outgoing.row(state).iter().map(|&index| &diagram.edges[index]) {
            budget.tick(16 + 16 * word.len())?;
            let read = match &edge.label {
                Label::Epsilon => Some(Word::new()),
                Label::Symbols(set) => set.first().map(|symbol| vec![symbol]),
                Label::Word(read) => Some(read.clone()),
            };
            pending.extend(read.map(|read| (edge.to, [&word[..], &read].concat())));
        }
        words[state] = Some(word);
    }
    Ok(words)
}

/// The first confusion on `walk`, or else the first word that leads to where it ends. For that
/// word and the unread rest, the same is due as for `word`.
fn confusion_on<T: PartialEq>(
    diagram: &StateDiagram,
    walk: &Walk,
    word: &[Symbol],
    due: impl Fn(&[Symbol]) -> Result<T, Limit>,
    budget: &Budget,
) -> Result<Result<Confusion<T>, Word>, Limit> {
    let access = access_words(diagram, budget)?;
    let first_to = |state: StateId| access[state].clone().expect("a run comes to it");
    let due_for_word = due(word)?;
    let ends = walk.edges.iter().skip(1).map(|&(_, read)| read).chain([walk.read]);
    for (&(index, begin), end) in walk.edges.iter().zip(ends) {
        let edge = &diagram.edges[index];
        budget.tick(16 * word.len())?;
        let (shortcut, suffix) = (first_to(edge.to), &word[end..]);
        let due_for_shortcut = due(&[&shortcut, suffix].concat())?;
        if due_for_shortcut != due_for_word {
            let by_edge = [&first_to(edge.from), &word[begin..end]].concat();
            return Ok(Ok(Confusion {
                state: edge.to,
                edge: Some(index),
                words: [(by_edge, due_for_word), (shortcut, due_for_shortcut)],
                suffix: suffix.to_vec(),
            }));
        }
    }
    Ok(Err(walk.ends.first().map_or_else(Word::new, |&end| first_to(end))))
}

/// What is to blame for `word`, on which `diagram` differs from `wanted`. Either the diagram
/// accepts it, or it is deterministic.
pub fn state_fault(
    diagram: &StateDiagram,
    word: &[Symbol],
    wanted: &Term,
    budget: &Budget,
) -> Result<Option<StateFault>, Limit> {
    let walk = diagram.walk(word, budget)?;
    let Some(&state) = walk.ends.first() else { return Ok(None) };
    let due = |word: &[Symbol]| wanted.accepts(word, budget);
    let access = match confusion_on(diagram, &walk, word, due, budget)? {
        Ok(confusion) => return Ok(Some(StateFault::Confusion(confusion))),
        Err(access) => access,
    };
    if walk.read < word.len() {
        let rest = word[walk.read..].to_vec();
        return Ok(Some(StateFault::MissingEdge { state, word: access, rest }));
    }
    let mut nfa = diagram.to_nfa(budget)?;
    nfa.accepting.fill(false);
    nfa.accepting[state] = true;
    let rightly = if walk.accepted { Connective::And } else { Connective::Minus };
    Ok(Some(match first_word(&Term::pair(rightly, &nfa.into(), wanted), budget)? {
        None => StateFault::Acceptance(state),
        Some(other) => StateFault::Confusion(Confusion {
            state,
            edge: walk.edges.last().map(|&(edge, _)| edge),
            words: [(word.to_vec(), !walk.accepted), (other, walk.accepted)],
            suffix: Word::new(),
        }),
    }))
}

/// Two inputs that lead `given` to one state, after which `wanted` treats the same further input
/// differently. `input` is the first on which they differ. What is due is the output of the last
/// step, or `None` for a missing edge.
pub fn machine_confusion(
    given: &Machine,
    input: &[Symbol],
    wanted: &Machine,
    budget: &Budget,
) -> Result<Option<Confusion<Option<Word>>>, Limit> {
    let diagram = &*given.diagram;
    // A Mealy machine's last output does not depend on where its last edge goes.
    let is_mealy = diagram.kind == DiagramKind::Mealy;
    let walk = diagram.walk(&input[..input.len().saturating_sub(is_mealy.into())], budget)?;
    let due = |word: &[Symbol]| Ok(wanted.run(word, budget)?.outputs.get(word.len()).cloned());
    Ok(confusion_on(diagram, &walk, input, due, budget)?.ok())
}
