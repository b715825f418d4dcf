//! Small files with one quirk each, and what the tests of all formats share.

mod csv;
mod designer;
mod dot;
mod encodings;
mod jflap;
mod json;
mod messages;
mod robustness;
mod round_trip;
mod samples;
mod tables;
mod tikz;

use super::content::ParsedFile;
use super::{FormatError, ReadOptions};
use crate::automata::Budget;
use crate::{Limits, Session};

/// An empty `extension` stands for none.
fn read(extension: &str, bytes: impl AsRef<[u8]>) -> Result<ParsedFile, FormatError> {
    read_with(extension, bytes, &ReadOptions::default())
}

fn read_with(
    extension: &str,
    bytes: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<ParsedFile, FormatError> {
    let extension = Some(extension).filter(|text| !text.is_empty());
    super::read(extension, &mut bytes.as_ref(), options, &Budget::default())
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
        Err(FormatError::Refused(error))
            if error.code.name() == code && error.message.contains(cause) => {}
        other => panic!("{}\n{other:?}", String::from_utf8_lossy(bytes.as_ref())),
    }
}

#[test]
fn a_start_can_be_assumed_where_none_is_marked() {
    use samples::*;
    let files = [
        ("jff", jff_edge("a").replace("<initial/>", "")),
        ("jflap", jflap8("fsa", &["a"], "a", "").replace("start_state", "other")),
        ("dot", "digraph { p -> q [label=a] }".to_owned()),
        ("json", designer_edge("a").replace(r#"{"type":"StartLink","node":0},"#, "")),
        ("tex", tikz_edge("a").replace(", initial", "")),
        ("csv", ",a\np,q\n*q,-".to_owned()),
    ];
    for (extension, file) in files {
        let assuming = |index| ReadOptions { assumed_start: Some(index), ..ReadOptions::default() };
        check_refused(extension, &file, "no-start-state", "start state");
        assert!(read_with(extension, &file, &assuming(2)).is_err());
        let content = read_with(extension, &file, &assuming(1)).unwrap().content;
        assert!(
            matches!(content, super::FileContent::StateDiagram(diagram) if diagram.starts[0].index() == 1)
        );
    }
}
