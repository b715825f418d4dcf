//! The lines of a block. They come in any order, so those that others depend on are read first.

use super::builder::BlockBuilder;
use super::states::state_name;
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::ir::{LayoutLine, LinePart, NodeId};
use crate::lower::lowerer::Lowerer;
use crate::lower::unit::WrittenBlock;
use crate::syntax::ast::{Atom, AutomatonBlock, Item, Line, LineKind};
use std::sync::Arc;

const DIRECTIVES: [&str; 4] = ["start", "accept", "states", "alphabet"];

/// The states at which a row or an edge begins or ends.
fn ends(line: &Line) -> Vec<&Item> {
    match &line.kind {
        LineKind::Edge { from, to, .. } => vec![from.bare(), to.bare()],
        LineKind::Row(row) => vec![&row.state.item],
        _ => Vec::new(),
    }
}

impl Lowerer<'_> {
    pub(in crate::lower) fn block(&mut self, written: &AutomatonBlock) -> NodeId {
        let outer_alphabet = self.scope.setting.alphabet.clone();
        let errors = self.error_count();
        let mut block = BlockBuilder::new(written.kind, self.statement);
        let lines: Vec<_> = written.lines.iter().flatten().collect();
        let sets =
            lines.iter().flat_map(|line| ends(line)).filter(|item| matches!(item, Item::Set(..)));
        block.set_names = sets.filter_map(state_name).collect();
        lines.iter().for_each(|line| self.declare(&mut block, line));
        lines.iter().for_each(|line| self.head(&mut block, line, &lines));
        let mut positions = Vec::new();
        for line in lines {
            if let LineKind::Positions(listed) = &line.kind {
                positions.extend(listed);
            }
            if !self.unit.exhausted {
                self.line(&mut block, line);
            }
        }
        self.apply_cell_marks(&mut block);
        self.positions(&mut block, &positions);
        let alphabet = self.alphabet_here(|| block.mentioned_symbols());
        self.scope.setting.alphabet = outer_alphabet;
        block.diagram.alphabet = (*alphabet.symbols).clone();
        if let Err(limit) = block.resolve_else(&alphabet.symbols, self.budget) {
            return self.give_up(limit, written.name.span);
        }
        if self.compiler.options.keeps_blocks {
            self.unit.blocks.push(WrittenBlock {
                diagram: Arc::new(block.diagram.clone()),
                layout: block.layout.clone(),
                has_declared_alphabet: alphabet.declared,
            });
        }
        if self.error_count() > errors
            || self.unit.exhausted
            || written.lines.iter().any(Option::is_none)
        {
            return NodeId::UNKNOWN;
        }
        if let Err(limit) = self.check_block(&written.name, &mut block, &alphabet) {
            return self.give_up(limit, written.name.span);
        } else if self.error_count() > errors {
            return NodeId::UNKNOWN;
        }
        let span = self.statement.to(written.name.span);
        self.diagram_constant(
            written.name.text.clone(),
            block.diagram,
            Some(block.layout),
            alphabet,
            span,
        )
    }

    fn declare(&mut self, block: &mut BlockBuilder, line: &Line) {
        let LineKind::Directive { word, items } = &line.kind else { return };
        match (&*word.text, &items[..]) {
            ("alphabet", [symbols]) => {
                if let Some(alphabet) = self.alphabet(symbols) {
                    self.scope.setting.alphabet = Some(alphabet);
                }
            }
            ("alphabet", _) => {
                self.misplaced(line.span, "an alphabet goes in braces", "write `alphabet {a, b}`")
            }
            ("states", _) => {
                block.declaration = None;
                for item in items {
                    self.listed_states(block, item, true);
                }
                block.declaration = Some(line.span);
            }
            _ => {}
        }
    }

    /// Reads a table's header, and numbers the states in the order in which their edges are given.
    fn head(&mut self, block: &mut BlockBuilder, line: &Line, lines: &[&Line]) {
        if let LineKind::Header(headings) = &line.kind {
            self.header(block, headings, line.span, lines);
        } else if let Some(first) = ends(line).first()
            && let Some(state) = self.state(block, first)
        {
            block.sources.insert(state);
            // The mention is counted when the edge itself is read. A row is more than a mention.
            block.mentions[state.index()] -=
                usize::from(matches!(line.kind, LineKind::Edge { .. }));
        }
    }

    fn line(&mut self, block: &mut BlockBuilder, line: &Line) {
        let part = match &line.kind {
            LineKind::Header(_) => None,
            LineKind::Positions(_) => Some(LinePart::Positions),
            LineKind::Directive { word, items } => self.directive(block, word, items),
            LineKind::Output { state, output } => {
                if let Some(state) = self.state(block, state) {
                    self.moore_output(block, state, output, line.span);
                }
                None
            }
            LineKind::Edge { from, to, labels, output } => {
                self.edge(block, [from, to], labels, output.as_ref(), line.span)
            }
            LineKind::Row(row) => self.row(block, row, line.span),
        };
        if let Some(part) = part {
            block.layout.lines.push(LayoutLine { span: line.span, part });
        }
    }

    fn directive(
        &mut self,
        block: &mut BlockBuilder,
        word: &Atom,
        items: &[Item],
    ) -> Option<LinePart> {
        match &*word.text {
            "alphabet" => return None,
            "states" => return Some(LinePart::Declaration),
            "start" | "accept" => {}
            _ => {
                self.unknown_line(word);
                return None;
            }
        }
        let is_start = word.text == "start";
        let mut states = Vec::new();
        for item in items {
            for (state, span) in self.listed_states(block, item, true) {
                if is_start {
                    block.add_start(state, span)
                } else {
                    self.accept(block, state, span)
                }
                states.push(state);
            }
        }
        Some(if is_start { LinePart::Start(states) } else { LinePart::Accept(states) })
    }

    fn unknown_line(&mut self, word: &Atom) {
        let message = format!("{} does not begin a line of an automaton", backticked(&word.text));
        let error = Diagnostic::error(Code::UnknownLine, message).at(word.span, "not known");
        self.report(match (&*word.text.to_lowercase(), closest(&word.text, DIRECTIVES)) {
            ("final" | "finals" | "accepting" | "accepts" | "end" | "final_states", _) => {
                error.help("write `accept` for the accepting states").edit(word.span, "accept")
            }
            ("initial" | "init" | "initials" | "begin" | "initial_state", _) => {
                error.help("write `start` for the start state").edit(word.span, "start")
            }
            (_, Some(near)) => error.help(format!("did you mean `{near}`?")).edit(word.span, near),
            (_, None) => error.help(
                "a line is `start p`, `accept p, q`, `states p, q` or an edge like `p -> q : a`",
            ),
        });
    }
}
