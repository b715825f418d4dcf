//! From the nodes of a set-builder or a quantifier to the core's predicates.

use super::evaluator::{Evaluator, Unready, Want, bad_argument, ill_typed};
use super::value::Value;
use crate::automata::claims::{Pieces, Signs};
use crate::automata::decide::{any_excess, first_word};
use crate::automata::descriptions::{
    Description, Gauge, NumberTerm, Predicate, Variable, WordPattern,
};
use crate::automata::{Limit, Regex, SymbolSet};
use crate::ir::{Builtin, NodeId, Op, Type};
use crate::spelling::{Arithmetic, Quantifier};
use num_bigint::BigInt;
use std::cmp::Ordering;
use std::sync::Arc;

/// The core walks a claim by recursion. A chain of one operator is one level.
const MAX_DEPTH: usize = 64;

/// Functions can double a claim with each line.
const MAX_PARTS: usize = 10_000;

/// What comes before the symbol of a `w[i]`, the symbol, and what comes after. Each has a proviso.
const POSITION_HELPERS: usize = 3;

pub struct ClaimReader<'e, 'a> {
    evaluator: &'e Evaluator<'a>,
    alphabet: Arc<SymbolSet>,
    parts: usize,
    depth: usize,
    /// The variable for each bound node, the innermost last.
    pub bound: Vec<(NodeId, Variable)>,
    next_index: usize,
    /// Variables that stand for parts of the claim being read, and what must hold of them.
    helpers: Vec<Variable>,
    provisos: Vec<Predicate>,
    /// For each `w[i]` among them, that the word has this position.
    positions: Vec<Predicate>,
    /// The part being read stands under an odd number of `not`s within its quantifier.
    is_negated: bool,
}

impl<'e, 'a> ClaimReader<'e, 'a> {
    /// `word` is the bound node, if any, that stands for the whole word.
    pub fn new(
        evaluator: &'e Evaluator<'a>,
        alphabet: Arc<SymbolSet>,
        word: Option<NodeId>,
    ) -> Self {
        let bound = Vec::from_iter(word.map(|word| (word, Description::WORD)));
        ClaimReader {
            evaluator,
            alphabet,
            parts: 0,
            depth: 0,
            bound,
            next_index: 1,
            helpers: Vec::new(),
            provisos: Vec::new(),
            positions: Vec::new(),
            is_negated: false,
        }
    }

    pub fn description(&self, claim: Predicate) -> Result<Description, Limit> {
        if claim.size() > MAX_PARTS {
            return Err(Limit::Size("parts in a claim", MAX_PARTS));
        } else if claim.depth() > 2 * MAX_DEPTH {
            return Err(Limit::Size("levels in a claim", MAX_DEPTH));
        }
        Ok(Description { alphabet: self.alphabet.clone(), claim, variables: self.next_index })
    }

    fn count_part(&mut self) -> Result<(), Limit> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            Err(Limit::Size("parts in a claim", MAX_PARTS))
        } else {
            self.evaluator.budget.tick(32)
        }
    }

    fn deeper<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Unready>,
    ) -> Result<T, Unready> {
        self.count_part()?;
        if self.depth > MAX_DEPTH {
            return Err(Limit::Size("levels in a claim", MAX_DEPTH).into());
        }
        self.depth += 1;
        let outcome = read(self);
        self.depth -= 1;
        outcome
    }

    fn variable(&mut self, is_word: bool) -> Variable {
        self.next_index += 1;
        Variable { index: self.next_index - 1, is_word }
    }

    fn helper(&mut self, is_word: bool) -> Variable {
        let variable = self.variable(is_word);
        *self.helpers.push_mut(variable)
    }

    pub fn bind(&mut self, node: NodeId) -> Variable {
        let variable = self.variable(self.evaluator.program.node(node).ty == Type::Word);
        self.bound.push_mut((node, variable)).1
    }

    fn bound_to(&self, node: NodeId) -> Result<Variable, Unready> {
        self.bound.iter().rfind(|bound| bound.0 == node).map_or_else(ill_typed, |bound| Ok(bound.1))
    }

    /// The claim that `read` gives, with the helpers that it needs and their provisos.
    pub fn atom(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Predicate, Unready>,
    ) -> Result<Predicate, Unready> {
        let counts = (self.helpers.len(), self.provisos.len(), self.positions.len());
        let claim = read(self)?;
        let helpers = self.helpers.split_off(counts.0);
        let mut parts = self.provisos.split_off(counts.1);
        let mut positions = self.positions.split_off(counts.2);
        let has_only_positions = !helpers.is_empty()
            && helpers.len() == POSITION_HELPERS * positions.len()
            && parts.len() == helpers.len()
            && positions
                .iter()
                .flat_map(Predicate::variables)
                .all(|variable| !helpers.contains(&variable));
        if self.is_negated && has_only_positions {
            // A position has one symbol, so this is the same, and its negation can be compiled.
            parts.push(claim.negated());
            positions.push(Predicate::exists(helpers, Predicate::all(parts)).negated());
            return Ok(Predicate::All(positions));
        }
        parts.push(claim);
        Ok(Predicate::exists(helpers, Predicate::all(parts)))
    }

    fn claim_under(&mut self, is_negated: bool, id: NodeId) -> Result<Predicate, Unready> {
        let outer = std::mem::replace(&mut self.is_negated, is_negated);
        let claim = self.claim(id);
        self.is_negated = outer;
        claim
    }

    fn symbols(&self) -> Regex {
        Regex::class((*self.alphabet).clone())
    }

    /// A number that has a meaning here only if it is not negative.
    fn natural(&mut self, id: NodeId) -> Result<NumberTerm, Unready> {
        let number = self.number(id)?;
        if number.may_be_negative() {
            self.provisos.push(Predicate::is_natural(number.clone()));
        }
        Ok(number)
    }

    /// A word of a language, as a new variable.
    fn some_word(&mut self, language: NodeId) -> Result<WordPattern, Unready> {
        let word = WordPattern::from(self.helper(true));
        let is_member = self.member(&word, language)?;
        self.provisos.push(is_member);
        Ok(word)
    }

    /// `times` words of a language whose words all have one length.
    fn power_of_language(
        &mut self,
        language: NodeId,
        times: NumberTerm,
    ) -> Result<WordPattern, Unready> {
        let (evaluator, budget) = (self.evaluator, self.evaluator.budget);
        let refusal = || {
            bad_argument(
                "a variable exponent needs a word, or words that all have one length",
                "write `Σ^n`, `(ab)^n`, or `L*` for any number of words",
            )
        };
        if evaluator.program.is_open(language) {
            return refusal();
        }
        let words = evaluator.term_of(language)?;
        let length = first_word(&words, budget)?.map_or(0, |word| word.len());
        let as_long = evaluator.compiled(
            &Regex::class(evaluator.alphabet(language).clone())
                .repeat(length as u32, Some(length as u32)),
        )?;
        if length == 0 || any_excess(&words, &as_long, budget)?.is_some() {
            return refusal();
        }
        let word = self.helper(true);
        self.provisos.push(Predicate::In(
            word.into(),
            evaluator.compiled(&evaluator.regex_of(language)?.star())?,
        ));
        self.provisos.push(Predicate::same_number(
            NumberTerm::length(word),
            NumberTerm::Sum(vec![(length.into(), times)]),
        ));
        Ok(word.into())
    }

    fn repeated(
        &mut self,
        inner: NodeId,
        least: NumberTerm,
        most: Option<NumberTerm>,
        is_exact: bool,
    ) -> Result<WordPattern, Unready> {
        let times = if is_exact {
            least
        } else {
            let times = NumberTerm::Variable(self.helper(false));
            self.provisos.push(Predicate::at_least(times.clone(), least));
            self.provisos.extend(most.map(|most| Predicate::at_least(most, times.clone())));
            times
        };
        if self.evaluator.program.is_one_word(inner) {
            Ok(self.pattern(inner)?.power(times))
        } else {
            self.power_of_language(inner, times)
        }
    }

    fn symbol_at(&mut self, word: NodeId, index: NodeId) -> Result<WordPattern, Unready> {
        let (word, position) = (self.pattern(word)?, self.number(index)?);
        let is_from_end = match &position {
            NumberTerm::Constant(position) => *position < BigInt::ZERO,
            _ => self.evaluator.program.node(index).op == Op::Negative,
        };
        let [front, symbol, back] = [(); POSITION_HELPERS].map(|()| self.helper(true));
        let (skipped, sign) = if is_from_end { (back, -1) } else { (front, 1) };
        let before =
            NumberTerm::Sum(vec![(sign.into(), position), ((-1).into(), NumberTerm::constant(1))]);
        self.positions.push(Predicate::All(vec![
            Predicate::is_natural(before.clone()),
            Predicate::at_least(before.clone(), NumberTerm::length(word.clone())).negated(),
        ]));
        self.provisos.extend([
            Predicate::same_number(NumberTerm::length(skipped), before),
            Predicate::same_number(NumberTerm::length(symbol), NumberTerm::constant(1)),
            Predicate::Equal(
                word,
                WordPattern::joined([front, symbol, back].map(WordPattern::from)),
            ),
        ]);
        Ok(symbol.into())
    }

    /// A word of a node, which may be a language.
    pub fn pattern(&mut self, id: NodeId) -> Result<WordPattern, Unready> {
        let program = self.evaluator.program;
        let node = program.node(id);
        if !program.is_open(id) && !program.is_one_word(id) {
            return self.some_word(id);
        }
        self.deeper(|reader| {
            let pattern = match (&node.op, &node.operands[..]) {
                (Op::Bound(_), _) => reader.bound_to(id)?.into(),
                (Op::AsWord, &[inner]) => reader.pattern(inner)?,
                (Op::Call(Builtin::Reverse), &[inner]) => reader.pattern(inner)?.reversed(),
                (Op::Concat, parts) => WordPattern::joined(
                    parts
                        .iter()
                        .map(|&part| reader.pattern(part))
                        .collect::<Result<Vec<_>, _>>()?,
                ),
                (Op::Repeat(times), &[inner]) => reader.repeated(
                    inner,
                    NumberTerm::constant(times.min),
                    times.max.map(NumberTerm::constant),
                    times.max == Some(times.min),
                )?,
                (&Op::RepeatBy { is_open }, &[inner, least, ref most @ ..]) => {
                    let (least, most) = (
                        reader.natural(least)?,
                        most.first().map(|&most| reader.number(most)).transpose()?,
                    );
                    let is_exact = !is_open && most.is_none();
                    reader.repeated(inner, least, most, is_exact)?
                }
                (Op::At, &[word, index]) => reader.symbol_at(word, index)?,
                (Op::Union, _) => reader.some_word(id)?,
                _ => reader.evaluator.word_of(id)?.to_vec().into(),
            };
            Ok(pattern.checked()?)
        })
    }

    /// A pattern whose only variables are those that are bound already.
    pub fn closed_pattern(&mut self, id: NodeId) -> Result<WordPattern, Unready> {
        let pattern = self.pattern(id)?;
        if self.helpers.is_empty() {
            Ok(pattern)
        } else {
            bad_argument("this pattern is not made of blocks", "write one like `a^p b^{p+1}`")
        }
    }

    pub fn member(&mut self, word: &WordPattern, language: NodeId) -> Result<Predicate, Unready> {
        let (evaluator, node) = (self.evaluator, self.evaluator.program.node(language));
        if !evaluator.program.is_open(language) {
            return Ok(match evaluator.ready(language, Want::Value)? {
                Value::Described(described) => described.description.has(
                    word,
                    &self.alphabet,
                    &mut self.next_index,
                    evaluator.budget,
                )?,
                _ => Predicate::In(word.clone(), evaluator.term_of(language)?),
            });
        }
        self.deeper(|reader| match node.op {
            Op::Union => Ok(Predicate::Any(
                node.operands
                    .iter()
                    .map(|&part| reader.member(word, part))
                    .collect::<Result<_, _>>()?,
            )),
            _ => {
                reader.atom(|reader| Ok(Predicate::Equal(word.clone(), reader.pattern(language)?)))
            }
        })
    }

    /// That the word of `id` is in the language of the regex.
    fn matches(&mut self, id: NodeId, regex: Regex) -> Result<Predicate, Unready> {
        Ok(Predicate::In(self.pattern(id)?, self.evaluator.compiled(&regex)?))
    }

    fn same_word(&mut self, left: NodeId, right: NodeId) -> Result<Predicate, Unready> {
        let [left, right] = [self.pattern(left)?, self.pattern(right)?];
        Ok(match (left.as_word(), right.as_word()) {
            (_, Some(word)) => {
                Predicate::In(left.clone(), self.evaluator.compiled(&Regex::word(word.to_vec()))?)
            }
            (Some(word), _) => {
                Predicate::In(right.clone(), self.evaluator.compiled(&Regex::word(word.to_vec()))?)
            }
            _ => Predicate::Equal(left, right),
        })
    }

    fn is_piece(
        &mut self,
        pieces: Pieces,
        piece: NodeId,
        whole: NodeId,
    ) -> Result<Predicate, Unready> {
        let has_rest = [pieces != Pieces::Prefixes, pieces != Pieces::Suffixes];
        if !self.evaluator.program.is_open(piece) {
            let [front, back] = has_rest
                .map(|has_rest| if has_rest { self.symbols().star() } else { Regex::epsilon() });
            return self
                .matches(whole, Regex::concat(vec![front, self.evaluator.regex_of(piece)?, back]));
        }
        let [front, back] =
            has_rest.map(
                |has_rest| if has_rest { self.helper(true).into() } else { WordPattern::default() },
            );
        Ok(Predicate::Equal(
            self.pattern(whole)?,
            WordPattern::joined([front, self.pattern(piece)?, back]),
        ))
    }

    /// The claim of a node, whose own operation is read even if it has no variable.
    pub fn operation(&mut self, id: NodeId) -> Result<Predicate, Unready> {
        let program = self.evaluator.program;
        let node = program.node(id);
        let parts = |reader: &mut Self| {
            program
                .chained(id)
                .into_iter()
                .map(|part| reader.claim(part))
                .collect::<Result<Vec<_>, _>>()
        };
        match (&node.op, &node.operands[..]) {
            (Op::Not, &[inner]) => Ok(self.claim_under(!self.is_negated, inner)?.negated()),
            (Op::And, _) => parts(self).map(Predicate::All),
            (Op::Or, _) => parts(self).map(Predicate::Any),
            (Op::Exists, &[claim, ref variables @ ..]) => {
                let variables = variables.iter().map(|&variable| self.bind(variable)).collect();
                Ok(Predicate::exists(variables, self.claim_under(false, claim)?))
            }
            (&Op::Quantified(quantifier, pieces), &[piece, whole, claim]) => self.atom(|reader| {
                let whole = reader.pattern(whole)?;
                let outer = reader.bound.len();
                let piece = reader.bind(piece);
                let claim = reader.claim(claim)?;
                reader.bound.truncate(outer);
                let some = |claim| Predicate::SomePiece(pieces, piece, whole, Box::new(claim));
                Ok(if quantifier == Quantifier::Exists {
                    some(claim)
                } else {
                    some(claim.negated()).negated()
                })
            }),
            (Op::Member, &[word, language]) => self.atom(|reader| {
                let word = reader.pattern(word)?;
                reader.member(&word, language)
            }),
            (&Op::IsPiece(pieces), &[piece, whole]) => {
                self.atom(|reader| reader.is_piece(pieces, piece, whole))
            }
            (Op::IsPrime, &[number]) => {
                self.atom(|reader| Ok(Predicate::Prime(reader.number(number)?)))
            }
            (Op::Compare(comparison), &[left, right]) => self.atom(|reader| {
                let [negative, zero, positive] =
                    [Ordering::Less, Ordering::Equal, Ordering::Greater]
                        .map(|order| comparison.allows(order));
                if program.node(left).ty == Type::Word {
                    let same = reader.same_word(left, right)?;
                    return Ok(if zero { same } else { same.negated() });
                }
                Ok(Predicate::Compare(
                    reader.number(left)?.minus(reader.number(right)?),
                    Signs { negative, zero, positive },
                ))
            }),
            _ => ill_typed(),
        }
    }

    pub fn claim(&mut self, id: NodeId) -> Result<Predicate, Unready> {
        if self.evaluator.program.is_open(id) {
            self.deeper(|reader| reader.operation(id))
        } else {
            Ok(Predicate::constant(self.evaluator.truth_of(id)?))
        }
    }

    /// The number of a node that is no sum, whose own operation is read even if it has no variable.
    pub fn factor(&mut self, id: NodeId) -> Result<NumberTerm, Unready> {
        let evaluator = self.evaluator;
        let node = evaluator.program.node(id);
        Ok(match (&node.op, &node.operands[..]) {
            (Op::Bound(_), _) => NumberTerm::Variable(self.bound_to(id)?),
            (Op::Arithmetic(Arithmetic::Multiply), &[left, right]) => {
                NumberTerm::Product(Box::new([self.number(left)?, self.number(right)?]))
            }
            (Op::Arithmetic(Arithmetic::Power), &[left, right]) => {
                NumberTerm::Power(Box::new([self.number(left)?, self.natural(right)?]))
            }
            (Op::Arithmetic(Arithmetic::Remainder), &[left, right]) => {
                if !evaluator.program.is_open(right) {
                    evaluator.modulus_of(right)?;
                }
                NumberTerm::Remainder(Box::new([self.number(left)?, self.number(right)?]))
            }
            (Op::Factorial, &[inner]) => NumberTerm::Factorial(Box::new(self.natural(inner)?)),
            (Op::Call(Builtin::Abs), &[inner]) => NumberTerm::Abs(Box::new(self.number(inner)?)),
            (Op::Call(Builtin::Length), &[word]) => NumberTerm::length(self.pattern(word)?),
            (Op::Call(Builtin::Occurrences), &[word, language]) => {
                let language = evaluator.term_of(language)?;
                let symbols = evaluator.as_symbols(&language, &self.alphabet)?.ok();
                NumberTerm::Of(Gauge::Occurrences(language, symbols), self.pattern(word)?)
            }
            (Op::Call(Builtin::Value), &[word, digits])
                if *self.alphabet == *evaluator.alphabet(digits) =>
            {
                NumberTerm::Of(Gauge::Value, self.pattern(word)?)
            }
            _ => {
                return bad_argument(
                    "`value` reads another alphabet than the word has",
                    "write it under the word's alphabet",
                );
            }
        })
    }

    /// A long sum is read without recursion.
    pub fn number(&mut self, id: NodeId) -> Result<NumberTerm, Unready> {
        let (evaluator, program) = (self.evaluator, self.evaluator.program);
        if !program.is_open(id) {
            return Ok(NumberTerm::Constant(evaluator.number_of(id)?.clone()));
        }
        let mut terms = Vec::new();
        let mut pending = vec![(BigInt::from(1), id)];
        while let Some((factor, id)) = pending.pop() {
            self.count_part()?;
            evaluator.budget.tick(factor.bits() as usize)?;
            let node = program.node(id);
            match (&node.op, &node.operands[..]) {
                _ if !program.is_open(id) => terms.push((factor, self.number(id)?)),
                (Op::Negative, &[inner]) => pending.push((-factor, inner)),
                (Op::Arithmetic(Arithmetic::Add), &[left, right]) => {
                    pending.extend([(factor.clone(), right), (factor, left)])
                }
                (Op::Arithmetic(Arithmetic::Subtract), &[left, right]) => {
                    pending.extend([(-&factor, right), (factor, left)])
                }
                (Op::Arithmetic(Arithmetic::Multiply), &[constant, open] | &[open, constant])
                    if !program.is_open(constant) =>
                {
                    pending.push((evaluator.number_of(constant)? * factor, open));
                }
                _ => terms.push((factor, self.deeper(|reader| reader.factor(id))?)),
            }
        }
        Ok(if matches!(&terms[..], [(factor, _)] if *factor == 1.into()) {
            terms.remove(0).1
        } else {
            NumberTerm::Sum(terms)
        })
    }
}
