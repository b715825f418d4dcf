//! The editor's results as JSON.

use crate::automata::{DiagramKind, StateId, Symbol};
use crate::diagnostic::{Diagnostic, Note, Severity, cut};
use crate::grade::Mark;
use crate::ide::{
    Analysis, Drawing, Outcome, OutcomeKind, Playback, TextPositions, label_text, witnesses,
};
use crate::ir::Action;
use crate::render::picture::scene::{SceneArrow, SceneText};
use crate::source::{Span, TextEdit};
use crate::spelling::{self, printable};
use serde_json::{Value, json};

/// Of a statement or a place that is quoted beside a result.
const MAX_QUOTED_CHARS: usize = 120;

/// The name of an enum's variant, as the page spells it.
pub fn variant(value: impl std::fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

pub fn refusal(diagnostic: &Diagnostic) -> Value {
    let has_help = !diagnostic.help.text.is_empty() && diagnostic.severity != Severity::Limit;
    let help = if has_help { format!(": {}", diagnostic.help) } else { String::new() };
    json!({ "refusal": diagnostic.message.clone() + &help })
}

/// Writes the parts of one analysis.
pub struct ReplyWriter<'a> {
    analysis: &'a Analysis,
    positions: TextPositions<'a>,
}

impl<'a> ReplyWriter<'a> {
    pub fn new(analysis: &'a Analysis) -> ReplyWriter<'a> {
        ReplyWriter { analysis, positions: TextPositions::new(analysis.text()) }
    }

    /// Null if it is in another text.
    pub fn range(&self, span: Span) -> Value {
        if span.source != self.analysis.source {
            return Value::Null;
        }
        let [from, to] = [span.start, span.end].map(|at| self.positions.units_before(at as usize));
        json!({ "from": from, "to": to })
    }

    pub fn edit(&self, edit: &TextEdit) -> Value {
        let mut change = self.range(edit.span);
        change["insert"] = json!(edit.text);
        change
    }

    fn place(&self, span: Span) -> Value {
        let sources = self.analysis.sources();
        let first_line = sources.text(span).lines().next().unwrap_or_default();
        json!({
            "range": self.range(span),
            "file": printable(&sources.get(span.source).name),
            "line": sources.line(span),
            "text": printable(&cut(first_line, MAX_QUOTED_CHARS).replace('\t', " ")),
        })
    }

    pub fn report(&self, diagnostic: &Diagnostic) -> Value {
        let label = |(span, message): &(Span, String)| json!({ "place": self.place(*span), "message": message });
        let can_fix =
            diagnostic.help.fix.iter().all(|edit| edit.span.source == self.analysis.source);
        let fix = diagnostic.help.fix.iter().filter(|_| can_fix).map(|edit| self.edit(edit));
        // The page has no flags to raise a limit with.
        let help = Some(&diagnostic.help).filter(|help| !help.needs_flag);
        json!({
            "severity": variant(diagnostic.severity),
            "code": diagnostic.code.name(),
            "message": diagnostic.message,
            "range": self.range(self.analysis.place_of(diagnostic)),
            "labels": Vec::from_iter(diagnostic.labels.iter().map(label)),
            "notes": Vec::from_iter(diagnostic.notes.iter().flat_map(Note::lines)),
            "help": help.map_or(String::new(), ToString::to_string),
            "fix": Vec::from_iter(fix),
        })
    }

    pub fn checks(&self) -> Value {
        self.analysis.checks.iter().map(|own| self.report(own)).collect()
    }

    fn outcome(&self, outcome: &Outcome) -> Value {
        let mut value = match &outcome.kind {
            OutcomeKind::Passed => json!({ "kind": "passed" }),
            OutcomeKind::Printed(html) => json!({ "kind": "printed", "html": html }),
            OutcomeKind::Reported(diagnostic) => {
                json!({ "kind": "reported", "report": self.report(diagnostic), "witnesses": [] })
            }
            OutcomeKind::Failed(failure) => json!({
                "kind": "reported",
                "report": self.report(&failure.diagnostic),
                "witnesses": Vec::from_iter(witnesses(failure).into_iter().map(|own| spelling::word(own))),
            }),
        };
        value["statement"] = self.place(outcome.statement);
        value
    }

    /// With each `save`, which the page offers as a download.
    pub fn outcomes(&self) -> Value {
        let run = self.analysis.outcomes.iter().map(|own| (own.statement, self.outcome(own)));
        let mut all: Vec<_> = run.collect();
        for step in self.analysis.script.steps.iter().filter(|_| self.analysis.is_sound()) {
            if let Action::Save { path, .. } = &step.action {
                let file = path.file_name().unwrap_or_default().to_string_lossy();
                let statement = self.place(step.statement);
                let save = json!({ "kind": "save", "file": file, "statement": statement });
                all.push((step.statement, save));
            }
        }
        all.sort_by_key(|(statement, _)| *statement);
        all.into_iter().map(|(_, value)| value).collect()
    }

    pub fn highlights(&self) -> Value {
        let highlight = |(span, highlight): (Span, _)| {
            let [from, to] =
                [span.start, span.end].map(|at| self.positions.units_before(at as usize));
            json!([from, to, variant(highlight)])
        };
        self.analysis.highlights().into_iter().map(highlight).collect()
    }
}

fn lines(lines: &[SceneText]) -> Value {
    let line = |own: &SceneText| json!({ "text": own.text, "x": own.anchor.x, "y": own.anchor.y });
    lines.iter().map(line).collect()
}

pub fn picture(Drawing { diagram, scene }: &Drawing) -> Value {
    let states =
        StateId::enumerate(&diagram.states).zip(&scene.states).map(|((id, own), drawn)| {
            let is_moore = diagram.kind == DiagramKind::Moore;
            json!({
                "name": own.name,
                "start": diagram.starts.contains(&id),
                "output": is_moore.then(|| spelling::block::moore_output(own)),
                "x": drawn.centre.x,
                "y": drawn.centre.y,
                "radius": drawn.radius,
                "innerRadius": drawn.inner_radius,
                "caption": lines(&drawn.name),
            })
        });
    let arrow = |arrow: &SceneArrow| {
        json!({
            "from": arrow.from.map(|from| diagram.name(from)),
            "to": diagram.name(arrow.to),
            "label": arrow.from.map(|from| label_text(diagram, from, arrow.to)).unwrap_or_default(),
            "path": arrow.path,
            "head": arrow.head.map(|corner| [corner.x, corner.y]),
            "caption": lines(&arrow.label),
        })
    };
    let (min, max) = (scene.bounds.min, scene.bounds.max);
    json!({
        "kind": variant(diagram.kind),
        "bounds": { "x": min.x, "y": min.y, "width": max.x - min.x, "height": max.y - min.y },
        "fontFamily": scene.font_family,
        "fontSize": scene.font_size,
        "states": Vec::from_iter(states),
        "arrows": Vec::from_iter(scene.arrows.iter().map(arrow)),
    })
}

pub fn playback(playback: &Playback, name: impl Fn(StateId) -> String) -> Value {
    let symbols =
        |word: &[Symbol]| Vec::from_iter(word.iter().map(|own| printable(&own.to_string())));
    let frames = playback.frames.iter().map(|frame| {
        json!({
            "states": Vec::from_iter(frame.states.iter().map(|&state| name(state))),
            "edges": Vec::from_iter(frame.edges.iter().map(|&(from, to)| [name(from), name(to)])),
            "output": symbols(&frame.output),
        })
    });
    json!({
        "symbols": symbols(&playback.word),
        "frames": Vec::from_iter(frames),
        "succeeds": playback.succeeds,
    })
}

pub fn mark(mark: &Mark) -> Value {
    json!({ "status": mark.status.name(), "score": mark.score, "feedback": mark.feedback() })
}
