//! Where entries come from: a line editor on a terminal, and plain lines otherwise.

use super::completion::complete;
use crate::ide::{EntryContext, Highlight, entry_highlights};
use crate::render::paint::{FUNCTION, GOOD, KEYWORD, REGEX, painted};
use crate::session::{self, Session};
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, CompletionType, Config, Context, Editor};
use std::borrow::Cow;
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

const PROMPT: &str = "fa> ";
const HISTORY_ENTRIES: usize = 2_000;

/// Whether the text stops in the middle of a statement. Two empty lines end it anyway.
fn is_unfinished(text: &str) -> bool {
    !text.trim_start().starts_with(':') && !text.ends_with("\n\n") && session::is_unfinished(text)
}

pub struct Helper {
    context: EntryContext,
    is_coloured: bool,
}

impl rustyline::Helper for Helper {}

/// Stands on an empty line while the entry goes on. It is no text, so no key accepts it.
pub struct Continuation;

impl Hint for Continuation {
    fn display(&self) -> &str {
        "... "
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Continuation;

    fn hint(&self, entry: &str, position: usize, _: &Context) -> Option<Continuation> {
        (position == entry.len() && entry.ends_with('\n')).then_some(Continuation)
    }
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
        let in_block = line[..position]
            .split_once('\n')
            .is_some_and(|(first, _)| first.trim_end().ends_with('{') && !first.contains('='));
        if in_block {
            return Ok((
                position,
                vec![Pair { display: String::new(), replacement: "\t".to_owned() }],
            ));
        }
        complete(line, position, &self.context)
    }
}

/// An unfinished entry stays in the editor, so that the arrows move among its lines.
impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match is_unfinished(context.input()) {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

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
    fn highlight<'l>(&self, entry: &'l str, _: usize) -> Cow<'l, str> {
        if !self.is_coloured || entry.starts_with(':') {
            return entry.into();
        }
        let mut shown = String::new();
        let mut done = 0;
        for (span, highlight) in entry_highlights(entry) {
            let place = span.range();
            if let Some(style) = style_of(highlight) {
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

/// Whether the line editor would draw on a terminal, and not into a redirected output.
fn can_edit() -> bool {
    // For these it writes its prompt to standard output, wherever that goes.
    let is_plain = std::env::var("TERM")
        .is_ok_and(|term| ["dumb", "cons25", "emacs"].contains(&&*term.to_ascii_lowercase()));
    let can_open_terminal = || cfg!(windows) || std::fs::File::open("/dev/tty").is_ok();
    io::stdin().is_terminal() && (io::stdout().is_terminal() || !is_plain && can_open_terminal())
}

pub enum Input {
    Terminal(Box<Editor<Helper, FileHistory>>, Option<PathBuf>),
    /// rustyline would drop an unfinished last entry.
    Piped,
}

impl Input {
    pub fn open(session: &Session, is_coloured: bool) -> Input {
        let editor = || {
            let behavior =
                if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
            let config = Config::builder()
                .behavior(behavior)
                .completion_type(CompletionType::List)
                .max_history_size(HISTORY_ENTRIES)?;
            Editor::with_config(config.build())
        };
        let Some(Ok(mut editor)) = can_edit().then(editor) else {
            return Input::Piped;
        };
        editor.set_helper(Some(Helper { context: EntryContext::new(session), is_coloured }));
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

/// Ctrl-C drops all its lines.
fn typed_entry(editor: &mut Editor<Helper, FileHistory>) -> Option<String> {
    match editor.readline(PROMPT) {
        Ok(entry) => Some(entry),
        Err(ReadlineError::Interrupted) => Some(String::new()),
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
            Some(String::new())
        }
        Err(_) => None,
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
