//! Repairs of regexes: one or two changes that give the right language.

use super::hint::{Hint, HintSearch, Repairs, SUSPECT};
use super::regex_changes::{MAX_BRACKETED_PARTS, Replacement, bracket_changes, single_changes};
use super::regex_rewrites::{Filler, MAX_WORD, Rewrite, RewriteTrial, rewrites};
use crate::automata::decide::any_difference;
use crate::automata::{Automaton, Budget, Classes, Limit, SymbolSet, Term, Word, compile};
use crate::diagnostic::{Help, HelpLine, backticked, counted};
use crate::explain::written::WrittenRegex;
use crate::ir::{Pattern, PatternKind};
use crate::lower::{ambiguous_plus, read_pattern};
use crate::source::{TextEdit, difference};
use crate::spelling::{Notation, Times, printable, regex_symbol};
use indexmap::IndexSet;

/// The most symbols that are tried in each place.
const MAX_SYMBOLS: usize = 40;

/// With more symbols, a choice of them all is not tried.
const MAX_SYMBOLS_IN_CHOICE: usize = 4;

/// A longer regex gets one edit. This also bounds the depth of a [`RewriteTrial`].
const MAX_TEXT_FOR_PAIRS: usize = 160;

/// Whether it has several dead alternatives, as a stock of guesses would that an edit switches on.
fn is_padded(pattern: &Pattern) -> bool {
    let is_nothing =
        |part: &&&Pattern| matches!(&part.kind, PatternKind::Class(set) if set.is_empty());
    pattern.all().iter().filter(is_nothing).count() > 2
}

struct RegexSearch<'a> {
    regex: &'a WrittenRegex,
    wanted: &'a Term,
    budget: &'a Budget,
    /// Words on which earlier changes were wrong, with whether each must be accepted.
    counterexamples: Vec<(Word, bool)>,
}

impl RegexSearch<'_> {
    /// The changed text is read afresh, so that the advice means what it says.
    fn read(&self, text: &str) -> Result<Option<Pattern>, Limit> {
        let WrittenRegex { literal, operands, .. } = self.regex;
        self.budget.tick(64 * text.len())?;
        let names_too_many = |part: &&Pattern| match part.kind {
            PatternKind::Operand(index) => index >= operands.len(),
            _ => false,
        };
        // `//` would begin a comment.
        Ok(read_pattern(text, literal.notation, literal.in_force.as_deref())
            .filter(|pattern| text != "//" && !pattern.all().iter().any(names_too_many)))
    }

    /// Whether the decision engine confirms that `text` has the wanted language.
    fn is_right(&mut self, text: &str) -> Result<bool, Limit> {
        let Some(pattern) = self.read(text)? else { return Ok(false) };
        // The only repetition in JFLAP is the star.
        let is_count = |part: &&Pattern| matches!(part.kind, PatternKind::Repeat(_, times) if times != Times::STAR);
        if self.regex.is_respelt && pattern.all().iter().any(is_count) {
            return Ok(false);
        }
        let language = Term::from(compile(&pattern.to_regex(&self.regex.operands), self.budget)?);
        for (word, is_due) in self.counterexamples.iter().rev() {
            if language.accepts(word, self.budget)? != *is_due {
                return Ok(false);
            }
        }
        let Some(word) = any_difference(&language, self.wanted, self.budget)? else {
            return Ok(true);
        };
        let is_due = self.wanted.accepts(&word, self.budget)?;
        self.counterexamples.push((word, is_due));
        Ok(false)
    }

    fn first_that_works(
        &mut self,
        changes: Vec<Replacement>,
    ) -> Result<Option<Replacement>, Limit> {
        for change in changes {
            if self.is_right(&change.applied_to(&self.regex.literal.text))? {
                return Ok(Some(change));
            }
        }
        Ok(None)
    }

    /// One symbol of each class that either language tells apart, as a regex writes it.
    fn symbols(&self) -> Result<Vec<String>, Limit> {
        let WrittenRegex { literal, operands, .. } = self.regex;
        let compiled = compile(&literal.pattern.to_regex(operands), self.budget)?;
        let leaves = self.wanted.leaves();
        let parts = leaves.into_iter().map(Automaton::classes).chain([&compiled.classes]);
        let classes = Classes::joint(&SymbolSet::default(), parts, self.budget)?;
        let firsts = classes.sets().iter().filter_map(SymbolSet::first).take(MAX_SYMBOLS);
        Ok(firsts.map(|symbol| regex_symbol(&symbol)).collect())
    }

    fn single_change(&mut self) -> Result<Option<Replacement>, Limit> {
        let (literal, symbols) = (&self.regex.literal, self.symbols()?);
        let candidates = literal.text.len().saturating_mul(symbols.len() + 4);
        self.budget.tick(candidates.saturating_mul(32))?;
        self.budget.check_size(0, candidates.saturating_mul(400))?;
        self.first_that_works(single_changes(literal, &symbols))
    }

    fn bracket_change(&mut self) -> Result<Option<Replacement>, Limit> {
        let literal = &self.regex.literal;
        let bytes = literal.text.len().saturating_mul(MAX_BRACKETED_PARTS * MAX_BRACKETED_PARTS);
        self.budget.check_size(0, bytes)?;
        self.first_that_works(bracket_changes(literal))
    }

    /// Each symbol, ε, any symbol and any word.
    fn fillers(&self, symbols: &[String]) -> Result<Vec<Filler>, Limit> {
        let mut texts = [symbols, &["ε".to_owned()]].concat();
        if (2..=MAX_SYMBOLS_IN_CHOICE).contains(&symbols.len()) {
            let any = format!("({})", symbols.join(self.regex.literal.notation.union()));
            texts.extend([format!("{any}*"), any]);
        }
        let mut fillers = Vec::new();
        for text in texts {
            fillers
                .extend(self.read(&format!("/{text}/"))?.map(|pattern| Filler { text, pattern }));
        }
        Ok(fillers)
    }

    fn passes_trials(&mut self, whole: &Pattern, rewrite: Rewrite) -> Result<bool, Limit> {
        for (index, (word, is_due)) in self.counterexamples.iter().enumerate() {
            let trial = RewriteTrial { word, rewrite: Some(rewrite), budget: self.budget };
            if word.len() <= MAX_WORD && trial.matches(whole)? != *is_due {
                // The next rewrite is much like this one, so this word should be tried first.
                self.counterexamples[..=index].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first rewrite of `text` that is right.
    fn rewritten(&mut self, text: &str, fillers: &[Filler]) -> Result<Option<String>, Limit> {
        let Some(whole) = self.read(text)? else { return Ok(None) };
        for rewrite in rewrites(&whole, fillers) {
            if self.passes_trials(&whole, rewrite)? {
                let changed =
                    rewrite.replacement(text, self.regex.literal.notation).applied_to(text);
                if self.is_right(&changed)? {
                    return Ok(Some(changed));
                }
            }
        }
        Ok(None)
    }

    /// The text after one rewrite, or else after any change and then a rewrite, and how many edits
    /// that is.
    fn larger_change(&mut self) -> Result<Option<(String, usize)>, Limit> {
        let WrittenRegex { literal, operands, .. } = self.regex;
        if literal.text.len() > MAX_TEXT_FOR_PAIRS || !operands.is_empty() {
            return Ok(None);
        }
        let symbols = self.symbols()?;
        let fillers = self.fillers(&symbols)?;
        if let Some(text) = self.rewritten(&literal.text, &fillers)? {
            return Ok(Some((text, 1)));
        }
        let of_parts = rewrites(&literal.pattern, &fillers).into_iter();
        let firsts = (single_changes(literal, &symbols).into_iter())
            .chain(of_parts.map(|rewrite| rewrite.replacement(&literal.text, literal.notation)))
            .chain(bracket_changes(literal));
        for first in IndexSet::<_>::from_iter(firsts.map(|change| change.applied_to(&literal.text)))
        {
            if let Some(text) = self.rewritten(&first, &fillers)? {
                return Ok(Some((text, 2)));
            }
        }
        Ok(None)
    }

    /// `text` with no `+` that would draw a warning where no notation is declared, if it is still
    /// right.
    fn unambiguous(&mut self, text: String) -> Result<Option<String>, Limit> {
        let literal = &self.regex.literal;
        let plus_in = |text: &str| ambiguous_plus(text, literal.in_force.as_deref());
        let is_new = |_: &_| literal.notation == Notation::Unix && plus_in(&literal.text).is_none();
        let Some(place) = plus_in(&text).filter(is_new) else { return Ok(Some(text)) };
        let text = Replacement { place, text: "{1,}".to_owned() }.applied_to(&text);
        Ok(self.is_right(&text)?.then_some(text))
    }
}

fn hint_for(regex: &WrittenRegex, change: Replacement, edits: usize) -> Hint {
    let text = &regex.literal.text;
    let source = change.applied_to(text);
    let mut place = change.place.clone();
    if text[place.clone()].trim().is_empty() {
        place.start = text.floor_char_boundary(place.start - 1);
    }
    let label = match (text[change.place.clone()].trim(), &*change.text) {
        ("", new) => format!("add {} after this", backticked(new)),
        (old, "") => format!("remove this {}", backticked(old)),
        (old, new) if new == format!("({old})") => "put brackets round this".to_owned(),
        _ if edits > 1 => SUSPECT.to_owned(),
        (old, new) => format!("change this {} to {}", backticked(old), backticked(new)),
    };
    let fix = regex.place.map(|span| TextEdit::new(span.part(&change.place), change.text));
    Hint {
        edits,
        help: Help {
            text: format!("{} would fix the regex:", counted(edits, "edit")),
            lines: vec![HelpLine::Removed(printable(text)), HelpLine::Added(printable(&source))],
            fix: Vec::from_iter(fix),
            ..Help::default()
        },
        labels: Vec::from_iter(regex.place.map(|span| (span.part(&place), label))),
        source,
    }
}

impl HintSearch<'_> {
    pub(super) fn regex_repairs(&self, regex: &WrittenRegex) -> Result<Repairs, Limit> {
        let HintSearch { wanted, budget, .. } = *self;
        if regex.is_respelt && !self.wants_advice {
            return Ok(Repairs::default());
        }
        let (literal, steps) = (&regex.literal, self.scope.steps);
        let mut search = RegexSearch { regex, wanted, budget, counterexamples: Vec::new() };
        let mut single = budget.search(steps, || search.single_change())?;
        let earns_credit = single.is_some() && !regex.is_respelt && !is_padded(&literal.pattern);
        let mut repairs = Repairs { credited_edits: earns_credit.then_some(1), hint: None };
        if !self.wants_advice {
            return Ok(repairs);
        } else if single.is_none() {
            single = budget.search(steps, || search.bracket_change())?;
        }
        let found = match &single {
            Some(change) => Some((change.applied_to(&literal.text), 1)),
            None => budget.search(steps, || search.larger_change())?,
        };
        let Some((text, edits)) = found else { return Ok(repairs) };
        let text = match self.notation {
            Some(_) => Some(text),
            None => budget.search(steps, || search.unambiguous(text))?,
        };
        repairs.hint = text.map(|text| {
            let as_found = single.filter(|change| change.applied_to(&literal.text) == text);
            let (place, new) = difference(&literal.text, &text);
            let change = as_found.unwrap_or(Replacement { place, text: new.to_owned() });
            hint_for(regex, change, edits)
        });
        Ok(repairs)
    }
}
