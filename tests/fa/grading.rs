//! `fa grade`: statuses, credit, feedback and reports.

use crate::support::{Desk, Table, for_seeds, project};
use serde_json::Value;
use std::io::Write;

pub const KEY: &str = "alphabet {a, b}\nproblem Even { answer count_mod(\"a\", 2, 0); points 10 \
                       }\nproblem Bs { answer /b*/; points 5 }";
pub const EVEN: &str =
    "dfa Even { start e; accept e; e -> o : a; o -> e : a; e -> e : b; o -> o : b }\n";
pub const BS: &str = "let Bs = /b*/\n";

/// The problems of one student.
pub fn marks(desk: &Desk, key: &str, path: &str) -> Vec<Value> {
    let report =
        desk.write("key.fa", key).fa(&["grade", "--json", "key.fa", path]).expect(0, "").json();
    report["students"][0]["problems"].as_array().unwrap().clone()
}

pub fn statuses(desk: &Desk, path: &str) -> String {
    Vec::from_iter(marks(desk, KEY, path).iter().map(|mark| mark["status"].as_str().unwrap()))
        .join(" ")
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(1)))
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn mark(fields: &str, answer: &str) -> Value {
    let key = format!(
        "alphabet {{a, b}}\nproblem Even {{ answer count_mod(\"a\", 2, 0); points 10; {fields} }}"
    );
    marks(Desk::new().write("s.fa", answer), &key, "s.fa").remove(0)
}

fn grade_the_example(desk: &Desk, flags: &[&str]) -> String {
    let folder = project("examples/assignment");
    let [key, download] = ["key.fa", "download"].map(|path| folder.join(path));
    let arguments = ["grade", key.to_str().unwrap(), "--class", download.to_str().unwrap()];
    desk.fa(&[&arguments, flags].concat()).printed()
}

#[test]
fn the_example_class_in_each_report() {
    let desk = Desk::new();
    insta::assert_snapshot!(
        "table",
        grade_the_example(&desk, &["--csv", "marks.csv", "--html", "pages"])
    );
    insta::assert_snapshot!("json", grade_the_example(&desk, &["--json"]));
    insta::assert_snapshot!("csv", desk.read("marks.csv"));
    assert!(desk.read("pages/Student_B.html").contains("<svg"));
    assert!(desk.read("pages/index.html").contains("href=\"Student_B.html\""));
    let roster = project("examples/assignment/worksheet.csv");
    grade_the_example(&desk, &["--roster", roster.to_str().unwrap(), "--csv", "upload.csv"]);
    insta::assert_snapshot!("upload", desk.read("upload.csv"));
}

#[test]
fn forms_must_be_written_out_and_small_enough() {
    let nfa = "nfa Even { start s; accept e; s -> e : eps; e -> e : b; e -> o : a; o -> o : b; o \
               -> e : a }";
    for (fields, answer, status) in [
        ("submit dfa", EVEN, "correct"),
        ("submit nfa; max_states 2", EVEN, "correct"),
        ("submit nfa", nfa, "correct"),
        ("submit regex", "let B = /b*/\nlet Even = /{B}(a{B}a{B})*/", "correct"),
        ("submit any", "let Even = count_mod(\"a\", 2, 0)", "correct"),
        ("submit dfa", nfa, "wrong-form"),
        ("submit regex", EVEN, "wrong-form"),
        ("max_states 2", nfa, "wrong-form"),
        ("submit dfa", "let Even = minimize(/(b|ab*a)*/)", "wrong-form"),
        ("submit regex", "let L = regex(count_mod(\"a\", 2, 0))\nlet Even = /{L}/", "wrong-form"),
        ("", "let Even = 2", "wrong-form"),
        ("", "let Even = /c/", "error"),
        ("", "let Even = shortest({})", "error"),
        ("", "let Even = /((a{9999}){9999}){9999}/", "limit"),
    ] {
        let mark = mark(fields, answer);
        assert_eq!(
            (&mark["status"], &mark["score"]),
            (&status.into(), &(10 * u8::from(status == "correct")).into()),
            "{answer}: {mark}"
        );
    }
}

/// The worked examples of the instructor's guide.
#[test]
fn partial_credit_is_the_kinder_of_two_measures() {
    for (answer, score) in [
        (&*EVEN.replace("accept e", "accept o"), 6.0),
        ("let Even = count_mod(\"a\", 2, 0) - eps", 7.33),
        ("let Even = count_mod(\"b\", 2, 0)", 0.0),
        (&*EVEN.replace("accept e", "accept e, o"), 2.0),
        ("let Even = any*", 0.0),
        ("let Even = {}", 0.0),
    ] {
        assert_eq!(mark("", answer)["score"].as_f64(), Some(score), "{answer}");
    }
}

#[test]
fn one_slip_earns_more_than_an_unrelated_automaton_at_any_size() {
    for_seeds(4, |rng| {
        let desk = Desk::new();
        let right = Table::random(rng, [6, 20, 60, 200][rng.get_seed() as usize]);
        let mut mutated = right.clone();
        mutated.accepting[right.targets[0][0]] ^= true;
        let key = format!(
            "alphabet {{a, b}}\n{}problem A {{ answer Reference; points 100 }}",
            right.block("Reference", rng)
        );
        let [near, far] = [mutated, Table::random(rng, 12)].map(|table| {
            marks(desk.write("s.fa", table.block("A", rng)), &key, "s.fa")[0]["score"]
                .as_f64()
                .unwrap()
        });
        assert!(far < 40.0 && 50.0 < near && near < 100.0, "{near} {far}");
    });
}

#[test]
fn feedback_goes_no_further_than_its_level() {
    let feedback = |level| {
        mark(&format!("feedback {level}"), &EVEN.replace("o -> o : b", "o -> e : b"))["feedback"]
            .to_string()
    };
    let reach = |text: String| {
        [
            text.contains("\\\"ab\\\""),
            text.contains("o ─b→ e"),
            text.contains("+ o -> o : b"),
            text.contains("count_mod"),
        ]
    };
    assert_eq!(
        ["none", "words", "repair"].map(feedback).map(reach),
        [[false; 4], [true, true, false, false], [true, true, true, false]]
    );
}

#[test]
fn answers_are_found_by_name_at_any_depth_and_never_chosen_among() {
    let desk = Desk::new();
    desk.write("deep/x/y/hw.fa", EVEN).write("deep/z/BS.TXT", "b\n").write("deep/Bs.pdf", "");
    assert_eq!(statuses(&desk, "deep"), "correct wrong");
    desk.write("twice/a.fa", format!("{EVEN}{BS}")).write("twice/bs.fa", "let X = /b+/");
    assert_eq!(statuses(&desk, "twice"), "correct error");
    assert!(
        marks(&desk, KEY, "twice")[1]["feedback"]
            .as_str()
            .unwrap()
            .contains("a.fa line 2, bs.fa line 1")
    );
    desk.write("loads/hw.fa", "let Bs = load(\"Bs.att\")").write("loads/Bs.att", "0\t0\tb\tb\n0\n");
    assert_eq!(statuses(&desk, "loads"), "missing correct");
}

#[test]
fn a_lone_file_answers_a_one_problem_key() {
    let desk = Desk::new();
    desk.write("homework 3.att", "0\t0\tb\tb\n0\n");
    assert_eq!(
        marks(&desk, "problem Bs { answer /b*/ }", "homework 3.att")[0]["status"],
        "correct"
    );
    assert_eq!(statuses(&desk, "homework 3.att"), "missing missing");
    for (script, status) in
        [("let B = /b/\nlet Mine = B*", "correct"), ("let Mine = /b/\nlet Spec = /b*/", "error")]
    {
        assert_eq!(
            marks(desk.write("hw.fa", script), "problem Bs { answer /b*/ }", "hw.fa")[0]["status"],
            status
        );
    }
}

#[test]
fn only_what_an_answer_needs_is_read() {
    let desk = Desk::new();
    let noise = "assert false\nprint Missing\nlet Unused = /(/\nimport \"absent.fa\"\nsave /a/ to \
                 \"x.dot\"\ndfa Open {\n";
    assert_eq!(
        statuses(desk.write("a.fa", format!("{noise}{EVEN}{noise}{BS}")), "a.fa"),
        "correct correct"
    );
    assert_eq!(
        statuses(desk.write("b.fa", format!("let Even = /a(/\n{BS}")), "b.fa"),
        "error correct"
    );
    desk.write("c/hw.fa", format!("import \"lib.fa\"\nlet Bs = B*\n{EVEN}"))
        .write("c/lib.fa", "let Bad = = 1\nlet B = \"b\"");
    assert_eq!(statuses(&desk, "c"), "correct correct");
}

#[test]
fn a_submission_has_the_keys_notation_unless_it_states_its_own() {
    let desk = Desk::new();
    let key = "notation textbook\nalphabet {a, b}\nproblem A { answer any }";
    assert_eq!(marks(desk.write("s.fa", "let A = /a+b/"), key, "s.fa")[0]["status"], "correct");
    let mark = &marks(desk.write("s.fa", "notation unix\nlet A = /a+b/"), key, "s.fa")[0];
    assert!(
        mark["status"] == "wrong" && mark["feedback"].to_string().contains("notation textbook")
    );
}

#[test]
fn zips_from_windows_and_macos_work() {
    let desk = Desk::new();
    desk.write(
        "mac.zip",
        zipped(&[
            ("hw/Even.fa", EVEN.as_bytes()),
            ("__MACOSX/hw/._Even.fa", b"\0\x05"),
            ("hw/.DS_Store", b"\0"),
            ("hw/Bs.fa", BS.as_bytes()),
        ]),
    );
    desk.write(
        "windows.ZIP",
        zipped(&[
            ("hw\\Even.fa", EVEN.as_bytes()),
            ("hw\\b.fa", b"let Bs = load(\"sub/w.txt\")*\r\n"),
            ("hw\\sub\\w.txt", b"b\r\n"),
        ]),
    );
    assert_eq!(
        [statuses(&desk, "mac.zip"), statuses(&desk, "windows.ZIP")],
        ["correct correct"; 2]
    );
}

#[test]
fn a_bad_key_is_refused() {
    for key in [
        "problem A { answer Missing }",
        "problem A { answer /a/ }\nassert false",
        "problem A { answer shortest({}) }",
    ] {
        assert_eq!(
            Desk::new()
                .write("key.fa", key)
                .write("s.fa", "")
                .fa(&["grade", "key.fa", "s.fa"])
                .expect(2, "error")
                .out,
            ""
        );
    }
}

#[test]
fn wrong_answers_are_grouped_by_language_commonest_first() {
    let desk = Desk::new();
    desk.write("key.fa", KEY)
        .write("x.fa", "let Bs = /a/")
        .write("y.fa", "let Bs = /b+/")
        .write("z.fa", "let Bs = /b*/ - eps");
    desk.fa(&["grade", "key.fa", "x.fa", "y.fa", "z.fa", "--html", "pages"]).printed();
    let page = desk.read("pages/index.html");
    assert!(
        page.find("<h3>2 students: wrongly rejects").unwrap()
            < page.find("<h3>1 student: ").unwrap()
    );
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn the_bundle_runs_in_gradescopes_layout() {
    let desk = Desk::new();
    desk.write("course/key.fa", KEY.replace("/b*/", "load(\"../shared/b.txt\")*"))
        .write("shared/b.txt", "b\n");
    let bundled = desk.fa(&[
        "grade",
        "course/key.fa",
        "--bundle",
        "autograder.zip",
        "--binary",
        crate::support::FA,
    ]);
    if bundled.status != 0 {
        // Built against a newer system than Gradescope's, which is rightly refused.
        bundled.expect(2, "glibc 2.35");
        return;
    }
    zip::ZipArchive::new(std::fs::File::open(desk.path("autograder.zip")).unwrap())
        .unwrap()
        .extract(desk.path("autograder/source"))
        .unwrap();
    std::fs::copy(
        desk.path("autograder/source/run_autograder"),
        desk.path("autograder/run_autograder"),
    )
    .unwrap();
    desk.write("autograder/submission/hw.fa", format!("let Even = {{}}\n{BS}"));
    for script in ["autograder/source/setup.sh", "autograder/run_autograder"] {
        assert!(
            std::process::Command::new("sh")
                .arg(desk.path(script))
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    let results: Value =
        serde_json::from_str(&desk.read("autograder/results/results.json")).unwrap();
    assert_eq!(
        (&results["score"], &results["tests"][0]["status"], &results["tests"][1]["number"]),
        (&5.into(), &"failed".into(), &"2".into())
    );
}

#[test]
fn a_sheet_without_its_key_runs_and_is_handed_back_but_is_no_key() {
    let sheet = "alphabet {a, b}\nlet Shown = /a/\nproblem Even \"Even\" { given Shown; points 10; \
                 submit dfa; max_states 2 }\nproblem Bs { submit words; count 3 }\n";
    let desk = Desk::new();
    desk.write("sheet.fa", sheet).write("filled.fa", format!("{sheet}{EVEN}{BS}"));
    for arguments in [&["check", "sheet.fa"][..], &["sheet.fa"], &["check", "filled.fa"]] {
        assert_eq!(desk.fa(arguments).expect(0, "").err, "");
    }
    assert_eq!(statuses(&desk, "filled.fa"), "correct correct");
    assert_eq!(statuses(&desk, "sheet.fa"), "missing missing");
    desk.fa(&["grade", "sheet.fa", "filled.fa"]).expect(2, "a problem needs an answer");
    desk.fa(&["grade", "sheet.fa", "--bundle", "out.zip"]).expect(2, "a problem needs an answer");
}
