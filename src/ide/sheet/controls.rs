//! Controls: answers that are one value, which a plain field writes into the text.

use crate::automata::SymbolSet;
use crate::diagnostic::Diagnostic;
use crate::ide::analysis::Analysis;
use crate::ide::gestures::refusal;
use crate::ide::words::{literal_word, shown_word, typed_words};
use crate::source::{Span, TextEdit};
use crate::spelling;
use crate::syntax::ast::{Expr, ExprKind, Statement, StatementKind};
use serde::Serialize;

/// How a task is answered, besides by typing its text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Control {
    Drawing,
    /// There is only the text.
    Text,
    Truth,
    Number,
    /// A number or a truth value: a sheet without its key does not tell which.
    Value,
    Regex,
    Words,
    Ticks {
        words: Vec<String>,
    },
}

fn definition<'a>(answer: &'a Analysis, name: &str) -> Option<&'a Statement> {
    let is_it = |statement: &&Statement| statement.defined_name().is_some_and(|it| it.text == name);
    answer.script.statements.iter().find(is_it)
}

impl Control {
    /// What the control shows for the definition of `name`: one entry, or one for each word.
    pub(super) fn entries(
        &self,
        answer: &Analysis,
        name: &str,
        alphabet: &SymbolSet,
    ) -> Option<Vec<String>> {
        let StatementKind::Let { body, .. } = &definition(answer, name)?.kind else { return None };
        let text = |expr: &Expr| answer.sources().text(expr.span);
        let word = |expr: &Expr| literal_word(expr).map(|word| shown_word(&word, alphabet));
        match (self, &body.kind) {
            (Control::Words | Control::Ticks { .. }, ExprKind::Set(members)) => {
                members.iter().map(word).collect()
            }
            (Control::Words | Control::Ticks { .. }, _) => Some(vec![word(body)?]),
            (Control::Regex, _) => {
                Some(vec![text(body).strip_prefix('/')?.strip_suffix('/')?.to_owned()])
            }
            _ => Some(vec![text(body).to_owned()]),
        }
    }

    /// What follows the `=`. A blank field is no answer, but no tick is the empty list.
    fn value(&self, typed: &str, alphabet: &SymbolSet) -> Result<Option<String>, Diagnostic> {
        let typed = typed.trim();
        let is_number = typed.trim_start_matches('-').parse::<num_bigint::BigUint>().is_ok();
        Ok(Some(match (self, &*typed.to_lowercase()) {
            (Control::Words, "") => return Ok(None),
            (Control::Words | Control::Ticks { .. }, _) => {
                spelling::word_list(&typed_words(typed, alphabet))
            }
            (_, "") => return Ok(None),
            (Control::Regex, _) => format!("/{}/", typed.trim_matches('/')),
            (Control::Truth | Control::Value, truth @ ("true" | "false")) => truth.to_owned(),
            (Control::Number | Control::Value, _) if is_number => typed.to_owned(),
            (Control::Number, _) => return Err(refusal("type a whole number")),
            _ => return Err(refusal("type a whole number, `true` or `false`")),
        }))
    }

    /// The edit that defines `name` as what was typed into the control.
    pub(super) fn edit(
        &self,
        answer: &Analysis,
        name: &str,
        typed: &str,
        alphabet: &SymbolSet,
    ) -> Result<TextEdit, Diagnostic> {
        let line = self.value(typed, alphabet)?.map(|value| format!("let {name} = {value}"));
        let text = answer.text();
        Ok(match definition(answer, name) {
            Some(old) => {
                // The span of a statement with a mistake may stop short of the end of its line.
                let source = answer.sources().get(answer.source);
                let end = match old.kind {
                    StatementKind::Broken(_) => {
                        source.line_range(source.line_of(old.span.start)).end
                    }
                    _ => old.span.end as usize,
                };
                TextEdit::new(Span { end: end as u32, ..old.span }, line.unwrap_or_default())
            }
            None => {
                let end = Span::new(answer.source, text.trim_end().len(), text.len());
                TextEdit::new(end, line.map_or("\n".to_owned(), |line| format!("\n{line}\n")))
            }
        })
    }
}
