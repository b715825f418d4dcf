//! What is wrong, or probably wrong, with a block as a whole.

use super::Lowerer;
use super::blocks::Draft;
use super::symbols::listed;
use crate::automata::{Label, Limit, Nfa, StateId, Symbol, SymbolSet, word_of};
use crate::diagnostic::{Code, Diagnostic, backticked, brief, counted, some_of};
use crate::ir::{Alphabet, NodeId};
use crate::source::Span;
use crate::syntax::ast::{Block, BlockKind};
use rustc_hash::FxHashMap;

/// Looking for typos compares states pair by pair, and only people make them.
const MAX_STATES_FOR_TYPOS: usize = 500;

const USE_NFA: &str = "if that is meant, make the block an `nfa`";

impl Lowerer<'_> {
    pub(super) fn checked_block(
        &mut self,
        block: &Block,
        draft: Draft,
        alphabet: Alphabet,
        span: Span,
    ) -> NodeId {
        let errors = self.unit.diagnostics.errors;
        if let Err(limit) = self.check_block(block, &draft, &alphabet) {
            return self.give_up(limit, block.name.span);
        } else if self.unit.diagnostics.errors > errors {
            return NodeId::UNKNOWN;
        }
        self.given_graph(
            block.name.text.clone(),
            draft.graph,
            Some(draft.written),
            alphabet,
            span.to(block.name.span),
        )
    }

    fn check_block(
        &mut self,
        block: &Block,
        draft: &Draft,
        alphabet: &Alphabet,
    ) -> Result<(), Limit> {
        let (name, errors) = (&block.name, self.unit.diagnostics.errors);
        if draft.graph.starts.is_empty() {
            let example = draft
                .graph
                .states
                .first()
                .map_or("p".to_owned(), |state| crate::spelling::state(&brief(&state.name)));
            self.report(
                Diagnostic::error(
                    Code::NoStartState,
                    format!("{} has no start state", backticked(&name.text)),
                )
                .at(name.span, "where does a run begin?")
                .help(format!(
                    "add a line like `start {example}`, or mark a row of its table with `->`"
                )),
            );
        }
        let nfa = draft.graph.to_nfa(self.budget)?;
        if block.kind != BlockKind::Nfa {
            self.check_deterministic(draft, &nfa);
        }
        if self.unit.diagnostics.errors > errors {
            return Ok(());
        }
        let typos = self.warn_of_typos(draft);
        self.warn_of_unreachable(draft, &nfa, &typos);
        if block.kind == BlockKind::Dfa {
            self.warn_of_holes(block, draft, &nfa);
        }
        if !matches!(block.kind, BlockKind::Moore | BlockKind::Mealy)
            && !nfa.accepting.contains(&true)
        {
            self.report(
                Diagnostic::warning(
                    Code::NoAcceptingState,
                    format!("{} accepts no word", backticked(&name.text)),
                )
                .at(name.span, "no state is accepting")
                .help("add a line like `accept q`, or mark a row of its table with `*`"),
            );
        }
        if !alphabet.declared {
            self.warn_of_run_together_symbols(draft);
        }
        Ok(())
    }

    fn check_deterministic(&mut self, draft: &Draft, nfa: &Nfa) {
        let nondeterministic = |message: String| Diagnostic::error(Code::Nondeterministic, message);
        if let [first, second, ..] =
            draft.start_marks.values().take(2).copied().collect::<Vec<_>>()[..]
        {
            let message = "only an `nfa` can have several start states".to_owned();
            self.report(
                nondeterministic(message)
                    .at(second, "a second start state")
                    .at(first, "the first")
                    .help(USE_NFA),
            );
        }
        let mut first_edges = FxHashMap::default();
        for (edge, &span) in draft.graph.edges.iter().zip(&draft.written.edges) {
            let state = || backticked(draft.graph.name(edge.from));
            let set = match &edge.label {
                Label::Symbols(set) => set,
                other => {
                    let what = if *other == Label::Epsilon {
                        "an ε edge"
                    } else {
                        "an edge that reads several symbols"
                    };
                    let error = nondeterministic(format!(
                        "state {} has {what}, which only an `nfa` can have",
                        state()
                    ));
                    self.report(error.at(span, what).help(USE_NFA));
                    continue;
                }
            };
            let clash = |class| Some((class, first_edges.insert((edge.from, class), span)?));
            let clashes: Vec<_> = nfa.classes.within(set).into_iter().filter_map(clash).collect();
            if let Some(&(class, first)) = clashes.first() {
                let message = format!(
                    "state {} has two edges on {}",
                    state(),
                    listed(nfa.classes.set(class))
                );
                let error = nondeterministic(message).at(span, "a second edge");
                let error = if first == span { error } else { error.at(first, "the first edge") };
                self.report(
                    error.help("remove one; or, if the choice is meant, make the block an `nfa`"),
                );
            }
        }
    }

    fn warn_of_holes(&mut self, block: &Block, draft: &Draft, nfa: &Nfa) {
        let has_hole = |&state: &StateId| nfa.moves.row(state).len() < nfa.classes.len();
        let states: Vec<_> = draft.graph.state_ids().filter(has_hole).collect();
        let hole = |&state: &StateId| {
            let missing = nfa.classes.ids().filter(|&class| nfa.moves_on(state, class).is_empty());
            format!(
                "{} on {}",
                backticked(draft.graph.name(state)),
                listed(&SymbolSet::union_of(missing.map(|class| nfa.classes.set(class))))
            )
        };
        if !states.is_empty() {
            let more = states
                .len()
                .checked_sub(8)
                .filter(|&more| more > 0)
                .map(|more| format!("and from {}", counted(more, "more state")));
            let holes: Vec<_> = states.iter().take(8).map(hole).chain(more).collect();
            self.report(
                Diagnostic::warning(
                    Code::MissingTransition,
                    format!(
                        "{} has no edge from {}",
                        backticked(&block.name.text),
                        holes.join("; ")
                    ),
                )
                .at(block.name.span, "a word that meets a missing edge is rejected")
                .help("add the edges, or write `partial dfa` to say that the holes are meant"),
            );
        }
    }

    fn warn_of_unreachable(&mut self, draft: &Draft, nfa: &Nfa, typos: &[StateId]) {
        let reachable = nfa.reachable();
        let lost: Vec<_> = draft
            .graph
            .state_ids()
            .filter(|state| !reachable[*state] && !typos.contains(state))
            .collect();
        if let Some(&first) = lost.first() {
            let names = some_of(lost.iter().map(|&state| backticked(draft.graph.name(state))), 8);
            self.report(
                Diagnostic::warning(Code::UnreachableState, format!("no word reaches {names}"))
                    .at(draft.written.states[first], "never reached from the start")
                    .help("check the edges that should lead there, or remove what is not needed"),
            );
        }
    }

    /// A state that is mentioned just once, beside one with nearly its name.
    fn warn_of_typos(&mut self, draft: &Draft) -> Vec<StateId> {
        let mut typos = Vec::new();
        if draft.declaration.is_some() || draft.mentions.len() > MAX_STATES_FOR_TYPOS {
            return typos;
        }
        for (state, (name, _)) in
            draft.mentions.iter().enumerate().filter(|(_, (_, count))| **count == 1)
        {
            let Some(meant) = draft
                .mentions
                .iter()
                .position(|(other, &count)| count > 1 && looks_like(name, other))
            else {
                continue;
            };
            self.report(
                Diagnostic::warning(
                    Code::StateTypo,
                    format!(
                        "{} may be a typo for {}",
                        backticked(name),
                        backticked(draft.graph.name(StateId::new(meant)))
                    ),
                )
                .at(draft.written.states[state], "mentioned only here")
                .at(draft.written.states[meant], "a state with nearly the same name")
                .help("correct it; or, if both are meant, list all states in a `states` line"),
            );
            typos.push(StateId::new(state));
        }
        typos
    }

    fn warn_of_run_together_symbols(&mut self, draft: &Draft) {
        let alphabet = &draft.graph.alphabet;
        for name in alphabet
            .names()
            .iter()
            .filter(|name| word_of(name).iter().all(|letter| alphabet.contains(letter)))
            .take(8)
        {
            let mut edges = draft.graph.edges.iter().zip(&draft.written.edges);
            let user =
                edges.find(|(edge, _)| edge.label.symbols().contains(&Symbol::Name(name.clone())));
            let (span, letters): (Span, Vec<_>) = (
                user.map_or(draft.written.states[0], |user| *user.1),
                name.chars().map(String::from).collect(),
            );
            self.report(
                Diagnostic::warning(
                    Code::RunTogetherSymbols,
                    format!(
                        "{} is one symbol, though its letters are symbols too",
                        backticked(name)
                    ),
                )
                .at(span, "a single symbol with a long name")
                .help(format!(
                    "write {} for any one of them, or `\"{}\"` in an `nfa` for one after another",
                    backticked(&letters.join(", ")),
                    brief(name)
                )),
            );
        }
    }
}

fn looks_like(name: &str, other: &str) -> bool {
    let letters =
        |name: &str| name.replace(|c: char| c.is_numeric() || matches!(c, '\'' | '′'), "");
    let outline = |name: &str| name.to_lowercase().replace('o', "0").replace('l', "1");
    let lengths = [name, other].map(|name| name.chars().count());
    // A last letter that is set off, as in `even_a` or `sawA`, tells states apart as a digit does.
    let untagged = |name: &str| {
        let (at, last) = name.char_indices().next_back()?;
        (last.is_uppercase() || name[..at].ends_with('_')).then(|| name[..at].to_owned())
    };
    letters(name) != letters(other)
        && untagged(name).is_none_or(|stem| Some(stem) != untagged(other))
        && lengths.iter().all(|length| (2..=64).contains(length))
        && (outline(name) == outline(other)
            || lengths.iter().all(|&length| length >= 3) && strsim::osa_distance(name, other) == 1)
}
