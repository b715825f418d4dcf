//! Name matching: which problem a file's name speaks of, whatever else the student put in it.

use crate::ir::Problem;
use crate::session::Format;
use unicode_normalization::UnicodeNormalization;

/// A name with more parts than this is matched only by its first ones.
const MAX_PARTS: usize = 64;

/// A copy's number has at most this many digits. More is a date or a student's number.
const MAX_COPY_DIGITS: usize = 2;

/// So few letters just after a number name a part of that problem, as in `q1b` or `q1ii`.
const MAX_SUBPART_LETTERS: usize = 2;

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
            let has_case = |own: char| own.is_lowercase() || own.is_uppercase();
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
        match Format::from_extension(extension).filter(|own| own.is_read()) {
            Some(own) => format = Some(own),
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

/// The simplified names and aliases of a key's problems, each with the problem's index.
pub struct ProblemNames(Vec<(String, usize)>);

impl ProblemNames {
    pub fn new<'a>(problems: impl Iterator<Item = &'a Problem>) -> ProblemNames {
        let names_of = |(index, problem): (usize, &'a Problem)| {
            [&problem.name]
                .into_iter()
                .chain(&problem.aliases)
                .map(move |name| (simplified(name), index))
        };
        ProblemNames(
            problems.enumerate().flat_map(names_of).filter(|(name, _)| !name.is_empty()).collect(),
        )
    }

    /// The problems that `name` is, as a whole.
    pub fn called(&self, name: &str) -> Vec<usize> {
        let name = simplified(name);
        self.0.iter().filter(|(own, _)| *own == name).map(|&(_, index)| index).collect()
    }

    /// The problems with the longest name that is a whole part of `text`.
    pub fn fitting(&self, text: &str) -> Vec<usize> {
        // A number in brackets is a copy's, and never a problem's.
        let text = if text.ends_with(')') { split_copy_number(text).0 } else { text };
        let parts = parts(text);
        let mut longest = 0;
        let mut problems = Vec::new();
        for start in 0..parts.len() {
            for end in start + 1..=parts.len() {
                let candidate = joined(&parts[start..end]);
                if !self.0.iter().any(|(name, _)| name.starts_with(&candidate)) {
                    break;
                }
                // `q1b` answers a part of `q1`, and not `q1`.
                let is_cut_short = parts[end - 1].is_number && begins_with_subpart(&parts[end..]);
                for (name, index) in
                    self.0.iter().filter(|(name, _)| *name == candidate && !is_cut_short)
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

    #[test]
    fn a_file_goes_to_the_longest_name_that_is_a_whole_part_of_its_own() {
        let problems = ["q01a", "q01", "q10", "q1_1", "EvenOnes", "ex 2"];
        let names = ProblemNames(
            problems.iter().enumerate().map(|(index, name)| (simplified(name), index)).collect(),
        );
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
