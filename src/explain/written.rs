//! A regex as its author wrote it, and the way of one word through that text.

use super::runs::shown_word;
use crate::automata::faults::{Splitting, split};
use crate::automata::{Budget, Limit, Regex, RegexKind, Symbol};
use crate::diagnostic::{backticked, backticked_symbol, brief_word, some_of};
use crate::eval::{EvalError, Evaluator};
use crate::ir::{ConstantValue, NodeId, Op, Pattern, PatternKind, RegexLiteral};
use crate::lower::read_pattern;
use crate::source::{Sources, Span};
use crate::spelling::{Notation, RegexStyle};
use std::ops::Range;
use std::sync::Arc;

/// A larger regex that has no text is not spelt out.
const MAX_SPELT_SIZE: u64 = 400;

/// The most parts, rounds or symbols that one sentence lists.
const MAX_LISTED: usize = 6;

pub struct WrittenRegex {
    pub literal: Arc<RegexLiteral>,
    /// The languages that it names.
    pub operands: Vec<Regex>,
    /// Where its text stands, if that is known.
    pub place: Option<Span>,
    /// It came as a tree, from a file like JFLAP's, and the text is our spelling of it.
    pub is_respelt: bool,
}

/// How the parts of one alternative of a regex share out a word.
pub struct RegexRun<'a> {
    word: &'a [Symbol],
    /// The text of each part.
    parts: Vec<&'a str>,
    splitting: Splitting,
}

impl WrittenRegex {
    /// `id` is mentioned at `mention`. A regex from a file is spelt as JFLAP spells it.
    pub fn of(
        evaluator: &mut Evaluator,
        id: NodeId,
        mention: Span,
        sources: &Sources,
    ) -> Result<Option<WrittenRegex>, EvalError> {
        let program = evaluator.program;
        let id = program.unwidened(id);
        let node = program.node(id);
        if let Op::Regex(literal) = &node.op {
            // Equal literals are one node, which knows only where the first of them stands.
            let first = program.span(id);
            let in_file = (sources.whole(first.source) == first).then_some(first);
            let named = Some(program.written_at(mention));
            let place = named.filter(|&place| sources.text(place) == literal.text).or(in_file);
            let operands = node.operands.iter().map(|&operand| evaluator.regex(operand));
            let (literal, operands) = (literal.clone(), operands.collect::<Result<_, _>>()?);
            return Ok(Some(WrittenRegex { literal, operands, place, is_respelt: false }));
        }
        Ok(match program.as_constant(id).map(|file| &file.value) {
            Some(ConstantValue::Regex(regex)) => WrittenRegex::spelt(regex, Notation::Textbook),
            _ => None,
        })
    }

    /// A regex that has no text, unless it is large or holds an automaton.
    pub fn spelt(regex: &Regex, notation: Notation) -> Option<WrittenRegex> {
        let is_automaton = |node: &Regex| matches!(node.kind(), RegexKind::Automaton(_));
        if regex.size() > MAX_SPELT_SIZE || regex.nodes().into_iter().any(is_automaton) {
            return None;
        }
        let text = format!("/{}/", RegexStyle { notation, alphabet: None }.spell(regex));
        let pattern = read_pattern(&text, notation, None)?;
        let (other_reading, in_force) = (None, None);
        let literal =
            RegexLiteral { text, notation, pattern, other_reading, in_force, uses_any: false };
        let literal = Arc::new(literal);
        Some(WrittenRegex { literal, operands: Vec::new(), place: None, is_respelt: true })
    }

    fn run_of<'a>(
        &'a self,
        alternative: &Pattern,
        word: &'a [Symbol],
        budget: &Budget,
    ) -> Result<RegexRun<'a>, Limit> {
        let factors = match &alternative.kind {
            PatternKind::Concat(factors) => factors,
            _ => std::slice::from_ref(alternative),
        };
        // Symbols in a row are one part, since a reader sees them as a word.
        let is_symbol = |part: &Pattern| matches!(part.kind, PatternKind::Class(_));
        let groups = Vec::from_iter(factors.chunk_by(|a, b| is_symbol(a) && is_symbol(b)));
        let regex = |group: &&[Pattern]| {
            Regex::concat(group.iter().map(|part| part.to_regex(&self.operands)).collect())
        };
        let text = |group: &&[Pattern]| {
            &self.literal.text[group[0].place.start..group[group.len() - 1].place.end]
        };
        let splitting = split(&Vec::from_iter(groups.iter().map(regex)), word, budget)?;
        Ok(RegexRun { word, parts: groups.iter().map(text).collect(), splitting })
    }

    /// By the first alternative that matches `word`, or else by the one that reads most of it.
    pub fn run<'a>(&'a self, word: &'a [Symbol], budget: &Budget) -> Result<RegexRun<'a>, Limit> {
        let alternatives = match &self.literal.pattern.kind {
            PatternKind::Union(alternatives) => alternatives,
            _ => std::slice::from_ref(&self.literal.pattern),
        };
        let progress =
            |run: &RegexRun| run.splitting.unfinished.as_ref().map_or(usize::MAX, |rest| rest.end);
        let mut best = self.run_of(&alternatives[0], word, budget)?;
        for alternative in &alternatives[1..] {
            let run = self.run_of(alternative, word, budget)?;
            if progress(&run) > progress(&best) {
                best = run;
            }
        }
        Ok(best)
    }
}

impl RegexRun<'_> {
    pub fn is_match(&self) -> bool {
        self.splitting.unfinished.is_none()
    }

    /// Each part that has matched, with its pieces of the word.
    pub fn matches(&self) -> impl Iterator<Item = (&str, Vec<&[Symbol]>)> {
        let is_unfinished = |index: usize, pieces: &[Range<usize>]| {
            !self.splitting.is_at_end
                && index + 1 == self.splitting.pieces.len()
                && pieces.is_empty()
        };
        let parts = self.parts.iter().zip(&self.splitting.pieces).enumerate();
        parts.filter(move |(index, (_, pieces))| !is_unfinished(*index, pieces)).map(
            |(_, (part, pieces))| {
                (*part, pieces.iter().map(|piece| &self.word[piece.clone()]).collect())
            },
        )
    }

    /// Why it can go no further, if the word does not match.
    pub fn ending(&self) -> Option<String> {
        let Splitting { pieces, unfinished, expected, is_at_end } = &self.splitting;
        let unfinished = unfinished.clone()?;
        let next = self.word.get(unfinished.end).map(backticked_symbol);
        if let (Some(next), 0) = (&next, unfinished.end) {
            return Some(format!("no match can begin with {next}"));
        } else if *is_at_end {
            let rest = shown_word(&self.word[unfinished.end..]);
            return Some(format!("{rest} is left over"));
        }
        let part = backticked(self.parts[pieces.len() - 1]);
        let reads = match &self.word[unfinished] {
            [] => String::new(),
            read => format!(" reads {} and", brief_word(read)),
        };
        Some(match next {
            _ if expected.is_empty() && reads.is_empty() => format!("{part} matches no word"),
            Some(next) => format!("{part}{reads} cannot go on with {next}"),
            None => format!("{part}{reads} needs more, but the word ends"),
        })
    }

    /// One sentence, which leaves out the parts that match nothing.
    pub fn story(&self) -> String {
        let clause = |(part, pieces): (&str, Vec<&[Symbol]>)| {
            let spelt = pieces.iter().map(|piece| brief_word(piece));
            let pieces_shown = some_of(spelt, MAX_LISTED);
            let manner = if pieces.len() > 1 { " in turn" } else { "" };
            (!pieces.concat().is_empty())
                .then(|| format!("{} matches {pieces_shown}{manner}", backticked(part)))
        };
        let mut clauses = Vec::from_iter(self.matches().filter_map(clause));
        if clauses.len() > MAX_LISTED {
            clauses.splice(1..clauses.len() + 2 - MAX_LISTED, ["…".to_owned()]);
        }
        match (clauses.join("; "), self.ending()) {
            (matched, None) if matched.is_empty() => match self.parts.concat().trim() {
                "" => "an empty alternative matches the empty word".to_owned(),
                whole => format!("{} matches the empty word", backticked(whole)),
            },
            (matched, None) => matched,
            (matched, Some(ending)) if matched.is_empty() => ending,
            (matched, Some(ending)) => format!("at best, {matched}; then {ending}"),
        }
    }
}
