//! Conditions: constraints on linear forms, joined by "and" and "or".

use super::linear::{LinearForm, Model, gcd};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ConstraintKind {
    AtLeastZero,
    Zero,
    MultipleOf(i128),
    NotMultipleOf(i128),
}

/// Its form has an unknown, and is in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub form: LinearForm,
    pub kind: ConstraintKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Atom(Constraint),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

use ConstraintKind::{AtLeastZero, MultipleOf, NotMultipleOf, Zero};

impl ConstraintKind {
    pub fn allows(self, value: i128) -> bool {
        match self {
            AtLeastZero => value >= 0,
            Zero => value == 0,
            MultipleOf(modulus) => value % modulus == 0,
            NotMultipleOf(modulus) => value % modulus != 0,
        }
    }

    pub fn modulus(self) -> Option<i128> {
        match self {
            MultipleOf(modulus) | NotMultipleOf(modulus) => Some(modulus),
            AtLeastZero | Zero => None,
        }
    }

    /// What it says of a form that is multiplied by the positive `factor`.
    pub fn scaled(self, factor: i128) -> ConstraintKind {
        self.with_modulus(self.modulus().unwrap_or(1) * factor)
    }

    fn with_modulus(self, modulus: i128) -> ConstraintKind {
        match self {
            MultipleOf(_) => MultipleOf(modulus),
            NotMultipleOf(_) => NotMultipleOf(modulus),
            AtLeastZero | Zero => self,
        }
    }
}

impl Constraint {
    /// In lowest terms, or else its truth if that does not depend on the unknowns.
    pub fn new(mut form: LinearForm, kind: ConstraintKind) -> Result<Constraint, bool> {
        if let Some(modulus) = kind.modulus() {
            form.terms.iter_mut().for_each(|term| term.1 = term.1.rem_euclid(modulus));
            form.terms.retain(|term| term.1 != 0);
            form.constant = form.constant.rem_euclid(modulus);
        }
        let Some(&(_, leading)) = form.terms.first() else {
            return Err(kind.allows(form.constant));
        };
        let modulus = kind.modulus().unwrap_or(0);
        let divisor = form.terms.iter().fold(modulus, |divisor, term| gcd(divisor, term.1));
        if kind != AtLeastZero && form.constant % divisor != 0 {
            return Err(matches!(kind, NotMultipleOf(_)));
        }
        let divisor = if kind == Zero { divisor * leading.signum() } else { divisor };
        if divisor != 1 {
            form.terms.iter_mut().for_each(|term| term.1 /= divisor);
            form.constant = form.constant.div_euclid(divisor);
        }
        Ok(Constraint { form, kind: kind.with_modulus(modulus / divisor) })
    }

    pub fn holds(&self, model: &Model) -> bool {
        self.kind.allows(self.form.value(model))
    }
}

impl Condition {
    pub const TRUE: Condition = Condition::All(Vec::new());
    pub const FALSE: Condition = Condition::Any(Vec::new());

    pub fn constant(truth: bool) -> Condition {
        if truth { Condition::TRUE } else { Condition::FALSE }
    }

    pub fn atom(form: LinearForm, kind: ConstraintKind) -> Condition {
        Constraint::new(form, kind).map_or_else(Condition::constant, Condition::Atom)
    }

    pub fn at_least(left: &LinearForm, right: &LinearForm) -> Condition {
        Condition::atom(left.minus(right), AtLeastZero)
    }

    pub fn greater(left: &LinearForm, right: &LinearForm) -> Condition {
        Condition::at_least(left, &right.shifted(1))
    }

    pub fn equal(left: &LinearForm, right: &LinearForm) -> Condition {
        Condition::atom(left.minus(right), Zero)
    }

    pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Condition::All(inner) => kept.extend(inner),
                _ if part == Condition::FALSE => return part,
                _ => kept.push(part),
            }
        }
        if kept.len() == 1 { kept.remove(0) } else { Condition::All(kept) }
    }

    pub fn any(parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Condition::Any(inner) => kept.extend(inner),
                _ if part == Condition::TRUE => return part,
                _ => kept.push(part),
            }
        }
        if kept.len() == 1 { kept.remove(0) } else { Condition::Any(kept) }
    }

    pub fn and(&self, other: Condition) -> Condition {
        Condition::all([self.clone(), other])
    }

    pub fn negated(&self) -> Condition {
        match self {
            Condition::All(parts) => Condition::any(parts.iter().map(Condition::negated)),
            Condition::Any(parts) => Condition::all(parts.iter().map(Condition::negated)),
            Condition::Atom(Constraint { form, kind }) => {
                let negative = || Condition::greater(&0.into(), form);
                match *kind {
                    AtLeastZero => negative(),
                    Zero => Condition::any([negative(), Condition::greater(form, &0.into())]),
                    MultipleOf(modulus) => Condition::atom(form.clone(), NotMultipleOf(modulus)),
                    NotMultipleOf(modulus) => Condition::atom(form.clone(), MultipleOf(modulus)),
                }
            }
        }
    }

    /// The condition with each constraint replaced.
    pub fn map(&self, change: &impl Fn(&Constraint) -> Condition) -> Condition {
        match self {
            Condition::Atom(constraint) => change(constraint),
            Condition::All(parts) => Condition::all(parts.iter().map(|part| part.map(change))),
            Condition::Any(parts) => Condition::any(parts.iter().map(|part| part.map(change))),
        }
    }

    pub fn constraints(&self) -> Vec<&Constraint> {
        match self {
            Condition::Atom(constraint) => vec![constraint],
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().flat_map(Condition::constraints).collect()
            }
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Condition::Atom(_) => 1,
            Condition::All(parts) | Condition::Any(parts) => {
                1 + parts.iter().map(Condition::size).sum::<usize>()
            }
        }
    }

    pub fn holds(&self, model: &Model) -> bool {
        match self {
            Condition::Atom(constraint) => constraint.holds(model),
            Condition::All(parts) => parts.iter().all(|part| part.holds(model)),
            Condition::Any(parts) => parts.iter().any(|part| part.holds(model)),
        }
    }
}
