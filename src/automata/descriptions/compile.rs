//! From a description to an automaton. The goals are simplified, case by case, until each says only
//! which regular language one variable is in, or is linear arithmetic. `residuals` does the rest.

use super::construct::{Construct, definition};
use super::piecewise::{first_part_cases, up_to_length};
use super::predicate::{Description, Predicate};
use super::residuals::{SimpleGoals, ignores_order, is_arithmetic};
use super::terms::{NumberTerm, Substitute, Variable, WordPart, WordPattern};
use super::translation::{Obstacle, Translator};
use super::values::Assignment;
use crate::automata::claims::language_of;
use crate::automata::decide::any_word;
use crate::automata::{
    Budget, Connective, Limit, Regex, SymbolSet, Term, compile, counting, sorted_set,
};

const MAX_DEPTH: usize = 150;

/// A variable with at most so many values may be replaced by each in turn.
const FEW_VALUES: usize = 4_096;
const MAX_LISTED_LENGTH: i128 = 64;

struct DescriptionCompiler<'a> {
    alphabet: &'a SymbolSet,
    budget: &'a Budget,
    /// The first index that no variable has.
    variables: usize,
    depth: usize,
}

/// `None` if no automaton was found.
type Compiled = Result<Option<Term>, Limit>;

/// The variable that a goal puts in a regular language, if that is all that it says.
fn ranged_variable(goal: &Predicate) -> Option<(Variable, &Term)> {
    match goal {
        Predicate::In(pattern, language) => Some((pattern.as_variable()?, language)),
        _ => None,
    }
}

/// Whether the goal stays easy when a pattern is put for one of its variables.
fn is_plain(goal: &Predicate) -> bool {
    matches!(goal, Predicate::In(..)) || ignores_order(goal)
}

impl DescriptionCompiler<'_> {
    fn everything(&self) -> Result<Term, Limit> {
        Term::everything(self.alphabet, self.budget)
    }

    fn complement(&self, language: &Term) -> Result<Term, Limit> {
        Term::combine(Connective::Minus, &self.everything()?, language, self.budget)
    }

    fn union(&mut self, cases: impl IntoIterator<Item = Construct>) -> Compiled {
        let mut languages = Vec::new();
        for case in cases {
            let Some(language) = self.language(case)? else { return Ok(None) };
            languages.push(Regex::automaton(language.to_automaton(self.budget)?));
        }
        Ok(Some(compile(&Regex::union(languages), self.budget)?.into()))
    }

    /// The goal as a membership, or as a constant, where it can be one.
    fn simplified(&mut self, goal: &Predicate) -> Result<Predicate, Limit> {
        if let Some(truth) = Assignment::new(self.alphabet, self.budget).truth(goal)? {
            return Ok(Predicate::constant(truth));
        }
        Ok(match goal {
            Predicate::Equal(word, pattern) | Predicate::Equal(pattern, word)
                if word.as_word().is_some() =>
            {
                let word = Regex::word(word.as_word().into_iter().flatten().cloned().collect());
                let language = compile(&word, self.budget)?.into();
                self.simplified(&Predicate::In(pattern.clone(), language))?
            }
            Predicate::In(pattern, language) if pattern.reversed().as_variable().is_some() => {
                Predicate::In(pattern.reversed(), language.reversed(self.budget)?)
            }
            Predicate::Not(inner) if goal.variables().is_empty() => {
                let search = Construct {
                    head: WordPattern::default(),
                    goals: vec![(**inner).clone()],
                    longest: None,
                };
                match self.language(search)? {
                    Some(found) => Predicate::constant(any_word(&found, self.budget)?.is_none()),
                    None => goal.clone(),
                }
            }
            Predicate::Not(inner) => match self.simplified(inner)? {
                Predicate::In(pattern, language) => {
                    Predicate::In(pattern, self.complement(&language)?)
                }
                other => other.negated(),
            },
            _ => goal.clone(),
        })
    }

    /// The words that the memberships allow a variable to be.
    fn range_of(&self, variable: Variable, goals: &[Predicate]) -> Result<Term, Limit> {
        let mut ranges =
            goals.iter().filter_map(ranged_variable).filter(|range| range.0 == variable);
        ranges.try_fold(self.everything()?, |all, (_, range)| {
            Term::combine(Connective::And, &all, range, self.budget)
        })
    }

    /// With some goals that speak of just one word replaced by their regular language.
    fn isolated(&mut self, construct: &Construct) -> Result<Option<Construct>, Limit> {
        let goals = &construct.goals;
        let variables = Predicate::All(goals.clone()).variables();
        for word in variables.into_iter().filter(|variable| variable.is_word) {
            for group in construct.groups_on(word) {
                let is_whole =
                    group.len() == goals.len() && construct.head.as_variable() == Some(word);
                if is_whole || group.iter().all(|&index| is_plain(&goals[index])) {
                    continue;
                }
                let part = Construct {
                    head: word.into(),
                    goals: group.iter().map(|&index| goals[index].clone()).collect(),
                    longest: construct.longest.filter(|_| {
                        construct.head.0.iter().any(|part| matches!(part, WordPart::Variable { variable, .. } if *variable == word))
                    }),
                };
                if let Some(language) = self.language(part)? {
                    let mut rest = construct.clone();
                    group.iter().for_each(|&index| rest.goals[index] = Predicate::TRUE);
                    rest.goals.push(Predicate::In(word.into(), language));
                    return Ok(Some(rest));
                }
            }
        }
        Ok(None)
    }

    /// The most that the arithmetic lets a number or a length be.
    fn ceiling(&self, term: &NumberTerm, construct: &Construct) -> Result<Option<i128>, Limit> {
        let bound = construct.length_bound();
        let mut goals = Vec::from_iter(construct.goals.iter().chain(&bound));
        goals.retain(|goal| ignores_order(goal));
        let is_natural = Predicate::is_natural(term.clone());
        goals.push(&is_natural);
        let greatest = Obstacle::avoided(u64::MAX, self.budget, || {
            let mut translator = Translator::new(self.alphabet, self.variables, self.budget);
            goals.iter().for_each(|goal| translator.declare(&goal.variables()));
            let condition = translator.all(&goals)?;
            let form = translator.linear(term)?;
            let known = translator.in_context(condition).and(translator.gauge_laws());
            Ok(known.greatest(&form, self.budget)?)
        });
        Ok(greatest?.flatten())
    }

    /// What to put for a variable in turn, if it has few values.
    fn few_values(
        &mut self,
        variable: Variable,
        construct: &Construct,
    ) -> Result<Option<Vec<Substitute>>, Limit> {
        let budget = self.budget;
        if !variable.is_word {
            if let Some(most) = self.ceiling(&NumberTerm::Variable(variable), construct)? {
                return Ok((most < FEW_VALUES as i128)
                    .then(|| (0..=most).map(Substitute::constant).collect()));
            }
            let nothing_known = Assignment::new(self.alphabet, budget);
            for floor in [4, 16, 64, 256] {
                for goal in &construct.goals {
                    if nothing_known.rules_out(goal, &[(variable, floor)])? {
                        return Ok(Some((0..floor as i128).map(Substitute::constant).collect()));
                    }
                }
            }
            return Ok(None);
        }
        let mut range = self.range_of(variable, &construct.goals)?;
        let nfa = range.to_trim_nfa(budget)?;
        let symbols =
            SymbolSet::union_of(nfa.moves.items().iter().map(|edge| nfa.classes.set(edge.class)));
        // A word of one symbol is known by its length.
        if let Some(symbol) = symbols.only() {
            let length = Variable { index: self.variables, is_word: false };
            self.variables += 1;
            let power = WordPattern::from(vec![symbol]).power(NumberTerm::Variable(length));
            return Ok(Some(vec![Substitute::Word(power)]));
        }
        if let Some(most @ ..=MAX_LISTED_LENGTH) =
            self.ceiling(&NumberTerm::length(variable), construct)?
        {
            let short = up_to_length(self.alphabet, 0..=most as usize, budget)?;
            range = Term::pair(Connective::And, &range, &short);
        }
        if counting::size(&range, budget)?.is_none_or(|size| size > FEW_VALUES.into()) {
            return Ok(None);
        }
        let words = counting::first_words(&range, FEW_VALUES, budget)?;
        Ok(Some(words.into_iter().map(|word| Substitute::Word(word.into())).collect()))
    }

    /// The variable with the fewest values among those that are in the way, and its values.
    fn expansion(
        &mut self,
        construct: &Construct,
    ) -> Result<Option<(Variable, Vec<Substitute>)>, Limit> {
        let is_hard =
            |goal: &&Predicate| !matches!(goal, Predicate::In(..)) && !is_arithmetic(goal);
        let mut tangled: Vec<_> =
            construct.goals.iter().filter(is_hard).flat_map(Predicate::variables).collect();
        let mentions = construct.head.variables();
        tangled.extend(mentions.iter().filter(|word| {
            word.is_word && mentions.iter().filter(|other| other == word).count() > 1
        }));
        let patterns = construct.goals.iter().filter_map(|goal| match goal {
            Predicate::In(pattern, _) => Some(pattern),
            _ => None,
        });
        for part in patterns.chain([&construct.head]).flat_map(|pattern| &pattern.0) {
            if let WordPart::Power(base, exponent) = part
                && (!base.variables().is_empty()
                    || !is_arithmetic(&Predicate::is_natural(exponent.clone())))
            {
                tangled.extend(base.variables());
                exponent.each_variable(&mut |variable| tangled.push(variable));
            }
        }

        let mut expansions = Vec::new();
        for variable in sorted_set(tangled) {
            expansions
                .extend(self.few_values(variable, construct)?.map(|values| (variable, values)));
        }
        Ok(expansions.into_iter().min_by_key(|(_, values)| values.len()))
    }

    /// Cases for a goal like `nm >= 3`, whose truth is settled once all its numbers are large.
    fn threshold_cases(&self, construct: &Construct) -> Result<Option<Vec<Construct>>, Limit> {
        let nothing_known = Assignment::new(self.alphabet, self.budget);
        for (index, goal) in
            construct.goals.iter().enumerate().filter(|(_, goal)| !is_arithmetic(goal))
        {
            let variables = goal.variables();
            if variables.iter().any(|variable| variable.is_word) {
                continue;
            }
            for (floor, truth) in
                [2, 4, 8, 16].into_iter().flat_map(|floor| [(floor, true), (floor, false)])
            {
                let floors: Vec<_> = variables.iter().map(|&variable| (variable, floor)).collect();
                let opposite = if truth { goal.clone().negated() } else { goal.clone() };
                if nothing_known.rules_out(&opposite, &floors)? {
                    let small = variables.iter().flat_map(|&variable| {
                        (0..floor).map(move |value| {
                            construct.substituted(variable, Substitute::constant(value))
                        })
                    });
                    let least = NumberTerm::constant(floor);
                    let is_large = |&variable| {
                        Predicate::at_least(NumberTerm::Variable(variable), least.clone())
                    };
                    let are_large = Predicate::All(variables.iter().map(is_large).collect());
                    let large = truth.then(|| construct.replacing(index, are_large));
                    return Ok(Some(small.chain(large).collect()));
                }
            }
        }
        Ok(None)
    }

    /// The language of a head that is one variable, if counters or a complement give it.
    fn of_one_word(&mut self, construct: &Construct, word: Variable) -> Compiled {
        let goals = construct.goals.iter().cloned().chain(construct.length_bound());
        if let Some(claim) = Predicate::all(goals.collect()).as_claim(word)
            && let Some(language) = language_of(&claim, self.alphabet, self.budget)?
        {
            return Ok(Some(language));
        }
        match &construct.goals[..] {
            [Predicate::Not(inner)] if inner.variables() == [word] => {
                let others = self
                    .language(Construct { goals: vec![(**inner).clone()], ..construct.clone() })?;
                others.map(|others| self.complement(&others)).transpose()
            }
            _ => Ok(None),
        }
    }

    fn language(&mut self, construct: Construct) -> Compiled {
        if self.depth == MAX_DEPTH {
            return Err(Limit::Size("levels in a claim", MAX_DEPTH));
        }
        self.budget.tick(500 * (1 + construct.goals.iter().map(Predicate::size).sum::<usize>()))?;
        let head = construct.head.checked()?;
        self.depth += 1;
        let goals = Predicate::All(construct.goals);
        let goals: Result<_, _> =
            goals.conjuncts().into_iter().map(|goal| self.simplified(goal)).collect();
        let language = goals.and_then(|goals| {
            let goals = Predicate::All(goals).conjuncts().into_iter().cloned().collect();
            self.reduce(&Construct { head, goals, longest: construct.longest })
        });
        self.depth -= 1;
        language
    }

    /// Takes the first step that applies. The cheap ones, which make no cases, come first.
    fn reduce(&mut self, construct: &Construct) -> Compiled {
        let goals = &construct.goals;
        if goals.iter().any(|goal| matches!(goal, Predicate::Any(cases) if cases.is_empty())) {
            return self.union([]);
        }
        if let Some(word) = construct.head.as_variable()
            && let Some(language) = self.of_one_word(construct, word)?
        {
            return Ok(Some(language));
        }
        let mut ranges = Vec::new();
        for (word, _) in goals.iter().filter_map(ranged_variable) {
            if ranges.iter().all(|(known, _)| *known != word) {
                let range = self.range_of(word, goals)?;
                if any_word(&range, self.budget)?.is_none() {
                    return self.union([]);
                }
                ranges.push((word, range));
            }
        }
        let is_renaming = |goal: &Predicate| {
            definition(goal).is_some_and(|(_, value)| value.as_variable().is_some())
        };
        if let Some(index) = goals.iter().position(is_renaming) {
            return self.language(construct.using_definition(index));
        } else if let Some(simpler) = self.isolated(construct)? {
            return self.language(simpler);
        }
        let hard_mentions = |word| {
            goals.iter().filter(|goal| !is_plain(goal) && goal.variables().contains(&word)).count()
        };
        if let Some(index) = goals
            .iter()
            .position(|goal| definition(goal).is_some_and(|(word, _)| hard_mentions(word) == 1))
        {
            return self.language(construct.using_definition(index));
        }
        for (index, goal) in goals.iter().enumerate() {
            if let Some(equation) = goal.as_equation(&mut self.variables) {
                return self.language(construct.replacing(index, equation));
            } else if matches!(goal, Predicate::Any(_)) && !is_arithmetic(goal) {
                return self.union(
                    goal.parts().iter().map(|case| construct.replacing(index, case.clone())),
                );
            }
        }
        if let Some((variable, values)) = self.expansion(construct)? {
            return self
                .union(values.into_iter().map(|value| construct.substituted(variable, value)));
        } else if let Some(index) = goals.iter().position(|goal| definition(goal).is_some()) {
            return self.language(construct.using_definition(index));
        } else if let Some(cases) = self.threshold_cases(construct)? {
            return self.union(cases);
        }
        let mut arithmetic = Vec::from_iter(construct.length_bound());
        for goal in goals.iter().filter(|goal| !matches!(goal, Predicate::In(..))) {
            if !is_arithmetic(arithmetic.push_mut(goal.clone())) {
                return Ok(None);
            }
        }
        for (index, goal) in
            goals.iter().enumerate().filter(|(_, goal)| ranged_variable(goal).is_none())
        {
            if let Predicate::In(pattern, language) = goal {
                let Some(cases) = first_part_cases(pattern, language, self.alphabet, self.budget)?
                else {
                    return Ok(None);
                };
                return self.union(cases.into_iter().map(|case| construct.replacing(index, case)));
            }
        }
        let simple = SimpleGoals { head: &construct.head, ranges, arithmetic };
        simple.automaton(self.alphabet, self.variables, self.budget)
    }
}

impl Description {
    fn compiled(&self, head: WordPattern, longest: Option<usize>, budget: &Budget) -> Compiled {
        let Description { alphabet, variables, .. } = self;
        let mut compiler =
            DescriptionCompiler { alphabet, budget, variables: *variables, depth: 0 };
        compiler.language(Construct { head, goals: vec![self.claim.clone()], longest })
    }

    /// Exactly its words, if this method finds an automaton for them.
    pub fn automaton(&self, budget: &Budget) -> Compiled {
        self.compiled(Description::WORD.into(), None, budget)
    }

    /// An automaton that is right about the words of at most this length.
    pub(super) fn automaton_up_to(&self, longest: usize, budget: &Budget) -> Compiled {
        self.compiled(Description::WORD.into(), Some(longest), budget)
    }

    /// Whether some values of all its free variables meet the claim, if this method can tell.
    pub fn is_satisfiable(&self, budget: &Budget) -> Result<Option<bool>, Limit> {
        let found = self.compiled(WordPattern::default(), None, budget)?;
        found.map(|found| Ok(any_word(&found, budget)?.is_some())).transpose()
    }
}
