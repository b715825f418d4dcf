//! Changes to the text of a regex: one operator, symbol or pair of brackets.

use crate::ir::{Pattern, PatternKind, RegexLiteral};
use crate::spelling::Times;
use indexmap::IndexSet;
use std::ops::Range;

/// Brackets are tried round every stretch of at most this many operands.
pub const MAX_BRACKETED_PARTS: usize = 40;

/// Text to put in place of a part of the literal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Replacement {
    pub place: Range<usize>,
    pub text: String,
}

impl Replacement {
    pub fn applied_to(&self, literal: &str) -> String {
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
pub fn postfix(repeat: &Pattern, inner: &Pattern, text: &str) -> Range<usize> {
    let rest = &text[inner.place.end..repeat.place.end];
    let start = inner.place.end + rest.len() - rest.trim_start().len();
    start..start + rest.trim().trim_end_matches([')', ' ']).len()
}

/// Counts that are one off.
pub fn near_counts(times: Times) -> Vec<Times> {
    let nudges = [-1, 1].into_iter().flat_map(|by| [(by, 0), (0, by), (by, by)]);
    let nudged = nudges.filter_map(|(low, high)| {
        Some(Times {
            min: times.min.checked_add_signed(low)?,
            max: times.max.map(|max| max.saturating_add_signed(high)),
        })
    });
    if times.min > 1 || times.max > Some(1) { nudged.collect() } else { Vec::new() }
}

/// Changes of operators, then of symbols, then additions. These are the edits that earn credit.
pub fn single_changes(literal: &RegexLiteral, symbols: &[String]) -> Vec<Replacement> {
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
                let union = literal.notation.union();
                operators.extend(gaps.map(|place| Replacement { place, text: union.to_owned() }));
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
pub fn bracket_changes(literal: &RegexLiteral) -> Vec<Replacement> {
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
