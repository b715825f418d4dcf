//! The lines of a block. They come in any order, so those that others depend on are read first.

use super::builder::BlockBuilder;
use super::edges::Heading;
use super::states::state_name;
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::ir::{LayoutLine, LinePart, NodeId};
use crate::lower::lowerer::Lowerer;
use crate::lower::unit::WrittenBlock;
use crate::source::Span;
use crate::spelling::table::StateMarks;
use crate::syntax::ast::{
    AutomatonBlock, Directive, DirectiveKind, Item, Line, LineKind, Transition,
};
use std::sync::Arc;

const FIVE_PARTS: &str = "the five parts are written `Q = {p, q}`, `Σ = {a, b}`, `δ(p, a) = q`, \
                          `q0 = p` and `F = {q}`";

/// The states at which a row or a line of δ begins, or an edge begins or ends.
fn ends(line: &Line) -> Vec<&Item> {
    match &line.kind {
        LineKind::Edge { from, to, .. } => vec![from.bare(), to.bare()],
        LineKind::Row(row) => vec![&row.state.item],
        LineKind::Transition(line) => Vec::from_iter(line.source_and_label().map(|[from, _]| from)),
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
        let LineKind::Directive(directive) = &line.kind else { return };
        match (directive.kind(), &directive.items[..]) {
            (Some(DirectiveKind::Alphabet), [symbols]) => {
                if let Some(alphabet) = self.alphabet(symbols) {
                    self.scope.setting.alphabet = Some(alphabet);
                }
            }
            (Some(DirectiveKind::Alphabet), _) => {
                self.misplaced(line.span, "an alphabet goes in braces", "write `alphabet {a, b}`")
            }
            (Some(DirectiveKind::States), _) => {
                block.declaration = None;
                let list = self.state_list(block, directive);
                block.declared.insert(line.span, list);
                block.declaration = Some(line.span);
            }
            (Some(DirectiveKind::Start | DirectiveKind::Accept) | None, _) => {}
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
            block.mentions[state.index()] -= usize::from(!matches!(line.kind, LineKind::Row(_)));
        }
    }

    fn line(&mut self, block: &mut BlockBuilder, line: &Line) {
        let part = match &line.kind {
            LineKind::Header(_) => None,
            LineKind::Positions(_) => Some(LinePart::Positions),
            LineKind::Directive(directive) => self.directive(block, directive, line.span),
            LineKind::Transition(transition) => self.transition(block, transition),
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
        line: &Directive,
        span: Span,
    ) -> Option<LinePart> {
        let (marks, part): (_, fn(_) -> _) = match line.kind() {
            Some(DirectiveKind::Alphabet) => return None,
            Some(DirectiveKind::States) => {
                return Some(LinePart::Declaration(block.declared[&span].clone()));
            }
            Some(DirectiveKind::Start) => (StateMarks::START, LinePart::Start),
            Some(DirectiveKind::Accept) => (StateMarks::ACCEPTING, LinePart::Accept),
            None => {
                self.unknown_line(line);
                return None;
            }
        };
        let list = self.state_list(block, line);
        list.members.iter().for_each(|&(state, span)| self.mark(block, state, marks, span));
        Some(part(list))
    }

    fn transition(&mut self, block: &mut BlockBuilder, line: &Transition) -> Option<LinePart> {
        let Some([from, label]) = line.source_and_label() else {
            let span = line.function.span.to(line.arguments.span());
            self.misplaced(span, "this is not δ of a state and a symbol", FIVE_PARTS);
            return None;
        };
        let (state, heading) = (self.state(block, from), self.heading(block, label));
        let Heading::Label(label) = heading? else {
            self.misplaced(
                label.span(),
                "δ takes a symbol, and not `else`",
                "write an edge like `p -> q : else`",
            );
            return None;
        };
        let first_edge = block.diagram.edges.len();
        self.add_targets(block, state?, &label, &line.targets, line.targets.output.as_ref());
        block.equation_labels.push(label.clone());
        let edges = first_edge..block.diagram.edges.len();
        Some(LinePart::Transition {
            function: line.function.span,
            state: state?,
            label,
            edges,
            targets: line.targets.span(),
        })
    }

    fn unknown_line(&mut self, Directive { word, has_equals, .. }: &Directive) {
        let message = format!("{} does not begin a line of an automaton", backticked(&word.text));
        let error = Diagnostic::error(Code::UnknownLine, message).at(word.span, "not known");
        self.report(match (&*word.text.to_lowercase(), closest(&word.text, DirectiveKind::words())) {
            ("final" | "finals" | "accepting" | "accepts" | "end" | "final_states", _) => {
                error.help("write `accept` for the accepting states").edit(word.span, "accept")
            }
            ("initial" | "init" | "initials" | "begin" | "initial_state", _) => {
                error.help("write `start` for the start state").edit(word.span, "start")
            }
            (_, None) if *has_equals => error.help(FIVE_PARTS),
            (_, Some(near)) => error.did_you_mean(near, word.span, near),
            (_, None) => error.help(
                "a line is `start p`, `accept p, q`, `states p, q` or an edge like `p -> q : a`",
            ),
        });
    }
}
