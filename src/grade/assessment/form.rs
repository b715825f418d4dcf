//! Whether an answer is in the form that its problem asks for, and if not, where it is not.

use super::assessor::Assessor;
use super::solution::Expected;
use crate::automata::grammar::{Grammar, Linearity, Production};
use crate::automata::{DiagramKind, NamedAutomaton, StateDiagram, SymbolSet};
use crate::diagnostic::{backticked, counted};
use crate::eval::EvalError;
use crate::explain::structure::{Flaw, epsilon_edge, missing_edge, nondeterminism, redundancy};
use crate::ir::{ConstantValue, Form, NodeId, Op, Problem, Program, Requirement, Type};
use crate::spelling::grammar::sentential_form;

/// What a problem wanted of an answer's form, and what was found.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum FormFault {
    Kind {
        wanted: String,
        found: String,
    },
    /// `hidden` of the states are inside edges that read a word.
    TooManyStates {
        allowed: usize,
        found: usize,
        hidden: usize,
    },
    Unmet {
        wanted: String,
        flaw: String,
    },
}

impl FormFault {
    /// What was found, as a clause.
    pub fn finding(&self) -> String {
        match self {
            FormFault::Kind { found, .. } => format!("the answer is {found}"),
            FormFault::TooManyStates { found, hidden: 0, .. } => format!("the answer has {found}"),
            FormFault::TooManyStates { found, hidden, .. } => format!(
                "the answer has {found}, of which {hidden} are inside edges that read several symbols"
            ),
            FormFault::Unmet { flaw, .. } => flaw.clone(),
        }
    }
}

impl std::fmt::Display for FormFault {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let demand = match self {
            FormFault::Kind { wanted, .. } | FormFault::Unmet { wanted, .. } => {
                format!("asks for {wanted}")
            }
            FormFault::TooManyStates { allowed, .. } => {
                format!("allows {}", counted(*allowed, "state"))
            }
        };
        write!(formatter, "This problem {demand}, but {}.", self.finding())
    }
}

fn is_made_of(
    program: &Program,
    value: NodeId,
    is_allowed: impl Fn(&Op, Option<&ConstantValue>) -> bool,
) -> bool {
    program.reachable([value]).into_iter().all(|id| match &program.node(id).op {
        Op::Over => true,
        op @ Op::Constant(constant) => is_allowed(op, Some(&program.constant(*constant).value)),
        op => is_allowed(op, None),
    })
}

fn is_written_regex(program: &Program, value: NodeId) -> bool {
    is_made_of(program, value, |op, constant| {
        matches!(op, Op::Regex(_)) || matches!(constant, Some(ConstantValue::Regex(_)))
    })
}

fn is_written_list(program: &Program, value: NodeId) -> bool {
    is_made_of(program, value, |op, constant| {
        matches!(op, Op::Word(_) | Op::Symbols(_) | Op::Union)
            || matches!(constant, Some(ConstantValue::Words(_)))
    })
}

fn is_written_value(program: &Program, value: NodeId) -> bool {
    is_made_of(program, value, |op, _| matches!(op, Op::Number(_) | Op::Negative | Op::Truth(_)))
}

/// Whether `fa` works it out, where the student should have.
pub fn is_computed(program: &Program, value: NodeId) -> bool {
    program.as_constant(value).is_none()
        && !matches!(program.node(value).ty, Type::Proof(_))
        && !is_written_regex(program, value)
        && !is_written_value(program, value)
        && !is_written_list(program, value)
}

fn unmet(
    requirement: Requirement,
    diagram: &StateDiagram,
    alphabet: &SymbolSet,
) -> Option<(&'static str, Flaw)> {
    match requirement {
        Requirement::NoEpsilon => Some("no ε edges").zip(epsilon_edge(diagram)),
        Requirement::Complete => {
            Some("an edge from every state on every symbol").zip(missing_edge(diagram, alphabet))
        }
        Requirement::Minimal => Some("a minimal DFA").zip(nondeterminism(diagram)),
        Requirement::Linear(_) => None,
    }
}

/// The first rule that has its variable at the other end than `require` says.
fn linearity_fault(grammar: &Grammar, problem: &Problem) -> Option<FormFault> {
    let (other, wanted, end) = match grammar.linearity {
        Linearity::Right => (Linearity::Left, "a left-linear grammar", "last"),
        Linearity::Left => (Linearity::Right, "a right-linear grammar", "first"),
    };
    let has_both = |rule: &&Production| rule.variable.is_some() && !rule.word.is_empty();
    let rule = grammar.productions.iter().find(has_both)?;
    let body = sentential_form(grammar, &rule.word, rule.variable);
    let text = backticked(&format!("{} -> {body}", grammar.variables[rule.head]));
    problem.requirements.contains(&Requirement::Linear(other)).then(|| FormFault::Unmet {
        wanted: wanted.to_owned(),
        flaw: format!("the rule {text} has its variable {end}"),
    })
}

/// Whether an answer of this type can be compared with `expected` at all.
pub fn is_comparable(ty: Type, expected: &Expected) -> bool {
    match expected {
        Expected::Language(_) | Expected::SomeWords { .. } | Expected::Ticks { .. } => {
            ty.shape().is_some()
        }
        Expected::Machine { machine, .. } => ty == Type::Machine(machine.diagram.kind),
        Expected::Construction { .. } => ty.is_automaton(),
        Expected::Proof { .. } => ty.shape().is_some() || matches!(ty, Type::Proof(_)),
        Expected::Number(_) => ty == Type::Number,
        Expected::Truth(_) => ty == Type::Truth,
        Expected::Withheld => false,
    }
}

impl Assessor<'_> {
    /// What the problem asks for, and whether the answer is that.
    fn asked_for(&self) -> (String, bool) {
        let (program, value, problem) =
            (self.evaluator.program, self.value, &self.solution.problem);
        let ty = program.node(value).ty;
        let constant = program.as_constant(value).map(|constant| &constant.value);
        let automaton = constant.and_then(ConstantValue::as_automaton);
        let written = |what: &str, fits| (format!("{what}, written out"), fits);
        let is_machine = |kind| ty == Type::Machine(kind) && constant.is_some();
        let is_value = || is_written_value(program, value);
        let fits = match (problem.submit, &self.solution.readings[0]) {
            (Form::Any, Expected::Machine { machine, .. }) => {
                let wanted = Type::Machine(machine.diagram.kind);
                return (wanted.described().to_owned(), ty == wanted);
            }
            (Form::Any, Expected::Withheld) if ty.shape().is_none() => {
                return written("an answer", matches!(ty, Type::Machine(_)) || is_value());
            }
            (_, Expected::Number(_)) => {
                return written("a number", ty == Type::Number && is_value());
            }
            (_, Expected::Truth(_)) => {
                return written("`true` or `false`", ty == Type::Truth && is_value());
            }
            (Form::Any, _) if problem.max_states.is_some() || !problem.requirements.is_empty() => {
                return ("an automaton".to_owned(), ty.is_automaton());
            }
            (Form::Any, _) => return (Form::Any.described().to_owned(), ty.shape().is_some()),
            (Form::Proof(Some(kind)), _) => {
                return (kind.described().into(), ty == Type::Proof(kind));
            }
            (Form::Proof(None), _) => {
                matches!(ty, Type::Proof(_))
                    || automaton.is_some()
                    || is_written_regex(program, value)
            }
            (Form::Mealy, _) => is_machine(DiagramKind::Mealy),
            (Form::Moore, _) => is_machine(DiagramKind::Moore),
            (Form::Dfa, _) => automaton.is_some_and(NamedAutomaton::is_deterministic),
            (Form::Nfa | Form::Construction, _) => automaton.is_some(),
            (Form::Regex, _) => is_written_regex(program, value),
            (Form::Grammar, _) => matches!(constant, Some(ConstantValue::Grammar(_))),
            (Form::Words, _) => is_written_list(program, value),
            (Form::Manual, _) => unreachable!("a person marks it"),
        };
        written(problem.submit.described(), fits)
    }

    /// What an answer is, that is not what was asked for.
    fn found_instead(&self) -> Result<String, EvalError> {
        let program = self.evaluator.program;
        let ty = program.node(self.value).ty;
        Ok(match program.as_constant(self.value).map(|constant| &constant.value) {
            Some(ConstantValue::Automaton(automaton))
                if self.solution.problem.submit == Form::Dfa =>
            {
                let flaw = nondeterminism(&*automaton.to_diagram(self.evaluator.budget)?);
                let cause = flaw.map(|flaw| format!(": {}", flaw.sentence));
                format!("not deterministic{}", cause.unwrap_or_default())
            }
            Some(ConstantValue::Words(_)) => "a list of words".to_owned(),
            None if is_computed(program, self.value) => {
                format!("{} that is computed by an expression", ty.described())
            }
            _ => ty.described().to_owned(),
        })
    }

    /// Faults in the number of states, and in what `require` asks of them.
    fn structural_fault(&mut self) -> Result<Option<FormFault>, EvalError> {
        let problem = &self.solution.problem;
        let budget = self.evaluator.budget;
        let is_machine = matches!(self.evaluator.program.node(self.value).ty, Type::Machine(_));
        let automaton = if is_machine { None } else { Some(self.evaluator.automaton(self.value)?) };
        let drawn = match &automaton {
            Some(automaton) => automaton.state_count(),
            None => self.evaluator.machine(self.value)?.diagram.states.len(),
        };
        // An edge that reads a word stands for a path, with states of its own.
        let states = automaton.as_ref().map_or(drawn, |named| drawn.max(named.automaton.len()));
        if let Some(allowed) = problem.max_states.filter(|&allowed| states > allowed) {
            let hidden = states - drawn;
            return Ok(Some(FormFault::TooManyStates { allowed, found: states, hidden }));
        }
        for &requirement in &problem.requirements {
            let diagram = match &automaton {
                Some(automaton) => automaton.to_diagram(budget)?,
                None => self.evaluator.machine(self.value)?.diagram.clone(),
            };
            let alphabet = match &self.solution.readings[0] {
                Expected::Language(language) => &*language.alphabet,
                Expected::Machine { machine, .. } => &machine.diagram.alphabet,
                Expected::Construction { result, .. } => &result.diagram.alphabet,
                _ => problem.setting.alphabet.as_deref().unwrap_or(&diagram.alphabet),
            };
            let mut fault = unmet(requirement, &diagram, alphabet)
                .map(|(wanted, flaw)| (wanted, flaw.sentence));
            if fault.is_none() && requirement == Requirement::Minimal {
                fault = match &automaton {
                    Some(automaton) => {
                        redundancy(automaton, budget)?.map(|flaw| ("a minimal DFA", flaw.sentence))
                    }
                    None => {
                        let is_minimal =
                            self.evaluator.machine(self.value)?.minimized(budget)?.states.len()
                                == drawn;
                        (!is_minimal).then(|| {
                            ("a minimal machine", "fewer states would write the same".to_owned())
                        })
                    }
                };
            }
            if let Some((wanted, flaw)) = fault {
                return Ok(Some(FormFault::Unmet { wanted: wanted.to_owned(), flaw }));
            }
        }
        Ok(None)
    }

    /// What is wrong with the form of an answer, if anything.
    pub(super) fn form_fault(&mut self) -> Result<Option<FormFault>, EvalError> {
        let problem = &self.solution.problem;
        let (wanted, fits) = self.asked_for();
        let has_states = matches!(
            self.evaluator.program.node(self.value).ty,
            Type::Language(_) | Type::Machine(_)
        );
        if !fits {
            let found = self.found_instead()?;
            return Ok(Some(FormFault::Kind { wanted, found }));
        } else if !has_states || problem.max_states.is_none() && problem.requirements.is_empty() {
            return Ok(None);
        } else if problem.submit == Form::Grammar {
            return Ok(linearity_fault(&*self.evaluator.grammar(self.value)?, problem));
        }
        self.structural_fault()
    }
}
