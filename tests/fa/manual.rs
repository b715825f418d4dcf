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
    let listed = std::fs::read_to_string(project("docs/functions.md")).unwrap();
    let command = std::fs::read_to_string(project("docs/command.md")).unwrap();
    let functions = Desk::new().piped(&["repl"], ":help functions").printed();
    assert!(functions.lines().count() > 40);
    for line in functions.lines() {
        let name = line.trim_start().split_inclusive('(').next().unwrap();
        assert!(listed.contains(&format!("`{name}")), "{name}");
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

#[test]
fn every_link_between_pages_leads_to_a_page_and_a_heading() {
    let anchor = |line: &str| {
        let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    for page in files_under(&project("docs"), "md").into_iter().chain([project("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links
            .filter(|link| link.starts_with('#') || link.contains(".md") && !link.contains(':'))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target =
                std::fs::read_to_string(target).unwrap_or_else(|_| panic!("{page:?}: {link}"));
            let mut headings = target.lines().filter(|line| line.starts_with('#'));
            assert!(
                heading.is_empty() || headings.any(|line| anchor(line) == heading),
                "{page:?}: {link}"
            );
        }
    }
}
