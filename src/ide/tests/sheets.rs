//! Sheets, with and without their keys.

use super::*;
use crate::grade::Status;

fn sheet(text: &str) -> Sheet {
    Sheet::open(&workspace(&[]), text).unwrap()
}

fn status(sheet: &Sheet, task: usize, answer: &str) -> Status {
    sheet.mark(task, answer).unwrap().status
}

#[test]
fn no_starting_text_is_an_answer() {
    for text in [
        include_str!("../../../examples/sheet/key.fa"),
        include_str!("../../../examples/sheet/sheet.fa"),
    ] {
        let sheet = sheet(text);
        for (index, task) in sheet.tasks.iter().enumerate() {
            let status = status(&sheet, index, &task.starter);
            assert!(
                matches!(status, Status::Missing | Status::Error),
                "{}: {status:?}",
                task.starter
            );
        }
    }
}

#[test]
fn right_answers_have_the_right_form_on_the_handout() {
    let handout = sheet(include_str!("../../../examples/sheet/sheet.fa"));
    let (file, _) = at_cursor(include_str!("../../../examples/sheet/answers.fa"));
    let answers = handout.answers_in(&file);
    let key = sheet(include_str!("../../../examples/sheet/key.fa"));
    for (task, answer) in answers.iter().enumerate() {
        assert_eq!(status(&handout, task, answer.as_ref().unwrap()), Status::Manual);
        assert_eq!(status(&key, task, &handout.hand_in(&answers)), Status::Correct);
    }
}

#[test]
fn a_control_writes_what_it_reads_back() {
    let sheet = sheet(
        "alphabet {a}\nproblem T { answer 1 > 2 }\nproblem N { answer 0 }\n\
         problem R { answer /a*/; submit regex }\nproblem W { answer /a*/; submit words; count 2 }\n\
         problem K { answer /a/; submit words; among {eps, \"a\"} }",
    );
    assert_eq!(sheet.tasks[4].control, Control::Ticks { words: vec!["ε".into(), "a".into()] });
    let typings = [["true", "false"], ["7", "0"], ["(a", "a*"], ["a", "ε, aa"], ["", "a"]];
    for (index, (task, typings)) in sheet.tasks.iter().zip(typings).enumerate() {
        let text = typings.iter().fold(task.starter.clone(), |text, typed| {
            let (answer, _) = at_cursor(&text);
            let edit = task.edit_for(&answer, typed).unwrap();
            answer.sources().edited(answer.sources().whole(answer.source), [edit])
        });
        assert_eq!(status(&sheet, index, &text), Status::Correct, "{text}");
        assert_eq!(task.entries(&at_cursor(&text).0).unwrap().join(", "), typings[1]);
    }
}

#[test]
fn a_sheet_without_its_key_checks_only_the_form() {
    let sheet = sheet(
        "alphabet {a, b}\nlet G = /a/\nproblem D { given G; submit dfa; max_states 1; require complete }\n\
         problem V {}\nproblem M { submit mealy }\nproblem P { submit pumping; max_states 1 }",
    );
    for (task, answer, wanted) in [
        (0, "dfa D { start p; p -> p : a, b }", Status::Manual),
        (0, "dfa D { start p; p -> p : a }", Status::WrongForm),
        (0, "dfa D { start p; p -> q : a, b; q -> q : a, b }", Status::WrongForm),
        (0, "let D = /a/", Status::WrongForm),
        (0, "dfa D {}", Status::Error),
        (1, "let V = false", Status::Manual),
        (1, "let V = states(minimize(/a/))", Status::WrongForm),
        (2, "mealy M { start p; p -> p : a, b / 0 }", Status::Manual),
        (2, "let M = 3", Status::WrongForm),
        (3, "pumping P { word a^p b^p; pump 2 }", Status::Manual),
        (3, "", Status::Missing),
    ] {
        assert_eq!(status(&sheet, task, answer), wanted, "{answer}");
    }
}

const TWO_TASKS: &str = "problem P { answer /a/ }\nproblem Q { answer /bb/ }\n";

#[test]
fn names_and_alphabets_stay_in_their_tasks() {
    let sheet = sheet(TWO_TASKS);
    let texts = [
        "alphabet {a}\nlet Q = /a/\nlet H = Q\nlet P = H\n",
        "# mine\nlet H = /b/\nlet Q = /{H}b/\n",
    ];
    let file = sheet.hand_in(&texts.map(|text| Some(text.to_owned())));
    let (analysis, _) = at_cursor(&file);
    assert!(analysis.is_sound(), "{file}");
    assert_eq!([0, 1].map(|task| status(&sheet, task, &file)), [Status::Correct; 2], "{file}");
    let parted = sheet.answers_in(&analysis);
    assert!(parted[1].as_ref().unwrap().contains("# mine"));
    assert_eq!(sheet.hand_in(&parted), file);
}

#[test]
fn answers_are_found_in_any_script_but_a_key() {
    let sheet = sheet(TWO_TASKS);
    let found = |text: &str| sheet.answers_in(&at_cursor(text).0);
    let written = "alphabet {b}\nlet H = /b/\nlet Unused = /b/\nlet q = H . H";
    let wanted = [None, Some("alphabet {b}\n\nlet H = /b/\nlet q = H . H\n".to_owned())];
    assert_eq!(found(written), wanted);
    assert_eq!(found(&format!("problem P {{}}\nproblem Q {{}}\n{written}")), wanted);
    assert_eq!(found(&format!("{TWO_TASKS}{written}")), [None, None]);
}
