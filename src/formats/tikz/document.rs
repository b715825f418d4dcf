//! Finds the pictures in a LaTeX document, and chooses one by its number or its `\label`.

use super::macros::MacroExpander;
use super::malformed;
use super::options::{TikzOption, style_command};
use super::tokens::{TexToken, source_text, tokenize};
use crate::automata::Budget;
use crate::diagnostic::Code;
use crate::formats::messages::{FileMessage, FormatError, echo};
use crate::spelling::printable;

/// A picture with none of these words is a plot or a tree, and is no rival to an automaton.
const AUTOMATON_WORDS: [&str; 7] =
    ["state", "initial", "accepting", "circle", "loop", "edge", "foreach"];

/// A `\label` in one of these belongs to the environment around it.
const LAYOUT_ENVIRONMENTS: [&str; 4] = ["center", "flushleft", "flushright", "adjustbox"];

/// More than a homework has, and few enough for one message.
const MAX_LISTED_PICTURES: usize = 12;

/// A `tikzpicture` with its macros expanded.
pub struct PictureSource<'a> {
    /// What `\tikzset` and `\tikzstyle` have set before it.
    pub settings: Vec<TikzOption<'a>>,
    pub tokens: Vec<TexToken<'a>>,
    pub line: usize,
}

struct PictureEntry {
    line: usize,
    may_be_automaton: bool,
}

/// An open environment, and how many settings and pictures came before it.
struct Environment {
    name: String,
    settings: usize,
    pictures: usize,
    labels: Vec<String>,
}

struct DocumentScanner<'a, 'b> {
    input: MacroExpander<'a>,
    settings: Vec<TikzOption<'a>>,
    open: Vec<Environment>,
    pictures: Vec<PictureEntry>,
    /// Each label, and the pictures in its environment.
    labels: Vec<(String, std::ops::Range<usize>)>,
    budget: &'b Budget,
}

/// The picture that `choice` names, or else the only one that may be an automaton.
pub fn chosen_picture<'a>(
    text: &'a str,
    choice: Option<&str>,
    budget: &Budget,
) -> Result<PictureSource<'a>, FormatError> {
    // A picture's label comes after it, but its macros are those before it: hence two passes.
    let mut survey = DocumentScanner::new(text, budget);
    while let Some(line) = survey.find_picture()? {
        let source = source_text(&survey.picture_body(line, false)?);
        // With both, it may be in styles of its own; with neither, in macros.
        let is_unclear =
            source.contains("\\draw") == source.contains("\\node") && !source.contains("{axis}");
        let may_be_automaton =
            is_unclear || AUTOMATON_WORDS.iter().any(|word| source.contains(word));
        survey.pictures.push(PictureEntry { line, may_be_automaton });
    }
    let index = survey.choose(choice)?;
    let line = survey.pictures[index].line;
    drop(survey);

    let mut scanner = DocumentScanner::new(text, budget);
    for _ in 0..index {
        scanner.find_picture()?;
        scanner.picture_body(line, false)?;
    }
    scanner.find_picture()?;
    let tokens = scanner.picture_body(line, true)?;
    Ok(PictureSource { settings: scanner.settings, tokens, line })
}

impl<'a, 'b> DocumentScanner<'a, 'b> {
    fn new(text: &'a str, budget: &'b Budget) -> DocumentScanner<'a, 'b> {
        DocumentScanner {
            input: MacroExpander::new(tokenize(text)),
            settings: Vec::new(),
            open: Vec::new(),
            pictures: Vec::new(),
            labels: Vec::new(),
            budget,
        }
    }

    /// The next token that is neither part of a definition nor switched off by `\iffalse`.
    fn next_token(&mut self) -> Result<Option<TexToken<'a>>, FormatError> {
        while let Some(token) = self.input.take(|cursor| cursor.next_raw()) {
            self.budget.tick(4)?;
            if token.text == "\\iffalse" {
                self.skip_false_branch();
            } else if !token.is_command() || !self.input.define(token.text) {
                return Ok(Some(token));
            }
        }
        Ok(None)
    }

    fn skip_false_branch(&mut self) {
        let mut depth = 0usize;
        while let Some(token) = self.input.take(|cursor| cursor.next()) {
            match token.text {
                "\\fi" | "\\else" if depth == 0 => return,
                "\\fi" => depth -= 1,
                "\\iff" | "\\ifthenelse" => {}
                command if command.starts_with("\\if") => depth += 1,
                _ => {}
            }
        }
    }

    /// The name of the macro that `token` calls, which for an environment takes in its argument.
    fn macro_name(&mut self, token: TexToken) -> String {
        match token.text {
            "\\begin" | "\\end" => {
                let name = self.input.take(|cursor| source_text(cursor.argument()));
                format!("{}{{{name}}}", token.text)
            }
            other => other.to_owned(),
        }
    }

    /// Moves past the next `\begin{tikzpicture}`, and gives its line.
    fn find_picture(&mut self) -> Result<Option<usize>, FormatError> {
        while let Some(token) = self.next_token()? {
            if !token.is_command() {
                continue;
            }
            let name = self.macro_name(token);
            if name == "\\begin{tikzpicture}" {
                return Ok(Some(token.line));
            } else if name == "\\end{document}" {
                break;
            } else if self.is_about_pictures(&name)? {
                self.input.expand(&name, token.line, self.budget)?;
            } else if let Some(environment) = name.strip_prefix("\\begin") {
                self.open_environment(environment.trim_matches(['{', '}']));
            } else if let Some(environment) = name.strip_prefix("\\end") {
                self.close_environment(environment.trim_matches(['{', '}']));
            } else if name == "\\label" {
                let label = self.input.take(|cursor| source_text(cursor.argument()));
                if let Some(environment) = self.open.last_mut() {
                    environment.labels.push(label);
                }
            } else if let Some(options) = self.input.take(|cursor| style_command(&name, cursor)) {
                self.settings.extend(options);
            }
        }
        Ok(None)
    }

    /// Other macros are left alone outside pictures: they may need a real TeX to come to an end.
    fn is_about_pictures(&self, name: &str) -> Result<bool, FormatError> {
        let Some(body) = self.input.body(name) else { return Ok(false) };
        self.budget.tick(body.len())?;
        let body = source_text(body);
        Ok(["\\begin{tikzpicture}", "\\tikzset", "\\tikzstyle"].iter().any(|t| body.contains(t)))
    }

    fn open_environment(&mut self, name: &str) {
        if name != "document" && !LAYOUT_ENVIRONMENTS.contains(&name) {
            self.open.push(Environment {
                name: name.to_owned(),
                settings: self.settings.len(),
                pictures: self.pictures.len(),
                labels: Vec::new(),
            });
        }
    }

    fn close_environment(&mut self, name: &str) {
        let Some(closed) = self.open.pop_if(|last| last.name == name) else { return };
        self.settings.truncate(closed.settings);
        let pictures = closed.pictures..self.pictures.len();
        if !pictures.is_empty() {
            self.labels.extend(closed.labels.into_iter().map(|label| (label, pictures.clone())));
        }
    }

    /// The tokens up to `\end{tikzpicture}`. Only the chosen picture `is_expanded`, so that an
    /// error in another does no harm.
    fn picture_body(
        &mut self,
        line: usize,
        is_expanded: bool,
    ) -> Result<Vec<TexToken<'a>>, FormatError> {
        let mut tokens = Vec::new();
        while let Some(token) = self.next_token()? {
            if !token.is_command() {
                tokens.push(token);
                continue;
            }
            let argument = self.input.take(|cursor| {
                let is_environment = matches!(token.text, "\\begin" | "\\end");
                let mut ahead = *cursor;
                if is_environment {
                    ahead.argument();
                }
                cursor.rest[..cursor.rest.len() - ahead.rest.len()].to_vec()
            });
            let name = self.macro_name(token);
            if name == "\\end{tikzpicture}" {
                return Ok(tokens);
            }
            let ends_picture = |body: &[TexToken]| source_text(body).contains("\\end{tikzpicture}");
            match self.input.body(&name) {
                Some(body) if is_expanded || token.text == "\\end" && ends_picture(body) => {
                    self.input.expand(&name, token.line, self.budget)?;
                }
                _ => {
                    tokens.push(token);
                    tokens.extend(argument);
                }
            }
        }
        Err(malformed("a picture has no `\\end{tikzpicture}`", line).into())
    }

    /// The index of the picture that is meant.
    fn choose(&self, choice: Option<&str>) -> Result<usize, FileMessage> {
        if self.pictures.is_empty() {
            let help = "an automaton is read from a `tikzpicture` in the file itself; `\\input` \
                        and `\\includegraphics` are not followed";
            return Err(FileMessage::new(Code::NoAutomaton, "the file has no `tikzpicture`", help));
        }
        let all = 0..self.pictures.len();
        let labelled = self.labels.iter().find(|(label, _)| Some(&**label) == choice);
        let number = choice.and_then(|choice| choice.parse::<usize>().ok()?.checked_sub(1));
        let among = match (choice, number, labelled) {
            (None, ..) => all,
            (_, Some(index), _) if all.contains(&index) => return Ok(index),
            (_, _, Some((_, pictures))) => pictures.clone(),
            (Some(choice), ..) => {
                let message = format!("the file has no picture {}", echo(choice));
                return Err(self.ask_to_choose(Code::NoAutomaton, &message, all.collect()));
            }
        };
        let rivals: Vec<_> =
            among.clone().filter(|&index| self.pictures[index].may_be_automaton).collect();
        match rivals[..] {
            [] => Ok(among.start),
            [only] => Ok(only),
            _ => {
                let holder = choice.map_or("the file".to_owned(), echo);
                let message = format!("{holder} holds {} pictures", rivals.len());
                Err(self.ask_to_choose(Code::SeveralAutomata, &message, rivals))
            }
        }
    }

    fn ask_to_choose(&self, code: Code, problem: &str, pictures: Vec<usize>) -> FileMessage {
        let label_of = |index: usize| {
            let figure = self.labels.iter().find(|(_, pictures)| *pictures == (index..index + 1));
            figure.map(|(label, _)| printable(label))
        };
        let describe = |&index: &usize| {
            let label = label_of(index).map_or(String::new(), |label| format!(" or #{label}"));
            format!("#{}{label} (line {})", index + 1, self.pictures[index].line)
        };
        let mut listed: Vec<_> = pictures.iter().take(MAX_LISTED_PICTURES).map(describe).collect();
        if pictures.len() > MAX_LISTED_PICTURES {
            listed.push(format!("and {} more", pictures.len() - MAX_LISTED_PICTURES));
        }
        let example = format!("hw.tex#{}", pictures[0] + 1);
        let help = format!("put its number or label after the file's name, as in `{example}`");
        FileMessage::new(code, format!("{problem}; choose from {}", listed.join(", ")), help)
    }
}
