//! Logins that are a part of a folder's name, as in `Lee, Ann(alee)` and `hw1-alee`.

use crate::grade::class::people::{id_key, is_number, names_agree, words};
use crate::grade::names::is_about_work;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Only so many words of a folder's name are looked at.
const MAX_WORDS: usize = 16;

/// A shorter number in a folder's name is more likely an assignment's than a student's.
const MIN_ID_DIGITS: usize = 4;

/// The places of the runs of letters and digits.
fn word_spans(text: &str) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (at, c) in text.char_indices().filter(|(_, c)| c.is_alphanumeric()) {
        match spans.last_mut().filter(|last| last.end == at) {
            Some(last) => last.end += c.len_utf8(),
            None => spans.push(at..at + c.len_utf8()),
        }
    }
    spans.truncate(MAX_WORDS);
    spans
}

/// The words that a class's folders and names are made of.
pub struct ClassWords {
    /// The words that most folders have and no student's name has, such as the assignment's title.
    common: FxHashSet<String>,
    in_names: FxHashSet<String>,
}

impl ClassWords {
    pub fn new<'a>(folders: &[&str], names: impl Iterator<Item = &'a str>) -> ClassWords {
        let in_names: FxHashSet<_> = names.flat_map(words).collect();
        let mut counts = FxHashMap::<String, usize>::default();
        for word in folders.iter().flat_map(|folder| FxHashSet::from_iter(words(folder))) {
            *counts.entry(word).or_default() += 1;
        }
        counts.retain(|word, &mut count| {
            count >= 2 && 2 * count > folders.len() && !in_names.contains(word)
        });
        ClassWords { common: counts.into_keys().collect(), in_names }
    }

    fn may_name_someone(&self, word: &str) -> bool {
        !is_number(word) && !is_about_work(word) && !self.common.contains(word)
    }

    /// The words of `text` that may be of a person's name or login.
    pub fn personal(&self, text: &str) -> Vec<String> {
        words(text).into_iter().filter(|word| self.may_name_someone(word)).collect()
    }

    /// The whole parts of `folder` that are logins, but for those inside a longer one.
    pub fn logins_in(&self, folder: &str, is_login: impl Fn(&str) -> bool) -> Vec<Range<usize>> {
        let spans = word_spans(folder);
        let mut found: Vec<Range<usize>> = Vec::new();
        for (index, first) in spans.iter().enumerate() {
            let mut parts = spans[index..].iter().rev().map(|last| first.start..last.end);
            let longest = parts.find(|part| {
                let text = &folder[part.clone()];
                let is_short_number = is_number(text) && text.len() < MIN_ID_DIGITS;
                is_login(&id_key(text)) && !is_short_number
            });
            found
                .extend(longest.filter(|part| found.last().is_none_or(|last| last.end < part.end)));
        }
        // Sakai puts the login in brackets, after a name that may look like another login.
        let is_bracketed = |part: &Range<usize>| {
            folder[..part.start].ends_with('(') && folder[part.end..].starts_with(')')
        };
        if found.iter().any(is_bracketed) {
            found.retain(is_bracketed);
        }
        found
    }

    /// Whether the rest of `folder` leaves no doubt that the login at `part` is meant, whose owner
    /// is called `name`. In `Lee_Ann_al7_301` it is not `lee`, nor in `hw1-ann-roy` is it `ann`.
    pub fn confirms(&self, folder: &str, part: Range<usize>, name: &str) -> bool {
        let (before, after) = (&folder[..part.start], &folder[part.end..]);
        let rest = [self.personal(before), self.personal(after)].concat();
        let name_words = words(name);
        if rest.iter().all(|word| name_words.contains(word)) || names_agree(&rest.join(" "), name) {
            return true;
        }
        // A word that is joined on by a sign that logins have may be more of the login.
        let neighbours = [
            before.strip_suffix(['-', '.']).and_then(|front| words(front).pop()),
            after.strip_prefix(['-', '.']).and_then(|back| words(back).into_iter().next()),
        ];
        let may_go_on = neighbours.iter().flatten().any(|word| self.may_name_someone(word));
        let login = &folder[part];
        let may_be_a_name = if name.is_empty() {
            // With no names to go by, a capital tells `Lee` from a login.
            login.starts_with(char::is_uppercase) && login.ends_with(char::is_lowercase)
        } else {
            let login = login.to_lowercase();
            rest.len() > 1 || rest.iter().chain([&login]).any(|word| self.in_names.contains(word))
        };
        !may_go_on && !may_be_a_name
    }
}
