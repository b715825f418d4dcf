//! The shape of a download: which system named it, and in which of its folders the students are.

use super::archive::{Listed, is_archive};
use super::handin::FileLocation;
use super::layouts::CourseSystem;
use super::people::words;
use crate::grade::key::Key;
use crate::grade::names::{base_name, is_about_work, split_extensions};
use rustc_hash::{FxHashMap, FxHashSet};

/// Some archivers put a folder round everything, and people put another round that.
const MAX_WRAPPERS: usize = 4;

/// A path in the download, and what is there.
pub type Entry = (String, Listed<FileLocation>);

pub fn top_of(path: &str) -> &str {
    path.split('/').next().unwrap_or(path)
}

/// Whether it is the list of students that Sakai, ILIAS or Brightspace puts beside their folders.
pub fn is_class_list(path: &str) -> bool {
    matches!(path, "grades.csv" | "index.html")
        || !path.contains('/') && (path.ends_with(".xlsx") || path.ends_with(".xls"))
}

fn may_hold_answers(path: &str) -> bool {
    is_archive(path) || split_extensions(path).1.is_some() && !is_class_list(path)
}

/// The system that named the most of what is at the top of the download.
pub fn system_of(entries: &[Entry]) -> Option<CourseSystem> {
    let tops: FxHashSet<_> = entries.iter().map(|(path, _)| top_of(path)).collect();
    let count = |system: CourseSystem| {
        let named: Vec<_> = entries
            .iter()
            .filter_map(|(path, _)| Some((top_of(path), system.read(path)?)))
            .collect();
        let count = FxHashSet::from_iter(named.iter().map(|(top, _)| *top)).len();
        // Two numbers may be in any file's name. They are Canvas's if most files have them and no
        // two students share an id.
        let ids = FxHashSet::from_iter(named.iter().map(|(_, name)| name.id)).len();
        let students =
            FxHashSet::from_iter(named.iter().map(|(_, name)| (name.student, name.id))).len();
        if system == CourseSystem::Canvas && (2 * count < tops.len() || 2 * ids <= students) {
            0
        } else {
            count
        }
    };
    let counted = CourseSystem::ALL.into_iter().rev().map(|system| (count(system), system));
    counted
        .max_by_key(|&(count, _)| count)
        .filter(|&(count, _)| count > 0)
        .map(|(_, system)| system)
}

/// The number of students that these files seem to be from.
pub fn apparent_students(entries: &[Entry], key: &Key) -> usize {
    if let Some(system) = system_of(entries) {
        let names = entries.iter().filter_map(|(path, _)| system.read(path));
        return FxHashSet::from_iter(names.map(|name| (name.student, name.id))).len();
    }
    // For each problem, or for none, the entries at the top that may hold an answer to it.
    let mut holders = FxHashMap::<Option<usize>, FxHashSet<&str>>::default();
    for (path, _) in entries.iter().filter(|(path, _)| may_hold_answers(path)) {
        let fitting = key.names.fitting(split_extensions(base_name(path)).0);
        let is_named_folder = path.contains('/') && !key.names.fitting(top_of(path)).is_empty();
        if !is_named_folder {
            holders.entry(fitting.first().copied()).or_default().insert(top_of(path));
        }
    }
    holders.values().map(FxHashSet::len).max().unwrap_or(0)
}

/// What is inside a folder that stands alone, and the loose files beside it.
struct Wrapped {
    name: String,
    inside: Vec<Entry>,
    beside: Vec<String>,
}

impl Wrapped {
    /// There is none if the folder is a system's, or if what is beside it may be a student's.
    fn among(entries: &[Entry]) -> Option<Wrapped> {
        let is_deep = |(path, _): &&Entry| path.trim_end_matches('/').contains('/');
        let name = top_of(&entries.iter().find(is_deep)?.0).to_owned();
        let mut wrapped = Wrapped { name, inside: Vec::new(), beside: Vec::new() };
        for entry @ (path, listed) in entries {
            match path.split_once('/') {
                Some((top, inner)) if top == wrapped.name => {
                    wrapped.inside.push((inner.to_owned(), listed.clone()))
                }
                _ if is_deep(&entry) || may_hold_answers(path) => return None,
                _ => wrapped.beside.push(path.clone()),
            }
        }
        system_of(entries).is_none().then_some(wrapped)
    }

    fn holds_a_class(&self, key: &Key) -> bool {
        let paths = self.inside.iter().map(|(path, _)| &**path);
        let (nested, loose): (Vec<_>, Vec<_>) = paths.partition(|path| path.contains('/'));
        let has_loose_answers =
            loose.iter().any(|path| may_hold_answers(path) && !is_archive(path));
        if system_of(&self.inside).is_some() {
            return true;
        } else if apparent_students(&self.inside, key) > 1 {
            // Beside another student's empty folder or PDF, loose files are one student's drafts.
            return !has_loose_answers || self.stands_alone();
        }
        // In a small class, no two students need have answered the same problem.
        let mut folders: FxHashSet<_> = nested.into_iter().map(top_of).collect();
        folders.retain(|folder| key.names.fitting(folder).is_empty());
        let is_assignment = words(&self.name).first().is_some_and(|word| is_about_work(word));
        let has_empty_folder = self.inside.iter().any(|(_, listed)| listed.is_empty_folder());
        (is_assignment || has_empty_folder) && folders.len() > 1 && !has_loose_answers
    }

    fn stands_alone(&self) -> bool {
        self.beside.iter().all(|path| is_class_list(path))
    }
}

/// The entries without the folders round the whole class, and the files beside those folders.
pub fn without_wrappers(entries: Vec<Entry>, key: &Key) -> (Vec<Entry>, Vec<String>) {
    let mut levels: Vec<Wrapped> = Vec::new();
    while levels.len() < MAX_WRAPPERS
        && let Some(next) = Wrapped::among(levels.last().map_or(&entries, |last| &last.inside))
    {
        levels.push(next);
    }
    // If no folder holds a class, there is one student, whose folder is the last that stands alone.
    let alone = levels.iter().take_while(|level| level.stands_alone()).count();
    let class = levels.iter().rposition(|level| level.holds_a_class(key));
    levels.truncate(class.map_or(alone.saturating_sub(1), |class| class + 1));
    let beside = levels.iter().flat_map(|level| level.beside.clone()).collect();
    (levels.pop().map_or(entries, |innermost| innermost.inside), beside)
}
