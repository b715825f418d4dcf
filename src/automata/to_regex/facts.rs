//! What is kept about each expression: its cost, and the facts that the laws ask for most.

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum Tightness {
    Union,
    Concat,
    #[default]
    Operand,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Measure {
    pub cost: u64,
    /// The symbols in it as it stands; unlike the cost, this counts both copies in `xx*`.
    pub symbols: u64,
    /// The length of its shortest word.
    pub shortest: u64,
    /// A bit for each symbol mentioned, shared among many: it can only disprove an inclusion.
    pub mentioned: u64,
    /// The first three characters written, 21 bits each from the top, to sort by.
    pub opening: u64,
    pub tightness: Tightness,
}

impl Measure {
    pub fn cost_as(&self, needed: Tightness) -> u64 {
        self.cost + if self.tightness < needed { 2 } else { 0 }
    }
}
