//! Answers that several students share in more than their meaning. This is noted, and changes no mark.

use super::marks::Student;
use super::review::{Concern, Likeness};
use crate::automata::{StateDiagram, sorted_set};
use crate::diagnostic::{brief, some_of};
use indexmap::{IndexMap, IndexSet};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Two students may well type the same shorter file.
const MIN_FILE_BYTES: usize = 200;
const MAX_NAMED_STUDENTS: usize = 6;

fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub fn file_fingerprint(text: &str) -> Option<(Likeness, u64)> {
    (text.len() >= MIN_FILE_BYTES).then(|| (Likeness::File, fingerprint(text)))
}

/// It does not depend on the names or the order of the states.
pub fn positions_fingerprint(diagram: &StateDiagram) -> Option<(Likeness, u64)> {
    let positions = diagram.states.iter().filter_map(|state| state.position);
    let positions = sorted_set(positions.map(|(x, y)| [x.to_bits(), y.to_bits()]));
    (positions.len() > 1).then(|| (Likeness::Positions, fingerprint(positions)))
}

/// Puts on the review list each answer whose fingerprint another student's has too.
pub fn note_likeness(students: &mut [Student]) {
    let mut owners = IndexMap::<(Likeness, u64), IndexSet<usize>>::new();
    for (index, student) in students.iter().enumerate() {
        for &print in student.marks.iter().flat_map(|mark| &mark.fingerprints) {
            owners.entry(print).or_default().insert(index);
        }
    }
    owners.retain(|_, group| group.len() > 1);
    let names = |group: &IndexSet<usize>| {
        some_of(group.iter().map(|&index| brief(&students[index].name)), MAX_NAMED_STUDENTS)
    };
    let groups: IndexMap<_, _> =
        owners.iter().map(|(&print, group)| (print, (group.len(), names(group)))).collect();
    let marks = students.iter_mut().flat_map(|student| &mut student.marks);
    for mark in marks.filter(|mark| mark.overridden.is_none()) {
        // The same file has the same positions, so those are news only if more students share them.
        let mut noted = 0;
        for (likeness, fingerprint) in mark.fingerprints.clone() {
            if let Some((size, students)) =
                groups.get(&(likeness, fingerprint)).filter(|group| group.0 > noted)
            {
                noted = *size;
                mark.add_review(
                    Concern::Alike { likeness, fingerprint, students: students.clone() },
                    None,
                );
            }
        }
    }
}
