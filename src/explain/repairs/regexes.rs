//! Repairs of regexes: one operator, symbol or pair of brackets whose change gives the right
//! language.

use super::hint::{Hint, HintSearch};
use crate::automata::decide::any_difference;
use crate::automata::{Automaton, Budget, Classes, Limit, Regex, SymbolSet, Term, Word, compile};
use crate::diagnostic::{Help, HelpLine, backticked};
use crate::explain::difference::optional;
use crate::ir::{Pattern, PatternKind, RegexLiteral};
use crate::lower::read_pattern;
use crate::source::{Span, TextEdit};
use crate::spelling::{Times, printable, regex_symbol};
use indexmap::IndexSet;
use std::ops::Range;

/// The most symbols that are tried in each place.
const MAX_SYMBOLS: usize = 40;

/// Brackets are tried round every stretch of at most this many operands.
const MAX_BRACKETED_PARTS: usize = 40;

/// Text to put in place of a part of the literal.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Replacement {
    place: Range<usize>,
    text: String,
}

impl Replacement {
    fn applied_to(&self, literal: &str) -> String {
        format!("{}{}{}", &literal[..self.place.start], self.text, &literal[self.place.end..])
    }
}

fn each_at<'t>(
    place: Range<usize>,
    texts: impl IntoIterator<Item = &'t String>,
) -> impl Iterator<Item = Replacement> {
    texts.into_iter().map(move |text| Replacement { place: place.clone(), text: text.clone() })
}

/// Where the operator of a repetition stands.
fn postfix(repeat: &Pattern, inner: &Pattern, text: &str) -> Range<usize> {
    let rest = &text[inner.place.end..repeat.place.end];
    let start = inner.place.end + rest.len() - rest.trim_start().len();
    start..start + rest.trim().trim_end_matches([')', ' ']).len()
}

/// Counts that are one off.
fn near_counts(times: Times) -> Vec<Times> {
    let nudges = [-1, 1].into_iter().flat_map(|by| [(by, 0), (0, by), (by, by)]);
    let nudged = nudges.filter_map(|(low, high)| {
        Some(Times {
            min: times.min.checked_add_signed(low)?,
            max: times.max.map(|max| max.saturating_add_signed(high)),
        })
    });
    if times.min > 1 || times.max > Some(1) { nudged.collect() } else { Vec::new() }
}

/// Changes of operators, then of symbols, then additions.
fn single_changes(literal: &RegexLiteral, symbols: &[String]) -> Vec<Replacement> {
    let spell = |times: Times| literal.notation.times(times.min, times.max);
    let postfixes = [Times::STAR, Times::PLUS, Times::OPTIONAL].map(spell);
    let nothing = String::new();
    let mut operators = Vec::new();
    let mut replacements = Vec::new();
    let mut additions = Vec::new();
    for part in literal.pattern.all() {
        let Range { start, end } = part.place;
        let gaps = part.parts().windows(2).map(|pair| pair[0].place.end..pair[1].place.start);
        match &part.kind {
            PatternKind::Repeat(inner, times) => {
                let counts: Vec<_> = near_counts(*times).into_iter().map(spell).collect();
                let others = postfixes.iter().chain([&nothing]).chain(&counts);
                operators.extend(each_at(postfix(part, inner, &literal.text), others));
            }
            PatternKind::Union(_) => {
                operators.extend(gaps.map(|place| Replacement { place, text: String::new() }))
            }
            PatternKind::Concat(_) => {
                operators.extend(
                    gaps.map(|place| Replacement {
                        place,
                        text: literal.notation.union().to_owned(),
                    }),
                );
            }
            PatternKind::Class(_) | PatternKind::Epsilon => {
                replacements
                    .extend(each_at(start..end, symbols.iter().chain([&nothing, &"ε".to_owned()])));
            }
            PatternKind::Operand(_) => {}
        }
        if !matches!(part.kind, PatternKind::Repeat(..)) {
            operators.extend(each_at(end..end, &postfixes));
        }
        additions.extend(each_at(end..end, symbols).chain(each_at(start..start, symbols)));
    }
    // A regex of nothing but spaces has no place between its slashes.
    let is_change = |change: &Replacement| {
        change.place.start > 0
            && literal.text.get(change.place.clone()).is_some_and(|old| old != change.text)
    };
    let all = operators.into_iter().chain(replacements).chain(additions);
    IndexSet::<_>::from_iter(all.filter(is_change)).into_iter().collect()
}

/// A pair of brackets added from the start of one part to the end of another, or a pair removed.
fn bracket_changes(literal: &RegexLiteral) -> Vec<Replacement> {
    let parts = literal.pattern.all();
    let places = || {
        parts
            .iter()
            .take(MAX_BRACKETED_PARTS)
            .map(|part| &part.place)
            .filter(|place| !place.is_empty())
    };
    let mut changes = IndexSet::new();
    for start in places().map(|place| place.start) {
        for end in places().map(|place| place.end).filter(|&end| end > start) {
            let old = &literal.text[start..end];
            changes.insert(Replacement { place: start..end, text: format!("({old})") });
        }
    }
    for place in places() {
        if let Some(inside) =
            literal.text[place.clone()].strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
        {
            changes.insert(Replacement { place: place.clone(), text: inside.to_owned() });
        }
    }
    let mut changes = Vec::from_iter(changes);
    changes.sort_by_key(|change| change.place.len());
    changes
}

/// Whether it has several dead alternatives, as a stock of guesses would that an edit switches on.
fn is_padded(pattern: &Pattern) -> bool {
    let is_nothing =
        |part: &&&Pattern| matches!(&part.kind, PatternKind::Class(set) if set.is_empty());
    pattern.all().iter().filter(is_nothing).count() > 2
}

impl HintSearch<'_> {
    fn first_that_works(
        &self,
        changes: Vec<Replacement>,
        literal: &RegexLiteral,
        operands: &[Regex],
        wanted: &Term,
        budget: &Budget,
    ) -> Result<Option<Replacement>, Limit> {
        // Words on which earlier changes were wrong, with whether each must be accepted.
        let mut counterexamples: Vec<(Word, bool)> = Vec::new();
        let names_too_many = |part: &&Pattern| match part.kind {
            PatternKind::Operand(index) => index >= operands.len(),
            _ => false,
        };
        'changes: for change in changes {
            let text = change.applied_to(&literal.text);
            budget.tick(64 * text.len())?;
            // The changed text is read afresh, so that the advice means what it says.
            let Some(pattern) = read_pattern(&text, literal.notation, literal.in_force.as_deref())
            else {
                continue;
            };
            // `//` would begin a comment.
            if text == "//" || pattern.all().iter().any(names_too_many) {
                continue;
            }
            let language = Term::from(compile(&pattern.to_regex(operands), budget)?);
            for (word, is_due) in counterexamples.iter().rev() {
                if language.accepts(word, budget)? != *is_due {
                    continue 'changes;
                }
            }
            let Some(word) = any_difference(&language, wanted, budget)? else {
                return Ok(Some(change));
            };
            let is_due = wanted.accepts(&word, budget)?;
            counterexamples.push((word, is_due));
        }
        Ok(None)
    }

    fn single_change(
        &self,
        literal: &RegexLiteral,
        operands: &[Regex],
        wanted: &Term,
        budget: &Budget,
    ) -> Result<Option<Replacement>, Limit> {
        let compiled = compile(&literal.pattern.to_regex(operands), budget)?;
        let parts = wanted.leaves().into_iter().map(Automaton::classes).chain([&compiled.classes]);
        let classes = Classes::joint(&SymbolSet::default(), parts, budget)?;
        let firsts = classes.sets().iter().filter_map(SymbolSet::first).take(MAX_SYMBOLS);
        let symbols: Vec<_> = firsts.map(|symbol| regex_symbol(&symbol)).collect();
        let candidates = literal.text.len().saturating_mul(symbols.len() + 4);
        budget.tick(candidates.saturating_mul(32))?;
        budget.check_size(0, candidates.saturating_mul(400))?;
        self.first_that_works(single_changes(literal, &symbols), literal, operands, wanted, budget)
    }

    pub(super) fn regex_hint(
        &self,
        literal: &RegexLiteral,
        span: Span,
        operands: &[Regex],
        wanted: &Term,
        budget: &Budget,
    ) -> Result<Option<Hint>, Limit> {
        let single = optional(self.scope.steps, budget, || {
            self.single_change(literal, operands, wanted, budget)
        })?
        .flatten();
        let credited_edits = (single.is_some() && !is_padded(&literal.pattern)).then_some(1);
        let brackets = || {
            budget.check_size(
                0,
                literal.text.len().saturating_mul(MAX_BRACKETED_PARTS * MAX_BRACKETED_PARTS),
            )?;
            self.first_that_works(bracket_changes(literal), literal, operands, wanted, budget)
        };
        let found = match single {
            None if self.wants_advice => optional(self.scope.steps, budget, brackets)?.flatten(),
            single => single,
        };
        let Some(change) = found else { return Ok(None) };
        let source = change.applied_to(&literal.text);
        let mut place = change.place.clone();
        let label = match (literal.text[place.clone()].trim(), &*change.text) {
            ("", new) => {
                place.start = literal.text.floor_char_boundary(place.start - 1);
                format!("add {} after this", backticked(new))
            }
            (old, "") => format!("remove this {}", backticked(old)),
            (old, new) if new == format!("({old})") => "put brackets round this".to_owned(),
            (old, new) => format!("change this {} to {}", backticked(old), backticked(new)),
        };
        Ok(Some(Hint {
            edits: 1,
            credited_edits,
            help: Help {
                text: "1 edit would fix the regex:".to_owned(),
                lines: vec![
                    HelpLine::Removed(printable(&literal.text)),
                    HelpLine::Added(printable(&source)),
                ],
                fix: vec![TextEdit::new(span.part(&change.place), change.text)],
                needs_flag: false,
            },
            labels: vec![(span.part(&place), label)],
            source,
        }))
    }
}
