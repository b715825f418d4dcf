//! The operators that the syntax tree and the IR share, with their signs.

use std::cmp::Ordering;

/// The largest count in `R{n}`.
pub const MAX_REPEAT: u32 = 100_000_000;

/// How often something repeats. No `max` means no end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Times {
    pub min: u32,
    pub max: Option<u32>,
}

impl Times {
    pub const STAR: Times = Times { min: 0, max: None };
    pub const PLUS: Times = Times { min: 1, max: None };
    pub const OPTIONAL: Times = Times { min: 0, max: Some(1) };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Unequal,
    AtMost,
    Less,
    AtLeast,
    Greater,
}

impl Comparison {
    pub fn sign(self) -> &'static str {
        match self {
            Comparison::Equal => "==",
            Comparison::Unequal => "!=",
            Comparison::AtMost => "<=",
            Comparison::Less => "<",
            Comparison::AtLeast => ">=",
            Comparison::Greater => ">",
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::Unequal)
    }

    /// Whether it holds of two values in this order.
    pub fn allows(self, order: Ordering) -> bool {
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::Unequal => order.is_ne(),
            Comparison::AtMost => order.is_le(),
            Comparison::Less => order.is_lt(),
            Comparison::AtLeast => order.is_ge(),
            Comparison::Greater => order.is_gt(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// Never negative.
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
}
