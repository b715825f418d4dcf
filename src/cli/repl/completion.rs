//! What Tab offers.

use super::catalogue::COMMANDS;
use super::help::topic_names;
use crate::ir::Builtin;
use crate::spelling::RESERVED_WORDS;
use crate::spelling::is_name_continue;
use rustyline::completion::{FilenameCompleter, Pair};

/// Where the word before `position` begins, and what it could become.
pub fn complete(
    line: &str,
    position: usize,
    names: &[String],
) -> rustyline::Result<(usize, Vec<Pair>)> {
    let before = &line[..position];
    let command = before
        .trim_start()
        .strip_prefix(':')
        .map(|rest| rest.split_once(' ').map(|(name, _)| name));
    if matches!(command, Some(Some("load" | "save" | "save!")))
        || before.matches('"').count() % 2 == 1
    {
        return FilenameCompleter::new().complete_path(line, position);
    }
    let start = before.trim_end_matches(is_name_continue).len();
    let functions =
        |suffix| Builtin::ALL.iter().map(move |builtin| format!("{}{suffix}", builtin.name()));
    let mut words: Vec<String> = match command {
        Some(None) => COMMANDS.iter().map(|command| command.name.to_owned()).collect(),
        Some(Some("help")) => topic_names().map(str::to_owned).chain(functions("")).collect(),
        _ => names
            .iter()
            .cloned()
            .chain(functions("("))
            .chain(RESERVED_WORDS.into_iter().map(str::to_owned))
            .collect(),
    };
    words.retain(|word| word.starts_with(&before[start..]));
    words.sort();
    Ok((
        start,
        words
            .into_iter()
            .map(|word| Pair { display: word.trim_end_matches('(').to_owned(), replacement: word })
            .collect(),
    ))
}
