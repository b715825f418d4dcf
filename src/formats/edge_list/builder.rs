//! Collects what the lines of a file say, and makes the tightest table of it.

use super::edge_log::EdgeLog;
use super::interner::LabelTable;
use super::states::{StateKey, StateKeys, StateNumbering};
use crate::automata::{
    Automaton, Budget, ClassId, Classes, Dfa, Limit, Move, NfaBuilder, StateId, Symbol, SymbolSet,
    bytes_of, weighted,
};
use crate::formats::FileContent;
use std::sync::Arc;

/// Wider alphabets get sparse rows, so no state needs room for more targets than this.
const MAX_FULL_ROW: usize = 32;

#[derive(Default)]
pub struct EdgeListBuilder {
    pub names: StateKeys,
    pub labels: LabelTable,
    pub edges: EdgeLog,
    pub starts: Vec<StateKey>,
    pub finals: Vec<StateKey>,
    /// States that are listed, and may be mentioned nowhere else.
    pub listed: Vec<StateKey>,
}

impl EdgeListBuilder {
    pub fn heap_bytes(&self) -> usize {
        let lists = bytes_of(&self.starts) + bytes_of(&self.finals) + bytes_of(&self.listed);
        lists + self.names.heap_bytes() + self.labels.heap_bytes() + self.edges.heap_bytes()
    }

    /// Ends the collecting.
    pub fn number_states(&mut self, budget: &Budget) -> Result<StateNumbering, Limit> {
        self.edges.close_row();
        let _collected = budget.hold(self.heap_bytes());
        let lists = [&self.starts, &self.finals, &self.listed];
        let mentions = 2 * self.edges.len() + lists.iter().map(|list| list.len()).sum::<usize>();
        let sources = self.edges.runs().flat_map(|(sources, _)| sources);
        let others = self.edges.targets().chain(lists.into_iter().flatten().copied());
        let numbering = self.names.numbering(sources, others, mentions, budget)?;
        budget.check_size(numbering.len(), 0)?;
        Ok(numbering)
    }

    pub fn accepting(&self, numbering: &StateNumbering) -> Vec<bool> {
        let mut accepting = vec![false; numbering.len()];
        self.finals.iter().for_each(|&key| accepting[numbering.id(key)] = true);
        accepting
    }

    /// `meanings` has the symbol of each label, or `None` for ε.
    pub fn finish(
        mut self,
        numbering: StateNumbering,
        meanings: &[Option<Symbol>],
        budget: &Budget,
    ) -> Result<FileContent, Limit> {
        let classes = class_for_each(meanings.iter().flatten().cloned(), budget)?;
        let class_of: Vec<_> =
            meanings.iter().map(|meaning| classes.class_of(meaning.as_ref()?)).collect();
        let accepting = self.accepting(&numbering);
        self.finals = Vec::new();
        let automaton = if self.is_table_in_order(&class_of) {
            self.pour_into_dfa(&numbering, classes, &class_of, &accepting, budget)?.into()
        } else {
            let nfa = self.pour_into_nfa(&numbering, &class_of, accepting, budget)?;
            Automaton::tightest(nfa.build(classes), budget)?
        };
        Ok(FileContent::Table { automaton, names: self.names.list(numbering) })
    }

    /// Whether the edges are deterministic and come state by state, as a table wants them.
    fn is_table_in_order(&self, class_of: &[Option<ClassId>]) -> bool {
        let mut last_run_of_class = vec![usize::MAX; class_of.len()];
        let mut next_source = 0;
        self.starts.len() == 1
            && self.edges.runs().enumerate().all(|(run, (sources, labels))| {
                let mut is_new =
                    |class: ClassId| std::mem::replace(&mut last_run_of_class[class], run) != run;
                std::mem::replace(&mut next_source, sources.end) <= sources.start
                    && labels.iter().all(|&label| class_of[label as usize].is_some_and(&mut is_new))
            })
    }

    fn pour_into_dfa(
        &mut self,
        numbering: &StateNumbering,
        classes: Arc<Classes>,
        class_of: &[Option<ClassId>],
        accepting: &[bool],
        budget: &Budget,
    ) -> Result<Dfa, Limit> {
        let row_bytes = 1 + 4 * classes.len().min(MAX_FULL_ROW);
        budget.check_size(0, weighted([(self.heap_bytes(), 1), (accepting.len(), row_bytes)]))?;
        let mut dfa = Dfa::new(classes);
        dfa.start = numbering.id(self.starts[0]);
        dfa.reserve(accepting.len());
        let mut targets = self.edges.take_targets();
        let mut row = Vec::new();
        let mut sorted = Vec::new();
        for (sources, labels) in self.edges.runs() {
            row.clear();
            let classes = labels.iter().filter_map(|&label| class_of[label as usize]);
            row.extend(classes.map(|class| Move { class, target: StateId::ZERO }));
            let is_sorted = row.is_sorted();
            budget.tick(sources.len().saturating_mul(row.len()))?;
            for source in sources.map(|key| numbering.id(key).index()) {
                (dfa.len()..source).for_each(|bare| dfa.push_state(accepting[bare], &[]));
                for (edge, target) in row.iter_mut().zip(&mut targets) {
                    edge.target = numbering.id(target);
                }
                if !is_sorted {
                    sorted.clone_from(&row);
                    sorted.sort_unstable();
                }
                dfa.push_state(accepting[source], if is_sorted { &row } else { &sorted });
            }
            budget.check_size(0, dfa.heap_bytes())?;
        }
        accepting[dfa.len()..].iter().for_each(|&accepts| dfa.push_state(accepts, &[]));
        Ok(dfa)
    }

    fn pour_into_nfa(
        &mut self,
        numbering: &StateNumbering,
        class_of: &[Option<ClassId>],
        accepting: Vec<bool>,
        budget: &Budget,
    ) -> Result<NfaBuilder, Limit> {
        budget.tick(self.edges.len().saturating_mul(4))?;
        let sizes = [(self.heap_bytes(), 1), (self.edges.len(), size_of::<(StateKey, Move)>())];
        budget.check_size(0, weighted(sizes))?;
        let starts = self.starts.iter().map(|&key| numbering.id(key)).collect();
        let moves = Vec::with_capacity(self.edges.len());
        let mut nfa = NfaBuilder { starts, accepting, moves, ..NfaBuilder::default() };
        for (from, label, to) in std::mem::take(&mut self.edges).edges() {
            let (from, to) = (numbering.id(from), numbering.id(to));
            match class_of[label as usize] {
                Some(class) => nfa.add_move(from, class, to),
                // An ε loop does nothing but mention its state.
                None if from == to => {}
                None => nfa.add_epsilon(from, to),
            }
        }
        nfa.check(budget)?;
        Ok(nfa)
    }
}

/// The classes in which each of `symbols` stands alone.
pub fn class_for_each(
    symbols: impl IntoIterator<Item = Symbol>,
    budget: &Budget,
) -> Result<Arc<Classes>, Limit> {
    let sets: Vec<_> = symbols.into_iter().map(SymbolSet::single).collect();
    budget.check_size(0, size_of_val(&sets[..]).saturating_mul(6))?;
    Classes::separating(&SymbolSet::default(), &sets, budget)
}
