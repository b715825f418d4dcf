//! The one way in: scripts, REPL entries, operands of the command line and keys are all compiled
//! and run here.

mod export;
mod operands;
mod report;
mod running;
mod sink;
mod transcript;

pub use operands::Subject;
pub use report::Report;
pub use sink::{Sink, Tally, Verdict};

use crate::automata::{Budget, Limits};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::eval::{Evaluator, Memo};
use crate::formats::Format;
use crate::ir::{Setting, Step, listing};
use crate::lower::{Compiler, Lowerer, Meaning, Scope, Unit, read_script, unreadable};
use crate::render::documents::Markup;
use crate::source::SourceId;
use crate::spelling::{printable, quoted};
use crate::syntax::ast::Statement;
use crate::syntax::parse;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub limits: Limits,
    pub markup: Markup,
    pub seed: u64,
    pub no_hints: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Script,
    /// Names may be defined again, and a false claim typed bare says why it is false.
    Entry,
}

/// A text that has been read, and the file that it came from.
#[derive(Clone, Debug)]
pub struct Script {
    pub source: SourceId,
    file: Option<PathBuf>,
    warning: Option<Diagnostic>,
}

/// Runs scripts one after another. Each sees the definitions of those before it.
///
/// ```
/// let mut session = finita::Session::new(finita::Limits::default());
/// let report = session.run("hw.fa", "assert /(ab)*a/ == /a(ba)*/\nprint count(/(a|b)*/, 3)");
/// assert_eq!((report.exit_status(), report.output()), (0, "8\n"));
/// ```
#[derive(Default)]
pub struct Session {
    pub(crate) compiler: Compiler,
    pub(crate) scope: Scope,
    pub(crate) options: Options,
    pub(crate) interrupt: Arc<AtomicBool>,
    memo: Memo,
}

impl Session {
    pub fn new(limits: Limits) -> Session {
        Session { options: Options { limits, ..Options::default() }, ..Session::default() }
    }

    /// Runs `source`, which reports call `name`. Paths in it start from the folder of `name`. After
    /// an error the session is as it was before.
    pub fn run(&mut self, name: &str, source: &str) -> Report {
        let mut report = Report::default();
        let mut tally = Tally::default();
        match self.read_from(name, &mut source.as_bytes()) {
            Ok(script) => tally = self.run_script(&script, Mode::Script, &mut report),
            Err(error) => self.emit(&error, &mut report, &mut tally),
        }
        report.tally = tally;
        report
    }

    pub(crate) fn read_file(&mut self, path: &Path) -> Result<Script, Diagnostic> {
        let name = path.to_string_lossy();
        if Format::of_path(path).is_some_and(|format| !matches!(format, Format::Fa | Format::Txt)) {
            let help = format!(
                "compare it with `fa equiv`, or in a script write `let A = load({})`",
                quoted(&name, '"')
            );
            return Err(Diagnostic::error(
                Code::NotAScript,
                format!("{} is not a script", printable(&name)),
            )
            .help(help));
        }
        let (file, mut input) =
            self.compiler.files.open(path).map_err(|error| unreadable(&name, &error))?;
        Ok(Script { file: Some(file), ..self.read_from(&name, &mut input)? })
    }

    pub(crate) fn read_from(
        &mut self,
        name: &str,
        input: &mut dyn std::io::Read,
    ) -> Result<Script, Diagnostic> {
        let (text, warning) = read_script(name, input)?;
        Ok(Script { source: self.compiler.add_script(Path::new(name), text), file: None, warning })
    }

    /// Forgets all names, and returns to the alphabet and notation that scripts begin with.
    pub(crate) fn reset(&mut self) {
        self.scope = Scope::new(self.compiler.defaults.clone());
        self.compiler.program = Default::default();
        self.compiler.definitions.clear();
        self.memo = Memo::default();
    }

    pub(crate) fn set_defaults(&mut self, defaults: Setting) {
        self.compiler.defaults = defaults;
        self.reset();
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.options.limits.clone(), self.interrupt.clone())
    }

    pub(crate) fn evaluator<'a>(&'a mut self, budget: &'a Budget) -> Evaluator<'a> {
        Evaluator::new(&self.compiler.program, &mut self.memo, self.options.seed, budget)
    }

    pub(crate) fn lowerer<'a>(&'a mut self, unit: &'a mut Unit, budget: &'a Budget) -> Lowerer<'a> {
        Lowerer::new(&mut self.compiler, unit, &mut self.scope, budget)
    }

    pub(crate) fn emit(&self, diagnostic: &Diagnostic, sink: &mut dyn Sink, tally: &mut Tally) {
        tally.count(diagnostic.severity);
        sink.diagnostic(diagnostic, &self.compiler.sources);
    }

    pub(crate) fn emit_all(
        &self,
        diagnostics: &mut Diagnostics,
        sink: &mut dyn Sink,
        tally: &mut Tally,
    ) {
        diagnostics.take().iter().for_each(|diagnostic| self.emit(diagnostic, sink, tally));
    }

    fn new_unit(&self, script: &Script, mode: Mode) -> Unit {
        let mut unit = Unit::default();
        (unit.redefines, unit.first_definition) =
            (mode == Mode::Entry, self.compiler.definitions.len());
        unit.reading.extend(script.file.clone());
        script.warning.iter().for_each(|warning| unit.diagnostics.push(warning.clone()));
        unit
    }

    /// Parses and lowers all of a script.
    pub(crate) fn compile(
        &mut self,
        script: &Script,
        mode: Mode,
        budget: &Budget,
    ) -> (Vec<Statement>, Unit) {
        let mut unit = self.new_unit(script, mode);
        let parsed =
            match parse(script.source, &self.compiler.sources.get(script.source).text, budget) {
                Ok(parsed) => parsed,
                Err(limit) => {
                    unit.diagnostics.push(Diagnostic::limit(limit).at(
                        self.compiler.sources.whole(script.source),
                        "while reading this script",
                    ));
                    return (Vec::new(), unit);
                }
            };
        parsed.errors.into_iter().for_each(|error| unit.diagnostics.push(error));
        self.lowerer(&mut unit, budget).script(&parsed.statements, |_, _| true);
        (parsed.statements, unit)
    }

    /// Reports errors and warnings without running anything.
    pub(crate) fn check(&mut self, script: &Script, sink: &mut dyn Sink) -> (Tally, Unit) {
        let (mut unit, mut tally) =
            (self.compile(script, Mode::Script, &self.budget()).1, Tally::default());
        self.emit_all(&mut unit.diagnostics, sink, &mut tally);
        (tally, unit)
    }

    /// The IR of the names in scope and of `steps`.
    pub(crate) fn listing(&self, steps: &[Step]) -> String {
        let named = self.scope.names.iter().filter_map(|(name, &id)| {
            match self.compiler.definitions[id].meaning {
                Meaning::Value(value) => Some((&**name, value)),
                Meaning::Function(_) => None,
            }
        });
        listing(&self.compiler.program, &Vec::from_iter(named), steps)
    }
}
