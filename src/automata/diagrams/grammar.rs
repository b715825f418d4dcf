//! Regular grammars, right- and left-linear, with the textbook conversions to and from automata.

use crate::automata::{
    Budget, Edge, Label, Limit, State, StateDiagram, StateId, Symbol, SymbolSet, Word,
};

/// At which end of a production's body its variable stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linearity {
    Right,
    Left,
}

/// A piece of a production's body as it was written. A variable is its index in the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GrammarSymbol {
    Terminal(Symbol),
    Variable(usize),
}

/// `head -> word variable` in a right-linear grammar, and `head -> variable word` in a left-linear
/// one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub head: usize,
    pub word: Word,
    pub variable: Option<usize>,
}

/// Why some productions are not a regular grammar. Each is given by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotLinear {
    SeveralVariables(usize),
    /// It has terminals on both sides of its variable.
    VariableInside(usize),
    /// One has its variable last, and the other has it first.
    Mixed {
        right: usize,
        left: usize,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Grammar {
    pub linearity: Linearity,
    /// Holds every terminal, and maybe more.
    pub alphabet: SymbolSet,
    /// The first is the start variable, which every grammar has.
    pub variables: Vec<String>,
    pub productions: Vec<Production>,
}

/// The most productions of a grammar that is made from an automaton.
const MAX_PRODUCTIONS: usize = 1_000_000;

/// A sentential form: terminals, and a variable at the end that the grammar's linearity gives.
pub type SententialForm = (Word, Option<usize>);

/// `S`, then the other capitals that are not terminals; with too many states, `Q0`, `Q1` and so on.
fn variable_names(count: usize, alphabet: &SymbolSet) -> Vec<String> {
    let capitals = || ['S'].into_iter().chain(('A'..='Z').filter(|&letter| letter != 'S'));
    let free: Vec<_> =
        capitals().filter(|&letter| !alphabet.contains(&Symbol::Char(letter))).collect();
    if count <= free.len() {
        free[..count].iter().map(char::to_string).collect()
    } else {
        (0..count).map(|number| format!("Q{number}")).collect()
    }
}

impl Grammar {
    /// The right-linear grammar of an automaton with one start, and the state of each variable. A
    /// state from which no word is accepted gets none, unless it is the start.
    pub fn of_diagram(
        diagram: &StateDiagram,
        budget: &Budget,
    ) -> Result<(Grammar, Vec<StateId>), Limit> {
        let useful = diagram.to_nfa(budget)?.useful();
        let start = diagram.starts[0];
        let others = diagram.state_ids().filter(|&state| state != start && useful[state]);
        let states: indexmap::IndexSet<_> = [start].into_iter().chain(others).collect();
        let outgoing = diagram.edges_by_state();
        let mut productions = Vec::new();
        for (head, &state) in states.iter().enumerate() {
            for edge in outgoing.row(state).iter().map(|&index| &diagram.edges[index]) {
                let variable = states.get_index_of(&edge.to).filter(|_| useful[edge.to]);
                let words: Box<dyn Iterator<Item = Word>> = match &edge.label {
                    _ if variable.is_none() => continue,
                    Label::Epsilon => Box::new([Word::new()].into_iter()),
                    Label::Word(word) => Box::new([word.clone()].into_iter()),
                    Label::Symbols(set) => Box::new(set.iter().map(|symbol| vec![symbol])),
                };
                for word in words {
                    productions.push(Production { head, word, variable });
                    budget.tick(32)?;
                    budget.check_size(0, 128 * productions.len())?;
                    if productions.len() > MAX_PRODUCTIONS {
                        return Err(Limit::Size("productions in a grammar", MAX_PRODUCTIONS));
                    }
                }
            }
            if diagram.states[state].accepting {
                productions.push(Production { head, word: Word::new(), variable: None });
            }
        }
        if productions.is_empty() {
            // A grammar has at least one production, and this one derives nothing.
            productions.push(Production { head: 0, word: Word::new(), variable: Some(0) });
        }
        let grammar = Grammar {
            linearity: Linearity::Right,
            alphabet: diagram.alphabet.clone(),
            variables: variable_names(states.len(), &diagram.alphabet),
            productions,
        };
        Ok((grammar, states.into_iter().collect()))
    }

    /// The forms from the start variable to `word`, if the grammar derives it.
    pub fn derivation(
        &self,
        word: &[Symbol],
        budget: &Budget,
    ) -> Result<Option<Vec<SententialForm>>, Limit> {
        let diagram = self.to_diagram();
        let walk = diagram.walk(word, budget)?;
        if !walk.accepted {
            return Ok(None);
        }
        budget.check_size(0, walk.edges.len().saturating_mul(size_of_val(word)))?;
        let variable =
            |state: StateId| Some(state.index()).filter(|&index| index < self.variables.len());
        // The state that each edge leaves and the symbols read by then, and the same for the end.
        let stops = walk.edges.iter().map(|&(edge, read)| (diagram.edges[edge].from, read));
        let stops = stops.chain([(walk.ends[0], word.len())]);
        let mut forms: Vec<SententialForm> = match self.linearity {
            Linearity::Right => {
                stops.map(|(state, read)| (word[..read].to_vec(), variable(state))).collect()
            }
            Linearity::Left => {
                stops.rev().map(|(state, read)| (word[read..].to_vec(), variable(state))).collect()
            }
        };
        if forms.last().is_some_and(|(_, variable)| variable.is_some()) {
            forms.push((word.to_vec(), None));
        }
        Ok(Some(forms))
    }

    /// The grammar with these heads and bodies. It is right-linear if it could be either.
    pub fn new(
        variables: Vec<String>,
        rules: &[(usize, Vec<GrammarSymbol>)],
    ) -> Result<Grammar, NotLinear> {
        let mut productions = Vec::new();
        let mut first_right = None;
        let mut first_left = None;
        for (index, (head, body)) in rules.iter().enumerate() {
            let mut production = Production { head: *head, word: Word::new(), variable: None };
            let mut terminals_before = 0;
            for symbol in body {
                match symbol {
                    GrammarSymbol::Terminal(terminal) => production.word.push(terminal.clone()),
                    GrammarSymbol::Variable(_) if production.variable.is_some() => {
                        return Err(NotLinear::SeveralVariables(index));
                    }
                    GrammarSymbol::Variable(variable) => {
                        production.variable = Some(*variable);
                        terminals_before = production.word.len();
                    }
                }
            }
            if production.variable.is_some() && !production.word.is_empty() {
                if terminals_before == production.word.len() {
                    first_right.get_or_insert(index);
                } else if terminals_before == 0 {
                    first_left.get_or_insert(index);
                } else {
                    return Err(NotLinear::VariableInside(index));
                }
            }
            productions.push(production);
        }
        let linearity = match (first_right, first_left) {
            (Some(right), Some(left)) => return Err(NotLinear::Mixed { right, left }),
            (None, Some(_)) => Linearity::Left,
            (_, None) => Linearity::Right,
        };
        let alphabet = productions.iter().flat_map(|rule| rule.word.iter().cloned()).collect();
        Ok(Grammar { linearity, alphabet, variables, productions })
    }

    /// Whether the automaton has an edge for `production`. `A -> ε` in a right-linear grammar has
    /// none: it makes `A` accepting.
    pub fn has_edge_for(&self, production: &Production) -> bool {
        self.linearity == Linearity::Left
            || production.variable.is_some()
            || !production.word.is_empty()
    }

    /// The automaton with a state for each variable, in order, and one more if some production
    /// needs it. Its edges are in the order of their productions.
    pub fn to_diagram(&self) -> StateDiagram {
        let mut diagram = StateDiagram {
            alphabet: self.alphabet.clone(),
            states: self.variables.iter().map(State::named).collect(),
            ..StateDiagram::default()
        };
        let extra = StateId::new(self.variables.len());
        let mut needs_extra = self.linearity == Linearity::Left;
        for production in &self.productions {
            if !self.has_edge_for(production) {
                diagram.states[production.head].accepting = true;
                continue;
            }
            needs_extra |= production.variable.is_none();
            let head = StateId::new(production.head);
            let other = production.variable.map_or(extra, StateId::new);
            let label = Label::reading(production.word.clone());
            diagram.edges.push(match self.linearity {
                Linearity::Right => Edge::new(head, other, label),
                Linearity::Left => Edge::new(other, head, label),
            });
        }
        let is_right = self.linearity == Linearity::Right;
        if needs_extra {
            let name = if is_right { "end" } else { "begin" };
            diagram.add_state(State { accepting: is_right, ..State::named(name) });
        }
        if is_right {
            diagram.starts.push(StateId::ZERO);
        } else {
            diagram.starts.push(extra);
            diagram.states[0].accepting = true;
        }
        diagram
    }
}
