//! From the text on a picture's edges to the label syntax that all drawings share.

use crate::automata::{DiagramKind, Symbol, SymbolSet};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::EdgeSite;
use crate::formats::drawing::label_items;
use crate::formats::input::quoting::{char_numbered, split_outside, unquote};
use crate::formats::messages::{FileMessage, echo, unsupported};
use crate::spelling::{self, kind_named, latex::TIKZ_HEADER};
use rustc_hash::FxHashSet;

/// The symbols of textbooks. Several in a row are a word, not the name of one symbol.
const TEXTBOOK_SYMBOLS: &str = "01abc";

/// What `fa` says of a picture that it wrote: `% fa: mealy; alphabet {a, b}; outputs {beep}`.
pub struct PictureHeader {
    pub kind: DiagramKind,
    pub alphabet: SymbolSet,
    /// The named symbols that a machine writes.
    outputs: SymbolSet,
}

impl PictureHeader {
    pub fn parse(comment: &str) -> Option<PictureHeader> {
        let parts = split_outside(comment.strip_prefix(TIKZ_HEADER)?, ";");
        let value = |key: &str| parts.iter().find_map(|part| part.strip_prefix(key));
        Some(PictureHeader {
            kind: kind_named(parts[0])?,
            alphabet: label_items::alphabet(value("alphabet ")?),
            outputs: value("outputs ").map(label_items::symbol_set).unwrap_or_default(),
        })
    }

    /// Undoes what a picture does for the eye: it breaks lines after commas, drops the quotes of
    /// `'+'` and `"ab"`, and shows what LaTeX cannot draw as `U+732B`.
    pub fn respell(&self, text: &str) -> String {
        let mut spelt = String::new();
        let text = self.with_characters(&text.replace(",\n", ","));
        let mut rest = &*text;
        while let Some(first) = rest.chars().next() {
            let opens_item =
                spelt.is_empty() || spelt.ends_with([',', '{', '\n']) || spelt.ends_with("/ ");
            let name = rest.find(|c| !spelling::is_name_continue(c)).unwrap_or(rest.len());
            let length = match unquote(rest) {
                Some((_, after)) => rest.len() - after.len(),
                None => name.max(first.len_utf8()),
            };
            let (piece, after) = rest.split_at(length);
            let ends_item =
                after.is_empty() || after.starts_with([',', '}', '\n']) || after.starts_with(" /");
            let is_sign = length == 1 && first.is_ascii_punctuation() && !",{}".contains(first);
            if opens_item && ends_item && is_sign {
                spelt += &spelling::quoted(piece, '\'');
            } else if opens_item && ends_item && self.is_word(piece) {
                spelt += &spelling::quoted(piece, '"');
            } else {
                spelt += piece;
            }
            rest = after;
        }
        spelt
    }

    fn is_word(&self, text: &str) -> bool {
        let symbol = Symbol::new(text);
        let is_named = self.alphabet.contains(&symbol) || self.outputs.contains(&symbol);
        let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
        text.len() > 1 && is_plain && text != "same" && !is_named
    }

    /// `text` with a character for each `U+732B`. A fifth digit counts if that gives a known
    /// symbol.
    pub fn with_characters(&self, text: &str) -> String {
        let is_known = |c: char| {
            let has = |set: &SymbolSet| {
                set.contains(&Symbol::Char(c)) || set.names().iter().any(|name| name.contains(c))
            };
            has(&self.alphabet) || has(&self.outputs)
        };
        let mut pieces = text.split("U+");
        let mut result = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let decoded = |digits| Some((char_numbered(piece.get(..digits)?, 16)?, digits));
            match decoded(5).filter(|&(c, _)| is_known(c)).or_else(|| decoded(4)) {
                Some((c, digits)) => result.extend([&c.to_string(), &piece[digits..]]),
                None => result.extend(["U+", piece]),
            }
        }
        result
    }
}

/// Rewrites labels that a person typed, and refuses those that are no lists of symbols.
pub fn respell_typed(
    drawn: &mut [(EdgeSite, String)],
    context: &ReadContext,
) -> Result<(), FileMessage> {
    for (site, text) in drawn.iter_mut() {
        *text =
            text.replace(" or ", ", ").replace("...", "…").replace("/\n", "/").replace("\n/", "/");
        for ellipsis in [", …, ", ",…,", ", …,", ",…, ", " … ", "…"] {
            *text = text.replace(ellipsis, "..");
        }
        if let Some(what) = foreign_kind(text) {
            let what = format!("{what}, with labels like {}", echo(text));
            return Err(unsupported(&what).at(site.line));
        }
    }
    quote_words(drawn, context);
    Ok(())
}

/// What kind of thing has a label like `text`, if no finite automaton does.
fn foreign_kind(text: &str) -> Option<&'static str> {
    let items = || text.lines().flat_map(|line| split_outside(line, ","));
    let is_long = |item: &str| item.chars().nth(1).is_some();
    let moves_head = |line: &str| match line.split([',', ';', '/']).collect::<Vec<_>>()[..] {
        [read, _, direction] => matches!(direction.trim(), "L" | "R") && !matches!(read, "L" | "R"),
        _ => false,
    };
    let has_operator = |item: &str| {
        let has_group = item.contains('(') && item.contains(['+', '|', '∪']) && !item.contains('/');
        is_long(item) && (item.contains(['*', '∗', '^']) || has_group)
    };
    if items().any(|item| is_long(item) && item.contains('→')) || text.lines().any(moves_head) {
        Some("a pushdown automaton or a Turing machine")
    } else if items().any(|item| has_operator(item) || item == "∅") {
        Some("an automaton that has regexes on its edges")
    } else {
        None
    }
}

/// In a textbook `ab` is a word, and `coin` is one symbol. All of a picture's labels go one way.
fn quote_words(drawn: &mut [(EdgeSite, String)], context: &ReadContext) {
    let items = || drawn.iter().flat_map(|(_, text)| text.split([',', '\n'])).map(str::trim);
    let is_run = |item: &str| item.len() > 1 && item.bytes().all(|c| c.is_ascii_alphanumeric());
    let singles: FxHashSet<_> =
        items().filter(|item| item.len() == 1).flat_map(str::chars).collect();
    let is_symbol = |c: char| TEXTBOOK_SYMBOLS.contains(c) || singles.contains(&c);
    if !items().filter(|item| is_run(item)).all(|item| item.chars().all(is_symbol)) {
        return;
    }
    for (site, text) in drawn {
        let items: Vec<_> = text.split([',', '\n']).map(str::trim).collect();
        let Some(word) = items.iter().find(|item| is_run(item)) else { continue };
        if text.contains(['(', '[', '{', '/']) {
            continue;
        }
        let message = format!("the label {} was read as a word", echo(word));
        let help = "use commas for a choice of symbols, and single quotes for one symbol";
        context.warn(Code::DoubtfulLabel, &message, help, site.line);
        let quoted =
            |item: &&str| if is_run(item) { format!("\"{item}\"") } else { (*item).to_owned() };
        *text = items.iter().map(quoted).collect::<Vec<_>>().join(", ");
    }
}
