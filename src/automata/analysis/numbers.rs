//! The large numbers that count words, and what they cost.

use crate::automata::Limit;
use num_bigint::BigUint;

/// The longest words that can be counted or drawn. Their numbers take megabytes.
const MAX_LENGTH: usize = 1_000_000;

pub fn check_length(length: usize) -> Result<(), Limit> {
    if length > MAX_LENGTH {
        Err(Limit::Size("symbols in a counted word", MAX_LENGTH))
    } else {
        Ok(())
    }
}

/// What a number costs, in bytes of memory and, roughly, in steps to add.
pub fn weight(number: &BigUint) -> usize {
    48 + number.bits() as usize / 8
}

/// Adds `number` times `factor`, which is most often 1 and then needs no copy.
pub fn add_times(sum: &mut BigUint, number: &BigUint, factor: usize) {
    if factor != 1 {
        *sum += number * factor;
    } else if *sum == BigUint::ZERO {
        sum.clone_from(number);
    } else {
        *sum += number;
    }
}
