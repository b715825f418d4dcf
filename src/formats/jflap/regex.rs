//! JFLAP's regexes: `+` is union, `*` is star, `!` and `λ` are the empty word, and all else but
//! parentheses is a symbol.

use crate::automata::{Budget, Regex, Symbol, Word};
use crate::diagnostic::Code;
use crate::formats::remark::{Fault, Remark, Warnings, echo};
use crate::formats::{Content, epsilon};

const BYTES_PER_SYMBOL: usize = 200;

/// Characters that are plain symbols to JFLAP, a warning's code, and how to say what they suggest.
pub const DOUBTFUL: [(&str, Code, &str); 7] = [
    ("|∪", Code::RegexBar, "for union, write `+`"),
    (" \t\n\u{A0}\u{200B}", Code::RegexSpace, "delete it, unless the input has one there"),
    (epsilon::LETTERS, Code::TypedEpsilon, "for the empty word, write `!`"),
    ("ø∅Ø", Code::RegexOperator, "JFLAP's regexes have no sign for the empty language"),
    ("?^[{⁺", Code::RegexOperator, "JFLAP's only operators are `+`, `*` and parentheses"),
    ("Σ", Code::RegexOperator, "for any symbol, list them all, as in `(a+b)`"),
    (",.·∘∗", Code::RegexOperator, "union is `+`, star is `*`, and concatenation has no sign"),
];

/// `cut` divides the text into symbols and operators.
pub fn read(
    text: &str,
    cut: impl Fn(&str) -> Word,
    line: usize,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<Content, Fault> {
    budget.check_size(0, BYTES_PER_SYMBOL * text.len())?;
    budget.tick(16 * text.len())?;
    let tokens = cut(text);
    let regex = parse(&tokens).map_err(|cause| {
        let help = "in JFLAP `+` is union, `*` is star and `!` is the empty word";
        Remark::new(Code::MalformedRegex, format!("the regex {} {cause}", echo(text)), help)
            .at(line)
    })?;
    for (chars, code, help) in DOUBTFUL {
        let is_symbol = |&c: &char| c != 'λ' && tokens.contains(&Symbol::Char(c));
        if let Some(c) = chars.chars().find(is_symbol) {
            let what = if c == ' ' { "a space".to_owned() } else { echo(&c.to_string()) };
            let message = format!("JFLAP reads {what} in the regex {} as a symbol", echo(text));
            warnings.push(Remark::new(code, message, help).at(line));
        }
    }
    Ok(Content::Regex(regex))
}

/// What has been read since an opening parenthesis.
#[derive(Default)]
struct Group {
    alternatives: Vec<Regex>,
    factors: Vec<Regex>,
}

impl Group {
    fn end_alternative(&mut self) -> Result<(), &'static str> {
        if self.factors.is_empty() {
            return Err("lacks an operand beside `+` or in `()`");
        }
        self.alternatives.push(Regex::concat(std::mem::take(&mut self.factors)));
        Ok(())
    }

    fn close(mut self) -> Result<Regex, &'static str> {
        self.end_alternative()?;
        Ok(Regex::union(self.alternatives))
    }
}

fn parse(tokens: &[Symbol]) -> Result<Regex, &'static str> {
    if tokens.is_empty() {
        return Err("is empty");
    }
    let (mut group, mut outer) = (Group::default(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Symbol::Char('(') => outer.push(std::mem::take(&mut group)),
            Symbol::Char(')') => {
                let around = outer.pop().ok_or("has a `)` with no `(`")?;
                let inner = std::mem::replace(&mut group, around).close()?;
                group.factors.push(inner);
            }
            Symbol::Char('+') => group.end_alternative()?,
            Symbol::Char('*') => {
                let operand = group.factors.pop().ok_or("has a `*` that follows nothing")?;
                group.factors.push(operand.star());
            }
            Symbol::Char('!') => {
                let ends = |next: &Symbol| matches!(next, Symbol::Char(')' | '+' | '*'));
                let is_alone = group.factors.is_empty() && tokens.get(index + 1).is_none_or(ends);
                // JFLAP's own check begins at the second character.
                if !is_alone && index > 0 {
                    return Err("concatenates `!`, which JFLAP refuses");
                }
                group.factors.push(Regex::epsilon());
            }
            Symbol::Char('λ') => group.factors.push(Regex::epsilon()),
            symbol => group.factors.push(Regex::symbol(symbol.clone())),
        }
    }
    if outer.is_empty() { group.close() } else { Err("has a `(` with no `)`") }
}
