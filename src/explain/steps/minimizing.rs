//! Minimization, round by round.

use super::worksheet::{MAX_ROWS, Worksheet, plain_word};
use crate::automata::decide::first_word;
use crate::automata::minimize::{rounds, searched};
use crate::automata::{
    Connective, Dfa, DiagramKind, Limit, Machine, NamedAutomaton, State, StateDiagram, StateId,
    Term, Word,
};
use crate::diagnostic::{counted, some_of};
use crate::eval::EvalError;
use crate::explain::document::{Block, Table};
use crate::explain::explainer::Subexpr;
use crate::explain::tables::plain_name;
use std::sync::Arc;

/// The rounds of a larger automaton are more than anyone reads, and quadratic to work out.
const MAX_STATES: usize = 2_000;
const MAX_ROUNDS: usize = 30;
const MAX_LISTED: usize = 40;

fn members(blocks: &[u32]) -> Vec<Vec<StateId>> {
    let mut members = vec![Vec::new(); blocks.iter().max().map_or(0, |&last| last as usize + 1)];
    StateId::enumerate(blocks).for_each(|(state, &block)| members[block as usize].push(state));
    members
}

/// A number for each state of a Moore machine, the same for those that write the same.
fn output_colours(machine: &StateDiagram) -> Vec<u32> {
    let mut outputs = indexmap::IndexSet::new();
    machine.states.iter().map(|state| outputs.insert_full(&state.output).0 as u32).collect()
}

fn spelt(diagram: &StateDiagram, states: &[StateId]) -> String {
    format!(
        "{{{}}}",
        some_of(states.iter().map(|&state| plain_name(diagram.name(state))), MAX_LISTED)
    )
}

impl Worksheet<'_, '_> {
    pub(super) fn minimization(&mut self, subject: Subexpr) -> Result<(), EvalError> {
        let name = self.explainer.name(subject);
        let budget = self.budget();
        let dfa = if self.explainer.program().node(subject.id).ty.is_regex() {
            let dfa = self.subject(subject)?.determinized(budget)?;
            self.say("The subset construction comes first:");
            self.automaton(&dfa)?;
            self.lettered(dfa)?
        } else {
            self.as_dfa(subject)?
        };
        if self.is_small(dfa.state_count()) {
            let complete = self.completed(&dfa, &name)?.to_diagram(budget)?;
            let diagram = self.reachable_part(&complete)?;
            let table = Dfa::from_deterministic(&diagram.to_nfa(budget)?, budget)?;
            self.say(
                "Round 0 separates the accepting states from the rest. Each later round splits \
                 the states of a block that some symbol sends to different blocks:",
            );
            let colours: Vec<_> =
                table.accepting.iter().map(|&accepting| u32::from(accepting)).collect();
            let from = |start| {
                let mut dfa = table.clone();
                dfa.start = start;
                Term::from(dfa)
            };
            let separate =
                |p, q| first_word(&Term::pair(Connective::Xor, &from(p), &from(q)), budget);
            self.refinement(
                &diagram,
                &table,
                rounds(&table, &colours, budget)?,
                "is accepted from just one",
                separate,
            )?;
        }
        let minimal = self.explainer.evaluator.minimal_dfa(subject.id)?;
        self.say(format!("The minimal DFA has {}:", counted(minimal.state_count(), "state")));
        self.automaton(&minimal)
    }

    pub(super) fn machine_minimization(
        &mut self,
        subject: Subexpr,
        whole: Subexpr,
    ) -> Result<(), EvalError> {
        let machine = self.explainer.evaluator.machine(subject.id)?;
        let budget = self.budget();
        if self.is_small(machine.diagram.states.len()) {
            let diagram = self.reachable_part(&machine.diagram)?;
            let from = |start| {
                Machine::new(
                    Arc::new(StateDiagram { starts: vec![start], ..diagram.clone() }),
                    budget,
                )
            };
            let reachable = from(diagram.starts[0])?;
            let table = Dfa::from_deterministic(&diagram.to_nfa(budget)?, budget)?;
            self.say(
                "Round 0 splits the states by what they write. Each later round splits the states \
                 of a block that some symbol sends to different blocks:",
            );
            let colours = if diagram.kind == DiagramKind::Moore {
                output_colours(&diagram)
            } else {
                reachable.colours(budget)?
            };
            let rounds = rounds(&table, &colours, budget)?;
            self.refinement(&diagram, &table, rounds, "gives different outputs", |p, q| {
                from(p)?.first_difference(&from(q)?, budget)
            })?;
        }
        self.say("The minimal machine:");
        self.show(whole)
    }

    /// Sets of sets of Thompson's numbers cannot be read, so the subsets get letters, as in a
    /// textbook.
    fn lettered(&mut self, subsets: NamedAutomaton) -> Result<NamedAutomaton, EvalError> {
        if subsets.state_count() > 26 {
            return Ok(subsets);
        }
        let mut diagram = Arc::unwrap_or_clone(subsets.to_diagram(self.budget())?);
        let rename = |(state, letter): (&mut State, char)| {
            vec![
                letter.to_string(),
                plain_name(&std::mem::replace(&mut state.name, letter.to_string())),
            ]
        };
        let rows = diagram.states.iter_mut().zip('A'..).map(rename).collect();
        self.say("Give the subsets short names:");
        self.blocks.push(Block::Table(Table::of_rows(["name", "subset"], rows)));
        Ok(NamedAutomaton::of_diagram(Arc::new(diagram), self.budget())?)
    }

    fn is_small(&mut self, states: usize) -> bool {
        if states > MAX_STATES {
            self.say(format!("The rounds over its {states} states are left out."));
        }
        states <= MAX_STATES
    }

    fn reachable_part(&mut self, diagram: &StateDiagram) -> Result<StateDiagram, EvalError> {
        let reachable = diagram.to_nfa(self.budget())?.reachable();
        let lost: Vec<_> = diagram.state_ids().filter(|&state| !reachable[state]).collect();
        self.say(if lost.is_empty() {
            "Every state is reachable.".to_owned()
        } else {
            format!("No word reaches {}, so that goes.", spelt(diagram, &lost))
        });
        Ok(diagram.restricted(&reachable))
    }

    fn refinement(
        &mut self,
        diagram: &StateDiagram,
        table: &Dfa,
        rounds: Vec<Vec<u32>>,
        how_it_tells: &str,
        separate: impl Fn(StateId, StateId) -> Result<Option<Word>, Limit>,
    ) -> Result<(), EvalError> {
        let row = |round: usize| {
            let blocks = members(&rounds[round]);
            let shown: Vec<_> =
                blocks.iter().take(MAX_LISTED).map(|block| spelt(diagram, block)).collect();
            let rest = (blocks.len() > MAX_LISTED)
                .then(|| format!(" and {} more", blocks.len() - MAX_LISTED));
            vec![round.to_string(), shown.join(" ") + &rest.unwrap_or_default()]
        };
        self.blocks.push(Block::Table(Table::new(
            ["round", "blocks"],
            rounds.len(),
            MAX_ROUNDS,
            row,
        )));
        let last = &rounds[rounds.len() - 1];
        let blocks = members(last);
        let merged: Vec<_> = blocks
            .iter()
            .filter(|block| block.len() > 1)
            .map(|block| spelt(diagram, block))
            .collect();
        let outcome = if merged.is_empty() {
            "No states merge".to_owned()
        } else {
            format!("These states merge: {}", some_of(merged, MAX_LISTED))
        };
        self.say(format!("Round {} would change nothing. {outcome}.", rounds.len()));
        if blocks.len() > 1 {
            self.say(format!(
                "Each pair of blocks stays apart because of a word that {how_it_tells}:"
            ));
            let all = (0..blocks.len()).flat_map(|p| (p + 1..blocks.len()).map(move |q| (p, q)));
            let mut rows = Vec::new();
            for (p, q) in all.take(MAX_ROWS) {
                let word = separate(blocks[p][0], blocks[q][0])?.unwrap_or_default();
                let [first, second] = [p, q].map(|block| spelt(diagram, &blocks[block]));
                rows.push(vec![first, second, plain_word(&word)]);
            }
            let omitted = blocks.len() * (blocks.len() - 1) / 2 - rows.len();
            let pairs = Table::of_rows(["block", "block", "word"], rows);
            self.blocks.push(Block::Table(Table { stubs: 2, omitted, ..pairs }));
        }
        self.numbering(diagram, table, last)
    }

    /// Says which block becomes which state of the result.
    fn numbering(
        &mut self,
        diagram: &StateDiagram,
        table: &Dfa,
        blocks: &[u32],
    ) -> Result<(), EvalError> {
        let found =
            searched(table, self.budget())?.1.into_iter().map(|state| blocks[state] as usize);
        let mut order = Vec::from_iter(indexmap::IndexSet::<_>::from_iter(found));
        let members = members(blocks);
        // `minimize` numbers the dead state last.
        let live = diagram.to_nfa(self.budget())?.live();
        order.sort_by_key(|&block| !live[members[block][0]]);
        let names = order
            .iter()
            .enumerate()
            .take(MAX_LISTED)
            .map(|(number, &block)| format!("{number} = {}", spelt(diagram, &members[block])));
        self.say(format!("Each block becomes a state: {}.", Vec::from_iter(names).join(", ")));
        self.note_left_out(order.len().saturating_sub(MAX_LISTED), "block");
        Ok(())
    }
}
