//! Sessions, the one way in. Scripts, REPL entries, operands of the command line, keys and answers
//! are all compiled and run here. A caller gives options and a store, may cancel, and gets data
//! back.

mod advice;
mod answers;
mod checking;
#[cfg(feature = "cli")]
mod definitions;
mod export;
mod inspection;
mod operands;
mod options;
mod outline;
mod readings;
mod report;
mod running;
mod scripts;
mod sink;
mod transcript;

pub use answers::{AnswerSource, LoweredAnswer};
pub use checking::{CheckedScript, DefinitionSummary};
pub use inspection::{Effort, InspectedScript};
pub use operands::Subject;
pub use options::Options;
pub use outline::Outline;
pub use readings::{JflapReading, OtherReading, TRIAL_STEPS};
pub use report::{Assertion, Report};
pub use scripts::{Mode, Script, decode, is_unfinished};
pub use sink::{Sink, Tally, Verdict};

use crate::automata::{Budget, Limits};
use crate::diagnostic::Diagnostic;
use crate::eval::{Evaluator, Memo};
use crate::ir::Setting;
use crate::lower::{Compiler, Lowerer, Scope, Unit};
use crate::source::Sources;
use crate::store::{Disk, Files, Store, unwritable};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Runs scripts one after another. Each sees the definitions of those before it.
///
/// ```
/// let mut session = finita::Session::new(finita::Limits::default());
/// let report = session.run("hw.fa", "assert /(ab)*a/ == /a(ba)*/\nprint count(/(a|b)*/, 3)");
/// assert_eq!((report.exit_status(), report.output()), (0, "8\n"));
/// ```
pub struct Session {
    options: Options,
    compiler: Compiler,
    scope: Scope,
    memo: Memo,
    cancelled: Arc<AtomicBool>,
}

impl Default for Session {
    fn default() -> Session {
        Session::new(Limits::default())
    }
}

impl Session {
    /// A session whose scripts read and write any file on the disk. For scripts that you do not
    /// trust, use [`Session::sandboxed`].
    pub fn new(limits: Limits) -> Session {
        Session::with_store(Options { limits, ..Options::default() }, Arc::new(Disk))
    }

    pub(crate) fn with_store(options: Options, store: Arc<dyn Store>) -> Session {
        Session {
            compiler: Compiler::new(options.for_compiler(), Files::new(store)),
            scope: Scope::new(options.defaults.clone()),
            options,
            memo: Memo::default(),
            cancelled: Arc::default(),
        }
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// A flag that stops the work, from any thread, for as long as it is set.
    pub(crate) fn cancel_flag(&self) -> Arc<AtomicBool> {
        self.cancelled.clone()
    }

    pub(crate) fn set_cancel_flag(&mut self, flag: Arc<AtomicBool>) {
        self.cancelled = flag;
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.compiler.sources
    }

    /// The alphabet and notation now in force.
    pub(crate) fn setting(&self) -> &Setting {
        &self.scope.setting
    }

    pub(crate) fn setting_mut(&mut self) -> &mut Setting {
        &mut self.scope.setting
    }

    pub(crate) fn files(&self) -> &Files {
        &self.compiler.files
    }

    /// Counts a file as an input, which is never replaced, though it is read by other means.
    pub(crate) fn protect(&mut self, path: &Path) {
        self.compiler.files.protect(path);
    }

    pub(crate) fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.compiler.files.write(path, bytes).map_err(|error| unwritable(path, &error))
    }

    /// Forgets all names, and returns to the alphabet and notation that scripts begin with.
    pub(crate) fn reset(&mut self) {
        self.scope = Scope::new(self.options.defaults.clone());
        self.compiler.forget_definitions();
        self.memo = Memo::default();
    }

    /// A fresh budget under the session's limits, which the cancel flag stops too.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.options.limits.clone(), self.cancelled.clone())
    }

    /// A session that knows all that this one does, for work that must leave no trace here.
    fn fork(&self) -> Session {
        Session {
            options: self.options.clone(),
            compiler: self.compiler.clone(),
            scope: self.scope.clone(),
            memo: Memo::default(),
            cancelled: self.cancelled.clone(),
        }
    }

    pub(crate) fn evaluator<'a>(&'a mut self, budget: &'a Budget) -> Evaluator<'a> {
        self.evaluator_and_sources(budget).0
    }

    /// An evaluator, with the texts that its nodes point into.
    pub(crate) fn evaluator_and_sources<'a>(
        &'a mut self,
        budget: &'a Budget,
    ) -> (Evaluator<'a>, &'a Sources) {
        let Compiler { program, sources, .. } = &self.compiler;
        (Evaluator::new(program, &mut self.memo, self.options.seed, budget), sources)
    }

    fn lowerer<'a>(&'a mut self, unit: &'a mut Unit, budget: &'a Budget) -> Lowerer<'a> {
        Lowerer::new(&mut self.compiler, unit, &mut self.scope, budget)
    }
}
