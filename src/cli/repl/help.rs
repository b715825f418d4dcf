//! `:help`.

use super::commands::COMMANDS;
use crate::diagnostic::closest;
use crate::ir::Builtin;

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
    format!("  {:<27} {}\n", signature.usage, signature.help)
}

fn command(&(name, argument, help): &(&str, &str, &str)) -> String {
    format!("  {:<15} {help}\n", format!(":{name} {argument}"))
}

/// The text, or else what to try instead.
pub fn on(subject: &str) -> Result<String, String> {
    let subject = subject.trim_start_matches(':').trim_end_matches("()");
    let all_topics = Vec::from_iter(topic_names()).join(", ");
    if subject.is_empty() {
        return Ok(format!(
            "Type a statement or an expression, like:\n  let A = /(a|b)*abb/\n  A == /(a|b)*bb/\n  explain minimize(A)\n\n{}\nTopics: {all_topics}\n",
            String::from_iter(COMMANDS.iter().map(command))
        ));
    } else if subject == "functions" {
        return Ok(Builtin::ALL.iter().map(function).collect());
    }
    let functions = Builtin::ALL.iter().filter(|builtin| builtin.name() == subject).map(function);
    let commands = COMMANDS.iter().filter(|command| command.0 == subject).map(command);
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
