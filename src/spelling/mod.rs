//! How symbols, words, labels and names are written in `.fa`, so that they read back as themselves.

pub mod block;
pub mod escapes;
pub mod grammar;
pub mod latex;
pub mod lookalikes;
mod operators;
mod patterns;
mod regex;
pub mod table;

pub use operators::{Arithmetic, Comparison, MAX_REPEAT, Quantifier, Times};
pub use patterns::{as_blocks, fooling_argument, pattern, pattern_in};
pub use regex::{Notation, RegexStyle, regex_symbol};

use crate::automata::{DiagramKind, Emit, Label, Symbol, SymbolSet, Word};
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, is_nfc, is_nfc_quick};
use unicode_width::UnicodeWidthChar;

/// The words that cannot name a value.
pub const RESERVED_WORDS: [&str; 25] = [
    "alphabet", "notation", "let", "assert", "print", "explain", "save", "import", "problem",
    "partial", "dfa", "nfa", "moore", "mealy", "forall", "to", "over", "in", "not", "and", "or",
    "true", "false", "any", "eps",
];

/// How deep the sets and pairs that name a state may nest.
pub const MAX_NAME_NESTING: usize = 32;

/// Bare words that mean something else in a label.
pub const LABEL_WORDS: [&str; 8] = ["any", "else", "eps", "same", "ε", "ϵ", "λ", "Σ"];

/// Whether `c` is invisible, steers a terminal, or would change when the text is normalised.
pub fn needs_escape(c: char) -> bool {
    c != ' '
        && (c.is_control()
            || c.is_whitespace()
            || c.width() == Some(0)
            || is_combining_mark(c)
            || matches!(c as u32, 0xE000..=0xF8FF | 0xFDD0..=0xFDEF | 0xFFF0..=0xFFFF | 0xE0000..)
            || is_nfc_quick(std::iter::once(c)) != IsNormalized::Yes)
}

/// Appends `c`, as `\n`, `\t`, `\r` or `\u{…}` if it [`needs_escape`].
pub fn push_escaped(out: &mut String, c: char) {
    match c {
        '\n' => out.push_str("\\n"),
        '\t' => out.push_str("\\t"),
        '\r' => out.push_str("\\r"),
        _ if needs_escape(c) => out.extend(c.escape_unicode()),
        _ => out.push(c),
    }
}

/// `text` on one line, with nothing in it that a terminal would obey or hide.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if is_combining_mark(c) { out.push(c) } else { push_escaped(&mut out, c) }
    }
    out
}

pub fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        if c == quote || c == '\\' {
            out.push('\\');
        }
        push_escaped(&mut out, c);
    }
    out.push(quote);
    out
}

pub fn is_name_start(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub fn is_name_continue(c: char) -> bool {
    c != '·' && (unicode_ident::is_xid_continue(c) || matches!(c, '\'' | '′' | '₀'..='₉'))
}

/// Whether `text` is one name or numeral token.
pub fn is_bare(text: &str) -> bool {
    let mut chars = text.chars();
    match chars.next() {
        Some(first) if first.is_ascii_digit() => chars.all(|c| c.is_ascii_digit()),
        Some(first) => {
            is_name_start(first)
                && chars.all(is_name_continue)
                && is_nfc(text)
                && text.chars().all(|c| !needs_escape(c) || is_combining_mark(c))
        }
        None => false,
    }
}

/// `a`, `coin` or `'/'`.
pub fn symbol(symbol: &Symbol) -> String {
    let text = symbol.to_string();
    if is_bare(&text) && !LABEL_WORDS.contains(&&*text) { text } else { quoted(&text, '\'') }
}

/// `q0` or `"{0,1}"`.
pub fn state(name: &str) -> String {
    if is_bare(name) { name.to_owned() } else { quoted(name, '"') }
}

/// Like [`state`], but a set or a pair stays bare, as in a textbook. In a cell that lists targets,
/// a set would be such a list.
pub fn textbook_state(name: &str, may_be_set: bool) -> String {
    let mut open = Vec::new();
    let is_balanced = name.char_indices().all(|(at, c)| match c {
        '{' | '(' => {
            (at == 0 || !open.is_empty())
                && open.push_mut(c) == &c
                && open.len() <= MAX_NAME_NESTING
        }
        '}' => open.pop() == Some('{'),
        ')' => open.pop() == Some('('),
        _ => !open.is_empty(),
    });
    let mut members = name
        .split(',')
        .map(|member| member.trim_start_matches(['{', '(']).trim_end_matches(['}', ')']));
    let is_structured = name == "∅"
        || is_balanced && open.is_empty() && members.all(|member| member == "∅" || is_bare(member));
    if is_structured && (may_be_set || name.starts_with('(')) {
        name.to_owned()
    } else {
        state(name)
    }
}

/// `"abba"`, or `[coin, coin]` if it has a named symbol.
pub fn word(word: &[Symbol]) -> String {
    if word.iter().all(|symbol| matches!(symbol, Symbol::Char(_))) {
        quoted(&word.iter().map(Symbol::to_string).collect::<String>(), '"')
    } else {
        format!("[{}]", word.iter().map(symbol).collect::<Vec<_>>().join(", "))
    }
}

/// The items of a set, in order: `a`, `b`, `0..9`. Runs of four or more become ranges.
pub fn items(set: &SymbolSet) -> Vec<String> {
    let mut items = Vec::new();
    for (first, last) in set.ranges() {
        if last as u32 - first as u32 >= 3 {
            let (first, last) = (Symbol::Char(first), Symbol::Char(last));
            let text = format!("{}..{}", symbol(&first), symbol(&last));
            items.push((first, text));
        } else {
            items.extend((first..=last).map(|c| (Symbol::Char(c), symbol(&Symbol::Char(c)))));
        }
    }
    items.extend(set.names().iter().cloned().map(Symbol::Name).map(|s| (s.clone(), symbol(&s))));
    items.sort();
    items.into_iter().map(|(_, text)| text).collect()
}

/// What follows `alphabet`: `{a, b}`, `ascii` or `unicode`.
pub fn alphabet(set: &SymbolSet) -> String {
    if *set == SymbolSet::ascii() {
        "ascii".to_owned()
    } else if *set == SymbolSet::unicode() {
        "unicode".to_owned()
    } else {
        format!("{{{}}}", items(set).join(", "))
    }
}

/// What a file that `fa` writes calls a kind of diagram.
pub fn kind_word(kind: DiagramKind) -> &'static str {
    match kind {
        DiagramKind::Acceptor => "acceptor",
        DiagramKind::Moore => "moore",
        DiagramKind::Mealy => "mealy",
    }
}

pub fn kind_named(word: &str) -> Option<DiagramKind> {
    use DiagramKind::*;
    [Acceptor, Moore, Mealy].into_iter().find(|&kind| kind_word(kind) == word)
}

/// The items that `set` leaves out of `alphabet`, if those say it more briefly than its own.
pub fn exceptions(set: &SymbolSet, alphabet: &SymbolSet) -> Option<Vec<String>> {
    let missing = alphabet.difference(set);
    let excepted = items(&missing);
    let briefer = set.len() > 3 && missing.len() < set.len() && excepted.len() <= items(set).len();
    (briefer && set.is_subset(alphabet)).then_some(excepted)
}

/// What follows the `:` of an edge. With `alphabet`, it may use `any` and `any - {…}`.
pub fn label(label: &Label, alphabet: Option<&SymbolSet>) -> String {
    match label {
        Label::Epsilon => "eps".to_owned(),
        Label::Word(symbols) => word(symbols),
        Label::Symbols(set) => match alphabet.and_then(|alphabet| exceptions(set, alphabet)) {
            Some(excepted) if excepted.is_empty() => "any".to_owned(),
            Some(excepted) => format!("any - {{{}}}", excepted.join(", ")),
            None => items(set).join(", "),
        },
    }
}

/// What follows the `/` of a Mealy edge or a Moore state.
pub fn output(output: &[Emit]) -> String {
    let one = |emit: &Emit| match emit {
        Emit::Symbol(written) => symbol(written),
        Emit::Same => "same".to_owned(),
    };
    match output {
        [] => "eps".to_owned(),
        [only] => one(only),
        _ if output.contains(&Emit::Same) => {
            format!("[{}]", output.iter().map(one).collect::<Vec<_>>().join(", "))
        }
        _ => word(&crate::automata::emitted(output, &Symbol::Char(' ')).collect::<Vec<_>>()),
    }
}

/// The first name that `is_free` takes, of those that `numbered` makes from `first` upwards.
pub fn fresh_name(
    first: usize,
    numbered: impl Fn(usize) -> String,
    mut is_free: impl FnMut(&str) -> bool,
) -> String {
    (first..).map(numbered).find(|name| is_free(name)).expect("only so many names are taken")
}

pub fn word_list(words: &[Word]) -> String {
    format!("{{{}}}", Vec::from_iter(words.iter().map(|listed| word(listed))).join(", "))
}
