//! Why a word is in a set-builder with several variables or not: their values, or the part of the
//! claim that no values meet.

use super::claims::ClaimFinding;
use crate::automata::Symbol;
use crate::automata::descriptions::{Assigned, Membership};
use crate::diagnostic::{backticked, brief, brief_word};
use crate::eval::EvalError;
use crate::explain::explainer::Explainer;
use crate::ir::{NodeId, Op};
use crate::spelling;

/// The most parts of a claim that are tried one after another.
const MAX_PARTS: usize = 32;

impl Explainer<'_> {
    /// Like `n = 2, m = 1`, if the word meets these parts of the claim.
    fn values_meeting(
        &mut self,
        builder: NodeId,
        parts: &[NodeId],
        word: &[Symbol],
    ) -> Result<Option<String>, EvalError> {
        let (description, bound) = self.evaluator.partial_builder(builder, parts)?;
        let Membership::Holds(values) = description.test(word, self.evaluator.budget)? else {
            return Ok(None);
        };
        let program = self.program();
        let mut shown = Vec::new();
        for (node, variable) in
            bound.into_iter().filter(|bound| bound.0 != program.node(builder).operands[0])
        {
            let name = self.sources.text(program.span(node));
            let value = match values.iter().find(|value| value.0 == variable) {
                // The variables that stand for `is a square` and the like have no names.
                _ if name.is_empty() || name.contains(' ') => continue,
                Some((_, Assigned::Word(word))) => spelling::word(word),
                Some((_, Assigned::Number(number))) => number.to_string(),
                None => continue,
            };
            shown.push(format!("{} = {}", brief(name), brief(&value)));
        }
        Ok(Some(shown.join(", ")))
    }

    pub(super) fn pattern_finding(
        &mut self,
        builder: NodeId,
        word: &[Symbol],
    ) -> Result<Option<ClaimFinding>, EvalError> {
        let program = self.program();
        let &[head, claim, ..] = &program.node(builder).operands[..] else { return Ok(None) };
        let is_pattern = !matches!(program.node(head).op, Op::Bound(_));
        // Equal nodes are one, so a part without variables may have been written elsewhere.
        let place = |id| {
            Some(program.span(id))
                .filter(|&span| program.span(builder).contains(span))
                .unwrap_or(program.span(builder))
        };
        let text = |id| backticked(self.sources.text(place(id)));
        let (subject, form) = (brief_word(word), text(head));
        let with = |values: &str| {
            if values.is_empty() { String::new() } else { format!(" with {values}") }
        };
        let matched = |values: &str| {
            if is_pattern {
                format!("{subject} is {form}{}", with(values))
            } else {
                format!("{subject} meets the claim{}", with(values))
            }
        };
        let mut parts = vec![claim];
        while parts.len() < MAX_PARTS
            && let Some(index) = parts.iter().position(|&part| program.node(part).op == Op::And)
        {
            parts.splice(index..=index, program.node(parts[index]).operands.clone());
        }
        let texts: Vec<_> = parts.iter().map(|&part| text(part)).collect();
        if let Some(values) = self.values_meeting(builder, &parts, word)? {
            return Ok(Some((
                place(if is_pattern { head } else { claim }),
                format!("{subject} fits{}", with(&values)),
                matched(&values),
            )));
        }
        let Some(mut values) = self.values_meeting(builder, &[], word)? else {
            return Ok(Some((
                place(head),
                format!("{subject} does not fit this"),
                format!("{subject} does not have the form {form}"),
            )));
        };
        for (index, &part) in parts.iter().enumerate() {
            let Some(further) = self.values_meeting(builder, &parts[..=index], word)? else {
                let sentence = match &*values {
                    "" if index == 0 && program.free(part).len() > 1 => {
                        format!("for {subject}, no values meet {}", texts[index])
                    }
                    "" => format!("{subject} does not meet {}", texts[index]),
                    _ if is_pattern => format!(
                        "{}, but no values that give it meet {}",
                        matched(&values),
                        texts[index]
                    ),
                    _ => format!(
                        "{subject} meets the earlier parts with {values}, but no such values meet {}",
                        texts[index]
                    ),
                };
                return Ok(Some((place(part), format!("{subject} breaks this"), sentence)));
            };
            values = further;
        }
        Ok(None)
    }
}
