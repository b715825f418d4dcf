//! Testing one word: a search, by backtracking, for values of the variables that meet the claim.

use super::predicate::{Description, Predicate};
use super::terms::{Gauge, NumberTerm, Variable, WordPart, WordPattern};
use super::translation::{Obstacle, Translator};
use super::values::{Assigned, Assignment, WordSlice};
use crate::automata::arithmetic::LinearForm;
use crate::automata::claims::Signs;
use crate::automata::{Budget, Limit, Symbol, Term, counting};
use num_bigint::BigInt;

const MAX_DEPTH: usize = 400;

/// How many values are tried for a variable that nothing bounds, before the search gives up.
const MAX_TRIED_NUMBERS: usize = 300;
const MAX_TRIED_WORDS: usize = 100;

/// A number that the goals bound by this much is tried up to its bound.
const FAR_FLOOR: usize = 1 << 24;

#[derive(Clone)]
enum MatchGoal<'p> {
    Holds(&'p Predicate),
    /// The parts spell the text. There may be several, one after another.
    Spells(Vec<&'p [WordPart]>, WordSlice),
    /// An exponent is the number of copies that were matched.
    Counts(&'p NumberTerm, usize),
}

/// What one variable, or its length, must be for a term to be 0.
enum Root {
    At(Variable, BigInt),
    Nowhere,
}

struct PatternMatcher<'a> {
    known: Assignment<'a>,
    /// The first index that no variable has.
    variables: usize,
    /// Some search was cut short, so a failure shows nothing.
    is_unsure: bool,
    depth: usize,
}

impl MatchGoal<'_> {
    fn to_predicate(&self) -> Predicate {
        match self {
            MatchGoal::Holds(predicate) => (*predicate).clone(),
            MatchGoal::Spells(parts, text) => {
                Predicate::Equal(WordPattern(parts.concat()), text.to_vec().into())
            }
            MatchGoal::Counts(term, copies) => {
                Predicate::same_number((*term).clone(), NumberTerm::constant(*copies))
            }
        }
    }
}

impl<'a> PatternMatcher<'a> {
    /// Adds `factor` times the term to `line`: its constant, and its one variable with a coefficient.
    fn add_to_line(
        &self,
        term: &NumberTerm,
        factor: &BigInt,
        line: &mut (BigInt, Option<Variable>, BigInt),
    ) -> Result<bool, Limit> {
        let variable = match term {
            NumberTerm::Sum(terms) => {
                for (inner, term) in terms {
                    if !self.add_to_line(term, &(inner * factor), line)? {
                        return Ok(false);
                    }
                }
                return Ok(true);
            }
            _ if self.known.knows(|visit| term.each_variable(visit)) => {
                line.0 += factor * self.known.number(term)?.expect("its variables have values");
                return Ok(true);
            }
            NumberTerm::Variable(variable) => Some(*variable),
            NumberTerm::Of(Gauge::Length, pattern) => pattern.as_variable(),
            _ => None,
        };
        line.2 += factor;
        Ok(variable.is_some_and(|variable| *line.1.get_or_insert(variable) == variable))
    }

    /// Solves a goal that is a linear equation in one variable, or in the length of one.
    fn root(&self, goal: &MatchGoal) -> Result<Option<Root>, Limit> {
        let (term, value) = match goal {
            MatchGoal::Holds(Predicate::Compare(term, Signs::ZERO)) => (term, 0),
            MatchGoal::Counts(term, copies) => (*term, *copies),
            _ => return Ok(None),
        };
        let mut line = (-BigInt::from(value), None, BigInt::ZERO);
        let is_line = self.add_to_line(term, &1.into(), &mut line)?;
        let (constant, Some(variable), slope) = line else { return Ok(None) };
        if !is_line || slope == BigInt::ZERO {
            return Ok(None);
        }
        let root = -&constant / &slope;
        let is_natural = &root * slope == -constant && root >= BigInt::ZERO;
        Ok(Some(if is_natural { Root::At(variable, root) } else { Root::Nowhere }))
    }

    fn with_value(
        &mut self,
        variable: Variable,
        value: Assigned,
        goals: Vec<MatchGoal>,
    ) -> Result<bool, Limit> {
        let known = self.known.values.len();
        self.known.values.push((variable, value));
        let is_met = self.solve(goals)?;
        if !is_met {
            self.known.values.truncate(known);
        }
        Ok(is_met)
    }

    /// Whether the goals can be met. If so, the values that meet them stay.
    fn solve(&mut self, goals: Vec<MatchGoal>) -> Result<bool, Limit> {
        if self.depth == MAX_DEPTH {
            return Err(Limit::Size("levels in a claim", MAX_DEPTH));
        }
        self.depth += 1;
        let is_met =
            self.settle(goals).and_then(|open| open.map_or(Ok(false), |open| self.branch(open)));
        self.depth -= 1;
        is_met
    }

    /// The truth of a predicate whose variables all have values.
    fn test(&mut self, predicate: &Predicate) -> Result<bool, Limit> {
        if let Some(truth) = self.known.truth(predicate)? {
            return Ok(truth);
        }
        let known = self.known.values.len();
        let truth = self.search(predicate);
        self.known.values.truncate(known);
        truth
    }

    /// Like [`PatternMatcher::test`], but the values of its bound variables stay.
    fn search(&mut self, predicate: &Predicate) -> Result<bool, Limit> {
        match predicate {
            Predicate::Not(inner) => {
                let was_unsure = std::mem::take(&mut self.is_unsure);
                let is_met = self.solve(vec![MatchGoal::Holds(inner)])?;
                let is_refuted = !is_met && !self.is_unsure;
                self.is_unsure = was_unsure || !is_met && self.is_unsure;
                return Ok(is_refuted);
            }
            Predicate::SomePiece(pieces, piece, whole, body) => {
                let whole = self.known.word(whole)?.expect("its variables have values");
                let Assignment { alphabet, budget, .. } = self.known;
                if let Some(claim) = body.as_claim(*piece) {
                    return claim.holds_of_some(*pieces, &whole, alphabet, budget);
                }
                for place in pieces.places(&whole) {
                    let value = Assigned::Word(whole.part(place));
                    if self.with_value(*piece, value, vec![MatchGoal::Holds(body)])? {
                        return Ok(true);
                    }
                }
            }
            _ => {
                for case in predicate.parts() {
                    if self.solve(vec![MatchGoal::Holds(case)])? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Tests all that can be tested now. Gives the other goals, or `None` if one fails.
    fn settle<'p>(
        &mut self,
        mut pending: Vec<MatchGoal<'p>>,
    ) -> Result<Option<Vec<MatchGoal<'p>>>, Limit> {
        let mut open = Vec::new();
        pending.reverse();
        while let Some(goal) = pending.pop() {
            self.known.budget.tick(24)?;
            let is_met = match &goal {
                MatchGoal::Holds(joined @ (Predicate::All(_) | Predicate::Exists(..))) => {
                    pending.extend(joined.parts().iter().rev().map(MatchGoal::Holds));
                    continue;
                }
                MatchGoal::Holds(predicate)
                    if self.known.knows(|visit| predicate.each_variable(visit)) =>
                {
                    Some(self.test(predicate)?)
                }
                MatchGoal::Counts(term, copies) => {
                    self.known.number(term)?.map(|value| value == (*copies).into())
                }
                MatchGoal::Holds(_) | MatchGoal::Spells(..) => None,
            };
            match is_met {
                Some(false) => return Ok(None),
                Some(true) => {}
                None => open.push(goal),
            }
        }
        Ok(Some(open))
    }

    /// Tries each way in which the first part can spell a beginning of `text`.
    fn spell<'p>(
        &mut self,
        mut runs: Vec<&'p [WordPart]>,
        mut text: WordSlice,
        goals: &[MatchGoal<'p>],
    ) -> Result<bool, Limit> {
        let part = loop {
            runs.retain(|run| !run.is_empty());
            let Some((part, rest)) = runs.first().and_then(|run| run.split_first()) else {
                return Ok(text.is_empty() && self.solve(goals.to_vec())?);
            };
            runs[0] = rest;
            // A power that is too long for the text is not written out.
            if let WordPart::Power(base, exponent) = part
                && let (Some(base), Some(times)) =
                    (self.known.word(base)?, self.known.number(exponent)?)
                && times * base.len() > text.len().into()
            {
                return Ok(false);
            }
            match self.known.word_of(std::slice::from_ref(part))? {
                Some(word) if text.starts_with(&word) => text = text.part(word.len()..text.len()),
                Some(_) => return Ok(false),
                None => break part,
            }
        };
        let is_last = runs.iter().all(|run| run.is_empty());
        let then = |first: Option<MatchGoal<'p>>, runs, used: usize| {
            let rest = MatchGoal::Spells(runs, text.part(used..text.len()));
            Vec::from_iter([rest].into_iter().chain(first).chain(goals.iter().cloned()))
        };
        match part {
            &WordPart::Variable { variable, is_reversed } => {
                let mut lengths = if is_last { text.len() } else { 0 }..=text.len();
                for goal in goals {
                    if let Some(Root::At(word, length)) = self.root(goal)?
                        && word == variable
                    {
                        let Some(length) =
                            usize::try_from(length).ok().filter(|length| lengths.contains(length))
                        else {
                            return Ok(false);
                        };
                        lengths = length..=length;
                    }
                }
                for length in lengths {
                    let value = if is_reversed {
                        text[..length].iter().rev().cloned().collect()
                    } else {
                        text.part(0..length)
                    };
                    self.known.budget.tick(if is_reversed { 4 * length } else { 0 })?;
                    let goals = then(None, runs.clone(), length);
                    if self.with_value(variable, Assigned::Word(value), goals)? {
                        return Ok(true);
                    }
                }
            }
            WordPart::Power(base, exponent) => {
                let known_base = self.known.word(base)?;
                let most = match &known_base {
                    Some(base) if base.is_empty() => return self.solve(then(None, runs, 0)),
                    Some(base) => {
                        text.chunks(base.len()).take_while(|chunk| **chunk == **base).count()
                    }
                    None => text.len().max(1),
                };
                self.known.budget.tick(4 * most)?;
                let fewest = if is_last && known_base.is_some() { most } else { 0 };
                for copies in (fewest..=most).rev() {
                    let count = Some(MatchGoal::Counts(exponent, copies));
                    let goals = match &known_base {
                        Some(base) => then(count, runs.clone(), copies * base.len()),
                        None => then(count, [&vec![&base.0[..]; copies][..], &runs].concat(), 0),
                    };
                    if self.solve(goals)? {
                        return Ok(true);
                    }
                }
                // Any number of copies of the empty word would do.
                if known_base.is_none() {
                    let mut goals = then(None, runs, 0);
                    goals.insert(0, MatchGoal::Spells(vec![&base.0], text.part(0..0)));
                    return self.solve(goals);
                }
            }
            WordPart::Symbols(_) => unreachable!("symbols have a value"),
        }
        Ok(false)
    }

    /// Gives some variable a value, in each way that the goals allow.
    fn branch(&mut self, mut goals: Vec<MatchGoal>) -> Result<bool, Limit> {
        if goals.is_empty() {
            return Ok(true);
        }
        for goal in &goals {
            match self.root(goal)? {
                Some(Root::Nowhere) => return Ok(false),
                Some(Root::At(variable, value)) if !variable.is_word => {
                    return self.with_value(variable, Assigned::Number(value), goals);
                }
                _ => {}
            }
        }
        for index in 0..goals.len() {
            let (runs, text) = match goals[index].clone() {
                MatchGoal::Spells(runs, text) => (runs, text),
                MatchGoal::Holds(Predicate::Equal(left, right)) => {
                    match (self.known.word(left)?, self.known.word(right)?) {
                        (Some(text), _) => (vec![&right.0[..]], text),
                        (_, Some(text)) => (vec![&left.0[..]], text),
                        _ => continue,
                    }
                }
                _ => continue,
            };
            goals.remove(index);
            return self.spell(runs, text, &goals);
        }
        let choice = goals.iter().enumerate().find_map(|(index, goal)| match goal {
            MatchGoal::Holds(Predicate::Any(cases)) => Some((index, cases)),
            _ => None,
        });
        let Some((index, cases)) = choice else { return self.finish(goals) };
        for case in cases {
            goals[index] = MatchGoal::Holds(case);
            if self.solve(goals.clone())? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For variables that nothing fixes: arithmetic or automata decide, or else values are tried.
    fn finish(&mut self, goals: Vec<MatchGoal>) -> Result<bool, Limit> {
        let (alphabet, budget) = (self.known.alphabet, self.known.budget);
        let rest = goals.iter().map(|goal| {
            goal.to_predicate().substituted(&|variable| self.known.substitute(variable))
        });
        let rest = Predicate::All(rest.collect());
        let variables = rest.variables();
        if let Some(&word) = variables.iter().find(|variable| variable.is_word) {
            let rest = Description {
                alphabet: alphabet.clone().into(),
                claim: rest,
                variables: self.variables,
            };
            return rest.is_satisfiable(budget)?.map_or_else(|| self.try_words(word, goals), Ok);
        }
        let solution = Obstacle::avoided(u64::MAX, budget, || {
            let mut translator = Translator::new(alphabet, self.variables, budget);
            translator.declare(&variables);
            let condition = translator.all(&[&rest])?;
            let forms = variables
                .iter()
                .map(|&variable| translator.linear(&NumberTerm::Variable(variable)));
            let forms: Vec<LinearForm> = forms.collect::<Result<_, _>>()?;
            let model = translator.in_context(condition).solution(budget)?;
            Ok(model.map(|model| {
                Vec::from_iter(forms.iter().map(|form| Assigned::Number(form.value(&model).into())))
            }))
        })?;
        match solution {
            Some(Some(values)) => self.known.values.extend(variables.into_iter().zip(values)),
            Some(None) => return Ok(false),
            None => return self.try_numbers(&variables, rest.parts(), goals),
        }
        Ok(true)
    }

    fn try_words(&mut self, variable: Variable, goals: Vec<MatchGoal>) -> Result<bool, Limit> {
        let everything = Term::everything(self.known.alphabet, self.known.budget)?;
        for word in counting::first_words(&everything, MAX_TRIED_WORDS, self.known.budget)? {
            if self.with_value(variable, Assigned::word(&word), goals.clone())? {
                return Ok(true);
            }
        }
        self.is_unsure = true;
        Ok(false)
    }

    /// Tries 0, 1, 2, … for one of the variables, until `tests` rule out all larger values.
    fn try_numbers(
        &mut self,
        variables: &[Variable],
        tests: &[Predicate],
        goals: Vec<MatchGoal>,
    ) -> Result<bool, Limit> {
        let (alphabet, budget) = (self.known.alphabet, self.known.budget);

        let is_ruled_out =
            |known: &Assignment, floors: &[(Variable, usize)]| -> Result<bool, Limit> {
                for test in tests {
                    if known.rules_out(test, floors)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            };
        let mut floors: Vec<_> = variables.iter().map(|&variable| (variable, 0)).collect();
        // A product is bounded only once its factors are known not to be 0, nor a power's base 1.
        for index in 0..floors.len() {
            while floors[index].1 < 2 {
                let mut fixed = Assignment::new(alphabet, budget);
                fixed.values.push((floors[index].0, Assigned::Number(floors[index].1.into())));
                if !is_ruled_out(&fixed, &floors)? {
                    break;
                }
                floors[index].1 += 1;
            }
        }
        let nothing_known = Assignment::new(alphabet, budget);
        let mut chosen = (0, floors[0].1 + MAX_TRIED_NUMBERS, false);
        'variables: for index in 0..floors.len() {
            let mut raised = floors.clone();
            while raised[index].1 < FAR_FLOOR {
                raised[index].1 += 1 + raised[index].1 / 2;
                if is_ruled_out(&nothing_known, &raised)? {
                    chosen = (index, raised[index].1, true);
                    break 'variables;
                }
            }
        }
        let (index, end, is_complete) = chosen;
        for value in floors[index].1..end {
            if self.with_value(floors[index].0, Assigned::Number(value.into()), goals.clone())? {
                return Ok(true);
            }
        }
        self.is_unsure |= !is_complete;
        Ok(false)
    }
}

/// Whether a word meets a claim.
pub enum Membership {
    /// With the values that the search gave to variables on its way.
    Holds(Vec<(Variable, Assigned)>),
    Fails,
    /// A variable that nothing bounds fits none of the values that were tried.
    Unsure,
}

impl Description {
    pub fn test(&self, word: &[Symbol], budget: &Budget) -> Result<Membership, Limit> {
        if !word.iter().all(|symbol| self.alphabet.contains(symbol)) {
            return Ok(Membership::Fails);
        }
        let known = Assignment::new(&self.alphabet, budget);
        let mut matcher =
            PatternMatcher { known, variables: self.variables, is_unsure: false, depth: 0 };
        let goals = vec![MatchGoal::Holds(&self.claim)];
        Ok(match matcher.with_value(Description::WORD, Assigned::word(word), goals)? {
            true => Membership::Holds(matcher.known.values),
            false if matcher.is_unsure => Membership::Unsure,
            false => Membership::Fails,
        })
    }

    pub fn accepts(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Limit> {
        match self.test(word, budget)? {
            Membership::Holds(_) => Ok(true),
            Membership::Fails => Ok(false),
            Membership::Unsure => Err(Limit::Size(
                "values to try for a variable that has no bound",
                MAX_TRIED_NUMBERS,
            )),
        }
    }
}
