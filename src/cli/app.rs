//! The application: a session, where its results go, and how they have gone so far.

use super::console::Console;
use crate::diagnostic::Diagnostic;
use crate::session::{Session, Tally};
use std::path::Path;

pub struct App {
    pub session: Session,
    pub console: Console,
    pub tally: Tally,
    /// The exit status is at least 1, though no assertion need have failed.
    pub is_unsuccessful: bool,
}

impl App {
    pub fn new(console: Console) -> App {
        App {
            session: Session::default(),
            console,
            tally: Tally::default(),
            is_unsuccessful: false,
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.tally.report(&diagnostic, self.session.sources(), &mut self.console);
    }

    pub fn report_all(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
    }

    /// The value, or else nothing once the error has been reported.
    pub fn succeed<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|error| self.report(error)).ok()
    }

    pub fn write(&mut self, path: &Path, bytes: &[u8]) -> Option<()> {
        let written = self.session.write(path, bytes);
        self.succeed(written)
    }

    pub fn finish(&mut self) -> u8 {
        self.console.finish(self.tally, self.session.sources()).max(self.is_unsuccessful.into())
    }
}
