//! No student of a download is lost, and nobody scores 0 without a word.

use crate::grading::{BS, EVEN, KEY, marks, zipped};
use crate::support::Desk;
use serde_json::Value;

const BS_JFF: &str = "<structure><type>re</type><expression>b*</expression></structure>";
const AS_JFF: &str = "<structure><type>re</type><expression>a*</expression></structure>";
const NUMBERED: &str =
    "alphabet {a, b}\nproblem Problem1 { answer /a*/ }\nproblem Problem2 { answer /b*/ }";

fn students_of(desk: &Desk, key: &str, download: &str) -> Vec<Value> {
    let outcome = desk.write("key.fa", key).fa(&["grade", "key.fa", "--json", "--class", download]);
    outcome.expect(0, "").json()["students"].as_array().unwrap().clone()
}

fn students(zip: &[u8]) -> Vec<Value> {
    students_of(Desk::new().write("d.zip", zip), KEY, "d.zip")
}

fn texts(files: &[(&str, &str)]) -> Vec<u8> {
    zipped(&Vec::from_iter(files.iter().map(|(path, text)| (*path, text.as_bytes()))))
}

/// Each student's name and score.
fn scores(students: &[Value]) -> String {
    let line =
        |student: &Value| format!("{} {}", student["name"].as_str().unwrap(), student["score"]);
    Vec::from_iter(students.iter().map(line)).join(", ")
}

/// Why the student's answer to `Bs` is to be reviewed.
fn review(student: &Value) -> String {
    student["problems"][1]["review"].to_string()
}

fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

/// Sets a byte in both headers of a zip's first member. `offset` is that in the local header.
fn with_header_byte(mut zip: Vec<u8>, offset: usize, value: u8) -> Vec<u8> {
    let central = zip.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    zip[offset] = value;
    zip[central + offset + 2] = value;
    zip
}

#[test]
fn names_that_are_not_utf_8_stay_apart() {
    let zip = texts(&[("Student X/hw.fa", EVEN), ("Student Y/hw.fa", BS)]);
    let zip = replaced(replaced(zip, b"t X/", b"t \x81/"), b"t Y/", b"t \x94/");
    assert_eq!(scores(&students(&zip)), "Student ö 5, Student ü 10");
    // In Shift JIS, the second byte of a letter may be a backslash.
    let zip = texts(&[("XXa/hw.fa", EVEN), ("XXb/hw.fa", BS)]);
    let zip = replaced(replaced(zip, b"XXa/", b"\x94\\a/"), b"XXb/", b"\x94\\b/");
    assert_eq!(scores(&students(&zip)), "ö＼a 10, ö＼b 5");
}

#[cfg(target_os = "linux")]
#[test]
fn so_do_folders_on_disk() {
    use std::os::unix::ffi::OsStrExt;
    let desk = Desk::new();
    for (name, script) in [(b"M\xFCller", EVEN), (b"M\xF6ller", BS)] {
        let folder = desk.path("class").join(std::ffi::OsStr::from_bytes(name));
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("hw.fa"), script).unwrap();
    }
    assert_eq!(scores(&students_of(&desk, KEY, "class")), "Möller 5, Müller 10");
}

#[test]
fn text_typed_into_blackboard_is_reviewed() {
    let receipt =
        |field: &str| format!("Name: Bo Roy (broy)\r\n\r\n{field}\r\n\r\nFiles:\r\nhw.fa\r\n");
    for (field, is_typed) in [
        ("Submission Field:\r\n<p>Bs is b*</p>", true),
        ("Submission Field:\r\nb*\r\n\r\nComments:\r\nNone", true),
        ("Inzendingsveld:\r\n<p>b*</p>", true),
        (
            "Submission Field:\r\nThere is no student submission text data for this assignment.",
            false,
        ),
    ] {
        let found = students(&texts(&[
            ("HW_broy_attempt_2026-10-01-09-15-00.txt", &receipt(field)),
            ("HW_broy_attempt_2026-10-01-09-15-00_hw.fa", EVEN),
        ]));
        assert_eq!(scores(&found), "Bo Roy 10");
        assert_eq!(review(&found[0]).contains("read HW_broy_attempt_"), is_typed, "{field}");
    }
}

#[test]
fn a_member_that_cannot_be_unpacked_is_reviewed() {
    for path in ["ann/Bs.jff", "ann/Bs.fa", "ann/hw.fa", "ann/mine.jff", "ann/hw.zip"] {
        for (offset, value, cause) in
            [(8, 14, "another method"), (6, 1, "password"), (14, 0, "damaged")]
        {
            let zip = texts(&[(path, BS_JFF), ("bo/hw.fa", BS)]);
            let found = students(&with_header_byte(zip, offset, value));
            assert_eq!(scores(&found), "ann 0, bo 5");
            assert!(review(&found[0]).contains(cause), "{path}: {}", found[0]);
        }
    }
    let mut headless = texts(&[("bo/hw.fa", BS), ("ann/hw.fa", BS)]);
    let second = headless.windows(4).rposition(|window| window == b"PK\x03\x04").unwrap();
    headless[second] = 0;
    assert!(review(&students(&headless)[0]).contains("damaged"));
    let outside = texts(&[("../Bs.fa", BS), ("/Even.fa", EVEN)]);
    let found = marks(Desk::new().write("s.zip", outside), KEY, "s.zip");
    assert!(found[0]["status"] == "correct" && found[1]["review"].to_string().contains("../Bs.fa"));
}

#[test]
fn deflate64_is_read() {
    // A Deflate stream with no long match is a Deflate64 stream too.
    let zip = with_header_byte(texts(&[("ann/hw.fa", EVEN), ("bo/hw.fa", BS)]), 8, 9);
    assert_eq!(scores(&students(&zip)), "ann 10, bo 5");
}

#[test]
fn the_owner_of_another_kind_of_archive_is_told_what_to_do() {
    let (seven, rar): (&[u8], &[u8]) = (b"7z\xBC\xAF\x27\x1C", b"Rar!\x1A\x07\x00");
    let files =
        [("ann.7z", seven), ("bo/hw.RAR", rar), ("cy.zip", rar), ("di.tar.gz", b"\x1F\x8B")];
    let found = students(&zipped(&files));
    assert_eq!(scores(&found), "ann 0, bo 0, cy 0, di 0");
    for (student, kind) in found.iter().zip(["7z", "RAR", "RAR", "gzip"]) {
        let advice = format!("{kind} archive, and only zips are read; unpack it");
        let feedback = student["problems"][1]["feedback"].to_string();
        assert!(feedback.contains(&advice) && review(student).contains(&advice), "{student}");
    }
    let desk = Desk::new();
    assert!(marks(desk.write("d.7z", seven), KEY, "d.7z")[0]["review"].to_string().contains("7z"));
    desk.fa(&["grade", "key.fa", "--class", "d.7z"]).expect(2, "unpack it");
}

#[test]
fn an_empty_folder_is_a_student_to_review() {
    for empty in ["bo/", "bo/.gitkeep", "bo/hw/", "hw1/bo/", "bo_7_assignsubmission_file/"] {
        let full = if empty.starts_with("hw1") { "hw1/ann/hw.fa" } else { "ann/hw.fa" };
        let desk = Desk::new();
        desk.write("d.zip", texts(&[(full, BS), (empty, "")])).write(&format!("d/{full}"), BS);
        std::fs::create_dir_all(desk.path("d").join(empty)).unwrap();
        for download in ["d.zip", "d"] {
            let found = students_of(&desk, KEY, download);
            assert_eq!(scores(&found), "ann 5, bo 0", "{empty}");
            assert!(review(&found[1]).contains("no files"));
        }
    }
}

#[test]
fn the_folders_round_a_class_are_no_students() {
    for (files, wanted) in [
        (&[("hw1/ann/Bs.fa", BS), ("hw1/bo/Even.fa", EVEN)][..], "ann 5, bo 10"),
        (&[("A/B/ann/a.fa", BS), ("A/B/bo/a.fa", EVEN), ("A/task.pdf", "")], "ann 5, bo 10"),
        (&[("A/ann/a.fa", BS), ("A/bo/a.fa", EVEN), ("A/grades.csv", "")], "ann 5, bo 10"),
        (&[("A/B/ann/a.fa", BS), ("A/list.xlsx", "")], "ann 5"),
        (&[("ann/one/Bs.fa", BS), ("ann/two/Even.fa", EVEN)], "ann 15"),
        (&[("ann/a.fa", BS), ("ann/b.fa", EVEN), ("bo/", "")], "ann 15, bo 0"),
        (&[("ann/hw/a.fa", BS), ("ann/notes.pdf", "")], "ann 5"),
    ] {
        assert_eq!(scores(&students(&texts(files))), wanted);
    }
}

#[test]
fn brightspace_counts_the_last_attempt_by_its_date() {
    let attempts = |earlier: &str, later: &str| {
        let [earlier, later] =
            [earlier, later].map(|date| format!("39-25 - Ann Lee - {date}/Bs.jff"));
        students(&texts(&[(&earlier, AS_JFF), (&later, BS_JFF)]))
    };
    for (earlier, later) in [
        ("Sep 30, 2026 926 PM", "Oct 1, 2026 800 AM"),
        ("Sep 9, 2026 926 AM", "Sep 9, 2026 1026 AM"),
        ("Sep 9, 2026 1226 PM", "Sep 9, 2026 126 PM"),
        ("31 December, 2026 1159 PM", "1 January, 2027 1201 AM"),
    ] {
        assert_eq!(scores(&attempts(earlier, later)), "Ann Lee 5", "{later}");
    }
    assert!(review(&attempts("30 wrz 2026 2126", "1 paź 2026 800")[0]).contains("several"));
}

fn statuses(key: &str, files: &[(&str, &str)]) -> String {
    let found = marks(Desk::new().write("s.zip", texts(files)), key, "s.zip");
    Vec::from_iter(found.iter().map(|mark| mark["status"].as_str().unwrap())).join(" ")
}

#[test]
fn a_problems_number_finds_its_file() {
    for [first, second] in [["1.jff", "2.jff"], ["prob1.jff", "Q2.jff"], ["hw6_1.jff", "hw6_2.jff"]]
    {
        assert_eq!(statuses(NUMBERED, &[(first, AS_JFF), (second, BS_JFF)]), "correct correct");
    }
    for (files, wanted) in [
        (&[("hw1.jff", AS_JFF), ("lecture_2.jff", BS_JFF)][..], "missing missing"),
        (&[("hw5_1.jff", AS_JFF), ("hw6_1.jff", BS_JFF)], "error missing"),
        (&[("1.jff", BS_JFF), ("my_problem1.jff", AS_JFF)], "correct missing"),
        (&[("1.jff", AS_JFF), ("1.txt", "my notes"), ("2.pdf", "")], "correct missing"),
    ] {
        assert_eq!(statuses(NUMBERED, files), wanted, "{files:?}");
    }
    let canvas = texts(&[("ann_1_8_hw6-1.jff", AS_JFF), ("ann_1_9_hw6-2.jff", BS_JFF)]);
    assert_eq!(
        scores(&students_of(Desk::new().write("d.zip", canvas), NUMBERED, "d.zip")),
        "ann 2"
    );
}

#[test]
fn notes_do_not_hide_the_answer_beside_them() {
    let notes = ("Problem1.txt", "my notes on this\n");
    for answer in ["Problem1.jff", "Lee_problem1.jff", "1.jff"] {
        assert_eq!(statuses(NUMBERED, &[notes, (answer, AS_JFF)]), "correct missing", "{answer}");
    }
    assert_eq!(statuses(NUMBERED, &[notes, ("hw.fa", "let Problem1 = /a*/")]), "correct missing");
    // A list of words is an answer, though a wrong one.
    assert_eq!(statuses(NUMBERED, &[("Problem1.txt", "a\n"), ("1.jff", AS_JFF)]), "wrong missing");
}

#[test]
fn overrides_in_a_legacy_code_page_draw_a_warning() {
    let desk = Desk::new();
    desk.write("key.fa", KEY).write("ann.fa", BS);
    desk.write("o.csv", b"student,problem,comment\nann,Bs,tr\xE8s bien\n");
    let outcome = desk.fa(&["grade", "key.fa", "ann.fa", "--overrides", "o.csv"]);
    outcome.expect(0, "not UTF-8").expect(0, "one cell was read as `très bien`");
}
