//! `fa sheet`, the warnings of `fa check`, and LaTeX documents as pdfLaTeX sets them.

use crate::support::{Desk, project};
use std::process::Command;

/// Every name, word and comment that students must not see has `secret` or `abba` in it.
const KEY: &str = r#"alphabet {a, b}  # secret comment
let SecretWords = /(abba)*/
let secret_helper(L) = L . L
nfa Shown {  # secret remark
  start 0; accept 1; 0 -> 0 : a, b; 0 -> 1 : a
}
let Derived = minimize(/{SecretWords}b/ | /(a|b)*/)
let Equal = { a^n b^n :  # secret trick
  n >= 0 }
let Both = Equal | Shown
problem Q1 "The <subset> construction" { given Shown; answer determinize(Shown); submit construction; points 2 }
problem Q2 "A regex, 100% your own" { answer secret_helper(SecretWords); also /abba/; submit regex; named "secret alias" }
problem Q3 { given Derived; given Shown; answer Derived & Shown; submit dfa; require minimal; max_states 2 }
problem Q4 { given Equal; given Both; answer Equal; submit pumping; feedback repair }
problem Q5 { answer ends_with("abba"); submit grammar; require left_linear; form_credit 0.5 }
problem Q6 { answer SecretWords; submit words; among {"", "b"} }
problem Q7 { answer { w : #a(w) > #b(w) }; submit proof }
problem Q8 { answer states(minimize(SecretWords)) }
problem Q9 "Explain." { submit manual; points 0 }
print SecretWords
"#;

fn handout(key: &str, name: &str, flags: &[&str]) -> (Desk, String) {
    let desk = Desk::new();
    desk.write("key.fa", key).fa(&[&["sheet", "key.fa", "-o", name], flags].concat()).printed();
    let text = desk.read(name);
    (desk, text)
}

fn score(desk: &Desk, file: &str) -> f64 {
    let json = desk.fa(&["grade", "key.fa", file, "--json"]).json();
    json["students"][0]["score"].as_f64().unwrap()
}

#[test]
fn a_handout_has_the_tasks_and_nothing_else_of_the_key() {
    for name in ["sheet.fa", "sheet.tex", "sheet.html", "sheet.md"] {
        let (_, text) = handout(KEY, name, &[]);
        for wanted in ["Shown", "your own", "Derived", "Both", "Q9", "minimal"] {
            assert!(text.contains(wanted), "{name} lacks {wanted}:\n{text}");
        }
        for hidden in ["secret", "abba", "determinize", "form_credit"] {
            assert!(!text.to_lowercase().contains(hidden), "{name} has {hidden}:\n{text}");
        }
    }
    assert!(handout(KEY, "sheet.html", &[]).1.contains("&lt;subset&gt;"));
}

#[test]
fn a_blank_sheet_runs_and_earns_nothing_and_its_solutions_earn_all() {
    let (desk, _) = handout(KEY, "sheet.fa", &[]);
    assert_eq!(desk.fa(&["check", "sheet.fa"]).expect(0, "").err, "");
    assert_eq!(score(&desk, "sheet.fa"), 0.0);
    let (desk, text) = handout(KEY, "solved.fa", &["--solutions"]);
    assert_eq!(score(&desk, "solved.fa"), 9.0, "{text}");
    assert!(
        text.contains("The first words in the language: {\"\", \"abba\"")
            && text.contains("every word scores"),
        "{text}"
    );
}

#[test]
fn a_given_language_that_needs_a_hidden_one_is_refused() {
    let desk = Desk::new();
    desk.write("key.fa", "let A = /a/; let B = ~A\nproblem P { given B; answer B; submit dfa }");
    desk.fa(&["sheet", "key.fa", "-o", "sheet.md"])
        .expect(2, "`B` is given, but uses `A`, which is not");
    desk.fa(&["sheet", "key.fa", "-o", "sheet.pdf"]).expect(2, "not a kind of handout");
    desk.write("key.fa", "problem P { answer /a/; submit dfa }")
        .fa(&["sheet", "key.fa", "-o", "key.fa"])
        .expect(2, "key.fa");
    assert!(desk.read("key.fa").contains("answer") && !desk.path("sheet.md").exists());
}

#[test]
fn the_example_sheet_is_that_of_its_key() {
    let read =
        |name: &str| std::fs::read_to_string(project(&format!("examples/sheet/{name}"))).unwrap();
    assert_eq!(
        handout(&read("key.fa"), "sheet.fa", &[]).1,
        read("sheet.fa"),
        "run `fa sheet key.fa -o sheet.fa`"
    );
}

#[test]
fn checking_a_key_warns_of_weak_problems() {
    let given = "alphabet {a, b}\nnfa N { start 0; accept 1; 0 -> 0 : a, b; 0 -> 1 : a }\n";
    for (lines, warning) in [
        ("answer /a*/", "has no `submit` line"),
        ("answer N - N; submit dfa", "has no word"),
        ("answer N | ~N; submit regex", "has every word"),
        ("given N; answer N; submit nfa", "already answers"),
        ("given N; answer N; submit dfa", ""),
        ("answer /a*/; submit any", ""),
        ("answer 4", ""),
    ] {
        let outcome = Desk::new()
            .piped(&["check"], format!("{given}problem P {{ {lines} }}"))
            .expect(0, warning);
        assert_eq!(outcome.err.is_empty(), warning.is_empty(), "{lines}: {outcome:?}");
    }
}

#[test]
fn characters_that_latex_cannot_draw_get_a_warning() {
    let script = "partial dfa A { start старт; accept старт }\nprint A; print A";
    let outcome = Desk::new()
        .piped(&["--format", "latex"], script)
        .expect(0, "cannot draw `с`, `т`, `а`, `р`");
    assert_eq!(outcome.err.matches("cannot draw").count(), 1);
    Desk::new().piped(&[], format!("{script}; save A to \"a.tex\"")).expect(0, "cannot draw");
}

/// Wide tables, a long one, a tall picture, and long regexes and names.
const AWKWARD: &str = r#"alphabet {a..z}
print minimize(/abcdefghijklmnopqrstuvwxyz/)
alphabet {a, b}
explain determinize(thompson(/(a|b)*a(a|b){5}/))
explain regex(count_mod("a", 3, 0) & count_mod("b", 3, 0))
explain minimize(/(ab){20}/)
print "ab"{200}
partial dfa Tall { start p; accept WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW
  p -> q : a; p @ (0, 0), q @ (0, 2500) }
explain "a" in Tall
print Tall
explain /aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa/ <= /a*/
"#;

#[test]
fn nothing_in_a_latex_document_passes_the_margins() {
    let example = std::fs::read_to_string(project("examples/sheet/key.fa")).unwrap();
    let steps = Desk::new().piped(&["--format", "latex"], AWKWARD).printed();
    let may_skip = std::env::var_os("CI").is_none();
    for document in
        [steps, handout(&example, "s.tex", &["--solutions"]).1, handout(KEY, "s.tex", &[]).1]
    {
        let desk = Desk::new();
        let mut latex = Command::new("pdflatex");
        latex.args(["-draftmode", "-interaction=nonstopmode", "test.tex"]);
        let Ok(run) = latex.current_dir(desk.write("test.tex", document).path("")).output() else {
            assert!(may_skip || cfg!(windows), "pdflatex is not installed");
            return eprintln!("pdflatex is not installed, so nothing is compiled");
        };
        let log = String::from_utf8_lossy(&run.stdout);
        let is_sound = run.status.success() && !log.contains("Overfull");
        assert!(is_sound || may_skip && log.contains("`tikz.sty' not found"), "{log}");
    }
}
