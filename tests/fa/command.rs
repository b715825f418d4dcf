//! The command line: subcommands, flags, streams and exit statuses.

use crate::support::Desk;
use std::io::Read;
use std::process::Stdio;

#[test]
fn scripts_come_from_files_arguments_and_standard_input() {
    let desk = Desk::new();
    desk.write("a.fa", "let A = /a*/\nprint 1").write("b.fa", "let A = /b/\nprint 2");
    assert_eq!(desk.fa(&["a.fa", "b.fa"]).printed(), "1\n2\n");
    assert_eq!(desk.fa(&["run", "b.fa", "-e", "print shortest(A)"]).printed(), "2\n\"b\"\n");
    assert_eq!(desk.piped(&[], "print 3").printed(), "3\n");
    assert_eq!(desk.piped(&["a.fa", "-"], "print 3").printed(), "1\n3\n");
    assert_eq!(desk.fa(&["check", "a.fa"]).printed(), "");
}

#[test]
fn bad_input_outranks_a_limit_which_outranks_a_failure() {
    let failure = "assert false";
    let limit = "print states(determinize(/(a|b)*a(a|b){9}/))";
    let error = "print size(/a*/)";
    for (lines, status) in [
        (vec!["assert true"], 0),
        (vec![failure], 1),
        (vec![limit, failure], 3),
        (vec![error, limit, failure], 2),
    ] {
        Desk::new().fa(&["--max-states", "200", "-e", &lines.join("\n")]).expect(status, "");
    }
}

#[test]
fn json_is_one_object_even_on_errors() {
    let desk = Desk::new();
    for arguments in [
        &["--json", "absent.fa"][..],
        &["check", "--json", "-e", "let ="],
        &["--json", "--nonsense"],
        &["equiv", "--json", "/(/", "/a/"],
    ] {
        let outcome = desk.fa(arguments).expect(2, "");
        assert_eq!(
            (&outcome.json()["ok"], &outcome.json()["diagnostics"][0]["severity"], &*outcome.err),
            (&false.into(), &"error".into(), "")
        );
    }
}

#[test]
fn flags_set_the_alphabet_notation_and_seed() {
    let desk = Desk::new();
    assert_eq!(
        desk.fa(&["--alphabet", "a..c", "--notation", "textbook", "-e", "print count(~/a+b/, 1)"])
            .printed(),
        "1\n"
    );
    let sample = |seed| desk.fa(&["--seed", seed, "-e", "print sample(/(a|b)*/, 40)"]).printed();
    assert!(sample("1") == sample("1") && sample("1") != sample("2"));
}

#[test]
fn colour_is_for_terminals_or_on_request() {
    let desk = Desk::new();
    assert!(!desk.fa(&["-e", "assert false"]).err.contains('\x1b'));
    assert!(desk.fa(&["--color", "always", "-e", "assert false"]).err.contains("\x1b[31m"));
}

#[test]
fn a_script_cannot_steer_the_terminal() {
    let script = "nfa N { start \"\x1b[2J\"; accept \"\u{9b}\"; \"\x1b[2J\" -> \"\u{9b}\" : \
                  '\x07' } # \x1b\nprint N\nexplain \"\" in N\nassert empty(N), \"\x1b\"";
    for flags in [&[][..], &["--json"], &["--format", "markdown"]] {
        let outcome = Desk::new().piped(flags, script).expect(1, "");
        assert!(!(outcome.out + &outcome.err).contains(['\x1b', '\x07', '\u{9b}']));
    }
}

#[test]
fn a_closed_pipe_ends_quietly_and_keeps_the_verdict() {
    let desk = Desk::new();
    desk.write("long.fa", "print minimize(/a{900}/)\n".repeat(200) + "assert false");
    let mut child =
        desk.command(&["long.fa"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!(done.status.code(), Some(1));
    assert!(!String::from_utf8_lossy(&done.stderr).contains("pipe"));
}

#[test]
fn help_has_examples_and_completions_have_the_commands() {
    assert!(Desk::new().fa(&["--help"]).printed().contains("fa equiv mine.jff"));
    assert!(Desk::new().fa(&["completions", "bash"]).printed().contains("--max-states"));
}

#[test]
fn equiv_takes_files_and_expressions() {
    let desk = Desk::new();
    desk.fa(&["convert", "minimize(/(0|1)*01/)", "-o", "my answer.jff"]).printed();
    assert_eq!(desk.fa(&["equiv", "my answer.jff", "/(0|1)*01/"]).printed(), "equal\n");
    let report = desk.fa(&["equiv", "--json", "/(0|1)*1/", "my answer.jff"]).expect(1, "").json();
    assert_eq!(
        (&report["assertions"][0]["relation"], &report["assertions"][0]["only_left"]),
        (&"superset".into(), &serde_json::json!(["1"]))
    );
}

#[test]
fn match_selects_counts_and_inverts() {
    let desk = Desk::new();
    let text = "ab\nxaby\r\n\nżab\nab";
    let matched =
        |flags: &[&str]| desk.piped(&[&["match", "/.?ab/"], flags].concat(), text).printed();
    assert_eq!(matched(&[]), "ab\nżab\nab\n");
    assert_eq!(matched(&["-v"]), "xaby\r\n\n");
    assert_eq!(
        (matched(&["-c"]), matched(&["-c", "-v"]), matched(&["-c", "--search"])),
        ("3\n".into(), "2\n".into(), "4\n".into())
    );
    assert_eq!(desk.piped(&["match", "/q/"], text).expect(1, "").out, "");
    desk.fa(&["match", "/q/", "absent"]).expect(2, "absent");
}

#[test]
fn match_reads_long_lines_and_marked_encodings() {
    let desk = Desk::new();
    let long = "ab".repeat(200_000);
    assert_eq!(
        desk.piped(&["match", "-c", "/(a|b)*a(a|b){41}/"], format!("{long}\n{long}a\n{long}"))
            .printed(),
        "2\n"
    );
    let utf16: Vec<_> = "\u{FEFF}ż\r\nb\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(desk.piped(&["match", "/ż/"], utf16).printed(), "ż\r\n");
}

#[test]
fn match_warns_of_text_that_it_reads_as_it_stands() {
    let warning = |text| Desk::new().piped(&["match", "/é/"], text).expect(1, "").err;
    insta::assert_snapshot!(warning("cafe\u{301}\n") + &warning("é\ré\r"));
}

#[test]
fn a_machine_filters_the_stream() {
    let desk = Desk::new();
    let stripper = crate::support::project("examples/lectures/c_comments.fa");
    let filter = |input: &[u8]| desk.piped(&["match", stripper.to_str().unwrap()], input);
    assert_eq!(filter("ż/*x*/=a/b;// c\n".as_bytes()).printed(), "ż =a/b;\n");
    insta::assert_snapshot!(filter(b"a\n\xff").expect(2, "line 2").err);
}

#[test]
fn columns_count_the_characters_as_they_are_written() {
    let report =
        Desk::new().piped(&["--json"], "let A = /a/\r\nlet e\u{301}e\u{301} = Bad\r\n").json();
    let place = ["line", "column", "end_column"].map(|key| &report["diagnostics"][0][key]);
    assert_eq!(place, [2, 12, 15]);
}
