//! The constructions that a table can follow, and `thompson` of automata.

use super::error::EvalError;
use super::evaluator::{Evaluator, Unready, Want};
use crate::automata::assembly::{AssemblyStyle, Formula, Operands};
use crate::automata::follows::{Construction, Recipe, follows};
use crate::automata::{NamedAutomaton, Regex};
use crate::ir::{Builtin, NodeId, Op};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Evaluator<'_> {
    /// Whether a part of `root` is a union of DFAs, which could also stand for their product.
    fn is_inner_product(&self, part: NodeId, root: NodeId) -> bool {
        let node = self.program.node(part);
        node.op == Op::Union && node.ty.is_automaton() && part != self.program.unwidened(root)
    }

    /// The automata that `root` joins.
    fn joined_automata(&self, root: NodeId, keeps_products: bool) -> Vec<NodeId> {
        let is_whole = |part| keeps_products && self.is_inner_product(part, root);
        let mut parts = self.program.joined_parts(root, is_whole);
        parts.retain(|&part| {
            self.program.node(part).ty.is_automaton()
                && (is_whole(part) || self.program.joined_languages(part).is_none())
        });
        parts
    }

    fn formula_of(&self, root: NodeId, keeps_products: bool) -> Result<Formula, Unready> {
        let automata = self.joined_automata(root, keeps_products);
        let mut parts =
            self.program.joined_parts(root, |part| automata.binary_search(&part).is_ok());
        parts.retain(|part| automata.binary_search(part).is_err());
        let (regexes, joints): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|&part| self.program.node(part).ty.is_regex());
        self.await_all(&automata, Want::Automaton)?;
        self.await_all(&regexes, Want::Value)?;
        let mut operands = Operands::default();
        let mut built = FxHashMap::<NodeId, Regex>::default();
        for id in automata {
            built.insert(id, operands.leaf(&self.automaton_of(id)?, self.budget)?);
        }
        for id in regexes {
            built.insert(id, self.regex_of(id)?);
        }
        for id in joints {
            let joined = self.program.joined_languages(id).expect("lowering checked each part");
            let parts = joined.iter().map(|part| built[part].clone()).collect();
            built.insert(id, self.joined_regex(id, parts)?);
        }
        Ok(Formula { regex: built[&root].clone(), operands })
    }

    pub(super) fn thompson(&self, subject: NodeId) -> Result<NamedAutomaton, Unready> {
        if self.program.node(subject).ty.is_regex() {
            return self.automaton_of(subject);
        }
        let formula = self.formula_of(subject, false)?;
        let diagram = formula.assemble(AssemblyStyle::FOR_AUTOMATA, self.budget)?;
        Ok(NamedAutomaton::of_diagram(Arc::new(diagram), self.budget)?)
    }

    fn thompson_recipe(&self, subject: NodeId) -> Result<Recipe, Unready> {
        let mut formulas = vec![self.formula_of(subject, false)?];
        if self.joined_automata(subject, true) != self.joined_automata(subject, false) {
            formulas.push(self.formula_of(subject, true)?);
        }
        Ok(Recipe::Thompson(formulas))
    }

    fn construction_of(&self, id: NodeId) -> Result<Construction, Unready> {
        let result = self.automaton_of(id)?;
        let node = self.program.node(self.program.unwidened(id));
        let source = || self.automaton_of(node.operands[0]);
        let recipe = match node.op {
            _ if node.ty.is_regex() => self.thompson_recipe(id)?,
            Op::Call(Builtin::Thompson) => self.thompson_recipe(node.operands[0])?,
            Op::Call(Builtin::Determinize) => Recipe::Subsets(source()?),
            Op::Union | Op::Combine(_) => {
                let operands = node.operands.iter().map(|&operand| self.automaton_of(operand));
                Recipe::Product(operands.collect::<Result<_, _>>()?)
            }
            Op::Call(Builtin::RemoveEpsilon) => Recipe::EpsilonRemoval(source()?),
            Op::Call(Builtin::Minimize) => {
                let has_states = self.program.node(node.operands[0]).ty.is_automaton();
                Recipe::Minimization(has_states.then(source).transpose()?)
            }
            _ => Recipe::Plain,
        };
        Ok(Construction { diagram: result.to_diagram(self.budget)?, recipe })
    }

    pub fn construction(&mut self, id: NodeId) -> Result<Construction, EvalError> {
        self.finish(id, |done| done.construction_of(id))
    }

    fn copies_of(&self, id: NodeId) -> Result<Vec<Construction>, Unready> {
        let node = self.program.node(self.program.unwidened(id));
        let is_thompson = node.op == Op::Call(Builtin::Thompson);
        let mut inputs = node.operands.clone();
        if is_thompson {
            inputs = self.joined_automata(node.operands[0], false);
        }
        inputs.retain(|&input| self.program.node(input).ty.is_automaton());
        self.await_all(&inputs, Want::Automaton)?;
        let mut copies = Vec::new();
        for &input in &inputs {
            let mut copy = self.construction_of(input)?;
            // Only the form that the question shows can be copied.
            if matches!(copy.recipe, Recipe::Thompson(_) | Recipe::EpsilonRemoval(_)) {
                copy.recipe = Recipe::Plain;
            }
            copies.push(copy);
        }
        if is_thompson && inputs.len() > 1 {
            let together = self.formula_of(node.operands[0], false)?.side_by_side(self.budget)?;
            copies.push(Construction { diagram: Arc::new(together), recipe: Recipe::Plain });
        }
        Ok(copies)
    }

    /// What one could hand in for the construction `id` by only copying its question.
    pub fn copies(&mut self, id: NodeId) -> Result<Vec<Construction>, EvalError> {
        self.finish(id, |done| done.copies_of(id))
    }

    pub(super) fn follows(&self, given: NodeId, wanted: NodeId) -> Result<bool, Unready> {
        let given = self.automaton_of(given)?;
        let construction = self.construction_of(wanted)?;
        Ok(follows(&*given.to_diagram(self.budget)?, &construction, self.budget)?)
    }
}
