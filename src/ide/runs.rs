//! Playback: all runs of an automaton or machine on one word, symbol by symbol.

use super::analysis::Analysis;
use super::focus::Focus;
use crate::automata::{
    Budget, DiagramKind, Label, Limit, StateDiagram, StateId, Symbol, SymbolSet, Word, emitted,
    word_of,
};
use crate::diagnostic::{Code, Diagnostic, backticked, brief};
use crate::explain::Failure;
use crate::source::SourceId;
use crate::spelling;
use crate::syntax::ast::{ExprKind, Quoting, StatementKind};
use crate::syntax::parse;
use indexmap::IndexSet;

/// Nobody steps through more.
const MAX_PLAYED_SYMBOLS: usize = 2_000;

/// Where the runs are after some symbols.
#[derive(Clone, Debug, Default)]
pub struct PlaybackFrame {
    pub states: IndexSet<StateId>,
    /// The ends of the edges that the last symbol took, and of the ε edges after them.
    pub edges: IndexSet<(StateId, StateId)>,
    /// What a machine wrote on the way here.
    pub output: Word,
}

#[derive(Clone, Debug)]
pub struct Playback {
    pub word: Word,
    /// One more than the word has symbols.
    pub frames: Vec<PlaybackFrame>,
    /// Whether an automaton accepts the word, or a machine reads all of it.
    pub succeeds: bool,
}

/// The words that a failure report gives as evidence, the shortest first.
pub fn witnesses(failure: &Failure) -> Vec<&Word> {
    let differing = failure
        .difference
        .iter()
        .flat_map(|difference| difference.witnesses())
        .map(|(_, word)| word);
    let inputs = failure.outputs.iter().map(|outputs| &outputs.input);
    differing.chain(inputs).chain(&failure.word).collect()
}

/// `"ab"` or `[coin, coin]`, as in a script.
fn literal_word(text: &str) -> Option<Word> {
    let parsed = parse(SourceId::default(), text, &Budget::default()).ok()?;
    let ([statement], []) = (&parsed.statements[..], &parsed.errors[..]) else { return None };
    let StatementKind::Bare(expr) = &statement.kind else { return None };
    match &expr.kind {
        ExprKind::Atom(atom) if atom.quoting == Quoting::Double => Some(word_of(&atom.text)),
        ExprKind::List(atoms) => Some(atoms.iter().map(|atom| Symbol::new(&atom.text)).collect()),
        _ => None,
    }
}

/// A word as it is written in a script, or else bare: `abba`, `ε` or `coin coin`.
fn typed_word(text: &str, alphabet: &SymbolSet) -> Word {
    let has = |c: char| alphabet.contains(&Symbol::Char(c));
    if let Some(word) = literal_word(text) {
        return word;
    } else if matches!(text, "ε" | "λ" | "eps") && !text.chars().all(has) {
        return Word::new();
    }
    let pieces =
        text.split(|c| matches!(c, ' ' | ',') && !has(c)).filter(|piece| !piece.is_empty());
    let symbols = |piece: &str| match Symbol::new(piece) {
        named if alphabet.contains(&named) => vec![named],
        _ if alphabet.ranges().next().is_none() => vec![Symbol::new(piece)],
        _ => word_of(piece),
    };
    pieces.flat_map(symbols).collect()
}

fn play(diagram: &StateDiagram, word: Word, budget: &Budget) -> Result<Playback, Limit> {
    let mut frames = vec![PlaybackFrame::default(); word.len() + 1];
    for &start in &diagram.starts {
        frames[0].states.insert(start);
        frames[0].output.clone_from(&diagram.states[start].output);
    }
    diagram.follow_runs(&word, budget, |edge, read| {
        // An ε edge belongs to the frame that it starts in.
        for frame in &mut frames[read.end.min(read.start + 1)..=read.end] {
            frame.edges.insert((edge.from, edge.to));
        }
        let arrival = &mut frames[read.end];
        arrival.states.insert(edge.to);
        if let Label::Symbols(_) = edge.label {
            let in_state = diagram.states[edge.to].output.iter().cloned();
            arrival.output = emitted(&edge.output, &word[read.start]).chain(in_state).collect();
        }
    })?;
    let is_machine = diagram.kind != DiagramKind::Acceptor;
    let mut ends = frames[word.len()].states.iter();
    let succeeds = ends.any(|&state| is_machine || diagram.states[state].accepting);
    Ok(Playback { word, frames, succeeds })
}

impl Analysis {
    /// The states of the playback are those of [`Analysis::diagram`].
    pub fn playback(&mut self, focus: &Focus, typed: &str) -> Result<Playback, Diagnostic> {
        self.check_known(focus)?;
        let diagram = self.diagram(focus)?;
        let word = typed_word(typed, &diagram.alphabet);
        if word.len() > MAX_PLAYED_SYMBOLS {
            return Err(Diagnostic::limit(Limit::Size("symbols in a run", MAX_PLAYED_SYMBOLS)));
        }
        if let Some(stray) = word.iter().find(|symbol| !diagram.alphabet.contains(symbol))
            && self.block_of(focus.statement).is_none_or(|block| block.has_declared_alphabet)
        {
            let message = format!(
                "{} is not in the alphabet {}",
                backticked(&spelling::symbol(stray)),
                brief(&spelling::alphabet(&diagram.alphabet))
            );
            return Err(Diagnostic::error(Code::OutsideAlphabet, message));
        }
        let budget = self.session.budget().capped(self.workspace.effort.per_statement);
        play(&diagram, word, &budget).map_err(Diagnostic::limit)
    }
}
