//! Marking: the mark for one problem of one submission.

use super::checking::AnswerCheck;
use super::feedback::mark_for;
use super::finding::{Candidate, Finding};
use super::key::Key;
use super::likeness::{file_fingerprint, positions_fingerprint};
use super::marks::{Mark, Status};
use super::names::base_name;
use super::review::Concern;
use super::submission::{Submission, SubmittedFile};
use crate::automata::{Budget, StateDiagram};
use crate::diagnostic::{backticked, some_of};
use crate::ir::Form;
use crate::render::picture::PictureCache;
use crate::spelling::printable;
use crate::store::{Memory, slashed};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// A tie between more candidates than this is not looked into.
const MAX_WEIGHED: usize = 6;

/// A larger file is not compared with other students'.
const MAX_COMPARED_BYTES: usize = 256 << 10;

const MAX_DRAWN_STATES: usize = 40;
const MAX_DRAWN_EDGES: usize = 400;

pub struct Marker<'a> {
    key: &'a Key,
    /// `None` if no pictures are wanted.
    pictures: Option<PictureCache>,
}

/// Whether two answers come to the same: both right, or wrong in one way with one score.
fn say_the_same(first: &Mark, second: &Mark) -> bool {
    let identity = |mark: &Mark| mark.group.as_ref().map(|group| group.identity.clone());
    let is_known = first.status == Status::Correct || first.group.is_some();
    is_known
        && first.status == second.status
        && first.score == second.score
        && identity(first) == identity(second)
}

impl<'a> Marker<'a> {
    pub fn new(key: &'a Key, draws_pictures: bool) -> Marker<'a> {
        Marker { key, pictures: draws_pictures.then(PictureCache::default) }
    }

    fn picture(&self, diagram: &StateDiagram) -> Option<String> {
        let is_small =
            diagram.states.len() <= MAX_DRAWN_STATES && diagram.edges.len() <= MAX_DRAWN_EDGES;
        self.pictures.as_ref().filter(|_| is_small)?.svg(diagram, &Budget::default()).ok()
    }

    fn mark_candidate(
        &self,
        submission: &Submission,
        problem: usize,
        candidate: Candidate,
    ) -> Mark {
        let (mut mark, drawing) = mark_for(&AnswerCheck {
            session: &submission.session,
            source: submission.source_of(candidate),
            solution: &self.key.solutions[problem],
            budget: submission.session.budget(),
        });
        let file = &submission.files[candidate.file];
        let path = &file.path;
        if mark.status == Status::Error {
            mark = submission.unopened(path).unwrap_or(mark);
        }
        let text = submission.text_of(file, MAX_COMPARED_BYTES);
        mark.fingerprints.extend(text.ok().and_then(|text| file_fingerprint(&text)));
        mark.fingerprints.extend(drawing.as_deref().and_then(positions_fingerprint));
        mark.picture = drawing.and_then(|diagram| self.picture(&diagram));
        mark.file = Some(path.clone());
        mark.used_files.push(path.clone());
        mark
    }

    fn missing(&self, submission: &Submission, problem: usize) -> Mark {
        let name = &self.key.problem(problem).name;
        let example = backticked(&format!("{name}.jff"));
        let mut feedback = format!(
            "No answer was found: define {} in a .fa file, or name a file after it, like \
             {example}.",
            backticked(name)
        );
        let files = submission.files.iter().zip(&submission.outlines);
        let blank =
            files.filter(|(_, outline)| outline.as_ref().is_some_and(|outline| outline.is_blank()));
        if let Some((file, _)) = blank.into_iter().next() {
            feedback +=
                &format!(" {} defines nothing: write `let {name} = …`.", printable(&file.path));
        }
        let mut mark = Mark::zero(Status::Missing, feedback);
        submission.concerns.iter().for_each(|concern| mark.add_review(concern.clone(), None));
        mark
    }

    /// Several candidates are one answer if they say the same. If not, none is chosen.
    fn mark_tie(&self, submission: &Submission, problem: usize, finding: &Finding) -> Mark {
        let weighed = finding.candidates.iter().take(MAX_WEIGHED);
        let mut marks: Vec<_> =
            weighed.map(|&candidate| self.mark_candidate(submission, problem, candidate)).collect();
        let paths = finding
            .candidates
            .iter()
            .map(|candidate| submission.files[candidate.file].path.clone());
        let used_files =
            paths.chain(marks.iter().flat_map(|mark| mark.used_files.clone())).collect();
        let is_one = marks.len() == finding.candidates.len()
            && marks.iter().all(|mark| say_the_same(&marks[0], mark));
        if is_one && finding.rival.is_none() {
            return Mark { used_files, ..marks.swap_remove(0) };
        }
        let name = backticked(&self.key.problem(problem).name);
        let places = some_of(
            finding.candidates.iter().map(|&candidate| submission.place_of(candidate)),
            MAX_WEIGHED,
        );
        let (feedback, concern): (_, fn(String) -> Concern) = match finding.rival {
            Some(rival) => {
                let rival = backticked(&self.key.problem(rival).name);
                (
                    format!(
                        "The name of {places} fits both {name} and {rival}, so it was not used. \
                         Name it after just one."
                    ),
                    Concern::FitsTwoProblems,
                )
            }
            None => (
                format!(
                    "There is more than one answer, so none was chosen: {places}. Hand in just \
                     one, named {name}."
                ),
                Concern::OneOfSeveral,
            ),
        };
        let mut tie = Mark { used_files, ..Mark::zero(Status::Error, feedback) };
        for (&candidate, mark) in finding.candidates.iter().zip(&marks) {
            tie.add_review(concern(submission.place_of(candidate)), Some(mark.score));
        }
        tie
    }

    /// With `file`, only that file is looked at, whatever its name.
    pub fn mark(&self, submission: &Submission, problem: usize, file: Option<&str>) -> Mark {
        let index_of = |wanted: &str| {
            let position = |is_it: &dyn Fn(&str) -> bool| {
                submission.files.iter().position(|file| is_it(&file.path))
            };
            position(&|path| path == wanted)
                .or_else(|| position(&|path| base_name(path).eq_ignore_ascii_case(wanted)))
        };
        let only = match file.map(index_of) {
            Some(Some(index)) if submission.is_readable(index) || submission.is_one_file => {
                Some(index)
            }
            Some(_) => {
                return Mark::zero(
                    Status::Missing,
                    "The submission has no such file that can be read.",
                );
            }
            None => None,
        };
        let mut finding = submission.find(self.key, problem, only);
        if self.key.problem(problem).submit == Form::Manual {
            let mut mark = Mark::zero(Status::Manual, "A person marks this problem.");
            mark.used_files = finding
                .candidates
                .iter()
                .map(|found| submission.files[found.file].path.clone())
                .collect();
            mark.file = mark.used_files.first().cloned();
            mark.add_review(Concern::Manual, None);
            return mark;
        }
        let mut mark = match finding.candidates[..] {
            [] => {
                let unread = submission.unread.clone().filter(|_| only.is_none());
                return unread.unwrap_or_else(|| self.missing(submission, problem));
            }
            [candidate] if finding.rival.is_none() => {
                self.mark_candidate(submission, problem, candidate)
            }
            _ => self.mark_tie(submission, problem, &finding),
        };
        if only.is_none()
            && mark.score == 0.0
            && submission.are_notes(&finding, mark.status)
            && let Some(automaton) = submission.find_behind_notes(self.key, problem, &finding)
        {
            mark = self.mark_candidate(submission, problem, automaton);
            finding.candidates = vec![automaton];
        }
        let is_old = |candidate: &Candidate| submission.files[candidate.file].age > 0;
        if only.is_none() && mark.file.is_some() && finding.candidates.iter().all(is_old) {
            mark.add_review(Concern::EarlierAttempt, Some(0.0));
        }
        mark
    }
}

impl Key {
    /// The mark on one problem of a student who hands in just this script.
    pub fn mark_script(&self, problem: usize, text: &str) -> Mark {
        let mut store = Memory::default();
        store.insert("answers.fa".as_ref(), text.as_bytes());
        self.mark_files(store, Arc::default()).swap_remove(problem)
    }

    /// The marks of a student who hands in just these files. Setting `cancel_flag` stops the work.
    pub fn mark_files(&self, store: Memory, cancel_flag: Arc<AtomicBool>) -> Vec<Mark> {
        let file = |path| SubmittedFile {
            path: slashed(path),
            given_path: slashed(path),
            age: 0,
            is_zipped: false,
        };
        let files: Vec<_> = store.paths().map(file).collect();
        let is_one_file = files.len() == 1;
        let mut submission = Submission::open(self, Arc::new(store), files, is_one_file);
        submission.session.set_cancel_flag(cancel_flag);
        let marker = Marker::new(self, false);
        (0..self.problems().len()).map(|problem| marker.mark(&submission, problem, None)).collect()
    }
}
