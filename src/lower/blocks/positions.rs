//! Positions: where the states of a block are drawn. They name states but never make one, so no
//! mistake in them is more than a warning.

use super::builder::BlockBuilder;
use super::states::state_name;
use crate::automata::{MAX_POSITION, StateId};
use crate::diagnostic::{Code, Diagnostic, backticked, closest};
use crate::lower::lowerer::Lowerer;
use crate::lower::unit::ReferenceKind;
use crate::spelling;
use crate::syntax::ast::StatePosition;
use rustc_hash::FxHashMap;

impl Lowerer<'_> {
    /// To be called once all states are known.
    pub(super) fn positions(&mut self, block: &mut BlockBuilder, positions: &[&StatePosition]) {
        let mut firsts = FxHashMap::default();
        for position in positions {
            let name = state_name(&position.state).unwrap_or_default();
            let Some(state) = block.mentions.get_index_of(&name).map(StateId::new) else {
                self.warn_of_stray_position(block, position, &name);
                continue;
            };
            self.refer(ReferenceKind::State, position.state.span(), block.layout.states[state]);
            let first = *firsts.entry(state).or_insert(position.span);
            if first != position.span {
                let message = format!("{} has two positions", backticked(&name));
                self.report(
                    Diagnostic::warning(Code::UnusedPosition, message)
                        .at(position.span, "not used")
                        .at(first, "this one counts")
                        .help("remove one of them"),
                );
            } else if position.x.abs().max(position.y.abs()) >= MAX_POSITION {
                let message = format!("{} is too far away to be drawn", backticked(&name));
                self.report(
                    Diagnostic::warning(Code::UnusedPosition, message)
                        .at(position.span, "not used")
                        .help(format!("a position is in pixels, and less than {MAX_POSITION}")),
                );
            } else {
                block.diagram.states[state].position = Some((position.x, position.y));
            }
        }
    }

    fn warn_of_stray_position(
        &mut self,
        block: &BlockBuilder,
        position: &StatePosition,
        name: &str,
    ) {
        let span = position.state.span();
        let message = format!("{} has a position, but is not a state", backticked(name));
        let warning = Diagnostic::warning(Code::UnusedPosition, message).at(span, "not used");
        let names =
            block.mentions.keys().map(String::as_str).filter(|_| self.unit.diagnostics.has_room());
        self.report(match closest(name, names) {
            Some(near) => warning.did_you_mean(near, span, &spelling::state(near)),
            None => warning.help("remove the position, or give the state an edge"),
        });
    }
}
