//! `fa match`: streams text through a matcher or a machine.

use super::app::App;
use super::arguments::Match;
use super::console::Console;
use crate::automata::matcher::{Filter, MatchMode, Matcher};
use crate::automata::{Budget, Machine, Symbol};
use crate::diagnostic::{Code, Diagnostic, backticked, backticked_symbol};
use crate::session::{Sink, Subject};
use crate::spelling::printable;
use crate::store::unreadable;
use memmap2::Mmap;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

/// Small enough to stay in the cache between the read and the scan.
const BUFFER_BYTES: usize = 128 << 10;

fn shown_name(file: &Path) -> String {
    if file.as_os_str() == "-" { "<stdin>".to_owned() } else { printable(&file.to_string_lossy()) }
}

/// From this size, not copying a file halves the time of a search for a rare text.
const MAPPED_FROM: u64 = 16 << 20;

const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();

/// The file in memory, if it is large and needs no decoding.
fn mapped(file: &File) -> Option<Mmap> {
    if file.metadata().ok()?.len() < MAPPED_FROM {
        return None;
    }
    // SAFETY: the map is only read. As with any map, another program that writes to the file
    // meanwhile changes what is read, and one that shortens it can end this process.
    let map = unsafe { Mmap::map(file) }.ok()?;
    let is_utf16 = map.starts_with(&[0xFF, 0xFE]) || map.starts_with(&[0xFE, 0xFF]);
    (!is_utf16).then_some(map)
}

/// [`stream`] for a text that is all in memory.
fn stream_mapped(
    text: &[u8],
    budget: &Budget,
    mut consume: impl FnMut(&[u8], bool) -> Result<Option<usize>, Diagnostic>,
) -> Result<(), Diagnostic> {
    let mut begin = 0;
    let mut end = 0;
    for chunk in text.chunks(BUFFER_BYTES) {
        end += chunk.len();
        budget.tick(chunk.len()).map_err(Diagnostic::limit)?;
        let Some(taken) = consume(&text[begin..end], end == text.len())? else { break };
        begin += taken;
    }
    Ok(())
}

/// Feeds a file to `consume`, which is told whether the end has come and says how many bytes it
/// took. It returns `None` to stop early.
fn stream(
    path: &Path,
    budget: &Budget,
    mut consume: impl FnMut(&[u8], bool) -> Result<Option<usize>, Diagnostic>,
) -> Result<(), Diagnostic> {
    let failure = |error| unreadable(&path.to_string_lossy(), &error).help("check the name");
    let input: Box<dyn Read> = if path.as_os_str() == "-" {
        Box::new(io::stdin().lock())
    } else {
        let file = File::open(path).map_err(failure)?;
        if let Some(map) = mapped(&file) {
            return stream_mapped(map.strip_prefix(UTF8_MARK).unwrap_or(&map), budget, consume);
        }
        Box::new(file)
    };
    let mut input = encoding_rs_io::DecodeReaderBytesBuilder::new()
        .utf8_passthru(true)
        .strip_bom(true)
        .build(input);
    let mut buffer = vec![0; BUFFER_BYTES];
    let mut filled = 0;
    loop {
        if filled == buffer.len() {
            budget
                .check_size(0, 3 * filled)
                .map_err(|limit| Diagnostic::limit(limit).note("a line must fit in memory"))?;
            buffer.resize(2 * filled, 0);
        }
        let count = match input.read(&mut buffer[filled..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            other => other.map_err(failure)?,
        };
        filled += count;
        budget.tick(count).map_err(Diagnostic::limit)?;
        let Some(taken) = consume(&buffer[..filled], count == 0)?.filter(|_| count > 0) else {
            return Ok(());
        };
        if taken > 0 {
            buffer.copy_within(taken..filled, 0);
            filled -= taken;
        }
    }
}

/// Writes `bytes` as they are, except to a terminal, which must not obey them.
fn pass_on(console: &mut Console, bytes: &mut Vec<u8>) {
    if !bytes.is_empty() && io::stdout().is_terminal() {
        let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
        let shown = |c: char| {
            if c.is_control() && !matches!(c, '\n' | '\t') {
                printable(&c.to_string())
            } else {
                c.to_string()
            }
        };
        *bytes = String::from_iter(text.chars().map(shown)).into_bytes();
    }
    console.write(bytes);
    bytes.clear();
}

/// Text is matched as it stands. This says what in the first part of it may then surprise, with
/// help.
fn oddity_of(head: &[u8]) -> Option<(&'static str, &'static str)> {
    if memchr::memchr(b'\n', head).is_none()
        && head.strip_suffix(b"\r").unwrap_or(head).contains(&b'\r')
    {
        Some((
            "lines that end in CR alone, which were read as one line",
            "save it with LF or CRLF line ends",
        ))
    } else if !head.is_ascii() && !unicode_normalization::is_nfc(&String::from_utf8_lossy(head)) {
        Some((
            "decomposed accents, which do not match composed ones",
            "save it in Unicode's form NFC, as scripts are read",
        ))
    } else {
        None
    }
}

struct Selector<'a> {
    matcher: Matcher,
    options: &'a Match,
    selected: usize,
    out: Vec<u8>,
}

impl Selector<'_> {
    fn select(&mut self, lines: &[u8]) {
        let count_lines = |text: &[u8]| {
            memchr::memchr_iter(b'\n', text).count()
                + usize::from(!text.is_empty() && !text.ends_with(b"\n"))
        };
        if self.options.count {
            let matching = self.matcher.count(lines);
            self.selected +=
                if self.options.invert { count_lines(lines) - matching } else { matching };
            return;
        }
        let invert = self.options.invert;
        let mut next = 0;
        self.matcher.scan(lines, |line| {
            let end = lines.len().min(line.end + 1);
            self.out.extend_from_slice(if invert {
                &lines[next..line.start]
            } else {
                &lines[line.start..end]
            });
            next = end;
        });
        self.out.extend_from_slice(if invert { &lines[next..] } else { &[] });
        if self.out.last().is_some_and(|&last| last != b'\n') {
            self.out.push(b'\n');
        }
        self.selected += usize::from(!self.out.is_empty());
    }
}

impl App {
    pub(super) fn match_lines(&mut self, options: &Match) -> Option<()> {
        let (tally, subject) = self.session.subject(&options.subject, &mut self.console);
        self.tally += tally;
        self.console.progress.end();
        let budget = self.session.budget();
        let standard_input = ["-".into()];
        let files = if options.files.is_empty() { &standard_input } else { &options.files[..] };
        let term = match subject? {
            Subject::Language(term) => term,
            Subject::Machine(_) if options.search || options.count || options.invert => {
                let message = "a machine filters the stream, and selects no lines";
                let error = Diagnostic::error(Code::Usage, message);
                return self.succeed(Err(error.help("leave out `--search`, `-c` and `-v`")));
            }
            Subject::Machine(machine) => {
                return files.iter().try_for_each(|file| self.filter(&machine, file, &budget));
            }
        };
        let matcher = Matcher::new(
            &term,
            if options.search { MatchMode::Search } else { MatchMode::Whole },
            &budget,
        );
        let mut selector = Selector {
            matcher: self.succeed(matcher.map_err(Diagnostic::limit))?,
            options,
            selected: 0,
            out: Vec::new(),
        };
        for file in files {
            let mut searched = 0;
            let mut oddity = None;
            let outcome = stream(file, &budget, |bytes, at_end| {
                let whole = if at_end {
                    bytes.len()
                } else {
                    memchr::memrchr(b'\n', &bytes[searched..]).map_or(0, |at| searched + at + 1)
                };
                searched = bytes.len() - whole;
                // The first read gives only the bytes that could be a byte-order mark.
                if bytes.len() > 3 || at_end {
                    oddity.get_or_insert_with(|| oddity_of(bytes));
                }
                selector.select(&bytes[..whole]);
                pass_on(&mut self.console, &mut selector.out);
                Ok(self.console.wants_output().then_some(whole))
            });
            self.succeed(outcome);
            if let Some((what, help)) = oddity.flatten() {
                let message = format!("{} has {what}", shown_name(file));
                self.report(Diagnostic::warning(Code::UnusualText, message).help(help));
            }
        }
        if options.count {
            self.console.output(&format!("{}\n", selector.selected));
        }
        self.is_unsuccessful = selector.selected == 0;
        Some(())
    }

    fn filter(&mut self, machine: &Machine, file: &Path, budget: &Budget) -> Option<()> {
        let mut filter = Filter::new(machine);
        let mut out = Vec::new();
        let mut line = 1;
        filter.start(&mut out);
        let place = |line| format!("{}, line {line}", shown_name(file));
        let outcome = stream(file, budget, |bytes, at_end| {
            let (text, is_broken) = match std::str::from_utf8(bytes) {
                Ok(text) => (text, false),
                Err(error) => (
                    bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()),
                    at_end || error.error_len().is_some(),
                ),
            };
            let stuck = filter.feed(text, &mut out).err();
            pass_on(&mut self.console, &mut out);
            line += memchr::memchr_iter(
                b'\n',
                &bytes[..stuck.as_ref().map_or(text.len(), |stuck| stuck.offset)],
            )
            .count();
            match stuck {
                Some(stuck) => {
                    let state = backticked(machine.diagram.name(stuck.state));
                    let symbol = backticked_symbol(&Symbol::Char(stuck.read));
                    let message = format!("{}: state {state} has no edge on {symbol}", place(line));
                    let error = Diagnostic::error(Code::MissingEdge, message);
                    Err(error.help(format!("give {state} an edge on {symbol}, or on `else`")))
                }
                None if is_broken => Err(Diagnostic::error(
                    Code::NotUtf8,
                    format!("{}: this is not UTF-8", place(line)),
                )
                .help("save the text as UTF-8")),
                None => Ok(self.console.wants_output().then_some(text.len())),
            }
        });
        self.succeed(outcome)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mapped_and_copied_files_give_the_same_lines() {
        for lines in [1_000, MAPPED_FROM as usize / 7 + 1] {
            let text = "sixsix\n".repeat(lines) + "end";
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, [UTF8_MARK, text.as_bytes()].concat()).unwrap();
            assert_eq!(mapped(file.as_file()).is_some(), lines > 1_000);
            let mut read = Vec::new();
            let outcome = stream(file.path(), &Budget::default(), |bytes, at_end| {
                let whole = if at_end { bytes.len() } else { bytes.len() / 7 * 7 };
                read.extend_from_slice(&bytes[..whole]);
                Ok(Some(whole))
            });
            assert!(outcome.is_ok() && read == text.as_bytes());
        }
    }
}
