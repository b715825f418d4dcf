//! The door for other Rust programs. All that is public here is promised for good.

use crate::automata::Limits;
use crate::grade::{Key, Status};
use crate::session::{Options, Report, Session};
use crate::store::Memory;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Files in memory, which a script or a grader may read in place of the disk.
#[derive(Clone, Default)]
pub struct MemoryFiles(Memory);

impl MemoryFiles {
    /// Adds or replaces the file at `path`, whose folders are parted by `/`.
    pub fn insert(&mut self, path: &str, bytes: impl AsRef<[u8]>) -> &mut MemoryFiles {
        self.0.insert(Path::new(path), bytes.as_ref());
        self
    }
}

/// Stops work from any thread. Its clones stop the same work.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Stops the work that is going on, and all that is begun with this canceller later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Session {
    /// A session for scripts that you do not trust. They can `load` and `import` only `files`, and
    /// cannot `save`.
    pub fn sandboxed(limits: Limits, files: &MemoryFiles) -> Session {
        Session::with_store(Options { limits, ..Options::default() }, Arc::new(files.0.clone()))
    }

    /// From now on, `canceller` stops a run, which then has the exit status 3.
    pub fn set_canceller(&mut self, canceller: &Canceller) {
        self.set_cancel_flag(canceller.0.clone());
    }
}

/// An instructor's key, read once and used for any number of submissions.
pub struct AnswerKey(Key);

/// What one submission earns on one problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProblemMark {
    /// The problem's name in the key.
    pub name: String,
    pub status: Status,
    pub score: f64,
    pub max_score: f64,
    /// Plain text for the student, at the level of feedback that the key sets.
    pub feedback: String,
    /// The reasons, if any, why a person should look at the answer.
    pub review: Vec<String>,
}

impl AnswerKey {
    /// Reads the key at `path` among `files`. The `limits` hold for the key, and for each answer.
    /// If the key has an error or an assertion that fails, the report says so.
    pub fn read(path: &str, files: &MemoryFiles, limits: Limits) -> Result<AnswerKey, Box<Report>> {
        let answer_memory = limits.max_memory;
        let mut session = Session::sandboxed(limits, files);
        let mut key = None;
        let script = session.read_file(Path::new(path));
        let report = session.report_on(script, |session, script, report| {
            let (tally, read) = Key::read(session, script, answer_memory, true, report);
            key = read;
            tally
        });
        key.map(AnswerKey).ok_or_else(|| Box::new(report))
    }

    /// One mark for each problem, in the key's order, or `None` if the work was cancelled. Answers
    /// are found and marked as by `fa grade`, but zips are not opened.
    pub fn mark(
        &self,
        submission: &MemoryFiles,
        canceller: &Canceller,
    ) -> Option<Vec<ProblemMark>> {
        let marks = self.0.mark_files(submission.0.clone(), canceller.0.clone());
        let marks = self.0.problems().zip(marks).map(|(problem, mark)| ProblemMark {
            name: problem.name.clone(),
            status: mark.status,
            score: mark.score,
            max_score: problem.points,
            feedback: mark.feedback(),
            review: mark.review.iter().map(ToString::to_string).collect(),
        });
        (!canceller.0.load(Ordering::Relaxed)).then(|| marks.collect())
    }
}
