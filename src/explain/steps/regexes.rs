//! From a regex to an automaton, and back.

use super::worksheet::{MAX_ROWS, Worksheet};
use crate::automata::to_regex::{Endpoint, Labelled};
use crate::automata::{Label, Regex, ThompsonKind, thompson};
use crate::diagnostic::{backticked, counted, cut};
use crate::eval::EvalError;
use crate::explain::document::{Block, Table};
use crate::explain::explainer::Subexpr;
use crate::explain::tables::plain_name;
use crate::spelling;
use rustc_hash::FxHashMap;

const MAX_LABEL_CHARS: usize = 160;
const MAX_ELIMINATIONS: usize = 30;

type EdgeLabels = FxHashMap<(Endpoint, Endpoint), Regex>;

/// The new label of `edge` as the rule gives it: the old one, or else the way in to `through`, the
/// star of its loop, and the way out.
fn unsimplified(labels: &EdgeLabels, edge: &Labelled, through: Endpoint) -> Regex {
    let label = |from, to| labels.get(&(from, to)).cloned();
    let way = [
        label(edge.from, through),
        label(through, through).map(Regex::star),
        label(through, edge.to),
    ];
    let way = Regex::concat(way.into_iter().flatten().collect());
    Regex::union(label(edge.from, edge.to).into_iter().chain([way]).collect())
}

impl Worksheet<'_, '_> {
    fn label(&self, regex: &Regex) -> String {
        if regex.size() > 100 * MAX_LABEL_CHARS as u64 {
            return format!("(a regex of {} parts)", regex.size());
        }
        cut(&self.explainer.step.setting.style().spell(regex), MAX_LABEL_CHARS)
    }

    pub(super) fn thompson(&mut self, subject: Subexpr) -> Result<(), EvalError> {
        let alphabet = &self.explainer.program().node(subject.id).alphabet.symbols;
        let (_, steps) =
            thompson(&self.explainer.evaluator.regex(subject.id)?, alphabet, self.budget())?;
        self.say(
            "Build a piece for each operand and operator, from the inside out. Each piece has one \
             entry and one exit:",
        );
        let mut pieces: Vec<Regex> = Vec::new();
        let row = |index: usize| {
            let (entry, exit) = (steps[index].entry, steps[index].exit);
            let ends = |part: usize| (steps[part].entry, steps[part].exit);
            let (piece, rule, edges) = match steps[index].kind {
                ThompsonKind::Epsilon => {
                    (Regex::epsilon(), "empty word".into(), vec![(entry, exit)])
                }
                ThompsonKind::Class(ref set) => {
                    let rule = if set.is_empty() { "empty language" } else { "symbol" };
                    (Regex::class(set.clone()), rule.into(), Vec::new())
                }
                ThompsonKind::Union(a, b) => (
                    Regex::union(vec![pieces[a].clone(), pieces[b].clone()]),
                    format!("union of {} and {}", a + 1, b + 1),
                    vec![
                        (entry, ends(a).0),
                        (entry, ends(b).0),
                        (ends(a).1, exit),
                        (ends(b).1, exit),
                    ],
                ),
                ThompsonKind::Concat(a, b) => (
                    Regex::concat(vec![pieces[a].clone(), pieces[b].clone()]),
                    format!("{} then {}", a + 1, b + 1),
                    vec![(ends(a).1, ends(b).0)],
                ),
                ThompsonKind::Star(a) => (
                    pieces[a].clone().star(),
                    format!("star of {}", a + 1),
                    vec![
                        (entry, ends(a).0),
                        (ends(a).1, exit),
                        (ends(a).1, ends(a).0),
                        (entry, exit),
                    ],
                ),
            };
            let edges = match &steps[index].kind {
                ThompsonKind::Class(set) if set.is_empty() => "none".to_owned(),
                ThompsonKind::Class(set) => {
                    let label = spelling::label(&Label::Symbols(set.clone()), Some(alphabet));
                    format!("{entry} ─{}→ {exit}", cut(&label, MAX_LABEL_CHARS))
                }
                _ => Vec::from_iter(edges.iter().map(|(from, to)| format!("{from} ─ε→ {to}")))
                    .join(", "),
            };
            let regex = self.label(pieces.push_mut(piece));
            vec![(index + 1).to_string(), regex, rule, entry.to_string(), exit.to_string(), edges]
        };
        let header = ["piece", "regex", "rule", "entry", "exit", "new edges"];
        self.blocks.push(Block::Table(Table::new(header, steps.len(), MAX_ROWS, row)));
        self.say("The last piece is the automaton. Its entry is the start, and its exit accepts:");
        self.show(subject)
    }

    pub(super) fn elimination(
        &mut self,
        subject: Subexpr,
        whole: Subexpr,
    ) -> Result<(), EvalError> {
        let program = self.explainer.program();
        let has_order = program.node(whole.id).operands.len() > 2;
        let automaton = if has_order {
            self.subject(subject)?
        } else if program.node(subject.id).ty.is_automaton() {
            let automaton = self.explainer.evaluator.automaton(subject.id)?;
            self.picture(&automaton)?;
            automaton
        } else {
            self.as_dfa(subject)?
        };
        let (_, names) = automaton.explicit_nfa(self.budget())?;
        let record = self.explainer.evaluator.eliminations(whole.id, &automaton)?;
        let mut labels: EdgeLabels =
            record.initial.iter().map(|edge| ((edge.from, edge.to), edge.label.clone())).collect();
        let end = |end| match end {
            Endpoint::Source => "(in)".to_owned(),
            Endpoint::State(state) => plain_name(&names.name(state)),
            Endpoint::Sink => "(out)".to_owned(),
        };
        let table = |sheet: &Self, edges: &[Labelled]| {
            let row = |index: usize| {
                vec![end(edges[index].from), end(edges[index].to), sheet.label(&edges[index].label)]
            };
            Block::Table(Table {
                stubs: 2,
                ..Table::new(["from", "to", "label"], edges.len(), MAX_ROWS, row)
            })
        };
        self.say(
            "Add a new start (in) and a new accepting state (out), and label each edge with a \
             regex:",
        );
        self.blocks.push(table(self, &record.initial));
        self.say(
            "To eliminate a state, give each way through it an edge of its own: the label in, the \
             star of the loop, the label out.",
        );
        for step in record.steps.iter().take(MAX_ELIMINATIONS) {
            let own_loop = step.own_loop.as_ref().map_or("which has no loop".to_owned(), |label| {
                format!("whose loop is `{}`", self.label(label))
            });
            let outcome = if step.changed.is_empty() {
                "No way leads through it.".to_owned()
            } else {
                format!("That makes {}:", counted(step.changed.len(), "new label"))
            };
            self.say(format!(
                "Eliminate {}, {own_loop}. {outcome}",
                backticked(&names.name(step.state))
            ));
            let row = |index: usize| {
                let edge = &step.changed[index];
                let plain = unsimplified(&labels, edge, Endpoint::State(step.state));
                vec![end(edge.from), end(edge.to), self.label(&plain), self.label(&edge.label)]
            };
            let header = ["from", "to", "label", "simplified"];
            let changes =
                Table { stubs: 2, ..Table::new(header, step.changed.len(), MAX_ROWS, row) };
            if !step.changed.is_empty() {
                self.blocks.push(Block::Table(changes));
            }
            labels
                .extend(step.changed.iter().map(|edge| ((edge.from, edge.to), edge.label.clone())));
        }
        self.note_left_out(record.steps.len().saturating_sub(MAX_ELIMINATIONS), "state");
        let shortest = self.explainer.evaluator.regex(whole.id)?;
        let found = self.explainer.literal(&record.result)?;
        let shortest = self.explainer.literal(&shortest)?;
        self.say("The label from (in) to (out) is the regex:");
        if found != shortest {
            self.blocks.push(Block::Verbatim(cut(&found, 10 * MAX_LABEL_CHARS)));
            self.say("Trying other automata for the same words, and the algebraic laws, gives:");
        }
        self.blocks.push(Block::Verbatim(shortest));
        Ok(())
    }
}
