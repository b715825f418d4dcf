//! `:help`.

use super::catalogue::{COMMANDS, ColonCommand};
use crate::diagnostic::closest;
use crate::ir::Builtin;
use crate::render::wrap::hanging;
use unicode_width::UnicodeWidthStr;

/// Each topic begins with a line `# names`, its own first and then other words that lead to it.
const TOPICS: &str = include_str!("help.txt");

fn topics() -> impl Iterator<Item = (Vec<&'static str>, &'static str)> {
    TOPICS
        .split("\n# ")
        .filter_map(|topic| topic.trim_start_matches("# ").split_once('\n'))
        .map(|(names, text)| (names.split(' ').collect(), text))
}

pub fn topic_names() -> impl Iterator<Item = &'static str> {
    topics().map(|(names, _)| names[0]).chain(["functions"])
}

fn function(builtin: &Builtin) -> String {
    let signature = builtin.signature();
    format!("  {:<27}  {}\n", signature.usage, signature.help)
}

fn command(ColonCommand { name, argument, help, .. }: &ColonCommand) -> String {
    format!("  {:<15}  {help}\n", format!(":{name} {argument}"))
}

fn unwrapped(subject: &str) -> Result<String, String> {
    let subject = subject.trim_start_matches(':').trim_end_matches("()");
    let all_topics = Vec::from_iter(topic_names()).join(", ");
    if subject.is_empty() {
        return Ok(format!(
            "Type a statement or an expression, like:\n  let A = /(a|b)*abb/\n  A == \
                 /(a|b)*bb/\n  explain minimize(A)\n\n{}\nTopics: {all_topics}\n",
            String::from_iter(COMMANDS.iter().map(command))
        ));
    } else if subject == "functions" {
        return Ok(Builtin::ALL.iter().map(function).collect());
    }
    let functions = Builtin::ALL.iter().filter(|builtin| builtin.name() == subject).map(function);
    let commands = COMMANDS.iter().filter(|command| command.name == subject).map(command);
    let topics = topics()
        .filter(|(names, _)| names.contains(&subject))
        .map(|(_, text)| format!("{}\n", text.trim_end()));
    Some(String::from_iter(functions.chain(commands).chain(topics)))
        .filter(|text| !text.is_empty())
        .ok_or_else(|| {
            let near = closest(
                subject,
                topic_names().chain(Builtin::ALL.iter().map(|builtin| builtin.name())),
            );
            near.map_or(format!("the topics are {all_topics}, and each function"), |near| {
                format!("did you mean `:help {near}`?")
            })
        })
}

/// A line that is too long, with what it says of an example kept beside the example if there is
/// room.
fn wrap_line(line: &str, width: usize) -> String {
    if line.width() <= width {
        return line.to_owned();
    }
    let text = line.trim_start();
    let indent = &line[..line.len() - text.len()];
    let Some((example, remark)) = line.rsplit_once("  ") else {
        return hanging(indent, text, Some(width));
    };
    if 2 * example.width() < width {
        return hanging(&format!("{example}  "), remark, Some(width));
    }
    let example = if example.trim().is_empty() {
        String::new()
    } else {
        hanging(indent, example.trim(), Some(width)) + "\n"
    };
    example + &hanging("      ", remark, Some(width))
}

/// The text, wrapped at `width`, or else what to try instead.
pub fn on(subject: &str, width: Option<usize>) -> Result<String, String> {
    Ok(unwrapped(subject)?
        .lines()
        .map(|line| wrap_line(line, width.unwrap_or(usize::MAX)) + "\n")
        .collect())
}
