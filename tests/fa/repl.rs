//! The REPL, through a real pseudo-terminal.

use crate::support::{Desk, FA};
use rexpect::session::{PtySession, spawn_command};

struct Terminal(PtySession);

impl Terminal {
    fn open(desk: &Desk, colour: &str) -> Terminal {
        let mut command = desk.command(&["--color", colour]);
        command
            .env("TERM", "xterm")
            .env("FA_HISTORY", desk.path("history"))
            .env("TMPDIR", desk.path(""));
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        let mut terminal = Terminal(spawn_command(command, Some(120_000)).unwrap());
        terminal.sees("fa> ");
        terminal
    }

    /// Waits for `text`, and gives what came before it.
    #[track_caller]
    fn sees(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    fn types(&mut self, keys: &str) -> &mut Terminal {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    /// Types an entry, and gives all that is written between it and the next prompt.
    fn enter(&mut self, entry: &str) -> String {
        let (earlier, last) = entry.rsplit_once('\r').unwrap_or(("", entry));
        for line in earlier.split_terminator('\r') {
            self.types(&format!("{line}\r")).sees("... ");
        }
        // The editor turns bracketed paste off while an entry runs, and on for the next.
        self.types(&format!("{last}\r")).sees("\x1b[?2004l");
        self.until_prompt()
    }

    fn until_prompt(&mut self) -> String {
        let written = self.sees("\x1b[?2004h");
        self.sees("fa> ");
        written.replace('\r', "").trim().to_owned()
    }

    fn quit(mut self) {
        self.types(":quit\r").0.exp_eof().unwrap();
    }
}

#[test]
fn entries_span_lines_and_a_false_comparison_shows_its_witness() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, "never");
    assert_eq!(terminal.enter("partial dfa D {\rstart p; accept p\rp -> p : a\r}"), "");
    assert_eq!(terminal.enter("D ==\r/a*/"), "true");
    let report = terminal.enter("D == /(aa)*/");
    assert!(
        report.starts_with("false")
            && report.contains("accepts \"a\"")
            && report.contains("<entry 1>"),
        "{report}"
    );
    terminal.quit();
}

#[test]
fn an_error_changes_nothing_and_ends_nothing() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, "never");
    terminal.enter("let A = /a/");
    assert!(terminal.enter("let A = /b/; alphabet {x}; print Missing").contains("undefined-name"));
    assert!(terminal.enter("let A = /c/; print size(A*)").contains("infinite"));
    assert_eq!(terminal.enter("shortest(A | /z/)"), "\"a\"");
    terminal.quit();
}

#[test]
fn ctrl_c_cancels_a_line_or_a_computation_and_keeps_the_definitions() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, "never");
    terminal.enter("let A = /a/");
    terminal.types("let A = /b/\x03").until_prompt();
    terminal.types("states(minimize(/(a|b)*a(a|b){60}/))\r").sees("Ctrl-C stops");
    assert!(terminal.types("\x03").until_prompt().contains("interrupted"));
    assert_eq!(terminal.enter("shortest(A)"), "\"a\"");
    terminal.quit();
}

#[test]
fn tab_completes_names_functions_commands_and_paths() {
    let desk = Desk::new();
    desk.write("library.fa", "let Greeting = \"hi\"");
    let mut terminal = Terminal::open(&desk, "never");
    terminal.enter(":loa\t libr\t");
    assert_eq!(terminal.enter("shorte\tGree\t)"), "\"hi\"");
    terminal.quit();
}

#[test]
fn history_outlasts_the_session() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, "never");
    terminal.enter("count(/(a|b)*/,\r10)");
    terminal.types("\x04").0.exp_eof().unwrap();
    assert_eq!(Terminal::open(&desk, "never").enter("\x10"), "1024");
}

#[test]
fn typing_is_highlighted() {
    let desk = Desk::new();
    assert!(
        Terminal::open(&desk, "always")
            .types("let A = /ab/")
            .sees("\x1b[35m/ab/\x1b[0m")
            .contains("\x1b[34mlet")
    );
}

#[test]
fn reload_reset_and_show() {
    let desk = Desk::new();
    desk.write("a.fa", "let A = /a/");
    let mut terminal = Terminal::open(&desk, "never");
    terminal.enter(":load a.fa");
    desk.write("a.fa", "let A = /b/");
    terminal.enter(":reload");
    assert_eq!(terminal.enter("shortest(A)"), "\"b\"");
    // Elsewhere this would open a window.
    if cfg!(target_os = "linux") {
        assert!(
            std::fs::read_to_string(terminal.enter(":show minimize(A)")).unwrap().contains("<svg")
        );
    }
    terminal.enter(":reset");
    assert_eq!(terminal.enter(":list"), "nothing is defined yet");
    terminal.quit();
}

#[test]
fn a_saved_session_reproduces_its_definitions() {
    let desk = Desk::new();
    desk.write("lib/lib.fa", "alphabet {x, y}\nlet NotX = ~/x*/")
        .write("lib/w.txt", "hi\n")
        .write("out/keep", "");
    let entries = "let A = /a/\nlet B = A . /{A}/\nlet f(L) = L . A\nlet A = A | /b/\nimport \
                   \"lib/lib.fa\"\nlet W = load(\"lib/w.txt\")\nnotation textbook\nalphabet {0, \
                   1}\nlet T = /0+1/\nlet Broken = )\n:save out/saved.fa\n";
    desk.piped(&["repl"], entries).expect(0, "saved 6 definitions");
    let checks = "assert T == any\nalphabet none\nassert A == /a+b/ and B == \"aa\" and f(B) == \
                  \"aaa\" and shortest(NotX) == \"y\" and W == \"hi\"";
    desk.fa(&["out/saved.fa", "-e", checks]).expect(0, "2 assertions passed");
}

#[test]
fn piped_input_keeps_an_unfinished_last_entry() {
    assert_eq!(
        Desk::new()
            .piped(&["repl"], "dfa D {\nstart p; accept p\n}\nsize(D)\nprint (1")
            .expect(0, "never closed")
            .out,
        "1\n"
    );
}

#[test]
fn save_replaces_only_its_own_files_unless_told_to() {
    let desk = Desk::new();
    desk.write("old.fa", "# a week's work");
    desk.piped(&["repl"], "let A = /a/\n:save old.fa\n").expect(0, ":save!");
    assert_eq!(desk.read("old.fa"), "# a week's work");
    desk.piped(&["repl"], "let A = /a/\n:save! old.fa\nlet B = /b/\n:save old.fa\n")
        .expect(0, "saved 2");
    assert!(desk.read("old.fa").contains("let B"));
}

#[test]
fn a_paste_without_brackets_runs_every_line() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, "never");
    terminal
        .types("partial dfa D {\r\t| a\r-> * p\t| p\r}\rlet B = D . \"b\"\rcount(B, 3) + 1000\r")
        .sees("1001");
    terminal.quit();
}

#[test]
fn a_loaded_file_takes_no_alphabet_or_notation_from_before() {
    let desk = Desk::new();
    desk.write("a.fa", "notation textbook\nalphabet {0, 1}\nlet A = /0+1/")
        .write("b.fa", "let B = /ab+/\nprint shortest(B)")
        .write("broken.fa", "alphabet {z}\nlet C = )");
    let printed = |entries| desk.piped(&["repl"], entries).printed();
    assert_eq!(printed(":load a.fa\nsize(any)\n:load b.fa\n\"ab\" in B\n"), "2\n\"ab\"\ntrue\n");
    assert_eq!(printed("alphabet {x, y, z}\n:load b.fa\nsize(any)\n"), "\"ab\"\n3\n");
    assert_eq!(printed(":load a.fa\n:load broken.fa\nsize(any)\n"), "2\n");
}

#[test]
fn up_moves_within_an_open_block() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, "never");
    terminal.enter("let Earlier = /x/");
    // Up, to the end of that line, more text, and Down.
    terminal.enter("nfa N {\rstart p; accept q\rp -> q : a\r\x1b[A\x05, b\x1b[B}");
    assert_eq!(terminal.enter("size(N)"), "2");
    terminal.quit();
}

#[test]
fn a_redirected_output_gets_only_the_results() {
    for term in ["xterm", "dumb"] {
        let desk = Desk::new();
        let mut command = std::process::Command::new("sh");
        command.args(["-c", "exec \"$0\" > log", FA]).current_dir(desk.path(""));
        command.env("TERM", term).env("FA_HISTORY", desk.path("history"));
        let mut terminal = Terminal(spawn_command(command, Some(120_000)).unwrap());
        if term == "xterm" {
            terminal.sees("fa> ");
        }
        terminal.types("6 * 7; assert true\n").sees("passed");
        assert_eq!(desk.read("log"), "42\n");
    }
}
