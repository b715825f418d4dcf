//! What the fuzz targets share. They look for panics, hangs, allocations that escape the limits,
//! and values that change when they are saved and loaded again.

use finita::{Limits, Report, Session};
use std::time::Duration;

/// The exit statuses of success and of a limit that was reached.
const NO_FAULT: [u8; 2] = [0, 3];

fn report_of(script: &str) -> Report {
    let mut limits = Limits::default();
    limits.max_states = 2_000;
    limits.max_memory = 16 << 20;
    limits.timeout = Some(Duration::from_millis(200));
    let report = Session::new(limits).run("fuzz.fa", script);
    report.to_json();
    report
}

/// Runs `script`, unless it could touch a file.
pub fn run(script: &str) {
    if !names_a_file(script) {
        report_of(script);
    }
}

/// Takes `text` as a regex after the statements in `setting`, and checks its round trip.
pub fn regex(setting: &str, text: &str) {
    // A slash would end the regex, and what follows could be a false assertion.
    if text.contains('/') {
        run(&format!("{setting}let A = /{text}/\n"));
    } else if !names_a_file(text) {
        round_trip(&format!("{setting}let A = /{text}/\n"));
    }
}

/// Loads `bytes` as a file with this extension, and checks the round trip of what it holds.
pub fn load(extension: &str, bytes: &[u8]) {
    // Content outranks the extension, so the file may be taken for a script, in any encoding.
    let ascii: String = bytes.iter().filter(|&&byte| byte != 0).map(|&byte| byte as char).collect();
    if names_a_file(&ascii) {
        return;
    }
    let file = tempfile::Builder::new().suffix(&format!(".{extension}")).tempfile();
    let file = file.expect("a temporary file can be made");
    std::fs::write(&file, bytes).expect("a temporary file can be written");
    round_trip(&format!("let A = load({:?})\n", file.path()));
}

/// If `definition` gives an `A` that can be saved, the saved file must load and equal it.
fn round_trip(definition: &str) {
    let folder = tempfile::tempdir().expect("a temporary folder can be made");
    for name in ["copy.fa", "copy.dot"] {
        let copy = folder.path().join(name);
        if report_of(&format!("{definition}print A\nsave A to {copy:?}\n")).exit_status() != 0 {
            return;
        }
        let report = report_of(&format!("{definition}assert load({copy:?}) == A\n"));
        assert!(NO_FAULT.contains(&report.exit_status()), "{}", report.messages());
    }
}

fn names_a_file(text: &str) -> bool {
    ["save", "load", "import"].iter().any(|word| text.contains(word))
}
