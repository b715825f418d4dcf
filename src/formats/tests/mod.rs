//! Small files with one quirk each, and what the tests of all formats share.

mod dot;
mod encodings;
mod jflap;
mod json;
mod messages;
mod robustness;
mod round_trip;
mod samples;
mod tables;

use super::{Commas, Fault, Loaded};
use crate::automata::Budget;
use crate::{Limits, Session};

/// An empty `extension` stands for none.
fn read(extension: &str, bytes: impl AsRef<[u8]>) -> Result<Loaded, Fault> {
    let extension = Some(extension).filter(|text| !text.is_empty());
    super::read(extension, &mut bytes.as_ref(), Commas::Literal, &Budget::default())
}

/// Checks that `claim` holds of the file, which it calls `A`, and that the reader gives exactly
/// the warnings with these codes.
#[track_caller]
fn check(extension: &str, bytes: impl AsRef<[u8]>, claim: &str, codes: &[&str]) {
    let shown = String::from_utf8_lossy(bytes.as_ref());
    let loaded = read(extension, &bytes).unwrap_or_else(|fault| panic!("{shown}\n{fault:?}"));
    let given: Vec<_> = loaded.warnings.iter().map(|warning| warning.code.name()).collect();
    assert_eq!(given, codes, "{shown}");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a file").with_extension(extension);
    std::fs::write(&path, &bytes).unwrap();
    let script = format!("notation unix\nlet A = load({path:?})\nassert {claim}");
    let report = Session::new(Limits::default()).run("test.fa", &script);
    assert_eq!(report.exit_status(), 0, "{shown}\n{}", report.messages());
}

/// Checks that the file is refused with this code, and a message that has `cause` in it.
#[track_caller]
fn check_refused(extension: &str, bytes: impl AsRef<[u8]>, code: &str, cause: &str) {
    match read(extension, &bytes) {
        Err(Fault::Bad(error)) if error.code.name() == code && error.message.contains(cause) => {}
        other => panic!("{}\n{other:?}", String::from_utf8_lossy(bytes.as_ref())),
    }
}
