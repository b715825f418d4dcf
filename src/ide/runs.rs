//! Playback: all runs of an automaton or machine on one word, symbol by symbol.

use super::analysis::Analysis;
use super::focus::Focus;
use super::words::typed_words;
use crate::automata::{Budget, DiagramKind, Label, Limit, StateDiagram, StateId, Word, emitted};
use crate::diagnostic::{Code, Diagnostic, backticked_symbol, brief};
use crate::explain::Failure;
use crate::spelling;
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
    /// The words in a field, which must be over the alphabet if `focus` has a declared one.
    pub fn words_for(&mut self, focus: &Focus, typed: &str) -> Result<Vec<Word>, Diagnostic> {
        let diagram = self.diagram(focus)?;
        let words = typed_words(typed, &diagram.alphabet);
        if let Some(stray) =
            words.iter().flatten().find(|symbol| !diagram.alphabet.contains(symbol))
            && self.block_of(focus.statement).is_none_or(|block| block.has_declared_alphabet)
        {
            let message = format!(
                "{} is not in the alphabet {}",
                backticked_symbol(stray),
                brief(&spelling::alphabet(&diagram.alphabet))
            );
            return Err(Diagnostic::error(Code::OutsideAlphabet, message));
        }
        Ok(words)
    }

    /// The states of the playback are those of [`Analysis::diagram`].
    pub fn playback(&mut self, focus: &Focus, word: Word) -> Result<Playback, Diagnostic> {
        self.check_known(focus)?;
        if word.len() > MAX_PLAYED_SYMBOLS {
            return Err(Diagnostic::limit(Limit::Size("symbols in a run", MAX_PLAYED_SYMBOLS)));
        }
        let diagram = self.diagram(focus)?;
        let budget = self.session.budget().capped(self.workspace.effort.per_statement);
        play(&diagram, word, &budget).map_err(Diagnostic::limit)
    }
}
