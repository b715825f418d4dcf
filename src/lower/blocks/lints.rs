//! Lints: what is wrong, or probably wrong, with a block as a whole.

use super::builder::BlockBuilder;
use crate::automata::{DiagramKind, Label, Limit, Nfa, State, StateId, Symbol, SymbolSet, word_of};
use crate::diagnostic::{Code, Diagnostic, backticked, brief, counted, state_names};
use crate::ir::Alphabet;
use crate::lower::lowerer::Lowerer;
use crate::lower::symbols::listed;
use crate::lower::unit::Doubt;
use crate::spelling;
use crate::spelling::latex::ScriptLevel;
use crate::spelling::lookalikes::{Sign, suggests};
use crate::syntax::ast::Atom;
use rustc_hash::{FxHashMap, FxHashSet};

/// Looking for typos compares states pair by pair, and only people make them.
const MAX_STATES_FOR_TYPOS: usize = 500;

/// The most states or symbols that one warning names.
const MAX_LISTED: usize = 8;

const USE_NFA: &str = "if that is meant, make the block an `nfa`";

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
    let is_one_edit_apart =
        lengths.iter().all(|&length| length >= 3) && strsim::osa_distance(name, other) == 1;
    !name.starts_with(['{', '('])
        && letters(name) != letters(other)
        && untagged(name).is_none_or(|stem| Some(stem) != untagged(other))
        && lengths.iter().all(|length| (2..=64).contains(length))
        && (outline(name) == outline(other) || is_one_edit_apart)
}

/// `q_0` and `q₀` as `q0`, which is how all three are drawn.
fn unsubscripted(name: &str) -> String {
    let plain = |c: char| ScriptLevel::of(c).and_then(|level| level.plain(c)).unwrap_or(c);
    name.chars().filter(|&c| c != '_').map(plain).collect()
}

impl Lowerer<'_> {
    pub(super) fn check_block(
        &mut self,
        name: &Atom,
        block: &mut BlockBuilder,
        alphabet: &Alphabet,
    ) -> Result<(), Limit> {
        let errors = self.error_count();
        if block.diagram.starts.is_empty() {
            self.assume_or_ask_start(name, block);
        }
        let nfa = block.diagram.to_nfa(self.budget)?;
        if !block.layout.is_nfa {
            self.check_deterministic(block, &nfa);
        }
        if self.error_count() > errors {
            return Ok(());
        }
        let mut explained = self.warn_of_typos(block);
        // The holes that a misspelt state makes go when it is corrected.
        let has_typo = !explained.is_empty();
        explained.extend(self.warn_of_empty_set_states(block));
        explained.extend(self.warn_of_sets_of_targets(block));
        self.warn_of_unreachable(block, &nfa, &explained);
        if block.layout.must_be_complete && !has_typo {
            self.warn_of_holes(name, block, &nfa);
        }
        match block.diagram.kind {
            DiagramKind::Moore => self.warn_of_silent_states(block),
            DiagramKind::Acceptor if !nfa.accepting.contains(&true) => {
                let message = format!("{} accepts no word", backticked(&name.text));
                self.report(
                    Diagnostic::warning(Code::NoAcceptingState, message)
                        .at(name.span, "no state is accepting")
                        .help("add a line like `accept q`, or mark a row of its table with `*`"),
                )
            }
            DiagramKind::Acceptor | DiagramKind::Mealy => {}
        }
        if !alphabet.declared {
            self.warn_of_run_together_symbols(block);
            for atom in block.epsilon_lookalikes.iter().take(MAX_STATES_FOR_TYPOS) {
                let others =
                    alphabet.symbols.difference(&SymbolSet::single(Symbol::new(&atom.text)));
                self.doubt_epsilon_label(atom, &others, block.layout.is_nfa);
            }
        }
        Ok(())
    }

    fn assume_or_ask_start(&mut self, name: &Atom, block: &mut BlockBuilder) {
        if let Some(index) = self
            .compiler
            .options
            .reading
            .assumed_start
            .filter(|&index| index < block.diagram.states.len())
        {
            return block.add_start(StateId::new(index), name.span);
        }
        let first = block.diagram.states.first().map_or("p", |state| &state.name);
        let example = spelling::state(&brief(first));
        let closing = self.statement.range().len() - 1;
        let message = format!("{} has no start state", backticked(&name.text));
        self.report(
            Diagnostic::error(Code::NoStartState, message)
                .at(name.span, "where does a run begin?")
                .help(format!(
                    "add a line like `start {example}`, or mark a row of its table with `->`"
                ))
                .edit(
                    self.statement.part(&(closing..closing)),
                    format!("; start {} ", spelling::state(first)),
                ),
        );
    }

    fn check_deterministic(&mut self, block: &BlockBuilder, nfa: &Nfa) {
        let nondeterministic = |message: String| Diagnostic::error(Code::Nondeterministic, message);
        let mut starts = block.start_marks.values().copied();
        if let (Some(first), Some(second)) = (starts.next(), starts.next()) {
            let error = nondeterministic("only an `nfa` can have several start states".to_owned());
            self.report(
                error.at(second, "a second start state").at(first, "the first").help(USE_NFA),
            );
        }
        let mut first_edges = FxHashMap::default();
        for (edge, &span) in block.diagram.edges.iter().zip(&block.layout.edges) {
            let state = || backticked(block.diagram.name(edge.from));
            let Label::Symbols(set) = &edge.label else {
                let what = if edge.label == Label::Epsilon {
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
            };
            let clash = |class| Some((class, first_edges.insert((edge.from, class), span)?));
            let clashes: Vec<_> = nfa.classes.within(set).into_iter().filter_map(clash).collect();
            let Some(&(class, first)) = clashes.first() else { continue };
            let message =
                format!("state {} has two edges on {}", state(), listed(nfa.classes.set(class)));
            let error = nondeterministic(message).at(span, "a second edge");
            self.report(if first == span && self.text(span).starts_with('{') {
                error.help(
                    "to make this set one state, give it a row; if the choice is meant, make the \
                     block an `nfa`",
                )
            } else {
                let error = if first == span { error } else { error.at(first, "the first edge") };
                error.help("remove one; or, if the choice is meant, make the block an `nfa`")
            });
        }
    }

    fn warn_of_holes(&mut self, name: &Atom, block: &BlockBuilder, nfa: &Nfa) {
        let has_hole = |&state: &StateId| nfa.moves.row(state).len() < nfa.classes.len();
        let states: Vec<_> = block.diagram.state_ids().filter(has_hole).collect();
        if states.is_empty() {
            return;
        }
        let hole = |&state: &StateId| {
            let missing = nfa.classes.ids().filter(|&class| nfa.moves_on(state, class).is_empty());
            let symbols = SymbolSet::union_of(missing.map(|class| nfa.classes.set(class)));
            format!("{} on {}", backticked(block.diagram.name(state)), listed(&symbols))
        };
        let mut holes: Vec<_> = states.iter().take(MAX_LISTED).map(hole).collect();
        if states.len() > MAX_LISTED {
            holes.push(format!("and from {}", counted(states.len() - MAX_LISTED, "more state")));
        }
        let message = format!("{} has no edge from {}", backticked(&name.text), holes.join("; "));
        self.report(
            Diagnostic::warning(Code::MissingTransition, message)
                .at(name.span, "a word that meets a missing edge is rejected")
                .help("add the edges, or write `partial dfa` to say that the holes are meant")
                .edit(self.statement.before(), "partial "),
        );
    }

    fn warn_of_unreachable(&mut self, block: &BlockBuilder, nfa: &Nfa, explained: &[StateId]) {
        let reachable = nfa.reachable();
        // A full table of subsets or pairs has rows that nothing reaches.
        let is_full_table =
            block.diagram.states.iter().all(|state| state.name.starts_with(['{', '(', '∅']));
        let is_lost =
            |state: &StateId| !reachable[*state] && !explained.contains(state) && !is_full_table;
        let lost: Vec<_> = block.diagram.state_ids().filter(is_lost).collect();
        if let Some(&first) = lost.first() {
            let names = state_names(&block.diagram, &lost, MAX_LISTED);
            self.report(
                Diagnostic::warning(Code::UnreachableState, format!("no word reaches {names}"))
                    .at(block.layout.states[first], "never reached from the start")
                    .help("check the edges that should lead there, or remove what is not needed"),
            );
        }
    }

    fn warn_of_silent_states(&mut self, block: &BlockBuilder) {
        let silent: Vec<_> =
            block.diagram.state_ids().filter(|state| !block.outputs.contains_key(state)).collect();
        if let Some(&first) = silent.first() {
            let names = state_names(&block.diagram, &silent, MAX_LISTED);
            let example = spelling::state(&brief(block.diagram.name(first)));
            self.report(
                Diagnostic::warning(Code::MissingOutput, format!("no output is given for {names}"))
                    .at(block.layout.states[first], "this state writes nothing")
                    .help(format!(
                        "add a line like `{example} / 0`, or `{example} / eps` to say that it \
                         writes nothing"
                    )),
            );
        }
    }

    /// `Ø` or `Φ` in a cell, which is a state of that name unless it has a row.
    fn warn_of_empty_set_states(&mut self, block: &BlockBuilder) -> Vec<StateId> {
        let is_suspect = |state: &StateId| {
            let State { name, accepting, .. } = &block.diagram.states[*state];
            name != "∅"
                && suggests(name, Sign::EmptySet)
                && !accepting
                && !block.sources.contains(state)
        };
        let suspects: Vec<_> = block.diagram.state_ids().filter(is_suspect).collect();
        for (edge, &span) in block.diagram.edges.iter().zip(&block.layout.edges) {
            if suspects.contains(&edge.to) && self.text(span) == block.diagram.name(edge.to) {
                let doubt = Doubt::new(span, "∅", "an empty cell");
                self.warn_of_doubt(Code::DoubtfulReading, doubt, "the name of a state");
            }
        }
        suspects
    }

    /// `p -> {p, q} : a` in an `nfa`, where the set is a state that leads nowhere. Gives its
    /// members.
    fn warn_of_sets_of_targets(&mut self, block: &BlockBuilder) -> Vec<StateId> {
        let mut explained = Vec::new();
        let mut lines = FxHashSet::default();
        for (edge, &span) in block.diagram.edges.iter().zip(&block.layout.edges) {
            let target = &block.diagram.states[edge.to];
            let leads_nowhere = !target.accepting && !block.sources.contains(&edge.to);
            let is_flat_set =
                target.name.starts_with('{') && !target.name[1..].contains(['{', '(']);
            if !block.layout.is_nfa || !leads_nowhere || !is_flat_set || !lines.insert(span) {
                continue;
            }
            let Some((front, rest)) = self.text(span).split_once('{') else { continue };
            let Some((members, label)) = rest.split_once('}') else { continue };
            let members: Vec<_> = members.split(',').map(str::trim).collect();
            let states =
                members.iter().map(|&name| block.mentions.get_index_of(name).map(StateId::new));
            explained.extend(states.flatten());
            let edges = Vec::from_iter(members.iter().map(|name| format!("{front}{name}{label}")));
            let doubt = Doubt::new(span, edges.join("; "), "an edge to each member");
            self.warn_of_doubt(
                Code::DoubtfulReading,
                doubt,
                "an edge to one state, named by a set",
            );
        }
        explained
    }

    /// A state that is mentioned just once, beside one with nearly its name; or `q_0` beside `q0`.
    fn warn_of_typos(&mut self, block: &BlockBuilder) -> Vec<StateId> {
        let mut typos = Vec::new();
        if block.declaration.is_some() || block.mentions.len() > MAX_STATES_FOR_TYPOS {
            return typos;
        }
        let mut spellings = FxHashMap::default();
        for (state, (name, &count)) in StateId::enumerate(&block.mentions) {
            let is_meant =
                |(other, &count): (&String, &usize)| count > 1 && looks_like(name, other);
            let is_numbered = name.ends_with(char::is_numeric)
                && name.matches('_').count() <= 1
                && name.starts_with(char::is_alphabetic);
            let first =
                is_numbered.then(|| *spellings.entry(unsubscripted(name)).or_insert(state.index()));
            let typo = || (count == 1).then(|| block.mentions.iter().position(is_meant)).flatten();
            let Some(meant) = first
                .filter(|&first| first != state.index() && !typos.contains(&StateId::new(first)))
                .or_else(typo)
            else {
                continue;
            };
            let other = &block.diagram.states[meant].name;
            let message = format!("{} may be a typo for {}", backticked(name), backticked(other));
            let warning = Diagnostic::warning(Code::StateTypo, message)
                .at(
                    block.layout.states[state],
                    if count == 1 { "mentioned only here" } else { "a state of its own" },
                )
                .at(block.layout.states[meant], "a state with nearly the same name")
                .help("correct it; or, if both are meant, list all states in a `states` line");
            self.report(if count == 1 {
                warning.edit(block.layout.states[state], spelling::state(other))
            } else {
                warning
            });
            typos.push(state);
        }
        typos
    }

    fn warn_of_run_together_symbols(&mut self, block: &BlockBuilder) {
        let alphabet = &block.diagram.alphabet;
        // Among other long names, such as `bad` and `ok`, a name of such letters is no surprise.
        let is_of_exercise = |name: &str| name.chars().all(|c| matches!(c, 'a'..='c'));
        let are_all_so = alphabet.names().iter().all(|name| is_of_exercise(name));
        let is_run_together = |name: &&std::sync::Arc<str>| {
            are_all_so || word_of(name).iter().all(|letter| alphabet.contains(letter))
        };
        for name in alphabet.names().iter().filter(is_run_together).take(MAX_LISTED) {
            let mut edges = block.diagram.edges.iter().zip(&block.layout.edges);
            let user =
                edges.find(|(edge, _)| edge.label.symbols().contains(&Symbol::Name(name.clone())));
            let span = user.map_or(block.layout.states[0], |(_, &span)| span);
            let letters = backticked(&Vec::from_iter(name.chars().map(String::from)).join(", "));
            let message =
                format!("{} is one symbol, and not one for each letter", backticked(name));
            self.report(
                Diagnostic::warning(Code::RunTogetherSymbols, message)
                    .at(span, "a single symbol with a long name")
                    .help(format!(
                        "write {letters} for any one of them, or `\"{}\"` in an `nfa` for one \
                         after another",
                        brief(name)
                    )),
            );
        }
    }
}
