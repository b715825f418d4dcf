//! Reports: the results of a run, gathered whole.

use super::Session;
use super::scripts::{Mode, Script};
use super::sink::{Sink, Tally, Verdict};
use crate::automata::{Budget, Limit, Symbol};
use crate::diagnostic::Diagnostic;
use crate::explain::Relation;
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

/// How one `assert` went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assertion {
    /// Lines are counted from 1.
    pub line: usize,
    pub passed: bool,
    /// How the left language relates to the right one, if two were compared and that is known.
    pub relation: Option<Relation>,
    /// The symbols of a word that only the left language has.
    pub only_left: Option<Vec<String>>,
    /// The symbols of a word that only the right language has.
    pub only_right: Option<Vec<String>>,
}

impl Session {
    /// Runs `source`, which reports call `name`. Paths in it start from the folder of `name`. After
    /// an error the session is as it was before.
    pub fn run(&mut self, name: &str, source: &str) -> Report {
        let script = self.read_from(name, &mut source.as_bytes());
        self.report_on(script, |session, script, report| {
            session.run_script(script, Mode::Script, report)
        })
    }

    /// All that `work` has to say of a script, or else why that could not be read.
    pub(crate) fn report_on(
        &mut self,
        script: Result<Script, Diagnostic>,
        work: impl FnOnce(&mut Session, &Script, &mut Report) -> Tally,
    ) -> Report {
        let mut report = Report::default();
        let mut tally = Tally::default();
        match script {
            Ok(script) => tally = work(self, &script, &mut report),
            Err(error) => tally.report(&error, self.sources(), &mut report),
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

    /// The assertions that were decided, in order.
    pub fn assertions(&self) -> Vec<Assertion> {
        let assertion = |verdict: &Verdict| {
            let difference =
                verdict.failure.as_ref().and_then(|failure| failure.difference.as_ref());
            let [only_left, only_right] = [0, 1].map(|side| {
                Some(difference?.only[side].as_ref()?.iter().map(Symbol::to_string).collect())
            });
            Assertion {
                line: self.sources.line(verdict.statement),
                passed: verdict.failure.is_none(),
                relation: verdict.relation,
                only_left,
                only_right,
            }
        };
        self.verdicts.iter().map(assertion).collect()
    }

    /// What `fa --json` would write.
    pub fn to_json(&self) -> String {
        let assertion = |verdict: &Verdict| {
            json::assertion(
                verdict.statement,
                verdict.relation,
                verdict.failure.as_ref(),
                &self.sources,
            )
        };
        let diagnostic = |found| json::diagnostic(found, &self.sources);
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
