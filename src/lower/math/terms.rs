//! The words, languages and numbers of mathematical notation.

use super::letters::{LetterRole, Sort};
use super::reader::{FUNCTION_ALIASES, MathReader};
use crate::automata::{Connective, Symbol, Word, word_of};
use crate::ir::{Builtin, NodeId, Op, Shape, Type};
use crate::lower::lowerer::Operand;
use crate::source::Span;
use crate::spelling::{Arithmetic, Times};
use crate::syntax::ast::{Atom, Quoting};
use crate::syntax::math::Vocabulary;
use crate::syntax::math::tree::{MathOperator, Phrase, PhraseKind};
use crate::syntax::quoted_atom;

impl MathReader<'_, '_> {
    fn symbols(&mut self, word: Word, span: Span) -> NodeId {
        let word = self.lowerer.word(word, span);
        self.lowerer.as_language(word, span)
    }

    /// Whatever its sort is; a word where that does not show.
    pub fn term(&mut self, phrase: &Phrase) -> Operand {
        let value = match &phrase.bare().kind {
            PhraseKind::Call(name, place, arguments) => {
                self.call(name, *place, arguments, phrase.span)
            }
            _ if self.sort(phrase) == Some(Sort::Number) => self.number(phrase),
            _ => self.language(phrase),
        };
        (value, phrase.span)
    }

    /// `#(a, w)` or `#(w, a)`.
    fn count_call(&mut self, arguments: &[Phrase], span: Span) -> NodeId {
        let [first, second] = arguments else {
            return self.refuse(span, "is not a count", "write `#a(w)`");
        };
        let (mut first, mut second) = (self.term(first), self.term(second));
        if !self.lowerer.compiler.program.is_open(first.0) {
            (first, second) = (second, first);
        }
        self.lowerer.call_builtin(Builtin::Occurrences, &[first, second], span)
    }

    pub fn call(&mut self, name: &str, place: Span, arguments: &[Phrase], span: Span) -> NodeId {
        if matches!(name, "#" | "♯") {
            return self.count_call(arguments, span);
        } else if name == "load" && !self.lowerer.is_defined(name) {
            return self.refuse(
                span,
                "cannot stand in a set-builder",
                "load the file first, with `let A = load(…)`",
            );
        }
        let takes_words = matches!(name, "occurrences" | "contains" | "starts_with" | "ends_with");
        let lower = |argument: &Phrase| match self.sort(argument) {
            None if !takes_words && !matches!(argument.kind, PhraseKind::Call(..)) => {
                (self.number(argument), argument.span)
            }
            _ => self.term(argument),
        };
        let operands: Vec<_> = arguments.iter().map(lower).collect();
        match FUNCTION_ALIASES
            .iter()
            .find(|alias| alias.0 == name && !self.lowerer.is_defined(name))
        {
            Some(&(_, builtin)) => self.lowerer.call_builtin(builtin, &operands, span),
            None => self.lowerer.call_on(
                &Atom { text: name.to_owned(), quoting: Quoting::Name, span: place },
                &operands,
                span,
            ),
        }
    }

    /// Refuses `f(w)` where `f` is no function, which would be read as two variables side by side.
    fn refuse_call(&mut self, parts: &[Phrase]) -> Option<NodeId> {
        let is_call = |pair: &&[Phrase]| {
            let is_lone_variable = |letter: &str| {
                matches!(self.roles[letter], LetterRole::Variable(_))
                    && self.mentions[letter].spans.len() == 1
            };
            matches!((&pair[0].kind, &pair[1].kind), (PhraseKind::Letter(letter), PhraseKind::Bracketed(inner)) if is_lone_variable(letter) && inner.as_letter().is_some())
        };
        let name = parts.windows(2).find(is_call)?[0].span;
        Some(self.refuse(name, "is not a function", "define it first, like `let f(x) = 2 * x`"))
    }

    fn concatenation(&mut self, parts: &[Phrase], span: Span) -> NodeId {
        let is_count = |part: &&Phrase| matches!(&part.kind, PhraseKind::Set(members) if matches!(&members[..], [Phrase { kind: PhraseKind::Digits(digits), .. }] if digits.as_str() > "1"));
        if let Some(count) = parts[1..].iter().find(is_count) {
            return self.refuse(
                count.span,
                "may be a count or a set",
                "write a count as an exponent, like `a^3`",
            );
        } else if let Some(refused) = self.refuse_call(parts) {
            return refused;
        }
        let operands: Vec<_> = parts.iter().map(|part| self.language(part)).collect();
        let ty = self.lowerer.rational(&operands);
        self.lowerer.apply(Op::Concat, operands, ty, span)
    }

    fn letter_as_word(&mut self, letter: &str, span: Span) -> NodeId {
        match self.roles[letter].clone() {
            LetterRole::Named(name) => self.named_language(&name, span),
            LetterRole::Variable(Some(Sort::Word)) => self.variable(letter, span),
            LetterRole::Variable(_) if self.lowerer.is_symbol(letter) != Some(true) => self.refuse(
                span,
                "is a number elsewhere, and stands here for a word",
                "for an exponent, write `a^n`",
            ),
            LetterRole::Symbol | LetterRole::Variable(_) => {
                self.symbols(vec![Symbol::new(letter)], span)
            }
        }
    }

    fn named_language(&mut self, name: &str, span: Span) -> NodeId {
        let value = self.lowerer.value_named(name, span);
        self.lowerer.sites.push((value, span));
        self.lowerer.as_language(value, span)
    }

    fn symbol_range(&mut self, ends: &[Phrase; 2], span: Span) -> NodeId {
        let atoms = ends.each_ref().map(|end| match &end.kind {
            PhraseKind::Letter(text) | PhraseKind::Digits(text) => {
                Atom { text: text.clone(), quoting: Quoting::Single, span: end.span }
            }
            _ => Atom {
                text: self.lowerer.text(end.span).to_owned(),
                quoting: Quoting::Single,
                span: end.span,
            },
        });
        let symbols = self.lowerer.range(&atoms[0], &atoms[1]);
        self.lowerer.symbol_words(symbols, span)
    }

    /// A word, or a language. Either may have variables.
    pub fn language(&mut self, phrase: &Phrase) -> NodeId {
        let span = phrase.span;
        match &phrase.kind {
            PhraseKind::Letter(letter) => self.letter_as_word(letter, span),
            PhraseKind::Name(name)
                if self.lowerer.is_value(name) || self.lowerer.is_symbol(name) != Some(true) =>
            {
                self.named_language(name, span)
            }
            PhraseKind::Name(name) => self.symbols(vec![Symbol::new(name)], span),
            PhraseKind::Digits(digits) if self.lowerer.is_symbol(digits) == Some(true) => {
                self.symbols(vec![Symbol::new(digits)], span)
            }
            PhraseKind::Digits(digits) => self.symbols(word_of(digits), span),
            PhraseKind::Mark(mark) => self.symbols(vec![Symbol::Char(*mark)], span),
            PhraseKind::Epsilon => self.symbols(Word::new(), span),
            PhraseKind::Sigma => self.lowerer.any(span),
            PhraseKind::Quoted => match quoted_atom(self.lowerer.text(span), span) {
                Ok(atom) => {
                    let word = self.lowerer.atom(&atom);
                    self.lowerer.as_language(word, span)
                }
                Err(error) => self.lowerer.fail(error),
            },
            PhraseKind::Regex => {
                let text = self.lowerer.text(span).to_owned();
                self.lowerer.regex(&text, span)
            }
            PhraseKind::Builder => self.lowerer.math_builder(span),
            PhraseKind::Set(members) if members.is_empty() => {
                self.lowerer.symbol_words(Some(Default::default()), span)
            }
            PhraseKind::Set(members) => {
                let members = members.iter().map(|member| self.language(member)).collect();
                self.lowerer.union(members, span)
            }
            PhraseKind::Through(ends) => self.symbol_range(ends, span),
            PhraseKind::Bracketed(inner) => self.language(inner),
            PhraseKind::Row(parts) => self.concatenation(parts, span),
            PhraseKind::Power(pair) => {
                let is_unbound_capital = |letter: &str| {
                    letter.starts_with(char::is_uppercase)
                        && matches!(self.roles[letter], LetterRole::Variable(_))
                        && self.mentions[letter].spans.len() == 1
                        && self.sort(&pair[0]) == Some(Sort::Word)
                        && pair[0]
                            .as_letter()
                            .is_some_and(|base| self.roles[base] != LetterRole::Symbol)
                };
                if matches!(pair[1].bare().kind, PhraseKind::Negative(_))
                    || pair[1].as_letter().is_some_and(is_unbound_capital)
                {
                    return self.refuse(
                        span,
                        "is not a repetition",
                        "the reverse of a word is `w^R`",
                    );
                }
                let exponent = self.number(&pair[1]);
                self.on_last_symbol(&pair[0], Op::RepeatBy { is_open: false }, &[exponent], span)
            }
            PhraseKind::Repeat(inner, times) => {
                self.on_last_symbol(inner, Op::Repeat(*times), &[], span)
            }
            PhraseKind::Reverse(inner) => {
                let inner = (self.language(inner), inner.span);
                self.lowerer.call_builtin(Builtin::Reverse, &[inner], span)
            }
            PhraseKind::Complement(inner) => {
                let inner = self.language(inner);
                self.lowerer.complement(inner, span)
            }
            PhraseKind::At(pair) => self.symbol_at(&pair[0], &pair[1], span),
            PhraseKind::Call(name, place, arguments) => {
                let value = self.call(name, *place, arguments, span);
                self.lowerer.as_language(value, span)
            }
            PhraseKind::Binary(
                operator @ (MathOperator::Add
                | MathOperator::Union
                | MathOperator::Minus
                | MathOperator::Intersect),
                pair,
            ) => {
                let operands = Vec::from(pair.each_ref().map(|side| self.language(side)));
                let connective = match operator {
                    MathOperator::Minus => Connective::Minus,
                    MathOperator::Intersect => Connective::And,
                    _ => return self.lowerer.union(operands, span),
                };
                self.lowerer.apply(
                    Op::Combine(connective),
                    operands,
                    Type::Language(Shape::Opaque),
                    span,
                )
            }
            _ => self.refuse(
                span,
                "is not a word or a language",
                "write a pattern like `a^n w`, or a range like `{a, b}*`",
            ),
        }
    }

    /// Repeats a phrase. Of `01^n` only the `1` is repeated, though the digits are one token.
    fn on_last_symbol(&mut self, base: &Phrase, op: Op, counts: &[NodeId], span: Span) -> NodeId {
        let (front, last) = match &base.kind {
            PhraseKind::Digits(digits)
                if digits.len() > 1 && self.lowerer.is_symbol(digits) != Some(true) =>
            {
                let (front, last) = digits.split_at(digits.len() - 1);
                (
                    Some(self.symbols(word_of(front), base.span)),
                    self.symbols(word_of(last), base.span),
                )
            }
            _ => (None, self.language(base)),
        };
        let ty = self.lowerer.rational(&[last]);
        let repeated = self.lowerer.apply(op, [&[last], counts].concat(), ty, span);
        front.map_or(repeated, |front| {
            self.lowerer.apply(Op::Concat, vec![front, repeated], ty, span)
        })
    }

    pub fn word(&mut self, phrase: &Phrase) -> NodeId {
        let value = (self.language(phrase), phrase.span);
        self.lowerer.as_word(value).unwrap_or_else(|| {
            self.lowerer.mismatch(
                value,
                "a word",
                "to say that a word is in a language, write `w in L`",
            )
        })
    }

    fn symbol_at(&mut self, word: &Phrase, index: &Phrase, span: Span) -> NodeId {
        let operands = vec![self.word(word), self.number(index)];
        if self.lowerer.node(operands[1]).op == Op::Number(0_u8.into()) {
            return self.refuse(
                span,
                "is before the first symbol",
                "positions count from 1: the first symbol is `w[1]`, and the last is `w[-1]`",
            );
        } else if operands[0] != NodeId::UNKNOWN
            && !self.lowerer.compiler.program.is_open(operands[0])
        {
            return self.refuse(word.span, "is not a variable", "write `w[1]`, or `(xy)[1]`");
        }
        self.lowerer.apply(Op::At, operands, Type::Word, span)
    }

    fn count(&mut self, counted: &Phrase, word: &Phrase, span: Span) -> NodeId {
        let operands = [(self.word(word), word.span), (self.language(counted), counted.span)];
        self.lowerer.call_builtin(Builtin::Occurrences, &operands, span)
    }

    fn product(&mut self, parts: &[Phrase], span: Span) -> NodeId {
        if let Some(refused) = self.refuse_call(parts) {
            return refused;
        }
        let mut factors = Vec::new();
        let mut rest = parts;
        while let [first, later @ ..] = rest {
            rest = later;
            factors.push(match (&first.kind, later.first()) {
                // A PDF gives `|w|_a` without its subscript.
                (PhraseKind::Bars(word), Some(next))
                    if next
                        .as_letter()
                        .is_some_and(|letter| self.roles[letter] == LetterRole::Symbol) =>
                {
                    rest = &later[1..];
                    self.count(next, word, first.span.to(next.span))
                }
                (_, Some(next @ Phrase { kind: PhraseKind::Digits(_), .. }))
                    if !matches!(first.kind, PhraseKind::Repeat(..))
                        && first.span.end == next.span.start =>
                {
                    self.refuse(
                        first.span.to(next.span),
                        "may have lost a subscript or an exponent",
                        "write `|w|_0`, `n^2`, or `2n` for a product",
                    )
                }
                (PhraseKind::Repeat(factor, Times::STAR), Some(_)) => self.number(factor),
                _ => self.number(first),
            });
        }
        let product = factors
            .into_iter()
            .reduce(|left, right| self.arithmetic(Arithmetic::Multiply, [left, right], span));
        product.expect("a row has parts")
    }

    pub fn number(&mut self, phrase: &Phrase) -> NodeId {
        let span = phrase.span;
        let help = "the length of a word is `|w|`, and its number of `a`s is `#a(w)`";
        let value = match &phrase.kind {
            PhraseKind::Letter(letter) => match self.roles[letter].clone() {
                LetterRole::Variable(_) => self.variable(letter, span),
                LetterRole::Named(name) => self.lowerer.value_named(&name, span),
                LetterRole::Symbol => {
                    self.refuse(span, "is a symbol, and stands here for a number", help)
                }
            },
            PhraseKind::Name(name) => self.lowerer.value_named(name, span),
            PhraseKind::Digits(digits) => {
                self.lowerer.atom(&Atom { text: digits.clone(), quoting: Quoting::Numeral, span })
            }
            PhraseKind::Bracketed(inner) => self.number(inner),
            PhraseKind::Set(members) if members.len() == 1 => self.number(&members[0]),
            PhraseKind::Row(parts) => self.product(parts, span),
            PhraseKind::Count(pair) => self.count(&pair[0], &pair[1], span),
            PhraseKind::Call(name, place, arguments) => self.call(name, *place, arguments, span),
            PhraseKind::Bars(inner) => {
                let inner = self.term(inner);
                let is_number = self.lowerer.node(inner.0).ty == Type::Number;
                self.lowerer.call_builtin(
                    if is_number { Builtin::Abs } else { Builtin::Length },
                    &[inner],
                    span,
                )
            }
            PhraseKind::Negative(inner) | PhraseKind::Factorial(inner) => {
                let op = if matches!(phrase.kind, PhraseKind::Negative(_)) {
                    Op::Negative
                } else {
                    Op::Factorial
                };
                let operands = [self.number(inner)];
                self.lowerer.number_of(op, &operands, span)
            }
            PhraseKind::Power(pair) | PhraseKind::Binary(_, pair) => {
                let operator = match phrase.kind {
                    PhraseKind::Binary(MathOperator::Add, _) => Arithmetic::Add,
                    PhraseKind::Binary(MathOperator::Minus, _) => Arithmetic::Subtract,
                    PhraseKind::Binary(MathOperator::Times, _) => Arithmetic::Multiply,
                    PhraseKind::Binary(
                        MathOperator::Remainder | MathOperator::Mod | MathOperator::SpacedMod,
                        _,
                    ) => Arithmetic::Remainder,
                    PhraseKind::Binary(MathOperator::Union | MathOperator::Intersect, _) => {
                        return self.refuse(span, "is not a number", help);
                    }
                    _ => Arithmetic::Power,
                };
                let operands = pair.each_ref().map(|side| self.number(side));
                self.arithmetic(operator, operands, span)
            }
            _ => self.refuse(span, "is not a number", help),
        };
        self.lowerer.sites.push((value, span));
        self.lowerer.as_number((value, span), help)
    }
}
