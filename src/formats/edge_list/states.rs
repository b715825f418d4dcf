//! From the names in a file to state ids. A name like `17` or `q17` is its own key, so reading it
//! looks nothing up; the gaps between keys are closed at the end, if there are any.

use super::interner::TextInterner;
use crate::automata::{Budget, Limit, NameList, Rows, StateId, sort_as_set};

/// The number in a name, or [`FIRST_SPELT`] and up for names of other shapes.
pub type StateKey = u32;

/// Above every numeral of nine digits.
const FIRST_SPELT: StateKey = 1 << 30;

/// With more numbers than this for each mention of a state, sorting takes less room than a table.
const MAX_SPARSENESS: usize = 4;

const PREFIXES: [&str; 5] = ["", "q", "s", "p", "r"];

#[derive(Default)]
pub struct StateKeys {
    /// Set by the first name that is a number after one of [`PREFIXES`].
    pub prefix: Option<&'static str>,
    spelt: TextInterner,
}

fn number_after(prefix: &str, name: &str) -> Option<StateKey> {
    let digits = name.strip_prefix(prefix)?;
    let is_plain = matches!(digits.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) && digits.len() <= 9;
    if is_plain { digits.parse().ok() } else { None }
}

impl StateKeys {
    pub fn key(&mut self, name: &str) -> StateKey {
        if self.prefix.is_none() {
            self.prefix = PREFIXES.into_iter().find(|prefix| number_after(prefix, name).is_some());
        }
        let number = self.prefix.and_then(|prefix| number_after(prefix, name));
        number.unwrap_or_else(|| FIRST_SPELT + self.spelt.intern(name))
    }

    pub fn heap_bytes(&self) -> usize {
        self.spelt.heap_bytes()
    }

    pub fn list(&self, numbering: StateNumbering) -> NameList {
        let prefix = self.prefix.unwrap_or_default();
        let StateNumbering::Ranked { keys, .. } = numbering else {
            return NameList::Counted(prefix);
        };
        if self.spelt.len() == 0 {
            return NameList::Numbered(prefix, keys);
        }
        let mut texts = Rows::default();
        for key in keys {
            match key.checked_sub(FIRST_SPELT) {
                Some(id) => texts.push(self.spelt.text(id).bytes()),
                None => texts.push(format!("{prefix}{key}").bytes()),
            }
        }
        NameList::Spelt(texts)
    }

    /// `sources` and `others` are all `mentions` of states in the file, with repeats.
    pub fn numbering(
        &self,
        sources: impl Iterator<Item = StateKey> + Clone,
        others: impl Iterator<Item = StateKey> + Clone,
        mentions: usize,
        budget: &Budget,
    ) -> Result<StateNumbering, Limit> {
        let is_number = |key: &StateKey| *key < FIRST_SPELT;
        let numbers = sources.clone().chain(others.clone()).filter(is_number);
        let span = numbers.clone().fold(0, |span, number| span.max(number + 1)) as usize;
        budget.tick(mentions)?;
        let mut keys: Vec<StateKey> = Vec::new();
        let mut ids = Vec::new();
        if span > mentions.saturating_mul(MAX_SPARSENESS) {
            // A table indexed by such numbers could be far larger than the file.
            budget.check_size(0, mentions.saturating_mul(8))?;
            keys.extend(numbers);
            sort_as_set(&mut keys);
        } else {
            budget.check_size(0, span)?;
            let mut used = vec![false; span];
            sources.filter(is_number).for_each(|number| used[number as usize] = true);
            if used.contains(&false) {
                others.filter(is_number).for_each(|number| used[number as usize] = true);
            }
            if self.spelt.len() == 0 && !used.contains(&false) {
                return Ok(StateNumbering::Same { count: span });
            }
            budget.check_size(0, span.saturating_mul(9))?;
            ids.reserve_exact(span);
            for (number, is_used) in (0..).zip(used) {
                ids.push(StateId::new(keys.len()));
                keys.extend(is_used.then_some(number));
            }
        }
        let first_spelt = StateId::new(keys.len());
        keys.extend((FIRST_SPELT..).take(self.spelt.len()));
        Ok(StateNumbering::Ranked { keys, ids, first_spelt })
    }
}

/// Ids are in the order of keys.
pub enum StateNumbering {
    Same {
        count: usize,
    },
    Ranked {
        keys: Vec<StateKey>,
        /// The state with each number. This is empty when the numbers are too sparse.
        ids: Vec<StateId>,
        first_spelt: StateId,
    },
}

impl StateNumbering {
    pub fn len(&self) -> usize {
        match self {
            StateNumbering::Same { count } => *count,
            StateNumbering::Ranked { keys, .. } => keys.len(),
        }
    }

    #[inline]
    pub fn id(&self, key: StateKey) -> StateId {
        match self {
            StateNumbering::Same { .. } => StateId::new(key as usize),
            StateNumbering::Ranked { first_spelt, .. } if key >= FIRST_SPELT => {
                first_spelt.shifted((key - FIRST_SPELT) as usize)
            }
            StateNumbering::Ranked { keys, ids, .. } => match ids.get(key as usize) {
                Some(&id) => id,
                None => StateId::new(keys.partition_point(|&other| other < key)),
            },
        }
    }

    pub fn has_zero(&self) -> bool {
        match self {
            StateNumbering::Same { count } => *count > 0,
            StateNumbering::Ranked { keys, .. } => keys.first() == Some(&0),
        }
    }
}
