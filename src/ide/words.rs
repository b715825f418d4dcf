//! Words as they are typed into a field: `abba`, `ε`, `coin coin`, or as in a script.

use crate::automata::{Budget, Symbol, SymbolSet, Word, word_of};
use crate::source::SourceId;
use crate::spelling;
use crate::syntax::ast::{Expr, ExprKind, Quoting, StatementKind};
use crate::syntax::parse;

const EMPTY_WORDS: [&str; 3] = ["ε", "λ", "eps"];

/// `"ab"`, `[coin, coin]` or `eps`.
pub fn literal_word(expr: &Expr) -> Option<Word> {
    match &expr.kind {
        ExprKind::Atom(atom) if atom.quoting == Quoting::Double => Some(word_of(&atom.text)),
        ExprKind::Atom(atom) if EMPTY_WORDS.contains(&&*atom.text) => Some(Word::new()),
        ExprKind::List(atoms) => Some(atoms.iter().map(|atom| Symbol::new(&atom.text)).collect()),
        _ => None,
    }
}

fn parsed_word(text: &str) -> Option<Word> {
    let parsed = parse(SourceId::default(), text, &Budget::default()).ok()?;
    let ([statement], []) = (&parsed.statements[..], &parsed.errors[..]) else { return None };
    let StatementKind::Bare(expr) = &statement.kind else { return None };
    literal_word(expr)
}

/// The parts between commas that are not in quotes or square brackets.
fn between_commas(text: &str) -> Vec<&str> {
    let (mut closing, mut is_escaped) = (None, false);
    let separates = move |c: char| {
        match (closing, c) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(wanted), _) if c == wanted => closing = None,
            (None, '"') => closing = Some('"'),
            (None, '[') => closing = Some(']'),
            (None, ',') => return true,
            _ => {}
        }
        false
    };
    text.split(separates).map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// The words in a text with no comma between words. Spaces part symbols, as in `0 1 1` or
/// `coin coin`, unless some piece can only be a word, as in `01 10`.
fn spaced_words(text: &str, alphabet: &SymbolSet) -> Vec<Word> {
    let has = |c: char| alphabet.contains(&Symbol::Char(c));
    let is_bare = text.chars().all(has);
    if let Some(word) = parsed_word(text).filter(|word| !is_bare || !word.is_empty()) {
        return vec![word];
    }
    let has_only_names = alphabet.ranges().next().is_none() && !alphabet.is_empty();
    let symbols = |piece: &str| match Symbol::new(piece) {
        named if alphabet.contains(&named) || has_only_names => vec![named],
        _ if EMPTY_WORDS.contains(&piece) && !piece.chars().all(has) => Word::new(),
        _ => word_of(piece),
    };
    let pieces = text.split(|c| c == ' ' && !has(c)).filter(|piece| !piece.is_empty());
    let pieces = Vec::from_iter(pieces.map(symbols));
    if alphabet.names().is_empty() && pieces.iter().any(|piece| piece.len() != 1) {
        pieces
    } else {
        vec![pieces.concat()]
    }
}

/// Commas part words, unless the comma is a symbol. A blank text holds no word.
pub fn typed_words(text: &str, alphabet: &SymbolSet) -> Vec<Word> {
    let has = |c: char| alphabet.contains(&Symbol::Char(c));
    let inside = text.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let parts = between_commas(inside.filter(|_| !has('{')).unwrap_or(text));
    if has(',') && !parts.iter().all(|part| part.starts_with(['"', '['])) {
        return spaced_words(text, alphabet);
    }
    parts.into_iter().flat_map(|part| spaced_words(part, alphabet)).collect()
}

/// As [`typed_words`] reads it back: bare if it can be.
pub fn shown_word(word: &[Symbol], alphabet: &SymbolSet) -> String {
    let bare = if word.is_empty() {
        "ε".into()
    } else {
        word.iter().map(Symbol::to_string).collect::<String>()
    };
    let reads_back = bare.chars().all(char::is_alphanumeric)
        && !alphabet.contains(&Symbol::Char(','))
        && matches!(&spaced_words(&bare, alphabet)[..], [read] if read[..] == *word);
    if reads_back { bare } else { spelling::word(word) }
}
