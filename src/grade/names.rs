//! Name matching: which problem a file's name speaks of, whatever else the student put in it.

use crate::formats::Format;
use crate::ir::Problem;
use unicode_normalization::UnicodeNormalization;

/// A name with more parts than this is matched only by its first ones.
const MAX_PARTS: usize = 64;

/// A copy's number has at most this many digits. More is a date or a student's number.
const MAX_COPY_DIGITS: usize = 2;

/// So few letters just after a number name a part of that problem, as in `q1b` or `q1ii`.
const MAX_SUBPART_LETTERS: usize = 2;

const WORK_WORDS: &str = "hw hwk homework assignment assign asg asst lab ps pset set sheet \
    blatt td tp week project quiz exam submission submissions download abgabe abgaben v ver \
    version attempt try draft copy final late main master";

const PROBLEM_WORDS: &str = "p pr prob problem problema q qn ques question e ex exer exercise \
    exercice ejercicio exercicio esercizio task no nr num number answer ans aufgabe opgave zad";

/// The files that a course hands out have numbers too.
const HANDOUT_WORDS: &str = "example examples sample handout lecture lec slide slides notes \
    demo template starter fig figure";

/// A longer number is a year or a student's.
const MAX_PROBLEM_DIGITS: usize = 3;

/// A run of letters in lower case, or of digits without leading zeros.
#[derive(Debug)]
struct NamePart {
    text: String,
    is_number: bool,
    /// No separator stands between it and the part before.
    is_joined: bool,
}

fn parts(name: &str) -> Vec<NamePart> {
    let mut parts: Vec<NamePart> = Vec::new();
    let mut previous = ' ';
    for c in name.nfc() {
        let last = parts.last_mut().filter(|_| previous.is_alphanumeric());
        // In `SmithQ1`, a capital begins a part. In `q1aB` it does not. So does a change to or
        // from a script with no capitals, which may have no spaces either.
        let begins_word = |last: &NamePart| {
            let has_case = |letter: char| letter.is_lowercase() || letter.is_uppercase();
            c.is_uppercase() && previous.is_lowercase() && last.text.chars().count() > 1
                || has_case(c) != has_case(previous)
        };
        match last {
            _ if !c.is_alphanumeric() => {}
            Some(last) if last.is_number == c.is_numeric() && !begins_word(last) => {
                last.text.extend(c.to_lowercase())
            }
            last => {
                let is_joined = last.is_some();
                parts.push(NamePart {
                    text: c.to_lowercase().collect(),
                    is_number: c.is_numeric(),
                    is_joined,
                });
            }
        }
        previous = c;
    }
    for part in parts.iter_mut().filter(|part| part.is_number) {
        let zeros = part.text.len() - part.text.trim_start_matches('0').len();
        part.text.drain(..zeros.min(part.text.len() - 1));
    }
    parts.truncate(MAX_PARTS);
    parts
}

/// The parts as one text. Two numbers stay apart, since `q1_1` is not `q11`.
fn joined(parts: &[NamePart]) -> String {
    let mut text = String::new();
    for (index, part) in parts.iter().enumerate() {
        if index > 0 && part.is_number && parts[index - 1].is_number {
            text.push('.');
        }
        text += &part.text;
    }
    text
}

/// Whether the parts after a number begin like the `b` of `q1b`, and not like the `v2` of `q1v2`.
fn begins_with_subpart(parts: &[NamePart]) -> bool {
    match parts {
        [first, number, ..] if first.text == "v" && number.is_joined => false,
        [first, ..] => {
            first.is_joined
                && first.text.chars().count() <= MAX_SUBPART_LETTERS
                && first.text.chars().all(|c| c.is_lowercase() || c.is_numeric())
        }
        [] => false,
    }
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The number of the problem that a name speaks of, with the letter of its part: `1` for `hw6_1`,
/// and `2b` for `prob2b`. The numbers in `hw6`, `mod3` and `ends_with_1` are not problems'.
fn problem_number(parts: &[NamePart]) -> Option<String> {
    let is_problems = |&index: &usize| {
        let before = index.checked_sub(1).map(|before| &parts[before]);
        parts[index].is_number
            && parts[index].text.len() <= MAX_PROBLEM_DIGITS
            && before.is_none_or(|word| word.is_number || is_among(&word.text, PROBLEM_WORDS))
    };
    let start = (0..parts.len()).find(is_problems)?;
    let mut end = start + parts[start..].iter().take_while(|part| part.is_number).count();
    let is_letter = |part: &NamePart| matches!(part.text.as_bytes(), [b'a'..=b'i']);
    if begins_with_subpart(&parts[end..]) || parts.get(end).is_some_and(is_letter) {
        end += 1;
    }
    let has_another = (end..parts.len()).any(|index| is_problems(&index));
    (!has_another).then(|| joined(&parts[start..end]))
}

/// Whether a word in lower case, like `homework`, `hw2` or `final`, tells of the work and not of
/// who did it or which problem it answers.
pub fn is_about_work(word: &str) -> bool {
    is_among(word.trim_end_matches(|c: char| c.is_ascii_digit()), WORK_WORDS)
}

/// `name` without case, separators or leading zeros.
pub fn simplified(name: &str) -> String {
    joined(&parts(name))
}

/// The last part of a path.
pub fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A file's name without its extensions, and the format that they name: `q1.jff.txt` is a JFLAP
/// file.
pub fn split_extensions(file: &str) -> (&str, Option<Format>) {
    let mut stem = base_name(file);
    let mut format = None;
    while let Some((front, extension)) = stem.rsplit_once('.') {
        match Format::from_extension(extension).filter(|named| named.is_read()) {
            Some(named) => format = Some(named),
            None if format.is_none() && extension.eq_ignore_ascii_case("xml") => {
                format = Some(Format::Jff)
            }
            None => break,
        }
        stem = front;
    }
    (stem, format)
}

/// A stem without the number that a system gives to a copy, `q1 (2)` or `q1-2`, and that number.
pub fn split_copy_number(stem: &str) -> (&str, usize) {
    let numbered = match stem.strip_suffix(')') {
        Some(front) => front.rsplit_once('('),
        None => stem.rsplit_once('-'),
    };
    let is_number =
        |digits: &str| digits.len() <= MAX_COPY_DIGITS && !digits.starts_with(['0', '+']);
    let copy = numbered.and_then(|(front, digits)| {
        Some((front.trim_end(), digits.parse().ok().filter(|_| is_number(digits))?))
    });
    copy.filter(|(front, _)| !front.is_empty()).unwrap_or((stem, 0))
}

/// `text` without a number in brackets, which is a copy's and never a problem's.
fn without_brackets(text: &str) -> &str {
    if text.ends_with(')') { split_copy_number(text).0 } else { text }
}

pub struct ProblemNames {
    /// The simplified names and aliases of a key's problems, each with the problem's index.
    names: Vec<(String, usize)>,
    /// The number in each problem's name, if it has one.
    numbers: Vec<Option<String>>,
}

impl ProblemNames {
    pub fn new<'a>(problems: impl Iterator<Item = &'a Problem>) -> ProblemNames {
        ProblemNames::of(problems.map(|problem| (&*problem.name, &problem.aliases[..])))
    }

    fn of<'a>(problems: impl Iterator<Item = (&'a str, &'a [String])>) -> ProblemNames {
        let mut all = ProblemNames { names: Vec::new(), numbers: Vec::new() };
        for (index, (name, aliases)) in problems.enumerate() {
            let names = [name].into_iter().chain(aliases.iter().map(String::as_str));
            let names = names.map(simplified).filter(|name| !name.is_empty());
            all.names.extend(names.map(|name| (name, index)));
            // A key may also number its problems like `L1` or `dfa1`.
            let parts = parts(name);
            let is_label = |word: &NamePart| {
                !word.is_number && word.text.len() == 1 || is_among(&word.text, "dfa nfa regex")
            };
            let label = usize::from(parts.first().is_some_and(is_label));
            all.numbers.push(problem_number(&parts).or_else(|| problem_number(&parts[label..])));
        }
        all
    }

    /// The problems that `name` is, as a whole.
    pub fn called(&self, name: &str) -> Vec<usize> {
        let wanted = simplified(name);
        self.names.iter().filter(|(name, _)| *name == wanted).map(|&(_, index)| index).collect()
    }

    /// The only problem that has the number in `text`, unless `text` has a problem's name in it.
    pub fn numbered(&self, text: &str) -> Option<usize> {
        let parts = parts(without_brackets(text));
        let is_handout = parts.iter().any(|part| is_among(&part.text, HANDOUT_WORDS));
        let number = problem_number(&parts).filter(|_| !is_handout)?;
        let has_it = |&index: &usize| self.numbers[index].as_ref() == Some(&number);
        let mut problems = (0..self.numbers.len()).filter(has_it);
        problems.next().filter(|_| problems.next().is_none() && self.fitting(text).is_empty())
    }

    /// The problems with the longest name that is a whole part of `text`.
    pub fn fitting(&self, text: &str) -> Vec<usize> {
        let parts = parts(without_brackets(text));
        let mut longest = 0;
        let mut problems = Vec::new();
        for start in 0..parts.len() {
            for end in start + 1..=parts.len() {
                let candidate = joined(&parts[start..end]);
                if !self.names.iter().any(|(name, _)| name.starts_with(&candidate)) {
                    break;
                }
                // `q1b` answers a part of `q1`, and not `q1`.
                let is_cut_short = parts[end - 1].is_number && begins_with_subpart(&parts[end..]);
                for (name, index) in
                    self.names.iter().filter(|(name, _)| *name == candidate && !is_cut_short)
                {
                    if name.len() > longest {
                        longest = name.len();
                        problems.clear();
                    }
                    if name.len() == longest && !problems.contains(index) {
                        problems.push(*index);
                    }
                }
            }
        }
        problems
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names_of(problems: &[&str]) -> ProblemNames {
        ProblemNames::of(problems.iter().map(|&name| (name, &[][..])))
    }

    #[test]
    fn a_number_finds_a_problem_only_where_it_can_mean_nothing_else() {
        let problems = ["Problem1", "q02a", "q02b", "Mod3", "dfa4", "nfa4", "hw6_5", "Problem6"];
        let names = names_of(&problems);
        for (stem, wanted) in [
            ("1", Some("Problem1")),
            ("01 (2)", Some("Problem1")),
            ("prob1", Some("Problem1")),
            ("hw6_1", Some("Problem1")),
            ("Lee_CS301_HW6-Q1_v2", Some("Problem1")),
            ("20261234_1_final", Some("Problem1")),
            ("2b", Some("q02b")),
            ("hw1_2_a", Some("q02a")),
            ("5", Some("hw6_5")),
            ("2", None),
            ("3", None),
            ("4", None),
            ("1b", None),
            ("11", None),
            ("1_6", None),
            ("q1_q6", None),
            ("hw6", None),
            ("ends_with_1", None),
            ("lecture3_1", None),
            ("1_mod3", None),
        ] {
            assert_eq!(names.numbered(stem).map(|index| problems[index]), wanted, "{stem}");
        }
    }

    #[test]
    fn a_file_goes_to_the_longest_name_that_is_a_whole_part_of_its_own() {
        let problems = ["q01a", "q01", "q10", "q1_1", "EvenOnes", "ex 2"];
        let names = names_of(&problems);
        for (file, wanted) in [
            ("Name_L01_q01_a.jff", &["q01a"][..]),
            ("NameL01_Q1A.JFF.txt", &["q01a"]),
            ("SmithQ01a (12).jff.jff", &["q01a"]),
            ("Name_L01_q01_.jff", &["q01"]),
            ("q1 (1).jff", &["q01"]),
            ("hw2.q1-1.jff", &["q1_1"]),
            ("q010final.jff", &["q10"]),
            ("ann-even_ones-v2.fa", &["EvenOnes"]),
            ("EX02.jff", &["ex 2"]),
            ("q10_ex2.jff", &["q10", "ex 2"]),
            ("q10v2.jff", &["q10"]),
            ("第q10题.jff", &["q10"]),
            ("q01ab.jff", &[]),
            ("q101a.jff", &[]),
            ("q1b.jff", &[]),
            ("seq10.jff", &[]),
            ("q11.jff", &[]),
        ] {
            let found: Vec<_> = names
                .fitting(split_extensions(file).0)
                .into_iter()
                .map(|index| problems[index])
                .collect();
            assert_eq!(found, wanted, "{file}");
        }
    }
}
