//! What a caller may choose about a session.

use crate::automata::Limits;
use crate::formats::{Commas, ReadOptions};
use crate::ir::Setting;
use crate::lower::CompileOptions;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub limits: Limits,
    /// The alphabet and notation that each file starts with.
    pub defaults: Setting,
    pub commas: Commas,
    /// Decides which words `sample` draws.
    pub seed: u64,
    pub no_hints: bool,
    /// Scripts may not `load`, `save` or `import`.
    pub sandboxed: bool,
}

impl Options {
    pub(super) fn for_compiler(&self) -> CompileOptions {
        CompileOptions {
            defaults: self.defaults.clone(),
            reading: ReadOptions { commas: self.commas, ..ReadOptions::default() },
            sandboxed: self.sandboxed,

            keeps_blocks: false,
        }
    }
}
