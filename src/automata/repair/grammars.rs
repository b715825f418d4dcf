//! Repairs of a grammar, found as edits of its automaton.

use super::branching::{EditRules, branching_edits};
use super::edit::Edit;
use super::has_language;
use crate::automata::grammar::{Grammar, Linearity, Production};
use crate::automata::{Budget, Label, Limit, State, StateId, Term, Word, flood};

/// A missing `old` adds a production, and a missing `new` removes one. Both have the same head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleEdit {
    pub old: Option<Production>,
    pub new: Option<Production>,
}

impl Grammar {
    pub fn edited(&self, edits: &[RuleEdit]) -> Grammar {
        let mut grammar = self.clone();
        for RuleEdit { old, new } in edits {
            let rules = &mut grammar.productions;
            let place = rules.iter().position(|rule| Some(rule) == old.as_ref());
            rules.retain(|rule| Some(rule) != old.as_ref());
            let place = place.unwrap_or(rules.len());
            rules.splice(place..place, new.clone());
            let symbols = new.iter().flat_map(|rule| rule.word.iter().cloned()).collect();
            grammar.alphabet = grammar.alphabet.union(&symbols);
        }
        grammar
    }

    /// For each variable, whether some derivation from the start comes to it.
    pub fn reached_variables(&self) -> Vec<bool> {
        let mut successors = vec![Vec::new(); self.variables.len()];
        for rule in &self.productions {
            successors[rule.head].extend(rule.variable.map(StateId::new));
        }
        flood(successors.len(), vec![StateId::ZERO], |from, next| next.extend(&successors[from]))
    }

    /// For each variable, whether it derives some word.
    pub fn ending_variables(&self) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.variables.len()];
        let mut enders = Vec::new();
        for rule in &self.productions {
            let heads = rule.variable.map_or(&mut enders, |variable| &mut users[variable]);
            heads.push(StateId::new(rule.head));
        }
        flood(users.len(), enders, |variable, next| next.extend(&users[variable]))
    }

    /// What an edit of the automaton does to the productions, if they can follow it.
    fn rule_edit(&self, edit: &Edit) -> Option<RuleEdit> {
        let variable = |state: StateId| Some(state.index()).filter(|&at| at < self.variables.len());
        match edit {
            Edit::Flip(state) if self.linearity == Linearity::Right => {
                let rule =
                    Production { head: variable(*state)?, word: Word::new(), variable: None };
                Some(match self.productions.contains(&rule) {
                    true => RuleEdit { old: Some(rule), new: None },
                    false => RuleEdit { old: None, new: Some(rule) },
                })
            }
            Edit::Flip(_) | Edit::Start { .. } => None,
            Edit::Edge { from, label, old, new } => {
                let word = match label {
                    Label::Epsilon => Word::new(),
                    Label::Symbols(set) => vec![set.only()?],
                    Label::Word(word) => word.clone(),
                };
                let rule = |to: StateId| {
                    let (head, other) = match self.linearity {
                        Linearity::Right => (*from, to),
                        Linearity::Left => (to, *from),
                    };
                    let word = word.clone();
                    Some(Production { head: variable(head)?, word, variable: variable(other) })
                };
                let rule_to =
                    |end: Option<StateId>| end.map_or(Some(None), |to| rule(to).map(Some));
                let (old, new) = (rule_to(*old)?, rule_to(*new)?);
                let has_one_head = old.iter().zip(&new).all(|(old, new)| old.head == new.head);
                has_one_head.then_some(RuleEdit { old, new })
            }
        }
    }
}

/// A removal and an addition for one variable are one change.
fn paired(edits: Vec<RuleEdit>) -> Vec<RuleEdit> {
    let mut result: Vec<RuleEdit> = Vec::new();
    for edit in edits {
        let head = |edit: &RuleEdit| edit.old.as_ref().or(edit.new.as_ref()).map(|rule| rule.head);
        let is_partner = |other: &&mut RuleEdit| {
            head(other) == head(&edit)
                && other.old.is_some() != edit.old.is_some()
                && other.new.is_some() != edit.new.is_some()
        };
        match result.iter_mut().find(is_partner) {
            Some(other) => {
                other.old = other.old.take().or(edit.old);
                other.new = other.new.take().or(edit.new);
            }
            None => result.push(edit),
        }
    }
    result
}

/// A few changes that give `grammar` the language `wanted`, and leave every variable a production
/// and within reach. The decision engine has confirmed the result.
pub fn repair_grammar(
    grammar: &Grammar,
    wanted: &Term,
    max_edits: usize,
    budget: &Budget,
) -> Result<Option<Vec<RuleEdit>>, Limit> {
    let mut diagram = grammar.to_diagram();
    if diagram.states.len() == grammar.variables.len() {
        diagram.add_state(State { accepting: true, ..State::named("end") });
    }
    let translated = |edits: &[Edit]| {
        edits.iter().map(|edit| grammar.rule_edit(edit)).collect::<Option<_>>().map(paired)
    };
    let reached = grammar.reached_variables();
    let is_whole = |after: Grammar| {
        let has_rule = |grammar: &Grammar, head| grammar.productions.iter().any(|r| r.head == head);
        after.reached_variables().into_iter().enumerate().all(|(variable, is_reached)| {
            (is_reached || !reached[variable])
                && (has_rule(&after, variable) || !has_rule(grammar, variable))
        })
    };
    let rules = EditRules {
        allows_edit: &|edit| grammar.rule_edit(edit).is_some(),
        allows_repair: &|edits, _| {
            translated(edits).is_some_and(|edits| is_whole(grammar.edited(&edits)))
        },
    };
    let found = branching_edits(&diagram, wanted, max_edits, rules, budget)?;
    let Some(edits) = found.and_then(|edits| translated(&edits)) else { return Ok(None) };
    Ok(has_language(&grammar.edited(&edits).to_diagram(), wanted, budget)?.then_some(edits))
}
