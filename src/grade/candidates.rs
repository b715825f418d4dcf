//! Which file or definition of a submission answers a problem.

use super::submission::{Submission, inner_path, unreadable};
use super::{Key, Mark, Status};
use crate::diagnostic::{Diagnostic, backticked, some_of};
use crate::files::Files;
use crate::formats::Format;
use crate::lower::{Compiler, read_script};
use crate::source::SourceId;
use crate::spelling::printable;
use crate::syntax::ast::{ExprKind, StatementKind};
use crate::syntax::{Parsed, parse};
use rustc_hash::FxHashSet;
use std::path::Path;
use std::sync::Arc;

/// Of one script, and of all that are kept for one student: a tree takes many times its text.
const MAX_SCRIPT_BYTES: usize = 2 << 20;
const MAX_KEPT_BYTES: usize = 3 << 20;
const MAX_SCRIPTS: usize = 200;

pub struct Paper {
    pub name: String,
    pub source: SourceId,
    pub parsed: Parsed,
}

/// A submission, with those of its scripts that may hold an answer parsed.
pub struct Papers {
    /// Knows their sources, and reads files only from the submission.
    pub compiler: Compiler,
    scripts: Vec<Paper>,
    /// Why some scripts could not be read, which might have held any answer.
    unread: Vec<Mark>,
    /// The files in formats that can be read.
    files: Vec<String>,
    is_one_file: bool,
    has_inner_zip: bool,
}

#[derive(Clone, Copy)]
pub enum Candidate<'a> {
    File(&'a str),
    /// The statement at this index.
    Definition(&'a Paper, usize),
}

/// `None` for a file that cannot be read as an automaton, and `Some(None)` if its content must decide.
fn format_of(name: &str) -> Option<Option<Format>> {
    match Path::new(name).extension() {
        Some(extension) => Format::from_extension(&extension.to_string_lossy())
            .filter(|format| format.is_read())
            .map(Some),
        None => Some(None),
    }
}

fn is_script(name: &str) -> bool {
    format_of(name) == Some(Some(Format::Fa))
}

fn is_named(file: &str, problem: &str) -> bool {
    Path::new(file)
        .file_stem()
        .is_some_and(|stem| stem.to_string_lossy().to_lowercase() == problem.to_lowercase())
}

impl Paper {
    /// The places of the statements that define a name of this kind.
    fn definitions(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        let statements = self.parsed.statements.iter().enumerate();
        let wanted =
            statements.filter(|(_, s)| s.defined_name().is_some_and(|name| is_wanted(&name.text)));
        wanted.map(|(index, _)| index).collect()
    }

    /// The definitions that no other uses: the rest are only their helpers.
    fn results(&self) -> Vec<usize> {
        let mut helpers = FxHashSet::default();
        for statement in &self.parsed.statements {
            if let StatementKind::Let { name, parameters, body } = &statement.kind {
                helpers.extend(body.names().into_iter().filter(|used| *used != name.text));
                helpers.extend(parameters.is_some().then_some(&*name.text));
            }
        }
        self.definitions(|name| !helpers.contains(name))
    }

    /// The file that a definition merely loads.
    fn loaded_by(&self, index: usize) -> Option<String> {
        let StatementKind::Let { body, .. } = &self.parsed.statements[index].kind else {
            return None;
        };
        let ExprKind::Call(function, arguments) = &body.kind else { return None };
        let ExprKind::Atom(file) = &arguments.first().filter(|_| function.text == "load")?.kind
        else {
            return None;
        };
        inner_path(&Path::new(&self.name).with_file_name(&file.text).to_string_lossy())
    }
}

impl Papers {
    pub fn gather(submission: Submission, key: &Key) -> Papers {
        let submission = Arc::new(submission);
        let is_one_file = submission.is_one_file;
        let has_inner_zip = submission.names().any(|name| name.to_lowercase().ends_with(".zip"));
        let files = submission
            .names()
            .filter(|name| format_of(name).is_some() || is_one_file)
            .map(str::to_owned)
            .collect();
        let compiler = Compiler {
            files: Files::within(submission.clone()),
            commas: key.commas,
            ..Compiler::default()
        };
        let mut papers = Papers {
            compiler,
            scripts: Vec::new(),
            unread: Vec::new(),
            files,
            is_one_file,
            has_inner_zip,
        };
        let mut room = MAX_KEPT_BYTES;
        for (index, name) in submission.names().filter(|name| is_script(name)).enumerate() {
            let read = match index {
                MAX_SCRIPTS.. => Err(Box::new(Mark::zero(
                    Status::Limit,
                    format!("Only the first {MAX_SCRIPTS} scripts of a submission are read."),
                ))),
                _ => papers.read(&submission, name, &mut room, key),
            };
            // One that is named after a problem costs only that problem.
            let is_claimed =
                key.questions.iter().any(|question| is_named(name, &question.problem.name));
            papers.unread.extend(read.err().filter(|_| !is_claimed).map(|mark| *mark));
        }
        papers
    }

    fn read(
        &mut self,
        submission: &Submission,
        name: &str,
        room: &mut usize,
        key: &Key,
    ) -> Result<(), Box<Mark>> {
        let bytes = submission
            .read(name, MAX_SCRIPT_BYTES.min(*room))
            .map_err(|error| unreadable(name, &error))?;
        let refusal =
            |error: Diagnostic| Box::new(super::marking::stopped(&[error], &Default::default()));
        let (text, _) = read_script(name, &mut &bytes[..]).map_err(refusal)?;
        let (lower, mut problems) =
            (text.to_lowercase(), key.questions.iter().map(|question| &question.problem.name));
        if key.questions.len() == 1
            || problems
                .any(|problem| lower.contains(&problem.to_lowercase()) || is_named(name, problem))
        {
            *room -= bytes.len();
            let source = self.compiler.add_script(Path::new(name), text);
            let parsed = parse(source, &self.compiler.sources.get(source).text, &key.budget())
                .map_err(|limit| refusal(Diagnostic::limit(limit)))?;
            self.scripts.push(Paper { name: name.to_owned(), source, parsed });
        }
        Ok(())
    }

    /// What a whole file may stand for.
    fn whole<'a>(&'a self, file: &'a str) -> Vec<Candidate<'a>> {
        let papers = self.scripts.iter().filter(|paper| paper.name == file);
        let results = papers.flat_map(|paper| {
            paper.results().into_iter().map(move |index| Candidate::Definition(paper, index))
        });
        Some(Vec::from_iter(results))
            .filter(|found| !found.is_empty())
            .unwrap_or(vec![Candidate::File(file)])
    }

    fn place(&self, candidate: Candidate) -> String {
        match candidate {
            Candidate::File(name) => printable(name),
            Candidate::Definition(paper, index) => format!(
                "{} line {}",
                printable(&paper.name),
                self.compiler.sources.line(paper.parsed.statements[index].span)
            ),
        }
    }

    /// The definitions and files that bear the name of `problem`.
    fn named(&self, problem: &str) -> Vec<Candidate<'_>> {
        // Other letter cases count only if the name itself is nowhere defined.
        let is_defined =
            self.scripts.iter().any(|paper| !paper.definitions(|name| name == problem).is_empty());
        let is_wanted = |name: &str| {
            name == problem || !is_defined && name.to_lowercase() == problem.to_lowercase()
        };
        let (mut found, mut covered) = (Vec::new(), Vec::new());
        for paper in &self.scripts {
            for index in paper.definitions(is_wanted) {
                found.push(Candidate::Definition(paper, index));
                covered.extend(
                    [Some(paper.name.clone()), paper.loaded_by(index)].into_iter().flatten(),
                );
            }
        }
        let files =
            self.files.iter().filter(|file| is_named(file, problem) && !covered.contains(file));
        found.extend(files.flat_map(|file| self.whole(file)));
        found
    }

    /// The only file that could be an answer. In a folder or zip, a text file is more likely a note.
    fn lone_file(&self) -> Option<&str> {
        let is_automaton =
            |file: &str| format_of(file).flatten().is_some_and(|format| format != Format::Txt);
        let mut files = self.files.iter().filter(|file| self.is_one_file || is_automaton(file));
        files.next().filter(|_| files.next().is_none()).map(String::as_str)
    }

    fn missing(&self, problem: &str) -> Mark {
        let (name, file) = (backticked(problem), backticked(&format!("{problem}.jff")));
        let mut advice = format!(
            "No answer was found: define {name} in a .fa file, or name a file after it, like {file}."
        );
        if self.has_inner_zip {
            advice += " A zip inside a submission is not opened.";
        }
        Mark::zero(Status::Missing, advice)
    }

    /// The one answer to `problem`, or the mark for there being none or several.
    pub fn find(&self, problem: &str, is_only_problem: bool) -> Result<Candidate<'_>, Box<Mark>> {
        let mut found = self.named(problem);
        if let Some(file) = self.lone_file().filter(|_| found.is_empty() && is_only_problem) {
            found = self.whole(file);
        }
        Err(Box::new(match found[..] {
            [only] => return Ok(only),
            [] => self.unread.first().cloned().unwrap_or_else(|| self.missing(problem)),
            _ => {
                let places = some_of(found.iter().map(|&candidate| self.place(candidate)), 6);
                let advice = format!("Hand in just one, named {}.", backticked(problem));
                Mark::zero(
                    Status::Error,
                    format!(
                        "There is more than one answer, so none was chosen: {places}. {advice}"
                    ),
                )
            }
        }))
    }
}
