//! Constructs: a head with its goals, and the ways in which compiling rewrites one.

use super::predicate::Predicate;
use super::terms::{NumberTerm, Substitute, Variable, WordPattern};

/// The words of `head`, for the values of the variables that meet all the goals.
#[derive(Clone)]
pub(super) struct Construct {
    pub head: WordPattern,
    pub goals: Vec<Predicate>,
    /// The result need be right only about words up to this length.
    pub longest: Option<usize>,
}

/// The variable that a goal defines, and as what.
pub(super) fn definition(goal: &Predicate) -> Option<(Variable, &WordPattern)> {
    let Predicate::Equal(left, right) = goal else { return None };
    [(left, right), (right, left)].into_iter().find_map(|(name, value)| {
        name.as_variable().filter(|name| !value.variables().contains(name)).zip(Some(value))
    })
}

impl Construct {
    pub(super) fn substituted(&self, variable: Variable, value: Substitute) -> Construct {
        let substitution = |other| (other == variable).then(|| value.clone());
        Construct {
            head: self.head.substituted(&substitution),
            goals: self.goals.iter().map(|goal| goal.substituted(&substitution)).collect(),
            longest: self.longest,
        }
    }

    pub(super) fn replacing(&self, index: usize, goal: Predicate) -> Construct {
        let mut changed = self.clone();
        changed.goals[index] = goal;
        changed
    }

    /// With the definition at `index` put in for its variable.
    pub(super) fn using_definition(&self, index: usize) -> Construct {
        let (variable, value) = definition(&self.goals[index]).expect("the goal is a definition");
        self.replacing(index, Predicate::TRUE)
            .substituted(variable, Substitute::Word(value.clone()))
    }

    pub(super) fn length_bound(&self) -> Option<Predicate> {
        Some(Predicate::at_least(
            NumberTerm::constant(self.longest?),
            NumberTerm::length(self.head.clone()),
        ))
    }

    /// The sets of goals that touch the other goals and the head only in `word`.
    pub(super) fn groups_on(&self, word: Variable) -> Vec<Vec<usize>> {
        let mut groups: Vec<(Vec<usize>, Vec<Variable>)> = Vec::new();
        for (index, goal) in self.goals.iter().enumerate() {
            let (mut members, mut variables) = (vec![index], goal.variables());
            let touching: Vec<_> = groups
                .extract_if(.., |group| {
                    group.1.iter().any(|other| *other != word && variables.contains(other))
                })
                .collect();
            for group in touching {
                members.extend(group.0);
                variables.extend(group.1);
            }
            groups.push((members, variables));
        }
        let in_head = self.head.variables();
        groups.retain(|(_, variables)| {
            variables.contains(&word)
                && variables.iter().all(|other| *other == word || !in_head.contains(other))
        });
        let groups = groups.into_iter().map(|group| group.0);
        // Counts may bound one another, so the claims of one word stay together.
        let is_claim = |group: &Vec<usize>| {
            self.head.as_variable() != Some(word) || self.goals[group[0]].as_claim(word).is_some()
        };
        let (together, mut apart): (Vec<_>, Vec<_>) = groups.partition(is_claim);
        apart.push(together.concat());
        apart
    }
}
