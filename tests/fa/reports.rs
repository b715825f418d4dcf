//! Snapshots of scripts beside all that `fa` says about them. Each case in `tests/cases` begins
//! with `=== name arguments…`; `--- file` begins another file for it.

use crate::support::{Desk, files_under, project};

fn transcript(case: &str) -> String {
    let (desk, (header, body)) = (Desk::new(), case.split_once('\n').unwrap_or((case, "")));
    for (index, part) in case.split("\n--- ").enumerate() {
        let (name, text) = part.split_once('\n').unwrap_or((part, ""));
        desk.write(if index == 0 { "case.fa" } else { name }, text);
    }
    let mut arguments: Vec<_> = header.split(' ').skip(1).collect();
    if arguments.first().is_none_or(|first| first.starts_with("--")) {
        arguments.push("case.fa");
    }
    let outcome = desk.piped(&arguments, desk.read("case.fa"));
    format!(
        "=== {header}\n{}\n··· exit {}\n{}{}\n",
        body.trim_end(),
        outcome.status,
        outcome.out,
        outcome.err
    )
}

fn cases(group: &str) -> Vec<String> {
    let text = std::fs::read_to_string(project(&format!("tests/cases/{group}.txt"))).unwrap();
    text.trim_start_matches("=== ").split("\n=== ").map(str::to_owned).collect()
}

fn check(group: &str) {
    let transcripts: String = cases(group).iter().map(|case| transcript(case)).collect();
    insta::assert_snapshot!(group, transcripts);
}

/// These are many and change often, so each has a snapshot of its own.
#[test]
fn habits() {
    let mut unused = files_under(&project("tests/fa/snapshots/habits"), "snap");
    insta::with_settings!({
        snapshot_path => "snapshots/habits",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        for case in cases("habits") {
            let name = case.split_whitespace().next().unwrap();
            unused.retain(|file| !file.ends_with(format!("{name}.snap")));
            insta::assert_snapshot!(name, transcript(&case));
        }
    });
    assert!(unused.is_empty(), "these snapshots have no case: {unused:?}");
}

macro_rules! groups {
    ($($group:ident),*) => { $(#[test] fn $group() { check(stringify!($group)) })* };
}

groups!(
    syntax,
    proofs,
    regexes,
    blocks,
    names_and_types,
    running,
    failures,
    reasons,
    steps,
    sheets,
    markup,
    commands
);

/// The names in the table of codes, but for those of outside formats, which have their own test.
fn codes_in_the_source() -> Vec<String> {
    let table = std::fs::read_to_string(project("src/diagnostic/code.rs")).unwrap();
    let (of_scripts, _) = table.split_once("// Failed assertions").unwrap();
    of_scripts.split('"').skip(1).step_by(2).map(str::to_owned).collect()
}

#[test]
fn every_code_has_a_snapshot_and_is_in_the_manual() {
    let read_all = |folder, extension| {
        String::from_iter(
            files_under(&project(folder), extension)
                .iter()
                .map(|file| std::fs::read_to_string(file).unwrap()),
        )
    };
    let snapshots = read_all("tests", "snap");
    let manual = read_all("docs", "md");
    let codes = codes_in_the_source();
    assert!(codes.len() > 50);
    // No quick script reaches these.
    let unreached = ["step-limit", "interrupted", "no-workers"];
    for code in &codes {
        let has_snapshot = snapshots.contains(&format!("[{code}]"));
        assert!(has_snapshot || unreached.contains(&&**code), "{code} has no snapshot");
        assert!(manual.contains(&format!("`{code}`")), "{code} is not in the manual");
    }
}
