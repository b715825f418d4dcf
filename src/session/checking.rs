//! Checking without running, and what a session can say of its definitions.

use super::Session;
use super::scripts::{Mode, Script};
use super::sink::{Execution, Sink, Tally};
use crate::automata::SymbolSet;
use crate::ir::{Problem, Step, Type, listing};
use crate::lower::Reference;
use crate::source::Span;
use std::sync::Arc;

/// A script that has been lowered, as far as its errors allowed.
pub struct CheckedScript {
    pub tally: Tally,
    /// Each from its `#` or `//` to the end of its line, in order.
    #[allow(dead_code, reason = "for the formatter and the editors")]
    pub comments: Vec<Span>,
    /// Every mention of a name, parameter or state, here and in what it imports.
    #[allow(dead_code, reason = "for the editors")]
    pub references: Vec<Reference>,
    pub(super) steps: Vec<Step>,
    pub(super) problems: Vec<Problem>,
}

/// A name in scope.
pub struct DefinitionSummary {
    pub name: String,
    /// Its name, with the parameters of a function.
    pub usage: String,
    /// `a DFA` or `a function`.
    pub description: &'static str,
    /// Of a language.
    pub alphabet: Option<Arc<SymbolSet>>,
}

impl Session {
    /// Reports errors and warnings without running anything. The script's names are then in scope.
    pub(crate) fn check(&mut self, script: &Script, sink: &mut dyn Sink) -> CheckedScript {
        let mut execution = Execution::new(self.budget(), sink);
        let (parsed, mut unit) = self.compile(script, Mode::Script, &execution.budget);
        execution.emit(unit.diagnostics.take(), self.sources());
        CheckedScript {
            tally: execution.tally,
            comments: parsed.comments,
            references: unit.references.into_iter().collect(),
            steps: unit.steps,
            problems: unit.problems,
        }
    }

    /// The IR of the names in scope and of the steps of `script`.
    pub(crate) fn listing(&self, script: &CheckedScript) -> String {
        let named = self
            .scope
            .names
            .iter()
            .filter_map(|(name, &id)| Some((&**name, self.compiler.definition(id).value()?)));
        listing(&self.compiler.program, &Vec::from_iter(named), &script.steps)
    }

    pub(crate) fn definitions(&self) -> Vec<DefinitionSummary> {
        let summary = |&id| {
            let definition = self.compiler.definition(id);
            let node = definition.value().map(|value| self.compiler.program.node(value));
            let language = node.filter(|node| matches!(node.ty, Type::Language(_)));
            DefinitionSummary {
                name: definition.name.clone(),
                usage: definition.usage(),
                description: node.map_or("a function", |node| node.ty.described()),
                alphabet: language.map(|node| node.alphabet.symbols.clone()),
            }
        };
        self.scope.names.values().map(summary).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::lower::ReferenceKind;
    use crate::session::{Report, Session};

    #[test]
    fn comments_and_references_index_the_text_as_written() {
        let text = "# e\u{301}\r\nlet f(x) = x . /{x}/ // two\r\nnfa N { start p; accept p; p -> p : a }\r\nprint f(N)";
        let mut session = Session::default();
        let script = session.read_from("a.fa", &mut text.as_bytes()).unwrap();
        let checked = session.check(&script, &mut Report::default());
        let comments: Vec<_> = checked.comments.iter().map(|span| &text[span.range()]).collect();
        assert_eq!(comments, ["# e\u{301}", "// two"]);
        for (name, kind, count) in [
            ("x", ReferenceKind::Parameter, 3),
            ("p", ReferenceKind::State, 4),
            ("f", ReferenceKind::Name, 2),
            ("N", ReferenceKind::Name, 2),
        ] {
            let own: Vec<_> =
                checked.references.iter().filter(|own| &text[own.site.range()] == name).collect();
            assert_eq!(own.len(), count, "{name}");
            assert!(own.iter().all(|one| one.kind == kind && one.definition == own[0].definition));
            assert!(own.iter().any(|one| one.site == one.definition));
        }
    }
}
