//! The compiler's state: what lasts from one script or entry to the next.

use super::scope::{Definition, DefinitionId};
use crate::formats::ReadOptions;
use crate::ir::{Program, Setting};
use crate::source::{SourceId, Sources};
use crate::store::Files;
use std::path::Path;

#[derive(Clone, Debug, Default)]
pub struct CompileOptions {
    /// What each file starts with.
    pub defaults: Setting,
    /// Its assumed start holds for blocks too.
    pub reading: ReadOptions,
    /// Scripts may not `load`, `save` or `import`.
    pub sandboxed: bool,
    /// Each block is kept as it was written, for an editor to draw.
    pub keeps_blocks: bool,
}

#[derive(Clone)]
pub struct Compiler {
    pub options: CompileOptions,
    pub sources: Sources,
    pub program: Program,
    pub files: Files,
    definitions: Vec<Definition>,
}

impl Compiler {
    pub fn new(options: CompileOptions, files: Files) -> Compiler {
        let definitions = Vec::new();
        Compiler {
            options,
            sources: Sources::default(),
            program: Program::default(),
            files,
            definitions,
        }
    }

    /// Paths in the script start from the folder of `path`.
    pub fn add_script(&mut self, path: &Path, text: String) -> SourceId {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        self.sources.add(&path.to_string_lossy(), folder, text)
    }

    pub fn definition(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.0]
    }

    /// All that were ever made, even if they have since been replaced.
    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = (DefinitionId, &Definition)> {
        self.definitions
            .iter()
            .enumerate()
            .map(|(index, definition)| (DefinitionId(index), definition))
    }

    pub fn next_definition(&self) -> DefinitionId {
        DefinitionId(self.definitions.len())
    }

    pub(super) fn add_definition(&mut self, definition: Definition) {
        self.definitions.push(definition);
    }

    /// Forgets all values and definitions, but not the texts that were read.
    pub fn forget_definitions(&mut self) {
        self.program = Program::default();
        self.definitions.clear();
    }
}
