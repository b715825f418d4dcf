//! Analysis: one version of a text, checked and run. All other services start from it.

use crate::automata::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::explain::Failure;
use crate::explain::document::Block;
use crate::lower::{Definition, Reference, WrittenBlock};
use crate::render::documents::Markup;
use crate::render::picture::PictureCache;
use crate::session::{Effort, InspectedScript, Mode, Options, Session, Sink, Verdict};
use crate::source::{SourceId, Sources, Span};
use crate::store::Store;
use crate::syntax::ast::Statement;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What surrounds a text.
#[derive(Clone)]
pub struct Workspace {
    /// Where the text is kept. Its imports and loads start from the same folder.
    pub path: PathBuf,
    /// It is never written to.
    pub store: Arc<dyn Store>,
    pub options: Options,
    pub effort: Effort,
    /// How to write what statements print. With `None`, only assertions are run.
    pub markup: Option<Markup>,
    /// The pictures that earlier versions of the text printed.
    pub pictures: PictureCache,
}

/// What came of one statement.
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "only the page reads it all"))]
pub struct Outcome {
    pub statement: Span,
    pub kind: OutcomeKind,
}

#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "only the page reads it all"))]
pub enum OutcomeKind {
    Passed,
    Failed(Box<Failure>),
    /// What it printed, in the workspace's markup.
    Printed(String),
    /// An error or a limit, or why a claim typed at the prompt is false.
    Reported(Diagnostic),
}

pub struct Analysis {
    pub source: SourceId,
    pub script: InspectedScript,
    /// The errors and warnings found before anything ran. Nothing runs if there is an error.
    pub checks: Vec<Diagnostic>,
    pub outcomes: Vec<Outcome>,
    pub(super) workspace: Workspace,
    pub(super) session: Session,
}

/// A sink that keeps all it is given.
#[derive(Default)]
pub(super) struct Collector {
    markup: Option<Markup>,
    pictures: PictureCache,
    statement: Option<Span>,
    pub checks: Vec<Diagnostic>,
    outcomes: Vec<Outcome>,
}

impl Collector {
    fn add(&mut self, kind: OutcomeKind) {
        let statement = self.statement.expect("a statement begins before it has an outcome");
        self.outcomes.push(Outcome { statement, kind });
    }
}

impl Sink for Collector {
    fn document(&mut self, blocks: &[Block], budget: &Budget) -> Result<(), Limit> {
        let markup = self.markup.unwrap_or_default();
        let text = markup.render_with(blocks, None, &self.pictures, budget)?;
        self.add(OutcomeKind::Printed(text));
        Ok(())
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic, _: &Sources) {
        match self.statement {
            Some(_) => self.add(OutcomeKind::Reported(diagnostic.clone())),
            None => self.checks.push(diagnostic.clone()),
        }
    }

    fn verdict(&mut self, verdict: &Verdict, _: &Sources) {
        let failure = verdict.failure.clone().map(Box::new);
        self.add(failure.map_or(OutcomeKind::Passed, OutcomeKind::Failed));
    }

    fn begin(&mut self, statement: Span, _: &Sources) {
        self.statement = Some(statement);
    }

    fn wants_output(&self) -> bool {
        self.markup.is_some()
    }
}

impl Workspace {
    pub(super) fn session(&self) -> Session {
        Session::with_store(self.options.clone(), self.store.clone())
    }
}

impl Outcome {
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        match &self.kind {
            OutcomeKind::Failed(failure) => Some(&failure.diagnostic),
            OutcomeKind::Reported(diagnostic) => Some(diagnostic),
            OutcomeKind::Passed | OutcomeKind::Printed(_) => None,
        }
    }
}

/// Whether a cursor at `offset` is in `span` or at one of its ends.
pub fn touches(span: Span, offset: usize) -> bool {
    span.start as usize <= offset && offset <= span.end as usize
}

impl Analysis {
    #[cfg(any(feature = "web", test))]
    pub fn new(workspace: &Workspace, text: &str) -> Analysis {
        Analysis::in_session(workspace.session(), workspace, text, Mode::Script, true)
    }

    /// Gives up, with nothing, if another thread sets `cancelled` meanwhile.
    pub fn unless(
        cancelled: &Arc<AtomicBool>,
        workspace: &Workspace,
        text: &str,
    ) -> Option<Analysis> {
        let mut session = workspace.session();
        session.set_cancel_flag(cancelled.clone());
        let mut analysis = Analysis::in_session(session, workspace, text, Mode::Script, true);
        analysis.session.set_cancel_flag(Arc::default());
        (!cancelled.load(Ordering::SeqCst)).then_some(analysis)
    }

    /// Checks the text and runs nothing.
    pub fn unrun(workspace: &Workspace, text: &str) -> Analysis {
        Analysis::in_session(workspace.session(), workspace, text, Mode::Script, false)
    }

    pub(super) fn in_session(
        mut session: Session,
        workspace: &Workspace,
        text: &str,
        mode: Mode,
        runs: bool,
    ) -> Analysis {
        let script = session.add_text(&workspace.path, text);
        let (markup, pictures) = (workspace.markup, workspace.pictures.clone());
        let mut collector = Collector { markup, pictures, ..Collector::default() };
        Analysis {
            source: script.source,
            script: session.inspect(&script, mode, workspace.effort, runs, &mut collector),
            checks: collector.checks,
            outcomes: collector.outcomes,
            workspace: workspace.clone(),
            session,
        }
    }

    /// Sets the effort for what is asked from now on, such as hovers and drawings.
    #[cfg(any(feature = "web", test))]
    pub fn set_effort(&mut self, effort: Effort) {
        self.workspace.effort = effort;
    }

    /// The text and all that it imports.
    pub fn sources(&self) -> &Sources {
        self.session.sources()
    }

    pub fn text(&self) -> &str {
        &self.sources().get(self.source).text
    }

    /// Whether it passed its checks, so that its statements could run.
    pub fn is_sound(&self) -> bool {
        self.checks.iter().all(Diagnostic::is_warning)
    }

    /// Errors, warnings and failed assertions. Their labels are the related places.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.checks.iter().chain(self.outcomes.iter().filter_map(Outcome::diagnostic))
    }

    /// Where to show a diagnostic in this text, though it may be about another file.
    pub fn place_of(&self, diagnostic: &Diagnostic) -> Span {
        let local_label = diagnostic.labels.iter().find(|(span, _)| span.source == self.source);
        let import = self.script.statements.iter().find(|statement| statement.is_import());
        let place = local_label.map(|label| label.0).or(import.map(|statement| statement.span));
        place.unwrap_or(Span::new(self.source, 0, 0))
    }

    pub fn statement_at(&self, offset: usize) -> Option<&Statement> {
        self.script.statements.iter().find(|statement| touches(statement.span, offset))
    }

    /// The innermost mention of a name, parameter or state at `offset`.
    pub fn reference_at(&self, offset: usize) -> Option<Reference> {
        let is_here = |reference: &&Reference| {
            reference.site.source == self.source && touches(reference.site, offset)
        };
        let here = self.script.references.iter().filter(is_here);
        here.min_by_key(|reference| reference.site.range().len()).copied()
    }

    /// The value or function that a reference names.
    pub fn definition_of(&self, reference: Reference) -> Option<&Definition> {
        self.session
            .all_definitions()
            .find(|definition| definition.name_span == reference.definition)
    }

    /// The block of an automaton or machine that this statement is.
    pub fn block_of(&self, statement: Span) -> Option<&WrittenBlock> {
        self.script.blocks.iter().find(|block| block.layout.span == statement)
    }
}
