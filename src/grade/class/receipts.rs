//! Blackboard's receipts, which tell a student's name and hold any text that they typed.

use super::handin::Handin;

/// What a receipt says in place of typed text.
const NO_TEXT: &str = "There is no student submission text data";

pub struct Receipt {
    /// The student's name and user name, which are on the first line.
    student: Option<(String, String)>,
    pub has_typed_text: bool,
}

fn student_in(line: &str) -> Option<(String, String)> {
    let (name, user) = line.split_once(':')?.1.trim().strip_suffix(')')?.rsplit_once('(')?;
    Some((name.trim().to_owned(), user.to_owned()))
}

fn has_typed_text(receipt: &str) -> bool {
    match receipt.split_once("Submission Field:") {
        Some((_, rest)) => {
            let ends = ["\nComments:", "\nFiles:"].map(|heading| rest.find(heading));
            let field = rest[..ends.into_iter().flatten().min().unwrap_or(rest.len())].trim();
            !field.is_empty() && !field.starts_with(NO_TEXT)
        }
        // The headings are in the site's language, but typed text is always HTML.
        None => receipt.contains("</") || receipt.contains("<br"),
    }
}

impl Receipt {
    /// A receipt that cannot be read, and so has no `text`, may hold anything.
    pub fn of_text(text: Option<&str>) -> Receipt {
        Receipt {
            student: text.and_then(|text| student_in(text.lines().next()?)),
            has_typed_text: text.is_none_or(has_typed_text),
        }
    }
}

/// The longest beginning that ends in `_` and that all have, short of a whole name.
fn common_title<'a>(names: &[&'a str]) -> &'a str {
    let Some(&first) = names.first() else { return "" };
    let mut titles = first.match_indices('_').map(|(at, _)| &first[..=at]);
    if names.iter().all(|name| *name == first) {
        // With one student, only a number after the first `_` shows that the title goes on.
        return titles
            .find(|title| !first[title.len()..].starts_with(|c: char| c.is_ascii_digit()))
            .unwrap_or("");
    }
    titles.rfind(|title| names.iter().all(|name| name.starts_with(title))).unwrap_or("")
}

/// Blackboard's file names run the title and the user name together. A receipt tells them apart.
pub fn name_students(handins: &mut [(Handin, Vec<Receipt>)]) {
    let told = |(handin, receipts): &(Handin, Vec<Receipt>)| {
        let students = receipts.iter().filter_map(|receipt| receipt.student.as_ref());
        students.rev().find_map(|(name, user)| {
            let title = handin.name.strip_suffix(user).filter(|title| title.ends_with('_'))?;
            Some((title.to_owned(), name.clone(), user.clone()))
        })
    };
    let told: Vec<_> = handins.iter().map(told).collect();
    let names: Vec<_> = handins.iter().map(|(handin, _)| &*handin.name).collect();
    let title = told.iter().flatten().last().map_or(common_title(&names), |(title, ..)| title);
    let title = title.to_owned();
    for ((handin, _), told) in handins.iter_mut().zip(told) {
        let user = handin.name.strip_prefix(&title).unwrap_or(&handin.name).to_owned();
        let (name, user) = told.map_or((user.clone(), user), |(_, name, user)| (name, user));
        (handin.name, handin.given_name, handin.id) = (name.clone(), name, Some(user));
    }
}
