//! A class, from the download to the gradebook.

use crate::grading::{BS, EVEN, KEY, zipped};
use crate::support::{Desk, Outcome};
use serde_json::{Value, json};

const WRONG: &str = "let Bs = /a/\n";

fn grade(desk: &Desk, files: &[(&str, &[u8])], flags: &[&str]) -> Outcome {
    desk.write("key.fa", KEY).write("class.zip", zipped(files));
    desk.fa(&[&["grade", "key.fa", "--class", "class.zip"], flags].concat())
}

/// Each student's name, id, lateness and statuses.
fn summary(files: &[(&str, &[u8])]) -> Value {
    let report = grade(&Desk::new(), files, &["--json"]).expect(0, "").json();
    let row = |student: &Value| {
        json!([
            student["name"],
            student["id"],
            student["late"],
            student["problems"][0]["status"],
            student["problems"][1]["status"]
        ])
    };
    report["students"].as_array().unwrap().iter().map(row).collect()
}

fn canvas() -> [(&'static str, &'static [u8]); 4] {
    [
        ("leeann_11_901_Ann_hw1_even.fa", EVEN.as_bytes()),
        ("leeann_11_902_bs.fa", WRONG.as_bytes()),
        ("leeann_11_903_bs-1.fa", BS.as_bytes()),
        ("roybo_LATE_12_904_hw.fa", EVEN.as_bytes()),
    ]
}

#[test]
fn canvas_counts_the_last_copy() {
    assert_eq!(
        summary(&canvas()),
        json!([
            ["leeann", "11", false, "correct", "correct"],
            ["roybo", "12", true, "correct", "missing"]
        ])
    );
}

#[test]
fn moodle_opens_a_students_own_zip() {
    let inner = zipped(&[("hw/My_BS_v2.fa", b"let X = /b*/"), ("__MACOSX/hw/._Even.fa", b"\0")]);
    let files: [(&str, &[u8]); 3] = [
        ("Ann Lee_7_assignsubmission_file/hw.zip", &inner),
        ("Ann Lee_7_assignsubmission_onlinetext/onlinetext.html", b"<p>hi</p>"),
        ("Ann Lee_8_assignsubmission_file_/Even.fa.txt", EVEN.as_bytes()),
    ];
    let rows = summary(&files);
    assert_eq!(rows[0], json!(["Ann Lee", "7", false, "missing", "correct"]));
    assert_eq!(
        rows[1].as_array().unwrap()[1..],
        [json!("8"), json!(false), json!("correct"), json!("missing")]
    );
}

#[test]
fn blackboard_counts_the_last_attempt_even_if_it_is_worse() {
    let files: [(&str, &[u8]); 3] = [
        ("HW 1_alee_attempt_2026-10-01-09-00-00_Bs.fa", BS.as_bytes()),
        ("HW 1_alee_attempt_2026-10-02-09-00-00_Bs.fa", WRONG.as_bytes()),
        ("HW 1_alee_attempt_2026-10-02-09-00-00.txt", b"Name: Ann Lee (alee)"),
    ];
    assert_eq!(summary(&files)[0].as_array().unwrap()[3..], ["missing", "wrong"]);
}

#[test]
fn a_roster_comes_back_with_only_its_grades_changed() {
    let desk = Desk::new();
    let roster = |grades: [&str; 2]| {
        format!(
            "Student,ID,Quiz (6),Homework (7)\r\n    Points Possible,,5,15\r\n\"Lee, \
             Ann\",11,4.5,{}\r\n\"Roy, Bo\",12,,{}\r\n\"Wu, Cy\",13,=1+1,\r\n",
            grades[0], grades[1]
        )
    };
    let flags = ["--roster", "export.csv", "--csv", "out.csv", "--column", "home"];
    desk.write("export.csv", roster(["", ""]));
    grade(&desk, &canvas(), &flags[..4]).expect(2, "--column");
    grade(&desk, &canvas(), &flags).expect(0, "`Wu, Cy`");
    assert_eq!(desk.read("out.csv"), roster(["15", "10"]));
}

#[test]
fn a_roster_in_utf_16_with_tabs_stays_so() {
    let desk = Desk::new();
    let roster = |grade: &str| {
        let text = format!(
            "\u{feff}Last Name\tFirst Name\tUsername\tHW [Total Pts: 15 Score] \
             |5\r\nLée\tAnn\talee\t{grade}\r\n"
        );
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))
    };
    desk.write("export.xls", roster(""));
    let files = [("HW_alee_attempt_2026-10-01-09-00-00_Bs.fa", BS.as_bytes())];
    grade(&desk, &files, &["--roster", "export.xls", "--csv", "out.xls"]).expect(0, "");
    assert_eq!(std::fs::read(desk.path("out.xls")).unwrap(), roster("5"));
}

#[test]
fn an_override_shows_in_every_report_with_what_it_replaced() {
    let desk = Desk::new();
    desk.write(
        "o.csv",
        "\u{feff}Student;Problem;Score;File;Comment\r\n12;bs;2,5;;<by> \
         hand\r\nleeann;Bs;;bs.fa;\r\n",
    );
    let flags = ["--overrides", "o.csv", "--csv", "out.csv", "--html", "pages"];
    let table = grade(&desk, &canvas(), &flags).printed();
    for report in
        [table, desk.read("out.csv"), desk.read("pages/index.html"), desk.read("pages/roybo.html")]
    {
        assert!(report.contains("2.5 in place of 0 (missing)"), "{report}");
    }
    assert!(desk.read("pages/roybo.html").contains("&lt;by&gt; hand"));
    let report = grade(&desk, &canvas(), &["--overrides", "o.csv", "--json"]).json();
    assert_eq!(report["students"][0]["problems"][1]["status"], "wrong");
    assert_eq!(report["students"][1]["score"], 12.5);
}

#[test]
fn near_misses_are_listed_for_review_with_the_score_that_they_would_have() {
    let jflap = |marks: &str, label: &str| {
        format!(
            "<structure><type>fa</type><automaton><state id=\"0\" \
             name=\"q0\">{marks}<final/></state><transition><from>0</from><to>0</\
             to><read>{label}</read></transition></automaton></structure>"
        )
    };
    for (file, text, reason) in [
        ("Bs.jff", jflap("", "b"), "start"),
        ("Bs.jff", jflap("<initial/>", "b,b"), "--jflap-commas split"),
        ("Bs.jff", jflap("<initial/>", "b "), "skipped spaces"),
        (
            "Bs.jff",
            "<structure><type>re</type><expression>(b | b)*</expression></structure>".to_owned(),
            "as union",
        ),
        ("Bs.fa", "let Bs = /bb*/".to_owned(), "empty word"),
        ("Bs.fa", "let Bs = /ε+bb*/".to_owned(), "notation textbook"),
        ("Bs.fa", "let Bs = \"b*\"".to_owned(), "/b*/"),
        ("second.jff", jflap("<initial/>", "b"), "not used"),
    ] {
        let report = grade(
            &Desk::new(),
            &[(&format!("ann/{file}"), text.as_bytes()), ("bo/Bs.fa", BS.as_bytes())],
            &["--json"],
        )
        .json();
        let review = report["students"][0]["problems"][1]["review"].to_string();
        assert!(review.contains(reason) && review.contains("would score 5"), "{text}: {report}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn killing_a_worker_changes_no_mark() {
    let desk = Desk::new();
    desk.write("key.fa", KEY);
    for student in 0..200 {
        desk.write(&format!("class/{student}.fa"), format!("{EVEN}let Bs = /b{{{student}}}/"));
    }
    let arguments = ["grade", "key.fa", "--class", "class", "--csv", "out.csv"];
    desk.fa(&arguments).printed();
    let undisturbed = desk.read("out.csv");
    let mut grader = desk.command(&arguments).stdout(std::process::Stdio::null()).spawn().unwrap();
    let children = format!("/proc/{0}/task/{0}/children", grader.id());
    let worker = loop {
        assert!(grader.try_wait().unwrap().is_none(), "it ended before a worker was seen");
        let listed = std::fs::read_to_string(&children).unwrap();
        if let Some(worker) = listed.split_whitespace().next() {
            break worker.to_owned();
        }
    };
    let kill = std::process::Command::new("sh")
        .args(["-c", &format!("sleep 0.1; kill -9 {worker}")])
        .status();
    assert!(kill.is_ok() && grader.wait().unwrap().success());
    assert_eq!(desk.read("out.csv"), undisturbed);
}

#[test]
fn a_name_that_two_students_share_overrides_neither() {
    let files = ["Li Wu_7_assignsubmission_file/a.fa", "Li Wu_8_assignsubmission_file/a.fa"]
        .map(|name| (name, BS.as_bytes()));
    for name in ["Li Wu", "\"Wu, Li\""] {
        let desk = Desk::new();
        desk.write("o.csv", format!("student,problem,score\n{name},Bs,0"));
        grade(&desk, &files, &["--overrides", "o.csv"]).expect(2, "several students");
    }
}

#[test]
fn a_plain_roster_has_its_grades_filled_and_never_its_names() {
    let desk = Desk::new();
    let files = [("ann/hw.fa", BS.as_bytes()), ("bo/hw.fa", EVEN.as_bytes())];
    let flags = ["--roster", "r.csv", "--csv", "out.csv", "--column", "Student"];
    desk.write("r.csv", "Username,Student,Grade\nann,Ann Lee,\nbo,Bo Roy,\n");
    grade(&desk, &files, &flags).expect(2, "not their grades");
    grade(&desk, &files, &flags[..4]).printed();
    assert_eq!(desk.read("out.csv"), "Username,Student,Grade\nann,Ann Lee,5\nbo,Bo Roy,10\n");
}

#[test]
fn folders_may_name_the_problem() {
    let files = [
        ("ann/even/mine.fa", EVEN.replace("Even", "X")),
        ("ann/b/s.fa", BS.replace("Bs", "X")),
        ("bo/Bs.fa", BS.to_owned()),
    ];
    let files = files.each_ref().map(|(name, text)| (*name, text.as_bytes()));
    assert_eq!(summary(&files)[0], json!(["ann", null, false, "correct", "correct"]));
}
