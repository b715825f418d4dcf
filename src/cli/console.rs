//! The console: standard output and standard error, as a [`Sink`].

use super::progress::Progress;
use crate::automata::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic, counted, cut};
use crate::explain::document::Block;
use crate::render::diagnostics::{ReportStyle, render};
use crate::render::documents::Markup;
use crate::render::escape::missing_glyphs;
use crate::render::paint::{ERROR, GOOD, WARNING, painted};
use crate::session::{Report, Sink, Tally, Verdict};
use crate::source::{Sources, Span};
use crate::store::cause;
use anstream::AutoStream;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// A longer file name is cut, since the progress line must not wrap.
const MAX_NAME_CHARS: usize = 24;

pub struct Console {
    pub markup: Markup,
    /// The warning for the first LaTeX that needed one.
    pub missing_glyphs: Option<Diagnostic>,
    pub progress: Progress,
    colour: anstream::ColorChoice,
    /// With `--json`, everything is kept here until the end.
    gathered: Option<Report>,
    /// Why standard output can no longer be written.
    broken: Option<io::Error>,
}

fn width_of(terminal: &console::Term) -> Option<usize> {
    terminal.size_checked().map(|(_, columns)| usize::from(columns).saturating_sub(1))
}

impl Console {
    pub fn new(colour: clap::ColorChoice, markup: Markup, gathers_json: bool) -> Console {
        let is_capable = io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let colour = match colour {
            clap::ColorChoice::Auto => AutoStream::choice(&io::stderr()),
            clap::ColorChoice::Always => anstream::ColorChoice::Always,
            clap::ColorChoice::Never => anstream::ColorChoice::Never,
        };
        Console {
            markup,
            missing_glyphs: None,
            progress: Progress::new(is_capable),
            colour,
            gathered: gathers_json.then(|| Report::new(markup)),
            broken: None,
        }
    }

    pub fn is_coloured(&self) -> bool {
        self.colour != anstream::ColorChoice::Never
    }

    /// The width of standard output, if that is a terminal.
    pub fn width(&self) -> Option<usize> {
        width_of(&console::Term::stdout())
    }

    pub fn output(&mut self, text: &str) {
        match &mut self.gathered {
            Some(report) => report.add_output(text),
            None => self.write(text.as_bytes()),
        }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        if self.broken.is_none() && !bytes.is_empty() {
            self.progress.end();
            let mut out = io::stdout().lock();
            self.broken = out.write_all(bytes).and_then(|()| out.flush()).err();
        }
    }

    /// Writes to standard error, with any colours that it can show. If that fails there is nowhere
    /// left to say so.
    pub fn say(&mut self, text: &str) {
        self.progress.end();
        _ = AutoStream::new(io::stderr().lock(), self.colour)
            .write_all(format!("{text}\n").as_bytes());
    }

    pub fn closing_count(&mut self, tally: Tally) {
        let assertions = counted(tally.passed + tally.failed, "assertion");
        let mut parts = Vec::new();
        if tally.failed > 0 {
            parts.push(painted(ERROR, &format!("{} of {assertions} failed", tally.failed)));
        } else if tally.passed > 0 {
            parts.push(painted(GOOD, &format!("{assertions} passed")));
        }
        if !tally.is_sound() {
            parts.push(painted(ERROR, &counted(tally.stops(), "error")));
        }
        if tally.warnings > 0 {
            parts.push(painted(WARNING, &counted(tally.warnings, "warning")));
        }
        if !parts.is_empty() && self.gathered.is_none() {
            self.say(&parts.join(", "));
        }
    }

    /// Writes what was gathered, and gives the exit status.
    pub fn finish(&mut self, mut tally: Tally, sources: &Sources) -> u8 {
        self.progress.end();
        if let Some(report) = self.gathered.take() {
            self.write(report.finished(tally, sources).to_json().as_bytes());
        }
        if let Some(error) =
            self.broken.take().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            let message = format!("cannot write the output: {}", cause(&error));
            let error = Diagnostic::error(Code::UnwritableFile, message);
            self.diagnostic(&error.help("what was written is not whole"), sources);
            tally.errors += 1;
        }
        tally.exit_status()
    }
}

impl Sink for Console {
    fn document(&mut self, blocks: &[Block], budget: &Budget) -> Result<(), Limit> {
        let width = self.width().filter(|_| self.gathered.is_none());
        let text = self.markup.render(blocks, width, budget)?;
        if self.markup == Markup::Latex && self.missing_glyphs.is_none() {
            self.missing_glyphs = missing_glyphs(&text);
        }
        self.output(&text);
        Ok(())
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        let style = ReportStyle {
            is_coloured: self.is_coloured(),
            width: width_of(&console::Term::stderr()),
        };
        match &mut self.gathered {
            Some(report) => report.diagnostic(diagnostic, sources),
            None => self.say(&render(diagnostic, sources, style)),
        }
    }

    fn verdict(&mut self, verdict: &Verdict, sources: &Sources) {
        match (&mut self.gathered, &verdict.failure) {
            (Some(report), _) => report.verdict(verdict, sources),
            (None, Some(failure)) => self.diagnostic(&failure.diagnostic, sources),
            (None, None) => {}
        }
    }

    fn begin(&mut self, place: Span, sources: &Sources) {
        let file = Path::new(&sources.get(place.source).name).file_name().unwrap_or_default();
        self.progress.begin(|| {
            format!("{}:{}", cut(&file.to_string_lossy(), MAX_NAME_CHARS), sources.line(place))
        });
    }

    fn wants_output(&self) -> bool {
        self.broken.is_none()
    }
}
