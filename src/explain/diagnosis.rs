//! Diagnosis: why an answer is wrong, in its own terms. The core proves each fact; this words it.

use super::difference::Difference;
use super::repairs::too_few_states;
use super::runs::verb_for;
use crate::automata::faults::{
    Anchor, ClassicError, Confusion, StateFault, classic_error, is_swapped_complement,
    machine_confusion, missing_piece, state_fault, wrong_words,
};
use crate::automata::grammar::{Grammar, Linearity};
use crate::automata::to_regex::Operators;
use crate::automata::{
    Budget, DiagramKind, Limit, Machine, NamedAutomaton, Regex, StateDiagram, StateId, Symbol,
    Term, Word,
};
use crate::diagnostic::{Note, backticked, backticked_symbol, brief, brief_word, sentence};
use crate::eval::Evaluator;
use crate::ir::{BlockLayout, Constant, ConstantValue, NodeId};
use crate::source::Span;
use crate::spelling::grammar::sentential_form;
use crate::spelling::{self, Notation, RegexStyle};

/// The steps for each kind of reason: a few milliseconds.
const REASON_STEPS: u64 = 2_000_000;
const PROOF_STEPS: u64 = 12_000_000;

/// A larger table was made by a program, and its states mean nothing to a reader.
const MAX_TABLE_SIZE: usize = 20_000;

/// A longer regex for the wrong words is harder to read than the answer.
const MAX_REGEX_CHARS: usize = 22;

pub struct Reason {
    /// A sentence with no capital and no full stop.
    pub text: String,
    /// The place in the answer's block that it speaks of.
    pub label: Option<(Span, String)>,
}

impl From<String> for Reason {
    fn from(text: String) -> Reason {
        Reason { text, label: None }
    }
}

impl From<Reason> for Note {
    fn from(reason: Reason) -> Note {
        sentence(&reason.text).into()
    }
}

pub struct Diagnosis<'a> {
    /// What to call the answer.
    name: String,
    /// The answer, if it is a block or a file.
    constant: Option<&'a Constant>,
    given: &'a Term,
    wanted: &'a Term,
    /// Each word that it is wrong about, and whether it accepts that word.
    witnesses: Vec<(&'a Word, bool)>,
    budget: &'a Budget,
}

fn verdict(is_accepted: bool) -> &'static str {
    if is_accepted { "accepted" } else { "rejected" }
}

impl<T> Confusion<T> {
    /// Each word with the suffix after it.
    fn continued(&self) -> [String; 2] {
        self.words.each_ref().map(|(word, _)| brief_word(&[&word[..], &self.suffix].concat()))
    }

    /// `contrast` says what is due for the two.
    fn reason(
        &self,
        verb: &str,
        contrast: String,
        diagram: &StateDiagram,
        layout: Option<&BlockLayout>,
    ) -> Reason {
        let [first, second] = self.words.each_ref().map(|(word, _)| brief_word(word));
        let state = backticked(diagram.name(self.state));
        let place = layout.zip(self.edge).map(|(layout, edge)| layout.edges[edge]);
        Reason {
            text: format!("{first} and {second} {verb} {state}, but {contrast}"),
            label: place
                .map(|place| (place, format!("{first} comes to {state} here, as {second} does"))),
        }
    }
}

impl Confusion<bool> {
    fn contrast(&self) -> String {
        let ([first, second], is_due) = (self.continued(), self.words[0].1);
        format!("{first} must be {} and {second} {}", verdict(is_due), verdict(!is_due))
    }
}

/// `verb` is how two words come to one state.
fn fault_reason(
    fault: StateFault,
    diagram: &StateDiagram,
    layout: Option<&BlockLayout>,
    verb: &str,
) -> Reason {
    let name = |state| backticked(diagram.name(state));
    let label =
        |state, text: &str| layout.map(|layout| (layout.place_of(state, diagram), text.to_owned()));
    match fault {
        StateFault::Confusion(confusion) => {
            confusion.reason(verb, confusion.contrast(), diagram, layout)
        }
        StateFault::Acceptance(state) => {
            let is_accepting = diagram.states[state].accepting;
            let not = if is_accepting { "" } else { "not " };
            Reason {
                text: format!(
                    "{} is {not}accepting, but every word that leads there must be {}",
                    name(state),
                    verdict(!is_accepting)
                ),
                label: label(state, &format!("{} is {not}accepting", name(state))),
            }
        }
        StateFault::MissingEdge { state, word, rest } => {
            let symbol = backticked_symbol(&rest[0]);
            Reason {
                text: format!(
                    "{} needs an edge on {symbol}: {} leads there, and {} must be accepted",
                    name(state),
                    brief_word(&word),
                    brief_word(&[word, rest].concat())
                ),
                label: label(state, &format!("{} has no edge on {symbol}", name(state))),
            }
        }
    }
}

impl<'a> Diagnosis<'a> {
    /// Of `answer`, which is on this `side` of the `difference` between `terms`.
    pub fn new(
        evaluator: &Evaluator<'a>,
        (answer, name): (NodeId, String),
        side: usize,
        terms: [&'a Term; 2],
        difference: &'a Difference,
    ) -> Diagnosis<'a> {
        let witnesses = difference.witnesses().into_iter();
        Diagnosis {
            name,
            constant: evaluator.program.as_constant(answer).map(|constant| &**constant),
            given: terms[side],
            wanted: terms[1 - side],
            witnesses: witnesses.map(|(holder, word)| (word, holder == side)).collect(),
            budget: evaluator.budget,
        }
    }

    /// How many states the answer needs and why, if it is a DFA with fewer. It is called `name`.
    pub fn too_few_states(&self, name: &str) -> Result<Option<Note>, Limit> {
        let Some(constant) = self.constant else { return Ok(None) };
        self.budget.search(PROOF_STEPS, || too_few_states(constant, name, self.wanted, self.budget))
    }

    fn automaton(&self) -> Option<&NamedAutomaton> {
        let automaton = self.constant?.value.as_automaton();
        automaton.filter(|named| named.automaton.size() <= MAX_TABLE_SIZE)
    }

    fn grammar(&self) -> Option<&Grammar> {
        match &self.constant?.value {
            ConstantValue::Grammar(grammar) => Some(grammar),
            _ => None,
        }
    }

    fn layout(&self) -> Option<&BlockLayout> {
        self.constant?.layout.as_ref()
    }

    fn swapped_complement(&self) -> Result<Option<String>, Limit> {
        let is_dfa = |named: &NamedAutomaton| named.is_deterministic();
        let Some(named) = self.automaton().filter(|named| !is_dfa(named) || !named.is_complete())
        else {
            return Ok(None);
        };
        let diagram = named.to_diagram(self.budget)?;
        // With every state accepting, or none, nothing suggests a swap.
        if !(1..diagram.states.len() + usize::from(is_dfa(named)))
            .contains(&diagram.accepting_states().len())
            || !is_swapped_complement(&diagram, self.wanted, self.budget)?
        {
            return Ok(None);
        }
        let remedy = if is_dfa(named) { "add a dead state" } else { "determinize" };
        Ok(Some(format!(
            "{} is an automaton for the complement with its accepting states swapped, which works \
             only for a complete DFA: {remedy} first",
            self.name
        )))
    }

    /// One of the errors that many students make, if it is provably the case.
    pub fn classic(&self) -> Result<Option<Reason>, Limit> {
        let name = &self.name;
        let found = self.budget.search(REASON_STEPS, || {
            Ok(match classic_error(self.given, self.wanted, self.budget)? {
                Some(ClassicError::OnlyEmptyWord) => {
                    Some(format!("{name} is right about every word but the empty one"))
                }
                Some(ClassicError::Complement) => Some(format!(
                    "{name} is the complement: it accepts exactly the words that it should reject"
                )),
                Some(ClassicError::Reverse) => Some(format!(
                    "{name} is the reverse: it accepts the right words read backwards"
                )),
                None => self.swapped_complement()?,
            })
        })?;
        Ok(found.map(Reason::from))
    }

    /// A state that is to blame on a run of the automaton as it is drawn.
    fn drawn_state(&self) -> Result<Option<Reason>, Limit> {
        let Some(named) = self.automaton() else { return Ok(None) };
        let is_dfa = named.is_deterministic();
        let Some(&(word, _)) = self.witnesses.iter().find(|&&(_, accepts)| accepts || is_dfa)
        else {
            return Ok(None);
        };
        let diagram = named.to_diagram(self.budget)?;
        let verb = if is_dfa { "both lead to" } else { "can both lead to" };
        let fault = state_fault(&diagram, word, self.wanted, self.budget)?;
        Ok(fault.map(|fault| fault_reason(fault, &diagram, self.layout(), verb)))
    }

    /// The set of an NFA's states that is to blame for a word that it rejects.
    fn set_of_states(&self) -> Result<Option<Reason>, Limit> {
        let (Some(named), Some(&(word, _))) = (self.automaton(), self.witnesses.first()) else {
            return Ok(None);
        };
        let sets = named.determinized(self.budget)?.to_diagram(self.budget)?;
        Ok(state_fault(&sets, word, self.wanted, self.budget)?.map(|fault| match fault {
            StateFault::Acceptance(set) => Reason::from(format!(
                "every word that leads to just the states {} must be accepted, but none of them is \
                 accepting",
                backticked(sets.name(set))
            )),
            fault => fault_reason(fault, &sets, None, "both lead to just the states"),
        }))
    }

    /// The variable of a right-linear grammar that is to blame for a word that it derives.
    fn variable(&self) -> Result<Option<Reason>, Limit> {
        let grammar = self.grammar().filter(|grammar| grammar.linearity == Linearity::Right);
        let extra = self.witnesses.iter().find(|&&(_, accepts)| accepts);
        let (Some(grammar), Some(&(word, _))) = (grammar, extra) else { return Ok(None) };
        let is_variable = |state: StateId| state.index() < grammar.variables.len();
        let text = match state_fault(&grammar.to_diagram(), word, self.wanted, self.budget)? {
            Some(StateFault::Confusion(confusion)) if is_variable(confusion.state) => {
                let [first, second] = confusion.words.each_ref().map(|(word, _)| {
                    backticked(&sentential_form(grammar, word, Some(confusion.state.index())))
                });
                let name = backticked(&grammar.variables[confusion.state.index()]);
                let (rest, contrast) = (brief_word(&confusion.suffix), confusion.contrast());
                format!(
                    "{first} and {second} are both derived, and {name} gives {rest}; but {contrast}"
                )
            }
            Some(StateFault::Acceptance(state)) if is_variable(state) => {
                let name = brief(&grammar.variables[state.index()]);
                format!(
                    "`{name} -> ε` ends a word, but every word before `{name}` must be rejected"
                )
            }
            _ => return Ok(None),
        };
        Ok(Some(text.into()))
    }

    /// Two beginnings that the answer cannot tell apart, though it must.
    fn beginnings(&self) -> Result<Option<Reason>, Limit> {
        let Some(&(word, _)) = self.witnesses.first() else { return Ok(None) };
        let nfa = self.given.to_minimal_dfa(self.budget)?.to_nfa(self.budget)?;
        let minimal = StateDiagram::of_nfa(&nfa, |_| String::new(), self.budget)?;
        let Some(StateFault::Confusion(confusion)) =
            state_fault(&minimal, word, self.wanted, self.budget)?
        else {
            return Ok(None);
        };
        let [first, second] = confusion.words.each_ref().map(|(word, _)| brief_word(word));
        Ok(Some(Reason::from(format!(
            "{} treats {first} and {second} alike, whatever follows, but {}",
            self.name,
            confusion.contrast()
        ))))
    }

    /// A variable that derivations come to, and can never get rid of.
    fn endless_variable(&self) -> Option<Reason> {
        let grammar = self.grammar()?;
        self.witnesses.iter().find(|&&(_, accepts)| !accepts)?;
        let (reached, ending) = (grammar.reached_variables(), grammar.ending_variables());
        let endless = (0..reached.len()).rfind(|&at| reached[at] && !ending[at])?;
        let name = backticked(&grammar.variables[endless]);
        let rule = grammar.productions.iter().position(|rule| rule.head == endless);
        let place = rule.and_then(|rule| self.constant?.bodies.get(rule));
        Some(Reason {
            text: format!("{name} never ends: whatever it derives still has a variable"),
            label: place.map(|&place| (place, format!("{name} never ends"))),
        })
    }

    /// A piece of a wrong word that one of the two languages never has. The shortest says most.
    fn piece(&self) -> Result<Option<Reason>, Limit> {
        let mut found = Vec::new();
        for &(word, accepts) in &self.witnesses {
            let lacking = if accepts { self.wanted } else { self.given };
            found.extend(missing_piece(lacking, word, self.budget)?.map(|at| (at, word, accepts)));
        }
        let shortest = found.into_iter().min_by_key(|(missing, ..)| missing.piece.len());
        Ok(shortest.map(|(missing, word, accepts)| {
            let verb = match missing.anchor {
                Anchor::Anywhere => "contains",
                Anchor::Beginning => "begins with",
                Anchor::End => "ends with",
            };
            let (name, piece, word) = (&self.name, brief_word(&missing.piece), brief_word(word));
            Reason::from(if accepts {
                format!("{name} accepts {word}, but no right word {verb} {piece}")
            } else {
                format!("{name} rejects not only {word}, but every word that {verb} {piece}")
            })
        }))
    }

    /// The part of the answer that is to blame, or a kind of word that it always gets wrong.
    pub fn particular(&self) -> Result<Option<Reason>, Limit> {
        if let Some(reason) = self.endless_variable() {
            return Ok(Some(reason));
        }
        for kind in
            [Self::drawn_state, Self::variable, Self::piece, Self::set_of_states, Self::beginnings]
        {
            if let Some(reason) = self.budget.search(REASON_STEPS, || kind(self))? {
                return Ok(Some(reason));
            }
        }
        Ok(None)
    }

    /// All the words that it wrongly accepts and rejects, where their regexes are short. With the
    /// answer, this spells out the right language.
    pub fn wrong_words(&self, notation: Notation) -> Result<Option<String>, Limit> {
        let operators =
            if notation == Notation::Textbook { Operators::Basic } else { Operators::All };
        let mut clauses = Vec::new();
        for &(word, accepts) in &self.witnesses {
            let sides = if accepts { [self.given, self.wanted] } else { [self.wanted, self.given] };
            let regex =
                self.budget.search(REASON_STEPS, || wrong_words(sides, operators, self.budget))?;
            let Some(regex) = regex.filter(|regex| regex.size() <= 4 * MAX_REGEX_CHARS as u64)
            else {
                continue;
            };
            let style = RegexStyle { notation, alphabet: None };
            let text = style.spell(&regex);
            let verb = verb_for(accepts);
            if text == style.spell(&Regex::word(word.clone())) {
                clauses.push(format!("{verb} only {}", brief_word(word)));
            } else if text.chars().count() <= MAX_REGEX_CHARS {
                clauses.push(format!("{verb} exactly /{}/", spelling::printable(&text)));
            }
        }
        let text = format!("{} wrongly {}", self.name, clauses.join(", and wrongly "));
        Ok((!clauses.is_empty()).then_some(text))
    }
}

/// Why `given` is wrong on `input`, the first on which it differs from `wanted`.
pub fn machine_reason(
    given: &Machine,
    layout: Option<&BlockLayout>,
    wanted: &Machine,
    input: &[Symbol],
    budget: &Budget,
) -> Result<Option<Reason>, Limit> {
    let diagram = &given.diagram;
    let due = |output: Option<&Word>| match output {
        Some(output) => format!("write {}", brief_word(output)),
        None => "meet a missing edge".to_owned(),
    };
    let search = || {
        if let Some(confusion) = machine_confusion(given, input, wanted, budget)? {
            let [first, second] = confusion.continued();
            let [for_first, for_second] =
                confusion.words.each_ref().map(|(_, to)| due(to.as_ref()));
            let contrast = format!(
                "the last step of {first} must {for_first}, and that of {second} {for_second}"
            );
            return Ok(confusion.reason("both lead to", contrast, diagram, layout));
        }
        let (run, right) = (given.run(input, budget)?, wanted.run(input, budget)?);
        let should = due(right.outputs.get(input.len()));
        let state = |steps: usize| backticked(diagram.name(run.states[steps]));
        let symbol = input.last().map(backticked_symbol);
        let on = brief_word(input);
        let text = match (run.outputs.get(input.len()), symbol) {
            (None, Some(symbol)) => format!(
                "{} has no edge on {symbol}, but the last step of {on} must {should}",
                state(run.states.len() - 1)
            ),
            (Some(output), Some(symbol)) if diagram.kind == DiagramKind::Mealy => format!(
                "the edge from {} on {symbol} writes {}, but as the last step of {on} it must {should}",
                state(input.len() - 1),
                brief_word(output)
            ),
            _ => format!(
                "{on} leads to {}, which writes {}, but its last step must {should}",
                state(input.len()),
                brief_word(&run.outputs[input.len()])
            ),
        };
        Ok(Reason::from(text))
    };
    budget.optional(REASON_STEPS, search)
}
