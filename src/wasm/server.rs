//! Answers the page's requests, and keeps what the next one is likely to need again.

use super::messages::*;
use super::replies::{self, ReplyWriter};
use super::requests::{PageRequest, Question};
use crate::automata::{Limits, StateDiagram, Word};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::format_to_write;
use crate::ide::{
    Analysis, Focus, Sheet, TextPositions, Workspace, new_block, script_for_file, shown_word,
};
use crate::render::documents::Markup;
use crate::render::picture::PictureCache;
use crate::render::picture::scene::Scene;
use crate::session::{Effort, Options, Session, is_unfinished};
use crate::spelling;
use crate::store::Memory;
use std::path::Path;
use std::sync::Arc;

/// A telephone's browser closes a page that takes much more.
const MAX_MEMORY: usize = 256 << 20;

/// More would make each key slow.
const MAX_SHOWN_TESTS: usize = 100;

#[derive(Default)]
pub struct PageServer {
    files: Memory,
    analysis: Option<Analysis>,
    /// Most keys leave the drawn automaton as it is.
    picture: Option<(Arc<StateDiagram>, Scene)>,
    printed_pictures: PictureCache,
    /// The text of the last key, and its sheet.
    sheet: Option<(String, Sheet)>,
}

fn focus_at(analysis: &Analysis, at: usize) -> Result<Focus, Diagnostic> {
    let none = || Diagnostic::error(Code::NothingToLoad, "the script has no automaton or language");
    analysis.focus_at(at).ok_or_else(none)
}

/// One for each word in a field. A blank field holds the empty word.
fn playbacks(
    analysis: &mut Analysis,
    at: usize,
    typed: &str,
) -> Result<Vec<PagePlayback>, Diagnostic> {
    let focus = focus_at(analysis, at)?;
    let diagram = analysis.diagram(&focus)?;
    let mut words = analysis.words_for(&focus, typed)?;
    if words.is_empty() {
        words.push(Word::new());
    }
    let play = |word| Ok(replies::playback(&analysis.playback(&focus, word)?, &diagram));
    words.into_iter().map(play).collect()
}

fn tests(analysis: &mut Analysis, focus: &Focus) -> Vec<PageTest> {
    let tests = analysis.word_tests(focus);
    let diagram = (!tests.is_empty()).then(|| analysis.diagram(focus).ok()).flatten();
    let Some(diagram) = diagram else { return Vec::new() };
    let rows = tests.into_iter().take(MAX_SHOWN_TESTS).map(|test| {
        let word = shown_word(&test.word, &diagram.alphabet);
        let run = analysis.playback(focus, test.word).ok();
        let frames = run.iter().flat_map(|run| &run.frames);
        let output = Word::from_iter(frames.flat_map(|frame| frame.output.clone()));
        let output = shown_word(&output, &output.iter().cloned().collect());
        PageTest { word, expected: test.expected, succeeds: run.map(|run| run.succeeds), output }
    });
    rows.collect()
}

impl PageServer {
    pub fn add_file(&mut self, name: &str, content: Vec<u8>) {
        self.files.insert(Path::new(name), content);
        self.analysis = None;
        self.sheet = None;
    }

    fn workspace(&self, effort: Effort) -> Workspace {
        let limits = Limits { max_memory: MAX_MEMORY, ..Limits::default() };
        Workspace {
            path: "<script>".into(),
            store: Arc::new(self.files.clone()),
            options: Options { limits, ..Options::default() },
            effort,
            markup: Some(Markup::Html),
            pictures: self.printed_pictures.clone(),
        }
    }

    pub fn reply(&mut self, request: PageRequest) -> Result<PageAnswer, Diagnostic> {
        let PageRequest { text, at, question } = request;
        let at = TextPositions::new(&text).offset_after(at);
        let workspace = self.workspace(Effort::TYPING);
        let kept = self.analysis.take().filter(|kept| kept.text() == text);
        let mut analysis = match question {
            Question::Analyse { unlimited: true } => {
                Analysis::new(&self.workspace(Effort::UNLIMITED), &text)
            }
            Question::Analyse { unlimited: false } => Analysis::new(&workspace, &text),
            _ => kept.unwrap_or_else(|| Analysis::unrun(&workspace, &text)),
        };
        let reply = self.answer(&mut analysis, at, question);
        analysis.set_effort(Effort::TYPING);
        self.analysis = Some(analysis);
        reply
    }

    fn answer(
        &mut self,
        analysis: &mut Analysis,
        at: usize,
        question: Question,
    ) -> Result<PageAnswer, Diagnostic> {
        Ok(match question {
            Question::Analyse { .. } => PageAnswer::Analyse(self.results(analysis, at)),
            Question::View => PageAnswer::View(self.view(analysis, at)),
            Question::Complete => {
                let (word, options) = analysis.completions(at);
                PageAnswer::Complete { range: ReplyWriter::new(analysis).range(word), options }
            }
            Question::Hover => PageAnswer::Hover(analysis.hover(at).map(|hover| {
                let range = ReplyWriter::new(analysis).range(hover.span);
                PageHover { range, title: hover.title, facts: hover.facts }
            })),
            Question::Gesture { gesture } => {
                let edit = analysis.edit_for(&focus_at(analysis, at)?, &gesture)?;
                PageAnswer::Gesture(ReplyWriter::new(analysis).edit(&edit))
            }
            Question::NewSymbols { label } => {
                let symbols = analysis.new_symbols(&focus_at(analysis, at)?, &label)?;
                PageAnswer::NewSymbols(spelling::items(&symbols))
            }
            Question::NewBlock { kind, name } => {
                PageAnswer::NewBlock(new_block(analysis, kind, name.as_deref()))
            }
            Question::Play { words } => PageAnswer::Play(playbacks(analysis, at, &words)?),
            Question::Convert { to, shows_steps } => PageAnswer::Convert(analysis.conversion(
                &focus_at(analysis, at)?,
                to,
                shows_steps,
            )?),
            Question::Compare { other } => {
                PageAnswer::Compare(analysis.comparison(&focus_at(analysis, at)?, &other)?)
            }
            Question::Test { edit } => {
                let edit = analysis.edit_of_tests(&focus_at(analysis, at)?, &edit)?;
                PageAnswer::Test(ReplyWriter::new(analysis).edit(&edit))
            }
            Question::Tikz => PageAnswer::Tikz(analysis.tikz(&focus_at(analysis, at)?)?),
            Question::Export { extension } => {
                let format = format_to_write(Path::new(&format!("file.{extension}")))?;
                PageAnswer::Export(analysis.exported(&focus_at(analysis, at)?, format)?)
            }
            Question::Read { file } => {
                let mut session =
                    Session::with_store(Options::default(), Arc::new(self.files.clone()));
                let script = session.read_file(Path::new(&file))?;
                PageAnswer::Read(session.sources().get(script.source).text.clone())
            }
            Question::Bring { file, name } => {
                let brought = script_for_file(analysis, &file, name.as_deref());
                let checks = ReplyWriter::new(&brought.analysis).checks();
                PageAnswer::Bring { text: brought.text, checks }
            }
            Question::Entry { earlier, entry } => {
                PageAnswer::Entry(self.entry(analysis.text(), &earlier, &entry))
            }
            Question::Sheet { sheet } => {
                PageAnswer::Sheet(self.sheet(&sheet)?.tasks.iter().map(replies::task).collect())
            }
            Question::Mark { sheet, task } => {
                PageAnswer::Mark(replies::mark(&self.sheet(&sheet)?.mark(task, analysis.text())?))
            }
            Question::Entries { sheet, task } => {
                PageAnswer::Entries(self.sheet(&sheet)?.task(task)?.entries(analysis))
            }
            Question::Fill { sheet, task, typed } => {
                let edit = self.sheet(&sheet)?.task(task)?.edit_for(analysis, &typed)?;
                PageAnswer::Fill(ReplyWriter::new(analysis).edit(&edit))
            }
            Question::HandIn { sheet, answers } => {
                PageAnswer::HandIn(self.sheet(&sheet)?.hand_in(&answers))
            }
            Question::AnswersIn { sheet } => {
                PageAnswer::AnswersIn(self.sheet(&sheet)?.answers_in(analysis))
            }
        })
    }

    fn results(&mut self, analysis: &mut Analysis, at: usize) -> PageResults {
        let view = self.view(analysis, at);
        let writer = ReplyWriter::new(analysis);
        PageResults {
            highlights: writer.highlights(),
            checks: writer.checks(),
            is_sound: analysis.is_sound(),
            outcomes: writer.outcomes(),
            has_problems: !analysis.script.problems.is_empty(),
            view,
        }
    }

    fn picture(&mut self, analysis: &mut Analysis, focus: &Focus) -> Result<Scene, Diagnostic> {
        let diagram = analysis.diagram(focus)?;
        if let Some((_, picture)) = self.picture.as_ref().filter(|(drawn, _)| *drawn == diagram) {
            return Ok(picture.clone());
        }
        let picture = analysis.drawing(focus)?;
        self.picture = Some((diagram, picture.clone()));
        Ok(picture)
    }

    fn view(&mut self, analysis: &mut Analysis, at: usize) -> Option<PageView> {
        let focus = analysis.focus_at(at)?;
        let picture = self.picture(analysis, &focus);
        let tests = if picture.is_ok() { tests(analysis, &focus) } else { Vec::new() };
        let writer = ReplyWriter::new(analysis);
        let choice =
            |named: Focus| PageChoice { title: named.title, range: writer.range(named.statement) };
        Some(PageView {
            conversions: analysis.conversions(&focus).to_vec(),
            tests,
            title: focus.title,
            range: writer.range_if_here(focus.statement),
            kind: focus.kind,
            trouble: picture.as_ref().err().map(|error| error.message.clone()),
            picture: picture.ok(),
            choices: analysis.named_focuses().into_iter().map(choice).collect(),
        })
    }

    fn entry(&self, script: &str, earlier: &[String], entry: &str) -> PageEntryResults {
        let analysis =
            Analysis::of_entry(&self.workspace(Effort::UNLIMITED), script, earlier, entry);
        let writer = ReplyWriter::new(&analysis);
        PageEntryResults {
            is_unfinished: is_unfinished(entry),
            is_sound: analysis.is_sound(),
            checks: writer.checks(),
            outcomes: writer.outcomes(),
            names: analysis.names(),
        }
    }

    fn sheet(&mut self, key: &str) -> Result<&Sheet, Diagnostic> {
        let sheet = match self.sheet.take().filter(|(text, _)| text == key) {
            Some(kept) => kept,
            None => (key.to_owned(), Sheet::open(&self.workspace(Effort::UNLIMITED), key)?),
        };
        Ok(&self.sheet.insert(sheet).1)
    }
}
