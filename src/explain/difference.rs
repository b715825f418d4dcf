//! How two languages relate, with the first word that each has and the other lacks.

use crate::automata::decide::{any_word, first_word};
use crate::automata::descriptions::{Description, WordSearch};
use crate::automata::{Budget, Connective, Limit, Term, Word};
use crate::eval::SEARCH_STEPS;

/// The steps for each search made after the verdict is known: a few seconds' worth.
const REPORT_STEPS: u64 = 1_000_000_000;

/// A word in one direction explains the verdict. The other direction then gets only a fraction of
/// a second, and enough passes over the automata for the plain methods.
const SECOND_DIRECTION_STEPS: u64 = 100_000_000;
const SECOND_DIRECTION_PASSES: u64 = 100;

/// How one language relates to another. A subset or a superset is a proper one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    Equal,
    Subset,
    Superset,
    Incomparable,
}

impl Relation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Relation::Equal => "equal",
            Relation::Subset => "subset",
            Relation::Superset => "superset",
            Relation::Incomparable => "incomparable",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Difference {
    /// `None` if the budget ran out before both directions were settled.
    pub relation: Option<Relation>,
    /// A word of the left that the right lacks, and the other way round.
    pub only: [Option<Word>; 2],
    /// Whether the budget ran out before that word was shown to be the first, or to be absent.
    pub unsettled: [bool; 2],
}

/// The first word of `term`, or failing that `known` or any other, and whether it is the first.
pub fn best_word(
    term: &Term,
    known: Option<&Word>,
    budget: &Budget,
) -> Result<(Option<Word>, bool), Limit> {
    best_word_within(REPORT_STEPS, term, known, budget)
}

fn best_word_within(
    steps: u64,
    term: &Term,
    known: Option<&Word>,
    budget: &Budget,
) -> Result<(Option<Word>, bool), Limit> {
    if let Some(first) = budget.optional(steps, || first_word(term, budget))? {
        return Ok((first, true));
    } else if known.is_some() {
        return Ok((known.cloned(), false));
    }
    let any = budget.optional(steps / 4, || any_word(term, budget))?;
    Ok((any.clone().flatten(), any == Some(None)))
}

impl Difference {
    pub fn equal() -> Difference {
        Difference { relation: Some(Relation::Equal), ..Difference::default() }
    }

    /// `known` is a word in exactly one of the two, if one has been found.
    pub fn between(
        sides: [&Term; 2],
        known: Option<&Word>,
        budget: &Budget,
    ) -> Result<Difference, Limit> {
        // The known word is placed without the run's own budget, which may be spent.
        let holder = known.map(|word| sides[0].accepts(word, &Budget::default())).transpose()?;
        let mut difference = Difference::default();
        for (side, is_left) in [(0, true), (1, false)] {
            let excess = Term::pair(Connective::Minus, sides[side], sides[1 - side]);
            let known = known.filter(|_| holder == Some(is_left));
            let is_second = known.is_none() && (holder.is_some() || difference.only[0].is_some());
            let (word, settled) = if is_second {
                let steps = SECOND_DIRECTION_STEPS + SECOND_DIRECTION_PASSES * excess.size() as u64;
                best_word_within(steps, &excess, None, budget)?
            } else {
                best_word(&excess, known, budget)?
            };
            (difference.only[side], difference.unsettled[side]) = (word, !settled);
        }
        Ok(difference.with_relation())
    }

    /// The same for two languages of which one has no automaton.
    pub fn between_descriptions(
        sides: [&Description; 2],
        known: Option<&Word>,
        budget: &Budget,
    ) -> Result<Difference, Limit> {
        let holder = known.map(|word| sides[0].accepts(word, budget)).transpose()?;
        let mut difference = Difference::default();
        for (side, is_left) in [(0, true), (1, false)] {
            let known = known.filter(|_| holder == Some(is_left));
            let steps = if known.is_some() { SEARCH_STEPS } else { SEARCH_STEPS / 20 };
            let excess = sides[side].combine(Connective::Minus, sides[1 - side], budget)?;
            let found = budget.optional(u64::MAX, || excess.find_word(steps, budget))?;
            difference.unsettled[side] =
                !matches!(found, Some(WordSearch::Shortest(_) | WordSearch::Nothing));
            difference.only[side] = found.as_ref().and_then(WordSearch::word).or(known).cloned();
        }
        Ok(difference.with_relation())
    }

    fn with_relation(self) -> Difference {
        let mut difference = self;
        let has_excess = |side: usize| {
            let has_word = difference.only[side].is_some();
            (has_word || !difference.unsettled[side]).then_some(has_word)
        };
        difference.relation = has_excess(0).zip(has_excess(1)).map(|excesses| match excesses {
            (false, false) => Relation::Equal,
            (false, true) => Relation::Subset,
            (true, false) => Relation::Superset,
            (true, true) => Relation::Incomparable,
        });
        difference
    }

    /// Each word with the side that has it, the shorter first.
    pub fn witnesses(&self) -> Vec<(usize, &Word)> {
        let mut witnesses: Vec<_> =
            (0..2).filter_map(|side| Some((side, self.only[side].as_ref()?))).collect();
        witnesses.sort_by(|a, b| crate::automata::shortlex(a.1, b.1));
        witnesses
    }

    /// How the two relate, given what to call them.
    pub fn sentence(&self, [left, right]: [&str; 2]) -> String {
        match self.relation {
            Some(Relation::Equal) => format!("{left} and {right} have the same words"),
            Some(Relation::Subset) => format!("{left} is a proper subset of {right}"),
            Some(Relation::Superset) => format!("{left} is a proper superset of {right}"),
            Some(Relation::Incomparable) => {
                format!("{left} and {right} are incomparable: each has a word that the other lacks")
            }
            None => format!("{left} and {right} differ"),
        }
    }

    /// What the budget did not reach.
    pub fn left_undone(&self, names: [&str; 2]) -> Vec<String> {
        let note = |side: usize| match self.only[side] {
            Some(_) => format!(
                "left undone, for lack of budget: whether {} has a shorter such word",
                names[side]
            ),
            None => format!(
                "left undone, for lack of budget: whether {} has a word that {} lacks",
                names[side],
                names[1 - side]
            ),
        };
        (0..2).filter(|&side| self.unsettled[side]).map(note).collect()
    }
}
