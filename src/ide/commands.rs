//! Commands: what the page's menus do to the automaton under the cursor. Each writes ordinary lines
//! of the script.

use super::analysis::Analysis;
use super::focus::Focus;
use super::gestures::refusal;
use crate::automata::DiagramKind;
use crate::diagnostic::Diagnostic;
use crate::ir::{Shape, Type};
use crate::spelling::block::{bare_block, fa_block, identifier};
use crate::spelling::grammar::grammar_block;
use serde::{Deserialize, Serialize};

/// A longer regex could not be read, let alone edited.
const MAX_WRITTEN_REGEX: u64 = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Conversion {
    Nfa,
    Dfa,
    Minimal,
    WithoutEpsilon,
    Regex,
    Grammar,
    Moore,
    Mealy,
}

impl Conversion {
    /// The function that does it, and the end of the copy's name.
    fn function_and_suffix(self) -> (&'static str, &'static str) {
        match self {
            Conversion::Nfa => ("thompson", "nfa"),
            Conversion::Dfa => ("determinize", "dfa"),
            Conversion::Minimal => ("minimize", "min"),
            Conversion::WithoutEpsilon => ("remove_epsilon", "no_eps"),
            Conversion::Regex => ("regex", "regex"),
            Conversion::Grammar => ("to_grammar", "grammar"),
            Conversion::Moore => ("to_moore", "moore"),
            Conversion::Mealy => ("to_mealy", "mealy"),
        }
    }
}

impl Analysis {
    /// The conversions that take a value of its type.
    pub fn conversions(&self, focus: &Focus) -> &'static [Conversion] {
        use Conversion::*;
        match self.session.program().node(focus.value).ty {
            Type::Machine(DiagramKind::Moore) => &[Minimal, Mealy],
            Type::Machine(_) => &[Minimal, Moore],
            Type::Language(Shape::Regex) => &[Nfa, Dfa, Minimal, WithoutEpsilon, Grammar],
            Type::Language(Shape::Dfa) => &[Minimal, Regex, Grammar],
            Type::Language(Shape::Nfa | Shape::Grammar) => {
                &[Dfa, Minimal, WithoutEpsilon, Regex, Grammar]
            }
            Type::Language(_) => &[Minimal, Regex, Grammar],
            _ => &[],
        }
    }

    /// This text with more lines at its end, unless they have an error.
    fn followed_by(&self, lines: &str) -> Result<Analysis, Diagnostic> {
        let longer = Analysis::unrun(&self.workspace, &format!("{}\n{lines}", self.text()));
        let is_new_error = |check: &&Diagnostic| {
            !check.is_warning() && longer.place_of(check).end as usize > self.text().len()
        };
        match longer.checks.iter().find(is_new_error) {
            Some(error) => Err(error.clone()),
            None => Ok(longer),
        }
    }

    /// The definition of `focus`, written out as it could stand at the end of this text.
    fn written_out(&mut self, focus: &Focus, to: Conversion) -> Result<String, Diagnostic> {
        let (name, steps) = (&focus.expression, self.workspace.effort.per_script);
        let setting = self.session.setting().clone();
        Ok(match to {
            Conversion::Regex => {
                let regex = (self.session)
                    .evaluate(steps, focus.statement, |evaluator| evaluator.regex(focus.value))?;
                if regex.size() > MAX_WRITTEN_REGEX {
                    return Err(refusal("its regex is too long to write out"));
                }
                format!("let {name} = /{}/", setting.style().spell(&regex))
            }
            Conversion::Grammar => {
                let grammar = (self.session)
                    .evaluate(steps, focus.statement, |evaluator| evaluator.grammar(focus.value))?;
                grammar_block(name, &grammar)
            }
            _ => {
                let diagram = self.small_diagram(focus)?;
                let needs_no_alphabet = match &setting.alphabet {
                    Some(alphabet) => **alphabet == diagram.alphabet,
                    // With more symbols, a label may be written `any`.
                    None => {
                        diagram.alphabet.len() <= 3
                            && diagram.symbols_on_edges() == diagram.alphabet
                    }
                };
                if needs_no_alphabet {
                    bare_block(name, &diagram)
                } else {
                    fa_block(name, &diagram)
                }
            }
        })
    }

    /// Lines for the end of the script, whose last statement is an editable copy of the result.
    pub fn conversion(
        &self,
        focus: &Focus,
        to: Conversion,
        shows_steps: bool,
    ) -> Result<String, Diagnostic> {
        self.check_known(focus)?;
        let (function, suffix) = to.function_and_suffix();
        let call = format!("{function}({})", focus.expression);
        let stem = if focus.is_named { &focus.expression } else { "A" };
        let name = self.fresh_name(&identifier(&format!("{stem}_{suffix}")));
        let mut computed = self.followed_by(&format!("let {name} = {call}"))?;
        let result = computed.named_focuses().pop().filter(|last| last.expression == name);
        let result = result.ok_or_else(|| refusal("first fix the errors in the text"))?;
        let copy = computed.written_out(&result, to)?;
        let has_steps = !matches!(to, Conversion::Moore | Conversion::Mealy);
        let heading = if shows_steps && has_steps {
            format!("explain {call}")
        } else {
            format!("# {}, written out", call.replace('\n', " "))
        };
        let lines = format!("{heading}\n{copy}\n");
        self.followed_by(&lines)?;
        Ok(lines)
    }

    /// A line for the end of the script. `other` is a name, or a regex with or without slashes.
    pub fn comparison(&self, focus: &Focus, other: &str) -> Result<String, Diagnostic> {
        let other = other.trim();
        let is_whole = self.session.is_in_scope(other) || other.starts_with('/');
        let right = if is_whole { other.to_owned() } else { format!("/{other}/") };
        let left = &focus.expression;
        let line = if focus.is_named {
            format!("assert {left} == {right}\n")
        } else {
            format!("assert ({left}) == {right}\n")
        };
        self.followed_by(&line)?;
        Ok(line)
    }
}
