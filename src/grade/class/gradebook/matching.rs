//! Matching: which rows of a gradebook belong to each hand-in, or why that is not certain.

use super::columns::GradebookColumns;
use super::logins::ClassWords;
use super::worksheet::is_participant;
use crate::automata::{sort_as_set, sorted_set};
use crate::grade::class::handin::Handin;
use crate::grade::class::layouts::{CANVAS_ANONYMOUS, CourseSystem};
use crate::grade::class::people::{id_key, is_number, name_forms, names_agree, words};
use crate::grade::class::spreadsheet::{Spreadsheet, cell_text};
use crate::grade::names::simplified;
use rustc_hash::FxHashMap;

/// When more people than this share a name or an id, they are not told apart.
const MAX_RIVALS: usize = 20;

/// A student as the gradebook lists them.
pub struct Person {
    pub row: usize,
    /// There is one for each column of ids, and any may be empty.
    ids: Vec<String>,
    /// It is empty if the gradebook has no names.
    name: String,
    /// What the name may really be, if the gradebook's encoding was guessed.
    other_names: Vec<String>,
    group: String,
}

impl Person {
    pub fn in_row(sheet: &Spreadsheet, columns: &GradebookColumns, row: usize) -> Person {
        let cell = |&column: &usize| cell_text(&sheet.rows[row], column);
        let prefix = &columns.worksheet.id_prefix;
        let ids = columns.ids.iter().map(cell).map(|id| id.strip_prefix(prefix).unwrap_or(id));
        let name = Vec::from_iter(columns.name.iter().map(cell)).join(" ");
        // Under blind marking, the id may stand in place of the name.
        let is_name = name.contains(char::is_alphabetic)
            && (prefix.is_empty() || !name.strip_prefix(prefix).is_some_and(is_number));
        Person {
            row,
            ids: ids.map(str::to_owned).collect(),
            other_names: sheet.other_readings(&name),
            name: if is_name { name.trim().to_owned() } else { String::new() },
            group: columns.group.as_ref().map_or("", cell).to_owned(),
        }
    }

    /// Their name, or else their id.
    pub fn label(&self) -> &str {
        let mut labels = [&self.name].into_iter().chain(&self.ids);
        labels.find(|label| !label.is_empty()).map_or("", String::as_str)
    }

    /// Their ids, and the part of each e-mail address before the `@`.
    fn logins(&self) -> impl Iterator<Item = &str> {
        let ids = self.ids.iter().filter(|id| !id.is_empty());
        ids.flat_map(|id| [&**id].into_iter().chain(id.split_once('@').map(|(login, _)| login)))
    }
}

/// Why a hand-in has no row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum RowDoubt {
    NoRow,
    /// Canvas hid who the student is.
    Anonymous,
    /// The row with its id has another name.
    OtherName,
    /// The row with its name has another id.
    OtherId,
    /// Its name has a row's login in it, but may be someone else's.
    LoginInOtherName,
    SeveralRows,
    /// Another hand-in fits the same row.
    SharedRow,
}

pub struct RowMatch {
    /// Indices into the people: those who get the score, or those whom the doubt is about.
    pub people: Vec<usize>,
    pub doubt: Option<RowDoubt>,
}

impl RowMatch {
    fn doubtful(doubt: RowDoubt, people: &[usize]) -> RowMatch {
        RowMatch { people: people.iter().copied().take(MAX_RIVALS).collect(), doubt: Some(doubt) }
    }

    fn the_only(people: &[usize]) -> RowMatch {
        match people {
            [] => RowMatch::doubtful(RowDoubt::NoRow, people),
            [only] => RowMatch { people: vec![*only], doubt: None },
            _ => RowMatch::doubtful(RowDoubt::SeveralRows, people),
        }
    }
}

/// Indices into the people, by some text of theirs.
#[derive(Default)]
struct PeopleBy(FxHashMap<String, Vec<usize>>);

impl PeopleBy {
    fn add(&mut self, text: String, person: usize) {
        if !text.is_empty() {
            let people = self.0.entry(text).or_default();
            if people.last() != Some(&person) {
                people.push(person);
            }
        }
    }

    fn get(&self, text: &str) -> &[usize] {
        self.0.get(text).map_or(&[], Vec::as_slice)
    }
}

/// A group's name as Moodle puts it in a file's name.
fn group_key(name: &str) -> String {
    let kept = name.replace('_', " ").replace(|c| "&<>\"`|':\\/".contains(c), "");
    Vec::from_iter(kept.split_whitespace()).join(" ")
}

struct Directory<'a> {
    people: &'a [Person],
    columns: &'a GradebookColumns,
    by_first_id: PeopleBy,
    by_login: PeopleBy,
    by_name: PeopleBy,
    by_loose_login: PeopleBy,
    by_group: PeopleBy,
    by_loose_group: PeopleBy,
    class_words: ClassWords,
}

impl<'a> Directory<'a> {
    fn new(people: &'a [Person], columns: &'a GradebookColumns, handins: &[Handin]) -> Self {
        let folders: Vec<_> = handins.iter().map(|handin| &*handin.given_name).collect();
        let mut directory = Directory {
            people,
            columns,
            by_first_id: PeopleBy::default(),
            by_login: PeopleBy::default(),
            by_name: PeopleBy::default(),
            by_loose_login: PeopleBy::default(),
            by_group: PeopleBy::default(),
            by_loose_group: PeopleBy::default(),
            class_words: ClassWords::new(&folders, people.iter().map(|person| &*person.name)),
        };
        for (index, person) in people.iter().enumerate() {
            if let Some(id) = person.ids.first() {
                directory.by_first_id.add(id_key(id), index);
            }
            for login in person.logins() {
                directory.by_login.add(id_key(login), index);
                directory.by_loose_login.add(simplified(login), index);
            }
            for form in name_forms(&person.name) {
                directory.by_name.add(form, index);
            }
            directory.by_group.add(group_key(&person.group), index);
            directory.by_loose_group.add(simplified(&person.group), index);
        }
        directory
    }

    fn with_id(&self, handin: &Handin) -> &[usize] {
        let Some(id) = handin.id.as_deref().map(id_key) else { return &[] };
        let first = self.by_first_id.get(&id);
        if first.is_empty() && handin.system != self.columns.system {
            self.by_login.get(&id)
        } else {
            first
        }
    }

    fn is_blind(&self, handin: &Handin) -> bool {
        let mut name = words(&handin.given_name);
        name.retain(|word| !is_number(word));
        let prefix = words(&self.columns.worksheet.id_prefix).concat();
        // Older versions put the group's name before the word.
        let ends = (0..name.len()).map(|start| name[start..].concat());
        match handin.system {
            Some(CourseSystem::Moodle) => {
                ends.into_iter().any(|end| is_participant(&end) || end == prefix)
            }
            Some(CourseSystem::Canvas) => name.first().is_some_and(|word| word == CANVAS_ANONYMOUS),
            Some(CourseSystem::Blackboard | CourseSystem::Brightspace) | None => false,
        }
    }

    /// Whether nothing speaks against `person`, who has the hand-in's id.
    fn is_confirmed(&self, handin: &Handin, person: &Person) -> bool {
        let given = &handin.given_name;
        if self.is_blind(handin) {
            true
        } else if person.name.is_empty() {
            // The number of a Moodle group is not a participant's.
            person.group.is_empty() || handin.system != Some(CourseSystem::Moodle)
        } else {
            !given.contains(char::is_alphabetic)
                || names_agree(given, &person.name)
                || person.other_names.iter().any(|name| names_agree(given, name))
                || person.logins().any(|login| id_key(login) == id_key(given))
        }
    }

    fn by_id(&self, handin: &Handin) -> RowMatch {
        let holders = self.with_id(handin);
        if holders.len() > MAX_RIVALS {
            return RowMatch::the_only(holders);
        }
        let mut confirmed = holders.to_vec();
        confirmed.retain(|&person| self.is_confirmed(handin, &self.people[person]));
        let namesakes = self.by_name.get(&simplified(&handin.given_name));
        if !confirmed.is_empty() {
            RowMatch::the_only(&confirmed)
        } else if !holders.is_empty() {
            RowMatch::doubtful(RowDoubt::OtherName, holders)
        } else if self.is_blind(handin) && handin.system == Some(CourseSystem::Canvas) {
            RowMatch::doubtful(RowDoubt::Anonymous, &[])
        } else if !namesakes.is_empty() {
            RowMatch::doubtful(RowDoubt::OtherId, namesakes)
        } else {
            RowMatch::doubtful(RowDoubt::NoRow, &[])
        }
    }

    /// The people whose login or name is all of `text`.
    fn called(&self, text: &str) -> Vec<usize> {
        let loose = simplified(text);
        let (named, exact) = (self.by_name.get(&loose), self.by_login.get(&id_key(text)));
        let logged = if exact.is_empty() { self.by_loose_login.get(&loose) } else { exact };
        // A login tells apart those who share the name that it is made of.
        if matches!(exact, [only] if named.binary_search(only).is_ok()) {
            return exact.to_vec();
        }
        sorted_set(named.iter().chain(logged).copied().take(MAX_RIVALS))
    }

    fn by_name(&self, folder: &str) -> RowMatch {
        let called = self.called(folder);
        if !called.is_empty() {
            return RowMatch::the_only(&called);
        }
        let (mut confirmed, mut doubted) = (Vec::new(), Vec::new());
        let is_login = |text: &str| !self.by_login.get(text).is_empty();
        for part in self.class_words.logins_in(folder, is_login) {
            let owners = self.by_login.get(&id_key(&folder[part.clone()]));
            for &person in owners.iter().take(MAX_RIVALS) {
                let name = &self.people[person].name;
                let is_confirmed = self.class_words.confirms(folder, part.clone(), name);
                if is_confirmed { &mut confirmed } else { &mut doubted }.push(person);
            }
        }
        sort_as_set(&mut confirmed);
        if !confirmed.is_empty() {
            RowMatch::the_only(&confirmed)
        } else if !doubted.is_empty() {
            RowMatch::doubtful(RowDoubt::LoginInOtherName, &doubted)
        } else {
            RowMatch::doubtful(RowDoubt::NoRow, &[])
        }
    }

    /// The members of the group that is called `name`, if there is such a group.
    fn by_group(&self, name: &str) -> Option<RowMatch> {
        let exact = self.by_group.get(&group_key(name));
        let members =
            if exact.is_empty() { self.by_loose_group.get(&simplified(name)) } else { exact };
        let group = &self.people[*members.first()?].group;
        Some(if members.iter().all(|&member| self.people[member].group == *group) {
            RowMatch { people: members.to_vec(), doubt: None }
        } else {
            RowMatch::doubtful(RowDoubt::SeveralRows, members)
        })
    }

    /// `shares_ids` says that the gradebook has the kind of id that the download has, and
    /// `all_are_groups` that every hand-in has the name of a group.
    fn rows_of(&self, handin: &Handin, shares_ids: bool, all_are_groups: bool) -> RowMatch {
        let as_person = match handin.system {
            _ if handin.id.is_none() => self.by_name(&handin.given_name),
            // Its downloads have a number that its gradebook need not show.
            Some(CourseSystem::Brightspace) => Some(self.by_id(handin))
                .filter(|found| found.doubt.is_none() && !self.columns.name.is_empty())
                .unwrap_or_else(|| self.by_name(&handin.given_name)),
            _ if shares_ids || self.is_blind(handin) => self.by_id(handin),
            // These write a login or a name alone, so no part of it is anyone's login.
            Some(CourseSystem::Blackboard | CourseSystem::Canvas) => {
                RowMatch::the_only(&self.called(&handin.given_name))
            }
            Some(CourseSystem::Moodle) | None => self.by_name(&handin.given_name),
        };
        let Some(as_group) = self.by_group(&handin.given_name) else { return as_person };
        // A Moodle group's number may be anybody's id, so it does not count.
        if as_person.doubt.is_some()
            || handin.system == Some(CourseSystem::Moodle)
            || as_person.people == as_group.people
        {
            as_group
        } else if all_are_groups {
            RowMatch::doubtful(RowDoubt::SeveralRows, &[as_person.people, as_group.people].concat())
        } else {
            as_person
        }
    }
}

/// One match for each hand-in. No person gets the score of two.
pub fn match_all(
    people: &[Person],
    columns: &GradebookColumns,
    handins: &[Handin],
) -> Vec<RowMatch> {
    let directory = Directory::new(people, columns, handins);
    let shares_ids = handins.iter().any(|handin| {
        handin.system.is_some() && handin.system == columns.system
            || !directory.with_id(handin).is_empty()
    });
    let all_are_groups =
        handins.iter().all(|handin| directory.by_group(&handin.given_name).is_some());
    let mut matches: Vec<_> = handins
        .iter()
        .map(|handin| directory.rows_of(handin, shares_ids, all_are_groups))
        .collect();
    // For each person, the hand-ins that fit, and how many of those hold any work.
    let mut claims = vec![(0_usize, 0_usize); people.len()];
    for (handin, found) in handins.iter().zip(&matches).filter(|(_, found)| found.doubt.is_none()) {
        for &person in &found.people {
            claims[person].0 += 1;
            claims[person].1 += usize::from(!handin.is_empty());
        }
    }
    for (handin, found) in handins.iter().zip(&mut matches) {
        let is_shared = |&person: &usize| {
            let (all, with_work) = claims[person];
            if handin.is_empty() { all > 1 } else { with_work > 1 }
        };
        if found.doubt.is_none() && found.people.iter().any(is_shared) {
            found.doubt = Some(RowDoubt::SharedRow);
        }
    }
    matches
}
