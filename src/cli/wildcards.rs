//! Wildcards in lists of files. On Windows it is the program, and not the shell, that expands them.
//! No other argument is expanded, or the regex `/a*/` could turn into the name of a folder.

use super::arguments::{Command, Fmt, Match, Scripts};
use glob::{MatchOptions, Pattern};
use std::path::PathBuf;

/// As a shell does elsewhere, it leaves out hidden files and keeps a pattern that matches nothing.
fn matches(path: PathBuf) -> Vec<PathBuf> {
    let Some(text) = path.to_str().filter(|text| text.contains(['*', '?'])) else {
        return vec![path];
    };
    // A name on Windows may hold brackets, but neither `*` nor `?`.
    let pattern = text.replace('[', &Pattern::escape("["));
    let options = MatchOptions {
        case_sensitive: false,
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    let found: Vec<_> = glob::glob_with(&pattern, options).into_iter().flatten().collect();
    // A folder that cannot be listed is kept, to be reported when it is read.
    let found =
        found.into_iter().map(|entry| entry.unwrap_or_else(|error| error.path().to_owned()));
    if found.len() == 0 { vec![path] } else { found.collect() }
}

pub fn expanded(mut command: Command) -> Command {
    let paths = match &mut command {
        Command::Run(Scripts { files, .. })
        | Command::Check(Scripts { files, .. })
        | Command::Ir(Scripts { files, .. })
        | Command::Repl { files }
        | Command::Match(Match { files, .. })
        | Command::Fmt(Fmt { files, .. }) => files,
        Command::Grade(grade) => &mut grade.paths,
        Command::Equiv { .. }
        | Command::Convert(_)
        | Command::Lsp { .. }
        | Command::Sheet(_)
        | Command::Completions { .. } => return command,
    };
    *paths = paths.drain(..).flat_map(matches).collect();
    command
}
