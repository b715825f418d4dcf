//! Single edits of an NFA. Each is tried on the words that earlier ones got wrong, and only one
//! that gets them all right goes to the decision engine. What this finds within its steps earns
//! credit, so it keeps a count of steps, and a run search, of its own.

use super::edit::Edit;
use crate::automata::decide::any_difference;
use crate::automata::{
    Automaton, Budget, Classes, Label, Limit, Rows, StateDiagram, StateId, Symbol, Term, Word,
};

struct Trial<'a> {
    diagram: &'a StateDiagram,
    outgoing: Rows<usize>,
    seen: Vec<bool>,
    pending: Vec<(StateId, usize)>,
}

impl Trial<'_> {
    /// Whether the diagram would accept `word` after `edit`.
    fn accepts(&mut self, edit: &Edit, word: &[Symbol], budget: &Budget) -> Result<bool, Limit> {
        let diagram = self.diagram;
        let places = word.len() + 1;
        budget.check_size(0, diagram.states.len().saturating_mul(places))?;
        budget.tick(8 + diagram.states.len() * places / 16)?;
        self.seen.clear();
        self.seen.resize(diagram.states.len() * places, false);
        self.pending.clear();
        let (old_start, new_start) =
            if let Edit::Start { old, new } = *edit { (old, new) } else { (None, None) };
        let starts = diagram.starts.iter().copied().filter(|&start| Some(start) != old_start);
        self.pending.extend(starts.chain(new_start).map(|start| (start, 0)));
        while let Some((state, read)) = self.pending.pop() {
            if std::mem::replace(&mut self.seen[state.index() * places + read], true) {
                continue;
            } else if read == word.len()
                && diagram.states[state].accepting != (*edit == Edit::Flip(state))
            {
                return Ok(true);
            }
            let mut removed = None;
            if let Edit::Edge { from, label, old, new } = edit
                && *from == state
                && let Some(length) = label.reads(&word[read..])
            {
                removed = old.map(|old| (old, read + length));
                self.pending.extend(new.map(|new| (new, read + length)));
            }
            let edges = self.outgoing.row(state).iter().map(|&index| &diagram.edges[index]);
            let steps =
                edges.filter_map(|edge| Some((edge.to, read + edge.label.reads(&word[read..])?)));
            self.pending.extend(steps.filter(|&step| Some(step) != removed));
            budget.tick(2 + 2 * self.outgoing.row(state).len())?;
        }
        Ok(false)
    }
}

/// Every single edit, the likelier mistakes first.
fn candidates<'a>(
    diagram: &'a StateDiagram,
    classes: &'a Classes,
) -> impl Iterator<Item = Edit> + 'a {
    let states = move || diagram.state_ids();
    let of_class = move |class| Label::Symbols(classes.set(class).clone());
    let changes = diagram.edges.iter().flat_map(move |edge| {
        let pieces =
            if let Label::Symbols(set) = &edge.label { classes.within(set) } else { Vec::new() };
        let split = if pieces.len() > 1 { pieces } else { Vec::new() };
        let labels = [edge.label.clone()].into_iter().chain(split.into_iter().map(of_class));
        let (from, old) = (edge.from, Some(edge.to));
        labels.flat_map(move |label| {
            let targets =
                [None].into_iter().chain(states().map(Some).filter(move |&new| new != old));
            targets.map(move |new| Edit::Edge { from, label: label.clone(), old, new })
        })
    });
    let labels = classes
        .ids()
        .map(of_class)
        .chain([Label::Symbols(classes.alphabet().clone()), Label::Epsilon]);
    let additions = labels.flat_map(move |label| {
        let ends = states().flat_map(move |from| states().map(move |to| (from, to)));
        ends.map(move |(from, to)| Edit::Edge {
            from,
            label: label.clone(),
            old: None,
            new: Some(to),
        })
    });
    let olds = diagram.starts.iter().copied().map(Some).chain([None]);
    let starts = olds.flat_map(move |old| {
        let removal = (diagram.starts.len() > 1).then_some(None);
        states().map(Some).chain(removal).map(move |new| Edit::Start { old, new })
    });
    states().map(Edit::Flip).chain(changes).chain(starts).chain(additions)
}

pub fn single_edit(
    diagram: &StateDiagram,
    wanted: &Term,
    budget: &Budget,
) -> Result<Option<Vec<Edit>>, Limit> {
    let given_nfa = diagram.to_nfa(budget)?;
    let parts = wanted.leaves().into_iter().map(Automaton::classes).chain([&given_nfa.classes]);
    let classes = Classes::joint(&diagram.alphabet, parts, budget)?;
    let mut trial = Trial {
        diagram,
        outgoing: diagram.edges_by_state(),
        seen: Vec::new(),
        pending: Vec::new(),
    };
    let mut lessons: Vec<(Word, bool)> = Vec::new();
    'candidates: for edit in candidates(diagram, &classes) {
        budget.tick(16)?;
        for (word, due) in lessons.iter().rev() {
            if trial.accepts(&edit, word, budget)? != *due {
                continue 'candidates;
            }
        }
        let edits = vec![edit];
        let edited = diagram.edited(&edits).to_nfa(budget)?;
        budget.tick(64 * edited.size())?;
        let Some(word) = any_difference(&edited.into(), wanted, budget)? else {
            return Ok(Some(edits));
        };
        let due = wanted.accepts(&word, budget)?;
        lessons.push((word, due));
    }
    Ok(None)
}
