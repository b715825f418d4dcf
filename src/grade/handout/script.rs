//! The handout that is filled in and handed back.

use super::task::Task;
use crate::ir::{Form, Setting};
use crate::spelling::{printable, quoted, word_list};

const OPENING: &str =
    "# Write each answer below its task, under the task's name, and hand this file in.\n";
const SOLVED_OPENING: &str = "# Solutions: not for students.\n";

fn problem_block(task: &Task) -> String {
    let mut lines = Vec::from_iter(task.given_names.iter().map(|name| format!("given {name}")));
    lines.extend((task.submit != Form::Any).then(|| format!("submit {}", task.submit.word())));
    lines.extend(task.count.map(|count| format!("count {count}")));
    if task.submit == Form::Words && task.count.is_none() {
        lines.push(format!("among {}", word_list(&task.among)));
    }
    lines.extend(task.max_states.map(|most| format!("max_states {most}")));
    lines.extend(
        task.requirements.iter().map(|requirement| format!("require {}", requirement.word())),
    );
    lines.push(format!("points {}", task.points));
    let title = if task.title.is_empty() {
        String::new()
    } else {
        format!(" {}", quoted(&task.title, '"'))
    };
    format!("problem {}{title} {{\n  {}\n}}\n", task.name, lines.join("\n  "))
}

pub fn script(tasks: &[Task]) -> String {
    let is_solved = tasks.iter().any(|task| task.model.is_some());
    let mut paragraphs = vec![if is_solved { SOLVED_OPENING } else { OPENING }.to_owned()];
    let mut setting = Setting::default();
    for task in tasks {
        for given in &task.given {
            paragraphs.extend([setting.change_to(&given.setting), format!("{}\n", given.text)]);
        }
        paragraphs.push(setting.change_to(&task.setting));
        let mut text = problem_block(task);
        match task.model.as_ref().map(|model| (model.remarks(), &model.answer)) {
            Some((remarks, answer)) => {
                for remark in remarks {
                    text += &format!("# {}\n", printable(&remark.replace('`', "")));
                }
                text.extend(answer.iter().map(|answer| format!("{}\n", answer.text)));
            }
            None if task.outline.is_empty() => {}
            None => {
                text += &format!("# Write {}:  {}\n", task.wanted.replace('`', ""), task.outline)
            }
        }
        paragraphs.push(text);
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n")
}
