//! Marking: the mark for one problem of one submission.

use super::feedback::mark_for;
use super::finding::{Candidate, Finding};
use super::key::Key;
use super::marks::{Mark, Status};
use super::names::base_name;
use super::submission::Submission;
use crate::automata::{Budget, StateDiagram};
use crate::diagnostic::{backticked, some_of};
use crate::render::picture::svg;
use crate::spelling::printable;
use rustc_hash::FxHashMap;

/// A tie between more candidates than this is not looked into.
const MAX_WEIGHED: usize = 6;

const MAX_DRAWN_STATES: usize = 40;
const MAX_DRAWN_EDGES: usize = 400;
const MAX_KEPT_PICTURES: usize = 2_000;

pub struct Marker<'a> {
    key: &'a Key,
    /// By the diagram that each shows, since many students draw the same. `None` if none are
    /// wanted.
    pictures: Option<FxHashMap<String, Option<String>>>,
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
        Marker { key, pictures: draws_pictures.then(FxHashMap::default) }
    }

    fn picture(&mut self, diagram: &StateDiagram) -> Option<String> {
        let is_small =
            diagram.states.len() <= MAX_DRAWN_STATES && diagram.edges.len() <= MAX_DRAWN_EDGES;
        let pictures = self.pictures.as_mut().filter(|_| is_small)?;
        if pictures.len() >= MAX_KEPT_PICTURES {
            pictures.clear();
        }
        // Positions are floats, which cannot be hashed as they are.
        pictures
            .entry(format!("{diagram:?}"))
            .or_insert_with(|| svg(diagram, &Budget::default()).ok())
            .clone()
    }

    fn mark_candidate(
        &mut self,
        submission: &Submission,
        problem: usize,
        candidate: Candidate,
    ) -> Mark {
        let answer = submission
            .session
            .check_answer(submission.source_of(candidate), &self.key.solutions[problem]);
        let file = &submission.files[candidate.file];
        let mut mark = mark_for(&answer, self.key.problem(problem));
        mark.picture = answer.drawing.as_deref().and_then(|diagram| self.picture(diagram));
        mark.file = Some(file.path.clone());
        mark.used_files =
            answer.files.iter().map(|path| path.to_string_lossy().into_owned()).collect();
        mark.used_files.push(file.path.clone());
        if file.age > 0 {
            mark.add_review(
                "it is from an earlier attempt, since the last has no answer to this problem",
                Some(0.0),
            );
        }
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
        let blank = files.filter(|(_, outline)| outline.as_ref().is_some_and(|own| own.is_blank()));
        if let Some((file, _)) = blank.into_iter().next() {
            feedback +=
                &format!(" {} defines nothing: write `let {name} = …`.", printable(&file.path));
        }
        Mark::zero(Status::Missing, feedback)
    }

    /// Several candidates are one answer if they say the same. If not, none is chosen.
    fn mark_tie(&mut self, submission: &Submission, problem: usize, finding: &Finding) -> Mark {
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
        let (feedback, reason) = match finding.rival {
            Some(rival) => {
                let rival = backticked(&self.key.problem(rival).name);
                (
                    format!(
                        "The name of {places} fits both {name} and {rival}, so it was not used. \
                         Name it after just one."
                    ),
                    "has a name that fits two problems",
                )
            }
            None => (
                format!(
                    "There is more than one answer, so none was chosen: {places}. Hand in just \
                     one, named {name}."
                ),
                "is one of several candidates",
            ),
        };
        let mut tie = Mark { used_files, ..Mark::zero(Status::Error, feedback) };
        for (&candidate, mark) in finding.candidates.iter().zip(&marks) {
            tie.add_review(
                format!("{} {reason}", submission.place_of(candidate)),
                Some(mark.score),
            );
        }
        tie
    }

    /// With `file`, only that file is looked at, whatever its name.
    pub fn mark(&mut self, submission: &Submission, problem: usize, file: Option<&str>) -> Mark {
        let index_of = |wanted: &str| {
            let position = |is_it: &dyn Fn(&str) -> bool| {
                submission.files.iter().position(|own| is_it(&own.path))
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
        let finding = submission.find(self.key, problem, only);
        match finding.candidates[..] {
            [] => submission
                .unread
                .clone()
                .filter(|_| only.is_none())
                .unwrap_or_else(|| self.missing(submission, problem)),
            [candidate] if finding.rival.is_none() => {
                let mut mark = self.mark_candidate(submission, problem, candidate);
                if only.is_some() && submission.files[candidate.file].age > 0 {
                    mark.review.pop();
                }
                mark
            }
            _ => self.mark_tie(submission, problem, &finding),
        }
    }
}
