//! Labels in drawings, where no tool gives them a meaning: `.fa`'s label syntax, and what people
//! write by hand besides.

use super::draft::{Draft, Site};
use super::quoting::{enclosed, split_outside, unquote};
use super::remark::{Fault, Remark, echo};
use crate::automata::{
    Edge, Emit, GraphKind, Label, Output, State, StateId, Symbol, SymbolSet, word_of,
};
use crate::spelling;
use rustc_hash::FxHashMap;

/// The first four are `.fa`'s own. The others are symbols if the drawing declares them.
pub const EPSILON_WORDS: [&str; 10] =
    ["eps", "ε", "ϵ", "λ", "epsilon", "lambda", "\\e", "Λ", "<eps>", "@0@"];

const BYTES_PER_CHARACTER: usize = 200;

/// One choice in a label.
enum Item {
    Plain(Label),
    /// The alphabet but for these.
    Any(SymbolSet),
    Else,
}

/// A drawing is a Mealy machine if no state accepts and every label is `input / output`.
pub fn kind_of(states: &[State], drawn: &[(Site, impl AsRef<str>)]) -> GraphKind {
    let has_output = |text: &str| match split_outside(text, "/")[..] {
        [input, _, ..] => !input.is_empty() && !input.ends_with(','),
        _ => false,
    };
    let is_mealy = !drawn.is_empty()
        && !states.iter().any(|state| state.accepting)
        && drawn.iter().all(|(_, text)| has_output(text.as_ref()));
    if is_mealy { GraphKind::Mealy } else { GraphKind::Acceptor }
}

/// Adds the edges that the texts stand for. `declared` is the alphabet, if the drawing gives one.
pub fn add_edges(
    draft: &mut Draft,
    drawn: &[(Site, impl AsRef<str>)],
    declared: Option<SymbolSet>,
) -> Result<(), Fault> {
    let mut relative = Vec::new();
    for (site, text) in drawn {
        let text = text.as_ref();
        draft.budget.tick(16 * text.len())?;
        draft.budget.room(0, BYTES_PER_CHARACTER * (text.len() + relative.len()))?;
        for (input, output) in choices(text, *site, draft)? {
            for item in items(input, declared.as_ref(), *site, draft) {
                let (from, to, output) = (site.from, site.to, output.clone());
                match item {
                    Item::Plain(label) => {
                        draft.add_edge(Edge { from, to, label, output }, site.line)?;
                    }
                    _ => relative.push((*site, item, output)),
                }
            }
        }
    }
    let on_edges = draft.graph.symbols_on_edges();
    match &declared {
        None => warn_of_run_together_symbols(draft, &on_edges),
        Some(declared) => {
            if let Some(symbol) = on_edges.difference(declared).first() {
                let symbol = echo(&symbol.to_string());
                let message = format!("the symbol {symbol} is not in the graph's `alphabet`");
                draft.warnings.push(Remark::new("undeclared-symbol", message, "it was added"));
            }
        }
    }
    if let (None, Some(&(site, ..))) = (&declared, relative.first()) {
        let predicate = "depends on the alphabet, which the file does not give";
        draft.warn(site, "guessed-alphabet", predicate, "the symbols on other edges were used");
    }
    draft.graph.alphabet = on_edges.union(&declared.unwrap_or_default());
    add_relative_edges(draft, relative)
}

/// `else` takes what is left, so it goes last.
fn add_relative_edges(
    draft: &mut Draft,
    mut relative: Vec<(Site, Item, Output)>,
) -> Result<(), Fault> {
    relative.sort_by_key(|(_, item, _)| matches!(item, Item::Else));
    let mut named: Option<FxHashMap<StateId, SymbolSet>> = None;
    for (Site { from, to, line }, item, output) in relative {
        let excepted = match item {
            Item::Any(excepted) => excepted,
            _ => {
                let named = named.get_or_insert_with(|| symbols_by_state(&draft.graph.edges));
                named.get(&from).cloned().unwrap_or_default()
            }
        };
        let label = Label::Symbols(draft.graph.alphabet.difference(&excepted));
        draft.add_edge(Edge { from, to, label, output }, line)?;
    }
    Ok(())
}

fn symbols_by_state(edges: &[Edge]) -> FxHashMap<StateId, SymbolSet> {
    let mut sets: FxHashMap<StateId, Vec<&SymbolSet>> = FxHashMap::default();
    for edge in edges {
        if let Label::Symbols(set) = &edge.label {
            sets.entry(edge.from).or_default().push(set);
        }
    }
    sets.into_iter().map(|(state, sets)| (state, SymbolSet::union_of(sets))).collect()
}

/// The parts between commas and line ends, each with its output. In `a, b / 1` both have one.
fn choices<'a>(
    text: &'a str,
    site: Site,
    draft: &mut Draft,
) -> Result<Vec<(&'a str, Output)>, Fault> {
    let lines = text.lines().map(str::trim);
    let parts = lines.flat_map(|line| match line {
        "," => vec![line],
        _ => split_outside(line, ","),
    });
    let mut parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
    if parts.is_empty() {
        let help = "label it `ε` if that is meant";
        draft.warn(site, "unlabelled-edge", "has no label, and was read as an ε edge", help);
        parts.push("ε");
    } else if text.contains(",,") && !text.contains(['\'', '"']) {
        let help = "write `','` for the comma as a symbol";
        draft.warn(site, "doubtful-label", "has an empty item, which was skipped", help);
    }
    if draft.graph.kind != GraphKind::Mealy {
        return Ok(parts.into_iter().map(|part| (part, Output::new())).collect());
    }
    let (mut choices, mut waiting) = (Vec::new(), Vec::new());
    for part in parts {
        let [input, written] = split_outside(part, "/")[..] else {
            waiting.push(part);
            continue;
        };
        waiting.push(input);
        draft.budget.room(0, size_of::<Emit>().saturating_mul(waiting.len() * written.len()))?;
        let written = output(written);
        choices.extend(waiting.drain(..).map(|input| (input, written.clone())));
    }
    if waiting.is_empty() {
        return Ok(choices);
    }
    let message = format!("the label {} of a Mealy machine lacks an output", echo(text));
    Err(Remark::new("malformed-label", message, "write `input / output`").at(site.line).into())
}

fn items(text: &str, declared: Option<&SymbolSet>, site: Site, draft: &mut Draft) -> Vec<Item> {
    let one = |label| vec![Item::Plain(label)];
    let is_declared = || declared.is_some_and(|set| set.contains(&Symbol::new(text)));
    if EPSILON_WORDS[..4].contains(&text) || (EPSILON_WORDS.contains(&text) && !is_declared()) {
        return one(Label::Epsilon);
    }
    if let Some(item) = relative_item(text) {
        return vec![item];
    }
    if let Some(set) = range(text) {
        return one(Label::Symbols(set));
    }
    if let Some(word) = word(text) {
        return one(Label::reading(word.into_iter().map(|text| symbol(&text)).collect()));
    }
    let is_plain = spelling::is_bare(text) || whole_quoted(text).is_some() || is_one_char(text);
    if !is_plain {
        let is_gap = |c: char| c.is_whitespace() || "|+;".contains(c);
        let pieces: Vec<_> = text.split(is_gap).filter(|piece| !piece.is_empty()).collect();
        let is_choice = pieces.len() > 1 && pieces.iter().all(|piece| is_one_char(piece));
        let reading = if is_choice { "a choice of symbols" } else { "the name of one symbol" };
        let predicate = format!("is labelled {}, which was read as {reading}", echo(text));
        let help = "write `a, b` for a choice, `\"ab\"` for a word and `'a b'` for one symbol";
        draft.warn(site, "doubtful-label", &predicate, help);
        if is_choice {
            return pieces.into_iter().flat_map(|p| items(p, declared, site, draft)).collect();
        }
    }
    one(Label::reading(vec![symbol(text)]))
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
        return Some(parts.map(str::to_owned).collect());
    }
    let inside = whole_quoted(text).filter(|_| text.starts_with('"'))?;
    Some(word_of(&inside).iter().map(spelling::symbol).collect())
}

/// What follows a `/`.
pub fn output(text: &str) -> Output {
    let emit = |text: &str| if text == "same" { Emit::Same } else { Emit::Symbol(symbol(text)) };
    match word(text) {
        Some(spellings) => spellings.iter().map(|text| emit(text)).collect(),
        None if text.is_empty() || EPSILON_WORDS[..4].contains(&text) => Output::new(),
        None => vec![emit(text)],
    }
}

/// `ab` is one symbol, as in `.fa`; beside `a` and `b` that is unlikely to be meant.
fn warn_of_run_together_symbols(draft: &mut Draft, alphabet: &SymbolSet) {
    let is_run_together = |name: &str| name.chars().all(|c| alphabet.contains(&Symbol::Char(c)));
    for index in 0..draft.graph.edges.len() {
        if let Label::Symbols(set) = &draft.graph.edges[index].label
            && let Some(name) = set.names().iter().find(|name| is_run_together(name))
        {
            let predicate = format!("is labelled {}, which was read as one symbol", echo(name));
            let help = "put it in double quotes for a word, or use commas for a choice";
            draft.warn(draft.site(index), "doubtful-label", &predicate, help);
        }
    }
}
