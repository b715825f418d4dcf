//! Thompson's construction, with its states numbered as the textbook numbers them.

use super::compile::classes_for;
use crate::automata::{
    Budget, Limit, Nfa, NfaBuilder, Regex, RegexKind, StateId, SymbolSet, bytes_of,
};

/// One operator's share of the automaton. Parts are indices of earlier steps.
#[derive(Clone, Debug)]
pub struct ThompsonStep {
    pub kind: ThompsonKind,
    pub entry: StateId,
    pub exit: StateId,
}

#[derive(Clone, Debug)]
pub enum ThompsonKind {
    Epsilon,
    /// The empty language if the set is empty.
    Class(SymbolSet),
    Union(usize, usize),
    Concat(usize, usize),
    Star(usize),
}

enum ThompsonTask {
    Build(Regex),
    /// Takes a number for the entry of a union or star, before its parts take theirs.
    Open,
    Union,
    Concat,
    Star,
}

/// The factors of a repetition: `R+` is `RR*`, and `R{1,2}` is `R(R|ε)`.
pub fn written_out(inner: &Regex, min: u32, max: Option<u32>) -> Vec<Regex> {
    let mut parts = vec![inner.clone(); min as usize];
    match max {
        None => parts.push(inner.clone().star()),
        Some(max) => {
            parts.resize(max as usize, Regex::union(vec![inner.clone(), Regex::epsilon()]))
        }
    }
    parts
}

/// The tasks for a regex that is not an operand, in the order of doing.
fn plan(regex: &Regex) -> Vec<ThompsonTask> {
    let joined = |parts: Vec<Regex>| {
        let then_concat = |(index, part)| {
            [Some(ThompsonTask::Build(part)), (index > 0).then_some(ThompsonTask::Concat)]
        };
        parts.into_iter().enumerate().flat_map(then_concat).flatten().collect()
    };
    match regex.kind() {
        RegexKind::Word(word) => joined(word.iter().cloned().map(Regex::symbol).collect()),
        RegexKind::Concat(parts) => joined(parts.clone()),
        RegexKind::Union(parts) => {
            let mut tasks: Vec<_> = parts[1..].iter().map(|_| ThompsonTask::Open).collect();
            tasks.push(ThompsonTask::Build(parts[0].clone()));
            for part in &parts[1..] {
                tasks.extend([ThompsonTask::Build(part.clone()), ThompsonTask::Union]);
            }
            tasks
        }
        RegexKind::Repeat { inner, min: 0, max: None } => {
            vec![ThompsonTask::Open, ThompsonTask::Build(inner.clone()), ThompsonTask::Star]
        }
        RegexKind::Repeat { inner, min, max } if *max != Some(0) => {
            joined(written_out(inner, *min, *max))
        }
        _ => vec![ThompsonTask::Build(Regex::epsilon())],
    }
}

/// The automaton of `regex`, which must hold no automaton, and the steps that made it.
pub fn thompson(
    regex: &Regex,
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<(Nfa, Vec<ThompsonStep>), Limit> {
    let classes = classes_for(regex, alphabet, budget)?;
    let mut nfa = NfaBuilder::default();
    let mut steps = Vec::<ThompsonStep>::new();
    let mut tasks = vec![ThompsonTask::Build(regex.clone())];
    let mut built = Vec::new();
    let mut opened = Vec::new();
    while let Some(task) = tasks.pop() {
        let mut part = || {
            let step: usize = built.pop().expect("parts are built first");
            (step, steps[step].entry, steps[step].exit)
        };
        let (kind, entry, exit) = match task {
            ThompsonTask::Open => {
                opened.push(nfa.add_state());
                continue;
            }
            ThompsonTask::Build(regex) => match regex.kind() {
                RegexKind::Class(set) => {
                    let entry = nfa.add_state();
                    let exit = nfa.add_state();
                    for class in classes.within(set) {
                        nfa.add_move(entry, class, exit);
                    }
                    (ThompsonKind::Class(set.clone()), entry, exit)
                }
                RegexKind::Word(word) if word.is_empty() => {
                    let entry = nfa.add_state();
                    let exit = nfa.add_state();
                    nfa.add_epsilon(entry, exit);
                    (ThompsonKind::Epsilon, entry, exit)
                }
                _ => {
                    tasks.extend(plan(&regex).into_iter().rev());
                    continue;
                }
            },
            ThompsonTask::Concat => {
                let right = part();
                let left = part();
                nfa.add_epsilon(left.2, right.1);
                (ThompsonKind::Concat(left.0, right.0), left.1, right.2)
            }
            ThompsonTask::Union => {
                let right = part();
                let left = part();
                let entry = opened.pop().expect("its entry was opened");
                let exit = nfa.add_state();
                nfa.epsilon.extend([
                    (entry, left.1),
                    (entry, right.1),
                    (left.2, exit),
                    (right.2, exit),
                ]);
                (ThompsonKind::Union(left.0, right.0), entry, exit)
            }
            ThompsonTask::Star => {
                let inner = part();
                let entry = opened.pop().expect("its entry was opened");
                let exit = nfa.add_state();
                nfa.epsilon.extend([
                    (entry, inner.1),
                    (inner.2, exit),
                    (inner.2, inner.1),
                    (entry, exit),
                ]);
                (ThompsonKind::Star(inner.0), entry, exit)
            }
        };
        built.push(steps.len());
        steps.push(ThompsonStep { kind, entry, exit });
        let _held = budget.hold(bytes_of(&steps) + 32 * steps.len() + bytes_of(&tasks));
        nfa.check(budget)?;
    }
    if let Some(whole) = steps.last() {
        nfa.starts.push(whole.entry);
        nfa.accept(whole.exit);
    }
    Ok((nfa.build(classes), steps))
}
