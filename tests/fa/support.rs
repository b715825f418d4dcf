//! Ways to run `fa`, shared by all the tests.

use fastrand::Rng;
use finita::{Limits, Session};
use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const FA: &str = env!("CARGO_BIN_EXE_fa");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files under `folder` that end in `extension`, at any depth and in order.
pub fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    /// Checks the exit status, and that standard error has `text`.
    #[track_caller]
    pub fn expect(self, status: i32, text: &str) -> Outcome {
        assert!(
            self.status == status && self.err.contains(text),
            "wanted {status} and {text:?}: {self:?}"
        );
        self
    }

    /// Standard output, of a run that must have succeeded.
    #[track_caller]
    pub fn printed(self) -> String {
        self.expect(0, "").out
    }
}

/// An empty folder to work in.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Desk {
        Desk(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Desk {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(FA);
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn fa(&self, arguments: &[&str]) -> Outcome {
        self.piped(arguments, "")
    }

    pub fn piped(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        let mut child = self
            .command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let input = input.as_ref().to_vec();
        let feeder = std::thread::spawn(move || pipe.write_all(&input));
        let done = child.wait_with_output().unwrap();
        // `fa` may rightly stop before it has read everything.
        _ = feeder.join();
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        Outcome {
            status: done.status.code().unwrap_or(-1),
            out: text(done.stdout),
            err: text(done.stderr),
        }
    }
}

/// Runs a script in this process, and gives its JSON.
pub fn run(source: &str) -> Value {
    serde_json::from_str(&Session::new(Limits::default()).run("test.fa", source).to_json()).unwrap()
}

/// What a script prints. All its assertions must hold.
#[track_caller]
pub fn printed(source: &str) -> String {
    let report = Session::new(Limits::default()).run("test.fa", source);
    assert_eq!(report.exit_status(), 0, "{source}\n{}", report.messages());
    report.output().to_owned()
}

pub fn for_seeds(count: u64, mut check: impl FnMut(&mut Rng)) {
    (0..count).for_each(|seed| check(&mut Rng::with_seed(seed)));
}

/// All words over `0` and `1` of up to `most` symbols, in order.
pub fn binary_words(most: usize) -> Vec<String> {
    (1..2_usize << most).map(|number| format!("{number:b}")[1..].to_owned()).collect()
}

/// A complete DFA over `a` and `b`.
#[derive(Clone)]
pub struct Table {
    pub start: usize,
    pub accepting: Vec<bool>,
    pub targets: Vec<[usize; 2]>,
}

impl Table {
    pub fn random(rng: &mut Rng, states: usize) -> Table {
        let targets = (0..states).map(|_| [rng.usize(..states), rng.usize(..states)]).collect();
        Table { start: 0, accepting: (0..states).map(|_| rng.bool()).collect(), targets }
    }

    /// A copy with one thing changed at random, which may happen not to matter.
    pub fn mutated(&self, rng: &mut Rng) -> Table {
        let (mut table, [state, other]) =
            (self.clone(), [(); 2].map(|()| rng.usize(..self.targets.len())));
        match rng.u8(..6) {
            0 => table.accepting[state] ^= true,
            1 => table.start = state,
            _ => table.targets[state][rng.usize(..2)] = other,
        }
        table
    }

    /// As a block, in one of the styles that people write.
    pub fn block(&self, name: &str, rng: &mut Rng) -> String {
        let mut lines = Vec::new();
        if rng.bool() {
            lines.push("| a b".to_owned());
            for (state, [a, b]) in self.targets.iter().enumerate() {
                let marks = [
                    if state == self.start { "-> " } else { "" },
                    if self.accepting[state] { "* " } else { "" },
                ]
                .concat();
                lines.push(format!("{marks}q{state} | q{a} q{b}"));
            }
        } else {
            lines.push(format!("start q{}", self.start));
            for (state, [a, b]) in self.targets.iter().enumerate() {
                lines.extend(self.accepting[state].then(|| format!("accept q{state}")));
                let labels = if a == b {
                    vec![(a, ["any", "a, b", "else"][rng.usize(..3)])]
                } else {
                    vec![(a, "a"), (b, ["b", "else"][rng.usize(..2)])]
                };
                lines.extend(
                    labels.into_iter().map(|(to, label)| format!("q{state} -> q{to} : {label}")),
                );
            }
        }
        format!("dfa {name} {{\n{}\n}}\n", lines.join("\n"))
    }
}
