//! From the command line to a session, and the subcommands that run scripts.

use super::app::App;
use super::arguments::{Arguments, Command, Convert, Scripts, SharedFlags};
use super::console::Console;
use super::lsp;
use crate::automata::{Limits, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::formats::{Format, format_to_write};
use crate::grade::weaknesses::weaknesses;
use crate::ir::Setting;
use crate::session::{Mode, Options, Script, Session};
use crate::store::Disk;
use clap::CommandFactory;
use clap::error::ErrorKind;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

pub fn main() -> ExitCode {
    let Arguments { command, scripts, shared } =
        match Arguments::read(std::env::args_os().collect()) {
            Ok(arguments) => arguments,
            Err(error) => return usage_error(&error),
        };
    let has_scripts = !scripts.files.is_empty() || !scripts.sources.is_empty();
    let command = match command {
        Some(_) if has_scripts => {
            return usage_error(
                &Arguments::command()
                    .error(ErrorKind::ArgumentConflict, "scripts go after the command"),
            );
        }
        Some(command) => command,
        None if !has_scripts && io::stdin().is_terminal() => Command::Repl { files: Vec::new() },
        None => Command::Run(scripts),
    };
    #[cfg(windows)]
    let command = super::wildcards::expanded(command);
    let gathers_json = shared.json
        && matches!(
            command,
            Command::Run(_) | Command::Check(_) | Command::Ir(_) | Command::Equiv { .. }
        );
    let mut app = App::new(Console::new(shared.color, shared.format, gathers_json));
    if let Some(options) =
        app.succeed(session_options(&shared, matches!(command, Command::Match(_))))
    {
        app.session = Session::with_store(options, Arc::new(Disk));
        app.perform(command, &shared);
    }
    let status = app.finish();
    // The system reclaims large tables faster than dropping them does.
    std::mem::forget(app.session);
    ExitCode::from(status)
}

fn usage_error(error: &clap::Error) -> ExitCode {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        let text = error.to_string();
        let message = text.lines().next().unwrap_or_default().trim_start_matches("error: ");
        let console = Console::new(clap::ColorChoice::Never, Default::default(), true);
        let mut app = App::new(console);
        app.report(Diagnostic::error(Code::Usage, message).help("see `fa --help`"));
        return ExitCode::from(app.finish());
    }
    _ = error.print();
    ExitCode::from(if error.use_stderr() { 2 } else { 0 })
}

/// The alphabet that `--alphabet` names, read as a script would read it.
fn alphabet_of(symbols: &str) -> Result<Option<Arc<SymbolSet>>, Diagnostic> {
    let is_whole = matches!(symbols, "ascii" | "unicode") || symbols.starts_with('{');
    let script =
        if is_whole { format!("alphabet {symbols}") } else { format!("alphabet {{{symbols}}}") };
    let mut session =
        Session::with_store(Options { sandboxed: true, ..Options::default() }, Arc::new(Disk));
    if session.run("--alphabet", &script).exit_status() == 0 {
        return Ok(session.setting().alphabet.clone());
    }
    let help = "write `--alphabet a,b`, `a..z,0..9`, `ascii` or `unicode`; quote other symbols, \
                like \"'+','-'\"";
    Err(Diagnostic::error(Code::Usage, format!("{} is not an alphabet", backticked(symbols)))
        .help(help))
}

fn session_options(shared: &SharedFlags, reads_text: bool) -> Result<Options, Diagnostic> {
    let mut limits = Limits::default();
    limits.max_states = shared.max_states.unwrap_or(limits.max_states);
    limits.max_memory = shared.max_memory.unwrap_or(limits.max_memory);
    limits.timeout = shared.timeout;
    let symbols = shared.alphabet.as_deref().or(reads_text.then_some("unicode"));
    Ok(Options {
        limits,
        defaults: Setting {
            alphabet: symbols.map(alphabet_of).transpose()?.flatten(),
            notation: shared.notation,
        },
        commas: shared.jflap_commas,
        seed: shared.seed,
        no_hints: shared.no_hints,
        sandboxed: shared.sandbox,
    })
}

impl App {
    fn perform(&mut self, command: Command, shared: &SharedFlags) {
        match command {
            Command::Run(scripts) => self.run(&scripts),
            Command::Check(scripts) => self.each_script(&scripts, |app, script| {
                let checked = app.session.check(script, &mut app.console);
                app.tally += checked.tally;
                if checked.tally.is_sound() {
                    let warnings = weaknesses(&mut app.session, &checked.problems);
                    app.report_all(warnings);
                }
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
            Command::Sheet(options) => _ = self.sheet(&options),
            Command::Fmt(options) => self.format(&options),
            Command::Lsp { .. } => self.serve_editor(),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "fa", &mut script);
                self.console.output(&String::from_utf8_lossy(&script));
            }
        }
    }

    /// All are read before any runs, so that none can be overwritten by another.
    fn each_script(&mut self, scripts: &Scripts, mut act: impl FnMut(&mut App, &Script)) {
        let standard_input = [PathBuf::from("-")];
        let paths = if scripts.files.is_empty() && scripts.sources.is_empty() {
            &standard_input
        } else {
            &scripts.files[..]
        };
        let read = |path: &PathBuf| match path.to_str() {
            Some("-") => self.session.read_from("<stdin>", &mut io::stdin()),
            _ => self.session.read_file(path),
        };
        let files: Vec<_> = paths.iter().map(read).collect();
        for file in files {
            self.session.reset();
            if let Some(script) = self.succeed(file) {
                act(self, &script);
            }
        }
        for source in &scripts.sources {
            let given = self.session.read_from("<command>", &mut source.as_bytes());
            if let Some(script) = self.succeed(given) {
                act(self, &script);
            }
        }
    }

    fn run(&mut self, scripts: &Scripts) {
        let title = scripts
            .files
            .first()
            .and_then(|file| file.file_name())
            .map_or("fa".into(), |name| name.to_string_lossy());
        let [opening, closing] = self.console.markup.frame(&title);
        self.console.output(&opening);
        self.each_script(scripts, |app, script| {
            app.tally += app.session.run_script(script, Mode::Script, &mut app.console);
        });
        self.console.output(&closing);
        let warning = self.console.missing_glyphs.take();
        self.report_all(warning);
        self.console.closing_count(self.tally);
    }

    /// The protocol asks for status 1 from a server that ends before it is shut down.
    fn serve_editor(&mut self) {
        let ended_well = lsp::serve(self.session.options().clone()).unwrap_or(false);
        self.is_unsuccessful = !ended_well;
    }

    fn show_ir(&mut self, script: &Script) {
        let checked = self.session.check(script, &mut self.console);
        if checked.tally.is_sound() {
            self.console.output(&self.session.listing(&checked));
        }
        self.tally += checked.tally;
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
            self.report(
                Diagnostic::error(Code::Usage, message)
                    .help("leave out `--to`, or rename the file"),
            );
            return None;
        }
        let (tally, text) = self.session.convert(&options.subject, true, format, &mut self.console);
        self.tally += tally;
        match file {
            Some(path) => self.write(path, text?.as_bytes()),
            None => text.map(|text| self.console.output(&text)),
        }
    }
}
