//! Every item that the crate has ever exported, used as a program may have used it.

use finita::{Limits, Report, Session};
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::ExitCode;
use std::time::Duration;

fn plain_data<T: Clone + Debug + Default + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() -> T
{
    T::default()
}

fn shareable<T: Default + Send + Sync + Unpin>() -> T {
    T::default()
}

#[test]
fn limits_are_set_by_their_fields() {
    let mut limits: Limits = plain_data();
    limits.max_states = 100_usize;
    limits.max_memory = 1_usize << 24;
    limits.timeout = Some(Duration::from_secs(600));
    let report = Session::new(limits).run("big.fa", "print states(minimize(/(a|b)*a(a|b){9}/))");
    assert_eq!(report.exit_status(), 3_u8);
}

#[test]
fn a_session_keeps_its_definitions_and_gives_reports() {
    let mut session: Session = shareable();
    session.run("first.fa", "let A = /a*/");
    let report: Report = session.run("second.fa", "print shortest(A . \"b\")\nassert A == /a/");
    let texts: [&str; 2] = [report.output(), report.messages()];
    assert!(texts[0] == "\"b\"\n" && texts[1].contains("second.fa"), "{texts:?}");
    let json: String = report.to_json();
    assert!(report.exit_status() == 1 && json.contains("\"superset\""), "{json}");
    assert_eq!(plain_data::<Report>().exit_status(), 0);
}

/// Calling it would read this process's arguments.
const _: fn() -> ExitCode = finita::command_line;

#[test]
fn nesting_within_the_limit_fits_a_small_stack() {
    let nested = |open: &str, inside: &str, close: &str, depth| {
        format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
    };
    let scripts = [
        format!("assert {} == /a/", nested("(", "/a/", ")", 1_990)),
        format!("assert {} == /a/", nested("reverse(", "/a/", ")", 1_990)),
        format!("alphabet {{a}}\nassert {} == /a/", nested("~", "/a/", "", 1_990)),
        format!("assert {}", nested("not ", "true", "", 1_990)),
        format!("assert {} == /a/", nested("{", "/a/", "}", 1_990)),
        format!("assert /{}/ == /a*/", nested("(", "a", ")*", 990)),
        format!("print regex(/{}/)", nested("(a|", "b", ")c", 600)),
        format!("explain thompson(/{}/)", nested("(a|", "b", ")c", 600)),
        format!("assert /{}/ == /a/", nested("(a|", "b", ")c", 600)),
        format!("assert {} == 0", nested("(1 - ", "0", ")", 990)),
        format!("alphabet {{a}}\nprint {{ w : {} }}", nested("not ", "w == eps", "", 60)),
        format!("dfa D {{ start {} }}", nested("{", "p", "}", 30)),
    ];
    let run_all = move || {
        for script in scripts {
            let report = Session::new(Limits::default()).run("deep.fa", &script);
            assert!(report.exit_status() < 2, "{:.60}: {:.300}", script, report.messages());
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(run_all).unwrap().join().unwrap();
}
