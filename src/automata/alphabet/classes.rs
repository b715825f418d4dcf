//! Equivalence classes of symbols (minterms): those that an automaton treats alike.

use super::symbol_set::{Rank, rank};
use crate::automata::{Budget, ClassId, Ids, Limit, Symbol, SymbolSet, Word, sorted_set};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Classes are numbered by their first symbols, so a search in class order meets words in order.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Classes {
    alphabet: SymbolSet,
    sets: Vec<SymbolSet>,
    /// Sorted half-open spans of characters, each within one class.
    spans: Vec<(Rank, Rank, ClassId)>,
    /// The class of each of the alphabet's names.
    of_name: Vec<ClassId>,
}

impl Classes {
    /// The fewest classes such that each of `labels` is a union of them. The alphabet is
    /// `alphabet` and whatever the labels add to it.
    pub fn separating<'a>(
        alphabet: &SymbolSet,
        labels: impl IntoIterator<Item = &'a SymbolSet>,
        budget: &Budget,
    ) -> Result<Arc<Classes>, Limit> {
        let mut seen = FxHashSet::default();
        let labels: Vec<_> = labels.into_iter().filter(|label| seen.insert(*label)).collect();
        let all = || labels.iter().copied().chain([alphabet]);
        let whole = SymbolSet::union_of(all());
        let cuts = sorted_set(all().flat_map(|set| &set.spans).flat_map(|s| [s.0, s.1]));

        // An atom is the stretch after a cut, or a name. Each label gives the atoms in it new
        // colours, one for each old colour; those outside the alphabet keep colour 0.
        let mut colours = vec![0u64; cuts.len() + whole.names.len()];
        let mut fresh = 0;
        for set in labels.iter().copied().chain([&whole]) {
            let cut_at = |rank| cuts.partition_point(|&cut| cut < rank);
            let stretches = set.spans.iter().flat_map(|span| cut_at(span.0)..cut_at(span.1));
            let names = set.names.iter().filter_map(|name| whole.names.binary_search(name).ok());
            let mut recoloured = FxHashMap::default();
            for atom in stretches.chain(names.map(|index| cuts.len() + index)) {
                budget.tick(1)?;
                colours[atom] = *recoloured.entry(colours[atom]).or_insert_with(|| {
                    fresh += 1;
                    fresh
                });
            }
        }

        let mut groups: FxHashMap<u64, SymbolSet> = FxHashMap::default();
        for (atom, &colour) in colours.iter().enumerate().filter(|(_, colour)| **colour != 0) {
            let group = groups.entry(colour).or_default();
            match atom.checked_sub(cuts.len()) {
                Some(name) => group.names.push(whole.names[name].clone()),
                None => group.spans.push((cuts[atom], cuts[atom + 1])),
            }
        }
        let sets = groups.into_values().map(|set| SymbolSet::tidied(set.spans, set.names));
        Ok(Arc::new(Classes::of_disjoint(whole, sets.collect())))
    }

    fn of_disjoint(alphabet: SymbolSet, mut sets: Vec<SymbolSet>) -> Classes {
        sets.sort_by_cached_key(SymbolSet::first);
        let mut spans = Vec::new();
        let mut of_name = vec![ClassId::default(); alphabet.names.len()];
        for (class, set) in ClassId::enumerate(&sets) {
            spans.extend(set.spans.iter().map(|&(from, to)| (from, to, class)));
            for index in set.names.iter().filter_map(|n| alphabet.names.binary_search(n).ok()) {
                of_name[index] = class;
            }
        }
        spans.sort_unstable();
        Classes { alphabet, sets, spans, of_name }
    }

    /// These classes joined into `count` groups, which are numbered by their first members.
    pub fn grouped(&self, groups: &[ClassId], count: usize) -> Classes {
        let mut members = vec![Vec::new(); count];
        self.sets.iter().zip(groups).for_each(|(set, &group)| members[group].push(set));
        let sets = members.into_iter().map(SymbolSet::union_of).collect();
        Classes::of_disjoint(self.alphabet.clone(), sets)
    }

    /// The coarsest classes that refine each of `parts` and cover `alphabet` too.
    pub fn joint<'a>(
        alphabet: &SymbolSet,
        parts: impl IntoIterator<Item = &'a Arc<Classes>>,
        budget: &Budget,
    ) -> Result<Arc<Classes>, Limit> {
        let parts: Vec<_> = parts.into_iter().collect();
        match parts.split_first() {
            Some((&first, rest))
                if rest.iter().all(|&part| part == first)
                    && alphabet.is_subset(&first.alphabet) =>
            {
                Ok(first.clone())
            }
            _ => Classes::separating(alphabet, parts.iter().flat_map(|part| &part.sets), budget),
        }
    }

    pub fn alphabet(&self) -> &SymbolSet {
        &self.alphabet
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn ids(&self) -> impl Ids<ClassId> + use<> {
        ClassId::range(self.sets.len())
    }

    pub fn sets(&self) -> &[SymbolSet] {
        &self.sets
    }

    pub fn set(&self, class: ClassId) -> &SymbolSet {
        &self.sets[class]
    }

    pub fn class_of(&self, symbol: &Symbol) -> Option<ClassId> {
        match symbol {
            Symbol::Char(c) => {
                let place = self.spans.partition_point(|span| span.1 <= rank(*c));
                self.spans.get(place).filter(|span| span.0 <= rank(*c)).map(|span| span.2)
            }
            Symbol::Name(name) => {
                self.alphabet.names.binary_search(name).ok().map(|index| self.of_name[index])
            }
        }
    }

    /// The classes that share a symbol with `label`, in order.
    pub fn within(&self, label: &SymbolSet) -> Vec<ClassId> {
        let mut found = Vec::new();
        for &(from, to) in &label.spans {
            let first = self.spans.partition_point(|span| span.1 <= from);
            found.extend(self.spans[first..].iter().take_while(|s| s.0 < to).map(|s| s.2));
        }
        found.extend(label.names.iter().filter_map(|n| self.class_of(&Symbol::Name(n.clone()))));
        sorted_set(found)
    }

    /// For each class here, its pieces among `finer`.
    pub fn pieces_in(&self, finer: &Classes) -> Vec<Vec<ClassId>> {
        self.sets.iter().map(|set| finer.within(set)).collect()
    }

    /// The first word that follows a path of classes.
    pub fn spell(&self, path: &[ClassId]) -> Word {
        path.iter().filter_map(|&class| self.set(class).first()).collect()
    }
}
