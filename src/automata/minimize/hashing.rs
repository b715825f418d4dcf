//! Moore's refinement on hashes, with no table of blocks.
//!
//! A state's hash depends on its language alone, and is 0 for the empty language. So equivalent
//! states always share a hash, and if sharing one proves to be a congruence it is the coarsest.
//! A collision can cost time, never the answer.

use super::Colouring;
use crate::automata::interner::scramble;
use crate::automata::{Budget, DEAD, Dfa, Limit, Move, Rows, StateId};

pub struct Hashes<'a> {
    dfa: &'a Dfa,
    hashes: Vec<u64>,
    spare: Vec<u64>,
    /// An odd factor for each class, so that the order of successors matters.
    factors: Vec<u64>,
}

/// Exact checks before giving up. One that fails narrowly is worth a few more rounds.
const CHECKS: usize = 3;

impl<'a> Hashes<'a> {
    pub fn new(dfa: &'a Dfa, colour: &impl Colouring) -> Hashes<'a> {
        Hashes {
            dfa,
            hashes: dfa.states().map(|state| scramble(colour(state).into())).collect(),
            spare: vec![0; dfa.len()],
            factors: dfa.classes.ids().map(|class| scramble(u64::from(class) + 7) | 1).collect(),
        }
    }

    fn round(&mut self, budget: &Budget) -> Result<(), Limit> {
        let Hashes { dfa, hashes, spare, factors } = self;
        for (state, next) in (0..).zip(spare.iter_mut()) {
            let mut sum = hashes[state as usize];
            dfa.each_move(state, |class, target| {
                sum =
                    sum.wrapping_add(hashes[target as usize].wrapping_mul(factors[class as usize]));
            });
            *next = scramble(sum);
        }
        std::mem::swap(hashes, spare);
        budget.tick(dfa.size())
    }

    /// Estimates the number of different hashes from the bits that they hit in a table.
    fn variety(&self) -> f64 {
        let size = (2 * self.hashes.len()).next_power_of_two().max(1024);
        let (mut table, shift) = (vec![0u64; size / 64], 64 - size.trailing_zeros());
        for hash in &self.hashes {
            let bit = (hash >> shift) as usize;
            table[bit / 64] |= 1 << (bit % 64);
        }
        let unhit: u32 = table.iter().map(|word| word.count_zeros()).sum();
        size as f64 * (size as f64 / f64::from(unhit)).ln()
    }

    /// Runs rounds while they pay, and gives the leaders if the result is exact.
    pub fn settle(
        &mut self,
        colour: &impl Colouring,
        budget: &Budget,
    ) -> Result<Option<Vec<StateId>>, Limit> {
        let states = self.dfa.len() as f64;
        let mut variety = self.variety();
        while variety < 0.995 * states {
            self.round(budget)?;
            let before = std::mem::replace(&mut variety, self.variety());
            if variety < 1.45 * before {
                break;
            }
        }
        for _ in 0..CHECKS {
            let leaders = self.leaders();
            budget.tick(self.dfa.size())?;
            let tolerated = self.dfa.len() / 64;
            match self.misfits(&leaders, colour).take(tolerated + 1).count() {
                0 => return Ok(Some(leaders)),
                misfits if misfits > tolerated => break,
                _ => (0..2).try_for_each(|_| self.round(budget))?,
            }
        }
        Ok(None)
    }

    /// For each state, the first with its hash.
    fn leaders(&self) -> Vec<StateId> {
        let size = (self.hashes.len() * 3 / 2).next_power_of_two().max(4);
        let (mut table, shift) = (vec![DEAD; size], 64 - size.trailing_zeros());
        let find = |(state, &hash): (StateId, &u64)| {
            let mut place = (hash >> shift) as usize;
            loop {
                match table[place] {
                    _ if hash == 0 => return DEAD,
                    DEAD => table[place] = state,
                    other if self.hashes[other as usize] == hash => return other,
                    _ => place = (place + 1) & (size - 1),
                }
            }
        };
        (0..).zip(&self.hashes).map(find).collect()
    }

    pub fn into_leaders(self) -> Vec<StateId> {
        self.leaders()
    }

    /// The states that one step tells from their leaders.
    fn misfits(
        &self,
        leaders: &[StateId],
        colour: &impl Colouring,
    ) -> impl Iterator<Item = StateId> {
        let blocks_after = move |state, row: &mut Vec<Move>| {
            self.dfa.copy_row(state, row);
            row.retain_mut(|edge| {
                edge.target = leaders[edge.target as usize];
                edge.target != DEAD
            });
            if state == DEAD { 0 } else { colour(state) }
        };
        let (mut own, mut leading) = (Vec::new(), Vec::new());
        self.dfa.states().filter(move |&state| {
            let leader = leaders[state as usize];
            leader != state
                && (blocks_after(state, &mut own) != blocks_after(leader, &mut leading)
                    || own != leading)
        })
    }

    /// Mixes into each hash the state's shortest ways to a coloured state, and says which states
    /// have one. One backward search tells apart what would take a round for each step of a chain.
    pub fn absorb_shortest_words(
        &mut self,
        sources: &Rows<Move>,
        colour: &impl Colouring,
        budget: &Budget,
    ) -> Result<Vec<bool>, Limit> {
        let mut queue = Vec::with_capacity(self.dfa.len());
        queue.extend(self.dfa.states().filter(|&state| colour(state) != 0));
        let mut distances = vec![u32::MAX; self.dfa.len()];
        queue.iter().for_each(|&state| distances[state as usize] = 0);
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            let (hash, further) =
                (scramble(self.hashes[state as usize]), distances[state as usize] + 1);
            self.hashes[state as usize] = hash;
            for &Move { class, target: source } in sources.row(state) {
                if distances[source as usize] == u32::MAX {
                    distances[source as usize] = further;
                    queue.push(source);
                }
                if distances[source as usize] == further {
                    let sum = &mut self.hashes[source as usize];
                    *sum = sum.wrapping_add(hash.wrapping_mul(self.factors[class as usize]));
                }
            }
            next += 1;
        }
        budget.tick(2 * self.dfa.size())?;
        Ok(distances.into_iter().map(|distance| distance != u32::MAX).collect())
    }
}
