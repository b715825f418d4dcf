//! Writing positions into a block.

use super::block_text::BlockText;
use crate::automata::{StateDiagram, natural_order};
use crate::diagnostic::Diagnostic;
use crate::lower::state_name;
use crate::spelling::block::{POSITIONS_PER_LINE, position};
use crate::syntax::ast::LineKind;
use indexmap::IndexMap;

impl BlockText {
    /// Gives the states the positions that they have in `wanted`, and drops all other positions.
    pub fn place(&mut self, wanted: &StateDiagram) -> Result<(), Diagnostic> {
        let mut unwritten: IndexMap<&str, _> = wanted
            .states
            .iter()
            .filter_map(|state| Some((&*state.name, state.position?)))
            .collect();
        unwritten.sort_by(|a, _, b, _| natural_order(a, b));
        let mut lines = Vec::new();
        for line in self.lines() {
            let LineKind::Positions(old) = &line.kind else { continue };
            let mut entries = Vec::new();
            let mut is_changed = false;
            for entry in old {
                let at = unwritten.shift_remove(&*state_name(&entry.state).unwrap_or_default());
                is_changed |= at != Some((entry.x, entry.y));
                entries.extend(at.map(|at| position(self.written(entry.state.span()), at)));
            }
            lines.push((line.span, entries, is_changed));
        }
        let mut added = Vec::new();
        for (name, at) in unwritten {
            added.push(position(self.spelt(self.state(name)?), at));
        }
        if let Some((_, entries, is_changed)) = lines.last_mut() {
            let fitting = POSITIONS_PER_LINE.saturating_sub(entries.len()).min(added.len());
            entries.extend(added.drain(..fitting));
            *is_changed |= fitting > 0;
        }
        let added: Vec<_> = added.chunks(POSITIONS_PER_LINE).map(|line| line.join(", ")).collect();
        let mut edits = Vec::new();
        for (span, entries, _) in lines.iter().filter(|(_, _, is_changed)| *is_changed) {
            let line = (!entries.is_empty()).then(|| entries.join(", "));
            edits.push(self.replace_line(*span, Vec::from_iter(line)));
        }
        edits.extend((!added.is_empty()).then(|| match lines.last() {
            Some((last, ..)) => self.insert_below(*last, &added),
            None => self.append(added),
        }));
        self.edit(edits)
    }
}
