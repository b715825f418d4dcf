//! L*, round by round.

use super::worksheet::{MAX_ROWS, Worksheet, plain_word};
use crate::automata::learn::learn;
use crate::diagnostic::counted;
use crate::eval::EvalError;
use crate::explain::document::{Block, Table};
use crate::explain::explainer::Subexpr;

const MAX_ROUNDS: usize = 12;
const MAX_COLUMNS: usize = 16;

impl Worksheet<'_, '_> {
    pub(super) fn learning(&mut self, subject: Subexpr, whole: Subexpr) -> Result<(), EvalError> {
        let (teacher, _) =
            self.explainer.evaluator.minimal_dfa(subject.id)?.explicit_dfa(self.budget())?;
        let (_, rounds, count) = learn(&teacher, MAX_ROUNDS, self.budget())?;
        self.say(
            "A cell is 1 if the prefix of its row followed by the suffix of its column is in the \
             language. The numbered rows all differ and are the states of the guess; each row \
             below them extends one by a symbol, and equals one of them.",
        );
        for (number, round) in (1..).zip(&rounds) {
            self.say(format!("Round {number}:"));
            let suffixes = round.suffixes.iter().take(MAX_COLUMNS).map(|suffix| plain_word(suffix));
            let row = |index: usize| {
                let (prefix, answers) = &round.rows[index];
                let state = if index < round.states { index.to_string() } else { String::new() };
                let answers =
                    answers.iter().take(MAX_COLUMNS).map(|&answer| u8::from(answer).to_string());
                [state, plain_word(prefix)].into_iter().chain(answers).collect()
            };
            let header = ["state", "prefix"].map(str::to_owned).into_iter().chain(suffixes);
            self.blocks.push(Block::Table(Table {
                stubs: 2,
                ..Table::new(header, round.rows.len(), MAX_ROWS, row)
            }));
            self.note_left_out(round.suffixes.len().saturating_sub(MAX_COLUMNS), "column");
            let guess = format!("The guess has {}", counted(round.states, "state"));
            self.say(match &round.counterexample {
                Some(word) => format!(
                    "{guess}. The counterexample is {}, whose suffixes become columns.",
                    plain_word(word)
                ),
                None => format!("{guess}, and is right."),
            });
        }
        self.note_left_out(count - rounds.len(), "round");
        self.show(whole)
    }
}
