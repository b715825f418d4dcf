//! Symbols, sets of them, and their checks against the alphabet in force.

use super::lowerer::Lowerer;
use super::unit::Doubt;
use crate::automata::{Symbol, SymbolSet, Word, word_of};
use crate::diagnostic::{Code, Diagnostic, backticked, brief, some_of};
use crate::ir::{NodeId, Op};
use crate::source::Span;
use crate::spelling;
use crate::spelling::lookalikes::{Sign, may_mean};
use crate::syntax::ast::{Atom, Item, Quoting};
use std::sync::Arc;

/// A few of the symbols, for a sentence.
pub fn listed(set: &SymbolSet) -> String {
    some_of(spelling::items(set).iter().map(|item| backticked(item)), 6)
}

/// `{a, b}`, cut to fit a sentence.
pub fn shown(alphabet: &SymbolSet) -> String {
    brief(&spelling::alphabet(alphabet))
}

pub fn outside_alphabet(strays: &SymbolSet, alphabet: &SymbolSet, span: Span) -> Diagnostic {
    let verb = if strays.len() == 1 { "is" } else { "are" };
    let message = format!("{} {verb} not in the alphabet {}", listed(strays), shown(alphabet));
    Diagnostic::error(Code::OutsideAlphabet, message).at(span, "outside the alphabet")
}

impl Lowerer<'_> {
    pub(super) fn symbol(&mut self, atom: &Atom) -> Option<Symbol> {
        let quoted = spelling::quoted(&atom.text, '\'');
        let error = |message: String| {
            Diagnostic::error(Code::NotASymbol, message).at(atom.span, "a symbol is needed here")
        };
        let error = match atom.word() {
            Some(word @ ("any" | "else" | "eps" | "same")) if !self.could_be_symbol(word) => {
                error(format!("{} is not a symbol", backticked(word))).help(match word {
                    "same" => "`same` stands only in the output of a Mealy edge, like `a / same`",
                    _ => "write a symbol of the alphabet here",
                })
            }
            Some("any" | "else" | "eps" | "same") => error(format!(
                "{} is not a symbol",
                backticked(&atom.text)
            ))
            .propose("for a symbol of that name, write", atom.span, &quoted),
            _ if atom.text.is_empty() => {
                error("a symbol cannot be empty".to_owned()).help("the empty word is `eps`")
            }
            _ if atom.quoting == Quoting::Double && atom.text.chars().nth(1).is_some() => {
                error(format!("{} is a word, not a symbol", backticked(self.text(atom.span))))
                    .propose("for one symbol with that name, write", atom.span, &quoted)
            }
            _ => return Some(Symbol::new(&atom.text)),
        };
        self.report(error);
        None
    }

    fn could_be_symbol(&self, name: &str) -> bool {
        self.scope.setting.alphabet.is_none() || self.declares(&[Symbol::new(name)])
    }

    /// `[coin, button]`; an `eps` in it adds nothing.
    pub(super) fn listed_word(&mut self, atoms: &[Atom]) -> Option<Word> {
        let symbols: Vec<_> = atoms
            .iter()
            .filter(|atom| atom.word() != Some("eps"))
            .map(|atom| self.symbol(atom))
            .collect();
        symbols.into_iter().collect()
    }

    /// `"abba"`.
    pub(super) fn quoted_word(&mut self, atom: &Atom) -> Word {
        self.doubt_quoted_epsilon(atom);
        word_of(&atom.text)
    }

    pub(super) fn range(&mut self, first: &Atom, last: &Atom) -> Option<SymbolSet> {
        if let (Symbol::Char(first), Symbol::Char(last)) = (self.symbol(first)?, self.symbol(last)?)
            && first <= last
        {
            return Some(SymbolSet::range(first, last));
        }
        let span = first.span.to(last.span);
        let message = format!("{} is not a range", backticked(self.text(span)));
        self.report(
            Diagnostic::error(Code::BadRange, message)
                .at(span, "no symbols lie between these")
                .help("a range goes from one character up to another, like `a..z` or `0..9`"),
        );
        None
    }

    /// The symbols of an atom, a range or a set.
    pub(super) fn symbols(&mut self, item: &Item) -> Option<SymbolSet> {
        match item {
            Item::Atom(atom) => self.symbol(atom).map(SymbolSet::single),
            Item::Range(first, last) => self.range(first, last),
            Item::Set(items, _) => {
                let sets: Vec<_> = items.iter().map(|item| self.symbols(item)).collect();
                Some(SymbolSet::union_of(&sets.into_iter().collect::<Option<Vec<_>>>()?))
            }
            Item::List(..)
            | Item::Except(..)
            | Item::Tuple(..)
            | Item::Blank(_)
            | Item::Noted(_) => {
                self.bad_alphabet(item.span());
                None
            }
        }
    }

    fn bad_alphabet(&mut self, span: Span) {
        let message = format!("{} is not an alphabet", backticked(self.text(span)));
        self.report(
            Diagnostic::error(Code::BadAlphabet, message)
                .at(span, "not a set of symbols")
                .help("write `{a, b}`, `{a..z, 0..9}`, `ascii` or `unicode`"),
        );
    }

    /// What follows `alphabet` or `over`.
    pub(super) fn alphabet(&mut self, item: &Item) -> Option<Arc<SymbolSet>> {
        let symbols = match item {
            Item::Set(..) => self.symbols(item)?,
            Item::Atom(atom) if atom.word() == Some("ascii") => SymbolSet::ascii(),
            Item::Atom(atom) if atom.word() == Some("unicode") => SymbolSet::unicode(),
            Item::Atom(atom) if atom.word() == Some("any") => {
                return self.declared_alphabet(atom.span);
            }
            _ => {
                self.bad_alphabet(item.span());
                return None;
            }
        };
        Some(Arc::new(symbols))
    }

    /// The alphabet in force, which the text at `span` cannot do without.
    pub(super) fn declared_alphabet(&mut self, span: Span) -> Option<Arc<SymbolSet>> {
        if self.scope.setting.alphabet.is_none() && !self.scope.is_incomplete {
            let message = format!("{} needs a declared alphabet", backticked(self.text(span)));
            self.report(
                Diagnostic::error(Code::NoAlphabet, message)
                    .at(span, "which symbols are there?")
                    .help("put a line like `alphabet {a, b}` before it, or pass `--alphabet a,b`"),
            );
        }
        self.scope.setting.alphabet.clone()
    }

    /// Reports the symbols that `alphabet` lacks; true if there are none.
    pub(super) fn check_against(
        &mut self,
        alphabet: &SymbolSet,
        used: &SymbolSet,
        span: Span,
    ) -> bool {
        let strays = used.difference(alphabet);
        let Some(stray) = strays.first() else { return true };
        let text = stray.to_string();
        let error = outside_alphabet(&strays, alphabet, span);
        let recorded = self.unit.doubts.iter().find(|doubt| doubt.edit.span == span).cloned();
        let quoted = self.text(span).trim_matches(['"', '“', '”']);
        let is_epsilon = may_mean(&text, Sign::Epsilon) && self.text(span) == text;
        let doubt = recorded
            .or_else(|| self.quoted_regex(&word_of(quoted), span))
            .or_else(|| is_epsilon.then(|| Doubt::new(span, "eps", "the empty word")));
        let error = match (doubt, &stray) {
            (Some(doubt), _) => {
                self.record_doubt(&doubt);
                doubt.advise(error)
            }
            (_, Symbol::Name(_))
                if word_of(&text).iter().all(|letter| alphabet.contains(letter)) =>
            {
                error.help(format!(
                    "for those symbols one after another, write `\"{}\"`; for any one of them, \
                     put commas between",
                    brief(&text)
                ))
            }
            (_, Symbol::Char(c)) if matches!(alphabet.only(), Some(Symbol::Name(name)) if name.contains(*c)) => {
                error.help(
                    "that alphabet has one symbol with a long name; put commas between its symbols",
                )
            }
            (_, Symbol::Char('ε' | 'ϵ' | 'λ')) => {
                error.help("the empty word is `\"\"` or `eps`, without letters in quotes")
            }
            (_, Symbol::Char('&' | '∩' | '~' | '¬' | '-')) => error.help(
                "intersection, difference and complement stand outside the slashes: `/a*/ & ~/aa/`",
            ),
            _ => error.help("correct it, or add it to the alphabet"),
        };
        self.report(error);
        false
    }

    pub(super) fn check_in_force(&mut self, used: &SymbolSet, span: Span) -> bool {
        self.scope
            .setting
            .alphabet
            .clone()
            .is_none_or(|alphabet| self.check_against(&alphabet, used, span))
    }

    /// `~L` and `universal(L)` depend on `L`'s alphabet, which may not be the one that is meant.
    pub(super) fn warn_of_doubtful_alphabet(&mut self, language: NodeId, span: Span) {
        let alphabet = self.node(language).alphabet.clone();
        let in_law =
            self.locals.iter().any(|local| matches!(self.node(local.value).op, Op::Variable(_)));
        let lacking = self
            .scope
            .setting
            .alphabet
            .as_ref()
            .map(|in_force| in_force.difference(&alphabet.symbols));
        let (label, help) = match lacking.filter(|lacking| !lacking.is_empty()) {
            _ if language == NodeId::UNKNOWN || self.scope.is_incomplete || in_law => return,
            Some(lacking) => (
                format!("its alphabet lacks {}", listed(&lacking)),
                "to use the alphabet in force, widen it first: `(L over any)`",
            ),
            // A set-builder says which symbols it is made of.
            None if self.node(language).op == Op::SetBuilder => return,
            None if alphabet.declared
                || self.scope.setting.alphabet.as_ref() == Some(&alphabet.symbols) =>
            {
                return;
            }
            None => (
                "no alphabet was declared for it".to_owned(),
                "declare one before the language is written, like `alphabet {a, b}`",
            ),
        };
        let message = format!("this is relative to the alphabet {}", shown(&alphabet.symbols));
        self.report(
            Diagnostic::warning(Code::DoubtfulAlphabet, message).at(span, label).help(help),
        );
    }
}
