//! Why a word is in a set-builder or not: the parts of the claim that decide it, with their values.

use crate::automata::claims::Pieces;
use crate::automata::descriptions::Description;
use crate::automata::{Connective, Symbol};
use crate::diagnostic::{backticked, brief, brief_word};
use crate::eval::EvalError;
use crate::explain::explainer::Explainer;
use crate::ir::{Builtin, NodeId, Op, Type};
use crate::source::Span;
use crate::spelling::{Comparison, Quantifier};

/// The most parts of a claim that a report speaks of.
const MAX_FINDINGS: usize = 3;

/// The place of a part, a label for it, and a sentence.
pub type ClaimFinding = (Span, String, String);

/// A part of a claim, and the word of which it is to be explained.
struct OpenPart<'w> {
    id: NodeId,
    word: &'w [Symbol],
    /// What to call the word: `"ab"`, or `the prefix "a" of "ab"`.
    subject: String,
    /// Whether the whole claim is helped by this part's being true.
    is_wanted: bool,
}

fn bound_in_words(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "exactly",
        Comparison::Unequal => "anything but",
        Comparison::AtMost => "at most",
        Comparison::Less => "less than",
        Comparison::AtLeast => "at least",
        Comparison::Greater => "more than",
    }
}

fn noun(pieces: Pieces) -> &'static str {
    match pieces {
        Pieces::Prefixes => "prefix",
        Pieces::Suffixes => "suffix",
        Pieces::Factors => "factor",
        Pieces::Runs => "run",
    }
}

impl Explainer<'_> {
    /// The text of an operand of an open node, which stands just once in the source.
    fn operand_text(&self, parent: NodeId, operand: NodeId) -> String {
        let program = self.program();
        let around = program.span(parent);
        let site = self.step.site(program, operand, around);
        match &program.node(operand).op {
            Op::Word(word) => brief_word(word),
            _ if around.contains(site) => backticked(self.sources.text(site)),
            _ => backticked(self.sources.text(program.span(operand))),
        }
    }

    /// `has 2 occurrences of "a"`
    fn measure(&mut self, id: NodeId, word: &[Symbol]) -> Result<String, EvalError> {
        let value = brief(&self.evaluator.value_on(id, word)?.to_string());
        let node = self.program().node(id);
        Ok(match node.op {
            Op::Call(Builtin::Length) => format!("length {value}"),
            Op::Call(Builtin::Value) => format!("the value {value}"),
            Op::Call(Builtin::Occurrences) => {
                let plural = if value == "1" { "" } else { "s" };
                format!("{value} occurrence{plural} of {}", self.operand_text(id, node.operands[1]))
            }
            _ => format!("{} = {value}", backticked(self.sources.text(self.program().span(id)))),
        })
    }

    fn comparison_finding(
        &mut self,
        part: &OpenPart,
        comparison: Comparison,
        holds: bool,
    ) -> Result<String, EvalError> {
        let program = self.program();
        let sides = &program.node(part.id).operands;
        let mut measures = Vec::new();
        // A claim like `|w| is even` has a remainder in it that has no text of its own.
        let is_implied = |side: NodeId| program.span(side) == program.span(part.id);
        let mut pending = vec![sides[1], sides[0]];
        while let Some(side) = pending.pop() {
            if is_implied(side) {
                pending.extend(program.node(side).operands.iter().rev());
            } else if program.is_open(side) {
                measures.push(self.measure(side, part.word)?);
            }
        }
        let outcome = if program.is_open(sides[1]) || !part.is_wanted || is_implied(sides[0]) {
            format!("so {} is {holds}", backticked(self.sources.text(program.span(part.id))))
        } else {
            let bound = format!(
                "{} {}",
                bound_in_words(comparison),
                brief(&self.evaluator.number(sides[1])?.to_string())
            );
            if holds { format!("which is {bound}") } else { format!("and needs {bound}") }
        };
        Ok(format!("{} has {}, {outcome}", part.subject, measures.join(" and ")))
    }

    /// The sentence for a part, or else the smaller parts that decide it, added to `pending`.
    fn explain_part<'w>(
        &mut self,
        part: &OpenPart<'w>,
        holds: bool,
        pending: &mut Vec<OpenPart<'w>>,
    ) -> Result<Option<String>, EvalError> {
        let program = self.program();
        let node = program.node(part.id);
        let same_word = |id, is_wanted| OpenPart {
            id,
            word: part.word,
            subject: part.subject.clone(),
            is_wanted,
        };
        let text = backticked(self.sources.text(program.span(part.id)));
        match node.op {
            _ if !program.is_open(part.id) => return Ok(Some(format!("{text} is {holds}"))),
            Op::Not => pending.push(same_word(node.operands[0], !part.is_wanted)),
            Op::And | Op::Or => {
                let needs_all = holds == (node.op == Op::And);
                let mut deciding = Vec::new();
                for id in program.chained(part.id) {
                    if (needs_all || deciding.is_empty())
                        && self.evaluator.holds_on(id, part.word)? == holds
                    {
                        deciding.push(same_word(id, part.is_wanted));
                    }
                }
                pending.extend(deciding.into_iter().rev());
            }
            Op::Quantified(quantifier, pieces) if holds == (quantifier == Quantifier::Exists) => {
                let inner = self.evaluator.part_description(node.operands[2])?;
                let claim =
                    inner.claim.as_claim(Description::WORD).expect("it is a part of such a claim");
                let claim = if holds { claim } else { claim.negated() };
                if let Some(place) =
                    claim.first_piece(pieces, part.word, &inner.alphabet, self.evaluator.budget)?
                {
                    let word = &part.word[place];
                    let subject =
                        format!("the {} {} of {}", noun(pieces), brief_word(word), part.subject);
                    pending.push(OpenPart {
                        id: node.operands[2],
                        word,
                        subject,
                        is_wanted: part.is_wanted,
                    });
                }
            }
            Op::Quantified(_, pieces) => {
                let claim = backticked(self.sources.text(program.span(node.operands[2])));
                let extent = if holds { "every" } else { "no" };
                return Ok(Some(format!(
                    "{claim} holds of {extent} {} of {}",
                    noun(pieces),
                    part.subject
                )));
            }
            Op::Member => {
                let verb = if holds { "is" } else { "is not" };
                return Ok(Some(format!(
                    "{} {verb} in {}",
                    part.subject,
                    self.operand_text(part.id, node.operands[1])
                )));
            }
            Op::Compare(comparison) if program.node(node.operands[0]).ty == Type::Number => {
                return self.comparison_finding(part, comparison, holds).map(Some);
            }
            _ => return Ok(Some(format!("{text} is {holds} of {}", part.subject))),
        }
        Ok(None)
    }

    /// The set-builders in `language` whose verdict on `word` goes into its own.
    fn deciding_builders(
        &mut self,
        language: NodeId,
        word: &[Symbol],
    ) -> Result<Vec<NodeId>, EvalError> {
        let program = self.program();
        let mut builders = Vec::new();
        let mut pending = vec![language];
        while let Some(id) = pending.pop() {
            self.evaluator.budget.tick(8)?;
            let node = program.node(id);
            match node.op {
                Op::SetBuilder
                    if word.iter().all(|symbol| node.alphabet.symbols.contains(symbol)) =>
                {
                    builders.push(id)
                }
                Op::Over | Op::Union | Op::Combine(Connective::And) => {
                    pending.extend(node.operands.iter().rev())
                }
                Op::Combine(Connective::Minus) => pending.push(node.operands[0]),
                _ => {}
            }
        }
        let mut deciding = Vec::new();
        for builder in builders {
            let verdict = self.evaluator.accepts(language, word)?;
            if self.evaluator.description(builder)?.accepts(word, self.evaluator.budget)? == verdict
            {
                deciding.push(builder);
            }
        }
        Ok(deciding)
    }

    pub(in crate::explain) fn claim_findings(
        &mut self,
        language: NodeId,
        word: &[Symbol],
    ) -> Result<Vec<ClaimFinding>, EvalError> {
        let subject = brief_word(word);
        let mut pending = Vec::new();
        let mut findings = Vec::new();
        for builder in self.deciding_builders(language, word)?.into_iter().rev() {
            let id = self.program().node(builder).operands[1];
            let description = self.evaluator.description(builder)?;
            if description.claim.as_claim(Description::WORD).is_some() {
                pending.push(OpenPart { id, word, subject: subject.clone(), is_wanted: true });
            } else {
                findings.splice(0..0, self.pattern_finding(builder, word)?);
            }
        }
        findings.truncate(MAX_FINDINGS);
        while findings.len() < MAX_FINDINGS
            && let Some(part) = pending.pop()
        {
            let holds = self.evaluator.holds_on(part.id, part.word)?;
            if let Some(sentence) = self.explain_part(&part, holds, &mut pending)? {
                let word = brief_word(part.word);
                let label = if holds == part.is_wanted {
                    format!("{word} meets this")
                } else {
                    format!("{word} breaks this")
                };
                findings.push((self.program().span(part.id), label, sentence));
            }
        }
        Ok(findings)
    }
}
