//! The handout that is printed.

use super::task::Task;
use crate::automata::grammar::Linearity;
use crate::automata::{Budget, Limit};
use crate::diagnostic::{backticked, counted};
use crate::explain::document::{Block, Document};
use crate::grade::marks::total;
use crate::ir::{Form, Requirement, Setting};
use crate::spelling::{self, Notation, printable, word_list};

fn points(points: f64) -> String {
    format!("{points} {}", if points == 1.0 { "point" } else { "points" })
}

fn demand(requirement: Requirement) -> &'static str {
    match requirement {
        Requirement::Minimal => "be minimal",
        Requirement::Complete => "have an edge from every state on every symbol",
        Requirement::NoEpsilon => "have no ε edge",
        Requirement::Linear(Linearity::Left) => "be left-linear",
        Requirement::Linear(Linearity::Right) => "be right-linear",
    }
}

fn instructions(task: &Task) -> String {
    let wanted = match task.count {
        Some(count) => counted(count, "different word"),
        None if task.submit == Form::Words => {
            format!("the right ones among `{}`", word_list(&task.among))
        }
        None => task.wanted.to_owned(),
    };
    let mut demands =
        Vec::from_iter(task.requirements.iter().map(|&requirement| demand(requirement).to_owned()));
    demands.extend(task.max_states.map(|most| format!("have at most {}", counted(most, "state"))));
    let demands = if demands.is_empty() {
        String::new()
    } else {
        format!(" It must {}.", demands.join(" and "))
    };
    format!("Hand in {wanted}, under the name {}.{demands}", backticked(&task.name))
}

/// What is new in `wanted`, which then becomes `current`.
fn setting_sentence(current: &mut Setting, wanted: &Setting) -> Option<Block> {
    let alphabet = wanted.alphabet.as_deref().filter(|_| wanted.alphabet != current.alphabet);
    let alphabet =
        alphabet.map(|alphabet| format!("The alphabet is `{}`.", spelling::alphabet(alphabet)));
    let notation =
        wanted.notation.filter(|_| wanted.notation != current.notation).map(|notation| {
            match notation {
                Notation::Textbook => "In a regex, `+` is union.".to_owned(),
                Notation::Unix => "In a regex, `|` is union and `+` is one or more.".to_owned(),
            }
        });
    *current = wanted.clone();
    Some(Vec::from_iter(alphabet.into_iter().chain(notation)).join(" "))
        .filter(|text| !text.is_empty())
        .map(Block::Sentence)
}

pub fn document(tasks: &[Task], budget: &Budget) -> Result<Document, Limit> {
    let is_solved = tasks.iter().any(|task| task.model.is_some());
    let sum = points(total(tasks.iter().map(|task| task.points)));
    let mut blocks = vec![
        Block::Heading(if is_solved { "Solutions" } else { "Problem sheet" }.to_owned()),
        Block::Sentence(format!("{}, for {sum} in all.", counted(tasks.len(), "problem"))),
    ];
    let mut setting = Setting::default();
    blocks.extend(tasks.first().and_then(|first| setting_sentence(&mut setting, &first.setting)));
    for task in tasks {
        blocks.push(Block::Heading(format!("{} ({})", task.name, points(task.points))));
        blocks.extend((!task.title.is_empty()).then(|| Block::Sentence(printable(&task.title))));
        blocks.extend(setting_sentence(&mut setting, &task.setting));
        blocks.push(Block::Sentence(instructions(task)));
        for name in &task.given_names {
            let given = task.given.iter().find(|given| given.name == *name);
            blocks.push(Block::Sentence(format!(
                "You are given {}{}",
                backticked(name),
                if given.is_some() { ":" } else { ", as above." }
            )));
            blocks
                .extend(given.map(|given| given.blocks(budget)).transpose()?.into_iter().flatten());
        }
        let Some(model) = task.model.as_ref().filter(|_| task.submit != Form::Manual) else {
            continue;
        };
        blocks.extend(model.remarks().into_iter().map(Block::Sentence));
        let lead = if model.answer.is_some() {
            "A right answer:"
        } else {
            "No right answer of this kind was found, so check that there is one."
        };
        blocks.push(Block::Sentence(lead.to_owned()));
        if let Some(answer) = &model.answer {
            blocks.extend(answer.blocks(budget)?);
        }
    }
    Ok(blocks)
}
