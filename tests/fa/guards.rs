//! What a submission cannot do.

use crate::grading::{BS, EVEN, KEY, marks, statuses, zipped};
use crate::support::Desk;

#[test]
fn it_cannot_read_outside_its_own_files() {
    let desk = Desk::new();
    desk.write("secret.fa", "let Secret = /b*/");
    let absolute = format!("{:?}", desk.path("secret.fa"));
    for path in ["\"../secret.fa\"", "\"x/../../secret.fa\"", &absolute] {
        for answer in [
            format!("let Bs = load({path})\n{EVEN}"),
            format!("import {path}\nlet Bs = Secret\n{EVEN}"),
        ] {
            desk.write("folder/hw.fa", &answer)
                .write("zip.zip", zipped(&[("hw.fa", answer.as_bytes())]));
            assert_eq!(
                [statuses(&desk, "folder"), statuses(&desk, "zip.zip")],
                ["correct error"; 2],
                "{answer}"
            );
        }
    }
    assert_eq!(
        statuses(desk.write("lone.fa", "let Bs = load(\"secret.fa\")"), "lone.fa"),
        "missing error"
    );
}

#[cfg(unix)]
#[test]
fn links_are_not_followed() {
    let desk = Desk::new();
    desk.write("outside/Bs.fa", BS).write("s/hw.fa", EVEN);
    std::os::unix::fs::symlink(desk.path("outside"), desk.path("s/folder")).unwrap();
    assert_eq!(statuses(&desk, "s"), "correct missing");
    std::os::unix::fs::symlink(desk.path("outside/Bs.fa"), desk.path("s/Bs.fa")).unwrap();
    assert_eq!(statuses(&desk, "s"), "correct error");
    assert_eq!(statuses(&desk, "s/Bs.fa"), "error error");
}

#[test]
fn it_cannot_see_the_key_or_its_names() {
    let desk = Desk::new();
    let key = "let Secret = /b*/\nproblem Bs { answer Secret }";
    for answer in
        ["let Bs = Secret", "import \"key.fa\"\nlet Bs = Secret", "let Bs = load(\"key.fa\")"]
    {
        let mark = &marks(desk.write("hw.fa", answer), key, ".")[0];
        assert!(
            mark["status"] == "error" && !mark["feedback"].to_string().contains("/b*/"),
            "{mark}"
        );
    }
}

#[test]
fn it_cannot_write() {
    let desk = Desk::new();
    desk.write("s/hw.fa", format!("{EVEN}save Even to \"x.dot\"\nsave Even to \"../y.dot\"\n{BS}"));
    desk.write("s.zip", zipped(&[("../escaped.fa", BS.as_bytes()), ("hw.fa", EVEN.as_bytes())]));
    assert_eq!(
        [statuses(&desk, "s"), statuses(&desk, "s.zip")],
        ["correct correct", "correct missing"]
    );
    assert_eq!(
        (desk.path("").read_dir().unwrap().count(), desk.path("s").read_dir().unwrap().count()),
        (3, 1)
    );
}

#[test]
fn an_explosion_a_huge_file_or_a_broken_one_costs_one_problem() {
    let desk = Desk::new();
    desk.write("key.fa", KEY)
        .write("explodes.fa", format!("let Even = minimize(/(a|b)*a(a|b){{50}}/)\n{BS}"));
    let report = desk
        .fa(&["grade", "key.fa", "explodes.fa", "--json", "--max-memory", "4M"])
        .expect(0, "")
        .json();
    assert_eq!(
        (&report["students"][0]["problems"][0]["status"], &report["students"][0]["score"]),
        (&"limit".into(), &5.into())
    );
    let huge = vec![b' '; 17 << 20];
    for (name, bytes, status) in [
        ("Even.jff", &huge[..], "limit"),
        ("Even.fa", &huge, "limit"),
        ("Even.jff", b"<structure><ty", "error"),
    ] {
        desk.write("s.zip", zipped(&[(name, bytes), ("hw.fa", BS.as_bytes())]));
        assert_eq!(statuses(&desk, "s.zip"), format!("{status} correct"));
    }
    assert_eq!(statuses(desk.write("s.zip", "not a zip"), "s.zip"), "error error");
}

#[test]
fn its_text_stays_text_in_every_report() {
    let desk = Desk::new();
    let name = "=1+1 &'x";
    let answer = "partial dfa Bs { start \"<script>\x1b\"; \"<script>\x1b\" -> \"</svg>\" : b; \
                  accept \"</svg>\" }";
    desk.write("key.fa", KEY).write(&format!("{name}.fa"), answer).write("index.fa", BS);
    desk.fa(&[
        "grade",
        "key.fa",
        &format!("{name}.fa"),
        "index.fa",
        "--csv",
        "marks.csv",
        "--html",
        "pages",
    ])
    .printed();
    assert!(desk.read("marks.csv").contains("\n'=1+1 &'x,"));
    let pages = ["index.html", "_1_1___x.html", "index-2.html"]
        .map(|page| desk.read(&format!("pages/{page}")))
        .concat();
    assert!(
        pages.contains("&lt;script&gt;") && !pages.contains("<script") && !pages.contains('\x1b')
    );
    assert!(!desk.fa(&["grade", "key.fa", &format!("{name}.fa")]).printed().contains('\x1b'));
}

#[test]
fn small_files_that_stand_for_huge_automata_cost_one_problem() {
    let lines =
        |count: usize, line: &dyn Fn(usize) -> String| String::from_iter((0..count).map(line));
    let symbols = lines(2_000, &|n| format!("s{n}, "));
    let else_edges = lines(2_000, &|n| format!("{n} -> 0 : s{n}\n{n} -> {} : else\n", n + 1));
    let clique = lines(60 * 60, &|n| format!("{} -> {} : eps\n", n / 60, n % 60));
    let long_name = "x".repeat(4_000);
    for answer in [
        format!(
            "alphabet {{{symbols}a, b}}\npartial dfa Even {{ start 0; accept 0\n{else_edges} }}"
        ),
        format!(
            "nfa N {{ start 0; accept 1\n{clique}0 -> 1 : a }}\nlet Even = determinize(N . \
             /(a|b)*a(a|b){{30}}/)"
        ),
        format!(
            "partial dfa D {{ start {long_name}; {long_name} -> {long_name} : a }}\nlet Even = \
             ~(D & minimize(/a{{50000}}/))"
        ),
    ] {
        let desk = Desk::new();
        desk.write("key.fa", KEY).write("s.fa", format!("{BS}{answer}"));
        let report = desk
            .fa(&["grade", "key.fa", "s.fa", "--json", "--max-memory", "8M"])
            .expect(0, "")
            .json();
        let problems = &report["students"][0]["problems"];
        assert!(
            problems[1]["status"] == "correct" && !problems[0].to_string().contains("crashed"),
            "{:.400}",
            problems.to_string()
        );
    }
}
