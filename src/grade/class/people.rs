//! People's names and ids, which every system and every person writes a little differently.

use crate::grade::names::simplified;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A name with more words than this is compared only by its first ones.
const MAX_WORDS: usize = 12;

/// The letters that have no accent to strip, as systems that keep to ASCII spell them.
const PLAIN_LETTERS: [(char, &str); 8] = [
    ('ß', "ss"),
    ('æ', "ae"),
    ('œ', "oe"),
    ('ø', "o"),
    ('ł', "l"),
    ('đ', "d"),
    ('ð', "d"),
    ('ı', "i"),
];
const GERMAN_LETTERS: [(char, &str); 3] = [('ä', "ae"), ('ö', "oe"), ('ü', "ue")];

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The same for two ids that are one, though a spreadsheet has dropped leading zeros or added
/// `.0`, or Brightspace has put `#` before it.
pub fn id_key(id: &str) -> String {
    let id = id.strip_prefix('#').unwrap_or(id);
    let whole = match id.split_once(['.', ',']) {
        Some((whole, decimals)) if decimals.bytes().all(|byte| byte == b'0') => whole,
        _ => id,
    };
    if is_number(whole) {
        format!("{:0>1}", whole.trim_start_matches('0'))
    } else {
        id.to_lowercase().nfc().collect()
    }
}

/// The words of a name in lower case. `O'Neil` is one word, since file names lose the apostrophe.
pub fn words(name: &str) -> Vec<String> {
    let lower: String = name.to_lowercase().replace(['\'', '’'], "").nfc().collect();
    let words = lower.split(|c: char| !c.is_alphanumeric() && !is_combining_mark(c));
    words.filter(|word| !word.is_empty()).take(MAX_WORDS).map(str::to_owned).collect()
}

/// The forms of a person's name that downloads use: `Lee, Ann` is `leeann` and `annlee`.
pub fn name_forms(name: &str) -> Vec<String> {
    let mut pieces: Vec<_> = if name.contains(',') {
        name.splitn(2, ',').collect()
    } else {
        name.split_whitespace().take(MAX_WORDS).collect()
    };
    let mut forms = Vec::new();
    for _ in 0..pieces.len() {
        let form = simplified(&pieces.join(" "));
        if !form.is_empty() && !forms.contains(&form) {
            forms.push(form);
        }
        pieces.rotate_left(1);
    }
    forms
}

fn without_accents(name: &str) -> String {
    let bare: String = name.nfd().filter(|&c| !is_combining_mark(c)).collect();
    PLAIN_LETTERS.iter().fold(bare, |text, (letter, plain)| text.replace(*letter, plain))
}

/// A name without its accents, with `ue` for `ü`, and without the letters that are not ASCII.
fn spellings(name: &str) -> [Vec<String>; 3] {
    let name: String = name.to_lowercase().nfc().collect();
    let german = GERMAN_LETTERS
        .iter()
        .fold(name.clone(), |text, (letter, plain)| text.replace(*letter, plain));
    let ascii = name.replace(|c: char| !c.is_ascii() && !c.is_whitespace(), "");
    [words(&without_accents(&name)), words(&without_accents(&german)), words(&ascii)]
}

/// Whether `text` is two or more of `words` run together, or all of them.
fn is_run_together(mut text: &str, words: &[String]) -> bool {
    let mut unused: Vec<_> = words.iter().collect();
    unused.sort_by_key(|word| std::cmp::Reverse(word.len()));
    while let Some(next) = unused.iter().position(|word| text.starts_with(*word)) {
        text = &text[unused.remove(next).len()..];
    }
    text.is_empty() && (unused.is_empty() || words.len() - unused.len() >= 2)
}

fn words_agree(given: &[String], listed: &[String]) -> bool {
    let has_all = |whole: &[String], part: &[String]| part.iter().all(|word| whole.contains(word));
    match (given, listed) {
        ([], _) | (_, []) => false,
        // Canvas runs a name together, and the roster may have only the first name or the last.
        ([joined], [only]) => joined.starts_with(only) || joined.ends_with(only),
        _ => {
            has_all(given, listed)
                || is_run_together(&given.concat(), listed)
                || is_run_together(&listed.concat(), given)
        }
    }
}

/// Whether the name that a download gives can be the one that a roster lists. The order of the
/// words, accents and a middle name on one side do not matter. This is too weak to find a student
/// by: it confirms an id.
pub fn names_agree(given: &str, listed: &str) -> bool {
    let [given, listed] = [given, listed].map(spellings);
    // Without its other letters, too little may be left of a name to tell it by.
    let is_telling = |words: &[String]| words.iter().map(String::len).sum::<usize>() >= 4;
    words_agree(&given[0], &listed[0])
        || words_agree(&given[1], &listed[1])
        || is_telling(&given[2]) && is_telling(&listed[2]) && words_agree(&given[2], &listed[2])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_agrees_with_itself_however_a_system_writes_it() {
        for (given, listed) in [
            ("leeann", "Lee, Ann"),
            ("leeann", "Lee, Ann Marie"),
            ("leeann", "Ann"),
            ("de_la_cruzann", "Ann de la Cruz"),
            ("Ann Marie Lee", "Lee, Ann"),
            ("Ann Lee", "Ann Marie Lee"),
            ("Team Red-Ann Lee", "Ann Lee"),
            ("Sean ONeil", "O'Neil, Seán"),
            ("mllerjrg", "Müller, Jörg"),
            ("Mueller_Joerg", "Jörg Müller"),
            ("Lukasz Wojcik", "Łukasz Wójcik"),
            ("王小明", "小明 王"),
        ] {
            assert!(names_agree(given, listed), "{given} and {listed}");
        }
    }

    #[test]
    fn a_shared_word_is_no_agreement() {
        for (given, listed) in [
            ("Bo Lee", "Ann Lee"),
            ("leeanna", "Lee, Ann"),
            ("Student 1", "Student 12"),
            ("Team Red", "Ann Red"),
            ("Red", "Ann Red"),
            ("王小明", "李小明"),
        ] {
            assert!(!names_agree(given, listed), "{given} and {listed}");
        }
    }
}
