//! A Moore or Mealy machine run over a stream of text.

use crate::automata::{Machine, StateDiagram, StateId, Symbol, emitted};
use std::sync::Arc;

/// The states that have a row of [`Shortcut`]s: 16 MB at most.
const MAX_ROWS: usize = 1 << 13;
const ASCII: usize = 128;

/// The most bytes that a shortcut writes, and how many shortcuts are taken between writes.
const SHORT: usize = 8;
const BATCH: usize = 1024;

/// Where a machine has no edge for its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stuck {
    /// The byte at which it stopped, within the text that it was last given.
    pub offset: usize,
    pub state: StateId,
    pub read: char,
}

/// A step on an ASCII character with a short output, kept from the first time that it was taken.
#[derive(Clone, Copy, Default)]
struct Shortcut {
    next: StateId,
    output: [u8; SHORT],
    length: u8,
    is_known: bool,
}

pub struct Filter {
    diagram: Arc<StateDiagram>,
    state: StateId,
    /// For each state, ranges of characters in order, each with its place among the graph's edges.
    ranges: Vec<Vec<(char, char, usize)>>,
    shortcuts: Vec<Shortcut>,
    batch: Box<[u8; BATCH * SHORT]>,
}

fn write(symbol: &Symbol, out: &mut Vec<u8>) {
    match symbol {
        Symbol::Char(c) => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        Symbol::Name(name) => out.extend_from_slice(name.as_bytes()),
    }
}

impl Filter {
    pub fn new(machine: &Machine) -> Filter {
        let diagram = machine.diagram.clone();
        let mut ranges = vec![Vec::new(); diagram.states.len()];
        for (index, edge) in diagram.edges.iter().enumerate() {
            let symbols = edge.label.symbols();
            ranges[edge.from].extend(symbols.ranges().map(|(first, last)| (first, last, index)));
        }
        ranges.iter_mut().for_each(|row| row.sort_unstable());
        let shortcuts = vec![Shortcut::default(); diagram.states.len().min(MAX_ROWS) * ASCII];
        let batch = Box::new([0; BATCH * SHORT]);
        Filter { state: diagram.starts[0], diagram, ranges, shortcuts, batch }
    }

    /// Goes to the start state, and appends what a Moore machine writes there.
    pub fn start(&mut self, out: &mut Vec<u8>) {
        self.state = self.diagram.starts[0];
        self.diagram.states[self.state].output.iter().for_each(|symbol| write(symbol, out));
    }

    /// Reads on from where the last call ended. `out` has the output so far even when it is stuck.
    pub fn feed(&mut self, text: &str, out: &mut Vec<u8>) -> Result<(), Stuck> {
        let mut offset = 0;
        loop {
            offset += self.take_shortcuts(&text.as_bytes()[offset..], out);
            let Some(read) = text[offset..].chars().next() else { return Ok(()) };
            self.step(read, out).ok_or(Stuck { offset, state: self.state, read })?;
            offset += read.len_utf8();
        }
    }

    /// Reads at most a batch, and returns how many bytes that was.
    fn take_shortcuts(&mut self, text: &[u8], out: &mut Vec<u8>) -> usize {
        let mut state = self.state;
        let mut read = 0;
        let mut written = 0;
        let shortcuts = &self.shortcuts[..];
        let batch = &mut *self.batch;
        for &byte in text.iter().take(BATCH).take_while(|byte| byte.is_ascii()) {
            let shortcut = shortcuts.get(state.index() * ASCII + usize::from(byte));
            let Some(shortcut) = shortcut.filter(|shortcut| shortcut.is_known) else { break };
            // A copy of fixed size is one store, and no branch depends on the length.
            batch[written..][..SHORT].copy_from_slice(&shortcut.output);
            written += usize::from(shortcut.length);
            state = shortcut.next;
            read += 1;
        }
        out.extend_from_slice(&batch[..written]);
        self.state = state;
        read
    }

    fn step(&mut self, read: char, out: &mut Vec<u8>) -> Option<()> {
        let row = &self.ranges[self.state];
        let before = out.len();
        let range = row.get(row.partition_point(|range| range.1 < read))?;
        let edge = (range.0 <= read).then(|| &self.diagram.edges[range.2])?;
        emitted(&edge.output, &Symbol::Char(read)).for_each(|symbol| write(&symbol, out));
        self.diagram.states[edge.to].output.iter().for_each(|symbol| write(symbol, out));
        let written = &out[before..];
        let cell = self.state.index() * ASCII + read as usize;
        if let Some(shortcut) = self.shortcuts.get_mut(cell).filter(|_| read.is_ascii())
            && let Some(output) = shortcut.output.get_mut(..written.len())
        {
            output.copy_from_slice(written);
            *shortcut = Shortcut {
                next: edge.to,
                length: written.len() as u8,
                is_known: true,
                ..*shortcut
            };
        }
        self.state = edge.to;
        Some(())
    }
}
