//! The table of test words. Its rows are statements of the script: `print "01" in A`,
//! `assert "01" in A`, `assert "01" not in A` and `print run(M, "01")`.

use super::analysis::Analysis;
use super::focus::Focus;
use super::gestures::refusal;
use super::words::literal_word;
use crate::automata::{DiagramKind, Word};
use crate::diagnostic::Diagnostic;
use crate::source::{Span, TextEdit};
use crate::spelling;
use crate::syntax::ast::{Expr, ExprKind, Operator, Statement, StatementKind};
use serde::Deserialize;

pub struct WordTest {
    pub statement: Span,
    pub word: Word,
    /// Whether an assertion says that it is accepted.
    pub expected: Option<bool>,
}

/// A change to the table. Rows go by their places in it.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "do", rename_all = "camelCase")]
pub enum TestEdit {
    Add { words: String },
    Expect { row: usize, accepted: Option<bool> },
    Remove { row: usize },
}

/// The word that `expr` gives to `name`, and whether it says `in`, not `not in`.
fn tested_word(expr: &Expr, name: &str) -> Option<(Word, bool)> {
    let is_it = |expr: &Expr| expr.as_atom().is_some_and(|atom| atom.text == name);
    match &expr.kind {
        ExprKind::Chain(word, links) => match &links[..] {
            [link]
                if matches!(link.operator, Operator::In | Operator::NotIn)
                    && is_it(&link.operand) =>
            {
                Some((literal_word(word)?, matches!(link.operator, Operator::In)))
            }
            _ => None,
        },
        ExprKind::Call(function, arguments) => match &arguments[..] {
            [machine, word] if function.text == "run" && is_it(machine) => {
                Some((literal_word(word)?, true))
            }
            [word] if function.text == name => Some((literal_word(word)?, true)),
            _ => None,
        },
        _ => None,
    }
}

fn word_test(statement: &Statement, name: &str) -> Option<WordTest> {
    let (word, expected) = match &statement.kind {
        StatementKind::Print(values) if values.len() == 1 => {
            (tested_word(&values[0], name).filter(|&(_, is_in)| is_in)?.0, None)
        }
        StatementKind::Assert { claim, message: None, .. } => {
            tested_word(claim, name).map(|(word, is_in)| (word, Some(is_in)))?
        }
        _ => return None,
    };
    Some(WordTest { statement: statement.span, word, expected })
}

fn test_line(name: &str, is_machine: bool, word: &Word, expected: Option<bool>) -> String {
    let word = spelling::word(word);
    match expected {
        _ if is_machine => format!("print run({name}, {word})"),
        None => format!("print {word} in {name}"),
        Some(true) => format!("assert {word} in {name}"),
        Some(false) => format!("assert {word} not in {name}"),
    }
}

impl Analysis {
    pub fn word_tests(&self, focus: &Focus) -> Vec<WordTest> {
        let statements = self.script.statements.iter().filter(|_| focus.is_named);
        statements.filter_map(|statement| word_test(statement, &focus.expression)).collect()
    }

    /// The statement with its line, if that holds nothing else.
    fn with_its_line(&self, statement: Span) -> Span {
        let source = self.sources().get(self.source);
        let rest = &source.text[statement.end as usize..];
        let line = rest.split_inclusive('\n').next().unwrap_or_default();
        let indent = source.line_before(statement.start);
        if line.trim().is_empty() && indent.trim().is_empty() {
            let end = statement.end + line.len() as u32;
            return Span { start: statement.start - indent.len() as u32, end, ..statement };
        }
        let next = rest
            .trim_start_matches(' ')
            .strip_prefix(';')
            .map_or(rest, |next| next.trim_start_matches(' '));
        Span { end: statement.end + (rest.len() - next.len()) as u32, ..statement }
    }

    pub fn edit_of_tests(
        &mut self,
        focus: &Focus,
        edit: &TestEdit,
    ) -> Result<TextEdit, Diagnostic> {
        if !focus.is_named {
            return Err(refusal("only what has a name can have tests: give it one with `let`"));
        }
        let tests = self.word_tests(focus);
        let is_machine = self.diagram(focus)?.kind != DiagramKind::Acceptor;
        let line = |word, expected| test_line(&focus.expression, is_machine, word, expected);
        let test = |row: usize| tests.get(row).ok_or_else(|| refusal("there is no such test"));
        Ok(match edit {
            TestEdit::Remove { row } => {
                TextEdit::new(self.with_its_line(test(*row)?.statement), "")
            }
            TestEdit::Expect { row, accepted } => {
                TextEdit::new(test(*row)?.statement, line(&test(*row)?.word, *accepted))
            }
            TestEdit::Add { words } => {
                let words = self.words_for(focus, words)?;
                let is_new = |word: &&Word| tests.iter().all(|test| test.word != **word);
                let lines =
                    words.iter().filter(is_new).map(|word| format!("\n{}", line(word, None)));
                let above = tests.last().map_or(focus.statement, |test| test.statement);
                let source = self.sources().get(self.source);
                let end = if above.source == self.source {
                    source.line_range(source.line_of(above.end)).end
                } else {
                    source.text.len()
                };
                // Another statement may begin on that line, and go on below it.
                let covering = self.statement_at(end).map_or(end, |other| other.span.end as usize);
                TextEdit::new(Span::new(self.source, covering, covering), String::from_iter(lines))
            }
        })
    }
}
