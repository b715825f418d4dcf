//! Laws, `assert forall`: a law holds for all languages exactly when it holds with a fresh symbol
//! for each variable, provided that variables stand only under union, concatenation and repetition.

use super::lowerer::Lowerer;
use crate::automata::SymbolSet;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::ir::{Alphabet, NodeId, Op, Shape, Type, variable_symbol};
use crate::spelling::Comparison;
use crate::syntax::ast::{Atom, Expr};
use rustc_hash::FxHashSet;

impl Lowerer<'_> {
    pub(super) fn law(&mut self, variables: &[Atom], claim: &Expr) -> NodeId {
        self.check_new_names(variables);
        for variable in variables {
            let symbols = SymbolSet::single(variable_symbol(&variable.text)).into();
            let op = Op::Variable(variable.text.clone());
            let ty = Type::Language(Shape::Rational);
            let value = self.leaf(op, ty, Alphabet { symbols, declared: true }, variable.span);
            self.bind(variable, value);
        }
        let law = self.truth(claim);
        self.locals.truncate(self.locals.len() - variables.len());
        let root = self.node(law);
        let compares_languages =
            root.operands.iter().all(|&side| self.node(side).ty.shape().is_some());
        let fault = match root.op {
            Op::Unknown => return law,
            Op::Compare(Comparison::Equal | Comparison::AtMost | Comparison::AtLeast)
                if compares_languages =>
            {
                self.unsound_part(law)
            }
            _ => Some((law, "is not one `==`, `<=` or `>=` between languages")),
        };
        let Some((part, why)) = fault else { return law };
        let span = self
            .sites
            .iter()
            .find(|site| site.0 == part)
            .map_or(self.compiler.program.span(part), |site| site.1);
        let message = format!("`forall` cannot decide this: {} {why}", backticked(self.text(span)));
        let mut error = Diagnostic::error(Code::UnprovableLaw, message)
            .at(span, "outside what the method covers")
            .help(
                "`forall` is sound only for `|`, `.` and repetition; test other laws on particular \
             languages",
            );
        if !claim.span.contains(span) {
            error.labels.insert(0, (claim.span, "in this law".to_owned()));
        }
        self.fail(error)
    }

    fn unsound_part(&self, law: NodeId) -> Option<(NodeId, &'static str)> {
        let mut varying = FxHashSet::default();
        for id in self.compiler.program.reachable(self.node(law).operands.clone()) {
            let node = self.node(id);
            let varies = node.operands.iter().any(|operand| varying.contains(operand));
            match &node.op {
                Op::Any | Op::Complement | Op::SetBuilder => {
                    return Some((id, "depends on the alphabet"));
                }
                Op::Regex(literal) if literal.uses_any => {
                    return Some((id, "depends on the alphabet"));
                }
                Op::Variable(_) => _ = varying.insert(id),
                Op::Union | Op::Concat | Op::Repeat(_) | Op::RepeatBy { .. } | Op::Regex(_)
                    if varies =>
                {
                    _ = varying.insert(id)
                }
                _ if varies => return Some((id, "has a variable in it")),
                _ => {}
            }
        }
        None
    }
}
