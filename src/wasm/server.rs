//! Answers the page's requests, and keeps what the next one is likely to need again.

use super::replies::{self, ReplyWriter, refusal, variant};
use super::requests::{PageRequest, Question};
use crate::automata::{Limits, StateDiagram};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::format_to_write;
use crate::ide::{
    Analysis, Completion, Focus, Sheet, TextPositions, Workspace, new_block, script_for_file,
};
use crate::ir::Problem;
use crate::render::documents::Markup;
use crate::session::{Effort, Options, Session, is_unfinished};
use crate::store::Memory;
use serde_json::{Value, json};
use std::path::Path;
use std::sync::Arc;

/// A telephone's browser closes a page that takes much more.
const MAX_MEMORY: usize = 256 << 20;

#[derive(Default)]
pub struct PageServer {
    files: Memory,
    analysis: Option<Analysis>,
    /// Most keys leave the drawn automaton as it is.
    picture: Option<(Arc<StateDiagram>, Value)>,
    /// With the text of its key.
    sheet: Option<(String, Sheet)>,
}

fn focus_at(analysis: &Analysis, at: usize) -> Result<Focus, Diagnostic> {
    let none = || Diagnostic::error(Code::NothingToLoad, "the script has no automaton or language");
    analysis.focus_at(at).ok_or_else(none)
}

fn completion(own: &Completion) -> Value {
    json!({ "text": own.text, "kind": variant(own.kind), "detail": own.detail, "help": own.help })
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
        }
    }

    pub fn reply(&mut self, request: PageRequest) -> Value {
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
        reply.map_or_else(|error| refusal(&error), |value| json!({ "value": value }))
    }

    fn answer(
        &mut self,
        analysis: &mut Analysis,
        at: usize,
        question: Question,
    ) -> Result<Value, Diagnostic> {
        Ok(match question {
            Question::Analyse { .. } => self.results(analysis, at),
            Question::View => self.view(analysis, at),
            Question::Complete => {
                let (word, offered) = analysis.completions(at);
                let range = ReplyWriter::new(analysis).range(word);
                json!({ "range": range, "options": Vec::from_iter(offered.iter().map(completion)) })
            }
            Question::Hover => analysis.hover(at).map_or(Value::Null, |hover| {
                let range = ReplyWriter::new(analysis).range(hover.span);
                json!({ "range": range, "title": hover.title, "facts": hover.facts })
            }),
            Question::Gesture { gesture } => {
                let edit = analysis.edit_for(&focus_at(analysis, at)?, &gesture.into())?;
                ReplyWriter::new(analysis).edit(&edit)
            }
            Question::NewBlock { kind } => json!(new_block(analysis, kind.into())),
            Question::Play { word } => {
                let focus = focus_at(analysis, at)?;
                let playback = analysis.playback(&focus, &word)?;
                let diagram = analysis.diagram(&focus)?;
                replies::playback(&playback, |state| diagram.name(state).to_owned())
            }
            Question::Export { extension } => {
                let format = format_to_write(Path::new(&format!("file.{extension}")))?;
                json!(analysis.exported(&focus_at(analysis, at)?, format)?)
            }
            Question::Read { file } => {
                let mut session =
                    Session::with_store(Options::default(), Arc::new(self.files.clone()));
                let script = session.read_file(Path::new(&file))?;
                json!(session.sources().get(script.source).text)
            }
            Question::Bring { file, name } => {
                let brought = script_for_file(analysis, &file, name.as_deref());
                let checks = ReplyWriter::new(&brought.analysis).checks();
                json!({ "text": brought.text, "checks": checks })
            }
            Question::Entry { earlier, entry } => self.entry(analysis.text(), &earlier, &entry),
            Question::Sheet => {
                let sheet = self.sheet(analysis.text())?;
                let task = |(problem, starter): (&Problem, _)| {
                    let (name, title) = (&problem.name, &problem.title);
                    json!({ "name": name, "title": title, "points": problem.points, "starter": starter })
                };
                sheet.problems().zip(&sheet.starters).map(task).collect()
            }
            Question::Marks { answers } => {
                self.sheet(analysis.text())?.marks(&answers).iter().map(replies::mark).collect()
            }
        })
    }

    fn results(&mut self, analysis: &mut Analysis, at: usize) -> Value {
        let view = self.view(analysis, at);
        let writer = ReplyWriter::new(analysis);
        json!({
            "highlights": writer.highlights(),
            "checks": writer.checks(),
            "isSound": analysis.is_sound(),
            "outcomes": writer.outcomes(),
            "hasProblems": !analysis.script.problems.is_empty(),
            "view": view,
        })
    }

    fn picture(&mut self, analysis: &mut Analysis, focus: &Focus) -> Result<Value, Diagnostic> {
        let diagram = analysis.diagram(focus)?;
        if let Some((_, picture)) = self.picture.as_ref().filter(|(drawn, _)| *drawn == diagram) {
            return Ok(picture.clone());
        }
        let picture = replies::picture(&analysis.drawing(focus)?);
        self.picture = Some((diagram, picture.clone()));
        Ok(picture)
    }

    fn view(&mut self, analysis: &mut Analysis, at: usize) -> Value {
        let Some(focus) = analysis.focus_at(at) else { return Value::Null };
        let picture = self.picture(analysis, &focus);
        let writer = ReplyWriter::new(analysis);
        let choice =
            |own: &Focus| json!({ "title": own.title, "range": writer.range(own.statement) });
        json!({
            "title": focus.title,
            "range": writer.range(focus.statement),
            "kind": focus.kind.map(|kind| kind.keyword()),
            "picture": picture.as_ref().ok(),
            "trouble": picture.as_ref().err().map(|error| &error.message),
            "choices": Vec::from_iter(analysis.named_focuses().iter().map(choice)),
        })
    }

    fn entry(&self, script: &str, earlier: &[String], entry: &str) -> Value {
        let analysis =
            Analysis::of_entry(&self.workspace(Effort::UNLIMITED), script, earlier, entry);
        let writer = ReplyWriter::new(&analysis);
        json!({
            "isUnfinished": is_unfinished(entry),
            "isSound": analysis.is_sound(),
            "checks": writer.checks(),
            "outcomes": writer.outcomes(),
            "names": analysis.names(),
        })
    }

    fn sheet(&mut self, key: &str) -> Result<&Sheet, Diagnostic> {
        let sheet = match self.sheet.take().filter(|(text, _)| text == key) {
            Some(kept) => kept,
            None => (key.to_owned(), Sheet::open(&self.workspace(Effort::UNLIMITED), key)?),
        };
        Ok(&self.sheet.insert(sheet).1)
    }
}
