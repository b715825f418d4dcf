//! Checking advice: a text that the help of an error proposes is kept only if it removes that error.

use super::Session;
use super::scripts::{Mode, Script};
use crate::automata::Budget;
use crate::diagnostic::{Code, Diagnostic, Help, Severity};
use crate::lower::{Scope, Unit};
use crate::syntax::Parsed;

/// Each check compiles the script again, and an editor does this at every key.
const MAX_CHECKED_BYTES: usize = 200_000;
const MAX_CHECKS: usize = 12;

/// What there is to say where no text is known to work.
fn expectation(code: Code) -> &'static str {
    match code {
        Code::UndefinedName => "define it before it is used, with `let` or a block",
        Code::OutsideAlphabet => "correct it, or add it to the alphabet",
        Code::WrongType | Code::WrongArity => {
            "the manual, and `:help` in the REPL, say what each function and operator takes"
        }
        _ => {
            "a statement is like `let A = /a*/` or `assert A == B`, and a line of a block like `p -> q : a`"
        }
    }
}

impl Session {
    /// Whether the fix of `error` leaves fewer such errors, and text that can be read where it was applied.
    fn is_mended(
        &self,
        error: &Diagnostic,
        before: &[Diagnostic],
        (script, mode, scope): (&Script, Mode, &Scope),
        budget: &Budget,
    ) -> bool {
        let mut trial = self.fork();
        trial.scope = scope.clone();
        let edited = trial.add_edited(script.source, error.help.fix.clone());
        let after =
            trial.compile_unchecked(&script.rewritten(edited), mode, budget).1.diagnostics.take();
        let like_it = |all: &[Diagnostic]| {
            all.iter()
                .filter(|other| (other.code, &other.message) == (error.code, &error.message))
                .count()
        };
        let breaks_new_text = match &error.help.fix[..] {
            [edit] => after
                .iter()
                .filter(|other| other.code == Code::Syntax && other.help.fix.is_empty())
                .filter_map(Diagnostic::span)
                .any(|span| {
                    span.source == edited
                        && (edit.span.start..edit.span.start + edit.text.len() as u32)
                            .contains(&span.start)
                }),
            _ => false,
        };
        like_it(&after) < like_it(before) && !breaks_new_text
    }

    /// Parses and lowers all of a script. Its syntax errors move to the unit.
    pub(super) fn compile(
        &mut self,
        script: &Script,
        mode: Mode,
        budget: &Budget,
    ) -> (Parsed, Unit) {
        let scope = self.scope.clone();
        let (parsed, mut unit) = self.compile_unchecked(script, mode, budget);
        if unit.is_sound() || !unit.diagnostics.has_room() {
            return (parsed, unit);
        }
        let before = unit.diagnostics.pending().to_vec();
        let checks = (MAX_CHECKED_BYTES / (1 + self.sources().get(script.source).text.len()))
            .min(MAX_CHECKS);
        let has_fix = |error: &&mut Diagnostic| {
            error.severity == Severity::Error
                && error.help.fix.first().is_some_and(|edit| edit.span.source == script.source)
        };
        for error in unit.diagnostics.pending().iter_mut().filter(has_fix).take(checks) {
            if !self.is_mended(error, &before, (script, mode, &scope), budget) {
                let Help { text, is_proposal, .. } = std::mem::take(&mut *error.help);
                let text = if is_proposal { expectation(error.code).to_owned() } else { text };
                *error.help = Help { text, ..Help::default() };
            }
        }
        (parsed, unit)
    }
}
