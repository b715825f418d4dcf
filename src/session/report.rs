//! The results of a run, gathered whole.

use super::{Sink, Tally, Verdict};
use crate::diagnostic::Diagnostic;
use crate::render::paint::Paint;
use crate::render::{diagnostics, json};
use crate::source::Sources;
use serde_json::Value;

/// What a script printed, and how its assertions went.
#[derive(Clone, Debug, Default)]
pub struct Report {
    output: String,
    messages: String,
    assertions: Vec<Value>,
    diagnostics: Vec<Value>,
    pub(crate) tally: Tally,
}

impl Report {
    /// What `fa` would write to standard output.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// The errors, warnings and failed assertions as `fa` shows them, without colour.
    pub fn messages(&self) -> &str {
        &self.messages
    }

    /// 0 if all held, 1 if an assertion failed, 2 for bad input and 3 if a limit was reached.
    pub fn exit_status(&self) -> u8 {
        self.tally.exit_status()
    }

    /// What `fa --json` would write.
    pub fn to_json(&self) -> String {
        json::text(&serde_json::json!({
            "version": json::VERSION,
            "ok": self.exit_status() == 0,
            "output": self.output,
            "assertions": self.assertions,
            "diagnostics": self.diagnostics,
        }))
    }

    fn show(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        self.messages += &diagnostics::render(diagnostic, sources, Paint::Plain);
        self.messages.push('\n');
    }
}

impl Sink for Report {
    fn output(&mut self, text: &str) {
        self.output += text;
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        self.diagnostics.push(json::diagnostic(diagnostic, sources));
        self.show(diagnostic, sources);
    }

    fn verdict(&mut self, verdict: &Verdict, sources: &Sources) {
        self.assertions.push(json::assertion(
            verdict.statement,
            verdict.relation,
            verdict.failure.as_ref(),
            sources,
        ));
        verdict.failure.iter().for_each(|failure| self.show(&failure.diagnostic, sources));
    }
}
