//! What JFLAP makes of the text on an edge, and what its author probably meant by it.

use crate::automata::{DiagramKind, Label, Limit, Symbol, SymbolSet, Word, word_of};
use crate::diagnostic::Code;
use crate::formats::Commas;
use crate::formats::drawing::builder::{DiagramBuilder, EdgeSite};
use crate::formats::drawing::label_items::dashed_range;
use crate::formats::messages::echo;
use crate::spelling::lookalikes::{Sign, suggests};
use crate::spelling::needs_escape;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// Longer declared symbols are ignored, which bounds the work of cutting a label.
const MAX_SYMBOL_BYTES: usize = 256;

pub enum LabelDialect<'a> {
    /// A symbol for each character; `[` opens a range.
    Classic,
    Eight(&'a DeclaredSymbols<'a>),
}

/// The symbols that a JFLAP 8 file declares.
pub struct DeclaredSymbols<'a> {
    symbols: FxHashSet<&'a str>,
    lengths: BTreeSet<usize>,
}

impl<'a> DeclaredSymbols<'a> {
    pub fn new(symbols: impl Iterator<Item = &'a str>) -> DeclaredSymbols<'a> {
        let symbols: FxHashSet<_> =
            symbols.filter(|symbol| (1..=MAX_SYMBOL_BYTES).contains(&symbol.len())).collect();
        DeclaredSymbols { lengths: symbols.iter().map(|symbol| symbol.len()).collect(), symbols }
    }

    /// Spaces separate symbols; between them, the longest declared symbol comes first.
    pub fn cut(&self, text: &str) -> Word {
        let mut word = Word::new();
        for mut rest in text.split(' ') {
            while let Some(first) = rest.chars().next() {
                let mut openings = self.lengths.iter().rev().filter_map(|&end| rest.get(..end));
                let declared = openings.find(|opening| self.symbols.contains(opening));
                let (symbol, after) = rest.split_at(declared.map_or(first.len_utf8(), str::len));
                word.push(Symbol::new(symbol));
                rest = after;
            }
        }
        word
    }
}

/// A warning's code, what the edge does in JFLAP, and how to get what was probably meant.
type LabelDoubt = (Code, String, String);

/// The labels that `text` stands for: several only when commas are split.
pub fn read(
    text: &str,
    dialect: &LabelDialect,

    site: EdgeSite,
    builder: &mut DiagramBuilder,
) -> Result<Vec<Label>, Limit> {
    builder.context.budget.tick(text.len().saturating_mul(8))?;
    builder.context.budget.check_size(0, text.len().saturating_mul(64))?;
    let options = builder.context.options;
    let parts = match options.commas {
        Commas::Split if is_list(text) => text.split(',').map(str::trim).collect(),
        _ => vec![text],
    };
    let has_ranges =
        matches!(dialect, LabelDialect::Classic) && builder.diagram.kind == DiagramKind::Acceptor;
    let mut labels = Vec::new();
    for part in parts {
        let part = match part.trim() {
            _ if !options.reads_as_meant => part,
            trimmed if suggests(trimmed, Sign::Epsilon) => "",
            trimmed => trimmed,
        };
        let (label, doubt) = match part.split_once('[').filter(|_| has_ranges) {
            Some((_, after)) => range(part, after),
            None => {
                let word = match dialect {
                    LabelDialect::Classic => word_of(part),
                    LabelDialect::Eight(vocabulary) => vocabulary.cut(part),
                };
                let doubt = doubt_about(part, &word);
                (Label::reading(word), doubt)
            }
        };
        if let Some((code, predicate, help)) = doubt {
            builder.warn(site, code, &format!("is labelled {}, {predicate}", echo(part)), &help);
        }
        labels.extend((label != Label::Symbols(SymbolSet::default())).then_some(label));
    }
    Ok(labels)
}

fn is_list(text: &str) -> bool {
    text.contains(',') && text.split(',').all(|part| !part.trim().is_empty())
}

/// JFLAP takes the first and third characters after `[` as a range, and ignores all else.
fn range(text: &str, after_bracket: &str) -> (Label, Option<LabelDoubt>) {
    let mut chars = after_bracket.chars();
    let (Some(first), Some(last)) = (chars.next(), chars.nth(1)) else {
        let predicate = "on which JFLAP fails; it was read as it stands".to_owned();
        let help = "JFLAP reads `[` as the start of a range; write `[[-[]` for a bracket";
        return (Label::reading(word_of(text)), Some((Code::OddRange, predicate, help.to_owned())));
    };
    let plain = format!("[{first}-{last}]");
    let doubt = (text != plain || first > last).then(|| {
        let kind = if first > last { "the empty range" } else { "just the range" };
        let help = "put one range on each edge, written like `[a-z]`".to_owned();
        (Code::OddRange, format!("which JFLAP reads as {kind} {}", echo(&plain)), help)
    });
    (Label::Symbols(SymbolSet::range(first, last)), doubt)
}

fn doubt_about(text: &str, word: &[Symbol]) -> Option<LabelDoubt> {
    let in_a_row = format!("which JFLAP reads as {} symbols in a row", word.len());
    let has = |wanted: &dyn Fn(char) -> bool| {
        word.iter().any(|symbol| matches!(symbol, Symbol::Char(c) if wanted(*c)))
    };
    let doubt = |code, predicate: &str, help: &str| Some((code, predicate.into(), help.into()));
    let dashed = ["...", "..", "…", "–", "−"]
        .iter()
        .fold(text.replace(' ', ""), |t, dash| t.replace(dash, "-"));
    let is_invisible = |c: char| needs_escape(c) && !c.is_alphabetic();
    if word.len() > 1 && has(&|c| c == ',') {
        let help = "for a choice, draw an edge for each symbol or pass `--jflap-commas split`";
        doubt(Code::CommaLabel, &format!("{in_a_row}, commas included"), help)
    } else if has(&|c| suggests(&c.to_string(), Sign::Epsilon))
        || suggests(text.trim(), Sign::Epsilon)
    {
        let help = "for an edge that reads nothing, leave the label empty";
        doubt(Code::TypedEpsilon, "which JFLAP reads as ordinary text, not as the empty word", help)
    } else if text.starts_with('Σ') || ["else", "other", "any"].contains(&text.trim()) {
        let help = "JFLAP has no label for \"any symbol\": draw an edge for each";
        doubt(Code::WildcardLabel, "which JFLAP reads as ordinary text", help)
    } else if let Some((first, last)) = dashed_range(&dashed) {
        let help = format!("for a range, write `[{first}-{last}]` (JFLAP 7) or an edge for each");
        doubt(Code::RangeLabel, &in_a_row, &help)
    } else if word.len() > 1 && text.trim().chars().skip(1).any(|c| "|+*∪/;".contains(c)) {
        let help = "a label is not a regex: for a choice, draw an edge for each symbol";
        doubt(Code::RegexLabel, &in_a_row, help)
    } else if has(&char::is_whitespace) {
        let help = "delete the space, unless the input has one there";
        doubt(Code::SpaceInLabel, "in which JFLAP reads the space as a symbol", help)
    } else if has(&is_invisible) {
        let help = "type the label again, in place of pasting it";
        doubt(Code::SpaceInLabel, "in which JFLAP reads an invisible character as a symbol", help)
    } else {
        None
    }
}

/// A machine's output is text like any other, so a typed `λ` is written out.
pub fn check_output(output: &[Symbol], site: EdgeSite, builder: &mut DiagramBuilder) {
    if let [Symbol::Char(only)] = output
        && suggests(&only.to_string(), Sign::Epsilon)
    {
        let predicate = format!("writes `{only}`, which JFLAP takes as ordinary text");
        builder.warn(
            site,
            Code::TypedEpsilon,
            &predicate,
            "to write nothing, leave the output empty",
        );
    }
}
