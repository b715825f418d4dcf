//! From a predicate to linear arithmetic. A word is a family of blocks, or else is known only by its
//! length and counts.

use super::block_words::{BlockWord, next_unknown};
use super::predicate::{Description, Predicate};
use super::terms::{Gauge, NumberTerm, Variable, WordPart, WordPattern};
use super::values::Assignment;
use crate::automata::arithmetic::{Condition, ConstraintKind, LinearForm, TOO_MANY_BITS, Unknown};
use crate::automata::claims::{Signs, ending_dfa, language_of};
use crate::automata::{Budget, Limit, SymbolSet};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// The translation recurses once for each word variable and each case.
const MAX_DEPTH: usize = 100;

/// Why there is no translation.
#[derive(Debug)]
pub enum Obstacle {
    /// It has a product, a prime or the like, or a word that no equation fixes.
    NotLinear,
    Limit(Limit),
}

impl From<Limit> for Obstacle {
    fn from(limit: Limit) -> Obstacle {
        Obstacle::Limit(limit)
    }
}

impl Obstacle {
    /// The result of `work`, or `None` if it meets what is not linear or takes more than `steps`.
    pub fn avoided<T>(
        steps: u64,
        budget: &Budget,
        work: impl FnOnce() -> Result<T, Obstacle>,
    ) -> Result<Option<T>, Limit> {
        let outcome = budget.attempt(steps, || match work() {
            Ok(result) => Ok(Some(result)),
            Err(Obstacle::NotLinear) => Ok(None),
            Err(Obstacle::Limit(limit)) => Err(limit),
        });
        Ok(outcome?.flatten())
    }
}

/// Unknowns that a translation makes are free in its result, which holds if they have values.
pub struct Translator<'a> {
    alphabet: &'a SymbolSet,
    budget: &'a Budget,
    unknowns: Unknown,
    /// The first index that no variable has.
    variables: usize,
    numbers: FxHashMap<Variable, LinearForm>,
    words: FxHashMap<Variable, BlockWord>,
    /// The words that are known only by their gauges.
    opaque_words: Vec<Variable>,
    /// The unknown for each gauge of such a word.
    pub(super) gauges: Vec<(Variable, Gauge, Unknown)>,
    /// What is known to hold where the result is used. Cases that contradict it are left out.
    assumptions: Vec<Condition>,
    /// What the unknowns that stand for remainders and the like must meet.
    definitions: Vec<Condition>,
    depth: usize,
}

fn small(number: &BigInt) -> Result<i128, Limit> {
    let number = i128::try_from(number).or(Err(TOO_MANY_BITS))?;
    Ok(LinearForm::from(number).checked()?.constant)
}

fn has_sign(form: &LinearForm, signs: Signs) -> Condition {
    let zero = &LinearForm::default();
    match (signs.negative, signs.zero, signs.positive) {
        (false, true, false) => Condition::equal(form, zero),
        (false, true, true) => Condition::at_least(form, zero),
        (true, true, false) => Condition::at_least(zero, form),
        (true, true, true) => Condition::TRUE,
        (_, false, _) => has_sign(form, signs.negated()).negated(),
    }
}

/// The term is 0 just if the result is a multiple of its modulus: `a % m - b % m`, or `a % m - r`.
fn as_congruence(term: &NumberTerm) -> Option<(NumberTerm, i128)> {
    use NumberTerm::{Constant, Remainder, Sum};
    let Sum(terms) = term else { return None };
    let [(one, Remainder(pair)), (minus_one, other)] = &terms[..] else { return None };
    let [dividend, Constant(modulus)] = &**pair else { return None };
    let other = match other {
        Constant(remainder) if (&BigInt::ZERO..modulus).contains(&remainder) => other,
        Remainder(pair) if matches!(&pair[1], Constant(same) if same == modulus) => &pair[0],
        _ => return None,
    };
    let modulus = small(modulus).ok().filter(|&modulus| modulus > 0)?;
    (*one == 1.into() && *minus_one == (-1).into())
        .then(|| (dividend.clone().minus(other.clone()), modulus))
}

fn are_one_gauge(left: &Gauge, right: &Gauge) -> bool {
    match (left, right) {
        (Gauge::Length, Gauge::Length) => true,
        (Gauge::Occurrences(_, Some(left)), Gauge::Occurrences(_, Some(right))) => left == right,
        _ => false,
    }
}

impl<'a> Translator<'a> {
    pub fn new(alphabet: &'a SymbolSet, variables: usize, budget: &'a Budget) -> Translator<'a> {
        Translator {
            alphabet,
            budget,
            unknowns: 0,
            variables,
            numbers: FxHashMap::default(),
            words: FxHashMap::default(),
            opaque_words: Vec::new(),
            gauges: Vec::new(),
            assumptions: Vec::new(),
            definitions: Vec::new(),
            depth: 0,
        }
    }

    /// A new unknown, which is assumed to be at least `least`.
    pub fn unknown_from(&mut self, least: &LinearForm) -> LinearForm {
        let unknown = next_unknown(&mut self.unknowns);
        self.assume(Condition::at_least(&unknown, least));
        unknown
    }

    pub fn assume(&mut self, condition: Condition) {
        self.assumptions.push(condition);
    }

    /// `condition`, with all that is assumed and defined.
    pub fn in_context(&self, condition: Condition) -> Condition {
        Condition::all(self.assumptions.iter().chain(&self.definitions).cloned()).and(condition)
    }

    pub fn set_number(&mut self, variable: Variable, value: LinearForm) {
        self.numbers.insert(variable, value);
    }

    /// Makes each number an unknown, and each word one that is known only by its gauges.
    pub(super) fn declare(&mut self, variables: &[Variable]) {
        for &variable in variables {
            if variable.is_word {
                self.opaque_words.push(variable);
            } else if !self.numbers.contains_key(&variable) {
                let unknown = self.unknown_from(&0.into());
                self.set_number(variable, unknown);
            }
        }
    }

    /// No gauge is negative, and no count of symbols is more than its word's length.
    pub(super) fn gauge_laws(&self) -> Condition {
        let mut laws = Vec::new();
        for (word, gauge, unknown) in &self.gauges {
            let form = LinearForm::of(*unknown);
            laws.push(Condition::at_least(&form, &0.into()));
            let length = self
                .gauges
                .iter()
                .find(|other| other.0 == *word && matches!(other.1, Gauge::Length));
            if let (Gauge::Occurrences(_, Some(_)), Some(length)) = (gauge, length) {
                laws.push(Condition::at_least(&LinearForm::of(length.2), &form));
            }
        }
        Condition::all(laws)
    }

    pub fn blocks(&mut self, parts: &[WordPart]) -> Result<BlockWord, Obstacle> {
        let mut whole = BlockWord::default();
        for part in parts {
            let next = match part {
                WordPart::Symbols(word) => BlockWord::of(word),
                WordPart::Variable { variable, is_reversed } => {
                    let word = self.words.get(variable).ok_or(Obstacle::NotLinear)?;
                    if *is_reversed { word.reversed() } else { word.clone() }
                }
                WordPart::Power(base, exponent) => {
                    let exponent = self.linear(exponent)?;
                    self.blocks(&base.0)?.power(&exponent).ok_or(Obstacle::NotLinear)?
                }
            };
            whole = whole.followed_by(&next);
            whole.length().checked()?;
        }
        Ok(whole)
    }

    fn opaque_gauge(&mut self, variable: Variable, gauge: &Gauge) -> Result<LinearForm, Obstacle> {
        if !self.opaque_words.contains(&variable) {
            return Err(Obstacle::NotLinear);
        }
        let known = self
            .gauges
            .iter()
            .find(|(word, other, _)| *word == variable && are_one_gauge(gauge, other));
        if let Some(&(.., unknown)) = known {
            return Ok(LinearForm::of(unknown));
        }
        self.gauges.push((variable, gauge.clone(), self.unknowns));
        Ok(next_unknown(&mut self.unknowns))
    }

    /// A length or a count of symbols, which is the sum of those of the parts.
    fn additive(&mut self, gauge: &Gauge, parts: &[WordPart]) -> Result<LinearForm, Obstacle> {
        let mut sum = LinearForm::default();
        for part in parts {
            let next = match (part, gauge) {
                (WordPart::Variable { variable, .. }, _) if !self.words.contains_key(variable) => {
                    self.opaque_gauge(*variable, gauge)?
                }
                (_, Gauge::Occurrences(_, Some(set))) => {
                    self.blocks(std::slice::from_ref(part))?.count(set)
                }
                _ => self.blocks(std::slice::from_ref(part))?.length(),
            };
            sum = sum.plus(1, &next);
        }
        Ok(sum)
    }

    fn gauged(&mut self, gauge: &Gauge, pattern: &WordPattern) -> Result<LinearForm, Obstacle> {
        match (gauge, pattern.as_variable()) {
            (Gauge::Value, _) => Err(Obstacle::NotLinear),
            (Gauge::Length | Gauge::Occurrences(_, Some(_)), _) => self.additive(gauge, &pattern.0),
            (_, Some(variable)) if !self.words.contains_key(&variable) => {
                self.opaque_gauge(variable, gauge)
            }
            (Gauge::Occurrences(language, None), _) => {
                let dfa = ending_dfa(language, self.alphabet, self.budget)?;
                let runs =
                    self.blocks(&pattern.0)?.runs(&dfa, Some(&mut self.unknowns), self.budget)?;
                let count = next_unknown(&mut self.unknowns);
                // No run dies unless the language is empty, and then the count is 0.
                let none =
                    Condition::constant(runs.is_empty()).and(Condition::equal(&count, &0.into()));
                let cases = runs
                    .into_iter()
                    .map(|run| run.condition.and(Condition::equal(&count, &run.acceptances)));
                self.definitions.push(Condition::any(cases.chain([none])));
                Ok(count)
            }
        }
    }

    pub fn linear(&mut self, term: &NumberTerm) -> Result<LinearForm, Obstacle> {
        if let Some(number) = Assignment::new(self.alphabet, self.budget).number(term)? {
            return Ok(small(&number)?.into());
        }
        let form = match term {
            NumberTerm::Variable(variable) => {
                self.numbers.get(variable).ok_or(Obstacle::NotLinear)?.clone()
            }
            NumberTerm::Of(gauge, pattern) => self.gauged(gauge, pattern)?,
            NumberTerm::Sum(terms) => {
                let mut sum = LinearForm::default();
                for (factor, term) in terms {
                    sum = sum.plus(small(factor)?, &self.linear(term)?).checked()?;
                }
                sum
            }
            NumberTerm::Product(pair) => {
                let [left, right] = [self.linear(&pair[0])?, self.linear(&pair[1])?];
                let scaled = |form: &LinearForm, factor: &LinearForm| {
                    Some(form.times(factor.as_constant()?))
                };
                scaled(&left, &right).or(scaled(&right, &left)).ok_or(Obstacle::NotLinear)?
            }
            NumberTerm::Remainder(pair) => {
                let dividend = self.linear(&pair[0])?;
                let modulus =
                    self.linear(&pair[1])?.as_constant().ok_or(Obstacle::NotLinear)?.abs();
                if modulus == 0 {
                    return Ok(dividend);
                }
                let remainder = next_unknown(&mut self.unknowns);
                self.definitions.extend([
                    Condition::at_least(&remainder, &0.into()),
                    Condition::greater(&modulus.into(), &remainder),
                    Condition::atom(
                        dividend.minus(&remainder),
                        ConstraintKind::MultipleOf(modulus),
                    ),
                ]);
                remainder
            }
            NumberTerm::Abs(inner) => {
                let inner = self.linear(inner)?;
                let size = next_unknown(&mut self.unknowns);
                let either = [1, -1].map(|sign| Condition::equal(&size, &inner.times(sign)));
                self.definitions
                    .extend([Condition::at_least(&size, &0.into()), Condition::any(either)]);
                size
            }
            NumberTerm::Constant(_) | NumberTerm::Power(_) | NumberTerm::Factorial(_) => {
                return Err(Obstacle::NotLinear);
            }
        };
        Ok(form.checked()?)
    }

    /// The result of `work`, with the definitions that it made.
    fn scoped(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Condition, Obstacle>,
    ) -> Result<Condition, Obstacle> {
        if self.depth == MAX_DEPTH {
            return Err(Limit::Size("levels in a claim", MAX_DEPTH).into());
        }
        self.budget.tick(200)?;
        let (definitions, assumptions) = (self.definitions.len(), self.assumptions.len());
        self.depth += 1;
        let condition = work(self);
        self.depth -= 1;
        self.assumptions.truncate(assumptions);
        let definitions = self.definitions.split_off(definitions);
        Ok(Condition::all(definitions.into_iter().chain([condition?])))
    }

    /// That the result of `work` holds for no values of the unknowns that it makes.
    pub fn never(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Condition, Obstacle>,
    ) -> Result<Condition, Obstacle> {
        let first_new = self.unknowns;
        let condition = self.scoped(work)?;
        let is_kept =
            |unknown| unknown < first_new || self.gauges.iter().any(|gauge| gauge.2 == unknown);
        Ok(condition.projected(&is_kept, self.budget)?.negated())
    }

    /// That `work` holds for the two sides of some cut of `word` at `position`.
    pub fn for_some_cut(
        &mut self,
        word: &BlockWord,
        position: &LinearForm,
        work: &mut dyn FnMut(&mut Self, BlockWord, BlockWord) -> Result<Condition, Obstacle>,
    ) -> Result<Condition, Obstacle> {
        let mut cases = Vec::new();
        for cut in word.cuts(position, &mut self.unknowns) {
            if self.in_context(cut.condition.clone()).solution(self.budget)?.is_some() {
                cases.push(self.scoped(|translator| {
                    translator.assume(cut.condition.clone());
                    Ok(cut.condition.and(work(translator, cut.front, cut.back)?))
                })?);
            }
        }
        Ok(Condition::any(cases))
    }

    fn is_open(&self, variable: Variable) -> bool {
        variable.is_word
            && !self.words.contains_key(&variable)
            && !self.opaque_words.contains(&variable)
    }

    /// That `parts` spell `word` and the goals hold. Each open variable has its length in `lengths`.
    fn matched(
        &mut self,
        parts: &[WordPart],
        word: BlockWord,
        lengths: &FxHashMap<Variable, LinearForm>,
        goals: &[&Predicate],
    ) -> Result<Condition, Obstacle> {
        let first_open = parts.iter().enumerate().find_map(|(index, part)| match part {
            WordPart::Variable { variable, is_reversed } if self.is_open(*variable) => {
                Some((index, *variable, *is_reversed))
            }
            _ => None,
        });
        let Some((index, variable, is_reversed)) = first_open else {
            let same = self.blocks(parts)?.equals(&word, self.budget)?;
            if self.in_context(same.clone()).solution(self.budget)?.is_none() {
                return Ok(Condition::FALSE);
            }
            return Ok(same.and(self.all(goals)?));
        };
        let before = self.blocks(&parts[..index])?;
        self.for_some_cut(&word, &before.length(), &mut |translator, front, rest| {
            let same = before.equals(&front, translator.budget)?;
            let later = translator.for_some_cut(
                &rest,
                &lengths[&variable],
                &mut |translator, value, back| {
                    let value = if is_reversed { value.reversed() } else { value };
                    translator.words.insert(variable, value);
                    let later = translator.matched(&parts[index + 1..], back, lengths, goals);
                    translator.words.remove(&variable);
                    later
                },
            )?;
            Ok(same.and(later))
        })
    }

    /// That `pattern`, which has open variables, spells the word of `known`, and the goals hold.
    fn equation(
        &mut self,
        pattern: &WordPattern,
        known: &WordPattern,
        goals: &[&Predicate],
    ) -> Result<Condition, Obstacle> {
        let word = self.blocks(&known.0)?;
        let mut lengths = FxHashMap::default();
        let mut total = LinearForm::default();
        for part in &pattern.0 {
            let length = match part {
                WordPart::Variable { variable, .. } if self.is_open(*variable) => lengths
                    .entry(*variable)
                    .or_insert_with(|| next_unknown(&mut self.unknowns))
                    .clone(),
                _ => self.blocks(std::slice::from_ref(part))?.length(),
            };
            total = total.plus(1, &length);
        }
        let are_natural =
            Condition::all(lengths.values().map(|length| Condition::at_least(length, &0.into())));
        let fits = are_natural.and(Condition::equal(&total, &word.length()));
        self.assume(fits.clone());
        Ok(fits.and(self.matched(&pattern.0, word, &lengths, goals)?))
    }

    /// A goal that has no open variable.
    fn closed(&mut self, goal: &Predicate) -> Result<Condition, Obstacle> {
        if let Some(truth) = Assignment::new(self.alphabet, self.budget).truth(goal)? {
            return Ok(Condition::constant(truth));
        }
        match goal {
            Predicate::In(pattern, language) => {
                let word = self.blocks(&pattern.0)?;
                let dfa = language.to_minimal_dfa(self.budget)?;
                let runs = word.runs(&dfa, None, self.budget)?.into_iter();
                Ok(Condition::any(
                    runs.filter(|run| dfa.accepts_in(run.state)).map(|run| run.condition),
                ))
            }
            Predicate::Equal(left, right) => {
                Ok(self.blocks(&left.0)?.equals(&self.blocks(&right.0)?, self.budget)?)
            }
            Predicate::Compare(term, signs) => match as_congruence(term) {
                // With an unknown for the remainder, each of its values would be a case.
                Some((difference, modulus))
                    if signs.negative == signs.positive && signs.zero != signs.positive =>
                {
                    let holds = Condition::atom(
                        self.linear(&difference)?,
                        ConstraintKind::MultipleOf(modulus),
                    );
                    Ok(if signs.zero { holds } else { holds.negated() })
                }
                _ => Ok(has_sign(&self.linear(term)?, *signs)),
            },
            Predicate::Prime(_) => Err(Obstacle::NotLinear),
            Predicate::Not(inner) => self.never(|translator| translator.all(&[inner])),
            Predicate::Any(parts) => {
                let cases = parts.iter().map(|part| self.all(&[part]));
                Ok(Condition::any(cases.collect::<Result<Vec<_>, _>>()?))
            }
            Predicate::All(_) | Predicate::Exists(..) => self.all(&[goal]),
            Predicate::SomePiece(..) => {
                let equation = goal.as_equation(&mut self.variables).ok_or(Obstacle::NotLinear)?;
                self.all(&[&equation])
            }
        }
    }

    /// What arithmetic cannot say of one word, its automaton may.
    fn closed_or_regular(&mut self, goal: &Predicate) -> Result<Condition, Obstacle> {
        let outcome = self.closed(goal);
        if let (Err(Obstacle::NotLinear), [word]) = (&outcome, &goal.variables()[..])
            && self.words.contains_key(word)
            && let Some(claim) = goal.as_claim(*word)
            && let Some(language) = language_of(&claim, self.alphabet, self.budget)?
        {
            return self.closed(&Predicate::In((*word).into(), language));
        }
        outcome
    }

    /// That all the goals hold.
    pub(super) fn all(&mut self, goals: &[&Predicate]) -> Result<Condition, Obstacle> {
        self.scoped(|translator| {
            let mut conditions = Vec::new();
            let mut open_goals = Vec::new();
            let mut pending = Vec::from_iter(goals.iter().rev().copied());
            while let Some(goal) = pending.pop() {
                match goal {
                    Predicate::All(parts) => pending.extend(parts.iter().rev()),
                    Predicate::Exists(variables, body) => {
                        for &number in variables.iter().filter(|variable| !variable.is_word) {
                            let unknown = next_unknown(&mut translator.unknowns);
                            conditions.push(Condition::at_least(&unknown, &0.into()));
                            translator.set_number(number, unknown);
                        }
                        pending.push(body);
                    }
                    _ if goal
                        .variables()
                        .into_iter()
                        .any(|variable| translator.is_open(variable)) =>
                    {
                        open_goals.push(goal)
                    }
                    _ => conditions.push(translator.closed_or_regular(goal)?),
                }
            }
            let closed = Condition::all(conditions);
            if open_goals.is_empty() || closed == Condition::FALSE {
                return Ok(closed);
            }
            translator.assume(closed.clone());
            Ok(closed.and(translator.with_open_words(open_goals)?))
        })
    }

    fn with_open_words(&mut self, mut goals: Vec<&Predicate>) -> Result<Condition, Obstacle> {
        let is_known = |pattern: &WordPattern| {
            !pattern.variables().into_iter().any(|variable| self.is_open(variable))
        };
        let equation = goals.iter().enumerate().find_map(|(index, goal)| match goal {
            Predicate::Equal(known, open) | Predicate::Equal(open, known) if is_known(known) => {
                Some((index, open, known))
            }
            _ => None,
        });
        if let Some((index, open, known)) = equation {
            goals.remove(index);
            return self.equation(open, known, &goals);
        }
        let choice = goals
            .iter()
            .position(|goal| matches!(goal, Predicate::Any(_)))
            .ok_or(Obstacle::NotLinear)?;
        let cases = goals
            .remove(choice)
            .parts()
            .iter()
            .map(|case| self.all(&[&goals[..], &[case]].concat()));
        Ok(Condition::any(cases.collect::<Result<Vec<_>, _>>()?))
    }

    /// That `word` is in the language whose alphabet and variables this translator was given.
    pub fn has(&mut self, language: &Description, word: BlockWord) -> Result<Condition, Obstacle> {
        let is_over_alphabet = Condition::equal(&word.count(&language.alphabet), &word.length());
        self.words.insert(Description::WORD, word);
        self.scoped(|translator| {
            translator.assume(is_over_alphabet.clone());
            Ok(is_over_alphabet.and(translator.all(&[&language.claim])?))
        })
    }
}
