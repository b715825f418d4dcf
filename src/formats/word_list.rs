//! Word lists, read straight into their minimal automaton by the incremental method of Daciuk,
//! Mihov, Watson and Watson.

use super::edge_list::builder::class_for_each;
use super::input::encoding::with_plain_spaces;
use super::input::stream::InputStream;
use super::messages::{FormatError, echo};
use crate::automata::{
    Automaton, Budget, ClassId, Dfa, Limit, Move, Rows, StateId, Symbol, bytes_of, weighted,
};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::Range;

/// A longer list is surely a list, whatever signs its words have.
const MAX_DOUBTED_WORDS: usize = 3;

const EMPTY_WORD: &str = "ε";

pub fn read(source: InputStream, context: &ReadContext) -> Result<Automaton, FormatError> {
    let budget = context.budget;
    let mut list = WordList::default();
    source.each_block(context, |block| {
        list.add_lines(&with_plain_spaces(block), context);
        Ok(budget.check_size(0, list.heap_bytes())?)
    })?;
    if list.words.is_empty() {
        let help = "it stands for the empty language";
        context.warn_once(Code::EmptyFile, "the file has no words", help, None);
    }
    list.warn_of_other_notations(context);
    let is_greek = |c| ('α'..='ω').contains(&c);
    if list.empty_word_line.is_some() && list.text.contains(is_greek) {
        let help = "on a line of its own it is never the Greek letter";
        let message = "`ε` was read as the empty word";
        context.warn_once(Code::EmptyWord, message, help, list.empty_word_line);
    }

    let _list = budget.hold(list.heap_bytes());
    let word = |span: &Range<u32>| &list.text[span.start as usize..span.end as usize];
    // Takes one pass when they are in order already.
    list.words.sort_unstable_by(|left, right| word(left).cmp(word(right)));
    let mut builder = AcyclicDfaBuilder::new();
    let mut previous = "";
    for word in list.words.iter().map(word) {
        budget.tick(4 + word.len())?;
        let bytes = weighted([(builder.heap_bytes(), 1), (word.len(), PATH_BYTES)]);
        budget.check_size(builder.accepting.len(), bytes)?;
        builder.add(previous, word);
        previous = word;
    }
    Ok(builder.finish(budget)?.into())
}

#[derive(Default)]
struct WordList {
    text: String,
    words: Vec<Range<u32>>,
    line: usize,
    /// The first blank line after a word. It is only worth a warning if another word follows.
    blank_line: Option<usize>,
    empty_word_line: Option<usize>,
}

impl WordList {
    fn add_lines(&mut self, block: &str, context: &ReadContext) {
        let mut from = 0;
        for end in memchr::memchr_iter(b'\n', block.as_bytes()) {
            let line = &block[from..end];
            from = end + 1;
            self.line += 1;
            // Joining files leaves byte-order marks at the starts of lines.
            let mut word = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
            if word.is_empty() {
                self.blank_line.get_or_insert(self.line);
                continue;
            }
            if let blank @ Some(_) = self.blank_line.take() {
                let help = "write `ε` on a line for the empty word";
                context.warn_once(Code::BlankLine, "blank lines were skipped", help, blank);
            }
            if word.len() < line.len() {
                let help = "a word in a list cannot begin or end with a space";
                let message = "spaces around words were dropped";
                context.warn_once(Code::TrimmedWord, message, help, Some(self.line));
            }
            if word == EMPTY_WORD {
                word = "";
                self.empty_word_line = Some(self.line);
            }
            let start = self.text.len() as u32;
            self.text.push_str(word);
            self.words.push(start..self.text.len() as u32);
        }
    }

    fn warn_of_other_notations(&self, context: &ReadContext) {
        if self.words.len() > MAX_DOUBTED_WORDS {
            return;
        }
        for span in &self.words {
            let word = &self.text[span.start as usize..span.end as usize];
            let (meaning, help) = if word.chars().count() < 2 {
                continue;
            } else if word.contains(['*', '|', '+', '∪', '∗']) {
                (
                    "a regex",
                    "a `.txt` file lists words; for a regex, end the name of the file in `.regex`",
                )
            } else if word.contains(',') {
                ("several words", "put each word on a line of its own")
            } else {
                continue;
            };
            let message = format!("{} was read as one word, but looks like {meaning}", echo(word));
            context.warn_once(Code::GuessedFormat, &message, help, None);
        }
    }

    fn heap_bytes(&self) -> usize {
        self.text.capacity() + bytes_of(&self.words)
    }
}

/// About what each symbol of a word takes, while open and once closed.
const PATH_BYTES: usize = 64;

/// A state on the path of the latest word, which later words may still add to.
struct OpenState {
    first_move: usize,
    accepting: bool,
}

/// Until the end, when the alphabet is known, the class of a move is its character's code.
struct AcyclicDfaBuilder {
    path: Vec<OpenState>,
    /// The moves of the open states, end to end. The last of each leads to the next open state.
    open_moves: Vec<Move>,
    rows: Rows<Move>,
    accepting: Vec<bool>,
    /// The closed states, by their moves and acceptance.
    register: HashTable<StateId>,
}

impl AcyclicDfaBuilder {
    fn new() -> AcyclicDfaBuilder {
        AcyclicDfaBuilder {
            path: vec![OpenState { first_move: 0, accepting: false }],
            open_moves: Vec::new(),
            rows: Rows::default(),
            accepting: Vec::new(),
            register: HashTable::new(),
        }
    }

    fn add(&mut self, previous: &str, word: &str) {
        let shared = previous.chars().zip(word.chars()).take_while(|(a, b)| a == b).count();
        while self.path.len() > shared + 1 {
            self.close_last();
        }
        for c in word.chars().skip(shared) {
            self.open_moves.push(Move { class: ClassId::new(c as usize), target: StateId::ZERO });
            self.path.push(OpenState { first_move: self.open_moves.len(), accepting: false });
        }
        if let Some(end) = self.path.last_mut() {
            end.accepting = true;
        }
    }

    /// Replaces the deepest open state by the closed state that equals it, new if need be.
    fn close_last(&mut self) -> Option<StateId> {
        let OpenState { first_move, accepting } = self.path.pop()?;
        let key = (accepting, &self.open_moves[first_move..]);
        let hash = FxBuildHasher.hash_one(key);
        let known = self.register.find(hash, |&state| self.key(state) == key).copied();
        let state = known.unwrap_or(StateId::new(self.accepting.len()));
        if known.is_none() {
            self.rows.push(key.1.iter().copied());
            self.accepting.push(accepting);
            let mut register = std::mem::take(&mut self.register);
            register.insert_unique(hash, state, |&old| FxBuildHasher.hash_one(self.key(old)));
            self.register = register;
        }
        self.open_moves.truncate(first_move);
        if let Some(entering) = self.open_moves.last_mut() {
            entering.target = state;
        }
        Some(state)
    }

    fn key(&self, state: StateId) -> (bool, &[Move]) {
        (self.accepting[state], self.rows.row(state))
    }

    fn heap_bytes(&self) -> usize {
        self.rows.heap_bytes() + bytes_of(&self.accepting) + 5 * self.register.capacity()
    }

    fn finish(mut self, budget: &Budget) -> Result<Dfa, Limit> {
        let start = std::iter::from_fn(|| self.close_last()).last().expect("the root is open");
        let codes = || self.rows.items().iter().map(|edge| edge.class.index());
        let mut class_of_code = vec![None; codes().max().map_or(0, |highest| highest + 1)];
        codes().for_each(|code| class_of_code[code] = Some(ClassId::default()));
        let mut symbols = Vec::new();
        for (code, class) in (0..).zip(&mut class_of_code).filter(|(_, class)| class.is_some()) {
            *class = Some(ClassId::new(symbols.len()));
            symbols.extend(char::from_u32(code).map(Symbol::Char));
        }

        let mut dfa = Dfa::new(class_for_each(symbols, budget)?);
        dfa.start = start;
        let mut row = Vec::new();
        let held = self.heap_bytes();
        for (state, &accepting) in StateId::enumerate(&self.accepting) {
            row.clear();
            row.extend(self.rows.row(state).iter().filter_map(|edge| {
                Some(Move { class: class_of_code[edge.class]?, target: edge.target })
            }));
            dfa.push_state(accepting, &row);
            budget.check_size(dfa.len(), held + dfa.heap_bytes())?;
        }
        Ok(dfa)
    }
}
