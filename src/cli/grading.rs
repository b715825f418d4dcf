//! `fa grade`.

use super::app::App;
use super::arguments::{Grade, SharedFlags};
use crate::diagnostic::{Code, Diagnostic};
use crate::grade::class::{
    ClassRun, Handin, Overrides, Roster, WorkerCommand, looks_like_class, many_missing,
    number_namesakes, read_download, serve,
};
use crate::grade::{Key, Student, gradescope, reports};
use crate::spelling::printable;
use crate::store::{cause, true_path, unreadable};
use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

/// Leaves room, inside Gradescope's 768 MB, for what the budget does not count.
const ANSWER_MEMORY: usize = 256 << 20;

/// The steps for one answer take a few seconds, so a worker that is silent this long has stalled.
const PATIENCE: Duration = Duration::from_secs(120);

/// Under `--timeout`, a tie may take that long for each of its candidates.
const TIMEOUTS_OF_PATIENCE: u32 = 8;
const LEAST_PATIENCE: Duration = Duration::from_secs(5);

fn worker_command(options: &Grade, shared: &SharedFlags) -> WorkerCommand {
    let mut arguments: Vec<OsString> = vec!["grade".into(), "--worker".into()];
    arguments.extend(shared.grading_flags().into_iter().map(OsString::from));
    arguments.extend(options.html.is_some().then(|| "--html=.".into()));
    arguments.extend(["--".into(), options.key.clone().into()]);
    let patience = shared.timeout.map_or(PATIENCE, |timeout| {
        timeout.saturating_mul(TIMEOUTS_OF_PATIENCE).max(LEAST_PATIENCE)
    });
    // A key that came through a pipe cannot be read again.
    let program = std::env::current_exe().ok().filter(|_| options.key.is_file());
    WorkerCommand { program, arguments, patience }
}

impl App {
    pub(super) fn grade(&mut self, options: &Grade, shared: &SharedFlags) -> Option<()> {
        let key = self.read_key(options, shared)?;
        if options.worker {
            self.tally.errors += usize::from(serve(&key, options.html.is_some()).is_err());
            return None;
        } else if let Some(zip) = &options.bundle {
            let binary = options.binary.clone().map_or_else(std::env::current_exe, Ok);
            let help = "name the program with `--binary`";
            let binary =
                self.succeed(binary.map_err(|error| unreadable("fa", &error).help(help)))?;
            let bytes = self.succeed(gradescope::bundle(
                &key,
                &options.key,
                &binary,
                &shared.grading_flags(),
            ))?;
            return self.write(zip, &bytes);
        }
        // Every input is read before any marking, so that a mistake in one shows at once.
        let roster = match &options.roster {
            Some(path) => {
                let (roster, warning) =
                    self.succeed(Roster::read(path, options.column.as_deref()))?;
                self.report_all(warning);
                Some(roster)
            }
            None => None,
        };
        let handins = self.handins(options, &key)?;
        let overrides = self.overrides(options.overrides.as_deref(), &key, &handins)?;
        let bar = self.console.progress.count(handins.len());
        let run = ClassRun {
            key: &key,
            handins: &handins,
            overrides: &overrides,
            command: &worker_command(options, shared),
            draws_pictures: options.html.is_some(),
            on_progress: &|| bar.inc(1),
        };
        let (students, warning) = run.grade();
        self.report_all(overrides.missing_files(&students));
        if !self.tally.is_sound() {
            return None;
        }
        let width = self.console.width();
        self.console.output(&if shared.json {
            reports::as_json(&key, &students)
        } else {
            reports::for_terminal(&key, &students, width)
        });
        self.report_all(warning);
        self.write_reports(options, &key, &handins, &students, roster);
        self.report_all(many_missing(&key, &students));
        Some(())
    }

    fn read_key(&mut self, options: &Grade, shared: &SharedFlags) -> Option<Key> {
        if options.gradescope.is_some() && options.paths.len() != 1 {
            let error =
                Diagnostic::error(Code::Usage, "`--gradescope` writes the results of one student");
            self.report(error.help("give exactly one PATH"));
        }
        for path in &options.paths {
            if let Err(error) = path.symlink_metadata() {
                let help = "each PATH is one student: a folder, a .zip or a file";
                self.report(unreadable(&path.to_string_lossy(), &error).help(help));
            }
        }
        let script = self.session.read_file(&options.key);
        let script = self.succeed(script).filter(|_| self.tally.is_sound())?;
        let memory = shared.max_memory.unwrap_or(ANSWER_MEMORY);
        let (tally, key) =
            Key::read(&mut self.session, &script, memory, !options.worker, &mut self.console);
        self.tally += tally;
        key
    }

    fn handins(&mut self, options: &Grade, key: &Key) -> Option<Vec<Handin>> {
        let mut handins = Vec::new();
        if let Some(download) = &options.class {
            let (found, warning) = self.succeed(read_download(download, key))?;
            self.report_all(warning);
            handins = found;
        } else if let [only] = &options.paths[..]
            && options.gradescope.is_none()
        {
            self.report_all(looks_like_class(only, key));
        }
        // `fa grade key.fa *` names the key among the students.
        let is_student = |path: &&std::path::PathBuf| {
            options.paths.len() == 1 || path.is_symlink() || !key.files.contains(&true_path(path))
        };
        handins.extend(
            options.paths.iter().filter(is_student).map(|path| Handin::of_path(path, &key.files)),
        );
        for input in options
            .paths
            .iter()
            .chain(&options.class)
            .chain(&options.roster)
            .chain(&options.overrides)
        {
            self.session.protect(input);
        }
        number_namesakes(&mut handins);
        Some(handins)
    }

    fn overrides(
        &mut self,
        path: Option<&Path>,
        key: &Key,
        handins: &[Handin],
    ) -> Option<Overrides> {
        let Some(path) = path else { return Some(Overrides::default()) };
        let (overrides, warnings) =
            Overrides::read(path, key, handins).map_err(|errors| self.report_all(errors)).ok()?;
        self.report_all(warnings);
        Some(overrides)
    }

    fn write_reports(
        &mut self,
        options: &Grade,
        key: &Key,
        handins: &[Handin],
        students: &[Student],
        roster: Option<Roster>,
    ) {
        if let Some(path) = &options.csv {
            let (bytes, warnings) = match roster {
                Some(roster) => roster.fill(key, handins, students),
                None => (reports::as_csv(key, students), Vec::new()),
            };
            self.write(path, &bytes);
            self.report_all(warnings);
        }
        if let (Some(path), [student]) = (&options.gradescope, students) {
            self.write(path, gradescope::results(key, student).as_bytes());
        }
        if let Some(folder) = &options.html {
            self.write_pages(folder, key, students);
        }
    }

    fn write_pages(&mut self, folder: &Path, key: &Key, students: &[Student]) -> Option<()> {
        self.succeed(std::fs::create_dir_all(folder).map_err(|error| {
            let message = format!(
                "cannot make the folder {}: {}",
                printable(&folder.to_string_lossy()),
                cause(&error)
            );
            Diagnostic::error(Code::UnwritableFile, message).help("choose another folder")
        }))?;
        let bar = self.console.progress.count(students.len() + 1);
        bar.wrap_iter(reports::pages(key, students))
            .try_for_each(|(name, page)| self.write(&folder.join(name), page.as_bytes()))
    }
}
