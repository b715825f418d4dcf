//! Repairs of grammars, in words and as edits of their right sides.

use super::hint::{Hint, HintSearch, SUSPECT, shown_line};
use crate::automata::Limit;
use crate::automata::grammar::{Grammar, Production};
use crate::automata::repair::{RuleEdit, repair_grammar};
use crate::diagnostic::{HelpLine, backticked};
use crate::ir::Constant;
use crate::source::{Sources, Span, TextEdit};
use crate::spelling::block::identifier;
use crate::spelling::grammar::{grammar_block, production_body};

const MAX_EDITS: usize = 2;

fn in_words(edit: &RuleEdit, grammar: &Grammar) -> String {
    let rule = |rule: &Production| {
        backticked(&format!(
            "{} -> {}",
            grammar.variables[rule.head],
            production_body(grammar, rule)
        ))
    };
    match (edit.old.as_ref().map(rule), edit.new.as_ref().map(rule)) {
        (Some(old), Some(new)) => format!("change {old} to {new}"),
        (None, Some(new)) => format!("add {new}"),
        (Some(old), None) => format!("remove {old}"),
        (None, None) => unreachable!("an edit changes something"),
    }
}

/// The right side at `index`, with the bar or head before it. A comment before it stays.
fn with_lead(bodies: &[Span], index: usize, sources: &Sources) -> Span {
    let whole = Span { start: bodies[index - 1].end, ..bodies[index] };
    let text = sources.text(whole);
    let has_comment = text.trim_start_matches([' ', '\t', ';']).starts_with(['#', '/']);
    let rest = &sources.get(whole.source).text[whole.end as usize..];
    let is_last_on_line = rest.trim_start_matches([' ', '\t']).starts_with(['\r', '\n', '#', '/']);
    match text.rfind('\n').filter(|_| has_comment && is_last_on_line) {
        Some(at) => whole.part(&(text[..at].trim_end_matches('\r').len()..text.len())),
        None => whole,
    }
}

/// Each variable's new right sides fill the places of its old ones. So only its last places can go,
/// and no line loses the head that a later line depends on.
fn text_edits(
    before: &Grammar,
    after: &Grammar,
    bodies: &[Span],
    sources: &Sources,
) -> Vec<TextEdit> {
    let text = |rule: &Production| match before.productions.iter().position(|old| old == rule) {
        Some(index) => sources.text(bodies[index]).to_owned(),
        None => production_body(after, rule),
    };
    let mut edits = Vec::new();
    for head in 0..before.variables.len() {
        let places =
            Vec::from_iter((0..bodies.len()).filter(|&at| before.productions[at].head == head));
        let rules = Vec::from_iter(after.productions.iter().filter(|rule| rule.head == head));
        for (rank, &index) in places.iter().enumerate() {
            let end = if rank + 1 == places.len() { rules.len() } else { rank + 1 };
            match rules.get(rank..end).filter(|rules| !rules.is_empty()) {
                Some([only]) if **only == before.productions[index] => {}
                Some(rules) => {
                    let texts = Vec::from_iter(rules.iter().map(|rule| text(rule)));
                    edits.push(TextEdit::new(bodies[index], texts.join(" | ")));
                }
                None => edits.push(TextEdit::new(with_lead(bodies, index, sources), "")),
            }
        }
    }
    edits
}

/// The lines that `edits` take from `rules`, and those that they put there.
fn changed_lines(rules: Span, edits: &[TextEdit], sources: &Sources) -> Vec<HelpLine> {
    let source = sources.get(rules.source);
    let end = source.line_range(source.line_of(rules.end)).end;
    let whole = Span::new(rules.source, source.line_range(sources.line(rules)).start, end);
    let (old, new) = (sources.text(whole), sources.edited(whole, edits.to_vec()));
    let only_in = |text: &str, other: &str| {
        let lines = text.lines().filter(|line| !other.lines().any(|kept| kept == *line));
        Vec::from_iter(lines.map(|line| shown_line(line.trim())))
    };
    let removed = only_in(old, &new).into_iter().map(HelpLine::Removed);
    removed.chain(only_in(&new, old).into_iter().map(HelpLine::Added)).collect()
}

impl HintSearch<'_> {
    pub(super) fn grammar_hint(
        &self,
        constant: &Constant,
        grammar: &Grammar,
        has_declared_alphabet: bool,
    ) -> Result<Option<Hint>, Limit> {
        let HintSearch { wanted, budget, .. } = *self;
        let search = || {
            // Comparing the rules before and after takes this long.
            budget.tick(grammar.productions.len().saturating_pow(2))?;
            repair_grammar(grammar, wanted, MAX_EDITS, budget)
        };
        let Some(edits) = budget.search(self.scope.steps, search)? else {
            return Ok(None);
        };
        let after = grammar.edited(&edits);
        let changes = Vec::from_iter(edits.iter().map(|edit| in_words(edit, &after)));

        let source = grammar_block(&identifier(&constant.stem()), &after);
        let mut hint = Hint::in_words(&constant.name, &changes, source);
        if has_declared_alphabet && after.alphabet != grammar.alphabet {
            hint.add_alphabet(&after.alphabet);
        } else if let bodies @ [first, .., last] | bodies @ [first @ last] = &constant.bodies[..] {
            hint.help.fix = text_edits(grammar, &after, bodies, self.sources);
            hint.help.lines = changed_lines(first.to(*last), &hint.help.fix, self.sources);
            for old in edits.iter().filter_map(|edit| edit.old.as_ref()) {
                let index = grammar.productions.iter().position(|rule| rule == old);
                hint.labels.extend(index.map(|index| (bodies[index], SUSPECT.to_owned())));
            }
        }
        Ok(Some(hint))
    }
}
