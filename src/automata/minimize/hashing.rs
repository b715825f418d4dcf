//! Moore's refinement on hashes, with no table of blocks.
//!
//! A state's hash depends on its language alone, and is 0 for the empty language. So equivalent
//! states always share a hash, and if sharing one proves to be a congruence it is the coarsest.
//! A collision can cost time, never the answer.

use crate::automata::containers::interner::scramble;
use crate::automata::{Budget, DEAD, Dfa, Limit, Move, Rows, StateId};

/// What a state shows before anything is read. Colour 0 is that of the dead state.
pub trait Colouring: Fn(StateId) -> u32 + Sync {}
impl<F: Fn(StateId) -> u32 + Sync> Colouring for F {}

pub struct Hashes<'a> {
    dfa: &'a Dfa,
    /// One for each state, and then a 0 for the dead state.
    hashes: Vec<u64>,
    spare: Vec<u64>,
    /// An odd factor for each class, so that the order of successors matters.
    factors: Vec<u64>,
}

/// Exact checks before giving up. One that fails narrowly is worth a few more rounds.
const CHECKS: usize = 3;

/// With fewer entries in the table, a second thread costs more than it saves.
const PARALLEL_SIZE: usize = 1 << 17;

/// With this share of the hashes different, an exact check is likely to pass.
const NEARLY_ALL: f64 = 0.99;

/// A round pays if it multiplies the blocks by this much. While they are fewer than one for each
/// [`FEW`] states, only a doubling or so will get there in a few dozen rounds.
const GOOD_GROWTH: f64 = 1.5;
const GOOD_GROWTH_OF_FEW: f64 = 1.8;
const FEW: f64 = 1024.0;

/// Growth below this is within the error of the estimate, so the blocks may be final.
const NO_GROWTH: f64 = 1.01;

/// The slow rounds that cost about as much as the backward search which replaces them. A large
/// table gives up sooner, if it has fewer than one block for each [`FAR_FROM_DONE`] states.
const MAX_SLOW_ROUNDS: usize = 6;
const MAX_SLOW_ROUNDS_OF_LARGE: usize = 2;
const FAR_FROM_DONE: f64 = 64.0;

/// A check fails narrowly if at most one state in this many is in the wrong block.
const NARROW_FAILURE: usize = 64;

/// Runs `second` on a thread of its own, or after `first` where no thread can be had.
fn in_parallel<T: Send>(first: impl FnOnce() -> T, mut second: impl FnMut() -> T + Send) -> (T, T) {
    if cfg!(target_family = "wasm") {
        return (first(), second());
    }
    let (front, back) = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &mut second);
        let front = first();
        let joined = thread.ok().map(|thread| thread.join());
        (
            front,
            joined.map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
        )
    });
    (front, back.unwrap_or_else(second))
}

/// Linear counting: estimates the number of different hashes from the bits that they hit in a
/// table.
struct Variety {
    words: Vec<u64>,
}

impl Variety {
    /// `hashes` are those of some of `count` states.
    fn of(hashes: &[u64], count: usize) -> Variety {
        let size = count.next_power_of_two().max(1024);
        let mut words = vec![0; size / 64];
        let shift = 64 - size.trailing_zeros();
        for bit in hashes.iter().map(|hash| (hash >> shift) as usize) {
            words[bit / 64] |= 1 << (bit % 64);
        }
        Variety { words }
    }

    /// About how many different hashes the two have together.
    fn estimate(&self, other: &Variety) -> f64 {
        let unhit: u32 =
            self.words.iter().zip(&other.words).map(|(a, b)| (a | b).count_zeros()).sum();
        let size = 64.0 * self.words.len() as f64;
        size * libm::log(size / f64::from(unhit.max(1)))
    }
}

/// The next hashes of the states from `first` on.
fn advance(dfa: &Dfa, hashes: &[u64], factors: &[u64], first: usize, next: &mut [u64]) {
    let dead = hashes.len() - 1;
    let term = |factor: u64, target: StateId| hashes[dead.min(target.index())].wrapping_mul(factor);
    let slots = next.iter_mut().zip(&hashes[first..]);
    match dfa.full_rows(StateId::new(first)) {
        // The commonest width is worth a loop with none inside it.
        Some(rows) if factors.len() == 2 => slots.zip(rows).for_each(|((next, &hash), row)| {
            *next = scramble(
                hash.wrapping_add(term(factors[0], row[0])).wrapping_add(term(factors[1], row[1])),
            );
        }),
        Some(rows) => slots.zip(rows).for_each(|((next, &hash), row)| {
            let terms = factors.iter().zip(row).map(|(&factor, &target)| term(factor, target));
            *next = scramble(terms.fold(hash, u64::wrapping_add));
        }),
        None => slots.zip((first..).map(StateId::new)).for_each(|((next, &hash), state)| {
            let mut sum = hash;
            dfa.each_move(state, |class, to| sum = sum.wrapping_add(term(factors[class], to)));
            *next = scramble(sum);
        }),
    }
}

impl<'a> Hashes<'a> {
    pub fn new(dfa: &'a Dfa, colour: &impl Colouring) -> Hashes<'a> {
        Hashes {
            dfa,
            hashes: dfa.states().map(|state| scramble(colour(state).into())).chain([0]).collect(),
            spare: Vec::new(),
            factors: dfa
                .classes
                .ids()
                .map(|class| scramble(class.index() as u64 + 7) | 1)
                .collect(),
        }
    }

    /// If all edges lead to later states or to a dead end, as in a chain or a tree, gives each
    /// state the hash of its whole language in one pass backwards.
    pub fn absorb_if_forward(&mut self, colour: &impl Colouring) -> bool {
        let Hashes { dfa, hashes, factors, .. } = self;
        let is_dead_end = |state| {
            let mut stays = colour(state) == 0;
            dfa.each_move(state, |_, to| stays &= to == state);
            stays
        };
        let leads_forward = |from| {
            let mut all = true;
            dfa.each_move(from, |_, to| all &= to > from || is_dead_end(to));
            all
        };
        if !dfa.states().all(leads_forward) {
            return false;
        }
        for state in dfa.states().rev() {
            let mut sum = hashes[state];
            dfa.each_move(state, |class, to| {
                sum = sum.wrapping_add(hashes[to].wrapping_mul(factors[class]))
            });
            hashes[state] = scramble(sum);
        }
        true
    }

    /// Looks one symbol further ahead, and gives the new variety.
    fn round(&mut self, budget: &Budget) -> Result<f64, Limit> {
        let Hashes { dfa, hashes, spare, factors } = self;
        let count = dfa.len();
        if spare.is_empty() {
            *spare = vec![0; count + 1];
        }
        let refresh = |first: usize, part: &mut [u64]| {
            advance(dfa, hashes, factors, first, part);
            Variety::of(part, count)
        };
        let (low, high) = spare[..count].split_at_mut(count / 2);
        let (low, high) = if dfa.size() < PARALLEL_SIZE {
            (refresh(0, low), refresh(count / 2, high))
        } else {
            in_parallel(|| refresh(0, low), || refresh(count / 2, high))
        };
        std::mem::swap(hashes, spare);
        budget.tick(dfa.size())?;
        Ok(low.estimate(&high))
    }

    /// Runs rounds while they pay, and gives the leaders if the result is exact.
    pub fn settle(
        &mut self,
        colour: &impl Colouring,
        budget: &Budget,
    ) -> Result<Option<Vec<StateId>>, Limit> {
        let states = self.dfa.len() as f64;
        let seen = Variety::of(&self.hashes[..self.dfa.len()], self.dfa.len());
        let mut variety = seen.estimate(&seen);
        let mut slow_rounds = 0;
        while variety < NEARLY_ALL * states {
            let before = std::mem::replace(&mut variety, self.round(budget)?);
            let good = if variety < states / FEW { GOOD_GROWTH_OF_FEW } else { GOOD_GROWTH };
            if variety >= good * before {
                continue;
            } else if variety < NO_GROWTH * before || variety > states / 2.0 {
                break;
            }
            // Few blocks that still split slowly, as in a chain, would need many rounds.
            slow_rounds += 1;
            let is_hopeless = self.dfa.size() >= PARALLEL_SIZE && variety < states / FAR_FROM_DONE;
            if slow_rounds == MAX_SLOW_ROUNDS
                || slow_rounds == MAX_SLOW_ROUNDS_OF_LARGE && is_hopeless
            {
                return Ok(None);
            }
        }
        for _ in 0..CHECKS {
            let leaders = self.leaders();
            budget.tick(self.dfa.size())?;
            let tolerated = self.dfa.len() / NARROW_FAILURE;
            match self.misfits(&leaders, colour).take(tolerated + 1).count() {
                0 => return Ok(Some(leaders)),
                misfits if misfits > tolerated => break,
                _ => (0..2).try_for_each(|_| self.round(budget).map(drop))?,
            }
        }
        Ok(None)
    }

    /// For each state, the first with its hash. Most hashes of a large automaton occur once, which
    /// two small tables of bits show without a visit to the large table.
    pub fn leaders(&self) -> Vec<StateId> {
        let hashes = &self.hashes[..self.dfa.len()];
        let bits = (8 * hashes.len()).next_power_of_two().max(64);
        let place = |hash: u64| ((hash >> 24) as usize & (bits - 1)) / 64;
        let mut met = vec![[0u64; 2]; bits / 64];
        let mut repeats = 0;
        for &hash in hashes {
            let ([once, twice], bit) = (&mut met[place(hash)], 1 << (hash >> 24 & 63));
            repeats += usize::from(*once & bit != 0);
            *twice |= *once & bit;
            *once |= bit;
        }
        let size = (3 * repeats.min(hashes.len() / 2 + 1)).next_power_of_two().max(4);
        let mut table = vec![DEAD; size];
        let shift = 64 - size.trailing_zeros();
        let mut leaders = Vec::from_iter(self.dfa.states());
        for (leader, &hash) in leaders.iter_mut().zip(hashes) {
            if hash == 0 {
                *leader = DEAD;
            } else if met[place(hash)][1] >> (hash >> 24 & 63) & 1 == 1 {
                let mut slot = (hash >> shift) as usize;
                while table[slot] != DEAD && hashes[table[slot]] != hash {
                    slot = (slot + 1) & (size - 1);
                }
                table[slot] = table[slot].min(*leader);
                *leader = table[slot];
            }
        }
        leaders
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
                edge.target = leaders[edge.target];
                edge.target != DEAD
            });
            if state == DEAD { 0 } else { colour(state) }
        };
        let mut following = Vec::new();
        let mut leading = Vec::new();
        self.dfa.states().filter(move |&state| {
            let leader = leaders[state];
            leader != state
                && (blocks_after(state, &mut following) != blocks_after(leader, &mut leading)
                    || following != leading)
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
        queue.iter().for_each(|&state| distances[state] = 0);
        let hashes = &mut self.hashes[..];
        let factors = &self.factors[..];
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            let hash = scramble(hashes[state]);
            let further = distances[state] + 1;
            hashes[state] = hash;
            for &Move { class, target: source } in sources.row(state) {
                let distance = &mut distances[source];
                if *distance == u32::MAX {
                    *distance = further;
                    queue.push(source);
                }
                if *distance == further {
                    let sum = &mut hashes[source];
                    *sum = sum.wrapping_add(hash.wrapping_mul(factors[class]));
                }
            }
            next += 1;
        }
        budget.tick(2 * self.dfa.size())?;
        Ok(distances.into_iter().map(|distance| distance != u32::MAX).collect())
    }
}
