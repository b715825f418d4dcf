//! The review list: its order, its folding, and what it notes of answers that are alike.

use crate::support::Desk;

const KEY: &str = "alphabet {a, b}\nproblem Small { answer /a*/; submit dfa; points 2 }\n\
                   problem Large { answer /(ab)*/; submit dfa; points 8 }\n";

fn review_list(files: &[(&str, &str)]) -> String {
    let desk = Desk::new();
    for (name, text) in files {
        desk.write(&format!("class/{name}"), text);
    }
    let report =
        desk.write("key.fa", KEY).fa(&["grade", "key.fa", "--class", "class"]).expect(0, "").out;
    report.split_once("to review ──\n").map_or("", |(_, list)| list).to_owned()
}

#[test]
fn rows_are_folded_and_the_most_points_come_first() {
    insta::assert_snapshot!(review_list(&[
        ("ann/hw.fa", "let Small = /a*/"),
        ("bob/hw.fa", "let Small = /a*/\nlet Large = /(ab)+/"),
        ("cy/notes.pdf", "x"),
        ("di/scan.png", "x"),
    ]));
}

#[test]
fn the_same_file_and_the_same_positions_are_noted() {
    let drawn = |[p, q]: [&str; 2], x: u32| {
        let comment = "#".repeat(200);
        format!(
            "{comment}\npartial dfa Large {{ start {p}; accept {p}; {p} -> {q} : a; {q} -> {p} : b\n\
             {p} @ (61, 83), {q} @ ({x}, 90) }}"
        )
    };
    let list = review_list(&[
        ("ann/hw.fa", &drawn(["p", "q"], 200)),
        ("bob/hw.fa", &drawn(["p", "q"], 200)),
        ("cy/hw.fa", &drawn(["s", "t"], 200)),
        ("di/hw.fa", &drawn(["p", "q"], 210)),
    ]);
    assert!(list.contains("the files of ann, bob are identical"), "{list}");
    assert!(list.contains("the drawings of ann, bob, cy have") && !list.contains("di,"), "{list}");
}
