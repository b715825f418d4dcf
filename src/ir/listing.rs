//! The IR as text, for `fa ir`.

use super::constant::ConstantValue;
use super::node::{NodeId, Op};
use super::program::Program;
use super::steps::{Action, Step};
use super::types::Type;
use crate::automata::Connective;
use crate::diagnostic::counted;
use crate::spelling::{self, Notation, printable};

fn operation(program: &Program, op: &Op) -> String {
    match op {
        Op::Word(word) => format!("word {}", spelling::word(word)),
        Op::Number(number) => number.to_string(),
        Op::Truth(truth) => truth.to_string(),
        Op::Symbols(set) => format!("symbols {}", spelling::alphabet(set)),
        Op::Variable(name) => format!("variable {name}"),
        Op::Notation(notation) => format!("notation {}", notation.name()),
        Op::Regex(literal) => {
            format!("{} regex {}", literal.notation.name(), printable(&literal.text))
        }
        Op::Constant(id) => {
            let constant = program.constant(*id);
            let states = match &constant.value {
                ConstantValue::Automaton(automaton) => Some(automaton.state_count()),
                ConstantValue::Machine(machine) => Some(machine.diagram.states.len()),
                _ => None,
            };
            let size = states.map(|states| format!(" ({})", counted(states, "state")));
            let origin = if constant.is_file { "file" } else { "block" };
            format!("{origin} {}{}", printable(&constant.name), size.unwrap_or_default())
        }
        Op::Bound(_) => "variable".to_owned(),
        Op::SetBuilder => "set-builder".to_owned(),
        Op::Proof(_) => "proof".to_owned(),
        Op::Quantified(quantifier, pieces) => format!("{quantifier:?} {pieces:?}").to_lowercase(),
        Op::Arithmetic(operator) => format!("{operator:?}").to_lowercase(),
        Op::RepeatBy { is_open } => if *is_open { "repeat at least" } else { "repeat" }.to_owned(),
        Op::Repeat(times) => format!("repeat{}", Notation::Unix.times(times.min, times.max)),
        Op::Combine(Connective::And) => "intersect".to_owned(),
        Op::Combine(_) => "subtract".to_owned(),
        Op::Compare(comparison) => format!("compare {}", comparison.sign()),
        Op::Call(builtin) => builtin.name().to_owned(),
        plain => format!("{plain:?}").to_lowercase(),
    }
}

/// The nodes that `names` and `steps` use, then the names, then the steps.
pub fn listing(program: &Program, names: &[(&str, NodeId)], steps: &[Step]) -> String {
    let earlier = |step: &Step| match &step.action {
        Action::PrintAll { earlier, .. } => earlier.iter().map(|value| value.0).collect(),
        _ => Vec::new(),
    };
    let values = steps.iter().flat_map(|step| earlier(step).into_iter().chain([step.value]));
    let ids = program.reachable(names.iter().map(|name| name.1).chain(values));
    let label = |id: &NodeId| format!("%{}", ids.partition_point(|other| other < id));
    let mut lines = Vec::new();
    for id in &ids {
        let node = program.node(*id);
        let operands: String =
            node.operands.iter().map(|operand| format!(" {}", label(operand))).collect();
        let mut ty =
            node.ty.described().trim_start_matches("an ").trim_start_matches("a ").to_owned();
        if matches!(node.ty, Type::Language(_) | Type::Machine(_)) {
            ty += &format!(" over {}", spelling::alphabet(&node.alphabet.symbols));
        }
        let ty =
            if matches!(node.op, Op::Notation(_)) { String::new() } else { format!(" : {ty}") };
        lines.push(format!("{} = {}{operands}{ty}", label(id), operation(program, &node.op)));
    }
    lines.extend(names.iter().map(|(name, id)| format!("let {name} = {}", label(id))));
    for step in steps {
        let value = label(&step.value);
        lines.push(match &step.action {
            Action::Assert { .. } => format!("assert {value}"),
            Action::Print | Action::Show => format!("print {value}"),
            Action::PrintAll { .. } => format!(
                "print {}{value}",
                String::from_iter(earlier(step).iter().map(|id| label(id) + ", "))
            ),
            Action::Explain => format!("explain {value}"),
            Action::Save { path, .. } => {
                format!("save {value} to {}", spelling::quoted(&path.to_string_lossy(), '"'))
            }
        });
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
