//! Counting by a linear recurrence (Fiduccia's method). By Cayley and Hamilton, the counts of a DFA
//! with k states obey its characteristic polynomial, so the n-th follows from the first k and from
//! xⁿ modulo that polynomial. That takes O(k² log n) multiplications, in place of O(kn) additions.

use super::numbers::weight;
use crate::automata::{Budget, Dfa, Limit};
use num_bigint::{BigInt, BigUint};

/// The matrix of `dfa`, whose entries count symbols, times `vector`.
fn times(dfa: &Dfa, vector: &[BigInt], budget: &Budget) -> Result<Vec<BigInt>, Limit> {
    let mut result = vec![BigInt::ZERO; dfa.len()];
    for (state, sum) in dfa.states().zip(&mut result) {
        dfa.each_move(state, |class, to| *sum += &vector[to] * dfa.classes.set(class).len());
        budget.tick(dfa.classes.len() * weight(sum.magnitude()) / 4)?;
    }
    Ok(result)
}

/// Faddeev and LeVerrier's method. The coefficients from x⁰ up, without the leading 1.
fn characteristic_polynomial(dfa: &Dfa, budget: &Budget) -> Result<Vec<BigInt>, Limit> {
    let size = dfa.len();
    let mut columns = vec![vec![BigInt::ZERO; size]; size];
    let mut coefficients = vec![BigInt::ZERO; size];
    let mut last = BigInt::from(1);
    for round in 1..=size {
        let mut trace = BigInt::ZERO;
        let mut bytes = 0;
        for (index, column) in columns.iter_mut().enumerate() {
            column[index] += &last;
            *column = times(dfa, column, budget)?;
            trace += &column[index];
            bytes += column.iter().map(|entry| weight(entry.magnitude())).sum::<usize>();
            budget.check_size(0, bytes)?;
        }
        last = -trace / round;
        coefficients[size - round] = last.clone();
    }
    Ok(coefficients)
}

/// `x * y`, charged as Karatsuba's method about costs.
fn multiply(x: &BigInt, y: &BigInt, budget: &Budget) -> Result<BigInt, Limit> {
    let [x_words, y_words] = [x, y].map(|factor| factor.bits() as usize / 64 + 1);
    budget.tick(8 + x_words.max(y_words).saturating_mul(x_words.min(y_words).isqrt()))?;
    Ok(x * y)
}

/// x to the power `exponent`, modulo the monic polynomial with the lower coefficients `modulus`.
fn power_of_x(exponent: usize, modulus: &[BigInt], budget: &Budget) -> Result<Vec<BigInt>, Limit> {
    let degree = modulus.len();
    let mut power = vec![BigInt::ZERO; degree];
    power[0] = BigInt::from(1);
    for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
        let bytes: usize = power.iter().map(|entry| weight(entry.magnitude())).sum();
        budget.check_size(0, bytes.saturating_mul(6))?;
        let shift = exponent >> bit & 1;
        let mut square = vec![BigInt::ZERO; 2 * degree];
        for (i, x) in power.iter().enumerate() {
            for (j, y) in power.iter().enumerate().take(i + 1) {
                square[i + j + shift] += multiply(x, y, budget)? << usize::from(i != j);
            }
        }
        for lowest in (0..degree).rev() {
            let top = square.pop().expect("the square has twice the degree");
            for (entry, coefficient) in square[lowest..].iter_mut().zip(modulus) {
                *entry -= multiply(&top, coefficient, budget)?;
            }
        }
        power = square;
    }
    Ok(power)
}

/// How many words of this length `dfa` accepts.
pub fn count(dfa: &Dfa, length: usize, budget: &Budget) -> Result<BigUint, Limit> {
    let polynomial = characteristic_polynomial(dfa, budget)?;
    let mut endings: Vec<_> = dfa.accepting.iter().map(|&yes| BigInt::from(yes)).collect();
    let mut total = BigInt::ZERO;
    for coefficient in power_of_x(length, &polynomial, budget)? {
        total += multiply(&coefficient, &endings[dfa.start], budget)?;
        endings = times(dfa, &endings, budget)?;
    }
    Ok(total.into_parts().1)
}
