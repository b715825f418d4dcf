//! Standard output and standard error, as a [`Sink`].

use super::progress::Progress;
use crate::diagnostic::{Code, Diagnostic, counted, cut};
use crate::files::cause;
use crate::render::diagnostics::render;
use crate::render::paint::{Ink, Paint};
use crate::session::{Report, Sink, Tally, Verdict};
use crate::source::{Sources, Span};
use clap::ColorChoice;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub struct Console {
    pub paint: Paint,
    /// With `--json`, everything is kept here until the end.
    gathered: Option<Report>,
    pub progress: Progress,
    /// Why standard output can no longer be written.
    broken: Option<io::Error>,
}

impl Console {
    pub fn new(colour: ColorChoice, gathers_json: bool) -> Console {
        let is_set = |variable| std::env::var_os(variable).is_some_and(|value| !value.is_empty());
        let is_capable = io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let is_coloured = colour == ColorChoice::Always
            || colour == ColorChoice::Auto && is_capable && !is_set("NO_COLOR");
        let paint = if is_coloured { Paint::Coloured } else { Paint::Plain };
        Console {
            paint,
            gathered: gathers_json.then(Report::default),
            progress: Progress::new(is_capable),
            broken: None,
        }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        if self.broken.is_none() && !bytes.is_empty() {
            self.progress.end();
            let mut out = io::stdout().lock();
            self.broken = out.write_all(bytes).and_then(|()| out.flush()).err();
        }
    }

    /// Writes to standard error. If that fails there is nowhere left to say so.
    pub fn say(&mut self, text: &str) {
        self.progress.end();
        _ = writeln!(io::stderr().lock(), "{text}");
    }

    pub fn closing_count(&mut self, tally: Tally) {
        let asserted = tally.passed + tally.failed;
        let parts = [
            (asserted > 0 && tally.failed == 0).then(|| {
                self.paint.with(Ink::Green, &format!("{} passed", counted(asserted, "assertion")))
            }),
            (tally.failed > 0).then(|| {
                self.paint.with(
                    Ink::Red,
                    &format!("{} of {} failed", tally.failed, counted(asserted, "assertion")),
                )
            }),
            (!tally.is_sound())
                .then(|| self.paint.with(Ink::Red, &counted(tally.stops(), "error"))),
            (tally.warnings > 0)
                .then(|| self.paint.with(Ink::Yellow, &counted(tally.warnings, "warning"))),
        ];
        let line = Vec::from_iter(parts.into_iter().flatten()).join(", ");
        if !line.is_empty() && self.gathered.is_none() {
            self.say(&line);
        }
    }

    /// Writes what was gathered, and gives the exit status.
    pub fn finish(&mut self, mut tally: Tally) -> u8 {
        self.progress.end();
        if let Some(mut report) = self.gathered.take() {
            report.tally = tally;
            self.write(report.to_json().as_bytes());
        }
        if let Some(error) =
            self.broken.take().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            let error = Diagnostic::error(
                Code::UnwritableFile,
                format!("cannot write the output: {}", cause(&error)),
            );
            self.diagnostic(&error.help("what was written is not whole"), &Sources::default());
            tally.errors += 1;
        }
        tally.exit_status()
    }
}

impl Sink for Console {
    fn output(&mut self, text: &str) {
        match &mut self.gathered {
            Some(report) => Sink::output(report, text),
            None => self.write(text.as_bytes()),
        }
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        match &mut self.gathered {
            Some(report) => report.diagnostic(diagnostic, sources),
            None => self.say(&render(diagnostic, sources, self.paint)),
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
        self.progress
            .begin(|| format!("{}:{}", cut(&file.to_string_lossy(), 24), sources.line(place)));
    }

    fn wants_output(&self) -> bool {
        self.broken.is_none()
    }
}
