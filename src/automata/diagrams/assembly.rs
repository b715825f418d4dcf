//! Union, concatenation and star by ε edges, in each style that textbooks have. The operands may be
//! automata, which keep their names and edges.

use super::state_diagram::primed;
use crate::automata::constructions::thompson::written_out;
use crate::automata::{
    Budget, Edge, Label, Limit, NamedAutomaton, Regex, RegexKind, State, StateDiagram, StateId,
    bytes_of, weighted,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joining {
    /// A union or star adds a start and an accepting state, and a concatenation adds an ε edge.
    Edges,
    /// The same, but a concatenation merges two states wherever that keeps the language.
    Merging,
    /// A union or star adds only a start.
    Sipser,
}

/// How a union of three or more is bracketed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    Flat,
}

#[derive(Clone, Copy, Debug)]
pub struct AssemblyStyle {
    pub joining: Joining,
    pub grouping: Grouping,
    pub epsilon_is_one_state: bool,
    /// Whether `R+` and `R?` are each half of Sipser's star, and are not written out.
    pub takes_shortcuts: bool,
}

impl AssemblyStyle {
    /// The style in which `fa` itself joins automata.
    pub const FOR_AUTOMATA: AssemblyStyle = AssemblyStyle {
        joining: Joining::Sipser,
        grouping: Grouping::Flat,
        epsilon_is_one_state: true,
        takes_shortcuts: true,
    };
}

/// The diagrams of the automata in a regex, by the identities of its leaves.
#[derive(Clone, Debug, Default)]
pub struct Operands(FxHashMap<usize, Arc<StateDiagram>>);

impl Operands {
    pub fn leaf(&mut self, automaton: &NamedAutomaton, budget: &Budget) -> Result<Regex, Limit> {
        let leaf = Regex::automaton(automaton.automaton.clone());
        self.0.insert(leaf.identity(), automaton.to_diagram(budget)?);
        Ok(leaf)
    }
}

/// A regex in which each automaton is a leaf that `operands` made.
#[derive(Clone, Debug)]
pub struct Formula {
    pub regex: Regex,
    pub operands: Operands,
}

/// The part of the automaton that stands for one subexpression.
struct Fragment {
    starts: Vec<StateId>,
    ends: Vec<StateId>,
}

enum AssemblyTask {
    Build(Regex),
    /// Joins this many fragments.
    Union(usize),
    Concat,
    Repeat {
        may_loop: bool,
        may_skip: bool,
    },
}

#[derive(Clone, Copy, Default)]
struct Joint {
    is_entered: bool,
    is_left: bool,
    /// An earlier state that takes over its edges.
    merged_into: Option<StateId>,
}

struct Assembler<'a> {
    formula: &'a Formula,
    style: AssemblyStyle,
    whole: StateDiagram,
    /// There is a joint for each state of `whole`.
    joints: Vec<Joint>,
    names: FxHashSet<String>,
    name_bytes: usize,
    budget: &'a Budget,
}

impl Assembler<'_> {
    fn add_state(&mut self, name: String) -> Result<StateId, Limit> {
        let length = name.len();
        let name = primed(name, |name| self.names.contains(name));
        self.budget.tick(64 + (name.len() - length).saturating_mul(name.len()) / 8)?;
        self.name_bytes += 2 * (size_of::<String>() + name.len());
        self.names.insert(name.clone());
        self.whole.states.push(State::named(name));
        self.joints.push(Joint::default());
        Ok(StateId::new(self.joints.len() - 1))
    }

    fn add_numbered(&mut self) -> Result<StateId, Limit> {
        self.add_state(self.joints.len().to_string())
    }

    fn add_start(&mut self) -> Result<StateId, Limit> {
        if self.formula.has_automata() {
            self.add_state("start".to_owned())
        } else {
            self.add_numbered()
        }
    }

    fn add_edge(&mut self, from: StateId, to: StateId, label: Label) {
        self.joints[from].is_left = true;
        self.joints[to].is_entered = true;
        self.whole.edges.push(Edge::new(from, to, label));
    }

    fn check_room(&self, new_edges: usize) -> Result<(), Limit> {
        self.budget.tick(new_edges.saturating_mul(16))?;
        let edges = self.whole.edges.len().saturating_add(new_edges);
        let states = bytes_of(&self.whole.states) + self.name_bytes;
        self.budget
            .check_size(self.joints.len(), weighted([(edges, 3 * size_of::<Edge>()), (states, 2)]))
    }

    fn link(&mut self, sources: &[StateId], targets: &[StateId]) -> Result<(), Limit> {
        self.check_room(sources.len().saturating_mul(targets.len()))?;
        for &from in sources {
            targets.iter().for_each(|&to| self.add_edge(from, to, Label::Epsilon));
        }
        Ok(())
    }

    fn single_edge(&mut self, label: Label) -> Result<Fragment, Limit> {
        let start = self.add_numbered()?;
        if label == Label::Epsilon && self.style.epsilon_is_one_state {
            return Ok(Fragment { starts: vec![start], ends: vec![start] });
        }
        let end = self.add_numbered()?;
        if !matches!(&label, Label::Symbols(set) if set.is_empty()) {
            self.add_edge(start, end, label);
        }
        Ok(Fragment { starts: vec![start], ends: vec![end] })
    }

    fn copy(&mut self, diagram: &StateDiagram) -> Result<Fragment, Limit> {
        self.check_room(diagram.edges.len())?;
        let offset = self.joints.len();
        for state in &diagram.states {
            self.add_state(state.name.clone())?;
        }
        for edge in &diagram.edges {
            self.add_edge(edge.from.shifted(offset), edge.to.shifted(offset), edge.label.clone());
        }
        let moved = |states: &[StateId]| states.iter().map(|state| state.shifted(offset)).collect();
        Ok(Fragment { starts: moved(&diagram.starts), ends: moved(&diagram.accepting_states()) })
    }

    /// Gives `inner` a new start, and a new accepting state if the style has one.
    fn wrap(&mut self, inner: Fragment, may_skip: bool) -> Result<Fragment, Limit> {
        let start = self.add_start()?;
        self.link(&[start], &inner.starts)?;
        let mut ends = inner.ends;
        ends.extend(may_skip.then_some(start));
        if self.style.joining != Joining::Sipser {
            let end = self.add_numbered()?;
            self.link(&ends, &[end])?;
            ends = vec![end];
        }
        Ok(Fragment { starts: vec![start], ends })
    }

    fn union(&mut self, mut parts: Vec<Fragment>) -> Result<Fragment, Limit> {
        let starts = parts.iter().flat_map(|part| &part.starts).copied().collect();
        // Adding the short lists to the longest keeps a deep union linear.
        parts.sort_by_key(|part| part.ends.len());
        let mut ends = parts.pop().expect("a union has parts").ends;
        ends.extend(parts.into_iter().flat_map(|part| part.ends));
        self.wrap(Fragment { starts, ends }, false)
    }

    fn concat(&mut self, left: Fragment, mut right: Fragment) -> Result<Fragment, Limit> {
        match (&left.ends[..], &right.starts[..]) {
            // With a way out of the one and a way into the other, a run could go back to the left.
            (&[end], &[start])
                if self.style.joining == Joining::Merging
                    && !(self.joints[end].is_left && self.joints[start].is_entered) =>
            {
                self.joints[start].merged_into = Some(end);
                self.joints[end].is_left |= self.joints[start].is_left;
                self.joints[end].is_entered |= self.joints[start].is_entered;
                right
                    .ends
                    .iter_mut()
                    .filter(|state| **state == start)
                    .for_each(|state| *state = end);
            }
            (ends, starts) => self.link(ends, starts)?,
        }
        Ok(Fragment { starts: left.starts, ends: right.ends })
    }

    /// The tasks for a regex that is not an operand, in the order of doing.
    fn plan(&self, regex: &Regex) -> Vec<AssemblyTask> {
        use AssemblyTask::{Build, Concat, Repeat, Union};
        let leftwards = |parts: &[Regex], join: fn() -> AssemblyTask| {
            let rest = parts[1..].iter().flat_map(|part| [Build(part.clone()), join()]);
            [Build(parts[0].clone())].into_iter().chain(rest).collect()
        };
        let builds = regex.parts().iter().cloned().map(Build);
        let repeat =
            |may_loop, may_skip| builds.clone().chain([Repeat { may_loop, may_skip }]).collect();
        let has_shortcuts = self.style.takes_shortcuts;
        match regex.kind() {
            RegexKind::Union(parts) => match self.style.grouping {
                Grouping::Left => leftwards(parts, || Union(2)),
                Grouping::Right => builds.chain(parts[1..].iter().map(|_| Union(2))).collect(),
                Grouping::Flat => builds.chain([Union(parts.len())]).collect(),
            },
            RegexKind::Concat(parts) => leftwards(parts, || Concat),
            RegexKind::Word(word) => {
                vec![Build(Regex::concat(word.iter().cloned().map(Regex::symbol).collect()))]
            }
            RegexKind::Repeat { min: 0, max: None, .. } => repeat(true, true),
            RegexKind::Repeat { min: 1, max: None, .. } if has_shortcuts => repeat(true, false),
            RegexKind::Repeat { min: 0, max: Some(1), .. } if has_shortcuts => repeat(false, true),
            RegexKind::Repeat { inner, min, max } => {
                vec![Build(Regex::concat(written_out(inner, *min, *max)))]
            }
            RegexKind::Class(_) | RegexKind::Automaton(_) => unreachable!("these are operands"),
        }
    }

    fn build(&mut self) -> Result<Fragment, Limit> {
        let formula = self.formula;
        let mut tasks = vec![AssemblyTask::Build(formula.regex.clone())];
        let mut built = Vec::new();
        let last = |built: &mut Vec<Fragment>| built.pop().expect("parts are built first");
        while let Some(task) = tasks.pop() {
            let _held = self.budget.hold(bytes_of(&tasks));
            self.check_room(1)?;
            let fragment = match task {
                AssemblyTask::Build(regex) => match regex.kind() {
                    RegexKind::Class(set) => self.single_edge(Label::Symbols(set.clone()))?,
                    RegexKind::Word(word) if word.is_empty() => self.single_edge(Label::Epsilon)?,
                    RegexKind::Automaton(_) => self.copy(&formula.operands.0[&regex.identity()])?,
                    _ => {
                        tasks.extend(self.plan(&regex).into_iter().rev());
                        continue;
                    }
                },
                AssemblyTask::Union(count) => self.union(built.split_off(built.len() - count))?,
                AssemblyTask::Concat => {
                    let right = last(&mut built);
                    self.concat(last(&mut built), right)?
                }
                AssemblyTask::Repeat { may_loop, may_skip } => {
                    let inner = last(&mut built);
                    if may_loop {
                        self.link(&inner.ends, &inner.starts)?;
                    }
                    if may_skip { self.wrap(inner, true)? } else { inner }
                }
            };
            built.push(fragment);
        }
        Ok(last(&mut built))
    }

    fn finish(mut self, fragment: Fragment) -> StateDiagram {
        self.whole.alphabet = self.formula.regex.symbols();
        self.whole.starts = fragment.starts;
        fragment.ends.iter().for_each(|&end| self.whole.states[end].accepting = true);
        let mut heirs = Vec::new();
        for (state, joint) in StateId::enumerate(&self.joints) {
            heirs.push(joint.merged_into.map_or(state, |earlier| heirs[earlier]));
        }
        for edge in &mut self.whole.edges {
            (edge.from, edge.to) = (heirs[edge.from], heirs[edge.to]);
        }
        let kept = Vec::from_iter(self.joints.iter().map(|joint| joint.merged_into.is_none()));
        self.whole.restricted(&kept)
    }
}

impl Formula {
    pub fn has_automata(&self) -> bool {
        !self.operands.0.is_empty()
    }

    fn assembler<'a>(&'a self, style: AssemblyStyle, budget: &'a Budget) -> Assembler<'a> {
        Assembler {
            formula: self,
            style,
            whole: StateDiagram::default(),
            joints: Vec::new(),
            names: FxHashSet::default(),
            name_bytes: 0,
            budget,
        }
    }

    /// A state whose name is taken gets a prime.
    pub fn assemble(&self, style: AssemblyStyle, budget: &Budget) -> Result<StateDiagram, Limit> {
        let mut assembler = self.assembler(style, budget);
        let fragment = assembler.build()?;
        Ok(assembler.finish(fragment))
    }

    /// Its automata in one diagram, with nothing to join them.
    pub fn side_by_side(&self, budget: &Budget) -> Result<StateDiagram, Limit> {
        let mut assembler = self.assembler(AssemblyStyle::FOR_AUTOMATA, budget);
        let mut whole = Fragment { starts: Vec::new(), ends: Vec::new() };
        for node in self.regex.nodes() {
            if let RegexKind::Automaton(_) = node.kind() {
                let copy = assembler.copy(&self.operands.0[&node.identity()])?;
                whole.starts.extend(copy.starts);
                whole.ends.extend(copy.ends);
            }
        }
        Ok(assembler.finish(whole))
    }
}
