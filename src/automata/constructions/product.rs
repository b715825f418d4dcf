//! The product construction, for DFAs and NFAs. It costs the edges of the reachable pairs.

use crate::automata::containers::interner::{KeyInterner, pack, unpack};
use crate::automata::containers::prefetch::BATCH;
use crate::automata::{
    Budget, ClassId, DEAD, Dfa, Limit, Move, Nfa, NfaBuilder, StateId, bytes_of,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    Minus,
    Xor,
}

impl Connective {
    #[inline]
    pub fn holds(self, left: bool, right: bool) -> bool {
        // A truth table in four bits, since a branch on acceptance cannot be predicted.
        let table: u8 = match self {
            Connective::And => 0b1000,
            Connective::Or => 0b1110,
            Connective::Minus => 0b0100,
            Connective::Xor => 0b0110,
        };
        table >> (2 * u8::from(left) + u8::from(right)) & 1 == 1
    }

    /// Whether it can ever hold, when only the sides that are alive can ever accept.
    #[inline]
    pub fn can_hold(self, left_alive: bool, right_alive: bool) -> bool {
        match self {
            Connective::And => left_alive && right_alive,
            Connective::Or | Connective::Xor => left_alive || right_alive,
            Connective::Minus => left_alive,
        }
    }
}

/// Visits each class that either deterministic row has, with both targets or [`DEAD`].
#[inline]
pub fn zip_rows(left: &[Move], right: &[Move], mut visit: impl FnMut(ClassId, StateId, StateId)) {
    let mut left = left.iter().peekable();
    let mut right = right.iter().peekable();
    loop {
        let class = match (left.peek(), right.peek()) {
            (Some(a), Some(b)) => a.class.min(b.class),
            (Some(only), None) | (None, Some(only)) => only.class,
            (None, None) => return,
        };
        let a = left.next_if(|edge| edge.class == class).map_or(DEAD, |edge| edge.target);
        let b = right.next_if(|edge| edge.class == class).map_or(DEAD, |edge| edge.target);
        visit(class, a, b);
    }
}

/// A plain grid replaces hashing once it has no more than this many cells for each pair met, as
/// clearing it then costs less than the hashing so far.
const CELLS_PER_PAIR: usize = 128;

/// The most possible pairs for which a grid is used.
const GRID_CELLS: usize = 1 << 22;

/// Numbers pairs of states, either of which may be [`DEAD`].
struct Pairs {
    /// One more than the number of each pair seen; empty when hashing is used instead.
    grid: Vec<u32>,
    width: usize,
    /// Of the grid, or `usize::MAX` if it would be too large.
    cells: usize,
    /// The pairs in order, when the grid numbers them.
    listed: Vec<u64>,
    hashed: KeyInterner,
}

impl Pairs {
    fn new(left: usize, right: usize) -> Pairs {
        let cells = (left + 1).checked_mul(right + 1).filter(|&cells| cells <= GRID_CELLS);
        Pairs {
            grid: Vec::new(),
            cells: cells.unwrap_or(usize::MAX),
            width: right + 1,
            listed: Vec::new(),
            hashed: KeyInterner::default(),
        }
    }

    #[inline(never)]
    fn intern_by_hash(&mut self, left: StateId, right: StateId) -> StateId {
        let id = self.hashed.intern(pack(left, right));
        if self.cells / CELLS_PER_PAIR <= id.index() && self.cells <= GRID_CELLS {
            self.grid = vec![0; self.cells];
            for (left, right) in
                std::mem::take(&mut self.hashed).into_keys().into_iter().map(unpack)
            {
                self.intern(left, right);
            }
        }
        id
    }

    #[inline(always)]
    fn intern(&mut self, left: StateId, right: StateId) -> StateId {
        if self.grid.is_empty() {
            return self.intern_by_hash(left, right);
        }
        // The dead state has line 0.
        let line = |state: StateId| (state.index() as u32).wrapping_add(1) as usize;
        let place = line(left) * self.width + line(right);
        let number = &mut self.grid[place];
        if *number == 0 {
            self.listed.push(pack(left, right));
            *number = self.listed.len() as u32;
        }
        StateId::new(*number as usize - 1)
    }

    #[inline]
    fn keys(&self) -> &[u64] {
        if self.grid.is_empty() { self.hashed.keys() } else { &self.listed }
    }

    fn into_keys(self) -> Vec<u64> {
        if self.grid.is_empty() { self.hashed.into_keys() } else { self.listed }
    }

    fn get(&self, id: usize) -> Option<(StateId, StateId)> {
        self.keys().get(id).copied().map(unpack)
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        bytes_of(&self.grid) + bytes_of(&self.listed) + self.hashed.heap_bytes()
    }
}

/// The reachable pairs of two DFAs over the same classes, and the pair behind each state. Pairs
/// that are hopeless because a side is dead are left out.
pub fn product(
    connective: Connective,
    left: &Dfa,
    right: &Dfa,
    budget: &Budget,
) -> Result<(Dfa, Vec<u64>), Limit> {
    let mut pairs = Pairs::new(left.len(), right.len());
    pairs.intern(left.start, right.start);
    let has_full_rows =
        left.full_rows(StateId::ZERO).is_some() && right.full_rows(StateId::ZERO).is_some();
    let build = if has_full_rows { by_full_rows } else { by_sparse_rows };
    let mut dfa = build(connective, [left, right], &mut pairs, budget)?;
    dfa.mark_in_search_order();
    Ok((dfa, pairs.into_keys()))
}

fn by_sparse_rows(
    connective: Connective,
    [left, right]: [&Dfa; 2],
    pairs: &mut Pairs,
    budget: &Budget,
) -> Result<Dfa, Limit> {
    let mut dfa = Dfa::new(left.classes.clone());
    let mut left_row = Vec::new();
    let mut right_row = Vec::new();
    let mut row = Vec::new();
    while let Some((p, q)) = pairs.get(dfa.len()) {
        row.clear();
        left.copy_row(p, &mut left_row);
        right.copy_row(q, &mut right_row);
        zip_rows(&left_row, &right_row, |class, p, q| {
            if connective.can_hold(p != DEAD, q != DEAD) {
                row.push(Move { class, target: pairs.intern(p, q) });
            }
        });
        dfa.push_state(connective.holds(left.accepts_in(p), right.accepts_in(q)), &row);
        budget.tick(4 + 4 * row.len())?;
        budget.check_size(pairs.keys().len(), pairs.heap_bytes() + dfa.heap_bytes())?;
    }
    Ok(dfa)
}

/// Takes the queue a batch at a time: first all successors, and then all their numbers.
fn by_full_rows(
    connective: Connective,
    [left, right]: [&Dfa; 2],
    pairs: &mut Pairs,
    budget: &Budget,
) -> Result<Dfa, Limit> {
    let dead_row = vec![DEAD; left.classes.len()];

    let mut accepting = Vec::new();
    let mut targets = Vec::new();
    let mut successors = Vec::new();
    while accepting.len() < pairs.keys().len() {
        successors.clear();
        for (p, q) in pairs.keys()[accepting.len()..].iter().take(BATCH).copied().map(unpack) {
            let rows = left
                .full_row(p)
                .unwrap_or(&dead_row)
                .iter()
                .zip(right.full_row(q).unwrap_or(&dead_row));
            successors.extend(rows.map(|(&p, &q)| (p, q)));
            accepting.push(connective.holds(left.accepts_in(p), right.accepts_in(q)));
        }
        if pairs.grid.is_empty() {
            pairs.hashed.prefetch(successors.iter().map(|&(p, q)| pack(p, q)));
        }
        let has_hope =
            |p: StateId, q: StateId| p.max(q) != DEAD || connective.can_hold(p != DEAD, q != DEAD);
        targets.extend(
            successors.iter().map(|&(p, q)| if has_hope(p, q) { pairs.intern(p, q) } else { DEAD }),
        );
        budget.tick(4 + 4 * successors.len())?;
        budget.check_size(
            pairs.keys().len(),
            pairs.heap_bytes() + bytes_of(&accepting) + bytes_of(&targets),
        )?;
    }
    Ok(Dfa::of_full_rows(left.classes.clone(), accepting, targets))
}

/// How the two sides of an NFA product share out the symbols of a word.
#[derive(Clone, Copy)]
pub enum Reading {
    /// Both read every symbol: intersection.
    Together,
    /// Either reads each symbol: shuffle.
    InTurns,
}

/// The reachable pairs of two NFAs over the same classes, and the pair behind each state.
pub fn nfa_product(
    reading: Reading,
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
) -> Result<(Nfa, Vec<u64>), Limit> {
    let mut nfa = NfaBuilder::default();
    let mut pairs = Pairs::new(left.len(), right.len());
    for &p in &left.starts {
        nfa.starts.extend(right.starts.iter().map(|&q| pairs.intern(p, q)));
        budget.tick(4 * right.starts.len())?;
        budget.check_size(nfa.starts.len(), pairs.heap_bytes())?;
    }
    while let Some((p, q)) = pairs.get(nfa.accepting.len()) {
        let from = StateId::new(nfa.accepting.len());
        nfa.accepting.push(left.accepts_in(p) && right.accepts_in(q));
        left.epsilon_from(p).iter().for_each(|&p| nfa.add_epsilon(from, pairs.intern(p, q)));
        right.epsilon_from(q).iter().for_each(|&q| nfa.add_epsilon(from, pairs.intern(p, q)));
        for &Move { class, target } in left.moves.row(p) {
            let own = [Move { class, target: q }];
            let partners = match reading {
                Reading::Together => right.moves_on(q, class),
                Reading::InTurns => &own,
            };
            partners
                .iter()
                .for_each(|edge| nfa.add_move(from, class, pairs.intern(target, edge.target)));
            budget.tick(4 * partners.len())?;
            nfa.check(budget)?;
        }
        if let Reading::InTurns = reading {
            for edge in right.moves.row(q) {
                nfa.add_move(from, edge.class, pairs.intern(p, edge.target));
            }
        }
        let _held = budget.hold(pairs.heap_bytes());
        nfa.check(budget)?;
    }
    Ok((nfa.build(left.classes.clone()), pairs.into_keys()))
}
