//! Runs and derivations: the way of one word through an automaton or a grammar, in words.

use crate::automata::grammar::{Grammar, Linearity};
use crate::automata::{
    Budget, Label, Limit, NamedAutomaton, StateDiagram, StateId, Symbol, Walk, Word, natural_order,
    sorted_set, trace,
};
use crate::diagnostic::{backticked, backticked_symbol, brief, brief_word, counted, some_of};
use crate::ir::BlockLayout;
use crate::source::Span;
use crate::spelling;
use crate::spelling::grammar::sentential_form;
use std::sync::Arc;

/// A longer path shows this many edges at each end.
const EDGES_AT_EACH_END: usize = 8;
const MAX_SHOWN_SYMBOLS: usize = 400;

/// A word as a script would write it, cut if it is very long.
pub fn shown_word(word: &[Symbol]) -> String {
    match word.len() {
        0 => "\"\" (the empty word)".to_owned(),
        1..=MAX_SHOWN_SYMBOLS => spelling::word(word),
        length => format!(
            "{}… ({})",
            spelling::word(&word[..MAX_SHOWN_SYMBOLS]),
            counted(length, "symbol")
        ),
    }
}

pub fn verb_for(is_accepted: bool) -> &'static str {
    if is_accepted { "accepts" } else { "rejects" }
}

/// The form at which the derivations that agree longest with `word` stick.
fn stuck_derivation(grammar: &Grammar, word: &[Symbol], budget: &Budget) -> Result<String, Limit> {
    let is_right = grammar.linearity == Linearity::Right;
    // A left-linear grammar derives a word from its end.
    let (diagram, in_order): (_, Word) = match is_right {
        true => (grammar.to_diagram(), word.to_vec()),
        false => (grammar.to_diagram().reversed(), word.iter().rev().cloned().collect()),
    };
    let visits = diagram.follow_runs(&in_order, budget, |_, _| {})?;
    let forms = visits.keys().rev().filter(|(state, _)| state.index() < grammar.variables.len());
    let &(variable, read) = forms.max_by_key(|(_, read)| read).expect("the start is a variable");
    let (front, back) = word.split_at(if is_right { read } else { word.len() - read });
    let (done, rest) = if is_right { (front, back) } else { (back, front) };
    let form = backticked(&sentential_form(grammar, done, Some(variable.index())));
    let name = backticked(&grammar.variables[variable.index()]);
    let rest = if rest.is_empty() { "ε".to_owned() } else { brief_word(rest) };
    Ok(format!("a derivation sticks at {form}, since {name} does not derive {rest}"))
}

/// `S ⇒ aS ⇒ ab`, or how far a derivation of `word` can get.
pub fn derivation_story(
    grammar: &Grammar,
    word: &[Symbol],
    budget: &Budget,
) -> Result<String, Limit> {
    let Some(forms) = grammar.derivation(word, budget)? else {
        return stuck_derivation(grammar, word, budget);
    };
    let hidden = if forms.len() > 2 * EDGES_AT_EACH_END + 1 {
        EDGES_AT_EACH_END..forms.len() - EDGES_AT_EACH_END
    } else {
        0..0
    };
    let spell = |(index, (word, variable)): (usize, &(Vec<Symbol>, Option<usize>))| match hidden
        .contains(&index)
    {
        true => (index == hidden.start).then(|| "…".to_owned()),
        false => Some(brief(&sentential_form(grammar, word, *variable))),
    };
    Ok(Vec::from_iter(forms.iter().enumerate().filter_map(spell)).join(" ⇒ "))
}

pub struct Run<'w> {
    diagram: Arc<StateDiagram>,
    word: &'w [Symbol],
    walk: Walk,
    /// There may be other runs than the one shown.
    branches: bool,
}

impl<'w> Run<'w> {
    pub fn of(
        automaton: &NamedAutomaton,
        word: &'w [Symbol],
        budget: &Budget,
    ) -> Result<Run<'w>, Limit> {
        let diagram = match &automaton.drawn {
            Some(diagram) => diagram.clone(),
            // A table may be huge, so only the states that the word visits are drawn.
            None => {
                let (nfa, names) = automaton.explicit_nfa(budget)?;
                let visited = sorted_set(trace(&nfa, word, budget)?.concat());
                Arc::new(StateDiagram::of_nfa(
                    &nfa.restricted(&visited),
                    |state| names.name(visited[state]),
                    budget,
                )?)
            }
        };
        Ok(Run { branches: !automaton.is_deterministic(), ..Run::through(diagram, word, budget)? })
    }

    /// The one run of a diagram that is deterministic.
    pub fn through(
        diagram: Arc<StateDiagram>,
        word: &'w [Symbol],
        budget: &Budget,
    ) -> Result<Run<'w>, Limit> {
        Ok(Run { walk: diagram.walk(word, budget)?, diagram, word, branches: false })
    }

    fn state(&self, state: StateId) -> String {
        brief(self.diagram.name(state))
    }

    fn reading(&self, (edge, before): (usize, usize)) -> String {
        match &self.diagram.edges[edge].label {
            Label::Epsilon => "ε".to_owned(),
            Label::Symbols(_) => brief(&spelling::symbol(&self.word[before])),
            Label::Word(word) => brief_word(word),
        }
    }

    /// `p ─a→ q ─b→ r`
    pub fn path(&self) -> String {
        let edges = &self.walk.edges;
        let hidden = if edges.len() > 2 * EDGES_AT_EACH_END + 2 {
            EDGES_AT_EACH_END..edges.len() - EDGES_AT_EACH_END
        } else {
            0..0
        };
        let mut path = self.walk.start.map(|start| self.state(start)).unwrap_or_default();
        for (index, &taken) in edges.iter().enumerate() {
            let target = || self.state(self.diagram.edges[taken.0].to);
            if index + 1 == hidden.end {
                path += &format!(" … {} … {}", counted(hidden.len(), "edge"), target());
            } else if !hidden.contains(&index) {
                path += &format!(" ─{}→ {}", self.reading(taken), target());
            }
        }
        path
    }

    /// The symbol that no run could read.
    fn stuck_on(&self) -> Option<String> {
        self.word.get(self.walk.read).map(backticked_symbol)
    }

    /// The path and how it ends.
    pub fn story(&self) -> String {
        let mut ends: Vec<_> = self.walk.ends.iter().map(|&end| self.state(end)).collect();
        ends.sort_by(|a, b| natural_order(a, b));
        let path = self.path();
        let ends = some_of(ends, 8);
        match self.stuck_on() {
            _ if self.walk.start.is_none() => "there is no start state".to_owned(),
            _ if self.walk.accepted => format!("{path}, which is accepting"),
            Some(symbol) if self.branches => {
                format!("no run gets further than {path}, which cannot go on with {symbol}")
            }
            Some(symbol) => format!("{path}, which has no edge on {symbol}"),
            None if self.walk.ends.len() > 1 => {
                format!("{path}; all runs end in {{{ends}}}, where none is accepting")
            }
            None => format!("{path}, which is not accepting"),
        }
    }

    /// The place of the last edge that it takes, and how it ends.
    pub fn end_label(&self, layout: &BlockLayout) -> Option<(Span, String)> {
        let &end = self.walk.ends.first()?;
        let word = brief_word(self.word);
        let state = backticked(self.diagram.name(end));
        let ending = match self.stuck_on() {
            Some(symbol) => format!("{word} dies in {state}, which has no edge on {symbol}"),
            None if self.diagram.kind != Default::default() => format!("{word} ends in {state}"),
            None if self.walk.accepted => format!("{word} ends in {state}, which is accepting"),
            None => format!("{word} ends in {state}, which is not accepting"),
        };
        let place = self
            .walk
            .edges
            .last()
            .map_or_else(|| layout.start_place(end), |last| layout.edges[last.0]);
        Some((place, ending))
    }
}
