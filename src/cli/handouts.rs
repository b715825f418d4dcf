//! `fa sheet`.

use super::app::App;
use super::arguments::Handout;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::grade::{Key, handout};
use crate::render::documents::Markup;
use crate::render::escape::missing_glyphs;

impl App {
    pub(super) fn sheet(&mut self, options: &Handout) -> Option<()> {
        let extension =
            options.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let markup = self.succeed(match &*extension {
            "fa" => Ok(None),
            "tex" => Ok(Some(Markup::Latex)),
            "html" => Ok(Some(Markup::Html)),
            "md" => Ok(Some(Markup::Markdown)),
            _ => {
                let message = format!(
                    "{} is not a kind of handout",
                    backticked(&options.output.to_string_lossy())
                );
                Err(Diagnostic::error(Code::UnknownFormat, message)
                    .help("end the name with .tex, .html or .md to print it, or .fa to fill it in"))
            }
        })?;
        let script = self.session.read_file(&options.key);
        let script = self.succeed(script)?;
        let memory = self.session.options().limits.max_memory;
        let (tally, key) = Key::read(&mut self.session, &script, memory, true, &mut self.console);
        self.tally += tally;
        let tasks = handout::tasks(&mut self.session, &key?, options.solutions);
        let tasks = self.succeed(tasks)?;
        let Some(markup) = markup else {
            return self.write(&options.output, handout::script(&tasks).as_bytes());
        };
        let budget = self.session.budget();
        let body = handout::document(&tasks, &budget)
            .and_then(|blocks| markup.render(&blocks, None, &budget));
        let body = self.succeed(body.map_err(Diagnostic::limit))?;
        self.report_all(missing_glyphs(&body).filter(|_| markup == Markup::Latex));
        let [opening, closing] =
            markup.frame(if options.solutions { "Solutions" } else { "Problem sheet" });
        self.write(&options.output, [opening, body, closing].concat().as_bytes())
    }
}
