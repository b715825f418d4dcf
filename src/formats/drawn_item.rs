//! One of the choices in a drawing's label: a symbol, a range, a word or ε.

use super::draft::{Draft, Site};
use super::epsilon;
use super::quoting::{enclosed, split_outside, unquote};
use super::remark::echo;
use crate::automata::{Emit, Label, Output, Symbol, SymbolSet, word_of};
use crate::diagnostic::Code;
use crate::spelling;

pub enum Item {
    Plain(Label),
    /// The alphabet but for these.
    Any(SymbolSet),
    Else,
}

/// What `text` stands for, with a warning if it could mean something else.
pub fn items(text: &str, declared: Option<&SymbolSet>, site: Site, draft: &mut Draft) -> Vec<Item> {
    let one = |label| vec![Item::Plain(label)];
    let mut doubt = |reading: &str| {
        let predicate = format!("is labelled {}, which was read as {reading}", echo(text));
        let help = "write `a, b` for a choice, `\"ab\"` for a word and `'a b'` for one symbol";
        draft.warn(site, Code::DoubtfulLabel, &predicate, help);
    };
    // Dollars are TeX's marks around a formula.
    let text = enclosed(text, '$', '$').filter(|inside| !inside.is_empty()).unwrap_or(text);
    let is_declared = || declared.is_some_and(|set| set.contains(&Symbol::new(text)));
    if epsilon::RESERVED.contains(&text) || (epsilon::is_suggested_by(text) && !is_declared()) {
        one(Label::Epsilon)
    } else if let Some(item) = relative_item(text) {
        vec![item]
    } else if let Some(set) = range(text) {
        one(Label::Symbols(set))
    } else if let Some(item) = class(text) {
        doubt("a class of characters");
        vec![item]
    } else if let Some(spellings) = word(text) {
        let word: Vec<_> = spellings.iter().map(|text| symbol(text)).collect();
        let is_of_chars = word.iter().all(|symbol| matches!(symbol, Symbol::Char(_)));
        if text.starts_with('[') && word.len() > 1 && is_of_chars {
            doubt("a word");
        }
        one(Label::reading(word))
    } else if is_plain(text) {
        one(Label::reading(vec![symbol(text)]))
    } else {
        let is_gap = |c: char| c.is_whitespace() || "|+;∪".contains(c);
        let pieces: Vec<_> = text.split(is_gap).filter(|piece| !piece.is_empty()).collect();
        if pieces.len() > 1 && pieces.iter().all(|piece| is_one_char(piece)) {
            doubt("a choice of symbols");
            return pieces.into_iter().flat_map(|p| items(p, declared, site, draft)).collect();
        }
        doubt("the name of one symbol");
        one(Label::reading(vec![symbol(text)]))
    }
}

/// Whether `text` can only be one symbol.
fn is_plain(text: &str) -> bool {
    spelling::is_bare(text) || whole_quoted(text).is_some() || is_one_char(text)
}

/// `[ab]`, `[a-zA-Z_]` or `[^a]`, as in a regex.
fn class(text: &str) -> Option<Item> {
    let inside = enclosed(text, '[', ']').filter(|t| !t.contains([',', '\'', '"', '\\', ' ']))?;
    let mut rest = inside.strip_prefix('^').unwrap_or(inside);
    let mut sets = Vec::new();
    while let Some(first) = rest.chars().next() {
        let range = rest.get(..3).and_then(dashed_range);
        sets.push(SymbolSet::range(first, range.map_or(first, |(_, last)| last)));
        rest = &rest[range.map_or(first.len_utf8(), |_| 3)..];
    }
    let set = Some(SymbolSet::union_of(&sets)).filter(|set| !set.is_empty())?;
    Some(if inside.starts_with('^') { Item::Any(set) } else { Item::Plain(Label::Symbols(set)) })
}

fn is_one_char(text: &str) -> bool {
    text.chars().count() == 1
}

fn relative_item(text: &str) -> Option<Item> {
    if text == "else" {
        return Some(Item::Else);
    }
    let rest = text.strip_prefix("any").or_else(|| text.strip_prefix('Σ'))?.trim_start();
    if rest.is_empty() {
        return Some(Item::Any(SymbolSet::default()));
    }
    let excepted = rest.strip_prefix(['-', '\\', '∖', '−'])?.trim_start();
    Some(Item::Any(symbol_set(excepted)))
}

/// `{a, b, 0..9}`, with or without its braces.
pub fn symbol_set(text: &str) -> SymbolSet {
    let items = split_outside(enclosed(text, '{', '}').unwrap_or(text), ",");
    let set_of = |item| range(item).unwrap_or_else(|| SymbolSet::single(symbol(item)));
    let sets: Vec<_> = items.into_iter().filter(|item| !item.is_empty()).map(set_of).collect();
    SymbolSet::union_of(&sets)
}

/// `a..z`, `a-z` or `[a-z]`.
fn range(text: &str) -> Option<SymbolSet> {
    let (first, last) = match split_outside(text, "..")[..] {
        [first, last] => match (symbol(first), symbol(last)) {
            (Symbol::Char(first), Symbol::Char(last)) if first <= last => (first, last),
            _ => return None,
        },
        _ => dashed_range(enclosed(text, '[', ']').unwrap_or(text))?,
    };
    Some(SymbolSet::range(first, last))
}

/// The ends of `0-9`, `a-f` or `A-Z`.
pub fn dashed_range(text: &str) -> Option<(char, char)> {
    let &[first, b'-', last] = text.as_bytes() else { return None };
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    let alike = kinds.iter().any(|is_kind| is_kind(&first) && is_kind(&last));
    (alike && first < last).then_some((first.into(), last.into()))
}

fn whole_quoted(text: &str) -> Option<String> {
    unquote(text).filter(|(_, rest)| rest.is_empty()).map(|(inside, _)| inside)
}

fn symbol(text: &str) -> Symbol {
    Symbol::new(whole_quoted(text).as_deref().unwrap_or(text))
}

/// The spellings of the symbols in `"ab"` or `[coin, coin]`.
fn word(text: &str) -> Option<Vec<String>> {
    if let Some(inside) = enclosed(text, '[', ']') {
        let parts = split_outside(inside, ",").into_iter().filter(|part| !part.is_empty());
        return parts.map(|part| is_plain(part).then(|| part.to_owned())).collect();
    }
    let inside = whole_quoted(text).filter(|_| text.starts_with('"'))?;
    Some(word_of(&inside).iter().map(spelling::symbol).collect())
}

/// What follows a `/`.
pub fn output(text: &str) -> Output {
    let emit = |text: &str| if text == "same" { Emit::Same } else { Emit::Symbol(symbol(text)) };
    match word(text) {
        Some(spellings) => spellings.iter().map(|text| emit(text)).collect(),
        None if text.is_empty() || epsilon::RESERVED.contains(&text) => Output::new(),
        None => vec![emit(text)],
    }
}
