//! Where entries come from: a line editor on a terminal, and plain lines otherwise.

use super::completion::complete;
use crate::ide::{EntryContext, Highlight, entry_highlights};
use crate::render::paint::{FUNCTION, GOOD, KEYWORD, REGEX, painted};
use crate::session::{self, Session};
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use std::borrow::Cow;
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

const PROMPT: &str = "fa> ";
const CONTINUATION: &str = "... ";
const HISTORY_ENTRIES: usize = 2_000;

/// Whether the text stops in the middle of a statement. Two empty lines end it anyway.
fn is_unfinished(text: &str) -> bool {
    !text.trim_start().starts_with(':') && !text.ends_with("\n\n") && session::is_unfinished(text)
}

pub struct Helper {
    context: EntryContext,
    is_coloured: bool,
    /// The lines of this entry before the one being edited, each with its end.
    earlier: String,
}

impl rustyline::Helper for Helper {}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        // In a block, a tab is part of a table that is being pasted.
        let in_block = self
            .earlier
            .lines()
            .next()
            .is_some_and(|first| first.trim_end().ends_with('{') && !first.contains('='));
        if in_block {
            return Ok((
                position,
                vec![Pair { display: String::new(), replacement: "\t".to_owned() }],
            ));
        }
        complete(line, position, &self.context)
    }
}

impl rustyline::validate::Validator for Helper {}

fn style_of(highlight: Highlight) -> Option<anstyle::Style> {
    use Highlight::*;
    match highlight {
        Regex => Some(REGEX),
        String => Some(GOOD),
        Keyword | Constant => Some(KEYWORD),
        Function => Some(FUNCTION),
        Comment | Name | State | Operator | Positions => None,
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if !self.is_coloured || line.starts_with(':') {
            return line.into();
        }
        let entry = format!("{}{line}", self.earlier);
        let mut shown = String::new();
        let mut done = self.earlier.len();
        for (span, highlight) in entry_highlights(&entry) {
            let place = span.range();
            if let Some(style) = style_of(highlight).filter(|_| place.start >= done) {
                shown.extend([&entry[done..place.start], &painted(style, &entry[place.clone()])]);
                done = place.end;
            }
        }
        (shown + &entry[done..]).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_coloured && kind != CmdKind::MoveCursor
    }
}

/// `FA_HISTORY` if it is set, and otherwise in the user's folder for such things.
fn history_file() -> Option<PathBuf> {
    let variable =
        |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let folder = || {
        variable("XDG_STATE_HOME")
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(std::env::home_dir()?.join(".local/state")))
    };
    variable("FA_HISTORY").or_else(|| Some(folder()?.join("fa/history")))
}

pub enum Input {
    Terminal(Box<Editor<Helper, FileHistory>>, Option<PathBuf>),
    /// rustyline would drop an unfinished last entry.
    Piped,
}

impl Input {
    pub fn open(session: &Session, is_coloured: bool) -> Input {
        let editor = || {
            let config = Config::builder()
                .completion_type(CompletionType::List)
                .max_history_size(HISTORY_ENTRIES)?;
            Editor::with_config(config.build())
        };
        let Some(Ok(mut editor)) = io::stdin().is_terminal().then(editor) else {
            return Input::Piped;
        };
        editor.set_helper(Some(Helper {
            context: EntryContext::new(session),
            is_coloured,
            earlier: String::new(),
        }));
        // History is a comfort: the REPL works the same where it cannot be kept.
        let history = history_file().inspect(|file| {
            _ = file.parent().map(std::fs::create_dir_all);
            _ = editor.load_history(file);
        });
        Input::Terminal(Box::new(editor), history)
    }

    pub fn is_interactive(&self) -> bool {
        matches!(self, Input::Terminal(..))
    }

    /// `None` at the end of the input.
    pub fn next_entry(&mut self, session: &Session) -> Option<String> {
        let Input::Terminal(editor, history) = self else { return piped_entry() };
        editor.helper_mut()?.context = EntryContext::new(session);
        let entry = typed_entry(editor)?;
        if editor.add_history_entry(entry.trim_end()).is_ok_and(|is_new| is_new)
            && let Some(file) = history
        {
            _ = editor.append_history(file);
        }
        Some(entry)
    }
}

/// Lines up to the end of a statement. Ctrl-C drops them all.
fn typed_entry(editor: &mut Editor<Helper, FileHistory>) -> Option<String> {
    let mut entry = String::new();
    loop {
        editor.helper_mut()?.earlier = entry.clone();
        match editor.readline(if entry.is_empty() { PROMPT } else { CONTINUATION }) {
            Ok(line) => entry += &line,
            Err(ReadlineError::Interrupted) => return Some(String::new()),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                return Some(String::new());
            }
            Err(_) => return (!entry.is_empty()).then_some(entry),
        }
        if !is_unfinished(&entry) {
            return Some(entry);
        }
        entry.push('\n');
    }
}

fn piped_entry() -> Option<String> {
    let mut entry = String::new();
    let mut line = Vec::new();
    while io::stdin().lock().read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
        let text = String::from_utf8_lossy(&line).replace("\r\n", "\n");
        // Only a closing brace can finish an open block, which spares parsing a long one at every
        // line.
        let stays_in_block =
            entry.lines().next().is_some_and(|first| first.trim_end().ends_with('{'))
                && !text.contains('}');
        entry += &text;
        line.clear();
        if !stays_in_block && !is_unfinished(entry.trim_end()) {
            break;
        }
    }
    (!entry.is_empty()).then_some(entry)
}
