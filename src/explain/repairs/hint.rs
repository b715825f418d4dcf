//! Hints, and what a search for one is given.

use super::patch::LineChange;
use crate::automata::repair::RepairScope;
use crate::automata::{Budget, SymbolSet, Term};
use crate::diagnostic::{Help, HelpLine, backticked, brief, counted};
use crate::ir::BlockLayout;
use crate::source::{Sources, Span};
use crate::spelling::{self, Notation, printable};

#[derive(Clone, Debug)]
pub struct Hint {
    pub edits: usize,
    /// It has no fix if the answer is a file.
    pub help: Help,
    pub labels: Vec<(Span, String)>,
    /// The whole repaired block or regex.
    pub source: String,
}

/// What a search has found. Credit never depends on the hint.
#[derive(Debug, Default)]
pub struct Repairs {
    /// The fewest edits of the kinds that earn credit, if some were found.
    pub credited_edits: Option<usize>,
    pub hint: Option<Hint>,
}

#[derive(Clone, Copy)]
pub struct HintSearch<'a> {
    pub sources: &'a Sources,
    pub budget: &'a Budget,
    /// The language that the answer should have.
    pub wanted: &'a Term,
    /// Of the search for the edits that earn credit.
    pub scope: RepairScope,
    /// If not, only the edits that earn credit are looked for.
    pub wants_advice: bool,
    /// The notation in force, if one was declared.
    pub notation: Option<Notation>,
}

/// The label of a place that a hint changes.
pub(super) const SUSPECT: &str = "the mistake may be here";

pub(super) fn shown_line(line: &str) -> String {
    printable(&line.replace('\t', "  "))
}

impl Hint {
    /// A hint in words alone, with one of `changes` for each edit.
    pub(super) fn in_words(name: &str, changes: &[String], source: String) -> Hint {
        let edits = changes.len();
        let text = format!(
            "{} would fix {}: {}",
            counted(edits, "edit"),
            backticked(name),
            changes.join("; ")
        );
        Hint { edits, help: Help { text, ..Help::default() }, labels: Vec::new(), source }
    }

    /// Says that the declared alphabet must grow, which no fix does.
    pub(super) fn add_alphabet(&mut self, alphabet: &SymbolSet) {
        self.help.text +=
            &format!("; its alphabet must become {}", brief(&spelling::alphabet(alphabet)));
    }

    /// Adds the lines of a block that must change.
    pub(super) fn add_lines(
        &mut self,
        changes: &[LineChange],
        layout: &BlockLayout,
        sources: &Sources,
    ) {
        for change in changes {
            if let Some(old) = change.old {
                self.help.lines.push(HelpLine::Removed(shown_line(sources.text(old))));
                self.labels.push((old, SUSPECT.to_owned()));
            }
            self.help.lines.extend(change.new.iter().map(|line| HelpLine::Added(shown_line(line))));
            self.help.fix.push(change.as_edit(layout, sources));
        }
    }
}
