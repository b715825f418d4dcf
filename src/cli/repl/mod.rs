//! The REPL: reads entries, and runs each through the same pipeline as a script.

mod commands;
mod completion;
mod editor;
mod help;

use super::App;
use crate::automata::Budget;
use crate::diagnostic::counted;
use crate::render::paint::Ink;
use crate::session::{Mode, Tally};
use crate::syntax::parse;
use editor::Input;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

struct Repl<'a> {
    app: &'a mut App,
    /// For `:reload`, in order.
    loaded: Vec<PathBuf>,
    entries: usize,
}

/// Whether the text stops in the middle of a statement. Two empty lines end it anyway.
fn is_unfinished(text: &str) -> bool {
    let is_command = text.trim_start().starts_with(':');
    !is_command
        && !text.ends_with("\n\n")
        && parse(0, text, &Budget::default()).is_ok_and(|parsed| parsed.unfinished)
}

impl App {
    /// Its errors are the entries' own, and leave the exit status at 0.
    pub(super) fn repl(&mut self, files: &[PathBuf]) {
        let mut input = Input::open(self.console.paint);
        if input.is_interactive() {
            let interrupt = self.session.interrupt.clone();
            // If no handler can be set, Ctrl-C ends the program as it usually does.
            _ = ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed));
            self.console.say(&format!(
                "fa {}. Type :help for help, :quit to leave.",
                env!("CARGO_PKG_VERSION")
            ));
        }
        let mut repl = Repl { app: self, loaded: Vec::new(), entries: 0 };
        files.iter().for_each(|file| _ = repl.load(file));
        loop {
            repl.app.console.progress.end();
            let Some(entry) = input.next_entry(repl.app.session.scope.names.keys()) else { break };
            repl.app.session.interrupt.store(false, Ordering::Relaxed);
            if repl.enter(&entry).is_break() {
                break;
            }
        }
        self.tally = Tally::default();
    }
}

impl Repl<'_> {
    fn enter(&mut self, entry: &str) -> ControlFlow<()> {
        if let Some(command) = entry.trim().strip_prefix(':') {
            return self.command(command);
        } else if entry.trim().is_empty() {
            return ControlFlow::Continue(());
        }
        self.entries += 1;
        let script =
            self.app.session.read_from(&format!("<entry {}>", self.entries), &mut entry.as_bytes());
        let tally = self
            .app
            .succeed(script)
            .map(|script| self.app.session.run_script(&script, Mode::Entry, &mut self.app.console));
        if let Some(Tally { passed: passed @ 1.., .. }) = tally {
            let note = self
                .app
                .console
                .paint
                .with(Ink::Green, &format!("{} passed", counted(passed, "assertion")));
            self.app.console.say(&note);
        }
        ControlFlow::Continue(())
    }
}
