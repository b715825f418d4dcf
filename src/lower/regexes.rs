//! Regex literals: the names in them, and warnings of what may have been meant another way.

use super::lowerer::Lowerer;
use super::patterns::{PatternResolver, read_pattern};
use super::unit::Doubt;
use crate::automata::{Symbol, SymbolSet, word_of};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::ir::{NodeId, Op, Pattern, PatternKind, RegexLiteral, Shape, Type};
use crate::source::Span;
use crate::syntax::regex::{
    ParsedRegex, RegexDoubt, RegexOperand, RegexToken, parse_regex, symbol_runs,
};
use std::ops::Range;
use std::sync::Arc;

/// Each character may become a token, a tree and a pattern, twice over.
const BYTES_PER_CHARACTER: usize = 400;

/// A longer stretch of symbols is not searched for names.
const MAX_RUN_BYTES: usize = 64;

impl Lowerer<'_> {
    pub(super) fn regex(&mut self, text: &str, span: Span) -> NodeId {
        let notation = self.scope.setting.notation.unwrap_or_default();
        let in_force = self.scope.setting.alphabet.clone();
        let fits = self.budget.check_size(0, BYTES_PER_CHARACTER.saturating_mul(text.len()));
        if let Err(limit) = fits.and(self.budget.tick(16 * text.len())) {
            return self.give_up(limit, span);
        }
        let parsed = match parse_regex(text, span, notation, in_force.as_deref()) {
            Ok(parsed) => parsed,
            Err(error) => return self.fail(error),
        };
        let mut resolver = PatternResolver::new(in_force.as_deref());
        let pattern = resolver.pattern(&parsed.tree);
        self.warn_of_plus(&parsed, &pattern, text, span);
        self.warn_of_signs(&parsed, text, span);
        let mut doubts = parsed.doubts();
        doubts.extend(self.names_as_symbols(&parsed, text));
        self.report_doubts(doubts, &resolver, span);
        let operands = self.named_languages(&resolver, span);
        if !resolver.is_sound() {
            return NodeId::UNKNOWN;
        }
        let alphabet = self.alphabet_here(|| pattern.symbols());
        let are_regexes = operands.iter().all(|&id| self.node(id).ty.is_regex());
        let ty = Type::Language(if are_regexes { Shape::Regex } else { Shape::Opaque });
        let other_reading = if parsed.depends_on_notation() {
            read_pattern(text, notation.other(), in_force.as_deref())
        } else {
            None
        };
        let uses_any = resolver.first_any.is_some();
        let literal = RegexLiteral {
            text: text.to_owned(),
            notation,
            pattern,
            other_reading,
            in_force: in_force.clone(),
            uses_any,
        };
        self.apply_over(Op::Regex(Arc::new(literal)), operands, ty, Some(alphabet), span)
    }

    /// A symbol outside the alphabet is an error, whose help is the other reading if it has one.
    fn report_doubts(&mut self, found: Vec<RegexDoubt>, resolver: &PatternResolver, span: Span) {
        let mut strays = resolver.strays.clone();
        for written in found {
            let doubt = Doubt::new(span.part(&written.place), written.replacement, written.intent);
            if !written.symbols.is_empty() && self.declares(&word_of(&written.symbols)) {
                continue;
            }
            self.record_doubt(&doubt);
            let covered = strays.extract_if(.., |_, place| written.place.contains(&place.start));
            let covered: SymbolSet = covered.map(|(symbol, _)| symbol).collect();
            let is_error =
                resolver.strays.keys().any(|stray| written.symbols.contains(&stray.to_string()));
            if let Some(alphabet) =
                self.scope.setting.alphabet.as_ref().filter(|_| !covered.is_empty())
            {
                self.report(doubt.advise(super::symbols::outside_alphabet(
                    &covered,
                    alphabet,
                    doubt.edit.span,
                )));
            } else if written.is_likely && !is_error && !self.is_harmless(&written.symbols, &doubt)
            {
                let mut warning = self.doubt_warning(written.code, &doubt, written.reading);
                warning.notes.extend(written.note.map(Into::into));
                self.report(warning);
            }
        }
        for (symbol, place) in strays {
            self.check_in_force(&SymbolSet::single(symbol), span.part(&place));
        }
        if let Some(place) = &resolver.first_any {
            self.declared_alphabet(span.part(place));
        }
    }

    /// Whether the alphabet drops the `,` or `|` of a class like `[a,b]`, which leaves what was
    /// meant.
    fn is_harmless(&self, separators: &str, doubt: &Doubt) -> bool {
        let class = self.text(doubt.edit.span).trim_matches(['[', ']']);
        let members = class.split(|c| separators.contains(c));
        self.scope.setting.alphabet.is_some()
            && !separators.is_empty()
            && members.map(str::trim).all(|member| member.chars().count() == 1 && member != "ε")
    }

    /// The alphabet of the language that `name` stands for, if it stands for one.
    fn language_named(&self, name: &str) -> Option<&SymbolSet> {
        let node = self.node(self.value_of_name(name)?);
        let is_unknown_parameter = node.ty == Type::Unknown && self.local(name).is_some();
        (node.ty.shape().is_some() && !matches!(node.op, Op::Bound(_)) || is_unknown_parameter)
            .then_some(&node.alphabet.symbols)
    }

    /// The places in `run` of defined names: the whole of it, or parts that begin with a capital or
    /// are parameters.
    fn names_in(&self, text: &str, run: Range<usize>) -> Vec<Range<usize>> {
        let mut places = Vec::new();
        let mut start = run.start;
        while start < run.end && run.len() <= MAX_RUN_BYTES {
            let is_name = |&end: &usize| {
                text.get(start..end).is_some_and(|name| {
                    let is_set_off = (start..end) == run
                        || name.starts_with(char::is_uppercase)
                        || self.local(name).is_some();
                    is_set_off && self.language_named(name).is_some()
                })
            };
            match (start + 1..=run.end).rev().find(is_name) {
                Some(end) => start = places.push_mut(start..end).end,
                None => start += 1,
            }
        }
        places
    }

    /// `/DD*/`, where `D` is defined.
    fn names_as_symbols(&self, parsed: &ParsedRegex, text: &str) -> Vec<RegexDoubt> {
        if self.scope.names.is_empty() && self.locals.is_empty() {
            return Vec::new();
        }
        let runs = symbol_runs(text, &parsed.tokens);
        let places: Vec<_> = runs
            .iter()
            .flat_map(|run| self.names_in(text, run.clone()))
            .take(MAX_RUN_BYTES)
            .collect();
        // Other capitals show that capitals are symbols here.
        let is_loose_capital = |at: usize| {
            text.get(at..).is_some_and(|rest| rest.starts_with(char::is_uppercase))
                && !places.iter().any(|place| place.contains(&at))
        };
        let has_capital_symbols =
            !places.is_empty() && runs.iter().flat_map(Range::clone).any(is_loose_capital);
        let doubt = |place: &Range<usize>| {
            let name = &text[place.clone()];
            let is_its_own_symbols = self.language_named(name).is_some_and(|alphabet| {
                word_of(name).iter().all(|symbol| alphabet.contains(symbol))
            });
            RegexDoubt {
                code: Code::DoubtfulReading,
                place: place.clone(),
                reading: if name.chars().count() == 1 {
                    "an ordinary symbol"
                } else {
                    "letters one after another"
                },
                intent: "the language of that name",
                replacement: format!("{{{name}}}"),
                symbols: name.to_owned(),
                is_likely: !has_capital_symbols && !is_its_own_symbols,
                note: None,
            }
        };
        places.iter().map(doubt).collect()
    }

    /// The languages that the regex names.
    fn named_languages(&mut self, resolver: &PatternResolver, span: Span) -> Vec<NodeId> {
        let mut operands = Vec::new();
        for (name, places) in &resolver.names {
            let name_at = |place: &Range<usize>| {
                let text = self.text(span.part(place));
                let is_bracket = |c: char| "(){}[] ".contains(c);
                let start = place.end - text.trim_start_matches(is_bracket).len();
                span.part(&(start..start + text.trim_matches(is_bracket).len()))
            };
            let sites: Vec<_> = places.iter().map(name_at).collect();
            let value = self.value_named(name, sites[0]);
            for &site in &sites[1..] {
                self.resolve(name, site);
            }
            self.sites.push((value, sites[0]));
            operands.push(if self.node(value).ty == Type::Number {
                let help = format!(
                    "a count that is not a numeral stands outside the slashes: `/a/{{{name}}}`"
                );
                self.mismatch((value, sites[0]), "a language", &help)
            } else {
                self.as_language(value, sites[0])
            });
        }
        operands
    }

    /// Signs that are operators only outside the slashes, and a `<` that is never closed.
    fn warn_of_signs(&mut self, parsed: &ParsedRegex, text: &str, span: Span) {
        for lexeme in &parsed.tokens {
            let RegexToken::Operand(RegexOperand::Symbol(symbol @ Symbol::Char(_))) = &lexeme.token
            else {
                continue;
            };
            let at = span.part(&lexeme.place);
            let letters_after = text[lexeme.place.end..].chars().take_while(|c| c.is_alphabetic());
            let is_spaced = text[..lexeme.place.start].ends_with(' ')
                && text[lexeme.place.end..].starts_with(' ');
            let is_operator = match &text[lexeme.place.clone()] {
                "∩" | "¬" => true,
                "&" | "-" => is_spaced,
                "~" => lexeme.place.start == 1 && text[lexeme.place.end..].starts_with('('),
                "<" if letters_after.take(2).count() > 1
                    && !self.declares(std::slice::from_ref(symbol)) =>
                {
                    let message = "this `<` opens no name, so it is an ordinary symbol";
                    self.report(
                        Diagnostic::warning(Code::OpenName, message)
                            .at(at, "no `>` follows")
                            .help(r"close the name, like `<coin>`, or write `\<` for the symbol"),
                    );
                    false
                }
                _ => false,
            };
            if is_operator && self.scope.setting.alphabet.is_none() {
                let message = "between slashes this sign is an ordinary symbol";
                self.report(
                    Diagnostic::warning(Code::LiteralOperator, message)
                    .at(at, "not an operator here")
                    .help(
                        r"combine whole regexes, like `/a*/ & ~/aa/`, or put `\` before the symbol",
                    ),
                );
            }
        }
    }

    fn warn_of_plus(&mut self, parsed: &ParsedRegex, pattern: &Pattern, text: &str, span: Span) {
        if self.scope.setting.notation.is_some() || self.unit.notation_settled {
            return;
        }
        let Some(plus) = parsed.infix_plus().filter(|_| !parsed.has_programmers_form()) else {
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
        let line =
            format!("notation textbook{}", self.compiler.sources.get(span.source).line_end());
        let message = "`+` means one or more here, but many textbooks use it for union";
        self.report(
            Diagnostic::warning(Code::AmbiguousPlus, message)
            .at(span.part(&plus), "one or more")
            .note(format!("as read now: one or more `{left}`, then `{right}`"))
            .note(format!("as a textbook reads it: a choice, as in `{left}|{right}`"))
            .help("say which you mean with a line `notation textbook` or `notation unix` before it")
            .edit(Span::new(span.source, 0, 0), line),
        );
    }
}
