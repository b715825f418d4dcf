//! The disjunctive normal form of a term.

use crate::automata::{Connective, Limit, Term};

/// The words in all of the leaves `within` and in none of `without`.
#[derive(Clone, Default)]
pub struct Clause {
    pub within: Vec<usize>,
    pub without: Vec<usize>,
}

/// Each clause is a search of its own, and their number can double with each leaf.
const MAX_CLAUSES: usize = 256;

fn both(left: &[Clause], right: &[Clause]) -> Result<Vec<Clause>, Limit> {
    if left.len() * right.len() > MAX_CLAUSES {
        return Err(Limit::Size("clauses", MAX_CLAUSES));
    }
    let join = |a: &Clause, b: &Clause| Clause {
        within: [&a.within[..], &b.within].concat(),
        without: [&a.without[..], &b.without].concat(),
    };
    Ok(left.iter().flat_map(|a| right.iter().map(move |b| join(a, b))).collect())
}

/// The clauses whose union is `term`, or its complement if not `wanted`.
fn clauses(term: &Term, first: usize, wanted: bool) -> Result<Vec<Clause>, Limit> {
    let pair = match term {
        Term::Leaf(_) if wanted => {
            return Ok(vec![Clause { within: vec![first], without: vec![] }]);
        }
        Term::Leaf(_) => return Ok(vec![Clause { within: vec![], without: vec![first] }]),
        Term::Pair(pair) => pair,
    };
    let left = |wanted| clauses(&pair.left, first, wanted);
    let right = |wanted| clauses(&pair.right, first + pair.left.leaf_count(), wanted);
    Ok(match (pair.connective, wanted) {
        (Connective::And, true) | (Connective::Or, false) => both(&left(wanted)?, &right(wanted)?)?,
        (Connective::And, false) | (Connective::Or, true) => {
            [left(wanted)?, right(wanted)?].concat()
        }
        (Connective::Minus, true) => both(&left(true)?, &right(false)?)?,
        (Connective::Minus, false) => [left(false)?, right(true)?].concat(),
        (Connective::Xor, _) => {
            [both(&left(true)?, &right(!wanted)?)?, both(&left(false)?, &right(wanted)?)?].concat()
        }
    })
}

/// No term has a word outside all of its leaves, so no clause has an empty `within`.
pub fn clauses_of(term: &Term) -> Result<Vec<Clause>, Limit> {
    clauses(term, 0, true)
}
