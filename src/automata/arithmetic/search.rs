//! Solving a condition by cases. Only an "or" that the present solution breaks is split.

use super::condition::{Condition, ConstraintKind};
use super::conjunction::Conjunction;
use super::linear::{LinearForm, Model, Unknown};
use crate::automata::{Budget, Limit};

/// The search recurses once for each "or" that it splits.
const MAX_SPLITS: usize = 300;

/// A form that can be larger than this counts as having no bound.
const LARGEST_BOUND: i128 = 1 << 40;

fn is_refuted(condition: &Condition, known: &Conjunction) -> bool {
    match condition {
        Condition::Atom(constraint) => known.decides(constraint) == Some(false),
        Condition::All(parts) => {
            parts.iter().any(|part| matches!(part, Condition::Atom(_)) && is_refuted(part, known))
        }
        Condition::Any(_) => false,
    }
}

/// A solution of `known` and `added`, and of one alternative of each of `choices`.
fn search<'c>(
    mut known: Conjunction,
    added: &'c Condition,
    mut choices: Vec<&'c [Condition]>,
    depth: usize,
    budget: &Budget,
) -> Result<Option<Model>, Limit> {
    if depth > MAX_SPLITS {
        return Err(Limit::Size("cases in a claim", MAX_SPLITS));
    }
    let mut pending = vec![added];
    while let Some(condition) = pending.pop() {
        budget.tick(40 + 4 * known.constraints.len())?;
        match condition {
            Condition::Atom(atom) => {
                if !known.add(atom.form.clone(), atom.kind)? {
                    return Ok(None);
                }
            }
            Condition::All(parts) => pending.extend(parts),
            Condition::Any(alternatives) => choices.push(alternatives),
        }
    }
    let Some(model) = known.solution(budget)? else { return Ok(None) };
    budget.tick(16 * choices.iter().copied().flatten().map(Condition::size).sum::<usize>())?;
    let open = |alternatives: &'c [Condition]| {
        Vec::from_iter(alternatives.iter().filter(|alternative| !is_refuted(alternative, &known)))
    };
    let is_broken =
        |&index: &usize| !choices[index].iter().any(|alternative| alternative.holds(&model));
    let broken =
        (0..choices.len()).filter(is_broken).min_by_key(|&index| open(choices[index]).len());
    let Some(index) = broken else { return Ok(Some(model)) };
    for alternative in open(choices.swap_remove(index)) {
        if let Some(model) = search(known.clone(), alternative, choices.clone(), depth + 1, budget)?
        {
            return Ok(Some(model));
        }
        // The later cases need not look at this one's solutions again.
        if let Condition::Atom(atom) = alternative
            && atom.kind == ConstraintKind::AtLeastZero
            && !known.add(atom.form.times(-1).shifted(-1), atom.kind)?
        {
            break;
        }
    }
    Ok(None)
}

impl Condition {
    pub fn solution(&self, budget: &Budget) -> Result<Option<Model>, Limit> {
        search(Conjunction::default(), self, Vec::new(), 0, budget)
    }

    /// Adds to `case` constraints that hold in `model`, and that are enough for this condition.
    fn add_reasons(&self, model: &Model, case: &mut Conjunction) -> Result<(), Limit> {
        match self {
            Condition::Atom(atom) => case.add(atom.form.clone(), atom.kind).map(drop),
            Condition::All(parts) => {
                parts.iter().try_for_each(|part| part.add_reasons(model, case))
            }
            Condition::Any(parts) => {
                let holding = parts.iter().find(|part| part.holds(model));
                holding.expect("the model is a solution").add_reasons(model, case)
            }
        }
    }

    /// What the kept unknowns must meet, for the others to have values that make this hold.
    pub fn projected(
        &self,
        is_kept: &dyn Fn(Unknown) -> bool,
        budget: &Budget,
    ) -> Result<Condition, Limit> {
        let is_all_kept = |condition: &Condition| {
            condition
                .constraints()
                .iter()
                .flat_map(|atom| &atom.form.terms)
                .all(|term| is_kept(term.0))
        };
        let parts = match self {
            _ if is_all_kept(self) => return Ok(self.clone()),
            Condition::Any(parts) => {
                let projected = parts.iter().map(|part| part.projected(is_kept, budget));
                return Ok(Condition::any(projected.collect::<Result<Vec<_>, _>>()?));
            }
            Condition::All(parts) => &parts[..],
            Condition::Atom(_) => std::slice::from_ref(self),
        };
        let (settled, rest): (Vec<_>, Vec<_>) = parts.iter().cloned().partition(is_all_kept);
        let rest = Condition::all(rest);
        let mut cases = Vec::new();
        let mut uncovered = vec![self.clone()];
        loop {
            let wanted = Condition::All(uncovered.clone());
            budget.check_size(0, 400 * wanted.size())?;
            let Some(model) = wanted.solution(budget)? else { break };
            let mut reasons = Conjunction::default();
            rest.add_reasons(&model, &mut reasons)?;
            reasons.project(is_kept, budget, &mut |case| {
                let case = Condition::all(case.constraints.into_iter().map(Condition::Atom));
                // One that covers the model is progress, and any others that matter will come up.
                let covers = case.holds(&model);
                if covers {
                    uncovered.push(case.negated());
                    cases.push(case);
                }
                Ok(covers)
            })?;
        }
        Ok(Condition::all(settled).and(Condition::any(cases)))
    }

    /// A solution with the least value of the first form, of those the least of the second, and so
    /// on. No form may be negative in any solution.
    pub fn least_solution(
        &self,
        forms: &[&LinearForm],
        budget: &Budget,
    ) -> Result<Option<Model>, Limit> {
        let Some(mut best) = self.solution(budget)? else { return Ok(None) };
        let mut condition = self.clone();
        for form in forms {
            let mut lowest = 0;
            while lowest < form.value(&best) {
                let middle = lowest + (form.value(&best) - lowest) / 2;
                match condition.and(Condition::at_least(&middle.into(), form)).solution(budget)? {
                    Some(model) => best = model,
                    None => lowest = middle + 1,
                }
            }
            condition = condition.and(Condition::equal(form, &lowest.into()));
        }
        Ok(Some(best))
    }

    /// The most that a form can be, if it has a bound; 0 if there is no solution.
    pub fn greatest(&self, form: &LinearForm, budget: &Budget) -> Result<Option<i128>, Limit> {
        let reaches = |value: i128| -> Result<bool, Limit> {
            Ok(self.and(Condition::at_least(form, &value.into())).solution(budget)?.is_some())
        };
        if reaches(LARGEST_BOUND)? {
            return Ok(None);
        }
        let (mut reached, mut missed) = (0, 1);
        while reaches(missed)? {
            (reached, missed) = (missed, 2 * missed);
        }
        while reached + 1 < missed {
            let middle = (reached + missed) / 2;
            if reaches(middle)? { reached = middle } else { missed = middle }
        }
        Ok(Some(reached))
    }
}
