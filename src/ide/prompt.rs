//! The prompt: a REPL that sees the definitions of a script.

use super::analysis::{Analysis, Workspace};
use crate::session::Mode;

impl Analysis {
    /// The analysis of `entry`, typed after `script` and the `earlier` entries. As in the REPL, what
    /// has an error defines nothing.
    pub fn of_entry(
        workspace: &Workspace,
        script: &str,
        earlier: &[String],
        entry: &str,
    ) -> Analysis {
        let mut session = workspace.session();
        let script = session.add_text(&workspace.path, script);
        session.recall(&script, Mode::Script);
        let at_prompt = Workspace { path: "<entry>".into(), ..workspace.clone() };
        for text in earlier {
            let script = session.add_text(&at_prompt.path, text);
            session.recall(&script, Mode::Entry);
        }
        Analysis::in_session(session, &at_prompt, entry, Mode::Entry, true)
    }

    /// Each name in scope at the end of the text, with what it is.
    pub fn names(&self) -> Vec<(String, &'static str)> {
        self.session
            .definitions()
            .into_iter()
            .map(|definition| (definition.usage, definition.description))
            .collect()
    }
}
