//! What the name of a hand-made state says that it stands for.

use super::cells::CellTable;
use super::forms::StandardForm;
use super::state_names::{set_members, structured};
use crate::automata::{StateDiagram, StateId};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    Free,
    /// The set or pair of this state of the construction.
    Of(StateId),
    /// A set or pair that the construction does not reach.
    Wrong,
}

impl Naming {
    pub fn allows(self, state: StateId) -> bool {
        self == Naming::Free || self == Naming::Of(state)
    }
}

/// The naming of each state of `given`, whose cells are `table`.
pub fn naming(given: &StateDiagram, table: &CellTable, form: &StandardForm) -> Vec<Naming> {
    let mut meanings = FxHashMap::default();
    for (state, names) in StateId::enumerate(&form.names) {
        for name in names.iter().filter_map(|name| structured(name)) {
            meanings.entry(name).or_insert(state);
        }
    }
    let without_optional_members = |name: &str| {
        let (optional, required): (Vec<_>, Vec<_>) =
            set_members(name)?.into_iter().partition(|member| form.optional.contains_key(member));
        let state = *meanings.get(&structured(&format!("{{{}}}", required.join(",")))?)?;
        optional.iter().all(|member| form.optional[member] == state).then_some(state)
    };
    let copies_empty_set = form.diagram.states.iter().any(|state| state.name == "∅");
    let naming_of = |row: StateId| {
        let Some(name) = structured(given.name(row)) else { return Naming::Free };
        // `∅` is the usual name of a trap in any construction, and of nothing else.
        let is_free = match name.as_str() {
            "∅" => table.is_trap(row) || copies_empty_set,
            _ => meanings.is_empty(),
        };
        match meanings.get(&name).copied().or_else(|| without_optional_members(&name)) {
            Some(state) => Naming::Of(state),
            None if is_free => Naming::Free,
            None => Naming::Wrong,
        }
    };
    given.state_ids().map(naming_of).collect()
}
