//! One operator or symbol of a regex whose change gives it the language that it should have. Each
//! change is made to the text and read afresh, so the advice means what it says.

use super::Hint;
use super::difference::optional;
use crate::automata::decide::any_difference;
use crate::automata::{Automaton, Budget, Classes, Limit, Regex, Term, Word, compile};
use crate::diagnostic::backticked;
use crate::eval::{Evaluator, Fault};
use crate::ir::{Literal, NodeId, Pattern, PatternKind};
use crate::lower::read_pattern;
use crate::source::Span;
use crate::spelling::{printable, regex_symbol};
use std::ops::Range;

/// The most symbols that are tried in each place.
const MAX_SYMBOLS: usize = 40;

type Change = (Range<usize>, String);

/// Where the operator of a repetition stands.
fn postfix(repeat: &Pattern, inner: &Pattern, text: &str) -> Range<usize> {
    let rest = &text[inner.place.end..repeat.place.end];
    let start = inner.place.end + rest.len() - rest.trim_start().len();
    start..start + rest.trim().trim_end_matches([')', ' ']).len()
}

/// Changes of operators, then of symbols, then additions.
fn changes(literal: &Literal, symbols: &[String]) -> Vec<Change> {
    let (notation, text) = (literal.notation, &literal.text);
    let postfixes = [(0, None), (1, None), (0, Some(1))].map(|(min, max)| notation.times(min, max));
    let (mut operators, mut replacements, mut additions) = (Vec::new(), Vec::new(), Vec::new());
    let each = |place: &Range<usize>, texts: &[String]| {
        Vec::from_iter(texts.iter().map(|text| (place.clone(), text.clone())))
    };
    for part in literal.pattern.all() {
        let (start, end) = (part.place.start, part.place.end);
        let gaps = part.parts().windows(2).map(|pair| pair[0].place.end..pair[1].place.start);
        match &part.kind {
            PatternKind::Repeat(inner, times) => {
                let nudges = [-1, 1].into_iter().flat_map(|by| [(by, 0), (0, by), (by, by)]);
                let counts = nudges.filter_map(|(low, high)| {
                    Some(notation.times(
                        times.min.checked_add_signed(low)?,
                        times.max.map(|max| max.saturating_add_signed(high)),
                    ))
                });
                let is_counted = times.min > 1 || times.max > Some(1);
                let others: Vec<_> = postfixes
                    .iter()
                    .cloned()
                    .chain([String::new()])
                    .chain(counts.filter(|_| is_counted))
                    .collect();
                operators.extend(each(&postfix(part, inner, text), &others));
            }
            PatternKind::Union(_) => operators.extend(gaps.map(|gap| (gap, String::new()))),
            PatternKind::Concat(_) => {
                operators.extend(gaps.map(|gap| (gap, notation.union().to_owned())))
            }
            PatternKind::Class(_) | PatternKind::Epsilon => {
                replacements.extend(each(
                    &part.place,
                    &[symbols, &[String::new(), "ε".to_owned()]].concat(),
                ));
            }
            PatternKind::Operand(_) => {}
        }
        if !matches!(part.kind, PatternKind::Repeat(..)) {
            operators.extend(each(&(end..end), &postfixes));
        }
        additions
            .extend(each(&(end..end), symbols).into_iter().chain(each(&(start..start), symbols)));
    }
    let all = operators.into_iter().chain(replacements).chain(additions);
    // A regex of nothing but spaces has no place between its slashes.
    let is_change = |(place, new): &Change| {
        place.start > 0 && text.get(place.clone()).is_some_and(|old| old != new)
    };
    indexmap::IndexSet::<_>::from_iter(all.filter(is_change)).into_iter().collect()
}

fn changed(text: &str, (place, new): &Change) -> String {
    format!("{}{new}{}", &text[..place.start], &text[place.end..])
}

fn search(
    literal: &Literal,
    operands: &[Regex],
    wanted: &Term,
    budget: &Budget,
) -> Result<Option<Change>, Limit> {
    let own = compile(&literal.pattern.to_regex(operands), budget)?;
    let classes = Classes::joint(
        &Default::default(),
        wanted.leaves().into_iter().map(Automaton::classes).chain([&own.classes]),
        budget,
    )?;
    let symbols: Vec<_> = classes
        .sets()
        .iter()
        .filter_map(|set| set.first())
        .take(MAX_SYMBOLS)
        .map(|symbol| regex_symbol(&symbol))
        .collect();
    budget.tick(32 * literal.text.len() * (symbols.len() + 4))?;
    budget.check_size(0, 400 * literal.text.len() * (symbols.len() + 4))?;
    let mut lessons: Vec<(Word, bool)> = Vec::new();
    'changes: for change in changes(literal, &symbols) {
        let text = changed(&literal.text, &change);
        budget.tick(64 * text.len())?;
        // `//` would begin a comment.
        let Some(pattern) = read_pattern(&text, literal.notation, literal.in_force.as_deref())
            .filter(|_| text != "//")
        else {
            continue;
        };
        if pattern
            .all()
            .iter()
            .any(|part| matches!(part.kind, PatternKind::Operand(index) if index >= operands.len()))
        {
            continue;
        }
        let language = Term::from(compile(&pattern.to_regex(operands), budget)?);
        for (word, due) in lessons.iter().rev() {
            if language.accepts(word, budget)? != *due {
                continue 'changes;
            }
        }
        let Some(word) = any_difference(&language, wanted, budget)? else {
            return Ok(Some(change));
        };
        let due = wanted.accepts(&word, budget)?;
        lessons.push((word, due));
    }
    Ok(None)
}

pub fn regex_hint(
    evaluator: &mut Evaluator,
    (id, span): (NodeId, Span),
    literal: &Literal,
    wanted: &Term,
    steps: u64,
) -> Result<Option<Hint>, Fault> {
    let (program, budget) = (evaluator.program, evaluator.budget);
    let operands = program
        .node(id)
        .operands
        .iter()
        .map(|&operand| evaluator.regex(operand))
        .collect::<Result<Vec<_>, _>>()?;
    let Some(change) =
        optional(steps, budget, || search(literal, &operands, wanted, budget))?.flatten()
    else {
        return Ok(None);
    };
    let (source, (mut place, new)) = (changed(&literal.text, &change), change);
    let what = match (literal.text[place.clone()].trim(), &*new) {
        ("", new) => {
            place.start = literal.text.floor_char_boundary(place.start - 1);
            format!("add {} after this", backticked(new))
        }
        (old, "") => format!("remove this {}", backticked(old)),
        (old, new) => format!("change this {} to {}", backticked(old), backticked(new)),
    };
    let advice = format!(
        "1 edit would mend the regex:\n- {}\n+ {}",
        printable(&literal.text),
        printable(&source)
    );
    Ok(Some(Hint { edits: 1, advice, labels: vec![(span.part(&place), what)], source }))
}
