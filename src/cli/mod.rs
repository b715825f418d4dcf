//! The `fa` command: arguments, terminals and signals. It holds no algorithms.

mod arguments;
mod console;
mod grading;
mod matching;
mod progress;
mod repl;

use crate::automata::Limits;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::Format;
use crate::ir::Setting;
use crate::lower::format_to_write;
use crate::session::{Mode, Options, Report, Script, Session, Sink, Tally};
use arguments::{Arguments, Command, Convert, Scripts, Shared};
use clap::CommandFactory;
use console::Console;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

/// A session, where its results go, and how they have gone so far.
struct App {
    session: Session,
    console: Console,
    tally: Tally,
}

pub fn main() -> ExitCode {
    let Arguments { command, mut scripts, shared } = match Arguments::of_process() {
        Ok(arguments) => arguments,
        Err(error) => return usage_error(&error),
    };
    let has_scripts = !scripts.files.is_empty() || !scripts.sources.is_empty();
    let command = match command {
        Some(_) if has_scripts => {
            return usage_error(
                &Arguments::command().error(
                    clap::error::ErrorKind::ArgumentConflict,
                    "scripts go after the command",
                ),
            );
        }
        Some(command) => command,
        None if !has_scripts && io::stdin().is_terminal() => Command::Repl { files: Vec::new() },
        None => Command::Run(std::mem::take(&mut scripts)),
    };
    let gathers_json = shared.json
        && matches!(
            command,
            Command::Run(_) | Command::Check(_) | Command::Ir(_) | Command::Equiv { .. }
        );
    let mut app = App {
        session: Session::default(),
        console: Console::new(shared.color, gathers_json),
        tally: Tally::default(),
    };
    app.configure(&shared, matches!(command, Command::Match(_)));
    if app.tally.is_sound() {
        app.perform(command, &shared);
    }
    let status = app.console.finish(app.tally);
    // The system reclaims large tables faster than dropping them does.
    std::mem::forget(app.session);
    ExitCode::from(status)
}

fn usage_error(error: &clap::Error) -> ExitCode {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        let text = error.to_string();
        let message = text.lines().next().unwrap_or_default().trim_start_matches("error: ");
        let mut app = App {
            session: Session::default(),
            console: Console::new(clap::ColorChoice::Never, true),
            tally: Tally::default(),
        };
        app.report(Diagnostic::error(Code::Usage, message).help("see `fa --help`"));
        return ExitCode::from(app.console.finish(app.tally));
    }
    _ = error.print();
    ExitCode::from(if error.use_stderr() { 2 } else { 0 })
}

/// The alphabet that `--alphabet` names, read as a script would read it.
fn alphabet_setting(symbols: &str) -> Result<Setting, Diagnostic> {
    let is_whole = matches!(symbols, "ascii" | "unicode") || symbols.starts_with('{');
    let mut session = Session::default();
    session.compiler.files.sandboxed = true;
    let report: Report = session.run(
        "--alphabet",
        &if is_whole { format!("alphabet {symbols}") } else { format!("alphabet {{{symbols}}}") },
    );
    if report.exit_status() == 0 {
        return Ok(session.scope.setting);
    }
    let error = Diagnostic::error(
        Code::Usage,
        format!("{} is not an alphabet", crate::diagnostic::backticked(symbols)),
    );
    Err(error.help(
        "write `--alphabet a,b`, `a..z,0..9`, `ascii` or `unicode`; quote other symbols, like \
         \"'+','-'\"",
    ))
}

impl Shared {
    fn limits(&self, default_memory: usize) -> Limits {
        let max_states = self.max_states.unwrap_or(Limits::default().max_states);
        Limits {
            max_states,
            max_memory: self.max_memory.unwrap_or(default_memory),
            timeout: self.timeout,
        }
    }
}

impl App {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.session.emit(&diagnostic, &mut self.console, &mut self.tally);
    }

    /// The value, or else nothing once the error has been reported.
    fn succeed<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|error| self.report(error)).ok()
    }

    fn write(&mut self, path: &Path, bytes: &[u8]) -> Option<()> {
        let written = self.session.write(path, bytes);
        self.succeed(written)
    }

    fn configure(&mut self, shared: &Shared, reads_text: bool) {
        let limits = shared.limits(Limits::default().max_memory);
        self.session.options =
            Options { limits, markup: shared.format, seed: shared.seed, no_hints: shared.no_hints };
        self.session.compiler.commas = shared.jflap_commas.into();
        self.session.compiler.files.sandboxed = shared.sandbox;
        let alphabet = shared.alphabet.as_deref().or(reads_text.then_some("unicode"));
        let setting = alphabet
            .and_then(|symbols| self.succeed(alphabet_setting(symbols)))
            .unwrap_or_default();
        self.session.set_defaults(Setting { notation: shared.notation, ..setting });
    }

    fn perform(&mut self, command: Command, shared: &Shared) {
        match command {
            Command::Run(scripts) => self.run(&scripts),
            Command::Check(scripts) => self.each_script(&scripts, |app, script| {
                app.tally += app.session.check(script, &mut app.console).0
            }),
            Command::Ir(scripts) => self.each_script(&scripts, App::show_ir),
            Command::Repl { files } => self.repl(&files),
            Command::Equiv { left, right } => {
                self.tally += self.session.equiv(&left, &right, &mut self.console);
                if self.tally.is_sound() {
                    self.console.output(if self.tally.failed == 0 {
                        "equal\n"
                    } else {
                        "not equal\n"
                    });
                }
            }
            Command::Convert(convert) => _ = self.convert(&convert),
            Command::Match(options) => _ = self.match_lines(&options),
            Command::Grade(options) => _ = self.grade(&options, shared),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "fa", &mut script);
                self.console.output(&String::from_utf8_lossy(&script));
            }
        }
    }

    /// All are read before any runs, so that none can be overwritten by another.
    fn each_script(&mut self, scripts: &Scripts, mut act: impl FnMut(&mut App, &Script)) {
        let standard_input = [std::path::PathBuf::from("-")];
        let files = if scripts.files.is_empty() && scripts.sources.is_empty() {
            &standard_input
        } else {
            &scripts.files[..]
        };
        let mut read = Vec::new();
        for path in files {
            let is_piped = path.as_os_str() == "-";
            read.push((
                true,
                if is_piped {
                    self.session.read_from("<stdin>", &mut io::stdin())
                } else {
                    self.session.read_file(path)
                },
            ));
        }
        read.extend(
            scripts
                .sources
                .iter()
                .map(|source| (false, self.session.read_from("<command>", &mut source.as_bytes()))),
        );
        for (starts_afresh, script) in read {
            if starts_afresh {
                self.session.reset();
            }
            self.succeed(script).iter().for_each(|script| act(self, script));
        }
    }

    fn run(&mut self, scripts: &Scripts) {
        let title = scripts
            .files
            .first()
            .and_then(|file| file.file_name())
            .map_or("fa".into(), |name| name.to_string_lossy());
        let [opening, closing] = self.session.options.markup.frame(&title);
        self.console.output(&opening);
        self.each_script(scripts, |app, script| {
            app.tally += app.session.run_script(script, Mode::Script, &mut app.console)
        });
        self.console.output(&closing);
        self.console.closing_count(self.tally);
    }

    fn show_ir(&mut self, script: &Script) {
        let (tally, unit) = self.session.check(script, &mut self.console);
        if tally.is_sound() {
            self.console.output(&self.session.listing(&unit.steps));
        }
        self.tally += tally;
    }

    fn convert(&mut self, options: &Convert) -> Option<()> {
        let file = options.output.as_deref().filter(|path| path.as_os_str() != "-");
        let format = options.to.map_or_else(|| format_to_write(file.unwrap_or("-".as_ref())), Ok);
        let format = self.succeed(format)?;
        if let Some(named) = file.and_then(Format::of_path).filter(|&named| named != format) {
            let message = format!(
                "`--to {}` would be written to a `.{}` file",
                format.extension(),
                named.extension()
            );
            return self.succeed(Err(Diagnostic::error(Code::Usage, message)
                .help("leave out `--to`, or rename the file")));
        }
        let (tally, text) = self.session.convert(&options.subject, true, format, &mut self.console);
        self.tally += tally;
        match file {
            Some(path) => self.write(path, text?.as_bytes()),
            None => text.map(|text| self.console.output(&text)),
        }
    }
}
