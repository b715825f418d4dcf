//! What the command asks of a worker, a line of JSON at a time, and the worker's side of it.

use super::handin::Handin;
use super::unpacking::Unpacker;
use crate::grade::key::Key;
use crate::grade::marker::Marker;
use crate::grade::marks::{Mark, Status};
use crate::grade::submission::Submission;
use serde::{Deserialize, Serialize};
use std::io::{self, BufRead, Write};

/// A worker's first line, once it has read the key.
pub const READY: &str = "ready";

#[derive(Clone, Serialize, Deserialize)]
pub enum WorkRequest {
    Open(Box<Handin>),
    /// Marks the hand-in that was opened last. With `file`, only that file is looked at.
    Mark {
        problem: usize,
        file: Option<String>,
    },
}

#[derive(Serialize, Deserialize)]
pub enum WorkReply {
    /// The paths of all its files, each with whether a later copy or attempt replaces it.
    Opened(Vec<(String, bool)>),
    /// To `Open`, this is the mark for every problem.
    Marked(Box<Mark>),
}

/// Something that answers requests: a worker process, or this one.
pub trait Worker {
    fn ask(&mut self, request: WorkRequest) -> WorkReply;
}

pub struct LocalWorker<'a> {
    key: &'a Key,
    marker: Marker<'a>,
    unpacker: Unpacker,
    submission: Option<Submission>,
}

impl<'a> LocalWorker<'a> {
    pub fn new(key: &'a Key, draws_pictures: bool) -> LocalWorker<'a> {
        LocalWorker {
            key,
            marker: Marker::new(key, draws_pictures),
            unpacker: Unpacker::default(),
            submission: None,
        }
    }
}

impl Worker for LocalWorker<'_> {
    fn ask(&mut self, request: WorkRequest) -> WorkReply {
        match (request, &self.submission) {
            (WorkRequest::Open(handin), _) => {
                self.submission = None;
                match self.unpacker.unpack(&handin, self.key) {
                    Ok(submission) => {
                        let files = &self.submission.insert(submission).files;
                        WorkReply::Opened(
                            files.iter().map(|file| (file.path.clone(), file.age > 0)).collect(),
                        )
                    }
                    Err(mark) => WorkReply::Marked(mark),
                }
            }
            (WorkRequest::Mark { problem, file }, Some(submission)) => {
                WorkReply::Marked(Box::new(self.marker.mark(submission, problem, file.as_deref())))
            }
            (WorkRequest::Mark { .. }, None) => {
                let mark = Mark::zero(Status::Error, "The submission could not be opened again.");
                WorkReply::Marked(Box::new(mark))
            }
        }
    }
}

/// Makes the system refuse this process more memory than it has now, and room for one answer. That
/// stops what the budget fails to count.
#[cfg(target_os = "linux")]
fn cap_memory(answer_memory: usize) -> Option<()> {
    use rustix::process::{Resource, getrlimit, setrlimit};
    /// Tables grow by doubling, and the text and zips of a submission are not in the budget.
    const HEADROOM: u64 = 4;
    const LEAST_BYTES: u64 = 1 << 30;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status.split("VmData:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    let cap = (kilobytes << 10)
        .saturating_add(HEADROOM.saturating_mul(answer_memory as u64).max(LEAST_BYTES));
    let mut limit = getrlimit(Resource::Data);
    limit.current = Some(limit.current.map_or(cap, |current| current.min(cap)));
    setrlimit(Resource::Data, limit).ok()
}

/// Answers requests from standard input until it ends.
pub fn serve(key: &Key, draws_pictures: bool) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    cap_memory(key.options.limits.max_memory);
    let mut worker = LocalWorker::new(key, draws_pictures);
    let mut out = io::stdout().lock();
    writeln!(out, "{READY}")?;
    for line in io::stdin().lock().lines() {
        let reply = serde_json::to_string(&worker.ask(serde_json::from_str(&line?)?))? + "\n";
        out.write_all(reply.as_bytes())?;
    }
    Ok(())
}
