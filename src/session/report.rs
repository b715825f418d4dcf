//! Reports: the results of a run, gathered whole.

use super::Session;
use super::scripts::Mode;
use super::sink::{Sink, Tally, Verdict};
use crate::automata::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::explain::document::Block;
use crate::render::diagnostics::{ReportStyle, render};
use crate::render::documents::Markup;
use crate::render::json;
use crate::source::Sources;

/// What a script printed, and how its assertions went.
#[derive(Clone, Debug, Default)]
pub struct Report {
    markup: Markup,
    output: String,
    messages: String,
    verdicts: Vec<Verdict>,
    diagnostics: Vec<Diagnostic>,
    sources: Sources,
    tally: Tally,
}

impl Session {
    /// Runs `source`, which reports call `name`. Paths in it start from the folder of `name`. After
    /// an error the session is as it was before.
    pub fn run(&mut self, name: &str, source: &str) -> Report {
        let mut report = Report::default();
        let mut tally = Tally::default();
        match self.read_from(name, &mut source.as_bytes()) {
            Ok(script) => tally = self.run_script(&script, Mode::Script, &mut report),
            Err(error) => {
                tally.count(error.severity);
                report.diagnostic(&error, self.sources());
            }
        }
        report.finished(tally, self.sources())
    }
}

impl Report {
    /// An empty report, to be filled as a [`Sink`] and then finished.
    pub(crate) fn new(markup: Markup) -> Report {
        Report { markup, ..Report::default() }
    }

    pub(crate) fn finished(self, tally: Tally, sources: &Sources) -> Report {
        Report { tally, sources: sources.clone(), ..self }
    }

    pub(crate) fn add_output(&mut self, text: &str) {
        self.output += text;
    }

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
        let assertion = |own: &Verdict| {
            json::assertion(own.statement, own.relation, own.failure.as_ref(), &self.sources)
        };
        let diagnostic = |own| json::diagnostic(own, &self.sources);
        json::text(&serde_json::json!({
            "version": json::VERSION,
            "ok": self.exit_status() == 0,
            "output": self.output,
            "assertions": Vec::from_iter(self.verdicts.iter().map(assertion)),
            "diagnostics": Vec::from_iter(self.diagnostics.iter().map(diagnostic)),
        }))
    }

    fn show(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        self.messages += &render(diagnostic, sources, ReportStyle::default());
        self.messages.push('\n');
    }
}

impl Sink for Report {
    fn document(&mut self, blocks: &[Block], budget: &Budget) -> Result<(), Limit> {
        self.output += &self.markup.render(blocks, None, budget)?;
        Ok(())
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        self.diagnostics.push(diagnostic.clone());
        self.show(diagnostic, sources);
    }

    fn verdict(&mut self, verdict: &Verdict, sources: &Sources) {
        self.verdicts.push(verdict.clone());
        if let Some(failure) = &verdict.failure {
            self.show(&failure.diagnostic, sources);
        }
    }
}
