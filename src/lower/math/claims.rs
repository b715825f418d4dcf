//! The claims of mathematical notation.

use super::letters::{LetterRole, Sort, bound_letters, numbers_named};
use super::reader::MathReader;
use crate::ir::{Builtin, NodeId, Op, Type};
use crate::lower::claims::pieces_named;
use crate::source::Span;
use crate::spelling::{Arithmetic, Comparison, Quantifier};
use crate::syntax::ast::{Atom, Quoting};
use crate::syntax::math::tree::{Adjective, MathOperator, Phrase, PhraseKind, Verb, VerbLink};

impl MathReader<'_, '_> {
    fn not(&mut self, claim: NodeId, span: Span) -> NodeId {
        self.lowerer.claim_of(Op::Not, &[claim], span)
    }

    /// Joins the claims by `and` or by `or`.
    pub fn join(&mut self, op: Op, claims: Vec<NodeId>, span: Span) -> NodeId {
        let joined = claims
            .into_iter()
            .reduce(|left, right| self.lowerer.claim_of(op.clone(), &[left, right], span));
        joined.unwrap_or_else(|| {
            self.lowerer.leaf(Op::Truth(op == Op::And), Type::Truth, Default::default(), span)
        })
    }

    fn compare(&mut self, comparison: Comparison, sides: [NodeId; 2], span: Span) -> NodeId {
        self.lowerer.claim_of(Op::Compare(comparison), &sides, span)
    }

    /// That `number` leaves the same remainder as `other`.
    fn congruent(&mut self, number: NodeId, other: NodeId, modulus: NodeId, span: Span) -> NodeId {
        let mut sides = [number, other];
        if self.lowerer.compiler.program.is_open(other) {
            sides = [self.arithmetic(Arithmetic::Subtract, sides, span), self.numeral(0, span)];
        }
        let sides = sides.map(|side| self.arithmetic(Arithmetic::Remainder, [side, modulus], span));
        self.compare(Comparison::Equal, sides, span)
    }

    /// That `number` is what `make` gives for some number.
    fn has_form(
        &mut self,
        number: NodeId,
        span: Span,
        make: impl FnOnce(NodeId) -> (Arithmetic, [NodeId; 2]),
    ) -> NodeId {
        let hidden = self.lowerer.bound_variable(Sort::Number, span);
        let (operator, operands) = make(hidden);
        let form = self.arithmetic(operator, operands, span);
        let claim = self.compare(Comparison::Equal, [number, form], span);
        self.lowerer.claim_of(Op::Exists, &[claim, hidden], span)
    }

    fn adjective(&mut self, subject: &Phrase, adjective: Adjective, span: Span) -> NodeId {
        let value = if adjective == Adjective::Palindrome {
            self.word(subject)
        } else {
            self.number(subject)
        };
        match adjective {
            Adjective::Even | Adjective::Odd => {
                let [remainder, two] = [usize::from(adjective == Adjective::Odd), 2]
                    .map(|number| self.numeral(number, span));
                self.congruent(value, remainder, two, span)
            }
            Adjective::Prime => self.lowerer.claim_of(Op::IsPrime, &[value], span),
            Adjective::Square => {
                self.has_form(value, span, |root| (Arithmetic::Multiply, [root, root]))
            }
            Adjective::Palindrome => {
                let reversed = self.lowerer.call_builtin(Builtin::Reverse, &[(value, span)], span);
                self.lowerer.compare(Comparison::Equal, (value, span), (reversed, span), span)
            }
        }
    }

    fn number_in(&mut self, number: NodeId, set: &Phrase, span: Span) -> NodeId {
        if let Some(least) = numbers_named(set, self.lowerer) {
            let Some(least) = least else { return self.join(Op::And, Vec::new(), span) };
            let least = self.numeral(least.into(), set.span);
            return self.compare(Comparison::AtLeast, [number, least], span);
        }
        match &set.bare().kind {
            PhraseKind::Set(members) => {
                let cases = members.iter().map(|member| match &member.kind {
                    PhraseKind::Through(ends) => {
                        let [first, last] = ends.each_ref().map(|end| self.number(end));
                        let bounds = [[first, number], [number, last]]
                            .map(|sides| self.compare(Comparison::AtMost, sides, span));
                        self.lowerer.claim_of(Op::And, &bounds, span)
                    }
                    _ => {
                        let member = self.number(member);
                        self.compare(Comparison::Equal, [number, member], span)
                    }
                });
                let cases = cases.collect();
                // `{0, 2, …, 10}` counts in twos, and `{0, 1, …, 10}` in ones.
                let steps_otherwise = |pair: &[Phrase]| match (&pair[0].kind, &pair[1].kind) {
                    (PhraseKind::Digits(before), PhraseKind::Through(ends)) => {
                        !matches!(&ends[0].kind, PhraseKind::Digits(first) if before.parse::<u32>().is_ok_and(|before| first.parse() == Ok(u64::from(before) + 1)))
                    }
                    (_, kind) => matches!(kind, PhraseKind::Through(_)),
                };
                if members.windows(2).any(steps_otherwise) {
                    return self.refuse(
                        set.span,
                        "may count in steps of more than 1",
                        "write a bound and a remainder, like `n <= 10, n is even`",
                    );
                }
                self.join(Op::Or, cases, span)
            }
            PhraseKind::Binary(operator @ (MathOperator::Minus | MathOperator::Union), pair) => {
                let [left, right] = pair.each_ref().map(|side| self.number_in(number, side, span));
                let (op, right) = if *operator == MathOperator::Minus {
                    (Op::And, self.not(right, span))
                } else {
                    (Op::Or, right)
                };
                self.lowerer.claim_of(op, &[left, right], span)
            }
            // The script may have named an automaton `N`.
            PhraseKind::Letter(letter) if letter == "N" => self.join(Op::And, Vec::new(), span),
            _ => self.refuse(
                set.span,
                "is not a set of numbers",
                "write `ℕ`, a list like `{1, 2}`, or a bound like `n >= 1`",
            ),
        }
    }

    /// The two sides and the modulus, if `left = right` is written as `n = 1 mod 3`.
    fn as_congruence<'p>(
        &mut self,
        left: &Phrase,
        link: &'p VerbLink,
    ) -> Option<Result<&'p [Phrase; 2], NodeId>> {
        let has_mod = |side: &Phrase| {
            side.all().iter().any(|part| {
                matches!(
                    part.kind,
                    PhraseKind::Binary(
                        MathOperator::Mod | MathOperator::SpacedMod | MathOperator::Remainder,
                        _
                    )
                )
            })
        };
        let PhraseKind::Binary(operator @ (MathOperator::Mod | MathOperator::SpacedMod), pair) =
            &link.object.kind
        else {
            return None;
        };
        let is_numeral = |side: &Phrase| matches!(side.kind, PhraseKind::Digits(_));
        if has_mod(left) || is_numeral(left) && link.verb != Verb::Congruent {
            return None;
        } else if link.verb == Verb::Congruent
            || *operator == MathOperator::SpacedMod
            || is_numeral(&pair[0])
        {
            return Some(Ok(pair));
        }
        let help = "write `i ≡ j (mod 3)` for the same remainder, or `i = (j mod 3)` for the remainder itself";
        Some(Err(self.refuse(
            link.object.span,
            "may be a remainder, or the end of a congruence",
            help,
        )))
    }

    fn equality(
        &mut self,
        left: &Phrase,
        link: &VerbLink,
        modulus: Option<&Phrase>,
        span: Span,
    ) -> NodeId {
        let is_unequal = link.verb == Verb::Compare(Comparison::Unequal);
        let comparison = if is_unequal { Comparison::Unequal } else { Comparison::Equal };
        let mut right = &link.object;
        let modulus = match self.as_congruence(left, link) {
            Some(Ok([number, modulus])) => {
                right = number;
                Some(modulus)
            }
            Some(Err(refused)) => return refused,
            None => modulus,
        };
        let equal = if let Some(modulus) = modulus {
            let [left, right, modulus] = [left, right, modulus].map(|side| self.number(side));
            self.congruent(left, right, modulus, span)
        } else {
            // A side that shows no sort, like `10`, has that of the other.
            let first_is_known =
                self.sort(left).is_some() || matches!(left.bare().kind, PhraseKind::Call(..));
            let [known, other] = if first_is_known { [left, right] } else { [right, left] };
            let known = if first_is_known || self.sort(known).is_some() {
                self.term(known)
            } else {
                (self.number(known), known.span)
            };
            let is_number = self.lowerer.node(known.0).ty == Type::Number;
            let other =
                (if is_number { self.number(other) } else { self.language(other) }, other.span);
            let [left, right_side] = if first_is_known { [known, other] } else { [other, known] };
            let is_pattern = matches!(
                right.bare().kind,
                PhraseKind::Row(_) | PhraseKind::Power(_) | PhraseKind::Repeat(..)
            );
            if is_number || !is_pattern || self.lowerer.compiler.program.is_one_word(right_side.0) {
                return self.lowerer.compare(comparison, left, right_side, span);
            }
            self.lowerer.membership(left, right_side, span)
        };
        if is_unequal { self.not(equal, span) } else { equal }
    }

    /// `w contains ab` and the like, whose piece must be spelt out or be made of known variables.
    fn piece(&mut self, verb: Verb, left: &Phrase, right: &Phrase, span: Span) -> NodeId {
        let (pieces, piece, whole) = match verb {
            Verb::Has(pieces) => (pieces, right, left),
            Verb::PieceOf(pieces) => (pieces, left, right),
            _ => unreachable!("only these speak of pieces"),
        };
        let is_stray = |part: &&Phrase| {
            part.as_letter().is_some_and(|letter| {
                matches!(self.roles[letter], LetterRole::Variable(_))
                    && self.mentions[letter].spans.len() == 1
            })
        };
        let text = self.lowerer.text(right.span);
        if right.all().iter().any(is_stray)
            || !text.contains(['\\', '"', '^']) && text.contains(' ')
        {
            return self.refuse(
                right.span,
                "may be words of English",
                "put the symbols in quotes, like `\"ab\"`, or count them, like `#a(w) >= 2`",
            );
        }
        let operands = [self.word(piece), self.word(whole)];
        self.lowerer.claim_of(Op::IsPiece(pieces), &operands, span)
    }

    fn link(
        &mut self,
        left: &Phrase,
        link: &VerbLink,
        modulus: Option<&Phrase>,
        span: Span,
    ) -> NodeId {
        let right = &link.object;
        let claim = match link.verb {
            Verb::Congruent | Verb::Compare(Comparison::Equal | Comparison::Unequal) => {
                self.equality(left, link, modulus, span)
            }
            _ if modulus.is_some() => self.refuse(
                span,
                "has a modulus, but is no congruence",
                "compare a remainder, like `n mod 3 < 2`",
            ),
            Verb::Compare(comparison) => {
                let sides = [left, right].map(|side| self.number(side));
                self.compare(comparison, sides, span)
            }
            Verb::In if self.sort(left) == Some(Sort::Number) => {
                let number = self.number(left);
                self.number_in(number, right, span)
            }
            Verb::In => {
                let [word, language] = [left, right].map(|side| (self.language(side), side.span));
                self.lowerer.membership(word, language, span)
            }
            Verb::Divides | Verb::MultipleOf => {
                let [divisor, number] =
                    if link.verb == Verb::Divides { [left, right] } else { [right, left] }
                        .map(|side| self.number(side));
                let zero = self.numeral(0, span);
                self.congruent(number, zero, divisor, span)
            }
            Verb::PowerOf => {
                let [number, base] = [left, right].map(|side| self.number(side));
                self.has_form(number, span, |exponent| (Arithmetic::Power, [base, exponent]))
            }
            Verb::Has(_) | Verb::PieceOf(_) => self.piece(link.verb, left, right, span),
        };
        if link.is_negated { self.not(claim, span) } else { claim }
    }

    fn relation(
        &mut self,
        subjects: &[Phrase],
        links: &[VerbLink],
        modulus: Option<&Phrase>,
        span: Span,
    ) -> NodeId {
        if links.iter().filter(|link| link.verb == Verb::Compare(Comparison::Unequal)).count() > 1 {
            return self.refuse(
                span,
                "does not say whether the first differs from the last",
                "write each pair, like `i != j, j != k`",
            );
        }
        let mut claims: Vec<_> =
            subjects.iter().map(|subject| self.link(subject, &links[0], modulus, span)).collect();
        claims.extend(
            links.windows(2).map(|pair| self.link(&pair[0].object, &pair[1], modulus, span)),
        );
        self.join(Op::And, claims, span)
    }

    /// `forall p in prefixes(w): …` and the like.
    fn over_pieces(
        &mut self,
        quantifier: Quantifier,
        binder: &Phrase,
        body: &Phrase,
        span: Span,
    ) -> Option<NodeId> {
        let PhraseKind::Relation { subjects, links, .. } = &binder.kind else { return None };
        let ([variable], [VerbLink { is_negated: false, verb, object }]) =
            (&subjects[..], &links[..])
        else {
            return None;
        };
        let (pieces, whole) = match (verb, &object.kind) {
            (Verb::In, PhraseKind::Call(function, _, arguments)) if arguments.len() == 1 => {
                (pieces_named(function)?, &arguments[0])
            }
            (Verb::PieceOf(pieces), _) => (*pieces, object),
            _ => return None,
        };
        let is_variable = |part: &&Phrase| {
            part.as_letter()
                .is_some_and(|letter| matches!(self.roles[letter], LetterRole::Variable(_)))
        };
        let letter = variable.as_letter().filter(|_| whole.all().iter().any(is_variable))?;
        let whole = self.word(whole);
        let bound = self.bind(letter, variable.span);
        let piece = self.quantified.push_mut(bound).value;
        let claim = self.claim(body);
        self.quantified.pop();
        Some(self.lowerer.claim_of(
            Op::Quantified(quantifier, pieces),
            &[piece, whole, claim],
            span,
        ))
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        binder: &Phrase,
        body: &Phrase,
        span: Span,
    ) -> NodeId {
        if let Some(claim) = self.over_pieces(quantifier, binder, body, span) {
            return claim;
        }
        let outer_count = self.quantified.len();
        let mut letters = Vec::new();
        for variable in bound_letters(binder) {
            let letter = variable.as_letter().expect("only letters are bound");
            if !self.mentions[letter].in_head && !letters.contains(&letter) {
                letters.push(letter);
                let bound = self.bind(letter, variable.span);
                self.quantified.push(bound);
            }
        }
        // What a binder says of other variables is no condition on its own.
        let speaks_of_them = |part: &&Phrase| {
            part.all()
                .iter()
                .any(|inner| inner.as_letter().is_some_and(|letter| letters.contains(&letter)))
        };
        let said = binder.conjuncts().into_iter().filter(|part| part.is_claim());
        let (ranges, others): (Vec<_>, Vec<_>) = said.partition(speaks_of_them);
        let is_at_it = |part: &&Phrase| matches!(&part.kind, PhraseKind::At(pair) if speaks_of_them(&&pair[1]));
        // With no condition on it, the index runs past the end of every word.
        let is_plain = |part: &&Phrase| matches!(&part.kind, PhraseKind::Relation { links, .. } if links.iter().all(|link| !link.is_negated));
        let is_unguarded = ranges.is_empty()
            && body.conjuncts().iter().any(|part| is_plain(part) && speaks_of_them(part));
        if quantifier == Quantifier::Forall && is_unguarded && body.all().iter().any(is_at_it) {
            self.quantified.truncate(outer_count);
            return self.refuse(
                span,
                "speaks of positions that no word has",
                "write the range as a condition: `forall i: 1 <= i <= |w| implies w[i] = a`",
            );
        }
        let mut claims: Vec<_> = ranges.into_iter().map(|range| self.claim(range)).collect();
        let claim = self.claim(body);
        claims.push(if quantifier == Quantifier::Forall {
            self.not(claim, body.span)
        } else {
            claim
        });
        let mut operands = vec![self.join(Op::And, claims, span)];
        operands.extend(self.quantified.drain(outer_count..).flat_map(|bound| bound.nodes));
        let some = self.lowerer.claim_of(Op::Exists, &operands, span);
        let mut claims =
            vec![if quantifier == Quantifier::Forall { self.not(some, span) } else { some }];
        claims.extend(others.into_iter().map(|other| self.claim(other)));
        self.join(Op::And, claims, span)
    }

    pub fn claim(&mut self, phrase: &Phrase) -> NodeId {
        let span = phrase.span;
        match &phrase.kind {
            PhraseKind::Bracketed(inner) => self.claim(inner),
            PhraseKind::Relation { subjects, links, modulus } if !links.is_empty() => {
                self.relation(subjects, links, modulus.as_deref(), span)
            }
            PhraseKind::Is(subjects, adjective) => {
                let claims = subjects
                    .iter()
                    .map(|subject| self.adjective(subject, *adjective, span))
                    .collect();
                self.join(Op::And, claims, span)
            }
            PhraseKind::Not(inner) | PhraseKind::Complement(inner) => {
                let inner = self.claim(inner);
                self.not(inner, span)
            }
            PhraseKind::All(parts) | PhraseKind::Any(parts) => {
                let claims = parts.iter().map(|part| self.claim(part)).collect();
                self.join(
                    if matches!(phrase.kind, PhraseKind::All(_)) { Op::And } else { Op::Or },
                    claims,
                    span,
                )
            }
            PhraseKind::Implies(pair) => {
                let [condition, consequence] = pair.each_ref().map(|side| self.claim(side));
                let fails = self.not(condition, pair[0].span);
                self.lowerer.claim_of(Op::Or, &[fails, consequence], span)
            }
            PhraseKind::Iff(pair) => {
                let [left, right] = pair.each_ref().map(|side| (self.claim(side), side.span));
                self.lowerer.compare(Comparison::Equal, left, right, span)
            }
            PhraseKind::Quantified(quantifier, pair) => {
                self.quantified(*quantifier, &pair[0], &pair[1], span)
            }
            PhraseKind::Call(name, place, arguments) => {
                let value = self.call(name, *place, arguments, span);
                self.lowerer.as_truth((value, span))
            }
            PhraseKind::Name(name) | PhraseKind::Letter(name)
                if self.lowerer.is_defined(name) || matches!(&**name, "true" | "false") =>
            {
                let value =
                    self.lowerer.atom(&Atom { text: name.clone(), quoting: Quoting::Name, span });
                self.lowerer.as_truth((value, span))
            }
            _ => self.refuse(
                span,
                "is not a claim",
                "compare it, as in `n >= 1`, or put it in a range, as in `w in {a, b}*`",
            ),
        }
    }
}
