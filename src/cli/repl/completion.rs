//! What Tab offers.

use super::catalogue::COMMANDS;
use super::help::topic_names;
use crate::ide::{CompletionKind, EntryContext};
use crate::ir::Builtin;
use crate::spelling::is_name_continue;
use rustyline::completion::{FilenameCompleter, Pair};

fn candidate(word: &str, suffix: &str) -> Pair {
    Pair { display: word.to_owned(), replacement: format!("{word}{suffix}") }
}

/// `text` is an entry or a part of one, and the cursor is at its end.
fn in_script(text: &str, context: &EntryContext) -> Vec<Pair> {
    let suffix = |kind| if kind == CompletionKind::Function { "(" } else { "" };
    let (_, offered) = context.completions(text, text.len());
    offered.iter().map(|offer| candidate(&offer.text, suffix(offer.kind))).collect()
}

/// Where the word before `position` begins, and what it could become.
pub fn complete(
    line: &str,
    position: usize,
    context: &EntryContext,
) -> rustyline::Result<(usize, Vec<Pair>)> {
    let before = &line[..position];
    let command = before.trim_start().strip_prefix(':').map(|rest| rest.split_once(' '));
    if matches!(command, Some(Some(("load" | "save" | "save!", _))))
        || before.chars().rev().take_while(|&c| c != '\n').filter(|&c| c == '"').count() % 2 == 1
    {
        return FilenameCompleter::new().complete_path(line, position);
    }
    let mut words: Vec<Pair> = match command {
        None => in_script(before, context),
        Some(None) => COMMANDS.iter().map(|command| candidate(command.name, "")).collect(),
        Some(Some(("help", _))) => {
            let functions = Builtin::ALL.iter().map(|builtin| builtin.name());
            topic_names().chain(functions).map(|name| candidate(name, "")).collect()
        }
        Some(Some((_, expression))) => in_script(expression, context),
    };
    let start = before.trim_end_matches(is_name_continue).len();
    words.retain(|word| word.display.starts_with(&before[start..]));
    words.sort_by(|left, right| left.display.cmp(&right.display));
    Ok((start, words))
}
