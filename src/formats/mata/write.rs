//! Writes Mata's explicit NFAs.

use crate::automata::rewriting::{edges_in_order, mentioned, with_some_start, without_words};
use crate::automata::{Budget, DiagramKind, Label, StateDiagram, StateId, Symbol};
use crate::formats::messages::{FormatError, cannot_hold};
use crate::formats::output::{MAX_SPELT_OUT, OutputText, spelt_out};
use crate::spelling;
use std::borrow::Cow;

const FORMAT: &str = "Mata's format";

pub fn write(diagram: &StateDiagram, budget: &Budget) -> Result<String, FormatError> {
    if diagram.kind != DiagramKind::Acceptor {
        return Err(cannot_hold(FORMAT, "a machine's outputs"));
    }
    let diagram = &*without_epsilon(without_words(with_some_start(diagram), |_| false), budget)?;
    let edges = edges_in_order(diagram);
    let names: Vec<_> = diagram.states.iter().map(|state| token(&state.name)).collect();
    let listing = |key: &str, states: &mut dyn Iterator<Item = StateId>| {
        states.fold(key.to_owned(), |line, state| line + " " + &names[state])
    };

    let mut out = OutputText::new(budget);
    out.line("@NFA-explicit")?;
    if diagram.alphabet.len() <= MAX_SPELT_OUT {
        let symbols = diagram.alphabet.iter().map(|symbol| format!(" {}", symbol_token(&symbol)));
        out.line(format_args!("%Alphabet-enum{}", symbols.collect::<String>()))?;
    } else {
        out.line("%Alphabet-auto")?;
    }
    // Unless they are listed, Mata knows states by a leading `q`.
    let is_marked = |name: &String| name.starts_with('q');
    if !names.iter().all(is_marked) || mentioned(diagram, &edges).contains(&false) {
        out.line(listing("%States-enum", &mut diagram.state_ids()))?;
    }
    out.line(listing("%Initial", &mut diagram.starts.iter().copied()))?;
    let accepts = |&state: &StateId| diagram.states[state].accepting;
    out.line(listing("%Final", &mut diagram.state_ids().filter(accepts)))?;
    for edge in &edges {
        let (from, to) = (&names[edge.from], &names[edge.to]);
        for symbol in spelt_out(&edge.label.symbols(), FORMAT)? {
            out.line(format_args!("{from} {} {to}", symbol_token(&symbol)))?;
        }
    }
    Ok(out.text)
}

/// Mata's own reader ignores `%Epsilon`, and would take ε for a symbol. `diagram` has no word
/// edges.
fn without_epsilon<'a>(
    diagram: Cow<'a, StateDiagram>,
    budget: &Budget,
) -> Result<Cow<'a, StateDiagram>, FormatError> {
    if diagram.edges.iter().all(|edge| edge.label != Label::Epsilon) {
        return Ok(diagram);
    }
    let (nfa, kept) = diagram.to_nfa(budget)?.without_epsilon(budget)?;
    let name = |state: StateId| diagram.name(kept[state]).to_owned();
    Ok(Cow::Owned(StateDiagram::of_nfa(&nfa, name, budget)?))
}

fn symbol_token(symbol: &Symbol) -> String {
    token(&symbol.to_string())
}

fn token(text: &str) -> String {
    let is_plain = |c: char| c == '_' || (c.is_alphanumeric() && !spelling::needs_escape(c));
    let is_bare = !text.is_empty() && text.chars().all(is_plain);
    if is_bare { text.to_owned() } else { spelling::quoted(text, '"') }
}
