//! What each letter of a set-builder is: a symbol, a definition, or a variable for words or numbers.

use crate::ir::{Builtin, Returns, Type};
use crate::lower::claims::pieces_named;
use crate::lower::lowerer::Lowerer;
use crate::source::Span;
use crate::spelling::Comparison;
use crate::syntax::math::Vocabulary;
use crate::syntax::math::tree::{Adjective, MathOperator, Phrase, PhraseKind, Verb};
use indexmap::IndexMap;

/// Where nothing shows what a variable is, these stand for numbers.
const NUMBER_LETTERS: &str = "dijklmnpqr";

/// By custom these are symbols, so one that is a variable only for lack of an alphabet is a mistake.
pub const SYMBOL_LETTERS: &str = "abcde";

/// An alphabet this large has the letters that are used for variables.
const WIDE_ALPHABET: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Word,
    Number,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LetterRole {
    Symbol,
    /// The name of the definition, which may be missing.
    Named(String),
    Variable(Option<Sort>),
}

/// Where a letter stands.
#[derive(Clone, Copy, PartialEq)]
enum LetterPlace {
    Open,
    Exponent,
    /// In a set, a range or what is counted.
    AmongSymbols,
}

#[derive(Default)]
pub struct Mentions {
    pub spans: Vec<Span>,
    pub in_head: bool,
    pub in_claim: bool,
    in_exponent: bool,
    among_symbols: bool,
    /// It is put in a range, or measured, as only a variable is.
    pub is_ranged: bool,
    /// It is the whole head, or a quantifier names it.
    pub is_declared: bool,
    /// It stands alone on the left of a verb.
    pub is_subject: bool,
}

pub struct Letters<'l, 'a> {
    lowerer: &'l Lowerer<'a>,
    pub mentions: IndexMap<String, Mentions>,
    pub roles: IndexMap<String, LetterRole>,
}

/// The letters that the binder of a quantifier names: `x, y`, `n >= 1` or `1 <= i <= n`.
pub fn bound_letters(binder: &Phrase) -> Vec<&Phrase> {
    let mut letters = Vec::new();
    for part in binder.conjuncts() {
        match &part.kind {
            PhraseKind::Relation { links, .. } if links.len() == 2 => {
                letters.push(&links[0].object)
            }
            PhraseKind::Relation { subjects, .. } | PhraseKind::Is(subjects, _) => {
                letters.extend(subjects)
            }
            _ => letters.push(part),
        }
    }
    letters.retain(|letter| letter.as_letter().is_some());
    letters
}

/// The pattern of a head, and the claim `w in L` if it is one.
pub fn head_parts(head: &Phrase) -> (&Phrase, Option<&Phrase>) {
    match &head.kind {
        PhraseKind::Relation { subjects, links, .. }
            if subjects.len() == 1 && links.len() == 1 && links[0].verb == Verb::In =>
        {
            (&subjects[0], Some(head))
        }
        _ => (head, None),
    }
}

fn sort_of_type(ty: Type) -> Option<Sort> {
    match ty {
        Type::Number => Some(Sort::Number),
        _ => ty.shape().map(|_| Sort::Word),
    }
}

impl<'l, 'a> Letters<'l, 'a> {
    /// Of a set-builder, or of a pattern if there is no claim.
    pub fn of(lowerer: &'l Lowerer<'a>, head: &Phrase, claim: Option<&Phrase>) -> Letters<'l, 'a> {
        let mut letters = Letters { lowerer, mentions: IndexMap::new(), roles: IndexMap::new() };
        let (pattern, range) = head_parts(head);
        letters.visit(pattern, true, LetterPlace::Open);
        range
            .into_iter()
            .chain(claim)
            .for_each(|claim| letters.visit(claim, false, LetterPlace::Open));
        let is_spoken_of = |letter: &&str| letters.mentions[*letter].in_claim;
        if let Some(letter) = pattern.as_letter().filter(is_spoken_of) {
            letters.mentions[letter].is_declared = true;
        }
        letters.roles = letters
            .mentions
            .iter()
            .map(|(letter, mentions)| {
                (letter.clone(), letters.role(letter, mentions, claim.is_some()))
            })
            .collect();
        letters.impose(pattern, Sort::Word);
        let phrases: Vec<_> = [head].into_iter().chain(claim).flat_map(Phrase::all).collect();
        loop {
            let before = letters.roles.clone();
            phrases.iter().for_each(|phrase| letters.infer(phrase));
            if letters.roles != before {
                continue;
            }
            let Some((letter, role)) =
                letters.roles.iter_mut().find(|(_, role)| **role == LetterRole::Variable(None))
            else {
                return letters;
            };
            let is_number = letter.starts_with(|c| NUMBER_LETTERS.contains(c))
                && !letters.mentions[letter].is_ranged;
            *role = LetterRole::Variable(Some(if is_number { Sort::Number } else { Sort::Word }));
        }
    }

    fn mention(&mut self, phrase: &Phrase) -> Option<&mut Mentions> {
        Some(self.mentions.entry(phrase.as_letter()?.to_owned()).or_default())
    }

    fn visit(&mut self, phrase: &Phrase, in_head: bool, place: LetterPlace) {
        let mut visit = |part: &Phrase, place| self.visit(part, in_head, place);
        let mut ranged = Vec::new();
        match &phrase.kind {
            PhraseKind::Letter(letter) => {
                let mentions = self.mentions.entry(letter.clone()).or_default();
                mentions.spans.push(phrase.span);
                mentions.in_head |= in_head;
                mentions.in_claim |= !in_head;
                mentions.in_exponent |= place == LetterPlace::Exponent;
                mentions.among_symbols |= place == LetterPlace::AmongSymbols;
            }
            PhraseKind::Power(pair) => {
                visit(&pair[0], place);
                visit(&pair[1], LetterPlace::Exponent);
            }
            PhraseKind::At(pair) => {
                visit(&pair[0], LetterPlace::Open);
                visit(&pair[1], LetterPlace::Exponent);
                ranged.push(&pair[0]);
            }
            PhraseKind::Count(pair) => {
                visit(&pair[0], LetterPlace::AmongSymbols);
                visit(&pair[1], LetterPlace::Open);
                ranged.push(&pair[1]);
            }
            PhraseKind::Bars(inner) => {
                visit(inner, LetterPlace::Open);
                ranged.push(inner);
            }
            PhraseKind::Call(_, _, arguments) => {
                arguments.iter().for_each(|argument| visit(argument, LetterPlace::Open))
            }
            PhraseKind::Set(members) if place != LetterPlace::Exponent => {
                members.iter().for_each(|member| visit(member, LetterPlace::AmongSymbols))
            }
            PhraseKind::Relation { subjects, links, modulus } => {
                subjects
                    .iter()
                    .chain(modulus.as_deref())
                    .for_each(|subject| visit(subject, LetterPlace::Open));
                for (index, link) in links.iter().enumerate() {
                    let is_range = link.verb == Verb::In
                        && !link
                            .object
                            .as_letter()
                            .is_some_and(|letter| letter.starts_with(char::is_lowercase));
                    visit(
                        &link.object,
                        if is_range { LetterPlace::AmongSymbols } else { LetterPlace::Open },
                    );
                    ranged.extend(subjects.iter().filter(|_| is_range && index == 0));
                }
            }
            kind => kind.parts().into_iter().for_each(|part| visit(part, place)),
        }
        for letter in ranged {
            self.mention(letter).into_iter().for_each(|mentions| mentions.is_ranged = true);
        }
        match &phrase.kind {
            PhraseKind::Relation { .. } | PhraseKind::Is(..) => {
                bound_letters(phrase).into_iter().for_each(|letter| {
                    self.mention(letter).into_iter().for_each(|mentions| mentions.is_subject = true)
                });
            }
            PhraseKind::Quantified(_, pair) => {
                bound_letters(&pair[0]).into_iter().for_each(|letter| {
                    self.mention(letter)
                        .into_iter()
                        .for_each(|mentions| mentions.is_declared = true)
                });
            }
            _ => {}
        }
    }

    fn role(&self, letter: &str, mentions: &Mentions, has_claim: bool) -> LetterRole {
        let lowerer = self.lowerer;
        let is_capital = letter.starts_with(char::is_uppercase);
        let subscripted: String = letter
            .chars()
            .map(|c| {
                crate::spelling::latex::script_symbol('_', c)
                    .filter(|_| c.is_ascii_digit())
                    .unwrap_or(c)
            })
            .collect();
        let spellings = [letter.to_owned(), letter.replace('_', ""), subscripted.replace('_', "")];
        let defined = spellings.into_iter().find(|name| lowerer.is_value(name));
        let is_symbol = lowerer.is_symbol(letter);
        let is_wide = lowerer
            .scope
            .setting
            .alphabet
            .as_ref()
            .is_some_and(|alphabet| alphabet.len() >= WIDE_ALPHABET);
        let is_related =
            mentions.in_head && mentions.in_claim && (!is_capital || mentions.is_subject);
        match defined {
            _ if mentions.is_declared => LetterRole::Variable(None),
            // A proof's exponents are its own variables, whatever else has their names.
            _ if mentions.in_exponent && !has_claim && lowerer.local(letter).is_none() => {
                LetterRole::Variable(Some(Sort::Number))
            }
            Some(name)
                if (is_symbol != Some(true)
                    || mentions.in_exponent
                    || is_capital && !mentions.in_head)
                    && (!is_related || lowerer.local(&name).is_some()) =>
            {
                LetterRole::Named(name)
            }
            _ if mentions.in_exponent => LetterRole::Variable(Some(Sort::Number)),
            _ if mentions.is_ranged
                && (mentions.in_head || is_wide || is_symbol != Some(true) && !is_capital) =>
            {
                LetterRole::Variable(None)
            }
            _ if is_symbol == Some(true) || !has_claim => LetterRole::Symbol,
            _ if is_capital
                && (is_symbol.is_some() || !mentions.in_head && !mentions.among_symbols) =>
            {
                LetterRole::Named(letter.to_owned())
            }
            _ if mentions.among_symbols
                && !mentions.in_head
                && !mentions.is_subject
                && SYMBOL_LETTERS.contains(letter) =>
            {
                LetterRole::Symbol
            }
            _ if is_symbol.is_some() => LetterRole::Variable(None),
            _ if mentions.among_symbols
                || !mentions.in_claim
                || !mentions.in_head && SYMBOL_LETTERS.contains(letter) =>
            {
                LetterRole::Symbol
            }
            _ => LetterRole::Variable(None),
        }
    }

    fn impose(&mut self, phrase: &Phrase, sort: Sort) {
        match &phrase.kind {
            PhraseKind::Letter(letter) if self.roles[letter] == LetterRole::Variable(None) => {
                self.roles[letter] = LetterRole::Variable(Some(sort))
            }
            PhraseKind::Power(pair) => self.impose(&pair[0], sort),
            PhraseKind::Bars(_)
            | PhraseKind::Count(_)
            | PhraseKind::At(_)
            | PhraseKind::Call(..) => {}
            kind => kind.parts().into_iter().for_each(|part| self.impose(part, sort)),
        }
    }

    /// Gives variables the sorts that this phrase itself asks of its parts.
    fn infer(&mut self, phrase: &Phrase) {
        match &phrase.kind {
            PhraseKind::At(pair) => self.impose(&pair[0], Sort::Word),
            PhraseKind::Count(pair) => pair.iter().for_each(|part| self.impose(part, Sort::Word)),
            PhraseKind::Reverse(inner) => self.impose(inner, Sort::Word),
            PhraseKind::Bars(inner) => {
                if let Some(sort) = sort_of(inner, &self.roles, self.lowerer) {
                    self.impose(inner, sort);
                }
            }
            PhraseKind::Call(name, _, arguments)
                if name != "abs" && !self.lowerer.is_defined(name) && arguments.len() <= 2 =>
            {
                arguments.iter().take(1).for_each(|argument| self.impose(argument, Sort::Word));
            }
            PhraseKind::Is(subjects, adjective) => {
                let sort =
                    if *adjective == Adjective::Palindrome { Sort::Word } else { Sort::Number };
                subjects.iter().for_each(|subject| self.impose(subject, sort));
            }
            PhraseKind::Relation { subjects, links, modulus } => {
                let mut left: Vec<_> = subjects.iter().collect();
                modulus.iter().for_each(|modulus| self.impose(modulus, Sort::Number));
                for link in links {
                    let is_sum = |side: &&Phrase| {
                        matches!(
                            side.bare().kind,
                            PhraseKind::Binary(MathOperator::Add | MathOperator::Minus, _)
                        )
                    };
                    let has_sum =
                        left.iter().any(is_sum) || link.verb != Verb::In && is_sum(&&link.object);
                    left.push(&link.object);
                    let sort = match link.verb {
                        _ if modulus.is_some() => Some(Sort::Number),
                        Verb::In if is_set_of_numbers(&link.object, self.lowerer) => {
                            Some(Sort::Number)
                        }
                        Verb::In
                        | Verb::Congruent
                        | Verb::Compare(Comparison::Equal | Comparison::Unequal) => left
                            .iter()
                            .find_map(|side| sort_of(side, &self.roles, self.lowerer))
                            .or(has_sum.then_some(Sort::Number)),
                        Verb::Compare(_) | Verb::Divides | Verb::MultipleOf | Verb::PowerOf => {
                            Some(Sort::Number)
                        }
                        Verb::Has(_) | Verb::PieceOf(_) => Some(Sort::Word),
                    };
                    sort.into_iter()
                        .for_each(|sort| left.iter().for_each(|side| self.impose(side, sort)));
                    left = vec![&link.object];
                }
            }
            _ => {}
        }
    }
}

/// The numbers from which one up a phrase stands for, where `None` is all of ℤ. A plain `N` or `Z` is
/// such a set unless the script has given it a meaning.
pub fn numbers_named(phrase: &Phrase, lowerer: &Lowerer) -> Option<Option<u8>> {
    match &phrase.bare().kind {
        PhraseKind::Numbers(least) => Some(*least),
        PhraseKind::Letter(letter)
            if !lowerer.is_value(letter) && lowerer.is_symbol(letter) != Some(true) =>
        {
            match &**letter {
                "N" | "N_0" => Some(Some(0)),
                "Z" => Some(None),
                _ => None,
            }
        }
        PhraseKind::Repeat(inner, crate::spelling::Times::PLUS) => {
            numbers_named(inner, lowerer).map(|_| Some(1))
        }
        _ => None,
    }
}

fn is_set_of_numbers(phrase: &Phrase, lowerer: &Lowerer) -> bool {
    phrase.all().into_iter().any(|part| numbers_named(part, lowerer).is_some())
}

/// `None` where it could be either, as `10` could.
pub fn sort_of(
    phrase: &Phrase,
    roles: &IndexMap<String, LetterRole>,
    lowerer: &Lowerer,
) -> Option<Sort> {
    let of_name = |name: &str| {
        lowerer
            .value_of_name(name)
            .map_or(Some(Sort::Word), |value| sort_of_type(lowerer.node(value).ty))
    };
    match &phrase.kind {
        PhraseKind::Letter(letter) => match &roles[letter] {
            LetterRole::Symbol => Some(Sort::Word),
            LetterRole::Named(name) => of_name(name),
            LetterRole::Variable(sort) => *sort,
        },
        PhraseKind::Name(name) => of_name(name),
        PhraseKind::Digits(digits) => {
            (digits.len() > 1 && digits.starts_with('0')).then_some(Sort::Word)
        }
        PhraseKind::Power(pair) => sort_of(&pair[0], roles, lowerer),
        PhraseKind::Call(name, ..) => match Builtin::named(name)
            .filter(|_| !lowerer.is_defined(name))
            .map(|builtin| builtin.signature().returns)
        {
            Some(Returns::Always(ty)) => sort_of_type(ty),
            Some(_) => Some(Sort::Word),
            None if lowerer.is_defined(name) => None,
            None if name == "rev" || pieces_named(name).is_some() => Some(Sort::Word),
            None => Some(Sort::Number),
        },
        PhraseKind::Bars(_)
        | PhraseKind::Count(_)
        | PhraseKind::Negative(_)
        | PhraseKind::Factorial(_)
        | PhraseKind::Numbers(_) => Some(Sort::Number),
        PhraseKind::Binary(
            MathOperator::Times
            | MathOperator::Remainder
            | MathOperator::Mod
            | MathOperator::SpacedMod,
            _,
        ) => Some(Sort::Number),
        PhraseKind::Row(_)
        | PhraseKind::Bracketed(_)
        | PhraseKind::Binary(..)
        | PhraseKind::Set(_)
        | PhraseKind::Through(_)
        | PhraseKind::Repeat(..) => {
            let is_starred = matches!(phrase.kind, PhraseKind::Repeat(ref inner, _) if !matches!(inner.kind, PhraseKind::Digits(_) | PhraseKind::Letter(_) | PhraseKind::Bracketed(_)));
            phrase
                .kind
                .parts()
                .into_iter()
                .find_map(|part| sort_of(part, roles, lowerer))
                .or(is_starred.then_some(Sort::Word))
        }
        _ => Some(Sort::Word),
    }
}
