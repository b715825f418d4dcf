//! Uniform sampling by unranking: a random number below the count of words picks the word.
//!
//! The counts are worked out from short lengths to long, and needed from long to short. Only every
//! √n-th length is kept, and those between are worked out a second time.

use super::numbers::{add_times, check_length, weight};
use crate::automata::{Budget, Dfa, Limit, Move, Nfa, StateId, Word};
use num_bigint::BigUint;

/// For each state, the number of words of one length that are accepted from it.
#[derive(Clone, Default)]
struct Endings {
    numbers: Vec<BigUint>,
    /// The states whose numbers are not 0, which in a long chain are few.
    live: Vec<StateId>,
}

/// Makes `longer` the endings of one symbol more than `shorter`, and returns its bytes.
/// `backward` is the reversed DFA.
fn lengthen(
    backward: &Nfa,
    shorter: &Endings,
    longer: &mut Endings,
    budget: &Budget,
) -> Result<usize, Limit> {
    longer.numbers.resize(backward.len(), BigUint::ZERO);
    for state in longer.live.drain(..) {
        // Unlike an assignment, this keeps the allocation.
        longer.numbers[state].clone_from(&BigUint::ZERO);
    }
    let mut bytes = size_of_val(&longer.numbers[..]);
    for &state in &shorter.live {
        let number = &shorter.numbers[state];
        for &Move { class, target: source } in backward.moves.row(state) {
            let sum = &mut longer.numbers[source];
            if *sum == BigUint::ZERO {
                longer.live.push(source);
                bytes += weight(number);
            }
            add_times(sum, number, backward.classes.set(class).len());
            budget.tick(weight(number) / 8)?;
            budget.check_size(0, bytes)?;
        }
    }
    Ok(bytes)
}

/// A word of this length, each as likely as any other; `None` if there is none.
pub fn sample(
    dfa: &Dfa,
    length: usize,
    rng: &mut fastrand::Rng,
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    check_length(length)?;
    let stride = length.isqrt().max(1);
    let backward = dfa.to_nfa(budget)?.reversed();
    let numbers = dfa.accepting.iter().map(|&yes| BigUint::from(yes)).collect();
    let mut endings = Endings { numbers, live: backward.starts.clone() };
    let mut spare = Endings::default();
    let mut checkpoints = Vec::new();
    let mut held = 0usize;
    for shorter in 0..length {
        let bytes = lengthen(&backward, &endings, &mut spare, budget)?;
        if shorter % stride == 0 {
            held += bytes;
            budget.check_size(0, held.saturating_add(bytes.saturating_mul(stride)))?;
            checkpoints.push((shorter, endings.clone()));
        }
        std::mem::swap(&mut endings, &mut spare);
    }
    if endings.numbers[dfa.start] == BigUint::ZERO {
        return Ok(None);
    }
    let mut place = random_below(&endings.numbers[dfa.start], rng);
    let mut state = dfa.start;
    let mut word = Word::new();
    let mut row = Vec::new();
    let mut share = BigUint::ZERO;
    let mut levels = vec![Endings::default(); stride];
    for (first, checkpoint) in checkpoints.into_iter().rev() {
        let levels = &mut levels[..stride.min(length - first)];
        levels[0] = checkpoint;
        for index in 1..levels.len() {
            let (shorter, longer) = levels.split_at_mut(index);
            lengthen(&backward, &shorter[index - 1], &mut longer[0], budget)?;
        }
        for level in levels.iter().rev() {
            dfa.copy_row(state, &mut row);
            for edge in &row {
                let symbols = dfa.classes.set(edge.class);
                share.clone_from(&BigUint::ZERO);
                add_times(&mut share, &level.numbers[edge.target], symbols.len());
                if place >= share {
                    place -= &share;
                    continue;
                }
                word.extend(symbols.get(take_digit(&mut place, symbols.len())));
                state = edge.target;
                break;
            }
        }
    }
    Ok(Some(word))
}

/// Takes the last digit, in `base`, off `number`.
fn take_digit(number: &mut BigUint, base: usize) -> usize {
    if base.is_power_of_two() {
        let lowest = number.iter_u32_digits().next().unwrap_or(0);
        *number >>= base.trailing_zeros();
        return lowest as usize % base;
    }
    let quotient = &*number / base;
    let digit = std::mem::replace(number, quotient) - &*number * base;
    usize::try_from(digit).unwrap_or(0)
}

pub fn random_below(bound: &BigUint, rng: &mut fastrand::Rng) -> BigUint {
    let digits = bound.bits().div_ceil(32);
    loop {
        let number = BigUint::new((0..digits).map(|_| rng.u32(..)).collect())
            >> (32 * digits - bound.bits());
        if number < *bound {
            return number;
        }
    }
}
