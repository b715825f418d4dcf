//! Answer finding: which file or definition of a submission answers a problem. It goes by names
//! alone, never by what would score best.

use super::key::Key;
use super::names::{base_name, split_copy_number, split_extensions};
use super::submission::{Submission, SubmittedFile, inner_path};
use crate::session::{AnswerSource, Format};
use crate::spelling::printable;
use std::path::Path;

/// A LaTeX file is looked through for a picture only if it is no larger than this.
const MAX_LATEX_BYTES: usize = 1 << 20;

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
    match format {
        Format::Txt => FileKind::Plain,
        Format::Csv | Format::Tsv | Format::Tex => FileKind::Document,
        _ if format.is_read() => FileKind::Automaton,
        _ => FileKind::Unreadable,
    }
}

/// By its last extension alone.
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
    /// Indices into the submission's files.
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

    fn exact(&self) -> Vec<Candidate> {
        let name = &self.key.problem(self.problem).name;
        // Other letter cases count only if the name itself is nowhere defined.
        let mut found = self.definitions(|own| own == name);
        if found.is_empty() {
            found = self.definitions(|own| own.to_lowercase() == name.to_lowercase());
        }
        self.with_files(found, |file| file.is_named(name))
    }

    /// The only file, if the key has only one problem.
    fn lone(&self) -> Vec<Candidate> {
        match self.files[..] {
            [only] if self.key.problems().len() == 1 => self.submission.whole(only),
            _ => Vec::new(),
        }
    }

    /// By the part of each path that `name_of` gives.
    fn loose(&self, name_of: impl Fn(&SubmittedFile) -> Option<String>) -> Finding {
        let names = &self.key.names;
        let fitting = |file: &SubmittedFile| {
            name_of(file).map(|name| names.fitting(&name)).unwrap_or_default()
        };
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
        match split_extensions(&file.path).1 {
            Some(Format::Tex) => self
                .submission
                .text_of(file, MAX_LATEX_BYTES)
                .is_ok_and(|text| text.contains("tikzpicture")),
            _ => loose_kind(file) != FileKind::Unreadable,
        }
    }

    /// The ways of finding an answer, from the surest. The first that finds any decides.
    fn find(&self) -> Finding {
        let is_one_file = self.submission.is_one_file;
        let handed_in = self.only(|file| {
            !file.is_zipped
                && (is_one_file
                    || matches!(strict_kind(file), FileKind::Automaton | FileKind::Plain))
        });
        let sure = |candidates| Finding { candidates, rival: None };
        let readable = || self.only(|file| self.may_answer(file));
        let stem = |file: &SubmittedFile| Some(split_extensions(&file.own_path).0.to_owned());
        let folder = |file: &SubmittedFile| {
            let (folder, _) = file.own_path.rsplit_once('/')?;
            let stem = stem(file)?;
            // With the stem, `q01/a.jff` answers `q01a`.
            self.key
                .names
                .fitting(&stem)
                .is_empty()
                .then(|| format!("{}/{stem}", folder.replace(".zip", "")))
        };
        let automata = self.only(|file| loose_kind(file) == FileKind::Automaton);
        let ways: [&dyn Fn() -> Finding; 7] = [
            &|| sure(handed_in.exact()),
            &|| {
                sure(
                    handed_in
                        .only(|file| is_one_file || strict_kind(file) == FileKind::Automaton)
                        .lone(),
                )
            },
            &|| sure(readable().exact()),
            &|| automata.loose(stem),
            &|| readable().loose(stem),
            &|| automata.loose(folder),
            &|| sure(automata.lone()),
        ];
        ways.iter()
            .map(|way| way())
            .find(|finding| !finding.candidates.is_empty())
            .unwrap_or_default()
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

    /// Of `hw.fa` and `hw (1).fa`, only the last.
    fn drop_earlier_copies(&self, candidates: &mut Vec<Candidate>) {
        let version = |candidate: &Candidate| {
            let path = &self.files[candidate.file].own_path;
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

    /// In the latest attempt that has an answer, or else in the file `only`.
    pub(super) fn find(&self, key: &Key, problem: usize, only: Option<usize>) -> Finding {
        let search = |files| AnswerSearch { submission: self, key, problem, files }.find();
        if let Some(file) = only {
            let named = search(vec![file]).candidates;
            return Finding {
                candidates: if named.is_empty() { self.whole(file) } else { named },
                rival: None,
            };
        }
        let oldest = self.files.iter().map(|file| file.age).max().unwrap_or(0);
        let of_age =
            |age| (0..self.files.len()).filter(|&index| self.files[index].age == age).collect();
        let mut finding = (0..=oldest)
            .map(|age| search(of_age(age)))
            .find(|own| !own.candidates.is_empty())
            .unwrap_or_default();
        // With more than a few, it is a tie whichever are dropped.
        if finding.candidates.len() <= MAX_COPIES {
            self.drop_earlier_copies(&mut finding.candidates);
        }
        finding
    }
}
