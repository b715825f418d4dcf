//! Letting the new symbols of a label join the alphabet.

use super::block_text::{BlockText, too_intricate};
use crate::automata::{SymbolSet, word_of};
use crate::diagnostic::Diagnostic;
use crate::source::{Span, TextEdit};
use crate::spelling;
use crate::syntax::ast::{DirectiveKind, LineKind, StatementKind};

impl BlockText {
    /// The symbols of a typed label that the declared alphabet lacks. There are none if one of
    /// them is more likely a word, like `ab` over {a, b}.
    pub fn new_symbols(&self, typed: &str) -> SymbolSet {
        let alphabet = &self.diagram().alphabet;
        let mentioned = self.symbols_in(typed).filter(|_| self.block.has_declared_alphabet);
        let new = mentioned.unwrap_or_default().difference(alphabet);
        let is_word = |name: &str| word_of(name).iter().all(|letter| alphabet.contains(letter));
        if new.names().iter().any(|name| is_word(name)) { SymbolSet::default() } else { new }
    }

    /// What follows the `alphabet` that is in force in the block.
    fn declared_alphabet(&self) -> Option<Span> {
        let inside = self.lines().find_map(|line| match &line.kind {
            LineKind::Directive(line) if line.kind() == Some(DirectiveKind::Alphabet) => {
                Some(line.items.first()?.span().to(line.items.last()?.span()))
            }
            _ => None,
        });
        let above = self.analysis.script.statements.iter().rev();
        let mut above = above.filter(|statement| statement.span.end <= self.span().start);
        inside.or_else(|| {
            above.find_map(|statement| match &statement.kind {
                StatementKind::Alphabet(item) => Some(item.span()),
                _ => None,
            })
        })
    }

    pub fn widen_alphabet(&mut self, typed: &str) -> Result<(), Diagnostic> {
        let wider = self.diagram().alphabet.union(&self.new_symbols(typed));
        let old = self.declared_alphabet().ok_or_else(too_intricate)?;
        self.edit(vec![TextEdit::new(old, spelling::alphabet(&wider))])
    }
}
