//! The wrong answers to one problem, grouped by the way in which they are wrong.

use crate::explain::runs::verb_for;
use crate::grade::assessment::AnswerGroup;
use crate::grade::marks::{Mark, Status, Student};
use indexmap::IndexMap;

/// A heading is set against at most this many others that begin like it.
const MAX_CONTRASTS: usize = 3;

pub struct WrongGroup<'a> {
    /// Differs from that of every other group.
    pub heading: String,
    pub example: &'a Mark,
    /// Indices into the students.
    pub members: Vec<usize>,
    pub lowest: f64,
    pub highest: f64,
}

/// The first word on which two languages are known to differ, as `group` treats it.
fn contrast(group: &AnswerGroup, other: &AnswerGroup) -> Option<String> {
    let agreed =
        group.first_words.iter().zip(&other.first_words).take_while(|(a, b)| a == b).count();
    let order = |word: &&String| (word.len(), word.to_string());
    let word = [group, other]
        .into_iter()
        .filter_map(|group| group.first_words.get(agreed))
        .min_by_key(order)?;
    Some(format!("{} {word}", verb_for(group.first_words.get(agreed) == Some(word))))
}

/// The commonest first.
pub fn wrong_groups(students: &[Student], problem: usize) -> Vec<WrongGroup<'_>> {
    let mut found = IndexMap::<(&str, &str), (&AnswerGroup, WrongGroup)>::new();
    for (index, mark) in students.iter().map(|student| &student.marks[problem]).enumerate() {
        let Some(class) = mark.group.as_ref().filter(|_| mark.status != Status::Correct) else {
            continue;
        };
        let empty = WrongGroup {
            heading: class.summary.clone(),
            example: mark,
            members: Vec::new(),
            lowest: mark.score,
            highest: mark.score,
        };
        let (_, group) =
            found.entry((mark.status.name(), &class.identity)).or_insert((class, empty));
        group.members.push(index);
        group.lowest = group.lowest.min(mark.score);
        group.highest = group.highest.max(mark.score);
    }
    found.sort_by(|_, (_, a), _, (_, b)| b.members.len().cmp(&a.members.len()));
    let classes: Vec<_> = found.values().map(|&(class, _)| class).collect();
    let mut seen = IndexMap::<String, usize>::new();
    let mut groups = Vec::new();
    for (class, mut group) in found.into_values() {
        let twins = classes
            .iter()
            .filter(|other| other.summary == class.summary && other.identity != class.identity);
        let contrasts = indexmap::IndexSet::<_>::from_iter(
            twins.take(MAX_CONTRASTS).filter_map(|twin| contrast(class, twin)),
        );
        if !contrasts.is_empty() {
            group.heading += &format!("; also {}", Vec::from_iter(contrasts).join(", "));
        }
        let count = seen.entry(group.heading.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 {
            group.heading += &format!(" (variant {count})");
        }
        groups.push(group);
    }
    groups
}
