//! The cost model: how hard an expression is to read.

use super::algebra::{Algebra, EPSILON, ExprId, ExprNode};
use super::bounds::Operators;
use super::facts::{Measure, Tightness};
use crate::automata::{Symbol, SymbolSet};

/// A mark such as `|`, `*` or a bracket costs 1. At these prices saving one symbol is just worth
/// the marks and the ε of `a(ε|b)`.
pub const SYMBOL_COST: u64 = 7;
const EPSILON_COST: u64 = 3;
const COUNT_COST: u64 = 8;

/// A loop whose body may begin or end with nothing hides where one turn ends and the next begins:
/// `(a|b)*a` and `(0|10)*` read better than the shorter `(b*a)+` and `(1?0)*`.
const LOOSE_LOOP_COST: u64 = 8;

/// Textbook notation lists a class of up to this many symbols as a union.
pub const TEXTBOOK_CLASS_WIDTH: usize = 10;

/// Far above any limit, and low enough that sums cannot overflow.
const HUGE: u64 = 1 << 36;

fn of_class(set: &SymbolSet, operators: Operators) -> Measure {
    let width = if operators == Operators::Basic { TEXTBOOK_CLASS_WIDTH } else { 2 };
    let listed = set.len() <= width;
    let (symbols, marks) = if listed {
        (set.len() as u64, set.len() as u64 - 1)
    } else {
        let spelt = |(first, last)| match last as u64 - first as u64 {
            gap @ 0..3 => gap + 1,
            _ => 2,
        };
        (set.ranges().map(spelt).sum::<u64>() + set.names().len() as u64, 2)
    };
    let code = |symbol: Symbol| match symbol {
        Symbol::Char(c) => c as u64,
        Symbol::Name(name) => name.chars().next().map_or(0, u64::from),
    };
    let bits = || set.iter().fold(0, |bits, symbol| bits | 1 << (code(symbol) % 64));
    Measure {
        cost: SYMBOL_COST * symbols + marks,
        symbols,
        shortest: 1,
        mentioned: if set.len() < 64 { bits() } else { u64::MAX },
        opening: set.first().map_or(0, code) << 42,
        tightness: if listed && symbols > 1 { Tightness::Union } else { Tightness::Operand },
    }
}

impl Algebra<'_> {
    pub fn measure_of(&self, node: &ExprNode) -> Measure {
        let measure = match node {
            ExprNode::Nothing => Measure { shortest: HUGE, ..Measure::default() },
            ExprNode::Epsilon => Measure { cost: EPSILON_COST, ..Measure::default() },
            ExprNode::Class(set) => of_class(set, self.operators),
            ExprNode::Concat(parts) => self.of_concat(parts),
            ExprNode::Union(parts) => self.of_union(parts),
            &ExprNode::Repeat(body, min, max) => {
                let is_loose = max.is_none()
                    && matches!(*self.factors(&body), [first, .., last]
                        if self.is_nullable(first) || self.is_nullable(last));
                let body = self.measure(body);
                let is_mark = matches!((min, max), (0 | 1, None) | (0, Some(1)));
                let operator = if is_mark { 1 } else { COUNT_COST };
                let looseness = if is_loose { LOOSE_LOOP_COST } else { 0 };
                Measure {
                    cost: body.cost_as(Tightness::Operand) + operator + looseness,
                    shortest: body.shortest.saturating_mul(min.into()),
                    tightness: Tightness::Operand,
                    ..*body
                }
            }
        };
        Measure {
            cost: measure.cost.min(HUGE),
            symbols: measure.symbols.min(HUGE),
            shortest: measure.shortest.min(HUGE),
            ..measure
        }
    }

    fn of_concat(&self, parts: &[ExprId]) -> Measure {
        let mut whole = Measure { tightness: Tightness::Concat, ..Measure::default() };
        // The factors from here up to the last star seen are the `x` of an `xx*`, to be written
        // `x+`.
        let mut unwritten = parts.len();
        for (index, &id) in parts.iter().enumerate().rev() {
            let part = self.measure(id);
            whole.symbols += part.symbols;
            whole.shortest += part.shortest;
            whole.mentioned |= part.mentioned;
            whole.opening = part.opening | whole.opening >> (21 * part.symbols.min(3));
            if index < unwritten {
                whole.cost += part.cost_as(Tightness::Concat);
                if let (Operators::All, Some(body)) = (self.operators, self.starred(id))
                    && parts[..index].ends_with(self.factors(&body))
                {
                    unwritten = index - self.factors(&body).len();
                }
            }
        }
        whole
    }

    fn of_union(&self, parts: &[ExprId]) -> Measure {
        let mut whole =
            Measure { shortest: HUGE, tightness: Tightness::Union, ..Measure::default() };
        for part in parts.iter().rev().map(|&part| self.measure(part)) {
            whole.cost += part.cost + 1;
            whole.symbols += part.symbols;
            whole.shortest = whole.shortest.min(part.shortest);
            whole.mentioned |= part.mentioned;
            whole.opening = if part.symbols > 0 { part.opening } else { whole.opening };
        }
        whole.cost -= 1;
        if let (Operators::All, [EPSILON, rest @ ..]) = (self.operators, parts) {
            whole.cost = match rest {
                &[only] => self.measure(only).cost_as(Tightness::Operand) + 1,
                _ => whole.cost + 2 - EPSILON_COST,
            };
            whole.tightness = Tightness::Operand;
        }
        whole
    }
}
