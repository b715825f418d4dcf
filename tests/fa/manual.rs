//! The examples, and every script in the README and the manual.

use crate::support::{Desk, files_under, project};

#[test]
fn every_example_does_what_its_opening_comment_says() {
    let mut examples = files_under(&project("examples"), "fa");
    examples.retain(|file| !file.starts_with(project("examples/assignment/download")));
    assert!(examples.len() > 15);
    for file in examples {
        let text = std::fs::read_to_string(&file).unwrap();
        let status = if text.contains("fails on purpose") {
            1
        } else {
            2 * i32::from(text.contains("refused on purpose"))
        };
        let outcome = Desk::new().fa(&[file.to_str().unwrap()]).expect(status, "");
        assert!(!outcome.err.contains("warning"), "{}", outcome.err);
    }
}

/// A block marked `fa` must run with no warning, and one marked `fa fails` must fail. If a block
/// marked `text` comes next, it is what the script, saved as `hw.fa`, writes.
#[test]
fn every_script_in_the_manual_runs_and_writes_what_is_shown() {
    let mut count = 0;
    for page in files_under(&project("docs"), "md").into_iter().chain([project("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks: Vec<_> = text
            .split("\n```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'))
            .collect();
        for (index, (kind, script)) in
            blocks.iter().enumerate().filter(|(_, block)| matches!(block.0, "fa" | "fa fails"))
        {
            let outcome = Desk::new()
                .write("hw.fa", script)
                .fa(&["hw.fa"])
                .expect(i32::from(*kind == "fa fails"), "");
            assert!(!outcome.err.contains("warning"), "{page:?}: {}", outcome.err);
            if let Some(("text", shown)) = blocks.get(index + 1) {
                assert_eq!((outcome.out + &outcome.err).trim(), shown.trim(), "{page:?}");
            }
            count += 1;
        }
    }
    assert!(count >= 10);
}

#[test]
fn the_manual_lists_every_function_and_flag() {
    let language = std::fs::read_to_string(project("docs/language.md")).unwrap();
    let command = std::fs::read_to_string(project("docs/command.md")).unwrap();
    let functions = Desk::new().piped(&["repl"], ":help functions").printed();
    assert!(functions.lines().count() > 40);
    for line in functions.lines() {
        let name = line.trim_start().split_inclusive('(').next().unwrap();
        assert!(language.contains(&format!("`{name}")), "{name}");
    }
    for subcommand in ["run", "convert", "match", "grade"] {
        let help = Desk::new().fa(&[subcommand, "--help"]).printed();
        let flags = help.split([' ', '`', '\n']).filter(|word| word.starts_with("--"));
        flags.for_each(|flag| assert!(command.contains(flag), "{flag}"));
    }
}

#[test]
fn the_readme_picture_is_what_fa_draws() {
    let desk = Desk::new();
    let script =
        format!("import {:?}\nsave NoDoubleOne to \"a.svg\"", project("examples/homework.fa"));
    desk.fa(&["-e", &script]).printed();
    assert_eq!(
        desk.read("a.svg"),
        std::fs::read_to_string(project("docs/no-double-one.svg")).unwrap()
    );
}
