//! Bit-parallel NFA simulation, with all states in one word. It takes over when nearly every byte
//! makes a new state of the lazy DFA, and is then some fifty times faster.

use super::lanes::MatchSink;
use super::mode::MatchMode;
use crate::automata::{Budget, ClassId, Classes, Connective, Limit, StateId, Symbol, Term};
use std::sync::Arc;

type WideMask = u128;

/// Each class takes up to 64 KB.
const MAX_CLASSES: usize = 64;

pub struct Bitwise {
    term: Term,
    classes: Arc<Classes>,
    ascii: [Option<ClassId>; 128],
    mode: MatchMode,
    starts: WideMask,
    /// The accepting states of each leaf.
    accepting: Vec<WideMask>,
    /// For each class and each byte of a set, where the states in each value of that byte lead.
    targets: Vec<Vec<[WideMask; 256]>>,
}

impl Bitwise {
    /// The leaves of `term` must be over `classes`. `None` if they are too large, or if a search
    /// would need a set for each place where a word may begin.
    pub fn new(
        term: &Term,
        classes: &Arc<Classes>,
        mode: MatchMode,
        budget: &Budget,
    ) -> Result<Option<Bitwise>, Limit> {
        if classes.len() > MAX_CLASSES || mode == MatchMode::Search && term.leaf_count() > 1 {
            return Ok(None);
        }
        let mut starts = 0;
        let mut accepting = Vec::new();
        let mut base = 0;
        let mut targets = vec![Vec::new(); classes.len()];
        for leaf in term.leaves() {
            let nfa = leaf.to_nfa(budget)?.epsilon_free(budget)?.trimmed();
            if base + nfa.len() > WideMask::BITS as usize {
                return Ok(None);
            }
            let bit = |state: StateId| -> WideMask { 1 << (base + state.index()) };
            starts |= nfa.starts.iter().copied().map(bit).sum::<WideMask>();
            accepting.push(nfa.states().filter(|&state| nfa.accepts_in(state)).map(bit).sum());
            for (class, tables) in ClassId::enumerate(&mut targets) {
                tables.resize((base + nfa.len()).div_ceil(8), [0; 256]);
                for state in nfa.states() {
                    let reached: WideMask =
                        nfa.moves_on(state, class).iter().map(|e| bit(e.target)).sum();
                    let place = base + state.index();
                    let values = (0..256).filter(|value| value >> (place % 8) & 1 == 1);
                    values.for_each(|value| tables[place / 8][value] |= reached);
                }
            }
            base += nfa.len();
        }
        let ascii =
            std::array::from_fn(|byte| classes.class_of(&Symbol::Char((byte as u8).into())));
        let term = term.clone();
        let classes = classes.clone();
        Ok(Some(Bitwise { term, classes, ascii, mode, starts, accepting, targets }))
    }

    #[inline]
    fn step(&self, set: WideMask, read: char) -> WideMask {
        let wide = || self.classes.class_of(&Symbol::Char(read));
        let Some(class) = self.ascii.get(read as usize).copied().unwrap_or_else(wide) else {
            return 0;
        };
        let bytes = self.targets[class].iter().zip(set.to_le_bytes());
        bytes.fold(0, |next, (table, byte)| next | table[usize::from(byte)])
    }

    fn is_word(&self, text: &str) -> bool {
        let step = |set, read| Some(self.step(set, read)).filter(|&next| next != 0);
        let set = text.chars().try_fold(self.starts, step).unwrap_or(0);
        self.term.judge(0, &|leaf| set & self.accepting[leaf] != 0, Connective::holds)
    }

    fn has_word(&self, text: &str) -> bool {
        let mut set = self.starts;
        text.chars().any(|read| {
            set = self.step(set, read) | self.starts;
            set & self.accepting[0] != 0
        })
    }

    /// Runs over `lines`, which all end in `\n`.
    pub fn run(&self, lines: &[u8], sink: &mut impl MatchSink) {
        let mut begin = 0;
        for end in memchr::memchr_iter(b'\n', lines) {
            let line = &lines[begin..end];
            let line = line.strip_suffix(b"\r").unwrap_or(line);
            let matches = match self.mode {
                MatchMode::Whole => str::from_utf8(line).is_ok_and(|text| self.is_word(text)),
                MatchMode::Search => {
                    self.is_word("") || line.utf8_chunks().any(|chunk| self.has_word(chunk.valid()))
                }
            };
            sink.add(0, end, matches.into());
            begin = end + 1;
        }
    }
}
