//! The reader of one set-builder or pattern, with its variables.

use super::letters::{LetterRole, Letters, Mentions, Sort, sort_of};
use crate::automata::Symbol;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::ir::{Builtin, NodeId, Op, Type};
use crate::lower::claims::pieces_named;
use crate::lower::lowerer::Lowerer;
use crate::source::Span;
use crate::spelling::Arithmetic;
use crate::syntax::math::Vocabulary;
use crate::syntax::math::tree::Phrase;
use indexmap::IndexMap;

/// Functions that textbooks write by other names.
pub const FUNCTION_ALIASES: [(&str, Builtin); 3] =
    [("len", Builtin::Length), ("bin", Builtin::Value), ("rev", Builtin::Reverse)];

/// A variable's value, and the bound nodes that it is made of.
pub struct BoundLetter {
    pub letter: String,
    pub value: NodeId,
    pub nodes: Vec<NodeId>,
}

pub struct MathReader<'l, 'a> {
    pub lowerer: &'l mut Lowerer<'a>,
    pub roles: IndexMap<String, LetterRole>,
    pub mentions: IndexMap<String, Mentions>,
    /// The letters that range over ℤ.
    pub integers: Vec<String>,
    /// The variables of the whole set-builder.
    pub outer: Vec<BoundLetter>,
    /// Those of the quantifiers round the place that is being read, the innermost last.
    pub quantified: Vec<BoundLetter>,
}

impl Vocabulary for Lowerer<'_> {
    fn is_value(&self, name: &str) -> bool {
        self.value_of_name(name).is_some()
    }

    fn is_function(&self, name: &str) -> bool {
        match self.is_defined(name) {
            true => !self.is_value(name),
            false => {
                Builtin::named(name).is_some()
                    || pieces_named(name).is_some()
                    || FUNCTION_ALIASES.iter().any(|alias| alias.0 == name)
            }
        }
    }

    fn is_symbol(&self, name: &str) -> Option<bool> {
        let alphabet = self.scope.setting.alphabet.as_ref()?;
        Some(!name.is_empty() && alphabet.contains(&Symbol::new(name)))
    }
}

impl Lowerer<'_> {
    pub(super) fn bound_variable(&mut self, sort: Sort, span: Span) -> NodeId {
        match sort {
            Sort::Word => {
                self.leaf(Op::Bound(span), Type::Word, self.alphabet_here(Default::default), span)
            }
            Sort::Number => self.leaf(Op::Bound(span), Type::Number, Default::default(), span),
        }
    }
}

impl<'l, 'a> MathReader<'l, 'a> {
    pub fn new(
        lowerer: &'l mut Lowerer<'a>,
        head: &Phrase,
        claim: Option<&Phrase>,
    ) -> MathReader<'l, 'a> {
        let Letters { roles, mentions, .. } = Letters::of(lowerer, head, claim);
        MathReader {
            lowerer,
            roles,
            mentions,
            integers: Vec::new(),
            outer: Vec::new(),
            quantified: Vec::new(),
        }
    }

    pub fn sort(&self, phrase: &Phrase) -> Option<Sort> {
        sort_of(phrase, &self.roles, self.lowerer)
    }

    /// Reports that the text at `span` has this problem.
    pub fn refuse(&mut self, span: Span, problem: &str, help: &str) -> NodeId {
        let message = format!("{} {problem}", backticked(self.lowerer.text(span)));
        self.lowerer
            .fail(Diagnostic::error(Code::BadClaim, message).at(span, "not understood").help(help))
    }

    pub fn numeral(&mut self, number: usize, span: Span) -> NodeId {
        self.lowerer.leaf(Op::Number(number.into()), Type::Number, Default::default(), span)
    }

    pub fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: [NodeId; 2],
        span: Span,
    ) -> NodeId {
        self.lowerer.number_of(Op::Arithmetic(operator), &operands, span)
    }

    /// A new variable for the letter at `span`. One that ranges over ℤ is a difference of two.
    pub fn bind(&mut self, letter: &str, span: Span) -> BoundLetter {
        let LetterRole::Variable(Some(sort)) = self.roles[letter] else {
            unreachable!("each variable has been given a sort")
        };
        let mut nodes = vec![self.lowerer.bound_variable(sort, span)];
        let mut value = nodes[0];
        if sort == Sort::Number && self.integers.iter().any(|integer| integer == letter) {
            let below_zero = *nodes.push_mut(self.lowerer.bound_variable(sort, span.after()));
            value = self.arithmetic(Arithmetic::Subtract, [value, below_zero], span);
        }
        BoundLetter { letter: letter.to_owned(), value, nodes }
    }

    pub fn variable(&mut self, letter: &str, span: Span) -> NodeId {
        if let Some(known) =
            self.quantified.iter().rev().chain(&self.outer).find(|bound| bound.letter == letter)
        {
            return known.value;
        }
        let new = self.bind(letter, span);
        self.outer.push_mut(new).value
    }
}
