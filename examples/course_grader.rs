//! A course's own grader, built on the library: `cargo run --example course_grader`.

use finita::{AnswerKey, Canceller, Limits, MemoryFiles, Session};

const KEY: &str = r#"
alphabet {0, 1}
problem EndsInOne { answer ends_with("1"); submit regex; points 4 }
problem NoZero { answer ~contains("0"); submit dfa; points 6 }
"#;

const ANSWERS: &str = "let EndsInOne = /(0|1)*1/\nassert EndsInOne == /(0*1)*/";

fn main() -> Result<(), String> {
    let mut course = MemoryFiles::default();
    course.insert("key.fa", KEY);
    let key = AnswerKey::read("key.fa", &course, Limits::default())
        .map_err(|report| report.messages().to_owned())?;

    let mut submission = MemoryFiles::default();
    submission.insert("hw.fa", ANSWERS);
    // Another thread may hold a clone of this, and call `cancel`.
    let canceller = Canceller::default();
    for mark in key.mark(&submission, &canceller).ok_or("cancelled")? {
        println!("{}: {:?}, {} of {}", mark.name, mark.status, mark.score, mark.max_score);
    }

    // The student's own assertions, run where they can touch no file of ours.
    let mut session = Session::sandboxed(Limits::default(), &submission);
    session.set_canceller(&canceller);
    for assertion in session.run("hw.fa", ANSWERS).assertions() {
        println!("line {}: {:?}, {:?}", assertion.line, assertion.relation, assertion.only_right);
    }
    Ok(())
}

#[test]
fn it_runs() {
    assert_eq!(main(), Ok(()));
}
