//! One student's files, with the scripts among them outlined.

use super::feedback::stopped;
use super::key::Key;
use super::marks::{Mark, Status};
use super::names::{base_name, split_extensions};
use super::review::Concern;
use crate::formats::Format;
use crate::session::{Outline, Session, decode};
use crate::source::Sources;
use crate::spelling::printable;
use crate::store::{Store, cause};
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

/// These limit one script, and all that are kept for one student: a tree takes many times its text.
const MAX_SCRIPT_BYTES: usize = 2 << 20;
const MAX_KEPT_BYTES: usize = 3 << 20;
const MAX_SCRIPTS: usize = 200;

/// This limits the scripts that do not mention a problem's exact name.
const MAX_OTHER_BYTES: usize = 1 << 20;

#[derive(Clone, Debug)]
pub struct SubmittedFile {
    /// Its path in the store, with `/` between folders.
    pub path: String,
    /// The path that the student gave it, without a number that the course system added.
    pub given_path: String,
    /// The number of later attempts or copies.
    pub age: usize,
    /// The file is inside a zip that was handed in.
    pub is_zipped: bool,
}

pub struct Submission {
    /// This session knows the outlines' sources, and reads files only from the submission.
    pub(super) session: Session,
    pub(super) store: Arc<dyn Store>,
    pub(super) files: Vec<SubmittedFile>,
    /// For each file that is a script and could be read, its outline.
    pub(super) outlines: Vec<Option<Outline>>,
    /// The mark for an answer that is not found, if a file that might hold it could not be read.
    pub(super) unread: Option<Mark>,
    /// What a person should know of any answer that is not found.
    pub(super) concerns: Vec<Concern>,
    /// The submission is neither a folder nor a zip.
    pub(super) is_one_file: bool,
}

/// The path within a submission, unless it leads out. Windows may part folders with `\`, and macOS
/// decomposes accents.
pub fn inner_path(path: &str) -> Option<String> {
    use unicode_normalization::UnicodeNormalization;
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")) {
        if part == ".." { _ = parts.pop()? } else { parts.push(part) }
    }
    (!path.starts_with(['/', '\\'])).then(|| parts.join("/").nfc().collect())
}

pub fn unreadable(name: &str, error: &io::Error) -> Mark {
    let status =
        if error.kind() == io::ErrorKind::FileTooLarge { Status::Limit } else { Status::Error };
    let cause = cause(error);
    let finding = format!("Cannot read {}: {}.", printable(name), printable(&cause));
    let mut mark = Mark::zero(status, finding);
    mark.add_review(Concern::Unopened { path: name.to_owned(), cause }, None);
    mark
}

/// All of `input`, if that is at most `most` bytes.
pub fn read_at_most(input: impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(most as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > most {
        let message = format!("it is larger than the limit of {} KB", most >> 10);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    Ok(bytes)
}

impl SubmittedFile {
    /// The name that the student gave it, without its extensions.
    pub fn stem(&self) -> &str {
        split_extensions(&self.given_path).0
    }

    /// Whether its name, less one extension, is that of `problem` in any case.
    pub fn is_named(&self, problem: &str) -> bool {
        let stem = Path::new(base_name(&self.given_path)).file_stem();
        stem.is_some_and(|stem| stem.to_string_lossy().to_lowercase() == problem.to_lowercase())
    }
}

impl Submission {
    pub fn open(
        key: &Key,
        store: Arc<dyn Store>,
        files: Vec<SubmittedFile>,
        is_one_file: bool,
    ) -> Submission {
        let session = Session::with_store(key.options.clone(), store.clone());
        let outlines = files.iter().map(|_| None).collect();
        let mut submission = Submission {
            session,
            store,
            files,
            outlines,
            unread: None,
            concerns: Vec::new(),
            is_one_file,
        };
        let is_script = |file: &SubmittedFile| split_extensions(&file.path).1 == Some(Format::Fa);
        let mut scripts: Vec<_> = (0..submission.files.len())
            .filter(|&index| is_script(&submission.files[index]))
            .collect();
        scripts
            .sort_by_key(|&index| (submission.files[index].age, submission.files[index].is_zipped));
        let mut room = [MAX_KEPT_BYTES, MAX_OTHER_BYTES];
        for (count, index) in scripts.into_iter().enumerate() {
            let outcome = if count < MAX_SCRIPTS {
                submission.outline(index, &mut room, key)
            } else {
                let finding =
                    format!("Only the first {MAX_SCRIPTS} scripts of a submission are read.");
                let mut mark = Mark::zero(Status::Limit, finding);
                mark.add_review(Concern::TooLarge, None);
                Err(Box::new(mark))
            };
            // One that is named after a problem costs only that problem.
            let is_claimed =
                key.problems().any(|problem| submission.files[index].is_named(&problem.name));
            if let Err(mark) = outcome
                && !is_claimed
            {
                submission.unread.get_or_insert(*mark);
            }
        }
        submission
    }

    /// The mark for an answer in the file at `path`, if that cannot even be opened.
    pub(super) fn unopened(&self, path: &str) -> Option<Mark> {
        self.store.open(Path::new(path)).err().map(|error| unreadable(path, &error))
    }

    pub(super) fn text_of(&self, file: &SubmittedFile, most: usize) -> Result<String, Box<Mark>> {
        let bytes =
            self.store.open(Path::new(&file.path)).and_then(|input| read_at_most(input, most));
        let bytes = bytes.map_err(|error| unreadable(&file.path, &error))?;
        decode(&file.path, &bytes[..])
            .map_err(|error| Box::new(stopped(&[error], &Sources::default())))
    }

    fn outline(
        &mut self,
        index: usize,
        [room, other_room]: &mut [usize; 2],
        key: &Key,
    ) -> Result<(), Box<Mark>> {
        let file = &self.files[index];
        let text = self.text_of(file, MAX_SCRIPT_BYTES.min(*room))?;
        let lower = text.to_lowercase();
        let is_likely = key.problems().len() == 1
            || key.problems().any(|problem| {
                lower.contains(&problem.name.to_lowercase()) || file.is_named(&problem.name)
            });
        let room = if is_likely { room } else { other_room };
        if is_likely || text.len() <= *room {
            *room = room.saturating_sub(text.len());
            let outline = self
                .session
                .outline(&file.path, text)
                .map_err(|error| stopped(&[error], &Sources::default()))?;
            self.outlines[index] = Some(outline);
        }
        Ok(())
    }
}
