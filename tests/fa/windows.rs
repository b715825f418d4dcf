//! What is different on Windows. `.ci/windows` runs these under Wine.

use crate::support::Desk;

const KEY: &str = "alphabet {a}\nproblem A { answer /a*/ }";

#[test]
fn wildcards_are_expanded_in_lists_of_files_and_nowhere_else() {
    let desk = Desk::new();
    desk.write("key.fa", KEY).write("hw [1]/.DS_Store", "").write("any.fa", "let B = /b/");
    desk.write("hw [1]/ann.fa", "let A = /a*/").write("hw [1]/con_/hw.FA", "let A = /a/");
    for pattern in ["hw [1]/*", r"hw [1]\*"] {
        let report = desk.fa(&["grade", "key.fa", pattern, "--json"]).expect(0, "");
        assert_eq!(report.err, "", "the workers start");
        let students = report.json()["students"].as_array().unwrap().clone();
        assert_eq!(
            Vec::from_iter(students.iter().map(|student| &student["name"])),
            ["ann", "con_"]
        );
    }
    desk.fa(&["check", "*.nothing"]).expect(2, "*.nothing");
    assert_eq!(desk.fa(&["equiv", "any*", "/a*/", "--alphabet=a"]).printed(), "equal\n");
}

#[test]
fn a_student_with_the_name_of_a_device_gets_a_page() {
    let desk = Desk::new();
    let answer = &b"let A = /a*/"[..];
    let class = crate::grading::zipped(&[("con/hw.fa", answer), ("ann/hw.fa", answer)]);
    desk.write("key.fa", KEY).write("class.zip", class);
    desk.fa(&["grade", "key.fa", "--class", "class.zip", "--html", "pages"]).printed();
    assert!(desk.read("pages/con_.html").contains("correct"));
}

#[test]
fn a_saved_script_has_plain_paths_with_forward_slashes() {
    let desk = Desk::new();
    desk.write("lib/a.fa", "let A = /a/").write("out/keep", "");
    let entries = "let B = load(\"lib/a.fa\")\r\n:save near.fa\r\n:save out\\far.fa\r\n";
    desk.piped(&["repl"], entries).printed();
    assert_eq!(desk.read("near.fa"), "let B = load(\"lib/a.fa\")\n");
    assert!(!desk.read("out/far.fa").contains(['\\', '?']), "{}", desk.read("out/far.fa"));
    desk.fa(&["out/far.fa", "-e", "assert B == /a/"]).expect(0, "passed");
}
