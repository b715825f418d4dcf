//! Hash-consed expressions, so that equal parts have equal ids and each is simplified only once.

use super::bounds::Operators;
use super::facts::Measure;
use crate::automata::{Budget, Limit, SymbolSet};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(u32);

pub const NOTHING: ExprId = ExprId(0);
pub const EPSILON: ExprId = ExprId(1);

/// [`NOTHING`] is never a part of another node, and [`EPSILON`] only of a union.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprNode {
    Nothing,
    Epsilon,
    Class(Rc<SymbolSet>),
    Concat(Rc<[ExprId]>),
    Union(Rc<[ExprId]>),
    /// The laws know only the star; other counts are operands to them.
    Repeat(ExprId, u32, Option<u32>),
}

/// Longer lists are nested rather than copied, which keeps growing one by one linear.
const MAX_FLAT: usize = 64;

/// The laws call each other. They give up at this depth, or after this much work on one operation,
/// which leaves the expression right but less simple.
const MAX_DEPTH: u32 = 24;
const MAX_WORK: usize = 100_000;

pub struct Algebra<'b> {
    pub operators: Operators,
    pub budget: &'b Budget,
    nodes: IndexSet<ExprNode, FxBuildHasher>,
    measures: Vec<Measure>,
    simplified: Vec<Option<ExprId>>,
    pub inclusions: FxHashMap<(ExprId, ExprId), bool>,
    depth: u32,
    /// Steps that the budget has not yet been told of.
    pub work: usize,
    bytes: usize,
}

impl<'b> Algebra<'b> {
    pub fn new(operators: Operators, budget: &'b Budget) -> Algebra<'b> {
        let mut algebra = Algebra {
            operators,
            budget,
            nodes: IndexSet::default(),
            measures: Vec::new(),
            simplified: Vec::new(),
            inclusions: FxHashMap::default(),
            depth: 0,
            work: 0,
            bytes: 0,
        };
        algebra.intern(ExprNode::Nothing);
        algebra.intern(ExprNode::Epsilon);
        algebra
    }

    /// Reports the work since the last call, and so lets the laws work again.
    pub fn settle(&mut self) -> Result<(), Limit> {
        self.budget.tick(4 + std::mem::take(&mut self.work))?;
        self.budget.check_size(0, self.bytes + 32 * self.inclusions.len())
    }

    fn intern(&mut self, node: ExprNode) -> ExprId {
        let extra = match &node {
            ExprNode::Concat(parts) | ExprNode::Union(parts) => size_of_val(&parts[..]),
            ExprNode::Class(set) => set.heap_bytes(),
            _ => 0,
        };
        self.work += 24 + extra;
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.measures.push(self.measure_of(&self.nodes[index]));
            self.simplified.push(None);
            self.bytes += 200 + extra;
        }
        ExprId(index as u32)
    }

    pub fn node(&self, id: ExprId) -> &ExprNode {
        &self.nodes[id.0 as usize]
    }

    pub fn measure(&self, id: ExprId) -> &Measure {
        &self.measures[id.0 as usize]
    }

    pub fn cost(&self, id: ExprId) -> u64 {
        self.measure(id).cost
    }

    pub fn is_nullable(&self, id: ExprId) -> bool {
        self.measure(id).shortest == 0
    }

    /// `id` seen as a concatenation.
    pub fn factors<'a>(&'a self, id: &'a ExprId) -> &'a [ExprId] {
        match self.node(*id) {
            ExprNode::Concat(parts) => parts,
            ExprNode::Epsilon => &[],
            _ => std::slice::from_ref(id),
        }
    }

    /// `id` seen as a union.
    pub fn alternatives<'a>(&'a self, id: &'a ExprId) -> &'a [ExprId] {
        match self.node(*id) {
            ExprNode::Union(parts) => parts,
            ExprNode::Nothing => &[],
            _ => std::slice::from_ref(id),
        }
    }

    /// What is under the star, if `id` is one.
    pub fn starred(&self, id: ExprId) -> Option<ExprId> {
        match self.node(id) {
            &ExprNode::Repeat(body, 0, None) => Some(body),
            _ => None,
        }
    }

    pub fn class(&mut self, set: SymbolSet) -> ExprId {
        if set.is_empty() { NOTHING } else { self.intern(ExprNode::Class(Rc::new(set))) }
    }

    fn spliced(
        &self,
        parts: &[ExprId],
        view: for<'a> fn(&'a Self, &'a ExprId) -> &'a [ExprId],
    ) -> Vec<ExprId> {
        let count: usize = parts.iter().map(|part| view(self, part).len()).sum();
        if count > MAX_FLAT {
            return parts.iter().copied().filter(|part| !view(self, part).is_empty()).collect();
        }
        let mut flat = Vec::with_capacity(count);
        parts.iter().for_each(|part| flat.extend_from_slice(view(self, part)));
        flat
    }

    /// Like the other plain constructors, this applies only the laws of ∅ and ε.
    pub fn plain_concat(&mut self, parts: &[ExprId]) -> ExprId {
        if parts.contains(&NOTHING) {
            return NOTHING;
        }
        match self.spliced(parts, Self::factors)[..] {
            [] => EPSILON,
            [only] => only,
            ref flat => self.intern(ExprNode::Concat(flat.into())),
        }
    }

    pub fn plain_union(&mut self, parts: &[ExprId]) -> ExprId {
        match self.spliced(parts, Self::alternatives)[..] {
            [] => NOTHING,
            [only] => only,
            ref flat => self.intern(ExprNode::Union(flat.into())),
        }
    }

    pub fn plain_repeat(&mut self, body: ExprId, min: u32, max: Option<u32>) -> ExprId {
        match (body, min, max) {
            (EPSILON, ..) | (NOTHING, 0, _) | (_, _, Some(0)) => EPSILON,
            (NOTHING, ..) | (_, 1, Some(1)) => body,
            _ => self.intern(ExprNode::Repeat(body, min, max)),
        }
    }

    pub fn concat(&mut self, parts: &[ExprId]) -> ExprId {
        let plain = self.plain_concat(parts);
        self.simplest(plain)
    }

    pub fn union(&mut self, parts: &[ExprId]) -> ExprId {
        let mut flat = self.spliced(parts, Self::alternatives);
        self.arrange(&mut flat);
        let plain = self.plain_union(&flat);
        self.simplest(plain)
    }

    pub fn star(&mut self, body: ExprId) -> ExprId {
        let plain = self.plain_repeat(body, 0, None);
        self.simplest(plain)
    }

    /// Runs `laws` one level deeper, if effort allows.
    pub fn deeper<T>(&mut self, laws: impl FnOnce(&mut Algebra) -> T) -> Option<T> {
        if self.depth >= MAX_DEPTH || self.work >= MAX_WORK {
            return None;
        }
        self.depth += 1;
        let result = laws(self);
        self.depth -= 1;
        Some(result)
    }

    /// Applies the laws at the top of `id`, whose parts have had them already.
    fn simplest(&mut self, id: ExprId) -> ExprId {
        if let Some(known) = self.simplified[id.0 as usize] {
            return known;
        }
        // Laws that lead back here find this entry and stop.
        self.simplified[id.0 as usize] = Some(id);
        let result = self.deeper(|algebra| match algebra.node(id).clone() {
            ExprNode::Concat(parts) => algebra.simpler_concat(&parts),
            ExprNode::Union(parts) => algebra.simpler_union(id, &parts),
            ExprNode::Repeat(body, 0, None) => algebra.simpler_star(body),
            _ => None,
        });
        self.simplified[id.0 as usize] = result.map(|simpler| simpler.unwrap_or(id));
        result.flatten().unwrap_or(id)
    }
}
