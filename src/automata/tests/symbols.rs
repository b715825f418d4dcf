use super::*;
use std::collections::BTreeSet;

/// Runs of characters at both ends of Unicode and across the gap of the surrogates, and some names.
fn universe() -> Vec<Symbol> {
    let runs = ['\0'..='\u{1}', 'a'..='e', '\u{D7FE}'..='\u{E001}', '\u{10FFFE}'..=char::MAX];
    let names = ["", "ab", "b c", "coin"].map(Symbol::new);
    runs.into_iter().flatten().map(Symbol::Char).chain(names).collect()
}

fn random_set(rng: &mut Rng) -> (SymbolSet, BTreeSet<Symbol>) {
    let share = rng.u8(..5);
    let members: BTreeSet<_> = universe().into_iter().filter(|_| rng.u8(..4) < share).collect();
    (members.iter().cloned().collect(), members)
}

#[test]
fn symbol_sets_act_as_sets() {
    for_seeds(300, |rng| {
        let ((left, ours), (right, theirs)) = (random_set(rng), random_set(rng));
        assert!(left.iter().eq(ours.iter().cloned()));
        assert_eq!((left.len(), left.is_empty()), (ours.len(), ours.is_empty()));
        assert_eq!(left.union(&right), (&ours | &theirs).into_iter().collect());
        assert_eq!(left.intersection(&right), (&ours & &theirs).into_iter().collect());
        assert_eq!(left.difference(&right), (&ours - &theirs).into_iter().collect());
        assert_eq!(left.is_subset(&right), ours.is_subset(&theirs));
        assert_eq!((0..=ours.len()).filter_map(|i| left.get(i)).collect::<BTreeSet<_>>(), ours);
        let chars = left.ranges().flat_map(|(first, last)| first..=last).map(Symbol::Char);
        let names = left.names().iter().cloned().map(Symbol::Name);
        assert_eq!(chars.chain(names).collect::<BTreeSet<_>>(), ours);
        for symbol in universe() {
            assert_eq!(left.contains(&symbol), ours.contains(&symbol));
            assert_eq!(left.after(&symbol).as_ref(), ours.iter().find(|other| **other > symbol));
        }
    });
}

#[test]
fn classes_part_exactly_the_symbols_that_some_label_parts() {
    for_seeds(200, |rng| {
        let alphabet = random_set(rng).0;
        let labels: Vec<_> = (0..rng.u8(..4)).map(|_| random_set(rng).0).collect();
        let classes = Classes::separating(&alphabet, &labels, &budget()).unwrap();
        let whole = SymbolSet::union_of(labels.iter().chain([&alphabet]));
        assert_eq!((classes.alphabet(), &SymbolSet::union_of(classes.sets())), (&whole, &whole));
        assert!(classes.sets().is_sorted_by_key(SymbolSet::first));
        let signature =
            |s: &Symbol| labels.iter().map(|label| label.contains(s)).collect::<Vec<_>>();
        for symbol in universe() {
            let alike =
                || whole.iter().filter(|other| signature(other) == signature(&symbol)).collect();
            let class = classes.class_of(&symbol).map(|class| classes.set(class).clone());
            assert_eq!(class, whole.contains(&symbol).then(alike));
        }
        let probe = random_set(rng).0;
        let meets = |&class: &ClassId| !classes.set(class).intersection(&probe).is_empty();
        assert_eq!(classes.within(&probe), classes.ids().filter(meets).collect::<Vec<_>>());
    });
}

#[test]
fn joint_classes_refine_each_part() {
    for_seeds(200, |rng| {
        let mut part =
            || Classes::separating(&random_set(rng).0, [&random_set(rng).0], &budget()).unwrap();
        let parts = [part(), part()];
        let extra = random_set(rng).0;
        let joint = Classes::joint(&extra, &parts, &budget()).unwrap();
        assert_eq!(*joint.alphabet(), extra.union(parts[0].alphabet()).union(parts[1].alphabet()));
        for part in &parts {
            for (set, pieces) in part.sets().iter().zip(part.pieces_in(&joint)) {
                assert_eq!(
                    *set,
                    SymbolSet::union_of(pieces.into_iter().map(|class| joint.set(class)))
                );
            }
        }
    });
}
