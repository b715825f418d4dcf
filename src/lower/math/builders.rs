//! Whole set-builders: their alphabets, and warnings of variables that were hardly meant as such.

use super::flattened::with_exponents;
use super::letters::{LetterRole, SYMBOL_LETTERS, Sort, head_parts, numbers_named};
use super::reader::MathReader;
use crate::automata::SymbolSet;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::ir::{Alphabet, NodeId, Op, Type};
use crate::lower::lowerer::Lowerer;
use crate::lower::symbols::shown;
use crate::source::Span;
use crate::spelling::Comparison;
use crate::stack::nested;
use crate::syntax::math::tree::{Phrase, PhraseKind, Verb};
use crate::syntax::math::{Vocabulary, builder_extent, parse_builder};

/// Each side of each verb in a claim, with the verb, whether it is negated, and the other side.
fn sides(claim: &Phrase) -> Vec<(&Phrase, Verb, bool, &Phrase)> {
    let mut sides = Vec::new();
    for phrase in claim.all() {
        if let PhraseKind::Relation { subjects, links, .. } = &phrase.kind {
            let lefts = subjects
                .iter()
                .zip(links.iter().take(1).cycle())
                .chain(links.iter().map(|link| &link.object).zip(links.iter().skip(1)));
            for (left, link) in lefts {
                sides.extend([
                    (left, link.verb, link.is_negated, &link.object),
                    (&link.object, link.verb, link.is_negated, left),
                ]);
            }
        }
    }
    sides
}

fn mentions(phrase: &Phrase, letter: &str) -> bool {
    phrase.all().iter().any(|part| part.as_letter() == Some(letter))
}

impl MathReader<'_, '_> {
    /// What is likely to be wrong with a variable that no quantifier names.
    fn doubt_of(&self, letter: &str, claim: &Phrase) -> Option<Diagnostic> {
        let LetterRole::Variable(Some(sort)) = self.roles[letter] else { return None };
        let mentioned = &self.mentions[letter];
        let (name, span) = (backticked(letter), mentioned.spans[0]);
        let sides = sides(claim);
        let its_sides = || sides.iter().filter(|side| mentions(side.0, letter));
        let warning = |message: String, help: &str| {
            Some(
                Diagnostic::warning(Code::LikelyVariable, message)
                    .at(span, "a variable")
                    .help(help),
            )
        };
        let is_once = mentioned.spans.len() == 1 && !mentioned.in_head;
        let numbered = letter
            .split_once('_')
            .map(|(base, _)| base)
            .filter(|base| self.mentions.get(*base).is_some_and(|base| base.in_head));
        if mentioned.is_declared {
            None
        } else if let Some(base) = numbered.filter(|base| {
            !mentioned.in_head
                && !its_sides()
                    .any(|side| side.3.as_letter() == Some(base) && side.0.as_letter().is_none())
        }) {
            let message = format!("{name} may be a variable, or a symbol of `{base}`");
            let error = Diagnostic::error(Code::BadClaim, message);
            Some(error.at(span, "not understood").help(format!(
                "for a symbol, write `{base}[1]`; for a variable, take another letter"
            )))
        } else if let Some(alphabet) = &self.lowerer.scope.setting.alphabet
            && sort == Sort::Word
            && SYMBOL_LETTERS.contains(letter)
            && !mentioned.is_ranged
            && !mentioned.is_subject
        {
            let message = format!(
                "{name} is not in the alphabet {}, so it is a variable for any word",
                shown(alphabet)
            );
            let help = "add it to the alphabet; for a variable, give it a range, like `x in Σ*`";
            if mentioned.in_head {
                warning(message, help)
            } else {
                Some(
                    Diagnostic::error(Code::OutsideAlphabet, message)
                        .at(span, "outside the alphabet")
                        .help(help),
                )
            }
        } else if self.lowerer.is_value(letter) && !mentioned.is_subject && !mentioned.is_ranged {
            warning(
                format!("{name} is a new variable here, and not what the script has named so"),
                "rename one of the two",
            )
        } else if is_once
            && its_sides().any(|side| {
                side.0.as_letter().is_some()
                    && matches!(side.1, Verb::Compare(_))
                    && !matches!(side.3.kind, PhraseKind::Digits(_))
            })
        {
            warning(
                format!("{name} is not defined, so it may have any value"),
                "define it with `let`, or say more of it",
            )
        } else if !mentioned.in_head
            && its_sides().any(|side| side.1 == Verb::Compare(Comparison::Unequal) || side.2)
            && its_sides().all(|side| {
                side.1 == Verb::Compare(Comparison::Unequal)
                    || side.2
                    || side.0.as_letter().is_some()
            })
        {
            warning(
                format!("this holds if it does for some {name}, which is nearly always"),
                &format!("to say that it holds for every value, add `for all {letter}`"),
            )
        } else {
            None
        }
    }

    /// The one in force, or else the symbols that the head and the claim mention.
    fn alphabet(&mut self, head: NodeId, claim: NodeId, span: Span) -> Option<Alphabet> {
        let program = &self.lowerer.compiler.program;
        if let Some(declared) = &self.lowerer.scope.setting.alphabet {
            let of_head = &program.node(head).alphabet.symbols;
            return Some(Alphabet {
                symbols: if of_head.is_subset(declared) {
                    declared.clone()
                } else {
                    of_head.union(declared).into()
                },
                declared: true,
            });
        }
        let nodes: Vec<_> =
            program.reachable([head, claim]).into_iter().map(|id| program.node(id)).collect();
        let symbols = SymbolSet::union_of(
            nodes
                .iter()
                .filter(|node| node.ty.shape().is_some())
                .map(|node| &*node.alphabet.symbols),
        );
        let has_range = |word: &&super::reader::BoundLetter| {
            nodes.iter().any(|node| node.op == Op::Member && node.operands[0] == word.value)
        };
        let unranged = self
            .outer
            .iter()
            .filter(|bound| program.node(bound.value).ty == Type::Word)
            .find(|word| !has_range(word));
        // One symbol is seldom all that a word was meant to be made of.
        if unranged.is_some() && symbols.len() < 2 {
            self.lowerer.declared_alphabet(span)?;
        }
        Some(Alphabet { symbols: symbols.into(), declared: false })
    }

    fn builder(&mut self, head: &Phrase, claim: &Phrase, span: Span) -> NodeId {
        let (pattern, range) = head_parts(head);
        let is_integers = |side: &Phrase| numbers_named(side, self.lowerer) == Some(None);
        let integers = sides(claim)
            .into_iter()
            .filter(|side| side.1 == Verb::In && is_integers(side.3))
            .filter_map(|side| side.0.as_letter());
        self.integers = integers.map(str::to_owned).collect();
        if pattern.is_claim() || matches!(pattern.kind, PhraseKind::Relation { .. }) {
            return self.refuse(
                head.span,
                "is not a pattern",
                "begin with a variable, `w in L`, or a pattern like `a^n b^m`",
            );
        }
        let errors = self.lowerer.error_count();
        let head_node = self.language(pattern);
        let claims = range.into_iter().chain([claim]).map(|claim| self.claim(claim)).collect();
        let claim_node = self.join(Op::And, claims, range.unwrap_or(claim).span.to(claim.span));
        if self.lowerer.error_count() == errors {
            let doubts: Vec<_> =
                self.roles.keys().filter_map(|letter| self.doubt_of(letter, claim)).collect();
            doubts.into_iter().for_each(|doubt| self.lowerer.report(doubt));
        }
        if head_node == NodeId::UNKNOWN || claim_node == NodeId::UNKNOWN {
            return NodeId::UNKNOWN;
        }
        let Some(alphabet) = self.alphabet(head_node, claim_node, span) else {
            return NodeId::UNKNOWN;
        };
        let variables = self
            .outer
            .iter()
            .flat_map(|bound| &bound.nodes)
            .copied()
            .filter(|&variable| variable != head_node);
        self.lowerer.closed_builder(
            [head_node, claim_node].into_iter().chain(variables).collect(),
            alphabet,
            span,
        )
    }
}

impl Lowerer<'_> {
    fn lower_math(&mut self, [head, claim]: &[Phrase; 2], span: Span) -> NodeId {
        // Until a function is called, its parameters have no sorts. Its names are noted for then.
        let names =
            head.all().into_iter().chain(claim.all()).filter_map(|phrase| match &phrase.kind {
                PhraseKind::Letter(name) | PhraseKind::Name(name) => Some((name, phrase.span)),
                PhraseKind::Call(name, place, _) => Some((name, *place)),
                _ => None,
            });
        if names
            .clone()
            .any(|(name, _)| self.local(name).is_some_and(|local| local.value == NodeId::UNKNOWN))
        {
            names.for_each(|(name, place)| {
                _ = self
                    .resolve(name, place)
                    .or_else(|| self.resolve(&name.replace('_', ""), place))
            });
            return NodeId::UNKNOWN;
        }
        let raised = match with_exponents(self, head, claim) {
            Ok(raised) => raised,
            Err(error) => return self.fail(error),
        };
        let head = raised.as_ref().unwrap_or(head);
        MathReader::new(self, head, Some(claim)).builder(head, claim, span)
    }

    /// The set-builder at `span`, read as mathematics.
    pub(in crate::lower) fn math_builder(&mut self, span: Span) -> NodeId {
        let text = self.text(span).to_owned();
        if let Err(limit) = self.budget.tick(2_000 * text.len()) {
            return self.give_up(limit, span);
        }
        match parse_builder(&text, span, self) {
            Ok(tree) => nested(|| self.lower_math(&tree, span)),
            // What an import that failed would have defined cannot be told from other letters.
            Err(_) if self.scope.is_incomplete => NodeId::UNKNOWN,
            Err(error) => self.fail(error),
        }
    }

    /// Braces that are an ordinary expression keep that meaning. Only if they have errors as such, and
    /// are mathematics too, as `{ awa : w in L }` is, are they read as that.
    pub(in crate::lower) fn plain_or_math(
        &mut self,
        span: Span,
        lower_plainly: impl FnOnce(&mut Self) -> NodeId,
    ) -> NodeId {
        if builder_extent(self.text(span)).is_none() {
            return lower_plainly(self);
        }
        let outer = std::mem::take(&mut self.unit.diagnostics);
        let counts = (
            self.unit.references.len(),
            self.unit.doubts.len(),
            self.sites.len(),
            self.uses.names.len(),
        );
        let was_settled = self.unit.notation_settled;
        let value = lower_plainly(self);
        let mut found = std::mem::replace(&mut self.unit.diagnostics, outer);
        let text = self.text(span);
        let looks_plain = text.contains(':') && !text.contains(['\\', '^']);
        if found.error_count() > 0
            && !self.unit.exhausted
            && (!looks_plain || parse_builder(text, span, self).is_ok())
        {
            self.unit.references.truncate(counts.0);
            self.unit.doubts.truncate(counts.1);
            self.sites.truncate(counts.2);
            self.uses.names.truncate(counts.3);
            self.unit.notation_settled = was_settled;
            // The errors of these were dropped, so they must be found again.
            self.unit.expansions.retain(|_, value| *value != NodeId::UNKNOWN);
            self.unit.loaded.retain(|_, value| *value != NodeId::UNKNOWN);
            return self.math_builder(span);
        }
        found.take().into_iter().for_each(|diagnostic| self.unit.diagnostics.push(diagnostic));
        value
    }
}
