//! The commands that begin with a colon.

use super::{Repl, help};
use crate::diagnostic::{Code, Diagnostic, backticked, closest, counted};
use crate::explain::document::Table;
use crate::files::cause;
use crate::formats::Format;
use crate::ir::Type;
use crate::lower::Meaning;
use crate::render::documents::text;
use crate::session::{Mode, Sink};
use crate::spelling::{self, printable};
use std::io::{IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Each command's name, what follows it, and what it does.
pub const COMMANDS: [(&str, &str, &str); 8] = [
    ("help", "[TOPIC]", "this list, or help on a topic or a function"),
    ("list", "", "the definitions so far"),
    ("show", "EXPR", "draw an automaton, and open the picture"),
    ("load", "FILE", "run a script here"),
    ("reload", "", "run the loaded scripts again"),
    ("save", "FILE.fa", "write a script that reproduces the definitions"),
    ("reset", "", "forget all definitions"),
    ("quit", "", "leave; so does Ctrl-D"),
];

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
        match (name, COMMANDS.iter().find(|command| command.0 == name)) {
            (_, None) => {
                let near = closest(name, COMMANDS.map(|command| command.0));
                let help = near.map_or("`:help` lists the commands".to_owned(), |near| {
                    format!("did you mean `:{near}`?")
                });
                self.misuse(
                    format!("there is no command {}", backticked(&format!(":{name}"))),
                    help,
                );
            }
            (_, Some((_, wanted, _)))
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
            ("load" | "save" | "show", _) if self.app.session.compiler.files.sandboxed => {
                let error = Diagnostic::error(
                    Code::Sandboxed,
                    format!("`:{name}` cannot use files in the sandbox"),
                );
                self.app.report(error.help("start the REPL without `--sandbox`"));
            }
            ("help", _) => match help::on(argument) {
                Ok(text) => self.app.console.output(&text),
                Err(help) => {
                    self.misuse(format!("there is no help on {}", backticked(argument)), help)
                }
            },
            ("list", _) => self.list(),
            ("show", _) => _ = self.show(argument),
            ("load", _) => _ = self.load(&typed_path(argument)),
            ("reload", _) if self.loaded.is_empty() => {
                self.misuse("no script has been loaded".to_owned(), "write `:load FILE` first")
            }
            ("reload", _) => self.loaded.clone().iter().for_each(|file| _ = self.load(file)),
            ("save", _) => self.save(&typed_path(argument)),
            ("reset", _) => {
                self.app.session.reset();
                self.loaded.clear();
            }
            _ => return ControlFlow::Break(()),
        }
        ControlFlow::Continue(())
    }

    pub(super) fn load(&mut self, path: &Path) -> Option<()> {
        let script = self.app.session.read_file(path);
        let script = self.app.succeed(script)?;
        if !self.loaded.iter().any(|known| known == path) {
            self.loaded.push(path.to_owned());
        }
        let tally = self.app.session.run_script(&script, Mode::Script, &mut self.app.console);
        self.app.console.closing_count(tally);
        Some(())
    }

    fn list(&mut self) {
        let (session, setting) = (&self.app.session, &self.app.session.scope.setting);
        let row = |index: usize| {
            let definition = &session.compiler.definitions[session.scope.names[index]];
            match &definition.meaning {
                Meaning::Function(function) => vec![
                    format!("{}({})", definition.name, function.parameters.join(", ")),
                    "a function".to_owned(),
                ],
                Meaning::Value(value) => {
                    let node = session.compiler.program.node(*value);
                    let alphabet = matches!(node.ty, Type::Language(_)).then(|| {
                        format!(
                            " over {}",
                            crate::diagnostic::brief(&spelling::alphabet(&node.alphabet.symbols))
                        )
                    });
                    vec![
                        definition.name.clone(),
                        node.ty.described().to_owned() + &alphabet.unwrap_or_default(),
                    ]
                }
            }
        };
        let mut lines =
            text::lines(&Table::new(["name", "what"], session.scope.names.len(), usize::MAX, row))
                .split_off(1);
        lines.extend(lines.is_empty().then(|| "nothing is defined yet".to_owned()));
        lines.extend(
            setting
                .alphabet
                .iter()
                .map(|symbols| format!("alphabet {}", spelling::alphabet(symbols))),
        );
        lines.extend(setting.notation.map(|notation| format!("notation {}", notation.name())));
        self.app.console.output(&(lines.join("\n") + "\n"));
    }

    fn save(&mut self, path: &Path) {
        let path =
            if path.extension().is_none() { path.with_extension("fa") } else { path.to_owned() };
        let name = printable(&path.to_string_lossy());
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("fa")) {
            return self.misuse(
                format!("`:save` writes a script, but {name} does not end in `.fa`"),
                format!("for one automaton in that format, write `save A to \"{name}\"`"),
            );
        }
        let script = self.app.session.transcript(&path);
        if self.app.write(&path, script.as_bytes()).is_some() {
            self.app.console.say(&format!(
                "saved {} to {name}",
                counted(self.app.session.scope.names.len(), "definition")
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
