//! Predicates on words and numbers, and the languages that they describe.

use super::terms::{NumberTerm, Substitute, Substitution, Variable, WordPattern};
use crate::automata::claims::{Pieces, Signs};
use crate::automata::{Budget, Connective, Limit, SymbolSet, Term, sorted_set};
use std::sync::Arc;

/// Walked by plain recursion, so whoever builds one keeps it shallow. No variable is bound twice.
#[derive(Clone, Debug)]
pub enum Predicate {
    In(WordPattern, Term),
    Equal(WordPattern, WordPattern),
    Compare(NumberTerm, Signs),
    Prime(NumberTerm),
    /// It never stands round a comparison, `All`, `Any` or another `Not`.
    Not(Box<Predicate>),
    All(Vec<Predicate>),
    Any(Vec<Predicate>),
    Exists(Vec<Variable>, Box<Predicate>),
    /// It holds with the variable as some piece of the pattern's word.
    SomePiece(Pieces, Variable, WordPattern, Box<Predicate>),
}

/// The words over an alphabet of which a predicate holds.
#[derive(Clone, Debug)]
pub struct Description {
    pub alphabet: Arc<SymbolSet>,
    /// Its only free variable is [`Description::WORD`].
    pub claim: Predicate,
    /// Every variable's index is less than this.
    pub variables: usize,
}

impl Predicate {
    pub const TRUE: Predicate = Predicate::All(Vec::new());

    pub fn constant(truth: bool) -> Predicate {
        if truth { Predicate::TRUE } else { Predicate::Any(Vec::new()) }
    }

    pub fn all(mut parts: Vec<Predicate>) -> Predicate {
        if parts.len() == 1 { parts.remove(0) } else { Predicate::All(parts) }
    }

    /// `side` makes operand 0 or 1, anew for each mention, since no variable is bound twice.
    pub fn joined<E>(
        connective: Connective,
        mut side: impl FnMut(usize) -> Result<Predicate, E>,
    ) -> Result<Predicate, E> {
        Ok(match connective {
            Connective::And => Predicate::All(vec![side(0)?, side(1)?]),
            Connective::Or => Predicate::Any(vec![side(0)?, side(1)?]),
            Connective::Minus => Predicate::All(vec![side(0)?, side(1)?.negated()]),
            Connective::Xor => Predicate::Any(vec![
                Predicate::All(vec![side(0)?, side(1)?.negated()]),
                Predicate::All(vec![side(1)?, side(0)?.negated()]),
            ]),
        })
    }

    pub fn exists(variables: Vec<Variable>, body: Predicate) -> Predicate {
        if variables.is_empty() { body } else { Predicate::Exists(variables, Box::new(body)) }
    }

    pub fn same_number(left: NumberTerm, right: NumberTerm) -> Predicate {
        Predicate::Compare(left.minus(right), Signs::ZERO)
    }

    pub fn is_natural(term: NumberTerm) -> Predicate {
        Predicate::at_least(term, NumberTerm::constant(0))
    }

    pub fn at_least(left: NumberTerm, right: NumberTerm) -> Predicate {
        Predicate::Compare(left.minus(right), Signs::NOT_NEGATIVE)
    }

    pub fn negated(self) -> Predicate {
        let each = |parts: Vec<Predicate>| parts.into_iter().map(Predicate::negated).collect();
        match self {
            Predicate::Compare(term, signs) => Predicate::Compare(term, signs.negated()),
            Predicate::Not(inner) => *inner,
            Predicate::All(parts) => Predicate::Any(each(parts)),
            Predicate::Any(parts) => Predicate::All(each(parts)),
            other => Predicate::Not(Box::new(other)),
        }
    }

    pub fn parts(&self) -> &[Predicate] {
        match self {
            Predicate::In(..)
            | Predicate::Equal(..)
            | Predicate::Compare(..)
            | Predicate::Prime(_) => &[],
            Predicate::All(parts) | Predicate::Any(parts) => parts,
            Predicate::Not(inner)
            | Predicate::Exists(_, inner)
            | Predicate::SomePiece(.., inner) => std::slice::from_ref(inner),
        }
    }

    /// Whether `test` holds of it, or of any predicate in it.
    pub fn has(&self, test: &dyn Fn(&Predicate) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has(test))
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Predicate::size).sum::<usize>()
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Predicate::depth).max().unwrap_or(0)
    }

    /// What must all hold, for some values of the variables that are bound on the way to them.
    pub fn conjuncts(&self) -> Vec<&Predicate> {
        match self {
            Predicate::All(_) | Predicate::Exists(..) => {
                self.parts().iter().flat_map(Predicate::conjuncts).collect()
            }
            Predicate::Any(parts) if parts.len() == 1 => parts[0].conjuncts(),
            _ => vec![self],
        }
    }

    /// Visits each mention of a variable that it does not bind.
    pub fn each_variable(&self, visit: &mut dyn FnMut(Variable)) {
        let bound = match self {
            Predicate::In(pattern, _) => return pattern.each_variable(visit),
            Predicate::Equal(left, right) => {
                left.each_variable(visit);
                return right.each_variable(visit);
            }
            Predicate::Compare(term, _) | Predicate::Prime(term) => {
                return term.each_variable(visit);
            }
            Predicate::Not(_) | Predicate::All(_) | Predicate::Any(_) => &[][..],
            Predicate::Exists(variables, _) => variables,
            Predicate::SomePiece(_, variable, whole, _) => {
                whole.each_variable(visit);
                std::slice::from_ref(variable)
            }
        };
        for part in self.parts() {
            part.each_variable(&mut |variable| {
                if !bound.contains(&variable) {
                    visit(variable);
                }
            });
        }
    }

    /// Its free variables, each once.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        self.each_variable(&mut |variable| variables.push(variable));
        sorted_set(variables)
    }

    /// `rebind` gives each variable that is bound here its new name, and a predicate that it must meet.
    fn rewritten(
        &self,
        substitution: Substitution,
        rebind: &dyn Fn(Variable) -> (Variable, Option<Predicate>),
    ) -> Predicate {
        let inner = |part: &Predicate| part.rewritten(substitution, rebind);
        let pattern = |pattern: &WordPattern| pattern.substituted(substitution);
        match self {
            Predicate::In(word, language) => Predicate::In(pattern(word), language.clone()),
            Predicate::Equal(left, right) => Predicate::Equal(pattern(left), pattern(right)),
            Predicate::Compare(term, signs) => {
                Predicate::Compare(term.substituted(substitution), *signs)
            }
            Predicate::Prime(term) => Predicate::Prime(term.substituted(substitution)),
            Predicate::Not(part) => Predicate::Not(Box::new(inner(part))),
            Predicate::All(parts) => Predicate::All(parts.iter().map(inner).collect()),
            Predicate::Any(parts) => Predicate::Any(parts.iter().map(inner).collect()),
            Predicate::Exists(variables, body) => {
                let (variables, ranges): (_, Vec<_>) =
                    variables.iter().copied().map(rebind).unzip();
                let parts = [inner(body)].into_iter().chain(ranges.into_iter().flatten());
                Predicate::exists(variables, Predicate::all(parts.collect()))
            }
            Predicate::SomePiece(pieces, variable, whole, body) => Predicate::SomePiece(
                *pieces,
                rebind(*variable).0,
                pattern(whole),
                Box::new(inner(body)),
            ),
        }
    }

    pub fn substituted(&self, substitution: Substitution) -> Predicate {
        self.rewritten(substitution, &|variable| (variable, None))
    }

    /// A quantifier over pieces as an equation, with new variables from `next_index` for the rest of
    /// the word. Runs have no such form.
    pub fn as_equation(&self, next_index: &mut usize) -> Option<Predicate> {
        let Predicate::SomePiece(pieces, piece, whole, body) = self else { return None };
        let [front, back] =
            [0, 1].map(|offset| Variable { index: *next_index + offset, is_word: true });
        *next_index += 2;
        let variables = match pieces {
            Pieces::Prefixes => vec![*piece, back],
            Pieces::Suffixes => vec![front, *piece],
            Pieces::Factors => vec![front, *piece, back],
            Pieces::Runs => return None,
        };
        let split = WordPattern::joined(variables.iter().map(|&variable| variable.into()));
        let goals = vec![Predicate::Equal(whole.clone(), split), (**body).clone()];
        Some(Predicate::exists(variables, Predicate::All(goals)))
    }
}

impl Description {
    pub const WORD: Variable = Variable { index: 0, is_word: true };

    pub fn of_term(language: Term, alphabet: Arc<SymbolSet>) -> Description {
        Description {
            alphabet,
            claim: Predicate::In(Description::WORD.into(), language),
            variables: 1,
        }
    }

    /// Says that `word` is in the language, where words range over `alphabet`. Its variables are
    /// numbered from `next_index`.
    pub fn has(
        &self,
        word: &WordPattern,
        alphabet: &SymbolSet,
        next_index: &mut usize,
        budget: &Budget,
    ) -> Result<Predicate, Limit> {
        budget.tick(64 * self.claim.size())?;
        let everything = Term::everything(&self.alphabet, budget)?;
        let range = |word: WordPattern| {
            (*self.alphabet != *alphabet).then(|| Predicate::In(word, everything.clone()))
        };
        let offset = *next_index;
        *next_index += self.variables;
        let renamed = |variable: Variable| Variable { index: offset + variable.index, ..variable };
        let free = |variable| match variable {
            Description::WORD => Some(Substitute::Word(word.clone())),
            _ => Some(renamed(variable).into()),
        };
        let claim = self.claim.rewritten(&free, &|variable| {
            let bound = renamed(variable);
            (bound, range(bound.into()).filter(|_| bound.is_word))
        });
        Ok(Predicate::all(range(word.clone()).into_iter().chain([claim]).collect()))
    }

    /// Its words of this length or more.
    pub fn at_least_as_long(&self, length: usize) -> Description {
        let is_long = Predicate::at_least(
            NumberTerm::length(Description::WORD),
            NumberTerm::constant(length),
        );
        Description { claim: Predicate::All(vec![self.claim.clone(), is_long]), ..self.clone() }
    }

    pub fn complement(&self) -> Description {
        Description { claim: self.claim.clone().negated(), ..self.clone() }
    }

    pub fn combine(
        &self,
        connective: Connective,
        other: &Description,
        budget: &Budget,
    ) -> Result<Description, Limit> {
        let alphabet = self.alphabet.union(&other.alphabet);
        let mut variables = 1;
        let claim = Predicate::joined(connective, |side| {
            [self, other][side].has(&Description::WORD.into(), &alphabet, &mut variables, budget)
        })?;
        Ok(Description { alphabet: alphabet.into(), claim, variables })
    }
}
