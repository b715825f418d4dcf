//! Where entries come from: a line editor on a terminal, and plain lines otherwise.

use super::completion::complete;
use super::is_unfinished;
use crate::ir::Builtin;
use crate::render::paint::{Ink, Paint};
use crate::spelling::RESERVED_WORDS;
use crate::syntax::lex;
use crate::syntax::token::Token;
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor};
use std::borrow::Cow;
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

const PROMPT: &str = "fa> ";
const HISTORY_ENTRIES: usize = 2_000;

pub struct Helper {
    names: Vec<String>,
    paint: Paint,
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
        complete(line, position, &self.names)
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_unfinished(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

fn ink_of(token: Token, text: &str) -> Option<Ink> {
    match token {
        Token::Regex => Some(Ink::Magenta),
        Token::String | Token::Symbol => Some(Ink::Green),
        Token::Name
            if matches!(text, "start" | "accept" | "else" | "any" | "eps" | "true" | "false") =>
        {
            Some(Ink::Blue)
        }
        Token::Name => Builtin::named(text).map(|_| Ink::Cyan),
        _ => RESERVED_WORDS.contains(&text).then_some(Ink::Blue),
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if self.paint == Paint::Plain || line.starts_with(':') {
            return line.into();
        }
        let (mut painted, mut done) = (String::new(), 0);
        for (start, token, end) in lex(line, usize::MAX) {
            if let Some(ink) = ink_of(token, &line[start..end]) {
                painted.extend([&line[done..start], &self.paint.with(ink, &line[start..end])]);
                done = end;
            }
        }
        (painted + &line[done..]).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.paint == Paint::Coloured && kind != CmdKind::MoveCursor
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
    pub fn open(paint: Paint) -> Input {
        let editor = || {
            let config = Config::builder()
                .completion_type(CompletionType::List)
                .max_history_size(HISTORY_ENTRIES)?;
            Editor::with_config(config.build())
        };
        let Some(Ok(mut editor)) = io::stdin().is_terminal().then(editor) else {
            return Input::Piped;
        };
        editor.set_helper(Some(Helper { names: Vec::new(), paint }));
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
    pub fn next_entry<'n>(&mut self, names: impl Iterator<Item = &'n String>) -> Option<String> {
        let Input::Terminal(editor, history) = self else { return piped_entry() };
        if let Some(helper) = editor.helper_mut() {
            helper.names = names.cloned().collect();
        }
        let entry = match editor.readline(PROMPT) {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => String::new(),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                String::new()
            }
            Err(_) => return None,
        };
        if editor.add_history_entry(entry.trim_end()).is_ok_and(|is_new| is_new) {
            history.iter().for_each(|file| _ = editor.append_history(file));
        }
        Some(entry)
    }
}

fn piped_entry() -> Option<String> {
    let (mut entry, mut line) = (String::new(), Vec::new());
    while io::stdin().lock().read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
        let text = String::from_utf8_lossy(&line).replace("\r\n", "\n");
        // Only a closing brace can finish an open block, which spares parsing a long one at every line.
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
