//! Regex literals: their classes, the names in them, and the two readings of `+`.

use super::Lowerer;
use crate::automata::{Symbol, SymbolSet, word_of};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::ir::{Literal, NodeId, Op, Pattern, PatternKind, Shape, Type};
use crate::source::Span;
use crate::spelling::Notation;
use crate::syntax::nested;
use crate::syntax::regex::{self, Habits, Operand, Tree, TreeKind};
use indexmap::IndexMap;
use std::ops::Range;
use std::sync::Arc;

/// Turns a tree into a pattern, and notes what must then be checked.
#[derive(Default)]
struct Resolver<'a> {
    alphabet: Option<&'a SymbolSet>,
    /// The places of each name.
    names: IndexMap<String, Vec<Range<usize>>>,
    /// Symbols outside the alphabet, with the first place of each.
    strays: IndexMap<Symbol, Range<usize>>,
    first_any: Option<Range<usize>>,
    spelt_epsilons: Vec<(Range<usize>, &'static str)>,
    /// Signs that are operators only outside the slashes.
    operators: Vec<Range<usize>>,
}

impl Resolver<'_> {
    fn pattern(&mut self, tree: &Tree) -> Pattern {
        let mut all =
            |parts: &[Tree]| nested(|| parts.iter().map(|part| self.pattern(part)).collect());
        let kind = match &tree.kind {
            TreeKind::Union(parts) => PatternKind::Union(all(parts)),
            TreeKind::Concat(parts) => {
                let kind = PatternKind::Concat(all(parts));
                let spells = |word: &&str| {
                    let is = |(part, letter): (&Tree, char)| matches!(part.kind, TreeKind::Operand(Operand::Symbol(Symbol::Char(c))) if c == letter);
                    parts.len() == word.len() && parts.iter().zip(word.chars()).all(is)
                };
                self.spelt_epsilons.extend(
                    ["eps", "epsilon", "lambda"]
                        .into_iter()
                        .find(spells)
                        .map(|word| (tree.place.clone(), word)),
                );
                kind
            }
            TreeKind::Repeat(inner, times) => {
                PatternKind::Repeat(Box::new(nested(|| self.pattern(inner))), *times)
            }
            TreeKind::Operand(operand) => self.operand(operand, &tree.place),
        };
        Pattern { kind, place: tree.place.clone() }
    }

    fn operand(&mut self, operand: &Operand, place: &Range<usize>) -> PatternKind {
        match operand {
            Operand::Class { members, .. }
                if members.len() < 10 && members.contains(&Symbol::Char('ε')) =>
            {
                self.spelt_epsilons.push((place.clone(), "ε"))
            }
            Operand::Symbol(Symbol::Char(sign @ ('∩' | '¬')))
                if place.len() == sign.len_utf8() && self.alphabet.is_none() =>
            {
                self.operators.push(place.clone())
            }
            _ => {}
        }
        PatternKind::Class(match (operand, self.alphabet) {
            (Operand::Epsilon, _) => return PatternKind::Epsilon,
            (Operand::Reference(name), _) => {
                let entry = self.names.entry(name.clone());
                let index = entry.index();
                entry.or_default().push(place.clone());
                return PatternKind::Operand(index);
            }
            (Operand::Symbol(symbol), alphabet) => {
                if alphabet.is_some_and(|alphabet| !alphabet.contains(symbol)) {
                    self.strays.entry(symbol.clone()).or_insert(place.clone());
                }
                SymbolSet::single(symbol.clone())
            }
            (Operand::Class { members, negated: false }, None) => members.clone(),
            (Operand::Class { members, negated: false }, Some(alphabet)) => {
                members.intersection(alphabet)
            }
            (Operand::Class { members, negated: true }, alphabet) => {
                self.first_any.get_or_insert(place.clone());
                alphabet.map(|alphabet| alphabet.difference(members)).unwrap_or_default()
            }
        })
    }

    fn is_sound(&self) -> bool {
        self.strays.is_empty() && (self.first_any.is_none() || self.alphabet.is_some())
    }
}

/// What the text of a literal means, if it has no mistake. Names become operands in order of mention.
pub fn read_pattern(
    text: &str,
    notation: Notation,
    alphabet: Option<&SymbolSet>,
) -> Option<Pattern> {
    let (tree, _) = regex::parse(text, Span::default(), notation).ok()?;
    let mut resolver = Resolver { alphabet, ..Resolver::default() };
    Some(resolver.pattern(&tree)).filter(|_| resolver.is_sound())
}

impl Lowerer<'_> {
    pub(super) fn regex(&mut self, text: &str, span: Span) -> NodeId {
        let (notation, in_force) =
            (self.scope.setting.notation.unwrap_or_default(), self.scope.setting.alphabet.clone());
        // Each character may become a token, a tree and a pattern, twice over.
        if let Err(limit) =
            self.budget.check_size(0, 400 * text.len()).and(self.budget.tick(16 * text.len()))
        {
            return self.give_up(limit, span);
        }
        let (tree, habits) = match regex::parse(text, span, notation) {
            Ok(parsed) => parsed,
            Err(error) => return self.fail(error),
        };
        let mut resolver = Resolver { alphabet: in_force.as_deref(), ..Resolver::default() };
        let pattern = resolver.pattern(&tree);
        let other_reading = habits
            .depends_on_notation
            .then(|| read_pattern(text, notation.other(), in_force.as_deref()))
            .flatten();
        self.warn_of_habits(&habits, &pattern, text, span);
        let operands = self.check_resolved(&resolver, span);
        if !resolver.is_sound() {
            return NodeId::UNKNOWN;
        }
        let alphabet = self.alphabet_here(|| pattern.symbols());
        let shape = if operands.iter().all(|&id| self.node(id).ty.is_regex()) {
            Shape::Regex
        } else {
            Shape::Opaque
        };
        let literal = Literal {
            text: text.to_owned(),
            notation,
            pattern,
            other_reading,
            in_force: in_force.clone(),
            uses_any: resolver.first_any.is_some(),
        };
        self.apply_over(
            Op::Regex(Arc::new(literal)),
            operands,
            Type::Language(shape),
            Some(alphabet),
            span,
        )
    }

    /// Reports what the resolver found, and gives the languages that the regex names.
    fn check_resolved(&mut self, resolver: &Resolver, span: Span) -> Vec<NodeId> {
        for (symbol, place) in &resolver.strays {
            self.check_in_force(&SymbolSet::single(symbol.clone()), span.part(place));
        }
        if let Some(place) = &resolver.first_any {
            self.declared_alphabet(span.part(place));
        }
        for (place, word) in &resolver.spelt_epsilons {
            self.warn_of_spelt_epsilon(
                &word_of(word),
                span.part(place),
                "between slashes the empty word is `ε` or `()`, outside any `[…]`",
            );
        }
        for place in &resolver.operators {
            let warning = Diagnostic::warning(
                Code::LiteralOperator,
                "between slashes this sign is an ordinary symbol",
            )
            .at(span.part(place), "not an operator here");
            self.report(
                warning.help(
                    r"combine whole regexes, like `/a*/ ∩ ¬/aa/`, or put `\` before the symbol",
                ),
            );
        }
        let mut operands = Vec::new();
        for (name, places) in &resolver.names {
            let name_at = |place: &Range<usize>| {
                let start = place.start + self.text(span.part(place)).find(name).unwrap_or(0);
                span.part(&(start..start + name.len()))
            };
            let sites: Vec<_> = places.iter().map(name_at).collect();
            let value = self.value_named(name, sites[0]);
            if self.local(name).is_none() {
                sites[1..].iter().for_each(|&site| _ = self.global(name, site));
            }
            self.sites.push((value, sites[0]));
            operands.push(self.as_language(value, sites[0]));
        }
        operands
    }

    fn warn_of_habits(&mut self, habits: &Habits, pattern: &Pattern, text: &str, span: Span) {
        let declares_angle = self
            .scope
            .setting
            .alphabet
            .as_ref()
            .is_some_and(|all| all.contains(&Symbol::Char('<')));
        if let Some(place) = habits.open_name.as_ref().filter(|_| !declares_angle) {
            self.report(
                Diagnostic::warning(
                    Code::OpenName,
                    "this `<` opens no name, so it is an ordinary symbol",
                )
                .at(span.part(place), "no `>` follows")
                .help(r"close the name, like `<coin>`, or write `\<` for the symbol"),
            );
        }
        let unsettled = self.scope.setting.notation.is_none() && !self.unit.notation_settled;
        let Some(plus) =
            habits.infix_plus.as_ref().filter(|_| unsettled && !habits.programmers_form)
        else {
            return;
        };
        self.unit.notation_settled = true;
        let parts = pattern.all();
        let before = parts.iter().find(|part| {
            part.place.end == plus.end && matches!(part.kind, PatternKind::Repeat(..))
        });
        let after = parts.iter().find(|part| part.place.start >= plus.end);
        let left = brief(before.map_or("R", |part| text[part.place.start..plus.start].trim()));
        let right = brief(after.map_or("S", |part| &text[part.place.clone()]));
        self.report(
            Diagnostic::warning(
                Code::AmbiguousPlus,
                "`+` means one or more here, but many textbooks use it for union",
            )
            .at(span.part(plus), "one or more")
            .note(format!("as read now: one or more `{left}`, then `{right}`"))
            .note(format!("as a textbook reads it: a choice, as in `{left}|{right}`"))
            .help(
                "say which you mean with a line `notation unix` or `notation textbook` before it",
            ),
        );
    }
}
