//! `fa grade`.

use super::App;
use super::arguments::{Grade, Shared};
use crate::diagnostic::{Code, Diagnostic};
use crate::files::{cause, true_path};
use crate::grade::bundle::bundle;
use crate::grade::{Key, Student, grade, reports};
use crate::lower::unreadable;
use crate::session::Sink;
use crate::spelling::printable;
use std::sync::atomic::Ordering;

/// Leaves room, inside Gradescope's 768 MB, for what the budget does not count.
const ANSWER_MEMORY: usize = 256 << 20;

impl App {
    pub(super) fn grade(&mut self, options: &Grade, shared: &Shared) -> Option<()> {
        if options.gradescope.is_some() && options.paths.len() != 1 {
            self.report(
                Diagnostic::error(Code::Usage, "`--gradescope` writes the results of one student")
                    .help("give exactly one PATH"),
            );
        }
        for path in &options.paths {
            let found = path.symlink_metadata().map_err(|error| {
                unreadable(&path.to_string_lossy(), &error)
                    .help("each PATH is one student: a folder, a .zip or a file")
            });
            self.succeed(found);
        }
        let script = self.session.read_file(&options.key);
        let script = self.succeed(script).filter(|_| self.tally.is_sound())?;
        let (tally, key) =
            Key::read(&mut self.session, &script, shared.limits(ANSWER_MEMORY), &mut self.console);
        self.tally += tally;
        let key = key?;
        if let Some(zip) = &options.bundle {
            let binary =
                options.binary.clone().or_else(|| std::env::current_exe().ok()).unwrap_or_default();
            let bytes =
                self.succeed(bundle(&key, &options.key, &binary, &shared.grading_flags()))?;
            return self.write(zip, &bytes);
        }
        // `fa grade key.fa *` names the key among the students.
        let mut paths = options.paths.clone();
        paths.retain(|path| {
            options.paths.len() == 1 || path.is_symlink() || !key.files.contains(&true_path(path))
        });
        paths.iter().for_each(|path| self.session.compiler.files.protect(path));
        let done = self.console.progress.count(paths.len());
        let students = grade(&key, &paths, || _ = done.fetch_add(1, Ordering::Relaxed));
        self.console.output(&match &students[..] {
            _ if shared.json => reports::as_json(&key, &students),
            [only] => reports::table(&key, &students) + &reports::letter(&key, only),
            _ => reports::table(&key, &students),
        });
        self.write_reports(options, &key, &students)
    }

    fn write_reports(&mut self, options: &Grade, key: &Key, students: &[Student]) -> Option<()> {
        if let Some(path) = &options.csv {
            self.write(path, &reports::as_csv(key, students));
        }
        if let (Some(path), [student]) = (&options.gradescope, students) {
            self.write(path, reports::gradescope(key, student).as_bytes());
        }
        let folder = options.html.as_ref()?;
        self.succeed(std::fs::create_dir_all(folder).map_err(|error| {
            let message = format!(
                "cannot make the folder {}: {}",
                printable(&folder.to_string_lossy()),
                cause(&error)
            );
            Diagnostic::error(Code::UnwritableFile, message).help("choose another folder")
        }))?;
        let done = self.console.progress.count(students.len());
        reports::pages(key, students, || _ = done.fetch_add(1, Ordering::Relaxed))
            .iter()
            .try_for_each(|(name, page)| self.write(&folder.join(name), page.as_bytes()))
    }
}
