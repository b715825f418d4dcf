//! A term as a flat Boolean circuit, evaluated on 64 inputs at once, one in each bit of a word.

use super::term::Term;
use crate::automata::Connective;

/// Inputs are wires: first the leaves, from left to right, and then the earlier gates.
struct Gate {
    connective: Connective,
    left: usize,
    right: usize,
}

pub struct Circuit {
    leaves: usize,
    gates: Vec<Gate>,
    wires: Vec<u64>,
}

impl Circuit {
    pub fn new(term: &Term) -> Circuit {
        let leaves = term.leaf_count();
        let mut circuit = Circuit { leaves, gates: Vec::new(), wires: vec![0; 2 * leaves - 1] };
        circuit.add(term, 0);
        circuit
    }

    /// The wire of `term`, whose leaves begin at `first`.
    fn add(&mut self, term: &Term, first: usize) -> usize {
        let Term::Pair(pair) = term else { return first };
        let left = self.add(&pair.left, first);
        let right = self.add(&pair.right, first + pair.left.leaf_count());
        self.gates.push(Gate { connective: pair.connective, left, right });
        self.leaves + self.gates.len() - 1
    }

    /// A word for each leaf: set the bits where it is alive before [`Circuit::keep_relevant`].
    #[inline]
    pub fn leaves(&mut self) -> &mut [u64] {
        &mut self.wires[..self.leaves]
    }

    /// Clears each leaf's bits where a subterm that holds it can never be true again, so that the
    /// leaf no longer matters. Returns the bits where the whole term still can.
    #[inline]
    pub fn keep_relevant(&mut self) -> u64 {
        let wires = &mut self.wires[..];
        for (index, gate) in self.gates.iter().enumerate() {
            wires[self.leaves + index] = match gate.connective {
                Connective::And => wires[gate.left] & wires[gate.right],
                Connective::Or | Connective::Xor => wires[gate.left] | wires[gate.right],
                Connective::Minus => wires[gate.left],
            };
        }
        for (index, gate) in self.gates.iter().enumerate().rev() {
            wires[gate.left] &= wires[self.leaves + index];
            wires[gate.right] &= wires[self.leaves + index];
        }
        wires[wires.len() - 1]
    }
}
