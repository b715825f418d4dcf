//! Answer finding: which file or definition of a submission answers a problem. It goes by names
//! alone, never by what would score best.

use super::key::Key;
use super::marks::Status;
use super::names::{base_name, split_copy_number, split_extensions};
use super::submission::{Submission, SubmittedFile, inner_path};
use crate::formats::Format;
use crate::session::AnswerSource;
use crate::spelling::printable;
use std::path::Path;

/// A file is looked through for a picture or for prose only if it is no larger than this.
const MAX_SEARCHED_BYTES: usize = 1 << 20;

const MAX_COPIES: usize = 100;

/// A file, or one definition in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub file: usize,
    pub definition: Option<usize>,
}

#[derive(Default)]
pub struct Finding {
    pub candidates: Vec<Candidate>,
    /// Another problem whose name fits the file just as well.
    pub rival: Option<usize>,
}

impl Finding {
    fn of(candidates: Vec<Candidate>) -> Finding {
        Finding { candidates, rival: None }
    }
}

/// A way of finding an answer. The first two do not look inside zips or at documents.
#[derive(Clone, Copy)]
enum Way {
    ExactName,
    OnlyAutomaton,
    ExactNameAnywhere,
    NameInAutomaton,
    NameInAnyFile,
    NameInPath,
    OnlyAutomatonAnywhere,
    NumberInAutomaton,
    NumberInAnyFile,
}

/// The surest way comes first. The first that finds anything decides.
const WAYS: [Way; 9] = [
    Way::ExactName,
    Way::OnlyAutomaton,
    Way::ExactNameAnywhere,
    Way::NameInAutomaton,
    Way::NameInAnyFile,
    Way::NameInPath,
    Way::OnlyAutomatonAnywhere,
    Way::NumberInAutomaton,
    Way::NumberInAnyFile,
];

/// How surely a file holds an answer, going by its extension.
#[derive(Clone, Copy, PartialEq)]
enum FileKind {
    Automaton,
    /// A text file, or one with no extension: perhaps a note.
    Plain,
    /// A table or LaTeX document: perhaps something else altogether.
    Document,
    Unreadable,
}

fn kind_of_format(format: Format) -> FileKind {
    use Format::*;
    match format {
        Fa | Jff | Jflap | Dot | Att | Mata | Json | Regex => FileKind::Automaton,
        Txt => FileKind::Plain,
        Csv | Tsv | Tex => FileKind::Document,
        Svg | Mmd | C | Rs | Py => FileKind::Unreadable,
    }
}

/// The kind of a file by its last extension alone.
fn strict_kind(file: &SubmittedFile) -> FileKind {
    match Path::new(base_name(&file.path)).extension() {
        Some(extension) => Format::from_extension(&extension.to_string_lossy())
            .map_or(FileKind::Unreadable, kind_of_format),
        None => FileKind::Plain,
    }
}

fn loose_kind(file: &SubmittedFile) -> FileKind {
    split_extensions(&file.path).1.map_or_else(|| strict_kind(file), kind_of_format)
}

/// The search for one problem's answer among some of the files.
struct AnswerSearch<'a> {
    submission: &'a Submission,
    key: &'a Key,
    problem: usize,
    /// The files that are searched, as indices into the submission's.
    files: Vec<usize>,
}

impl AnswerSearch<'_> {
    fn file(&self, index: usize) -> &SubmittedFile {
        &self.submission.files[index]
    }

    fn only(&self, keep: impl Fn(&SubmittedFile) -> bool) -> AnswerSearch<'_> {
        AnswerSearch {
            files: self.files.iter().copied().filter(|&index| keep(self.file(index))).collect(),
            ..*self
        }
    }

    fn definitions(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<Candidate> {
        let mut found = Vec::new();
        for &file in &self.files {
            let entries =
                self.submission.outlines[file].iter().flat_map(|outline| &outline.definitions);
            let wanted = entries.enumerate().filter(|(_, entry)| is_wanted(&entry.name));
            found.extend(wanted.map(|(entry, _)| Candidate { file, definition: Some(entry) }));
        }
        found
    }

    /// `definitions`, and the files that `fits` picks, but for those that a definition is in or
    /// loads.
    fn with_files(
        &self,
        mut found: Vec<Candidate>,
        fits: impl Fn(&SubmittedFile) -> bool,
    ) -> Vec<Candidate> {
        let covered: Vec<_> =
            found.iter().flat_map(|&candidate| self.submission.files_of(candidate)).collect();
        for &index in &self.files {
            if fits(self.file(index)) && !covered.contains(&self.file(index).path) {
                found.extend(self.submission.whole(index));
            }
        }
        found
    }

    fn exact(&self) -> Finding {
        let name = &self.key.problem(self.problem).name;
        // Other letter cases count only if the name itself is nowhere defined.
        let mut found = self.definitions(|defined| defined == name);
        if found.is_empty() {
            found = self.definitions(|defined| defined.to_lowercase() == name.to_lowercase());
        }
        let mut found = self.with_files(found, |file| file.is_named(name));
        // Beside `q1.jff`, `q1.txt` is a note.
        let is_automaton =
            |found: &Candidate| loose_kind(self.file(found.file)) == FileKind::Automaton;
        if found.iter().any(is_automaton) {
            found.retain(is_automaton);
        }
        Finding::of(found)
    }

    /// The only file, if the key has only one problem.
    fn lone(&self) -> Finding {
        match self.files[..] {
            [only] if self.key.problems().len() == 1 => Finding::of(self.submission.whole(only)),
            _ => Finding::default(),
        }
    }

    /// `fitting` gives the problems that a file's path speaks of.
    fn loose(&self, fitting: impl Fn(&SubmittedFile) -> Vec<usize>) -> Finding {
        let names = &self.key.names;
        let definitions = self.definitions(|name| names.called(name) == [self.problem]);
        let mut candidates =
            self.with_files(definitions, |file| fitting(file).contains(&self.problem));
        // A definition that bears another problem's name answers that one, whatever its file is
        // called.
        let called = |candidate: &Candidate| {
            self.submission.name_of(*candidate).map(|name| names.called(name)).unwrap_or_default()
        };
        candidates.retain(|candidate| {
            called(candidate).is_empty() || called(candidate).contains(&self.problem)
        });
        let rival_of = |candidate: &Candidate| {
            let mut others = fitting(self.file(candidate.file))
                .into_iter()
                .filter(|&other| other != self.problem);
            others.next().filter(|_| called(candidate).is_empty())
        };
        if candidates.iter().any(|candidate| rival_of(candidate).is_none()) {
            candidates.retain(|candidate| rival_of(candidate).is_none());
        }
        Finding { rival: candidates.first().and_then(rival_of), candidates }
    }

    /// Whether a file could hold an answer. A write-up with no picture in it cannot.
    fn may_answer(&self, file: &SubmittedFile) -> bool {
        if split_extensions(&file.path).1 != Some(Format::Tex) {
            return loose_kind(file) != FileKind::Unreadable;
        }
        let text = self.submission.text_of(file, MAX_SEARCHED_BYTES);
        text.is_ok_and(|text| text.contains("tikzpicture"))
    }

    /// The files that are not inside a zip and are not documents.
    fn handed_in(&self) -> AnswerSearch<'_> {
        self.only(|file| {
            let is_simple = matches!(strict_kind(file), FileKind::Automaton | FileKind::Plain);
            !file.is_zipped && (self.submission.is_one_file || is_simple)
        })
    }

    fn automata(&self) -> AnswerSearch<'_> {
        self.only(|file| loose_kind(file) == FileKind::Automaton)
    }

    fn readable(&self) -> AnswerSearch<'_> {
        self.only(|file| self.may_answer(file))
    }

    fn by(&self, way: Way) -> Finding {
        let names = &self.key.names;
        let by_stem = |file: &SubmittedFile| names.fitting(file.stem());
        let by_number = |file: &SubmittedFile| Vec::from_iter(names.numbered(file.stem()));
        let by_path = |file: &SubmittedFile| match file.given_path.rsplit_once('/') {
            // With the stem, `q01/a.jff` answers `q01a`.
            Some((folder, _)) if by_stem(file).is_empty() => {
                names.fitting(&format!("{}/{}", folder.replace(".zip", ""), file.stem()))
            }
            _ => Vec::new(),
        };
        let is_automaton = |file: &SubmittedFile| {
            self.submission.is_one_file || strict_kind(file) == FileKind::Automaton
        };
        match way {
            Way::ExactName => self.handed_in().exact(),
            Way::OnlyAutomaton => self.handed_in().only(is_automaton).lone(),
            Way::ExactNameAnywhere => self.readable().exact(),
            Way::NameInAutomaton => self.automata().loose(by_stem),
            Way::NameInAnyFile => self.readable().loose(by_stem),
            Way::NameInPath => self.automata().loose(by_path),
            Way::OnlyAutomatonAnywhere => self.automata().lone(),
            Way::NumberInAutomaton => self.automata().loose(by_number),
            Way::NumberInAnyFile => self.readable().loose(by_number),
        }
    }

    fn find(&self) -> Option<Finding> {
        WAYS.into_iter().map(|way| self.by(way)).find(|finding| !finding.candidates.is_empty())
    }
}

impl Submission {
    /// What a whole file may stand for: in a script, the definitions that no other uses.
    pub(super) fn whole(&self, file: usize) -> Vec<Candidate> {
        let itself = Candidate { file, definition: None };
        let Some(outline) = &self.outlines[file] else { return vec![itself] };
        let results = outline.definitions.iter().enumerate().filter(|(_, entry)| !entry.is_helper);
        let results: Vec<_> =
            results.map(|(entry, _)| Candidate { file, definition: Some(entry) }).collect();
        if results.is_empty() && !outline.is_blank() { vec![itself] } else { results }
    }

    pub(super) fn is_readable(&self, file: usize) -> bool {
        loose_kind(&self.files[file]) != FileKind::Unreadable
    }

    fn name_of(&self, candidate: Candidate) -> Option<&str> {
        Some(&self.outlines[candidate.file].as_ref()?.definitions[candidate.definition?].name)
    }

    /// The file of a candidate, and the one that it merely loads.
    fn files_of(&self, candidate: Candidate) -> Vec<String> {
        let path = &self.files[candidate.file].path;
        let entry = self.outlines[candidate.file]
            .as_ref()
            .zip(candidate.definition)
            .map(|(outline, entry)| &outline.definitions[entry]);
        let loaded = entry.and_then(|entry| {
            inner_path(&Path::new(path).with_file_name(entry.loads.as_ref()?).to_string_lossy())
        });
        [path.clone()].into_iter().chain(loaded).collect()
    }

    pub(super) fn source_of(&self, candidate: Candidate) -> AnswerSource<'_> {
        match self.outlines[candidate.file].as_ref().zip(candidate.definition) {
            Some((outline, entry)) => AnswerSource::Definition(outline, entry),
            None => AnswerSource::File(&self.files[candidate.file].path),
        }
    }

    pub(super) fn place_of(&self, candidate: Candidate) -> String {
        let path = printable(&self.files[candidate.file].path);
        match self.source_of(candidate) {
            AnswerSource::Definition(outline, entry) => {
                format!("{path} line {}", outline.definitions[entry].line)
            }
            AnswerSource::File(_) => path,
        }
    }

    /// Keeps only the last of copies such as `hw.fa` and `hw (1).fa`.
    fn drop_earlier_copies(&self, candidates: &mut Vec<Candidate>) {
        let version = |candidate: &Candidate| {
            let path = &self.files[candidate.file].given_path;
            let (stem, format) = split_extensions(path);
            let (stem, number) = split_copy_number(stem);
            ((&path[..path.len() - base_name(path).len()], stem, format), number)
        };
        let all: Vec<_> = candidates.iter().map(version).collect();
        candidates.retain(|candidate| {
            let (family, number) = version(candidate);
            !all.iter().any(|(other, later)| *other == family && *later > number)
        });
    }

    /// Looks in the latest attempt that has an answer among the files that `is_wanted` picks.
    fn find_among(
        &self,
        key: &Key,
        problem: usize,
        is_wanted: impl Fn(&SubmittedFile) -> bool,
    ) -> Finding {
        let files = (0..self.files.len()).collect();
        let search = AnswerSearch { submission: self, key, problem, files };
        let oldest = self.files.iter().map(|file| file.age).max().unwrap_or(0);
        let of_age = |age| search.only(|file| file.age == age && is_wanted(file)).find();
        let mut finding = (0..=oldest).find_map(of_age).unwrap_or_default();
        // With more than a few, it is a tie whichever are dropped.
        if finding.candidates.len() <= MAX_COPIES {
            self.drop_earlier_copies(&mut finding.candidates);
        }
        finding
    }

    /// Looks in the latest attempt that has an answer, or else in the file `only`.
    pub(super) fn find(&self, key: &Key, problem: usize, only: Option<usize>) -> Finding {
        let Some(file) = only else { return self.find_among(key, problem, |_| true) };
        let search = AnswerSearch { submission: self, key, problem, files: vec![file] };
        Finding::of(search.find().map_or_else(|| self.whole(file), |named| named.candidates))
    }

    /// Whether `finding` has only text files that hold prose, or nothing of the kind that is asked
    /// for. `status` is that of its mark.
    pub(super) fn are_notes(&self, finding: &Finding, status: Status) -> bool {
        let is_prose = |text: String| text.lines().any(|line| line.trim().contains(' '));
        let is_note = |file: &SubmittedFile| {
            loose_kind(file) != FileKind::Automaton
                && (matches!(status, Status::Error | Status::WrongForm)
                    || status == Status::Wrong
                        && self.text_of(file, MAX_SEARCHED_BYTES).is_ok_and(is_prose))
        };
        finding.candidates.iter().all(|found| is_note(&self.files[found.file]))
    }

    /// The one automaton that is found without text files, in the same attempt as `notes`.
    pub(super) fn find_behind_notes(
        &self,
        key: &Key,
        problem: usize,
        notes: &Finding,
    ) -> Option<Candidate> {
        let is_automaton = |file: &SubmittedFile| loose_kind(file) == FileKind::Automaton;
        let age = self.files[notes.candidates.first()?.file].age;
        let behind = self.find_among(key, problem, |file| file.age == age && is_automaton(file));
        match behind.candidates[..] {
            [only] if behind.rival.is_none() => Some(only),
            _ => None,
        }
    }
}
