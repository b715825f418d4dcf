//! Process isolation: marking happens in child processes, so that a panic, an abort or a stall
//! costs one answer and no more.

use super::protocol::{READY, WorkReply, WorkRequest, Worker};
use crate::grade::marks::{Mark, Status};
use crate::grade::review::Concern;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

/// How to start a worker, and how long to wait for one answer from it.
pub struct WorkerCommand {
    /// There is none if `fa` or the key cannot be read a second time.
    pub program: Option<PathBuf>,
    pub arguments: Vec<OsString>,
    pub patience: Duration,
}

#[derive(PartialEq)]
enum Breakdown {
    Died,
    Stalled,
}

/// A child, with a thread that does the talking so that no pipe can block the wait for it.
struct Connection {
    child: Child,
    requests: Sender<String>,
    replies: Receiver<String>,
}

impl Drop for Connection {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn relay(
    mut input: impl Write,
    output: impl BufRead,
    requests: &Receiver<String>,
    replies: &Sender<String>,
) -> Option<()> {
    for line in output.lines() {
        replies.send(line.ok()?).ok()?;
        input.write_all(requests.recv().ok()?.as_bytes()).ok()?;
    }
    None
}

impl Connection {
    fn start(command: &WorkerCommand) -> io::Result<Connection> {
        let unread = || io::Error::other("the key or the program cannot be read again");
        let mut child = Command::new(command.program.as_ref().ok_or_else(unread)?)
            .args(&command.arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (requests, to_send) = channel();
        let (received, replies) = channel();
        let connection = Connection { child, requests, replies };
        let (input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        std::thread::Builder::new()
            .spawn(move || relay(input, BufReader::new(output), &to_send, &received))?;
        // The key is trusted, and has been read once already, so this takes as long as it takes.
        match connection.replies.recv() {
            Ok(line) if line == READY => Ok(connection),
            _ => Err(io::Error::other("it stopped before it had read the key")),
        }
    }

    fn ask(&self, request: &WorkRequest, patience: Duration) -> Result<WorkReply, Breakdown> {
        let line = serde_json::to_string(request).map_err(|_| Breakdown::Died)? + "\n";
        self.requests.send(line).map_err(|_| Breakdown::Died)?;
        match self.replies.recv_timeout(patience) {
            Ok(line) => serde_json::from_str(&line).map_err(|_| Breakdown::Died),
            Err(RecvTimeoutError::Timeout) => Err(Breakdown::Stalled),
            Err(RecvTimeoutError::Disconnected) => Err(Breakdown::Died),
        }
    }
}

pub struct WorkerProcess<'a> {
    command: &'a WorkerCommand,
    connection: Option<Connection>,
    /// What a new child must be told before it can go on.
    opening: Option<WorkRequest>,
}

impl<'a> WorkerProcess<'a> {
    pub fn start(command: &'a WorkerCommand) -> io::Result<WorkerProcess<'a>> {
        Ok(WorkerProcess { command, connection: Some(Connection::start(command)?), opening: None })
    }

    /// A child that breaks down is dropped, which kills it.
    fn try_once(&mut self, request: &WorkRequest) -> Result<WorkReply, Breakdown> {
        let connection = match self.connection.take() {
            Some(connection) => connection,
            None => {
                let fresh = Connection::start(self.command).map_err(|_| Breakdown::Died)?;
                if let Some(opening) = &self.opening {
                    fresh.ask(opening, self.command.patience)?;
                }
                fresh
            }
        };
        let reply = connection.ask(request, self.command.patience)?;
        self.connection = Some(connection);
        Ok(reply)
    }
}

impl Worker for WorkerProcess<'_> {
    fn ask(&mut self, request: WorkRequest) -> WorkReply {
        let opens = matches!(request, WorkRequest::Open(_));
        if opens {
            self.opening = None;
        }
        // A child may be killed from outside, which is no fault of the answer, so it gets one more
        // try.
        let outcome = self.try_once(&request).or_else(|breakdown| match breakdown {
            Breakdown::Died => self.try_once(&request),
            Breakdown::Stalled => Err(breakdown),
        });
        if opens {
            self.opening = Some(request);
        }
        outcome.unwrap_or_else(|breakdown| {
            let what = if breakdown == Breakdown::Stalled {
                "took too long"
            } else {
                "crashed or ran out of memory"
            };
            let mut mark = Mark::zero(
                Status::Limit,
                format!("The answer could not be checked: its check {what}."),
            );
            mark.add_review(Concern::Breakdown(what.to_owned()), None);
            WorkReply::Marked(Box::new(mark))
        })
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// The feedback for problems 0, 1 and 2, from a worker that does `mishap` when asked for
    /// problem 1.
    fn feedback_despite(mishap: &str) -> Vec<String> {
        let fine =
            serde_json::to_string(&WorkReply::Marked(Box::new(Mark::zero(Status::Wrong, "fine"))))
                .unwrap();
        let script = format!(
            "echo {READY}; while read -r line; do case $line in *'\"problem\":1'*) {mishap};; \
             esac; echo '{fine}'; done"
        );
        let command = WorkerCommand {
            program: Some("sh".into()),
            arguments: vec!["-c".into(), script.into()],
            patience: Duration::from_secs(2),
        };
        let mut worker = WorkerProcess::start(&command).unwrap();
        let feedback = |problem| match worker.ask(WorkRequest::Mark { problem, file: None }) {
            WorkReply::Marked(mark) => mark.feedback(),
            WorkReply::Opened(_) => String::new(),
        };
        (0..3).map(feedback).collect()
    }

    #[test]
    fn a_death_or_a_stall_costs_one_answer() {
        for (mishap, cause) in [
            ("kill -9 $$", "crashed"),
            ("echo garbage; continue", "crashed"),
            ("exec sleep 60", "too long"),
        ] {
            let feedback = feedback_despite(mishap);
            assert!(
                feedback[0] == "fine" && feedback[1].contains(cause) && feedback[2] == "fine",
                "{feedback:?}"
            );
        }
    }
}
