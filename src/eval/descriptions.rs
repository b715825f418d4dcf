//! Set-builders as values. One that gets no automaton is kept as its description, and is still a language.

use super::claims::ClaimReader;
use super::error::EvalError;
use super::evaluator::{Evaluator, Unready, Want, ill_typed, no_shortest_word, no_verdict};
use super::value::{DescribedLanguage, Value};
use crate::automata::descriptions::{
    Assigned, Assignment, Description, Predicate, Variable, WordPattern, WordSearch,
};
use crate::automata::{Connective, Symbol, SymbolSet, Word};
use crate::ir::{Builtin, NodeId, Op};
use num_bigint::BigInt;
use std::sync::Arc;

/// An automaton that takes longer is built only if something needs it.
const COMPILING_STEPS: u64 = 60_000_000;

/// The steps for each way to look for a word: a fraction of a second.
pub const SEARCH_STEPS: u64 = 100_000_000;

/// The error for a question that has no verdict. No word shorter than `length` bears on it.
pub(super) fn undecided<T>(question: &str, length: usize) -> Result<T, Unready> {
    let searched = match length.checked_sub(1) {
        Some(longest) => format!(
            "`fa` looked at all words of up to {longest} symbols, and found no proof for the longer ones"
        ),
        None => "`fa` could not go through even the shortest words".to_owned(),
    };
    let help = "for a language that has no DFA, ask about some words, with `in` or `count`";
    no_verdict(question, searched, help)
}

impl<'a> Evaluator<'a> {
    fn reader_for(&self, id: NodeId, word: Option<NodeId>) -> ClaimReader<'_, 'a> {
        ClaimReader::new(self, self.program.node(id).alphabet.symbols.clone(), word)
    }

    /// A set-builder with only these parts of its claim, and the variable of each bound node.
    fn read_builder(
        &self,
        id: NodeId,
        claims: &[NodeId],
    ) -> Result<(Description, Vec<(NodeId, Variable)>), Unready> {
        let node = self.program.node(id);
        let head = node.operands[0];
        let word = matches!(self.program.node(head).op, Op::Bound(_)).then_some(head);
        let mut reader = self.reader_for(id, word);
        let variables = node.operands[2..].iter().map(|&variable| reader.bind(variable)).collect();
        let mut goals = Vec::new();
        if word.is_none() {
            goals.push(reader.atom(|reader| {
                Ok(Predicate::Equal(Description::WORD.into(), reader.pattern(head)?))
            })?);
        }
        for &claim in claims {
            goals.push(reader.claim(claim)?);
        }
        Ok((reader.description(Predicate::exists(variables, Predicate::all(goals)))?, reader.bound))
    }

    fn compiled_or_described(
        &self,
        description: Description,
        steps: u64,
    ) -> Result<Value, Unready> {
        let compiled = match steps {
            u64::MAX => Some(description.automaton(self.budget)?),
            _ => self.budget.attempt(steps, || description.automaton(self.budget))?,
        };
        Ok(match compiled {
            Some(Some(language)) => Value::Term(language),
            _ => Value::Described(Arc::new(DescribedLanguage {
                description,
                is_costly: compiled.is_none(),
            })),
        })
    }

    pub(super) fn set_builder(&self, id: NodeId) -> Result<Value, Unready> {
        let (description, _) = self.read_builder(id, &self.program.node(id).operands[1..2])?;
        // Only its automaton answers quickly for a claim that counters follow.
        let has_counters = description.claim.as_claim(Description::WORD).is_some();
        self.compiled_or_described(
            description,
            if has_counters { u64::MAX } else { COMPILING_STEPS },
        )
    }

    pub(super) fn described(&self, id: NodeId) -> Result<Option<&DescribedLanguage>, Unready> {
        Ok(match self.ready(id, Want::Value)? {
            Value::Described(language) => Some(language),
            _ => None,
        })
    }

    pub(super) fn is_any_described(&self, ids: &[NodeId]) -> Result<bool, Unready> {
        self.await_all(ids, Want::Value)?;
        ids.iter().try_fold(false, |found, &id| Ok(found || self.described(id)?.is_some()))
    }

    /// Any language as a description. That of a set-builder is its own, even if it has an automaton.
    pub(super) fn description_of(&self, id: NodeId) -> Result<Description, Unready> {
        let node = self.program.node(id);
        if node.op == Op::SetBuilder {
            return Ok(self.read_builder(id, &node.operands[1..2])?.0);
        }
        let mut reader = self.reader_for(id, None);
        let claim = reader.member(&Description::WORD.into(), id)?;
        Ok(reader.description(claim)?)
    }

    /// The value of an operation on languages, if one of them has no automaton and it needs none.
    pub(super) fn described_operation(&self, id: NodeId) -> Result<Option<Value>, Unready> {
        let node = self.program.node(id);
        let takes_descriptions = matches!(
            node.op,
            Op::Union
                | Op::Combine(_)
                | Op::Complement
                | Op::Concat
                | Op::Call(Builtin::Reverse | Builtin::SymmetricDifference)
        );
        if !takes_descriptions || !self.is_any_described(&node.operands)? {
            return Ok(None);
        }
        let mut reader = self.reader_for(id, None);
        let word = WordPattern::from(Description::WORD);
        let mut has = |side: usize| reader.member(&word, node.operands[side]);
        let claim = match node.op {
            Op::Union => {
                Predicate::Any((0..node.operands.len()).map(has).collect::<Result<_, _>>()?)
            }
            Op::Complement => has(0)?.negated(),
            Op::Combine(connective) => Predicate::joined(connective, has)?,
            Op::Call(Builtin::Reverse) => reader.member(&word.reversed(), node.operands[0])?,
            Op::Concat => reader.atom(|reader| {
                let parts = node.operands.iter().map(|&part| reader.pattern(part));
                let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
                Ok(Predicate::Equal(word.clone(), WordPattern::joined(parts).checked()?))
            })?,
            _ => Predicate::joined(Connective::Xor, has)?,
        };
        self.compiled_or_described(reader.description(claim)?, COMPILING_STEPS).map(Some)
    }

    pub(super) fn has_word(&self, language: NodeId, word: &[Symbol]) -> Result<bool, Unready> {
        Ok(match self.described(language)? {
            Some(language) => language.description.accepts(word, self.budget)?,
            None => self.term_of(language)?.accepts(word, self.budget)?,
        })
    }

    /// Some word of a description, or `None` if it has none.
    pub(super) fn word_or_nothing(
        &self,
        description: &Description,
        question: &str,
    ) -> Result<Option<Word>, Unready> {
        match description.find_word(SEARCH_STEPS, self.budget)? {
            WordSearch::Shortest(word) | WordSearch::Some(word) => Ok(Some(word)),
            WordSearch::Nothing => Ok(None),
            WordSearch::NothingBelow(length) => undecided(question, length),
        }
    }

    /// Some word of which `connective` holds for the two languages, one of which has no automaton.
    pub(super) fn described_witness(
        &self,
        connective: Connective,
        sides: [NodeId; 2],
    ) -> Result<Option<Word>, Unready> {
        let combined =
            |[left, right]: [Description; 2]| left.combine(connective, &right, self.budget);
        let question = "how these languages compare";
        let [left, right] = sides.map(|side| match self.described(side)? {
            Some(_) => self.description_of(side),
            None => Ok(Description::of_term(
                self.term_of(side)?,
                self.program.node(side).alphabet.symbols.clone(),
            )),
        });
        let mut descriptions = [left?, right?];
        let outcome = self.word_or_nothing(&combined(descriptions.clone())?, question);
        if outcome.is_ok() {
            return outcome;
        }
        // A language that is regular in disguise can be compared by its automaton.
        for (side, description) in sides.into_iter().zip(&mut descriptions) {
            if let Some(language) = self.described(side)? {
                let costly = self
                    .budget
                    .attempt(10 * SEARCH_STEPS * u64::from(language.is_costly), || {
                        description.automaton(self.budget)
                    })?
                    .flatten();
                let Some(found) = costly.map_or_else(
                    || description.disguised_automaton(SEARCH_STEPS, self.budget),
                    |found| Ok(Some(found)),
                )?
                else {
                    return outcome;
                };
                *description = Description::of_term(found, description.alphabet.clone());
            }
        }
        self.word_or_nothing(&combined(descriptions)?, question)
    }

    /// The value of a question about a language, if that has no automaton and the question needs none.
    pub(super) fn described_call(
        &mut self,
        id: NodeId,
        builtin: Builtin,
    ) -> Result<Option<Value>, Unready> {
        let arguments = &self.program.node(id).operands;
        if !matches!(
            builtin,
            Builtin::Count
                | Builtin::Words
                | Builtin::Shortest
                | Builtin::Empty
                | Builtin::Universal
        ) || self.described(arguments[0])?.is_none()
        {
            return Ok(None);
        }
        let description = self.description_of(arguments[0])?;
        Ok(Some(match builtin {
            Builtin::Count => {
                Value::Number(description.count(self.count_of(arguments[1])?, self.budget)?.into())
            }
            Builtin::Words => Value::listing(
                self.first_described_words(&description, self.count_of(arguments[1])?)?,
            ),
            Builtin::Shortest => match description.find_word(SEARCH_STEPS, self.budget)? {
                WordSearch::Shortest(word) => {
                    let first = description.first_words(1, SEARCH_STEPS, self.budget)?.0.pop();
                    Value::Word(Arc::new(first.unwrap_or(word)))
                }
                WordSearch::Nothing => return no_shortest_word(),
                WordSearch::Some(_) => {
                    return undecided(
                        "which word of this language is shortest",
                        description.first_words(1, SEARCH_STEPS, self.budget)?.1,
                    );
                }
                WordSearch::NothingBelow(length) => {
                    return undecided("whether this language has a word", length);
                }
            },
            _ => {
                let searched = if builtin == Builtin::Universal {
                    description.complement()
                } else {
                    description
                };
                let witness = self.word_or_nothing(
                    &searched,
                    &format!("whether this language is {}", builtin.name()),
                )?;
                Value::Truth(self.has_no_witness(id, witness))
            }
        }))
    }

    fn first_described_words(
        &self,
        description: &Description,
        wanted: usize,
    ) -> Result<Vec<Word>, Unready> {
        let mut steps = SEARCH_STEPS / 10;
        loop {
            let (words, length) = description.first_words(wanted, steps, self.budget)?;
            if words.len() == wanted
                || description.at_least_as_long(length).find_word(steps, self.budget)?
                    == WordSearch::Nothing
            {
                return Ok(words);
            } else if steps >= 10 * SEARCH_STEPS {
                return undecided(
                    &format!("which words follow the first {} of this language", words.len()),
                    length,
                );
            }
            steps *= 10;
        }
    }

    /// The alphabet of the words that a claim or a sum speaks of.
    fn claim_alphabet(&self, id: NodeId) -> Arc<SymbolSet> {
        let nodes = self.program.reachable([id]).into_iter().map(|id| self.program.node(id));
        let (variables, others): (Vec<_>, Vec<_>) =
            nodes.partition(|node| matches!(node.op, Op::Bound(_)));
        let of = |nodes: Vec<&crate::ir::Node>| {
            SymbolSet::union_of(nodes.into_iter().map(|node| &*node.alphabet.symbols))
        };
        let symbols = of(variables);
        Arc::new(if symbols.is_empty() { of(others) } else { symbols })
    }

    /// A claim that binds variables and has none free, such as a quantifier over a given word.
    pub(super) fn closed_claim(&self, id: NodeId) -> Result<bool, Unready> {
        let mut reader = ClaimReader::new(self, self.claim_alphabet(id), None);
        let claim = reader.operation(id)?;
        Ok(reader.description(claim)?.accepts(&[], self.budget)?)
    }

    /// A power or a factorial of given numbers.
    pub(super) fn closed_number(&self, id: NodeId) -> Result<BigInt, Unready> {
        self.count_of(*self.program.node(id).operands.last().expect("it has an operand"))?;
        let number = self.reader_for(id, None).factor(id)?;
        Assignment::new(self.alphabet(id), self.budget).number(&number)?.map_or_else(ill_typed, Ok)
    }

    /// A reader for a part of a claim that has at most one free variable, which is a word.
    fn part_reader(&self, id: NodeId) -> ClaimReader<'_, 'a> {
        ClaimReader::new(self, self.claim_alphabet(id), self.program.free(id).first().copied())
    }

    /// Such a part of a claim, as the language of the words that meet it.
    pub fn part_description(&mut self, id: NodeId) -> Result<Description, EvalError> {
        self.finish(id, |done| {
            let mut reader = done.part_reader(id);
            let claim = reader.claim(id)?;
            Ok(reader.description(claim)?)
        })
    }

    /// Whether such a part of a claim holds when its variable is `word`.
    pub fn holds_on(&mut self, id: NodeId, word: &[Symbol]) -> Result<bool, EvalError> {
        let mut description = self.part_description(id)?;
        description.alphabet = description.alphabet.union(&word.iter().cloned().collect()).into();
        Ok(description.accepts(word, self.budget)?)
    }

    /// The value of a sum in such a part when its variable is `word`.
    pub fn value_on(&mut self, id: NodeId, word: &[Symbol]) -> Result<BigInt, EvalError> {
        self.finish(id, |done| {
            let number = done.part_reader(id).number(id)?;
            let alphabet = done.claim_alphabet(id);
            let mut known = Assignment::new(&alphabet, done.budget);
            known.values.push((Description::WORD, Assigned::word(word)));
            known.number(&number)?.map_or_else(ill_typed, Ok)
        })
    }

    /// A set-builder with only these parts of its claim, and the variable of each bound node.
    pub fn partial_builder(
        &mut self,
        id: NodeId,
        claims: &[NodeId],
    ) -> Result<(Description, Vec<(NodeId, Variable)>), EvalError> {
        self.finish(id, |done| done.read_builder(id, claims))
    }

    pub fn description(&mut self, id: NodeId) -> Result<Description, EvalError> {
        self.finish(id, |done| done.description_of(id))
    }

    /// Whether a language is known only by its description.
    pub fn is_described(&mut self, id: NodeId) -> Result<bool, EvalError> {
        self.finish(id, |done| Ok(done.described(id)?.is_some()))
    }

    pub fn accepts(&mut self, language: NodeId, word: &[Symbol]) -> Result<bool, EvalError> {
        self.finish(language, |done| done.has_word(language, word))
    }
}
