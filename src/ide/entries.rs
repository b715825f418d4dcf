//! Entries of the REPL as they are being typed.

use super::analysis::{Analysis, Workspace};
use super::completion::Completion;
use super::highlighting::Highlight;
use crate::render::picture::PictureCache;
use crate::session::{Effort, Mode, Options, Session};
use crate::source::Span;
use crate::store::Memory;
use std::sync::Arc;

/// What an entry may refer to. It reads no file, since it is asked at every key.
pub struct EntryContext(Session);

impl EntryContext {
    pub fn new(session: &Session) -> EntryContext {
        EntryContext(session.sandboxed_fork())
    }

    pub fn completions(&self, entry: &str, offset: usize) -> (Span, Vec<Completion>) {
        let session = self.0.sandboxed_fork();
        Analysis::in_session(session, &workspace(), entry, Mode::Entry, false).completions(offset)
    }
}

/// Colours need no earlier definitions, which could be slow to copy.
pub fn entry_highlights(entry: &str) -> Vec<(Span, Highlight)> {
    Analysis::unrun(&workspace(), entry).highlights()
}

fn workspace() -> Workspace {
    Workspace {
        path: "<entry>".into(),
        store: Arc::new(Memory::default()),
        options: Options::default(),
        effort: Effort::TYPING,
        markup: None,
        pictures: PictureCache::default(),
    }
}
