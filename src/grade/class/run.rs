//! Grading a class: one worker for each core, each taking the next student.

use super::handin::Handin;
use super::overrides::Overrides;
use super::process::{WorkerCommand, WorkerProcess};
use super::protocol::{LocalWorker, Worker};
use super::student::grade_student;
use crate::diagnostic::{Code, Diagnostic, backticked, counted};
use crate::grade::key::Key;
use crate::grade::likeness::note_likeness;
use crate::grade::marks::{Status, Student};
use crate::grade::names::split_extensions;
use crate::spelling::printable;
use crate::store::cause;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};

/// So large a share of answers is seldom missing by the students' own doing.
const MANY_MISSING: f64 = 0.25;

pub struct ClassRun<'a> {
    pub key: &'a Key,
    pub handins: &'a [Handin],
    pub overrides: &'a Overrides,
    pub command: &'a WorkerCommand,
    /// This holds for marking in this process. A worker is told by its command.
    pub draws_pictures: bool,
    /// This is called after each student.
    pub on_progress: &'a (dyn Fn() + Sync),
}

impl ClassRun<'_> {
    fn take_students(&self, worker: &mut dyn Worker, next: &AtomicUsize) -> Vec<(usize, Student)> {
        let mut graded = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(handin) = self.handins.get(index) else { return graded };
            graded.push((
                index,
                grade_student(worker, self.key, handin, &self.overrides.of_student(index)),
            ));
            (self.on_progress)();
        }
    }

    /// The students in order, and a warning if they had to be marked in this process.
    pub fn grade(&self) -> (Vec<Student>, Option<Diagnostic>) {
        let next = AtomicUsize::new(0);
        let supervise = || -> io::Result<_> {
            Ok(self.take_students(&mut WorkerProcess::start(self.command)?, &next))
        };
        let cores =
            std::thread::available_parallelism().map_or(1, usize::from).min(self.handins.len());
        let outcomes: Vec<_> = std::thread::scope(|scope| {
            // A thread that cannot start leaves its students to the others.
            let threads: Vec<_> = (1..cores)
                .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, supervise).ok())
                .collect();
            let here = supervise();
            let others = threads.into_iter().map(|thread| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            [here].into_iter().chain(others).collect()
        });
        let mut graded = Vec::new();
        let mut warning = None;
        for outcome in outcomes {
            match outcome {
                Ok(students) => graded.extend(students),
                Err(error) => {
                    warning = Some(format!("no worker process could be started: {}", cause(&error)))
                }
            }
        }
        let rest = self.take_students(&mut LocalWorker::new(self.key, self.draws_pictures), &next);
        let warning = warning.filter(|_| !rest.is_empty()).map(|message| {
            Diagnostic::warning(Code::NoWorkers, message).help(
                "the marks are the same, but an answer that crashed would have stopped them all",
            )
        });
        graded.extend(rest);
        graded.sort_by_key(|&(index, _)| index);
        let mut students: Vec<_> = graded.into_iter().map(|(_, student)| student).collect();
        note_likeness(&mut students);
        (students, warning)
    }
}

/// A warning, if a large part of the class's answers were not found.
pub fn many_missing(key: &Key, students: &[Student]) -> Option<Diagnostic> {
    let is_missing = |student: &Student, problem: usize| {
        student.marks[problem].status == Status::Missing
            && student.marks[problem].overridden.is_none()
    };
    let counts: Vec<_> = (0..key.problems().len())
        .map(|problem| students.iter().filter(|student| is_missing(student, problem)).count())
        .collect();
    let missing: usize = counts.iter().sum();
    let all = students.len() * counts.len();
    let (worst, &most) = counts.iter().enumerate().rev().max_by_key(|&(_, count)| count)?;
    let unused = students
        .iter()
        .filter(|student| is_missing(student, worst))
        .flat_map(|student| student.unused_files.iter().map(move |file| (student, file)));
    let example = unused.min_by_key(|(_, file)| split_extensions(file).1.is_none());
    let problem = &key.problem(worst).name;
    let message = if missing as f64 >= MANY_MISSING * all as f64
        && (example.is_some() || students.len() > 2 && 2 * missing > all)
    {
        format!("{missing} of {} were not found, and score 0", counted(all, "answer"))
    } else if students.len() > 2 && 2 * most > students.len() && example.is_some() {
        format!(
            "{most} of {} have no answer to {}, and score 0 on it",
            counted(students.len(), "student"),
            backticked(problem)
        )
    } else {
        return None;
    };
    let warning = Diagnostic::warning(Code::ManyMissing, message);
    Some(match example {
        Some((student, file)) => warning
            .note(format!(
                "{} has no answer to {}, but handed in {}, which was not used",
                printable(&student.name),
                backticked(problem),
                printable(file)
            ))
            .help(
                "if files are named another way, say so in the problem with a line like `named \
                 {\"ex 1\"}`",
            ),
        None => warning.help("check that this is the right key and the right download"),
    })
}
