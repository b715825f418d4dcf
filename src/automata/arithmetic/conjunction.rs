//! Conjunctions of constraints, and the elimination of one unknown: by an equation, by Fourier and
//! Motzkin's method where that is exact for integers, and otherwise by Cooper's.

use super::condition::ConstraintKind::{AtLeastZero, MultipleOf, Zero};
use super::condition::{Constraint, ConstraintKind};
use super::linear::{LinearForm, Model, Unknown, checked, gcd};
use crate::automata::{Budget, Limit, sorted_set};

/// Elimination recurses once for each unknown.
const MAX_UNKNOWNS: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Conjunction {
    pub constraints: Vec<Constraint>,
}

/// What a conjunction says of one unknown.
#[derive(Default)]
struct Bounds<'c> {
    /// The one in which the unknown has the smallest coefficient.
    equation: Option<&'c LinearForm>,
    /// Each of these is at least 0, and has the unknown with a positive coefficient.
    lower: Vec<&'c LinearForm>,
    upper: Vec<&'c LinearForm>,
    /// Adding this to the unknown changes no remainder.
    period: i128,
}

/// Gives `true` to end the search.
pub type CaseVisitor<'v> = &'v mut dyn FnMut(Conjunction) -> Result<bool, Limit>;

/// 1 if two forms have the same terms, and -1 if their terms are opposite.
fn orientation(left: &LinearForm, right: &LinearForm) -> Option<i128> {
    let fits =
        |&sign: &i128| left.terms.iter().zip(&right.terms).all(|(a, b)| *a == (b.0, sign * b.1));
    [1, -1].into_iter().filter(|_| left.terms.len() == right.terms.len()).find(fits)
}

impl Bounds<'_> {
    fn is_shadow_exact(&self, unknown: Unknown) -> bool {
        let are_units =
            |side: &[&LinearForm]| side.iter().all(|form| form.coefficient(unknown).abs() == 1);
        self.period == 1 && (are_units(&self.lower) || are_units(&self.upper))
    }

    /// How many values near these bounds Cooper's method tries.
    fn trials(&self, side: &[&LinearForm], unknown: Unknown) -> i128 {
        let sum: i128 = side.iter().map(|form| form.coefficient(unknown).abs()).sum();
        sum.saturating_mul(self.period)
    }

    /// The lower it is, the sooner the unknown should go.
    fn cost(&self, unknown: Unknown) -> (u8, i128) {
        match self.equation {
            Some(equation) => (0, equation.coefficient(unknown).abs()),
            None if self.is_shadow_exact(unknown) => {
                (1, (self.lower.len() * self.upper.len()) as i128)
            }
            None => {
                let trials =
                    self.trials(&self.lower, unknown).min(self.trials(&self.upper, unknown));
                (2, trials.max(self.period))
            }
        }
    }
}

impl Conjunction {
    /// Whether one constraint here shows that `new` must hold, or that it cannot.
    pub fn decides(&self, new: &Constraint) -> Option<bool> {
        self.constraints.iter().find_map(|old| {
            let sign = orientation(&old.form, &new.form)?;
            // The value of the new form where the old one is 0.
            let value = new.form.constant - sign * old.form.constant;
            match (old.kind, new.kind) {
                (Zero, kind) => Some(kind.allows(value)),
                (AtLeastZero, AtLeastZero) if sign == 1 && value >= 0 => Some(true),
                (AtLeastZero, AtLeastZero | Zero) if sign == -1 && value < 0 => Some(false),
                (AtLeastZero, Zero) if sign == 1 && value > 0 => Some(false),
                (MultipleOf(modulus), kind) if kind.modulus() == Some(modulus) => {
                    Some(kind.allows(value))
                }
                _ => (old == new).then_some(true),
            }
        })
    }

    /// False if that plainly leaves no solution.
    pub fn add(&mut self, form: LinearForm, kind: ConstraintKind) -> Result<bool, Limit> {
        let mut new = match Constraint::new(form, kind) {
            Ok(new) => new,
            Err(truth) => return Ok(truth),
        };
        new.form = new.form.checked()?;
        checked(new.kind.modulus().unwrap_or(0))?;
        if let Some(truth) = self.decides(&new) {
            return Ok(truth);
        }
        let is_bound = |old: &Constraint, sign| {
            old.kind == AtLeastZero && orientation(&old.form, &new.form) == Some(sign)
        };
        let meets = |old: &Constraint| is_bound(old, -1) && old.form.constant == -new.form.constant;
        if new.kind == AtLeastZero && self.constraints.iter().any(meets) {
            return self.add(new.form, Zero);
        }
        self.constraints.retain(|old| match new.kind {
            AtLeastZero => !is_bound(old, 1),
            Zero => !is_bound(old, 1) && !is_bound(old, -1),
            _ => true,
        });
        self.constraints.push(new);
        Ok(true)
    }

    fn bounds(&self, unknown: Unknown) -> Result<Bounds<'_>, Limit> {
        let mut bounds = Bounds { period: 1, ..Bounds::default() };
        for Constraint { form, kind } in &self.constraints {
            let coefficient = form.coefficient(unknown);
            match kind.modulus() {
                _ if coefficient == 0 => {}
                Some(modulus) => {
                    let period = modulus / gcd(modulus, coefficient);
                    bounds.period = checked(bounds.period / gcd(bounds.period, period) * period)?;
                }
                None if *kind == Zero => {
                    if bounds
                        .equation
                        .is_none_or(|best| coefficient.abs() < best.coefficient(unknown).abs())
                    {
                        bounds.equation = Some(form);
                    }
                }
                None if coefficient > 0 => bounds.lower.push(form),
                None => bounds.upper.push(form),
            }
        }
        Ok(bounds)
    }

    /// The constraints without the unknown, and those with it that `keeps` picks.
    fn part(&self, unknown: Unknown, keeps: impl Fn(&Constraint) -> bool) -> Conjunction {
        let is_kept = |constraint: &&Constraint| {
            constraint.form.coefficient(unknown) == 0 || keeps(constraint)
        };
        Conjunction { constraints: self.constraints.iter().filter(is_kept).cloned().collect() }
    }

    /// What is left if the unknown is a whole number that makes `equation` 0.
    fn solved_for(
        &self,
        unknown: Unknown,
        equation: &LinearForm,
    ) -> Result<Option<Conjunction>, Limit> {
        let pivot = equation.coefficient(unknown);
        let mut rest = self.part(unknown, |_| false);
        for Constraint { form, kind } in &self.constraints {
            let coefficient = form.coefficient(unknown);
            if coefficient != 0 {
                let form = form.times(pivot.abs()).plus(-coefficient * pivot.signum(), equation);
                if !rest.add(form, kind.scaled(pivot.abs()))? {
                    return Ok(None);
                }
            }
        }
        Ok(rest.add(equation.clone(), MultipleOf(pivot.abs()))?.then_some(rest))
    }

    /// A form that is 0 for a value of the unknown with the one remainder that it can have.
    fn fixing_remainder(&self, unknown: Unknown, period: i128) -> Option<LinearForm> {
        let mut congruences =
            self.constraints.iter().filter(|constraint| constraint.kind == MultipleOf(period));
        congruences.find_map(|Constraint { form, .. }| match form.coefficient(unknown) {
            1 => Some(form.clone()),
            coefficient => {
                (coefficient == period - 1).then(|| form.plus(-period, &LinearForm::of(unknown)))
            }
        })
    }

    /// The remainders that depend only on how far the unknown is from `bound`: each with its value
    /// at the bound, and its growth with the distance. They rule out most distances at no cost.
    fn slack_tests(
        &self,
        unknown: Unknown,
        bound: &LinearForm,
    ) -> Vec<(i128, i128, ConstraintKind)> {
        let pivot = bound.coefficient(unknown);
        let test = |Constraint { form, kind }: &Constraint| {
            let modulus = kind.modulus().filter(|_| pivot.abs() == 1)?;
            let step = form.coefficient(unknown) * pivot;
            let form = form.plus(-step, bound);
            form.terms.iter().all(|term| term.1 % modulus == 0).then_some((
                form.constant,
                step,
                *kind,
            ))
        };
        self.constraints.iter().filter_map(test).collect()
    }

    /// Visits conjunctions without the unknown, one of which holds just if some value of it fits.
    fn eliminate(
        &self,
        unknown: Unknown,
        budget: &Budget,
        visit: CaseVisitor,
    ) -> Result<bool, Limit> {
        let bounds = self.bounds(unknown)?;
        let size = self.constraints.len();
        let mut try_equation = |base: &Conjunction, equation: &LinearForm| {
            budget.tick(100 + 60 * size)?;
            base.solved_for(unknown, equation)?.map_or(Ok(false), &mut *visit)
        };
        if let Some(equation) = bounds.equation {
            return try_equation(self, equation);
        } else if bounds.period > 1 && (bounds.lower.is_empty() || bounds.upper.is_empty()) {
            // Far enough out on the open side, only remainders matter.
            let remainders = self.part(unknown, |constraint| constraint.kind.modulus().is_some());
            if let Some(equation) = self.fixing_remainder(unknown, bounds.period) {
                return try_equation(&remainders, &equation);
            }
            for value in 0..bounds.period {
                if try_equation(&remainders, &LinearForm::of(unknown).shifted(-value))? {
                    return Ok(true);
                }
            }
            return Ok(false);
        } else if !bounds.is_shadow_exact(unknown) {
            // The solution nearest to one side is less than a period from some bound on that side.
            let sides = [&bounds.lower, &bounds.upper];
            for bound in sides
                .into_iter()
                .min_by_key(|side| bounds.trials(side, unknown))
                .into_iter()
                .flatten()
            {
                let tests = self.slack_tests(unknown, bound);
                for slack in 0..bounds.trials(&[bound], unknown) {
                    budget.tick(2)?;
                    let may_fit =
                        tests.iter().all(|(first, step, kind)| kind.allows(first + step * slack));
                    if may_fit && try_equation(self, &bound.shifted(-slack))? {
                        return Ok(true);
                    }
                }
            }
            return Ok(false);
        }
        let mut shadow = self.part(unknown, |_| false);
        budget.tick(100 + 30 * size)?;
        for lower in &bounds.lower {
            for upper in &bounds.upper {
                budget.tick(60 + 4 * shadow.constraints.len())?;
                let sum = lower
                    .times(-upper.coefficient(unknown))
                    .plus(lower.coefficient(unknown), upper);
                if !shadow.add(sum, AtLeastZero)? {
                    return Ok(false);
                }
            }
        }
        visit(shadow)
    }

    /// Of the unknowns that are not kept, the one that is cheapest to eliminate.
    fn next_unknown(
        &self,
        is_kept: &dyn Fn(Unknown) -> bool,
        budget: &Budget,
    ) -> Result<Option<Unknown>, Limit> {
        let terms = self.constraints.iter().flat_map(|constraint| &constraint.form.terms);
        let unknowns = sorted_set(terms.map(|term| term.0).filter(|&unknown| !is_kept(unknown)));
        if unknowns.len() > MAX_UNKNOWNS {
            return Err(Limit::Size("unknowns in a claim", MAX_UNKNOWNS));
        }
        budget.tick(unknowns.len() * (16 + 2 * self.constraints.len()))?;
        let mut costs = Vec::new();
        for unknown in unknowns {
            costs.push((self.bounds(unknown)?.cost(unknown), unknown));
        }
        Ok(costs.into_iter().min().map(|(_, unknown)| unknown))
    }

    /// A value of the unknown that fits beside `model`, given that there is one.
    fn value_for(&self, unknown: Unknown, model: &mut Model, budget: &Budget) -> Result<(), Limit> {
        let bounds = self.bounds(unknown)?;
        model.remove(&unknown);
        let nearest =
            |form: &&LinearForm| form.value(model).div_euclid(form.coefficient(unknown).abs());
        let lowest = bounds.lower.iter().map(|form| -nearest(form)).max();
        let (mut value, step) = match (bounds.equation, lowest) {
            (Some(equation), _) => (-equation.value(model) / equation.coefficient(unknown), 0),
            (None, Some(lowest)) => (lowest, 1),
            (None, None) => (bounds.upper.iter().map(nearest).min().unwrap_or(0), -1),
        };
        for _ in 0..bounds.period {
            budget.tick(8 * self.constraints.len())?;
            model.insert(unknown, checked(value)?);
            if self.constraints.iter().all(|constraint| constraint.holds(model)) {
                return Ok(());
            }
            value += step;
        }
        unreachable!("elimination is exact, so some value within a period fits")
    }

    pub fn solution(&self, budget: &Budget) -> Result<Option<Model>, Limit> {
        let Some(unknown) = self.next_unknown(&|_| false, budget)? else {
            return Ok(Some(Model::default()));
        };
        let mut found = None;
        self.eliminate(unknown, budget, &mut |rest| {
            found = rest.solution(budget)?;
            Ok(found.is_some())
        })?;
        let Some(mut model) = found else { return Ok(None) };
        self.value_for(unknown, &mut model, budget)?;
        Ok(Some(model))
    }

    /// Visits conjunctions over the kept unknowns, which together say that the others have values.
    pub fn project(
        self,
        is_kept: &dyn Fn(Unknown) -> bool,
        budget: &Budget,
        visit: CaseVisitor,
    ) -> Result<bool, Limit> {
        match self.next_unknown(is_kept, budget)? {
            Some(unknown) => {
                self.eliminate(unknown, budget, &mut |rest| rest.project(is_kept, budget, visit))
            }
            None => visit(self),
        }
    }
}
