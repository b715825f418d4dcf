//! Repairs of Moore and Mealy machines, in words and as edits of their blocks.

use super::hint::{Hint, SUSPECT};
use super::patch::{LineChange, patch};
use super::proposals::keeps_states;
use crate::automata::repair::{MachineEdit, MachineSearch};
use crate::automata::{Budget, DiagramKind, Label, Limit, Machine, Output, StateDiagram};
use crate::diagnostic::{backticked, brief_word};
use crate::ir::{BlockLayout, Constant};
use crate::source::{Sources, TextEdit};
use crate::spelling;
use crate::spelling::block::{fa_block, moore_output};

const MAX_EDITS: usize = 2;
const STEPS: u64 = 12_000_000;

fn in_words(edit: &MachineEdit, diagram: &StateDiagram) -> String {
    let state = |state: &_| backticked(diagram.name(*state));
    let output = |output: &Output| backticked(&spelling::output(output));
    match edit {
        MachineEdit::Start { old, new } => {
            format!("start in {}, not in {}", state(new), state(old))
        }
        MachineEdit::Writes { state: writer, old, new } => {
            let [old, new] = [old, new].map(|word| brief_word(word));
            format!("make {} write {new}, not {old}", state(writer))
        }
        MachineEdit::Edge { from, symbols, old, new } => {
            let label = spelling::label(&Label::Symbols(symbols.clone()), Some(&diagram.alphabet));
            let edge = format!("edge from {} on {}", state(from), backticked(&label));
            match (old, new) {
                (Some((old, _)), Some((new, _))) if old != new => {
                    format!("send the {edge} to {}, not to {}", state(new), state(old))
                }
                (Some((_, old)), Some((_, new))) => {
                    format!("make the {edge} write {}, not {}", output(new), output(old))
                }
                (None, Some((to, written))) if diagram.kind == DiagramKind::Mealy => {
                    format!("add an {edge} to {} that writes {}", state(to), output(written))
                }
                (None, Some((to, _))) => format!("add an {edge} to {}", state(to)),
                (_, None) => format!("remove the {edge}"),
            }
        }
    }
}

/// Adds the edits of the block, unless two of them fall on one line.
fn add_fix(
    hint: &mut Hint,
    layout: &BlockLayout,
    [before, after]: [&StateDiagram; 2],
    sources: &Sources,
) {
    let mut lines = patch(layout, [before, after], &[], sources);
    let mut outputs = Vec::new();
    let mut silent = Vec::new();
    for state in after.state_ids().filter(|&id| before.states[id].output != after.states[id].output)
    {
        let text = moore_output(&after.states[state]);
        let places = Vec::from_iter(layout.outputs.iter().filter(|(writer, _)| *writer == state));
        outputs.extend(places.iter().map(|(_, place)| TextEdit::new(*place, &text)));
        silent.extend(
            places.is_empty().then(|| format!("{} / {text}", spelling::state(after.name(state)))),
        );
    }
    lines.extend((!silent.is_empty()).then_some(LineChange { old: None, new: silent }));
    let clashes = |edit: &TextEdit| {
        lines.iter().filter_map(|line| line.old).any(|line| line.contains(edit.span))
    };
    if !outputs.iter().any(clashes) {
        hint.add_lines(&lines, layout, sources);
        hint.labels.extend(outputs.iter().map(|edit| (edit.span, SUSPECT.to_owned())));
        hint.help.fix.extend(outputs);
    }
}

/// How to make the machine of `constant` write what `wanted` does, if little is wrong. If the start
/// is free, `wanted` is in its Mealy form.
pub fn machine_hint(
    constant: &Constant,
    wanted: &Machine,
    is_start_free: bool,
    sources: &Sources,
    budget: &Budget,
) -> Result<Option<Hint>, Limit> {
    let Some(before) = constant.value.drawn() else { return Ok(None) };
    let allows_result =
        &|after: &StateDiagram| keeps_states(before, after) && after.alphabet == before.alphabet;
    let search = MachineSearch { wanted, is_start_free, allows_result, budget };
    let Some(edits) = budget.search(STEPS, || search.fewest_edits(before, MAX_EDITS))? else {
        return Ok(None);
    };
    let after = before.with_machine_edits(&edits);
    let changes = Vec::from_iter(edits.iter().map(|edit| in_words(edit, before)));

    let mut hint = Hint::in_words(&constant.name, &changes, fa_block(&constant.stem(), &after));
    if let Some(layout) = &constant.layout {
        add_fix(&mut hint, layout, [before, &after], sources);
    }
    Ok(Some(hint))
}
