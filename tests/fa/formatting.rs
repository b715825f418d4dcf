//! `fa fmt`.

use crate::support::{Desk, Table, files_under, for_seeds, project};
use fastrand::Rng;
use finita::{Limits, Session};
use serde_json::{Value, json};

const UNTIDY: &str = "let A=/a/|/b/";
const TIDY: &str = "let A = /a/ | /b/\n";

#[test]
fn every_example_is_formatted() {
    for file in files_under(&project("examples"), "fa") {
        let outcome = Desk::new().fa(&["fmt", "--check", file.to_str().unwrap()]);
        let is_broken_submission =
            outcome.status == 2 && file.components().any(|folder| folder.as_os_str() == "download");
        assert!(outcome.status == 0 || is_broken_submission, "run `fa fmt` on {file:?}");
    }
}

#[test]
fn files_are_checked_or_replaced_and_the_bad_ones_left_alone() {
    let desk = Desk::new();
    let utf16 = b"\xFF\xFEa\0|\0b\0";
    desk.write("a.fa", UNTIDY).write("tidy.fa", TIDY).write("broken.fa", "let  A = (");
    desk.write("marked.fa", format!("\u{FEFF}{UNTIDY}\r\n")).write("wide.fa", utf16);
    assert_eq!(desk.fa(&["fmt", "--check", "a.fa", "tidy.fa"]).expect(1, "").out, "a.fa\n");
    assert_eq!(desk.read("a.fa"), UNTIDY);
    desk.fa(&["fmt", "broken.fa", "wide.fa", "lost.fa", "a.fa", "marked.fa"])
        .expect(2, "broken.fa:1")
        .expect(2, "wide.fa is not plain UTF-8")
        .expect(2, "lost.fa");
    assert_eq!([desk.read("a.fa"), desk.read("broken.fa")], [TIDY, "let  A = ("]);
    assert_eq!(desk.read("marked.fa"), "\u{FEFF}let A = /a/ | /b/\r\n");
    assert_eq!(std::fs::read(desk.path("wide.fa")).unwrap(), utf16);
}

#[test]
fn standard_input_comes_back_even_with_an_error() {
    let desk = Desk::new();
    assert_eq!(desk.piped(&["fmt"], UNTIDY).printed(), TIDY);
    assert_eq!(desk.piped(&["fmt", "-"], "let  A = (").expect(2, "<stdin>").out, "let  A = (");
    assert_eq!(desk.piped(&["fmt", "--check"], UNTIDY).expect(1, "").out, "<stdin>\n");
    assert_eq!(desk.piped(&["fmt", "--check"], TIDY).printed(), "");
}

#[test]
fn a_script_with_the_name_of_the_command_is_run() {
    let desk = Desk::new();
    desk.write("fmt", "print 1").write("a.fa", "print  2");
    assert_eq!(desk.fa(&["fmt", "a.fa"]).printed(), "1\n2\n");
    assert_eq!(desk.fa(&["fmt", "--check", "a.fa"]).expect(1, "").out, "a.fa\n");
}

/// The scripts of the manual and of the snapshot tests that use no files or flags.
fn scripts() -> Vec<String> {
    let read = |file| std::fs::read_to_string(file).unwrap().replace("\r\n", "\n");
    let mut scripts = Vec::new();
    for page in files_under(&project("docs"), "md").into_iter().map(read) {
        let blocks = page.split("\n```").filter_map(|block| block.strip_prefix("fa\n"));
        scripts.extend(blocks.map(str::to_owned));
    }
    for cases in files_under(&project("tests/cases"), "txt").into_iter().map(read) {
        let named = cases.split("\n=== ").filter_map(|case| case.split_once('\n'));
        scripts.extend(
            named
                .filter(|(header, _)| !header.contains(" --"))
                .map(|(_, script)| script.to_owned()),
        );
    }
    scripts.retain(|script| ["save", "load", "import"].iter().all(|word| !script.contains(word)));
    scripts
}

/// The script with other white space, other signs and more comments. It may mean something else.
fn disturbed(script: &str, rng: &mut Rng) -> String {
    let mut text = String::new();
    for c in script.chars() {
        let choices: &[&str] = match c {
            ' ' => &["", "", "  ", "   ", "\t", "\u{A0}"],
            '\n' => &["\r\n", " # e\u{301};  x\n", "\n\n\n", "// 𝔸 \n", "\n # {\n", "; ", ";\n"],
            ',' => &[" ,", ",\n", ", # c\n"],
            '(' => &["( ", " ("],
            '|' => &["∪", "│"],
            '*' => &[" ∗"],
            _ => &[],
        };
        match rng.choice(choices).filter(|_| rng.u8(..5) == 0) {
            Some(other) => text += other,
            None => text.push(c),
        }
    }
    text
}

/// What a run gives, without its places and the messages that quote the script.
fn meaning(script: &str) -> Value {
    let mut limits = Limits::default();
    limits.max_memory = 1 << 20;
    let report = Session::new(limits).run("a.fa", script).to_json();
    let report: Value = serde_json::from_str(&report).unwrap();
    let each = |list: &str, keys: &[&str]| -> Value {
        let fields = |item: &Value| Value::from_iter(keys.iter().map(|&key| item[key].clone()));
        report[list].as_array().unwrap().iter().map(fields).collect()
    };
    // `explain` quotes its expression, and underlines it.
    let output = report["output"].as_str().unwrap().replace("\\u{a0}", "").replace("\\t", "");
    json!([
        output.replace(|c: char| c.is_whitespace() || c == '─', ""),
        each("assertions", &["passed", "relation", "only_left", "only_right"]),
        each("diagnostics", &["code"]),
    ])
}

#[test]
fn formatting_keeps_comments_signs_and_meaning_and_is_idempotent() {
    let scripts = scripts();
    let mut texts = scripts.clone();
    for_seeds(200, |rng| {
        texts.push(disturbed(&scripts[rng.usize(..scripts.len())], rng));
        let block = Table::random(rng, 4).block("A", rng);
        texts.push(disturbed(&format!("alphabet {{a, b}}\n{block}print A"), rng));
    });
    let desk = Desk::new();
    let names: Vec<_> = (0..texts.len()).map(|index| format!("{index}.fa")).collect();
    names.iter().zip(&texts).for_each(|(name, text)| _ = desk.write(name, text));
    let files = || names.iter().map(String::as_str);
    let errors = desk.fa(&Vec::from_iter(["fmt"].into_iter().chain(files()))).err;
    assert!(!errors.contains("formatting would change"), "{errors}");
    assert_eq!(desk.fa(&Vec::from_iter(["fmt", "--check"].into_iter().chain(files()))).out, "");

    let mut changed = 0;
    for (name, before) in names.iter().zip(&texts) {
        let after = desk.read(name);
        if after != *before {
            let visible =
                |text: &str| text.replace(|c: char| c.is_whitespace() || c == '\u{200B}', "");
            assert_eq!(visible(&after), visible(before));
            assert_eq!(
                after.matches("# e\u{301};  x").count(),
                before.matches("# e\u{301};  x").count()
            );
            assert_eq!(meaning(&after), meaning(before), "{before}\n{after}");
            changed += 1;
        }
    }
    assert!(changed > 150, "{changed}");
}
