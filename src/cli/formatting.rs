//! `fa fmt`: formats files in place, or standard input to standard output.

use super::app::App;
use super::arguments::Fmt;
use crate::diagnostic::{Code, Diagnostic, MAX_DIAGNOSTICS};
use crate::formatter::formatted;
use crate::session::Script;
use crate::spelling::printable;
use crate::store::{Disk, Store, unreadable, unwritable};
use std::io::{self, Read};
use std::path::Path;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";
const STANDARD_INPUT: &str = "<stdin>";

/// Keeps a copy of what is read, so that an endless input meets the limit on a script's size.
struct ErrorRecorder<R> {
    input: R,
    bytes: Vec<u8>,
}

impl<R: Read> Read for ErrorRecorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.bytes.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}

impl App {
    pub(super) fn format(&mut self, options: &Fmt) {
        if options.files.is_empty() {
            self.format_standard_input(options.check);
        }
        for path in &options.files {
            match path.to_str() {
                Some("-") => self.format_standard_input(options.check),
                _ => _ = self.format_file(path, options.check),
            }
        }
    }

    fn format_file(&mut self, path: &Path, only_checks: bool) -> Option<()> {
        let name = path.to_string_lossy();
        let script = self.session.read_file(path);
        let script = self.succeed(script)?;
        let bytes = self.succeed(std::fs::read(path).map_err(|error| unreadable(&name, &error)))?;
        let text = self.formatted(&script, &bytes).filter(|text| text.as_bytes() != bytes)?;
        if only_checks {
            self.list_unformatted(&name);
            return Some(());
        }
        // The session never replaces a file that it has read, and here that is the purpose.
        self.succeed(Disk.write(path, text.as_bytes()).map_err(|error| unwritable(path, &error)))
    }

    fn format_standard_input(&mut self, only_checks: bool) {
        let mut input = ErrorRecorder { input: io::stdin(), bytes: Vec::new() };
        let script = self.session.read_from(STANDARD_INPUT, &mut input);
        let Some(script) = self.succeed(script) else { return };
        let text = self.formatted(&script, &input.bytes);
        // An editor that filters its text through `fa fmt` gets it back if it has an error.
        let result = text.as_ref().map_or(&*input.bytes, String::as_bytes);
        if !only_checks {
            self.console.write(result);
        } else if result != input.bytes {
            self.list_unformatted(STANDARD_INPUT);
        }
    }

    fn list_unformatted(&mut self, name: &str) {
        self.console.output(&format!("{}\n", printable(name)));
        self.is_unsuccessful = true;
    }

    /// What should replace `bytes`, which were read as `script`. Errors are reported.
    fn formatted(&mut self, script: &Script, bytes: &[u8]) -> Option<String> {
        let source = self.session.sources().get(script.source).clone();
        let mark = if bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK } else { "" };
        if bytes[mark.len()..] != *source.text.as_bytes() {
            let message = format!("{} is not plain UTF-8 text", printable(&source.name));
            let help = "nothing was changed; save it as UTF-8, and format it again";
            self.report(Diagnostic::error(Code::UnreadableFile, message).help(help));
            return None;
        }
        let text = formatted(script.source, &source.text, &self.session.budget());
        text.map(|text| format!("{mark}{text}"))
            .map_err(|errors| self.report_all(errors.into_iter().take(MAX_DIAGNOSTICS)))
            .ok()
    }
}
