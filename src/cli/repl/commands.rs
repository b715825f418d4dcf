//! The commands that begin with a colon.

use super::catalogue::{COMMANDS, ColonCommand, ReplAction};
use super::help;
use crate::cli::app::App;
use crate::diagnostic::{Code, Diagnostic, backticked, brief, closest, counted};
use crate::explain::document::Table;
use crate::formats::Format;
use crate::ir::Setting;
use crate::render::documents::text;
use crate::session::{DefinitionSummary, Mode};
use crate::spelling::{self, printable};
use crate::store::cause;
use std::io::{IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

pub struct Repl<'a> {
    pub app: &'a mut App,
    /// The scripts that `:reload` runs again, in order.
    pub loaded: Vec<PathBuf>,
    /// The alphabet and notation that were typed last, or else those that scripts begin with.
    pub typed: Setting,
}

/// Gives `setting` the alphabet and the notation of `after`, each if it is not that of `before`.
pub fn take_changes(setting: &mut Setting, before: &Setting, after: &Setting) {
    if before.alphabet != after.alphabet {
        setting.alphabet.clone_from(&after.alphabet);
    }
    if before.notation != after.notation {
        setting.notation = after.notation;
    }
}

/// A path as people type it: perhaps in quotes, perhaps from their home.
fn typed_path(text: &str) -> PathBuf {
    let unquoted =
        ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote));
    let text = unquoted.map_or_else(
        || if cfg!(windows) { text.to_owned() } else { text.replace("\\ ", " ") },
        str::to_owned,
    );
    text.strip_prefix("~/")
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)))
        .unwrap_or(text.into())
}

/// Shows a file on the user's desktop, if there is one.
fn open(path: &Path) {
    let has_display =
        ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|variable| std::env::var_os(variable).is_some());
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ if has_display => "xdg-open",
        _ => return,
    };
    if let Ok(mut viewer) = Command::new(opener)
        .arg(path)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
    {
        _ = std::thread::Builder::new().spawn(move || viewer.wait());
    }
}

impl Repl<'_> {
    fn misuse(&mut self, message: String, help: impl Into<String>) {
        self.app.report(Diagnostic::error(Code::BadCommand, message).help(help));
    }

    pub(super) fn command(&mut self, line: &str) -> ControlFlow<()> {
        let (typed, argument) = line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(name, rest)| (name, rest.trim()));
        let name = match typed {
            "q" | "exit" => "quit",
            "h" | "?" => "help",
            full => full,
        };
        match COMMANDS.iter().find(|command| command.name == name) {
            None => {
                let near = closest(name, COMMANDS.map(|command| command.name));
                let help = near.map_or("`:help` lists the commands".to_owned(), |near| {
                    format!("did you mean `:{near}`?")
                });
                self.misuse(
                    format!("there is no command {}", backticked(&format!(":{name}"))),
                    help,
                );
            }
            Some(ColonCommand { argument: wanted, .. })
                if !wanted.starts_with('[') && wanted.is_empty() != argument.is_empty() =>
            {
                let need = if wanted.is_empty() {
                    "takes nothing after it"
                } else {
                    "needs something after it"
                };
                self.misuse(
                    format!("`:{name}` {need}"),
                    format!("write `{}`", format!(":{name} {wanted}").trim_end()),
                );
            }
            Some(ColonCommand {
                action: ReplAction::Load | ReplAction::Save { .. } | ReplAction::Show,
                ..
            }) if self.app.session.options().sandboxed => {
                let message = format!("`:{name}` cannot use files in the sandbox");
                let error = Diagnostic::error(Code::Sandboxed, message);
                self.app.report(error.help("start the REPL without `--sandbox`"));
            }
            Some(command) => return self.perform(command.action, argument),
        }
        ControlFlow::Continue(())
    }

    fn perform(&mut self, action: ReplAction, argument: &str) -> ControlFlow<()> {
        match action {
            ReplAction::Help => match help::on(argument, self.app.console.width()) {
                Ok(text) => self.app.console.output(&text),
                Err(help) => {
                    self.misuse(format!("there is no help on {}", backticked(argument)), help)
                }
            },
            ReplAction::List => self.list(),
            ReplAction::Show => _ = self.show(argument),
            ReplAction::Load => _ = self.load(&typed_path(argument)),
            ReplAction::Reload if self.loaded.is_empty() => {
                self.misuse("no script has been loaded".to_owned(), "write `:load FILE` first")
            }
            ReplAction::Reload => self.loaded.clone().iter().for_each(|file| _ = self.load(file)),
            ReplAction::Save { may_replace } => self.save(&typed_path(argument), may_replace),
            ReplAction::Reset => {
                self.app.session.reset();
                self.loaded.clear();
                self.typed = self.app.session.setting().clone();
            }
            ReplAction::Quit => return ControlFlow::Break(()),
        }
        ControlFlow::Continue(())
    }

    pub(super) fn load(&mut self, path: &Path) -> Option<()> {
        let script = self.app.session.read_file(path);
        let script = self.app.succeed(script)?;
        if !self.loaded.iter().any(|known| known == path) {
            self.loaded.push(path.to_owned());
        }
        // A file means what it would mean to `fa FILE`, whatever was loaded or typed before it.
        let session = &mut self.app.session;
        let defaults = session.options().defaults.clone();
        let before = std::mem::replace(session.setting_mut(), defaults.clone());
        let tally = session.run_script(&script, Mode::Script, &mut self.app.console);
        let mut after = self.typed.clone();
        take_changes(&mut after, &defaults, session.setting());
        *session.setting_mut() = if tally.errors > 0 { before } else { after };
        self.app.console.closing_count(tally);
        Some(())
    }

    fn list(&mut self) {
        let definitions = self.app.session.definitions();
        let row = |definition: DefinitionSummary| {
            let over = |symbols: Arc<_>| format!(" over {}", brief(&spelling::alphabet(&symbols)));
            let alphabet = definition.alphabet.map(over).unwrap_or_default();
            vec![definition.usage, definition.description.to_owned() + &alphabet]
        };
        let rows = definitions.into_iter().map(row).collect();
        let mut lines = text::lines(&Table::of_rows(["name", "what"], rows)).split_off(1);
        if lines.is_empty() {
            lines.push("nothing is defined yet".to_owned());
        }
        let setting = self.app.session.setting();
        if let Some(symbols) = &setting.alphabet {
            lines.push(format!("alphabet {}", spelling::alphabet(symbols)));
        }
        lines.extend(setting.notation.map(|notation| format!("notation {}", notation.name())));
        self.app.console.output(&(lines.join("\n") + "\n"));
    }

    fn save(&mut self, path: &Path, may_replace: bool) {
        let path =
            if path.extension().is_none() { path.with_extension("fa") } else { path.to_owned() };
        let name = printable(&path.to_string_lossy());
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("fa")) {
            return self.misuse(
                format!("`:save` writes a script, but {name} does not end in `.fa`"),
                format!("for one automaton in that format, write `save A to \"{name}\"`"),
            );
        }
        let files = self.app.session.files();
        if !may_replace && files.is_file(&path) && !files.has_written(&path) {
            let message = format!("{name} exists, and this REPL did not write it");
            let error = Diagnostic::error(Code::UnwritableFile, message);
            return self.app.report(
                error.help(format!("choose another name, or write `:save! {name}` to replace it")),
            );
        }
        let script = self.app.session.transcript(&path);
        if self.app.write(&path, script.as_bytes()).is_some() {
            self.app.console.say(&format!(
                "saved {} to {name}",
                counted(self.app.session.definitions().len(), "definition")
            ));
        }
    }

    fn show(&mut self, expression: &str) -> Option<()> {
        let picture =
            self.app.session.convert(expression, false, Format::Svg, &mut self.app.console).1?;
        let write = || {
            let mut file = tempfile::Builder::new().prefix("fa-").suffix(".svg").tempfile()?;
            file.write_all(picture.as_bytes())?;
            file.keep().map(|(_, path)| path).map_err(|failure| failure.error)
        };
        let path = self.app.succeed(write().map_err(|error| {
            let message = format!("cannot write the picture: {}", cause(&error));
            Diagnostic::error(Code::UnwritableFile, message)
                .help("choose a place yourself, with `save A to \"a.svg\"`")
        }))?;
        self.app.console.output(&format!("{}\n", printable(&path.to_string_lossy())));
        std::io::stdin().is_terminal().then(|| open(&path))
    }
}
