//! What a caller may choose about a session.

use crate::automata::Limits;
use crate::formats::Commas;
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
            commas: self.commas,
            sandboxed: self.sandboxed,
            assumed_start: None,
            reads_as_meant: false,
            keeps_blocks: false,
        }
    }
}
