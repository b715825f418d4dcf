//! What other Rust programs are promised.

use crate::support::{Desk, project};
use finita::{AnswerKey, Canceller, Limits, MemoryFiles, Relation, Session, Status};

fn files(list: &[(&str, &str)]) -> MemoryFiles {
    let mut files = MemoryFiles::default();
    for (path, text) in list {
        files.insert(path, text);
    }
    files
}

#[test]
fn a_sandboxed_script_reads_only_its_files_and_writes_none() {
    let desk = Desk::new();
    let mut session =
        Session::sandboxed(Limits::default(), &files(&[("lib/a.fa", "let A = /a*/")]));
    let report = session.run("hw.fa", "import \"lib/a.fa\"\nassert A == /a+/\nassert A == A");
    let [failed, passed] = &report.assertions()[..] else { panic!("{}", report.messages()) };
    assert_eq!((failed.line, failed.passed, failed.relation), (2, false, Some(Relation::Superset)));
    assert_eq!((&failed.only_left, &failed.only_right), (&Some(Vec::new()), &None));
    assert!(passed.passed);
    let (real, target) = (project("examples/homework.fa"), desk.path("a.fa"));
    for script in [format!("import {real:?}"), format!("save /a/ to {target:?}")] {
        assert_eq!(session.run("hw.fa", &script).exit_status(), 2, "{script}");
    }
    assert!(!target.exists());
}

#[test]
fn a_submission_is_marked_unless_that_is_cancelled() {
    let read = |key| AnswerKey::read("key.fa", &files(&[("key.fa", key)]), Limits::default());
    assert!(read("problem P { answer Q }").is_err_and(|report| report.messages().contains("`Q`")));
    let key = read("problem P { answer /a*/; points 3 }\nproblem Q { answer /b/ }").ok().unwrap();
    let submission = files(&[("work/hw.fa", "let P = /(aa)*a?/"), ("notes.pdf", "")]);
    let canceller = Canceller::default();
    let marks = key.mark(&submission, &canceller).unwrap();
    let results = Vec::from_iter(marks.iter().map(|mark| (mark.status, mark.score)));
    assert_eq!(results, [(Status::Correct, 3.0), (Status::Missing, 0.0)]);
    canceller.cancel();
    assert!(key.mark(&submission, &canceller).is_none());
    let mut session = Session::default();
    session.set_canceller(&canceller);
    assert_eq!(session.run("hw.fa", "assert /a/ == /b/").exit_status(), 3);
}
