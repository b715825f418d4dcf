//! Subsumption for antichains: remembers, for each state, the sets that it has been claimed to be
//! within, and finds quickly whether one of them lies inside a new set.

use crate::automata::containers::bits::Bits;
use crate::automata::{Rows, StateId, bytes_of};

/// A set as bits folded into a few words: a subset's signature lies within its superset's.
type SetSignature = [u64; 4];

fn signature(states: &[StateId]) -> SetSignature {
    let mut signature = SetSignature::default();
    states.iter().for_each(|&state| signature[state.index() / 64 % 4] |= 1 << (state.index() % 64));
    signature
}

pub struct Cover {
    /// For each state, its sets as rows of `sets`.
    claims: Vec<Vec<(SetSignature, u32)>>,
    claim_count: usize,
    sets: Rows<StateId>,
    /// For each set, the last filtering that tested it and what that found.
    tested: Vec<(u32, bool)>,
    filterings: u32,
    /// For each state, those that it simulates.
    simulated: Option<Vec<Bits>>,
    /// States whose words are all words of the set at hand.
    inside: Bits,
}

impl Cover {
    pub fn new(states: usize, simulated: Option<Vec<Bits>>) -> Cover {
        Cover {
            claims: vec![Vec::new(); states],
            claim_count: 0,
            sets: Rows::default(),
            tested: Vec::new(),
            filterings: 0,
            simulated,
            inside: Bits::empty(states),
        }
    }

    /// Keeps in `left` the states whose claim against `right` follows from no earlier claim, and
    /// records those claims. Returns the work done.
    pub fn admit(&mut self, left: &mut Vec<StateId>, right: &[StateId]) -> usize {
        let mut work = 8 + 2 * right.len();
        let right_signature = signature(right);
        let mut outline = right_signature;
        match &self.simulated {
            None => right.iter().for_each(|&state| _ = self.inside.insert(state)),
            Some(simulated) => {
                right.iter().for_each(|&state| self.inside.add_all(&simulated[state]));
                for (index, word) in self.inside.words.iter().enumerate() {
                    outline[index % 4] |= word;
                }
                work += (right.len() + 1) * self.inside.words.len() / 4;
            }
        }
        self.filterings = self.filterings.wrapping_add(1);
        if self.filterings == 0 {
            self.tested.fill((0, false));
        }
        left.retain(|&state| {
            let lies_inside = |&(signature, set): &(SetSignature, u32)| {
                work += 1;
                let words = signature.iter().zip(outline);
                if words.fold(0, |outside, (word, outline)| outside | word & !outline) != 0 {
                    return false;
                }
                let tested = &mut self.tested[set as usize];
                if tested.0 != self.filterings {
                    work += 4;
                    let members = self.sets.row(set as usize);
                    *tested = (self.filterings, members.iter().all(|&s| self.inside.contains(s)));
                }
                tested.1
            };
            !self.inside.contains(state) && !self.claims[state].iter().rev().any(lies_inside)
        });
        if !left.is_empty() {
            let set = self.sets.len() as u32;
            self.sets.push(right.iter().copied());
            self.tested.push((0, false));
            left.iter().for_each(|&state| self.claims[state].push((right_signature, set)));
            self.claim_count += left.len();
        }
        match self.simulated {
            None => self.inside.forget(right),
            Some(_) => self.inside.words.fill(0),
        }
        work
    }

    pub fn heap_bytes(&self) -> usize {
        let relation = self.simulated.as_ref().map_or(0, |rows| rows.len() * rows.len() / 8);
        let claims =
            bytes_of(&self.claims) + 2 * self.claim_count * size_of::<(SetSignature, u32)>();
        relation + claims + self.sets.heap_bytes() + bytes_of(&self.tested)
    }
}
