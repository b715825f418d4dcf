//! The product construction, for DFAs and NFAs. It costs the edges of the reachable pairs.

use crate::automata::containers::interner::unpack;
use crate::automata::containers::pairs::Pairs;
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
    let has_full_rows = |side: &Dfa| side.full_rows(StateId::ZERO).is_some();
    let needs_left = !connective.can_hold(false, true);
    let mut dfa = if needs_left && has_full_rows(right) && is_sparse(left) {
        by_left_edges(connective, [left, right], &mut pairs, budget)
    } else if has_full_rows(left) && has_full_rows(right) {
        by_full_rows(connective, [left, right], &mut pairs, budget)
    } else {
        by_sparse_rows(connective, [left, right], &mut pairs, budget)
    }?;
    dfa.mark_in_search_order();
    Ok((dfa, pairs.into_keys()))
}

/// A list of edges beats full rows when the rows have this many cells for each edge.
const CELLS_PER_EDGE: usize = 4;

fn is_sparse(dfa: &Dfa) -> bool {
    dfa.edge_count() <= dfa.len().saturating_mul(dfa.classes.len()) / CELLS_PER_EDGE
}

/// For a product that has an edge only where `left` has one.
fn by_left_edges(
    connective: Connective,
    [left, right]: [&Dfa; 2],
    pairs: &mut Pairs,
    budget: &Budget,
) -> Result<Dfa, Limit> {
    let mut dfa = Dfa::sparse(left.classes.clone());
    let mut row = Vec::new();
    while let Some((p, q)) = pairs.get(dfa.len()) {
        row.clear();
        left.each_move(p, |class, p| {
            let q = right.next(q, class);
            if connective.can_hold(true, q != DEAD) {
                row.push(Move { class, target: pairs.intern(p, q) });
            }
        });
        dfa.push_state(connective.holds(left.accepts_in(p), right.accepts_in(q)), &row);
        budget.tick(8 + 4 * row.len())?;
        budget.check_size(pairs.keys().len(), pairs.heap_bytes() + dfa.heap_bytes())?;
    }
    Ok(dfa)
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
        pairs.prefetch(&successors);
        let has_hope =
            |p: StateId, q: StateId| p.max(q) != DEAD || connective.can_hold(p != DEAD, q != DEAD);
        targets.extend(
            successors.iter().map(|&(p, q)| if has_hope(p, q) { pairs.intern(p, q) } else { DEAD }),
        );
        budget.tick(4 + 4 * successors.len())?;
        let bytes = pairs.heap_bytes() + bytes_of(&accepting) + bytes_of(&targets);
        budget.check_size(pairs.keys().len(), bytes)?;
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
            let standing_still = [Move { class, target: q }];
            let partners = match reading {
                Reading::Together => right.moves_on(q, class),
                Reading::InTurns => &standing_still,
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
