use crate::automata::{Budget, DiagramKind, Label, StateDiagram, StateId, Symbol};
use crate::formats::remark::{Fault, cannot_hold};
use crate::formats::reshape::{
    MAX_SPELT_OUT, Page, edges_in_order, mentioned, spelt_out, with_some_start, without_words,
};
use crate::spelling;

const FORMAT: &str = "Mata's format";

pub fn write(graph: &StateDiagram, budget: &Budget) -> Result<String, Fault> {
    if graph.kind != DiagramKind::Acceptor {
        return Err(cannot_hold(FORMAT, "a machine's outputs"));
    }
    let graph = &*without_words(with_some_start(graph), |_| false);
    let edges = edges_in_order(graph);
    let names: Vec<_> = graph.states.iter().map(|state| token(&state.name)).collect();
    let listing = |key: &str, states: &mut dyn Iterator<Item = StateId>| {
        states.fold(key.to_owned(), |line, state| line + " " + &names[state])
    };

    let mut page = Page::new(budget);
    page.line("@NFA-explicit")?;
    if graph.alphabet.len() <= MAX_SPELT_OUT {
        let symbols = graph.alphabet.iter().map(|symbol| format!(" {}", symbol_token(&symbol)));
        page.line(format_args!("%Alphabet-enum{}", symbols.collect::<String>()))?;
    } else {
        page.line("%Alphabet-auto")?;
    }
    // Unless they are listed, Mata knows states by a leading `q`.
    let is_marked = |name: &String| name.starts_with('q');
    if !names.iter().all(is_marked) || mentioned(graph, &edges).contains(&false) {
        page.line(listing("%States-enum", &mut graph.state_ids()))?;
    }
    page.line(listing("%Initial", &mut graph.starts.iter().copied()))?;
    let accepts = |&state: &StateId| graph.states[state].accepting;
    page.line(listing("%Final", &mut graph.state_ids().filter(accepts)))?;
    let mut epsilon = "eps".to_owned();
    while graph.alphabet.contains(&Symbol::new(&epsilon)) {
        epsilon.push('_');
    }
    if edges.iter().any(|edge| edge.label == Label::Epsilon) {
        page.line(format_args!("%Epsilon {epsilon}"))?;
    }
    for edge in &edges {
        let (from, to) = (&names[edge.from], &names[edge.to]);
        let tokens = match &edge.label {
            Label::Symbols(set) => spelt_out(set, FORMAT)?.iter().map(symbol_token).collect(),
            _ => vec![epsilon.clone()],
        };
        tokens.iter().try_for_each(|symbol| page.line(format_args!("{from} {symbol} {to}")))?;
    }
    Ok(page.text)
}

fn symbol_token(symbol: &Symbol) -> String {
    token(&symbol.to_string())
}

fn token(text: &str) -> String {
    let is_plain = |c: char| c == '_' || (c.is_alphanumeric() && !spelling::needs_escape(c));
    let is_bare = !text.is_empty() && text.chars().all(is_plain);
    if is_bare { text.to_owned() } else { spelling::quoted(text, '"') }
}
