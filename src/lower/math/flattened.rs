//! Patterns whose exponents a PDF has put on the line: `anbn` for `a^n b^n`.

use super::letters::{LetterRole, Letters, Sort};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::lower::lowerer::Lowerer;
use crate::syntax::math::Vocabulary;
use crate::syntax::math::tree::{Phrase, PhraseKind};

/// These are never words by custom. Beside one that the claim makes a number, the others are too.
const EXPONENT_LETTERS: &str = "ijklmn";

/// The letters of `head` that stand where a word should, though the claim makes them numbers.
fn stray_numbers<'p>(lowerer: &Lowerer, head: &'p Phrase, claim: &Phrase) -> Vec<&'p Phrase> {
    let PhraseKind::Row(parts) = &head.kind else { return Vec::new() };
    let no_head = Phrase { kind: PhraseKind::Epsilon, ..*head };
    let roles = Letters::of(lowerer, &no_head, Some(claim)).roles;
    let is_number = |part: &&Phrase, unmentioned: &str| match &part.kind {
        PhraseKind::Letter(letter)
            if lowerer.is_symbol(letter) != Some(true) && !lowerer.is_value(letter) =>
        {
            letter.starts_with(|c| EXPONENT_LETTERS.contains(c))
                && roles.get(letter).map_or(unmentioned.contains(letter), |role| {
                    *role == LetterRole::Variable(Some(Sort::Number))
                })
        }
        _ => false,
    };
    let is_flattened = parts.iter().any(|part| is_number(&part, ""));
    parts.iter().filter(|part| is_flattened && is_number(part, EXPONENT_LETTERS)).collect()
}

/// The head with its exponents raised again, if it has any to raise. That is done only where each
/// is one letter after a symbol or a bracket, since `a2n` and `anm` have several readings.
pub fn with_exponents(
    lowerer: &Lowerer,
    head: &Phrase,
    claim: &Phrase,
) -> Result<Option<Phrase>, Diagnostic> {
    let numbers = stray_numbers(lowerer, head, claim);
    let (Some(first), PhraseKind::Row(parts)) = (numbers.first(), &head.kind) else {
        return Ok(None);
    };
    let is_doubtful = |part: &&Phrase| match &part.kind {
        PhraseKind::Digits(digits) => digits.contains(|digit| digit > '1'),
        kind => matches!(kind, PhraseKind::Power(_) | PhraseKind::Repeat(..)),
    };
    let refusal = || {
        let message = format!(
            "{} is a number, but stands where a word should",
            backticked(lowerer.text(first.span))
        );
        Diagnostic::error(Code::BadClaim, message)
            .at(first.span, "not an exponent")
            .help("write each exponent after `^`, and a long one in braces: `a^n b^{2n}`")
    };
    if parts.iter().any(|part| is_doubtful(&part)) {
        return Err(refusal());
    }
    let mut raised: Vec<Phrase> = Vec::new();
    for part in parts {
        if !numbers.iter().any(|number| number.span == part.span) {
            raised.push(part.clone());
            continue;
        }
        let base =
            raised.pop_if(|base| !matches!(base.kind, PhraseKind::Power(_))).ok_or_else(refusal)?;
        let (span, depth) = (base.span.to(part.span), base.depth + 1);
        raised.push(Phrase {
            kind: PhraseKind::Power(Box::new([base, part.clone()])),
            span,
            depth,
        });
    }
    Ok(Some(Phrase { kind: PhraseKind::Row(raised), ..*head }))
}
