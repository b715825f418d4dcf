//! One of the choices in a drawing's label: a symbol, a range, a word or ε.

use crate::spelling::lookalikes::{Sign, suggests};

use crate::formats::input::quoting::{enclosed, split_outside, unquote};

use crate::automata::{Emit, Label, Output, Symbol, SymbolSet, Word, emitted, word_of};

use crate::spelling;

pub enum LabelItem {
    Plain(Label),
    /// The alphabet but for these.
    Any(SymbolSet),
    Else,
}

/// `.fa`'s own spellings of ε, which are never symbols unless they are quoted.
const RESERVED_EPSILONS: [&str; 4] = ["eps", "ε", "ϵ", "λ"];

/// What `text` stands for, and how that reading is described if `text` could mean something else.
pub fn read_item(
    text: &str,
    declared: Option<&SymbolSet>,
) -> (Vec<LabelItem>, Option<&'static str>) {
    let one = |label| vec![LabelItem::Plain(label)];
    // Dollars are TeX's marks around a formula.
    let text = enclosed(text, '$', '$').filter(|inside| !inside.is_empty()).unwrap_or(text);
    let is_declared = || declared.is_some_and(|set| set.contains(&Symbol::new(text)));
    if RESERVED_EPSILONS.contains(&text) || (suggests(text, Sign::Epsilon) && !is_declared()) {
        (one(Label::Epsilon), None)
    } else if let Some(item) = relative_item(text) {
        (vec![item], None)
    } else if let Some(set) = range(text) {
        (one(Label::Symbols(set)), None)
    } else if let Some(item) = class(text) {
        (vec![item], Some("a class of characters"))
    } else if let Some(spellings) = word(text) {
        let word: Vec<_> = spellings.iter().map(|text| symbol(text)).collect();
        let is_of_chars = word.iter().all(|symbol| matches!(symbol, Symbol::Char(_)));
        let may_be_choice = text.starts_with('[') && word.len() > 1 && is_of_chars;
        (one(Label::reading(word)), may_be_choice.then_some("a word"))
    } else if matches!(text, "other" | "others" | "otherwise" | "rest") && !is_declared() {
        (one(Label::reading(vec![symbol(text)])), Some("the name of one symbol, and not as `else`"))
    } else if is_plain(text) || is_tuple(text) {
        (one(Label::reading(vec![symbol(text)])), None)
    } else {
        let is_gap = |c: char| c.is_whitespace() || "|+;∪".contains(c);
        let pieces: Vec<_> = text.split(is_gap).filter(|piece| !piece.is_empty()).collect();
        if pieces.len() > 1 && pieces.iter().all(|piece| is_one_char(piece)) {
            let items = pieces.into_iter().flat_map(|piece| read_item(piece, declared).0);
            return (items.collect(), Some("a choice of symbols"));
        }
        (one(Label::reading(vec![symbol(text)])), Some("the name of one symbol"))
    }
}

/// `(0,1)` or `syn(1,0)`, which is one symbol.
fn is_tuple(text: &str) -> bool {
    let inside = text.strip_suffix(')').and_then(|rest| rest.split_once('('));
    inside.is_some_and(|(_, inside)| inside.contains(',') && !inside.contains(['*', '|', ')']))
}

/// Whether `text` can only be one symbol.
fn is_plain(text: &str) -> bool {
    spelling::is_bare(text) || whole_quoted(text).is_some() || is_one_char(text)
}

/// `[ab]`, `[a-zA-Z_]` or `[^a]`, as in a regex.
fn class(text: &str) -> Option<LabelItem> {
    let inside = enclosed(text, '[', ']').filter(|t| !t.contains([',', '\'', '"', '\\', ' ']))?;
    let mut rest = inside.strip_prefix('^').unwrap_or(inside);
    let mut sets = Vec::new();
    while let Some(first) = rest.chars().next() {
        let range = rest.get(..3).and_then(dashed_range);
        sets.push(SymbolSet::range(first, range.map_or(first, |(_, last)| last)));
        rest = &rest[range.map_or(first.len_utf8(), |_| 3)..];
    }
    let set = Some(SymbolSet::union_of(&sets)).filter(|set| !set.is_empty())?;
    Some(if inside.starts_with('^') {
        LabelItem::Any(set)
    } else {
        LabelItem::Plain(Label::Symbols(set))
    })
}

fn is_one_char(text: &str) -> bool {
    text.chars().count() == 1
}

fn relative_item(text: &str) -> Option<LabelItem> {
    if text == "else" {
        return Some(LabelItem::Else);
    }
    let rest = text.strip_prefix("any").or_else(|| text.strip_prefix('Σ'))?.trim_start();
    if rest.is_empty() {
        return Some(LabelItem::Any(SymbolSet::default()));
    }
    let excepted = rest.strip_prefix(['-', '\\', '∖', '−'])?.trim_start();
    Some(LabelItem::Any(symbol_set(excepted)))
}

/// Reads what [`spelling::alphabet`] writes.
pub fn alphabet(text: &str) -> SymbolSet {
    match text {
        "ascii" => SymbolSet::ascii(),
        "unicode" => SymbolSet::unicode(),
        listed => symbol_set(listed),
    }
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
    match whole_quoted(text) {
        Some(inside) => Symbol::new(&inside),
        None if is_tuple(text) => Symbol::new(&text.replace(", ", ",")),
        None => Symbol::new(text),
    }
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
        None if text.is_empty() || RESERVED_EPSILONS.contains(&text) => Output::new(),
        None => vec![emit(text)],
    }
}

/// What follows the `/` in a Moore machine's state, where `same` is a symbol like any other.
pub fn state_output(text: &str) -> Word {
    emitted(&output(text), &Symbol::new("same")).collect()
}
