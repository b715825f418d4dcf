//! The read-eval-print loop itself.

use super::commands::{Repl, take_changes};
use super::editor::Input;
use crate::cli::app::App;
use crate::diagnostic::counted;
use crate::render::paint::{GOOD, painted};
use crate::session::{Mode, Tally};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

impl App {
    /// Its errors are the entries' own, and leave the exit status at 0.
    pub(in crate::cli) fn repl(&mut self, files: &[PathBuf]) {
        let mut input = Input::open(&self.session, self.console.is_coloured());
        let cancelled = self.session.cancel_flag();
        if input.is_interactive() {
            let cancelled = cancelled.clone();
            // If no handler can be set, Ctrl-C ends the program as it usually does.
            _ = ctrlc::set_handler(move || cancelled.store(true, Ordering::Relaxed));
            self.console.say(&format!(
                "fa {}. Type :help for help, :quit to leave.",
                env!("CARGO_PKG_VERSION")
            ));
        }
        let typed = self.session.setting().clone();
        let mut repl = Repl { app: self, loaded: Vec::new(), typed };
        for file in files {
            repl.load(file);
        }
        let mut count = 0;
        loop {
            repl.app.console.progress.end();
            let Some(entry) = input.next_entry(&repl.app.session) else { break };
            cancelled.store(false, Ordering::Relaxed);
            if let Some(command) = entry.trim().strip_prefix(':') {
                if repl.command(command).is_break() {
                    break;
                }
            } else if !entry.trim().is_empty() {
                count += 1;
                let before = repl.app.session.setting().clone();
                repl.app.run_entry(&entry, count);
                take_changes(&mut repl.typed, &before, repl.app.session.setting());
            }
        }
        self.tally = Tally::default();
    }

    fn run_entry(&mut self, entry: &str, number: usize) {
        let script = self.session.read_from(&format!("<entry {number}>"), &mut entry.as_bytes());
        let Some(script) = self.succeed(script) else { return };
        let tally = self.session.run_script(&script, Mode::Entry, &mut self.console);
        if tally.passed > 0 {
            self.console
                .say(&painted(GOOD, &format!("{} passed", counted(tally.passed, "assertion"))));
        }
    }
}
