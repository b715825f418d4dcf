//! Grammars as blocks that read back, and the forms of their derivations.

use super::{quoted, symbol};
use crate::automata::Symbol;
use crate::automata::grammar::{Grammar, Linearity, Production};
use unicode_width::UnicodeWidthStr;

/// Terminals, with a variable at the grammar's end of them: `aS`, `'+' Q1` or `ε`.
pub fn sentential_form(grammar: &Grammar, word: &[Symbol], variable: Option<usize>) -> String {
    let terminal = |terminal: &Symbol| {
        let text = terminal.to_string();
        let is_plain = matches!(terminal, Symbol::Char('a'..='z' | '0'..='9'));
        if is_plain && !grammar.variables.contains(&text) {
            symbol(terminal)
        } else {
            quoted(&text, '\'')
        }
    };
    let mut pieces: Vec<_> = word.iter().map(terminal).collect();
    let name = variable.map(|variable| grammar.variables[variable].clone());
    match grammar.linearity {
        Linearity::Right => pieces.extend(name),
        Linearity::Left => _ = pieces.splice(..0, name),
    }
    // Run together, longer pieces could be cut another way, or spell `eps` or a named symbol.
    let are_letters = pieces.iter().all(|piece| piece.len() == 1)
        && grammar.variables.iter().all(|name| name.len() == 1)
        && grammar.alphabet.names().is_empty();
    let joined = pieces.concat();
    if pieces.is_empty() {
        "ε".to_owned()
    } else if are_letters && super::lookalikes::lookalike(&joined).is_none_or(|_| joined.len() == 1)
    {
        joined
    } else {
        pieces.join(" ")
    }
}

pub fn production_body(grammar: &Grammar, production: &Production) -> String {
    sentential_form(grammar, &production.word, production.variable)
}

/// The block, with no final line end.
pub fn grammar_block(name: &str, grammar: &Grammar) -> String {
    let mut bodies = vec![Vec::new(); grammar.variables.len()];
    for production in &grammar.productions {
        bodies[production.head].push(production_body(grammar, production));
    }
    let width = grammar.variables.iter().map(|variable| variable.width()).max().unwrap_or(0);
    let mut block = format!("grammar {name} {{\n");
    for (variable, bodies) in grammar.variables.iter().zip(bodies) {
        // A name is a variable only if it has a rule, and this one derives nothing.
        let right = if bodies.is_empty() { variable.clone() } else { bodies.join(" | ") };
        block += &format!("  {variable}{} -> {right}\n", " ".repeat(width - variable.width()));
    }
    block + "}"
}
