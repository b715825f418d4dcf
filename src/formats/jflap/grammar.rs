//! JFLAP's grammar files, both ways. A variable is a capital letter, any other character is a
//! terminal, and an empty right side is λ.

use super::context::{JflapContext, malformed};
use super::xml::{FORMAT, char_of, children, document, escape, text_of};
use crate::automata::grammar::{Grammar, GrammarSymbol, Linearity, NotLinear};
use crate::automata::{Budget, Symbol};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::messages::{FileMessage, FormatError, echo, unsupported};
use crate::formats::output::OutputText;
use crate::spelling::lookalikes::{Sign, suggests};
use indexmap::IndexSet;
use roxmltree::Node;

/// A production as it stands in the file.
struct WrittenProduction<'a> {
    left: &'a str,
    right: &'a str,
    line: usize,
}

impl WrittenProduction<'_> {
    fn shown(&self) -> String {
        echo(&format!("{} → {}", self.left, if self.right.is_empty() { "λ" } else { self.right }))
    }
}

/// The left side of the first production is the start variable, as in JFLAP.
pub fn read(root: Node, context: &JflapContext) -> Result<Grammar, FormatError> {
    let written: Vec<_> = children(root, "production")
        .map(|node| WrittenProduction {
            left: text_of(node, "left").unwrap_or_default(),
            right: text_of(node, "right").unwrap_or_default(),
            line: context.line(node),
        })
        .filter(|production| !production.left.is_empty() || !production.right.is_empty())
        .collect();
    if written.is_empty() {
        return Err(malformed("the grammar has no productions").into());
    }
    let mut variables = IndexSet::new();
    let mut rules = Vec::new();
    for production in &written {
        context.file.budget.tick(production.right.len().saturating_mul(16))?;
        let size = production.right.len().saturating_mul(4 * size_of::<GrammarSymbol>());
        context.file.budget.check_size(0, size)?;
        let Ok(head) = production.left.parse::<char>() else {
            return Err(not_regular(production, "has no single variable on its left").into());
        };
        if !head.is_uppercase() {
            return Err(not_regular(production, "has no capital letter on its left").into());
        }
        let head = variables.insert_full(head).0;
        let symbol = |c: char| {
            if c.is_uppercase() {
                GrammarSymbol::Variable(variables.insert_full(c).0)
            } else {
                GrammarSymbol::Terminal(Symbol::Char(c))
            }
        };
        rules.push((head, production.right.chars().map(symbol).collect()));
        warn_of_doubtful_terminals(production, context.file);
    }
    let variables = variables.into_iter().map(String::from).collect();
    Grammar::new(variables, &rules).map_err(|reason| explain_not_linear(reason, &written).into())
}

fn explain_not_linear(reason: NotLinear, written: &[WrittenProduction]) -> FileMessage {
    match reason {
        NotLinear::SeveralVariables(index) => {
            not_regular(&written[index], "has more than one variable on its right")
        }
        NotLinear::VariableInside(index) => {
            not_regular(&written[index], "has terminals on both sides of its variable")
        }
        NotLinear::Mixed { right, left } => {
            let why = format!("is left-linear, but {} is right-linear", written[right].shown());
            not_regular(&written[left], &why)
        }
    }
}

fn not_regular(production: &WrittenProduction, why: &str) -> FileMessage {
    let what = format!("a grammar that is not regular: {} {why}", production.shown());
    let help = "a right side may have one variable, which is always last or always first; for a \
                choice, write several productions";
    FileMessage { help: help.to_owned(), ..unsupported(&what).at(production.line) }
}

fn warn_of_doubtful_terminals(production: &WrittenProduction, context: &ReadContext) {
    let doubt = |c: char| match c {
        '|' => Some((Code::RegexBar, "for a choice, write a production for each right side")),
        ' ' => Some((Code::SpaceInLabel, "delete the space, unless the input has one there")),
        _ if suggests(&c.to_string(), Sign::Epsilon) => {
            Some((Code::TypedEpsilon, "for the empty word, leave the right side empty"))
        }
        _ => None,
    };
    if let Some((c, (code, help))) = production.right.chars().find_map(|c| Some((c, doubt(c)?))) {
        let message = format!("JFLAP reads `{c}` in {} as an ordinary symbol", production.shown());
        context.warn(code, &message, help, production.line);
    }
}

/// Variables that are not capital letters get free ones.
pub fn write_jflap_grammar(grammar: &Grammar, budget: &Budget) -> Result<String, FormatError> {
    let letters = letters_for(&grammar.variables)?;
    let mut out = OutputText::new(budget);
    let mut write = |left: char, right: &str| -> Result<(), FormatError> {
        let right = match right {
            "" => "<right/>".to_owned(),
            _ => format!("<right>{}</right>", escape(right)?),
        };
        let production =
            format!("\t<production>\n\t\t<left>{left}</left>\n\t\t{right}\n\t</production>");
        Ok(out.line(production)?)
    };
    // JFLAP starts from the first left side, so the start variable needs a production, and first.
    let mut productions: Vec<_> = grammar.productions.iter().collect();
    productions.sort_by_key(|production| production.head != 0);
    if productions.first().is_none_or(|first| first.head != 0) {
        write(letters[0], &letters[0].to_string())?;
    }
    for production in productions {
        let mut right: String = production.word.iter().map(terminal).collect::<Result<_, _>>()?;
        match (production.variable, grammar.linearity) {
            (Some(variable), Linearity::Right) => right.push(letters[variable]),
            (Some(variable), Linearity::Left) => right.insert(0, letters[variable]),
            (None, _) => {}
        }
        write(letters[production.head], &right)?;
    }
    Ok(document("grammar", &out.text))
}

fn cannot_hold_grammar(what: &str) -> FormatError {
    let help = "save the grammar as `.fa`, or save its automaton";
    FileMessage::new(Code::CannotHold, format!("{FORMAT} cannot hold {what}"), help).into()
}

fn terminal(symbol: &Symbol) -> Result<char, FormatError> {
    match char_of(symbol)? {
        c if c.is_uppercase() => {
            Err(cannot_hold_grammar(&format!("the terminal `{c}`: a capital letter is a variable")))
        }
        c => Ok(c),
    }
}

fn letters_for(variables: &[String]) -> Result<Vec<char>, FormatError> {
    let as_capital = |name: &String| name.parse::<char>().ok().filter(char::is_ascii_uppercase);
    let taken: Vec<_> = variables.iter().filter_map(as_capital).collect();
    // `S` comes first, for the start variable.
    let mut free =
        std::iter::once('S').chain('A'..'S').chain('T'..='Z').filter(|c| !taken.contains(c));
    let letters = variables.iter().map(|name| as_capital(name).or_else(|| free.next()));
    letters.collect::<Option<_>>().ok_or_else(|| {
        cannot_hold_grammar(&format!(
            "{} variables: each is one of 26 capital letters",
            variables.len()
        ))
    })
}
